//! The choice of what to interpolate, and how. The terms of a gcd are not known beforehand, so the
//! sparse method is given a share of the time that the dense one would take.

use super::setup::{Setup, TARGETS, Target};
use habicht_rings::tuning::Costs;
use habicht_rings::{Ring, proth};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GcdMethod {
    Dense,
    Sparse,
}

pub struct Plan {
    /// The target with the smallest grid.
    pub dense_target: Target,
    /// The longest sequence of points that the sparse method may take first.
    pub sparse_points: usize,
}

/// Nanoseconds for the univariate gcd at one point.
pub fn point_cost(costs: &Costs, degree: f64) -> f64 {
    degree * (costs.gcd_degree + costs.gcd_degree_pair * degree.min(costs.gcd_level_degree))
}

impl Plan {
    pub fn new(setup: &Setup, forced: Option<GcdMethod>) -> Plan {
        /// A cofactor costs a division at each point, so its grid must be this much smaller.
        const HANDICAP: f64 = 1.2;
        let (costs, [f, g]) = (setup.ring.budget().costs(), setup.inputs);
        let sizes = TARGETS.map(|target| (setup.extent(target).size(), target));
        let smaller = |best: (f64, Target), next: (f64, Target)| {
            if HANDICAP * next.0 < best.0 { next } else { best }
        };
        let (points, dense_target) = sizes.into_iter().fold(sizes[0], smaller);
        let (terms, degree) =
            ((f.len() + g.len()) as f64, f.degree(setup.main).max(g.degree(setup.main)) as f64);
        let (point, outer) =
            (point_cost(costs, degree), points.powf(1.0 / setup.others.len().max(1) as f64));
        let sparse_points = match forced {
            Some(GcdMethod::Sparse) if !setup.others.is_empty() => usize::MAX,
            // Inputs that fill their own grid have no sparse divisor worth seeking.
            None if points > 16.0 && points * degree > costs.gcd_sparse_room * terms => {
                let lines = setup.extent(dense_target).degrees.iter().sum::<u64>() as f64;
                let dense = points * (point + costs.gcd_line_step * lines)
                    + costs.gcd_evaluated_term * terms * outer;
                // The terms are sought once, and the dense work is repeated for each prime.
                let bits = f.height_bits().min(g.height_bits()) as f64 / 2.0;
                let primes =
                    if setup.ring.base().is_modular() { 1 } else { proth::count_for(bits) };
                let allowance = costs.gcd_sparse_share * dense * primes as f64;
                // n points, walked twice, cost `linear n + square n^2`.
                let linear = 2.0 * (point + costs.gcd_walked_term * terms);
                // The ratios are roots, which take a power for each bit of the prime.
                let words = (setup.ring.base().bits(0.0) / 64.0).ceil().max(1.0);
                let square = costs.gcd_recurrence * setup.degree as f64 * words.powi(4);
                (((linear * linear + 4.0 * square * allowance).sqrt() - linear) / (2.0 * square))
                    as usize
            }
            _ => 0,
        };
        Plan { dense_target, sparse_points }
    }
}
