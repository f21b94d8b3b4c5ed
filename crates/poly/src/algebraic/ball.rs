//! Complex numbers known to lie in a disc, in fixed point.

use habicht_rings::{Budget, Integer, Rational, Result};

/// The disc around `re + im i`; all three lengths are in units of `2^-precision`.
#[derive(Clone, Debug)]
pub struct Ball {
    pub re: Integer,
    pub im: Integer,
    pub radius: Integer,
    pub precision: u64,
    /// Whether the number is known to be real; `im` is then zero.
    pub real: bool,
}

impl Ball {
    pub fn integer(value: &Integer, precision: u64) -> Ball {
        Ball::point(value << precision, Integer::ZERO, precision)
    }

    pub fn point(re: Integer, im: Integer, precision: u64) -> Ball {
        Ball { real: im.is_zero(), re, im, radius: Integer::ZERO, precision }
    }

    pub fn between(low: &Rational, high: &Rational, precision: u64) -> Ball {
        let [low, high] = [low, high].map(|end| (end.numerator() << precision) / end.denominator());
        Ball { radius: high - &low + 2, ..Ball::point(low, Integer::ZERO, precision) }
    }

    /// The centre, at another precision.
    pub fn centre(&self, precision: u64) -> Ball {
        let [re, im] = [&self.re, &self.im].map(|part| (part << precision) >> self.precision);
        Ball::point(re, im, precision)
    }

    /// An upper bound on the centre's absolute value, in units.
    fn reach(&self) -> Integer {
        if self.im.is_zero() {
            return self.re.abs();
        }
        let dropped = self.re.bits().max(self.im.bits()).saturating_sub(30);
        let [re, im] = [&self.re, &self.im].map(|part| (part.abs() >> dropped).to_f64() + 1.0);
        Integer::from(re.hypot(im) as i64 + 1) << dropped
    }

    /// A lower bound on the absolute value of every point, in units; not positive near zero.
    fn clearance(&self) -> Integer {
        self.re.abs().max(self.im.abs()) - &self.radius
    }

    pub fn excludes_zero(&self) -> bool {
        self.clearance().is_positive()
    }

    /// An upper bound on log2 of the absolute value of every point.
    pub fn log2_bound(&self) -> f64 {
        (self.reach() + &self.radius + 1).log2() - self.precision as f64
    }

    pub fn add(&self, other: &Ball) -> Ball {
        Ball {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
            radius: &self.radius + &other.radius,
            precision: self.precision,
            real: self.real && other.real,
        }
    }

    pub fn sub(&self, other: &Ball) -> Ball {
        self.add(&other.scale(&Integer::small(-1)))
    }

    pub fn scale(&self, factor: &Integer) -> Ball {
        let radius = &self.radius * factor.abs();
        Ball { re: &self.re * factor, im: &self.im * factor, radius, ..*self }
    }

    pub fn mul(&self, other: &Ball) -> Ball {
        let spread = (self.reach() + &self.radius) * &other.radius + other.reach() * &self.radius;
        Ball {
            re: (&self.re * &other.re - &self.im * &other.im) >> self.precision,
            im: (&self.re * &other.im + &self.im * &other.re) >> self.precision,
            radius: (spread >> self.precision) + 3,
            precision: self.precision,
            real: self.real && other.real,
        }
    }

    /// `None` if the divisor may be zero.
    pub fn div(&self, other: &Ball) -> Option<Ball> {
        let clearance = Some(other.clearance()).filter(Integer::is_positive)?;
        let norm = &other.re * &other.re + &other.im * &other.im;
        let re = ((&self.re * &other.re + &self.im * &other.im) << self.precision) / &norm;
        let im = ((&self.im * &other.re - &self.re * &other.im) << self.precision) / &norm;
        let centre = Ball::point(re, im, self.precision);
        let spread = (&self.radius << self.precision) + (centre.reach() + 2) * &other.radius;
        Some(Ball { radius: spread / clearance + 3, real: self.real && other.real, ..centre })
    }

    pub fn pow(&self, exponent: u64, budget: &Budget) -> Result<Ball> {
        let Some(top) = exponent.checked_ilog2() else {
            return Ok(Ball::integer(&Integer::ONE, self.precision));
        };
        (0..top).rev().try_fold(self.clone(), |power, index| {
            budget.check_integer_bits(2.0 * (power.log2_bound() + self.precision as f64))?;
            let square = power.mul(&power);
            Ok(if exponent >> index & 1 == 1 { square.mul(self) } else { square })
        })
    }

    /// The principal root. `None` if the ball is too wide, or may cross the branch cut.
    pub fn root(&self, index: u64, budget: &Budget) -> Result<Option<Ball>> {
        let near_cut = !self.real && self.re.is_negative() && self.im.abs() <= self.radius;
        if !self.excludes_zero() || near_cut {
            return Ok(None);
        }
        let Some(guess) = self.approximate_root(index, budget)? else { return Ok(None) };
        // If guess^index = self (1 + d) with |d| < 1/4, the guess is off by less than 2 |d| of itself.
        let Some(ratio) = guess.pow(index, budget)?.div(self) else { return Ok(None) };
        let defect = ratio.sub(&Ball::integer(&Integer::ONE, self.precision));
        let defect = defect.reach() + &defect.radius;
        let radius = ((guess.reach() * &defect) >> (self.precision - 1)) + 1;
        let real = self.real && self.re.is_positive();
        Ok((defect.bits() + 2 < self.precision).then_some(Ball { radius, real, ..guess }))
    }

    /// Newton's iteration, started on the principal branch by machine reals.
    fn approximate_root(&self, index: u64, budget: &Budget) -> Result<Option<Ball>> {
        let dropped = self.re.bits().max(self.im.bits()).saturating_sub(60);
        let [re, im] = [&self.re, &self.im].map(|part| (part >> dropped).to_f64());
        let size = (re.hypot(im).log2() + dropped as f64 - self.precision as f64) / index as f64;
        let (sin, cos) = (im.atan2(re) / index as f64).sin_cos();
        let shift = (size.floor() + self.precision as f64) as u64;
        let length = (size - size.floor() + 60.0).exp2();
        let [re, im] =
            [cos, sin].map(|part| (Integer::from((part * length) as i64) << shift) >> 60);
        let mut guess = Ball::point(re, im, self.precision);
        let order = Ball::integer(&index.into(), self.precision);
        for _ in 0..(shift / 16 + 1).ilog2() + 2 {
            let Some(quotient) = self.div(&guess.pow(index - 1, budget)?) else { return Ok(None) };
            let Some(next) = guess.scale(&(index - 1).into()).add(&quotient).div(&order) else {
                return Ok(None);
            };
            guess = next.centre(self.precision);
        }
        Ok(Some(guess))
    }
}
