//! Complex numbers enclosed in discs, to any precision. The true value always lies in the disc.
//!
//! An operation gives `None` when the disc is too wide for it, when the result is out of range, or
//! when the budget has run out; the caller checks the budget and may try again with more bits.

mod constants;
mod elementary;
mod inverse;
mod rectangle;

pub use rectangle::{Rectangle, Rectangles};

use crate::{Budget, Integer, Rational};

/// The disc with centre `(re + im i) 2^exponent` and radius `radius 2^exponent`.
#[derive(Clone, Debug)]
pub struct Ball {
    re: Integer,
    im: Integer,
    radius: Integer,
    exponent: i64,
    is_real: bool,
}

/// Arithmetic on balls whose centres keep `bits` bits.
#[derive(Clone, Copy)]
pub struct Balls<'a> {
    pub bits: u64,
    pub budget: &'a Budget,
}

/// A size above 2 to this power is out of range, and one below its reciprocal is not told from
/// zero.
const RANGE: i64 = 1 << 58;

impl Ball {
    fn real(centre: Integer, radius: Integer, exponent: i64) -> Self {
        Ball { re: centre, im: Integer::ZERO, radius, exponent, is_real: true }
    }

    pub fn integer(value: impl Into<Integer>) -> Self {
        Ball::real(value.into(), Integer::ZERO, 0)
    }

    /// The real numbers of size up to `2^exponent`.
    pub fn around_zero(exponent: i64) -> Self {
        Ball::real(Integer::ZERO, Integer::ONE, exponent)
    }

    /// Whether the value is known to be zero.
    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero() && self.radius.is_zero()
    }

    /// Whether the value is known to be real.
    pub fn is_real(&self) -> bool {
        self.is_real
    }

    /// The real and imaginary parts of the centre.
    pub fn centre(&self) -> (Rational, Rational) {
        let scaled = |part: &Integer| Rational::from(part.clone()).scale_by_two(self.exponent);
        (scaled(&self.re), scaled(&self.im))
    }

    /// Minus infinity for an exact value.
    pub fn log2_radius(&self) -> f64 {
        if self.radius.is_zero() {
            f64::NEG_INFINITY
        } else {
            self.radius.log2() + self.exponent as f64
        }
    }

    pub fn excludes_zero(&self) -> bool {
        self.least_size() > self.radius
    }

    /// The sign of the real part, if the disc settles it.
    pub fn sign(&self) -> Option<i32> {
        (self.re.abs() > self.radius || self.radius.is_zero()).then(|| self.re.signum())
    }

    /// Whether the radius is below `2^-bits` times the size of the centre.
    pub fn is_accurate_to(&self, bits: u64) -> bool {
        self.radius.is_zero() || self.least_size().bits() > self.radius.bits() + bits
    }

    pub fn negated(&self) -> Ball {
        Ball { re: -&self.re, im: -&self.im, ..self.clone() }
    }

    pub fn conjugate(&self) -> Ball {
        Ball { im: -&self.im, ..self.clone() }
    }

    pub fn times_i(&self) -> Ball {
        Ball { re: -&self.im, im: self.re.clone(), is_real: false, ..self.clone() }
    }

    pub fn real_part(&self) -> Ball {
        Ball::real(self.re.clone(), self.radius.clone(), self.exponent)
    }

    pub fn imaginary_part(&self) -> Ball {
        if self.is_real { Ball::integer(0) } else { self.times_i().negated().real_part() }
    }

    pub fn scale_by_two(&self, exponent: i64) -> Ball {
        Ball { exponent: self.exponent + exponent, ..self.clone() }
    }

    /// A lower bound on the size of the centre, in units of `2^exponent`.
    fn least_size(&self) -> Integer {
        self.re.abs().max(self.im.abs())
    }

    /// An upper bound on the size of the centre, in the same units.
    fn most_size(&self) -> Integer {
        self.re.abs() + self.im.abs()
    }

    /// Every point of the disc is smaller than 2 to this power.
    pub fn magnitude(&self) -> i64 {
        match self.re.bits().max(self.im.bits()).max(self.radius.bits()) {
            0 => -2 * RANGE,
            bits => bits as i64 + self.exponent + 2,
        }
    }

    /// The disc around zero that holds this one.
    fn as_error(&self) -> Ball {
        let radius = self.most_size() + &self.radius;
        Ball { re: Integer::ZERO, im: Integer::ZERO, radius, ..*self }
    }

    fn with_exponent(&self, exponent: i64) -> Ball {
        let (shift, coarser) = (exponent.abs_diff(self.exponent), exponent > self.exponent);
        let moved = |part: &Integer| match part.bits() {
            0 => Integer::ZERO,
            bits if coarser => part >> shift.min(bits),
            _ => part << shift,
        };
        let loses = |part: &Integer| coarser && part.trailing_zeros().is_some_and(|z| z < shift);
        let lost = [&self.re, &self.im, &self.radius].into_iter().filter(|part| loses(part));
        let radius = moved(&self.radius) + lost.count() as i64;
        Ball { re: moved(&self.re), im: moved(&self.im), radius, exponent, ..*self }
    }
}

impl Balls<'_> {
    fn with_more(&self, bits: u64) -> Self {
        Balls { bits: self.bits + bits, ..*self }
    }

    /// The real ball that holds the interval from `low` to `high`.
    pub fn interval(&self, low: &Rational, high: &Rational) -> Ball {
        let half = |value: Rational| self.rational(&value.scale_by_two(-1));
        self.add(&half(low + high), &half(high - low).as_error())
    }

    pub fn rational(&self, value: &Rational) -> Ball {
        let (top, bottom) = (value.numerator(), value.denominator());
        let shift = (self.bits + bottom.bits()).saturating_sub(top.bits());
        let (centre, remainder) = (top << shift).div_rem(bottom);
        Ball::real(centre, i64::from(!remainder.is_zero()).into(), -(shift as i64))
    }

    pub fn add(&self, a: &Ball, b: &Ball) -> Ball {
        let finest = a.magnitude().max(b.magnitude()) - self.bits as i64 - 4;
        let exponent = a.exponent.min(b.exponent).max(finest);
        let (a, b) = (a.with_exponent(exponent), b.with_exponent(exponent));
        let is_real = a.is_real && b.is_real;
        Ball { re: a.re + b.re, im: a.im + b.im, radius: a.radius + b.radius, exponent, is_real }
    }

    pub fn subtract(&self, a: &Ball, b: &Ball) -> Ball {
        self.add(a, &b.negated())
    }

    pub fn multiply(&self, a: &Ball, b: &Ball) -> Option<Ball> {
        self.rounded(self.aside([a, b], |a, b| Ball {
            re: &a.re * &b.re - &a.im * &b.im,
            im: &a.re * &b.im + &a.im * &b.re,
            radius: (a.most_size() + &a.radius) * &b.radius + b.most_size() * &a.radius,
            exponent: a.exponent + b.exponent,
            is_real: a.is_real && b.is_real,
        })?)
    }

    /// Work on numbers of about the working precision.
    fn aside<T: Clone + Send + 'static, R: Send + 'static>(
        &self,
        operands: [&T; 2],
        work: fn(&T, &T) -> R,
    ) -> Option<R> {
        self.budget.aside([self.bits; 2], operands, work).ok()
    }

    fn quotient(&self, a: Integer, b: &Integer) -> Option<Integer> {
        a.within(b, self.budget, |a, b| a / b).ok()
    }

    fn rounded(&self, ball: Ball) -> Option<Ball> {
        self.budget.check().ok()?;
        if ball.is_zero() {
            return Some(Ball::integer(0));
        }
        if ball.magnitude() < -RANGE {
            return Some(Ball { is_real: ball.is_real, ..Ball::around_zero(-RANGE) });
        }
        let exponent = ball.exponent.max(ball.magnitude() - self.bits as i64 - 4);
        (ball.magnitude() < RANGE).then(|| ball.with_exponent(exponent))
    }

    pub fn reciprocal(&self, z: &Ball) -> Option<Ball> {
        let least = z.excludes_zero().then(|| z.least_size())?;
        let shift = self.bits + least.bits();
        let (re, im) = if z.im.is_zero() {
            (self.quotient(Integer::ONE << shift, &z.re)?, Integer::ZERO)
        } else {
            let norm = self.aside([&z.re, &z.im], |re, im| re * re + im * im)?;
            (self.quotient(&z.re << shift, &norm)?, -self.quotient(&z.im << shift, &norm)?)
        };
        // |1/w - 1/c| = |w - c| / (|w| |c|)
        let below = self.aside([&least, &z.radius], |least, radius| least * (least - radius))?;
        let radius = self.quotient(&z.radius << shift, &below)? + 3;
        self.rounded(Ball { re, im, radius, exponent: -z.exponent - shift as i64, ..*z })
    }

    pub fn divide(&self, a: &Ball, b: &Ball) -> Option<Ball> {
        self.multiply(a, &self.reciprocal(b)?)
    }

    fn divide_by(&self, z: &Ball, divisor: i64) -> Ball {
        let z = z.with_exponent(z.exponent.min(z.magnitude() - self.bits as i64 - 4));
        Ball { re: z.re / divisor, im: z.im / divisor, radius: z.radius / divisor + 3, ..z }
    }

    pub fn integer_power(&self, z: &Ball, exponent: &Integer) -> Option<Ball> {
        let wider = self.with_more(2 * exponent.bits());
        let mut power = Ball::integer(1);
        for index in (0..exponent.bits()).rev() {
            power = wider.multiply(&power, &power)?;
            if exponent.bit(index) {
                power = wider.multiply(&power, z)?;
            }
        }
        if exponent.is_negative() { self.reciprocal(&power) } else { Some(power) }
    }

    /// The `n`th root of a real ball of positive numbers, from its two ends.
    fn positive_root(&self, z: &Ball, n: u32) -> Option<Ball> {
        let exponent = z.magnitude().div_euclid(n.into()) - self.bits as i64 - 4;
        let exponent = exponent.min(z.exponent.div_euclid(n.into()));
        let z = z.with_exponent(exponent * i64::from(n));
        let root = |end: Integer| end.root_within(n, self.budget).ok();
        let low = root(&z.re - &z.radius)?;
        let high = if z.radius.is_zero() { low.clone() } else { root(&z.re + &z.radius)? };
        self.rounded(Ball::real(&high + &low + 1, high - low + 1, exponent - 1))
    }

    /// The principal square root.
    pub fn sqrt(&self, z: &Ball) -> Option<Ball> {
        if z.is_zero() {
            return Some(Ball::integer(0));
        }
        if !z.excludes_zero() {
            return Some(Ball { is_real: false, ..Ball::around_zero(z.magnitude() / 2 + 1) });
        }
        if z.is_real {
            let root = self.positive_root(&Ball { re: z.re.abs(), ..z.clone() }, 2)?;
            return Some(if z.re.is_negative() { root.times_i() } else { root });
        }
        // The larger part of the root is sqrt((|z| + |re z|)/2), and the parts multiply to im z/2.
        let (re, im) = (z.real_part(), z.imaginary_part());
        let leftward = z.re.is_negative();
        let sum = self.add(&self.abs(z)?, &if leftward { re.negated() } else { re });
        let larger = self.sqrt(&sum.scale_by_two(-1))?;
        let smaller = self.divide(&im, &larger)?.scale_by_two(-1);
        if !leftward {
            return Some(self.add(&larger, &smaller.times_i()));
        }
        let root = self.add(&smaller, &larger.times_i());
        Some(if im.sign()? < 0 { root.negated() } else { root })
    }

    pub fn abs(&self, z: &Ball) -> Option<Ball> {
        if z.is_real {
            return Some(Ball { re: z.re.abs(), ..z.clone() });
        }
        Some(self.sqrt(&self.multiply(z, &z.conjugate())?.real_part())?.real_part())
    }

    /// The principal value of `z^exponent`.
    pub fn rational_power(&self, z: &Ball, exponent: &Rational) -> Option<Ball> {
        let root = match exponent.denominator().to_u64() {
            Some(1) => z.clone(),
            Some(2) => self.sqrt(z)?,
            Some(n @ ..=16) if z.is_real && z.sign() == Some(1) => {
                self.positive_root(z, n as u32)?
            }
            _ => return self.power(z, &self.rational(exponent)),
        };
        self.integer_power(&root, exponent.numerator())
    }
}
