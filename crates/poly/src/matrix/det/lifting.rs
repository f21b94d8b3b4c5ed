//! Integer determinants by Dixon's p-adic lifting (Abbott, Bronstein and Mulders).
//!
//! The denominator of the solution of a random linear system divides the determinant, and is
//! nearly always most of it. Only the small cofactor is left to images.

use super::kernel::Elimination;
use super::lu::{Lu, Panels, packed};
use crate::images::{Kernel, log2_length};
use crate::matrix::Matrix;
use crate::parallel;
use habicht_rings::lanes::{Instructions, LaneJob, Lanes};
use habicht_rings::{Budget, Crt, Error, Integer, Modulus, Random, Result, proth};

/// The size of the right-hand side and of the weights that mix the solution's entries.
const RANDOM_BITS: u64 = 8;

/// A square matrix of integers.
pub struct Lifting<'a> {
    matrix: &'a Matrix<Integer>,
    /// Hadamard's bound on the bits of the determinant, and of any smaller minor.
    bits: f64,
    /// So many primes determine a residual, which stays below the size times the greatest entry.
    residual_primes: usize,
    budget: &'a Budget,
}

impl<'a> Lifting<'a> {
    pub fn new(matrix: &'a Matrix<Integer>, budget: &'a Budget) -> Result<Self> {
        let n = matrix.height();
        let (mut rows, mut columns, mut height) = (vec![0.0; n], vec![0.0; n], RANDOM_BITS);
        for (row, of_row) in matrix.rows().iter().zip(&mut rows) {
            budget.check()?;
            for (entry, of_column) in row.iter().zip(&mut columns) {
                let square = entry.to_f64().powi(2);
                (*of_row, *of_column) = (*of_row + square, *of_column + square);
                height = height.max(entry.bits());
            }
        }
        let total = |squares: &[f64], entry: &dyn Fn(usize, usize) -> f64| {
            let length = |(i, square): (usize, &f64)| match square.is_finite() {
                true => square.max(1.0).log2() / 2.0 + 1e-7,
                false => log2_length((0..n).map(|j| entry(i, j))),
            };
            squares.iter().enumerate().map(length).sum::<f64>()
        };
        let bits = total(&rows, &|i, j| matrix[i][j].log2())
            .min(total(&columns, &|j, i| matrix[i][j].log2()));
        let residual_primes = proth::count_for(height as f64 + (n as f64).log2() + 2.0);
        Ok(Lifting { matrix, bits, residual_primes, budget })
    }

    /// Whether this beats taking the whole determinant from images.
    pub fn pays(&self) -> bool {
        let (size, threads) = (self.matrix.height(), rayon::current_num_threads() as f64);
        let (n, k, primes) = (size as f64, self.residual_primes as f64, self.bits / 49.0 + 1.0);
        let step = 0.15 * (k + 1.0) * n * n + (40.0 + 8.0 * k) * n + 15.0 * primes;
        let lifting = 2.0 * primes * step
            + 3.0 * (k * n).powi(2)
            + 3.0 * self.image_cost()
            + 100.0 * primes * primes.min(100.0);
        let batch =
            0.6 * Elimination { height: size, width: size }.work() + (3.0 + 0.8 * k) * n * n;
        size > 5 && lifting < primes * (batch / 4.0 / threads + 1500.0) + 150.0 * n * n
    }

    /// Nanoseconds for the determinant modulo one prime.
    fn image_cost(&self) -> f64 {
        let n = self.matrix.height() as f64;
        n * (300.0 + n * (6.0 + 3.0 * self.residual_primes as f64 + 0.05 * n))
    }

    pub fn det(&self, instructions: Instructions) -> Result<Integer> {
        self.budget.check_integer_bits(2.0 * self.bits)?;
        let copies = self.residual_primes + 1 + rayon::current_num_threads();
        self.budget.check_bytes(8.0 * (copies * self.matrix.height().pow(2)) as f64)?;
        instructions.run(self)
    }

    fn decomposed<L: Lanes>(&self, lanes: L, prime: u64) -> Result<Option<Lu<L>>> {
        Lu::new(Panels::new(lanes, prime, self.matrix, self.budget)?, self.budget)
    }

    fn images<L: Lanes>(&self, lanes: L, primes: &[u64]) -> Result<Vec<u64>> {
        let task = self.budget.task("Modular", primes.len() as u64);
        parallel::map(primes.len(), primes.len() as f64 * self.image_cost(), |index| {
            let image = self.decomposed(lanes, primes[index])?.map_or(0, |lu| lu.determinant);
            task.advance(1).map(|()| image)
        })
    }

    /// A divisor of the determinant.
    fn divisor<L: Lanes>(&self, lu: &Lu<L>) -> Result<Integer> {
        let (lanes, p, n) = (lu.factors.lanes, lu.factors.modulus, self.matrix.height());
        let mut random = Random::new(0);
        let [mut right, weights] =
            [0; 2].map(|_| Vec::from_iter((0..n).map(|_| 1 + random.below(1 << RANDOM_BITS))));
        let mut residual = Residual::new(self, lanes, p, &right)?;
        // By Cramer's rule, this bounds the numerator of the weighted sum of the solution.
        let numerator_bits =
            (self.bits + 2.0 * (RANDOM_BITS as f64 + (n as f64).log2()) + 1.0) as u64;
        let steps = (self.bits + numerator_bits as f64 + 3.0) / (p.value() as f64).log2();
        let (prime, task) =
            (Integer::from(p.value()), self.budget.task("Lifting", steps.ceil() as u64));
        let (mut sum, mut modulus) = (Integer::ZERO, Integer::ONE);
        for _ in 0..steps.ceil() as u64 {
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
        let likely = proth::primes(proth::count_for(0.72 * n), budget)?;
        let lift = || match self.decomposed(lanes, likely[0])? {
            Some(lu) => Ok((self.divisor(&lu)?, vec![lu.determinant])),
            None => Ok((Integer::ONE, vec![0])),
        };
        let others = || Ok((Integer::ONE, self.images(lanes, &likely[1..])?));
        let nanoseconds = 4.0 * (likely.len() - 1) as f64 * self.image_cost();
        let mut both = parallel::map(2, nanoseconds, |i| if i == 0 { lift() } else { others() })?;
        let (divisor, mut images) = both.swap_remove(0);
        images.append(&mut both[0].1);
        // A prime that divides the divisor tells nothing of the cofactor.
        let mut missing = (self.bits - divisor.log2()).max(0.0) + 2.01;
        let mut primes = proth::primes(proth::count_for(self.bits + 50.0), budget)?.into_iter();
        let (mut useful, mut known) = (Vec::new(), Vec::new());
        let mut images = images.into_iter();
        while missing > 0.0
            && let Some(prime) = primes.next()
        {
            let (p, image) = (Modulus::new(prime), images.next());
            if let Some(inverse) = p.inverse(p.residue(&divisor)) {
                useful.push((p, inverse));
                known.extend(image);
                missing -= (prime as f64).log2();
            }
        }
        let primes = Vec::from_iter(useful.iter().map(|(p, _)| p.value()));
        known.extend(self.images(lanes, &primes[known.len()..])?);
        let residues = Vec::from_iter(
            useful.iter().zip(known).map(|((p, inverse), image)| p.mul(image, *inverse)),
        );
        Ok(Crt::new(&primes, 1, budget)?.combine(&residues) * divisor)
    }
}

/// The right-hand side that is still to be solved for, modulo a few other primes.
struct Residual<L: Lanes> {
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
    fn new(problem: &Lifting, lanes: L, p: Modulus, right: &[u64]) -> Result<Self> {
        let primes = proth::primes(problem.residual_primes + 1, problem.budget)?.split_off(1);
        let product = |modulo: Modulus, without: u64| {
            primes
                .iter()
                .filter(|&&q| q != without)
                .fold(1, |x, &q| modulo.mul(x, modulo.reduce(q)))
        };
        let part = |&prime: &u64| {
            let matrix = Panels::new(lanes, prime, problem.matrix, problem.budget)?;
            let q = matrix.modulus;
            let inverse = |a: u64| q.inverse(q.reduce(a)).ok_or(Error::DivisionByZero);
            Ok(Part {
                values: packed(matrix.lanes, right.len(), |row| right[row]),
                inverse_of_p: inverse(p.value())?,
                weight: inverse(product(q, prime))?,
                cofactor: product(p, prime),
                matrix,
            })
        };
        let parts = primes.iter().map(part).collect::<Result<_>>()?;
        Ok(Residual { p, parts, minus_product: p.neg(product(p, 0)) })
    }

    /// Takes away the matrix times `digits`, divides by `p`, and gives the result modulo `p`.
    fn after(&mut self, digits: &[u64]) -> Vec<u64> {
        // The remainder theorem's sum, and how many products of all the primes it is too large.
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
