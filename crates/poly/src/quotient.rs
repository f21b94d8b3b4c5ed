//! Polynomials modulo monic relations, such as `t^2 - 2` for a square root.

use crate::{Poly, PolyRing, pseudo};
use habicht_rings::{Budget, Domain, Integer, Product, Result, Ring, with_residues};

/// A variable and a polynomial that is monic in it and counts as zero. In a list of relations,
/// each may use the variables of the earlier ones.
pub type Relation = (usize, Poly);

/// Products are kept reduced. Division ignores the relations, so it only suits integer divisors.
pub(crate) struct Quotient<'a> {
    pub ring: &'a PolyRing,
    pub relations: &'a [Relation],
}

impl Quotient<'_> {
    pub fn reduce(&self, poly: Poly) -> Result<Poly> {
        self.relations.iter().rev().try_fold(poly, |poly, (variable, relation)| {
            if poly.degree(*variable) < relation.degree(*variable) {
                return Ok(poly);
            }
            if self.ring.base().is_modular()
                && relation.degrees().iter().chain(&poly.degrees()).filter(|&&d| d > 0).count() == 2
            {
                return self.univariate_remainder(&poly, relation, *variable);
            }
            let [dividend, divisor] =
                [&poly, relation].map(|p| p.to_dense(*variable, self.budget()));
            Ok(Poly::from_dense(
                poly.variables(),
                *variable,
                &pseudo::rem(self.ring, &dividend?, &divisor?)?,
            ))
        })
    }

    /// Residues do not grow, so fast division pays.
    fn univariate_remainder(&self, poly: &Poly, relation: &Poly, variable: usize) -> Result<Poly> {
        with_residues!(
            self.ring.scalars(),
            |field| {
                let [dividend, divisor] = [poly, relation].map(|p| p.to_scalars(field, variable));
                let (_, remainder) = crate::dense::div_rem(field, &dividend?, &divisor?)?;
                Ok(Poly::from_scalars(poly.variables(), variable, remainder))
            },
            Ok(poly.clone())
        )
    }
}

impl Ring for Quotient<'_> {
    type Elem = Poly;

    fn budget(&self) -> &Budget {
        self.ring.budget()
    }
    fn integer(&self, value: &Integer) -> Poly {
        self.ring.integer(value)
    }
    fn is_zero(&self, a: &Poly) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        self.ring.add(a, b)
    }
    fn neg(&self, a: &Poly) -> Poly {
        self.ring.neg(a)
    }
    fn mul(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.reduce(self.ring.mul(a, b)?)
    }
    fn size(&self, a: &Poly) -> usize {
        self.ring.size(a)
    }
    fn sum_of_products(&self, products: &[Product<'_, Poly>]) -> Result<Poly> {
        self.reduce(self.ring.sum_of_products(products)?)
    }
    fn pow(&self, base: &Poly, exponent: u64) -> Result<Poly> {
        if exponent < 2 || self.relations.iter().all(|(variable, _)| base.degree(*variable) == 0) {
            return self.ring.pow(base, exponent);
        }
        let half = self.pow(base, exponent / 2)?;
        let square = self.mul(&half, &half)?;
        if exponent % 2 == 1 { self.mul(&square, base) } else { Ok(square) }
    }
}

impl Domain for Quotient<'_> {
    fn divide(&self, a: &Poly, b: &Poly) -> Result<Option<Poly>> {
        self.ring.divide(a, b)
    }
    fn div_exact(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.ring.div_exact(a, b)
    }
}
