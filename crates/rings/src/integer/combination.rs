//! `(a x + b y) / d` for long `x` and `y` and short `a`, `b` and `d`, in one pass over the limbs.
//! It is the whole work of a linear recurrence on huge numbers.

use super::Integer;

/// The inverse of an odd word modulo 2^64, by Newton's iteration.
pub fn inverse_modulo_word(odd: u64) -> u64 {
    (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}

impl Integer {
    /// The quotient must be exact. `None` unless the weights and the divisor are short and the
    /// divisor is nonzero.
    pub(crate) fn exact_combination(terms: [(i64, &Integer); 2], divisor: i64) -> Option<Integer> {
        if divisor == 0 || terms.iter().any(|(weight, _)| weight.unsigned_abs() >= 1 << 62) {
            return None;
        }
        let (twos, [a, b]) = (
            divisor.trailing_zeros(),
            terms.map(|(weight, x)| i128::from(weight * i64::from(x.signum()))),
        );
        let odd = divisor.unsigned_abs() >> twos;
        let inverse = inverse_modulo_word(odd);
        let length = terms[0].1.limbs().len().max(terms[1].1.limbs().len()) + 2;
        let mut limbs = vec![0; length];
        limbs.iter_mut().zip(terms[0].1.limbs()).for_each(|(slot, limb)| *slot = limb);
        // The sum and its quotient are made in two's complement, from the low end.
        let (mut second, mut carry, mut borrow) = (terms[1].1.limbs(), 0i128, 0u64);
        for limb in &mut limbs {
            let sum = carry + a * i128::from(*limb) + b * i128::from(second.next().unwrap_or(0));
            let (rest, borrowed) = (sum as u64).overflowing_sub(borrow);
            *limb = rest.wrapping_mul(inverse);
            (carry, borrow) = (
                sum >> 64,
                ((u128::from(*limb) * u128::from(odd)) >> 64) as u64 + u64::from(borrowed),
            );
        }
        let negative = carry < 0;
        if negative {
            super::negate(&mut limbs);
        }
        for i in (1..length).filter(|_| twos > 0) {
            limbs[i - 1] = limbs[i - 1] >> twos | limbs[i] << (64 - twos);
        }
        Some(Integer::from_limbs(negative != (divisor < 0), &limbs))
    }
}
