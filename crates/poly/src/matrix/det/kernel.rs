//! The minors of one image, by elimination in lanes.

use crate::images::{Image, Kernel};
use habicht_rings::lanes::{Lanes, Mask};
use habicht_rings::{Budget, Result};

pub struct Elimination {
    pub height: usize,
    pub width: usize,
    /// Whether each pivot is inverted.
    divides: bool,
    work: f64,
}

impl Elimination {
    pub fn new(height: usize, width: usize, budget: &Budget) -> Self {
        let (k, w, costs) = (height as f64, width as f64, budget.costs());
        let (updates, divides) =
            (k * k * (w / 2.0 - k / 6.0), height >= budget.cutoffs().dividing_height);
        let work = if divides {
            let waiting = (k / costs.crout_cached_height).clamp(1.0, 3.0);
            updates * waiting + costs.lanes_inverse * k + costs.crout_entry * k * w
        } else {
            costs.bareiss_update * updates + costs.bareiss_pivot * k
        };
        Elimination { height, width, divides, work }
    }
}

impl Kernel for Elimination {
    fn work(&self) -> f64 {
        self.work
    }

    #[inline(always)]
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        inputs.clone_into(image.scratch);
        match self.divides {
            false => Ok(self.fraction_free(lanes, image)),
            true => self.by_dot_products(lanes, image, budget),
        }
    }
}

impl Elimination {
    /// Brings a row that is nonzero in `column` in some lane to the diagonal, and tells in which
    /// lanes it is zero and whether it moved.
    #[inline(always)]
    fn pivot<L: Lanes>(
        &self,
        lanes: L,
        entries: &mut [L::Vector],
        column: usize,
    ) -> Option<(Mask, bool)> {
        for row in column..self.height {
            let zeros = lanes.zeros(lanes.reduce(entries[row * self.width + column]));
            if zeros != L::ALL {
                if row != column {
                    let (upper, lower) = entries.split_at_mut(row * self.width);
                    upper[column * self.width..][..self.width]
                        .swap_with_slice(&mut lower[..self.width]);
                }
                return Some((zeros, row != column));
            }
        }
        None
    }

    #[inline(always)]
    fn fraction_free<L: Lanes>(&self, lanes: L, image: Image<L::Vector>) -> Mask {
        let (entries, last) = (&mut image.scratch[..], self.height - 1);
        // Each step scales the rows below by the pivot, once more than the minors allow for.
        let (mut pivots, mut excess, mut diverged) = (lanes.constant(1), lanes.constant(1), 0);
        for column in 0..last {
            let Some((zeros, moved)) = self.pivot(lanes, entries, column) else { return diverged };
            let (upper, lower) = entries.split_at_mut((column + 1) * self.width);
            let top = &upper[column * self.width + column..];
            let pivot = lanes.reduce(top[0]);
            for row in lower.chunks_exact_mut(self.width) {
                let factor = lanes.reduce(lanes.neg(row[column]));
                for (entry, above) in row[column + 1..].iter_mut().zip(&top[1..]) {
                    *entry = lanes.combine([pivot, factor], [*entry, *above]);
                }
            }
            excess = lanes.mul(excess, if moved { lanes.neg(pivots) } else { pivots });
            pivots = lanes.mul(pivots, pivot);
            diverged |= zeros;
        }
        image.numerators.copy_from_slice(&entries[last * self.width + last..]);
        image.denominators[0] = excess;
        diverged
    }

    /// Crout's order: each entry of the LU decomposition is one dot product.
    #[inline(always)]
    fn by_dot_products<L: Lanes>(
        &self,
        lanes: L,
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        let (entries, width, last) = (&mut image.scratch[..], self.width, self.height - 1);
        let (mut pivots, mut diverged) = (lanes.constant(1), 0);
        let mut above: Vec<L::Vector> = Vec::with_capacity(self.height);
        for column in 0..width {
            budget.check()?;
            above.clear();
            for row in entries.chunks_exact_mut(width) {
                let (left, known) = (&row[..above.len()], &above[..]);
                let sum = lanes.dot(
                    left.len(),
                    #[inline(always)]
                    |i| (left[i], known[i]),
                );
                row[column] = lanes.reduce(lanes.sub(row[column], sum));
                if above.len() < column.min(last) {
                    above.push(row[column]);
                }
            }
            if column >= last {
                image.numerators[column - last] = lanes.mul(entries[last * width + column], pivots);
                continue;
            }
            let Some((zeros, moved)) = self.pivot(lanes, entries, column) else {
                return Ok(diverged);
            };
            let pivot = entries[column * width + column];
            let inverse = lanes.inverse(pivot);
            for row in entries.chunks_exact_mut(width).skip(column + 1) {
                row[column] = lanes.mul_tight(row[column], inverse);
            }
            pivots = lanes.mul(pivots, if moved { lanes.neg(pivot) } else { pivot });
            diverged |= zeros;
        }
        Ok(diverged)
    }
}
