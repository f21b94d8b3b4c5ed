//! Simplifies each part of a formula by the atoms around it (Dolzmann and Sturm, "Simplification
//! of quantifier-free formulae over ordered fields").

use super::{Context, Formula, Id, Signs, Store, View, deep};
use habicht_rings::Result;
use std::collections::BTreeMap;

impl Store {
    pub fn simplified(&mut self, formula: Formula) -> Result<Formula> {
        self.simplified_in(formula, &mut Context::default())
    }

    /// A formula that is equivalent where the context holds, which must not speak of variables
    /// that the formula binds.
    pub fn simplified_in(&mut self, formula: Formula, context: &mut Context) -> Result<Formula> {
        self.spend(0.5)?;
        deep(|| match self.view(formula) {
            View::Constant(_) | View::Flag => Ok(formula),
            View::Atom(id, signs) => self.simplified_atom(id, signs, context),
            View::And(_) => {
                let depth = context.depth();
                let found = self.simplified_conjunction(formula, context);
                context.forget(self, depth);
                found
            }
            View::Exists(bound, body) => {
                self.simplified_in(body, context).map(|body| self.exists(&bound, body))
            }
            View::Or(_) | View::ForAll(..) => Ok(!self.simplified_in(!formula, context)?),
        })
    }

    fn simplified_atom(&mut self, id: Id, signs: Signs, context: &mut Context) -> Result<Formula> {
        let (possible, entry) = (context.possible(self, id), self.entry(id).clone());
        self.spend(0.1 * entry.terms.len() as f64)?;
        if possible.is_within(signs) || possible.is_within(!signs) {
            return Ok(Formula::TRUE.being(possible.is_within(signs)));
        }
        let known = |&x: &usize| Some((x, context.value(self, x)?.clone()));
        let values = Vec::from_iter(entry.variables.iter().filter_map(known));
        if !values.is_empty() {
            let rest = self.relation(&self.ring.evaluate(&entry.poly, &values)?.0, signs)?;
            return self.simplified_in(rest, context);
        }
        Ok(self.atom(id, if signs & possible == Signs::ZERO { Signs::ZERO } else { signs }))
    }

    fn simplified_conjunction(&mut self, whole: Formula, context: &mut Context) -> Result<Formula> {
        const MOST_ROUNDS: usize = 6;
        let (depth, mut whole) = (context.depth(), whole);
        for _ in 0..MOST_ROUNDS {
            let (mut atoms, mut compound) = (BTreeMap::new(), Vec::new());
            for part in self.conjuncts(whole) {
                match self.as_atom(part) {
                    Some((id, signs)) => {
                        let known = atoms.entry(id).or_insert(Signs::ANY);
                        *known = *known & signs;
                    }
                    None => compound.push(part),
                }
            }
            let mut atoms = Vec::from_iter(atoms);
            // Light atoms tell most about the others. Among equals each direction gets a turn.
            let (mut kept, mut is_new) = (Vec::new(), false);
            for _ in 0..2 {
                context.forget(self, depth);
                atoms.sort_by_key(|&(id, signs)| (self.entry(id).weight(), signs != Signs::ZERO));
                kept.clear();
                for (id, signs) in std::mem::take(&mut atoms) {
                    let found = self.simplified_atom(id, signs, context)?;
                    match self.as_atom(found) {
                        Some(atom) => {
                            is_new |= atom.0 != id;
                            context.assume(self, found);
                            atoms.push(atom);
                            kept.push(found);
                        }
                        None if found == Formula::FALSE => return Ok(found),
                        None => compound.push(found),
                    }
                }
                atoms.reverse();
            }
            for part in compound {
                let found = self.simplified_in(part, context)?;
                if found == Formula::FALSE {
                    return Ok(found);
                }
                is_new |= matches!(self.view(found), View::Atom(..) | View::And(_));
                kept.push(found);
            }
            whole = self.and(kept);
            if !is_new || whole == Formula::FALSE {
                break;
            }
        }
        Ok(self.with_clauses_merged(whole))
    }

    /// Drops the disjunctions that hold another, and takes out what all of them share.
    fn with_clauses_merged(&mut self, whole: Formula) -> Formula {
        const MOST_COMPARED: usize = 200;
        let parts = self.conjuncts(whole);
        if !(2..=MOST_COMPARED).contains(&parts.len()) {
            return whole;
        }
        let cases = Vec::from_iter(parts.iter().map(|&part| self.conjuncts(!part)));
        let holds = |case: &[Formula], part: &Formula| case.binary_search(part).is_ok();
        let is_needed = |case: &&Vec<Formula>| {
            !cases.iter().any(|own| own.len() < case.len() && own.iter().all(|f| holds(case, f)))
        };
        let cases = Vec::from_iter(cases.iter().filter(is_needed));
        let is_shared = |part: &Formula| cases.iter().all(|case| holds(case, part));
        let mut shared = Vec::from_iter(cases[0].iter().copied().filter(is_shared));
        let rest = |case: &&Vec<Formula>| self.and(case.iter().copied().filter(|f| !is_shared(f)));
        let rests = Vec::from_iter(cases.iter().map(rest));
        shared.push(self.or(rests));
        !self.and(shared)
    }
}
