//! Schoolbook products on digits of 52 bits, eight at a time, where the processor has AVX-512 IFMA.
#![allow(unsafe_code)]

use std::arch::x86_64::{__m512i, _mm512_madd52hi_epu64, _mm512_madd52lo_epu64, _mm512_set1_epi64};
use std::ops::RangeInclusive;

/// For the shorter factor. Below, cutting it into digits costs more than it saves; above,
/// transforms win. A column of so many products of digits fits a word.
const LIMBS: RangeInclusive<usize> = 20..=640;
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

/// The limbs of a number with `count` columns. For the `COLUMNS` from `first` on, `panel(first)`
/// gives factors, and the digits that they multiply, which start `STRIDE` apart.
#[target_feature(enable = "avx512f,avx512ifma")]
fn sum_columns<'a, const STRIDE: usize>(
    count: usize,
    panel: impl Fn(usize) -> (&'a [u64], &'a [u64]),
) -> Vec<u64> {
    let mut limbs = Vec::with_capacity((count + COLUMNS) * DIGIT_BITS / 64 + 1);
    let (mut carry, mut rest, mut held) = (0, 0u64, 0);
    for first in (0..count).step_by(COLUMNS) {
        let (mut sums, (factors, digits)) =
            ([[_mm512_set1_epi64(0); COLUMNS / 8]; 2], panel(first));
        // Iterator adapters are not inlined here, and a call would spill the sums.
        let mut row = 0;
        while row < factors.len() {
            let factor = _mm512_set1_epi64(factors[row] as i64);
            let window: [__m512i; COLUMNS / 8] = bytemuck::pod_read_unaligned(
                bytemuck::cast_slice(&digits[row * STRIDE..][..COLUMNS]),
            );
            for place in [0, 1, 2, 3] {
                sums[0][place] = _mm512_madd52lo_epu64(sums[0][place], factor, window[place]);
                sums[1][place] = _mm512_madd52hi_epu64(sums[1][place], factor, window[place]);
            }
            row += 1;
        }
        let [low, high]: [[u64; COLUMNS]; 2] = bytemuck::cast(sums);
        for column in 0..COLUMNS {
            let digit = (low[column] + carry) & DIGIT_MASK;
            carry = ((low[column] + carry) >> DIGIT_BITS) + high[column];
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
    let (mut short, long) = (digits(short, 0), digits(long, COLUMNS));
    short.reverse();
    let panel = |first: usize| {
        let from = (first + 2 * COLUMNS + 1).saturating_sub(long.len());
        let to = short.len().min(first + COLUMNS);
        (&short[short.len() - to..short.len() - from], &long[first + COLUMNS + 1 - to..])
    };
    // SAFETY: the processor was just found to have IFMA, which implies AVX-512F.
    Some(unsafe { sum_columns::<1>(short.len() + long.len() - 2 * COLUMNS, panel) })
}

/// Numbers of one length, of which many linear combinations are wanted.
pub struct Panels(Vec<u64>);

impl Panels {
    /// For at most 2,000 rows, if the processor has IFMA.
    pub fn new<I: ExactSizeIterator<Item = u64>>(rows: impl Iterator<Item = I>) -> Option<Panels> {
        if !is_x86_feature_detected!("avx512ifma") {
            return None;
        }
        let mut rows = Vec::from_iter(rows.map(|row| digits(row, 0)));
        let width = rows[0].len().next_multiple_of(COLUMNS);
        rows.iter_mut().for_each(|row| row.resize(width, 0));
        let mut panels = Vec::with_capacity(width * rows.len());
        for first in (0..width).step_by(COLUMNS) {
            rows.iter().for_each(|row| panels.extend_from_slice(&row[first..][..COLUMNS]));
        }
        Some(Panels(panels))
    }

    /// At least as many limbs of the combination as a row has, for factors below 2^52.
    pub fn combine(&self, factors: &[u64]) -> Vec<u64> {
        let panel = |first: usize| (factors, &self.0[first * factors.len()..]);
        // SAFETY: panels are only made where the processor has IFMA, which implies AVX-512F.
        unsafe { sum_columns::<COLUMNS>(self.0.len() / factors.len(), panel) }
    }
}
