//! The truth of a formula at a point, with the polynomials that it rests on.

use super::sample::Sample;
use crate::formula::{Formula, Id, Store, View, deep};
use habicht_rings::Result;
use hashbrown::HashMap;
use std::rc::Rc;

/// The truth is the same on each cell around the point on which the polynomials keep their
/// valuations.
#[derive(Clone)]
pub struct Verdict {
    pub truth: bool,
    pub polys: Rc<[Id]>,
    /// Whether it rests on weak inequalities alone, and so holds on the closure of the cell too
    /// (Bär, Nalbach, Ábrahám and Brown, "Exploiting strict constraints in the cylindrical
    /// algebraic covering").
    pub is_closed: bool,
}

pub fn distinct(mut polys: Vec<Id>) -> Rc<[Id]> {
    polys.sort();
    polys.dedup();
    polys.into()
}

pub struct Judge {
    pub sample: Sample,
    /// Which of the orders of variables is taken.
    pub(super) variant: usize,
    pub(super) orders: HashMap<Formula, Rc<[usize]>>,
    /// For each conjunction and quantifier: the latest stamp among its variables, whether
    /// quantifiers were opened, and the outcome.
    known: HashMap<Formula, (u64, bool, Option<Verdict>)>,
}

impl Judge {
    pub fn new(store: &Store, variant: usize) -> Self {
        Judge { sample: Sample::new(store), variant, orders: HashMap::new(), known: HashMap::new() }
    }

    /// The verdict, if the coordinates so far settle it. Quantifiers are opened only where the
    /// atoms around them do not.
    pub(super) fn verdict(&mut self, store: &mut Store, f: Formula) -> Result<Option<Verdict>> {
        match self.judged(store, f, false)? {
            None if store.is_quantified(f) => self.judged(store, f, true),
            found => Ok(found),
        }
    }

    fn judged(&mut self, store: &mut Store, f: Formula, opens: bool) -> Result<Option<Verdict>> {
        if let Some((id, signs)) = store.as_atom(f) {
            return Ok(self.sample.sign(store, id)?.map(|sign| {
                let truth = signs.has(sign);
                Verdict { truth, polys: Rc::new([id]), is_closed: signs.has(0) == truth }
            }));
        } else if f.is_negated() {
            let found = self.judged(store, !f, opens)?;
            return Ok(found.map(|verdict| Verdict { truth: !verdict.truth, ..verdict }));
        }
        let opens = opens && store.is_quantified(f);
        let given = store.variables(f).iter().filter_map(|&v| self.sample.point.get(v));
        let stamp = given.map(|own| own.stamp).max().unwrap_or(0);
        if let Some((_, _, known)) = self
            .known
            .get(&f)
            .filter(|(own, opened, known)| *own == stamp && (known.is_some() || *opened || !opens))
        {
            return Ok(known.clone());
        }
        let found = deep(|| match store.view(f) {
            View::And(parts) => self.conjunction(store, parts, opens),
            View::Exists(bound, body)
                if opens && self.sample.stamp(store.variables(f)).is_some() =>
            {
                let order = self.order(store, f, &bound);
                self.exists(store, &order, body, false).map(Some)
            }
            View::Exists(_, body) => self.judged(store, body, opens),
            View::Constant(truth) => {
                Ok(Some(Verdict { truth, polys: Rc::new([]), is_closed: true }))
            }
            _ => Ok(None),
        })?;
        self.known.insert(f, (stamp, opens, found.clone()));
        Ok(found)
    }

    fn conjunction(
        &mut self,
        store: &mut Store,
        parts: Vec<Formula>,
        opens: bool,
    ) -> Result<Option<Verdict>> {
        store.spend(0.5 + 0.15 * parts.len() as f64)?;
        let (mut reasons, mut is_settled) = (Vec::new(), true);
        let mut refutation: Option<((u64, bool, u64), Verdict)> = None;
        for part in parts {
            match self.judged(store, part, opens && refutation.is_none())? {
                Some(verdict) if verdict.truth => reasons.push(verdict),
                Some(verdict) => {
                    let entries = || verdict.polys.iter().map(|&id| store.entry(id));
                    let latest = self.sample.stamp(entries().flat_map(|own| &own.variables));
                    let weight = entries().fold(0, |sum, own| own.weight().saturating_add(sum));
                    let cost = (latest.unwrap_or(0), !verdict.is_closed, weight);
                    if refutation.as_ref().is_none_or(|best| cost < best.0) {
                        refutation = Some((cost, verdict));
                    }
                }
                None => is_settled = false,
            }
        }
        Ok(refutation.map(|best| best.1).or_else(|| {
            is_settled.then(|| Verdict {
                truth: true,
                polys: distinct(reasons.iter().flat_map(|own| own.polys.iter().copied()).collect()),
                is_closed: reasons.iter().all(|own| own.is_closed),
            })
        }))
    }
}
