//! Symbolic preprocessing: a reducer for each monomial that a leading one divides.

use super::{Basis, Element};
use crate::matrix::{Goal, Matrix, Row};
use crate::monomials::{Id, Monomials, quotient};
use habicht_rings::{Budget, Result};

pub struct Builder<'a> {
    basis: &'a Basis,
    budget: Budget,
    monomials: Monomials,
    /// For each monomial so far, the row that it leads.
    reducers: Vec<Option<Row>>,
    rows: Vec<Row>,
}

pub struct Columns {
    monomials: Monomials,
    ids: Vec<Id>,
}

impl Columns {
    pub fn get(&self, column: u32) -> &[u32] {
        self.monomials.get(self.ids[column as usize])
    }
}

pub type Built = (Matrix, Columns);

impl<'a> Builder<'a> {
    pub fn new(basis: &'a Basis, budget: &Budget) -> Self {
        let (monomials, budget) = (Monomials::new(basis.monomials.variables()), budget.clone());
        Builder { basis, budget, monomials, reducers: Vec::new(), rows: Vec::new() }
    }

    fn product(&mut self, factor: &[u32], element: &Element) -> Result<Row> {
        self.budget.check()?;
        let Element { start, terms, degree } = element;
        let columns =
            self.monomials.insert_products(factor, &self.basis.monomials, terms, *degree)?;
        self.budget.check_terms(self.monomials.len() as f64)?;
        self.reducers.resize(self.monomials.len(), None);
        Ok(Row { start: *start, columns })
    }

    pub fn add_row(&mut self, factor: &[u32], element: &Element) -> Result<()> {
        self.product(factor, element).map(|row| self.rows.push(row))
    }

    pub fn add_reducer(&mut self, factor: &[u32], element: &Element) -> Result<()> {
        let row = self.product(factor, element)?;
        let head = row.columns[0] as usize;
        self.reducers[head] = Some(row);
        Ok(())
    }

    /// The columns with reducers come first. Within each kind the monomials descend.
    pub fn finish(mut self, goal: Goal) -> Result<Built> {
        let (basis, mut next) = (self.basis, 0);
        while next < self.monomials.len() {
            let monomial = self.monomials.get(next as Id);
            if self.reducers[next].is_none()
                && let Some(i) = basis.divisor(monomial)
            {
                self.add_reducer(&quotient(monomial, basis.head(i)), &basis.elements[i])?;
            }
            next += 1;
        }
        let Builder { monomials, mut reducers, mut rows, .. } = self;
        let (width, is_free) = (monomials.len(), |id: Id| reducers[id as usize].is_none());
        let (mut ids, mut places) = (Vec::from_iter(0..width as Id), vec![0; width]);
        ids.sort_unstable_by(|&a, &b| {
            let descending = || basis.order.compare(monomials.get(b), monomials.get(a));
            is_free(a).cmp(&is_free(b)).then_with(descending)
        });
        (0..).zip(&ids).for_each(|(place, &id)| places[id as usize] = place);
        let mut reducers = Vec::from_iter(ids.iter().map_while(|&id| reducers[id as usize].take()));
        for row in reducers.iter_mut().chain(&mut rows) {
            row.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
        }
        Ok((Matrix { reducers, rows, width, goal }, Columns { monomials, ids }))
    }
}
