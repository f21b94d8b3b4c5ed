//! The LU decomposition of an integer matrix modulo one prime, with neighbouring rows in the lanes.

use crate::matrix::Matrix;
use crate::matrix::blocks::{cells, packed};
use habicht_rings::lanes::{Lanes, MAX_LANES};
use habicht_rings::{Budget, Integer, Modulus, Result};

/// A square matrix modulo a prime. A panel has one tight vector for each column, which holds as
/// many rows as there are lanes; the last panel is filled up with zeros.
pub struct Panels<L: Lanes> {
    pub lanes: L,
    pub modulus: Modulus,
    size: usize,
    entries: Vec<L::Vector>,
}

/// One lane's value in all lanes.
#[inline(always)]
fn spread<L: Lanes>(lanes: L, vector: L::Vector, lane: usize) -> L::Vector {
    lanes.splat(cells(&mut [vector])[lane])
}

/// Puts entries that each fill a vector at the top of a column.
#[inline(always)]
fn gather<L: Lanes>(column: &mut [L::Vector], entries: &mut [L::Vector]) {
    for (cell, entry) in cells(column).iter_mut().zip(cells(entries).iter().step_by(L::COUNT)) {
        *cell = *entry;
    }
}

impl<L: Lanes> Panels<L> {
    pub fn new(lanes: L, prime: u64, matrix: &Matrix<Integer>, budget: &Budget) -> Result<Self> {
        let (lanes, modulus) = (lanes.with_primes(&[prime; MAX_LANES]), Modulus::new(prime));
        let size = matrix.height();
        let mut entries = Vec::with_capacity(size * size.div_ceil(L::COUNT));
        let mut words = vec![[0; MAX_LANES]; size];
        for rows in matrix.rows().chunks(L::COUNT) {
            budget.check()?;
            words.fill([0; MAX_LANES]);
            for (lane, row) in rows.iter().enumerate() {
                words.iter_mut().zip(row).for_each(|(words, c)| words[lane] = modulus.residue(c));
            }
            lanes.vectorize(
                #[inline(always)]
                || {
                    for &words in &words {
                        entries.push(lanes.pack(words));
                    }
                },
            );
        }
        Ok(Panels { lanes, modulus, size, entries })
    }

    #[inline(always)]
    pub fn panels(&self) -> impl DoubleEndedIterator<Item = &[L::Vector]> + ExactSizeIterator {
        self.entries.chunks_exact(self.size)
    }

    /// `value` less the product of a piece of a panel with known entries, each in all lanes.
    #[inline(always)]
    pub fn less(&self, value: L::Vector, panel: &[L::Vector], known: &[L::Vector]) -> L::Vector {
        let panel = &panel[..known.len()];
        let sum = self.lanes.dot(
            known.len(),
            #[inline(always)]
            |j| (panel[j], known[j]),
        );
        self.lanes.reduce(self.lanes.sub(value, sum))
    }

    /// Forward substitution with the first `columns` columns of the lower triangle. It gives the
    /// first `columns` entries in `known`, and leaves the others in `column`.
    #[inline(always)]
    fn forward(&self, column: &mut [L::Vector], columns: usize, known: &mut Vec<L::Vector>) {
        let lanes = self.lanes;
        known.clear();
        for (panel, slot) in self.panels().zip(column) {
            let mut value = self.less(*slot, panel, known);
            for (lane, &factor) in panel[known.len()..columns].iter().take(L::COUNT).enumerate() {
                let entry = spread(lanes, value, lane);
                known.push(entry);
                value = lanes.reduce(lanes.sub(value, lanes.mul(factor, entry)));
            }
            *slot = value;
        }
    }
}

/// Both triangles in one matrix, with the inverses of the pivots on the diagonal.
pub struct Lu<L: Lanes> {
    pub factors: Panels<L>,
    /// Where each row came from.
    origins: Vec<usize>,
    pub determinant: u64,
}

impl<L: Lanes> Lu<L> {
    /// `None` if the matrix is singular modulo the prime.
    pub fn new(factors: Panels<L>, budget: &Budget) -> Result<Option<Self>> {
        let mut lu = Lu { origins: (0..factors.size).collect(), factors, determinant: 1 };
        let (mut column, mut known) = (Vec::new(), Vec::new());
        for k in 0..lu.factors.size {
            budget.check()?;
            let lanes = lu.factors.lanes;
            if !lanes.vectorize(
                #[inline(always)]
                || lu.finish_column(k, &mut column, &mut known),
            ) {
                return Ok(None);
            }
        }
        Ok(Some(lu))
    }

    /// Whether the column has a pivot.
    #[inline(always)]
    fn finish_column(
        &mut self,
        k: usize,
        column: &mut Vec<L::Vector>,
        known: &mut Vec<L::Vector>,
    ) -> bool {
        let Panels { lanes, modulus: p, size, .. } = self.factors;
        column.clear();
        column.extend(self.factors.panels().map(|panel| panel[k]));
        self.factors.forward(column, k, known);
        let (mut row, mut pivot) = (k, 0);
        while pivot == 0 {
            if row == size {
                return false;
            }
            (pivot, row) = (lanes.unpack(column[row / L::COUNT])[row % L::COUNT], row + 1);
        }
        if row - 1 != k {
            let place = |i: usize, j: usize| (i / L::COUNT * size + j) * L::COUNT + i % L::COUNT;
            let entries = cells(&mut self.factors.entries);
            (0..size).for_each(|j| entries.swap(place(k, j), place(row - 1, j)));
            cells(column).swap(k, row - 1);
            self.origins.swap(k, row - 1);
            self.determinant = p.neg(self.determinant);
        }
        self.determinant = p.mul(self.determinant, pivot);
        let inverse = lanes.constant(p.inverse(pivot).unwrap_or(0));
        for value in &mut column[k / L::COUNT..] {
            *value = lanes.mul_tight(*value, inverse);
        }
        known.push(inverse);
        gather::<L>(column, known);
        for (panel, value) in self.factors.entries.chunks_exact_mut(size).zip(column) {
            panel[k] = *value;
        }
        true
    }

    /// The solution for a right-hand side of residues.
    #[inline(always)]
    pub fn solve(&self, right: &[u64]) -> Vec<u64> {
        let (factors, lanes, size) = (&self.factors, self.factors.lanes, self.factors.size);
        let mut column = packed(lanes, size, |row| right[self.origins[row]]);
        let mut known = Vec::with_capacity(size);
        factors.forward(&mut column, size, &mut known);
        gather::<L>(&mut column, &mut known);
        for (index, panel) in factors.panels().enumerate().rev() {
            let (first, end) = (index * L::COUNT, size.min((index + 1) * L::COUNT));
            let mut value = factors.less(column[index], &panel[end..], &known[end..]);
            for j in (first..end).rev() {
                known[j] = spread(lanes, lanes.mul_tight(value, panel[j]), j - first);
                value = lanes.reduce(lanes.sub(value, lanes.mul(panel[j], known[j])));
            }
        }
        let mut solution = Vec::with_capacity(size);
        for entry in known {
            solution.push(lanes.unpack(entry)[0]);
        }
        solution
    }
}
