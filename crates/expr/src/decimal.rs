//! Reals with a stated precision. Arithmetic tracks how many of their digits can be trusted.

use std::f64::consts::LOG10_2;
use std::hash::{Hash, Hasher};

use habicht_rings::{Integer, Rational};

/// Digits kept beyond the precision, so that rounding errors stay out of sight.
const GUARD_DIGITS: u64 = 10;

/// A decimal fraction and its precision, as in ``3.14159`6``.
#[derive(Clone, PartialEq)]
pub struct Decimal {
    value: Rational,
    /// The number of significant digits; for zero, of digits known after the point.
    digits: f64,
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl Decimal {
    /// The precision of a machine real, in digits.
    pub const MACHINE_DIGITS: f64 = 53.0 * LOG10_2;

    /// `value` to `digits` significant digits.
    pub fn with_precision(value: &Rational, digits: f64) -> Self {
        if value.is_zero() {
            return Self { value: Rational::default(), digits };
        }
        if digits <= 0.0 {
            return Self { value: Rational::default(), digits: digits - log10(value) };
        }
        let kept = digits.ceil() as u64 + GUARD_DIGITS;
        if fewer_digits(value, kept).is_some() {
            return Self { value: value.clone(), digits };
        }
        let (mantissa, exponent) = leading_digits(value, kept);
        Self { value: Self::scaled(&mantissa.into(), exponent + 1 - kept as i64), digits }
    }

    /// `value` to `digits` digits after the point.
    pub fn with_accuracy(value: &Rational, digits: f64) -> Self {
        Self::with_precision(value, if value.is_zero() { digits } else { digits + log10(value) })
    }

    /// `value 10^exponent`.
    pub fn scaled(value: &Rational, exponent: i64) -> Rational {
        let power = Rational::from(Integer::from(10).pow(exponent.unsigned_abs()));
        if exponent < 0 { value / &power } else { value * &power }
    }

    pub fn value(&self) -> &Rational {
        &self.value
    }

    pub fn precision(&self) -> f64 {
        if self.value.is_zero() { 0.0 } else { self.digits }
    }

    pub fn accuracy(&self) -> f64 {
        if self.value.is_zero() { self.digits } else { self.digits - log10(&self.value) }
    }

    /// The digits of a nonzero value's size, and the power of ten of the first.
    pub(crate) fn digits(&self, with_guard: bool) -> (String, i64) {
        let count = if with_guard {
            self.digits.ceil() as u64 + GUARD_DIGITS
        } else {
            self.digits.round().max(1.0) as u64
        };
        let needed = fewer_digits(&self.value, count).unwrap_or(count);
        let (mantissa, exponent) = leading_digits(&self.value, needed);
        (mantissa.abs().to_string() + &"0".repeat((count - needed) as usize), exponent)
    }
}

/// Minus infinity for zero.
pub(crate) fn log10(value: &Rational) -> f64 {
    if value.is_zero() {
        return f64::NEG_INFINITY;
    }
    (value.numerator().log2() - value.denominator().log2()) * LOG10_2
}

/// The number of correct digits that is left when two errors, each given that way, add up.
pub(crate) fn combine_errors(a: f64, b: f64) -> f64 {
    a.min(b) - (1.0 + 10_f64.powf(-(a - b).abs())).log10()
}

/// A number of digits below `count` that plainly holds a nonzero `value` exactly. It keeps a short
/// number cheap, whatever its precision.
fn fewer_digits(value: &Rational, count: u64) -> Option<u64> {
    let places = value.denominator().bits();
    let enough = value.numerator().bits() + places;
    (enough < count && Integer::from(10).pow(places).mod_floor(value.denominator()).is_zero())
        .then_some(enough)
}

/// A nonzero `value` rounded to an integer of `count` digits, and the power of ten of the first.
fn leading_digits(value: &Rational, count: u64) -> (Integer, i64) {
    let ten = Integer::from(10);
    let bound = ten.pow(count);
    // The estimate is at most the true exponent, as the logarithms err in their last places only.
    let slack = 1e-12 * (value.numerator().bits() + value.denominator().bits()) as f64;
    let mut exponent = (log10(value) - slack).floor() as i64;
    loop {
        let shift = count as i64 - 1 - exponent;
        let (mut top, mut bottom) = (value.numerator().abs(), value.denominator().clone());
        *if shift < 0 { &mut bottom } else { &mut top } *= ten.pow(shift.unsigned_abs());
        let mantissa = ((top << 1) + &bottom) / (bottom << 1);
        if mantissa < bound {
            return (mantissa * i64::from(value.signum()), exponent);
        }
        exponent += 1;
    }
}
