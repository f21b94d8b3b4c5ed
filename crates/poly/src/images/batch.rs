//! All the work for one batch of primes: reduce, evaluate, run the kernel, interpolate.

use super::Image;
use super::interpolation::interpolate;
use super::plan::{Level, Plan};
use super::rebuild::Layout;
use crate::parallel;
use habicht_rings::lanes::{DIGIT_BITS, Lanes, MAX_LANES, Mask, Montgomery};
use habicht_rings::{Budget, Integer, Result, Task};
use std::ops::Range;

type Run<'a, L> = &'a (
        dyn Fn(L, &[<L as Lanes>::Vector], Image<<L as Lanes>::Vector>, &Budget) -> Result<Mask>
            + Sync
    );

/// The powers of 0, 1, 2, …
type Tables<L> = Vec<Vec<<L as Lanes>::Vector>>;

/// A kernel without its type, so that the code here is compiled once for all kernels.
pub struct Erased<'a, L: Lanes> {
    pub in_lanes: Run<'a, L>,
    pub alone: Run<'a, Montgomery>,
    pub work: f64,
}

pub struct Batch<'a, L: Lanes> {
    kernel: &'a Erased<'a, L>,
    plan: Plan,
    layout: &'a Layout,
    /// The digits of all coefficients, and each one's place among them and sign.
    digits: Vec<u64>,
    numbers: Vec<(Range<usize>, bool)>,
}

/// The outputs at a run of points.
struct Slab<V> {
    numerators: Vec<V>,
    denominators: Vec<V>,
    /// How many groups each point belongs to.
    groups: Vec<usize>,
}

fn push_digits(value: &Integer, digits: &mut Vec<u64>) {
    let (mut limbs, mut buffer, mut held) = (value.limbs(), 0u128, 0);
    for _ in 0..value.bits().div_ceil(DIGIT_BITS.into()) {
        if held < DIGIT_BITS {
            (buffer, held) = (buffer | u128::from(limbs.next().unwrap_or(0)) << held, held + 64);
        }
        digits.push(buffer as u64 & ((1 << DIGIT_BITS) - 1));
        (buffer, held) = (buffer >> DIGIT_BITS, held - DIGIT_BITS);
    }
}

/// The tight powers `0..=degree`; halving keeps the products independent of each other.
#[inline(always)]
fn powers<L: Lanes>(lanes: L, base: L::Vector, degree: usize, table: &mut Vec<L::Vector>) {
    table.clear();
    table.extend([lanes.constant(1), base]);
    for e in 2..=degree {
        table.push(lanes.mul_tight(table[e / 2], table[e - e / 2]));
    }
}

#[inline(always)]
fn substitute<L: Lanes>(
    lanes: L,
    level: &Level,
    terms: &[L::Vector],
    powers: &[L::Vector],
    merged: &mut Vec<L::Vector>,
) {
    merged.clear();
    for run in level.runs() {
        let (terms, exponents) = (&terms[run.clone()], &level.exponents[run]);
        // The exponents ascend, so the last tells whether any is missing.
        merged.push(if exponents[terms.len() - 1] as usize == terms.len() - 1 {
            let powers = &powers[..terms.len()];
            lanes.dot(
                terms.len(),
                #[inline(always)]
                |i| (terms[i], powers[i]),
            )
        } else {
            lanes.dot(
                terms.len(),
                #[inline(always)]
                |i| (terms[i], powers[exponents[i] as usize]),
            )
        });
    }
}

impl<'a, L: Lanes> Batch<'a, L> {
    pub fn new(kernel: &'a Erased<'a, L>, plan: Plan, layout: &'a Layout) -> Self {
        let mut digits = Vec::new();
        let number = |value: &Integer| {
            let start = digits.len();
            push_digits(value, &mut digits);
            (start..digits.len(), value.is_negative())
        };
        let numbers = plan.coefficients.iter().map(number).collect();
        Batch { kernel, plan, layout, digits, numbers }
    }

    fn images_cost(&self) -> f64 {
        let evaluation = self.plan.levels.first().map_or(0, |level| level.exponents.len());
        self.layout.points() as f64 * (100.0 + 0.6 * self.kernel.work + evaluation as f64)
    }

    /// The residues for every batch of the primes.
    pub fn all(&self, lanes: L, primes: &[u64], budget: &Budget) -> Result<Vec<Vec<u64>>> {
        let (batches, each) =
            (primes.len() / L::COUNT, self.images_cost() + self.digits.len() as f64 + 3000.0);
        let task = budget.task("Modular", (batches * self.layout.points()) as u64);
        parallel::map(batches, batches as f64 * each, |index| {
            let lanes = lanes.with_primes(&primes[index * L::COUNT..]);
            self.residues(lanes, self.layout.groups_needing(index * L::COUNT), budget, &task)
        })
    }

    /// The residues of the coefficients of the first `groups` groups: output by output, then
    /// coefficient by coefficient, then lane by lane.
    fn residues(&self, lanes: L, groups: usize, budget: &Budget, task: &Task) -> Result<Vec<u64>> {
        const SLAB_NANOSECONDS: f64 = 100_000.0;
        let coefficients = lanes.vectorize(
            #[inline(always)]
            || self.reduce(lanes),
        );
        let known = lanes.vectorize(
            #[inline(always)]
            || self.known_powers(lanes),
        );
        let outer =
            self.layout.grid(0).extent.degrees.last().map_or(1, |&degree| degree as usize + 1);
        let width = outer.div_ceil((self.images_cost() / SLAB_NANOSECONDS).ceil() as usize);
        let slabs = parallel::map(outer.div_ceil(width), self.images_cost(), |index| {
            let range = (index * width) as u64..((index + 1) * width) as u64;
            lanes.vectorize(
                #[inline(always)]
                || self.slab(lanes, (&coefficients, &known), range, groups, budget, task),
            )
        })?;
        if self.layout.points() == 1 {
            return Ok(lanes.vectorize(
                #[inline(always)]
                || unpack_all(lanes, &slabs[0].numerators),
            ));
        }
        let outputs = self.layout.first_output(groups);
        let nanoseconds =
            (outputs * self.layout.points()) as f64 * self.layout.grid(0).extent.total as f64 / 4.0;
        let columns = parallel::map(outputs, nanoseconds, |output| {
            let grid = self.layout.grid(self.layout.group_of(output));
            let mut values = Vec::with_capacity(grid.size);
            for slab in &slabs {
                let mut rest = &slab.numerators[..];
                for &groups in &slab.groups {
                    let (own, later) = rest.split_at(self.layout.first_output(groups));
                    values.extend(own.get(output));
                    rest = later;
                }
            }
            interpolate(lanes, grid, &mut values, budget)?;
            Ok(lanes.vectorize(
                #[inline(always)]
                || unpack_all(lanes, &values),
            ))
        })?;
        Ok(parallel::joined(columns))
    }

    #[inline(always)]
    fn reduce(&self, lanes: L) -> Vec<L::Vector> {
        let longest = self.numbers.iter().map(|(digits, _)| digits.len()).max().unwrap_or(0);
        let (mut scales, scale) = (Vec::new(), lanes.digit_scale());
        powers(lanes, lanes.mul_tight(lanes.digit(1 << DIGIT_BITS), scale), longest, &mut scales);
        for power in &mut scales {
            *power = lanes.mul_tight(*power, scale);
        }
        let mut reduced = Vec::with_capacity(self.numbers.len());
        for (place, negative) in &self.numbers {
            let digits = &self.digits[place.clone()];
            let scales = &scales[..digits.len()];
            let value = lanes.dot(
                digits.len(),
                #[inline(always)]
                |i| (lanes.digit(digits[i]), scales[i]),
            );
            reduced.push(if *negative { lanes.neg(value) } else { value });
        }
        reduced
    }

    /// For each axis, the powers of those of its values that recur, as far as they fit the cache.
    #[inline(always)]
    fn known_powers(&self, lanes: L) -> Vec<Tables<L>> {
        const MOST_VECTORS: usize = 1 << 15;
        let (levels, extent) = (&self.plan.levels, &self.layout.grid(0).extent);
        let mut known = vec![Vec::new(); levels.len()];
        for (axis, tables) in known.iter_mut().enumerate().rev().skip(1) {
            let degree = levels[axis].degree;
            for value in (0..=extent.degrees[axis]).take(MOST_VECTORS / (degree + 2)) {
                let mut table = Vec::with_capacity(degree + 2);
                powers(lanes, lanes.constant(value), degree, &mut table);
                tables.push(table);
            }
        }
        known
    }

    /// The images at the points whose last coordinate is in `outer`.
    #[inline(always)]
    fn slab(
        &self,
        lanes: L,
        (coefficients, known): (&[L::Vector], &[Tables<L>]),
        outer: Range<u64>,
        most_groups: usize,
        budget: &Budget,
        task: &Task,
    ) -> Result<Slab<L::Vector>> {
        let (extent, levels) = (&self.layout.grid(0).extent, &self.plan.levels);
        let mut slab =
            Slab { numerators: Vec::new(), denominators: Vec::new(), groups: Vec::new() };
        let (mut table, mut scratch) = (Vec::new(), Vec::new());
        let mut inputs = vec![lanes.zero(); self.plan.inputs];
        let mut stages = vec![Vec::new(); levels.len()];
        let mut point = vec![0; levels.len()];
        point.last_mut().into_iter().for_each(|last| *last = outer.start);
        let mut changed = levels.len();
        loop {
            for axis in (0..changed).rev() {
                let (inner, later) = stages.split_at_mut(axis + 1);
                let table = match known[axis].get(point[axis] as usize) {
                    Some(table) => table,
                    None => {
                        powers(lanes, lanes.constant(point[axis]), levels[axis].degree, &mut table);
                        &table
                    }
                };
                let terms = later.first().map_or(coefficients, Vec::as_slice);
                substitute(lanes, &levels[axis], terms, table, &mut inner[axis]);
            }
            for (&owner, value) in
                self.plan.owners.iter().zip(stages.first().map_or(coefficients, Vec::as_slice))
            {
                inputs[owner] = *value;
            }
            let groups = self.layout.groups_containing(&point).min(most_groups);
            let (start, first) = (slab.numerators.len(), slab.denominators.len());
            slab.numerators.resize(start + self.layout.first_output(groups), lanes.zero());
            slab.denominators.resize(first + groups, lanes.constant(1));
            slab.groups.push(groups);
            let (numerators, denominators) =
                (&mut slab.numerators[start..], &mut slab.denominators[first..]);
            let image = Image { numerators, denominators, scratch: &mut scratch };
            let diverged = (self.kernel.in_lanes)(lanes, &inputs, image, budget)?;
            for lane in (0..L::COUNT).filter(|lane| diverged >> lane & 1 == 1) {
                self.redo(lanes, lane, &inputs, [&mut *numerators, &mut *denominators], budget)?;
            }
            task.advance(1)?;
            if !extent.advance(&mut point) || point.last() == Some(&outer.end) {
                break;
            }
            changed = point.iter().position(|&e| e > 0).map_or(0, |axis| axis + 1);
        }
        lanes.invert_all(&mut slab.denominators);
        let (mut numerators, mut inverses) = (slab.numerators.iter_mut(), slab.denominators.iter());
        for &groups in &slab.groups {
            for (group, inverse) in (0..groups).zip(&mut inverses) {
                for value in (&mut numerators).take(self.layout.count(group)) {
                    *value = lanes.mul_tight(*value, *inverse);
                }
            }
        }
        Ok(slab)
    }

    /// Computes one lane of an image alone.
    #[cold]
    fn redo(
        &self,
        lanes: L,
        lane: usize,
        inputs: &[L::Vector],
        outputs: [&mut [L::Vector]; 2],
        budget: &Budget,
    ) -> Result<()> {
        let alone = Montgomery::new(lanes.prime(lane));
        let inputs: Vec<u64> =
            inputs.iter().map(|&value| alone.constant(lanes.unpack(value)[lane])).collect();
        let [mut numerators, mut denominators] =
            [vec![0; outputs[0].len()], vec![alone.constant(1); outputs[1].len()]];
        let image = Image {
            numerators: &mut numerators,
            denominators: &mut denominators,
            scratch: &mut Vec::new(),
        };
        (self.kernel.alone)(alone, &inputs, image, budget)?;
        for (value, found) in
            outputs.into_iter().flatten().zip(numerators.into_iter().chain(denominators))
        {
            let mut residues: [u64; MAX_LANES] = lanes.unpack(*value);
            residues[lane] = alone.unpack(found)[0];
            *value = lanes.pack(residues);
        }
        Ok(())
    }
}

#[inline(always)]
fn unpack_all<L: Lanes>(lanes: L, values: &[L::Vector]) -> Vec<u64> {
    let mut residues = Vec::with_capacity(values.len() * L::COUNT);
    for &value in values {
        residues.extend_from_slice(&lanes.unpack(value)[..L::COUNT]);
    }
    residues
}
