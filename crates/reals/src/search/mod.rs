//! The search for a point at which a formula without quantifiers holds. Several methods take turns.

mod boxes;
mod clauses;
mod constructing;
mod descent;
mod explanation;
mod linear;
mod model;
mod sat;
mod simplex;

pub use model::Model;

use crate::cells::{Judge, ordered};
use crate::formula::{Formula, Id, Signs, Store};
use boxes::Boxes;
use clauses::Clauses;
use constructing::Constructor;
use descent::{Descent, on_grid};
use habicht_rings::{Error, Result};
use linear::Linear;
use model::Finding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Only refutes.
    Intervals,
    Linear,
    /// With an order of variables that follows the conflicts, or with a fixed one.
    Construction {
        is_fixed: bool,
    },
    /// Only finds.
    Descent,
    /// Not for truth variables.
    Covering,
}

/// With their parts of each round.
pub(crate) const METHODS: [(Method, f64); 6] = [
    (Method::Intervals, 0.1),
    (Method::Construction { is_fixed: true }, 1.0),
    (Method::Linear, 0.5),
    (Method::Construction { is_fixed: false }, 1.0),
    (Method::Descent, 0.5),
    (Method::Covering, 0.3),
];

pub fn is_satisfiable(store: &mut Store, formula: Formula) -> Result<bool> {
    Ok(satisfy(store, formula)?.is_some())
}

/// A model, which has been checked exactly, or `None` if there is none.
pub fn satisfy(store: &mut Store, formula: Formula) -> Result<Option<Model>> {
    satisfy_by(store, formula, &METHODS)
}

pub(crate) fn satisfy_by(
    store: &mut Store,
    formula: Formula,
    methods: &[(Method, f64)],
) -> Result<Finding> {
    const FIRST_SHARE: f64 = 3000.0;
    let (mut rest, mut solved) = (formula, Vec::new());
    store.attempt(30.0 * FIRST_SHARE, |store| solve_equations(store, &mut rest, &mut solved))?;
    let mut search = Search::new(store, rest)?;
    let is_linear = store.polynomials(rest).iter().all(|&id| store.entry(id).total_degree == 1);
    let mut methods = methods.to_vec();
    methods.sort_by_key(|own| !(is_linear && own.0 == Method::Linear));
    let mut share = FIRST_SHARE + 10.0 * search.clauses.sat.count() as f64;
    let found = 'rounds: loop {
        store.spend(1.0 + share / 1000.0)?;
        for &(method, part) in &methods {
            let part = if is_linear && method == Method::Linear { 20.0 * part } else { part };
            if let Some(Some(found)) =
                store.attempt(share * part, |store| search.turn(store, method))?
            {
                break 'rounds found;
            }
        }
        share *= 2.0;
        search.round += 1;
    };
    let Some(mut model) = found else { return Ok(None) };
    for (x, id) in solved.into_iter().rev() {
        let entry = store.entry(id);
        model.complete(&Vec::from_iter(entry.variables.iter().copied().filter(|&v| v != x)))?;
        for root in model.point.roots(&entry.poly, x)?.unwrap_or_default() {
            model.point.push(x, root, Some(&entry.poly))?;
        }
    }
    if !model.satisfies(store, formula)? {
        return Err(Error::invalid("model", "The point that was found fails its exact check."));
    }
    Ok(Some(model))
}

/// Simplifies, and removes the variables that a linear equation gives in a few others.
fn solve_equations(
    store: &mut Store,
    formula: &mut Formula,
    solved: &mut Vec<(usize, Id)>,
) -> Result<()> {
    const MOST_TERMS: usize = 4;
    *formula = store.simplified(*formula)?;
    loop {
        let atoms = store.conjuncts(*formula).into_iter().filter_map(|part| store.as_atom(part));
        let equations = atoms.filter(|atom| atom.1 == Signs::ZERO).filter_map(|(id, _)| {
            let entry = store.entry(id);
            let x = *entry.variables.iter().rev().find(|&&x| store.constants().get(x).is_none())?;
            (entry.total_degree == 1 && entry.terms.len() <= MOST_TERMS).then_some((
                entry.terms.len(),
                x,
                id,
            ))
        });
        let Some((_, x, id)) = equations.min() else { break };
        *formula = crate::substitution::at_linear_root(store, *formula, x, id)?;
        solved.push((x, id));
    }
    if !solved.is_empty() {
        *formula = store.simplified(*formula)?;
    }
    Ok(())
}

/// What the methods keep between their turns.
struct Search {
    formula: Formula,
    clauses: Clauses,
    round: usize,
    boxes: Option<Boxes>,
    linear: Option<Linear>,
    constructors: [Option<Constructor>; 2],
    descent: Option<Descent>,
}

impl Search {
    fn new(store: &mut Store, formula: Formula) -> Result<Search> {
        let (clauses, boxes) = (Clauses::new(store, formula)?, Some(Boxes::new(store)));
        Ok(Search {
            formula,
            clauses,
            round: 0,
            boxes,
            linear: None,
            constructors: [None, None],
            descent: None,
        })
    }

    fn order(&self, store: &Store, variant: usize) -> Vec<usize> {
        ordered(store, &store.polynomials(self.formula), &store.unknowns(self.formula), variant)
    }

    /// `None` if the method has nothing to say.
    fn turn(&mut self, store: &mut Store, method: Method) -> Result<Option<Finding>> {
        let formula = self.formula;
        match method {
            Method::Intervals => {
                let Some(boxes) = &mut self.boxes else { return Ok(None) };
                let is_refuted = boxes.refute(store, formula)?;
                self.boxes = None;
                Ok(is_refuted.then_some(None))
            }
            Method::Linear => {
                let linear = self
                    .linear
                    .take()
                    .map_or_else(|| Linear::new(store, self.clauses.clone()), Ok)?;
                self.linear.insert(linear).run(store, formula)
            }
            Method::Construction { is_fixed } => {
                let slot = usize::from(is_fixed);
                let constructor = self.constructors[slot].take().unwrap_or_else(|| {
                    Constructor::new(store, self.clauses.clone(), &self.order(store, 0), is_fixed)
                });
                self.constructors[slot].insert(constructor).run(store).map(Some)
            }
            Method::Descent | Method::Covering if !self.clauses.flags.is_empty() => Ok(None),
            Method::Descent => loop {
                let descent = self.descent.get_or_insert_with(|| Descent::new(store, formula));
                let Some(guess) = descent.guess(store)? else { continue };
                for bits in [0, 2, 6, 12, 24] {
                    let checked = store.attempt(
                        5000.0 + 200.0 * self.clauses.atoms.len() as f64,
                        |store| {
                            let mut model = descent.exact_point(store, &guess, bits)?;
                            Ok(model.satisfies(store, formula)?.then_some(model))
                        },
                    )?;
                    if let Some(Some(model)) = checked {
                        return Ok(Some(Some(model)));
                    }
                }
                let order = store.unknowns(formula);
                let mut constructor = Constructor::new(store, self.clauses.clone(), &order, false);
                constructor.aim_at(order.iter().map(|&x| (x, on_grid(guess[x], 2))));
                let share = 100.0 * order.len() as f64 + 50.0 * self.clauses.atoms.len() as f64;
                if let Some(found) = store.attempt(share, |store| constructor.run(store))? {
                    return Ok(Some(found));
                }
            },
            Method::Covering => {
                let (order, mut judge) = (self.order(store, self.round + 1), Judge::new(store, 0));
                Ok(Some(judge.find(store, &order, formula)?.then(|| Model::at(judge.sample.point))))
            }
        }
    }
}
