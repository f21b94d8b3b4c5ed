//! Discriminants.

use super::{Settings, resultant};
use crate::quotient::Quotient;
use crate::{Poly, PolyRing};
use habicht_rings::{Domain, Integer, Result, Ring};

/// `(-1)^(m(m-1)/2) Res(f, f') / lc(f)` for a degree m > 0, with `f'` taken in degree m - 1.
pub fn discriminant<'a>(
    ring: &PolyRing,
    f: &Poly,
    x: usize,
    settings: impl Into<Settings<'a>>,
) -> Result<Poly> {
    let (m, leading) = (f.degree(x), f.leading_coefficient_in(x));
    let settings: Settings = settings.into();
    let quotient = Quotient { ring, relations: settings.relations };
    if m == 1 {
        return Ok(ring.one());
    }
    let is_unit = |c: Integer| ring.base().can_cancel(&c);
    if !ring.is_domain()? && !leading.as_constant().is_some_and(is_unit) {
        return Ok(ring.reduce(discriminant(&ring.over_integers(), &ring.lift(f), x, settings)?));
    }
    let slope = ring.reduce(f.derivative(x));
    let value = if !leading.is_constant() && is_unit(m.into()) {
        // The two partial derivatives of the homogenised form have the resultant
        // m^(m-2) Res(f, f') / lc(f): a smaller problem, with no polynomial to divide by.
        let other = ring.sub(&ring.scale(f, &m.into()), &ring.mul(&ring.variable(x), &slope)?);
        let padding = quotient.pow(&slope.leading_coefficient_in(x), m - 1 - other.degree(x))?;
        let value = quotient.mul(&resultant(ring, &slope, &other, x, settings)?, &padding)?;
        ring.div_exact(&value, &ring.pow(&ring.integer(&m.into()), m - 2)?)?
    } else {
        // A division by a polynomial is exact only if no relation was used.
        let relations = if leading.is_constant() { settings.relations } else { &[] };
        let value = resultant(ring, f, &slope, x, Settings { relations, ..settings })?;
        let value = Quotient { ring, relations }.reduce(value)?;
        match (m - 2).checked_sub(slope.degree(x)) {
            Some(lost) => ring.mul(&value, &ring.pow(&leading, lost)?)?,
            None => ring.div_exact(&value, &leading)?,
        }
    };
    Ok(ring.neg_if(m % 4 >= 2, value))
}

/// The discriminant of a product of powers of positive degree, from those of its factors.
/// The ring must be a domain.
pub fn discriminant_of_product(
    ring: &PolyRing,
    factors: &[(Poly, u64)],
    x: usize,
    settings: Settings,
) -> Result<Poly> {
    let quotient = Quotient { ring, relations: settings.relations };
    let (constants, proper): (Vec<_>, Vec<_>) =
        factors.iter().partition(|(base, _)| base.degree(x) == 0);
    if proper.iter().any(|(_, exponent)| *exponent > 1) {
        return Ok(ring.zero());
    }
    let degree = proper.iter().fold(0u64, |sum, (base, _)| sum.saturating_add(base.degree(x)));
    let mut parts = Vec::new();
    for (base, exponent) in constants {
        parts.push(quotient.pow(&quotient.pow(base, *exponent)?, (degree - 1).saturating_mul(2))?);
    }
    for (i, (base, _)) in proper.iter().enumerate() {
        parts.push(discriminant(ring, base, x, settings)?);
        for (other, _) in &proper[..i] {
            parts.push(quotient.pow(&resultant(ring, base, other, x, settings)?, 2)?);
        }
    }
    quotient.product(&parts)
}
