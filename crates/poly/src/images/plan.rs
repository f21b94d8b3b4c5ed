//! Polynomials laid out for evaluation at many points, one variable after another.

use crate::Poly;
use habicht_rings::Integer;
use std::ops::Range;

/// The terms are ordered so that, when the last remaining axis gets a value, those that merge are
/// neighbours.
pub struct Plan {
    pub coefficients: Vec<Integer>,
    /// By axis; evaluation starts with the last.
    pub levels: Vec<Level>,
    /// For each value that is left at the end, the polynomial that it belongs to.
    pub owners: Vec<usize>,
    pub inputs: usize,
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

impl Plan {
    /// `axes` are all the variables that occur, and their degrees are below 2^32.
    pub fn new(inputs: &[Poly], axes: &[usize]) -> Plan {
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
        Plan {
            coefficients,
            levels,
            owners: alive.iter().map(|&term| owners[term]).collect(),
            inputs: inputs.len(),
        }
    }
}
