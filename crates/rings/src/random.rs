//! Seeded random numbers, the same on every machine.

use crate::Integer;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Random(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in `0..bound`, for a positive bound.
    pub fn below(&mut self, bound: u64) -> u64 {
        let mask = u64::MAX >> (bound | 1).leading_zeros();
        loop {
            let candidate = self.word() & mask;
            if candidate < bound.max(1) {
                return candidate;
            }
        }
    }

    /// Uniform in `0..2^bits`.
    pub fn bits(&mut self, bits: u64) -> Integer {
        let limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| self.word()).collect();
        Integer::from_limbs(false, &limbs) >> (64 * limbs.len() as u64 - bits)
    }

    /// Uniform in `-2^bits..2^bits`.
    pub fn signed_bits(&mut self, bits: u64) -> Integer {
        self.bits(bits + 1) - (Integer::ONE << bits)
    }

    /// Uniform in `0..bound`, for a positive bound.
    pub fn integer_below(&mut self, bound: &Integer) -> Integer {
        loop {
            let candidate = self.bits(bound.bits());
            if candidate.cmp_abs(bound).is_lt() || bound.is_zero() {
                return candidate;
            }
        }
    }
}
