//! The choice of method for an echelon form over Z, in nanoseconds on one thread.

use super::{System, Wanted};
use crate::estimate::Estimate;
use crate::matrix::hadamard::Hadamard;
use crate::matrix::{Matrix, blocks, dixon};
use habicht_rings::{Budget, Crt, Integer, Result, proth};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EchelonMethod {
    /// Bareiss's fraction-free elimination.
    Elimination,
    Images,
    /// p-adic solutions. They give no minors.
    Lifting,
}

/// The methods that compete for a matrix of the greatest rank.
pub fn echelon_estimates(
    matrix: &Matrix<Integer>,
    columns: usize,
    wanted: Wanted,
    budget: &Budget,
) -> Result<[Estimate<EchelonMethod>; 3]> {
    let system = System { matrix, columns, wanted, bounds: Hadamard::new(matrix, budget)?, budget };
    Ok(system.estimates(matrix.height().min(columns)))
}

impl System<'_> {
    pub(super) fn cheapest(&self, rank: usize) -> Estimate<EchelonMethod> {
        let [elimination, images, lifting] = self.estimates(rank);
        elimination.or(images).or(lifting)
    }

    fn estimates(&self, rank: usize) -> [Estimate<EchelonMethod>; 3] {
        let (costs, entry_bits, bits) =
            (self.budget.costs(), self.bounds.entry_bits as f64, self.bounds.bits(rank + 1));
        let [h, w, r] = [self.matrix.height(), self.matrix.width(), rank].map(|size| size as f64);
        // An entry takes two products, and a division that costs two more.
        let step = |k: f64| {
            let entries = if self.wanted == Wanted::Rank { h - k } else { h } * (w - k + 1.0);
            entries * 4.0 * costs.integer_product(bits * k / r, bits * k / r)
        };
        let elimination = (1..=rank).map(|k| step(k as f64)).sum();
        let is_full = if self.wanted == Wanted::Rank {
            r == h.min(w)
        } else {
            self.wanted == Wanted::Ratios && r == w
        };
        let primes = if is_full { 1.0 } else { proth::count_for(bits) as f64 };
        let images = primes * self.image_cost(rank)
            + Crt::setup_cost(costs, primes)
            + self.outputs(rank) * Crt::cost(costs, primes);
        let column = dixon::lifting_cost(costs, r, entry_bits, bits)
            + r * self.unknown_cost(rank)
            + (h - r) * r * costs.integer_product(entry_bits, bits);
        let lifting = match self.wanted {
            Wanted::Minors => f64::INFINITY,
            _ => self.image_cost(rank) + dixon::setup_cost(costs, r, entry_bits) + (w - r) * column,
        };
        [
            Estimate::new(EchelonMethod::Elimination, elimination),
            Estimate::new(EchelonMethod::Images, images),
            Estimate::new(EchelonMethod::Lifting, lifting),
        ]
    }

    /// The numbers that are rebuilt from images.
    pub(super) fn outputs(&self, rank: usize) -> f64 {
        if self.wanted == Wanted::Rank {
            1.0
        } else {
            (self.matrix.height() * (self.matrix.width() - rank)) as f64
        }
    }

    pub(super) fn image_cost(&self, rank: usize) -> f64 {
        let [h, w, r] = [self.matrix.height(), self.matrix.width(), rank].map(|size| size as f64);
        let (costs, products) = (self.budget.costs(), r * (h * (w - r / 2.0) - r * r / 6.0));
        blocks::cost(costs, [h * w, self.outputs(rank)], self.bounds.entry_bits as f64, products)
            + costs.block_row * h
    }

    /// One unknown from its digits: they are joined, multiplied by the denominator and reduced.
    pub(super) fn unknown_cost(&self, rank: usize) -> f64 {
        let (costs, bits) = (self.budget.costs(), self.bounds.bits(rank));
        2.0 * proth::count_for(bits) as f64 * costs.integer_allocation
            + 8.0 * costs.integer_product(bits, bits)
    }
}
