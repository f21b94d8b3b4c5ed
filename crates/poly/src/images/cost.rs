//! What the engine is expected to take, in nanoseconds on one thread.

use super::{Kernel, Problem, peeling, rebuild};
use crate::Poly;
use habicht_rings::Crt;
use habicht_rings::lanes::{PRIME_BITS, USUAL_LANES};
use habicht_rings::tuning::Costs;

fn primes_for(bits: f64) -> f64 {
    bits / f64::from(PRIME_BITS) + 1.0
}

fn batches_for(primes: f64) -> f64 {
    (primes / USUAL_LANES as f64).ceil()
}

/// One image of a batch, without the evaluation of its inputs.
pub fn image(costs: &Costs, work: f64) -> f64 {
    costs.image + costs.vector_product * work
}

/// One point of a batch, where the monomials of the outputs are known.
pub fn point_within(costs: &Costs, work: f64, inputs: &[Poly], outputs: usize) -> f64 {
    let steps: usize = inputs.iter().map(|input| 1 + 2 * input.len()).sum();
    image(costs, work)
        + costs.supports_input * steps as f64
        + costs.supports_output * outputs as f64
}

impl<K: Kernel> Problem<'_, K> {
    /// For [`Self::solve`].
    pub fn cost(&self) -> f64 {
        let (axes, costs) = (self.axes(), self.ring.budget.costs());
        let primes = |bits: f64| axes.own_prime.map_or(primes_for(bits), |_| 1.0);
        let batches =
            |bits: f64| axes.own_prime.map_or(batches_for(primes(bits)), |_| costs.scalar_batch);
        let (mut total, mut last, mut last_tree) = (0.0, None, f64::INFINITY);
        for ((group, extent), &bits) in self.groups.iter().zip(&axes.extents).zip(&axes.bits) {
            let size = last
                .filter(|(known, _)| *known == extent)
                .map_or_else(|| extent.rough_size(), |(_, size)| size);
            last = Some((extent, size));
            if last_tree - bits > axes.bits[0] / rebuild::TREES as f64 {
                (total, last_tree) = (total + Crt::setup_cost(costs, primes(bits)), bits);
            }
            let degrees: f64 = extent.degrees.iter().map(|&degree| degree as f64).sum();
            let interpolation = costs.interpolated_point + costs.interpolation_step * degrees;
            let output = if size > 1.0 { costs.interpolated_output } else { 0.0 };
            total += group.count as f64
                * (size * Crt::cost(costs, primes(bits))
                    + batches(bits) * (output + size * interpolation));
        }
        let (points, bits) = (axes.extents[0].rough_size(), axes.bits[0]);
        let reduced = |input: &Poly| {
            input.len() as f64
                * (costs.reduced_term + costs.reduced_bit * input.height_bits() as f64)
        };
        let evaluated = |input: &Poly| {
            let terms = |&v: &usize| (input.len() as f64).min(input.degree(v) as f64 + 1.0);
            costs.evaluated_input + costs.evaluated_term * axes.variables.first().map_or(0.0, terms)
        };
        let reduction: f64 = self.inputs.iter().map(reduced).sum();
        let evaluation: f64 = self.inputs.iter().map(evaluated).sum();
        let images = points * (image(costs, self.kernel.work()) + evaluation);
        let grid = costs.grid_setup + costs.grid_point * points * axes.variables.len() as f64;
        let setup = costs.images_prime * primes(bits)
            + costs.images_setup
            + costs.images_input * self.inputs.len() as f64
            + if points > 1.0 { grid } else { 0.0 };
        total + batches(bits) * (images + reduction + costs.images_batch) + setup
    }

    /// For [`Self::solve_within`], if the largest support has so many terms.
    pub fn cost_within(&self, terms: f64) -> f64 {
        let (primes, costs) = (primes_for(self.groups[0].bits), self.ring.budget.costs());
        let outputs = self.groups.iter().map(|group| group.count).sum();
        let point = point_within(costs, self.kernel.work(), &self.inputs, outputs);
        batches_for(primes) * (peeling::points_for(terms) * point + costs.supports_batch)
            + terms * (costs.supports_term + Crt::cost(costs, primes))
            + costs.supports_setup
    }
}
