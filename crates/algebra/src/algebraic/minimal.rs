//! Minimal polynomials, by resultants.

use super::{Definition, Relations};
use crate::factor::factor_dense;
use crate::fraction::Fraction;
use crate::roots::Root;
use habicht_poly::{Poly, chain};
use habicht_rings::{Integer, Result, Ring};

impl Relations {
    /// The primitive, positive minimal polynomial of a quotient of algebraic numbers.
    pub fn minimal_polynomial(&self, number: &Fraction) -> Result<Vec<Integer>> {
        let (Fraction { numerator, denominator }, count) = (number, self.ring.variables());
        self.decide(&[numerator, denominator], |_| Ok(Some(())))?;
        let budget = self.ring.budget();
        let multiple = if denominator.is_constant() {
            let (ring, places) = (self.ring.with_variables(count + 1), Vec::from_iter(0..count));
            let wide = |poly: &Poly| poly.rename(count + 1, &places);
            let mut multiple =
                &ring.mul(&ring.variable(count), &wide(denominator))? - &wide(numerator);
            for relation in self.needed(&[numerator]).into_iter().rev() {
                let (variable, mut polynomial) = (relation.variable, relation.polynomial.clone());
                if let Definition::Radical { numerator, denominator, index } = &relation.definition
                    && !denominator.is_constant()
                {
                    // A conjugate of the radicand could be 0/0, so its own polynomial stands in.
                    let radicand = self.minimal_polynomial(&Fraction::new(
                        numerator.clone(),
                        denominator.clone(),
                    ))?;
                    let power = Poly::variable_power(count, variable, *index);
                    polynomial = self.ring.substitute(
                        &Poly::from_univariate(count, variable, radicand),
                        variable,
                        &power,
                    )?;
                }
                if multiple.degree(variable) > 0 {
                    multiple =
                        chain::resultant(&ring, &wide(&polynomial), &multiple, variable, None)?
                            .primitive(ring.budget())?
                            .1;
                }
            }
            multiple.to_univariate(count, budget)?
        } else {
            // The quotient x makes x y a root of one polynomial where y is a root of the other.
            let above = self.minimal_polynomial(&numerator.clone().into())?;
            let below = self.minimal_polynomial(&denominator.clone().into())?;
            let above = Poly::from_terms(2, (0..).zip(above).map(|(e, c)| ([e, e], c)));
            let plane = self.ring.with_variables(2);
            chain::resultant(&plane, &above, &Poly::from_univariate(2, 1, below), 1, None)?
                .to_univariate(0, budget)?
        };
        let mut candidates = factor_dense(&multiple, budget)?;
        self.decide(&[numerator, denominator], |values| {
            let Some(value) = values.quotient(numerator, denominator) else {
                return Ok(None);
            };
            candidates.retain(|(f, _)| {
                !crate::roots::value_at(&values.balls, f, &value)
                    .is_some_and(|ball| ball.excludes_zero())
            });
            Ok((candidates.len() == 1).then(|| candidates.remove(0).0))
        })
    }

    /// The same value over an integer, if the denominator is an algebraic number of modest degree.
    /// Its minimal polynomial `c + d q(d)` gives its inverse `-q(d)/c`.
    pub fn rationalized(&self, fraction: Fraction) -> Result<Fraction> {
        const MODEST_DEGREE: f64 = 32.0;
        let (ring, below) = (&self.ring, &fraction.denominator);
        let degree = || {
            self.needed(&[below])
                .iter()
                .map(|r| r.polynomial.degree(r.variable) as f64)
                .product::<f64>()
        };
        if below.is_constant()
            || ring.base().is_modular()
            || !self.is_number(below)
            || degree() > MODEST_DEGREE
        {
            return Ok(fraction);
        }
        let minimal = self.minimal_polynomial(&below.clone().into())?;
        let inverse =
            minimal[1..].iter().rev().try_fold(Fraction::from(ring.zero()), |sum, c| {
                let next = &ring.mul(&sum.numerator, below)? + &sum.denominator.scale(c);
                self.reduce_fraction(Fraction::new(next, sum.denominator))
            })?;
        self.reduce_fraction(Fraction::over(fraction.numerator, -&minimal[0]).mul(&inverse, ring)?)
    }

    /// The number as a root of its minimal polynomial.
    pub fn as_root(&self, number: &Fraction) -> Result<Root> {
        let (f, budget) = (self.minimal_polynomial(number)?, self.ring.budget());
        let mut candidates = Root::all(&f, !self.is_real(number)?, budget)?;
        self.decide(&[&number.numerator, &number.denominator], |values| {
            let Some(value) = values.quotient(&number.numerator, &number.denominator) else {
                return Ok(None);
            };
            for root in std::mem::take(&mut candidates) {
                if !values.balls.subtract(&value, &root.enclose(&values.balls)?).excludes_zero() {
                    candidates.push(root);
                }
            }
            Ok((candidates.len() == 1).then(|| candidates.remove(0)))
        })
    }
}
