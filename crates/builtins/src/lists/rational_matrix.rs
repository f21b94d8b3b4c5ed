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
        let reduced = numbers::reduce(
            &Base::INTEGERS,
            &self.integers,
            unknowns,
            Wanted::Ratios,
            None,
            budget,
        )?;
        let (own, others) = reduced.matrix.rows().split_at(reduced.pivots.len());
        if !others.iter().flatten().all(Integer::is_zero) {
            return Ok(None);
        }
        let numerators = Vec::from_iter(own.iter().flat_map(|row| &row[unknowns..]).cloned());
        let mut entries = Rational::all_over(&numerators, &reduced.scale, budget)?.into_iter();
        let mut rows = vec![vec![Expr::from(0); self.integers.width() - unknowns]; unknowns];
        for &pivot in &reduced.pivots {
            rows[pivot].iter_mut().zip(&mut entries).for_each(|(slot, entry)| *slot = entry.into());
        }
        Ok(Some(rows))
    }
}
