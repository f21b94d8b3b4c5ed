//! Sums of products of dense polynomials modulo any word, by number-theoretic transforms.

mod butterflies;
mod quotient;
mod transform;

use crate::lanes::{LaneJob, Lanes, MAX_LANES, PRIME_BITS};
use crate::tuning::Costs;
use crate::{Budget, Modulus, Result, Sums, parallel, primes, proth, rows};
use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use transform::Transform;

pub use butterflies::Butterflies;
pub use quotient::{Verdict, quotient};
pub use transform::CACHED_TABLES;

pub const LONGEST: usize = 1 << proth::TWO_ADICITY;
const SHORTEST: usize = 32;

/// A result that overshoots a power of two by so few coefficients gets them from dot products.
const OVERSHOOT: usize = 4;

/// The length of the transforms for results of `length` coefficients.
fn transform_length(length: usize) -> usize {
    length.saturating_sub(OVERSHOOT).next_power_of_two().max(SHORTEST)
}

/// Nanoseconds for `transforms` transforms of results of `length` coefficients.
pub fn cost(costs: &Costs, modulus: Modulus, transforms: usize, length: usize) -> f64 {
    let length = transform_length(length);
    let per_entry = costs.transform_entry + costs.transform_level * f64::from(length.ilog2());
    let primes = if is_own_prime(modulus, length) { 1 } else { primes_needed(modulus, length) };
    (primes * transforms) as f64 * (length as f64 * per_entry + costs.transform_setup)
}

fn primes_needed(modulus: Modulus, addends: usize) -> usize {
    let bits = 2 * (modulus.value().ilog2() + 1) + addends.next_power_of_two().ilog2() + 1;
    bits.div_ceil(PRIME_BITS) as usize
}

/// Whether the modulus has the roots of unity itself.
fn is_own_prime(modulus: Modulus, length: usize) -> bool {
    static LAST_PRIME: AtomicU64 = AtomicU64::new(0);
    let n = modulus.value();
    let usable = n >> PRIME_BITS == 0
        && (n - 1).is_multiple_of(length as u64)
        && (LAST_PRIME.load(Relaxed) == n || primes::is_prime_word(n));
    if usable {
        LAST_PRIME.store(n, Relaxed);
    }
    usable
}

pub fn convolve_sums(modulus: Modulus, sums: Sums<u64>, budget: &Budget) -> Result<Vec<Vec<u64>>> {
    run(transform_length(sums.length), budget, Convolution { modulus, sums, budget })
}

/// Runs a job whose transforms have this length.
fn run<J: LaneJob>(length: usize, budget: &Budget, job: J) -> J::Output {
    // The first step of a transform exchanges lanes and vectors, so it needs as many of each.
    let fills = length >= budget.cutoffs().wide_length.max(MAX_LANES * MAX_LANES);
    budget.tuning().instructions.run_wide(fills, job)
}

struct Convolution<'a> {
    modulus: Modulus,
    budget: &'a Budget,
    sums: Sums<'a, u64>,
}

impl LaneJob for Convolution<'_> {
    type Output = Result<Vec<Vec<u64>>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Convolution { modulus, sums, budget } = self;
        let Sums { operands, pairs, length: wanted } = sums;
        let length = transform_length(wanted);
        let addends = |&(i, j): &(usize, usize)| operands[i].len().min(operands[j].len());
        let addends = pairs.iter().map(|sum| sum.iter().map(addends).sum()).max().unwrap_or(0);
        let primes = match is_own_prime(modulus, length) {
            true => vec![modulus.value()],
            false => proth::primes(primes_needed(modulus, addends), budget)?,
        };
        let transforms: Vec<_> = primes.iter().map(|&p| Transform::get(lanes, p, length)).collect();
        let (count, nanoseconds) = (primes.len(), cost(budget.costs(), modulus, 1, wanted));
        budget.check_bytes((8 * count * length * (operands.len() + pairs.len())) as f64)?;
        let values =
            parallel::map(operands.len() * count, nanoseconds * operands.len() as f64, |index| {
                budget.check()?;
                let (operand, t) = (operands[index / count], &transforms[index % count]);
                Ok(t.evaluate(&wrapped(modulus, operand, length), modulus, length))
            })?;
        let mut images =
            parallel::map(pairs.len() * count, nanoseconds * pairs.len() as f64, |index| {
                budget.check()?;
                let (sum, prime) = (pairs[index / count], index % count);
                let t = &transforms[prime];
                let (lanes, p) = (t.lanes, t.modulus);
                let others = primes
                    .iter()
                    .filter(|&&q| q != p.value())
                    .fold(1, |x, &q| p.mul(x, p.reduce(q)));
                let weight = p.inverse(others).unwrap_or(1);
                let mut total = vec![lanes.zero(); length / L::COUNT];
                lanes.vectorize(
                    #[inline(always)]
                    || {
                        for &(i, j) in sum {
                            let factors =
                                values[i * count + prime].iter().zip(&values[j * count + prime]);
                            for (total, (a, b)) in total.iter_mut().zip(factors) {
                                *total = lanes.reduce(lanes.add(*total, lanes.mul(*a, *b)));
                            }
                        }
                    },
                );
                // Each factor was read with a scale, of which writing undoes one.
                let weight = p.mul(weight, lanes.unpack(lanes.digit_scale())[0]);
                Ok(t.interpolate(total, wanted.min(length), weight))
            })?;
        drop(values);
        if count == 1 && primes[0] != modulus.value() {
            images.iter_mut().for_each(|image| rows::reduce(modulus, image));
        } else if count > 1 {
            let nanoseconds = (4 * count * length * pairs.len()) as f64;
            images = parallel::map(pairs.len(), nanoseconds, |index| {
                budget.check()?;
                let images = &images[index * count..];
                Ok(match count {
                    2 => recombine::<2>(modulus, &primes, images),
                    3 => recombine::<3>(modulus, &primes, images),
                    _ => recombine::<4>(modulus, &primes, images),
                })
            })?;
        }
        for (result, sum) in images.iter_mut().zip(pairs) {
            for k in length..wanted {
                let parts = sum
                    .iter()
                    .map(|&(i, j)| rows::coefficient(modulus, operands[i], operands[j], k));
                let top = parts.fold(0, |a, b| modulus.add(a, b));
                result[k - length] = modulus.sub(result[k - length], top);
                result.push(top);
            }
        }
        Ok(images)
    }
}

/// The polynomial modulo `x^length - 1`.
fn wrapped(modulus: Modulus, coefficients: &[u64], length: usize) -> Cow<'_, [u64]> {
    if coefficients.len() <= length {
        return Cow::Borrowed(coefficients);
    }
    let mut sums = coefficients[..length].to_vec();
    for part in coefficients[length..].chunks(length) {
        sums.iter_mut().zip(part).for_each(|(sum, &c)| *sum = modulus.add(*sum, c));
    }
    Cow::Owned(sums)
}

/// The remainder theorem, straight to the modulus, for numbers below about half the product of
/// the primes. Each image has been divided by the product of the other primes.
fn recombine<const N: usize>(modulus: Modulus, primes: &[u64], images: &[Vec<u64>]) -> Vec<u64> {
    let product_without = |skip: u64| {
        primes.iter().filter(|&&q| q != skip).fold(1, |x, &q| modulus.mul(x, modulus.reduce(q)))
    };
    let cofactors: [u64; N] = std::array::from_fn(|i| product_without(primes[i]));
    let length = images[0].len();
    let images: [&[u64]; N] = std::array::from_fn(|i| &images[i][..length]);
    let minus_product = modulus.neg(product_without(0));
    if modulus.value() >> 62 == 0 && N <= 3 {
        return recombine_in_lanes(modulus.value(), images, cofactors, minus_product);
    }
    let minus_product = u128::from(minus_product);
    let entry = |k: usize| {
        // The first four primes are within 2^-10 of 2^49, so a shift gives the sum of the
        // fractions to 2^-8, and that lies between 0 and 0.51 above a whole number.
        let (mut sum, mut fractions) = (0, 1 << (PRIME_BITS - 2));
        for (image, &cofactor) in images.iter().zip(&cofactors) {
            sum += u128::from(image[k]) * u128::from(cofactor);
            fractions += image[k];
        }
        let sum = sum + u128::from(fractions >> PRIME_BITS) * minus_product;
        modulus.reduce_pair((sum >> 64) as u64, sum as u64)
    };
    (0..length).map(entry).collect()
}

/// [`recombine`] in whole words, with the quotient by `n` from floating point. That errs by less
/// than 2.
fn recombine_in_lanes<const N: usize>(
    n: u64,
    images: [&[u64]; N],
    cofactors: [u64; N],
    minus_product: u64,
) -> Vec<u64> {
    /// Added to a number below it, this leaves the nearest integer in the low bits.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let (ratio, mut entries) = (|factor: u64| factor as f64 / n as f64, vec![0; images[0].len()]);
    let (ratios, last_ratio) = (cofactors.map(ratio), ratio(minus_product));
    pulp::Arch::new().dispatch(
        #[inline(always)]
        || {
            let real = |word: u64| f64::from_bits(word | WHOLE.to_bits()) - WHOLE;
            let images = images.map(|image| &image[..entries.len()]);
            for (k, entry) in entries.iter_mut().enumerate() {
                let (mut sum, mut quotient, mut fractions) =
                    (n << 1, 0.0, 1u64 << (PRIME_BITS - 2));
                for i in 0..N {
                    sum = sum.wrapping_add(images[i][k].wrapping_mul(cofactors[i]));
                    quotient += real(images[i][k]) * ratios[i];
                    fractions = fractions.wrapping_add(images[i][k]);
                }
                let wraps = fractions >> PRIME_BITS;
                let quotient =
                    (quotient + real(wraps) * last_ratio + WHOLE).to_bits() ^ WHOLE.to_bits();
                let rest = sum
                    .wrapping_add(wraps.wrapping_mul(minus_product))
                    .wrapping_sub(quotient.wrapping_mul(n));
                let rest = rest.min(rest.wrapping_sub(n << 1));
                *entry = rest.min(rest.wrapping_sub(n));
            }
        },
    );
    entries
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::products::schoolbook;
    use crate::testing::budgets;
    use crate::{Random, WordResidues};

    #[test]
    fn both_paths_match_the_schoolbook() -> Result<()> {
        let random = &mut Random::new(1);
        let own = proth::primes(9, &Budget::default())?;
        for n in [2, 257, 65537, 998_244_353, 1 << 40, own[0], own[8], (1 << 61) - 1, u64::MAX] {
            let ring = WordResidues { modulus: Modulus::new(n), budget: Budget::default() };
            for (lengths, spread) in
                [([1, 1], n), ([9, 400], 2), ([257, 258], n), ([700, 1500], n), ([1024, 3000], 1)]
            {
                let [a, b] = lengths
                    .map(|k| (0..k).map(|_| n - 1 - random.below(spread)).collect::<Vec<_>>());
                let expected = schoolbook(&ring, &a, &b)?;
                let sums =
                    Sums { operands: &[&a, &b], pairs: &[&[(0, 1)]], length: expected.len() };
                for budget in budgets() {
                    assert!(
                        convolve_sums(ring.modulus, sums, &budget)?[0] == expected,
                        "{n} {lengths:?}"
                    );
                }
            }
        }
        Ok(())
    }
}
