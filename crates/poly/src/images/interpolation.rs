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

/// Appends the changed values of the lines to `copy`. The values start at position `offset`.
fn changed<N: Nodes>(
    nodes: &N,
    (axis, change): (usize, Change),
    lines: &[&[u32]],
    (values, offset): (&[N::Value], usize),
    copy: &mut Vec<N::Value>,
) -> Result<()> {
    nodes.vectorize(
        #[inline(always)]
        || {
            for line in lines {
                let start = copy.len();
                copy.extend(
                    line.iter().map(|&position| values[position as usize - offset].clone()),
                );
                if change != Change::Expand {
                    nodes.divide_differences(axis, &mut copy[start..])?;
                }
                if change != Change::Divide {
                    nodes.expand(axis, &mut copy[start..])?;
                }
            }
            Ok(())
        },
    )
}

fn put_back<V>(lines: &[&[u32]], (values, offset): (&mut [V], usize), copy: &mut Vec<V>) {
    let mut copy = copy.drain(..);
    for line in lines {
        line.iter().zip(&mut copy).for_each(|(&at, value)| values[at as usize - offset] = value);
    }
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
    let mut slabs = Vec::new();
    for &start in grid.lines(last).next().unwrap_or(&[0]).iter().rev() {
        let (lower, slab) = values.split_at_mut(start as usize);
        slabs.push((slab, start as usize));
        values = lower;
    }
    slabs.reverse();
    let nanoseconds = lines.iter().map(|lines| steps(lines)).sum::<f64>() * nodes.step_cost();
    let length = if nanoseconds < 1e5 { slabs.len() } else { 1 };
    parallel::each_piece(&mut slabs, length, nanoseconds, &|_, slabs| {
        let mut copy = Vec::new();
        for (slab, start) in slabs {
            for (axis, lines) in lines.iter().enumerate() {
                let [from, to] = [*start, *start + slab.len()]
                    .map(|end| lines.partition_point(|line| (line[0] as usize) < end));
                for some in lines[from..to].chunks(16) {
                    changed(nodes, (axis, change), some, (slab, *start), &mut copy)?;
                    put_back(some, (slab, *start), &mut copy);
                }
            }
        }
        Ok(())
    })
}

fn across_slabs<N: Nodes>(
    nodes: &N,
    grid: &Grid,
    axis: usize,
    values: &mut [N::Value],
) -> Result<()> {
    let lines: Vec<&[u32]> = grid.lines(axis).collect();
    let per_wave = nodes.budget().cutoffs().interpolation_wave * lines.len() / grid.size;
    for wave in lines.chunks(per_wave.max(8)) {
        let pieces: Vec<_> = wave.chunks(wave.len().div_ceil(8).max(per_wave / 64)).collect();
        let copies = parallel::map(pieces.len(), 2.0 * steps(wave) * nodes.step_cost(), |index| {
            let mut copy = Vec::with_capacity(pieces[index].iter().map(|line| line.len()).sum());
            changed(nodes, (axis, Change::Both), pieces[index], (values, 0), &mut copy)?;
            Ok(copy)
        })?;
        for (piece, mut copy) in pieces.iter().zip(copies) {
            put_back(piece, (values, 0), &mut copy);
        }
    }
    Ok(())
}
