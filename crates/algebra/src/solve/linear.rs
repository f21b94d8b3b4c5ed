//! Linear systems.

use crate::coefficients::Coefficients;
use crate::linear::row_reduce;
use habicht_poly::matrix::Matrix;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Result, Ring};

pub fn is_linear(f: &Poly, unknowns: &[usize]) -> bool {
    let degree = |term| unknowns.iter().fold(0, |sum, &x| f.exponent(term, x).saturating_add(sum));
    (0..f.len()).all(|term| degree(term) <= 1)
}

/// Solves a linear system for generic parameters, or gives `None` if it has no solution. Where
/// there is a choice, the first unknowns stay free and have no value.
pub fn solve_linear(
    coefficients: &Coefficients,
    polys: &[Poly],
    unknowns: &[usize],
) -> Result<Option<Vec<Option<Fraction>>>> {
    let (ring, n) = (coefficients.ring(), unknowns.len());
    let row = |f: &Poly| {
        let constant = unknowns.iter().fold(f.clone(), |f, &x| f.coefficient_of(x, 0));
        unknowns.iter().rev().map(|&x| f.coefficient_of(x, 1)).chain([constant]).collect()
    };
    let reduced = row_reduce(coefficients, &Matrix::from_rows(polys.iter().map(row).collect()), n)?;
    if reduced.solution(ring, n).is_none() {
        return Ok(None);
    }
    let monomials =
        Vec::from_iter(unknowns.iter().rev().map(|&x| ring.variable(x)).chain([ring.one()]));
    let mut values = vec![None; n];
    for row in reduced.matrix.rows() {
        if let Some(pivot) = row[..n].iter().position(|entry| !entry.is_zero()) {
            let rest =
                (pivot + 1..=n).map(|j| habicht_rings::Product::plus(&row[j], &monomials[j]));
            let rest = ring.sum_of_products(&Vec::from_iter(rest))?;
            values[n - 1 - pivot] = Some(Fraction::new(ring.neg(&rest), row[pivot].clone()));
        }
    }
    Ok(Some(values))
}
