//! The members of a reduced basis, apart from the store that they came from.

use crate::monomials::{Id, Monomials};
use habicht_poly::{Poly, PolyBuilder};
use habicht_rings::Integer;
use std::sync::Arc;

/// The terms of a monic polynomial, descending.
pub type Terms<E> = Vec<(Vec<u32>, E)>;

/// The monomials of each member, descending. Images at different primes share them.
pub struct Supports {
    pub monomials: Monomials,
    pub members: Vec<Vec<Id>>,
}

pub struct Members<E> {
    pub supports: Arc<Supports>,
    /// Member after member.
    pub coefficients: Vec<E>,
}

impl Supports {
    pub fn lengths(&self) -> Vec<usize> {
        self.members.iter().map(Vec::len).collect()
    }

    fn exponents(&self) -> impl Iterator<Item = &[u32]> {
        self.members.iter().flatten().map(|&id| self.monomials.get(id))
    }

    /// The polynomials with these coefficients, in which variable `i` is `places[i]` of so many.
    pub fn polys(
        &self,
        coefficients: impl IntoIterator<Item: Into<Integer>>,
        variables: usize,
        places: &[usize],
    ) -> Vec<Poly> {
        let mut coefficients = coefficients.into_iter();
        let poly = |terms: &Vec<Id>| {
            let mut builder = PolyBuilder::with_capacity(variables, terms.len());
            for (&id, coefficient) in terms.iter().zip(&mut coefficients) {
                let exponents = self.monomials.get(id).iter().map(|&e| u64::from(e));
                builder.push(places.iter().copied().zip(exponents), coefficient.into());
            }
            builder.finish()
        };
        self.members.iter().map(poly).collect()
    }
}

impl<E> Members<E> {
    pub fn new(variables: usize, all: impl IntoIterator<Item = Terms<E>>) -> Self {
        let (mut monomials, mut coefficients) = (Monomials::new(variables), Vec::new());
        let mut term = |(monomial, coefficient): (Vec<u32>, E)| {
            coefficients.push(coefficient);
            monomials.insert(&monomial)
        };
        let members =
            all.into_iter().map(|terms| terms.into_iter().map(&mut term).collect()).collect();
        Members { supports: Arc::new(Supports { monomials, members }), coefficients }
    }

    /// The coefficients, if they belong to these monomials.
    pub fn on(self, supports: &Arc<Supports>) -> Option<Vec<E>> {
        let own = &self.supports;
        let is_alike =
            || own.lengths() == supports.lengths() && own.exponents().eq(supports.exponents());
        (Arc::ptr_eq(own, supports) || is_alike()).then_some(self.coefficients)
    }
}
