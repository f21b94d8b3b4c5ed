//! The finite fields in which images of a gcd are taken.

use crate::Poly;
use habicht_rings::{Field, Integer, Random, Residues, Result, WordResidues};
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
            for (term, value) in values.iter_mut().enumerate() {
                *value = self.mul(value, &powers[poly.exponent(term, *variable) as usize])?;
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
