//! The p-adic integers.

use super::Valued;
use crate::{Budget, Error, Integer, Integers, Product, Result, Ring, primes};
use std::cell::RefCell;

#[derive(Clone)]
pub struct PAdics {
    prime: Integer,
    integers: Integers,
}

thread_local! {
    /// The last powers of a prime; a computation asks for the same few again and again.
    static POWERS: RefCell<Vec<(Integer, u64, Integer)>> = const { RefCell::new(Vec::new()) };
}

impl PAdics {
    /// So large a prime is still tested in a moment.
    const PRIME_BITS: u64 = 4096;

    /// Whether this is a prime within the limit. Every number asks again, so the last is kept.
    pub fn accepts(prime: &Integer) -> bool {
        thread_local!(static LAST: RefCell<Integer> = const { RefCell::new(Integer::small(2)) });
        LAST.with_borrow_mut(|last| {
            if prime != last
                && prime.bits() <= Self::PRIME_BITS
                && primes::is_prime(prime, &Budget::default()) == Ok(true)
            {
                *last = prime.clone();
            }
            prime == last
        })
    }

    pub fn new(prime: Integer, budget: &Budget) -> Result<Self> {
        if prime.bits() > Self::PRIME_BITS {
            let needed = prime.bits().to_string();
            return Err(Error::TooLarge {
                what: "number of bits of the prime",
                needed,
                limit: Self::PRIME_BITS,
            });
        } else if !Self::accepts(&prime) {
            return Err(Error::invalid(
                "prime",
                format!("p-adic numbers need a prime, and {prime} is not one."),
            ));
        }
        Ok(Self::for_known_prime(prime, budget))
    }

    pub fn for_known_prime(prime: Integer, budget: &Budget) -> Self {
        PAdics { prime, integers: Integers(budget.clone()) }
    }

    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    pub fn power(&self, exponent: u64) -> Result<Integer> {
        const KEPT: usize = 8;
        POWERS.with_borrow_mut(|powers| {
            if let Some((.., power)) =
                powers.iter().find(|(p, e, _)| *e == exponent && *p == self.prime)
            {
                return Ok(power.clone());
            }
            let power = self.prime.checked_pow(exponent, self.budget())?;
            powers.truncate(KEPT);
            powers.insert(0, (self.prime.clone(), exponent, power.clone()));
            Ok(power)
        })
    }
}

impl Ring for PAdics {
    type Elem = Integer;

    fn budget(&self) -> &Budget {
        self.integers.budget()
    }
    fn integer(&self, value: &Integer) -> Integer {
        value.clone()
    }
    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }
    fn neg(&self, a: &Integer) -> Integer {
        -a
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        self.integers.mul(a, b)
    }
    fn size(&self, a: &Integer) -> usize {
        self.integers.size(a)
    }
    fn sum_of_products(&self, products: &[Product<'_, Integer>]) -> Result<Integer> {
        self.integers.sum_of_products(products)
    }
}

impl Valued for PAdics {
    fn split(&self, a: &Integer) -> Option<(u64, Integer)> {
        (!a.is_zero()).then(|| a.remove_factor(&self.prime))
    }

    fn shift_up(&self, a: &Integer, k: u64) -> Result<Integer> {
        if k == 0 { Ok(a.clone()) } else { self.mul(a, &self.power(k)?) }
    }

    fn shift_down(&self, a: Integer, k: u64) -> Result<Integer> {
        Ok(if self.prime == 2 || k == 0 {
            a >> k
        } else {
            a.within(&self.power(k)?, self.budget(), Integer::div_floor)?
        })
    }

    fn truncate(&self, a: Integer, digits: u64) -> Result<Integer> {
        if !a.is_negative() && a.bits() <= digits.saturating_mul(self.prime.bits() - 1) {
            return Ok(a);
        }
        let power = self.power(digits)?;
        Ok(if self.prime == 2 {
            a.low_bits(digits)
        } else {
            a.within(&power, self.budget(), Integer::mod_floor)?
        })
    }

    fn invert_digit(&self, unit: &Integer) -> Result<Integer> {
        unit.mod_inverse(&self.prime).ok_or(Error::DivisionByZero)
    }
}
