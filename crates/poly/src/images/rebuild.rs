//! Where the outputs' residues lie, and how they become polynomials again.

use super::problem::Axes;
use super::{Extent, Grid, Group};
use crate::sparse::layout;
use crate::{Poly, PolyBuilder, PolyRing};
use habicht_rings::{Budget, Crt, Integer, Result, parallel};
use std::sync::Arc;

/// Groups that need nearly as many primes share a remainder tree; there are about so many trees.
pub const TREES: usize = 12;

pub struct Layout {
    grids: Vec<Arc<Grid>>,
    /// The outputs and the coefficients before each group, and after the last.
    outputs: Vec<usize>,
    coefficients: Vec<usize>,
    /// The number of primes that each group uses.
    primes: Vec<usize>,
}

impl Layout {
    pub fn new(
        groups: &[Group],
        extents: &[Extent],
        needs: &[usize],
        budget: &Budget,
    ) -> Result<Layout> {
        let mut layout = Layout {
            grids: Vec::new(),
            outputs: vec![0],
            coefficients: vec![0],
            primes: Vec::new(),
        };
        for (index, ((group, extent), &need)) in groups.iter().zip(extents).zip(needs).enumerate() {
            let same = layout.grids.last().filter(|grid| grid.extent == *extent).cloned();
            let grid = same.map_or_else(|| Grid::new(extent.clone(), budget).map(Arc::new), Ok)?;
            layout.outputs.push(layout.outputs[index] + group.count);
            layout.coefficients.push(layout.coefficients[index] + group.count * grid.size);
            // A tree costs as much as combining some dozens of numbers.
            let is_small = group.count * grid.size < 300;
            let shared =
                layout.primes.last().filter(|&&last| is_small && last - need <= needs[0] / TREES);
            layout.primes.push(shared.copied().unwrap_or(need));
            layout.grids.push(grid);
        }
        Ok(layout)
    }

    pub fn grid(&self, group: usize) -> &Grid {
        &self.grids[group]
    }

    pub fn points(&self) -> usize {
        self.grids[0].size
    }

    #[inline]
    pub fn first_output(&self, group: usize) -> usize {
        self.outputs[group]
    }

    #[inline]
    pub fn count(&self, group: usize) -> usize {
        self.outputs[group + 1] - self.outputs[group]
    }

    pub fn group_of(&self, output: usize) -> usize {
        self.outputs.partition_point(|&first| first <= output) - 1
    }

    pub fn groups_needing(&self, prime: usize) -> usize {
        self.primes.partition_point(|&count| count > prime)
    }

    /// For a point of the first group.
    #[inline]
    pub fn groups_containing(&self, point: &[u64]) -> usize {
        1 + self.grids[1..].partition_point(|grid| grid.extent.contains(point))
    }

    /// The values of the first `groups` groups at the points with a last coordinate below `outer`.
    pub fn values_before(&self, groups: usize, outer: usize) -> usize {
        (0..groups).map(|group| self.count(group) * self.grids[group].points_before(outer)).sum()
    }
}

pub struct Residues<'a> {
    pub primes: &'a [u64],
    pub lanes: usize,
    pub batches: &'a [&'a [u64]],
}

pub fn outputs(
    ring: &PolyRing,
    groups: &[Group],
    axes: &Axes,
    layout: &Layout,
    residues: &Residues,
) -> Result<Vec<Vec<Poly>>> {
    let mut integers = match axes.own_prime {
        Some(_) => vec![residues.batches[0].iter().map(|&residue| residue.into()).collect()],
        None => combine(ring, layout, residues)?,
    }
    .into_iter()
    .flatten();
    let mut output = |group: usize, index: usize| {
        let (Grid { extent, size, .. }, totals) = (layout.grid(group), &groups[group].homogeneous);
        let restored = axes.dropped.zip(totals.as_ref().map(|totals| totals[index].max(0) as u64));
        let highest = extent.degrees.iter().copied().chain(restored.map(|own| own.1)).max();
        let packing = layout::Layout::new(ring.variables(), highest.unwrap_or(0));
        let (mut terms, mut monomial) =
            (Poly::with_capacity(packing, *size), vec![0; packing.words()]);
        extent.for_each_point(|point| {
            // Within a line only the first exponent changes.
            let changed = if point.first().is_some_and(|&e| e > 0) { 1 } else { point.len() };
            for (&variable, &exponent) in axes.variables.iter().zip(&point[..changed]) {
                packing.set(&mut monomial, variable, exponent);
            }
            if let Some((variable, total)) = restored {
                packing.set(&mut monomial, variable, total.saturating_sub(point.iter().sum()));
            }
            terms.push(&monomial, integers.next().unwrap_or_default());
        });
        ring.budget.check().map(|()| PolyBuilder::from_unsorted(terms).finish())
    };
    (0..groups.len())
        .map(|group| (0..groups[group].count).map(|i| output(group, i)).collect())
        .collect()
}

/// All coefficients of all outputs, in pieces.
fn combine(ring: &PolyRing, layout: &Layout, residues: &Residues) -> Result<Vec<Vec<Integer>>> {
    let budget = &ring.budget;
    let mut classes = Vec::new();
    let mut group = 0;
    for class in layout.primes.chunk_by(|a, b| a == b) {
        classes
            .push((class[0], layout.coefficients[group]..layout.coefficients[group + class.len()]));
        group += class.len();
    }
    let each = |primes: usize| Crt::cost(budget.costs(), primes as f64);
    let cost = |(primes, range): &(usize, std::ops::Range<usize>)| {
        each(*primes) * range.len() as f64 + Crt::setup_cost(budget.costs(), *primes as f64)
    };
    let nanoseconds = classes.iter().map(cost).sum();
    let task = budget.task("Modular", nanoseconds as u64);
    let parts = parallel::map(classes.len(), nanoseconds, |class| {
        let ((primes, range), lanes) = (classes[class].clone(), residues.lanes);
        let batches = &residues.batches[..primes.div_ceil(lanes)];
        let gather = |index: usize, gathered: &mut Vec<u64>| {
            for batch in batches {
                gathered.extend(batch[(range.start + index) * lanes..][..lanes].iter().copied());
            }
        };
        Crt::combine_all(&residues.primes[..primes], range.len(), budget, gather, |numbers| {
            task.advance((each(primes) * numbers.len() as f64) as u64)?;
            Ok(numbers.into_iter().map(|number| ring.base().reduce(number)).collect())
        })
    })?;
    Ok(parts.into_iter().flatten().collect())
}
