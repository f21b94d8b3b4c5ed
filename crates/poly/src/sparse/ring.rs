//! The rings Z[x0, x1, …] and (Z/n)[x0, x1, …].

use super::Poly;
use habicht_rings::{Base, Budget, Integer, Integers, Result, Scalars};

/// Under a modulus, coefficients lie in `0..n`, and the ring is a domain only if `n` is prime.
#[derive(Clone)]
pub struct PolyRing {
    variables: usize,
    base: Base,
    pub(crate) budget: Budget,
}

impl PolyRing {
    pub fn new(variables: usize, base: impl Into<Base>, budget: Budget) -> Self {
        PolyRing { variables, base: base.into(), budget }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn base(&self) -> &Base {
        &self.base
    }

    pub fn with_variables(&self, variables: usize) -> PolyRing {
        PolyRing { variables, ..self.clone() }
    }

    pub fn with_base(&self, base: impl Into<Base>) -> PolyRing {
        PolyRing::new(self.variables, base, self.budget.clone())
    }

    pub fn over_integers(&self) -> PolyRing {
        self.with_base(Base::INTEGERS)
    }

    /// Whether there is no modulus or a prime one.
    pub fn is_domain(&self) -> Result<bool> {
        self.base.is_domain(&self.budget)
    }

    /// This ring if it is a domain, else the one over Z, whose results [`Self::reduce`] maps here.
    pub fn covering_domain(&self) -> Result<PolyRing> {
        Ok(if self.is_domain()? { self.clone() } else { self.over_integers() })
    }

    pub fn integers(&self) -> Integers {
        Integers(self.budget.clone())
    }

    /// The arithmetic of the coefficients.
    pub fn scalars(&self) -> Scalars {
        self.base.scalars(&self.budget)
    }

    pub fn variable(&self, index: usize) -> Poly {
        Poly::variable(self.variables, index)
    }

    /// The image in this ring of a polynomial over Z.
    pub fn reduce(&self, poly: Poly) -> Poly {
        if self.base.is_integers() {
            poly
        } else {
            poly.map_coefficients(|c| self.base.reduce(c.clone()))
        }
    }

    /// The preimage over Z with the least coefficients.
    pub fn lift(&self, poly: &Poly) -> Poly {
        match self.base.modulus() {
            Some(n) => poly.map_coefficients(|c| c.mod_symmetric(n)),
            None => poly.clone(),
        }
    }

    pub fn scale(&self, poly: &Poly, factor: &Integer) -> Poly {
        self.reduce(poly.scale(factor))
    }

    /// The associate with a positive leading coefficient, or the monic one under a modulus.
    pub fn normalize(&self, poly: Poly) -> Result<Poly> {
        let leading = poly.leading_coefficient();
        if leading.is_zero() || leading.is_one() {
            return Ok(poly);
        }
        Ok(match self.base.normalizer(&leading, &self.budget)? {
            unit if unit.is_one() => poly,
            unit if unit.is_negative() => -poly,
            unit => self.scale(&poly, &unit),
        })
    }
}
