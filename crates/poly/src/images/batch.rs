//! All the work for one batch of primes: reduce, evaluate, run the kernel, interpolate.

use super::consecutive::Consecutive;
use super::digits::{Digits, powers};
use super::erased::Erased;
use super::interpolate;
use super::rebuild::Layout;
use super::substitution::{Level, Substitution};
use habicht_rings::lanes::Lanes;
use habicht_rings::{Budget, Result, Task, parallel};
use std::ops::Range;

/// About so many vector products go between two reports of progress.
const REPORTED_WORK: f64 = 2000.0;

/// The powers of 0, 1, 2, …
type Tables<L> = Vec<Vec<<L as Lanes>::Vector>>;

pub struct Batch<'a, L: Lanes> {
    kernel: &'a Erased<'a, L>,
    substitution: Substitution,
    layout: &'a Layout,
    digits: Digits,
}

/// The outputs at a run of points.
struct Slab<'a, V> {
    /// The last coordinates.
    outer: Range<u64>,
    values: &'a mut [V],
    /// How many groups each point belongs to.
    groups: Vec<u32>,
}

#[inline(always)]
fn substitute<L: Lanes>(
    lanes: L,
    level: &Level,
    terms: &[L::Vector],
    powers: &[L::Vector],
    merged: &mut Vec<L::Vector>,
) {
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
    pub fn new(kernel: &'a Erased<'a, L>, substitution: Substitution, layout: &'a Layout) -> Self {
        Batch { kernel, digits: Digits::new(&substitution.coefficients), substitution, layout }
    }

    fn images_cost(&self, budget: &Budget) -> f64 {
        let evaluation = self.substitution.levels.first().map_or(0, |level| level.exponents.len());
        self.layout.points() as f64
            * (super::cost::image(budget.costs(), self.kernel.work) + evaluation as f64)
    }

    /// The residues for every batch of the primes.
    pub fn all(&self, lanes: L, primes: &[u64], budget: &Budget) -> Result<Vec<Vec<L::Vector>>> {
        let (batches, each) = (
            primes.len() / L::COUNT,
            self.images_cost(budget) + self.digits.count() as f64 + budget.costs().images_batch,
        );
        let task = budget.task("Modular", (batches * self.layout.points()) as u64);
        parallel::map(batches, batches as f64 * each, |index| {
            let lanes = lanes.with_primes(&primes[index * L::COUNT..]);
            self.residues(lanes, self.layout.groups_needing(index * L::COUNT), budget, &task)
        })
    }

    /// The residues of the coefficients of the first `groups` groups: output by output, then
    /// coefficient by coefficient, then lane by lane. The vectors hold them as words.
    fn residues(
        &self,
        lanes: L,
        groups: usize,
        budget: &Budget,
        task: &Task,
    ) -> Result<Vec<L::Vector>> {
        const SLAB_NANOSECONDS: f64 = 100_000.0;
        let coefficients = lanes.vectorize(
            #[inline(always)]
            || self.digits.reduce(lanes),
        );
        let known = lanes.vectorize(
            #[inline(always)]
            || self.known_powers(lanes),
        );
        let outer =
            self.layout.grid(0).extent.degrees.last().map_or(1, |&degree| degree as usize + 1);
        let width = outer.div_ceil((self.images_cost(budget) / SLAB_NANOSECONDS).ceil() as usize);
        let mut all = bytemuck::zeroed_vec(self.layout.values_before(groups, outer));
        let (mut slabs, mut rest) = (Vec::new(), &mut all[..]);
        for start in (0..outer).step_by(width) {
            let [from, to] =
                [start, start + width].map(|end| self.layout.values_before(groups, end));
            let values = rest.split_off_mut(..to - from).unwrap_or_default();
            slabs.push(Slab {
                outer: start as u64..(start + width) as u64,
                values,
                groups: Vec::new(),
            });
        }
        parallel::each_piece(&mut slabs, 1, self.images_cost(budget), &|_, slab| {
            lanes.vectorize(
                #[inline(always)]
                || self.fill(lanes, (&coefficients, &known), &mut slab[0], groups, budget, task),
            )
        })?;
        if self.layout.points() == 1 {
            return unpacked(lanes, all);
        }
        let outputs = self.layout.first_output(groups);
        let nanoseconds =
            (outputs * self.layout.points()) as f64 * self.layout.grid(0).extent.total as f64 / 4.0;
        let nodes = Consecutive::new(lanes, self.layout.grid(0), budget);
        let finish = |output: usize, mut values: Vec<L::Vector>| {
            let grid = self.layout.grid(self.layout.group_of(output));
            interpolate(&nodes, grid, &mut values)?;
            unpacked(lanes, values)
        };
        if outputs == 1 {
            return finish(0, all);
        }
        let columns = parallel::map(outputs, nanoseconds, |output| {
            let mut values =
                Vec::with_capacity(self.layout.grid(self.layout.group_of(output)).size);
            for slab in &slabs {
                let mut rest = &slab.values[..];
                for &groups in &slab.groups {
                    let (own, later) = rest.split_at(self.layout.first_output(groups as usize));
                    values.extend(own.get(output));
                    rest = later;
                }
            }
            finish(output, values)
        })?;
        Ok(parallel::joined(columns))
    }

    /// For each axis, the powers of those of its values that recur, as far as they fit the cache.
    #[inline(always)]
    fn known_powers(&self, lanes: L) -> Vec<Tables<L>> {
        const MOST_VECTORS: usize = 1 << 15;
        let (levels, extent) = (&self.substitution.levels, &self.layout.grid(0).extent);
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

    /// Takes the images at the points of a slab.
    #[inline(always)]
    fn fill(
        &self,
        lanes: L,
        (coefficients, known): (&[L::Vector], &[Tables<L>]),
        slab: &mut Slab<L::Vector>,
        most_groups: usize,
        budget: &Budget,
        task: &Task,
    ) -> Result<()> {
        let (extent, levels) = (&self.layout.grid(0).extent, &self.substitution.levels);
        let mut filled = 0;
        // They are kept from the first one that is not 1.
        let (mut denominators, mut undivided) = (Vec::new(), 0);
        let (mut table, mut scratch, one) = (Vec::new(), Vec::new(), lanes.constant(1));
        // Threads would contend for the task at each cheap point.
        let (stride, mut waiting) = ((REPORTED_WORK / self.kernel.work).ceil() as u64, 0);
        self.substitution.walk(
            extent,
            slab.outer.clone(),
            (coefficients, lanes.zero()),
            #[inline(always)]
            |axis, coordinate, terms, merged| {
                let table = match known[axis].get(coordinate as usize) {
                    Some(table) => table,
                    None => {
                        powers(lanes, lanes.constant(coordinate), levels[axis].degree, &mut table);
                        &table
                    }
                };
                substitute(lanes, &levels[axis], terms, table, merged);
                Ok(())
            },
            #[inline(always)]
            |point, inputs| {
                let groups = self.layout.groups_containing(point).min(most_groups);
                let (start, first) = (filled, denominators.len());
                filled += self.layout.first_output(groups);
                denominators.resize(first + groups, one);
                slab.groups.push(groups as u32);
                let outputs = [&mut slab.values[start..filled], &mut denominators[first..]];
                self.kernel.image(lanes, inputs, outputs, &mut scratch, budget)?;
                let is_one = |own: &L::Vector| bytemuck::bytes_of(own) == bytemuck::bytes_of(&one);
                if first == 0 && denominators.iter().all(is_one) {
                    denominators.clear();
                    undivided += 1;
                    for value in &mut slab.values[start..filled] {
                        *value = lanes.reduce(*value);
                    }
                }
                waiting += 1;
                if waiting >= stride.min(64) {
                    task.advance(std::mem::take(&mut waiting))?;
                }
                Ok(true)
            },
        )?;
        task.advance(waiting)?;
        if denominators.is_empty() {
            return Ok(());
        }
        lanes.invert_all(&mut denominators);
        let (done, rest) = slab.groups.split_at(undivided);
        let start: usize =
            done.iter().map(|&groups| self.layout.first_output(groups as usize)).sum();
        let (mut numerators, mut inverses) = (slab.values[start..].iter_mut(), denominators.iter());
        for &groups in rest {
            for (group, inverse) in (0..groups as usize).zip(&mut inverses) {
                for value in (&mut numerators).take(self.layout.count(group)) {
                    *value = lanes.mul_tight(*value, *inverse);
                }
            }
        }
        Ok(())
    }
}

/// Turns each vector into its residues, in place.
fn unpacked<L: Lanes>(lanes: L, mut values: Vec<L::Vector>) -> Result<Vec<L::Vector>> {
    let nanoseconds = 2.0 * values.len() as f64;
    parallel::each_piece(&mut values, 1 << 14, nanoseconds, &|_, piece| {
        lanes.vectorize(
            #[inline(always)]
            || {
                for value in piece {
                    let residues = lanes.unpack(*value);
                    bytemuck::cast_slice_mut(std::slice::from_mut(value))
                        .copy_from_slice(&residues[..L::COUNT]);
                }
            },
        );
        Ok(())
    })?;
    Ok(values)
}
