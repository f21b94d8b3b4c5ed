//! Determinants of polynomial matrices.

mod bounds;
mod cost;
mod kernel;
mod lifting;
mod pencil;
mod plan;

#[cfg(test)]
mod tests;

pub use kernel::Elimination;
pub use plan::{DetMethod, det_estimates, minors_problem};

use super::minors::NestedMinors;
use super::{Matrix, last_column_minors};
use crate::quotient::{Quotient, Relation};
use crate::sparse::Deflation;
use crate::{Poly, PolyRing};
use habicht_rings::{Base, Budget, Integer, Result, Ring};
use lifting::Lifting;
use plan::Plan;

pub fn det(ring: &PolyRing, matrix: &Matrix<Poly>, method: Option<DetMethod>) -> Result<Poly> {
    assert_eq!(matrix.height(), matrix.width(), "a determinant needs a square matrix");
    if matrix.height() == 0 {
        return Ok(ring.one());
    }
    Ok(determinantal_minors(ring, &[], matrix, method)?.swap_remove(0))
}

/// [`det`] without the cost of making each entry a polynomial, where that would count.
pub fn integer_det(base: &Base, matrix: &Matrix<Integer>, budget: &Budget) -> Result<Integer> {
    if let Some(det) = super::numbers::modular_det(base, matrix, budget)? {
        return Ok(det);
    }
    let lifting = Lifting::new(matrix, budget)?;
    if base.is_integers() && lifting.pays() {
        return lifting.det();
    }
    let ring = PolyRing::new(0, base.clone(), budget.clone());
    Ok(det(&ring, &matrix.map(|entry| ring.integer(entry)), None)?.leading_coefficient())
}

/// [`last_column_minors`] for any modulus, by the cheapest method unless one is given.
/// The minors are only determined modulo the relations.
pub fn determinantal_minors(
    ring: &PolyRing,
    relations: &[Relation],
    matrix: &Matrix<Poly>,
    method: Option<DetMethod>,
) -> Result<Vec<Poly>> {
    let deflation = Deflation::of(ring.variables(), matrix.entries(), None);
    if !deflation.is_trivial() && relations.is_empty() {
        let minors = determinantal_minors(
            ring,
            &[],
            &matrix.map(|entry| deflation.apply(entry).into_owned()),
            method,
        )?;
        return minors.into_iter().map(|minor| deflation.undo(minor)).collect();
    }
    let (height, numbers) = (matrix.height(), plan::square_of_numbers(matrix));
    match plan::plan(ring, relations, matrix, numbers.as_ref(), method)? {
        Plan::Found(minors) => Ok(minors),
        Plan::Hessenberg(variable, problem) => {
            Ok(vec![Poly::from_dense(ring.variables(), variable, &problem.solve()?[0])])
        }
        Plan::Lifting(lifting) => Ok(vec![ring.integer(&lifting.det()?)]),
        Plan::Modular(problem) => Ok(problem.solve()?.swap_remove(0)),
        Plan::Conjugates(radicals, smaller, inputs) => {
            Ok(radicals.solve(smaller, inputs)?.swap_remove(0))
        }
        Plan::Minors => NestedMinors::new(&Quotient { ring, relations }, matrix)
            .last_column_minors(height, height - 1..matrix.width()),
        Plan::Elimination if matrix.entries().all(Poly::is_constant) => {
            let minors =
                last_column_minors(&ring.integers(), matrix.map(Poly::leading_coefficient))?;
            Ok(minors.iter().map(|minor| ring.integer(minor)).collect())
        }
        Plan::Elimination => {
            let minors = last_column_minors(&ring.covering_domain()?, matrix.clone())?;
            Ok(minors.into_iter().map(|minor| ring.reduce(minor)).collect())
        }
    }
}
