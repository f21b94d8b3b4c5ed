//! Polynomials modulo triangular relations, such as `t^2 - 2` for a square root.

use crate::{Poly, PolyRing, pseudo};
use habicht_rings::{Budget, Domain, Integer, Product, Result, Ring, with_residues};

/// A variable and a polynomial in it that counts as zero. In a list of relations, each may use the
/// variables of the earlier ones. Chains and determinants take only monic ones.
pub type Relation = (usize, Poly);

/// Products are kept reduced. Division ignores the relations, so it only suits integer divisors.
pub struct Quotient<'a> {
    pub ring: &'a PolyRing,
    pub relations: &'a [Relation],
}

impl Quotient<'_> {
    /// For monic relations.
    pub fn reduce(&self, poly: Poly) -> Result<Poly> {
        Ok(self.reduce_scaled(poly)?.0)
    }

    /// `(r, d)` with `poly = r/d` and `d > 0`, where `r` is reduced by the relations whose leading
    /// coefficients are integers.
    pub fn reduce_scaled(&self, mut poly: Poly) -> Result<(Poly, Integer)> {
        let mut denominator = Integer::ONE;
        for (variable, relation) in self.relations.iter().rev() {
            if poly.degree(*variable) >= relation.degree(*variable)
                && let Some(leading) = relation.leading_coefficient_in(*variable).as_constant()
            {
                let steps;
                (poly, steps) = self.pseudo_remainder(&poly, relation, *variable)?;
                denominator *= leading.checked_pow(steps, self.budget())?;
            }
        }
        Ok((self.ring.neg_if(denominator.is_negative(), poly), denominator.abs()))
    }

    /// The reduced polynomial, times powers of the leading coefficients of the relations.
    pub fn pseudo_reduce(&self, poly: Poly) -> Result<Poly> {
        self.relations.iter().rev().try_fold(poly, |poly, (variable, relation)| {
            if poly.degree(*variable) < relation.degree(*variable) {
                return Ok(poly);
            }
            Ok(self.pseudo_remainder(&poly, relation, *variable)?.0)
        })
    }

    /// The remainder of `poly` times a power of the leading coefficient, with that exponent.
    fn pseudo_remainder(
        &self,
        poly: &Poly,
        relation: &Poly,
        variable: usize,
    ) -> Result<(Poly, u64)> {
        let (ring, degree, top) = (self.ring, relation.degree(variable), poly.degree(variable));
        if let [(0, constant), (_, leading)] = &relation.collect(variable)[..]
            && (degree > 1 || constant.len() == 1)
        {
            // Two terms need no dense layout, so the exponents may be huge.
            let (radicand, leading) = (ring.neg(constant), ring.reduce(leading.clone()));
            let (steps, mut parts) = (top / degree, Vec::new());
            for (exponent, coefficient) in poly.collect(variable) {
                let above = ring.pow(&radicand, exponent / degree)?;
                let factor = ring.mul(&above, &ring.pow(&leading, steps - exponent / degree)?)?;
                let part =
                    if factor.is_one() { coefficient } else { ring.mul(&coefficient, &factor)? };
                parts.push((exponent % degree, part));
            }
            let parts = parts.iter().map(|(exponent, part)| (*exponent, part));
            return Ok((
                ring.reduce(Poly::from_collected(ring.variables(), variable, parts)),
                steps,
            ));
        }
        let is_univariate = relation.occurring().chain(poly.occurring()).all(|v| v == variable);
        if ring.base().is_modular() && is_univariate && relation.leading_coefficient().is_one() {
            return Ok((self.univariate_remainder(poly, relation, variable)?, 0));
        }
        let mut divisor = relation.to_dense(variable, self.budget())?;
        divisor = divisor.into_iter().map(|c| ring.reduce(c)).collect();
        let remainder = pseudo::rem(ring, &poly.to_dense(variable, self.budget())?, &divisor)?;
        Ok((Poly::from_dense(poly.variables(), variable, &remainder), top - degree + 1))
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
