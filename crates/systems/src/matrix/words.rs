//! The store modulo a word prime, which chooses between lanes and sparse rows.

use super::lanes::in_lanes;
use super::transposed::{Reduction, Transposed};
use super::{Found, Goal, Matrix, Reducer, Store};
use habicht_rings::{Budget, Modulus, Result, WordResidues};

pub struct Words {
    pub store: Store<WordResidues>,
    cells: Vec<u64>,
}

impl Words {
    pub fn new(modulus: Modulus, coefficients: Vec<u64>, budget: &Budget) -> Self {
        let field = WordResidues { modulus, budget: budget.clone() };
        Words { store: Store { field, coefficients }, cells: Vec::new() }
    }

    pub fn suits_lanes(modulus: Modulus) -> bool {
        modulus.value() % 2 == 1 && modulus.value() >> 63 == 0
    }

    pub(super) fn dense(&mut self, matrix: &Transposed) -> Result<Vec<(Vec<u64>, usize)>> {
        let Store { field: WordResidues { modulus, budget }, coefficients: residues } = &self.store;
        let job = Reduction { matrix, modulus: *modulus, residues, cells: &mut self.cells, budget };
        in_lanes(*modulus, budget, job)
    }

    /// Lanes visit every reducer for each row, where a sparse row meets only those that it needs.
    fn prefers_lanes(&self, matrix: &Matrix) -> bool {
        /// A product in a sparse row costs as much as so many in lanes.
        const SCALAR_PRODUCT: usize = 64;
        /// Transposing costs as much as reducing so many rows.
        const TRANSPOSING: usize = 24;
        let count = matrix.rows.len();
        if count == 0 || !Words::suits_lanes(self.store.field.modulus) {
            return false;
        }
        let even = matrix.entries() * (count + TRANSPOSING) / count / SCALAR_PRODUCT;
        let is_long = |i: usize| matrix.reach([&matrix.rows[i]].into_iter(), even).1 >= even;
        (0..count).rev().step_by(count.div_ceil(4)).any(is_long)
    }

    pub(super) fn reduce_mixing(&mut self, matrix: Matrix, mixes: bool) -> Result<Vec<Found>> {
        match self.prefers_lanes(&matrix) {
            true => self.reduce_in_lanes(matrix, mixes),
            false => self.store.reduce_sparse(&matrix),
        }
    }

    pub(super) fn reduce_in_lanes(&mut self, matrix: Matrix, mixes: bool) -> Result<Vec<Found>> {
        let matrix = Transposed::new(matrix, mixes, self.budget())?;
        let append = |(residues, source): (Vec<u64>, usize)| {
            let entries = (matrix.pivots as u32..).zip(residues).filter(|entry| entry.1 != 0);
            (entries.unzip(), source)
        };
        let rows = self.dense(&matrix)?.into_iter().map(append);
        rows.map(|(sparse, source)| self.store.append(sparse, source)).collect()
    }
}

impl Reducer for Words {
    fn budget(&self) -> &Budget {
        self.store.budget()
    }

    fn reduce(&mut self, matrix: Matrix) -> Result<Vec<Found>> {
        /// Fewer rows are hardly more than the combinations that confirm the end.
        const FEWEST_MIXED: usize = 48;
        let mixes = matrix.goal == Goal::Echelon && matrix.rows.len() >= FEWEST_MIXED;
        self.reduce_mixing(matrix, mixes)
    }
}
