//! Polynomials with rational coefficients from those over a triangular set.

use super::Triangular;
use super::reconstruction::until_accepted;
use habicht_poly::chain::{self, Settings};
use habicht_poly::matrix::{Form, Matrix, eliminate};
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Domain, Integer, Result, Ring};
use hashbrown::HashMap;

impl Triangular {
    /// The product of the conjugates of a monic polynomial, up to a rational factor. A level that
    /// does not occur when its turn comes is passed over, where it would only give a power.
    pub fn norm(&self, f: &Poly) -> Result<Poly> {
        let mut norm = f.clone();
        for (level, (y, relation)) in self.relations.iter().enumerate().rev() {
            if norm.degree(*y) > 0 {
                let lower = self.below(level).needed(&[&norm, relation]);
                let mut monic = lower.relations.clone();
                monic.retain(|(_, relation)| relation.leading_coefficient().is_one());
                let settings = Settings { relations: &monic, method: None };
                norm = lower
                    .primitive(chain::resultant(&self.ring, relation, &norm, *y, settings)?)?;
            }
        }
        Ok(norm)
    }

    /// The first linear relation among the powers of an element. Where its degree is far below the
    /// dimension, this costs less than a norm.
    pub fn annihilator(&self, element: &Fraction) -> Result<Vec<Integer>> {
        let mut powers = vec![Fraction::from(self.ring.one())];
        loop {
            for _ in 0..powers.len().div_ceil(2) {
                powers.push(self.mul(&powers[powers.len() - 1], element)?);
            }
            let columns = Fraction::clear_denominators(&self.ring, &powers)?.1;
            let relation = self.first_relation(&columns)?;
            if !relation.is_empty() {
                return Ok(relation);
            }
        }
    }

    /// The weights that cancel the fewest first polynomials; none if all are independent.
    fn first_relation(&self, polys: &[Poly]) -> Result<Vec<Integer>> {
        let mut rows = HashMap::<_, Vec<Integer>>::new();
        for (j, poly) in polys.iter().enumerate() {
            for (monomial, c) in poly.terms() {
                rows.entry(monomial).or_insert_with(|| vec![Integer::ZERO; polys.len()])[j] =
                    c.clone();
            }
        }
        let matrix = Matrix::from_rows(rows.into_values().collect());
        until_accepted(
            self.ring.budget(),
            |field| {
                let image = matrix.map(|c| field.integer(c));
                let found = eliminate(field, image, polys.len(), Form::Reduced)?;
                let Some(free) = (0..polys.len()).find(|j| found.pivots.get(*j) != Some(j)) else {
                    return Ok(Some((None, Vec::new())));
                };
                let weight =
                    |i| field.div_exact(&field.neg(&found.matrix[i][free]), &found.matrix[i][i]);
                Ok(Some((None, (0..free).map(weight).chain([Ok(1)]).collect::<Result<_>>()?)))
            },
            |_, weights, _| {
                let terms = Vec::from_iter(polys.iter().zip(&weights).map(|(f, c)| f.scale(c)));
                Ok(Poly::sum(self.ring.variables(), &terms).is_zero().then_some(weights))
            },
        )
    }
}
