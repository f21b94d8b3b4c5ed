//! The choice of method for a sum of products.

use super::interpolation::{self, Times};
use super::{SumOfProducts, windows};
use crate::estimate::{Estimate, Prices};
use crate::images::Problem;
use crate::sparse::{Kronecker, Poly, PolyRing};
use habicht_rings::{Product, Result, Ring};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProductMethod {
    /// Lists all products of terms and sorts them.
    Sort,
    /// Accumulates in hash tables, one for each range of the result.
    Hash,
    /// Accumulates in arrays indexed by the Kronecker substitution.
    Array,
    /// One dense product after the Kronecker substitution.
    Convolution,
    /// Evaluates and interpolates; for a single product.
    Interpolation,
}

/// A method, with what it needs.
pub enum Plan<'a> {
    Sort,
    Hash,
    Array(Kronecker),
    Convolution(Kronecker),
    Interpolation(Problem<'a, Times>),
}

/// The methods that compete for a sum of more than a few products of terms.
pub fn product_estimates(
    ring: &PolyRing,
    products: &[Product<Poly>],
) -> Result<Vec<Estimate<ProductMethod>>> {
    let Some(sum) = SumOfProducts::new(ring, products)? else { return Ok(Vec::new()) };
    let Some(kronecker) = Kronecker::new(&sum.degrees) else { return Ok(Vec::new()) };
    let interpolation =
        sum.problem().map(|problem| Estimate::new(ProductMethod::Interpolation, problem.cost()));
    Ok(sum.estimates(&kronecker).into_iter().chain(interpolation).collect())
}

impl<'a> SumOfProducts<'a> {
    pub(super) fn plan(&self, forced: Option<ProductMethod>) -> Plan<'a> {
        /// Sorting neither checks the budget often nor uses threads.
        const LONGEST_SORT: f64 = 1e6;
        let cutoffs = self.ring.budget().cutoffs();
        let is_short = || {
            let volume = self.degrees.iter().map(|&degree| degree as f64 + 1.0).product();
            self.prices().sorts(self.work, self.short_terms(), volume)
                && (self.work <= cutoffs.sorted_products
                    || self.work * self.step_cost() < LONGEST_SORT)
        };
        if forced.map_or_else(is_short, |method| method == ProductMethod::Sort) {
            return Plan::Sort;
        }
        let Some(kronecker) = Kronecker::new(&self.degrees) else { return Plan::Hash };
        let [hash, array, convolution] = self.estimates(&kronecker);
        let best = hash.or(array).or(convolution);
        let may_interpolate = forced
            .map_or(best.nanoseconds > cutoffs.interpolated_product, |method| {
                method == ProductMethod::Interpolation
            });
        if may_interpolate
            && let Some(problem) = self.problem()
            && (forced.is_some() || problem.cost() < best.nanoseconds)
        {
            return Plan::Interpolation(problem);
        }
        match forced.unwrap_or(best.method) {
            ProductMethod::Array => Plan::Array(kronecker),
            ProductMethod::Convolution => Plan::Convolution(kronecker),
            _ => Plan::Hash,
        }
    }

    fn problem(&self) -> Option<Problem<'a, Times>> {
        let [only] = &self.pairs[..] else { return None };
        let product = Product { left: &*only.short, right: &*only.long, negated: only.negated };
        Some(interpolation::problem(self.ring, &product, self.bits[2]))
    }

    fn estimates(&self, kronecker: &Kronecker) -> [Estimate<ProductMethod>; 3] {
        let (costs, size, step) =
            (self.ring.budget().costs(), kronecker.size() as f64, self.step_cost());
        let (prices, bits, results) = (self.prices(), self.bits[2] as f64, self.work.min(size));
        let terms = results * prices.term(bits);
        let hash = terms + self.work * (step + costs.hash_step) + costs.hashed_term * results;
        let windows = size / windows::ARRAY_SLOTS as f64;
        let array = terms
            + self.work * step
            + size * (costs.array_slot + costs.array_slot_share * step.min(8.0))
            + costs.window_term * windows * self.short_terms();
        // The dense product over Z has made its integers.
        let convolution = self.pairs.len() as f64
            * (prices.dense_product(size, bits) + results * prices.term(0.0));
        [
            Estimate::new(ProductMethod::Hash, hash),
            Estimate::new(ProductMethod::Array, array),
            Estimate::new(ProductMethod::Convolution, convolution),
        ]
    }

    pub(super) fn short_terms(&self) -> f64 {
        self.pairs.iter().map(|pair| pair.short.len() as f64).sum()
    }

    fn prices(&self) -> Prices<'a> {
        Prices::new(self.ring.base(), self.ring.budget(), false)
    }

    /// Nanoseconds to multiply two coefficients and add the product.
    pub(super) fn step_cost(&self) -> f64 {
        let [a, b, sum] = self.bits.map(|bits| bits as f64);
        self.prices().step(a, b, sum)
    }
}
