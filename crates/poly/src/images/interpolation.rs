//! Newton interpolation in lanes, at the points 0, 1, 2, … of each axis.

use super::Grid;
use crate::parallel;
use habicht_rings::lanes::Lanes;
use habicht_rings::{Budget, Result};

/// Turns tight values at the grid's points into the coefficients of its monomials.
pub fn interpolate<L: Lanes>(
    lanes: L,
    grid: &Grid,
    values: &mut [L::Vector],
    budget: &Budget,
) -> Result<()> {
    lanes.vectorize(
        #[inline(always)]
        || {
            let longest = grid.extent.degrees.iter().copied().max().unwrap_or(0);
            let mut inverse_factorials = vec![lanes.constant(1)];
            for k in 1..=longest {
                inverse_factorials
                    .push(lanes.mul(inverse_factorials[k as usize - 1], lanes.constant(k)));
            }
            lanes.invert_all(&mut inverse_factorials);
            let axes = 0..grid.extent.degrees.len();
            for axis in axes.clone() {
                transform(
                    lanes,
                    grid,
                    axis,
                    values,
                    #[inline(always)]
                    |line| divide_differences(lanes, line, &inverse_factorials, budget),
                )?;
            }
            for axis in axes {
                transform(
                    lanes,
                    grid,
                    axis,
                    values,
                    #[inline(always)]
                    |line| expand_falling_factorials(lanes, line, budget),
                )?;
            }
            Ok(())
        },
    )
}

/// Changes each line along `axis` in place.
#[inline(always)]
fn transform<L: Lanes>(
    lanes: L,
    grid: &Grid,
    axis: usize,
    values: &mut [L::Vector],
    change: impl Fn(&mut [L::Vector]) -> Result<()> + Sync,
) -> Result<()> {
    // The points that are copied out at one time, few enough to stay in the cache.
    const WAVE: usize = if cfg!(test) { 64 } else { 1 << 13 };
    let lines: Vec<&[u32]> = grid.lines(axis).collect();
    for wave in lines.chunks((WAVE * lines.len() / grid.size).max(8)) {
        let pieces: Vec<_> =
            wave.chunks(wave.len().div_ceil(8).max(WAVE / 64 * lines.len() / grid.size)).collect();
        let nanoseconds = wave.iter().map(|line| line.len().pow(2) as f64).sum();
        let changed = parallel::map(pieces.len(), nanoseconds, |index| {
            lanes.vectorize(
                #[inline(always)]
                || {
                    let mut copy =
                        Vec::with_capacity(pieces[index].iter().map(|line| line.len()).sum());
                    for line in pieces[index] {
                        let start = copy.len();
                        copy.extend(line.iter().map(|&position| values[position as usize]));
                        change(&mut copy[start..])?;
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

/// So many passes over a line go between two checks of the budget.
const PASSES: usize = 64;

/// At equally spaced points these are plain differences over factorials.
#[inline(always)]
fn divide_differences<L: Lanes>(
    lanes: L,
    line: &mut [L::Vector],
    inverse_factorials: &[L::Vector],
    budget: &Budget,
) -> Result<()> {
    let mut done = 1;
    // Four orders in one pass make a tight value at most 8 P.
    while done + 4 <= line.len() {
        let mut last = [line[done - 1]; 4];
        for start in 0..3 {
            let mut value = line[done + start];
            for previous in &mut last[..=start] {
                value = lanes.sub(value, std::mem::replace(previous, value));
            }
            (line[done + start], last[start + 1]) = (value, value);
        }
        for slot in &mut line[done + 3..] {
            let mut value = *slot;
            for previous in &mut last {
                value = lanes.sub(value, std::mem::replace(previous, value));
            }
            *slot = lanes.reduce(value);
        }
        done += 4;
        if done % PASSES == 1 {
            budget.check()?;
        }
    }
    for order in done..line.len() {
        for i in (order..line.len()).rev() {
            line[i] = lanes.sub(line[i], line[i - 1]);
        }
    }
    for (value, inverse) in line.iter_mut().zip(inverse_factorials) {
        *value = lanes.mul_tight(*value, *inverse);
    }
    budget.check()
}

/// From the basis 1, x, x (x - 1), … to the powers of x, by Horner's rule, two factors a pass.
#[inline(always)]
fn expand_falling_factorials<L: Lanes>(
    lanes: L,
    line: &mut [L::Vector],
    budget: &Budget,
) -> Result<()> {
    let top = line.len() - 1;
    // The entries from `open` up are the coefficients of the part that is already expanded.
    let mut open = top;
    while open >= 2 {
        let (upper, lower) = (lanes.constant(open as u64 - 1), lanes.constant(open as u64 - 2));
        let (minus_sum, product) =
            (lanes.reduce(lanes.neg(lanes.add(upper, lower))), lanes.mul_tight(upper, lower));
        let first = lanes.combine([lanes.neg(lower), product], [line[open - 1], line[open]]);
        line[open - 2] = lanes.reduce(lanes.add(line[open - 2], first));
        for i in open - 1..top - 1 {
            let change = lanes.combine([minus_sum, product], [line[i + 1], line[i + 2]]);
            line[i] = lanes.add(lanes.reduce(line[i]), change);
        }
        line[top - 1] = lanes.reduce(lanes.add(line[top - 1], lanes.mul(minus_sum, line[top])));
        open -= 2;
        if open % PASSES < 2 {
            budget.check()?;
        }
    }
    Ok(())
}
