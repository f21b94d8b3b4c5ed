//! Products and exact quotients of dense polynomials over Z.

pub use crate::ntt::Verdict;

use super::packing::{pack, unpack};
use super::words;
use crate::proth::{self, WordPrimes};
use crate::ring::products::product_length;
use crate::tuning::Costs;
use crate::{Budget, CrtDriver, Integer, Magnitude, Modulus, Random, Result, ntt};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Nanoseconds for a product of `length` coefficients of `bits` bits: from images, and packed.
fn both_costs(costs: &Costs, length: f64, bits: f64) -> (f64, f64) {
    let primes = proth::count_for(bits) as f64;
    let rebuild = if bits < 63.0 {
        costs.convolution_word
    } else {
        costs.convolution_number + primes * (costs.crt_prime + costs.convolution_pair * primes)
    };
    let each = if primes as usize > ntt::CACHED_TABLES {
        costs.uncached_prime + costs.uncached_entry * length
    } else {
        costs.convolution_prime + costs.convolution_entry * length
    };
    let per_bit = costs.packed_bit * (length * bits / 50_000.0).powf(0.3).clamp(0.4, 2.0);
    (primes * each + length * rebuild, length * (costs.packed_entry + bits * per_bit))
}

/// Nanoseconds for a product of `length` coefficients of `bits` bits.
pub fn product_cost(costs: &Costs, length: f64, bits: f64) -> f64 {
    let (from_images, packed) = both_costs(costs, length, bits);
    from_images.min(packed)
}

/// `None` if the schoolbook method is best.
pub(crate) fn product(
    a: &[Integer],
    b: &[Integer],
    budget: &Budget,
) -> Result<Option<Vec<Integer>>> {
    let [bits_a, bits_b] = [a, b].map(|p| p.iter().map(Integer::bits).max().unwrap_or(0));
    let shorter = a.len().min(b.len()) as u64;
    // Padding small coefficients to the width of large ones wastes more than short input saves.
    if shorter < 6 + bits_a.max(bits_b) / bits_a.min(bits_b).max(64) {
        return Ok(None);
    }
    let length = product_length(a.len(), b.len());
    let width = (bits_a + bits_b + u64::from(shorter.ilog2()) + 2) as usize;
    budget.check_bytes(length as f64 * width as f64 / 4.0)?;
    let (from_images, packed) = both_costs(budget.costs(), length as f64, width as f64);
    if from_images < packed {
        // By Cauchy and Schwarz, no coefficient exceeds the product of the lengths.
        let bits = (log2_length(a) + log2_length(b)).min((width - 1) as f64);
        return by_images([a, b], bits, from_images, budget).map(Some);
    }
    // Kronecker's substitution: one product of the values at a power of two.
    let packed = pack(a, width);
    let other = if a == b { packed.clone() } else { pack(b, width) };
    let product = packed.within(&other, budget, |a, b| a * b)?;
    budget.check()?;
    Ok(Some(unpack(&product, width, length)))
}

fn log2_length(entries: &[Integer]) -> f64 {
    Magnitude::length_bits(entries.iter().map(Magnitude::of))
}

fn by_images(
    [a, b]: [&[Integer]; 2],
    bits: f64,
    nanoseconds: f64,
    budget: &Budget,
) -> Result<Vec<Integer>> {
    let mut driver = CrtDriver::new(WordPrimes::new(budget));
    driver.reach(bits, nanoseconds / proth::count_for(bits) as f64, |p| {
        let (first, second) = (residues(p, a), (a != b).then(|| residues(p, b)));
        words::product(p, &first, second.as_ref().unwrap_or(&first), budget).map(Some)
    })?;
    driver.combine()
}

/// Nanoseconds for [`quotient`] of `length` coefficients of `bits` bits.
pub fn quotient_cost(costs: &Costs, length: f64, bits: f64) -> f64 {
    if length > ntt::LONGEST as f64 || proth::count_for(bits + 8.0) > ntt::CACHED_TABLES {
        return f64::INFINITY;
    }
    2.0 * both_costs(costs, length, bits + 8.0).0
}

/// `a / b` from images, for a primitive `b`, and an `a` that [`quotient_cost`] accepts.
pub fn quotient(a: &[Integer], b: &[Integer], budget: &Budget) -> Result<Verdict<Vec<Integer>>> {
    if a.len() < b.len() {
        return Ok(Verdict::Inexact);
    }
    let height = a.iter().map(Integer::bits).max().unwrap_or(0) as f64;
    let (mut driver, mut random) =
        (CrtDriver::new(WordPrimes::new(budget)), Random::drawing(budget));
    let (mut bits, mut tried, is_inexact) = (height + 2.0, 0, AtomicBool::new(false));
    loop {
        let (count, twist) = (driver.capacity().lacking(bits).max(1), random.word());
        tried += count;
        if tried > 2 * ntt::CACHED_TABLES {
            return Ok(Verdict::Unknown);
        }
        budget.check_bytes((8 * (10 + tried) * a.len()) as f64)?;
        driver.extend(count, 30.0 * a.len() as f64, |p| {
            let verdict =
                ntt::quotient(p, &residues(p, a), &residues(p, b), p.reduce(twist), budget)?;
            is_inexact.fetch_or(matches!(verdict, Verdict::Inexact), Relaxed);
            Ok(if let Verdict::Exact(image) = verdict { Some(image) } else { None })
        })?;
        if is_inexact.load(Relaxed) {
            return Ok(Verdict::Inexact);
        }
        if driver.capacity().lacking(bits) == 0 {
            // The candidate times `b` is `a` modulo the primes, and so over Z if both are small.
            let candidate = driver.combine()?;
            if driver.capacity().lacking(log2_length(&candidate) + log2_length(b)) == 0 {
                return Ok(Verdict::Exact(candidate));
            }
            bits += 49.0;
        }
    }
}

fn residues(p: Modulus, coefficients: &[Integer]) -> Vec<u64> {
    coefficients.iter().map(|c| p.residue(c)).collect()
}
