//! Residues as whole numbers in `f64` lanes. A fused multiply-add recovers the part of a product
//! that rounding drops, so every step is exact.

use super::{Lanes, MAX_LANES, Mask};
use pulp::Simd;

/// Adding this rounds a number below 2^51 to a whole one.
const ROUND: f64 = 1.5 * (1u64 << 52) as f64;
/// Adding this rounds a number below 2^100 to a multiple of 2^49.
const SPLIT: f64 = 1.5 * (1u128 << 101) as f64;
/// So many products of tight values stay below 2^100. The low parts of twice as many less one, with
/// three tight values, stay within 2^53.
const DOT_BLOCK: usize = 14;

#[derive(Clone, Copy)]
pub struct Floats<S: Simd> {
    simd: S,
    primes: S::f64s,
    reciprocals: S::f64s,
}

/// A sum of products, exactly `(high - SPLIT) + low`.
#[derive(Clone, Copy)]
struct Split<V> {
    high: V,
    low: V,
}

impl<S: Simd> Floats<S> {
    pub fn new(simd: S, primes: &[u64]) -> Self {
        let value = |lane: usize| primes[lane] as f64;
        Floats { simd, primes: Self::vector(value), reciprocals: Self::vector(|l| 1.0 / value(l)) }
    }

    #[inline(always)]
    fn vector(lane: impl Fn(usize) -> f64) -> S::f64s {
        let mut values = [0.0; MAX_LANES];
        for (index, value) in values.iter_mut().enumerate().take(S::F64_LANES) {
            *value = lane(index);
        }
        pulp::cast_lossy(values)
    }

    #[inline(always)]
    fn lane(vector: &S::f64s, lane: usize) -> f64 {
        bytemuck::cast_slice(std::slice::from_ref(vector))[lane]
    }

    #[inline(always)]
    fn start(self, (a, b): (S::f64s, S::f64s)) -> Split<S::f64s> {
        let split = self.simd.splat_f64s(SPLIT);
        let high = self.simd.mul_add_f64s(a, b, split);
        Split { high, low: self.simd.mul_add_f64s(a, b, self.sub(split, high)) }
    }

    #[inline(always)]
    fn extend(self, sum: Split<S::f64s>, (a, b): (S::f64s, S::f64s)) -> Split<S::f64s> {
        let high = self.simd.mul_add_f64s(a, b, sum.high);
        let dropped = self.simd.mul_add_f64s(a, b, self.sub(sum.high, high));
        Split { high, low: self.add(sum.low, dropped) }
    }

    #[inline(always)]
    fn finish(self, sum: Split<S::f64s>) -> S::f64s {
        self.add(self.reduce(self.sub(sum.high, self.simd.splat_f64s(SPLIT))), sum.low)
    }
}

impl<S: Simd> Lanes for Floats<S> {
    type Vector = S::f64s;
    const COUNT: usize = S::F64_LANES;

    fn with_primes(self, primes: &[u64]) -> Self {
        Floats::new(self.simd, primes)
    }

    #[inline(always)]
    fn prime(self, lane: usize) -> u64 {
        Self::lane(&self.primes, lane) as i64 as u64
    }

    #[inline(always)]
    fn vectorize<T>(self, kernel: impl FnOnce() -> T) -> T {
        self.simd.vectorize(kernel)
    }

    #[inline(always)]
    fn pack(self, residues: [u64; MAX_LANES]) -> S::f64s {
        self.reduce(Self::vector(|lane| residues[lane] as i64 as f64))
    }

    #[inline(always)]
    fn constant(self, value: u64) -> S::f64s {
        self.reduce(self.digit(value))
    }

    #[inline(always)]
    fn unpack(self, a: S::f64s) -> [u64; MAX_LANES] {
        let mut words = [0; MAX_LANES];
        self.store(a, &mut words);
        words
    }

    #[inline(always)]
    fn load(self, residues: &[u64]) -> S::f64s {
        let words: S::u64s =
            bytemuck::pod_read_unaligned(bytemuck::cast_slice(&residues[..Self::COUNT]));
        let shifted = self.simd.or_u64s(words, self.simd.splat_u64s(ROUND.to_bits()));
        self.sub(self.simd.transmute_f64s_u64s(shifted), self.simd.splat_f64s(ROUND))
    }

    #[inline(always)]
    fn store(self, a: S::f64s, residues: &mut [u64]) {
        let (simd, tight) = (self.simd, self.reduce(a));
        let negative = simd.less_than_f64s(tight, self.zero());
        let least = simd.select_f64s(negative, self.add(tight, self.primes), tight);
        // After adding ROUND, the low bits of the float are the number.
        let shifted = simd.transmute_u64s_f64s(self.add(least, simd.splat_f64s(ROUND)));
        let words = simd.xor_u64s(shifted, simd.splat_u64s(ROUND.to_bits()));
        residues[..Self::COUNT].copy_from_slice(bytemuck::cast_slice(std::slice::from_ref(&words)));
    }

    #[inline(always)]
    fn digit(self, digit: u64) -> S::f64s {
        let shifted = self.simd.transmute_f64s_u64s(self.simd.splat_u64s(digit | ROUND.to_bits()));
        self.sub(shifted, self.simd.splat_f64s(ROUND))
    }

    #[inline(always)]
    fn digit_scale(self) -> S::f64s {
        self.simd.splat_f64s(1.0)
    }

    #[inline(always)]
    fn splat(self, cell: u64) -> S::f64s {
        self.simd.splat_f64s(f64::from_bits(cell))
    }

    #[inline(always)]
    fn add(self, a: S::f64s, b: S::f64s) -> S::f64s {
        self.simd.add_f64s(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::f64s, b: S::f64s) -> S::f64s {
        self.simd.sub_f64s(a, b)
    }

    #[inline(always)]
    fn reduce(self, a: S::f64s) -> S::f64s {
        let round = self.simd.splat_f64s(ROUND);
        let quotient = self.sub(self.simd.mul_add_f64s(a, self.reciprocals, round), round);
        self.simd.negate_mul_add_f64s(quotient, self.primes, a)
    }

    #[inline(always)]
    fn mul(self, a: S::f64s, b: S::f64s) -> S::f64s {
        let high = self.simd.mul_f64s(a, b);
        self.sub(self.reduce(high), self.simd.negate_mul_add_f64s(a, b, high))
    }

    #[inline(always)]
    fn combine<const N: usize>(self, tight: [S::f64s; N], loose: [S::f64s; N]) -> S::f64s {
        const { assert!(N >= 1 && N <= 3) };
        let mut sum = self.start((tight[0], loose[0]));
        for index in 1..N {
            sum = self.extend(sum, (tight[index], loose[index]));
        }
        self.finish(sum)
    }

    #[inline(always)]
    fn dot(self, length: usize, pair: impl Fn(usize) -> (S::f64s, S::f64s)) -> S::f64s {
        if length == 1 {
            let (a, b) = pair(0);
            return self.mul_tight(a, b);
        }
        let (mut total, mut done, split) = (self.zero(), 0, self.simd.splat_f64s(SPLIT));
        // Two sums at a time hide the latency of each. No block is left with a single product.
        while done < length {
            let end = if length - done < 2 * DOT_BLOCK { length } else { done + 2 * DOT_BLOCK - 2 };
            let (mut even, mut odd) = (self.start(pair(done)), self.start(pair(done + 1)));
            done += 2;
            while done + 2 <= end {
                (even, odd) = (self.extend(even, pair(done)), self.extend(odd, pair(done + 1)));
                done += 2;
            }
            if done < end {
                (even, done) = (self.extend(even, pair(done)), end);
            }
            let highs = self.add(
                self.reduce(self.sub(even.high, split)),
                self.reduce(self.sub(odd.high, split)),
            );
            let lows = self.add(self.add(even.low, odd.low), total);
            total = self.reduce(self.add(highs, lows));
        }
        total
    }

    #[inline(always)]
    fn zeros(self, a: S::f64s) -> Mask {
        let mut mask = 0;
        for lane in 0..Self::COUNT {
            mask |= Mask::from(Self::lane(&a, lane) == 0.0) << lane;
        }
        mask
    }
}
