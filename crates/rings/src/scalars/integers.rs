//! The ring Z.

use crate::ring::products::schoolbook;
use crate::{Budget, Domain, Error, GcdDomain, Integer, Product, Result, Ring, convolution};

#[derive(Clone, Default)]
pub struct Integers(pub Budget);

impl Ring for Integers {
    type Elem = Integer;

    fn budget(&self) -> &Budget {
        &self.0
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
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }
    fn neg(&self, a: &Integer) -> Integer {
        -a
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        let bits = a.bits() + b.bits();
        if bits <= 512 {
            return Ok(a * b);
        }
        self.0.check_integer_bits(bits as f64)?;
        a.within(b, &self.0, |a, b| a * b)
    }
    fn size(&self, a: &Integer) -> usize {
        a.limbs().len()
    }
    fn sum_of_products(&self, products: &[Product<'_, Integer>]) -> Result<Integer> {
        products.iter().try_fold(Integer::ZERO, |sum, term| {
            let product = self.mul(term.left, term.right)?;
            Ok(if term.negated { sum - product } else { product + sum })
        })
    }
    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>> {
        convolution::integers::product(a, b, &self.0)?.map_or_else(|| schoolbook(self, a, b), Ok)
    }
    fn pow(&self, base: &Integer, exponent: u64) -> Result<Integer> {
        base.checked_pow(exponent, &self.0)
    }
}

impl Domain for Integers {
    fn quotient_of_products(
        &self,
        products: &[Product<'_, Integer>],
        b: &Integer,
    ) -> Result<Integer> {
        let short =
            |p: &Product<Integer>| p.left.to_i64()?.checked_mul(if p.negated { -1 } else { 1 });
        if let [first, second] = products
            && let (Some(u), Some(v), Some(d)) = (short(first), short(second), b.to_i64())
            && first.right.bits() > 1000
            && let Some(quotient) =
                Integer::exact_combination([(u, first.right), (v, second.right)], d)
        {
            return self.0.check().map(|()| quotient);
        }
        self.div_exact(&self.sum_of_products(products)?, b)
    }
    fn divide(&self, a: &Integer, b: &Integer) -> Result<Option<Integer>> {
        self.0.check()?;
        a.within(b, &self.0, Integer::checked_div_exact)
    }
    fn div_exact(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        self.0.check()?;
        if b.is_zero() {
            Err(Error::DivisionByZero)
        } else {
            a.within(b, &self.0, Integer::div_exact)
        }
    }
}

impl GcdDomain for Integers {
    fn gcd(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        self.0.check()?;
        a.within(b, &self.0, Integer::gcd)
    }
}
