//! Values for the variables of a formula, and the exact check that it holds there.

use crate::cells::Sample;
use crate::formula::{Formula, Store, View, deep};
use crate::number::Real;
use crate::point::Point;
use habicht_rings::{Error, Result};
use hashbrown::{HashMap, HashSet};

pub struct Model {
    pub point: Point,
    /// The truth variables that are true.
    pub flags: HashSet<Formula>,
}

impl Model {
    pub fn at(point: Point) -> Self {
        Model { point, flags: HashSet::new() }
    }

    pub fn value(&self, x: usize) -> Real {
        self.point.value(x)
    }

    /// Gives the value zero to those of some variables that have none.
    pub fn complete(&mut self, variables: &[usize]) -> Result<()> {
        for &x in variables {
            if self.point.get(x).is_none() {
                self.point.push(x, Real::ZERO, None)?;
            }
        }
        Ok(())
    }

    /// For a formula without quantifiers.
    pub fn satisfies(&mut self, store: &Store, formula: Formula) -> Result<bool> {
        self.complete(store.variables(formula))?;
        self.holds(store, formula, &mut Sample::at(self.point.clone()), &mut HashMap::new())
    }

    fn holds(
        &self,
        store: &Store,
        formula: Formula,
        sample: &mut Sample,
        known: &mut HashMap<Formula, bool>,
    ) -> Result<bool> {
        if formula.is_negated() {
            return Ok(!self.holds(store, !formula, sample, known)?);
        } else if let Some(&truth) = known.get(&formula) {
            return Ok(truth);
        }
        let truth = match store.view(formula) {
            View::Constant(truth) => truth,
            View::Flag => self.flags.contains(&formula),
            View::Atom(id, signs) => sample.sign(store, id)?.is_some_and(|sign| signs.has(sign)),
            View::And(parts) => parts.into_iter().try_fold(true, |all, part| {
                Ok::<_, Error>(all && deep(|| self.holds(store, part, sample, known))?)
            })?,
            _ => return Err(Error::invalid("quant", "A model gives no value to a quantifier.")),
        };
        known.insert(formula, truth);
        Ok(truth)
    }
}

/// The end of a search: a model, or the knowledge that there is none.
pub type Finding = Option<Model>;
