//! What a method sees of a request.

use super::{Part, jacobi};
use crate::quotient::Quotient;
use crate::{Poly, PolyRing, Relation};
use habicht_rings::{Modulus, Result, Ring};

/// Degrees `m >= n`, and ascending indices below `n`, at least one.
#[derive(Clone, Copy)]
pub struct OrderedPair<'a> {
    pub ring: &'a PolyRing,
    pub relations: &'a [Relation],
    pub x: usize,
    pub f: &'a Poly,
    pub g: &'a Poly,
    pub m: usize,
    pub n: usize,
    pub has_parameters: bool,
    pub part: Part,
    pub indices: &'a [usize],
}

impl<'a> OrderedPair<'a> {
    pub fn quotient(&self) -> Quotient<'a> {
        Quotient { ring: self.ring, relations: self.relations }
    }

    /// The inputs as powers of linear polynomials, if they are such and the formulas apply.
    pub fn linear_powers(&self) -> Result<Option<[jacobi::LinearPower; 2]>> {
        let recognise =
            |poly| jacobi::LinearPower::recognise(self.ring, self.relations, poly, self.x);
        let may_be = || self.may_be_power(self.g, self.n) && self.may_be_power(self.f, self.m);
        if !(self.has_parameters || may_be())
            || !jacobi::applies(self.ring, self.m as u64, self.n as u64)?
        {
            return Ok(None);
        }
        let Some(g) = recognise(self.g)? else { return Ok(None) };
        Ok(recognise(self.f)?.map(|f| [f, g]))
    }

    /// Most input without parameters shows in three coefficients that it is no such power.
    fn may_be_power(&self, poly: &Poly, degree: usize) -> bool {
        let base = self.ring.base();
        let Some(p) = base.word().or(base.is_integers().then(|| Modulus::new(i64::MAX as u64)))
        else {
            return true;
        };
        match poly.coefficients() {
            [.., c, b, a] if poly.len() == degree + 1 => {
                let [a, b, c] = [a, b, c].map(|own| p.residue(own));
                let [twice, less] = [2 * degree as u64, degree as u64 - 1].map(|k| p.reduce(k));
                p.mul(p.mul(a, c), twice) == p.mul(p.mul(b, b), less)
            }
            // Only the power of the characteristic has gaps.
            all => all.len() <= 2 && (all.len() != 2 || degree == 1 || p.value() == degree as u64),
        }
    }

    pub fn zeros(&self) -> Vec<Poly> {
        vec![self.ring.zero(); self.indices.len() * self.part.arity()]
    }

    /// The number of coefficients in each polynomial of index `j`.
    pub fn lengths(&self, j: usize) -> [usize; 2] {
        match self.part {
            Part::Principal => [1, 0],
            Part::Polynomial => [j + 1, 0],
            Part::Cofactors => [self.n - j, self.m - j],
        }
    }

    pub fn is_lopsided(&self) -> bool {
        self.m / self.n >= self.ring.budget().cutoffs().lopsided_ratio
            && self.part != Part::Cofactors
    }

    pub fn polynomial(&self, mut coefficients: Vec<Poly>) -> Poly {
        match coefficients.len() {
            1 => coefficients.swap_remove(0),
            _ => Poly::from_dense(self.ring.variables(), self.x, &coefficients),
        }
    }

    /// About the share of the inputs' coefficients in `x` that are nonzero.
    pub fn density(&self) -> f64 {
        ((self.f.len().min(self.m + 1) + self.g.len().min(self.n + 1)) as f64
            / (self.m as f64 + self.n as f64 + 2.0))
            .min(1.0)
    }
}
