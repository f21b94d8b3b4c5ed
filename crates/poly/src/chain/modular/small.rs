//! The chain of short polynomials with coefficients of one or two words, which loops ask for by the
//! thousand. It is chosen without any further estimate.

use super::Euclid;
use crate::Poly;
use crate::chain::OrderedPair;
use crate::images::{FewPrimes, Kernel};
use habicht_rings::{Magnitude, Result, Ring};

pub struct Small {
    primes: FewPrimes,
    kernel: Euclid,
    /// The coefficients of `f` and then of `g`.
    inputs: Vec<i128>,
    /// The outputs of each index.
    counts: Vec<usize>,
}

impl Small {
    pub fn new(pair: &OrderedPair) -> Result<Option<Small>> {
        let (OrderedPair { m, n, .. }, budget) = (*pair, pair.ring.budget());
        if pair.has_parameters || pair.ring.base().is_modular() || m > budget.cutoffs().small_degree
        {
            return Ok(None);
        }
        let [of_f, of_g] = [pair.f, pair.g]
            .map(|poly| Magnitude::length_bits(poly.coefficients().iter().map(Magnitude::of)));
        let bits = (n - pair.indices[0]) as f64 * of_f + (m - pair.indices[0]) as f64 * of_g;
        let Some(primes) = FewPrimes::new(bits, budget)? else { return Ok(None) };
        let mut inputs = vec![0; m + n + 2];
        for (poly, start) in [(pair.f, 0), (pair.g, m + 1)] {
            for (exponent, coefficient) in poly.exponents_of(pair.x).zip(poly.coefficients()) {
                let Some(word) = coefficient.to_i128() else { return Ok(None) };
                inputs[start + exponent as usize] = word;
            }
        }
        let counts = pair.indices.iter().map(|&j| pair.lengths(j).iter().sum()).collect();
        Ok(Some(Small { primes, kernel: Euclid::new(pair, None), inputs, counts }))
    }

    pub fn cost(&self, pair: &OrderedPair) -> f64 {
        self.primes.cost(pair.ring.budget().costs(), self.kernel.work(), self.counts.iter().sum())
    }

    pub fn solve(&self, pair: &OrderedPair) -> Result<Vec<Poly>> {
        let mut outputs = self
            .primes
            .solve(&self.kernel, &self.inputs, &self.counts, pair.ring.budget())?
            .into_iter();
        let lengths =
            pair.indices.iter().flat_map(|&j| pair.lengths(j).into_iter().take(pair.part.arity()));
        Ok(lengths
            .map(|length| {
                Poly::from_univariate(pair.ring.variables(), pair.x, outputs.by_ref().take(length))
            })
            .collect())
    }
}
