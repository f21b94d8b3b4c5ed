//! Newton interpolation on a grid, one axis after another.

use super::Grid;
use habicht_rings::{Budget, Result, parallel};

/// The nodes of each axis, with the arithmetic on the values along one line.
pub trait Nodes: Sync {
    type Value: Clone + Send + Sync;

    fn budget(&self) -> &Budget;
    /// About the nanoseconds for a line, over the square of its length.
    fn step_cost(&self) -> f64;
    /// From the values at the first nodes to the coefficients in their Newton basis.
    fn divide_differences(&self, axis: usize, line: &mut [Self::Value]) -> Result<()>;
    /// From that basis to the powers.
    fn expand(&self, axis: usize, line: &mut [Self::Value]) -> Result<()>;

    /// Runs `work` with the instructions that the arithmetic needs.
    fn vectorize<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// Turns values at the grid's points into the coefficients of its monomials. Lines are cut short by
/// the total degree, so all differences must be taken before anything is expanded.
pub fn interpolate<N: Nodes>(nodes: &N, grid: &Grid, values: &mut [N::Value]) -> Result<()> {
    let Some(last) = grid.extent.degrees.len().checked_sub(1) else { return Ok(()) };
    within_slabs(nodes, grid, Change::Divide, values)?;
    across_slabs(nodes, grid, last, values)?;
    within_slabs(nodes, grid, Change::Expand, values)
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Divide,
    Expand,
    Both,
}

/// Stretches of the values, each with the position of its first. A line has one point in each of
/// them, and any further ones in the last.
type Stretches<'a, V> = [(usize, &'a mut [V])];

fn change_lines<N: Nodes>(
    nodes: &N,
    (axis, change): (usize, Change),
    lines: &[&[u32]],
    stretches: &mut Stretches<N::Value>,
) -> Result<()> {
    let (last, mut copy) = (stretches.len() - 1, Vec::new());
    nodes.vectorize(
        #[inline(always)]
        || {
            for some in lines.chunks(16) {
                nodes.budget().check()?;
                for line in some {
                    copy.extend(line.iter().enumerate().map(|(index, &position)| {
                        let (start, values) = &stretches[index.min(last)];
                        values[position as usize - start].clone()
                    }));
                    if change != Change::Expand {
                        nodes.divide_differences(axis, &mut copy)?;
                    }
                    if change != Change::Divide {
                        nodes.expand(axis, &mut copy)?;
                    }
                    for ((index, &position), value) in line.iter().enumerate().zip(copy.drain(..)) {
                        let (start, values) = &mut stretches[index.min(last)];
                        values[position as usize - *start] = value;
                    }
                }
            }
            Ok(())
        },
    )
}

/// The values from `start` on, which are taken off `values`.
fn split_off<'a, V>(values: &mut &'a mut [V], start: u32) -> (usize, &'a mut [V]) {
    (start as usize, values.split_off_mut(start as usize..).unwrap_or_default())
}

fn steps(lines: &[&[u32]]) -> f64 {
    lines.iter().map(|line| line.len().pow(2) as f64).sum()
}

/// Changes the lines along all axes but the last. The points that share the last coordinate are
/// neighbours, so one thread keeps them in its cache.
fn within_slabs<N: Nodes>(
    nodes: &N,
    grid: &Grid,
    change: Change,
    mut values: &mut [N::Value],
) -> Result<()> {
    let last = grid.extent.degrees.len() - 1;
    if last == 0 {
        return Ok(());
    }
    let lines = Vec::from_iter((0..last).map(|axis| Vec::from_iter(grid.lines(axis))));
    let starts = grid.lines(last).next().unwrap_or(&[0]);
    let mut slabs = Vec::from_iter(starts.iter().rev().map(|&start| split_off(&mut values, start)));
    slabs.reverse();
    let nanoseconds = lines.iter().map(|lines| steps(lines)).sum::<f64>() * nodes.step_cost();
    let length = if nanoseconds < 1e5 { slabs.len() } else { 1 };
    parallel::each_piece(&mut slabs, length, nanoseconds, &|_, slabs| {
        for slab in slabs {
            for (axis, lines) in lines.iter().enumerate() {
                let [from, to] = [slab.0, slab.0 + slab.1.len()]
                    .map(|end| lines.partition_point(|line| (line[0] as usize) < end));
                change_lines(nodes, (axis, change), &lines[from..to], std::slice::from_mut(slab))?;
            }
        }
        Ok(())
    })
}

/// Neighbouring lines along the last axis cross each slab side by side, so a bundle of them owns a
/// stretch of every slab.
fn across_slabs<N: Nodes>(
    nodes: &N,
    grid: &Grid,
    axis: usize,
    mut values: &mut [N::Value],
) -> Result<()> {
    let lines: Vec<&[u32]> = grid.lines(axis).collect();
    let nanoseconds = 2.0 * steps(&lines) * nodes.step_cost();
    let count = (nanoseconds / nodes.budget().cutoffs().interpolation_bundle).min(64.0) as usize;
    if count.min(lines.len()) < 2 {
        return change_lines(nodes, (axis, Change::Both), &lines, &mut [(0, values)]);
    }
    let bundles = lines.chunks(lines.len().div_ceil(count));
    let mut bundles = Vec::from_iter(bundles.map(|lines| (lines, Vec::new())));
    for slab in (0..lines[0].len()).rev() {
        for (lines, stretches) in bundles.iter_mut().rev() {
            let start = lines.iter().find_map(|line| line.get(slab));
            stretches.extend(start.map(|&start| split_off(&mut values, start)));
        }
    }
    parallel::each_piece(&mut bundles, 1, nanoseconds, &|_, bundle| {
        let (lines, stretches) = &mut bundle[0];
        stretches.reverse();
        change_lines(nodes, (axis, Change::Both), lines, stretches)
    })
}
