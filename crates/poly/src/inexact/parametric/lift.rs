//! Chains and determinants, from exact representatives.
//!
//! Any representatives give all the known digits. But a monomial that cancels for them need not be
//! absent for other points of the balls. So each representative gets a random tail beyond its
//! precision, and a monomial that can occur at all is missed with a chance of about 2^-64.

use std::hash::{BuildHasher, RandomState};

use habicht_rings::valued::Ball;
use habicht_rings::{Integer, Random, Result, Ring};

use super::{Parametric, Scaled, Terms, trimmed};
use crate::chain::{self, Part, Request};
use crate::inexact::Liftable;
use crate::inexact::flat::Flat;
use crate::matrix::{self, Matrix};
use crate::{Poly, PolyRing};

/// Variable 0 is that of a series, this one is the main variable, and the parameters follow.
const X: usize = 1;
const TAIL_BITS: u64 = 96;

struct Lifted<'a, V: Liftable> {
    over: &'a Parametric<'a, V>,
    flat: Flat<V>,
    ring: PolyRing,
    /// Each row has been multiplied by its scale.
    rows: Vec<Vec<Poly>>,
    scales: Vec<Integer>,
}

impl<'a, V: Liftable> Lifted<'a, V> {
    fn new(over: &'a Parametric<'a, V>, inputs: &[Scaled<V>]) -> Result<Self> {
        let (balls, base) = (over.0, over.0.ring);
        let terms = |input: &'_ Scaled<V>| {
            Vec::from_iter(input.numerator.iter().flatten().map(|term| term.1.clone()))
        };
        let mut all: Vec<Vec<Ball<V::Elem>>> = inputs.iter().map(terms).collect();
        if all.iter().flatten().all(|ball| ball.precision.is_none()) {
            // The inexact parts are all in the denominators.
            all[0].push(balls.limited(&balls.zero(), balls.exact_digits as i64)?);
        }
        let flat = Flat::new(balls, &Vec::from_iter(all.iter().map(Vec::as_slice)))?;
        let monomials = inputs.iter().flat_map(|input| input.numerator.iter().flatten());
        let variables = X + 1 + monomials.map(|term| term.0.len()).max().unwrap_or(0);
        let beyond = base.lift(&[base.shift_up(&base.one(), flat.precision as u64)?]).1.remove(0);
        let mut random = Random::new(RandomState::new().hash_one(0));
        let (mut rows, mut scales) = (Vec::new(), Vec::new());
        for (input, representatives) in inputs.iter().zip(&flat.rows) {
            let (scale, known) = base.lift(representatives);
            let mut known = known.into_iter();
            let entry = |terms: &Terms<V>| {
                let mut exact = Vec::new();
                for (exponents, known) in terms.keys().zip(&mut known) {
                    let tail = beyond.scale(&(random.bits(TAIL_BITS) + 1));
                    for (mut monomial, coefficient) in known.terms().chain(tail.terms()) {
                        monomial.extend(exponents);
                        monomial.resize(variables, 0);
                        exact.push((monomial, coefficient.clone()));
                    }
                }
                Poly::from_terms(variables, exact)
            };
            rows.push(input.numerator.iter().map(entry).collect());
            scales.push(scale);
        }
        let ring = PolyRing::new(variables, None, balls.budget().clone());
        Ok(Lifted { over, flat, ring, rows, scales })
    }

    fn polynomial(&self, index: usize) -> Poly {
        Poly::from_dense(self.ring.variables(), X, &self.rows[index])
    }

    /// The value of a result that is homogeneous in each input, of these degrees.
    fn lower(&self, poly: &Poly, inputs: &[Scaled<V>], degrees: &[usize]) -> Result<Scaled<V>> {
        let (balls, budget, digits) = (self.over.0, self.ring.budget(), self.flat.precision as u64);
        let powers = self.scales.iter().zip(degrees).map(|(d, &k)| d.checked_pow(k as u64, budget));
        let scale = Integer::product(&powers.collect::<Result<Vec<_>>>()?, budget)?;
        let mut parts = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (exponents, coefficient) in poly.terms() {
            let part = parts.entry(exponents[X..].to_vec()).or_default();
            part.push(([exponents[0], 0], coefficient.clone()));
        }
        let mut numerator = vec![self.over.zero(); poly.degree(X) as usize + 1];
        for (exponents, part) in parts {
            budget.check()?;
            let known = balls.ring.lower(&Poly::from_terms(2, part), &scale, digits)?;
            let ball =
                self.flat.result(balls, Some(&balls.ring.truncate(known, digits)?), degrees)?;
            numerator[exponents[0] as usize].insert(trimmed(exponents[1..].to_vec()), ball);
        }
        self.over
            .over(numerator, self.over.denominators(inputs.iter().zip(degrees.iter().copied()))?)
    }
}

impl<V: Liftable> Parametric<'_, V> {
    /// As [`chain::subresultants`], for nonzero polynomials. For equal degrees, the last polynomial
    /// is `g / lc(g)`.
    pub fn subresultants(
        &self,
        inputs: &[Scaled<V>],
        part: Part,
        indices: Option<&[usize]>,
        method: Option<chain::Method>,
    ) -> Result<Vec<Scaled<V>>> {
        let degree = |side: usize| inputs[side].numerator.len().checked_sub(1);
        let (m, n) = degree(0).zip(degree(1)).ok_or_else(chain::zero_input)?;
        let wanted = Request::new(part, indices).resolve(self.budget(), m.min(n) as u64)?;
        let lifted = Lifted::new(self, inputs)?;
        let request = Request { part, indices: Some(&wanted), settings: method.into() };
        let [f, g] = [0, 1].map(|side| lifted.polynomial(side));
        let lower = |(position, poly): (usize, &Poly)| {
            let j = wanted[position / part.arity()];
            if part == Part::Polynomial && j == m && j == n {
                return self.over(inputs[1].numerator.clone(), inputs[1].numerator[n].clone());
            }
            let mut rows = [n - j, m - j];
            rows[position % 2] -= usize::from(part == Part::Cofactors);
            lifted.lower(poly, inputs, &rows)
        };
        let found = chain::subresultants(&lifted.ring, &f, &g, X, &request)?;
        found.iter().enumerate().map(lower).collect()
    }

    pub fn discriminant(&self, f: &Scaled<V>, method: Option<chain::Method>) -> Result<Scaled<V>> {
        let inputs = std::slice::from_ref(f);
        match &f.numerator[..] {
            [] => Ok(f.clone()),
            [constant] => self.over(vec![self.pow(&f.denominator, 2)?], self.pow(constant, 2)?),
            [_, _, rest @ ..] => {
                let lifted = Lifted::new(self, inputs)?;
                let value = chain::discriminant(&lifted.ring, &lifted.polynomial(0), X, method)?;
                lifted.lower(&value, inputs, &[2 * rest.len()])
            }
        }
    }

    /// The determinant of a square matrix, each of whose rows is given as a list of coefficients.
    pub fn det(&self, rows: &[Scaled<V>]) -> Result<Scaled<V>> {
        let lifted = Lifted::new(self, rows)?;
        let entry =
            |i: usize, j| lifted.rows[i].get(j).cloned().unwrap_or_else(|| lifted.ring.zero());
        let value =
            matrix::det(&lifted.ring, &Matrix::from_fn(rows.len(), rows.len(), entry), None)?;
        lifted.lower(&value, rows, &vec![1; rows.len()])
    }
}
