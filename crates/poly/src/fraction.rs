//! Rational functions.

use crate::{Poly, PolyRing, gcd};
use habicht_rings::{Domain, Error, Integer, Product, Result, Ring};

/// A quotient of polynomials, not always in lowest terms. The denominator is nonzero.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub numerator: Poly,
    pub denominator: Poly,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Self {
        Fraction::over(numerator, Integer::ONE)
    }
}

impl Fraction {
    pub fn new(numerator: Poly, denominator: Poly) -> Self {
        Fraction { numerator, denominator }
    }

    pub fn over(numerator: Poly, denominator: Integer) -> Self {
        Fraction { denominator: Poly::constant(numerator.variables(), denominator), numerator }
    }

    /// In lowest terms, with a positive or monic denominator.
    pub fn cancelled(self, ring: &PolyRing) -> Result<Fraction> {
        if self.denominator.is_one() {
            return Ok(self);
        } else if self.denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let [_, above, below] = gcd::cofactors(ring, &self.numerator, &self.denominator)?;
        let unit = ring.base().normalizer(&below.leading_coefficient(), ring.budget())?;
        Ok(Fraction::new(ring.scale(&above, &unit), ring.scale(&below, &unit)))
    }

    /// The sum over the least common denominator, by a balanced tree.
    pub fn sum(ring: &PolyRing, mut terms: Vec<Fraction>) -> Result<Fraction> {
        if terms.len() < 2 {
            return Ok(terms.pop().unwrap_or_else(|| ring.zero().into()));
        }
        let upper = terms.split_off(terms.len() / 2);
        let (a, b) = (Fraction::sum(ring, terms)?, Fraction::sum(ring, upper)?);
        if a.denominator == b.denominator {
            ring.budget().check()?;
            return Ok(Fraction::new(ring.add(&a.numerator, &b.numerator), a.denominator));
        }
        let [_, only_a, only_b] = gcd::cofactors(ring, &a.denominator, &b.denominator)?;
        let parts = [Product::plus(&a.numerator, &only_b), Product::plus(&b.numerator, &only_a)];
        Ok(Fraction::new(ring.sum_of_products(&parts)?, ring.mul(&a.denominator, &only_b)?))
    }

    pub fn mul(&self, other: &Fraction, ring: &PolyRing) -> Result<Fraction> {
        let numerator = ring.mul(&self.numerator, &other.numerator)?;
        Ok(Fraction::new(numerator, ring.mul(&self.denominator, &other.denominator)?))
    }

    /// A polynomial of another ring, with a value of this one for each variable, as a numerator
    /// and a denominator. The denominators of the values must be numbers.
    pub fn compose(ring: &PolyRing, poly: &Poly, values: &[Fraction]) -> Result<(Poly, Integer)> {
        let (count, wider) =
            (ring.variables(), ring.with_variables(ring.variables() + values.len()));
        let (same, mut places) = (Vec::from_iter(0..wider.variables()), Vec::new());
        // A value that is a variable only moves the exponents.
        for (place, Fraction { numerator, denominator }) in (count..).zip(values) {
            let is_variable = |&v: &usize| {
                denominator.is_one() && *numerator == ring.variable(v) && !places.contains(&v)
            };
            places.push(numerator.main_variable().filter(is_variable).unwrap_or(place));
        }
        let (mut poly, mut below) = (poly.rename(same.len(), &places), Integer::ONE);
        for (&x, value) in places.iter().zip(values).rev().filter(|own| *own.0 >= count) {
            let (degree, scale) = (poly.degree(x), value.denominator.leading_coefficient());
            if !scale.is_one() {
                let scaled = |(e, c): (u64, Poly)| {
                    Ok((e, c.scale(&scale.checked_pow(degree - e, ring.budget())?)))
                };
                let parts = poly.collect(x).into_iter().map(scaled).collect::<Result<Vec<_>>>()?;
                poly = Poly::from_collected(same.len(), x, parts.iter().map(|(e, c)| (*e, c)));
                below *= scale.checked_pow(degree, ring.budget())?;
            }
            poly =
                wider.substitute(&poly, x, &value.numerator.rename(same.len(), &same[..count]))?;
        }
        Ok((poly.rename(count, &same), below))
    }

    /// The least common denominator, and the numerators over it.
    pub fn clear_denominators(ring: &PolyRing, all: &[Fraction]) -> Result<(Poly, Vec<Poly>)> {
        let mut common = ring.one();
        for Fraction { denominator, .. } in all {
            if !denominator.is_one() && *denominator != common {
                common = ring.mul(&common, &gcd::cofactors(ring, &common, denominator)?[2])?;
            }
        }
        let numerator = |f: &Fraction| match f.denominator == common {
            true => Ok(f.numerator.clone()),
            false => ring.mul(&f.numerator, &ring.div_exact(&common, &f.denominator)?),
        };
        let numerators = all.iter().map(numerator).collect::<Result<_>>()?;
        Ok((common, numerators))
    }
}
