//! LLL reduction of small integer vectors held in machine reals, with removal of long vectors.
//!
//! Rounding only steers: the row operations are exact, and each removal is proved.

use habicht_poly::matrix::{Form, Matrix, eliminate};
use habicht_rings::{Budget, Error, Integer, Integers, Rational, Result};

/// Integers up to here are exact, with room for one more row operation.
const LARGEST_ENTRY: f64 = (1u64 << 50) as f64;

/// Reduces the rows, whose first entries ride along without counting towards lengths. Then drops
/// last rows while they cannot take part in a vector of squared length at most `bound`.
pub fn reduce(rows: &mut Vec<Vec<f64>>, bound: f64, budget: &Budget) -> Result<()> {
    loop {
        // Rotations drift, so the factor is computed afresh until it shows nothing to do.
        let mut triangle = triangular_factor(rows, budget)?;
        if sweep(rows, &mut triangle, budget)? == 0 {
            // Only rows that are clearly long are worth a proof.
            let is_long = |row: &&Vec<f64>| row[row.len() - 1].powi(2) > 1.5 * bound;
            let wanted = triangle.iter().rev().take_while(is_long).count();
            if wanted > 0 {
                let lengths = lower_bounds(rows, budget)?;
                let is_proved = lengths.iter().skip(rows.len() - wanted).filter(|l| **l > bound);
                let count = match is_proved.count() == wanted {
                    true => wanted,
                    false => exactly_needless(rows, bound, budget)?,
                };
                rows.truncate(rows.len() - count);
            }
            return Ok(());
        }
    }
}

/// Proven lower bounds on the squared Gram–Schmidt lengths of the first rows.
///
/// The rounding errors of the Gram matrix G and of Cholesky's method together change entry (i, j)
/// by less than `(width + height + 4) u |row i| |row j|`, for the unit roundoff u (Higham,
/// "Accuracy and Stability of Numerical Algorithms", chapters 3 and 10). Such a change is
/// outweighed by `height` times that share of the diagonal. With twice as much taken off the
/// diagonal, the computed factor R has `G - R'R` positive semidefinite, and Schur complements keep
/// that order.
fn lower_bounds(rows: &[Vec<f64>], budget: &Budget) -> Result<Vec<f64>> {
    let (height, width) = (rows.len() as f64, rows[0].len() as f64);
    let kept = 1.0 - height * (width + height + 4.0) * f64::EPSILON;
    let (mut factor, mut lengths) = (Vec::<Vec<f64>>::new(), Vec::new());
    for row in rows {
        budget.check()?;
        let mut own = Vec::with_capacity(factor.len() + 1);
        for (j, earlier) in factor.iter().enumerate() {
            own.push((dot(&row[1..], &rows[j][1..]) - dot(&own, earlier)) / earlier[j]);
        }
        let square = kept * dot(&row[1..], &row[1..]) - dot(&own, &own);
        if square <= 0.0 {
            break;
        }
        lengths.push(square * (1.0 - 4.0 * f64::EPSILON));
        own.push(square.sqrt());
        factor.push(own);
    }
    Ok(lengths)
}

/// How many last rows have squared Gram–Schmidt lengths above the bound. Each such length is a
/// quotient of leading minors of the Gram matrix.
fn exactly_needless(rows: &[Vec<f64>], bound: f64, budget: &Budget) -> Result<usize> {
    let product = |i: usize, j: usize| {
        let pairs = rows[i][1..].iter().zip(&rows[j][1..]);
        pairs.fold(Integer::ZERO, |sum, (a, b)| sum + Integer::from(*a as i64) * *b as i64)
    };
    let minor = |size: usize| {
        let gram = Matrix::from_fn(size, size, product);
        let found = eliminate(&Integers(budget.clone()), gram, size, Form::Echelon)?;
        Ok(Rational::from(found.matrix.entries().last().map_or(Integer::ONE, Integer::abs)))
    };
    let (bound, mut size) = (Rational::from_f64(bound).unwrap_or_default(), rows.len());
    let mut above = minor(size)?;
    while size > 0 {
        let below = minor(size - 1)?;
        if above <= &below * &bound {
            break;
        }
        (above, size) = (below, size - 1);
    }
    Ok(rows.len() - size)
}

/// Fails unless the entries are small enough for the row operation that made them to be exact.
fn check_exact(row: &[f64]) -> Result<()> {
    match row.iter().fold(true, |all, entry| all & (entry.abs() <= LARGEST_ENTRY)) {
        true => Ok(()),
        false => Err(too_many()),
    }
}

fn too_many() -> Error {
    Error::invalid("lattice", "There are too many modular factors to recombine.")
}

/// The rows in the orthonormal basis that modified Gram–Schmidt makes of them.
fn triangular_factor(rows: &[Vec<f64>], budget: &Budget) -> Result<Vec<Vec<f64>>> {
    let (mut units, mut triangle) = (Vec::<Vec<f64>>::new(), Vec::new());
    for row in rows {
        budget.check()?;
        let (mut rest, mut coordinates) = (row[1..].to_vec(), Vec::with_capacity(units.len() + 2));
        for unit in &units {
            let along = dot(&rest, unit);
            subtract(&mut rest, along, unit);
            coordinates.push(along);
        }
        let length = dot(&rest, &rest).sqrt();
        check_exact(row)?;
        if length == 0.0 {
            return Err(too_many());
        }
        coordinates.push(length);
        units.push(rest.into_iter().map(|entry| entry / length).collect());
        triangle.push(coordinates);
    }
    Ok(triangle)
}

/// One run of LLL; gives the number of changes.
fn sweep(rows: &mut [Vec<f64>], triangle: &mut [Vec<f64>], budget: &Budget) -> Result<usize> {
    const LOVASZ: f64 = 0.85;
    const MOST_SWAPS_PER_ROW: usize = 400;
    let (mut k, mut changes, mut swaps) = (1, 0, 0);
    while k < rows.len() && swaps < MOST_SWAPS_PER_ROW * rows.len() {
        budget.check()?;
        let ((earlier, later), (above, below)) = (rows.split_at_mut(k), triangle.split_at_mut(k));
        for j in (0..k).rev() {
            if below[0][j].abs() > 0.55 * above[j][j].abs() {
                let ratio = below[0][j] / above[j][j];
                let multiple = (ratio + 0.5f64.copysign(ratio)) as i64 as f64;
                subtract(&mut below[0], multiple, &above[j]);
                subtract(&mut later[0], multiple, &earlier[j]);
                check_exact(&later[0])?;
                changes += 1;
            }
        }
        let (a, b) = (triangle[k][k - 1], triangle[k][k]);
        if a * a + b * b >= LOVASZ * triangle[k - 1][k - 1].powi(2) {
            k += 1;
            continue;
        }
        rows.swap(k - 1, k);
        triangle.swap(k - 1, k);
        triangle[k].push(0.0);
        let length = (a * a + b * b).sqrt();
        let (cos, sin) = (a / length, b / length);
        for row in &mut triangle[k - 1..] {
            (row[k - 1], row[k]) =
                (cos * row[k - 1] + sin * row[k], cos * row[k] - sin * row[k - 1]);
        }
        triangle[k - 1].pop();
        (k, changes, swaps) = ((k - 1).max(1), changes + 1, swaps + 1);
    }
    Ok(changes)
}

fn subtract(target: &mut [f64], multiple: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(t, s)| *t -= multiple * s);
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_rings::{Random, testing::rounds};

    #[test]
    fn lower_bounds_stay_below_the_exact_lengths() -> Result<()> {
        let (random, budget) = (&mut Random::new(1), Budget::default());
        let mut tight = 0;
        for round in 0..rounds(200) {
            // Rows near one long vector cancel to any depth.
            let (size, scale) = (2 + round % 5, (1u64 << random.below(40)) as f64);
            let mut entry = |j: usize| scale * (j + 1) as f64 + random.signed_bits(8).to_f64();
            let rows =
                Vec::from_iter((0..size).map(|_| Vec::from_iter((0..size + 3).map(&mut entry))));
            for (i, length) in lower_bounds(&rows, &budget)?.into_iter().enumerate() {
                assert!(exactly_needless(&rows[..=i], length, &budget)? > 0);
                tight += usize::from(exactly_needless(&rows[..=i], 1.01 * length, &budget)? == 0);
            }
        }
        assert!(tight > rounds(200));
        Ok(())
    }
}
