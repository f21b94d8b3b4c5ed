//! The choice of method for the minors on all columns but the last.

use super::lifting::Lifting;
use super::pencil::{self, Hessenberg};
use super::{Elimination, bounds, cost};
use crate::conjugates::Radicals;
use crate::estimate::Estimate;
use crate::images::Problem;
use crate::matrix::numbers::modular_det;
use crate::matrix::{Matrix, last_column_minors};
use crate::{Poly, PolyRing, Relation};
use habicht_rings::{Error, Integer, Result, Ring};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DetMethod {
    /// Bareiss's fraction-free elimination.
    Elimination,
    Minors,
    /// Images, with interpolation if there are variables.
    Modular,
    /// A large divisor by p-adic lifting, and the rest from images; square integer matrices only.
    Lifting,
    /// Images in Hessenberg's form; for numbers with one variable, linear, all along the diagonal.
    Hessenberg,
}

/// A method, with what it needs.
pub enum Plan<'a> {
    /// The pattern of zeros gave the minors, or an elimination whose success no one could foresee.
    Found(Vec<Poly>),
    Elimination,
    Minors,
    Modular(Problem<'a, Elimination>),
    /// The radicals, the problem for the majorants, and the true inputs.
    Conjugates(Radicals<'a>, Problem<'a, Elimination>, Vec<Poly>),
    Lifting(Lifting<'a>),
    /// The variable, and the problem for its coefficients.
    Hessenberg(usize, Problem<'a, Hessenberg>),
}

/// The entries, if they are numbers and the matrix is square.
pub fn square_of_numbers(matrix: &Matrix<Poly>) -> Option<Matrix<Integer>> {
    (matrix.height() == matrix.width()).then(|| matrix.as_numbers()).flatten()
}

/// `numbers` is what [`square_of_numbers`] gave.
pub fn plan<'a>(
    ring: &'a PolyRing,
    relations: &'a [Relation],
    matrix: &Matrix<Poly>,
    numbers: Option<&'a Matrix<Integer>>,
    forced: Option<DetMethod>,
) -> Result<Plan<'a>> {
    if let Some(numbers) = numbers {
        if forced.is_none()
            && let Some(det) = modular_det(ring.base(), numbers, ring.budget())?
        {
            return Ok(Plan::Found(vec![ring.integer(&det)]));
        }
        let lifting = Lifting::new(numbers, ring.budget())?;
        if forced.map_or_else(
            || ring.base().is_integers() && lifting.pays(),
            |method| method == DetMethod::Lifting,
        ) {
            return Ok(Plan::Lifting(lifting));
        }
    }
    let Some(problem) = bounds::problem(ring, matrix)? else {
        return Ok(Plan::Found(vec![ring.zero(); matrix.width() + 1 - matrix.height()]));
    };
    if let Some(residues) = ring.base().residues(ring.budget())
        && forced.is_none()
        && problem.variables.is_empty()
        && !problem.has_own_prime()
    {
        // Modulo a composite number this still succeeds if the pivots happen to be units.
        match last_column_minors(&residues, matrix.map(Poly::leading_coefficient)) {
            Err(Error::DivisionByZero) => {}
            minors => return Ok(Plan::Found(minors?.iter().map(|c| ring.integer(c)).collect())),
        }
    }
    let best =
        forced.map_or_else(|| cheapest(matrix, &problem), |method| Estimate::new(method, 0.0));
    if let Some((variable, pencil)) = pencil::problem(matrix, &problem)?
        && (pencil.cost() < best.nanoseconds || best.method == DetMethod::Hessenberg)
    {
        return Ok(Plan::Hessenberg(variable, pencil));
    }
    if let Some(radicals) = Radicals::new(ring, relations, matrix.entries())
        && let Some(smaller) = bounds::problem(ring, &matrix.map(|entry| radicals.majorant(entry)))?
        && let cost = radicals.cost(&smaller)
        && (cost < best.nanoseconds || best.method == DetMethod::Modular && cost.is_finite())
    {
        return Ok(Plan::Conjugates(radicals, smaller, problem.inputs));
    }
    match best.method {
        DetMethod::Elimination => Ok(Plan::Elimination),
        DetMethod::Minors => Ok(Plan::Minors),
        DetMethod::Modular => Ok(Plan::Modular(problem)),
        DetMethod::Hessenberg => Err(Error::method("Hessenberg", "it needs a pencil of numbers")),
        DetMethod::Lifting => Err(Error::method("Lifting", "it needs a square matrix of integers")),
    }
}

fn cheapest(matrix: &Matrix<Poly>, problem: &Problem<Elimination>) -> Estimate<DetMethod> {
    let [minors, elimination, modular] = cost::estimates(matrix, problem);
    minors.or(elimination).or(modular)
}

/// The methods that compete for this matrix.
pub fn det_estimates(ring: &PolyRing, matrix: &Matrix<Poly>) -> Result<Vec<Estimate<DetMethod>>> {
    let problem = bounds::problem(ring, matrix)?;
    let mut all =
        Vec::from_iter(problem.iter().flat_map(|problem| cost::estimates(matrix, problem)));
    if let Some(problem) = &problem
        && let Some((_, pencil)) = pencil::problem(matrix, problem)?
    {
        all.push(Estimate::new(DetMethod::Hessenberg, pencil.cost()));
    }
    if let Some(numbers) = square_of_numbers(matrix).filter(|_| ring.base().is_integers()) {
        all.push(Estimate::new(DetMethod::Lifting, Lifting::new(&numbers, ring.budget())?.cost()));
    }
    Ok(all)
}

/// The minors as a problem for the images engine, and whether that is the cheapest method.
/// `None` if the pattern of zeros makes them all zero.
pub fn minors_problem<'a>(
    ring: &'a PolyRing,
    matrix: &Matrix<Poly>,
) -> Result<Option<(Problem<'a, Elimination>, bool)>> {
    Ok(bounds::problem(ring, matrix)?.map(|problem| {
        let wins = cheapest(matrix, &problem).method == DetMethod::Modular;
        (problem, wins)
    }))
}
