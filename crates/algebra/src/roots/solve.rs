//! Solutions of linear systems, and of any system in one unknown.

use super::count::find_roots;
use super::root::Root;
use crate::algebraic::Relations;
use crate::fraction::Fraction;
use habicht_poly::Poly;
use habicht_poly::matrix::{Matrix, solve::row_reduce};
use habicht_rings::{Result, Ring};

/// The common real or complex zeros of nonzero polynomials, ascending. Those of a single one are repeated
/// by multiplicity.
pub fn solve_line(
    relations: &Relations,
    polys: &[Poly],
    x: usize,
    complex: bool,
) -> Result<Vec<Root>> {
    let mut solutions = Vec::new();
    'roots: for (root, multiplicity) in find_roots(relations, &polys[0], x, complex)? {
        for other in &polys[1..] {
            if !relations.with_root(x, &root).is_zero(other)? {
                continue 'roots;
            }
        }
        solutions.extend(vec![root; if polys.len() == 1 { multiplicity } else { 1 }]);
    }
    Ok(solutions)
}

/// Solves a linear system for generic parameters, or gives `None` if it has no solution. Where
/// there is a choice, the first unknowns stay free and have no value.
pub fn solve_linear(
    relations: &Relations,
    polys: &[Poly],
    unknowns: &[usize],
) -> Result<Option<Vec<Option<Fraction>>>> {
    let (ring, n) = (relations.ring(), unknowns.len());
    let row = |f: &Poly| {
        let constant = unknowns.iter().fold(f.clone(), |f, &x| f.coefficient_of(x, 0));
        unknowns.iter().rev().map(|&x| f.coefficient_of(x, 1)).chain([constant]).collect()
    };
    let reduced = row_reduce(relations, &Matrix::from_rows(polys.iter().map(row).collect()), n)?;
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
            values[n - 1 - pivot] = Some(Fraction::new(-rest, row[pivot].clone()));
        }
    }
    Ok(Some(values))
}
