//! Division by a list of polynomials, over the fractions of the other generators.

use crate::arithmetic::{Arithmetic, Fractions, Value};
use crate::monomials::{self, check_degree, degree, divides, quotient, widened};
use crate::order::Order;
use habicht_algebra::coefficients::Coefficients;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Integer, Result, Ring};
use std::collections::BTreeMap;

/// The monomials in `variables` with their coefficients, descending.
pub fn terms(poly: &Poly, variables: &[usize], order: &Order) -> Result<Vec<(Vec<u32>, Poly)>> {
    let mut terms = Vec::new();
    for (monomial, coefficient) in poly.collect_all(|v| variables.contains(&v)) {
        terms.push((monomials::of_terms(&monomial)?.remove(0), coefficient));
    }
    terms.sort_by(|a, b| order.compare(&b.0, &a.0));
    Ok(terms)
}

/// The quotients and the remainder. The greatest term is always divided by the first divisor
/// that can.
pub fn divide(
    coefficients: &Coefficients,
    f: &Poly,
    divisors: &[Poly],
    variables: &[usize],
    order: &Order,
) -> Result<(Vec<Fraction>, Fraction)> {
    let (field, ring) = (Fractions(coefficients), coefficients.ring());
    let read = |poly: &Poly| -> Result<Vec<(Vec<u32>, Value)>> {
        let mut kept = Vec::new();
        for (monomial, coefficient) in terms(poly, variables, order)? {
            if !coefficients.is_zero(&coefficient)? {
                kept.push((monomial, coefficient.into()));
            }
        }
        Ok(kept)
    };
    let divisors = divisors.iter().map(read).collect::<Result<Vec<_>>>()?;
    let mut rest = BTreeMap::from_iter(read(f)?.into_iter().map(|term| (order.key(&term.0), term)));
    let mut parts = vec![Vec::new(); divisors.len() + 1];
    let as_poly = |m: &[u32]| Poly::from_terms(ring.variables(), [(widened(m), Integer::ONE)]);
    while let Some((_, (monomial, value))) = rest.pop_last() {
        ring.budget().check()?;
        if field.is_zero(&value)? {
            continue;
        }
        let fits =
            |own: &Vec<(Vec<u32>, Value)>| own.first().is_some_and(|h| divides(&h.0, &monomial));
        let Some(i) = divisors.iter().position(fits) else {
            parts[divisors.len()].push((as_poly(&monomial), value));
            continue;
        };
        let (head, leading) = &divisors[i][0];
        let (factor, weight) = (quotient(&monomial, head), field.divide(&value, leading)?);
        for (own, c) in &divisors[i][1..] {
            let product = Vec::from_iter(own.iter().zip(&factor).map(|(a, b)| a + b));
            check_degree(degree(&product))?;
            let (_, target) = rest.entry(order.key(&product)).or_insert((product, field.zero()));
            *target = field.subtract(target, &weight, c)?;
        }
        parts[i].push((as_poly(&factor), weight));
        ring.budget().check_terms((rest.len() + parts[i].len()) as f64)?;
    }
    let parts = parts.into_iter().map(|terms| field.combination(terms));
    let mut quotients = parts.collect::<Result<Vec<_>>>()?;
    let remainder = quotients.remove(divisors.len());
    Ok((quotients, remainder))
}
