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
    let axes = grid.extent.degrees.len();
    (0..axes).try_for_each(|axis| pass::<N, false>(nodes, grid, axis, values))?;
    (0..axes).try_for_each(|axis| pass::<N, true>(nodes, grid, axis, values))
}

/// Changes each line along `axis` in place.
fn pass<N: Nodes, const EXPANDS: bool>(
    nodes: &N,
    grid: &Grid,
    axis: usize,
    values: &mut [N::Value],
) -> Result<()> {
    let lines: Vec<&[u32]> = grid.lines(axis).collect();
    let per_wave = nodes.budget().cutoffs().interpolation_wave * lines.len() / grid.size;
    for wave in lines.chunks(per_wave.max(8)) {
        let pieces: Vec<_> = wave.chunks(wave.len().div_ceil(8).max(per_wave / 64)).collect();
        let steps: f64 = wave.iter().map(|line| line.len().pow(2) as f64).sum();
        let changed = parallel::map(pieces.len(), steps * nodes.step_cost(), |index| {
            nodes.vectorize(
                #[inline(always)]
                || {
                    let mut copy =
                        Vec::with_capacity(pieces[index].iter().map(|line| line.len()).sum());
                    for line in pieces[index] {
                        let start = copy.len();
                        copy.extend(line.iter().map(|&position| values[position as usize].clone()));
                        match EXPANDS {
                            false => nodes.divide_differences(axis, &mut copy[start..])?,
                            true => nodes.expand(axis, &mut copy[start..])?,
                        }
                    }
                    Ok(copy)
                },
            )
        })?;
        for (piece, copy) in pieces.iter().zip(changed) {
            let mut copy = copy.into_iter();
            for line in *piece {
                line.iter()
                    .zip(&mut copy)
                    .for_each(|(&position, value)| values[position as usize] = value);
            }
        }
    }
    Ok(())
}
