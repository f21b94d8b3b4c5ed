//! Seeded random input for the tests.

use crate::{Poly, PolyRing};
use habicht_rings::{Budget, Integer, Random};

pub fn ring(variables: usize, modulus: Option<Integer>) -> PolyRing {
    PolyRing::new(variables, modulus, Budget::default())
}

pub fn pick<T: Clone>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len() as u64) as usize].clone()
}

/// At most `terms` terms, with exponents up to `degree` and coefficients of `bits` bits.
pub fn poly(ring: &PolyRing, random: &mut Random, terms: u64, degree: u64, bits: u64) -> Poly {
    let mut term = |_| {
        let exponents: Vec<u64> = (0..ring.variables()).map(|_| random.below(degree + 1)).collect();
        (exponents, random.signed_bits(bits))
    };
    ring.reduce(Poly::from_terms(ring.variables(), (0..terms).map(&mut term)))
}
