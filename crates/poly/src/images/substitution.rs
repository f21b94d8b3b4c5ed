//! Polynomials laid out for evaluation at many points, one variable after another.

use super::Extent;
use crate::Poly;
use habicht_rings::{Integer, Result};
use std::ops::Range;

/// The terms are ordered so that, when the last remaining axis gets a value, those that merge are
/// neighbours.
pub struct Substitution {
    pub coefficients: Vec<Integer>,
    /// By axis; evaluation starts with the last.
    pub levels: Vec<Level>,
    /// For each value that is left at the end, the polynomial that it belongs to.
    owners: Vec<usize>,
    inputs: usize,
}

pub struct Level {
    /// The exponent of this axis in each term.
    pub exponents: Vec<u32>,
    ends: Vec<usize>,
    pub degree: usize,
}

impl Level {
    /// The runs of terms that merge.
    #[inline(always)]
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end)..end))
    }
}

impl Substitution {
    /// `axes` are all the variables that occur, and their degrees are below 2^32.
    pub fn new(inputs: &[Poly], axes: &[usize]) -> Substitution {
        let (mut owners, mut coefficients, mut keys) = (Vec::new(), Vec::new(), Vec::new());
        let mut places = vec![0; inputs.first().map_or(0, Poly::variables)];
        axes.iter().rev().enumerate().for_each(|(place, &variable)| places[variable] = place);
        for (owner, input) in inputs.iter().enumerate() {
            if axes.is_empty() {
                coefficients.extend_from_slice(input.coefficients());
            } else {
                let reversed = input.rename(axes.len(), &places);
                coefficients.extend_from_slice(reversed.coefficients());
                keys.extend(
                    (0..input.len()).flat_map(|term| reversed.exponents(term)).map(|e| e as u32),
                );
            }
            owners.resize(coefficients.len(), owner);
        }
        let mut alive: Vec<usize> = (0..coefficients.len()).collect();
        let mut levels = Vec::new();
        for place in 0..axes.len() {
            let key = |term: usize| &keys[term * axes.len()..][place..axes.len()];
            let exponents: Vec<u32> = alive.iter().map(|&term| key(term)[0]).collect();
            let (mut ends, mut merged) = (Vec::new(), Vec::new());
            for run in alive
                .chunk_by(|&a, &b| owners[a] == owners[b] && key(a)[1..].iter().eq(&key(b)[1..]))
            {
                ends.push(ends.last().unwrap_or(&0) + run.len());
                merged.push(run[0]);
            }
            let degree = exponents.iter().copied().max().unwrap_or(0) as usize;
            levels.insert(0, Level { exponents, ends, degree });
            alive = merged;
        }
        Substitution {
            coefficients,
            levels,
            owners: alive.iter().map(|&term| owners[term]).collect(),
            inputs: inputs.len(),
        }
    }

    /// Calls `visit` with each point whose last coordinate is in `outer`, and with the values of
    /// the polynomials there, while that answers `true`. Tells whether it always did.
    ///
    /// `substitute(axis, coordinate, terms, merged)` puts the sum of each run of that level in
    /// `merged`. It is called only for the axes that have changed, and those within them.
    #[inline(always)]
    pub fn walk<V: Clone>(
        &self,
        extent: &Extent,
        outer: Range<u64>,
        (coefficients, zero): (&[V], V),
        mut substitute: impl FnMut(usize, u64, &[V], &mut Vec<V>) -> Result<()>,
        mut visit: impl FnMut(&[u64], &[V]) -> Result<bool>,
    ) -> Result<bool> {
        let axes = self.levels.len();
        let (mut stages, mut values) = (vec![Vec::new(); axes], vec![zero; self.inputs]);
        let (mut point, mut changed) = (vec![0; axes], axes);
        point.last_mut().into_iter().for_each(|last| *last = outer.start);
        loop {
            for axis in (0..changed).rev() {
                let (inner, later) = stages.split_at_mut(axis + 1);
                inner[axis].clear();
                substitute(
                    axis,
                    point[axis],
                    later.first().map_or(coefficients, Vec::as_slice),
                    &mut inner[axis],
                )?;
            }
            for (&owner, value) in
                self.owners.iter().zip(stages.first().map_or(coefficients, Vec::as_slice))
            {
                values[owner] = value.clone();
            }
            if !visit(&point, &values)? {
                return Ok(false);
            }
            if !extent.advance(&mut point) || point.last() == Some(&outer.end) {
                return Ok(true);
            }
            changed = point.iter().position(|&e| e > 0).map_or(0, |axis| axis + 1);
        }
    }
}
