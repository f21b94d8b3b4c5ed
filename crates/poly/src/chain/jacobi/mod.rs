//! Subresultants of two powers of linear polynomials in linear time, after Bostan, Krick, Szanto
//! and Valdettaro, "Subresultants of (x - α)^m and (x - β)^n, Jacobi polynomials and complexity".

mod constants;
mod linear_power;
mod monic;
#[cfg(test)]
mod tests;

pub use constants::bernstein_coefficients;
pub use linear_power::LinearPower;

use super::order::{in_any_order, swapped};
use super::{Part, Request};
use crate::quotient::Quotient;
use crate::{Poly, PolyRing};
use habicht_rings::{Base, Domain, Result, Ring, with_scalars};
use monic::Monic;

/// The formulas need characteristic 0 or a prime of at least both degrees.
pub fn applies(ring: &PolyRing, m: u64, n: u64) -> Result<bool> {
    Ok(m.min(n) > 0 && ring.base().keeps_nonzero(m.max(n) - 1) && ring.is_domain()?)
}

/// What [`subresultants`](super::subresultants) gives for the expanded powers, where [`applies`].
pub fn subresultants(
    ring: &PolyRing,
    f: &LinearPower,
    g: &LinearPower,
    x: usize,
    request: &Request,
) -> Result<Vec<Poly>> {
    let indices = request.resolve(ring.budget(), f.exponent.min(g.exponent))?;
    in_any_order(&indices, request.part, |indices| {
        let (m, n) = (f.exponent as usize, g.exponent as usize);
        let (high, low) = if m < n { (g, f) } else { (f, g) };
        let quotient = Quotient { ring, relations: request.settings.relations };
        let proper = &indices[..indices.partition_point(|&j| j < m.min(n))];
        let mut found = solve(&quotient, high, low, x, request.part, proper)?;
        if proper.len() < indices.len() {
            let leading = quotient.mul(&low.factor, &quotient.pow(&low.slope, low.exponent)?)?;
            let gap = high.exponent - low.exponent;
            found.push(match request.part {
                Part::Principal => quotient.pow(&leading, gap)?,
                _ => quotient.mul(
                    &quotient.pow(&leading, gap.saturating_sub(1))?,
                    &low.expand(&quotient, x)?,
                )?,
            });
        }
        Ok(if m < n { swapped(ring, found, request.part, indices, m, n) } else { found })
    })
}

/// For `deg f >= deg g` and ascending indices below both.
pub(super) fn solve(
    quotient: &Quotient,
    f: &LinearPower,
    g: &LinearPower,
    x: usize,
    part: Part,
    indices: &[usize],
) -> Result<Vec<Poly>> {
    let (ring, variables) = (quotient.ring, quotient.ring.variables());
    let parts = [&f.factor, &f.slope, &f.constant, &g.factor, &g.slope, &g.constant];
    let pair = PowerPair {
        m: f.exponent as usize,
        n: g.exponent as usize,
        base: ring.base(),
        part,
        indices,
    };
    if indices.is_empty() {
        return Ok(Vec::new());
    }
    if !parts.iter().all(|part| part.is_constant()) {
        let found = pair.run(quotient, parts.map(Poly::clone))?;
        return Ok(found.iter().map(|poly| Poly::from_dense(variables, x, poly)).collect());
    }
    let numbers = parts.map(Poly::leading_coefficient);
    with_scalars!(ring.scalars(), |scalars| {
        let found = pair.run(scalars, numbers.map(|c| scalars.integer(&c)))?;
        Ok(found.into_iter().map(|poly| Poly::from_scalars(variables, x, poly)).collect())
    })
}

struct PowerPair<'a> {
    m: usize,
    n: usize,
    base: &'a Base,
    part: Part,
    indices: &'a [usize],
}

impl PowerPair<'_> {
    /// For `c (a x + b)^m` and `c' (a' x + b')^n`. In the variable `w = a a' x` both are multiples
    /// of monic powers, with the roots `-a' b` and `-a b'`.
    fn run<R: Domain>(
        &self,
        ring: &R,
        [c, a, b, c2, a2, b2]: [R::Elem; 6],
    ) -> Result<Vec<Vec<R::Elem>>> {
        let PowerPair { m, n, base, part, indices } = *self;
        let roots = [ring.neg(&ring.mul(&a2, &b)?), ring.neg(&ring.mul(&a, &b2)?)];
        let monic = Monic::new(ring, roots, ring.mul(&a, &a2)?, m, n, base);
        let factor = |exponents: [u128; 4]| {
            let mut powers = [&c, &c2, &a, &a2]
                .into_iter()
                .zip(exponents)
                .filter(|(base, _)| !ring.is_one(base));
            powers.try_fold(ring.one(), |product, (base, exponent)| {
                ring.mul(&product, &monic::power(ring, base, exponent)?)
            })
        };
        let (m, n) = (m as u128, n as u128);
        if part == Part::Principal {
            let scaled = |(&d, value): (&usize, R::Elem)| {
                let d = d as u128;
                Ok(vec![ring.mul(&value, &factor([n - d, m - d, d * (n - d), d * (m - d)])?)?])
            };
            return indices.iter().zip(monic.principals(indices)?).map(scaled).collect();
        }
        let mut found = Vec::new();
        for &index in indices {
            let d = index as u128;
            let (of_a, of_a2) = (d * (n - d - 1), d * (m - d - 1));
            if part == Part::Polynomial {
                found.push(monic.polynomial(index, &factor([n - d, m - d, of_a, of_a2])?)?);
            } else {
                let factors = [
                    factor([n - d - 1, m - d, of_a, of_a2 + m])?,
                    factor([n - d, m - d - 1, of_a + n, of_a2])?,
                ];
                found.extend(monic.cofactors(index, &factors)?);
            }
        }
        Ok(found)
    }
}
