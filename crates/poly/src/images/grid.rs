//! The exponents within a box and below a total degree. They also number the interpolation
//! points: on such a set, one-dimensional interpolation along each axis in turn is exact.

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

    /// For estimates: the extent of a polynomial that is `factor` times as high.
    pub fn scaled(&self, factor: f64) -> Extent {
        let scale = |degree: u64| (degree as f64 * factor).round() as u64;
        Extent::new(self.degrees.iter().map(|&degree| scale(degree)), scale(self.total))
    }

    /// For estimates: the number of terms of a dense polynomial of this extent.
    pub fn terms(&self, homogeneous: bool) -> f64 {
        self.size()
            / if homogeneous { 1.0 + self.total as f64 / self.degrees.len() as f64 } else { 1.0 }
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
            return self.counts(1.0, |a, b| a + b, |a, b| a - b)[self.degrees.len()]
                [self.total as usize];
        }
        let simplex = (1..=self.degrees.len()).map(|i| (self.total as f64 + i as f64) / i as f64);
        self.volume().min(simplex.product())
    }

    /// `counts[k][t]`: the points of the first `k` axes whose sum is at most `t`.
    fn counts<T: Copy>(&self, one: T, add: fn(T, T) -> T, sub: fn(T, T) -> T) -> Vec<Vec<T>> {
        let mut counts = vec![vec![one; self.total as usize + 1]];
        for (axis, &degree) in self.degrees.iter().enumerate() {
            let before = &counts[axis];
            let mut next = vec![one];
            for t in 1..before.len() {
                let leaving = t.checked_sub(degree as usize + 1);
                next.push(add(
                    leaving.map_or(next[t - 1], |u| sub(next[t - 1], before[u])),
                    before[t],
                ));
            }
            counts.push(next);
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
    pub fn new(extent: Extent) -> Grid {
        let mut sums = extent.counts(1usize, |a, b| a + b, |a, b| a - b);
        let size = sums[extent.degrees.len()][extent.total as usize];
        sums.iter_mut().for_each(|row| (1..row.len()).for_each(|t| row[t] += row[t - 1]));
        // The points before those that begin like this one, among `left` as the total.
        let skipped = |point: &[u64], first: usize, mut left: usize| {
            let mut count = 0;
            for (sums, &e) in sums[first..].iter().zip(point).rev() {
                count += sums[left] - sums[left - e as usize];
                left -= e as usize;
            }
            (count, left)
        };
        let lines_along = |axis: usize| {
            let (mut positions, mut ends) = (Vec::with_capacity(size), Vec::new());
            let mut face = extent.clone();
            face.degrees[axis] = 0;
            face.for_each_point(|start| {
                let last = extent.degrees[axis].min(extent.total - start.iter().sum::<u64>());
                if last > 0 {
                    let (higher, left) = skipped(&start[axis..], axis, extent.total as usize);
                    let own = &sums[axis][..=left];
                    positions.extend((left - last as usize..=left).rev().map(|rest| {
                        (higher + own[left] - own[rest] + skipped(&start[..axis], 0, rest).0) as u32
                    }));
                    ends.push(positions.len() as u32);
                }
            });
            (positions, ends)
        };
        Grid { lines: (0..extent.degrees.len()).map(lines_along).collect(), size, extent }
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
