//! Arithmetic modulo one machine word.

use crate::Integer;

/// A modulus above 1, with the reciprocal that replaces division (N. Möller and T. Granlund,
/// "Improved division by invariant integers").
/// Residues are plain words in `0..n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    n: u64,
    shift: u32,
    reciprocal: u64,
}

/// A residue prepared for many products (Shoup).
#[derive(Clone, Copy, Debug)]
pub struct Multiplier {
    value: u64,
    quotient: u64,
}

impl Multiplier {
    /// The quotient of its product with a word by the modulus, too low by less than 3 and the
    /// word's share of 2^64. It takes only products of halves, which vectorise.
    #[inline(always)]
    pub(crate) fn rough_quotient(self, word: u64) -> u64 {
        let [(a, b), (c, d)] = [self.quotient, word].map(|own| (own >> 32, own & 0xffff_ffff));
        let crossed = (a.wrapping_mul(d) >> 32).wrapping_add(b.wrapping_mul(c) >> 32);
        a.wrapping_mul(c).wrapping_add(crossed)
    }
}

impl Modulus {
    pub fn new(n: u64) -> Self {
        assert!(n > 1, "a modulus is above 1");
        let shift = n.leading_zeros();
        Modulus { n, shift, reciprocal: (u128::MAX / u128::from(n << shift)) as u64 }
    }

    #[inline]
    pub fn value(self) -> u64 {
        self.n
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(std::hint::select_unpredictable(borrow, self.n, 0))
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_shifted(u128::from(a << self.shift) * u128::from(b))
    }

    /// The residue of `high 2^64 + low`, for `high < n`.
    #[inline]
    pub fn reduce_pair(self, high: u64, low: u64) -> u64 {
        self.reduce_shifted((u128::from(high) << 64 | u128::from(low)) << self.shift)
    }

    #[inline]
    fn reduce_shifted(self, value: u128) -> u64 {
        let divisor = self.n << self.shift;
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest =
            rest.wrapping_add(std::hint::select_unpredictable(rest > estimate as u64, divisor, 0));
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    #[inline]
    pub fn reduce(self, value: u64) -> u64 {
        if value < self.n { value } else { self.reduce_pair(0, value) }
    }

    #[inline]
    pub fn reduce_wide(self, value: u128) -> u64 {
        self.reduce_pair(self.reduce((value >> 64) as u64), value as u64)
    }

    #[inline]
    pub fn reduce_signed(self, value: i64) -> u64 {
        let residue = self.reduce(value.unsigned_abs());
        if value < 0 { self.neg(residue) } else { residue }
    }

    #[inline]
    pub fn residue(self, value: &Integer) -> u64 {
        if let Some(small) = value.to_i64() {
            return self.reduce_signed(small);
        }
        let residue = value.limbs().rev().fold(0, |high, low| self.reduce_pair(high, low));
        if value.is_negative() { self.neg(residue) } else { residue }
    }

    /// The representative of least absolute value.
    pub fn symmetric(self, a: u64) -> i64 {
        if a > self.n / 2 { a.wrapping_sub(self.n) as i64 } else { a as i64 }
    }

    /// The sum of the products, with a single reduction.
    #[inline]
    pub fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        if carries == 0 {
            return self.reduce_wide(sum);
        }
        self.reduce_pair(self.reduce_pair(self.reduce(carries), (sum >> 64) as u64), sum as u64)
    }

    /// The product of the words that differ from `skipped`.
    pub fn product_without(self, words: &[u64], skipped: u64) -> u64 {
        words.iter().filter(|&&word| word != skipped).fold(1, |x, &y| self.mul(x, self.reduce(y)))
    }

    pub fn multiplier(self, value: u64) -> Multiplier {
        Multiplier { value, quotient: ((u128::from(value) << 64) / u128::from(self.n)) as u64 }
    }

    /// The product of any word and a prepared residue.
    #[inline]
    pub fn mul_prepared(self, a: u64, by: Multiplier) -> u64 {
        if self.shift == 0 {
            return self.mul(by.value, a);
        }
        let quotient = ((u128::from(a) * u128::from(by.quotient)) >> 64) as u64;
        let rest = a.wrapping_mul(by.value).wrapping_sub(quotient.wrapping_mul(self.n));
        rest.min(rest.wrapping_sub(self.n))
    }

    /// `addend + a[0] b[0] + a[1] b[1]`, with one reduction where the sum fits.
    #[inline]
    pub fn add_two_products(self, addend: u64, a: [u64; 2], b: [u64; 2]) -> u64 {
        let product = |i: usize| u128::from(a[i] << self.shift) * u128::from(b[i]);
        let sum = match self.shift {
            0 => self.add(self.reduce_shifted(product(0)), self.reduce_shifted(product(1))),
            _ => self.reduce_shifted(product(0) + product(1)),
        };
        self.add(addend, sum)
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        let (mut power, mut square, mut rest) = (1, base, exponent);
        while rest > 1 {
            if rest & 1 == 1 {
                power = self.mul(power, square);
            }
            (square, rest) = (self.mul(square, square), rest >> 1);
        }
        if rest == 1 { self.mul(power, square) } else { power }
    }

    pub fn inverse(self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign, so their magnitudes suffice.
        let (mut r0, mut r1, mut u0, mut u1, mut negative) = (self.n, a, 0u64, 1u64, false);
        while r1 > 1 {
            let quotient = r0 / r1;
            (r0, r1, u0, u1, negative) = (r1, r0 % r1, u1, u0 + quotient * u1, !negative);
        }
        (r1 == 1).then(|| if negative { self.n - u1 } else { u1 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rounds;

    #[test]
    fn agrees_with_wide_division() {
        let mut random = crate::Random::new(3);
        for n in [2, 3, 6, 65537, (1 << 61) - 1, 1 << 63, (1 << 63) + 1, u64::MAX - 58, u64::MAX] {
            let (modulus, wide) = (Modulus::new(n), u128::from(n));
            for _ in 0..rounds(500) {
                let (a, b) = (random.below(n), n - 1 - random.below(n.min(1 << 20)));
                let product = (u128::from(a) * u128::from(b) % wide) as u64;
                assert_eq!(modulus.mul(a, b), product);
                assert_eq!(modulus.mul_prepared(a, modulus.multiplier(b)), product);
                assert_eq!(u128::from(modulus.add(a, b)), (u128::from(a) + u128::from(b)) % wide);
                let sum = modulus.dot(std::iter::repeat_n((a, b), 9));
                assert_eq!(u128::from(sum), u128::from(product) * 9 % wide);
                let one = modulus.inverse(a).map(|inverse| modulus.mul(a, inverse));
                assert_eq!(one, (num_integer::gcd(a, n) == 1).then_some(1));
            }
        }
    }
}
