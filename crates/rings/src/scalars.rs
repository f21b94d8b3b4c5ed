//! The rings Z, Q and Z/n.

use crate::{Budget, Domain, Error, Field, GcdDomain, Integer, Modulus, Product};
use crate::{Rational, Result, Ring, Sums, convolution, rows};

#[derive(Clone, Default)]
pub struct Integers(pub Budget);

#[derive(Clone, Default)]
pub struct Rationals(pub Budget);

/// Z/n for any `n > 1`, with elements in `0..n`. It is a [`Field`] only if `n` is prime;
/// otherwise division by a non-unit fails.
#[derive(Clone)]
pub struct Residues {
    pub modulus: Integer,
    pub budget: Budget,
}

/// [`Residues`] for a modulus that fits a word. Its products are too quick to check the budget.
#[derive(Clone)]
pub struct WordResidues {
    pub modulus: Modulus,
    pub budget: Budget,
}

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
        convolution::integers::product(self, a, b)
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

impl Ring for Rationals {
    type Elem = Rational;

    fn budget(&self) -> &Budget {
        &self.0
    }
    fn integer(&self, value: &Integer) -> Rational {
        value.clone().into()
    }
    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }
    fn neg(&self, a: &Rational) -> Rational {
        -a
    }
    fn mul(&self, a: &Rational, b: &Rational) -> Result<Rational> {
        let bits = |q: &Rational| q.numerator().bits().max(q.denominator().bits());
        self.0.check_integer_bits((bits(a) + bits(b)) as f64)?;
        self.0.aside([bits(a), bits(b)], [a, b], |a, b| a * b)
    }
    fn size(&self, a: &Rational) -> usize {
        a.numerator().limbs().len() + a.denominator().limbs().len()
    }
    fn convolve(&self, a: &[Rational], b: &[Rational]) -> Result<Vec<Rational>> {
        let [(below_a, a), (below_b, b)] = [a, b].map(Rational::clear_denominators);
        let (product, below) = (Integers(self.0.clone()).convolve(&a, &b)?, below_a * below_b);
        product
            .into_iter()
            .map(|c| self.0.check().map(|()| Rational::new(c, below.clone())))
            .collect()
    }
}

impl Domain for Rationals {
    fn divide(&self, a: &Rational, b: &Rational) -> Result<Option<Rational>> {
        b.recip().map(|inverse| self.mul(a, &inverse)).transpose()
    }
}

impl Field for Rationals {}

impl Ring for Residues {
    type Elem = Integer;

    fn budget(&self) -> &Budget {
        &self.budget
    }
    fn integer(&self, value: &Integer) -> Integer {
        value.mod_floor(&self.modulus)
    }
    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        let sum = a + b;
        if sum >= self.modulus { sum - &self.modulus } else { sum }
    }
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        if a < b { a - b + &self.modulus } else { a - b }
    }
    fn neg(&self, a: &Integer) -> Integer {
        self.sub(&Integer::ZERO, a)
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        self.budget.check()?;
        Ok(a * b % &self.modulus)
    }
    fn size(&self, a: &Integer) -> usize {
        a.limbs().len()
    }
    fn sum_of_products(&self, products: &[Product<'_, Integer>]) -> Result<Integer> {
        self.budget.check()?;
        Ok(self.integer(&Integers(self.budget.clone()).sum_of_products(products)?))
    }
    fn convolve(&self, a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>> {
        if let Some(modulus) = self.modulus.to_u64().map(Modulus::new) {
            let field = WordResidues { modulus, budget: self.budget.clone() };
            let [a, b] = [a, b].map(|p| field.elements(p));
            return Ok(field.convolve(&a, &b)?.into_iter().map(Integer::from).collect());
        }
        Ok(Integers(self.budget.clone()).convolve(a, b)?.iter().map(|c| self.integer(c)).collect())
    }
}

impl Ring for WordResidues {
    type Elem = u64;

    fn budget(&self) -> &Budget {
        &self.budget
    }
    #[inline]
    fn integer(&self, value: &Integer) -> u64 {
        self.modulus.residue(value)
    }
    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.add(*a, *b)
    }
    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.sub(*a, *b)
    }
    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.modulus.neg(*a)
    }
    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> Result<u64> {
        Ok(self.modulus.mul(*a, *b))
    }
    #[inline]
    fn sum_of_products(&self, products: &[Product<'_, u64>]) -> Result<u64> {
        Ok(self.modulus.dot(products.iter().map(|p| (self.neg_if(p.negated, *p.left), *p.right))))
    }
    fn convolve(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        convolution::of_words(self, a, b)
    }
    fn convolve_sums(&self, sums: Sums<'_, u64>) -> Result<Vec<Vec<u64>>> {
        convolution::sums_of_words(self, sums)
    }
    fn add_product(&self, target: &mut [u64], short: &[u64], long: &[u64]) -> Result<()> {
        rows::add_product(self.modulus, target, short, long);
        Ok(())
    }
}

macro_rules! residue_field {
    ($Ring:ty, |$ring:ident, $b:ident| $inverse:expr) => {
        impl Domain for $Ring {
            fn divide(&self, a: &Self::Elem, $b: &Self::Elem) -> Result<Option<Self::Elem>> {
                let $ring = self;
                $inverse.map(|inverse| self.mul(a, &inverse)).transpose()
            }
            fn div_exact_all(&self, all: &[Self::Elem], b: &Self::Elem) -> Result<Vec<Self::Elem>> {
                let inverse = self.inverse(b)?;
                all.iter().map(|a| self.mul(a, &inverse)).collect()
            }
        }

        impl Field for $Ring {}
    };
}

residue_field!(Residues, |ring, b| b.within(&ring.modulus, &ring.budget, Integer::mod_inverse)?);
residue_field!(WordResidues, |ring, b| ring.modulus.inverse(*b));

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;
    use crate::testing::check_axioms;

    #[test]
    fn scalar_rings_obey_the_axioms() -> Result<()> {
        let random = &mut Random::new(4);
        check_axioms(&Integers::default(), || random.signed_bits(90))?;
        let fraction = || Rational::new(random.signed_bits(6), random.bits(6) + 1);
        check_axioms(&Rationals::default(), fraction)?;
        let big = Residues { modulus: (Integer::ONE << 127) - 1, budget: Budget::default() };
        check_axioms(&big, || random.integer_below(&big.modulus))?;
        let word = WordResidues { modulus: Modulus::new(101), budget: Budget::default() };
        check_axioms(&word, || random.below(101))
    }
}
