//! Arithmetic modulo several word primes in lockstep, one prime to a vector lane.
//!
//! Vector code only comes out of functions that are inlined into [`Lanes::vectorize`], so kernels
//! are marked `#[inline(always)]` and use plain loops.

mod float;
mod montgomery;

pub use montgomery::Montgomery;

use crate::Modulus;
use crate::tuning::Instructions;
use bytemuck::{Pod, Zeroable};

pub const MAX_LANES: usize = 8;

/// The most lanes that [`Instructions::run`] takes. Estimates count in batches of so many primes.
pub const USUAL_LANES: usize = 4;

/// Vector lanes take primes below `2^PRIME_BITS`.
pub const PRIME_BITS: u32 = 49;

/// The width of the digits that [`Lanes::digit`] takes.
pub const DIGIT_BITS: u32 = 48;

/// One bit for each lane.
pub type Mask = u32;

/// Residues are kept lazily. With P = 2^49, a value is *tight* if its size is at most about P/2,
/// and *loose* up to 2.2 P. Sums and differences just add sizes.
pub trait Lanes: Copy + Send + Sync + 'static {
    type Vector: Pod + Send + Sync;
    const COUNT: usize;
    const ALL: Mask = (1 << Self::COUNT) - 1;

    /// Lanes of the same kind for `COUNT` other odd primes.
    fn with_primes(self, primes: &[u64]) -> Self;
    fn prime(self, lane: usize) -> u64;
    /// Runs `kernel` with the processor's vector instructions enabled.
    fn vectorize<T>(self, kernel: impl FnOnce() -> T) -> T;

    /// A tight vector from residues in `0..p`.
    fn pack(self, residues: [u64; MAX_LANES]) -> Self::Vector;
    /// Residues in `0..p`.
    fn unpack(self, a: Self::Vector) -> [u64; MAX_LANES];
    /// A word below P in every lane, divided by [`Self::digit_scale`]. Tight for a digit.
    fn digit(self, digit: u64) -> Self::Vector;
    fn digit_scale(self) -> Self::Vector;
    /// The next `COUNT` residues of a prime that all lanes share, divided by [`Self::digit_scale`].
    fn load(self, residues: &[u64]) -> Self::Vector;
    /// The inverse of [`Self::load`], for a size of up to 8 P.
    fn store(self, a: Self::Vector, residues: &mut [u64]);

    /// The bits of one lane in all of them, which must share their prime.
    fn splat(self, cell: u64) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Makes a value of size up to 16 P tight.
    fn reduce(self, a: Self::Vector) -> Self::Vector;
    /// Needs `|a b| < 4 P p`, and gives a size of at most `p/2 + |a b|/(8 P)`.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The loose sum of at most three products of a tight and a loose value.
    fn combine<const N: usize>(
        self,
        tight: [Self::Vector; N],
        loose: [Self::Vector; N],
    ) -> Self::Vector;
    /// The tight sum of `length` products of tight values.
    fn dot(
        self,
        length: usize,
        pair: impl Fn(usize) -> (Self::Vector, Self::Vector),
    ) -> Self::Vector;
    /// The lanes in which a tight value is zero.
    fn zeros(self, a: Self::Vector) -> Mask;

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        Self::Vector::zeroed()
    }

    /// A number below every prime, in all lanes.
    #[inline(always)]
    fn constant(self, value: u64) -> Self::Vector {
        self.pack([value; MAX_LANES])
    }

    #[inline(always)]
    fn neg(self, a: Self::Vector) -> Self::Vector {
        self.sub(self.zero(), a)
    }

    #[inline(always)]
    fn mul_tight(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.reduce(self.mul(a, b))
    }

    /// A power, of size at most P, of a base of that size.
    #[inline(always)]
    fn pow(self, base: Self::Vector, exponent: usize) -> Self::Vector {
        let Some(top) = exponent.checked_ilog2() else { return self.constant(1) };
        let mut power = base;
        for index in (0..top).rev() {
            power = self.mul(power, power);
            if exponent >> index & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// The tight inverse; zero stays zero.
    #[inline(always)]
    fn inverse(self, a: Self::Vector) -> Self::Vector {
        let mut residues = self.unpack(a);
        for (lane, residue) in residues.iter_mut().enumerate().take(Self::COUNT) {
            *residue = Modulus::new(self.prime(lane)).inverse(*residue).unwrap_or(0);
        }
        self.pack(residues)
    }

    /// Inverts values of size up to P, which are nonzero in every lane, with one inversion.
    #[inline(always)]
    fn invert_all(self, values: &mut [Self::Vector]) {
        let mut product = self.constant(1);
        let mut before = Vec::with_capacity(values.len());
        for value in values.iter() {
            before.push(product);
            product = self.mul(product, *value);
        }
        let mut inverse = self.inverse(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul_tight(before, inverse), self.mul(inverse, *value));
        }
    }
}

/// Work that is written once for all kinds of lanes.
pub trait LaneJob {
    type Output;
    /// `lanes` only shows the kind: the job chooses its own primes.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

impl Instructions {
    pub fn run<J: LaneJob>(self, job: J) -> J::Output {
        #[cfg(target_arch = "x86_64")]
        let simd = pulp::x86::V3::try_new();
        #[cfg(target_arch = "aarch64")]
        let simd = pulp::aarch64::Neon::try_new();
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let simd = None::<pulp::Scalar>;
        match simd.filter(|_| self != Instructions::Portable) {
            Some(simd) => job.run(float::Floats::new(simd, &[3; MAX_LANES])),
            None => job.run(Montgomery::new(3)),
        }
    }

    /// [`Self::run`], in eight lanes if there are such and the job can fill them.
    pub fn run_wide<J: LaneJob>(self, fills: bool, job: J) -> J::Output {
        #[cfg(target_arch = "x86_64")]
        if fills
            && self == Instructions::Wide
            && let Some(simd) = pulp::x86::V4::try_new()
        {
            return job.run(float::Floats::new(simd, &[3; MAX_LANES]));
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = fills;
        self.run(job)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, proth, testing::rounds};

    struct AgainstWords;

    impl LaneJob for AgainstWords {
        type Output = ();

        fn run<L: Lanes>(self, lanes: L) {
            let lanes = lanes.with_primes(&proth::primes(L::COUNT, &Default::default()).unwrap());
            let random = &mut Random::new(1);
            for round in 0..rounds(300) as u64 {
                // Values near p/2 have the greatest size, so they probe the bounds.
                let spread = if round % 2 == 0 { 9 } else { lanes.prime(L::COUNT - 1) / 2 };
                let mut sample =
                    |lane: usize| lanes.prime(lane % L::COUNT) / 2 - random.below(spread);
                let [a, b] = [0; 2].map(|_| std::array::from_fn(&mut sample));
                let (x, y) = (lanes.pack(a), lanes.pack(b));
                let fourfold = lanes.add(lanes.add(y, y), lanes.add(y, y));
                let results = [
                    (1, lanes.mul(x, y)),
                    (12, lanes.combine([x; 3], [fourfold; 3])),
                    (round, lanes.dot(round as usize, |_| (x, y))),
                    (1, lanes.mul(lanes.mul(x, lanes.pow(y, 6)), lanes.inverse(lanes.pow(y, 5)))),
                ];
                for (lane, (count, found)) in (0..L::COUNT).flat_map(|l| results.map(|r| (l, r))) {
                    let p = Modulus::new(lanes.prime(lane));
                    assert_eq!(lanes.unpack(found)[lane], p.mul(count, p.mul(a[lane], b[lane])));
                }
            }
        }
    }

    #[test]
    fn lanes_agree_with_word_arithmetic() {
        Instructions::Wide.run_wide(true, AgainstWords);
        Instructions::Vector.run(AgainstWords);
        Instructions::Portable.run(AgainstWords);
    }
}
