//! Integer determinants by Dixon's p-adic lifting (J. Abbott, M. Bronstein and T. Mulders,
//! "Fast deterministic computation of determinants of dense matrices").
//!
//! The denominator of the solution of a random linear system divides the determinant, and is
//! nearly always most of it. Only the small cofactor is left to images.

use super::kernel::Elimination;

use crate::images::Kernel;
use crate::matrix::dixon::{self, Dixon};
use crate::matrix::hadamard::Hadamard;
use crate::matrix::{Matrix, numbers};
use habicht_rings::lanes::{LaneJob, Lanes, PRIME_BITS, USUAL_LANES};
use habicht_rings::proth::{self, WordPrimes};
use habicht_rings::{
    Base, Budget, CrtDriver, Integer, Magnitude, Modulus, Random, Result, parallel,
};

/// The size of the right-hand side and of the weights that mix the solution's entries.
const RANDOM_BITS: u64 = 8;

/// A square matrix of integers.
pub struct Lifting<'a> {
    matrix: &'a Matrix<Integer>,
    /// Hadamard's bound on the bits of the determinant, and of any smaller minor.
    bits: f64,
    entry_bits: u64,
    budget: &'a Budget,
}

impl<'a> Lifting<'a> {
    pub fn new(matrix: &'a Matrix<Integer>, budget: &'a Budget) -> Result<Self> {
        let bounds = Hadamard::new(matrix, budget)?;
        Ok(Lifting {
            matrix,
            bits: bounds.bits(matrix.height()),
            entry_bits: bounds.entry_bits.max(RANDOM_BITS + 1),
            budget,
        })
    }

    /// Nanoseconds for the divisor and a few images; the others are taken meanwhile.
    pub fn cost(&self) -> f64 {
        let n = self.matrix.height() as f64;
        dixon::lifting_cost(self.budget.costs(), n, self.entry_bits as f64, self.bits)
            + 3.0 * self.image_cost()
    }

    /// Whether this beats taking the whole determinant from images, on all threads.
    pub fn pays(&self) -> bool {
        let (size, costs) = (self.matrix.height(), self.budget.costs());
        let (n, primes) = (size as f64, self.bits / f64::from(PRIME_BITS) + 1.0);
        let k = proth::count_for(self.entry_bits as f64 + n.log2()) as f64;
        let batch = costs.vector_product * Elimination::new(size, size, self.budget).work()
            + (costs.reduced_term + costs.det_entry_word * k) * n * n;
        let prime =
            || batch / (USUAL_LANES * rayon::current_num_threads()) as f64 + costs.det_prime;
        size > 5 && self.cost() < primes * prime() + costs.det_entry * n * n
    }

    /// Nanoseconds for the determinant modulo one prime.
    fn image_cost(&self) -> f64 {
        dixon::setup_cost(self.budget.costs(), self.matrix.height() as f64, self.entry_bits as f64)
    }

    pub fn det(&self) -> Result<Integer> {
        self.budget.check_integer_bits(2.0 * self.bits)?;
        self.budget.check_bytes(
            8.0 * ((1 + rayon::current_num_threads()) * self.matrix.height().pow(2)) as f64,
        )?;
        self.budget.tuning().instructions.run(self)
    }

    fn image<L: Lanes>(&self, lanes: L, p: Modulus) -> Result<u64> {
        Ok(Dixon::new(lanes, p, self.matrix, self.budget)?.map_or(0, |dixon| dixon.determinant()))
    }

    /// The determinant modulo `p`, and a divisor of it unless that is zero.
    fn lift<L: Lanes>(&self, lanes: L, p: Modulus) -> Result<(u64, Option<Integer>)> {
        let Some(dixon) = Dixon::new(lanes, p, self.matrix, self.budget)? else {
            return Ok((0, None));
        };
        let (n, mut random) = (self.matrix.height(), Random::drawing(self.budget));
        let [right, weights] =
            [0; 2].map(|_| Vec::from_iter((0..n).map(|_| 1 + random.below(1 << RANDOM_BITS))));
        // By Cramer's rule, this bounds the numerator of the weighted sum of the solution.
        let bits = Magnitude::ceiling(self.bits);
        let numerator_bits = bits + 2 * (RANDOM_BITS + u64::from(n.next_power_of_two().ilog2()));
        let right = Vec::from_iter(right.into_iter().map(Integer::from));
        let expansion = dixon.expand(&right, self.entry_bits, bits + numerator_bits + 2)?;
        let sum = expansion.value(&|digits| {
            weights.iter().zip(digits).map(|(&weight, &digit)| u128::from(weight * digit)).sum()
        });
        Ok((dixon.determinant(), Some(expansion.denominator(&sum, numerator_bits, self.budget)?)))
    }
}

impl LaneJob for &Lifting<'_> {
    type Output = Result<Integer>;

    fn run<L: Lanes>(self, lanes: L) -> Result<Integer> {
        let (n, budget) = (self.matrix.height() as f64, self.budget);
        // A random determinant falls short of Hadamard's bound by 0.72 bits a row, so another
        // thread can start on these primes at once.
        let (likely, each) = (proth::count_for(0.72 * n) - 1, self.image_cost());
        let mut driver = CrtDriver::new(WordPrimes::new(budget));
        let (first, image) = (driver.source.draw()?, |p| Ok(Some(vec![self.image(lanes, p)?])));
        let ((own, mut divisor), _) = parallel::both(
            4.0 * likely as f64 * each,
            || self.lift(lanes, first),
            || driver.extend(likely, each, image),
        )?;
        if divisor.is_none() {
            // Unless the matrix is singular, the first prime was unlucky.
            driver.extend(1, each, image)?;
            if let Some(lucky) = driver.images().iter().position(|image| image[0] != 0) {
                divisor = self.lift(lanes, Modulus::new(driver.primes()[lucky]))?.1;
            } else if numbers::rank(&Base::INTEGERS, self.matrix, budget)? < self.matrix.height() {
                return Ok(Integer::ZERO);
            }
        }
        driver.push(first.value(), vec![own]);
        let divisor = divisor.unwrap_or(Integer::ONE);
        // A prime that divides the divisor tells nothing of the cofactor.
        let cofactor =
            |p: Modulus, det: u64| Some(vec![p.mul(det, p.inverse(p.residue(&divisor))?)]);
        driver.revise(|p, image| cofactor(p, image[0]));
        let bits = Magnitude::ceiling(self.bits) as f64 - Magnitude::of(&divisor).least_bits();
        let task = budget.task("Modular", driver.capacity().lacking(bits) as u64);
        driver.reach(bits, each, |p| {
            task.advance(1).and_then(|()| Ok(cofactor(p, self.image(lanes, p)?)))
        })?;
        Ok(driver.combine()?.swap_remove(0) * &divisor)
    }
}
