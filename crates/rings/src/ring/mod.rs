//! A ring is a value that does the arithmetic; its elements are plain data.

pub(crate) mod finite_field;
pub(crate) mod products;

pub use finite_field::FiniteField;
pub use products::{Shared, Sums};

use crate::{Budget, Error, Integer, Result};
use std::fmt::Debug;

/// One term, `±left right`, of a sum of products.
#[derive(Debug)]
pub struct Product<'a, E> {
    pub left: &'a E,
    pub right: &'a E,
    pub negated: bool,
}

impl<'a, E> Product<'a, E> {
    pub fn plus(left: &'a E, right: &'a E) -> Self {
        Product { left, right, negated: false }
    }

    pub fn minus(left: &'a E, right: &'a E) -> Self {
        Product { left, right, negated: true }
    }
}

/// A commutative ring. Products can be costly, so they check the ring's budget.
pub trait Ring: Sync {
    type Elem: Clone + PartialEq + Debug + Send + Sync + 'static;

    fn budget(&self) -> &Budget;
    fn integer(&self, value: &Integer) -> Self::Elem;
    fn is_zero(&self, a: &Self::Elem) -> bool;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn neg(&self, a: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;

    /// Roughly the words that an element takes; guides pivots and the use of threads.
    fn size(&self, _a: &Self::Elem) -> usize {
        1
    }

    fn zero(&self) -> Self::Elem {
        self.integer(&Integer::ZERO)
    }

    fn one(&self) -> Self::Elem {
        self.integer(&Integer::ONE)
    }

    /// The images of integers.
    fn elements(&self, values: &[Integer]) -> Vec<Self::Elem> {
        values.iter().map(|value| self.integer(value)).collect()
    }

    fn is_one(&self, a: &Self::Elem) -> bool {
        *a == self.one()
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }

    fn neg_if(&self, negate: bool, a: Self::Elem) -> Self::Elem {
        if negate { self.neg(&a) } else { a }
    }

    /// Rings override this where they can skip the intermediate results.
    fn sum_of_products(&self, products: &[Product<'_, Self::Elem>]) -> Result<Self::Elem> {
        products.iter().try_fold(self.zero(), |sum, term| {
            let product = self.mul(term.left, term.right)?;
            Ok(if term.negated { self.sub(&sum, &product) } else { self.add(&sum, &product) })
        })
    }

    /// The coefficients of the product of two dense polynomials; none if either has none.
    fn convolve(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Result<Vec<Self::Elem>> {
        products::schoolbook(self, a, b)
    }

    /// Several sums of such products.
    fn convolve_sums(&self, sums: Sums<'_, Self::Elem>) -> Result<Vec<Vec<Self::Elem>>> {
        self.upper_sums(sums, 0, &mut Shared::first(0))
    }

    /// The same without their first `skipped` coefficients. Rings override this to transform each
    /// operand only once.
    fn upper_sums(
        &self,
        sums: Sums<'_, Self::Elem>,
        skipped: usize,
        _: &mut Shared,
    ) -> Result<Vec<Vec<Self::Elem>>> {
        products::one_by_one(self, sums, skipped)
    }

    /// `target += short long` as polynomials, cut to the length of `target`.
    fn add_product(
        &self,
        target: &mut [Self::Elem],
        short: &[Self::Elem],
        long: &[Self::Elem],
    ) -> Result<()> {
        for (shift, factor) in short.iter().enumerate() {
            for (t, s) in target.iter_mut().skip(shift).zip(long) {
                *t = self.add(t, &self.mul(factor, s)?);
            }
        }
        Ok(())
    }

    /// The product of any number of factors, by a balanced tree.
    fn product(&self, factors: &[Self::Elem]) -> Result<Self::Elem> {
        match factors {
            [] => Ok(self.one()),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(left)?, &self.product(right)?)
            }
        }
    }

    fn pow(&self, base: &Self::Elem, exponent: u64) -> Result<Self::Elem> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(self.one()) };
        (0..top).rev().try_fold(base.clone(), |power, index| {
            let square = self.mul(&power, &power)?;
            if exponent >> index & 1 == 1 { self.mul(&square, base) } else { Ok(square) }
        })
    }
}

/// A ring without zero divisors.
pub trait Domain: Ring {
    /// The quotient, or `None` if `b` is zero or does not divide `a`.
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Option<Self::Elem>>;

    /// The quotient by a `b` that is known to divide `a`.
    fn div_exact(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.divide(a, b)?.ok_or(Error::DivisionByZero)
    }

    /// A sum of products over a `b` that is known to divide it.
    fn quotient_of_products(
        &self,
        products: &[Product<'_, Self::Elem>],
        b: &Self::Elem,
    ) -> Result<Self::Elem> {
        self.div_exact(&self.sum_of_products(products)?, b)
    }

    /// Divides every entry by a known common divisor. Fields invert it once.
    fn div_exact_all(&self, values: &[Self::Elem], b: &Self::Elem) -> Result<Vec<Self::Elem>> {
        values.iter().map(|a| self.div_exact(a, b)).collect()
    }
}

pub trait GcdDomain: Domain {
    /// A greatest common divisor, positive or monic.
    fn gcd(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem>;
}

pub trait Field: Domain {
    fn inverse(&self, a: &Self::Elem) -> Result<Self::Elem> {
        self.div_exact(&self.one(), a)
    }

    /// Inverts every entry at the cost of one inversion.
    fn inverses(&self, values: &[Self::Elem]) -> Result<Vec<Self::Elem>> {
        let (mut product, mut found) = (self.one(), Vec::with_capacity(values.len()));
        for value in values {
            let next = self.mul(&product, value)?;
            found.push(std::mem::replace(&mut product, next));
        }
        let mut inverse = self.inverse(&product)?;
        for (slot, value) in found.iter_mut().zip(values).rev() {
            (*slot, inverse) = (self.mul(slot, &inverse)?, self.mul(&inverse, value)?);
        }
        Ok(found)
    }
}
