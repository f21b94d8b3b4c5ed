//! Formulas about the signs of polynomials, kept once each in a [`Store`].

mod context;
mod nodes;
mod polys;
mod signs;
mod simplify;

pub use context::Context;
pub use nodes::{Formula, View};
pub use polys::{Entry, Id};
pub use signs::Signs;

use crate::number::Real;
use crate::point::Point;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Budget, Error, Result, Ring, Task};
use hashbrown::HashMap;
use std::cell::Cell;
use std::rc::Rc;

/// The polynomials and formulas of one question, with all that has been computed about them.
pub struct Store {
    ring: PolyRing,
    entries: Vec<Rc<Entry>>,
    ids: HashMap<Rc<Poly>, Id>,
    shapes: HashMap<Poly, usize>,
    factorings: HashMap<Poly, polys::Factors>,
    projections: HashMap<polys::Projection, Rc<[Id]>>,
    nodes: Vec<(nodes::Node, nodes::Summary)>,
    formulas: HashMap<nodes::Node, Formula>,
    constants: Point,
    /// The work done so far, and the point at which the running attempt ends.
    spent: Cell<f64>,
    allowance: f64,
    progress: Progress,
}

self_cell::self_cell!(
    struct Progress {
        owner: Budget,
        #[covariant]
        dependent: Task,
    }
);

const PROGRESS_STEPS: f64 = 1000.0;

/// The size of the work is not known beforehand, so it counts as half done after five seconds.
fn progress_at(spent: f64) -> u64 {
    (PROGRESS_STEPS * spent / (spent + 5e6)) as u64
}

const ATTEMPT: &str = "Attempt";

impl Store {
    pub fn new(variables: usize, budget: &Budget) -> Self {
        let ring = PolyRing::new(variables, None, budget.clone());
        Store {
            constants: Point::new(&ring),
            ring,
            entries: Vec::new(),
            ids: HashMap::new(),
            shapes: HashMap::new(),
            factorings: HashMap::new(),
            projections: HashMap::new(),
            nodes: vec![(nodes::Node::True, nodes::Summary::default())],
            formulas: HashMap::new(),
            spent: Cell::new(0.0),
            allowance: f64::INFINITY,
            progress: Progress::new(budget.clone(), |own| {
                own.task("Real algebra", PROGRESS_STEPS as u64)
            }),
        }
    }

    pub fn ring(&self) -> &PolyRing {
        &self.ring
    }

    pub fn budget(&self) -> &Budget {
        self.ring.budget()
    }

    /// Lets a variable stand for an algebraic number.
    pub fn define(&mut self, variable: usize, value: Real) -> Result<()> {
        self.constants.push(variable, value, None)
    }

    /// The variables that stand for numbers.
    pub fn constants(&self) -> &Point {
        &self.constants
    }

    /// The free variables of a formula that do not stand for numbers, ascending.
    pub fn unknowns(&self, formula: Formula) -> Vec<usize> {
        let free = self.variables(formula).iter().copied();
        free.filter(|&v| self.constants.get(v).is_none()).collect()
    }

    /// Accounts for work, in estimated microseconds. Methods take turns by this count and not by
    /// the clock, so that a question always gets the same answer.
    pub fn spend(&self, work: f64) -> Result<()> {
        if self.spent.get() + work > self.allowance {
            return Err(Error::method(ATTEMPT, "its share of the work is used up"));
        }
        let before = self.spent.replace(self.spent.get() + work);
        match progress_at(self.spent.get()).saturating_sub(progress_at(before)) {
            0 => self.budget().check(),
            steps => self.progress.borrow_dependent().advance(steps),
        }
    }

    pub fn spent(&self) -> f64 {
        self.spent.get()
    }

    /// Runs `work` until it has spent `share`; then it gives `None`.
    pub fn attempt<T>(
        &mut self,
        share: f64,
        work: impl FnOnce(&mut Store) -> Result<T>,
    ) -> Result<Option<T>> {
        let (outer, own) = (self.allowance, self.spent() + share);
        self.allowance = outer.min(own);
        let result = work(self);
        self.allowance = outer;
        match result {
            Err(Error::Method { method: ATTEMPT, .. }) if own < outer => Ok(None),
            result => result.map(Some),
        }
    }
}

/// Runs one step of a recursion, on a new stack if this one is nearly full.
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, step)
}
