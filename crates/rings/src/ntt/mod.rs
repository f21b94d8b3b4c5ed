//! Sums of products of dense polynomials modulo any word, by number-theoretic transforms.

mod butterflies;
mod cyclic;
mod quotient;
mod recombine;
mod transform;

use crate::lanes::{LaneJob, MAX_LANES, PRIME_BITS};
use crate::tuning::Costs;
use crate::{Budget, Modulus, Result, Shared, Sums, primes, proth, rows};
use cyclic::Cyclic;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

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

/// The sums without their first `skipped` coefficients.
pub fn convolve_sums(
    modulus: Modulus,
    sums: Sums<u64>,
    (skipped, shared): (usize, &mut Shared),
    budget: &Budget,
) -> Result<Vec<Vec<u64>>> {
    let length = transform_length(sums.length);
    let longest = sums.operands[..shared.operands].iter().map(|own| own.len()).max();
    if let Some(degree) = longest.and_then(|longest| longest.checked_sub(1))
        && (degree..sums.length).contains(&skipped)
        && length / 2 >= SHORTEST.max(degree + 1)
        && sums.length - skipped <= length - 2 * degree + OVERSHOOT
    {
        return in_two_windows(modulus, sums, (skipped, shared), (degree, length / 2), budget);
    }
    let cyclic = Cyclic { modulus, sums: Sums { length, ..sums }, budget, shared };
    let mut results = run(length, budget, cyclic)?;
    for (index, result) in results.iter_mut().enumerate() {
        for k in length..sums.length {
            let top = coefficient(modulus, sums, index, k);
            result[k - length] = modulus.sub(result[k - length], top);
            result.push(top);
        }
        result.truncate(sums.length);
        result.drain(..skipped);
    }
    Ok(results)
}

fn coefficient(modulus: Modulus, sums: Sums<u64>, index: usize, k: usize) -> u64 {
    let part = |&(i, j): &(usize, usize)| {
        rows::coefficient(modulus, sums.operands[i], sums.operands[j], k)
    };
    sums.pairs[index].iter().map(part).fold(0, |a, b| modulus.add(a, b))
}

/// A cyclic product with a window of a long operand is right from the `degree` of the shared ones
/// on. Two windows of half the length spare half the work on those.
fn in_two_windows(
    modulus: Modulus,
    sums: Sums<u64>,
    (skipped, shared): (usize, &mut Shared),
    (degree, length): (usize, usize),
    budget: &Budget,
) -> Result<Vec<Vec<u64>>> {
    let (short, long) = sums.operands.split_at(shared.operands);
    let mut operands = short.to_vec();
    for start in [skipped - degree, skipped + length - 2 * degree] {
        operands.extend(
            long.iter().map(|own| &own[start.min(own.len())..own.len().min(start + length)]),
        );
    }
    let moved =
        |sum: &&[(usize, usize)]| Vec::from_iter(sum.iter().map(|&(i, j)| (i, j + long.len())));
    let moved = Vec::from_iter(sums.pairs.iter().map(moved));
    let pairs = Vec::from_iter(sums.pairs.iter().copied().chain(moved.iter().map(Vec::as_slice)));
    let windows = Sums { operands: &operands, pairs: &pairs, length };
    let parts = run(length, budget, Cyclic { modulus, sums: windows, budget, shared })?;
    let result = |index: usize| {
        let mut result = Vec::with_capacity(2 * (length - degree) + OVERSHOOT);
        for part in [&parts[index], &parts[index + moved.len()]] {
            result.extend_from_slice(&part[degree..]);
        }
        let rest = skipped + result.len()..sums.length;
        result.extend(rest.map(|k| coefficient(modulus, sums, index, k)));
        result.truncate(sums.length - skipped);
        result
    };
    Ok((0..moved.len()).map(result).collect())
}

/// Runs a job whose transforms have this length.
fn run<J: LaneJob>(length: usize, budget: &Budget, job: J) -> J::Output {
    // The first step of a transform exchanges lanes and vectors, so it needs as many of each.
    let fills = length >= budget.cutoffs().wide_length.max(MAX_LANES * MAX_LANES);
    budget.tuning().instructions.run_wide(fills, job)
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
                        convolve_sums(ring.modulus, sums, (0, &mut Shared::first(0)), &budget)?[0]
                            == expected,
                        "{n} {lengths:?}"
                    );
                    let shared = &mut Shared::first(1);
                    for _ in 0..4 {
                        let skipped = random.below(expected.len() as u64 + 1) as usize;
                        let upper = convolve_sums(ring.modulus, sums, (skipped, shared), &budget)?;
                        assert!(upper[0] == expected[skipped..], "{n} {lengths:?} {skipped}");
                    }
                }
            }
        }
        Ok(())
    }
}
