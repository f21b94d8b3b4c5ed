//! The chain on the images engine.

mod bounds;
mod kernel;
mod small;
mod support;

pub use bounds::bound;
pub use kernel::Euclid;
pub use small::Small;

use super::OrderedPair;
use super::output::Chain;
use super::plan::Points;
use crate::conjugates::Radicals;
use crate::images::{Primes, Problem, occurring_variables};
use crate::{Poly, pseudo};
use habicht_rings::{Integer, Result, Ring};

fn coefficients(pair: &OrderedPair, [f, g]: [&Poly; 2]) -> Result<Vec<Poly>> {
    let mut inputs = pair.ring.lift(f).to_dense(pair.x, pair.ring.budget())?;
    inputs.extend(pair.ring.lift(g).to_dense(pair.x, pair.ring.budget())?);
    Ok(inputs)
}

/// The problem for `polys`, which have the pair's degrees. `work` is the kernel's work on the
/// whole sequence, if that is known.
pub fn problem<'a>(
    pair: &OrderedPair<'a>,
    polys: [&Poly; 2],
    work: Option<f64>,
) -> Result<Problem<'a, Euclid>> {
    let inputs = coefficients(pair, polys)?;
    let variables = occurring_variables(&inputs);
    let groups = bounds::groups(pair, inputs.split_at(pair.m + 1), &variables)?;
    Ok(Problem {
        ring: pair.ring,
        kernel: Euclid::new(pair, work),
        inputs,
        variables,
        groups,
        primes: Primes::Any,
    })
}

/// If there are radicals: they, and the problem for the majorants.
pub fn with_radicals<'a>(
    pair: &OrderedPair<'a>,
    work: Option<f64>,
) -> Result<Option<(Radicals<'a>, Problem<'a, Euclid>)>> {
    let Some(radicals) = Radicals::new(pair.ring, pair.relations, [pair.f, pair.g].into_iter())
    else {
        return Ok(None);
    };
    let problem = problem(pair, [&radicals.majorant(pair.f), &radicals.majorant(pair.g)], work)?;
    Ok(Some((radicals, problem)))
}

/// Whether the first remainder is better taken once, over Z, than in every image.
pub fn starts_from_remainder(pair: &OrderedPair) -> bool {
    pair.is_lopsided() && pair.ring.base().is_integers() && !pair.has_parameters
}

pub fn solve(pair: &OrderedPair, points: Points) -> Result<Vec<Poly>> {
    let mut problem = problem(pair, [pair.f, pair.g], None)?;
    if starts_from_remainder(pair) {
        let integers: Vec<Integer> = problem.inputs.iter().map(Poly::leading_coefficient).collect();
        let (f, g) = integers.split_at(pair.m + 1);
        let mut remainder = pseudo::rem_by_halves(&pair.ring.integers(), f, g)?;
        remainder.resize(pair.n, Integer::ZERO);
        problem.inputs = remainder.iter().chain(g).map(|c| pair.ring.integer(c)).collect();
        problem.primes = Primes::Avoiding(g[pair.n].clone());
        problem.kernel.start_from_remainder(pair.ring.budget().costs());
    }
    let radicals = if points == Points::Conjugates { with_radicals(pair, None)? } else { None };
    let outputs = match (points, radicals) {
        (_, Some((radicals, smaller))) => radicals.solve(smaller, problem.inputs)?,
        (Points::Supports, _) => problem.solve_within(&support::supports(pair)?)?,
        _ => problem.solve()?,
    };
    let mut chain = Chain::new(pair);
    pair.indices.iter().zip(outputs).for_each(|(&j, outputs)| chain.set(j, outputs));
    Ok(chain.into_polys(|poly| pair.polynomial(poly)))
}
