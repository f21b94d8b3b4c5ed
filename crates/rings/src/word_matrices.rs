//! Exact products of matrices of short integers, in floating point. A fused multiply-add recovers
//! what rounding drops from each sum.

use crate::{Budget, Integer, Result, parallel};
use pulp::{Simd, WithSimd};

/// So many rows share each vector of the right factor.
const ROWS: usize = 4;
/// The columns of a panel of the right factor, which fill whole vectors of any width.
const COLUMNS: usize = 16;

/// Whether [`product`] takes entries of so many bits, in sums of `depth` products.
pub fn suits([left, right]: [u64; 2], depth: usize) -> bool {
    left.max(right) <= 52 && left + right + 2 * u64::from(depth.max(1).ilog2() + 1) <= 100
}

struct Tile<'a> {
    /// The entries of the rows, column by column.
    left: &'a [[f64; ROWS]],
    right: &'a [[f64; COLUMNS]],
    /// Adding this rounds a sum, but keeps its high part exactly.
    offset: f64,
}

impl WithSimd for Tile<'_> {
    /// The high and the low parts of the entries.
    type Output = [[[f64; COLUMNS]; ROWS]; 2];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (mut parts, offset) = ([[[0.0; COLUMNS]; ROWS]; 2], simd.splat_f64s(self.offset));
        for first in (0..COLUMNS).step_by(S::F64_LANES) {
            let (mut high, mut low) = ([offset; ROWS], [simd.splat_f64s(0.0); ROWS]);
            for (left, right) in self.left.iter().zip(self.right) {
                let b = bytemuck::pod_read_unaligned(bytemuck::cast_slice(
                    &right[first..][..S::F64_LANES],
                ));
                for row in 0..ROWS {
                    let a = simd.splat_f64s(left[row]);
                    let next = simd.mul_add_f64s(a, b, high[row]);
                    let dropped = simd.mul_add_f64s(a, b, simd.sub_f64s(high[row], next));
                    (high[row], low[row]) = (next, simd.add_f64s(low[row], dropped));
                }
            }
            for row in 0..ROWS {
                for (part, sum) in
                    parts.iter_mut().zip([simd.sub_f64s(high[row], offset), low[row]])
                {
                    part[row][first..][..S::F64_LANES]
                        .copy_from_slice(bytemuck::cast_slice(&[sum]));
                }
            }
        }
        parts
    }
}

/// For rows of one length in each factor, whose entries have at most so many `bits` that [`suits`]
/// holds. The right one has a row.
pub fn product(
    left: &[Vec<Integer>],
    right: &[Vec<Integer>],
    bits: [u64; 2],
    budget: &Budget,
) -> Result<Vec<Vec<Integer>>> {
    let (depth, width) = (right.len(), right[0].len());
    let value = |entry: &Integer| entry.to_i64().unwrap_or(0) as f64;
    let mut panels = vec![[0.0; COLUMNS]; depth * width.div_ceil(COLUMNS)];
    for (k, row) in right.iter().enumerate() {
        row.iter()
            .enumerate()
            .for_each(|(j, c)| panels[j / COLUMNS * depth + k][j % COLUMNS] = value(c));
    }
    // The high parts are multiples of 2^shift.
    let shift = (bits[0] + bits[1] + u64::from(depth.ilog2() + 1)).saturating_sub(50) as i32;
    let (offset, scale) = (1.5 * 2f64.powi(52 + shift), 2f64.powi(-shift));
    let cost = (left.len() * width) as f64 * (depth as f64 / 8.0 + 30.0);
    let blocks = parallel::map(left.len().div_ceil(ROWS), cost, |block| {
        let rows = &left[block * ROWS..left.len().min((block + 1) * ROWS)];
        let mut left = vec![[0.0; ROWS]; depth];
        for (i, row) in rows.iter().enumerate() {
            left.iter_mut().zip(row).for_each(|(own, entry)| own[i] = value(entry));
        }
        let mut found = Vec::from_iter(rows.iter().map(|_| Vec::with_capacity(width)));
        for right in panels.chunks(depth) {
            budget.check()?;
            let [high, low] = pulp::Arch::new().dispatch(Tile { left: &left, right, offset });
            for (row, (high, low)) in found.iter_mut().zip(high.iter().zip(&low)) {
                let entry = |(high, &low): (&f64, &f64)| {
                    Integer::from(
                        (i128::from((high * scale) as i64) << shift) + i128::from(low as i64),
                    )
                };
                row.extend(high.iter().zip(low).take(width - row.len()).map(entry));
            }
        }
        Ok(found)
    })?;
    Ok(parallel::joined(blocks))
}
