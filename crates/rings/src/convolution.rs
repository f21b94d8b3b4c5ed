//! Products of dense polynomials.

use crate::{Integer, Integers, Product, Result, Ring, WordResidues};
use std::ops::RangeInclusive;

/// The indices `i` of `a` for which `a[i] b[k - i]` exists.
fn overlap(a: usize, b: usize, k: usize) -> RangeInclusive<usize> {
    (k + 1).saturating_sub(b)..=k.min(a - 1)
}

fn product_length(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a + b - 1 }
}

pub fn schoolbook<R: Ring + ?Sized>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    let mut products = Vec::new();
    let coefficient = |k| {
        ring.budget().check()?;
        products.clear();
        products.extend(overlap(a.len(), b.len(), k).map(|i| Product::plus(&a[i], &b[k - i])));
        ring.sum_of_products(&products)
    };
    (0..product_length(a.len(), b.len())).map(coefficient).collect()
}

pub fn of_words(ring: &WordResidues, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    ring.budget.check()?;
    let coefficient = |k: usize| {
        let (from, to) = overlap(a.len(), b.len(), k).into_inner();
        ring.modulus
            .dot(a[from..=to].iter().copied().zip(b[k - to..=k - from].iter().rev().copied()))
    };
    Ok((0..product_length(a.len(), b.len())).map(coefficient).collect())
}

/// By Kronecker's substitution: one product of the values at a power of two.
pub fn of_integers(ring: &Integers, a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>> {
    let [bits_a, bits_b] = [a, b].map(|p| p.iter().map(Integer::bits).max().unwrap_or(0));
    let shorter = a.len().min(b.len()) as u64;
    // Padding small coefficients to the width of large ones wastes more than short input saves.
    if shorter < 6 + bits_a.max(bits_b) / bits_a.min(bits_b).max(64) {
        return schoolbook(ring, a, b);
    }
    let length = product_length(a.len(), b.len());
    let width = (bits_a + bits_b + u64::from(shorter.ilog2()) + 2) as usize;
    ring.0.check_bytes(length as f64 * width as f64 / 4.0)?;
    let packed = pack(a, width);
    let product = if a == b { &packed * &packed } else { packed * pack(b, width) };
    ring.0.check()?;
    Ok(unpack(&product, width, length))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Modulus, Random};

    #[test]
    fn fast_products_match_the_schoolbook() -> Result<()> {
        let (random, integers) = (&mut Random::new(1), Integers::default());
        for round in 0..140 {
            let mut sample = || -> Vec<Integer> {
                let mut entry = |_| random.signed_bits(round) * (random.below(3) as i64);
                (0..round % 31).map(&mut entry).collect()
            };
            let (a, b) = (sample(), sample());
            assert_eq!(integers.convolve(&a, &b)?, schoolbook(&integers, &a, &b)?);
        }
        for n in [2, 65537, 998_244_353, (1 << 61) - 1, u64::MAX] {
            let ring = WordResidues { modulus: Modulus::new(n), budget: Budget::default() };
            for lengths in [[0, 3], [1, 1], [9, 400], [256, 257], [257, 258], [700, 1500]] {
                let [a, b] = lengths
                    .map(|k| (0..k).map(|_| n - 1 - random.below(n.min(9))).collect::<Vec<_>>());
                assert_eq!(ring.convolve(&a, &b)?, schoolbook(&ring, &a, &b)?);
            }
        }
        Ok(())
    }
}
