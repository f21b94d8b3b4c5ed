//! The steps of elimination and division, in a prime field or in the fractions of the coefficients.

use habicht_algebra::coefficients::Coefficients;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Error, Modulus, Rational, Result, Ring};

pub trait Arithmetic {
    type Value: Clone;

    fn zero(&self) -> Self::Value;
    fn one(&self) -> Self::Value;
    fn is_zero(&self, a: &Self::Value) -> Result<bool>;
    /// `a - b c`.
    fn subtract(&self, a: &Self::Value, b: &Self::Value, c: &Self::Value) -> Result<Self::Value>;
    fn divide_all(&self, all: &mut [(usize, Self::Value)], by: &Self::Value) -> Result<()>;
}

impl Arithmetic for Modulus {
    type Value = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn is_zero(&self, a: &u64) -> Result<bool> {
        Ok(*a == 0)
    }

    fn subtract(&self, a: &u64, b: &u64, c: &u64) -> Result<u64> {
        Ok(self.sub(*a, self.mul(*b, *c)))
    }

    fn divide_all(&self, all: &mut [(usize, u64)], by: &u64) -> Result<()> {
        let inverse = self.inverse(*by).ok_or(Error::DivisionByZero)?;
        all.iter_mut().for_each(|(_, value)| *value = self.mul(*value, inverse));
        Ok(())
    }
}

/// A fraction of the coefficients. Numbers are kept apart, as they are most common and far cheaper.
#[derive(Clone)]
pub enum Value {
    Number(Rational),
    Function(Fraction),
}

impl From<Poly> for Value {
    fn from(poly: Poly) -> Value {
        poly.as_constant().map_or(Value::Function(poly.into()), |c| Value::Number(c.into()))
    }
}

pub struct Fractions<'a>(pub &'a Coefficients);

impl Fractions<'_> {
    pub fn fraction(&self, value: &Value) -> Fraction {
        match value {
            Value::Function(fraction) => fraction.clone(),
            Value::Number(number) => {
                let (above, below) = number.clone().into_parts();
                Fraction::over(self.0.ring().integer(&above), below)
            }
        }
    }

    fn number(&self, number: Rational) -> Result<Value> {
        let Some(n) = self.0.ring().base().modulus() else { return Ok(Value::Number(number)) };
        let inverse = number.denominator().mod_inverse(n).ok_or(Error::DivisionByZero)?;
        Ok(Value::Number((number.numerator() * inverse).mod_floor(n).into()))
    }

    fn function(&self, fraction: Fraction) -> Result<Value> {
        let mut fraction = self.0.reduce_fraction(fraction)?;
        if self.0.ring().base().is_integers() && self.0.has_short_inverse(&fraction.denominator) {
            fraction = self.0.rationalized(fraction)?;
        }
        let fraction = fraction.cancelled(self.0.ring())?;
        match fraction.numerator.as_constant().zip(fraction.denominator.as_constant()) {
            Some((above, below)) => self.number(Rational::new(above, below)),
            None => Ok(Value::Function(fraction)),
        }
    }

    pub fn divide(&self, a: &Value, b: &Value) -> Result<Value> {
        if let (Value::Number(a), Value::Number(b)) = (a, b) {
            return self.number(a * &b.recip().ok_or(Error::DivisionByZero)?);
        }
        let Fraction { numerator, denominator } = self.fraction(b);
        self.function(self.fraction(a).mul(&Fraction::new(denominator, numerator), self.0.ring())?)
    }

    /// The sum of some monomials, each times its value.
    pub fn combination(&self, terms: Vec<(Poly, Value)>) -> Result<Fraction> {
        let ring = self.0.ring();
        let values = Vec::from_iter(terms.iter().map(|term| self.fraction(&term.1)));
        let (below, above) = Fraction::clear_denominators(ring, &values)?;
        let terms = terms.iter().zip(above).map(|(term, factor)| ring.mul(&term.0, &factor));
        let sum = Poly::sum(ring.variables(), &terms.collect::<Result<Vec<_>>>()?);
        Ok(Fraction::new(ring.reduce(sum), below))
    }
}

impl Arithmetic for Fractions<'_> {
    type Value = Value;

    fn zero(&self) -> Value {
        Value::Number(Rational::ZERO)
    }

    fn one(&self) -> Value {
        Value::Number(Rational::ONE)
    }

    fn is_zero(&self, a: &Value) -> Result<bool> {
        match a {
            Value::Number(number) => Ok(number.is_zero()),
            Value::Function(fraction) => self.0.is_zero(&fraction.numerator),
        }
    }

    fn subtract(&self, a: &Value, b: &Value, c: &Value) -> Result<Value> {
        if let (Value::Number(a), Value::Number(b), Value::Number(c)) = (a, b, c) {
            return self.number(a - &(b * c));
        }
        let ring = self.0.ring();
        let product = self.fraction(b).mul(&self.fraction(c), ring)?;
        let negated = Fraction::new(ring.neg(&product.numerator), product.denominator);
        self.function(Fraction::sum(ring, vec![self.fraction(a), negated])?)
    }

    fn divide_all(&self, all: &mut [(usize, Value)], by: &Value) -> Result<()> {
        all.iter_mut().try_for_each(|(_, value)| self.divide(value, by).map(|own| *value = own))
    }
}
