//! Determinants of polynomial matrices: the choice of method.

mod bounds;
mod kernel;
mod lifting;
mod lu;
#[cfg(test)]
mod tests;

use super::minors::{self, NestedMinors};
use super::{Matrix, last_column_minors};
use crate::deflation::Deflation;
use crate::estimate::{self, Bulk};
use crate::images::{Problem, Radicals};
use crate::quotient::{Quotient, Relation};
use crate::{Poly, PolyRing};
use habicht_rings::lanes::Instructions;
use habicht_rings::{Budget, Error, Integer, Result, Ring};
use hashbrown::HashSet;
pub use kernel::Elimination;
use lifting::Lifting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DetMethod {
    /// Bareiss's fraction-free elimination.
    Elimination,
    Minors,
    /// Images, with interpolation if there are variables.
    Modular(Instructions),
    /// A large divisor by p-adic lifting, and the rest from images; square integer matrices only.
    Lifting(Instructions),
}

pub fn det(ring: &PolyRing, matrix: &Matrix<Poly>, method: Option<DetMethod>) -> Result<Poly> {
    assert_eq!(matrix.height(), matrix.width(), "a determinant needs a square matrix");
    if matrix.height() == 0 {
        return Ok(ring.one());
    }
    Ok(determinantal_minors(ring, &[], matrix, method)?.swap_remove(0))
}

/// [`det`] without the cost of making each entry a polynomial, where that would count.
pub fn integer_det(matrix: &Matrix<Integer>, budget: &Budget) -> Result<Integer> {
    let lifting = Lifting::new(matrix, budget)?;
    if lifting.pays() {
        return lifting.det(Instructions::Vector);
    }
    let ring = PolyRing::new(0, None, budget.clone());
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
    let (height, width) = (matrix.height(), matrix.width());
    if height == width && matrix.entries().all(Poly::is_constant) {
        let integers = matrix.map(Poly::leading_coefficient);
        let lifting = Lifting::new(&integers, ring.budget())?;
        let automatic = (ring.base().is_integers() && lifting.pays())
            .then_some(DetMethod::Lifting(Instructions::Vector));
        if let Some(DetMethod::Lifting(instructions)) = method.or(automatic) {
            return Ok(vec![ring.integer(&lifting.det(instructions)?)]);
        }
    }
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
    let Some(problem) = bounds::problem(ring, matrix)? else {
        return Ok(vec![ring.zero(); width + 1 - height]);
    };
    let is_integer = problem.variables.is_empty();
    if let (Some(residues), true, None) = (ring.base().residues(ring.budget()), is_integer, method)
        && !problem.has_own_prime()
    {
        // Modulo a composite number this still succeeds if the pivots happen to be units.
        match last_column_minors(&residues, matrix.map(Poly::leading_coefficient)) {
            Err(Error::DivisionByZero) => {}
            minors => return Ok(minors?.iter().map(|minor| ring.integer(minor)).collect()),
        }
    }
    let (cost, method) = method.map_or_else(|| cheapest(matrix, &problem), |method| (0.0, method));
    if let Some(radicals) = Radicals::new(ring, relations, matrix.entries())
        && let Some(smaller) = bounds::problem(ring, &matrix.map(|entry| radicals.majorant(entry)))?
        && (radicals.cost(&smaller) < cost || matches!(method, DetMethod::Modular(_)))
    {
        return Ok(radicals.solve(smaller, problem.inputs, Instructions::Vector)?.swap_remove(0));
    }
    match method {
        DetMethod::Minors => NestedMinors::new(&Quotient { ring, relations }, matrix)
            .last_column_minors(height, height - 1..width),
        DetMethod::Modular(instructions) => Ok(problem.solve(instructions)?.swap_remove(0)),
        DetMethod::Lifting(_) => {
            Err(Error::method("Lifting", "it needs a square matrix of integers"))
        }
        DetMethod::Elimination if is_integer => {
            let minors =
                last_column_minors(&ring.integers(), matrix.map(Poly::leading_coefficient))?;
            Ok(minors.iter().map(|minor| ring.integer(minor)).collect())
        }
        DetMethod::Elimination => {
            let domain = ring.covering_domain()?;
            let minors = last_column_minors(&domain, matrix.clone())?;
            Ok(minors.into_iter().map(|minor| ring.reduce(minor)).collect())
        }
    }
}

/// The minors as a problem for the images engine, and whether that is the cheapest method.
/// `None` if the pattern of zeros makes them all zero.
pub fn minors_problem<'a>(
    ring: &'a PolyRing,
    matrix: &Matrix<Poly>,
) -> Result<Option<(Problem<'a, Elimination>, bool)>> {
    Ok(bounds::problem(ring, matrix)?.map(|problem| {
        let wins = matches!(cheapest(matrix, &problem).1, DetMethod::Modular(_));
        (problem, wins)
    }))
}

fn cheapest(matrix: &Matrix<Poly>, problem: &Problem<Elimination>) -> (f64, DetMethod) {
    let (height, width, group) = (matrix.height(), matrix.width(), &problem.groups[0]);
    let (n, modular) = (height as f64, (problem.cost(), DetMethod::Modular(Instructions::Vector)));
    if problem.variables.is_empty() {
        let step = |k: f64| {
            (n - k)
                * (width as f64 - k)
                * 4.0
                * estimate::integer_product(group.bits * k / n, group.bits * k / n)
        };
        let elimination =
            ((1..height).map(|k| step(k as f64)).sum::<f64>(), DetMethod::Elimination);
        return if elimination.0 < modular.0 { elimination } else { modular };
    }
    let nonzero = matrix.entries().filter(|entry| !entry.is_zero()).count() as f64;
    let terms = matrix.entries().map(|entry| entry.len() as f64).sum::<f64>() / nonzero;
    let monomials: HashSet<Vec<u64>> =
        matrix.entries().flat_map(Poly::terms).map(|term| term.0).collect();
    let per_row = nonzero / n;
    let modulus_bits = problem.ring.base().bits(f64::INFINITY);
    let minor = |order: usize| {
        let (k, share) = (order as f64, order as f64 / n);
        let extent = group.extent.scaled(share);
        let permutations: f64 = (1..=order).map(|i| terms * (i as f64).min(per_row)).product();
        let points = extent.terms(group.homogeneous.is_some());
        // Entries that each have few of the monomials reach few of their products.
        let kinds = monomials.len() as f64;
        let reached = estimate::multisets(kinds, k) * (terms / kinds).min(1.0);
        let terms = points.min(permutations).min(reached).max(1.0);
        Bulk { terms, bits: (group.bits * share).min(modulus_bits), volume: extent.volume() }
    };
    let bulks: Vec<Bulk> = (0..=height).map(minor).collect();
    let entry = Bulk { terms, ..bulks[1] };
    let levels = minors::level_sizes(height, width, |i, j| !matrix[i][j].is_zero());
    let expansion = |(k, &count): (usize, &f64)| match count < minors::MOST_MINORS {
        true => {
            let (products, volume) = (per_row.min(k as f64 + 1.0), bulks[k + 1].volume);
            // The products of one minor are summed in place, and share the cost of its terms.
            let apart = products * estimate::product(entry, bulks[k], volume);
            let row = Bulk { terms: products * terms, ..entry };
            count * apart.min(400.0 * products + estimate::product(row, bulks[k], volume))
        }
        false => f64::INFINITY,
    };
    let step = |k: usize| {
        let volume = group.extent.scaled(2.0 * k as f64 / n).volume();
        let both = 2.0 * estimate::product(bulks[k], bulks[k], volume)
            + 2.0 * estimate::product(bulks[k + 1], bulks[k - 1], volume);
        ((height - k) * (width - k)) as f64
            * (per_row * per_row / n).min(1.0).max(1.0 / (height - k) as f64)
            * both
    };
    let choices = [
        (levels.iter().enumerate().map(expansion).sum(), DetMethod::Minors),
        ((1..height).map(step).sum(), DetMethod::Elimination),
        modular,
    ];
    choices.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or(modular)
}
