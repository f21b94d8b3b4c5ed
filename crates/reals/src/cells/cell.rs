//! The cell around a value on the line above a point, and what must stay invariant below it.
//!
//! A polynomial is delineable over a cell on which its discriminant and its leading and trailing
//! coefficients keep their valuations (McCallum, Parusiński and Paunescu, "Validity proof of
//! Lazard's method for CAD construction"). Where it never vanishes on a whole line, the trailing
//! one is not needed (Brown and McCallum, "Enhancements to Lazard's method").

use super::sample::{Fibre, Sample};
use crate::formula::{Id, Store};
use crate::number::Real;
use habicht_rings::Result;
use std::cmp::Ordering;
use std::rc::Rc;

/// One of the distinct real roots of a polynomial above the sample.
#[derive(Clone)]
pub struct End {
    pub id: Id,
    pub fibre: Rc<Fibre>,
    pub index: usize,
}

impl End {
    pub fn value(&self) -> &Real {
        &self.fibre.roots[self.index]
    }
}

/// A root, or the open interval between two, in which some polynomials have no other root.
#[derive(Clone)]
pub struct Cell {
    pub x: usize,
    pub low: Option<End>,
    pub high: Option<End>,
    pub is_section: bool,
    /// The polynomials in `x`, each with whether it has roots below the cell and above it.
    own: Vec<(Id, Rc<Fibre>, [bool; 2])>,
    lower: Vec<Id>,
}

impl Cell {
    /// With no polynomials of its own.
    pub fn between(x: usize, low: Option<End>, high: Option<End>, is_section: bool) -> Cell {
        Cell { x, low, high, is_section, own: Vec::new(), lower: Vec::new() }
    }

    /// For polynomials in which at most `x` has no value.
    pub fn around(
        store: &Store,
        sample: &mut Sample,
        polys: &[Id],
        x: usize,
        value: &Real,
    ) -> Result<Cell> {
        let (own, lower): (Vec<Id>, _) = polys.iter().partition(|&&id| store.entry(id).has(x));
        let fibres = own.into_iter().map(|id| Ok((id, sample.fibre(store, id, x)?)));
        let mut fibres = fibres.collect::<Result<Vec<_>>>()?;
        // Of two polynomials with the same root, the simpler one becomes the end.
        fibres.sort_by_key(|(id, own)| {
            (own.vanishes, store.entry(*id).degree(x), store.entry(*id).weight())
        });
        let mut cell = Cell { lower, ..Cell::between(x, None, None, false) };
        for (id, fibre) in fibres {
            store.spend(1.0 + fibre.roots.len() as f64)?;
            let end = |index| End { id, fibre: fibre.clone(), index };
            let place = value.place_among(&fibre.roots, store.budget())?;
            let (Ok(index) | Err(index)) = place;
            let sides = [index > 0, index < fibre.roots.len()];
            if place.is_ok() && !cell.is_section {
                (cell.low, cell.high, cell.is_section) = (Some(end(index)), Some(end(index)), true);
            } else if !cell.is_section {
                let tighten = |old: &mut Option<End>, new: End, side| -> Result<()> {
                    let order =
                        old.as_ref().map(|e| new.value().compare(e.value(), store.budget()));
                    if order.transpose()?.is_none_or(|order| order == side) {
                        *old = Some(new);
                    }
                    Ok(())
                };
                if sides[0] {
                    tighten(&mut cell.low, end(index - 1), Ordering::Greater)?;
                }
                if sides[1] {
                    tighten(&mut cell.high, end(index), Ordering::Less)?;
                }
            }
            cell.own.push((id, fibre, sides));
        }
        Ok(cell)
    }

    /// Adds polynomials without `x`. On a connected set around the sample where they keep their
    /// valuations, the cell extends to one on which its own polynomials keep theirs. It must be
    /// `careful` if any polynomial above the sample vanishes on the whole line.
    pub fn project(
        &self,
        store: &mut Store,
        sample: &mut Sample,
        careful: bool,
        found: &mut Vec<Id>,
    ) -> Result<()> {
        let x = self.x;
        found.extend(&self.lower);
        for (id, _, sides) in &self.own {
            if let Some(end) = self.low.as_ref().filter(|_| self.is_section) {
                // Along a root of one polynomial, a nonzero resultant keeps the other from zero.
                let resultant = store.resultant(*id, end.id, x)?;
                found.extend(&*resultant);
                if *id != end.id && !careful && !sample.any_vanishes(store, &resultant)? {
                    continue;
                }
            } else {
                for (end, has_roots) in [&self.low, &self.high].into_iter().zip(sides) {
                    if let Some(end) = end.as_ref().filter(|_| *has_roots) {
                        found.extend(&*store.resultant(*id, end.id, x)?);
                    }
                }
            }
            delineate(store, sample, *id, x, careful, found)?;
        }
        if let (Some(low), Some(high)) = (&self.low, &self.high) {
            found.extend(&*store.resultant(low.id, high.id, x)?);
        }
        Ok(())
    }

    /// Whether its closure has a point above each point of the closure of the cell below. A root
    /// cannot escape to infinity if its leading coefficient is a number.
    pub fn stays_finite(&self, store: &Store) -> Result<bool> {
        let is_bounded = |id: Id| store.entry(id).poly.leading_coefficient_in(self.x).is_constant();
        for end in self.low.iter().chain(&self.high) {
            for (_, fibre, _) in self.own.iter().filter(|own| is_bounded(own.0)) {
                if end.value().place_among(&fibre.roots, store.budget())?.is_ok() {
                    return Ok(true);
                }
            }
        }
        Ok(self.low.is_none() && self.high.is_none())
    }

    pub fn has_vanishing(&self) -> bool {
        self.own.iter().any(|own| own.1.vanishes)
    }
}

/// Adds what keeps the number and the order of the roots of one polynomial.
pub fn delineate(
    store: &mut Store,
    sample: &mut Sample,
    id: Id,
    x: usize,
    careful: bool,
    found: &mut Vec<Id>,
) -> Result<()> {
    let entry = store.entry(id).clone();
    let leading = store.coefficient(id, x, entry.degree(x))?;
    found.extend(&*leading);
    found.extend(&*store.discriminant(id, x)?);
    if careful {
        found.extend(&*store.coefficient(id, x, 0)?);
    } else if sample.any_vanishes(store, &leading)? {
        let mut terms = entry.poly.collect(x);
        terms.sort_by_key(|term| (term.1.total_degree(), term.1.len()));
        for (exponent, _) in terms {
            let factors = store.coefficient(id, x, exponent)?;
            if !sample.any_vanishes(store, &factors)? {
                found.extend(&*factors);
                break;
            }
        }
    }
    Ok(())
}
