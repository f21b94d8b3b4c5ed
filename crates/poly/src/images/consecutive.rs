//! The nodes 0, 1, 2, … on every axis, in lanes.

use super::{Grid, Nodes};
use habicht_rings::lanes::Lanes;
use habicht_rings::{Budget, Result};

/// Takes tight values.
pub struct Consecutive<'a, L: Lanes> {
    lanes: L,
    inverse_factorials: Vec<L::Vector>,
    /// For k = 0, 1, …: -k, and the lower coefficients of (x - k) (x - k - 1) from the top.
    pairs: Vec<[L::Vector; 3]>,
    budget: &'a Budget,
}

impl<'a, L: Lanes> Consecutive<'a, L> {
    pub fn new(lanes: L, grid: &Grid, budget: &'a Budget) -> Self {
        let longest = grid.extent.degrees.iter().copied().max().unwrap_or(0);
        let inverse_factorials = lanes.vectorize(
            #[inline(always)]
            || {
                let mut factorials = vec![lanes.constant(1)];
                for k in 1..=longest {
                    factorials.push(lanes.mul(factorials[k as usize - 1], lanes.constant(k)));
                }
                lanes.invert_all(&mut factorials);
                factorials
            },
        );
        let pairs = lanes.vectorize(
            #[inline(always)]
            || {
                let mut pairs = Vec::with_capacity(longest as usize);
                for k in 0..longest {
                    let (lower, upper) = (lanes.constant(k), lanes.constant(k + 1));
                    let minus_sum = lanes.reduce(lanes.neg(lanes.add(upper, lower)));
                    pairs.push([lanes.neg(lower), minus_sum, lanes.mul_tight(upper, lower)]);
                }
                pairs
            },
        );
        Consecutive { lanes, inverse_factorials, pairs, budget }
    }
}

impl<L: Lanes> Nodes for Consecutive<'_, L> {
    type Value = L::Vector;

    fn budget(&self) -> &Budget {
        self.budget
    }

    fn step_cost(&self) -> f64 {
        2.0 * self.budget.costs().interpolation_step
    }

    #[inline(always)]
    fn vectorize<T>(&self, work: impl FnOnce() -> T) -> T {
        self.lanes.vectorize(work)
    }

    #[inline(always)]
    fn divide_differences(&self, _: usize, line: &mut [L::Vector]) -> Result<()> {
        divide_differences(self.lanes, line, &self.inverse_factorials, self.budget)
    }

    #[inline(always)]
    fn expand(&self, _: usize, line: &mut [L::Vector]) -> Result<()> {
        expand_falling_factorials(self.lanes, line, &self.pairs, self.budget)
    }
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
    Ok(())
}

/// From the basis 1, x, x (x - 1), … to the powers of x, by Horner's rule, two factors a pass.
#[inline(always)]
fn expand_falling_factorials<L: Lanes>(
    lanes: L,
    line: &mut [L::Vector],
    pairs: &[[L::Vector; 3]],
    budget: &Budget,
) -> Result<()> {
    let top = line.len() - 1;
    // The entries from `open` up are the coefficients of the part that is already expanded.
    let mut open = top;
    while open >= 2 {
        let [minus_lower, minus_sum, product] = pairs[open - 2];
        let first = lanes.combine([minus_lower, product], [line[open - 1], line[open]]);
        line[open - 2] = lanes.reduce(lanes.add(line[open - 2], first));
        for i in open - 1..top - 1 {
            let change = lanes.combine([minus_sum, product], [line[i + 1], line[i + 2]]);
            line[i] = lanes.add(lanes.reduce(line[i]), change);
        }
        line[top - 1] = lanes.reduce(lanes.add(line[top - 1], lanes.mul(minus_sum, line[top])));
        open -= 2;
        if open % PASSES >= PASSES - 2 {
            budget.check()?;
        }
    }
    Ok(())
}
