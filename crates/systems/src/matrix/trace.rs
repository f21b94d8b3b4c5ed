//! The useful rows of a computation, learnt at one prime and replayed at others (C. Traverso,
//! "Gröbner trace algorithms").

use super::transposed::Transposed;
use super::{Found, Matrix, Reducer, Row, Words};
use habicht_rings::{Budget, Modulus, Result};

/// A matrix without the rows that vanished and the reducers that only they needed.
struct Step {
    matrix: Transposed,
    /// For each row of the result, its columns among those without a reducer.
    supports: Vec<Vec<u32>>,
}

pub struct Trace {
    /// The store at the prime of learning.
    pub words: Words,
    steps: Vec<Step>,
}

impl Trace {
    pub fn new(words: Words) -> Self {
        Trace { words, steps: Vec::new() }
    }

    /// About the nanoseconds for one replay.
    pub fn cost(&self) -> f64 {
        self.steps.iter().map(|step| step.matrix.cost() + 2000.0).sum()
    }

    /// The store that grows from the same input at another prime; `None` if a row takes another
    /// shape there.
    pub fn replay(&self, modulus: Modulus, input: Vec<u64>) -> Result<Option<Words>> {
        let mut words = Words::new(modulus, input, self.words.budget());
        for step in &self.steps {
            let rows = words.dense(&step.matrix)?;
            if rows.len() != step.supports.len() {
                return Ok(None);
            }
            for ((mut residues, _), support) in rows.into_iter().zip(&step.supports) {
                let taken = support.iter().map(|&j| std::mem::take(&mut residues[j as usize]));
                let start = words.store.coefficients.len();
                words.store.coefficients.extend(taken);
                let has_lost_head = words.store.coefficients.get(start) == Some(&0);
                if has_lost_head || residues.iter().any(|&residue| residue != 0) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(words))
    }
}

impl Reducer for Trace {
    fn budget(&self) -> &Budget {
        self.words.budget()
    }

    fn reduce(&mut self, matrix: Matrix) -> Result<Vec<Found>> {
        let found = self.words.reduce_mixing(matrix.clone(), false)?;
        if found.is_empty() {
            return Ok(found);
        }
        let mut sources = Vec::from_iter(found.iter().map(|own| own.source));
        sources.sort();
        let useful = sources.iter().map(|&source| &matrix.rows[source]);
        let (reached, _) = matrix.reach(useful.clone(), usize::MAX);
        let (mut places, mut width) = (Vec::with_capacity(matrix.width), 0);
        for &is_kept in &reached {
            places.push(width);
            width += u32::from(is_kept);
        }
        let moved = |row: &Row| Row {
            start: row.start,
            columns: row.columns.iter().map(|&column| places[column as usize]).collect(),
        };
        let kept = matrix.reducers.into_iter().zip(&reached).filter(|own| *own.1);
        let reducers = Vec::from_iter(kept.map(|(row, _)| moved(&row)));
        let support = |own: &Found| {
            moved(&own.row).columns.iter().map(|column| column - reducers.len() as u32).collect()
        };
        let supports = found.iter().map(support).collect();
        let (rows, width) = (useful.map(moved).collect(), width as usize);
        let matrix = Matrix { reducers, rows, width, goal: matrix.goal };
        self.steps.push(Step { matrix: Transposed::new(matrix, false, self.budget())?, supports });
        Ok(found)
    }
}
