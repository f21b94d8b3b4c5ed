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

/// The estimates that are quick to make: those of the methods without images.
pub struct Survey<'a> {
    shape: Shape<'a>,
    sequence: f64,
    minors: f64,
}

impl<'a> Survey<'a> {
    pub fn new(pair: &'a OrderedPair<'a>) -> Result<Self> {
        let shape = Shape::new(pair)?;
        Ok(Survey { sequence: shape.sequence(), minors: shape.minors(), shape })
    }

    fn classical(&self) -> [Estimate<Algorithm>; 2] {
        [
            Estimate::new(sequence(self.shape.pair), self.sequence),
            Estimate::new(Algorithm::Minors, self.minors),
        ]
    }

    pub fn best(&self) -> Estimate<Algorithm> {
        let [sequence, minors] = self.classical();
        sequence.or(minors)
    }

    /// With each variant of the modular method.
    fn all(&self) -> Result<impl Iterator<Item = Estimate<Algorithm>>> {
        let modular = self
            .shape
            .modular()?
            .map(|points| Estimate::new(Algorithm::Modular(points.method), points.nanoseconds));
        Ok(self.classical().into_iter().chain(modular))
    }
}

fn small(pair: &OrderedPair) -> Result<Option<Estimate<Algorithm>>> {
    Ok(Small::new(pair)?
        .map(|small| Estimate { nanoseconds: small.cost(pair), method: Algorithm::Small(small) }))
}

pub fn estimates(pair: &OrderedPair) -> Result<Vec<Estimate<Algorithm>>> {
    pair.ring.budget().check_degree(pair.m as f64)?;
    let mut all = Vec::from_iter(Survey::new(pair)?.all()?);
    all.extend(small(pair)?);
    if !pair.has_parameters && pair.ring.base().is_field(pair.ring.budget())? {
        all.push(half_gcd(pair));
    }
    Ok(all)
}

/// A classical method, if that takes less than estimating the others would.
fn tiny(pair: &OrderedPair) -> Option<Estimate<Algorithm>> {
    let (budget, [m, n]) = (pair.ring.budget(), [pair.m as f64, pair.n as f64]);
    let rows = if pair.part == Part::Cofactors { budget.costs().cofactor_chain } else { 1.0 };
    let bits = n * (pair.f.height_bits() + 2) as f64 + m * (pair.g.height_bits() + 2) as f64;
    let product = budget.costs().integer_product(bits / 2.0, bits / 2.0);
    // Each coefficient of each remainder takes two products and a division.
    if !pair.has_parameters {
        let estimate = Estimate::new(Algorithm::Prs, rows * m * n * 3.0 * product);
        return (estimate.nanoseconds < budget.cutoffs().unplanned_chain).then_some(estimate);
    }
    let terms = multisets(pair.f.len() as f64, n) * multisets(pair.g.len() as f64, m);
    let half_box = |(v, (a, b)): (usize, (u64, u64))| {
        if v == pair.x { 1.0 } else { (n * a as f64 + m * b as f64) / 2.0 + 1.0 }
    };
    let degrees = pair.f.degrees().into_iter().zip(pair.g.degrees()).enumerate();
    let products = (n * 2.0 * terms).min(m * n * degrees.map(half_box).product::<f64>().powi(2));
    let nanoseconds = rows
        * (m * n * budget.costs().tiny_coefficient
            + products * product * budget.costs().tiny_share);
    let by_minors = pair.n > 2 || pair.n == 2 && pair.part == Part::Cofactors;
    let method = if by_minors && pair.m <= 4 && pair.relations.is_empty() {
        Algorithm::Minors
    } else {
        sequence(pair)
    };
    (nanoseconds < budget.cutoffs().unplanned_chain).then(|| Estimate::new(method, nanoseconds))
}

/// A method that takes less than looking for structure and for a better one would.
pub fn unplanned(pair: &OrderedPair) -> Result<Option<Estimate<Algorithm>>> {
    let (base, limit) = (pair.ring.base(), pair.ring.budget().cutoffs().unplanned_chain);
    let found = match (pair.has_parameters, base.is_modular()) {
        (true, _) => return Ok(tiny(pair)),
        (false, true) => (base.word().is_some() && pair.ring.is_domain()?).then(|| half_gcd(pair)),
        (false, false) => small(pair)?.or_else(|| tiny(pair)),
    };
    Ok(found.filter(|own| own.nanoseconds < limit))
}

/// `survey` is that of the pair, if it was made already.
pub fn cheapest<'a>(
    pair: &'a OrderedPair<'a>,
    survey: Option<Survey<'a>>,
) -> Result<Estimate<Algorithm>> {
    if !pair.has_parameters
        && pair.ring.base().is_modular()
        && let Some(tiny) = tiny(pair)
    {
        return Ok(tiny);
    }
    let survey = || survey.map_or_else(|| Survey::new(pair), Ok);
    match small(pair)? {
        Some(small) if pair.density() > 0.5 => Ok(small),
        // With many gaps the sequence is short, and so is the work without images.
        Some(small) => Ok(small.or(survey()?.best())),
        None => {
            let survey = survey()?;
            let best = survey.best();
            let cutoffs = pair.ring.budget().cutoffs();
            let points = survey.shape.outline.terms(1.0).min(cutoffs.classical_points);
            if best.nanoseconds
                < cutoffs.classical_chain * (1.0 + points / cutoffs.classical_points)
            {
                return Ok(best);
            }
            Ok(survey.all()?.fold(best, Estimate::or))
        }
    }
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
    if pair.ring.base().word().is_some() {
        return Ok(in_field);
    } else if in_field.nanoseconds <= pair.ring.budget().cutoffs().lifted_field {
        // One pseudo-division needs no inverse, which would be most of this work.
        let division = Estimate::new(sequence(pair), in_field.nanoseconds);
        return Ok(if pair.n == 1 { division } else { in_field });
    }
    let [grid, ..] = Shape::new(pair)?.modular()?;
    Ok(in_field.or(Estimate::new(Algorithm::Modular(Points::Grid), grid.nanoseconds)))
}

fn half_gcd(pair: &OrderedPair) -> Estimate<Algorithm> {
    let (costs, base) = (pair.ring.budget().costs(), pair.ring.base());
    let (operation, division) = match (base.word(), base.bits(0.0)) {
        (Some(_), _) => (costs.field_entry, costs.field_division),
        (None, bits) => (
            wide_residue_product(costs, bits),
            costs.wide_inverse * costs.integer_product(bits, bits),
        ),
    };
    let (m, n) = (pair.m as f64, pair.n as f64);
    let rows = if pair.part == Part::Cofactors { costs.cofactor_chain } else { 1.0 };
    Estimate::new(
        Algorithm::HalfGcd,
        costs.chain_setup + rows * m * n.min(costs.half_gcd_degree) * operation + n * division,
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
