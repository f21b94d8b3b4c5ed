//! The operations at which `num-bigint` is slow on large numbers. With the `fast-bignum` feature
//! they go to Malachite above a cutoff; copying the limbs there and back is linear.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::Zero;

pub fn from_limbs(limbs: &[u64]) -> BigUint {
    if cfg!(target_endian = "little") {
        return BigUint::from_slice(bytemuck::cast_slice(limbs));
    }
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

#[cfg(feature = "fast-bignum")]
mod malachite {
    use super::BigUint;
    pub use malachite_base::num::arithmetic::traits::{DivExact, DivRem, ExtendedGcd, Gcd, Square};
    use malachite_nz::natural::Natural;

    pub const MULTIPLY_BITS: u64 = 24 * 64;
    pub const DIVIDE_BITS: u64 = 32 * 64;
    pub const DIVIDE_EXACT_BITS: u64 = 4 * 64;
    pub const DECIMAL_BITS: u64 = 16 * 64;

    pub fn there(value: &BigUint) -> Natural {
        Natural::from_owned_limbs_asc(value.to_u64_digits())
    }

    pub fn back(value: &Natural) -> BigUint {
        super::from_limbs(value.as_limbs_asc())
    }
}

#[cfg(feature = "fast-bignum")]
use malachite::*;

/// Factorials and powers of even numbers end in long runs of zero bits, which need no arithmetic.
fn long_run_of_zeros(value: &BigUint) -> Option<u64> {
    value.trailing_zeros().filter(|&zeros| zeros >= 2048 && zeros >= value.bits() / 8)
}

pub fn multiply(a: &BigUint, b: &BigUint) -> BigUint {
    if a.bits().min(b.bits()) > 256
        && let Some((zeros, even, other)) =
            [(a, b), (b, a)].into_iter().find_map(|(x, y)| Some((long_run_of_zeros(x)?, x, y)))
    {
        return multiply(&(even >> zeros), other) << zeros;
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(limbs) = super::ifma::multiply(a.iter_u64_digits(), b.iter_u64_digits()) {
        return from_limbs(&limbs);
    }
    #[cfg(feature = "fast-bignum")]
    if a.bits().min(b.bits()) >= MULTIPLY_BITS {
        return back(&if std::ptr::eq(a, b) { there(a).square() } else { there(a) * there(b) });
    }
    a * b
}

pub fn div_rem(a: &BigUint, b: &BigUint) -> (BigUint, BigUint) {
    #[cfg(feature = "fast-bignum")]
    if b.bits() >= DIVIDE_BITS && a.bits() >= b.bits() + DIVIDE_BITS {
        let (quotient, remainder) = there(a).div_rem(there(b));
        return (back(&quotient), back(&remainder));
    }
    // num-bigint recurses over the whole divisor, however short the quotient is.
    if let Some(gap @ ..2048) = a.bits().checked_sub(b.bits())
        && b.bits() > 4096
    {
        // The tops give the quotient, or one less.
        let cut = b.bits() - gap - 64;
        let quotient = (a >> cut) / ((b >> cut) + 1u8);
        let remainder = a - multiply(&quotient, b);
        return if remainder < *b {
            (quotient, remainder)
        } else {
            (quotient + 1u8, remainder - b)
        };
    }
    num_integer::Integer::div_rem(a, b)
}

pub fn div_exact(a: &BigUint, b: &BigUint) -> BigUint {
    if let (Some(above), Some(below)) = (long_run_of_zeros(a), b.trailing_zeros()) {
        return div_exact(&(a >> above), &(b >> below)) << above.saturating_sub(below);
    }
    #[cfg(feature = "fast-bignum")]
    if a.bits() >= DIVIDE_EXACT_BITS {
        return back(&there(a).div_exact(there(b)));
    }
    a / b
}

pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    #[cfg(feature = "fast-bignum")]
    if a.bits().max(b.bits()) > 64 {
        return back(&there(a).gcd(there(b)));
    }
    // The binary algorithm is slow on operands of unequal length.
    let (small, large) = (a.min(b), a.max(b));
    if small.is_zero() { large.clone() } else { small.gcd(&(large % small)) }
}

/// The gcd `g` and a `u` with `u a = g` modulo `b`.
pub fn gcd_with_cofactor(a: &BigUint, b: &BigUint) -> (BigUint, BigInt) {
    #[cfg(feature = "fast-bignum")]
    if a.bits().min(b.bits()) > 64 {
        let (g, u, _) = there(a).extended_gcd(there(b));
        let magnitude = BigInt::from(back(u.unsigned_abs_ref()));
        return (back(&g), if u < 0 { -magnitude } else { magnitude });
    }
    let found = BigInt::from(a.clone()).extended_gcd(&BigInt::from(b.clone()));
    (found.gcd.into_parts().1, found.x)
}

pub fn to_decimal(value: &BigUint) -> String {
    #[cfg(feature = "fast-bignum")]
    if value.bits() >= DECIMAL_BITS {
        return there(value).to_string();
    }
    value.to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_of_all_lengths_agree_with_the_plain_ones() {
        let random = &mut crate::Random::new(1);
        for round in 0..crate::testing::rounds(400) {
            let [a, b] = [0; 2].map(|_| {
                let limbs = 0..1 + random.below(if round % 3 == 0 { 700 } else { 70 });
                // All ones give the greatest columns and carries.
                from_limbs(&Vec::from_iter(
                    limbs.map(|_| if round % 2 == 0 { !0 } else { random.word() }),
                ))
            });
            assert_eq!(multiply(&a, &b), &a * &b);
        }
    }

    #[test]
    fn short_quotients_are_right_at_the_edges() {
        let one = BigUint::from(1u8);
        for b in [&one << 5000u32, (&one << 5000u32) - 1u8, BigUint::from(3u8).pow(4000)] {
            for q in [0u32, 1, 63, 64, 2040].map(|bits| &one << bits) {
                for (q, r) in [(&q, BigUint::zero()), (&q, &b - 1u8), (&(&q - 1u8), &b >> 1u8)] {
                    assert_eq!(div_rem(&(q * &b + &r), &b), (q.clone(), r));
                }
            }
        }
    }
}
