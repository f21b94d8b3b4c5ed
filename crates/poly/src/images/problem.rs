//! A kernel with its inputs, and the bounds on its outputs.

use super::solver::Solver;
use super::{Extent, Kernel, Outline};
use crate::{Poly, PolyRing};
use habicht_rings::lanes::{LaneJob, Montgomery};
use habicht_rings::{Integer, Modulus, Result};

/// Outputs that share bounds. Earlier groups should be the larger ones.
#[derive(Clone)]
pub struct Group {
    pub count: usize,
    /// Every coefficient is at most `2^bits` in size.
    pub bits: f64,
    /// Bounds the degree in each of the problem's variables, and the total degree.
    pub extent: Extent,
    /// The total degree of each output, if all are known to be homogeneous.
    pub homogeneous: Option<Vec<i64>>,
}

impl Group {
    pub fn outline(&self) -> Outline {
        Outline::new(self.extent.clone(), self.homogeneous.is_some())
    }
}

pub struct Problem<'a, K> {
    pub ring: &'a PolyRing,
    pub kernel: K,
    /// Over Z; under a modulus, lifted.
    pub inputs: Vec<Poly>,
    /// The variables that occur, ascending.
    pub variables: Vec<usize>,
    pub groups: Vec<Group>,
    pub primes: Primes,
}

/// The primes that a kernel can work with.
pub enum Primes {
    Any,
    /// All that do not divide this number.
    Avoiding(Integer),
    /// These, which are enough, in whole batches of the usual size.
    Given(Vec<u64>),
}

/// The variables that occur in any of the polynomials, ascending.
pub fn occurring_variables(polys: &[Poly]) -> Vec<usize> {
    let mut occurs = vec![false; polys.first().map_or(0, Poly::variables)];
    for degrees in polys.iter().filter(|poly| !poly.is_constant()).map(Poly::degrees) {
        occurs.iter_mut().zip(degrees).for_each(|(occurs, degree)| *occurs |= degree > 0);
    }
    (0..occurs.len()).filter(|&variable| occurs[variable]).collect()
}

/// What is interpolated.
pub(super) struct Axes {
    pub variables: Vec<usize>,
    /// The variable that is set to 1, because homogeneity gives back its exponents.
    pub dropped: Option<usize>,
    /// For each group; each contains the next.
    pub extents: Vec<Extent>,
    pub bits: Vec<f64>,
    /// The ring's modulus, if it can be the one prime; else the work is done over Z.
    pub own_prime: Option<u64>,
}

impl<K: Kernel> Problem<'_, K> {
    pub(super) fn axes(&self) -> Axes {
        let is_homogeneous = self.groups.iter().all(|group| group.homogeneous.is_some());
        let widest = (0..self.variables.len()).max_by_key(|&i| self.groups[0].extent.degrees[i]);
        let dropped = widest.filter(|_| is_homogeneous);
        let kept = || (0..self.variables.len()).filter(|&i| Some(i) != dropped);
        let mut extents: Vec<Extent> = (self.groups.iter())
            .map(|group| Extent::new(kept().map(|i| group.extent.degrees[i]), group.extent.total))
            .collect();
        let mut bits: Vec<f64> = self.groups.iter().map(|group| group.bits).collect();
        for later in (1..extents.len()).rev() {
            extents[later - 1] = extents[later - 1].union(&extents[later]);
            bits[later - 1] = bits[later - 1].max(bits[later]);
        }
        let points = extents[0].degrees.iter().copied().max().unwrap_or(0).max(2);
        let own_prime = self.ring.base().word().map(Modulus::value).filter(|&p| {
            p > points
                && matches!(self.primes, Primes::Any)
                && self.ring.is_domain().unwrap_or(false)
        });
        let variables = kept().map(|i| self.variables[i]).collect();
        Axes { variables, dropped: dropped.map(|i| self.variables[i]), extents, bits, own_prime }
    }

    /// Whether one batch modulo the ring's own modulus does it all.
    pub fn has_own_prime(&self) -> bool {
        self.axes().own_prime.is_some()
    }

    /// The outputs, group by group.
    pub fn solve(mut self) -> Result<Vec<Vec<Poly>>> {
        let (axes, budget) = (self.axes(), &self.ring.budget);
        budget.check_integer_bits(axes.own_prime.map_or(axes.bits[0], |_| 64.0))?;
        budget.check_degree(axes.extents[0].total as f64)?;
        let highest =
            self.inputs.iter().filter(|input| !input.is_constant()).flat_map(Poly::degrees).max();
        budget.check_degree(highest.unwrap_or(0) as f64)?;
        let sizes =
            self.groups.iter().zip(&axes.extents).map(|(group, e)| group.count as f64 * e.size());
        let bytes = sizes
            .zip(&axes.bits)
            .map(|(size, bits)| size * (100.0 + axes.own_prime.map_or(bits / 3.0, |_| 0.0)));
        budget.check_terms(axes.extents[0].size())?;
        budget.check_bytes(bytes.sum())?;
        if let Some(dropped) = axes.dropped {
            for input in &mut self.inputs {
                *input = input.map_exponents(input.variables(), |old, new| {
                    new.copy_from_slice(old);
                    new[dropped] = 0;
                });
            }
        }
        let solver = Solver { problem: &self, axes: &axes, supports: None };
        match axes.own_prime {
            Some(prime) => solver.run(Montgomery::new(prime)),
            None => solver.run_in_lanes(),
        }
    }

    /// [`Self::solve`], given for each output a polynomial that has all its monomials.
    pub fn solve_within(self, supports: &[Poly]) -> Result<Vec<Vec<Poly>>> {
        let (axes, budget) = (Axes { own_prime: None, ..self.axes() }, &self.ring.budget);
        let terms = supports.iter().map(Poly::len).sum::<usize>() as f64;
        budget.check_integer_bits(axes.bits[0])?;
        budget.check_bytes(terms * (150.0 + axes.bits[0] / 3.0))?;
        Solver { problem: &self, axes: &axes, supports: Some(supports) }.run_in_lanes()
    }
}
