//! Exact decisions about algebraic numbers, from approximations.
//!
//! A nonzero algebraic number of degree `d` and logarithmic height `h` is at least `2^(-d h)` in
//! absolute value (Liouville), so a ball around zero that is smaller than that proves a zero.

use super::relations::{Definition, Relations};
use crate::fraction::Fraction;
use crate::roots::{log2_reach, root_height};
use habicht_poly::Poly;
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Error, Rational, Result, Ring};

/// The values of some variables at one precision. `None` means that it is too low.
pub(super) struct Values<'a> {
    pub balls: Balls<'a>,
    values: Vec<Option<Ball>>,
    heights: Vec<f64>,
    /// A bound on the degree of the field that the variables generate.
    degree: f64,
}

impl Values<'_> {
    pub fn of(&self, poly: &Poly) -> Option<Ball> {
        let Some(variable) = poly.main_variable() else {
            return Some(Ball::integer(poly.leading_coefficient()));
        };
        let (base, balls) = (self.values[variable].as_ref()?, &self.balls);
        let (mut sum, mut above) = (Ball::integer(0), poly.degree(variable));
        for (exponent, coefficient) in poly.collect(variable).iter().rev() {
            sum = balls.multiply(&sum, &balls.integer_power(base, &(above - exponent).into())?)?;
            (sum, above) = (balls.add(&sum, &self.of(coefficient)?), *exponent);
        }
        balls.multiply(&sum, &balls.integer_power(base, &above.into())?)
    }

    pub fn quotient(&self, numerator: &Poly, denominator: &Poly) -> Option<Ball> {
        self.balls.divide(&self.of(numerator)?, &self.of(denominator)?)
    }

    fn height(&self, poly: &Poly) -> f64 {
        let degrees = poly.degrees().into_iter().zip(&self.heights);
        poly.log2_norm().max(0.0) + degrees.map(|(d, height)| d as f64 * height).sum::<f64>()
    }

    fn proves_zero(&self, ball: &Ball, height: f64) -> bool {
        log2_reach(ball) < -self.degree * height - 1.0
    }

    /// The real part if the imaginary part, an algebraic number too, is provably zero.
    fn settled(&self, ball: Ball, height: f64) -> Ball {
        let real =
            log2_reach(&ball.imaginary_part()) < -self.degree.powi(2) * (2.0 * height + 1.0) - 2.0;
        if real { ball.real_part() } else { ball }
    }

    /// The value, and a bound on the height.
    fn of_definition(&self, definition: &Definition) -> Result<Option<(Ball, f64)>> {
        let (radicand, height, index) = match definition {
            Definition::Root { root, index } => {
                (Some(root.enclose(&self.balls)?), root_height(root.polynomial()), *index)
            }
            Definition::Radical { numerator, denominator, index } => {
                let (Some(above), Some(below)) = (self.of(numerator), self.of(denominator)) else {
                    return Ok(None);
                };
                if self.proves_zero(&below, self.height(denominator)) {
                    return Err(Error::DivisionByZero);
                } else if self.proves_zero(&above, self.height(numerator)) {
                    return Ok(Some((Ball::integer(0), 0.0)));
                }
                let height = self.height(numerator) + self.height(denominator);
                (
                    self.balls.divide(&above, &below).map(|ball| self.settled(ball, height)),
                    height,
                    *index,
                )
            }
        };
        let root =
            radicand.and_then(|ball| self.balls.rational_power(&ball, &Rational::new(1, index)));
        Ok(root.map(|root| (root, height / index as f64)))
    }
}

impl Relations {
    /// Doubles the precision of the variables in `polys` until `attempt` has an answer.
    pub(super) fn decide<T>(
        &self,
        polys: &[&Poly],
        mut attempt: impl FnMut(&Values) -> Result<Option<T>>,
    ) -> Result<T> {
        if !polys.iter().all(|poly| self.is_number(poly)) {
            return Err(Error::invalid("nalg", "Explicit algebraic numbers are needed here."));
        }
        let (needed, variables, budget) =
            (self.needed(polys), self.ring.variables(), self.ring.budget());
        let mut bits = 32;
        'finer: loop {
            bits *= 2;
            budget.check_integer_bits(4.0 * bits as f64)?;
            let mut values = Values {
                balls: Balls { bits, budget },
                values: vec![None; variables],
                heights: vec![0.0; variables],
                degree: 1.0,
            };
            for relation in &needed {
                let Some((ball, height)) = values.of_definition(&relation.definition)? else {
                    continue 'finer;
                };
                values.values[relation.variable] = Some(ball);
                values.heights[relation.variable] = height;
                values.degree *= relation.polynomial.degree(relation.variable) as f64;
            }
            if let Some(answer) = attempt(&values)? {
                return Ok(answer);
            }
        }
    }

    /// Whether a polynomial in algebraic numbers is zero.
    pub(super) fn vanishes(&self, number: &Poly) -> Result<bool> {
        self.decide(&[number], |values| {
            Ok(values.of(number).and_then(|ball| {
                let zero = values.proves_zero(&ball, values.height(number));
                (zero || ball.excludes_zero()).then_some(zero)
            }))
        })
    }

    /// Whether a polynomial in algebraic numbers is seen to be nonzero with this many bits.
    pub fn is_clearly_nonzero(&self, number: &Poly, bits: u64) -> Result<bool> {
        self.decide(&[number], |values| {
            let nonzero = values.of(number).is_some_and(|ball| ball.excludes_zero());
            Ok((nonzero || values.balls.bits >= bits).then_some(nonzero))
        })
    }

    /// Whether a quotient of algebraic numbers is real.
    pub fn is_real(&self, Fraction { numerator, denominator }: &Fraction) -> Result<bool> {
        self.decide(&[numerator, denominator], |values| {
            let height = values.height(numerator) + values.height(denominator);
            let ball =
                values.quotient(numerator, denominator).map(|ball| values.settled(ball, height));
            Ok(ball
                .filter(|ball| ball.is_real() || ball.imaginary_part().excludes_zero())
                .map(|ball| ball.is_real()))
        })
    }

    /// The sign of a polynomial in algebraic numbers; `None` if its value is not real.
    pub fn sign(&self, number: &Poly) -> Result<Option<i32>> {
        if let Some(constant) = number.as_constant() {
            return Ok(Some(constant.signum()));
        } else if !self.is_clearly_nonzero(number, 128)? && self.is_zero(number)? {
            return Ok(Some(0));
        }
        self.decide(&[number], |values| {
            Ok(values.of(number).map(|ball| values.settled(ball, values.height(number))).and_then(
                |ball| match ball.is_real() {
                    true => ball.excludes_zero().then(|| ball.sign()),
                    false => ball.imaginary_part().excludes_zero().then_some(None),
                },
            ))
        })
    }
}
