//! The engine for one or two words whose outputs need few primes. These primes and their remainder trees are
//! kept, and nothing is laid out, so that a call takes about a microsecond.

use super::Kernel;
use super::erased::Erased;
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES, USUAL_LANES};
use habicht_rings::tuning::Costs;
use habicht_rings::{Budget, Capacity, Crt, Integer, Modulus, Result, proth};
use once_cell::sync::OnceCell;

const MOST_PRIMES: usize = 6 * USUAL_LANES;

struct Prime {
    modulus: Modulus,
    /// Of the primes up to this one.
    capacity: Capacity,
    crt: OnceCell<Crt>,
}

/// The primes for outputs of a known size.
#[derive(Clone, Copy)]
pub struct FewPrimes {
    all: &'static [Prime],
    needed: usize,
}

impl FewPrimes {
    /// `None` if outputs of size up to `2^bits` need more than a few.
    pub fn new(bits: f64, budget: &Budget) -> Result<Option<FewPrimes>> {
        static ALL: OnceCell<Vec<Prime>> = OnceCell::new();
        if proth::count_for(bits) > MOST_PRIMES {
            return Ok(None);
        }
        let all = ALL.get_or_try_init(|| {
            let mut capacity = Capacity::default();
            let prime = |prime: u64| {
                capacity.add(prime);
                Prime { modulus: Modulus::new(prime), capacity, crt: OnceCell::new() }
            };
            proth::primes(MOST_PRIMES, budget).map(|primes| primes.into_iter().map(prime).collect())
        })?;
        Ok(all
            .iter()
            .position(|prime| prime.capacity.lacking(bits) == 0)
            .map(|last| FewPrimes { all, needed: last + 1 }))
    }

    /// Nanoseconds for [`Self::solve`].
    pub fn cost(self, costs: &Costs, work: f64, outputs: usize) -> f64 {
        self.needed.div_ceil(USUAL_LANES) as f64
            * (costs.few_primes_batch + super::cost::image(costs, work))
            + outputs as f64 * Crt::cost(costs, self.needed as f64)
    }

    /// The outputs one after another, given how many each group has.
    pub fn solve(
        self,
        kernel: &impl Kernel,
        inputs: &[i128],
        counts: &[usize],
        budget: &Budget,
    ) -> Result<Vec<Integer>> {
        let residues = budget.tuning().instructions.run(Images {
            primes: self,
            kernel,
            inputs,
            counts,
            budget,
        })?;
        let crt = self.all[self.needed - 1].crt.get_or_try_init(|| {
            let primes = self.all[..self.needed].iter().map(|prime| prime.modulus.value());
            Crt::new(&Vec::from_iter(primes), usize::MAX, budget)
        })?;
        Ok(residues.iter().map(|own| crt.combine(&own[..self.needed])).collect())
    }
}

struct Images<'a, K> {
    primes: FewPrimes,
    kernel: &'a K,
    inputs: &'a [i128],
    counts: &'a [usize],
    budget: &'a Budget,
}

impl<K: Kernel> LaneJob for Images<'_, K> {
    /// The residues of each output.
    type Output = Result<Vec<[u64; MOST_PRIMES]>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Images { primes, kernel, inputs, counts, budget } = self;
        let kernel = Erased::new(kernel);
        let outputs = counts.iter().sum();
        let (mut residues, mut scratch) = (vec![[0; MOST_PRIMES]; outputs], Vec::new());
        let mut space = vec![lanes.zero(); inputs.len() + outputs + counts.len()];
        let (values, rest) = space.split_at_mut(inputs.len());
        let (numerators, denominators) = rest.split_at_mut(outputs);
        for first in (0..primes.needed).step_by(L::COUNT) {
            let moduli: [Modulus; MAX_LANES] =
                std::array::from_fn(|lane| primes.all[first + lane % L::COUNT].modulus);
            let lanes = lanes.with_primes(&moduli.map(Modulus::value));
            lanes.vectorize(
                #[inline(always)]
                || {
                    for (value, &input) in values.iter_mut().zip(inputs) {
                        let size = match input.unsigned_abs() {
                            small if small >> 46 == 0 => lanes.constant(small as u64),
                            large => {
                                let residue = |lane: usize| {
                                    if lane < L::COUNT {
                                        moduli[lane].reduce_wide(large)
                                    } else {
                                        0
                                    }
                                };
                                lanes.pack(std::array::from_fn(residue))
                            }
                        };
                        *value = if input < 0 { lanes.neg(size) } else { size };
                    }
                    numerators.fill(lanes.zero());
                    denominators.fill(lanes.constant(1));
                    kernel.image(
                        lanes,
                        values,
                        [numerators, denominators],
                        &mut scratch,
                        budget,
                    )?;
                    lanes.invert_all(denominators);
                    let mut slots = numerators.iter().zip(&mut residues);
                    for (&inverse, &count) in denominators.iter().zip(counts) {
                        for (&value, own) in slots.by_ref().take(count) {
                            own[first..][..L::COUNT].copy_from_slice(
                                &lanes.unpack(lanes.mul_tight(value, inverse))[..L::COUNT],
                            );
                        }
                    }
                    Ok(())
                },
            )?;
        }
        Ok(residues)
    }
}
