//! Decides a block of quantifiers by a witness, or by a covering with cells on which the body
//! fails (Kremer and Nalbach, "Cylindrical algebraic coverings for quantifiers").

use super::cell::{Cell, End};
use super::line::{Line, Piece};
use super::order::ordered;
use super::verdict::{Judge, Verdict, distinct};
use crate::formula::{Formula, Store, deep};
use crate::number::Real;
use habicht_rings::{Error, Result};
use std::rc::Rc;

impl Judge {
    pub(super) fn order(&mut self, store: &Store, f: Formula, bound: &[usize]) -> Rc<[usize]> {
        let order = || ordered(store, &store.polynomials(f), bound, self.variant).into();
        self.orders.entry(f).or_insert_with(order).clone()
    }

    /// Whether no coordinate so far can vary, so that nothing needs to be projected.
    pub(super) fn is_at_bottom(&self, store: &Store) -> bool {
        self.sample.point.coordinates().len() == store.constants().coordinates().len()
    }

    pub(super) fn push(&mut self, store: &Store, x: usize, at: &(Real, Option<End>)) -> Result<()> {
        store.spend(if at.0.as_rational().is_some() { 2.0 } else { 60.0 })?;
        self.sample.point.push(x, at.0.clone(), at.1.as_ref().map(|end| &end.fibre.poly))
    }

    /// The truth of a formula whose free variables all have values.
    pub fn holds(&mut self, store: &mut Store, formula: Formula) -> Result<bool> {
        Ok(self.verdict(store, formula)?.ok_or_else(undecided)?.truth)
    }

    /// Extends the sample by values for these variables, in this order, at which the formula
    /// holds. Those that do not matter are left out.
    pub fn find(&mut self, store: &mut Store, order: &[usize], formula: Formula) -> Result<bool> {
        Ok(self.exists(store, order, formula, true)?.truth)
    }

    pub(super) fn exists(
        &mut self,
        store: &mut Store,
        order: &[usize],
        body: Formula,
        keeps_witness: bool,
    ) -> Result<Verdict> {
        if let Some(verdict) = self.verdict(store, body)? {
            return Ok(verdict);
        }
        let (&x, later) = order.split_first().ok_or_else(undecided)?;
        let (mut line, at_bottom) = (Line(Vec::new()), self.is_at_bottom(store));
        while let Some(at) = line.gap(store)? {
            self.push(store, x, &at)?;
            let verdict = deep(|| self.exists(store, later, body, keeps_witness))?;
            if verdict.truth && keeps_witness {
                return Ok(verdict);
            }
            self.sample.point.pop();
            if verdict.polys.iter().all(|&id| !store.entry(id).has(x)) {
                return Ok(verdict);
            } else if verdict.truth && at_bottom {
                return Ok(Verdict { polys: Rc::new([]), ..verdict });
            }
            let cell = Cell::around(store, &mut self.sample, &verdict.polys, x, &at.0)?;
            if verdict.truth {
                let mut polys = Vec::new();
                cell.project(store, &mut self.sample, cell.has_vanishing(), &mut polys)?;
                let is_closed = verdict.is_closed && cell.stays_finite(store)?;
                return Ok(Verdict { truth: true, polys: distinct(polys), is_closed });
            }
            line.insert(Piece { cell, is_closed: verdict.is_closed, content: () }, store.budget())?;
        }
        line.thin(store.budget())?;
        let polys = if at_bottom { Vec::new() } else { line.project(store, &mut self.sample)? };
        let is_closed = line.0.iter().all(|piece| piece.is_closed);
        Ok(Verdict { truth: false, polys: distinct(polys), is_closed })
    }
}

pub(super) fn undecided() -> Error {
    Error::invalid("free", "The formula has a free variable without a value.")
}
