//! Ultrametric floating point: every result is cut to the same number of significant digits and
//! then taken as exact.

use super::{Ball, Balls, Valued};
use crate::{Budget, Domain, Field, Integer, Result, Ring};

/// The number of digits is the `exact_digits` of the balls.
pub struct Floats<'a, V>(pub Balls<'a, V>);

impl<V: Valued> Floats<'_, V> {
    pub fn round(&self, a: &Ball<V::Elem>) -> Result<Ball<V::Elem>> {
        let unit = self.0.ring.truncate(a.unit.clone(), self.0.exact_digits)?;
        self.0.ball(&unit, a.valuation, None)
    }
}

impl<V: Valued> Ring for Floats<'_, V> {
    type Elem = Ball<V::Elem>;

    fn budget(&self) -> &Budget {
        self.0.budget()
    }
    fn integer(&self, value: &Integer) -> Self::Elem {
        self.0.integer(value)
    }
    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.0.is_zero(a)
    }
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let sum = self.0.add(a, b);
        self.round(&sum).unwrap_or(sum)
    }
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.0.neg(a)
    }
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.round(&self.0.mul(a, b)?)
    }
}

impl<V: Valued> Domain for Floats<'_, V> {
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Option<Self::Elem>> {
        self.0.divide(a, b)?.map(|quotient| self.round(&quotient)).transpose()
    }
    fn div_exact_all(&self, values: &[Self::Elem], b: &Self::Elem) -> Result<Vec<Self::Elem>> {
        let inverse = self.round(&self.0.inverse(b)?)?;
        values.iter().map(|a| self.mul(a, &inverse)).collect()
    }
}
