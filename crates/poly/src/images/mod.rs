//! The images engine, shared by chains and determinants.
//!
//! An image is the input modulo a word prime at a point. The engine runs a kernel on enough
//! images for proven bounds, several primes at a time in vector lanes, and rebuilds the kernel's
//! outputs by interpolation and the remainder theorem. No prime and no point is unlucky.

mod batch;
mod conjugates;
mod digits;
mod erased;
mod grid;
mod interpolation;
mod peeling;
mod plan;
mod rebuild;
mod sparse;

pub use conjugates::Radicals;
pub use grid::{Extent, Grid};
pub use plan::Plan;

use crate::{Poly, PolyRing};
use batch::Batch;
use erased::Erased;
use habicht_rings::lanes::{Instructions, LaneJob, Lanes, MAX_LANES, Mask, Montgomery};
use habicht_rings::{Budget, Integer, Modulus, Result, Ring, primes, proth};

/// A polynomial map with integer coefficients, computed in lanes.
pub trait Kernel: Sync {
    /// About the number of vector products in one image.
    fn work(&self) -> f64;

    /// From tight inputs, fills in the groups that `image` has room for. Returns the lanes whose
    /// values are wrong because their branches differ from the others'; a single lane never does.
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<'_, L::Vector>,
        budget: &Budget,
    ) -> Result<Mask>;

    /// [`Self::image`] with the vector instructions enabled.
    #[inline(never)]
    fn run<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<'_, L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        lanes.vectorize(
            #[inline(always)]
            || self.image(lanes, inputs, image, budget),
        )
    }
}

/// Outputs as fractions, so that kernels need not divide. They start as 0/1.
pub struct Image<'a, V> {
    /// Group after group, each loose.
    pub numerators: &'a mut [V],
    /// One for each group, of size at most P.
    pub denominators: &'a mut [V],
    pub scratch: &'a mut Vec<V>,
}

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
    /// These, which are enough, with a batch to spare.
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

/// An upper bound, at least 0, on log2 of a vector's length, from log2 of its entries' sizes.
pub fn log2_length(entries: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = entries.clone().fold(0.0, f64::max);
    let squares: f64 = entries.map(|entry| (2.0 * (entry - top)).exp2()).sum();
    (top + squares.log2() / 2.0).max(0.0) * (1.0 + 1e-12) + 1e-7
}

/// Nanoseconds for one coefficient from its residues.
fn rebuild_cost(primes: f64) -> f64 {
    60.0 + primes * (8.0 + 0.45 * primes.min(9.0 * primes.sqrt()))
}

/// What is interpolated.
struct Axes {
    variables: Vec<usize>,
    /// The variable that is set to 1, because homogeneity gives back its exponents.
    dropped: Option<usize>,
    /// For each group; each contains the next.
    extents: Vec<Extent>,
    bits: Vec<f64>,
    /// The ring's modulus, if it can be the one prime; else the work is done over Z.
    own_prime: Option<u64>,
}

impl<K: Kernel> Problem<'_, K> {
    fn axes(&self) -> Axes {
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
            p > points && primes::is_prime_word(p) && matches!(self.primes, Primes::Any)
        });
        let variables = kept().map(|i| self.variables[i]).collect();
        Axes { variables, dropped: dropped.map(|i| self.variables[i]), extents, bits, own_prime }
    }

    /// Whether one batch modulo the ring's own modulus does it all.
    pub fn has_own_prime(&self) -> bool {
        self.axes().own_prime.is_some()
    }

    /// Estimated nanoseconds on one thread.
    pub fn cost(&self) -> f64 {
        let axes = self.axes();
        let primes = |bits: f64| axes.own_prime.map_or(bits / 49.0 + 1.0, |_| 1.0);
        // A scalar product costs about twice a vector one.
        let batches = |bits: f64| axes.own_prime.map_or((primes(bits) / 4.0).ceil(), |_| 2.0);
        let tree = |primes: f64| primes * (500.0 + 40.0 * primes.sqrt());
        let (mut total, mut last, mut last_tree) = (0.0, None, f64::INFINITY);
        for ((group, extent), &bits) in self.groups.iter().zip(&axes.extents).zip(&axes.bits) {
            let size = last
                .filter(|(known, _)| *known == extent)
                .map_or_else(|| extent.rough_size(), |(_, size)| size);
            last = Some((extent, size));
            let lines = extent.degrees.iter().sum::<u64>() as f64 * size;
            if last_tree - bits > axes.bits[0] / rebuild::TREES as f64 {
                (total, last_tree) = (total + tree(primes(bits)), bits);
            }
            let rebuild = rebuild_cost(primes(bits));
            total += group.count as f64
                * (batches(bits) * (0.45 * lines + 12.0 * size) + size * rebuild);
        }
        let (points, bits) = (axes.extents[0].rough_size(), axes.bits[0]);
        let digits = |input: &Poly| input.len() as f64 * (3.0 + input.height_bits() as f64 / 30.0);
        let reduction: f64 = self.inputs.iter().map(digits).sum();
        let innermost = |input: &Poly| {
            axes.variables
                .first()
                .map_or(0.0, |&v| (input.len() as f64).min(input.degree(v) as f64 + 1.0))
        };
        let evaluation: f64 = self.inputs.iter().map(|input| 5.0 + innermost(input)).sum();
        let images = points * (100.0 + 0.6 * self.kernel.work() + evaluation);
        let setup = 1000.0 * primes(bits) + 8000.0;
        total + batches(bits) * (images + reduction + 2500.0) + setup
    }

    /// The outputs, group by group.
    pub fn solve(mut self, instructions: Instructions) -> Result<Vec<Vec<Poly>>> {
        let (axes, budget) = (self.axes(), self.ring.budget());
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
        let job = Job { problem: &self, axes: &axes, supports: None };
        match axes.own_prime {
            Some(prime) => job.run(Montgomery::new(prime)),
            None => instructions.run(job),
        }
    }

    /// Estimated nanoseconds for [`Self::solve_within`], if the largest support has so many terms.
    pub fn cost_within(&self, terms: f64) -> f64 {
        let primes = self.groups[0].bits / 49.0 + 1.0;
        let outputs = self.groups.iter().map(|group| group.count).sum();
        let point = sparse::point_cost(self.kernel.work(), &self.inputs, outputs);
        let images = (peeling::POINTS_PER_TERM * terms + 50.0) * point + 60_000.0;
        (primes / 4.0).ceil() * images + terms * (250.0 + rebuild_cost(primes)) + 250_000.0
    }

    /// [`Self::solve`], given for each output a polynomial that has all its monomials.
    pub fn solve_within(
        self,
        supports: &[Poly],
        instructions: Instructions,
    ) -> Result<Vec<Vec<Poly>>> {
        let (axes, budget) = (Axes { own_prime: None, ..self.axes() }, self.ring.budget());
        let terms = supports.iter().map(Poly::len).sum::<usize>() as f64;
        budget.check_integer_bits(axes.bits[0])?;
        budget.check_bytes(terms * (150.0 + axes.bits[0] / 3.0))?;
        instructions.run(Job { problem: &self, axes: &axes, supports: Some(supports) })
    }
}

struct Job<'a, K> {
    problem: &'a Problem<'a, K>,
    axes: &'a Axes,
    /// Without them, the outputs are interpolated on a grid.
    supports: Option<&'a [Poly]>,
}

impl<K> Job<'_, K> {
    /// The primes, in whole batches, and how many each group needs.
    fn primes(&self, lanes: usize) -> Result<(Vec<u64>, Vec<usize>)> {
        let Job { problem: Problem { primes, ring, .. }, axes, .. } = self;
        if let Some(prime) = axes.own_prime {
            return Ok((vec![prime], vec![1; axes.bits.len()]));
        }
        let first = |spare: usize| {
            proth::primes(proth::count_for(axes.bits[0]) + spare + MAX_LANES, ring.budget())
        };
        let mut primes = match primes {
            Primes::Any => first(0)?,
            Primes::Avoiding(avoid) => first(avoid.bits() as usize / 40)?
                .into_iter()
                .filter(|&p| Modulus::new(p).residue(avoid) != 0)
                .collect(),
            Primes::Given(primes) => primes.clone(),
        };
        let reached = primes
            .iter()
            .scan(-2.001, |sum, &p| Some(std::mem::replace(sum, *sum + (p as f64).log2())));
        let reached: Vec<f64> = reached.collect();
        let needs: Vec<usize> =
            axes.bits.iter().map(|bits| reached.partition_point(|r| r < bits).max(1)).collect();
        primes.truncate(needs[0].next_multiple_of(lanes));
        Ok((primes, needs))
    }
}

impl<K: Kernel> LaneJob for Job<'_, K> {
    type Output = Result<Vec<Vec<Poly>>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Job { problem, axes, supports } = self;
        let (primes, needs) = self.primes(L::COUNT)?;
        let kernel = Erased {
            in_lanes: &|lanes, inputs, image, budget| {
                problem.kernel.run(lanes, inputs, image, budget)
            },
            alone: &|lanes, inputs, image, budget| problem.kernel.run(lanes, inputs, image, budget),
            work: problem.kernel.work(),
        };
        if let Some(supports) = supports {
            let Problem { ring, inputs, groups, .. } = problem;
            return sparse::Sparse { ring, kernel: &kernel, inputs, groups, supports }
                .solve(lanes, &primes, needs[0]);
        }
        let layout =
            rebuild::Layout::new(&problem.groups, &axes.extents, &needs, problem.ring.budget())?;
        let batch = Batch::new(&kernel, Plan::new(&problem.inputs, &axes.variables), &layout);
        let batches = batch.all(lanes, &primes, problem.ring.budget())?;
        let residues = rebuild::Residues { primes: &primes, lanes: L::COUNT, batches: &batches };
        rebuild::outputs(problem.ring, &problem.groups, axes, &layout, &residues)
    }
}
