//! Outputs whose monomials are known to lie in given sets, from about as many images as these have
//! members. Nothing is guessed, so the results are as certain as those from a grid.

use super::Group;
use super::digits::{Digits, powers};
use super::erased::Erased;
use super::peeling::{Peeling, Round, schedule};
use crate::{Poly, PolyRing};
use habicht_rings::lanes::Lanes;
use habicht_rings::{Budget, Butterflies, Crt, Modulus, Result, Task, parallel, proth};
use std::ops::Range;

pub struct WithinSupports<'a, L: Lanes> {
    pub ring: &'a PolyRing,
    pub kernel: &'a Erased<'a, L>,
    pub inputs: &'a [Poly],
    pub groups: &'a [Group],
    /// For each output, a polynomial that has all its monomials.
    pub supports: &'a [Poly],
}

/// What one batch of primes needs at the points of one round.
struct Points<'a, V> {
    /// Each input term's coefficient, and the factor that takes it to the next point.
    coefficients: &'a [V],
    ratios: Vec<V>,
    size: usize,
}

impl<L: Lanes> WithinSupports<'_, L> {
    /// The outputs, group by group, from `primes` in whole batches, of which `needed` suffice.
    pub fn solve(&self, lanes: L, primes: &[u64], needed: usize) -> Result<Vec<Vec<Poly>>> {
        let budget = &self.ring.budget;
        let (rounds, peelings) = schedule(self.supports, budget)?;
        let (batches, points) =
            (primes.len() / L::COUNT, rounds.iter().map(|round| round.size).sum::<usize>());
        let at_once = batches.min(rayon::current_num_threads());
        budget.check_bytes(
            (at_once * points * self.supports.len() * 2 * size_of::<L::Vector>()) as f64,
        )?;
        let digits = Digits::new(self.inputs.iter().flat_map(Poly::coefficients));
        let task = budget.task("Modular", (batches * points) as u64);
        let residues =
            parallel::map(batches, (batches * points) as f64 * self.point_cost(), |index| {
                let lanes = lanes.with_primes(&primes[index * L::COUNT..]);
                let coefficients = lanes.vectorize(
                    #[inline(always)]
                    || digits.reduce(lanes),
                );
                let mut tables = vec![Vec::new(); peelings.len()];
                for (index, round) in rounds.iter().enumerate() {
                    let wanted = Vec::from_iter(
                        (0..peelings.len())
                            .filter(|&output| index < peelings[output].buckets.len()),
                    );
                    let found = self.buckets(lanes, round, &coefficients, &wanted, &task)?;
                    wanted
                        .into_iter()
                        .zip(found)
                        .for_each(|(output, table)| tables[output].push(table));
                }
                let mut rows = vec![Vec::new(); L::COUNT];
                for (peeling, tables) in peelings.iter().zip(tables) {
                    lanes.vectorize(
                        #[inline(always)]
                        || peel(lanes, peeling, tables, &mut rows, budget),
                    )?;
                }
                Ok(rows)
            })?;
        drop(task);
        let mut numbers =
            Crt::combine_rows(&primes[..needed], &parallel::joined(residues)[..needed], budget)?
                .into_iter();
        let mut outputs = self.supports.iter().map(|support| {
            self.ring.reduce(support.map_coefficients(|_| numbers.next().unwrap_or_default()))
        });
        Ok(self.groups.iter().map(|group| outputs.by_ref().take(group.count).collect()).collect())
    }

    fn point_cost(&self) -> f64 {
        super::cost::point_within(
            self.ring.budget.costs(),
            self.kernel.work,
            self.inputs,
            self.supports.len(),
        )
    }

    /// For each wanted output, the sum of the coefficients in each bucket, in the order of
    /// [`Butterflies::forward`].
    fn buckets(
        &self,
        lanes: L,
        round: &Round,
        coefficients: &[L::Vector],
        wanted: &[usize],
        task: &Task,
    ) -> Result<Vec<Vec<L::Vector>>> {
        const RUN_NANOSECONDS: f64 = 300_000.0;
        let (size, budget) = (round.size, &self.ring.budget);
        let root = std::array::from_fn(|lane| {
            proth::root_of_unity(Modulus::new(lanes.prime(lane % L::COUNT)), size)
        });
        let (mut twiddles, mut ratios) = (Vec::with_capacity(size / 2 + 1), Vec::new());
        let butterflies = lanes.vectorize(
            #[inline(always)]
            || {
                powers(lanes, lanes.pack(root), size / 2, &mut twiddles);
                // The points go by the inverse root, so that the transform goes by the root.
                for bucket in self.inputs.iter().flat_map(|input| round.buckets(input)) {
                    ratios.push(match (size / 2).checked_sub(bucket as usize) {
                        Some(rest) => lanes.neg(twiddles[rest]),
                        None => twiddles[size - bucket as usize],
                    });
                }
                Butterflies::at_powers(lanes, lanes.pack(root), size)
            },
        );
        let points = Points { coefficients, ratios, size };
        let run = ((RUN_NANOSECONDS / self.point_cost()) as usize).max(32);
        let runs = parallel::map(size.div_ceil(run), size as f64 * self.point_cost(), |index| {
            let range = index * run..size.min((index + 1) * run);
            lanes.vectorize(
                #[inline(always)]
                || self.images(lanes, &points, range, task),
            )
        })?;
        parallel::map(wanted.len(), 30.0 * (wanted.len() * size) as f64, |index| {
            let mut values = Vec::with_capacity(size);
            for run in &runs {
                values.extend(run[wanted[index]..].iter().step_by(self.supports.len()));
            }
            budget.check()?;
            butterflies.forward(&mut values);
            Ok(values)
        })
    }

    /// The outputs over the number of points, point after point.
    #[inline(always)]
    fn images(
        &self,
        lanes: L,
        points: &Points<L::Vector>,
        range: Range<usize>,
        task: &Task,
    ) -> Result<Vec<L::Vector>> {
        let (outputs, groups) = (self.supports.len(), self.groups.len());
        let mut terms = Vec::with_capacity(points.ratios.len());
        for (&coefficient, &ratio) in points.coefficients.iter().zip(&points.ratios) {
            terms.push((lanes.mul_tight(coefficient, lanes.pow(ratio, range.start)), ratio));
        }
        let mut numerators = vec![lanes.zero(); range.len() * outputs];
        let mut denominators = vec![lanes.constant(1); range.len() * groups];
        let (mut inputs, mut scratch) = (vec![lanes.zero(); self.inputs.len()], Vec::new());
        for (above, below) in numerators.chunks_mut(outputs).zip(denominators.chunks_mut(groups)) {
            let mut terms = terms.iter_mut();
            for (sum, input) in inputs.iter_mut().zip(self.inputs) {
                *sum = lanes.zero();
                for (value, ratio) in terms.by_ref().take(input.len()) {
                    *sum = lanes.reduce(lanes.add(*sum, *value));
                    *value = lanes.mul(*value, *ratio);
                }
            }
            self.kernel.image(lanes, &inputs, [above, below], &mut scratch, &self.ring.budget)?;
            task.advance(1)?;
        }
        let size = lanes.constant(points.size as u64);
        for denominator in &mut denominators {
            *denominator = lanes.mul(*denominator, size);
        }
        lanes.invert_all(&mut denominators);
        let mut values = numerators.iter_mut();
        for (inverse, group) in denominators.iter().zip(self.groups.iter().cycle()) {
            for value in values.by_ref().take(group.count) {
                *value = lanes.mul_tight(*value, *inverse);
            }
        }
        Ok(numerators)
    }
}

/// Appends the residues of one output's coefficients to the row of each lane.
#[inline(always)]
fn peel<L: Lanes>(
    lanes: L,
    peeling: &Peeling,
    mut tables: Vec<Vec<L::Vector>>,
    rows: &mut [Vec<u64>],
    budget: &Budget,
) -> Result<()> {
    let start = rows[0].len();
    rows.iter_mut().for_each(|row| row.resize(start + peeling.order.len(), 0));
    for &(term, source) in &peeling.order {
        budget.check()?;
        let place = |round: usize, size: usize| {
            (peeling.buckets[round][term as usize].reverse_bits() >> (32 - size.ilog2())) as usize
        };
        let table = &tables[source as usize];
        let value = table[place(source as usize, table.len())];
        for (round, table) in tables.iter_mut().enumerate() {
            let place = place(round, table.len());
            table[place] = lanes.reduce(lanes.sub(table[place], value));
        }
        for (row, residue) in rows.iter_mut().zip(lanes.unpack(value)) {
            row[start + term as usize] = residue;
        }
    }
    Ok(())
}
