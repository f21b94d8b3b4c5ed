//! Subresultants of several polynomials in a Newton basis, after W. Wang and J. Yang,
//! "Generalized Companion Subresultants of Several Univariate Polynomials in Newton Basis".

mod kernel;
mod principal;
mod rows;
#[cfg(test)]
mod tests;

use crate::fraction::Fraction;
use crate::matrix::{self, Matrix};
use crate::quotient::Quotient;
use crate::{Poly, PolyRing, Relation};
use habicht_rings::{Domain, Error, Result, Ring};

/// The sum of `coefficients[i] (x - knots[0]) … (x - knots[i-1])`, whose last coefficient is truly
/// nonzero. Missing knots are 0, so no knots give the power basis.
#[derive(Clone, Debug)]
pub struct Newton<E> {
    pub coefficients: Vec<E>,
    pub knots: Vec<E>,
}

/// Polynomials F_0, …, F_t without denominators: in `y = q x`, for the knots' common denominator
/// `q`, polynomial `i` is `scales[i] F_i`.
pub struct System<'a> {
    /// Under a composite modulus, this is the ring over Z.
    ring: PolyRing,
    target: &'a PolyRing,
    relations: &'a [Relation],
    polys: Vec<Newton<Poly>>,
    scales: Vec<Poly>,
    q: Poly,
}

impl<'a> System<'a> {
    pub fn new(
        target: &'a PolyRing,
        relations: &'a [Relation],
        polys: &[Newton<Fraction>],
    ) -> Result<Self> {
        if polys.first().is_none_or(|first| first.coefficients.is_empty()) {
            return Err(Error::invalid("zero", "The first polynomial must be nonzero."));
        }
        let ring = target.covering_domain()?;
        let (q, knots) = Fraction::clear_denominators(
            &ring,
            &polys.iter().flat_map(|poly| poly.knots.clone()).collect::<Vec<_>>(),
        )?;
        let (mut knots, mut system) = (
            knots.into_iter(),
            System {
                ring: ring.clone(),
                target,
                relations,
                polys: Vec::new(),
                scales: Vec::new(),
                q,
            },
        );
        for poly in polys {
            let (mut scale, mut coefficients) =
                Fraction::clear_denominators(&ring, &poly.coefficients)?;
            let mut power = ring.one();
            for coefficient in coefficients.iter_mut().rev().skip(1).filter(|_| !system.q.is_one())
            {
                power = ring.mul(&power, &system.q)?;
                *coefficient = ring.mul(coefficient, &power)?;
            }
            scale = ring.mul(&scale, &power)?;
            system.polys.push(Newton {
                coefficients,
                knots: (&mut knots).take(poly.knots.len()).collect(),
            });
            system.scales.push(scale);
        }
        Ok(system)
    }

    /// The degree of F_0.
    pub fn degree(&self) -> usize {
        self.polys[0].coefficients.len() - 1
    }

    fn leading(&self) -> &Poly {
        &self.polys[0].coefficients[self.degree()]
    }

    fn check(&self, delta: &[usize]) -> Result<usize> {
        let (others, total) =
            (self.polys.len() - 1, delta.iter().fold(0usize, |sum, &d| sum.saturating_add(d)));
        if delta.len() != others {
            let text = format!(
                "The index has {} entries; it needs {others}, one for each polynomial after the first.",
                delta.len()
            );
            return Err(Error::invalid("length", text));
        } else if total > self.degree() {
            let text = format!(
                "The entries of the index add up to {total}, above the degree {} of the first polynomial.",
                self.degree()
            );
            return Err(Error::invalid("index", text));
        }
        self.ring.budget().check_list_length(total as f64 * self.degree() as f64)?;
        Ok(total)
    }

    /// δ_0 of Definition 2; `None` if it is negative, which makes S_δ zero.
    fn leading_exponent(&self, delta: &[usize]) -> Option<usize> {
        let nonzero =
            self.polys[1..].iter().zip(delta).filter(|(poly, _)| !poly.coefficients.is_empty());
        let excesses =
            nonzero.map(|(poly, d)| (poly.coefficients.len() - 1 + d).checked_sub(self.degree()));
        excesses.chain([1usize.checked_sub(delta.iter().sum())]).max().flatten()
    }

    /// Undoes the scaling for the coefficient of B_k in S_δ.
    fn unscaled(
        &self,
        delta: &[usize],
        exponent: usize,
        k: usize,
        value: Poly,
    ) -> Result<Fraction> {
        let (ring, degree) = (&self.ring, self.degree());
        let pairs = |n: usize| n * n.saturating_sub(1) / 2;
        let lost = delta.iter().map(|&d| pairs(d)).sum::<usize>()
            + pairs(degree + 1 - delta.iter().sum::<usize>());
        let numerator = ring.mul(
            &value,
            &ring.pow(&self.q, (degree * exponent + pairs(degree) + k - lost) as u64)?,
        )?;
        let powers = self
            .scales
            .iter()
            .zip([&exponent].into_iter().chain(delta))
            .map(|(scale, &d)| ring.pow(scale, d as u64));
        self.fraction(numerator, ring.product(&powers.collect::<Result<Vec<_>>>()?)?)
    }

    fn fraction(&self, numerator: Poly, denominator: Poly) -> Result<Fraction> {
        Ok(Fraction::new(self.target.reduce(numerator), self.target.reduce(denominator)))
    }

    /// `value lc(F_0)^exponent / lc(F_0)^excess`, which is a polynomial.
    fn with_leading_power(&self, value: &Poly, exponent: usize, excess: usize) -> Result<Poly> {
        let power = self.ring.pow(self.leading(), exponent.abs_diff(excess) as u64)?;
        if exponent >= excess {
            self.ring.mul(value, &power)
        } else {
            self.ring.div_exact(value, &power)
        }
    }

    /// The coefficients of S_δ in the basis of F_0, by Theorem 13; some on top may be zero.
    pub fn subresultant(&self, delta: &[usize]) -> Result<Vec<Fraction>> {
        let (total, degree) = (self.check(delta)?, self.degree());
        let Some(exponent) = self.leading_exponent(delta) else { return Ok(Vec::new()) };
        let coefficients = if total == 0 {
            self.polys[0]
                .coefficients
                .iter()
                .map(|c| self.with_leading_power(c, exponent - 1, 0))
                .collect::<Result<_>>()?
        } else {
            // The minors are wanted with the free column first, and come with the columns reversed.
            let negate = ((degree - 1) * (degree - total) + total * (total - 1) / 2) % 2 == 1;
            crate::dense::neg_if(
                &self.ring,
                negate,
                self.minors(delta, exponent)?.into_iter().rev().collect(),
            )
        };
        coefficients
            .into_iter()
            .enumerate()
            .map(|(k, value)| self.unscaled(delta, exponent, k, value))
            .collect()
    }

    /// `lc(F_0)^exponent` times the minors of the matrix with its columns reversed.
    fn minors(&self, delta: &[usize], exponent: usize) -> Result<Vec<Poly>> {
        if let Some(minors) = kernel::minors(self, delta, exponent)? {
            return Ok(minors);
        }
        let rows: Vec<_> =
            rows::blocks(&self.ring, &self.polys, delta)?.into_iter().flatten().collect();
        let excess = rows.iter().map(|row| row.excess).sum();
        let matrix = Matrix::from_rows(
            rows.into_iter().map(|row| row.entries.into_iter().rev().collect()).collect(),
        );
        // A division by a polynomial is exact only if no relation was used.
        let relations = if self.leading().is_constant() { self.relations } else { &[] };
        let (minors, quotient) = (
            matrix::determinantal_minors(&self.ring, relations, &matrix, None)?,
            Quotient { ring: &self.ring, relations },
        );
        minors
            .into_iter()
            .map(|minor| self.with_leading_power(&quotient.reduce(minor)?, exponent, excess))
            .collect()
    }

    /// The matrix of Definition 10.
    pub fn matrix(&self, delta: &[usize]) -> Result<Vec<Vec<Fraction>>> {
        self.check(delta)?;
        let (ring, mut matrix) = (&self.ring, Vec::new());
        for (block, scale) in
            rows::blocks(ring, &self.polys, delta)?.into_iter().zip(&self.scales[1..])
        {
            for (k, row) in (0..).zip(block) {
                let below = ring.product(&[
                    ring.pow(self.leading(), row.excess as u64)?,
                    ring.pow(&self.q, k)?,
                    scale.clone(),
                ])?;
                let entry = |(l, value): (u64, &Poly)| {
                    self.fraction(ring.mul(value, &ring.pow(&self.q, l)?)?, below.clone())
                };
                matrix.push((0..).zip(&row.entries).map(entry).collect::<Result<_>>()?);
            }
        }
        Ok(matrix)
    }

    /// The matrix of Definition 8: `lc(F_0)` times that of multiplication by `x` modulo F_0.
    pub fn companion(&self) -> Result<Vec<Vec<Fraction>>> {
        let (ring, degree) = (&self.ring, self.degree());
        ring.budget().check_list_length((degree as f64).powi(2))?;
        let entry = |i: usize, j: usize| {
            let knot = self.polys[0]
                .knots
                .get(j)
                .filter(|_| i == j)
                .map_or(Ok(ring.zero()), |knot| ring.mul(knot, self.leading()))?;
            let mut value = if i == j + 1 { self.leading().clone() } else { knot };
            if j + 1 == degree {
                value = ring.sub(&value, &self.polys[0].coefficients[i]);
            }
            self.fraction(
                ring.mul(&value, &ring.pow(&self.q, (degree + i - j - 1) as u64)?)?,
                self.scales[0].clone(),
            )
        };
        (0..degree).map(|i| (0..degree).map(|j| entry(i, j)).collect()).collect()
    }
}

/// The coefficients of `poly` in the Newton basis on `knots`, of which there are enough.
pub fn change_basis(
    ring: &PolyRing,
    poly: &Newton<Fraction>,
    knots: &[Fraction],
) -> Result<Vec<Fraction>> {
    // The remainder modulo a basis polynomial of higher degree is the polynomial itself.
    let length = poly.coefficients.len();
    let mut coefficients = vec![Fraction::from(ring.zero()); length];
    coefficients.push(ring.one().into());
    let higher = Newton { coefficients, knots: knots[..length.saturating_sub(1)].to_vec() };
    let system = System::new(ring, &[], &[higher, poly.clone()])?;
    Ok(system.matrix(&[length.min(1)])?.pop().unwrap_or_default())
}
