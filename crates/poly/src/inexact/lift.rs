//! Results from exact representatives. They are polynomials with integer coefficients in the
//! inputs, so any representatives give all the known digits.

use super::InexactPair;
use super::flat::Flat;
use crate::chain::{self, Part, Request};
use crate::matrix::{self, Matrix};
use crate::{Poly, PolyRing};
use habicht_rings::valued::{Ball, Balls, PAdics, PowerSeries, Valued};
use habicht_rings::{Integer, Rational, Result, Ring};

/// In the lifted ring, variable 0 is that of a series and this one is the polynomials'.
const X: usize = 1;

pub trait Liftable: Valued {
    /// A ring of two variables that holds the representatives. With `digits`, it need only keep
    /// that many.
    fn exact_ring(&self, digits: Option<u64>) -> Result<PolyRing>;
    /// An integer `d`, and `d` times each element.
    fn lift(&self, elements: &[Self::Elem]) -> (Integer, Vec<Poly>);
    /// The first `digits` digits of `poly / denominator`.
    fn lower(&self, poly: &Poly, denominator: &Integer, digits: u64) -> Result<Self::Elem>;
}

impl Liftable for PAdics {
    fn exact_ring(&self, digits: Option<u64>) -> Result<PolyRing> {
        let modulus =
            digits.filter(|&digits| digits > 0).map(|digits| self.power(digits)).transpose()?;
        Ok(PolyRing::new(2, modulus, self.budget().clone()))
    }

    fn lift(&self, elements: &[Integer]) -> (Integer, Vec<Poly>) {
        (Integer::ONE, elements.iter().map(|c| Poly::constant(2, c.clone())).collect())
    }

    fn lower(&self, poly: &Poly, _: &Integer, digits: u64) -> Result<Integer> {
        self.truncate(poly.leading_coefficient(), digits)
    }
}

impl Liftable for PowerSeries {
    fn exact_ring(&self, _: Option<u64>) -> Result<PolyRing> {
        Ok(PolyRing::new(2, self.modulus().cloned(), self.budget().clone()))
    }

    fn lift(&self, elements: &[Self::Elem]) -> (Integer, Vec<Poly>) {
        let (denominator, integers) = Rational::clear_denominators(&elements.concat());
        let mut integers = integers.into_iter();
        (
            denominator,
            elements
                .iter()
                .map(|series| Poly::from_univariate(2, 0, (&mut integers).take(series.len())))
                .collect(),
        )
    }

    fn lower(&self, poly: &Poly, denominator: &Integer, digits: u64) -> Result<Self::Elem> {
        let known = poly
            .filter_terms(|term| poly.exponent(term, 0) < digits)
            .to_univariate(0, self.budget())?;
        Ok(known.into_iter().map(|c| Rational::new(c, denominator.clone())).collect())
    }
}

struct Lifted {
    ring: PolyRing,
    polys: Vec<Poly>,
    denominators: Vec<Integer>,
}

impl Lifted {
    /// A leading coefficient that is zero at the precision becomes `π^precision`.
    fn polynomials<V: Liftable>(ring: &V, flat: &Flat<V>) -> Result<Lifted> {
        let (mut rows, mut digits) = (flat.rows.clone(), Some(flat.precision as u64));
        for top in rows.iter_mut().filter_map(|row| row.last_mut()).filter(|top| ring.is_zero(top))
        {
            (*top, digits) = (ring.shift_up(&ring.one(), flat.precision as u64)?, None);
        }
        let (denominators, rows): (Vec<_>, Vec<_>) = rows.iter().map(|row| ring.lift(row)).unzip();
        let polys = rows.iter().map(|row| Poly::from_dense(2, X, row)).collect();
        Ok(Lifted { ring: ring.exact_ring(digits)?, polys, denominators })
    }

    /// The coefficients of a result that has these degrees in the inputs.
    fn lower<V: Liftable>(
        &self,
        ring: &V,
        flat: &Flat<V>,
        poly: &Poly,
        degrees: &[usize],
    ) -> Result<Vec<V::Elem>> {
        let powers = self
            .denominators
            .iter()
            .zip(degrees)
            .map(|(d, &degree)| d.checked_pow(degree as u64, ring.budget()));
        let denominator = Integer::product(&powers.collect::<Result<Vec<_>>>()?, ring.budget())?;
        poly.to_dense(X, ring.budget())?
            .iter()
            .map(|c| ring.lower(c, &denominator, flat.precision as u64))
            .collect()
    }

    fn ball<V: Liftable>(
        &self,
        balls: &Balls<V>,
        flat: &Flat<V>,
        value: &Poly,
        degrees: &[usize],
    ) -> Result<Ball<V::Elem>> {
        flat.result(balls, self.lower(balls.ring, flat, value, degrees)?.first(), degrees)
    }
}

pub(super) fn members<V: Liftable>(
    task: &InexactPair<V>,
    flat: &Flat<V>,
    method: Option<chain::Method>,
) -> Result<Vec<Vec<V::Elem>>> {
    let (lifted, [m, n], part) =
        (Lifted::polynomials(task.balls.ring, flat)?, task.degrees(), task.part);
    let request = Request { part, indices: Some(task.indices), settings: method.into() };
    let found =
        chain::subresultants(&lifted.ring, &lifted.polys[0], &lifted.polys[1], X, &request)?;
    let lower = |(position, poly): (usize, &Poly)| {
        let j = task.indices[position / part.arity()];
        let mut rows = [n - j, m - j];
        rows[position % 2] -= usize::from(part == Part::Cofactors);
        lifted.lower(task.balls.ring, flat, poly, &rows)
    };
    found.iter().enumerate().map(lower).collect()
}

pub(super) fn discriminant<V: Liftable>(
    balls: &Balls<V>,
    flat: &Flat<V>,
    method: Option<chain::Method>,
) -> Result<Ball<V::Elem>> {
    let lifted = Lifted::polynomials(balls.ring, flat)?;
    let value = chain::discriminant(&lifted.ring, &lifted.polys[0], X, method)?;
    lifted.ball(balls, flat, &value, &[2 * (flat.rows[0].len() - 2)])
}

pub(super) fn det<V: Liftable>(balls: &Balls<V>, flat: &Flat<V>) -> Result<Ball<V::Elem>> {
    let (denominators, rows) = flat.rows.iter().map(|row| balls.ring.lift(row)).unzip();
    let lifted = Lifted {
        ring: balls.ring.exact_ring(Some(flat.precision as u64))?,
        polys: Vec::new(),
        denominators,
    };
    let value = matrix::det(&lifted.ring, &Matrix::from_rows(rows), None)?;
    lifted.ball(balls, flat, &value, &vec![1; flat.rows.len()])
}
