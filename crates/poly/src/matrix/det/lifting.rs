//! Integer determinants by Dixon's p-adic lifting (Abbott, Bronstein and Mulders).
//!
//! The denominator of the solution of a random linear system divides the determinant, and is
//! nearly always most of it. Only the small cofactor is left to images.

use super::kernel::Elimination;
use crate::images::{Image, Kernel, Primes, Problem};
use crate::{Poly, parallel};
use habicht_rings::lanes::{Instructions, Lanes, Mask};
use habicht_rings::{Budget, Integer, Modulus, Random, Result, Ring, proth};

const SLICE_BITS: u64 = 62;
/// The size of the right-hand side and of the weights that mix the solution's entries.
const RANDOM_BITS: u64 = 8;

fn slices(problem: &Problem<Elimination>) -> u64 {
    problem.inputs.iter().map(Poly::height_bits).max().unwrap_or(0).div_ceil(SLICE_BITS).max(1)
}

pub fn cost(problem: &Problem<Elimination>) -> f64 {
    let (n, bits) = (problem.kernel.height as f64, problem.groups[0].bits);
    if problem.kernel.height != problem.kernel.width || problem.ring.modulus().is_some() {
        return f64::INFINITY;
    }
    let step = n * (0.8 * n + slices(problem) as f64 * (0.7 * n + 200.0));
    // Lifting is one chain of steps, while images spread over threads.
    let lifting =
        (2.0 * bits / 49.0 * step + 0.3 * n.powi(3)) * rayon::current_num_threads() as f64;
    lifting + 0.01 * bits * bits + (1.0 + n / 250.0) * 0.6 * problem.kernel.work() + 20_000.0
}

pub fn det(mut problem: Problem<Elimination>) -> Result<Poly> {
    let ring = problem.ring;
    let entries: Vec<Integer> = problem.inputs.iter().map(Poly::leading_coefficient).collect();
    let divisor = divisor(
        &entries,
        problem.kernel.height,
        slices(&problem),
        problem.groups[0].bits,
        ring.budget(),
    )?;
    problem.groups[0].bits = (problem.groups[0].bits - divisor.log2()).max(0.0) + 1e-3;
    problem.inputs.push(Poly::constant(ring.variables(), divisor.clone()));
    let Problem { kernel, inputs, variables, groups, .. } = problem;
    let problem = Problem {
        ring,
        kernel: Cofactor(kernel),
        inputs,
        variables,
        groups,
        primes: Primes::Avoiding(divisor.clone()),
    };
    Ok(ring.scale(&problem.solve(Instructions::Vector)?[0][0], &divisor))
}

/// The determinant over the last input.
struct Cofactor(Elimination);

impl Kernel for Cofactor {
    fn work(&self) -> f64 {
        self.0.work()
    }

    #[inline(always)]
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        let (entries, divisor) = inputs.split_at(inputs.len() - 1);
        let Image { numerators, denominators, scratch } = image;
        let diverged =
            self.0.run(lanes, entries, Image { numerators, denominators, scratch }, budget)?;
        denominators[0] = lanes.mul(denominators[0], divisor[0]);
        Ok(diverged)
    }
}

/// A divisor of the determinant, which is at most `2^bits`; 1 if the matrix looks singular.
fn divisor(
    entries: &[Integer],
    n: usize,
    slices: u64,
    bits: f64,
    budget: &Budget,
) -> Result<Integer> {
    let p = Modulus::new(proth::primes(1, budget)?[0]);
    let Some(lu) = Lu::new(p, entries, n, budget)? else { return Ok(Integer::ONE) };
    let slice = |index: u64| -> Vec<i64> {
        let word = |c: &Integer| {
            (c.abs() >> (index * SLICE_BITS)).limbs().next().unwrap_or(0) % (1 << SLICE_BITS)
        };
        entries.iter().map(|c| word(c) as i64 * i64::from(c.signum())).collect()
    };
    let slices: Vec<Vec<i64>> = (0..slices).rev().map(slice).collect();
    let mut random = Random::new(0);
    let mut residual: Vec<Integer> = (0..n).map(|_| random.signed_bits(RANDOM_BITS)).collect();
    let weights: Vec<Integer> = (0..n).map(|_| random.signed_bits(RANDOM_BITS)).collect();
    // By Cramer's rule, this bounds the numerator of the weighted sum of the solution.
    let numerator_bits = (bits + 2.0 * (RANDOM_BITS as f64 + (n as f64).log2()) + 1.0) as u64;
    let steps = ((bits + numerator_bits as f64 + 3.0) / (p.value() as f64).log2()).ceil() as u64;
    let (prime, task) = (Integer::from(p.value()), budget.task("Lifting", steps));
    let (mut sum, mut modulus) = (Integer::ZERO, Integer::ONE);
    // Residuals stay below n times the greatest entry. If that fits two words, so does the exact
    // division by p, as a product with its inverse modulo 2^128.
    let is_narrow = entries.iter().all(|c| c.bits() + u64::from(n.ilog2()) < 125);
    let odd = i128::from(p.value());
    let inverse =
        (0..7).fold(1i128, |x, _| x.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(x))));
    for _ in 0..steps {
        let digits = lu.solve(&residual);
        let nanoseconds = (n * n * slices.len()) as f64;
        residual = parallel::map(n, nanoseconds, |i| {
            if is_narrow {
                let product = slices.iter().fold(0i128, |high, slice| {
                    (high << SLICE_BITS).wrapping_add(wrapping_dot(&slice[i * n..][..n], &digits))
                });
                let size = residual[i].limbs().zip([0, 64]).map(|(l, s)| i128::from(l) << s);
                let before = size.sum::<i128>() * i128::from(residual[i].signum());
                return Ok(before.wrapping_sub(product).wrapping_mul(inverse).into());
            }
            let product = slices.iter().fold(Integer::ZERO, |high, slice| {
                (high << SLICE_BITS) + dot(&slice[i * n..][..n], &digits)
            });
            Ok((&residual[i] - product) / &prime)
        })?;
        sum +=
            &modulus * weights.iter().zip(&digits).fold(Integer::ZERO, |sum, (w, &d)| sum + w * d);
        modulus *= &prime;
        task.advance(1)?;
    }
    denominator(sum.mod_floor(&modulus), modulus, numerator_bits, budget)
}

fn wrapping_dot(row: &[i64], digits: &[i64]) -> i128 {
    row.iter().zip(digits).fold(0, |sum, (&a, &b)| sum.wrapping_add(i128::from(a) * i128::from(b)))
}

fn dot(row: &[i64], digits: &[i64]) -> Integer {
    // So many products of 62 and 48 bits fit.
    const BLOCK: usize = 1 << 16;
    row.chunks(BLOCK)
        .zip(digits.chunks(BLOCK))
        .map(|(row, digits)| wrapping_dot(row, digits))
        .fold(Integer::ZERO, |sum, part| sum + Integer::from(part))
}

/// The denominator of the fraction with this residue whose numerator is below `2^bits`.
fn denominator(residue: Integer, modulus: Integer, bits: u64, budget: &Budget) -> Result<Integer> {
    let (mut r, mut t) = ([modulus, residue], [Integer::ZERO, Integer::ONE]);
    while r[1].bits() > bits {
        budget.check()?;
        let (quotient, remainder) = r[0].div_rem(&r[1]);
        t = [t[1].clone(), &t[0] - quotient * &t[1]];
        r = [r[1].clone(), remainder];
    }
    Ok(t[1].div_exact(&t[1].gcd(&r[1])).abs())
}

/// The decomposition modulo a prime, with the inverses of the pivots on the diagonal.
struct Lu {
    p: Modulus,
    rows: Vec<(usize, Vec<u64>)>,
}

impl Lu {
    fn new(p: Modulus, entries: &[Integer], n: usize, budget: &Budget) -> Result<Option<Lu>> {
        let mut rows: Vec<(usize, Vec<u64>)> = entries
            .chunks(n)
            .map(|row| row.iter().map(|c| p.residue(c)).collect())
            .enumerate()
            .collect();
        for column in 0..n {
            budget.check()?;
            let mut above = Vec::with_capacity(column);
            for (_, row) in &mut rows {
                row[column] = p.sub(row[column], residue_dot(p, row, &above));
                above.extend((above.len() < column).then_some(row[column]));
            }
            let Some((best, inverse)) =
                (column..n).find_map(|i| Some((i, p.inverse(rows[i].1[column])?)))
            else {
                return Ok(None);
            };
            rows.swap(column, best);
            rows[column].1[column] = inverse;
            rows[column + 1..]
                .iter_mut()
                .for_each(|(_, row)| row[column] = p.mul(row[column], inverse));
        }
        Ok(Some(Lu { p, rows }))
    }

    fn solve(&self, right: &[Integer]) -> Vec<i64> {
        let (p, mut x) = (self.p, Vec::with_capacity(right.len()));
        for (origin, row) in &self.rows {
            x.push(p.sub(p.residue(&right[*origin]), residue_dot(p, row, &x)));
        }
        for (i, (_, row)) in self.rows.iter().enumerate().rev() {
            x[i] = p.mul(p.sub(x[i], residue_dot(p, &row[i + 1..], &x[i + 1..])), row[i]);
        }
        x.into_iter().map(|digit| p.symmetric(digit)).collect()
    }
}

/// Products of 49-bit residues leave room for any length.
fn residue_dot(p: Modulus, a: &[u64], b: &[u64]) -> u64 {
    p.reduce_wide(a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum())
}
