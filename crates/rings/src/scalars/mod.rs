//! Z, Q, Z/n and small Galois fields, and the base that chooses among them.

mod base;
mod galois;
mod integers;
mod rationals;
mod residues;

pub use base::{Base, Scalars};
pub use galois::Galois;
pub use integers::Integers;
pub use rationals::Rationals;
pub use residues::{Residues, WordResidues};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check_axioms;
    use crate::{Budget, FiniteField, Integer, Modulus, Random, Rational, Result};

    #[test]
    fn scalar_rings_obey_the_axioms() -> Result<()> {
        let random = &mut Random::new(4);
        check_axioms(&Integers::default(), || random.signed_bits(90))?;
        let fraction = || Rational::new(random.signed_bits(6), random.bits(6) + 1);
        check_axioms(&Rationals::default(), fraction)?;
        let big = Residues { modulus: (Integer::ONE << 127) - 1, budget: Budget::default() };
        check_axioms(&big, || random.integer_below(&big.modulus))?;
        for prime in [2, 3, 17, 101, 65537, (1 << 31) - 1] {
            let field = Galois::new(prime, Budget::default())?;
            check_axioms(&field, || field.random(random))?;
        }
        let word = WordResidues { modulus: Modulus::new(101), budget: Budget::default() };
        check_axioms(&word, || random.below(101))
    }
}
