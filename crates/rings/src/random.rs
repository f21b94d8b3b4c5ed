//! Seeded random numbers, the same on every machine.

use crate::{Budget, Integer};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

#[derive(Clone, Debug)]
pub struct Random {
    generator: Xoshiro256PlusPlus,
    /// Words to give first, from the last.
    chosen: Vec<u64>,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Random { generator: Xoshiro256PlusPlus::seed_from_u64(seed), chosen: Vec::new() }
    }

    /// For an algorithm that checks what it draws, and draws again. Tests choose the first words
    /// through [`Tuning::first_draws`](crate::tuning::Tuning::first_draws).
    pub fn drawing(budget: &Budget) -> Self {
        Random {
            chosen: budget.tuning().first_draws.iter().rev().copied().collect(),
            ..Random::new(0)
        }
    }

    pub fn word(&mut self) -> u64 {
        self.chosen.pop().unwrap_or_else(|| self.generator.next_u64())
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
