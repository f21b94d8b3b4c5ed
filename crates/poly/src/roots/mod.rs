//! Roots of polynomials in one variable.

mod isolate;
mod real_root;
mod shift;

pub use real_root::{RealRoot, sort_roots};

use crate::{Poly, PolyRing, gcd};
use habicht_rings::{Budget, Integer, Result};

/// The product of the distinct irreducible factors of a nonzero polynomial.
pub fn square_free_part(f: &[Integer], budget: &Budget) -> Result<Vec<Integer>> {
    let (ring, f) =
        (PolyRing::new(1, None, budget.clone()), Poly::from_univariate(1, 0, f.to_vec()));
    let [_, part, _] = gcd::cofactors(&ring, &f, &f.derivative(0))?;
    part.primitive().1.to_univariate(0, budget)
}
