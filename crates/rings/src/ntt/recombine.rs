//! From images modulo the first transform primes to residues of a word.

use crate::Modulus;
use crate::lanes::{Lanes, PRIME_BITS};
use std::sync::OnceLock;

/// For each prime, the inverse of the product of the others. They are one, or the first few.
pub fn weights(primes: &[u64]) -> &'static [u64] {
    static WEIGHTS: [OnceLock<Vec<u64>>; 4] = [const { OnceLock::new() }; 4];
    let weight = |&prime: &u64| {
        let p = Modulus::new(prime);
        p.inverse(p.product_without(primes, prime)).unwrap_or(1)
    };
    WEIGHTS[primes.len() - 1].get_or_init(|| primes.iter().map(weight).collect())
}

/// The remainder theorem, straight to the modulus, for numbers below about half the product of
/// the primes. Each image has been divided by the product of the other primes.
pub fn recombine<L: Lanes, const N: usize>(
    lanes: L,
    modulus: Modulus,
    primes: &[u64],
    images: &[Vec<u64>],
) -> Vec<u64> {
    let cofactors: [u64; N] = std::array::from_fn(|i| modulus.product_without(primes, primes[i]));
    let length = images[0].len();
    let images: [&[u64]; N] = std::array::from_fn(|i| &images[i][..length]);
    let minus_product = modulus.neg(modulus.product_without(primes, 0));
    if L::COUNT > 1 && N <= 3 && modulus.value() >> 62 == 0 {
        return recombine_in_lanes(lanes, modulus.value(), images, cofactors, minus_product);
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
fn recombine_in_lanes<L: Lanes, const N: usize>(
    lanes: L,
    n: u64,
    images: [&[u64]; N],
    cofactors: [u64; N],
    minus_product: u64,
) -> Vec<u64> {
    /// Added to a number below it, this leaves the nearest integer in the low bits.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let (ratio, mut entries) = (|factor: u64| factor as f64 / n as f64, vec![0; images[0].len()]);
    let (ratios, last_ratio) = (cofactors.map(ratio), ratio(minus_product));
    lanes.vectorize(
        #[inline(always)]
        || {
            let real = |word: u64| f64::from_bits(word | WHOLE.to_bits()) - WHOLE;
            // Copies, which no store to the entries can be thought to change.
            let (mut images, cofactors, ratios) = (images, cofactors, ratios);
            let (n, minus_product, last_ratio) = (n, minus_product, last_ratio);
            for image in &mut images {
                *image = &image[..entries.len()];
            }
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
