//! Running sums of products of coefficients, in machine words where a bound allows.

use habicht_rings::{Integer, Modulus};

pub trait Accumulator: Clone + Send + Sync {
    type Factor: Send + Sync;
    const ZERO: Self;

    fn factor(value: &Integer) -> Self::Factor;
    fn add_product(&mut self, a: &Self::Factor, b: &Self::Factor);
    fn is_zero(&self) -> bool;
    fn value(self) -> Integer;

    fn residue(self, modulus: Modulus) -> u64 {
        modulus.residue(&self.value())
    }
}

fn word(value: &Integer) -> i64 {
    value.to_i64().expect("the bound chose an accumulator that fits")
}

macro_rules! primitive {
    ($($Sum:ty),*) => {$(
        impl Accumulator for $Sum {
            type Factor = i64;
            const ZERO: Self = 0;

            fn factor(value: &Integer) -> i64 {
                word(value)
            }
            #[inline]
            fn add_product(&mut self, a: &i64, b: &i64) {
                *self += Self::from(*a) * Self::from(*b);
            }
            #[inline]
            fn is_zero(&self) -> bool {
                *self == 0
            }
            fn value(self) -> Integer {
                self.into()
            }
            fn residue(self, modulus: Modulus) -> u64 {
                let residue = modulus.reduce_wide(i128::from(self).unsigned_abs());
                if self < 0 { modulus.neg(residue) } else { residue }
            }
        }
    )*};
}

primitive!(i64, i128);

/// An integer of `N` words in two's complement.
#[derive(Clone)]
pub struct Words<const N: usize>([u64; N]);

impl<const N: usize> Words<N> {
    fn negate(&mut self) {
        habicht_rings::negate_limbs(&mut self.0);
    }

    fn into_sign_and_magnitude(mut self) -> (bool, [u64; N]) {
        let negative = (self.0[N - 1] as i64) < 0;
        if negative {
            self.negate();
        }
        (negative, self.0)
    }
}

impl<const N: usize> Accumulator for Words<N> {
    type Factor = Self;
    const ZERO: Self = Words([0; N]);

    fn factor(value: &Integer) -> Self {
        let mut words = Self::ZERO;
        words.0.iter_mut().zip(value.limbs()).for_each(|(word, limb)| *word = limb);
        if value.is_negative() {
            words.negate();
        }
        words
    }
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        for i in 0..N {
            let mut carry = 0;
            for j in 0..N - i {
                let sum =
                    u128::from(a.0[i]) * u128::from(b.0[j]) + u128::from(self.0[i + j]) + carry;
                (self.0[i + j], carry) = (sum as u64, sum >> 64);
            }
        }
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }
    fn value(self) -> Integer {
        let (negative, magnitude) = self.into_sign_and_magnitude();
        Integer::from_limbs(negative, &magnitude)
    }
    fn residue(self, modulus: Modulus) -> u64 {
        let (negative, magnitude) = self.into_sign_and_magnitude();
        let residue = magnitude.iter().rev().fold(0, |high, &low| modulus.reduce_pair(high, low));
        if negative { modulus.neg(residue) } else { residue }
    }
}

/// Three words, for factors of one.
#[derive(Clone)]
pub struct Triple(Words<3>);

impl Accumulator for Triple {
    type Factor = i64;
    const ZERO: Self = Triple(Words::ZERO);

    fn factor(value: &Integer) -> i64 {
        word(value)
    }
    #[inline]
    fn add_product(&mut self, a: &i64, b: &i64) {
        let [low, middle, high] = self.0.0;
        let product = i128::from(*a) * i128::from(*b);
        let (sum, carry) =
            (u128::from(middle) << 64 | u128::from(low)).overflowing_add(product as u128);
        let high = high.wrapping_add((product >> 127) as u64).wrapping_add(u64::from(carry));
        self.0.0 = [sum as u64, (sum >> 64) as u64, high];
    }
    #[inline]
    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
    fn value(self) -> Integer {
        self.0.value()
    }
    fn residue(self, modulus: Modulus) -> u64 {
        self.0.residue(modulus)
    }
}

impl Accumulator for Integer {
    type Factor = Integer;
    const ZERO: Self = Integer::ZERO;

    fn factor(value: &Integer) -> Integer {
        value.clone()
    }
    fn add_product(&mut self, a: &Integer, b: &Integer) {
        if Integer::is_zero(self) { *self = a * b } else { *self += a * b }
    }
    fn is_zero(&self) -> bool {
        Integer::is_zero(self)
    }
    fn value(self) -> Integer {
        self
    }
}
