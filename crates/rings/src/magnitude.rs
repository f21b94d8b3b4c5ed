//! Proven bounds on sizes, in floating point.
//!
//! Only the four operations are used, each of which errs by a factor of at most 1 + 2^-53. Nothing
//! is subtracted, and no value passes through more than 2^33 roundings, since no sum has 2^32
//! terms. So a [`Magnitude`] errs by a factor below 1 + 2^-19, and its logarithm by less than
//! [`MARGIN`].

use crate::Integer;
use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};
use std::iter::Sum;
use std::ops::Add;

const MARGIN: f64 = 1.0 / (1 << 18) as f64;
const LIMB: f64 = (1u128 << 64) as f64;

/// Nearly the absolute value of an integer of any size: `leading 2^(64 skipped)`, where `leading`
/// is at least 1 unless the value is zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Magnitude {
    leading: f64,
    skipped: usize,
}

impl Magnitude {
    #[inline]
    pub fn of(value: &Integer) -> Magnitude {
        if let Some(small) = value.to_i64() {
            return Magnitude { leading: (small as f64).abs(), skipped: 0 };
        }
        let limbs = value.limbs();
        let skipped = limbs.len().saturating_sub(2);
        let leading = limbs.rev().take(2).fold(0.0, |high, limb| high * LIMB + limb as f64);
        Magnitude { leading, skipped }
    }

    /// The sum of the absolute values.
    pub fn norm(values: &[Integer]) -> Magnitude {
        values.iter().map(Magnitude::of).sum()
    }

    /// Of an integer or a norm.
    #[inline]
    pub fn squared(self) -> Magnitude {
        Magnitude { leading: self.leading * self.leading, skipped: 2 * self.skipped }
    }

    /// An upper bound on log2, and 0 for zero.
    pub fn bits(self) -> f64 {
        if self.leading == 0.0 { 0.0 } else { self.log2() + MARGIN }
    }

    /// A lower bound on log2, for a nonzero value.
    pub fn least_bits(self) -> f64 {
        self.log2() - MARGIN
    }

    /// [`Self::bits`] for the length of a vector of integers or norms.
    pub fn length_bits(entries: impl Iterator<Item = Magnitude>) -> f64 {
        entries.map(Magnitude::squared).sum::<Magnitude>().bits() / 2.0
    }

    /// A whole number above `bits`, a sum of bounds that may be short by the roundings of 2^32
    /// steps.
    pub fn ceiling(bits: f64) -> u64 {
        (bits * (1.0 + MARGIN)) as u64 + 1
    }

    /// Within 2^-28 for fewer than 2^24 bits, and beyond that within two roundings more.
    fn log2(self) -> f64 {
        // Splits off a power of two that leaves m between the roots of 1/2 and of 2.
        let bits = self.leading.to_bits();
        let exponent = (bits - FRAC_1_SQRT_2.to_bits()) >> 52;
        let m = f64::from_bits(bits - (exponent << 52));
        // ln m is 2 artanh t. As |t| < 0.172, the terms left out add less than 2^-31 to artanh.
        let t = (m - 1.0) / (m + 1.0);
        let series = [9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(0.0, |sum, odd| sum * t * t + 1.0 / odd);
        (exponent as i64 + 64 * self.skipped as i64) as f64 + 2.0 * LOG2_E * t * series
    }
}

impl Add for Magnitude {
    type Output = Magnitude;

    #[inline]
    fn add(self, other: Magnitude) -> Magnitude {
        if self.skipped == other.skipped {
            return Magnitude { leading: self.leading + other.leading, ..self };
        }
        let (high, low) = if self.skipped > other.skipped { (self, other) } else { (other, self) };
        // No leading part reaches 2^400, so eight limbs down it is far below one rounding.
        let scaled = (0..(high.skipped - low.skipped).min(8)).fold(low.leading, |x, _| x / LIMB);
        Magnitude { leading: high.leading + scaled, ..high }
    }
}

impl Sum for Magnitude {
    fn sum<I: Iterator<Item = Magnitude>>(terms: I) -> Magnitude {
        terms.fold(Magnitude::default(), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, testing::rounds};

    /// Checks `least <= log2 value <= most` to 2^-10 bits, by the length of a power.
    fn assert_between(least: f64, value: &Integer, most: f64) {
        let bits = value.pow(1024).bits() as f64;
        assert!(1024.0 * least < bits && bits - 1.0 <= 1024.0 * most, "{least} {value} {most}");
        assert!(most - least < 1e-4);
    }

    #[test]
    fn bounds_hold_and_are_tight() {
        let random = &mut Random::new(1);
        for _ in 0..rounds(100) {
            let sizes = Vec::from_iter((0..random.below(5)).map(|_| random.below(700)));
            let mut values = Vec::from_iter(sizes.iter().map(|&bits| random.signed_bits(bits)));
            values.push(Integer::ONE << random.below(200));
            let norm = Magnitude::norm(&values);
            let exact = values.iter().fold(Integer::ZERO, |sum, c| sum + c.abs());
            assert_between(norm.least_bits(), &exact, norm.bits());
            let twice = 2.0 * Magnitude::length_bits(values.iter().map(Magnitude::of));
            let exact = values.iter().fold(Integer::ZERO, |sum, c| sum + c * c);
            assert_between(twice - 3.0 * MARGIN, &exact, twice);
        }
    }

    #[test]
    fn the_logarithm_is_as_close_as_claimed() {
        let random = &mut Random::new(2);
        for _ in 0..rounds(10_000) {
            let value = (random.word() >> random.below(64)).max(1);
            let error = Magnitude::of(&value.into()).log2() - (value as f64).log2();
            assert!(error.abs() < 0.5f64.powi(28), "{value}");
        }
    }
}
