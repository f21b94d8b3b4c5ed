//! The exponents within a box and below a total degree. They also number the interpolation
//! points: on such a set, one-dimensional interpolation along each axis in turn is exact.

use habicht_rings::{Budget, Result, parallel};
use std::ops::{Add, Sub};

/// Axis 0 runs fastest, so that the points ascend like the terms of a `Poly`.
#[derive(Clone, Debug, PartialEq)]
pub struct Extent {
    pub degrees: Vec<u64>,
    pub total: u64,
}

impl Extent {
    pub fn new(degrees: impl IntoIterator<Item = u64>, total: u64) -> Extent {
        let degrees: Vec<u64> = degrees.into_iter().map(|degree| degree.min(total)).collect();
        Extent {
            total: degrees.iter().fold(0u64, |sum, &d| sum.saturating_add(d)).min(total),
            degrees,
        }
    }

    pub fn union(&self, other: &Extent) -> Extent {
        Extent::new(
            self.degrees.iter().zip(&other.degrees).map(|(a, b)| *a.max(b)),
            self.total.max(other.total),
        )
    }

    /// The size of the box alone.
    pub fn volume(&self) -> f64 {
        self.degrees.iter().map(|&degree| degree as f64 + 1.0).product()
    }

    pub fn contains(&self, point: &[u64]) -> bool {
        point.iter().zip(&self.degrees).all(|(e, d)| e <= d)
            && point.iter().sum::<u64>() <= self.total
    }

    /// The number of points; an upper bound if counting them would take long.
    pub fn size(&self) -> f64 {
        if self.degrees.len() > 1 && self.total as f64 * self.degrees.len() as f64 <= 2e4 {
            return self.counts(1.0).last().copied().unwrap_or(1.0);
        }
        let simplex = (1..=self.degrees.len()).map(|i| (self.total as f64 + i as f64) / i as f64);
        self.volume().min(simplex.product())
    }

    /// For estimates: [`Self::size`], counted on a coarser grid if the degrees are high.
    pub fn rough_size(&self) -> f64 {
        let middle = (self.degrees.len() + 1) as f64 / 2.0;
        let step = (self.total as f64 + middle) / (16.0 + 4.0 * middle);
        if step < 1.5 || self.degrees.len() < 2 {
            return self.size();
        }
        let coarse = |degree: &u64| ((*degree as f64 + 1.0) / step - 1.0).round() as u64;
        let small = Extent::new(self.degrees.iter().map(coarse), (16.0 + 3.0 * middle) as u64);
        small.size() / small.volume() * self.volume()
    }

    /// Row `k`, entry `t`: the points of the first `k` axes whose sum is at most `t`.
    fn counts<T: Copy + Add<Output = T> + Sub<Output = T>>(&self, one: T) -> Vec<T> {
        let width = self.total as usize + 1;
        let mut counts = vec![one; width * (self.degrees.len() + 1)];
        for (axis, &degree) in self.degrees.iter().enumerate() {
            let (before, next) = counts[axis * width..].split_at_mut(width);
            for t in 1..width {
                let leaving = t.checked_sub(degree as usize + 1);
                next[t] = leaving.map_or(next[t - 1], |u| next[t - 1] - before[u]) + before[t];
            }
        }
        counts
    }

    /// Moves to the next point; `false` after the last.
    pub fn advance(&self, point: &mut [u64]) -> bool {
        let mut sum: u64 = point.iter().sum();
        for (e, &degree) in point.iter_mut().zip(&self.degrees) {
            if *e < degree && sum < self.total {
                *e += 1;
                return true;
            }
            sum -= std::mem::take(e);
        }
        false
    }

    pub fn for_each_point(&self, mut visit: impl FnMut(&[u64])) {
        let mut point = vec![0; self.degrees.len()];
        visit(&point);
        while self.advance(&mut point) {
            visit(&point);
        }
    }
}

/// An extent with its lines along each axis.
pub struct Grid {
    pub extent: Extent,
    pub size: usize,
    /// For each axis, the positions of the points line by line, and where each line ends.
    lines: Vec<(Vec<u32>, Vec<u32>)>,
}

impl Grid {
    /// The caller has checked that the size is bearable, and so below 2^32.
    pub fn new(extent: Extent, budget: &Budget) -> Result<Grid> {
        let mut counts = extent.counts(1usize);
        let mut sums = Vec::from_iter(counts.chunks_mut(extent.total as usize + 1));
        let size = sums[extent.degrees.len()][extent.total as usize];
        sums.iter_mut().for_each(|row| (1..row.len()).for_each(|t| row[t] += row[t - 1]));
        // The points before those that begin like this one, among `left` as the total.
        let skipped = |point: &[u64], first: usize, mut left: usize| {
            let mut count = 0;
            for axis in (0..point.len()).rev() {
                let (sums, rest) = (&sums[first + axis], left - point[axis] as usize);
                (count, left) = (count + sums[left] - sums[rest], rest);
            }
            (count, left)
        };
        let lines_along = |axis: usize| {
            let (mut positions, mut ends) = (Vec::<u32>::with_capacity(size), Vec::<u32>::new());
            let mut face = extent.clone();
            face.degrees[axis] = 0;
            face.for_each_point(|start| {
                let last = extent.degrees[axis].min(extent.total - start.iter().sum::<u64>());
                if last > 0 && start[0] > 0 {
                    // Each point follows one of the line before.
                    let before = ends.len().checked_sub(2).map_or(0, |line| ends[line] as usize);
                    let own = positions.len();
                    positions.extend_from_within(before..=before + last as usize);
                    positions[own..].iter_mut().for_each(|position| *position += 1);
                    ends.push(positions.len() as u32);
                } else if last > 0 {
                    let (higher, left) = skipped(&start[axis..], axis, extent.total as usize);
                    let own = &sums[axis][..=left];
                    positions.extend((left - last as usize..=left).rev().map(|rest| {
                        (higher + own[left] - own[rest] + skipped(&start[..axis], 0, rest).0) as u32
                    }));
                    ends.push(positions.len() as u32);
                }
            });
            budget.check().map(|()| (positions, ends))
        };
        let axes = extent.degrees.len();
        let lines = parallel::map(axes, (2 * size * axes) as f64, lines_along)?;
        Ok(Grid { lines, size, extent })
    }

    /// The number of points whose last coordinate is below `outer`.
    pub fn points_before(&self, outer: usize) -> usize {
        let line = self.lines.len().checked_sub(1).and_then(|last| self.lines(last).next());
        line.unwrap_or(&[0]).get(outer).map_or(self.size, |&position| position as usize)
    }

    /// The lines of more than one point along `axis`.
    pub fn lines(&self, axis: usize) -> impl Iterator<Item = &[u32]> {
        let (positions, ends) = &self.lines[axis];
        [&0].into_iter()
            .chain(ends)
            .zip(ends)
            .map(|(&from, &to)| &positions[from as usize..to as usize])
    }
}
