//! The singular points, exactly. Their heights are multiple roots of the discriminant in x; balls
//! and the number of arcs settle which, and exact arithmetic only what these leave open.

use super::column::{Column, End};
use super::{Curve, X, Y};
use crate::point::Point;
use habicht_algebra::coefficients::evaluate;
use habicht_algebra::factor::square_free;
use habicht_algebra::roots::RealRoot;
use habicht_poly::chain::resultant;
use habicht_poly::{Poly, gcd};
use habicht_rings::ball::Balls;
use habicht_rings::{Domain, Result, Ring};

pub struct Singularity {
    /// Roots of irreducible polynomials.
    pub point: [RealRoot; 2],
    /// Its column, and its index there.
    pub place: [usize; 2],
    pub is_isolated: bool,
}

impl Curve<'_> {
    /// The real singular points, in lexicographic order.
    pub fn singularities(&self) -> Result<Vec<Singularity>> {
        let (mut found, mut candidates) = (Vec::new(), None::<Vec<RealRoot>>);
        for (place, column) in self.columns.iter().enumerate() {
            // The multiplicity exceeds the number of repeated roots by the Milnor numbers.
            let repeated = column.fibre.repeated;
            let is_smooth = repeated == 0 || column.multiplicity == repeated;
            let heights = match &candidates {
                _ if column.fibre.heights.is_empty() => continue,
                _ if column.is_line => self.crossings(column)?,
                _ if is_smooth => continue,
                Some(known) => self.singular_among(column, known)?,
                None => self.singular_among(column, candidates.insert(self.multiple_heights()?))?,
            };
            for (index, y) in heights {
                if let Some(part) = &self.part {
                    let [by_x, by_y] = part.variables.map(|v| part.f.derivative(v));
                    if !part.all_vanish(&[part.f.clone(), by_x, by_y], &[&column.x, &y])? {
                        continue;
                    }
                }
                let is_isolated = !column.is_line && !self.is_reached(place, index);
                let point = [column.x.clone(), y];
                found.push(Singularity { point, place: [place, index], is_isolated });
            }
        }
        Ok(found)
    }

    /// Whether an arc ends at a point of a column.
    pub(super) fn is_reached(&self, place: usize, index: usize) -> bool {
        (0..2).any(|side| {
            let mut arcs =
                self.columns[place].ends[side].iter().zip(&self.strips[place + side].is_own);
            arcs.any(|(end, &is_own)| is_own && *end == End::Point(index))
        })
    }

    fn multiple_heights(&self) -> Result<Vec<RealRoot>> {
        let ring = &self.ring;
        let lines = gcd::content_in(ring, &self.f, X)?;
        let (rest, mut all) = (ring.div_exact(&self.f, &lines)?, ring.mul(&lines, &lines)?);
        if rest.degree(X) > 0 {
            all = ring.mul(&all, &resultant(ring, &rest, &rest.derivative(X), X, None)?)?;
        }
        let mut roots = Vec::new();
        for (part, _) in square_free(ring, &all)?.factors.into_iter().filter(|part| part.1 > 1) {
            roots.extend(self.exact_roots(part, Y)?);
        }
        Ok(roots)
    }

    /// The singular points of a column, each with its index.
    fn singular_among(
        &self,
        column: &Column,
        candidates: &[RealRoot],
    ) -> Result<Vec<(usize, RealRoot)>> {
        let (budget, polys) =
            (self.budget(), [self.f.derivative(Y), self.f.derivative(X), self.f.clone()]);
        let balls = Balls { bits: 192 + 2 * self.f.height_bits(), budget };
        let (x, mut likely) = (column.x.enclose(&balls)?, Vec::new());
        for (index, [low, high]) in column.fibre.heights.iter().enumerate() {
            for mut y in candidates.iter().cloned() {
                if y.locate(low, budget)?.is_ge() && y.locate(high, budget)?.is_le() {
                    let values = [Some(x.clone()), Some(y.enclose(&balls)?)];
                    let is_nonzero =
                        |f| evaluate(&balls, f, &values).is_some_and(|z| z.excludes_zero());
                    likely.extend((!polys.iter().any(is_nonzero)).then_some((index, y)));
                }
            }
        }
        // The column is not smooth, so if it has only one repeated root, that is singular.
        let has_one = !column.fibre.drops && column.fibre.repeated == 1;
        let mut found = Vec::new();
        for (index, y) in &likely {
            let arcs = column.ends.iter().flatten().filter(|end| **end == End::Point(*index));
            let is_alone = likely.iter().filter(|other| other.0 == *index).count() == 1;
            let is_certain = has_one && likely.len() == 1 || is_alone && arcs.count() != 2;
            if is_certain || self.all_vanish(&polys, column, y)? {
                found.push((*index, y.clone()));
            }
        }
        Ok(found)
    }

    fn all_vanish(&self, polys: &[Poly], column: &Column, y: &RealRoot) -> Result<bool> {
        let mut point = Point::new(&self.ring);
        point.push(X, column.x.clone().into(), None)?;
        point.push(Y, y.clone().into(), None)?;
        polys.iter().try_fold(true, |all, f| Ok(all && point.sign(f)? == 0))
    }

    /// The points in which the rest of the curve meets a vertical line.
    fn crossings(&self, column: &Column) -> Result<Vec<(usize, RealRoot)>> {
        let mut point = Point::new(&self.ring);
        point.push(X, column.x.clone().into(), None)?;
        let heights = point.roots(&self.f, Y)?.unwrap_or_default();
        (0..).zip(heights).map(|(index, y)| Ok((index, y.as_root(self.budget())?))).collect()
    }
}
