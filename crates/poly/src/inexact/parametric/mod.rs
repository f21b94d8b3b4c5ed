//! Inexact coefficients with parameters. Each monomial in the parameters has a ball of its own, and
//! one that is absent is an exact zero.

mod euclid;
mod lift;
#[cfg(test)]
mod tests;

pub use euclid::{ExtendedGcd, Monic};

use std::collections::BTreeMap;

use habicht_rings::valued::{Ball, Balls, Valued};
use habicht_rings::{Budget, Domain, Error, Integer, Result, Ring};

use crate::dense;

/// A polynomial in the parameters. Exponents have no zeros at their end.
pub type Terms<V> = BTreeMap<Vec<u64>, Ball<<V as Ring>::Elem>>;

/// The ring of such polynomials.
pub struct Parametric<'a, V>(pub &'a Balls<'a, V>);

/// A polynomial in the main variable, over a denominator that is free of it.
pub struct Scaled<V: Ring> {
    pub numerator: Vec<Terms<V>>,
    pub denominator: Terms<V>,
}

impl<V: Ring> Clone for Scaled<V> {
    fn clone(&self) -> Self {
        Scaled { numerator: self.numerator.clone(), denominator: self.denominator.clone() }
    }
}

fn trimmed(mut exponents: Vec<u64>) -> Vec<u64> {
    exponents.truncate(exponents.iter().rposition(|&e| e > 0).map_or(0, |last| last + 1));
    exponents
}

impl<V: Valued> Parametric<'_, V> {
    pub fn scalar(&self, ball: Ball<V::Elem>) -> Terms<V> {
        Terms::<V>::from_iter((!self.0.is_zero(&ball)).then(|| (Vec::new(), ball)))
    }

    pub fn parameter(&self, index: usize) -> Terms<V> {
        let exponents = (0..=index).map(|place| u64::from(place == index)).collect();
        Terms::<V>::from([(exponents, self.0.one())])
    }

    fn as_scalar<'t>(&self, terms: &'t Terms<V>) -> Option<&'t Ball<V::Elem>> {
        terms.get(&[][..]).filter(|_| terms.len() == 1)
    }

    /// Whether it is zero at its precision.
    pub fn vanishes(&self, terms: &Terms<V>) -> bool {
        terms.values().all(Ball::is_inexact_zero)
    }

    fn add_term(&self, sum: &mut Terms<V>, exponents: Vec<u64>, ball: Ball<V::Elem>) {
        let ball = sum.remove(&exponents).map_or(ball.clone(), |old| self.0.add(&old, &ball));
        if !self.0.is_zero(&ball) {
            sum.insert(exponents, ball);
        }
    }

    pub fn whole(&self, numerator: Vec<Terms<V>>) -> Scaled<V> {
        Scaled { numerator: dense::trimmed(self, numerator), denominator: self.one() }
    }

    /// The quotient. A denominator of one term hands its ball to the numerator.
    pub fn over(&self, numerator: Vec<Terms<V>>, mut denominator: Terms<V>) -> Result<Scaled<V>> {
        if denominator.is_empty() {
            return Err(Error::DivisionByZero);
        } else if self.vanishes(&denominator) {
            return Err(Error::invalid(
                "inexact",
                "Division by a number that is zero at its precision.",
            ));
        }
        let mut numerator = dense::trimmed(self, numerator);
        if let [ball] = &mut Vec::from_iter(denominator.values_mut())[..] {
            let inverse =
                self.0.div_exact(&self.0.one(), &std::mem::replace(*ball, self.0.one()))?;
            numerator = dense::scale(self, &numerator, &self.scalar(inverse))?;
        }
        Ok(Scaled { numerator, denominator })
    }

    /// The product of each input's denominator to a power.
    fn denominators<'s>(
        &self,
        powers: impl IntoIterator<Item = (&'s Scaled<V>, usize)>,
    ) -> Result<Terms<V>>
    where
        V: 's,
    {
        powers.into_iter().try_fold(self.one(), |product, (input, power)| {
            self.mul(&product, &self.pow(&input.denominator, power as u64)?)
        })
    }
}

impl<V: Valued> Ring for Parametric<'_, V> {
    type Elem = Terms<V>;

    fn budget(&self) -> &Budget {
        self.0.budget()
    }
    fn integer(&self, value: &Integer) -> Terms<V> {
        self.scalar(self.0.integer(value))
    }
    fn is_zero(&self, a: &Terms<V>) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Terms<V>, b: &Terms<V>) -> Terms<V> {
        let mut sum = a.clone();
        b.iter()
            .for_each(|(exponents, ball)| self.add_term(&mut sum, exponents.clone(), ball.clone()));
        sum
    }
    fn neg(&self, a: &Terms<V>) -> Terms<V> {
        a.iter().map(|(exponents, ball)| (exponents.clone(), self.0.neg(ball))).collect()
    }
    fn mul(&self, a: &Terms<V>, b: &Terms<V>) -> Result<Terms<V>> {
        let mut product = Terms::<V>::new();
        for ((left, x), (right, y)) in
            a.iter().flat_map(|term| b.iter().map(move |other| (term, other)))
        {
            let sum =
                |k: usize| left.get(k).unwrap_or(&0).saturating_add(*right.get(k).unwrap_or(&0));
            let exponents = Vec::from_iter((0..left.len().max(right.len())).map(sum));
            self.budget().check_degree(exponents.iter().copied().max().unwrap_or(0) as f64)?;
            self.add_term(&mut product, exponents, self.0.mul(x, y)?);
        }
        Ok(product)
    }
    fn size(&self, a: &Terms<V>) -> usize {
        a.values().map(|ball| self.0.size(ball)).sum()
    }
}
