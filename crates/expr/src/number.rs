//! The numbers of the language and their arithmetic.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use habicht_rings::{Budget, Error, Integer, Rational, Result};

use crate::decimal::{combine_errors, log10};
use crate::{Decimal, Symbol, sym};

/// A number in its simplest kind. Build one with `From` or [`Number::complex`].
#[derive(Clone, PartialEq)]
pub enum Number {
    Integer(Integer),
    /// Never a whole number.
    Rational(Arc<Rational>),
    /// Finite, and not the negative zero.
    Machine(f64),
    Decimal(Arc<Decimal>),
    /// Real and imaginary part; the latter is not the exact zero.
    Complex(Arc<(Number, Number)>),
}

/// How exact a number is. In a mixed calculation the least of them prevails.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Precision {
    Machine,
    Digits(f64),
    Exact,
}

impl Precision {
    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl Number {
    /// `re + im I` for real `re` and `im`.
    pub fn complex(re: Number, im: Number) -> Self {
        if im.is_exact() && im.is_zero() {
            return re;
        }
        let machine = re.precision().min(im.precision()) == Precision::Machine;
        let part = |part: Number| if machine { part.rounded(Precision::Machine) } else { part };
        Self::Complex(Arc::new((part(re), part(im))))
    }

    pub fn i() -> Self {
        Self::complex(0.into(), 1.into())
    }

    /// `value` at a given precision. Beyond the range of machine reals it becomes a [`Decimal`].
    pub fn with_precision(value: &Rational, precision: Precision) -> Self {
        match precision {
            Precision::Digits(digits) if !value.is_zero() => {
                Decimal::with_precision(value, digits).into()
            }
            Precision::Machine => match value.to_f64() {
                real if real.is_normal() || value.is_zero() => Self::machine(real),
                _ => Decimal::with_precision(value, Decimal::MACHINE_DIGITS).into(),
            },
            _ => value.clone().into(),
        }
    }

    /// A machine real from a finite `value`.
    pub fn machine(value: f64) -> Self {
        debug_assert!(value.is_finite());
        Self::Machine(value + 0.0)
    }

    /// This number with no more than the given precision.
    pub fn rounded(&self, precision: Precision) -> Self {
        match self {
            Self::Complex(z) => Self::complex(z.0.rounded(precision), z.1.rounded(precision)),
            _ if self.precision() <= precision => self.clone(),
            _ => Self::with_precision(&self.real_value(), precision),
        }
    }

    pub fn head(&self) -> Symbol {
        match self {
            Self::Integer(_) => sym::Integer,
            Self::Rational(_) => sym::Rational,
            Self::Machine(_) | Self::Decimal(_) => sym::Real,
            Self::Complex(_) => sym::Complex,
        }
    }

    pub fn precision(&self) -> Precision {
        match self {
            Self::Integer(_) | Self::Rational(_) => Precision::Exact,
            Self::Machine(_) => Precision::Machine,
            Self::Decimal(real) => Precision::Digits(real.precision()),
            Self::Complex(z) if z.0.is_zero() && !z.1.is_exact() => z.1.precision(),
            Self::Complex(z) if z.1.is_zero() && !z.0.is_exact() => z.0.precision(),
            Self::Complex(z) => z.0.precision().min(z.1.precision()),
        }
    }

    /// The precision to which exact numbers are taken beside this one. A zero has no digits of
    /// its own, so its accuracy counts.
    pub fn working_precision(&self) -> Precision {
        match self.precision() {
            Precision::Digits(0.0) => Precision::Digits(self.accuracy().max(1.0)),
            precision => precision,
        }
    }

    /// The number of correct digits after the point; infinite for an exact number.
    pub fn accuracy(&self) -> f64 {
        match self {
            Self::Integer(_) | Self::Rational(_) => f64::INFINITY,
            Self::Machine(x) => Decimal::MACHINE_DIGITS - x.abs().max(f64::MIN_POSITIVE).log10(),
            Self::Decimal(real) => real.accuracy(),
            Self::Complex(z) => z.0.accuracy().min(z.1.accuracy()),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.precision() == Precision::Exact
    }

    pub fn is_real(&self) -> bool {
        !matches!(self, Self::Complex(_))
    }

    /// The sign of a real number.
    pub fn sign(&self) -> Option<i32> {
        match self {
            Self::Integer(n) => Some(n.signum()),
            Self::Rational(r) => Some(r.signum()),
            Self::Machine(x) => Some(i32::from(*x > 0.0) - i32::from(*x < 0.0)),
            Self::Decimal(real) => Some(real.value().signum()),
            Self::Complex(_) => None,
        }
    }

    /// Whether this is zero, exact or not.
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Complex(z) => z.0.is_zero() && z.1.is_zero(),
            _ => self.sign() == Some(0),
        }
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(-1)
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        if let Self::Integer(n) = self { Some(n) } else { None }
    }

    /// Whether this is the exact integer `value`.
    pub fn is(&self, value: i64) -> bool {
        self.as_integer().is_some_and(|n| *n == value)
    }

    /// The value of an integer or a fraction.
    pub fn as_rational(&self) -> Option<Rational> {
        matches!(self, Self::Integer(_) | Self::Rational(_)).then(|| self.real_value())
    }

    /// The exact value of the real part, whatever its precision.
    pub fn real_value(&self) -> Rational {
        match self {
            Self::Integer(n) => n.clone().into(),
            Self::Rational(r) => Rational::clone(r),
            Self::Machine(x) => Rational::from_f64(*x).unwrap_or_default(),
            Self::Decimal(real) => real.value().clone(),
            Self::Complex(z) => z.0.real_value(),
        }
    }

    /// The machine real nearest to the real part; infinite beyond their range.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Machine(x) => *x,
            Self::Integer(n) => n.to_f64(),
            _ => self.real_value().to_f64(),
        }
    }

    /// The real and imaginary parts.
    pub fn parts(&self) -> (Number, Number) {
        if let Self::Complex(z) = self {
            (z.0.clone(), z.1.clone())
        } else {
            (self.clone(), 0.into())
        }
    }

    pub fn conjugate(&self) -> Self {
        let (re, im) = self.parts();
        Self::complex(re, -&im)
    }

    /// Roughly the number of bits that the value takes to write down.
    pub fn bits(&self) -> u64 {
        let of_fraction = |r: &Rational| r.numerator().bits().max(r.denominator().bits());
        match self {
            Self::Integer(n) => n.bits(),
            Self::Rational(r) => of_fraction(r),
            Self::Machine(_) => 64,
            Self::Decimal(real) => of_fraction(real.value()),
            Self::Complex(z) => z.0.bits().max(z.1.bits()) + 1,
        }
    }

    /// `work(self, other)`, which the budget can stop however large they are.
    pub(crate) fn within<R: Send + 'static>(
        &self,
        other: &Self,
        budget: &Budget,
        work: fn(&Self, &Self) -> R,
    ) -> Result<R> {
        budget.aside([self.bits(), other.bits()], [self, other], work)
    }

    /// `None` for zero.
    pub fn reciprocal(&self) -> Option<Self> {
        if let Self::Complex(z) = self {
            let norm = &(&z.0 * &z.0) + &(&z.1 * &z.1);
            return Some(&self.conjugate() * &norm.reciprocal()?);
        }
        Some(Self::with_precision(&self.real_value().recip()?, self.precision()))
    }

    /// An exact number to an integer power.
    pub(crate) fn exact_power(&self, exponent: &Integer, budget: &Budget) -> Result<Self> {
        let (re, im) = self.parts();
        if matches!((re.as_integer(), im.as_integer()), (Some(a), Some(b)) if (a.abs() + b.abs()).is_one())
        {
            let turns = exponent.mod_floor(&4.into()).to_u64().unwrap_or(0);
            return Ok((0..turns).fold(1.into(), |power, _| &power * self));
        }
        if let (Some(base), Some(exponent)) = (self.as_rational(), exponent.to_i64()) {
            return Ok(base.checked_pow(exponent, budget)?.into());
        }
        budget.check_integer_bits((self.bits() as f64 - 1.5).max(0.5) * exponent.abs().to_f64())?;
        let mut power = Self::from(1);
        for index in (0..exponent.bits()).rev() {
            budget.check()?;
            power = power.within(&power, budget, |a, b| a * b)?;
            if exponent.bit(index) {
                power = power.within(self, budget, |a, b| a * b)?;
            }
        }
        if exponent.is_negative() {
            power.reciprocal().ok_or(Error::DivisionByZero)
        } else {
            Ok(power)
        }
    }

    /// Compares the exact values of the real parts.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::Machine(a), Self::Machine(b)) => a.total_cmp(b),
            (Self::Rational(a), Self::Rational(b)) => a.cmp(b),
            _ => self.real_value().cmp(&other.real_value()),
        }
    }

    /// The canonical order: by real part, size of the imaginary part, its sign, and precision.
    pub fn order(&self, other: &Self) -> Ordering {
        self.compare(other).then_with(|| {
            if self == other {
                return Ordering::Equal;
            }
            let key = |z: &Self| {
                let (re, im) = z.parts();
                (im.real_value().abs(), im.sign(), re.precision(), im.precision(), z.accuracy())
            };
            key(self).partial_cmp(&key(other)).unwrap_or(Ordering::Equal)
        })
    }

    /// Applies `operation` in machine arithmetic, if that is called for and nothing leaves its
    /// range.
    fn in_machine_reals(&self, other: &Self, operation: fn(f64, f64) -> f64) -> Option<Self> {
        let convert = |n: &Self| Some(n.to_f64()).filter(|x| x.is_normal() || n.is_zero());
        if !matches!(self, Self::Machine(_)) && !matches!(other, Self::Machine(_)) {
            return None;
        }
        let (a, b) = (convert(self)?, convert(other)?);
        let result = operation(a, b);
        let truly_zero =
            result == 0.0 && (a == 0.0 || b == 0.0 || a == -b && operation(1.0, -1.0) == 0.0);
        (result.is_normal() || truly_zero).then(|| Self::machine(result))
    }

    /// The result of an operation on two reals, from its exact value and its accuracy.
    fn inherit(&self, other: &Self, value: Rational, accuracy: impl FnOnce() -> f64) -> Self {
        match self.precision().min(other.precision()) {
            Precision::Exact => value.into(),
            Precision::Machine => Self::with_precision(&value, Precision::Machine),
            Precision::Digits(_) => Decimal::with_accuracy(&value, accuracy()).into(),
        }
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: &Number) -> Number {
        match (self, other) {
            (Number::Integer(a), Number::Integer(b)) => Number::Integer(a + b),
            (zero, z) | (z, zero) if zero.is(0) => z.clone(),
            (Number::Complex(_), _) | (_, Number::Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Number::complex(&a + &c, &b + &d)
            }
            _ => self.in_machine_reals(other, f64::add).unwrap_or_else(|| {
                let sum = self.real_value() + other.real_value();
                self.inherit(other, sum, || combine_errors(self.accuracy(), other.accuracy()))
            }),
        }
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: &Number) -> Number {
        match (self, other) {
            (Number::Integer(a), Number::Integer(b)) => Number::Integer(a * b),
            (zero, _) | (_, zero) if zero.is(0) => zero.clone(),
            (one, z) | (z, one) if one.is(1) => z.clone(),
            (Number::Complex(_), _) | (_, Number::Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Number::complex(&(&a * &c) - &(&b * &d), &(&a * &d) + &(&b * &c))
            }
            (Number::Decimal(real), exact) | (exact, Number::Decimal(real))
                if exact.is_exact() && !real.value().is_zero() =>
            {
                Decimal::with_precision(&(real.value() * &exact.real_value()), real.precision())
                    .into()
            }
            _ => self.in_machine_reals(other, f64::mul).unwrap_or_else(|| {
                let size = |n: &Number| log10(&n.real_value()).max(-n.accuracy());
                self.inherit(other, self.real_value() * other.real_value(), || {
                    combine_errors(self.accuracy() - size(other), other.accuracy() - size(self))
                })
            }),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self {
            Number::Rational(r) => Number::from(-&**r),
            _ => self * &Number::from(-1),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Integer(n) => n.hash(state),
            Self::Rational(r) => r.hash(state),
            Self::Machine(x) => x.to_bits().hash(state),
            Self::Decimal(real) => real.hash(state),
            Self::Complex(z) => z.hash(state),
        }
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Number {
            fn from(value: $type) -> Self {
                Self::Integer(value.into())
            }
        }
    )*};
}

from_integers!(i32, i64, u64, usize, Integer);

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        if value.is_integer() {
            Self::Integer(value.into_parts().0)
        } else {
            Self::Rational(Arc::new(value))
        }
    }
}

impl From<Decimal> for Number {
    fn from(value: Decimal) -> Self {
        Self::Decimal(Arc::new(value))
    }
}
