//! Sturm–Habicht sequences, and the projection of cylindrical algebraic decomposition.

use crate::coefficients::Coefficients;
use crate::factor::factor;
use habicht_poly::chain::{Part, Request, subresultants};
use habicht_poly::{Poly, PolyRing, ZeroTest};
use habicht_rings::{Error, Result, Ring};

/// Whether reversing `k` rows is an odd permutation.
fn is_odd_reversal(k: usize) -> bool {
    k % 4 >= 2
}

/// For f of degree p: f, f' and the subresultants of the two with indices p - 2 down to 0, the
/// kth entry signed by `(-1)^(k (k - 1)/2)`; or the coefficients of `x^(p - k)` in these.
pub fn sturm_habicht(ring: &PolyRing, f: &Poly, x: usize, part: Part) -> Result<Vec<Poly>> {
    let mut sequence =
        vec![if part == Part::Principal { f.leading_coefficient_in(x) } else { f.clone() }];
    if f.degree(x) > 0 {
        let slope = f.derivative(x);
        let mut chain = subresultants(ring, f, &slope, x, &Request::new(part, None))?;
        chain.reverse();
        sequence.extend((1..).zip(chain).map(|(k, entry)| ring.neg_if(is_odd_reversal(k), entry)));
    }
    Ok(sequence)
}

fn real_sign(coefficients: &Coefficients, number: &Poly) -> Result<i32> {
    coefficients
        .sign(number)?
        .ok_or_else(|| Error::invalid("real", "The coefficients must be real."))
}

/// The number of distinct real roots, from the signs of the principal coefficients: permanences
/// minus variations, where a gap of zeros counts only if its length is even.
pub(super) fn count_distinct(coefficients: &Coefficients, f: &Poly, x: usize) -> Result<usize> {
    if f.degree(x) < 2 {
        return Ok(f.degree(x) as usize);
    }
    let (mut count, mut last) = (0, None);
    for (k, coefficient) in
        sturm_habicht(coefficients.ring(), f, x, Part::Principal)?.iter().enumerate()
    {
        let sign = real_sign(coefficients, coefficient)?;
        if sign != 0
            && let Some((earlier, other)) = last.replace((k, sign))
            && (k - earlier) % 2 == 1
        {
            count += if is_odd_reversal(k - earlier) { -sign * other } else { sign * other };
        }
    }
    Ok(count as usize)
}

/// The irreducible factors of Hong's projection: for each reductum of each polynomial, its leading
/// coefficient and its principal subresultants with its derivative and with each later polynomial.
pub fn projection(coefficients: &Coefficients, polys: &[Poly], x: usize) -> Result<Vec<Poly>> {
    let (ring, mut found) = (coefficients.ring(), Vec::new());
    for (index, f) in polys.iter().enumerate() {
        let mut reductum = f.clone();
        while !reductum.is_zero() {
            let (degree, leading) = (reductum.degree(x), reductum.leading_coefficient_in(x));
            for other in polys[index + 1..].iter().chain([&reductum.derivative(x)]) {
                if degree.min(other.degree(x)) > 0 {
                    let mut principal = subresultants(
                        ring,
                        &reductum,
                        other,
                        x,
                        &Request::new(Part::Principal, None),
                    )?;
                    principal.pop();
                    found.extend(principal);
                }
            }
            // Later reducta matter only where this leading coefficient vanishes.
            let goes_on = !coefficients.is_number(&leading);
            found.push(leading);
            reductum = coefficients.trim(
                reductum.filter_terms(|term| goes_on && reductum.exponent(term, x) < degree),
                x,
            )?;
        }
    }
    let mut factors = Vec::new();
    for poly in found {
        for (part, _) in factor(ring, &coefficients.reduce(poly)?.0)?.factors {
            if !coefficients.is_number(&part) && !factors.contains(&part) {
                factors.push(part);
            }
        }
    }
    Ok(factors)
}
