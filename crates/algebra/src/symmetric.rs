//! Polynomials in the elementary symmetric ones, by Gauss's reduction.

use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Result, Ring};

/// The elementary symmetric polynomials of `values`, of degrees 0 to `highest`.
pub fn elementary(ring: &PolyRing, values: &[Poly], highest: usize) -> Result<Vec<Poly>> {
    let mut sums = vec![ring.zero(); highest + 1];
    sums[0] = ring.one();
    for (count, value) in values.iter().enumerate() {
        for k in (1..=highest.min(count + 1)).rev() {
            sums[k] = ring.add(&sums[k], &ring.mul(&sums[k - 1], value)?);
        }
    }
    Ok(sums)
}

/// `[g, r]` with `f = g(e_1, …, e_n) + r`, where the `variables` stand in `g` for their elementary
/// symmetric polynomials, and their exponents do not descend in any term of `r`.
pub fn reduce(ring: &PolyRing, f: &Poly, variables: &[usize]) -> Result<[Poly; 2]> {
    let values = Vec::from_iter(variables.iter().map(|&v| ring.variable(v)));
    let sums = elementary(ring, &values, values.len().min(f.total_degree() as usize))?;
    let (mut symmetric, mut rest) = (ring.zero(), f.clone());
    loop {
        let exponents = |term| Vec::from_iter(variables.iter().map(|&v| rest.exponent(term, v)));
        let descending = (0..rest.len()).map(exponents).filter(|e| e.is_sorted_by(|a, b| a >= b));
        let Some(top) = descending.max() else { return Ok([symmetric, rest]) };
        let coefficient = rest.filter_terms(|term| exponents(term) == top).map_exponents(
            ring.variables(),
            |old, new| {
                new.copy_from_slice(old);
                variables.iter().for_each(|&v| new[v] = 0);
            },
        );
        let (mut monomial, mut product) = (coefficient.clone(), coefficient);
        for (k, value) in values.iter().enumerate().filter(|(k, _)| top[*k] > 0) {
            let exponent = top[k] - top.get(k + 1).unwrap_or(&0);
            monomial = ring.mul(&monomial, &ring.pow(value, exponent)?)?;
            product = ring.mul(&product, &ring.pow(&sums[k + 1], exponent)?)?;
        }
        (symmetric, rest) = (ring.add(&symmetric, &monomial), ring.sub(&rest, &product));
    }
}
