//! Products of dense polynomials.

pub mod integers;

use crate::lanes::Instructions;
use crate::{Modulus, Product, Result, Ring, WordResidues, ntt, rows};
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

/// Nanoseconds for the schoolbook product of words: by rows, and by dot products.
fn schoolbook_costs(modulus: Modulus, a: usize, b: usize) -> (f64, f64) {
    (rows::cost(modulus, a.min(b), a.max(b)), 0.7 * a as f64 * b as f64 + 7.0 * (a + b) as f64)
}

fn schoolbook_cost(modulus: Modulus, a: usize, b: usize) -> f64 {
    let (by_rows, by_dots) = schoolbook_costs(modulus, a, b);
    by_rows.min(by_dots)
}

/// `target += a b`, cut to the length of `target`.
fn add_schoolbook(modulus: Modulus, target: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (by_rows, by_dots) = schoolbook_costs(modulus, a.len(), b.len());
    if by_rows < by_dots {
        return rows::add_product(modulus, target, short, long);
    }
    for (k, entry) in target.iter_mut().enumerate() {
        *entry = modulus.add(*entry, word_coefficient(modulus, a, b, k));
    }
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
    if short.len() < 8
        || schoolbook_cost(ring.modulus, a.len(), b.len()) < ntt::cost(ring.modulus, 3, length)
    {
        let mut product = vec![0; length];
        add_schoolbook(ring.modulus, &mut product, a, b);
        return Ok(product);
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
        .map(|&(i, j)| {
            schoolbook_cost(ring.modulus, sums.operands[i].len(), sums.operands[j].len())
        })
        .sum();
    let transforms = sums.operands.len() + sums.pairs.len();
    if sums.length > ntt::LONGEST {
        return one_by_one(ring, sums);
    } else if direct < ntt::cost(ring.modulus, transforms, sums.length) {
        let sum = |pairs: &&[(usize, usize)]| {
            let mut total = vec![0; sums.length];
            for &(i, j) in *pairs {
                add_schoolbook(ring.modulus, &mut total, sums.operands[i], sums.operands[j]);
            }
            ring.budget.check().map(|()| total)
        };
        return sums.pairs.iter().map(sum).collect();
    }
    ntt::convolve_sums(ring, sums, Instructions::Vector)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Integer, Integers, Random, testing::rounds};

    #[test]
    fn fast_products_match_the_schoolbook() -> Result<()> {
        let (random, integers) = (&mut Random::new(1), Integers::default());
        for round in (0..140).cycle().take(rounds(140)) {
            let mut sample = || -> Vec<Integer> {
                let mut entry = |_| random.signed_bits(round) * (random.below(3) as i64);
                (0..round % 31).map(&mut entry).collect()
            };
            let (a, b) = (sample(), sample());
            assert_eq!(integers.convolve(&a, &b)?, schoolbook(&integers, &a, &b)?);
        }
        for bits in [1, 19, 20, 21, 44, 45, 63, 64, 200, 490, 520] {
            // Equal coefficients reach the bound on the product's.
            let (flat, length) =
                (vec![Integer::ONE - (Integer::ONE << bits); 256], 100 + bits % 200);
            let mixed = Vec::from_iter((0..length).map(|_| random.signed_bits(bits)));
            for (a, b) in [(&flat, &flat), (&flat, &mixed)] {
                assert_eq!(integers.convolve(a, b)?, schoolbook(&integers, a, b)?);
            }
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
