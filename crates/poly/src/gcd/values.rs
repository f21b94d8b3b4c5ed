//! The terms of a polynomial at a point, given as `(variable, value)` pairs.

use crate::Poly;
use habicht_rings::{FiniteField, Result};

pub fn monomial_values<F: FiniteField>(
    field: &F,
    poly: &Poly,
    point: &[(usize, F::Elem)],
) -> Result<Vec<F::Elem>> {
    let (mut values, degrees) = (vec![field.one(); poly.len()], poly.degrees());
    for (variable, value) in point.iter().filter(|(variable, _)| degrees[*variable] > 0) {
        field.budget().check()?;
        let powers = field.powers(value, degrees[*variable])?;
        for (value, exponent) in values.iter_mut().zip(poly.exponents_of(*variable)) {
            *value = field.mul(value, &powers[exponent as usize])?;
        }
    }
    Ok(values)
}

/// With the coefficients.
pub fn term_values<F: FiniteField>(
    field: &F,
    poly: &Poly,
    point: &[(usize, F::Elem)],
) -> Result<Vec<F::Elem>> {
    let monomials = monomial_values(field, poly, point)?;
    monomials
        .iter()
        .zip(poly.coefficients())
        .map(|(m, c)| field.mul(m, &field.integer(c)))
        .collect()
}
