//! The Taylor shift `f(x) -> f(x + 1)`, on which root isolation spends its time.
//!
//! Coefficients are cut into signed digits with spare bits, one array for each digit position.
//! A step of Horner's rule is then a plain vector sum, and carries wait for many steps.

use habicht_rings::{Budget, Integer, Result};

const DIGIT_BITS: usize = 46;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;
/// Each step at most doubles a digit.
const STEPS_PER_CARRY: usize = 62 - DIGIT_BITS;

pub fn taylor_shift(f: &[Integer], budget: &Budget) -> Result<Vec<Integer>> {
    let length = f.len();
    let bits = f.iter().map(Integer::bits).max().unwrap_or(0) as usize;
    let digits = (bits + length) / DIGIT_BITS + 3;
    budget.check_bytes(16.0 * digits as f64 * length as f64)?;
    let mut planes = vec![0i64; digits * length];
    // Beyond its extent a plane is zero; sums move only towards the constant term.
    let mut extents = vec![0; digits];
    for (index, coefficient) in f.iter().enumerate() {
        for (position, digit) in split(coefficient).enumerate() {
            planes[position * length + index] = digit;
            extents[position] = index + 1;
        }
    }
    let (mut pending, vectors) = (length.saturating_sub(1), pulp::Arch::new());
    let mut carries = vec![0; length];
    while pending > 0 {
        budget.check()?;
        let first = pending.saturating_sub(STEPS_PER_CARRY);
        let mut carried = 0;
        for (plane, extent) in planes.chunks_mut(length).zip(&mut extents) {
            let end = carried.max(*extent);
            if end > first {
                let (plane, carries) = (&mut plane[first..end], &mut carries[first..end]);
                vectors.dispatch(
                    #[inline(always)]
                    || advance(plane, pending - first, carries),
                );
                carried = carries.iter().rposition(|&c| c != 0).map_or(0, |top| first + top + 1);
                *extent = end;
            }
        }
        pending = first;
    }
    let mut limbs = Vec::new();
    let column = |index: usize| {
        let used = extents.iter().rposition(|&extent| extent > index).map_or(0, |top| top + 1);
        join(planes[index..].iter().step_by(length).take(used).copied(), &mut limbs)
    };
    Ok((0..length).map(column).collect())
}

/// Takes `steps` steps on one plane, adds the carries from below and leaves its own.
#[inline(always)]
fn advance(plane: &mut [i64], steps: usize, carries: &mut [i64]) {
    for start in (0..steps.min(plane.len())).rev() {
        let part = &mut plane[start..];
        for index in 0..part.len() - 1 {
            part[index] = part[index].wrapping_add(part[index + 1]);
        }
    }
    for (digit, carry) in plane.iter_mut().zip(carries) {
        let biased = digit.wrapping_add(*carry).wrapping_add(1 << (DIGIT_BITS - 1));
        *carry = biased >> DIGIT_BITS;
        *digit = (biased & DIGIT_MASK).wrapping_sub(1 << (DIGIT_BITS - 1));
    }
}

fn split(value: &Integer) -> impl Iterator<Item = i64> {
    let (mut limbs, sign) = (value.limbs(), i64::from(value.signum()));
    let (mut buffer, mut filled) = (0u128, 0);
    (0..(value.bits() as usize).div_ceil(DIGIT_BITS)).map(move |_| {
        if filled < DIGIT_BITS {
            buffer |= u128::from(limbs.next().unwrap_or(0)) << filled;
            filled += 64;
        }
        let digit = buffer as i64 & DIGIT_MASK;
        (buffer, filled) = (buffer >> DIGIT_BITS, filled - DIGIT_BITS);
        sign * digit
    })
}

fn join(digits: impl Iterator<Item = i64>, limbs: &mut Vec<u64>) -> Integer {
    limbs.clear();
    let (mut buffer, mut filled) = (0i128, 0);
    for digit in digits {
        buffer += i128::from(digit) << filled;
        filled += DIGIT_BITS;
        if filled >= 64 {
            limbs.push(buffer as u64);
            (buffer, filled) = (buffer >> 64, filled - 64);
        }
    }
    limbs.extend([buffer as u64, (buffer >> 64) as u64]);
    let mut carry = true;
    for limb in limbs.iter_mut().filter(|_| buffer < 0) {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
    Integer::from_limbs(buffer < 0, limbs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_poly::dense::evaluate;
    use habicht_rings::{Integers, Random};

    #[test]
    fn shifted_values_are_values_at_shifted_points() -> Result<()> {
        let (random, ring) = (&mut Random::new(1), Integers::default());
        for length in (1..150).step_by(3) {
            let mut coefficient = |_| {
                let bits = random.below(3) * random.below(200);
                random.signed_bits(bits)
            };
            let f: Vec<Integer> = (0..length).map(&mut coefficient).collect();
            let (shifted, point) = (taylor_shift(&f, &ring.0)?, random.bits(30));
            assert_eq!(evaluate(&ring, &shifted, &point)?, evaluate(&ring, &f, &(point + 1))?);
        }
        Ok(())
    }
}
