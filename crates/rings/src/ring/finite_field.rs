//! Finite fields, in which images are taken and polynomials are factored.

use super::{Field, Product, Ring};
use crate::{Integer, Random, Result};
use std::hash::Hash;

/// A weight, a polynomial and an offset.
pub type Row<'a, E> = (&'a E, &'a [E], usize);

/// Hensel lifting also uses the products modulo prime powers.
pub trait FiniteField: Field<Elem: Eq + Hash> {
    fn characteristic(&self) -> Integer;
    fn order(&self) -> Integer;
    fn random(&self, random: &mut Random) -> Self::Elem;
    /// The least residue, if the element lies in the prime field.
    fn to_integer(&self, a: &Self::Elem) -> Option<Integer>;

    fn random_unit(&self, random: &mut Random) -> Self::Elem {
        loop {
            let candidate = self.random(random);
            if !self.is_zero(&candidate) {
                return candidate;
            }
        }
    }

    fn powers(&self, base: &Self::Elem, degree: u64) -> Result<Vec<Self::Elem>> {
        let mut powers = vec![self.one()];
        for e in 0..degree as usize {
            powers.push(self.mul(&powers[e], base)?);
        }
        Ok(powers)
    }

    /// The sum of the coefficients times the powers that the exponents name.
    fn evaluate(
        &self,
        coefficients: &[Self::Elem],
        exponents: &[u32],
        powers: &[Self::Elem],
    ) -> Result<Self::Elem> {
        let products =
            coefficients.iter().zip(exponents).map(|(c, &e)| Product::plus(c, &powers[e as usize]));
        self.sum_of_products(&Vec::from_iter(products))
    }

    /// The first `length` coefficients of the sum of `weight row x^offset`.
    fn combine(&self, rows: &[Row<Self::Elem>], length: usize) -> Result<Vec<Self::Elem>> {
        combine_by_columns(self, rows, length)
    }

    /// The first `length` coefficients of a product, padded with zeros.
    fn low_product(
        &self,
        a: &[Self::Elem],
        b: &[Self::Elem],
        length: usize,
    ) -> Result<Vec<Self::Elem>> {
        cut_product(self, a, b, length)
    }
}

pub fn combine_by_columns<F: Ring + ?Sized>(
    field: &F,
    rows: &[Row<F::Elem>],
    length: usize,
) -> Result<Vec<F::Elem>> {
    let column = |k: usize| {
        let entries = rows.iter().filter_map(|(weight, row, offset)| {
            Some(Product::plus(*weight, row.get(k.checked_sub(*offset)?)?))
        });
        field.sum_of_products(&entries.collect::<Vec<_>>())
    };
    (0..length).map(column).collect()
}

pub fn cut_product<F: Ring + ?Sized>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    length: usize,
) -> Result<Vec<F::Elem>> {
    let mut product = field.convolve(&a[..a.len().min(length)], &b[..b.len().min(length)])?;
    product.resize(length, field.zero());
    Ok(product)
}
