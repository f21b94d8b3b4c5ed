//! Polynomials in one variable over the field of the other generators.

use super::apart::inverse_modulo;
use crate::coefficients::Coefficients;
use habicht_poly::chain::extended_gcd;
use habicht_poly::{Fraction, Poly, PolyRing, ZeroTest, gcd};
use habicht_rings::{Domain, Rational, Result, Ring};

/// Its elements are fractions whose denominators are free of `x`. Those that it gives are in lowest
/// terms and have their true degree.
#[derive(Clone, Copy)]
pub struct Univariate<'a> {
    pub coefficients: &'a Coefficients,
    pub x: usize,
}

impl<'a> Univariate<'a> {
    pub fn ring(&self) -> &'a PolyRing {
        self.coefficients.ring()
    }

    pub fn tidy(&self, mut f: Fraction) -> Result<Fraction> {
        let coefficients = self.coefficients;
        if !coefficients.is_free() {
            f = coefficients.tidied(f)?.cancelled(self.ring())?;
            if !f.denominator.is_constant() && coefficients.has_short_inverse(&f.denominator) {
                f = coefficients.rationalized(f)?;
            }
            f.numerator = coefficients.trim(f.numerator, self.x)?;
        }
        f.cancelled(self.ring())
    }

    pub fn degree(&self, f: &Fraction) -> u64 {
        f.numerator.degree(self.x)
    }

    pub fn coefficient(&self, f: &Fraction, exponent: u64) -> Result<Fraction> {
        self.tidy(Fraction::new(
            f.numerator.coefficient_of(self.x, exponent),
            f.denominator.clone(),
        ))
    }

    pub fn add(&self, f: &Fraction, g: &Fraction) -> Result<Fraction> {
        self.tidy(Fraction::sum(self.ring(), vec![f.clone(), g.clone()])?)
    }

    pub fn mul(&self, f: &Fraction, g: &Fraction) -> Result<Fraction> {
        self.tidy(f.mul(g, self.ring())?)
    }

    /// `f - g h`.
    pub fn sub_product(&self, f: &Fraction, g: &Fraction, h: &Fraction) -> Result<Fraction> {
        let Fraction { numerator, denominator } = g.mul(h, self.ring())?;
        self.add(f, &Fraction::new(-numerator, denominator))
    }

    pub fn scale(&self, f: &Fraction, factor: Rational) -> Result<Fraction> {
        let (above, below) = factor.into_parts();
        self.tidy(Fraction::new(f.numerator.scale(&above), f.denominator.scale(&below)))
    }

    /// The quotient by a nonzero constant.
    pub fn over(&self, f: &Fraction, constant: &Fraction) -> Result<Fraction> {
        self.mul(f, &Fraction::new(constant.denominator.clone(), constant.numerator.clone()))
    }

    pub fn derivative(&self, f: &Fraction) -> Fraction {
        Fraction::new(f.numerator.derivative(self.x), f.denominator.clone())
    }

    pub fn div_rem(&self, f: &Fraction, g: &Fraction) -> Result<[Fraction; 2]> {
        let [quotient, remainder] = super::div_rem(self.ring(), f, g, self.x)?;
        Ok([self.tidy(quotient)?, self.tidy(remainder)?])
    }

    pub fn rem(&self, f: &Fraction, g: &Fraction) -> Result<Fraction> {
        let [_, remainder] = super::div_rem(self.ring(), f, g, self.x)?;
        self.tidy(remainder)
    }

    pub fn quotient(&self, f: &Fraction, g: &Fraction) -> Result<Fraction> {
        let [quotient, _] = super::div_rem(self.ring(), f, g, self.x)?;
        self.tidy(quotient)
    }

    /// The inverse of `f` modulo a polynomial that is coprime to it.
    pub fn inverse(&self, f: &Fraction, modulus: &Poly) -> Result<Fraction> {
        let reduced = self.rem(f, &modulus.clone().into())?;
        self.tidy(inverse_modulo(self.ring(), reduced, modulus, self.x)?)
    }

    /// A short multiple of a nonzero polynomial by a constant.
    pub fn primitive(&self, f: &Poly) -> Result<Poly> {
        let f = self.coefficients.trim(f.clone(), self.x)?;
        let leading = f.leading_coefficient_in(self.x);
        let monic = self.tidy(Fraction::new(f, leading))?.numerator;
        self.ring().div_exact(&monic, &gcd::content_in(self.ring(), &monic, self.x)?)
    }

    /// The primitive gcd of two polynomials that have their true degrees.
    pub fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        let common = match self.coefficients.is_free() {
            true => gcd::of_all(self.ring(), [f, g])?,
            false => extended_gcd(self.coefficients, f, g, self.x).map(|[common, ..]| common)?,
        };
        if common.degree(self.x) == 0 { Ok(self.ring().one()) } else { self.primitive(&common) }
    }

    /// `f(inner)`.
    pub fn compose(&self, f: &Poly, inner: &Fraction) -> Result<Fraction> {
        let (ring, mut above) = (self.ring(), f.degree(self.x));
        let (mut value, mut below) = (ring.zero(), ring.one());
        for (exponent, coefficient) in f.collect(self.x).into_iter().rev() {
            let step = std::mem::replace(&mut above, exponent) - exponent;
            below = ring.mul(&below, &ring.pow(&inner.denominator, step)?)?;
            value = &ring.mul(&value, &ring.pow(&inner.numerator, step)?)?
                + &ring.mul(&coefficient, &below)?;
        }
        self.tidy(Fraction::new(
            ring.mul(&value, &ring.pow(&inner.numerator, above)?)?,
            ring.mul(&below, &ring.pow(&inner.denominator, above)?)?,
        ))
    }

    /// The coefficients of `f` in the powers of a linear polynomial, as a polynomial.
    pub fn shifted(&self, f: &Poly, linear: &Poly) -> Result<Fraction> {
        let [constant, slope] = [0, 1].map(|k| linear.coefficient_of(self.x, k));
        self.compose(f, &Fraction::new(&self.ring().variable(self.x) - &constant, slope))
    }

    /// The sum of the values of `above/below` at the roots of `f`, with multiplicity; `None` if one
    /// is a pole. It is the sum of the residues of `above f'/(below f)` there.
    pub fn trace(&self, above: &Poly, below: &Poly, f: &Poly) -> Result<Option<Fraction>> {
        if self.gcd(below, f)?.degree(self.x) > 0 {
            return Ok(None);
        }
        let (modulus, degree) = (Fraction::from(f.clone()), f.degree(self.x));
        let [_, slope, below] = gcd::cofactors(self.ring(), &f.derivative(self.x), below)?;
        let above = self.rem(&self.ring().mul(above, &slope)?.into(), &modulus)?;
        let product = above.mul(&self.inverse(&below.into(), f)?, self.ring())?;
        let top = self.coefficient(&self.rem(&product, &modulus)?, degree - 1)?;
        self.over(&top, &self.coefficient(&modulus, degree)?).map(Some)
    }

    /// Sturm's sequence of a nonzero polynomial.
    pub fn sturm_sequence(&self, f: &Fraction) -> Result<Vec<Fraction>> {
        let (mut sequence, mut next) = (vec![f.clone()], self.derivative(f));
        while !next.numerator.is_zero() {
            let remainder = self.rem(&sequence[sequence.len() - 1], &next)?;
            let negated = Fraction::new(-remainder.numerator, remainder.denominator);
            sequence.push(std::mem::replace(&mut next, negated));
        }
        Ok(sequence)
    }
}
