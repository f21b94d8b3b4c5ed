//! What p-adic lifting has left of a right-hand side.

use super::lu::Panels;
use crate::matrix::Matrix;
use crate::matrix::blocks::packed;
use habicht_rings::lanes::Lanes;
use habicht_rings::proth::WordPrimes;
use habicht_rings::{Budget, Error, Integer, Modulus, Result};

/// The right-hand side that is still to be solved for, modulo a few other primes.
pub struct Residual<L: Lanes> {
    p: Modulus,
    parts: Vec<Part<L>>,
    /// Minus the product of the other primes, modulo `p`.
    minus_product: u64,
}

struct Part<L: Lanes> {
    matrix: Panels<L>,
    values: Vec<L::Vector>,
    inverse_of_p: u64,
    /// The product of the other parts' primes: its inverse here, and its residue modulo `p`.
    weight: u64,
    cofactor: u64,
}

impl<L: Lanes> Residual<L> {
    /// No residual may exceed `2^bits` in size.
    pub fn new(
        matrix: &Matrix<Integer>,
        bits: f64,
        lanes: L,
        p: Modulus,
        right: &[Integer],
        budget: &Budget,
    ) -> Result<Self> {
        let primes = WordPrimes::new(budget).enough(bits, 1, |q| Ok(q != p.value()))?;
        let part = |&prime: &u64| {
            let matrix = Panels::new(lanes, prime, matrix, budget)?;
            let q = matrix.modulus;
            let inverse = |a: u64| q.inverse(q.reduce(a)).ok_or(Error::DivisionByZero);
            Ok(Part {
                values: packed(matrix.lanes, right.len(), |row| q.residue(&right[row])),
                inverse_of_p: inverse(p.value())?,
                weight: inverse(q.product_without(&primes, prime))?,
                cofactor: p.product_without(&primes, prime),
                matrix,
            })
        };
        let parts = primes.iter().map(part).collect::<Result<_>>()?;
        Ok(Residual { p, parts, minus_product: p.neg(p.product_without(&primes, 0)) })
    }

    /// Takes away the matrix times `digits`, divides by `p`, and gives the result modulo `p`.
    pub fn after(&mut self, digits: &[u64]) -> Vec<u64> {
        // The remainder theorem's sum, and how many products of all the primes it is too large.
        // The fractions add up to within a quarter of that number, far beyond their roundings.
        let mut sums = vec![(0u128, 0.5f64); digits.len()];
        let mut known = Vec::with_capacity(digits.len());
        for Part { matrix, values, inverse_of_p, weight, cofactor } in &mut self.parts {
            let (lanes, reciprocal) = (matrix.lanes, 1.0 / matrix.modulus.value() as f64);
            lanes.vectorize(
                #[inline(always)]
                || {
                    known.clear();
                    for &digit in digits {
                        known.push(lanes.constant(matrix.modulus.reduce(digit)));
                    }
                    let (inverse, weight) =
                        (lanes.constant(*inverse_of_p), lanes.constant(*weight));
                    for ((panel, value), sums) in
                        matrix.panels().zip(values).zip(sums.chunks_mut(L::COUNT))
                    {
                        *value = lanes.mul_tight(matrix.less(*value, panel, &known), inverse);
                        for (sum, share) in
                            sums.iter_mut().zip(lanes.unpack(lanes.mul(*value, weight)))
                        {
                            sum.0 += u128::from(share) * u128::from(*cofactor);
                            sum.1 += share as i64 as f64 * reciprocal;
                        }
                    }
                },
            );
        }
        let residue = |(sum, excess): (u128, f64)| {
            self.p.reduce_wide(sum + u128::from(excess as u32) * u128::from(self.minus_product))
        };
        sums.into_iter().map(residue).collect()
    }
}
