//! Polynomials in several variables, with no kernel and no text.

mod algebra;
mod ring;

pub use algebra::{Factors, MonomialOrder, RealRoot};
pub use ring::PolynomialRing;

use habicht_poly::Poly;
use habicht_rings::{Integer, Ring};
use num_bigint::BigInt;

use crate::{Error, Expr};

/// A member of a [`PolynomialRing`]. An operation runs under the limits of the ring of `self`, and
/// refuses an operand from an unequal ring.
///
/// ```
/// let ring = habicht::PolynomialRing::integers(2);
/// let (x, y) = (ring.variable(0)?, ring.variable(1)?);
/// let circle = ring.polynomial([([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
/// let crossings = circle.resultant(&x.minus(&y)?, 0)?;
/// assert_eq!(crossings, ring.polynomial([([0, 2], 2), ([0, 0], -1)])?);
/// assert_eq!(crossings.real_roots(10)?.len(), 2);
/// # Ok::<(), habicht::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    ring: PolynomialRing,
    poly: Poly,
}

impl Polynomial {
    /// The ring that it belongs to.
    pub fn ring(&self) -> &PolynomialRing {
        &self.ring
    }

    /// The exponents and the coefficient of each nonzero term. They ascend in the lexicographic
    /// order in which the last variable weighs most.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Vec<u64>, BigInt)> {
        self.poly.terms().map(|(exponents, coefficient)| (exponents, coefficient.to_bigint()))
    }

    /// Whether it has no terms.
    pub fn is_zero(&self) -> bool {
        self.poly.is_zero()
    }

    /// The degree in each variable; all are 0 for a constant.
    pub fn degrees(&self) -> Vec<u64> {
        self.poly.degrees()
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Result<Self, Error> {
        let other = self.ring.member(other)?;
        self.make(|ring, own| Ok(ring.add(own, other)))
    }

    /// The difference.
    pub fn minus(&self, other: &Self) -> Result<Self, Error> {
        let other = self.ring.member(other)?;
        self.make(|ring, own| Ok(ring.sub(own, other)))
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Result<Self, Error> {
        let other = self.ring.member(other)?;
        self.make(|ring, own| ring.mul(own, other))
    }

    /// A power.
    pub fn pow(&self, exponent: u64) -> Result<Self, Error> {
        self.make(|ring, own| ring.pow(own, exponent))
    }

    /// The derivative by the variable `x`.
    pub fn derivative(&self, x: usize) -> Result<Self, Error> {
        self.ring.check_variable(x)?;
        self.make(|ring, own| Ok(ring.reduce(own.derivative(x))))
    }

    /// With `value` in place of the variable `x`.
    pub fn substitute(&self, x: usize, value: &Self) -> Result<Self, Error> {
        self.ring.check_variable(x)?;
        let value = self.ring.member(value)?;
        self.make(|ring, own| ring.substitute(own, x, value))
    }

    /// The expanded sum `self / denominator`, with an evaluated expression for each variable.
    ///
    /// ```
    /// let f = habicht::PolynomialRing::integers(1).polynomial([([0], 1), ([3], 4)])?;
    /// assert_eq!(f.to_expr(&["t".parse()?], 2)?.to_string(), "1/2 + 2 t^3");
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn to_expr(
        &self,
        variables: &[Expr],
        denominator: impl Into<BigInt>,
    ) -> Result<Expr, Error> {
        let (count, denominator) = (self.ring.variables(), Integer::from(denominator.into()));
        if variables.len() != count {
            return Err(Error::Invalid(format!("The polynomial has {count} variables.")));
        } else if denominator.is_zero() {
            return Err(Error::from_inner(habicht_rings::Error::DivisionByZero));
        }
        let generators = Vec::from_iter(variables.iter().map(|variable| variable.0.clone()));
        Ok(Expr(habicht_expr::Expr::from_polynomial(&generators, self.poly.clone(), denominator)))
    }

    fn make(
        &self,
        work: impl FnOnce(&habicht_poly::PolyRing, &Poly) -> habicht_rings::Result<Poly> + Send,
    ) -> Result<Self, Error> {
        Ok(self.ring.own(self.ring.run(|ring| work(ring, &self.poly))?))
    }
}

impl Expr {
    /// The arguments of [`Polynomial::to_expr`] for a sum that is kept as a table of terms, as the
    /// expanded results of polynomial algebra are. Other expressions give `None`.
    pub fn to_table(&self) -> Option<(Polynomial, Vec<Expr>, BigInt)> {
        let sum = self.0.as_packed()?;
        let variables = Vec::from_iter(sum.generators().iter().cloned().map(Expr));
        let numerator = PolynomialRing::integers(variables.len()).own(sum.poly().clone());
        Some((numerator, variables, sum.denominator().to_bigint()))
    }
}
