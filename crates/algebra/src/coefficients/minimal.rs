//! Minimal polynomials, norms and inverses of algebraic numbers.

use super::{Coefficients, Definition, Naming, Tower};
use crate::factor::factor_dense;
use crate::roots::{Root, value_at};
use habicht_poly::{Fraction, Poly};
use habicht_rings::ball::Balls;
use habicht_rings::{Base, Error, Integer, Result, Ring};

impl Coefficients {
    /// The primitive, positive minimal polynomial of a quotient of algebraic numbers.
    pub fn minimal_polynomial(&self, number: &Fraction) -> Result<Vec<Integer>> {
        if !self.is_number(&number.numerator) || !self.is_number(&number.denominator) {
            return Err(Error::invalid("nalg", "Explicit algebraic numbers are needed here."));
        }
        let number = self.without_symmetric(number.clone())?;
        let sides = [&number.numerator, &number.denominator];
        let mut tower = Tower::new(self, &sides, &[], Naming::Opened)?;
        let element = tower.element(&number)?;
        let set = tower.set();
        let multiple = if let Some(constant) = element.numerator.as_constant() {
            return Ok(vec![-constant, element.denominator.leading_coefficient()]);
        } else if tower.has_large_family() {
            set.annihilator(&element)?
        } else {
            // The variables of the coefficients do not occur, so one of them is spare.
            let x = set.ring.variables() - 1;
            let linear =
                &set.ring.mul(&set.ring.variable(x), &element.denominator)? - &element.numerator;
            set.norm(&linear)?.to_univariate(x, self.budget())?
        };
        let value = |(f, _): &(Vec<Integer>, usize), balls: &Balls| {
            Ok(self.enclose_fraction(&number, balls)?.and_then(|ball| value_at(balls, f, &ball)))
        };
        Ok(self.the_vanishing(factor_dense(&multiple, self.budget())?, value)?.0)
    }

    /// The number as a root of its minimal polynomial.
    pub fn as_root(&self, number: &Fraction) -> Result<Root> {
        let f = self.minimal_polynomial(number)?;
        let is_real = f.len() <= 2 || self.is_real_within(number, f.len() as f64 - 1.0)?;
        let candidates = Root::all(&f, !is_real, self.budget())?;
        self.the_vanishing(candidates, |root, balls| {
            let (ball, other) = (self.enclose_fraction(number, balls)?, root.enclose(balls)?);
            Ok(ball.map(|ball| balls.subtract(&ball, &other)))
        })
    }

    /// A nonzero polynomial with rational coefficients that a nonzero `f` divides.
    pub fn norm(&self, f: &Poly) -> Result<Poly> {
        let mut tower = Tower::new(self, &[f], &[], Naming::Opened)?;
        let inner = tower.inward(f)?.numerator;
        let monic = tower.splitting(|set| set.monic(inner.clone()))?;
        Ok(tower.outward(&tower.set().norm(&monic)?)?.numerator)
    }

    /// A quotient whose denominator is an algebraic number, as one over an integer. Under a modulus
    /// that integer must be a unit: `2 + I` divides zero modulo 5.
    pub fn rationalized(&self, fraction: Fraction) -> Result<Fraction> {
        if fraction.denominator.is_constant() {
            return Ok(fraction);
        }
        let (exact, below) = (self.over(Base::INTEGERS), self.ring.lift(&fraction.denominator));
        let mut tower = Tower::new(&exact, &[&below], &[], Naming::Kept)?;
        let inverse = tower.element(&Fraction::new(exact.ring.one(), below))?;
        let inverse = tower.outward_fraction(&inverse)?.cancelled(&exact.ring)?;
        let (above, extra) =
            self.reduce(self.ring.mul(&fraction.numerator, &self.ring.reduce(inverse.numerator))?)?;
        if !self.ring.base().can_cancel(&(inverse.denominator.leading_coefficient() * &extra)) {
            return Err(Error::DivisionByZero);
        }
        Ok(Fraction::new(above, self.ring.scale(&inverse.denominator, &extra)))
    }

    /// Whether a polynomial is an algebraic number in radicals and roots whose inverse is short.
    pub fn has_short_inverse(&self, poly: &Poly) -> bool {
        const MODEST_DEGREE: f64 = 32.0;
        let degree = |generator: &&super::Generator| match &generator.definition {
            Definition::Radical { index, .. } => *index as f64,
            Definition::Root(root) => root.polynomial().len() as f64 - 1.0,
            Definition::Name { .. } => f64::INFINITY,
        };
        self.is_number(poly)
            && self.needed(&[poly]).iter().map(degree).product::<f64>() <= MODEST_DEGREE
    }

    /// A bound on the degree of a field that holds some numbers and their complex conjugates.
    pub(super) fn degree_with_conjugate(&self, numbers: &[&Poly; 2], balls: &Balls) -> Result<f64> {
        let [above, below] = numbers.map(Poly::clone);
        let Fraction { numerator, denominator } =
            self.without_symmetric(Fraction::new(above, below))?;
        let tower = Tower::new(self, &[&numerator, &denominator], &[], Naming::Opened)?;
        let elements = [tower.inward(&numerator)?.numerator, tower.inward(&denominator)?.numerator];
        tower.degree_with_conjugates(&elements.each_ref(), balls)
    }
}
