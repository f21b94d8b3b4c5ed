//! Hadamard's bounds on the minors of an integer matrix.

use super::Matrix;
use habicht_rings::{Budget, Integer, Magnitude, Result};

pub struct Hadamard {
    /// The bits of the lengths of the rows and of the columns, each from the greatest down.
    lengths: [Vec<f64>; 2],
    /// The most bits in an entry.
    pub entry_bits: u64,
}

impl Hadamard {
    pub fn new(matrix: &Matrix<Integer>, budget: &Budget) -> Result<Hadamard> {
        let mut columns = vec![Magnitude::default(); matrix.width()];
        let (mut rows, mut entry_bits) = (Vec::with_capacity(matrix.height()), 0);
        for row in matrix.rows() {
            budget.check()?;
            let mut of_row = Magnitude::default();
            for (entry, of_column) in row.iter().zip(&mut columns) {
                let square = Magnitude::of(entry).squared();
                (of_row, *of_column) = (of_row + square, *of_column + square);
                entry_bits = entry_bits.max(entry.bits());
            }
            rows.push(of_row);
        }
        let lengths = [rows, columns].map(|squares| {
            let mut bits = Vec::from_iter(squares.iter().map(|square| square.bits() / 2.0));
            bits.sort_by(|a, b| b.total_cmp(a));
            bits
        });
        Ok(Hadamard { lengths, entry_bits })
    }

    /// No minor of at most this order exceeds 2 to this power.
    pub fn bits(&self, order: usize) -> f64 {
        let [rows, columns] = self.lengths.each_ref().map(|bits| bits.iter().take(order).sum());
        f64::min(rows, columns)
    }
}
