//! Balls around algebraic numbers, and the decisions that they prove.
//!
//! A nonzero algebraic number of degree `d` and logarithmic height `h` is at least `2^(-d h)` in
//! absolute value (Liouville), so a ball around zero that is smaller than that proves a zero.

use super::{Coefficients, Definition, Generator};
use crate::roots::{log2_reach, root_height};
use habicht_poly::{Fraction, Poly};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Error, Rational, Result};
use std::sync::PoisonError;

/// Balls of this many bits settle nearly every question that has no exact tie behind it.
pub(super) const PATIENCE_BITS: u64 = 256;

/// What has been found out about one generator.
#[derive(Clone, Default)]
pub(super) struct Knowledge {
    /// The best ball, and the bits at which it was made.
    ball: Option<(u64, Ball)>,
    radicand_is_zero: Option<bool>,
    radicand_is_real: Option<bool>,
}

/// The value of a polynomial from those of its variables; `None` if the precision is too low.
pub fn evaluate(balls: &Balls, poly: &Poly, values: &[Option<Ball>]) -> Option<Ball> {
    let Some(variable) = poly.main_variable() else {
        return Some(Ball::integer(poly.leading_coefficient()));
    };
    let base = values[variable].as_ref()?;
    let raised = |ball: Ball, exponent: u64| match exponent {
        0 => Some(ball),
        1 => balls.multiply(&ball, base),
        _ => balls.multiply(&ball, &balls.integer_power(base, &exponent.into())?),
    };
    let (mut sum, mut above) = (Ball::integer(0), poly.degree(variable));
    for (exponent, coefficient) in poly.collect(variable).iter().rev() {
        sum = balls.add(&raised(sum, above - exponent)?, &evaluate(balls, coefficient, values)?);
        above = *exponent;
    }
    raised(sum, above)
}

/// Whether a ball is so small that a number of this degree and height in it is zero.
fn is_below_liouville(ball: &Ball, degree: f64, height: f64) -> bool {
    // The factor covers the rounding of the logarithms, each of which is good to 2^-50.
    log2_reach(ball) < -degree * height * 1.001 - 1.0
}

impl Coefficients {
    fn height(&self, poly: &Poly) -> f64 {
        let degrees = poly.degrees();
        let share = |g: &std::sync::Arc<Generator>| degrees[g.variable] as f64 * g.height;
        poly.log2_norm().max(0.0) + self.generators.iter().map(share).sum::<f64>()
    }

    pub(super) fn height_of(&self, definition: &Definition) -> f64 {
        let parts = definition.parts().iter().map(|part| self.height(part)).sum();
        match definition {
            Definition::Radical { index, .. } => parts / *index as f64,
            Definition::Root(root) => root_height(root.polynomial()),
            Definition::Name { .. } => parts,
        }
    }

    /// A ball around a polynomial in algebraic numbers; `None` if the precision is too low.
    pub fn enclose(&self, number: &Poly, balls: &Balls) -> Result<Option<Ball>> {
        let mut values = vec![None; self.ring.variables()];
        for variable in number.occurring() {
            let Some(generator) = self.generator(variable).filter(|_| self.is_numeric(variable))
            else {
                return Err(Error::invalid("nalg", "Explicit algebraic numbers are needed here."));
            };
            values[variable] = self.enclose_generator(generator, balls)?;
        }
        let ball = evaluate(balls, number, &values);
        balls.budget.check().map(|()| ball)
    }

    pub(super) fn enclose_fraction(
        &self,
        number: &Fraction,
        balls: &Balls,
    ) -> Result<Option<Ball>> {
        let above = self.enclose(&number.numerator, balls)?;
        let below = self.enclose(&number.denominator, balls)?;
        Ok(above.zip(below).and_then(|(above, below)| balls.divide(&above, &below)))
    }

    fn enclose_generator(&self, generator: &Generator, balls: &Balls) -> Result<Option<Ball>> {
        let lock = || generator.knowledge.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, ball)) = lock().ball.as_ref().filter(|best| best.0 >= balls.bits) {
            return Ok(Some(balls.add(ball, &Ball::integer(0))));
        }
        let mut known = lock().clone();
        let ball = match &generator.definition {
            Definition::Root(root) => Some(root.enclose(balls)?),
            Definition::Name { value, is_real } => {
                let ball = self.enclose_fraction(value, balls)?;
                ball.map(|ball| if *is_real { ball.real_part() } else { ball })
            }
            Definition::Radical { radicand, index } => {
                self.enclose_radical(radicand, *index, &mut known, balls)?
            }
        };
        known.ball = ball.clone().map(|ball| (balls.bits, ball)).or(known.ball);
        *lock() = known;
        Ok(ball)
    }

    /// No precision helps where the radicand is at the branch point or on the cut.
    fn enclose_radical(
        &self,
        radicand: &Fraction,
        index: u64,
        known: &mut Knowledge,
        balls: &Balls,
    ) -> Result<Option<Ball>> {
        let Some(mut ball) = self.enclose_fraction(radicand, balls)? else { return Ok(None) };
        if balls.bits >= PATIENCE_BITS {
            let is_near_cut = ball.sign() == Some(-1) && !ball.imaginary_part().excludes_zero();
            if !ball.excludes_zero() && known.radicand_is_zero.is_none() {
                known.radicand_is_zero = Some(self.is_zero(&radicand.numerator)?);
            } else if is_near_cut && !ball.is_real() && known.radicand_is_real.is_none() {
                known.radicand_is_real = Some(self.is_real(radicand)?);
            }
        }
        if known.radicand_is_zero == Some(true) {
            return Ok(Some(Ball::integer(0)));
        } else if known.radicand_is_real == Some(true) {
            ball = ball.real_part();
        }
        Ok(balls.rational_power(&ball, &Rational::new(1, index)))
    }

    /// Doubles the precision until `attempt` has an answer.
    pub(super) fn refine<T>(
        &self,
        mut attempt: impl FnMut(&Balls) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut balls = Balls { bits: 64, budget: self.budget() };
        loop {
            self.budget().check_integer_bits(4.0 * balls.bits as f64)?;
            if let Some(answer) = attempt(&balls)? {
                return Ok(answer);
            }
            balls.bits *= 2;
        }
    }

    /// Whether a polynomial in algebraic numbers is seen to be nonzero with this many bits.
    pub fn is_clearly_nonzero(&self, number: &Poly, bits: u64) -> Result<bool> {
        self.refine(|balls| {
            let nonzero = self.enclose(number, balls)?.is_some_and(|ball| ball.excludes_zero());
            Ok((nonzero || balls.bits >= bits).then_some(nonzero))
        })
    }

    /// Whether a polynomial in algebraic numbers, whose value has at most this degree, is zero.
    pub(super) fn vanishes_within(&self, number: &Poly, degree: f64) -> Result<bool> {
        let height = self.height(number);
        self.refine(|balls| {
            Ok(self.enclose(number, balls)?.and_then(|ball| {
                let zero = is_below_liouville(&ball, degree, height);
                (zero || ball.excludes_zero()).then_some(zero)
            }))
        })
    }

    /// Whether a quotient of algebraic numbers is real.
    pub fn is_real(&self, number: &Fraction) -> Result<bool> {
        self.is_real_within(number, f64::INFINITY)
    }

    /// [`Self::is_real`] for a number of at most this degree.
    pub(super) fn is_real_within(&self, number: &Fraction, most: f64) -> Result<bool> {
        let sides = [&number.numerator, &number.denominator];
        let height = 2.0 * (self.height(sides[0]) + self.height(sides[1])) + 2.0;
        let mut degree = f64::INFINITY;
        self.refine(|balls| {
            let Some(ball) = self.enclose_fraction(number, balls)? else { return Ok(None) };
            let imaginary = ball.imaginary_part();
            if ball.is_real() || imaginary.excludes_zero() {
                return Ok(Some(ball.is_real()));
            } else if balls.bits >= PATIENCE_BITS && degree.is_infinite() {
                if self.is_zero(sides[0])? {
                    return Ok(Some(true));
                }
                degree = self.degree_with_conjugate(&sides, balls)?.min(most * most);
            }
            // The difference from the conjugate is twice the imaginary part, times a root of unity.
            Ok(is_below_liouville(&imaginary.scale_by_two(1), degree, height).then_some(true))
        })
    }

    /// The sign of a polynomial in algebraic numbers; `None` if its value is not real.
    pub fn sign(&self, number: &Poly) -> Result<Option<i32>> {
        if let Some(constant) = number.as_constant() {
            return Ok(Some(constant.signum()));
        }
        let number = number.clone().into();
        self.is_real(&number)?.then(|| self.real_sign(&number)).transpose()
    }

    /// The sign of a quotient of algebraic numbers that is real.
    pub fn real_sign(&self, number: &Fraction) -> Result<i32> {
        if self.is_zero(&number.numerator)? {
            return Ok(0);
        }
        self.refine(|balls| Ok(self.enclose_fraction(number, balls)?.and_then(|ball| ball.sign())))
    }

    /// The one of some candidates that vanishes, where `value` encloses what a candidate gives.
    pub(super) fn the_vanishing<T>(
        &self,
        mut candidates: Vec<T>,
        value: impl Fn(&T, &Balls) -> Result<Option<Ball>>,
    ) -> Result<T> {
        self.refine(|balls| {
            if candidates.len() > 1 {
                for candidate in std::mem::take(&mut candidates) {
                    if !value(&candidate, balls)?.is_some_and(|ball| ball.excludes_zero()) {
                        candidates.push(candidate);
                    }
                }
            }
            Ok((candidates.len() <= 1).then(|| candidates.remove(0)))
        })
    }
}
