//! Matrices of integers and fractions, which need no bridge.

use habicht_poly::matrix::Matrix;
use habicht_poly::matrix::numbers::{self, Wanted};
use habicht_rings::{Base, Budget};

use crate::prelude::*;

/// A matrix whose rows have been multiplied by `scales`, to clear their denominators.
pub struct RationalMatrix {
    scales: Vec<Integer>,
    pub integers: Matrix<Integer>,
}

impl RationalMatrix {
    /// `None` unless every entry is an exact rational number.
    pub fn new<'a>(
        height: usize,
        width: usize,
        entry: impl Fn(usize, usize) -> &'a Expr,
        budget: &Budget,
    ) -> Outcome<Option<Self>> {
        let (mut scales, mut rows) = (Vec::new(), Vec::new());
        for i in 0..height {
            budget.check()?;
            let integers = (0..width).map(|j| entry(i, j).as_integer().cloned()).collect();
            let fractions = || {
                let row: Vec<Rational> =
                    (0..width).map(|j| entry(i, j).as_rational()).collect::<Option<_>>()?;
                Some(Rational::clear_denominators(&row))
            };
            let Some((scale, row)) =
                Option::map(integers, |row| (Integer::ONE, row)).or_else(fractions)
            else {
                return Ok(None);
            };
            scales.push(scale);
            rows.push(row);
        }
        Ok(Some(RationalMatrix { scales, integers: Matrix::from_rows(rows) }))
    }

    pub fn of(matrix: &Matrix<Expr>, budget: &Budget) -> Outcome<Option<Self>> {
        RationalMatrix::new(matrix.height(), matrix.width(), |i, j| &matrix[i][j], budget)
    }

    /// The rows of the product with the matrix whose transpose is `columns`.
    pub fn times(&self, columns: &RationalMatrix, budget: &Budget) -> Outcome<Vec<Vec<Expr>>> {
        let product =
            numbers::product(&self.integers, &columns.integers.transpose(), None, budget)?;
        let row = |(row, own): (Vec<Integer>, &Integer)| {
            budget.check()?;
            let entry = |(entry, other): (Integer, &Integer)| match own.is_one() && other.is_one() {
                true => entry.into(),
                false => Rational::new(entry, own * other).into(),
            };
            Ok(row.into_iter().zip(&columns.scales).map(entry).collect())
        };
        product.into_rows().into_iter().zip(&self.scales).map(row).collect()
    }

    /// The rows of a solution, with the columns after the unknowns as right sides and the free
    /// unknowns zero; `None` if there is none.
    pub fn solution(&self, unknowns: usize, budget: &Budget) -> Outcome<Option<Vec<Vec<Expr>>>> {
        let (matrix, sides) = (&self.integers, self.integers.width() - unknowns);
        let blocks = self.blocks(unknowns);
        if blocks.len() == 1 {
            return RationalMatrix::solve(matrix, unknowns, budget);
        }
        let mut all = vec![vec![Expr::from(0); sides]; unknowns];
        for (rows, mut columns) in blocks {
            let (own, is_used) =
                (columns.len(), |&j: &usize| rows.iter().any(|&i| !matrix[i][j].is_zero()));
            columns.extend((unknowns..matrix.width()).filter(is_used));
            if columns.len() == own {
                continue;
            }
            let part = Matrix::from_fn(rows.len(), columns.len(), |i, j| {
                matrix[rows[i]][columns[j]].clone()
            });
            let found = (own > 0).then(|| RationalMatrix::solve(&part, own, budget)).transpose()?;
            let Some(found) = found.flatten() else { return Ok(None) };
            for (&unknown, row) in columns.iter().zip(found) {
                columns[own..]
                    .iter()
                    .zip(row)
                    .for_each(|(j, entry)| all[unknown][j - unknowns] = entry);
            }
        }
        Ok(Some(all))
    }

    /// The rows and the unknowns of each part that shares neither with another.
    fn blocks(&self, unknowns: usize) -> Vec<(Vec<usize>, Vec<usize>)> {
        let (matrix, mut blocks) = (&self.integers, Vec::new());
        let (mut rows_left, mut columns_left) =
            (Vec::from_iter(0..matrix.height()), Vec::from_iter(0..unknowns));
        while let Some(first) = rows_left.pop() {
            let (mut rows, mut columns, mut next) = (vec![first], Vec::new(), 0);
            while let Some(&i) = rows.get(next) {
                for j in columns_left.extract_if(.., |j| !matrix[i][*j].is_zero()) {
                    rows.extend(rows_left.extract_if(.., |i| !matrix[*i][j].is_zero()));
                    columns.push(j);
                }
                next += 1;
            }
            columns.sort();
            blocks.push((rows, columns));
        }
        blocks
    }

    fn solve(
        matrix: &Matrix<Integer>,
        unknowns: usize,
        budget: &Budget,
    ) -> Outcome<Option<Vec<Vec<Expr>>>> {
        let reduced =
            numbers::reduce(&Base::INTEGERS, matrix, unknowns, Wanted::Ratios, None, budget)?;
        let (own, others) = reduced.matrix.rows().split_at(reduced.pivots.len());
        if !others.iter().flatten().all(Integer::is_zero) {
            return Ok(None);
        }
        let numerators = Vec::from_iter(own.iter().flat_map(|row| &row[unknowns..]).cloned());
        let mut entries = Rational::all_over(&numerators, &reduced.scale, budget)?.into_iter();
        let mut rows = vec![vec![Expr::from(0); matrix.width() - unknowns]; unknowns];
        for &pivot in &reduced.pivots {
            rows[pivot].iter_mut().zip(&mut entries).for_each(|(slot, entry)| *slot = entry.into());
        }
        Ok(Some(rows))
    }
}
