//! The Chinese remainder theorem for word primes.

mod capacity;
mod driver;
mod leaf;
#[cfg(test)]
mod tests;
mod tree;

pub use capacity::Capacity;
pub use driver::CrtDriver;

use crate::tuning::Costs;
use crate::{Budget, Error, Integer, Modulus, Multiplier, Result, parallel};
use tree::Tree;

/// Prepared to combine residues modulo distinct primes below 2^50.
pub struct Crt {
    product: Integer,
    way: Way,
}

enum Way {
    Single(Modulus),
    /// Two primes, and the inverse of the first modulo the second.
    Pair(u64, Modulus, Multiplier),
    Tree(Tree),
}

impl Crt {
    /// `uses` is about how often [`combine`](Self::combine) will be called.
    pub fn new(primes: &[u64], uses: usize, budget: &Budget) -> Result<Crt> {
        Ok(match *primes {
            [p] => Crt { product: p.into(), way: Way::Single(Modulus::new(p)) },
            [p, q] => {
                let (product, q) = (Integer::from(p) * Integer::from(q), Modulus::new(q));
                let inverse = q.inverse(q.reduce(p)).ok_or(Error::DivisionByZero)?;
                Crt { product, way: Way::Pair(p, q, q.multiplier(inverse)) }
            }
            _ => {
                let tree = Tree::new(primes, uses >= 8, budget)?;
                Crt { product: tree.product.clone(), way: Way::Tree(tree) }
            }
        })
    }

    pub fn product(&self) -> &Integer {
        &self.product
    }

    /// The numbers that have one row of residues for each prime.
    pub fn combine_rows(
        primes: &[u64],
        rows: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<Vec<Integer>> {
        let gather =
            |k: usize, residues: &mut Vec<u64>| residues.extend(rows.iter().map(|row| row[k]));
        Crt::combine_all(primes, rows[0].len(), budget, gather, Ok).map(parallel::joined)
    }

    /// `count` numbers, in pieces on threads. `gather` appends the residues of one number, perhaps
    /// with more behind them, and `finish` may change each piece.
    pub fn combine_all(
        primes: &[u64],
        count: usize,
        budget: &Budget,
        gather: impl Fn(usize, &mut Vec<u64>) + Sync,
        finish: impl Fn(Vec<Integer>) -> Result<Vec<Integer>> + Sync,
    ) -> Result<Vec<Vec<Integer>>> {
        const PIECE_NANOSECONDS: f64 = 150_000.0;
        let (crt, costs) = (Crt::new(primes, count, budget)?, budget.costs());
        let each = Crt::cost(costs, primes.len() as f64);
        let piece = (PIECE_NANOSECONDS / each).ceil().max(1.0) as usize;
        parallel::map(count.div_ceil(piece), count as f64 * each, |index| {
            budget.check()?;
            let mut residues = Vec::new();
            let number = |k: usize| {
                residues.clear();
                gather(k, &mut residues);
                let own = &residues[..primes.len()];
                if own.iter().all(|&residue| residue == 0) {
                    Integer::ZERO
                } else {
                    crt.combine(own)
                }
            };
            finish((index * piece..count.min((index + 1) * piece)).map(number).collect())
        })
    }

    /// Nanoseconds for one number.
    pub fn cost(costs: &Costs, primes: f64) -> f64 {
        // One or two primes need no allocation, and beyond 81 the tree takes over from the
        // quadratic formula.
        costs.crt_number * if primes <= 2.0 { 0.1 } else { 1.0 }
            + primes * (costs.crt_prime + costs.crt_pair * primes.min(9.0 * primes.sqrt()))
    }

    /// Nanoseconds for [`Self::new`].
    pub fn setup_cost(costs: &Costs, primes: f64) -> f64 {
        primes * (costs.crt_tree_prime + costs.crt_tree_growth * primes.sqrt())
    }

    /// The number with these residues, provided that its size is below a quarter of the product.
    #[inline]
    pub fn combine(&self, residues: &[u64]) -> Integer {
        match &self.way {
            Way::Single(p) => p.symmetric(residues[0]).into(),
            Way::Pair(p, q, inverse) => {
                let digit = q.mul_prepared(q.sub(residues[1], q.reduce(residues[0])), *inverse);
                (i128::from(q.symmetric(digit)) * i128::from(*p) + i128::from(residues[0])).into()
            }
            Way::Tree(tree) => tree.combine(residues),
        }
    }
}
