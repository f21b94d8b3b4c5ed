//! Products of integer matrices.

use crate::estimate::{Bulk, Estimate, Prices};
use crate::matrix::Matrix;
use crate::matrix::blocks::{self, Block, Row, cells};
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES};
use habicht_rings::proth::{self, WordPrimes};
use habicht_rings::{
    Base, Budget, Crt, CrtDriver, Integer, Integers, Modulus, Product, Result, Ring, parallel,
    word_matrices,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatrixProductMethod {
    Schoolbook,
    /// For entries of some 40 bits at most.
    Floats,
    Images,
}

struct Factors<'a> {
    a: &'a Matrix<Integer>,
    b: &'a Matrix<Integer>,
    /// The most bits in an entry of either, and of the product.
    bits: [f64; 3],
    budget: &'a Budget,
}

/// `a` must be as wide as `b` is high.
pub fn product(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    forced: Option<MatrixProductMethod>,
    budget: &Budget,
) -> Result<Matrix<Integer>> {
    assert_eq!(a.width(), b.height(), "the factors of a product fit each other");
    let factors = Factors::new(a, b, budget);
    let [schoolbook, floats, images] = factors.estimates();
    let bits = [factors.bits[0] as u64, factors.bits[1] as u64];
    let method = forced.unwrap_or(schoolbook.or(floats).or(images).method);
    if a.width() > 0
        && method == MatrixProductMethod::Floats
        && word_matrices::suits(bits, a.width())
    {
        budget.check_bytes((a.height() * b.width()) as f64 * 64.0)?;
        return word_matrices::product(a.rows(), b.rows(), bits, budget).map(Matrix::from_rows);
    } else if a.width() > 0 && method == MatrixProductMethod::Images {
        budget.check_integer_bits(factors.bits[2])?;
        budget.check_bytes((a.height() * b.width()) as f64 * (16.0 + factors.bits[2] / 3.0))?;
        return budget
            .tuning()
            .instructions
            .run_wide(b.width() >= budget.cutoffs().wide_length, &factors);
    }
    let (integers, columns) = (Integers(budget.clone()), b.transpose());
    let rows = parallel::map(a.height(), schoolbook.nanoseconds, |i| {
        let entry = |column: &Vec<Integer>| {
            budget.check()?;
            integers.sum_of_products(&Vec::from_iter(
                a[i].iter().zip(column).map(|(x, y)| Product::plus(x, y)),
            ))
        };
        columns.rows().iter().map(entry).collect()
    })?;
    Ok(Matrix::from_rows(rows))
}

pub fn product_estimates(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    budget: &Budget,
) -> [Estimate<MatrixProductMethod>; 3] {
    Factors::new(a, b, budget).estimates()
}

impl<'a> Factors<'a> {
    fn new(a: &'a Matrix<Integer>, b: &'a Matrix<Integer>, budget: &'a Budget) -> Self {
        let [of_a, of_b] =
            [a, b].map(|matrix| matrix.entries().map(Integer::bits).max().unwrap_or(0));
        let of_sum = of_a + of_b + u64::from(a.width().next_power_of_two().ilog2());
        Factors { a, b, bits: [of_a, of_b, of_sum].map(|bits| bits as f64), budget }
    }

    fn sizes(&self) -> [f64; 3] {
        [self.a.height(), self.a.width(), self.b.width()].map(|size| size as f64)
    }

    fn image_cost(&self) -> f64 {
        let ([m, k, n], bits) = (self.sizes(), (self.bits[0] + self.bits[1]) / 2.0);
        blocks::cost(self.budget.costs(), [k * (m + n), m * n], bits, m * k * n)
    }

    fn estimates(&self) -> [Estimate<MatrixProductMethod>; 3] {
        let (costs, [m, k, n], primes) =
            (self.budget.costs(), self.sizes(), proth::count_for(self.bits[2]) as f64);
        // A few long entries do not slow the schoolbook method, so it is judged by the mean.
        let [of_a, of_b] = [self.a, self.b].map(|matrix| {
            matrix.entries().map(|c| c.bits() as f64).sum::<f64>()
                / (matrix.height() * matrix.width()).max(1) as f64
        });
        let (base, bits) = (Base::INTEGERS, self.bits[2]);
        let prices = Prices::new(&base, self.budget, true);
        let schoolbook =
            m * n * prices.products(k, [of_a, of_b].map(Bulk::number), Bulk::number(bits));
        let images = primes * self.image_cost()
            + Crt::setup_cost(costs, primes)
            + m * n * Crt::cost(costs, primes);
        let suits = word_matrices::suits([0, 1].map(|side| self.bits[side] as u64), self.a.width());
        let floats = costs.float_setup
            + costs.float_entry * (k * (m + n) + m * n)
            + costs.float_product * m * k * n;
        [
            Estimate::new(MatrixProductMethod::Schoolbook, schoolbook),
            Estimate::new(MatrixProductMethod::Floats, if suits { floats } else { f64::INFINITY }),
            Estimate::new(MatrixProductMethod::Images, images),
        ]
    }

    fn image<L: Lanes>(&self, lanes: L, p: Modulus) -> Result<Vec<u64>> {
        let (lanes, width) = (lanes.with_primes(&[p.value(); MAX_LANES]), self.b.width());
        let read = |row: &Vec<Integer>| self.budget.check().map(|()| blocks::read(lanes, p, row));
        let right: Vec<Row<L>> = self.b.rows().iter().map(read).collect::<Result<_>>()?;
        let block = Block::new(lanes, &Vec::from_iter(right.iter().map(Vec::as_slice)));
        let mut rows = vec![vec![lanes.zero(); right[0].len()]; self.a.height()];
        let weights = |i: usize, _: &mut Row<L>, weights: &mut Vec<u64>| {
            weights
                .extend_from_slice(&cells(&mut blocks::read(lanes, p, &self.a[i]))[..right.len()]);
        };
        block.subtract(&mut rows, weights, self.budget)?;
        let mut residues = Vec::with_capacity(rows.len() * width);
        rows.iter().for_each(|row| {
            residues.extend_from_slice(&blocks::write(lanes, row, p.neg(1))[..width])
        });
        Ok(residues)
    }
}

impl LaneJob for &Factors<'_> {
    type Output = Result<Matrix<Integer>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let mut driver = CrtDriver::new(WordPrimes::new(self.budget));
        driver.reach(self.bits[2], self.image_cost(), |p| self.image(lanes, p).map(Some))?;
        let mut entries = driver.combine()?.into_iter();
        Ok(Matrix::from_fn(self.a.height(), self.b.width(), |_, _| {
            entries.next().unwrap_or_default()
        }))
    }
}
