//! Ranks and echelon forms over any coefficients.
//!
//! Where the entries were rounded, a pivot counts only if it stands out from the changes that a few
//! more roundings of the entries would make to it. The elimination itself is always exact.

use crate::coefficients::Coefficients;
use habicht_poly::Poly;
use habicht_poly::matrix::Matrix;
use habicht_poly::matrix::solve::{self, Reduced};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Integer, Random, Result, Ring};

/// How many copies of the matrix are disturbed.
const DISTURBANCES: usize = 3;
/// Each entry is disturbed by up to 2 to this power units in its last place.
const DISTURBED_BITS: u64 = 6;

pub fn rank(coefficients: &Coefficients, matrix: &Matrix<Poly>) -> Result<usize> {
    match robust_pivots(coefficients, matrix)? {
        Some(pivots) => Ok(pivots.len()),
        None => solve::rank(coefficients, matrix),
    }
}

/// Whether a square matrix, whose determinant is given, has no inverse.
pub fn is_singular(
    coefficients: &Coefficients,
    matrix: &Matrix<Poly>,
    determinant: &Poly,
) -> Result<bool> {
    let is_short = robust_pivots(coefficients, matrix)?.is_some_and(|p| p.len() < matrix.height());
    let is_unit = coefficients.ring().base().can_cancel(&determinant.leading_coefficient());
    Ok(is_short || !is_unit || coefficients.is_zero(determinant)?)
}

/// Seeks pivots in the first `columns` columns.
pub fn row_reduce(
    coefficients: &Coefficients,
    matrix: &Matrix<Poly>,
    columns: usize,
) -> Result<Reduced> {
    let Some(all) = robust_pivots(coefficients, matrix)? else {
        return solve::row_reduce(coefficients, matrix, columns);
    };
    let (own, contradictions) = all.split_at(all.partition_point(|pivot| pivot.1 < columns));
    let pivots = Vec::from_iter(own.iter().map(|pivot| pivot.1));
    let mut order = Vec::from_iter(0..matrix.width());
    order.sort_by_key(|column| !pivots.contains(column));
    let chosen = Matrix::from_fn(own.len(), order.len(), |i, j| matrix[own[i].0][order[j]].clone());
    let (ring, found) = (coefficients.ring(), solve::row_reduce(coefficients, &chosen, own.len())?);
    let mut result = matrix.map(|_| ring.zero());
    for (i, row) in found.matrix.into_rows().into_iter().enumerate() {
        for (entry, &j) in row.into_iter().zip(&order).filter(|(_, j)| **j >= pivots[i]) {
            result[i][j] = entry;
        }
    }
    contradictions.iter().for_each(|&(_, column)| result[own.len()][column] = ring.one());
    Ok(Reduced { matrix: result, pivots, scale: found.scale })
}

/// The row and the column of each pivot, if the entries are rounded numbers.
fn robust_pivots(
    coefficients: &Coefficients,
    matrix: &Matrix<Poly>,
) -> Result<Option<Vec<(usize, usize)>>> {
    let (ring, random) = (coefficients.ring(), &mut Random::new(1));
    let is_numerical =
        || ring.base().is_integers() && matrix.entries().all(|f| coefficients.is_number(f));
    let Some(accuracy) = coefficients.accuracy().filter(|_| is_numerical()) else {
        return Ok(None);
    };
    // Balls widen by a few bits in each step.
    let bits = 2 * accuracy + 256 + 4 * matrix.height().min(matrix.width()) as u64;
    let balls = Balls { bits, budget: ring.budget() };
    let entries = matrix.try_map(|entry| coefficients.enclose(entry, &balls))?;
    let shift = accuracy.saturating_sub(DISTURBED_BITS).max(4) + 32;
    let mut copies = vec![entries.clone()];
    for _ in 0..DISTURBANCES {
        copies.push(entries.map(|entry| {
            let factor = (Integer::ONE << shift) + random.signed_bits(32);
            balls.multiply(entry.as_ref()?, &Ball::integer(factor).scale_by_two(-(shift as i64)))
        }));
    }
    let (mut pivots, mut open) = (Vec::new(), Vec::from_iter(0..matrix.height()));
    for column in 0..matrix.width() {
        let clear = open.iter().filter_map(|&i| Some((i, clearance(&balls, &copies, i, column)?)));
        let Some((row, _)) = clear.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        pivots.push((row, column));
        open.retain(|&i| i != row);
        for copy in &mut copies {
            let top = copy[row].to_vec();
            for &i in &open {
                ring.budget().check()?;
                let ratio = copy[i][column].as_ref().zip(top[column].as_ref());
                let ratio = ratio.and_then(|(entry, pivot)| balls.divide(entry, pivot));
                for (entry, above) in copy[i].iter_mut().zip(&top).skip(column + 1) {
                    let step =
                        ratio.as_ref().zip(above.as_ref()).and_then(|(a, b)| balls.multiply(a, b));
                    *entry =
                        entry.as_ref().zip(step).map(|(entry, step)| balls.subtract(entry, &step));
                }
            }
        }
    }
    // A value out of the balls' range leaves the question to the exact test.
    Ok(copies.iter().all(|copy| copy.entries().all(Option::is_some)).then_some(pivots))
}

/// By how many bits an entry stands out from its disturbances, if it does.
fn clearance(balls: &Balls, copies: &[Matrix<Option<Ball>>], i: usize, j: usize) -> Option<f64> {
    let value = copies[0][i][j].as_ref().filter(|value| value.excludes_zero())?;
    let noise = |copy: &Matrix<Option<Ball>>| {
        let moved = copy[i][j].as_ref().filter(|moved| moved.excludes_zero());
        moved.map_or(f64::INFINITY, |moved| crate::roots::log2_reach(&balls.subtract(value, moved)))
    };
    let noise = copies[1..].iter().map(noise).fold(f64::MIN, f64::max);
    Some(crate::roots::log2_reach(value) - noise).filter(|bits| *bits > 0.0)
}
