//! What an algorithm must ask before it takes a degree or a pivot.

use crate::{Poly, PolyRing, Relation};
use habicht_rings::Result;

/// A polynomial ring whose variables may stand for related values. Arithmetic can treat them as
/// independent; decisions cannot.
pub trait ZeroTest: Sync {
    fn ring(&self) -> &PolyRing;

    /// Whether only the zero polynomial has the value zero.
    fn is_free(&self) -> bool;

    /// Relations by which results may be reduced on the way.
    fn relations(&self) -> &[Relation];

    fn vanishes(&self, poly: &Poly) -> Result<bool>;

    /// Removes the leading coefficients in `variable` that are zero in disguise.
    fn trim(&self, mut poly: Poly, variable: usize) -> Result<Poly> {
        while !self.is_free()
            && !poly.is_zero()
            && self.vanishes(&poly.leading_coefficient_in(variable))?
        {
            let degree = poly.degree(variable);
            poly = poly.filter_terms(|term| poly.exponent(term, variable) < degree);
        }
        Ok(poly)
    }
}

impl ZeroTest for PolyRing {
    fn ring(&self) -> &PolyRing {
        self
    }

    fn is_free(&self) -> bool {
        true
    }

    fn relations(&self) -> &[Relation] {
        &[]
    }

    fn vanishes(&self, poly: &Poly) -> Result<bool> {
        Ok(poly.is_zero())
    }
}
