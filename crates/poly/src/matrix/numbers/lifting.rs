//! The reduced row echelon form over Z, with one p-adic solution for each column without a pivot.

use super::System;
use super::echelon::Profile;
use crate::matrix::Matrix;
use crate::matrix::dixon::Dixon;
use crate::matrix::solve::Reduced;
use habicht_rings::lanes::{LaneJob, Lanes};
use habicht_rings::{Integer, Integers, Magnitude, Modulus, Product, Result, Ring, parallel};

impl System<'_> {
    /// From the profile modulo `p`, of a positive rank. `None` if that is not the true one.
    pub(super) fn by_lifting(
        &self,
        p: Modulus,
        profile: &Profile,
    ) -> Result<Option<Reduced<Integer>>> {
        let (matrix, integers) = (self.matrix, Integers(self.budget.clone()));
        let (order, pivots, free) =
            (profile.order(), profile.pivots(), profile.free_columns(matrix.width()));
        let (own, others) = order.split_at(pivots.len());
        let square =
            Matrix::from_fn(own.len(), own.len(), |i, j| matrix[own[i]][pivots[j]].clone());
        let rights = Matrix::from_fn(free.len(), own.len(), |j, i| matrix[own[i]][free[j]].clone());
        let solver = Solver { system: self, p, square, rights };
        let Some((scale, solutions)) = self.budget.tuning().instructions.run(solver)? else {
            return Ok(None);
        };
        let mut found = Matrix::from_fn(matrix.height(), matrix.width(), |_, _| Integer::ZERO);
        pivots.iter().enumerate().for_each(|(i, &pivot)| found[i][pivot] = scale.clone());
        // This is the echelon form if it has that shape, and leaves nothing of the other rows.
        for (&column, solution) in free.iter().zip(&solutions) {
            for (i, value) in solution.iter().enumerate() {
                if column < pivots[i] && !value.is_zero() {
                    return Ok(None);
                }
                found[i][column] = value.clone();
            }
            for (i, &row) in (own.len()..).zip(others) {
                self.budget.check()?;
                let taken =
                    pivots.iter().zip(solution).map(|(&j, x)| Product::minus(&matrix[row][j], x));
                found[i][column] = integers.sum_of_products(&Vec::from_iter(
                    taken.chain([Product::plus(&matrix[row][column], &scale)]),
                ))?;
                if column < self.columns && !found[i][column].is_zero() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Reduced { matrix: found, pivots, scale }))
    }
}

/// A square system with several right-hand sides, one to a row.
struct Solver<'a> {
    system: &'a System<'a>,
    p: Modulus,
    square: Matrix<Integer>,
    rights: Matrix<Integer>,
}

impl LaneJob for Solver<'_> {
    /// A common denominator, and the solutions times it.
    type Output = Result<Option<(Integer, Vec<Vec<Integer>>)>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let (System { bounds, budget, .. }, n) = (self.system, self.square.height());
        let Some(dixon) = Dixon::new(lanes, self.p, &self.square, budget)? else { return Ok(None) };
        // By Cramer's rule, this bounds an unknown times any divisor of the determinant, above and
        // below.
        let bits = Magnitude::ceiling(bounds.bits(n));
        let nanoseconds = n as f64 * self.system.unknown_cost(n);
        let (mut scale, mut solutions) = (Integer::ONE, Vec::<Vec<Integer>>::new());
        for right in self.rights.rows() {
            let expansion = dixon.expand(right, bounds.entry_bits, 2 * bits + 2)?;
            let small = |value: Integer| value.mod_symmetric(&expansion.modulus);
            let unknown = |i: usize, scale: &Integer| {
                small(expansion.value(&|digits| digits[i].into()) * scale)
            };
            let lacking = |value: &Integer| match value.bits() > bits {
                true => expansion.denominator(value, bits, budget),
                false => Ok(Integer::ONE),
            };
            // The first unknown nearly always shows most of the denominator.
            let most = lacking(&unknown(0, &scale))?;
            scale *= &most;
            let values =
                parallel::map(n, nanoseconds, |i| budget.check().map(|()| unknown(i, &scale)))?;
            let mut rest = Integer::ONE;
            for value in &values {
                budget.check()?;
                rest *= lacking(&small(value * &rest))?;
            }
            let factor = most * &rest;
            solutions
                .iter_mut()
                .flatten()
                .filter(|_| !factor.is_one())
                .for_each(|value| *value *= &factor);
            solutions.push(values.iter().map(|value| small(value * &rest)).collect());
            scale *= rest;
        }
        Ok(Some((scale, solutions)))
    }
}
