//! Products and exact quotients of dense polynomials over Z.

pub use crate::ntt::Verdict;

use super::{of_words, product_length, schoolbook};
use crate::lanes::Instructions;
use crate::{Crt, Integer, Integers, Modulus, Result, WordResidues, ntt, parallel, proth};

/// Nanoseconds for a product of `length` coefficients of `bits` bits: from images, and packed.
fn costs(length: f64, bits: f64) -> (f64, f64) {
    let primes = proth::count_for(bits) as f64;
    let rebuild = if bits < 63.0 { 5.0 } else { 40.0 + primes * (8.0 + primes) };
    let each = if primes as usize > ntt::CACHED_TABLES {
        12_000.0 + 20.0 * length
    } else {
        2000.0 + 13.0 * length
    };
    (
        primes * each + length * rebuild,
        length * (40.0 + bits * (length * bits / 50_000.0).powf(0.3).clamp(0.4, 2.0)),
    )
}

/// Nanoseconds for a product of `length` coefficients of `bits` bits.
pub fn product_cost(length: f64, bits: f64) -> f64 {
    let (from_images, packed) = costs(length, bits);
    from_images.min(packed)
}

pub fn product(ring: &Integers, a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>> {
    let [bits_a, bits_b] = [a, b].map(|p| p.iter().map(Integer::bits).max().unwrap_or(0));
    let shorter = a.len().min(b.len()) as u64;
    // Padding small coefficients to the width of large ones wastes more than short input saves.
    if shorter < 6 + bits_a.max(bits_b) / bits_a.min(bits_b).max(64) {
        return schoolbook(ring, a, b);
    }
    let length = product_length(a.len(), b.len());
    let width = (bits_a + bits_b + u64::from(shorter.ilog2()) + 2) as usize;
    ring.0.check_bytes(length as f64 * width as f64 / 4.0)?;
    let (from_images, packed) = costs(length as f64, width as f64);
    if from_images < packed {
        // By Cauchy and Schwarz, no coefficient exceeds the product of the lengths.
        let bits = (log2_length(a) + log2_length(b)).min((width - 1) as f64);
        return by_images(ring, [a, b], bits, from_images);
    }
    // Kronecker's substitution: one product of the values at a power of two.
    let packed = pack(a, width);
    let other = if a == b { packed.clone() } else { pack(b, width) };
    let product = packed.within(&other, &ring.0, |a, b| a * b)?;
    ring.0.check()?;
    Ok(unpack(&product, width, length))
}

/// An upper bound, at least 0, which is infinite for large entries.
fn log2_length(entries: &[Integer]) -> f64 {
    entries.iter().map(|c| c.to_f64().powi(2)).sum::<f64>().max(1.0).log2() / 2.0 + 1e-5
}

fn by_images(
    ring: &Integers,
    [a, b]: [&[Integer]; 2],
    bits: f64,
    nanoseconds: f64,
) -> Result<Vec<Integer>> {
    let primes = proth::primes(proth::count_for(bits), &ring.0)?;
    let images = parallel::map(primes.len(), nanoseconds, |index| {
        let field = WordResidues { modulus: Modulus::new(primes[index]), budget: ring.0.clone() };
        let image = |coefficients| residues(field.modulus, coefficients);
        let first = image(a);
        if a == b { of_words(&field, &first, &first) } else { of_words(&field, &first, &image(b)) }
    })?;
    Crt::combine_rows(&primes, &images, &ring.0)
}

/// Nanoseconds for [`quotient`] of `length` coefficients of `bits` bits.
pub fn quotient_cost(length: f64, bits: f64) -> f64 {
    if length > ntt::LONGEST as f64 || proth::count_for(bits + 8.0) > ntt::CACHED_TABLES {
        return f64::INFINITY;
    }
    2.0 * costs(length, bits + 8.0).0
}

/// `a / b` from images, for a primitive `b`, and an `a` that [`quotient_cost`] accepts.
pub fn quotient(ring: &Integers, a: &[Integer], b: &[Integer]) -> Result<Verdict<Vec<Integer>>> {
    if a.len() < b.len() {
        return Ok(Verdict::Inexact);
    }
    let height = a.iter().map(Integer::bits).max().unwrap_or(0) as f64;
    let (mut bits, mut images) = (height + 2.0, Vec::new());
    while proth::count_for(bits) <= 2 * ntt::CACHED_TABLES {
        let (primes, known) = (proth::primes(proth::count_for(bits), &ring.0)?, images.len());
        ring.0.check_bytes((8 * (10 + primes.len()) * a.len()) as f64)?;
        let nanoseconds = 30.0 * (a.len() * (primes.len() - known)) as f64;
        let more = parallel::map(primes.len() - known, nanoseconds, |index| {
            let p = Modulus::new(primes[known + index]);
            ntt::quotient(p, &residues(p, a), &residues(p, b), Instructions::Vector, &ring.0)
        })?;
        for image in more {
            match image {
                Verdict::Exact(image) => images.push(image),
                Verdict::Inexact => return Ok(Verdict::Inexact),
                Verdict::Unknown => return Ok(Verdict::Unknown),
            }
        }
        // The candidate times `b` is `a` modulo the primes, and so over Z if both are small enough.
        let candidate = Crt::combine_rows(&primes, &images, &ring.0)?;
        let needed = log2_length(&candidate) + log2_length(b);
        if proth::count_for(needed.min(1e4)) <= primes.len() {
            return Ok(Verdict::Exact(candidate));
        }
        bits += 49.0;
    }
    Ok(Verdict::Unknown)
}

fn residues(p: Modulus, coefficients: &[Integer]) -> Vec<u64> {
    coefficients.iter().map(|c| p.residue(c)).collect()
}

fn pack(coefficients: &[Integer], width: usize) -> Integer {
    let mut parts = [0; 2].map(|_| vec![0u64; (coefficients.len() * width).div_ceil(64) + 1]);
    for (index, coefficient) in coefficients.iter().enumerate() {
        let (start, shift) = (index * width / 64, index * width % 64);
        let part = &mut parts[usize::from(coefficient.is_negative())][start..];
        for (offset, limb) in coefficient.limbs().enumerate() {
            let shifted = u128::from(limb) << shift;
            part[offset] |= shifted as u64;
            part[offset + 1] |= (shifted >> 64) as u64;
        }
    }
    Integer::from_limbs(false, &parts[0]) - Integer::from_limbs(false, &parts[1])
}

/// The digits of `value` in base `2^width`, each of absolute value below half the base.
fn unpack(value: &Integer, width: usize, length: usize) -> Vec<Integer> {
    let mut limbs: Vec<u64> = value.limbs().collect();
    limbs.resize((length * width).div_ceil(64) + 2, 0);
    let mut digit = vec![0u64; width.div_ceil(64)];
    let (top, top_mask) = (digit.len() - 1, u64::MAX >> (digit.len() * 64 - width));
    let mut borrowed = false;
    let next = |index: usize| {
        let (start, shift) = (index * width / 64, index * width % 64);
        for (word, pair) in digit.iter_mut().zip(limbs[start..].windows(2)) {
            *word = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> shift) as u64;
        }
        let negative = digit[top] >> ((width - 1) % 64) & 1 == 1;
        let mut carry = negative != borrowed;
        for word in &mut digit {
            (*word, carry) = (if negative { !*word } else { *word }).overflowing_add(carry.into());
        }
        digit[top] &= top_mask;
        borrowed = negative;
        Integer::from_limbs(negative != value.is_negative(), &digit)
    };
    (0..length).map(next).collect()
}
