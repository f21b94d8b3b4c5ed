//! Products of dense polynomials.

use crate::lanes::Instructions;
use crate::{Integer, Integers, Modulus, Product, Result, Ring, WordResidues, ntt};
use std::ops::RangeInclusive;

/// Sums of products of dense polynomials that share operands, such as a product of matrices.
#[derive(Clone, Copy)]
pub struct Sums<'a, E> {
    pub operands: &'a [&'a [E]],
    /// For each sum, the positions of the two operands of each product.
    pub pairs: &'a [&'a [(usize, usize)]],
    /// Every sum gets this many coefficients; all higher ones must cancel.
    pub length: usize,
}

pub fn one_by_one<R: Ring + ?Sized>(ring: &R, sums: Sums<R::Elem>) -> Result<Vec<Vec<R::Elem>>> {
    let low = |i: usize| &sums.operands[i][..sums.length.min(sums.operands[i].len())];
    let sum = |pairs: &&[(usize, usize)]| {
        let mut total = vec![ring.zero(); sums.length];
        for &(i, j) in *pairs {
            total
                .iter_mut()
                .zip(ring.convolve(low(i), low(j))?)
                .for_each(|(t, c)| *t = ring.add(t, &c));
        }
        Ok(total)
    };
    sums.pairs.iter().map(sum).collect()
}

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

#[inline]
pub fn word_coefficient(modulus: Modulus, a: &[u64], b: &[u64], k: usize) -> u64 {
    if k >= product_length(a.len(), b.len()) {
        return 0;
    }
    let (from, to) = overlap(a.len(), b.len(), k).into_inner();
    modulus.dot(a[from..=to].iter().copied().zip(b[k - to..=k - from].iter().rev().copied()))
}

/// Nanoseconds for the schoolbook product of words.
fn schoolbook_cost(a: usize, b: usize) -> f64 {
    0.7 * a as f64 * b as f64 + 7.0 * (a + b) as f64
}

pub fn of_words(ring: &WordResidues, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
    ring.budget.check()?;
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let length = product_length(a.len(), b.len());
    if length > ntt::LONGEST || long.len() > 8 * short.len().max(1 << 10) {
        let (low, high) = long.split_at(long.len() / 2);
        let mut product = of_words(ring, short, low)?;
        product.resize(length, 0);
        let upper = product.iter_mut().skip(low.len()).zip(of_words(ring, short, high)?);
        upper.for_each(|(t, c)| *t = ring.modulus.add(*t, c));
        return Ok(product);
    }
    if short.len() < 8 || schoolbook_cost(a.len(), b.len()) < ntt::cost(ring.modulus, 3, length) {
        return Ok((0..length).map(|k| word_coefficient(ring.modulus, a, b, k)).collect());
    }
    let sums = match std::ptr::eq(a, b) {
        true => Sums { operands: &[a], pairs: &[&[(0, 0)]], length },
        false => Sums { operands: &[a, b], pairs: &[&[(0, 1)]], length },
    };
    Ok(ntt::convolve_sums(ring, sums, Instructions::Vector)?.swap_remove(0))
}

pub fn sums_of_words(ring: &WordResidues, sums: Sums<u64>) -> Result<Vec<Vec<u64>>> {
    let products = sums.pairs.iter().copied().flatten();
    let direct: f64 = products
        .map(|&(i, j)| schoolbook_cost(sums.operands[i].len(), sums.operands[j].len()))
        .sum();
    let transforms = sums.operands.len() + sums.pairs.len();
    if sums.length > ntt::LONGEST || direct < ntt::cost(ring.modulus, transforms, sums.length) {
        return one_by_one(ring, sums);
    }
    ntt::convolve_sums(ring, sums, Instructions::Vector)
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
    use crate::{Budget, Random};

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
            for lengths in
                [[0, 3], [1, 1], [9, 400], [256, 257], [257, 258], [700, 1500], [40, 9000]]
            {
                let [a, b] = lengths
                    .map(|k| (0..k).map(|_| n - 1 - random.below(n.min(9))).collect::<Vec<_>>());
                assert_eq!(ring.convolve(&a, &b)?, schoolbook(&ring, &a, &b)?);
            }
        }
        Ok(())
    }
}
