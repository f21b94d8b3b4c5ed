//! The chain on the images engine.

mod bounds;
mod kernel;
mod support;

pub use bounds::bound;
pub use kernel::Euclid;

use super::output::Chain;
use super::{Task, Tuning, cost};
use crate::images::{Primes, Problem, Radicals, occurring_variables};
use crate::{Poly, pseudo};
use habicht_rings::{Integer, Result, Ring};

fn coefficients(task: &Task, [f, g]: [&Poly; 2]) -> Result<Vec<Poly>> {
    let mut inputs = task.ring.lift(f).to_dense(task.x, task.ring.budget())?;
    inputs.extend(task.ring.lift(g).to_dense(task.x, task.ring.budget())?);
    Ok(inputs)
}

/// The problem for `polys`, which have the task's degrees. `work` is the kernel's work on the
/// whole sequence, if that is known.
pub fn problem<'a>(
    task: &Task<'a>,
    polys: [&Poly; 2],
    work: Option<f64>,
) -> Result<Problem<'a, Euclid>> {
    let inputs = coefficients(task, polys)?;
    let variables = occurring_variables(&inputs);
    let groups = bounds::groups(task, inputs.split_at(task.m + 1), &variables)?;
    Ok(Problem {
        ring: task.ring,
        kernel: Euclid::new(task, work),
        inputs,
        variables,
        groups,
        primes: Primes::Any,
    })
}

/// If there are radicals: they, and the problem for the majorants.
pub fn with_radicals<'a>(
    task: &Task<'a>,
    work: Option<f64>,
) -> Result<Option<(Radicals<'a>, Problem<'a, Euclid>)>> {
    let Some(radicals) =
        Radicals::new(task.ring, task.settings.relations, [task.f, task.g].into_iter())
    else {
        return Ok(None);
    };
    let problem = problem(task, [&radicals.majorant(task.f), &radicals.majorant(task.g)], work)?;
    Ok(Some((radicals, problem)))
}

/// Whether the first remainder is better taken once, over Z, than in every image.
pub fn starts_from_remainder(task: &Task) -> bool {
    task.is_lopsided() && task.ring.base().is_integers() && !task.has_parameters()
}

pub fn solve(task: &Task) -> Result<Vec<Poly>> {
    let mut problem = problem(task, [task.f, task.g], None)?;
    if starts_from_remainder(task) {
        let integers: Vec<Integer> = problem.inputs.iter().map(Poly::leading_coefficient).collect();
        let (f, g) = integers.split_at(task.m + 1);
        let mut remainder = pseudo::rem_by_halves(&task.ring.integers(), f, g)?;
        remainder.resize(task.n, Integer::ZERO);
        problem.inputs = remainder.iter().chain(g).map(|c| task.ring.integer(c)).collect();
        problem.primes = Primes::Avoiding(g[task.n].clone());
        problem.kernel.start_from_remainder();
    }
    let Tuning { instructions, structure_cutoff, .. } = task.settings.tuning;
    let outputs = match with_radicals(task, None)? {
        Some((radicals, smaller))
            if structure_cutoff == 0.0 || radicals.cost(&smaller) < problem.cost() =>
        {
            radicals.solve(smaller, problem.inputs, instructions)?
        }
        _ if task.has_parameters()
            && (structure_cutoff == 0.0
                || problem.cost() > structure_cutoff && cost::prefers_supports(task)?) =>
        {
            problem.solve_within(&support::supports(task)?, instructions)?
        }
        _ => problem.solve(instructions)?,
    };
    let mut chain = Chain::new(task);
    task.indices.iter().zip(outputs).for_each(|(&j, outputs)| chain.set(j, outputs));
    Ok(chain.into_polys(|poly| task.polynomial(poly)))
}
