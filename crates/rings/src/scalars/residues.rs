//! The rings Z/n.

use super::Integers;
use crate::ring::finite_field::{Row, combine_by_columns, cut_product};
use crate::ring::products::one_by_one;
use crate::{
    Budget, Domain, Field, FiniteField, Integer, Modulus, Product, Random, Result, Ring, Shared,
    Sums, convolution, ntt, rows,
};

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
        convolution::words::product(self.modulus, a, b, &self.budget)
    }
    fn upper_sums(
        &self,
        sums: Sums<'_, u64>,
        skipped: usize,
        shared: &mut Shared,
    ) -> Result<Vec<Vec<u64>>> {
        if sums.length > ntt::LONGEST {
            return one_by_one(self, sums, skipped);
        }
        convolution::words::sums(self.modulus, sums, (skipped, shared), &self.budget)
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

impl FiniteField for WordResidues {
    fn characteristic(&self) -> Integer {
        self.order()
    }
    fn order(&self) -> Integer {
        self.modulus.value().into()
    }
    fn random(&self, random: &mut Random) -> u64 {
        random.below(self.modulus.value())
    }
    fn to_integer(&self, a: &u64) -> Option<Integer> {
        Some((*a).into())
    }
    fn evaluate(&self, coefficients: &[u64], exponents: &[u32], powers: &[u64]) -> Result<u64> {
        Ok(self
            .modulus
            .dot(coefficients.iter().zip(exponents).map(|(&c, &e)| (c, powers[e as usize]))))
    }

    /// For a small prime the sums fit words, so they vectorise and are reduced once.
    fn combine(&self, rows: &[Row<u64>], length: usize) -> Result<Vec<u64>> {
        self.budget.check()?;
        let square = u128::from(self.modulus.value()).pow(2);
        if square.saturating_mul(rows.len() as u128 + 1) >= 1 << 63 {
            return combine_by_columns(self, rows, length);
        }
        let mut sums = vec![0u64; length];
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for &(&weight, row, offset) in rows.iter().filter(|row| *row.0 != 0) {
                    for (sum, &entry) in sums[offset.min(length)..].iter_mut().zip(row) {
                        *sum = sum.wrapping_add(u64::from(weight as u32) * u64::from(entry as u32));
                    }
                }
            },
        );
        let one = self.modulus.multiplier(1);
        sums.iter_mut().for_each(|sum| *sum = self.modulus.mul_prepared(*sum, one));
        Ok(sums)
    }

    fn low_product(&self, a: &[u64], b: &[u64], length: usize) -> Result<Vec<u64>> {
        const TRANSFORM_CUTOFF: usize = 160;
        if a.len().min(b.len()) > TRANSFORM_CUTOFF || self.modulus.value() >> 27 != 0 {
            return cut_product(self, a, b, length);
        }
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        self.combine(&Vec::from_iter(short.iter().enumerate().map(|(i, c)| (c, long, i))), length)
    }
}

impl FiniteField for Residues {
    fn characteristic(&self) -> Integer {
        self.order()
    }
    fn order(&self) -> Integer {
        self.modulus.clone()
    }
    fn random(&self, random: &mut Random) -> Integer {
        random.integer_below(&self.modulus)
    }
    fn to_integer(&self, a: &Integer) -> Option<Integer> {
        Some(a.clone())
    }
}
