//! Proven bounds on the degrees and coefficients of a matrix's minors.

use super::kernel::Elimination;
use crate::images::{Extent, Group, Primes, Problem, occurring_variables};
use crate::matrix::Matrix;
use crate::{Poly, PolyRing};
use habicht_rings::{Budget, Magnitude, Result, Ring};

/// The minors as a problem for the images engine; `None` if the pattern of zeros makes them zero.
pub fn problem<'a>(
    ring: &'a PolyRing,
    matrix: &Matrix<Poly>,
) -> Result<Option<Problem<'a, Elimination>>> {
    let (height, width) = (matrix.height(), matrix.width());
    let inputs: Vec<Poly> = matrix.entries().map(|entry| ring.lift(entry)).collect();
    let variables = occurring_variables(&inputs);
    let greatest = |weight: &dyn Fn(&Poly) -> i128| {
        let weights = matrix.map(|entry| (!entry.is_zero()).then(|| weight(entry)));
        let merged = |i: usize, j: usize| {
            if j + 1 < height { weights[i][j] } else { weights[i][j..].iter().copied().max()? }
        };
        heaviest_permutation(&Matrix::from_fn(height, height, merged), ring.budget())
    };
    let clamp = |degree: i128| u64::try_from(degree).unwrap_or(u64::MAX);
    let mut group = Group {
        count: width + 1 - height,
        bits: 0.0,
        extent: Extent::new([], 0),
        homogeneous: None,
    };
    if !variables.is_empty() {
        let Some(total) = greatest(&|entry| entry.total_degree().into())? else { return Ok(None) };
        let degree = |&v: &usize| Ok(greatest(&|entry| entry.degree(v).into())?.map_or(0, clamp));
        group.extent =
            Extent::new(variables.iter().map(degree).collect::<Result<Vec<_>>>()?, clamp(total));
        if greatest(&|entry| -i128::from(entry.total_degree_range().0))? == Some(-total) {
            group.homogeneous = i64::try_from(total).ok().map(|total| vec![total; group.count]);
        }
    }
    // Hadamard's bound holds for polynomial entries with their 1-norms (A. J. Goldstein and
    // R. L. Graham, "A Hadamard-type bound on the coefficients of a determinant of polynomials").
    let norms = Vec::from_iter(inputs.iter().map(|input| Magnitude::norm(input.coefficients())));
    let rows: f64 =
        norms.chunks(width).map(|row| Magnitude::length_bits(row.iter().copied())).sum();
    let column = |j: usize| Magnitude::length_bits(norms.iter().copied().skip(j).step_by(width));
    let columns = (0..height - 1).map(column).sum::<f64>()
        + (height - 1..width).map(column).fold(0.0, f64::max);
    group.bits = rows.min(columns);
    let kernel = Elimination::new(height, width, ring.budget());
    Ok(Some(Problem { ring, kernel, inputs, variables, groups: vec![group], primes: Primes::Any }))
}

/// The greatest sum of one present weight from each row and column, by the Hungarian method.
fn heaviest_permutation(weights: &Matrix<Option<i128>>, budget: &Budget) -> Result<Option<i128>> {
    let n = weights.height();
    let (mut row_prices, mut column_prices) = (vec![0; n], vec![0; n + 1]);
    let mut owner: Vec<Option<usize>> = vec![None; n + 1];
    for row in 0..n {
        budget.check()?;
        let (mut slack, mut came_from, mut visited) =
            (vec![i128::MAX; n], vec![n; n], vec![false; n + 1]);
        let mut column = n;
        owner[n] = Some(row);
        while let Some(i) = owner[column] {
            visited[column] = true;
            for j in (0..n).filter(|&j| !visited[j]) {
                let reduced =
                    weights[i][j].map_or(i128::MAX, |w| row_prices[i] + column_prices[j] - w);
                if reduced < slack[j] {
                    (slack[j], came_from[j]) = (reduced, column);
                }
            }
            let reachable = (0..n).filter(|&j| !visited[j] && slack[j] < i128::MAX);
            let Some(next) = reachable.min_by_key(|&j| (slack[j], owner[j].is_some())) else {
                return Ok(None);
            };
            let step = slack[next];
            for j in 0..=n {
                match owner[j].filter(|_| visited[j]) {
                    Some(i) => {
                        (row_prices[i], column_prices[j]) =
                            (row_prices[i] - step, column_prices[j] + step)
                    }
                    None if slack[j] < i128::MAX => slack[j] -= step,
                    None => {}
                }
            }
            column = next;
        }
        while column < n {
            (owner[column], column) = (owner[came_from[column]], came_from[column]);
        }
    }
    Ok((0..n).map(|j| weights[owner[j]?][j]).sum())
}
