//! Visits a point of each cell of a covering of the whole space.

use super::cell::Cell;
use super::covering::undecided;
use super::line::{Line, Piece};
use super::verdict::{Judge, distinct};
use crate::formula::{Formula, Id, Store, deep};
use crate::number::Real;
use habicht_rings::Result;
use std::collections::BTreeSet;
use std::rc::Rc;

/// At least one point of each connected part of the set on which a formula holds.
pub fn sample_points(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
    variant: usize,
) -> Result<Vec<Vec<Real>>> {
    let mut points = Vec::new();
    Judge::new(store, variant).survey(store, order, &mut |judge, store| {
        let Some(verdict) = judge.verdict(store, formula)? else { return Ok(Seen::Open) };
        if verdict.truth {
            points.push(order.iter().map(|&x| judge.sample.point.value(x)).collect());
        }
        Ok(Seen::Settled(verdict.polys.to_vec()))
    })?;
    Ok(points)
}

/// The signs that some polynomials have together, each with a truth that the formula has there.
pub fn sign_table(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
    polys: &[Id],
    variant: usize,
) -> Result<BTreeSet<(Vec<i32>, bool)>> {
    let mut table = BTreeSet::new();
    Judge::new(store, variant).survey(store, order, &mut |judge, store| {
        let signs = polys.iter().map(|&id| judge.sample.sign(store, id));
        let Some(signs) = signs.collect::<Result<Option<Vec<_>>>>()? else { return Ok(Seen::Open) };
        let Some(verdict) = judge.verdict(store, formula)? else { return Ok(Seen::Open) };
        table.insert((signs, verdict.truth));
        Ok(Seen::Settled([polys, &verdict.polys].concat()))
    })?;
    Ok(table)
}

pub(super) enum Seen {
    Open,
    Settled(Vec<Id>),
    Stop,
}

impl Judge {
    /// Visits a point of each cell above the sample, until `look` stops it.
    pub(super) fn survey(
        &mut self,
        store: &mut Store,
        order: &[usize],
        look: &mut dyn FnMut(&mut Judge, &mut Store) -> Result<Seen>,
    ) -> Result<Option<Rc<[Id]>>> {
        match look(self, store)? {
            Seen::Settled(polys) => return Ok(Some(distinct(polys))),
            Seen::Stop => return Ok(None),
            Seen::Open => {}
        }
        let (&x, later) = order.split_first().ok_or_else(undecided)?;
        let mut line = Line(Vec::new());
        while let Some(at) = line.gap(store)? {
            self.push(store, x, &at)?;
            let found = deep(|| self.survey(store, later, look))?;
            self.sample.point.pop();
            let Some(polys) = found else { return Ok(None) };
            let cell = Cell::around(store, &mut self.sample, &polys, x, &at.0)?;
            line.insert(Piece { cell, is_closed: false, content: () }, store.budget())?;
        }
        line.thin(store.budget())?;
        if self.is_at_bottom(store) {
            return Ok(Some(Rc::new([])));
        }
        Ok(Some(distinct(line.project(store, &mut self.sample)?)))
    }
}
