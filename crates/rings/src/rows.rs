//! Adding a short multiple of a long row of word residues: the step of Euclid's algorithm, and the
//! schoolbook product.

use crate::Modulus;
use crate::lanes::{LaneJob, Lanes, MAX_LANES, PRIME_BITS};
use crate::ring::products::{overlap, product_length};
use crate::tuning::{Costs, Instructions};

/// Shorter rows do not pay for setting up the lanes.
const SHORTEST_IN_LANES: usize = 10;
const SHORTEST_IN_WIDE_LANES: usize = 48;

/// Nanoseconds for [`add_product`].
pub fn cost(costs: &Costs, modulus: Modulus, short: usize, long: usize) -> f64 {
    let per_entry =
        if modulus.value() >> PRIME_BITS == 0 { costs.row_entry } else { costs.wide_row_entry };
    short.div_ceil(2) as f64 * (costs.row_pass + per_entry * long as f64)
}

/// `target += short long` as polynomials, cut to the length of `target`.
pub fn add_product(modulus: Modulus, target: &mut [u64], short: &[u64], long: &[u64]) {
    let Some((&first, &last)) = long.first().zip(long.last()) else { return };
    for (pair, shift) in short.chunks(2).zip((0..target.len()).step_by(2)) {
        let factors = [pair[0], pair.get(1).copied().unwrap_or(0)];
        let target = &mut target[shift..];
        target[0] = modulus.add_two_products(target[0], factors, [first, 0]);
        if let Some(top) = target.get_mut(long.len()) {
            *top = modulus.add_two_products(*top, factors, [0, last]);
        }
        let length = target.len().min(long.len());
        let (target, long) = (&mut target[1..length], &long[..length]);
        let job = RowUpdate { modulus, target, factors, long };
        let done = match modulus.value() >> PRIME_BITS {
            _ if length < SHORTEST_IN_LANES => 0,
            0 => Instructions::Wide.run_wide(length >= SHORTEST_IN_WIDE_LANES, job),
            _ => job.in_wide_lanes().unwrap_or_else(|job| Instructions::Portable.run(job)),
        };
        for (entry, pair) in target[done..].iter_mut().zip(long[done..].windows(2)) {
            *entry = modulus.add_two_products(*entry, factors, [pair[1], pair[0]]);
        }
    }
}

/// One coefficient of a product.
#[inline]
pub fn coefficient(modulus: Modulus, a: &[u64], b: &[u64], k: usize) -> u64 {
    if k >= product_length(a.len(), b.len()) {
        return 0;
    }
    let (from, to) = overlap(a.len(), b.len(), k).into_inner();
    modulus.dot(a[from..=to].iter().copied().zip(b[k - to..=k - from].iter().rev().copied()))
}

/// Reduces words below `2^PRIME_BITS`.
pub fn reduce(modulus: Modulus, words: &mut [u64]) {
    let done = match modulus.value() >> PRIME_BITS {
        0 => Instructions::Vector.run(Reduction { modulus, words }),
        _ => return,
    };
    words[done..].iter_mut().for_each(|word| *word = modulus.reduce(*word));
}

struct Reduction<'a> {
    modulus: Modulus,
    words: &'a mut [u64],
}

impl LaneJob for Reduction<'_> {
    /// How many words were done.
    type Output = usize;

    fn run<L: Lanes>(self, lanes: L) -> usize {
        if L::COUNT == 1 {
            return 0;
        }
        let lanes = lanes.with_primes(&[self.modulus.value(); MAX_LANES]);
        lanes.vectorize(
            #[inline(always)]
            || {
                for words in self.words.chunks_exact_mut(L::COUNT) {
                    lanes.store(lanes.load(words), words);
                }
            },
        );
        self.words.len() - self.words.len() % L::COUNT
    }
}

/// `target[i] += factors[0] long[i + 1] + factors[1] long[i]`.
struct RowUpdate<'a> {
    modulus: Modulus,
    target: &'a mut [u64],
    factors: [u64; 2],
    long: &'a [u64],
}

impl RowUpdate<'_> {
    /// Shoup's products in the lanes of AVX-512, which multiply whole words. Gives the job back
    /// without those, or if sums of 8 residues overflow.
    fn in_wide_lanes(self) -> Result<usize, Self> {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = pulp::x86::V4::try_new().filter(|_| self.modulus.value() >> 61 == 0) {
            let RowUpdate { modulus, target, factors: [a, b], long } = self;
            let (n, prepared) = (modulus.value(), [a, b].map(|factor| modulus.multiplier(factor)));
            simd.vectorize(
                #[inline(always)]
                || {
                    for (entry, (&x, &y)) in target.iter_mut().zip(long[1..].iter().zip(long)) {
                        let quotient = prepared[0]
                            .rough_quotient(x)
                            .wrapping_add(prepared[1].rough_quotient(y));
                        let sum =
                            entry.wrapping_add(a.wrapping_mul(x)).wrapping_add(b.wrapping_mul(y));
                        let rest = sum.wrapping_sub(quotient.wrapping_mul(n));
                        let rest = rest.min(rest.wrapping_sub(n << 2));
                        let rest = rest.min(rest.wrapping_sub(n << 1));
                        *entry = rest.min(rest.wrapping_sub(n));
                    }
                },
            );
            return Ok(target.len());
        }
        Err(self)
    }
}

impl LaneJob for RowUpdate<'_> {
    /// How many entries were done.
    type Output = usize;

    fn run<L: Lanes>(self, lanes: L) -> usize {
        let RowUpdate { modulus, target, factors, long } = self;
        // Montgomery's form needs an odd modulus.
        if L::COUNT == 1 && modulus.value() % 2 == 0 {
            return 0;
        }
        let lanes = lanes.with_primes(&[modulus.value(); MAX_LANES]);
        lanes.vectorize(
            #[inline(always)]
            || {
                let factors = [lanes.constant(factors[0]), lanes.constant(factors[1])];
                let sources = long[1..].chunks_exact(L::COUNT).zip(long.chunks_exact(L::COUNT));
                for (entries, (own, below)) in target.chunks_exact_mut(L::COUNT).zip(sources) {
                    let change = lanes.combine(factors, [lanes.load(own), lanes.load(below)]);
                    lanes.store(lanes.add(lanes.load(entries), change), entries);
                }
            },
        );
        target.len() - target.len() % L::COUNT
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, testing::rounds};

    #[test]
    fn matches_products_taken_one_by_one() {
        let random = &mut Random::new(1);
        let wide = [1 << 49, (1 << 61) - 1, (1 << 63) - 1, 1 << 63, u64::MAX];
        for n in [2, 3, 4, 65537, 1 << 40, (1 << 49) - 1].into_iter().chain(wide) {
            let modulus = Modulus::new(n);
            for round in 0..rounds(300) {
                let (top, spread) = [(n, n), (n, 2), (n / 2 + 1, 2)][round % 3];
                let [mut target, short, long] = [90, 6, 90].map(|most| {
                    Vec::from_iter((0..random.below(most)).map(|_| top - 1 - random.below(spread)))
                });
                let mut expected = target.clone();
                for (i, &a) in short.iter().enumerate() {
                    for (entry, &b) in expected.iter_mut().skip(i).zip(&long) {
                        *entry = modulus.add(*entry, modulus.mul(a, b));
                    }
                }
                add_product(modulus, &mut target, &short, &long);
                assert_eq!(target, expected, "{n}");
            }
        }
    }
}
