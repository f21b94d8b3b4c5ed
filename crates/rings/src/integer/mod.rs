//! Integers of any size.

mod combination;
mod convert;
#[cfg(target_arch = "x86_64")]
pub(crate) mod ifma;
mod large;
mod operators;
mod reconstruction;
#[cfg(test)]
mod tests;

pub(crate) use combination::inverse_modulo_word;

use crate::{Budget, Result};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer as _;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

/// An inline `i64` where the value fits one, else a shared `BigInt`; cloning is always cheap.
///
/// `/` and `%` truncate, as for `i64`, and like them panic on a zero divisor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<BigInt>),
}

use Repr::{Big, Small};

impl Integer {
    pub const ZERO: Integer = Integer(Small(0));
    pub const ONE: Integer = Integer(Small(1));

    pub const fn small(value: i64) -> Self {
        Integer(Small(value))
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(value) => Cow::Owned(BigInt::from(*value)),
            Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is 1 or -1.
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Small(1 | -1))
    }

    #[inline]
    pub fn signum(&self) -> i32 {
        match &self.0 {
            Small(value) => value.signum() as i32,
            Big(value) if value.sign() == Sign::Minus => -1,
            Big(_) => 1,
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.signum() < 0
    }

    pub fn is_positive(&self) -> bool {
        self.signum() > 0
    }

    pub fn is_even(&self) -> bool {
        self.limbs().next().is_none_or(|limb| limb % 2 == 0)
    }

    pub fn is_odd(&self) -> bool {
        !self.is_even()
    }

    pub fn abs(&self) -> Integer {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of bits of the absolute value.
    #[inline]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Big(value) => value.bits(),
        }
    }

    /// The exponent of 2 in this number; `None` for zero.
    pub fn trailing_zeros(&self) -> Option<u64> {
        self.big().trailing_zeros()
    }

    /// The least non-negative residue modulo `2^count`.
    pub fn low_bits(&self, count: u64) -> Integer {
        let mut limbs: SmallVec<[u64; 16]> =
            self.limbs().chain(std::iter::repeat(0)).take(count.div_ceil(64) as usize).collect();
        if self.is_negative() {
            negate(&mut limbs);
        }
        if let Some(top) = limbs.last_mut() {
            *top &= u64::MAX >> (count.wrapping_neg() % 64);
        }
        Integer::from_limbs(false, &limbs)
    }

    /// Bit `index` of the absolute value.
    pub fn bit(&self, index: u64) -> bool {
        self.big().magnitude().bit(index)
    }

    /// The base-2 logarithm of the absolute value, to about 15 digits.
    pub fn log2(&self) -> f64 {
        let Big(value) = &self.0 else { return self.to_f64().abs().log2() };
        let top = value.iter_u64_digits().rev().take(2);
        let skipped = value.iter_u64_digits().len() - top.len();
        top.fold(0.0, |sum, limb| sum * 2f64.powi(64) + limb as f64).log2() + 64.0 * skipped as f64
    }

    pub fn cmp_abs(&self, other: &Integer) -> Ordering {
        self.big().magnitude().cmp(other.big().magnitude())
    }

    /// The truncated quotient and its remainder.
    pub fn div_rem(&self, divisor: &Integer) -> (Integer, Integer) {
        if let (Small(a), Small(b)) = (&self.0, &divisor.0)
            && let Some(quotient) = a.checked_div(*b)
        {
            return (quotient.into(), (a % b).into());
        }
        let (a, b) = (self.big(), divisor.big());
        let (quotient, remainder) = large::div_rem(a.magnitude(), b.magnitude());
        (signed(a.sign() * b.sign(), quotient), signed(a.sign(), remainder))
    }

    /// The quotient rounded down, and the remainder with the divisor's sign.
    pub fn div_mod_floor(&self, divisor: &Integer) -> (Integer, Integer) {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.signum() * divisor.signum() < 0 {
            (quotient - 1, remainder + divisor)
        } else {
            (quotient, remainder)
        }
    }

    pub fn div_floor(&self, divisor: &Integer) -> Integer {
        self.div_mod_floor(divisor).0
    }

    #[inline]
    pub fn mod_floor(&self, divisor: &Integer) -> Integer {
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) if (0..*b).contains(a) => self.clone(),
            (Small(a), Small(b)) if *b > 0 => a.rem_euclid(*b).into(),
            _ if !self.is_negative() && self < divisor => self.clone(),
            _ => self.div_mod_floor(divisor).1,
        }
    }

    /// The residue of least absolute value, for a positive modulus.
    pub fn mod_symmetric(&self, modulus: &Integer) -> Integer {
        let residue = self.mod_floor(modulus);
        if residue > modulus >> 1 { residue - modulus } else { residue }
    }

    /// The quotient by a number that is known to divide this one.
    pub fn div_exact(&self, divisor: &Integer) -> Integer {
        match (&self.0, &divisor.0) {
            (_, Small(1)) => self.clone(),
            (Small(_), _) => self / divisor,
            (Big(a), _) => {
                let b = divisor.big();
                signed(a.sign() * b.sign(), large::div_exact(a.magnitude(), b.magnitude()))
            }
        }
    }

    /// The quotient, if the divisor is nonzero and divides this number.
    pub fn checked_div_exact(&self, divisor: &Integer) -> Option<Integer> {
        let (quotient, remainder) = (!divisor.is_zero()).then(|| self.div_rem(divisor))?;
        remainder.is_zero().then_some(quotient)
    }

    /// The non-negative greatest common divisor.
    pub fn gcd(&self, other: &Integer) -> Integer {
        match (&self.0, &other.0) {
            (Small(1), _) | (_, Small(1)) => Integer::ONE,
            (Small(a), Small(b)) => a.unsigned_abs().gcd(&b.unsigned_abs()).into(),
            (Small(0), _) => other.abs(),
            (Small(_), Big(_)) => self.gcd(&(other % self)),
            (Big(_), Small(_)) => other.gcd(self),
            (Big(a), Big(b)) => signed(Sign::Plus, large::gcd(a.magnitude(), b.magnitude())),
        }
    }

    pub fn lcm(&self, other: &Integer) -> Integer {
        if self.is_zero() || other.is_zero() {
            return Integer::ZERO;
        }
        (self * other.div_exact(&self.gcd(other))).abs()
    }

    /// `(g, u, v)` with `u self + v other = g`, the non-negative gcd.
    pub fn extended_gcd(&self, other: &Integer) -> (Integer, Integer, Integer) {
        let (g, u) = large::gcd_with_cofactor(self.big().magnitude(), other.big().magnitude());
        let (g, u) = (signed(Sign::Plus, g), Integer::from(u) * i64::from(self.signum()));
        let v = if other.is_zero() { Integer::ZERO } else { (&g - &u * self).div_exact(other) };
        (g, u, v)
    }

    /// The inverse in `0..modulus`, if there is one.
    pub fn mod_inverse(&self, modulus: &Integer) -> Option<Integer> {
        let residue = self.mod_floor(modulus);
        let (g, u) = large::gcd_with_cofactor(residue.big().magnitude(), modulus.big().magnitude());
        signed(Sign::Plus, g).is_one().then(|| Integer::from(u).mod_floor(modulus))
    }

    /// `work(self, other)`, which the budget can stop however large they are.
    #[inline]
    pub fn within<R: Send + 'static>(
        &self,
        other: &Integer,
        budget: &Budget,
        work: fn(&Integer, &Integer) -> R,
    ) -> Result<R> {
        budget.aside([self.bits(), other.bits()], [self, other], work)
    }

    /// `self^|exponent|` modulo a nonzero number.
    pub fn mod_pow(&self, exponent: &Integer, modulus: &Integer, budget: &Budget) -> Result<Self> {
        let base = self.mod_floor(modulus);
        let mut power = Integer::ONE.mod_floor(modulus);
        for index in (0..exponent.bits()).rev() {
            budget.check()?;
            power = power.within(modulus, budget, |a, n| (a * a).mod_floor(n))?;
            if exponent.bit(index) {
                power = power.within(&base, budget, |a, b| a * b)?.within(
                    modulus,
                    budget,
                    Integer::mod_floor,
                )?;
            }
        }
        Ok(power)
    }

    /// A power that the caller knows to be of bearable size; else use [`Self::checked_pow`].
    pub fn pow(&self, exponent: u64) -> Integer {
        let Ok(power) = self.pow_with::<std::convert::Infallible>(exponent, |a, b| Ok(a * b));
        power
    }

    pub fn checked_pow(&self, exponent: u64, budget: &Budget) -> Result<Integer> {
        if self.bits() > 1 {
            budget.check_integer_bits(self.log2() * exponent as f64)?;
        }
        self.pow_with(exponent, |a, b| {
            budget.check().and_then(|()| a.within(b, budget, |a, b| a * b))
        })
    }

    fn pow_with<E>(
        &self,
        exponent: u64,
        multiply: impl Fn(&Integer, &Integer) -> std::result::Result<Integer, E>,
    ) -> std::result::Result<Integer, E> {
        let twos = self.trailing_zeros().unwrap_or(0);
        let odd = self >> twos;
        let mut power = Integer::ONE;
        for index in (0..64 - exponent.leading_zeros()).rev() {
            power = multiply(&power, &power)?;
            if exponent >> index & 1 == 1 {
                power = multiply(&power, &odd)?;
            }
        }
        Ok(if twos == 0 { power } else { power << (twos * exponent) })
    }

    /// The `n`th root of the absolute value, rounded down; `n` is positive.
    pub fn nth_root(&self, n: u32) -> Integer {
        let (value, degree) = (self.abs(), u64::from(n));
        let shift = value.bits() / degree / 2;
        if shift < 512 {
            return signed(Sign::Plus, value.big().magnitude().nth_root(n));
        }
        // The root of the upper half starts Newton's iteration from above, with half the digits.
        let mut root = ((&value >> (shift * degree)).nth_root(n) + 1) << shift;
        loop {
            let next = (&root * i64::from(n - 1) + &value / root.pow(degree - 1)) / i64::from(n);
            if next >= root {
                return root;
            }
            root = next;
        }
    }

    /// [`Self::nth_root`], which the budget can stop.
    pub fn root_within(&self, n: u32, budget: &Budget) -> Result<Integer> {
        let operand = (self.clone(), n);
        budget.aside([self.bits(); 2], [&operand; 2], |(value, n), _| value.nth_root(*n))
    }

    pub fn sqrt(&self) -> Integer {
        self.nth_root(2)
    }

    /// `(k, self / base^k)` for the largest such `k`; needs `self != 0` and `|base| > 1`.
    pub fn remove_factor(&self, base: &Integer) -> (u64, Integer) {
        if *base == 2 {
            let twos = self.trailing_zeros().unwrap_or(0);
            return (twos, self >> twos);
        }
        let Some(quotient) = self.checked_div_exact(base) else { return (0, self.clone()) };
        let (pairs, rest) = quotient.remove_factor(&(base * base));
        match rest.checked_div_exact(base) {
            Some(rest) => (2 * pairs + 2, rest),
            None => (2 * pairs + 1, rest),
        }
    }

    /// The product of `factors` by a balanced tree.
    pub fn product(factors: &[Integer], budget: &Budget) -> Result<Integer> {
        if factors.len() <= 2 {
            return factors.iter().try_fold(Integer::ONE, |product, factor| {
                product.within(factor, budget, |a, b| a * b)
            });
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let (left, right) = (Self::product(left, budget)?, Self::product(right, budget)?);
        budget.check_integer_bits((left.bits() + right.bits()) as f64)?;
        left.within(&right, budget, |a, b| a * b)
    }
}

/// Negates a number in two's complement.
pub fn negate(limbs: &mut [u64]) {
    let low_zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
    if let Some((lowest, higher)) = limbs[low_zeros..].split_first_mut() {
        *lowest = lowest.wrapping_neg();
        higher.iter_mut().for_each(|limb| *limb = !*limb);
    }
}

fn signed(sign: Sign, magnitude: BigUint) -> Integer {
    BigInt::from_biguint(sign, magnitude).into()
}

impl Default for Integer {
    fn default() -> Self {
        Integer::ZERO
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            (Big(_), Small(_)) => self.signum().cmp(&0),
            (Small(_), Big(_)) => 0.cmp(&other.signum()),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Integer {
    fn eq(&self, other: &i64) -> bool {
        self.to_i64() == Some(*other)
    }
}

impl PartialOrd<i64> for Integer {
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(self.cmp(&Integer::small(*other)))
    }
}
