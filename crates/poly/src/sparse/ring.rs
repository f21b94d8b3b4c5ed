//! The rings Z[x0, x1, …] and (Z/n)[x0, x1, …].

use super::{Poly, divide, multiply, power};
use habicht_rings::{
    Budget, Domain, Error, Integer, Integers, Product, Residues, Result, Ring, primes,
};
use std::sync::{Arc, OnceLock};

/// Under a modulus, coefficients lie in `0..n`, and the ring is a [`Domain`] only if `n` is prime.
#[derive(Clone)]
pub struct PolyRing {
    variables: usize,
    modulus: Option<Integer>,
    /// Whether the modulus is prime, once that has been asked.
    is_prime: Arc<OnceLock<bool>>,
    budget: Budget,
}

impl PolyRing {
    pub fn new(variables: usize, modulus: Option<Integer>, budget: Budget) -> Self {
        PolyRing { variables, modulus, is_prime: Arc::default(), budget }
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn modulus(&self) -> Option<&Integer> {
        self.modulus.as_ref()
    }

    pub fn with_variables(&self, variables: usize) -> PolyRing {
        PolyRing { variables, ..self.clone() }
    }

    pub fn with_modulus(&self, modulus: Option<Integer>) -> PolyRing {
        PolyRing::new(self.variables, modulus, self.budget.clone())
    }

    /// Whether there is no modulus or a prime one.
    pub fn is_domain(&self) -> Result<bool> {
        let Some(n) = &self.modulus else { return Ok(true) };
        if let Some(&known) = self.is_prime.get() {
            return Ok(known);
        }
        primes::is_prime(n, &self.budget).map(|found| *self.is_prime.get_or_init(|| found))
    }

    /// This ring if it is a domain, else the one over Z, whose results [`Self::reduce`] maps here.
    pub fn covering_domain(&self) -> Result<PolyRing> {
        Ok(if self.is_domain()? { self.clone() } else { self.with_modulus(None) })
    }

    pub fn integers(&self) -> Integers {
        Integers(self.budget.clone())
    }

    /// The coefficient ring, if there is a modulus.
    pub fn residues(&self) -> Option<Residues> {
        self.modulus.clone().map(|modulus| Residues { modulus, budget: self.budget.clone() })
    }

    pub fn variable(&self, index: usize) -> Poly {
        Poly::variable(self.variables, index)
    }

    /// The image in this ring of a polynomial over Z.
    pub fn reduce(&self, poly: Poly) -> Poly {
        match &self.modulus {
            Some(n) => poly.map_coefficients(|c| c.mod_floor(n)),
            None => poly,
        }
    }

    /// The preimage over Z with the least coefficients.
    pub fn lift(&self, poly: &Poly) -> Poly {
        match &self.modulus {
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
        match &self.modulus {
            None => Ok(if leading.is_negative() { -poly } else { poly }),
            Some(_) if leading.is_zero() || leading.is_one() => Ok(poly),
            Some(n) => {
                let inverse = leading.within(n, &self.budget, Integer::mod_inverse)?;
                Ok(self.scale(&poly, &inverse.ok_or(Error::DivisionByZero)?))
            }
        }
    }

    /// `poly` with `value` in place of `variable`, by Horner's rule.
    pub fn substitute(&self, poly: &Poly, variable: usize, value: &Poly) -> Result<Poly> {
        let mut parts = poly.collect(variable);
        let Some((mut above, mut sum)) = parts.pop() else { return Ok(self.zero()) };
        for (exponent, coefficient) in parts.iter().rev() {
            sum = self.add(&self.mul(&sum, &self.pow(value, above - exponent)?)?, coefficient);
            above = *exponent;
        }
        self.mul(&sum, &self.pow(value, above)?)
    }
}

impl Ring for PolyRing {
    type Elem = Poly;

    fn budget(&self) -> &Budget {
        &self.budget
    }
    fn integer(&self, value: &Integer) -> Poly {
        let reduced = self.modulus.as_ref().map_or_else(|| value.clone(), |n| value.mod_floor(n));
        Poly::constant(self.variables, reduced)
    }
    fn is_zero(&self, a: &Poly) -> bool {
        a.is_zero()
    }
    fn is_one(&self, a: &Poly) -> bool {
        a.is_one()
    }
    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(a + b)
    }
    fn sub(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(a - b)
    }
    fn neg(&self, a: &Poly) -> Poly {
        self.reduce(-a)
    }
    fn neg_if(&self, negate: bool, a: Poly) -> Poly {
        if negate { self.reduce(-a) } else { a }
    }
    fn mul(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.sum_of_products(&[Product::plus(a, b)])
    }
    fn size(&self, a: &Poly) -> usize {
        a.len() * a.coefficients.get(a.len() / 2).map_or(0, |middle| middle.limbs().len())
    }
    fn sum_of_products(&self, products: &[Product<'_, Poly>]) -> Result<Poly> {
        multiply::sum_of_products(self, products, None)
    }
    fn pow(&self, base: &Poly, exponent: u64) -> Result<Poly> {
        power::power(self, base, exponent)
    }
}

impl Domain for PolyRing {
    fn divide(&self, a: &Poly, b: &Poly) -> Result<Option<Poly>> {
        divide::divide(self, a, b, divide::Check::Remainder)
    }
    fn div_exact(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        divide::divide(self, a, b, divide::Check::Nothing)?.ok_or(Error::DivisionByZero)
    }
}
