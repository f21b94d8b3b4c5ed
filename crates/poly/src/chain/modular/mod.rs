//! The chain on the images engine.

mod bounds;
mod kernel;

pub use bounds::bound;
pub use kernel::Euclid;

use super::Task;
use super::output::Chain;
use crate::images::{Problem, occurring_variables};
use crate::{Poly, pseudo};
use habicht_rings::{Integer, Result, Ring};

/// `work` is the kernel's work on the whole sequence, if it is known not to be normal.
pub fn problem<'a>(task: &Task<'a>, work: Option<f64>) -> Result<Problem<'a, Euclid>> {
    let (ring, budget) = (task.ring, task.ring.budget());
    let mut inputs = ring.lift(task.f).to_dense(task.x, budget)?;
    inputs.extend(ring.lift(task.g).to_dense(task.x, budget)?);
    let variables = occurring_variables(&inputs);
    let groups = bounds::groups(task, inputs.split_at(task.m + 1), &variables)?;
    Ok(Problem {
        ring,
        kernel: Euclid::new(task, work),
        inputs,
        variables,
        groups,
        avoid: Integer::ONE,
    })
}

/// Whether the first remainder is better taken once, over Z, than in every image.
pub fn starts_from_remainder(task: &Task) -> bool {
    task.is_lopsided() && task.ring.modulus().is_none() && !task.has_parameters()
}

pub fn solve(task: &Task) -> Result<Vec<Poly>> {
    let mut problem = problem(task, None)?;
    if starts_from_remainder(task) {
        let integers: Vec<Integer> = problem.inputs.iter().map(Poly::leading_coefficient).collect();
        let (f, g) = integers.split_at(task.m + 1);
        let mut remainder = pseudo::rem_by_halves(&task.ring.integers(), f, g)?;
        remainder.resize(task.n, Integer::ZERO);
        problem.inputs = remainder.iter().chain(g).map(|c| task.ring.integer(c)).collect();
        problem.avoid = g[task.n].clone();
        problem.kernel.start_from_remainder();
    }
    let mut chain = Chain::new(task);
    task.indices
        .iter()
        .zip(problem.solve(task.tuning.instructions)?)
        .for_each(|(&j, outputs)| chain.set(j, outputs));
    Ok(chain.into_polys(|poly| task.polynomial(poly)))
}
