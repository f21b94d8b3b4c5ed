//! Pieces of the line above a point: what they leave open, and what keeps them a covering.

use super::cell::{Cell, End};
use super::sample::Sample;
use crate::formula::{Id, Store};
use crate::number::Real;
use habicht_rings::{Budget, Result};
use std::cmp::Ordering;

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
#[derive(Clone)]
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
    /// The number of pieces that start before a place.
    fn starting_before(&self, place: Cut, budget: &Budget) -> Result<usize> {
        let (mut from, mut to) = (0, self.0.len());
        while from < to {
            let middle = (from + to) / 2;
            match self.0[middle].start().compare(place, budget)? {
                Ordering::Less => from = middle + 1,
                _ => to = middle,
            }
        }
        Ok(from)
    }

    /// Whether one of the pieces holds another.
    pub fn covers(&self, other: &Piece<T>, budget: &Budget) -> Result<bool> {
        let count = self.starting_before(other.start(), budget)?;
        for piece in self.0.iter().take(count + 1).skip(count.saturating_sub(1)) {
            if piece.stop().compare(other.stop(), budget)?.is_ge()
                && piece.start().compare(other.start(), budget)?.is_le()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a piece that lies within no other.
    pub fn insert(&mut self, piece: Piece<T>, budget: &Budget) -> Result<()> {
        let from = self.starting_before(piece.start(), budget)?;
        let mut to = from;
        while to < self.0.len() && self.0[to].stop().compare(piece.stop(), budget)?.is_le() {
            to += 1;
        }
        self.0.splice(from..to, [piece]);
        Ok(())
    }

    /// What the pieces leave open, each part with whether it is a single point.
    fn gaps(&self, budget: &Budget) -> Result<Vec<([Cut<'_>; 2], bool)>> {
        let (stops, mut gaps) =
            ([Cut(None, -1)].into_iter().chain(self.0.iter().map(Piece::stop)), Vec::new());
        for (from, to) in stops.zip(self.0.iter().map(Piece::start).chain([Cut(None, 1)])) {
            if from.compare(to, budget)?.is_lt() {
                gaps.push((
                    [from, to],
                    from.0.is_some() && Cut(from.0, to.1).compare(to, budget)?.is_eq(),
                ));
            }
        }
        Ok(gaps)
    }

    /// Whether more than one value is left open; `None` if none is.
    pub fn room(&self, budget: &Budget) -> Result<Option<bool>> {
        let gaps = self.gaps(budget)?;
        Ok(gaps.first().map(|first| gaps.len() > 1 || !first.1))
    }

    /// A simple value outside all pieces, with the root that it is, if it must be one.
    pub fn gap(&self, store: &Store) -> Result<Option<(Real, Option<End>)>> {
        const GAPS_COMPARED: usize = 4;
        store.spend(2.0 + 0.5 * self.0.len() as f64)?;
        let (points, wide): (Vec<_>, Vec<_>) =
            self.gaps(store.budget())?.into_iter().partition(|gap| gap.1);
        let values = wide.iter().take(GAPS_COMPARED).map(|([from, to], _)| {
            Real::between(from.0.map(End::value), to.0.map(End::value), store.budget())
        });
        let values = values.collect::<Result<Vec<_>>>()?.into_iter();
        let value = values.min_by_key(|q| q.numerator().bits() + q.denominator().bits());
        let roots = points.iter().flat_map(|gap| gap.0).filter_map(|cut| cut.0);
        let root =
            roots.min_by_key(|end| (end.value().as_rational().is_none(), end.fibre.poly.len()));
        let root = root.map(|end| (end.value().clone(), Some(end.clone())));
        Ok(value.map(|value| (value.into(), None)).or(root))
    }

    /// Whether a value lies in no piece.
    pub fn leaves(&self, value: &Real, budget: &Budget) -> Result<bool> {
        let side = |cut: Cut| {
            let order = cut.0.map_or(Ok(Ordering::Equal), |end| end.value().compare(value, budget));
            order.map(|order| order.then(cut.1.cmp(&0)))
        };
        for piece in &self.0 {
            if side(piece.start())?.is_lt() && side(piece.stop())?.is_gt() {
                return Ok(false);
            }
        }
        Ok(true)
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
