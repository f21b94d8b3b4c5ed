//! Integer determinants by Dixon's p-adic lifting (J. Abbott, M. Bronstein and T. Mulders,
//! "Fast deterministic computation of determinants of dense matrices").
//!
//! The denominator of the solution of a random linear system divides the determinant, and is
//! nearly always most of it. Only the small cofactor is left to images.

use super::kernel::Elimination;
use super::lu::{Lu, Panels};
use super::residual::Residual;
use crate::images::Kernel;
use crate::matrix::Matrix;
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES, PRIME_BITS};
use habicht_rings::proth::{self, WordPrimes};
use habicht_rings::{Budget, CrtDriver, Integer, Magnitude, Modulus, Random, Result, parallel};

/// The size of the right-hand side and of the weights that mix the solution's entries.
const RANDOM_BITS: u64 = 8;

/// A square matrix of integers.
pub struct Lifting<'a> {
    matrix: &'a Matrix<Integer>,
    /// Hadamard's bound on the bits of the determinant, and of any smaller minor.
    bits: f64,
    /// A residual stays below the size times the greatest entry.
    residual_bits: f64,
    budget: &'a Budget,
}

impl<'a> Lifting<'a> {
    pub fn new(matrix: &'a Matrix<Integer>, budget: &'a Budget) -> Result<Self> {
        let n = matrix.height();
        let (mut of_rows, mut columns, mut height) =
            (0.0, vec![Magnitude::default(); n], RANDOM_BITS);
        for row in matrix.rows() {
            budget.check()?;
            let mut of_row = Magnitude::default();
            for (entry, of_column) in row.iter().zip(&mut columns) {
                let square = Magnitude::of(entry).squared();
                (of_row, *of_column) = (of_row + square, *of_column + square);
                height = height.max(entry.bits());
            }
            of_rows += of_row.bits();
        }
        let bits = f64::min(of_rows, columns.iter().map(|column| column.bits()).sum()) / 2.0;
        let residual_bits = (height + u64::from(n.next_power_of_two().ilog2())) as f64;
        Ok(Lifting { matrix, bits, residual_bits, budget })
    }

    /// The size, the primes of a residual, and those of the determinant.
    fn counts(&self) -> [f64; 3] {
        [
            self.matrix.height() as f64,
            proth::count_for(self.residual_bits) as f64,
            self.bits / f64::from(PRIME_BITS) + 1.0,
        ]
    }

    /// Nanoseconds for the divisor and a few images; the others are taken meanwhile.
    pub fn cost(&self) -> f64 {
        let (costs, [n, k, primes]) = (self.budget.costs(), self.counts());
        let step = costs.lifting_entry * (k + 1.0) * n * n
            + (costs.lifting_row + costs.lifting_row_prime * k) * n
            + costs.lifting_digit * primes;
        2.0 * primes * step
            + costs.lifting_residual * (k * n).powi(2)
            + 3.0 * self.image_cost()
            + costs.reconstruction * primes * primes.min(100.0)
    }

    /// Whether this beats taking the whole determinant from images, on all threads.
    pub fn pays(&self) -> bool {
        let (size, costs, [n, k, primes]) =
            (self.matrix.height(), self.budget.costs(), self.counts());
        let batch = costs.vector_product * Elimination::new(size, size, self.budget).work()
            + (costs.reduced_term + costs.det_entry_word * k) * n * n;
        let prime = || batch / (MAX_LANES * rayon::current_num_threads()) as f64 + costs.det_prime;
        size > 5 && self.cost() < primes * prime() + costs.det_entry * n * n
    }

    /// Nanoseconds for the determinant modulo one prime.
    fn image_cost(&self) -> f64 {
        let (costs, [n, k, _]) = (self.budget.costs(), self.counts());
        n * (costs.lu_row + n * (costs.lu_entry + costs.lu_entry_word * k + costs.lu_update * n))
    }

    pub fn det(&self) -> Result<Integer> {
        let [n, k, _] = self.counts();
        self.budget.check_integer_bits(2.0 * self.bits)?;
        self.budget.check_bytes(8.0 * (k + 1.0 + rayon::current_num_threads() as f64) * n * n)?;
        self.budget.tuning().instructions.run(self)
    }

    fn decomposed<L: Lanes>(&self, lanes: L, prime: u64) -> Result<Option<Lu<L>>> {
        Lu::new(Panels::new(lanes, prime, self.matrix, self.budget)?, self.budget)
    }

    fn image<L: Lanes>(&self, lanes: L, p: Modulus) -> Result<u64> {
        Ok(self.decomposed(lanes, p.value())?.map_or(0, |lu| lu.determinant))
    }

    /// The determinant modulo `p`, and a divisor of it unless that is zero.
    fn lift<L: Lanes>(&self, lanes: L, p: Modulus) -> Result<(u64, Option<Integer>)> {
        let Some(lu) = self.decomposed(lanes, p.value())? else { return Ok((0, None)) };
        Ok((lu.determinant, Some(self.divisor(&lu)?)))
    }

    /// A divisor of the determinant.
    fn divisor<L: Lanes>(&self, lu: &Lu<L>) -> Result<Integer> {
        let (lanes, p, n) = (lu.factors.lanes, lu.factors.modulus, self.matrix.height());
        let mut random = Random::drawing(self.budget);
        let [mut right, weights] =
            [0; 2].map(|_| Vec::from_iter((0..n).map(|_| 1 + random.below(1 << RANDOM_BITS))));
        let mut residual =
            Residual::new(self.matrix, self.residual_bits, lanes, p, &right, self.budget)?;
        // By Cramer's rule, this bounds the numerator of the weighted sum of the solution.
        let bits = Magnitude::ceiling(self.bits);
        let numerator_bits = bits + 2 * (RANDOM_BITS + u64::from(n.next_power_of_two().ilog2()));
        let needed = bits + numerator_bits + 2;
        let (prime, task) = (
            Integer::from(p.value()),
            self.budget.task("Lifting", needed / u64::from(PRIME_BITS) + 1),
        );
        let (mut sum, mut modulus) = (Integer::ZERO, Integer::ONE);
        while modulus.bits() <= needed {
            let digits = lanes.vectorize(
                #[inline(always)]
                || lu.solve(&right),
            );
            right = residual.after(&digits);
            let mixed =
                weights.iter().zip(&digits).map(|(&weight, &digit)| u128::from(weight * digit));
            sum += &modulus * Integer::from(mixed.sum::<u128>());
            modulus *= &prime;
            task.advance(1)?;
        }
        let (numerator, denominator) =
            sum.mod_floor(&modulus).as_fraction(modulus, numerator_bits, self.budget)?;
        Ok(denominator.div_exact(&denominator.gcd(&numerator)).abs())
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
