//! A set of points, described one variable after the other.

use super::cell::{End, delineate};
use super::verdict::Judge;
use crate::formula::{Id, Store};
use crate::number::Real;
use habicht_poly::Poly;
use habicht_rings::Result;

/// A real root of a polynomial, as a function of the earlier variables.
#[derive(Clone, Debug)]
pub struct Bound {
    /// Irreducible over the rationals.
    pub id: Id,
    /// The number of real roots below it, with their multiplicities.
    pub index: usize,
    /// The sign of the leading coefficient, which is not zero where the bound is used.
    pub leading_sign: i32,
    /// Its value above one point of the cell below.
    pub value: Real,
}

impl PartialEq for Bound {
    fn eq(&self, other: &Bound) -> bool {
        (self.id, self.index, self.leading_sign) == (other.id, other.index, other.leading_sign)
    }
}

/// The values of a variable between two bounds, each with whether it belongs to them.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    pub low: Option<(Bound, bool)>,
    pub high: Option<(Bound, bool)>,
    pub above: Tree,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Leaf(bool),
    /// Ascending ranges that make up the line of the next variable.
    Split(Vec<Range>),
}

impl Tree {
    /// The polynomials of all bounds.
    pub fn polynomials(&self, found: &mut Vec<Id>) {
        for range in if let Tree::Split(ranges) = self { &ranges[..] } else { &[] } {
            found.extend(range.high.iter().map(|end| end.0.id));
            range.above.polynomials(found);
        }
    }
}

impl Judge {
    /// The roots above the sample, each repeated by its multiplicity.
    fn repeated_roots(&mut self, store: &mut Store, id: Id, x: usize) -> Result<Vec<Real>> {
        let fibre = self.sample.fibre(store, id, x)?;
        if fibre.roots.len() as u64 == store.entry(id).degree(x) {
            return Ok(fibre.roots.clone());
        }
        let mut all = Vec::new();
        for root in &fibre.roots {
            store.spend(50.0 * self.sample.point.degree())?;
            let count = self.sample.point.multiplicity(&fibre.poly, x, root)?;
            all.extend(std::iter::repeat_n(root.clone(), count));
        }
        Ok(all)
    }

    /// An end as a root of a polynomial whose leading coefficient does not vanish, with what keeps
    /// that description true.
    pub(super) fn bound(
        &mut self,
        store: &mut Store,
        end: &End,
        x: usize,
        found: &mut Vec<Id>,
    ) -> Result<Bound> {
        let (value, mut id) = (end.value().clone(), end.id);
        let mut f: Poly = (*end.fibre.poly).clone();
        loop {
            let leading = f.leading_coefficient_in(x);
            found.extend(&*store.bases(&leading)?);
            if self.sample.point.sign(&leading)? != 0 {
                break;
            }
            let degree = f.degree(x);
            f = f.filter_terms(|term| f.exponent(term, x) < degree);
        }
        if f != *store.entry(id).poly {
            // Of the factors of what is left, the one with this root must keep it.
            for &factor in store.bases(&f)?.iter() {
                if store.entry(factor).has(x) {
                    let roots = &self.sample.fibre(store, factor, x)?.roots;
                    if value.place_among(roots, store.budget())?.is_ok() {
                        id = factor;
                    }
                }
            }
            let rest = habicht_rings::Domain::div_exact(store.ring(), &f, &store.entry(id).poly)?;
            delineate(store, &mut self.sample, id, x, false, found)?;
            for &other in store.bases(&rest)?.iter() {
                if store.entry(other).has(x) {
                    found.extend(&*store.resultant(id, other, x)?);
                    delineate(store, &mut self.sample, other, x, false, found)?;
                }
            }
        }
        let mut index = 0;
        for root in self.repeated_roots(store, id, x)? {
            index += usize::from(root.compare(&value, store.budget())?.is_lt());
        }
        let leading_sign =
            self.sample.point.sign(&store.entry(id).poly.leading_coefficient_in(x))?;
        Ok(Bound { id, index, leading_sign, value })
    }

    /// The value of a bound above the sample, if it has its meaning there, with what keeps it so.
    fn value_of(
        &mut self,
        store: &mut Store,
        bound: &Bound,
        x: usize,
        found: &mut Vec<Id>,
    ) -> Result<Option<Real>> {
        let leading = store.entry(bound.id).poly.leading_coefficient_in(x);
        if self.sample.point.sign(&leading)? != bound.leading_sign {
            return Ok(None);
        }
        delineate(store, &mut self.sample, bound.id, x, false, found)?;
        Ok(self.repeated_roots(store, bound.id, x)?.into_iter().nth(bound.index))
    }

    /// Whether the sample, which gives a value to each variable in `order`, lies in a tree that was
    /// made for other points. `None` if a bound has no meaning here.
    pub(super) fn lies_in(
        &mut self,
        store: &mut Store,
        tree: &Tree,
        order: &[usize],
        found: &mut Vec<Id>,
    ) -> Result<Option<bool>> {
        let ranges = match tree {
            Tree::Leaf(truth) => return Ok(Some(*truth)),
            Tree::Split(ranges) => ranges,
        };
        // The bounds are found above the earlier coordinates alone.
        let place = self.sample.point.coordinates().len() - order.len();
        let later = self.sample.point.coordinates()[place..].to_vec();
        let mut is_inside = false;
        for range in ranges.iter().filter(|range| range.above != Tree::Leaf(false)) {
            let mut holds = true;
            self.sample.point.truncate(place);
            let mut has_meaning = true;
            for (end, side) in [(&range.low, 1), (&range.high, -1)] {
                let Some((bound, is_included)) = end else { continue };
                found.push(bound.id);
                match self.value_of(store, bound, order[0], found)? {
                    Some(value) => {
                        let order = later[0].value.compare(&value, store.budget())? as i32;
                        holds &= order == side || order == 0 && *is_included;
                    }
                    None => has_meaning = false,
                }
            }
            for own in &later {
                self.sample.point.push(own.variable, own.value.clone(), own.root_of.as_ref())?;
            }
            if !has_meaning {
                return Ok(None);
            } else if holds {
                let above = self.lies_in(store, &range.above, &order[1..], found)?;
                let Some(truth) = above else { return Ok(None) };
                is_inside |= truth;
            }
        }
        Ok(Some(is_inside))
    }
}
