//! The field Q.

use super::Integers;
use crate::{Budget, Domain, Field, Integer, Rational, Result, Ring};

#[derive(Clone, Default)]
pub struct Rationals(pub Budget);

impl Ring for Rationals {
    type Elem = Rational;

    fn budget(&self) -> &Budget {
        &self.0
    }
    fn integer(&self, value: &Integer) -> Rational {
        value.clone().into()
    }
    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }
    fn neg(&self, a: &Rational) -> Rational {
        -a
    }
    fn mul(&self, a: &Rational, b: &Rational) -> Result<Rational> {
        let bits = |q: &Rational| q.numerator().bits().max(q.denominator().bits());
        self.0.check_integer_bits((bits(a) + bits(b)) as f64)?;
        self.0.aside([bits(a), bits(b)], [a, b], |a, b| a * b)
    }
    fn size(&self, a: &Rational) -> usize {
        a.numerator().limbs().len() + a.denominator().limbs().len()
    }
    fn convolve(&self, a: &[Rational], b: &[Rational]) -> Result<Vec<Rational>> {
        let [(below_a, a), (below_b, b)] = [a, b].map(Rational::clear_denominators);
        let (product, below) = (Integers(self.0.clone()).convolve(&a, &b)?, below_a * below_b);
        product
            .into_iter()
            .map(|c| self.0.check().map(|()| Rational::new(c, below.clone())))
            .collect()
    }
}

impl Domain for Rationals {
    fn divide(&self, a: &Rational, b: &Rational) -> Result<Option<Rational>> {
        b.recip().map(|inverse| self.mul(a, &inverse)).transpose()
    }
}

impl Field for Rationals {}
