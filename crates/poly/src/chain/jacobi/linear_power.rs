//! Powers of linear polynomials, and how to recognise expanded ones.

use crate::quotient::Quotient;
use crate::{Poly, PolyRing, gcd};
use habicht_rings::{Domain, Integer, Result, Ring};

/// `factor (slope x + constant)^exponent`, with nonzero factor and slope, all free of `x`.
#[derive(Clone, Debug)]
pub struct LinearPower {
    pub factor: Poly,
    pub slope: Poly,
    pub constant: Poly,
    pub exponent: u64,
}

impl LinearPower {
    pub(crate) fn expand(&self, quotient: &Quotient, x: usize) -> Result<Poly> {
        let base = Poly::from_dense(
            quotient.ring.variables(),
            x,
            &[self.constant.clone(), self.slope.clone()],
        );
        quotient.mul(&self.factor, &quotient.pow(&base, self.exponent)?)
    }

    /// Finds such a form for a polynomial of positive degree, over Z or modulo a prime of at least
    /// that degree.
    pub fn recognise(
        ring: &PolyRing,
        relations: &[crate::Relation],
        poly: &Poly,
        x: usize,
    ) -> Result<Option<LinearPower>> {
        let (quotient, exponent) = (Quotient { ring, relations }, poly.degree(x));
        let (leading, times) =
            (poly.leading_coefficient_in(x), |p: &Poly, k: u64| ring.scale(p, &k.into()));
        let monic = |factor: Poly, constant: Poly| LinearPower {
            factor,
            slope: ring.one(),
            constant,
            exponent,
        };
        if leading.len() == poly.len() {
            return Ok(Some(monic(leading, ring.zero())));
        }
        if ring.base().modulus() == Some(&exponent.into()) && exponent > 1 {
            // Here (x + b)^p is x^p + b for a number b.
            let constant = poly.coefficient_of(x, 0);
            let ratio = ring
                .divide(&constant, &leading)?
                .filter(|b| b.is_constant() && leading.len() + constant.len() == poly.len());
            return Ok(ratio.map(|constant| monic(leading, constant)));
        }
        if poly.len() as u64 <= exponent || poly.low_degrees()[x] > 0 {
            return Ok(None);
        }
        // Neighbouring coefficients have (m - i) a f_i = (i + 1) b f_(i+1); the top ones give b/a.
        let (slope, constant) = (times(&leading, exponent), poly.coefficient_of(x, exponent - 1));
        let follows = |i: u64, [a, b]: [&Poly; 2], [lower, upper]: [&Poly; 2]| -> Result<bool> {
            Ok(quotient.mul(&times(a, exponent - i), lower)?
                == quotient.mul(&times(b, i + 1), upper)?)
        };
        if let Some(i) = exponent.checked_sub(2) {
            let third = poly.coefficient_of(x, i);
            // Most input fails on the residues of the leading terms already.
            let n = ring.base().modulus().cloned().unwrap_or_else(|| i64::MAX.into());
            let [a, b, c] = [&slope, &constant, &third].map(|p| p.leading_coefficient() % &n);
            let quick = !relations.is_empty()
                || ((a * c * 2 - &b * &b * Integer::from(i + 1)) % &n).is_zero();
            if !quick || !follows(i, [&slope, &constant], [&third, &constant])? {
                return Ok(None);
            }
        }
        if exponent == 1 {
            return Ok(Some(LinearPower { factor: ring.one(), slope, constant, exponent }));
        }
        let [_, slope, constant] = gcd::cofactors(ring, &slope, &constant)?;
        for (i, pair) in (0..).zip(poly.to_dense(x, ring.budget())?.windows(2)) {
            if !follows(i, [&slope, &constant], [&pair[0], &pair[1]])? {
                return Ok(None);
            }
        }
        if let Some(inverse) = ring.divide(&ring.integer(&Integer::ONE), &slope)? {
            return Ok(Some(monic(leading, ring.mul(&constant, &inverse)?)));
        }
        let factor = ring.divide(&leading, &quotient.pow(&slope, exponent)?)?;
        Ok(factor.map(|factor| LinearPower { factor, slope, constant, exponent }))
    }
}
