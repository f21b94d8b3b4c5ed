//! Integers to and from machine numbers, limbs and text.

use super::{Big, Integer, Small, large, signed};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use rayon::iter::Either;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

macro_rules! from_primitive {
    ($($type:ty),*) => {$(
        impl From<$type> for Integer {
            #[inline]
            fn from(value: $type) -> Self {
                match value.to_i64() {
                    Some(small) => Integer(Small(small)),
                    None => Integer(Big(Arc::new(value.into()))),
                }
            }
        }
    )*};
}

from_primitive!(i32, u32, i64, u64, usize, i128, u128, BigInt);

impl Integer {
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            Big(_) => None,
        }
    }

    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        self.to_i64().map(i128::from).or_else(|| self.big().to_i128())
    }

    pub fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Small(value) => value.to_u64(),
            Big(value) => value.to_u64(),
        }
    }

    pub fn to_usize(&self) -> Option<usize> {
        self.to_u64()?.to_usize()
    }

    /// The nearest machine real; infinite beyond their range.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(value) => *value as f64,
            Big(value) => value.to_f64().unwrap_or(f64::INFINITY * f64::from(self.signum())),
        }
    }

    pub fn to_bigint(&self) -> BigInt {
        self.big().into_owned()
    }

    pub fn into_bigint(self) -> BigInt {
        match self.0 {
            Small(value) => value.into(),
            Big(value) => Arc::unwrap_or_clone(value),
        }
    }

    /// The 64-bit digits of the absolute value, least significant first; none for zero.
    #[inline]
    pub fn limbs(&self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        match &self.0 {
            Small(value) => Either::Left((*value != 0).then_some(value.unsigned_abs()).into_iter()),
            Big(value) => Either::Right(value.iter_u64_digits()),
        }
    }

    pub fn from_limbs(negative: bool, limbs: &[u64]) -> Integer {
        let length = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        match limbs[..length] {
            [] => Integer::ZERO,
            [limb] if negative => (-i128::from(limb)).into(),
            [limb] => limb.into(),
            ref limbs => {
                signed(if negative { Sign::Minus } else { Sign::Plus }, large::from_limbs(limbs))
            }
        }
    }

    /// Reads ASCII decimal digits; halving keeps the cost near that of one product.
    fn from_digits(digits: &[u8]) -> Integer {
        const WORD_DIGITS: usize = 18;
        if digits.len() > 100 * WORD_DIGITS {
            let (high, low) = digits.split_at(digits.len() / 2);
            let scale = Integer::small(10).pow(low.len() as u64);
            return Self::from_digits(high) * scale + Self::from_digits(low);
        }
        digits.chunks(WORD_DIGITS).fold(Integer::ZERO, |value, chunk| {
            let word = chunk.iter().fold(0, |word, digit| word * 10 + i64::from(digit - b'0'));
            value * 10i64.pow(chunk.len() as u32) + word
        })
    }
}

impl FromStr for Integer {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes();
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return Err(crate::Error::invalid("int", format!("{text:?} is not an integer.")));
        }
        let magnitude = Integer::from_digits(digits);
        Ok(if text.starts_with('-') { -magnitude } else { magnitude })
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(value) => value.fmt(f),
            Big(value) => {
                f.pad_integral(!self.is_negative(), "", &large::to_decimal(value.magnitude()))
            }
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
