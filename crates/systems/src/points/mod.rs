//! The solutions of systems that have finitely many, and numbers for coefficients.
//!
//! An algebraic coefficient becomes one more unknown, bound by its minimal polynomial. Of the
//! solutions over the rationals, those are kept in which it has its own value.

mod eliminant;
mod enclosure;
mod images;
mod naming;
mod newton;
mod parametrisation;
mod plane;
#[cfg(test)]
mod tests;

use crate::lift::{compacted, occurring};
use enclosure::Points;
use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::roots::Root;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::ball::Ball;
use habicht_rings::{Result, Ring, parallel};
use naming::Candidates;
use parametrisation::Parametrisation;

/// Equations and inequations in which all but the unknowns are algebraic numbers.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub coefficients: &'a Coefficients,
    pub zero: &'a [Poly],
    pub nonzero: &'a [Poly],
    pub unknowns: &'a [usize],
}

/// The solutions of one independent part, each as a root that parametrises it.
struct Part {
    points: Points,
    roots: Vec<Root>,
    /// The coordinates of the unknowns.
    wanted: std::ops::Range<usize>,
}

impl System<'_> {
    /// The solutions, or the real ones in lexicographic order; `None` if the complex ones are
    /// infinitely many.
    pub fn exact(&self, real: bool) -> Result<Option<Vec<Vec<Root>>>> {
        let coefficients = self.coefficients;
        let mut stays_real = real;
        for variable in self.numbers() {
            stays_real &= coefficients.is_real(&coefficients.ring().variable(variable).into())?;
        }
        let found = self.combined(stays_real, |part| naming::exact(part, stays_real))?;
        let Some(mut found) = found else { return Ok(None) };
        found.retain(|point| !real || point.iter().all(|own| matches!(own.1, Root::Real(_))));
        found.sort_by_cached_key(|point| Vec::from_iter(point.iter().map(|own| own.0)));
        Ok(Some(
            found.into_iter().map(|point| point.into_iter().map(|own| own.1).collect()).collect(),
        ))
    }

    /// Balls around the same, in no order. The centre of each real and imaginary part has so many
    /// right `bits`, unless its ball holds zero: that part is then so much smaller than the other.
    /// If `real` is set, so must the coefficients be.
    pub fn approximate(&self, real: bool, bits: u64) -> Result<Option<Vec<Vec<Ball>>>> {
        self.combined(real, |Part { points, roots, wanted }| {
            let point = |i: usize| Ok(points.certified(&roots[i], bits)?[wanted.clone()].to_vec());
            parallel::map(roots.len(), roots.len() as f64 * points.cost(), point)
        })
    }

    fn numbers(&self) -> Vec<usize> {
        let mut numbers = occurring(&[self.zero, self.nonzero].concat());
        numbers.retain(|v| !self.unknowns.contains(v));
        numbers
    }

    /// The unknowns in groups that no polynomial joins.
    fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = Vec::from_iter(self.unknowns.iter().map(|&x| vec![x]));
        for poly in self.zero.iter().chain(self.nonzero) {
            let degrees = poly.degrees();
            let met = groups.extract_if(.., |group| group.iter().any(|&x| degrees[x] > 0));
            let met = Vec::from_iter(met.flatten());
            let joined = Vec::from_iter(self.unknowns.iter().copied().filter(|x| met.contains(x)));
            groups.extend((!joined.is_empty()).then_some(joined));
        }
        groups
    }

    /// All combinations of what `finish` makes of the solutions of each group.
    fn combined<T: Clone>(
        &self,
        real: bool,
        finish: impl Fn(&Part) -> Result<Vec<Vec<T>>>,
    ) -> Result<Option<Vec<Vec<T>>>> {
        let (groups, mut parts) = (self.groups(), Vec::new());
        for (polys, must_vanish) in [(self.zero, true), (self.nonzero, false)] {
            for number in polys.iter().filter(|poly| self.coefficients.is_number(poly)) {
                if self.coefficients.is_zero(number)? != must_vanish {
                    return Ok(Some(Vec::new()));
                }
            }
        }
        for unknowns in &groups {
            let is_own = |poly: &&Poly| unknowns.iter().any(|&x| poly.degree(x) > 0);
            let [zero, nonzero] = [self.zero, self.nonzero]
                .map(|polys| Vec::from_iter(polys.iter().filter(is_own).cloned()));
            match (System { zero: &zero, nonzero: &nonzero, unknowns, ..*self }).part(real)? {
                Some(part) if part.roots.is_empty() => return Ok(Some(Vec::new())),
                part => parts.push(part),
            }
        }
        let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let count = parts.iter().map(|part| part.roots.len() as f64).product();
        self.coefficients.ring().budget().check_list_length(count)?;
        let mut all = vec![Vec::new()];
        for part in &parts {
            let own = finish(part)?;
            all = all
                .iter()
                .flat_map(|old| own.iter().map(move |new| [&old[..], new].concat()))
                .collect();
        }
        let order = groups.concat();
        let places =
            Vec::from_iter(self.unknowns.iter().filter_map(|x| order.iter().position(|y| x == y)));
        Ok(Some(
            all.iter().map(|point| places.iter().map(|&i| point[i].clone()).collect()).collect(),
        ))
    }

    fn part(&self, real: bool) -> Result<Option<Part>> {
        let (coefficients, numbers) = (self.coefficients, self.numbers());
        let kept = [&numbers, self.unknowns].concat();
        let ring = coefficients.ring().with_variables(kept.len());
        let (mut zero, nonzero) = (compacted(self.zero, &kept), compacted(self.nonzero, &kept));
        let mut values = Vec::new();
        for (place, &number) in numbers.iter().enumerate() {
            let value = coefficients.as_root(&coefficients.ring().variable(number).into())?;
            zero.push(Poly::from_univariate(kept.len(), place, value.polynomial().to_vec()));
            values.push(value);
        }
        let Some((found, equations, added)) = saturated(&ring, zero, &nonzero)? else {
            return Ok(None);
        };
        let points = Points::new(found, equations, ring.budget())?;
        let mut roots = points.roots(real)?;
        for (place, value) in (added..).zip(values) {
            let conjugates = Candidates::new(
                Root::all(value.polynomial(), !real, ring.budget())?,
                ring.budget(),
            )?;
            let has_value = |i: usize| {
                Ok(naming::identify(&points, &roots[i], &[(place, &conjugates)])?[0]
                    == value.index())
            };
            let mut fitting =
                parallel::map(roots.len(), roots.len() as f64 * points.cost(), has_value)?
                    .into_iter();
            roots.retain(|_| fitting.next() == Some(true));
        }
        Ok(Some(Part { points, roots, wanted: added + numbers.len()..added + kept.len() }))
    }
}

/// The points at which `zero` vanish and `nonzero` do not, and their equations. Where it takes
/// the reciprocals of `nonzero` to leave finitely many, so many coordinates come first for them.
fn saturated(
    ring: &PolyRing,
    zero: Vec<Poly>,
    nonzero: &[Poly],
) -> Result<Option<(Parametrisation, Vec<Poly>, usize)>> {
    if let Some(mut found) = parametrise(ring, &zero)? {
        nonzero.iter().try_for_each(|poly| found.remove_zeros_of(poly, ring.budget()))?;
        return Ok(Some((found, zero, 0)));
    } else if nonzero.is_empty() {
        return Ok(None);
    }
    let (added, wider) = (nonzero.len(), ring.with_variables(ring.variables() + nonzero.len()));
    let moved =
        |poly: &Poly| poly.rename(wider.variables(), &Vec::from_iter(added..wider.variables()));
    let mut all = Vec::from_iter(zero.iter().map(moved));
    for (reciprocal, poly) in nonzero.iter().enumerate() {
        all.push(&wider.mul(&wider.variable(reciprocal), &moved(poly))? - &wider.one());
    }
    Ok(parametrise(&wider, &all)?.map(|found| (found, all, added)))
}

fn parametrise(ring: &PolyRing, polys: &[Poly]) -> Result<Option<Parametrisation>> {
    let direct = match (ring.variables(), polys) {
        (_, []) => return Ok(None),
        (1, _) => Some(plane::on_line(ring, polys)?),
        (2, [f, g]) => plane::by_subresultants(ring, f, g)?,
        _ => None,
    };
    if direct.is_some() { Ok(direct) } else { images::by_images(ring, polys) }
}
