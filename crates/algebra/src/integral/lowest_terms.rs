//! A fraction whose denominator shows its true poles.

use crate::factor::square_free;
use crate::factored::Factored;
use crate::fraction::Univariate;
use habicht_poly::{Poly, ZeroTest, gcd};
use habicht_rings::{Domain, Result};

/// The same fraction, whose bases are free of `x` or primitive in it. Those below the bar are
/// square-free, and have no root in common with any other.
pub fn lowest_terms(line: Univariate, f: &Factored) -> Result<Factored> {
    let (ring, mut result) = (line.ring(), Factored::number(f.content.clone()));
    for (base, exponent) in &f.factors {
        let base = line.coefficients.trim(base.clone(), line.x)?;
        let content = gcd::content_in(ring, &base, line.x)?;
        let mut parts = Factored::of(ring, &content)?;
        if !base.is_zero() {
            parts = parts.times(square_free(ring, &ring.div_exact(&base, &content)?)?);
        }
        result = result.times(parts.pow(*exponent, ring)?);
    }
    result = result.cancelled(ring)?;
    while let Some((places, common)) = shared_factor(line, &result)? {
        for place in places {
            let (base, exponent) = result.factors.remove(place);
            let rest = line.quotient(&base.into(), &common.clone().into())?;
            let parts = Factored::of_fraction(ring, &rest)?.times(Factored::of(ring, &common)?);
            result = result.times(parts.pow(exponent, ring)?);
        }
        result = result.merged(ring)?;
    }
    Ok(result)
}

/// A factor that a base below shares with its derivative or another base, and where those are,
/// the later first.
fn shared_factor(line: Univariate, f: &Factored) -> Result<Option<(Vec<usize>, Poly)>> {
    let moving = || f.factors.iter().enumerate().filter(|(_, (base, _))| base.degree(line.x) > 0);
    for (i, (base, _)) in moving().filter(|(_, (_, exponent))| *exponent < 0) {
        for (j, (other, exponent)) in moving() {
            let is_settled = line.coefficients.is_free() && (j == i || *exponent > 0);
            if is_settled || j > i && *exponent < 0 {
                continue;
            }
            let (places, other) = match i == j {
                true => (vec![i], base.derivative(line.x)),
                false => (vec![i.max(j), i.min(j)], other.clone()),
            };
            let common = line.gcd(base, &other)?;
            if common.degree(line.x) > 0 {
                return Ok(Some((places, common)));
            }
        }
    }
    Ok(None)
}
