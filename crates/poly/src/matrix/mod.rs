//! Matrices over any ring.

mod blocks;
mod det;
mod dixon;
mod elimination;
mod hadamard;
pub(crate) mod minors;
pub mod numbers;
pub mod solve;

pub use det::{DetMethod, det, det_estimates, determinantal_minors, integer_det};
pub(crate) use det::{Elimination, minors_problem};
pub use elimination::{Echelon, Form, eliminate, eliminate_testing, last_column_minors};

use crate::Poly;
use habicht_rings::{Integer, Result};
use std::ops::{Index, IndexMut};

/// `matrix[row]` is a row, and `matrix[row][column]` an entry.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<E> {
    rows: Vec<Vec<E>>,
    columns: usize,
}

impl<E> Matrix<E> {
    /// Panics unless the rows have one length.
    pub fn from_rows(rows: Vec<Vec<E>>) -> Self {
        let columns = rows.first().map_or(0, Vec::len);
        assert!(rows.iter().all(|row| row.len() == columns), "a matrix is rectangular");
        Matrix { rows, columns }
    }

    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        Matrix {
            rows: (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect(),
            columns,
        }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.columns
    }

    pub fn rows(&self) -> &[Vec<E>] {
        &self.rows
    }

    pub fn into_rows(self) -> Vec<Vec<E>> {
        self.rows
    }

    pub fn entries(&self) -> impl Iterator<Item = &E> + Clone {
        self.rows.iter().flatten()
    }

    pub fn map<T>(&self, mut change: impl FnMut(&E) -> T) -> Matrix<T> {
        let rows = self.rows.iter().map(|row| row.iter().map(&mut change).collect());
        Matrix { rows: rows.collect(), columns: self.columns }
    }

    pub fn try_map<T>(&self, mut change: impl FnMut(&E) -> Result<T>) -> Result<Matrix<T>> {
        let rows = self.rows.iter().map(|row| row.iter().map(&mut change).collect());
        Ok(Matrix { rows: rows.collect::<Result<_>>()?, columns: self.columns })
    }
}

impl Matrix<Poly> {
    pub fn as_numbers(&self) -> Option<Matrix<Integer>> {
        self.entries().all(Poly::is_constant).then(|| self.map(Poly::leading_coefficient))
    }
}

impl<E: Clone> Matrix<E> {
    pub fn transpose(&self) -> Self {
        Matrix::from_fn(self.columns, self.height(), |i, j| self[j][i].clone())
    }
}

impl<E> Index<usize> for Matrix<E> {
    type Output = [E];
    fn index(&self, row: usize) -> &[E] {
        &self.rows[row]
    }
}

impl<E> IndexMut<usize> for Matrix<E> {
    fn index_mut(&mut self, row: usize) -> &mut [E] {
        &mut self.rows[row]
    }
}
