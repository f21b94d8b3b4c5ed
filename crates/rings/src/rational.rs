//! Rational numbers.

use crate::{Budget, Error, Integer, Result, parallel};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A fraction in lowest terms with a positive denominator. `/` panics on a zero divisor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    pub const ZERO: Rational = Rational { numerator: Integer::ZERO, denominator: Integer::ONE };
    pub const ONE: Rational = Rational { numerator: Integer::ONE, denominator: Integer::ONE };

    /// Panics if the denominator is zero.
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Self {
        let (numerator, denominator): (Integer, Integer) = (numerator.into(), denominator.into());
        assert!(!denominator.is_zero(), "a rational needs a nonzero denominator");
        let common = numerator.gcd(&denominator) * i64::from(denominator.signum());
        Rational {
            numerator: numerator.div_exact(&common),
            denominator: denominator.div_exact(&common),
        }
    }

    /// The fractions over one nonzero denominator. A factor that cancels in one of them divides the
    /// product of the numerators, so one long gcd serves many.
    pub fn all_over(
        numerators: &[Integer],
        denominator: &Integer,
        budget: &Budget,
    ) -> Result<Vec<Rational>> {
        const TOGETHER: usize = 64;
        let (pieces, bits) =
            (Vec::from_iter(numerators.chunks(TOGETHER)), denominator.bits() as f64);
        let nanoseconds =
            3.0 * numerators.len() as f64 * budget.costs().integer_product(bits, bits);
        let pieces = parallel::map(pieces.len(), nanoseconds, |index| {
            let mut product = Integer::ONE;
            for numerator in pieces[index].iter().filter(|numerator| !numerator.is_zero()) {
                budget.check()?;
                product = product * numerator % denominator;
            }
            let shared = product.within(denominator, budget, Integer::gcd)?;
            let fraction = |numerator: &Integer| {
                if numerator.is_zero() {
                    return Ok(Rational::ZERO);
                }
                budget.check()?;
                let common = (numerator % &shared).within(&shared, budget, Integer::gcd)?
                    * i64::from(denominator.signum());
                let [numerator, denominator] = [numerator, denominator].map(|part| {
                    if common.is_one() { part.clone() } else { part.div_exact(&common) }
                });
                Ok(Rational { numerator, denominator })
            };
            pieces[index].iter().map(fraction).collect()
        })?;
        Ok(parallel::joined(pieces))
    }

    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    pub fn into_parts(self) -> (Integer, Integer) {
        (self.numerator, self.denominator)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.is_integer()
    }

    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn signum(&self) -> i32 {
        self.numerator.signum()
    }

    pub fn abs(&self) -> Rational {
        Rational { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    pub fn floor(&self) -> Integer {
        self.numerator.div_floor(&self.denominator)
    }

    pub fn ceil(&self) -> Integer {
        -(-self).floor()
    }

    pub fn trunc(&self) -> Integer {
        &self.numerator / &self.denominator
    }

    pub fn recip(&self) -> Option<Rational> {
        (!self.is_zero()).then(|| Rational {
            numerator: &self.denominator * i64::from(self.signum()),
            denominator: self.numerator.abs(),
        })
    }

    pub fn checked_pow(&self, exponent: i64, budget: &Budget) -> Result<Rational> {
        let power = Rational {
            numerator: self.numerator.checked_pow(exponent.unsigned_abs(), budget)?,
            denominator: self.denominator.checked_pow(exponent.unsigned_abs(), budget)?,
        };
        if exponent < 0 { power.recip().ok_or(Error::DivisionByZero) } else { Ok(power) }
    }

    /// This number times `2^exponent`.
    pub fn scale_by_two(&self, exponent: i64) -> Rational {
        let power = Rational::from(Integer::ONE << exponent.unsigned_abs());
        if exponent < 0 { self / power } else { self * power }
    }

    /// The exact value of a finite machine real.
    pub fn from_f64(value: f64) -> Option<Rational> {
        value.is_finite().then(|| {
            let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
            Rational::from(mantissa as i64 * i64::from(sign)).scale_by_two(exponent.into())
        })
    }

    /// The nearest machine real, ties to even; infinite beyond their range.
    pub fn to_f64(&self) -> f64 {
        let (top, bottom) = (self.numerator.abs(), &self.denominator);
        let divide = |exponent: i64| {
            let divisor = bottom << exponent.max(0) as u64;
            ((&top << (-exponent).max(0) as u64).div_rem(&divisor), divisor)
        };
        let mut exponent = (top.bits() as i64 - bottom.bits() as i64 - 53).max(-1074);
        if divide(exponent).0.0.bits() > 53 {
            exponent += 1;
        }
        let ((mut mantissa, remainder), divisor) = divide(exponent);
        let twice = remainder << 1;
        if twice > divisor || (twice == divisor && mantissa.is_odd()) {
            mantissa += 1;
        }
        // Two factors, since 2^exponent alone may lie outside the range.
        let exponent = exponent.min(2000) as i32;
        let magnitude =
            mantissa.to_f64() * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        magnitude * f64::from(self.signum())
    }

    /// The least common multiple `d` of the denominators, and `d` times each number.
    pub fn clear_denominators(numbers: &[Rational]) -> (Integer, Vec<Integer>) {
        let common = numbers.iter().fold(Integer::ONE, |lcm, q| lcm.lcm(&q.denominator));
        let scaled = |q: &Rational| &q.numerator * common.div_exact(&q.denominator);
        let integers = numbers.iter().map(scaled).collect();
        (common, integers)
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Rational { numerator: value.into(), denominator: Integer::ONE }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Rational::ZERO
    }
}

impl Add<&Rational> for &Rational {
    type Output = Rational;
    fn add(self, other: &Rational) -> Rational {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator + &other.numerator).into();
        }
        // Only the common part of the denominators can cancel.
        let common = self.denominator.gcd(&other.denominator);
        let left = self.denominator.div_exact(&common);
        let sum = &self.numerator * other.denominator.div_exact(&common) + &other.numerator * &left;
        let cancelled = sum.gcd(&common);
        Rational {
            numerator: sum.div_exact(&cancelled),
            denominator: left * other.denominator.div_exact(&cancelled),
        }
    }
}

impl Sub<&Rational> for &Rational {
    type Output = Rational;
    fn sub(self, other: &Rational) -> Rational {
        self + &-other
    }
}

impl Mul<&Rational> for &Rational {
    type Output = Rational;
    fn mul(self, other: &Rational) -> Rational {
        let down = self.numerator.gcd(&other.denominator);
        let up = other.numerator.gcd(&self.denominator);
        Rational {
            numerator: self.numerator.div_exact(&down) * other.numerator.div_exact(&up),
            denominator: self.denominator.div_exact(&up) * other.denominator.div_exact(&down),
        }
    }
}

impl Div<&Rational> for &Rational {
    type Output = Rational;
    fn div(self, other: &Rational) -> Rational {
        self.mul(&other.recip().expect("a nonzero divisor"))
    }
}

macro_rules! owned_operands {
    ($($Op:ident $op:ident),*) => {$(
        owned_operands!(@one $Op $op Rational, Rational);
        owned_operands!(@one $Op $op Rational, &Rational);
        owned_operands!(@one $Op $op &Rational, Rational);
    )*};
    (@one $Op:ident $op:ident $Left:ty, $Right:ty) => {
        impl $Op<$Right> for $Left {
            type Output = Rational;
            fn $op(self, other: $Right) -> Rational {
                <&Rational as $Op<&Rational>>::$op(&self, &other)
            }
        }
    };
}

owned_operands!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -self.clone()
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rounds;

    #[test]
    fn rounds_like_a_machine_division() {
        let mut random = crate::Random::new(2);
        for _ in 0..rounds(1000) {
            let (a, b) = (random.signed_bits(50), random.bits(40) + 1);
            assert_eq!(Rational::new(a.clone(), b.clone()).to_f64(), a.to_f64() / b.to_f64());
        }
        for value in [0.0, -0.1, f64::MAX, f64::MIN_POSITIVE, 5e-324] {
            assert_eq!(Rational::from_f64(value).map(|q| q.to_f64()), Some(value));
        }
    }

    #[test]
    fn fractions_over_one_denominator_are_in_lowest_terms() -> Result<()> {
        let random = &mut crate::Random::new(7);
        for _ in 0..rounds(50) {
            let [bits, count] = [100, 150].map(|most| random.below(most));
            let factor = random.bits(bits) + 1;
            let denominator = &factor * (random.signed_bits(bits) * 2 + 1);
            let numerators =
                Vec::from_iter((0..count).map(|i| {
                    random.signed_bits(i) * if i % 7 == 0 { &factor } else { &Integer::ONE }
                }));
            let expected = numerators.iter().map(|c| Rational::new(c.clone(), denominator.clone()));
            assert!(
                Rational::all_over(&numerators, &denominator, &Budget::default())?
                    .into_iter()
                    .eq(expected)
            );
        }
        Ok(())
    }
}
