//! Real plane curves, in the coordinates in which they are given.
//!
//! Between two neighbouring critical values of x, the curve is a stack of arcs. Each critical value
//! is a [`Column`], which knows its points and where the arcs on its two sides end: at one of
//! those, or at infinity. So no position is special.

mod column;
mod fibre;
mod graph;
mod singular;
#[cfg(test)]
mod tests;
mod trace;

pub use graph::Graph;
pub use trace::{Band, Drawing, Window};

use column::Column;
use fibre::{Abscissa, Chains};
use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::factor::{factor, square_free};
use habicht_algebra::field::NumberField;
use habicht_algebra::roots::{RealRoot, Root, sort_roots};
use habicht_poly::chain::resultant;
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::{Budget, Domain, Error, Rational, Result, Ring};

const X: usize = 0;
const Y: usize = 1;

pub struct Curve<'a> {
    ring: PolyRing,
    /// Square-free, with integer coefficients, and without its vertical lines.
    f: Poly,
    columns: Vec<Column>,
    /// One before each column, and one after the last.
    strips: Vec<Strip>,
    /// With irrational coefficients, `f` is the norm, and this is the part that was asked for.
    part: Option<Part<'a>>,
}

/// The arcs between two columns, ascending.
struct Strip {
    /// Abscissas near its two ends, and the heights of the arcs there.
    ends: [(Rational, Vec<RealRoot>); 2],
    /// Whether each arc belongs to the curve, and not only to its conjugates.
    is_own: Vec<bool>,
}

struct Part<'a> {
    coefficients: &'a Coefficients,
    f: Poly,
    variables: [usize; 2],
}

impl Part<'_> {
    fn sign(&self, point: [&Rational; 2]) -> Result<Option<i32>> {
        let values = [0, 1].map(|i| (self.variables[i], point[i].clone()));
        self.coefficients.sign(&self.coefficients.ring().evaluate(&self.f, &values)?.0)
    }

    /// Whether the polynomials vanish where the first variables have these values.
    fn all_vanish(&self, polys: &[Poly], values: &[&RealRoot]) -> Result<bool> {
        let define = |known: Coefficients, (&v, &root): (&usize, &&RealRoot)| {
            known.with_root(v, &Root::Real(root.clone()))
        };
        let there = self.variables.iter().zip(values).fold(self.coefficients.clone(), define);
        polys.iter().try_fold(true, |all, f| Ok(all && there.is_zero(f)?))
    }
}

/// Refines ascending roots to `2^-bits` or less, and until their intervals are four times their
/// width apart. Gives the bits that this took.
fn separate<'r>(
    roots: impl IntoIterator<Item = &'r mut RealRoot>,
    mut bits: i64,
    budget: &Budget,
) -> Result<i64> {
    let mut roots = Vec::from_iter(roots);
    loop {
        roots.iter_mut().try_for_each(|root| root.refine(bits, budget))?;
        let least = Rational::ONE.scale_by_two(2 - bits);
        if roots.windows(2).all(|pair| pair[1].interval().0 - pair[0].interval().1 > least) {
            return Ok(bits);
        }
        bits += 4 + bits.abs() / 2;
    }
}

/// The heights of the arcs above an abscissa that is not critical.
fn heights_at(ring: &PolyRing, f: &Poly, x: &Rational) -> Result<Vec<RealRoot>> {
    let line = ring.evaluate(f, &[(X, x.clone())])?.0.to_univariate(Y, ring.budget())?;
    if line.len() < 2 { Ok(Vec::new()) } else { RealRoot::all(&line, ring.budget()) }
}

impl<'a> Curve<'a> {
    /// The zeros of a nonzero polynomial in two variables with real algebraic coefficients. The
    /// points on the columns are found to `2^-bits`.
    pub fn new(
        coefficients: &'a Coefficients,
        given: &Poly,
        variables: [usize; 2],
        bits: i64,
    ) -> Result<Self> {
        let (outer, mut part, mut f) = (coefficients.ring(), None, given.clone());
        outer.budget().check_degree(given.total_degree() as f64 * given.total_degree() as f64)?;
        if f.occurring().any(|v| !variables.contains(&v)) {
            let mut factors = NumberField::new(coefficients, &[&f], &[])?.square_free(&f)?.factors;
            factors.retain(|(base, _)| !coefficients.is_number(base));
            let own = outer.product(&Vec::from_iter(factors.into_iter().map(|power| power.0)))?;
            for (_, number) in own.collect_all(|v| variables.contains(&v)) {
                if !coefficients.is_real(&number.into())? {
                    return Err(Error::invalid("nreal", "The coefficients must be real."));
                }
            }
            f = coefficients.norm(&own)?;
            part = Some(Part { coefficients, f: own, variables });
        }
        let (ring, mut places) = (outer.with_variables(2), vec![X; outer.variables()]);
        places[variables[1]] = Y;
        let factors = square_free(&ring, &f.rename(2, &places))?.factors;
        let f = ring.product(&Vec::from_iter(factors.into_iter().map(|power| power.0)))?;
        let lines = gcd::content_in(&ring, &f, Y)?;
        let f = ring.div_exact(&f, &lines)?;
        let mut curve = Curve { ring, f, columns: Vec::new(), strips: Vec::new(), part };
        curve.find_columns(&lines, bits)?;
        curve.find_strips()?;
        Ok(curve)
    }

    fn budget(&self) -> &Budget {
        self.ring.budget()
    }

    /// The real roots of a square-free factor of a discriminant, each with its minimal polynomial.
    /// The crossings of each two components split it first, as factoring a long product is slow.
    fn exact_roots(&self, mut rest: Poly, variable: usize) -> Result<Vec<RealRoot>> {
        const LONG: u64 = 24;
        let (ring, other, mut pieces) = (&self.ring, 1 - variable, Vec::new());
        if rest.degree(variable) > LONG {
            let mut components = factor(ring, &self.f)?.factors;
            components.retain(|(f, _)| f.degree(other) > 0);
            for pair in habicht_poly::subsets(components.len(), 2) {
                let [f, g] = [0, 1].map(|i| &components[pair[i]].0);
                let common;
                [common, rest, _] =
                    gcd::cofactors(ring, &rest, &resultant(ring, f, g, other, None)?)?;
                pieces.push(common);
            }
        }
        let mut roots = Vec::new();
        for piece in pieces.into_iter().chain([rest]) {
            for (factor, _) in factor(ring, &piece)?.factors {
                roots.extend(RealRoot::all(
                    &factor.to_univariate(variable, self.budget())?,
                    self.budget(),
                )?);
            }
        }
        Ok(roots)
    }

    fn find_columns(&mut self, lines: &Poly, bits: i64) -> Result<()> {
        let (ring, budget) = (&self.ring, self.ring.budget());
        let mut chains = Chains::new(ring, &self.f);
        // Only at a multiple root of this can anything but a simple fold happen.
        let special =
            [chains.resultant()?, lines.clone(), lines.clone(), self.f.leading_coefficient_in(Y)];
        let mut critical = Vec::new();
        for (part, multiplicity) in square_free(ring, &ring.product(&special)?)?.factors {
            let roots = match multiplicity {
                1 => RealRoot::all(&part.to_univariate(X, budget)?, budget)?,
                _ => self.exact_roots(part, X)?,
            };
            critical.extend(roots.into_iter().map(|x| (x, multiplicity as u64)));
        }
        sort_roots(&mut critical, budget)?;
        let apart = separate(critical.iter_mut().map(|own| &mut own.0), bits, budget)?;
        for (place, (x, multiplicity)) in critical.iter().enumerate() {
            let neighbours = [place.checked_sub(1), Some(place + 1)].map(|i| critical.get(i?));
            let gap = |other: &(RealRoot, u64)| (other.0.interval().0 - x.interval().0).abs();
            let room = neighbours.into_iter().flatten().map(gap).min().unwrap_or(4.into());
            let mut x = Abscissa::new(x.clone(), budget);
            let mut is_line = x.sign(lines)? == 0;
            if let Some(part) = self.part.as_ref().filter(|_| is_line) {
                let terms = part.f.collect(part.variables[1]).into_iter().map(|term| term.1);
                is_line = part.all_vanish(&Vec::from_iter(terms), &[&x.root])?;
            }
            let fibre = chains.fibre(&mut x, bits)?;
            let mut column =
                Column::new(ring, &self.f, x.root, fibre, room.scale_by_two(-2), apart)?;
            (column.multiplicity, column.is_line) = (*multiplicity, is_line);
            self.columns.push(column);
        }
        Ok(())
    }

    fn find_strips(&mut self) -> Result<()> {
        for place in 0..=self.columns.len() {
            let left = place.checked_sub(1).map(|before| self.columns[before].near[1].clone());
            let right = self.columns.get(place).map(|after| after.near[0].clone());
            let at = |x: Rational| heights_at(&self.ring, &self.f, &x).map(|heights| (x, heights));
            let mut ends = match (left, right) {
                (Some(left), Some(right)) => [left, right],
                (Some(left), None) => [left.clone(), at((left.0.ceil() + 1).into())?],
                (None, Some(right)) => [at((right.0.floor() - 1).into())?, right],
                (None, None) => [at((-1).into())?, at(1.into())?],
            };
            let (x, heights) = &mut ends[0];
            let mut is_own = vec![true; heights.len()];
            if let Some(part) = &self.part {
                let margin =
                    Rational::ONE.scale_by_two(-separate(heights.iter_mut(), 0, self.budget())?);
                for (is_own, height) in is_own.iter_mut().zip(heights.iter()) {
                    let (low, high) = height.interval();
                    *is_own =
                        part.sign([x, &(low - &margin)])? != part.sign([x, &(high + &margin)])?;
                }
            }
            self.strips.push(Strip { ends, is_own });
        }
        Ok(())
    }
}
