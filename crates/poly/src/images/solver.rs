//! The run of a problem on one kind of lanes: choose primes, take images, rebuild.

use super::batch::Batch;
use super::erased::Erased;
use super::problem::Axes;
use super::{Kernel, Primes, Problem, Substitution, rebuild, supports};
use crate::Poly;
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES, USUAL_LANES};
use habicht_rings::proth::{self, WordPrimes};
use habicht_rings::{Capacity, Modulus, Result, parallel};

pub struct Solver<'a, K> {
    pub problem: &'a Problem<'a, K>,
    pub axes: &'a Axes,
    /// Without them, the outputs are interpolated on a grid.
    pub supports: Option<&'a [Poly]>,
}

impl<K: Kernel> Solver<'_, K> {
    pub fn run_in_lanes(self) -> Result<Vec<Vec<Poly>>> {
        let (tuning, count) =
            (self.problem.ring.budget.tuning(), proth::count_for(self.axes.bits[0]));
        let [wide, usual] =
            [MAX_LANES, USUAL_LANES].map(|lanes| count.div_ceil(lanes) as f64 * lanes as f64);
        let fills = wide <= tuning.cutoffs.wide_waste * usual
            && !matches!(self.problem.primes, Primes::Given(_));
        tuning.instructions.run_wide(fills, self)
    }

    /// The primes, in whole batches, and how many each group needs.
    fn primes(&self, lanes: usize) -> Result<(Vec<u64>, Vec<usize>)> {
        let Solver { problem: Problem { primes, ring, .. }, axes, .. } = self;
        if let Some(prime) = axes.own_prime {
            return Ok((vec![prime], vec![1; axes.bits.len()]));
        }
        let enough = |suits: &dyn Fn(u64) -> bool| {
            WordPrimes::new(&ring.budget).enough(axes.bits[0], lanes, |p| Ok(suits(p)))
        };
        let mut primes = match primes {
            Primes::Any => enough(&|_| true)?,
            Primes::Avoiding(avoid) => enough(&|p| Modulus::new(p).residue(avoid) != 0)?,
            Primes::Given(primes) => primes.clone(),
        };
        // The bounds descend, so one pass over the primes serves all groups.
        let (mut needs, mut capacity, mut used) =
            (vec![0; axes.bits.len()], Capacity::default(), 0);
        for (need, &bits) in needs.iter_mut().zip(&axes.bits).rev() {
            while capacity.lacking(bits) > 0 {
                capacity.add(primes[used]);
                used += 1;
            }
            *need = used;
        }
        primes.truncate(needs[0].next_multiple_of(lanes));
        Ok((primes, needs))
    }
}

impl<K: Kernel> LaneJob for Solver<'_, K> {
    type Output = Result<Vec<Vec<Poly>>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Solver { problem, axes, supports } = self;
        let (primes, needs) = self.primes(L::COUNT)?;
        let kernel = Erased::new(&problem.kernel);
        if let Some(supports) = supports {
            let Problem { ring, inputs, groups, .. } = problem;
            return supports::WithinSupports { ring, kernel: &kernel, inputs, groups, supports }
                .solve(lanes, &primes, needs[0]);
        }
        let terms: usize = problem.inputs.iter().map(Poly::len).sum();
        let (layout, substitution) = parallel::both(
            30.0 * axes.extents[0].volume().min(terms as f64),
            || rebuild::Layout::new(&problem.groups, &axes.extents, &needs, &problem.ring.budget),
            || Ok(Substitution::new(&problem.inputs, &axes.variables)),
        )?;
        let batch = Batch::new(&kernel, substitution, &layout);
        let batches = batch.all(lanes, &primes, &problem.ring.budget)?;
        let batches = Vec::from_iter(batches.iter().map(|own| bytemuck::cast_slice(own)));
        let residues = rebuild::Residues { primes: &primes, lanes: L::COUNT, batches: &batches };
        rebuild::outputs(problem.ring, &problem.groups, axes, &layout, &residues)
    }
}
