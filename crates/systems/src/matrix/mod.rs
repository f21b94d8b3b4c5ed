//! Macaulay matrices over prime fields.
//!
//! A matrix holds no coefficients. Each row points into one growing store of them, so the same
//! matrices serve again when the store starts from the residues at another prime.

mod echelon;
mod lanes;
mod sparse;
#[cfg(test)]
mod tests;
mod trace;
mod transposed;
mod words;

pub use lanes::{Panels, in_lanes};
pub use sparse::Store;
pub use trace::Trace;
pub use words::Words;

use habicht_rings::{Budget, Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The place in the store of the first coefficient; the others follow it.
    pub start: u32,
    pub columns: Vec<u32>,
}

/// What becomes of the rows once the reducers have cleared their columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The nonzero rows of their reduced echelon form, by ascending pivot.
    Echelon,
    /// Each stays as it is.
    NormalForms,
}

#[derive(Clone)]
pub struct Matrix {
    /// Reducer `i` starts with a 1 in column `i`, and its other columns are later ones.
    pub reducers: Vec<Row>,
    pub rows: Vec<Row>,
    pub width: usize,
    pub goal: Goal,
}

/// A row of the result, whose columns ascend, and the row of the matrix that brought it in,
/// if the rows were not mixed.
pub struct Found {
    pub row: Row,
    pub source: usize,
}

pub trait Reducer {
    fn budget(&self) -> &Budget;

    /// Appends the coefficients of the result to the store.
    fn reduce(&mut self, matrix: Matrix) -> Result<Vec<Found>>;
}

/// The place of what is appended next to a store of this length.
fn next_place(length: usize, budget: &Budget) -> Result<u32> {
    const LIMIT: u64 = 1 << 31;
    budget.check_terms(length as f64)?;
    match (length as u64) < LIMIT {
        true => Ok(length as u32),
        false => Err(Error::TooLarge {
            what: "number of terms",
            needed: length.to_string(),
            limit: LIMIT,
        }),
    }
}

impl Matrix {
    fn entries(&self) -> usize {
        self.reducers.iter().map(|row| row.columns.len()).sum()
    }

    /// The columns that reducing some rows can touch, and the entries of the reducers used for it.
    /// Gives up once those are more than `most`.
    fn reach<'a>(&self, rows: impl Iterator<Item = &'a Row>, most: usize) -> (Vec<bool>, usize) {
        let (mut reached, mut entries) = (vec![false; self.width], 0);
        rows.flat_map(|row| &row.columns).for_each(|&column| reached[column as usize] = true);
        for (pivot, reducer) in self.reducers.iter().enumerate() {
            if reached[pivot] && entries <= most {
                reducer.columns.iter().for_each(|&column| reached[column as usize] = true);
                entries += reducer.columns.len();
            }
        }
        (reached, entries)
    }
}
