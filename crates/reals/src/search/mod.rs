//! The search for a point at which a formula without quantifiers holds.

use crate::cells::{Judge, ordered};
use crate::formula::{Formula, Store};
use crate::number::Real;
use crate::point::Point;
use habicht_rings::Result;

pub struct Model {
    point: Point,
}

impl Model {
    pub(crate) fn at(point: Point) -> Self {
        Model { point }
    }

    pub fn value(&self, x: usize) -> Real {
        self.point.value(x)
    }
}

pub fn is_satisfiable(store: &mut Store, formula: Formula) -> Result<bool> {
    Ok(satisfy(store, formula)?.is_some())
}

pub fn satisfy(store: &mut Store, formula: Formula) -> Result<Option<Model>> {
    let order = ordered(store, &store.polynomials(formula), &store.unknowns(formula), 0);
    let mut judge = Judge::new(store, 0);
    Ok(judge.find(store, &order, formula)?.then(|| Model::at(judge.sample.point)))
}
