//! The choice of method by estimated cost, in nanoseconds on one thread.

mod methods;
mod remainders;
mod shape;

use super::modular::Small;
use super::plan::{Algorithm, Points};
use super::{OrderedPair, Part};
use crate::Poly;
use crate::estimate::{Estimate, multisets};
use habicht_rings::tuning::Costs;
use habicht_rings::{Integer, Result, Ring};
use shape::Shape;

fn sequence(pair: &OrderedPair) -> Algorithm {
    match pair.part {
        Part::Cofactors => Algorithm::Prs,
        _ => Algorithm::Ducos { by_halves: prefers_halves(pair) },
    }
}

/// The general methods, with each variant of the modular one.
fn general(pair: &OrderedPair) -> Result<[Estimate<Algorithm>; 5]> {
    let shape = Shape::new(pair)?;

    let [grid, conjugates, supports] = shape
        .modular()?
        .map(|points| Estimate::new(Algorithm::Modular(points.method), points.nanoseconds));
    Ok([
        Estimate::new(sequence(pair), shape.sequence()),
        Estimate::new(Algorithm::Minors, shape.minors()),
        grid,
        conjugates,
        supports,
    ])
}

fn small(pair: &OrderedPair) -> Result<Option<Estimate<Algorithm>>> {
    Ok(Small::new(pair)?
        .map(|small| Estimate { nanoseconds: small.cost(pair), method: Algorithm::Small(small) }))
}

pub fn estimates(pair: &OrderedPair) -> Result<Vec<Estimate<Algorithm>>> {
    pair.ring.budget().check_degree(pair.m as f64)?;
    let mut all = Vec::from(general(pair)?);
    all.extend(small(pair)?);
    if !pair.has_parameters && pair.ring.base().is_field(pair.ring.budget())? {
        all.push(half_gcd(pair));
    }
    Ok(all)
}

/// A remainder sequence, if that takes less than estimating the others would.
fn tiny(pair: &OrderedPair) -> Option<Estimate<Algorithm>> {
    let (budget, [m, n]) = (pair.ring.budget(), [pair.m as f64, pair.n as f64]);
    let bits = n * (pair.f.height_bits() + 2) as f64 + m * (pair.g.height_bits() + 2) as f64;
    let product = budget.costs().integer_product(bits / 2.0, bits / 2.0);
    // Each coefficient of each remainder takes two products and a division.
    let estimate = if pair.has_parameters {
        let terms = multisets(pair.f.len() as f64, n) * multisets(pair.g.len() as f64, m);
        Estimate::new(
            sequence(pair),
            m * n * (3.0 * budget.costs().product_setup + terms * product),
        )
    } else {
        Estimate::new(Algorithm::Prs, m * n * 3.0 * product)
    };
    (estimate.nanoseconds < budget.cutoffs().unplanned_chain).then_some(estimate)
}

pub fn cheapest(pair: &OrderedPair) -> Result<Estimate<Algorithm>> {
    if let Some(unplanned) = small(pair)?.or_else(|| tiny(pair)) {
        return Ok(unplanned);
    }
    let [first, others @ ..] = general(pair)?;
    Ok(others.into_iter().fold(first, Estimate::or))
}

pub fn best_points(pair: &OrderedPair) -> Result<Points> {
    if !pair.has_parameters {
        return Ok(Points::Grid);
    }
    let [grid, conjugates, supports] = Shape::new(pair)?.modular()?;
    Ok(grid.or(conjugates).or(supports).method)
}

/// For numbers modulo a prime. Above a word, images over Z can beat the arithmetic of the field.
pub fn over_prime_field(pair: &OrderedPair) -> Result<Estimate<Algorithm>> {
    let in_field = half_gcd(pair);
    if pair.ring.base().word().is_some()
        || in_field.nanoseconds <= pair.ring.budget().cutoffs().lifted_field
    {
        return Ok(in_field);
    }
    let [grid, ..] = Shape::new(pair)?.modular()?;
    Ok(in_field.or(Estimate::new(Algorithm::Modular(Points::Grid), grid.nanoseconds)))
}

fn half_gcd(pair: &OrderedPair) -> Estimate<Algorithm> {
    let (costs, base) = (pair.ring.budget().costs(), pair.ring.base());
    let operation = base
        .word()
        .map_or_else(|| wide_residue_product(costs, base.bits(0.0)), |_| costs.wide_row_entry);
    Estimate::new(
        Algorithm::HalfGcd,
        pair.m as f64 * (pair.n as f64).min(costs.half_gcd_degree) * operation,
    )
}

fn wide_residue_product(costs: &Costs, bits: f64) -> f64 {
    costs.wide_residue_product * costs.integer_product(bits, bits)
}

/// Whether work of so many nanoseconds is well above that of finding no contents and no common
/// factor.
pub fn is_worth_gcds(pair: &OrderedPair, nanoseconds: f64) -> bool {
    let cutoffs = pair.ring.budget().cutoffs();
    nanoseconds > cutoffs.structure
        && nanoseconds > cutoffs.structure + cutoffs.structure_ratio * trivial_gcds(pair)
}

fn trivial_gcds(pair: &OrderedPair) -> f64 {
    let costs = pair.ring.budget().costs();
    // One operation in the field of the images.
    let operation = match pair.ring.base().modulus().map(Integer::bits) {
        None | Some(8..=64) => costs.probe_word,
        Some(..8) => costs.probe_extension,
        Some(bits) => wide_residue_product(costs, bits as f64),
    };
    let share = |poly: &Poly| {
        let shortest = poly.coefficients().iter().map(Integer::bits).min().unwrap_or(0) as f64;
        let parameters = poly.degrees().into_iter().enumerate().filter(|&(v, _)| v != pair.x);
        // Each division of a univariate gcd also inverts, which is worth some 30 operations.
        let lines: f64 =
            parameters.map(|(_, d)| d as f64 * (d as f64 + 30.0).min(costs.probe_degree)).sum();
        (costs.probe_term + 3.0 * operation) * poly.len() as f64
            + operation * lines
            + costs.integer_gcd * costs.integer_product(shortest, shortest)
    };
    share(pair.f)
        + share(pair.g)
        + operation * pair.m as f64 * (pair.n as f64).min(costs.probe_degree)
}

/// Squaring pays while the coefficients stay dense in few variables.
pub fn prefers_halves(pair: &OrderedPair) -> bool {
    let parameters = || pair.g.degrees().iter().filter(|&&degree| degree > 0).count() - 1;
    pair.is_lopsided() && (parameters() <= 1 || pair.g.len() <= 3)
}
