//! Schoolbook products on digits of 52 bits, eight at a time, where the processor has AVX-512 IFMA.
#![allow(unsafe_code)]

use std::arch::x86_64::{__m512i, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64, _mm512_set1_epi64};
use std::ops::RangeInclusive;

/// For the shorter factor. Below, cutting it into digits costs more than it saves; above,
/// transforms win. A column of so many products of digits fits a word.
const LIMBS: RangeInclusive<usize> = 20..=480;
const DIGIT_BITS: usize = 52;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
/// So many columns are summed in registers.
const COLUMNS: usize = 32;

/// The digits, with `margin` zeros on both sides.
fn digits(limbs: impl ExactSizeIterator<Item = u64>, margin: usize) -> Vec<u64> {
    let mut digits = vec![0; (64 * limbs.len()).div_ceil(DIGIT_BITS) + 2 * margin];
    let (mut next, mut rest, mut held) = (margin, 0, 0);
    for limb in limbs {
        digits[next] = (rest | limb << held) & DIGIT_MASK;
        (next, rest, held) = (next + 1, limb >> (DIGIT_BITS - held), held + 64 - DIGIT_BITS);
        if held >= DIGIT_BITS {
            digits[next] = rest & DIGIT_MASK;
            (next, rest, held) = (next + 1, rest >> DIGIT_BITS, held - DIGIT_BITS);
        }
    }
    if held > 0 {
        digits[next] = rest;
    }
    digits
}

/// The limbs of the product, for a `long` factor with margins.
#[target_feature(enable = "avx512f,avx512ifma")]
fn product(short: &[u64], long: &[u64]) -> Vec<u64> {
    let count = short.len() + long.len() - 2 * COLUMNS;
    let mut limbs = Vec::with_capacity((count + COLUMNS) * DIGIT_BITS / 64 + 1);
    let (mut carry, mut rest, mut held) = (0, 0u64, 0);
    for first in (0..count).step_by(COLUMNS) {
        let mut sums = [[_mm512_set1_epi64(0); COLUMNS / 8]; 2];
        let from = (first + 2 * COLUMNS + 1).saturating_sub(long.len());
        for (i, &digit) in short.iter().enumerate().take(first + COLUMNS).skip(from) {
            let (digit, window) =
                (_mm512_set1_epi64(digit as i64), &long[first + COLUMNS - i..][..COLUMNS]);
            for (place, own) in window.chunks_exact(8).enumerate() {
                let own: __m512i = bytemuck::pod_read_unaligned(bytemuck::cast_slice(own));
                sums[0][place] = _mm512_madd52lo_epu64(sums[0][place], digit, own);
                sums[1][place] = _mm512_madd52hi_epu64(sums[1][place], digit, own);
            }
        }
        let [low, high]: [[u64; COLUMNS]; 2] = bytemuck::cast(sums);
        for (low, high) in low.into_iter().zip(high) {
            let digit = (low + carry) & DIGIT_MASK;
            carry = ((low + carry) >> DIGIT_BITS) + high;
            (rest, held) = (rest | digit << held, held + DIGIT_BITS);
            if held >= 64 {
                limbs.push(rest);
                (rest, held) = (digit >> (DIGIT_BITS + 64 - held), held - 64);
            }
        }
    }
    limbs
}

/// The limbs of a product, if this is the fastest way to it.
pub fn multiply<I: ExactSizeIterator<Item = u64>>(a: I, b: I) -> Option<Vec<u64>> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if !LIMBS.contains(&short.len()) || !is_x86_feature_detected!("avx512ifma") {
        return None;
    }
    let (short, long) = (digits(short, 0), digits(long, COLUMNS));
    // SAFETY: the processor was just found to have IFMA, which implies AVX-512F.
    Some(unsafe { product(&short, &long) })
}
