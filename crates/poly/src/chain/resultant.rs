//! Resultants, also of polynomials in factored form.

use super::{Part, Request, Settings, subresultants};
use crate::quotient::Quotient;
use crate::{Poly, PolyRing};
use habicht_rings::{Result, Ring};

/// s_0, and zero if an input is.
pub fn resultant<'a>(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    x: usize,
    settings: impl Into<Settings<'a>>,
) -> Result<Poly> {
    if f.is_zero() || g.is_zero() {
        return Ok(ring.zero());
    }
    let request = Request { part: Part::Principal, indices: Some(&[0]), settings: settings.into() };
    Ok(subresultants(ring, f, g, x, &request)?.swap_remove(0))
}

/// The resultant of two products of powers, from the resultants of their bases. Modulo a
/// composite number, the leading coefficient of each product must not vanish.
pub fn resultant_of_products(
    ring: &PolyRing,
    f: &[(Poly, u64)],
    g: &[(Poly, u64)],
    x: usize,
    settings: Settings,
) -> Result<Poly> {
    if f.iter().chain(g).any(|(base, _)| base.is_zero()) {
        return Ok(ring.zero());
    }
    let mut powers = Vec::new();
    for ((a, i), (b, j)) in f.iter().flat_map(|a| g.iter().map(move |b| (a, b))) {
        let base = resultant(ring, a, b, x, settings)?;
        if base.is_zero() {
            return Ok(base);
        }
        powers.push((base, *i, *j));
    }
    let quotient = Quotient { ring, relations: settings.relations };
    let power = |(base, i, j): &(Poly, u64, u64)| match i.checked_mul(*j) {
        Some(exponent) => quotient.pow(base, exponent),
        None => quotient.pow(&quotient.pow(base, *i)?, *j),
    };
    quotient.product(&powers.iter().map(power).collect::<Result<Vec<_>>>()?)
}
