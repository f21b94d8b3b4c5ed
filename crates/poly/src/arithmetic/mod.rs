//! Products, quotients and powers of sparse polynomials, which make [`PolyRing`] a ring.

mod divide;
mod evaluate;
mod multiply;
mod power;
#[cfg(test)]
mod tests;

pub use multiply::{ProductMethod, product_estimates, sum_of_products};

use crate::{Poly, PolyRing};
use habicht_rings::{Budget, Domain, Error, Integer, Product, Result, Ring};

impl PolyRing {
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
        Poly::constant(self.variables(), self.base().reduce(value.clone()))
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
