//! A polynomial over Z as its value at a power of two.

use crate::Integer;

pub fn pack(coefficients: &[Integer], width: usize) -> Integer {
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
pub fn unpack(value: &Integer, width: usize, length: usize) -> Vec<Integer> {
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
