//! LLL reduction of small integer vectors held in machine reals, with removal of long vectors.

use habicht_rings::{Budget, Error, Result};

/// Integers up to here are exact, with room for one more row operation.
const LARGEST_ENTRY: f64 = (1u64 << 50) as f64;

/// Reduces the rows, whose first entries ride along without counting towards lengths. Then drops
/// last rows while they cannot take part in a vector of squared length at most `bound`.
pub fn reduce(rows: &mut Vec<Vec<f64>>, bound: f64, budget: &Budget) -> Result<()> {
    loop {
        // Rotations drift, so the factor is computed afresh until it shows nothing to do.
        let mut triangle = triangular_factor(rows, budget)?;
        let is_needless = |triangle: &[Vec<f64>]| {
            triangle.last().is_some_and(|row| row[row.len() - 1].powi(2) > 1.5 * bound)
        };
        if sweep(rows, &mut triangle, budget)? == 0 {
            while is_needless(&triangle) {
                triangle.pop();
                rows.pop();
            }
            return Ok(());
        }
    }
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
        if length == 0.0 || row.iter().any(|entry| entry.is_nan() || entry.abs() > LARGEST_ENTRY) {
            return Err(Error::invalid(
                "lattice",
                "There are too many modular factors to recombine.",
            ));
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
