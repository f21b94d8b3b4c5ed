//! The finite fields in which images of a gcd are taken.

use crate::Poly;
use habicht_rings::{Field, Integer, Product, Random, Residues, Result, WordResidues};
use std::hash::Hash;

pub trait FiniteField: Field<Elem: Eq + Hash> {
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

    /// The value of each monomial of `poly` at a point, given as `(variable, value)` pairs.
    fn monomial_values(
        &self,
        poly: &Poly,
        point: &[(usize, Self::Elem)],
    ) -> Result<Vec<Self::Elem>> {
        let (mut values, degrees) = (vec![self.one(); poly.len()], poly.degrees());
        for (variable, value) in point.iter().filter(|(variable, _)| degrees[*variable] > 0) {
            self.budget().check()?;
            let powers = self.powers(value, degrees[*variable])?;
            for (value, exponent) in values.iter_mut().zip(poly.exponents_of(*variable)) {
                *value = self.mul(value, &powers[exponent as usize])?;
            }
        }
        Ok(values)
    }

    /// Like [`Self::monomial_values`], with the coefficients.
    fn term_values(&self, poly: &Poly, point: &[(usize, Self::Elem)]) -> Result<Vec<Self::Elem>> {
        let monomials = self.monomial_values(poly, point)?;
        monomials
            .iter()
            .zip(poly.coefficients())
            .map(|(m, c)| self.mul(m, &self.integer(c)))
            .collect()
    }
}

impl FiniteField for WordResidues {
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
}

impl FiniteField for Residues {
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
