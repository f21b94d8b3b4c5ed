//! The portable path: a single lane of Montgomery residues, for any odd word prime.

use super::{Lanes, MAX_LANES, Mask};
use std::hint::select_unpredictable;

/// The word `a` stands for `a / 2^64` and lies in `0..prime`.
#[derive(Clone, Copy)]
pub struct Montgomery {
    prime: u64,
    /// The inverse of the prime modulo 2^64.
    inverse: u64,
    /// 2^128 modulo the prime.
    square: u64,
}

impl Montgomery {
    pub fn new(prime: u64) -> Self {
        let square = ((u128::MAX % u128::from(prime)) as u64 + 1) % prime;
        Montgomery { prime, inverse: crate::integer::inverse_modulo_word(prime), square }
    }

    /// `value / 2^64`, for `value < prime 2^64`.
    #[inline(always)]
    fn divide(self, value: u128) -> u64 {
        let multiple =
            u128::from((value as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((value >> 64) as u64, (multiple >> 64) as u64)
    }
}

impl Lanes for Montgomery {
    type Vector = u64;
    const COUNT: usize = 1;

    fn with_primes(self, primes: &[u64]) -> Self {
        Montgomery::new(primes[0])
    }

    #[inline(always)]
    fn prime(self, _: usize) -> u64 {
        self.prime
    }

    #[inline(always)]
    fn vectorize<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    #[inline(always)]
    fn pack(self, residues: [u64; MAX_LANES]) -> u64 {
        self.mul(residues[0], self.square)
    }

    #[inline(always)]
    fn unpack(self, a: u64) -> [u64; MAX_LANES] {
        [self.divide(a.into()); MAX_LANES]
    }

    #[inline(always)]
    fn digit(self, digit: u64) -> u64 {
        if digit < self.prime { digit } else { digit % self.prime }
    }

    #[inline(always)]
    fn digit_scale(self) -> u64 {
        self.square
    }

    #[inline(always)]
    fn load(self, residues: &[u64]) -> u64 {
        residues[0]
    }

    #[inline(always)]
    fn store(self, a: u64, residues: &mut [u64]) {
        residues[0] = a;
    }

    #[inline(always)]
    fn splat(self, cell: u64) -> u64 {
        cell
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.prime - b)
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(select_unpredictable(a < b, self.prime, 0))
    }

    #[inline(always)]
    fn reduce(self, a: u64) -> u64 {
        a
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.divide(u128::from(a) * u128::from(b))
    }

    #[inline(always)]
    fn combine<const N: usize>(self, tight: [u64; N], loose: [u64; N]) -> u64 {
        if self.prime >> 62 == 0 {
            self.divide((0..N).map(|i| u128::from(tight[i]) * u128::from(loose[i])).sum())
        } else {
            (0..N).fold(0, |sum, i| self.add(sum, self.mul(tight[i], loose[i])))
        }
    }

    #[inline(always)]
    fn dot(self, length: usize, pair: impl Fn(usize) -> (u64, u64)) -> u64 {
        let block = 1 << self.prime.leading_zeros();
        (0..length).step_by(block).fold(0, |total, start| {
            let pairs = (start..length.min(start + block)).map(&pair);
            self.add(total, self.divide(pairs.map(|(a, b)| u128::from(a) * u128::from(b)).sum()))
        })
    }

    #[inline(always)]
    fn zeros(self, a: u64) -> Mask {
        Mask::from(a == 0)
    }
}
