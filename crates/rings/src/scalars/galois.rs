//! The largest extension of a small prime field whose elements fit a word. It supplies the
//! evaluation points that the prime field lacks.

use crate::{Budget, Domain, Field, FiniteField, Integer, Modulus, Random, Result, Ring, primes};

/// An element is a polynomial in `t` of degree below `digits`, one digit to a bit field.
/// The top bit of each field is clear, so all digits are added at once.
pub struct Galois {
    prime: Modulus,
    digits: u32,
    width: u32,
    /// 1 in every digit.
    ones: u64,
    /// `2^i t^digits`, for each bit `i` of a digit.
    overflow: Vec<u64>,
    budget: Budget,
}

impl Galois {
    /// For a prime below 2^31.
    pub fn new(prime: u64, budget: Budget) -> Result<Galois> {
        let width = 65 - (prime - 1).leading_zeros();
        let digits = 64 / width;
        let ones = (0..digits).map(|i| 1 << (i * width)).sum();
        let mut field = Galois {
            prime: Modulus::new(prime),
            digits,
            width,
            ones,
            overflow: Vec::new(),
            budget,
        };
        let mut random = Random::new(prime);
        loop {
            let doubles =
                std::iter::successors(Some(field.random(&mut random)), |a| Some(field.add(a, a)));
            field.overflow = doubles.take(width as usize - 1).collect();
            if field.is_field()? {
                return Ok(field);
            }
        }
    }

    /// Rabin's test: `t^(p^k) = t`, and `t^(p^(k/r)) - t` is a unit for each prime `r` in `k`.
    fn is_field(&self) -> Result<bool> {
        let t = 1 << self.width;
        let conjugate = |steps: u32| self.pow(&t, self.prime.value().pow(steps));
        if conjugate(self.digits)? != t {
            return Ok(false);
        }
        for r in primes::up_to(self.digits.into()).into_iter().map(|r| r as u32) {
            if self.digits.is_multiple_of(r)
                && self.pow(&self.sub(&conjugate(self.digits / r)?, &t), self.size_word() - 1)? != 1
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn size_word(&self) -> u64 {
        self.prime.value().pow(self.digits)
    }

    /// Brings digits below `2 p` below `p`.
    #[inline]
    fn settle(&self, a: u64) -> u64 {
        let (p, top) = (self.prime.value(), self.width - 1);
        a - ((a + self.ones * ((1 << top) - p)) >> top & self.ones) * p
    }

    /// `sum` plus `digit` times an element, given by its doubles.
    #[inline]
    fn add_multiple(&self, sum: u64, digit: u64, doubles: &[u64]) -> u64 {
        doubles
            .iter()
            .enumerate()
            .fold(sum, |sum, (bit, double)| self.settle(sum + (digit >> bit & 1) * double))
    }
}

impl Ring for Galois {
    type Elem = u64;

    fn budget(&self) -> &Budget {
        &self.budget
    }
    fn integer(&self, value: &Integer) -> u64 {
        self.prime.residue(value)
    }
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.settle(a + b)
    }
    fn neg(&self, a: &u64) -> u64 {
        self.settle(self.ones * self.prime.value() - a)
    }
    fn mul(&self, a: &u64, b: &u64) -> Result<u64> {
        let (bits, top) = (self.width as usize - 1, (self.digits - 1) * self.width);
        let mut doubles = [*a; 32];
        (1..bits).for_each(|i| doubles[i] = self.settle(2 * doubles[i - 1]));
        let length = (64 - b.leading_zeros()).div_ceil(self.width);
        Ok((0..length).rev().fold(0, |product: u64, index| {
            let shifted = self.add_multiple(
                (product & ((1 << top) - 1)) << self.width,
                product >> top,
                &self.overflow,
            );
            self.add_multiple(shifted, b >> (index * self.width), &doubles[..bits])
        }))
    }
}

impl Domain for Galois {
    fn divide(&self, a: &u64, b: &u64) -> Result<Option<u64>> {
        (*b != 0).then(|| self.mul(a, &self.pow(b, self.size_word() - 2)?)).transpose()
    }
    fn div_exact_all(&self, values: &[u64], b: &u64) -> Result<Vec<u64>> {
        let inverse = self.inverse(b)?;
        values.iter().map(|a| self.mul(a, &inverse)).collect()
    }
}

impl Field for Galois {}

impl FiniteField for Galois {
    fn characteristic(&self) -> Integer {
        self.prime.value().into()
    }
    fn order(&self) -> Integer {
        self.size_word().into()
    }
    fn random(&self, random: &mut Random) -> u64 {
        (0..self.digits).map(|i| random.below(self.prime.value()) << (i * self.width)).sum()
    }
    fn to_integer(&self, a: &u64) -> Option<Integer> {
        (*a < self.prime.value()).then(|| (*a).into())
    }
}
