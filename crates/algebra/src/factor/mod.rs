//! Factoring over the integers and over prime fields, in any number of variables.

mod bivariate;
mod hensel;
mod lattice;
mod multivariate;
mod origin;
mod prime_field;
mod recombination;
mod remainders;
mod sparse;
mod square_free;
#[cfg(test)]
mod tests;
mod univariate;

pub(crate) use prime_field::{distinct_degrees, split_parts};
pub use square_free::square_free;

use crate::factored::Factored;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Budget, Integer, Result};

/// The content and the irreducible factors. A modulus must be prime.
pub fn factor(ring: &PolyRing, f: &Poly) -> Result<Factored> {
    let Factored { content, factors: parts } = square_free(ring, f)?;
    let mut factors = Vec::new();
    for (part, multiplicity) in parts {
        factors
            .extend(multivariate::irreducibles(ring, part)?.into_iter().map(|p| (p, multiplicity)));
    }
    Ok(Factored { content, factors })
}

/// The irreducible factors of a dense integer polynomial, with their multiplicities.
pub fn factor_dense(f: &[Integer], budget: &Budget) -> Result<Vec<(Vec<Integer>, usize)>> {
    let found =
        factor(&PolyRing::new(1, None, budget.clone()), &Poly::from_univariate(1, 0, f.to_vec()))?;
    found.factors.iter().map(|(p, e)| Ok((p.to_univariate(0, budget)?, *e as usize))).collect()
}
