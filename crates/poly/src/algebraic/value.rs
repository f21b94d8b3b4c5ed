//! Exact decisions about algebraic numbers, from approximations.
//!
//! A nonzero algebraic number of degree `d` and logarithmic height `h` is at least `2^(-d h)` in
//! absolute value (Liouville), so a ball around zero that is smaller than that proves a zero.

use super::ball::Ball;
use super::relations::{Definition, Relations};
use crate::Poly;
use habicht_rings::{Error, Integer, Rational, Result, Ring};
use std::cmp::Ordering;

/// The values of some variables at one precision.
pub(super) struct Values<'a> {
    relations: &'a Relations,
    precision: u64,
    balls: Vec<Option<Ball>>,
    heights: Vec<f64>,
    /// A bound on the degree of the field that the variables generate.
    degree: f64,
}

impl Values<'_> {
    pub fn of(&self, poly: &Poly) -> Result<Ball> {
        let budget = self.relations.ring.budget();
        let Some(variable) = poly.main_variable() else {
            return Ok(Ball::integer(&poly.leading_coefficient(), self.precision));
        };
        let base = self.balls[variable].as_ref().ok_or_else(not_a_number)?;
        let (mut sum, mut above) = (Ball::integer(&Integer::ZERO, self.precision), None);
        for (exponent, coefficient) in poly.collect(variable).iter().rev() {
            budget.check()?;
            if let Some(above) = above.replace(*exponent) {
                sum = sum.mul(&base.pow(above - exponent, budget)?);
            }
            sum = sum.add(&self.of(coefficient)?);
        }
        Ok(match above {
            Some(lowest @ 1..) => sum.mul(&base.pow(lowest, budget)?),
            _ => sum,
        })
    }

    fn height(&self, poly: &Poly) -> f64 {
        let degrees = poly.degrees().into_iter().zip(&self.heights);
        poly.log2_norm().max(0.0) + degrees.map(|(d, height)| d as f64 * height).sum::<f64>()
    }

    fn proves_zero(&self, ball: &Ball, height: f64) -> bool {
        ball.log2_bound() < -self.degree * height - 1.0
    }

    /// Marks the ball as real if its imaginary part, an algebraic number too, is provably zero.
    fn settle_reality(&self, ball: &mut Ball, height: f64) {
        let imaginary = (ball.im.abs() + &ball.radius + 1).log2() - self.precision as f64;
        if !ball.real && imaginary < -self.degree.powi(2) * (2.0 * height + 1.0) - 2.0 {
            ball.radius += ball.im.abs();
            (ball.im, ball.real) = (Integer::ZERO, true);
        }
    }

    /// The value and a bound on the height; `None` if the precision is too low.
    fn of_definition(&self, definition: &Definition) -> Result<Option<(Ball, f64)>> {
        let budget = self.relations.ring.budget();
        match definition {
            Definition::Real { root, index } => {
                let mut root = root.clone();
                root.refine(self.precision as i64, budget)?;
                let (low, high) = root.interval();
                let ball = Ball::between(low, high, self.precision);
                let ball = if *index == 1 { Some(ball) } else { ball.root(*index, budget)? };
                Ok(ball.map(|ball| (ball, root_height(root.polynomial()))))
            }
            Definition::Radical { numerator, denominator, index } => {
                let (above, below) = (self.of(numerator)?, self.of(denominator)?);
                if self.proves_zero(&below, self.height(denominator)) {
                    return Err(Error::DivisionByZero);
                } else if self.proves_zero(&above, self.height(numerator)) {
                    return Ok(Some((Ball::integer(&Integer::ZERO, self.precision), 0.0)));
                }
                let Some(mut radicand) = above.div(&below) else { return Ok(None) };
                let height = self.height(numerator) + self.height(denominator);
                self.settle_reality(&mut radicand, height);
                Ok(radicand.root(*index, budget)?.map(|root| (root, height / *index as f64)))
            }
        }
    }
}

/// The Mahler measure is at most the sum of the coefficients' absolute values.
fn root_height(irreducible: &[Integer]) -> f64 {
    let norm = irreducible.iter().fold(Integer::ONE, |sum, c| sum + c.abs());
    norm.log2() / (irreducible.len() - 1) as f64
}

fn not_a_number() -> Error {
    Error::invalid("nalg", "An explicit algebraic number is needed.")
}

impl Relations {
    /// Doubles the precision of the variables in `polys` until `attempt` has an answer.
    pub(super) fn decide<T>(
        &self,
        polys: &[&Poly],
        mut precision: u64,
        mut attempt: impl FnMut(&Values) -> Result<Option<T>>,
    ) -> Result<T> {
        let (needed, variables) = (self.needed(polys), self.ring.variables());
        loop {
            self.ring.budget().check_integer_bits(4.0 * precision as f64)?;
            let (balls, heights) = (vec![None; variables], vec![0.0; variables]);
            let mut values = Values { relations: self, precision, balls, heights, degree: 1.0 };
            let mut complete = true;
            for relation in &needed {
                let Some((ball, height)) = values.of_definition(&relation.definition)? else {
                    complete = false;
                    break;
                };
                values.balls[relation.variable] = Some(ball);
                values.heights[relation.variable] = height;
                values.degree *= relation.polynomial.degree(relation.variable) as f64;
            }
            if complete && let Some(answer) = attempt(&values)? {
                return Ok(answer);
            }
            precision *= 2;
        }
    }

    /// Whether a polynomial in algebraic numbers is zero.
    pub(super) fn vanishes(&self, number: &Poly) -> Result<bool> {
        self.decide(&[number], 64, |values| {
            let ball = values.of(number)?;
            let zero = values.proves_zero(&ball, values.height(number));
            Ok((zero || ball.excludes_zero()).then_some(zero))
        })
    }

    /// The sign of a polynomial in algebraic numbers; `None` if its value is not real.
    pub fn sign(&self, number: &Poly) -> Result<Option<Ordering>> {
        if let Some(constant) = number.as_constant() {
            return Ok(Some(constant.signum().cmp(&0)));
        } else if self.is_zero(number)? {
            return Ok(Some(Ordering::Equal));
        }
        self.decide(&[number], 64, |values| {
            let mut ball = values.of(number)?;
            values.settle_reality(&mut ball, values.height(number));
            Ok(match ball.real {
                true => ball.excludes_zero().then_some(Some(ball.re.signum().cmp(&0))),
                false => (ball.im.abs() > ball.radius).then_some(None),
            })
        })
    }

    /// The real and imaginary part of a quotient of algebraic numbers, each within `2^-bits` of
    /// the absolute value. A part that is smaller than that is given as zero.
    pub fn approximate(&self, above: &Poly, below: &Poly, bits: u64) -> Result<[Rational; 2]> {
        if self.is_zero(below)? {
            return Err(Error::DivisionByZero);
        } else if self.is_zero(above)? {
            return Ok([Rational::ZERO, Rational::ZERO]);
        }
        self.decide(&[above, below], bits + 64, |values| {
            let quotient = values.of(above)?.div(&values.of(below)?);
            let sharp = |q: &Ball| q.re.bits().max(q.im.bits()) > q.radius.bits() + bits + 2;
            Ok(quotient.filter(sharp).map(|q| {
                [&q.re, &q.im].map(|part| match part.abs() > q.radius {
                    true => Rational::from(part.clone()).scale_by_two(-(q.precision as i64)),
                    false => Rational::ZERO,
                })
            }))
        })
    }
}
