//! Power series in one variable over Q or Z/p.

use super::Valued;
use crate::{Budget, Error, Integer, Rational, Rationals, Result, Ring, primes};

/// Elements are coefficient lists from the constant term up, with no zero at the end. Modulo p
/// the coefficients are whole numbers in `0..p`.
#[derive(Clone)]
pub struct PowerSeries {
    modulus: Option<Integer>,
    rationals: Rationals,
}

impl PowerSeries {
    pub fn new(modulus: Option<Integer>, budget: &Budget) -> Result<Self> {
        match &modulus {
            Some(n) if !primes::is_prime(n, budget)? => Err(Error::invalid(
                "modp",
                format!("Power series need a prime modulus, and {n} is not one."),
            )),
            _ => Ok(PowerSeries { modulus, rationals: Rationals(budget.clone()) }),
        }
    }

    pub fn modulus(&self) -> Option<&Integer> {
        self.modulus.as_ref()
    }

    /// The image of a polynomial over Q.
    pub fn element(&self, coefficients: &[Rational]) -> Result<Vec<Rational>> {
        let Some(p) = &self.modulus else { return Ok(self.settle(coefficients.to_vec())) };
        let residue = |c: &Rational| match c.denominator().mod_inverse(p) {
            Some(inverse) => Ok(Rational::from(c.numerator() * inverse)),
            None => {
                Err(Error::invalid("ninv", format!("The coefficient {c} has no value modulo {p}.")))
            }
        };
        Ok(self.settle(coefficients.iter().map(residue).collect::<Result<_>>()?))
    }

    fn settle(&self, mut a: Vec<Rational>) -> Vec<Rational> {
        if let Some(p) = &self.modulus {
            a.iter_mut().for_each(|c| *c = c.numerator().mod_floor(p).into());
        }
        a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        a
    }
}

impl Ring for PowerSeries {
    type Elem = Vec<Rational>;

    fn budget(&self) -> &Budget {
        self.rationals.budget()
    }
    fn integer(&self, value: &Integer) -> Self::Elem {
        self.settle(vec![value.clone().into()])
    }
    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let entry = |i| a.get(i).unwrap_or(&Rational::ZERO) + b.get(i).unwrap_or(&Rational::ZERO);
        self.settle((0..a.len().max(b.len())).map(entry).collect())
    }
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.settle(a.iter().map(|c| -c).collect())
    }
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        Ok(self.settle(self.rationals.convolve(a, b)?))
    }
    fn size(&self, a: &Self::Elem) -> usize {
        a.iter().map(|c| self.rationals.size(c)).sum()
    }
}

impl Valued for PowerSeries {
    fn split(&self, a: &Self::Elem) -> Option<(u64, Self::Elem)> {
        a.iter().position(|c| !c.is_zero()).map(|order| (order as u64, a[order..].to_vec()))
    }

    fn shift_up(&self, a: &Self::Elem, k: u64) -> Result<Self::Elem> {
        self.budget().check_degree(k as f64)?;
        Ok(self.settle(
            std::iter::repeat_n(Rational::ZERO, k as usize).chain(a.iter().cloned()).collect(),
        ))
    }

    fn shift_down(&self, a: Self::Elem, k: u64) -> Result<Self::Elem> {
        Ok(a.into_iter().skip(k as usize).collect())
    }

    fn truncate(&self, mut a: Self::Elem, digits: u64) -> Result<Self::Elem> {
        a.truncate(digits as usize);
        Ok(self.settle(a))
    }

    fn invert_digit(&self, unit: &Self::Elem) -> Result<Self::Elem> {
        self.element(&[unit.first().and_then(Rational::recip).ok_or(Error::DivisionByZero)?])
    }
}
