//! The cell around a value on the line above a point, and what must stay invariant below it.
//!
//! A polynomial is delineable over a cell on which its discriminant and its leading and trailing
//! coefficients keep their valuations (McCallum, Parusiński and Paunescu, "Validity proof of
//! Lazard's method for CAD construction"). Where it never vanishes on a whole line, the trailing
//! one is not needed (Brown and McCallum, "Enhancements to Lazard's method").

use super::sample::{Fibre, Sample};
use crate::formula::{Id, Store};
use crate::number::Real;
use habicht_rings::{Budget, Result};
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
    x: usize,
    pub low: Option<End>,
    pub high: Option<End>,
    pub is_section: bool,
    /// The polynomials in `x`, each with whether it has roots below the cell and above it.
    own: Vec<(Id, Rc<Fibre>, [bool; 2])>,
    lower: Vec<Id>,
}

impl Cell {
    /// For polynomials in which at most `x` has no value.
    pub fn around(
        store: &Store,
        sample: &mut Sample,
        polys: &[Id],
        x: usize,
        value: &Real,
    ) -> Result<Cell> {
        let (mut own, lower): (Vec<Id>, _) = polys.iter().partition(|&&id| store.entry(id).has(x));
        // Of two polynomials with the same root, the simpler one becomes the end.
        own.sort_by_key(|&id| (store.entry(id).degree(x), store.entry(id).weight()));
        let mut cell = Cell { x, low: None, high: None, is_section: false, own: Vec::new(), lower };
        for id in own {
            let fibre = sample.fibre(store, id, x)?;
            store.spend(1.0 + fibre.roots.len() as f64)?;
            let end = |index| End { id, fibre: fibre.clone(), index };
            let place = value.place_among(&fibre.roots, store.budget())?;
            let (Ok(index) | Err(index)) = place;
            let sides = [index > 0, index < fibre.roots.len()];
            if place.is_ok()
                && cell.low.as_ref().is_none_or(|e| !cell.is_section || e.fibre.vanishes)
            {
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

/// A place on the line: a root, or just before or after one, or an infinity.
#[derive(Clone, Copy)]
struct Cut<'a>(Option<&'a End>, i8);

impl Cut<'_> {
    fn compare(self, other: Cut, budget: &Budget) -> Result<Ordering> {
        Ok(match (self.0, other.0) {
            (Some(a), Some(b)) => a.value().compare(b.value(), budget)?.then(self.1.cmp(&other.1)),
            (None, Some(_)) => self.1.cmp(&0),
            (Some(_), None) => 0.cmp(&other.1),
            (None, None) => self.1.cmp(&other.1),
        })
    }
}

/// A cell with what holds on it, and perhaps on its ends too.
pub struct Piece<T> {
    pub cell: Cell,
    pub is_closed: bool,
    pub content: T,
}

impl<T> Piece<T> {
    pub fn holds_ends(&self) -> bool {
        self.is_closed || self.cell.is_section
    }

    fn start(&self) -> Cut<'_> {
        Cut(
            self.cell.low.as_ref(),
            if self.holds_ends() || self.cell.low.is_none() { -1 } else { 1 },
        )
    }

    fn stop(&self) -> Cut<'_> {
        Cut(
            self.cell.high.as_ref(),
            if self.holds_ends() || self.cell.high.is_none() { 1 } else { -1 },
        )
    }
}

/// Pieces of a line, none within another, ascending.
pub struct Line<T>(pub Vec<Piece<T>>);

impl<T> Line<T> {
    /// For a piece that covers something new.
    pub fn insert(&mut self, piece: Piece<T>, budget: &Budget) -> Result<()> {
        let (mut from, mut to) = (0, self.0.len());
        while from < to {
            let middle = (from + to) / 2;
            match self.0[middle].start().compare(piece.start(), budget)? {
                Ordering::Less => from = middle + 1,
                _ => to = middle,
            }
        }
        while to < self.0.len() && self.0[to].stop().compare(piece.stop(), budget)?.is_le() {
            to += 1;
        }
        self.0.splice(from..to, [piece]);
        Ok(())
    }

    /// A simple value outside all pieces, with the root that it is, if it must be one.
    pub fn gap(&self, store: &Store) -> Result<Option<(Real, Option<End>)>> {
        const GAPS_COMPARED: usize = 4;
        let budget = store.budget();
        store.spend(2.0 + 0.5 * self.0.len() as f64)?;
        let stops = [Cut(None, -1)].into_iter().chain(self.0.iter().map(Piece::stop));
        let (mut values, mut roots) = (Vec::new(), Vec::new());
        for (from, to) in stops.zip(self.0.iter().map(Piece::start).chain([Cut(None, 1)])) {
            if values.len() == GAPS_COMPARED || from.compare(to, budget)?.is_ge() {
                continue;
            }
            match (from.0, to.0) {
                (Some(a), Some(b)) if a.value().compare(b.value(), budget)?.is_eq() => {
                    roots.push(if a.fibre.poly.len() <= b.fibre.poly.len() { a } else { b })
                }
                (a, b) => values.push(Real::between(a.map(End::value), b.map(End::value), budget)?),
            }
        }
        let value =
            values.into_iter().min_by_key(|q| q.numerator().bits() + q.denominator().bits());
        let root = roots.into_iter().min_by_key(|end| end.value().as_rational().is_none());
        let root = root.map(|end| (end.value().clone(), Some(end.clone())));
        Ok(value.map(|value| (value.into(), None)).or(root))
    }

    /// Drops each piece that its neighbours make needless.
    pub fn thin(&mut self, budget: &Budget) -> Result<()> {
        for piece in std::mem::take(&mut self.0) {
            while let [.., before, _] = &self.0[..]
                && before.stop().compare(piece.start(), budget)?.is_ge()
            {
                self.0.pop();
            }
            self.0.push(piece);
        }
        Ok(())
    }

    /// What keeps the pieces a covering of the line.
    pub fn project(&self, store: &mut Store, sample: &mut Sample) -> Result<Vec<Id>> {
        let (mut found, careful) = (Vec::new(), self.0.iter().any(|own| own.cell.has_vanishing()));
        for piece in &self.0 {
            piece.cell.project(store, sample, careful, &mut found)?;
        }
        for pair in self.0.windows(2) {
            if let (Some(stop), Some(start)) = (&pair[0].cell.high, &pair[1].cell.low) {
                found.extend(&*store.resultant(stop.id, start.id, pair[0].cell.x)?);
            }
        }
        Ok(found)
    }
}
