//! Fixes a quantified variable where shifting or scaling the block changes no atom (Iwane and Anai,
//! "Formula simplification for real quantifier elimination using geometric invariance").

use crate::formula::{Formula, Store};
use habicht_poly::matrix::{Form, Matrix, eliminate};
use habicht_rings::{Integer, Rational, Result, Ring};
use std::collections::{BTreeMap, BTreeSet};

/// For a body without quantifiers: one with a variable fewer that holds for some values of `bound`
/// just where this one does.
pub fn normalised(store: &mut Store, bound: &[usize], body: Formula) -> Result<Option<Formula>> {
    let (mut shifts, mut scalings) = (BTreeSet::new(), BTreeSet::new());
    let mut degrees = vec![0; bound.len()];
    for id in store.polynomials(body) {
        let (entry, mut slopes) = (store.entry(id), BTreeMap::new());
        store.spend(0.3 * (entry.terms.len() * bound.len()) as f64)?;
        for (term, (exponents, coefficient)) in entry.poly.terms().enumerate() {
            // Each monomial of the derivative along the shift must cancel.
            for (k, &x) in bound.iter().enumerate().filter(|own| exponents[*own.1] > 0) {
                let mut lower = exponents.clone();
                lower[x] -= 1;
                let row = slopes.entry(lower).or_insert_with(|| vec![Integer::ZERO; bound.len()]);
                row[k] = coefficient * Integer::from(exponents[x]);
                degrees[k] += entry.degree(x);
            }
            // Each term must have the weight of the first.
            let gap = |&x: &usize| {
                Integer::from(entry.poly.exponent(term, x))
                    - Integer::from(entry.poly.exponent(0, x))
            };
            scalings.insert(Vec::from_iter(bound.iter().map(gap)));
        }
        shifts.extend(slopes.into_values());
    }
    for (rows, values) in [(shifts, &[0][..]), (scalings, &[1, -1, 0])] {
        store.spend(0.05 * (rows.len() * bound.len() * bound.len()) as f64)?;
        let Some(k) = movable(store, rows)?.into_iter().max_by_key(|&k| degrees[k]) else {
            continue;
        };
        let mut cases = Vec::new();
        for &value in values {
            cases.push(store.map_atoms(body, bound[k], &mut |store, id, signs| {
                let there = store
                    .ring()
                    .evaluate(&store.entry(id).poly, &[(bound[k], Rational::from(value))])?;
                store.relation(&there.0, signs)
            })?);
        }
        return Ok(Some(store.or(cases)));
    }
    Ok(None)
}

/// The places at which some solution of the homogeneous equations is not zero.
fn movable(store: &Store, rows: BTreeSet<Vec<Integer>>) -> Result<Vec<usize>> {
    let (count, integers) = (rows.first().map_or(0, Vec::len), store.ring().integers());
    let found =
        eliminate(&integers, Matrix::from_rows(rows.into_iter().collect()), count, Form::Reduced)?;
    let is_pinned = |k: usize| {
        let row = found.pivots.iter().position(|&pivot| pivot == k);
        row.is_some_and(|row| (0..count).all(|j| j == k || integers.is_zero(&found.matrix[row][j])))
    };
    Ok((0..count).filter(|&k| !is_pinned(k)).collect())
}
