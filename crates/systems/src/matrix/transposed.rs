//! Reduction modulo a word prime, with one row of the matrix in each lane.
//!
//! The reducers are stored by columns. What a row holds in a column, once all earlier ones are
//! cleared, is then one sum of products, which is reduced and stored once.

use super::echelon::{Echelon, Line, cells};
use super::lanes::{pack, unpack};
use super::{Goal, Matrix, Row};
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES};
use habicht_rings::{Budget, Modulus, Random, Result, parallel};

/// So many vectors of rows share each column while it is in the cache.
const BLOCKS: usize = 2;

/// A reducer, shifted left, and the number of one of its terms. They ascend within a column.
enum Entries {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

/// `bounds` holds where each column starts, one place late, and is moved up as they fill.
fn filled<E: Copy + Default>(
    rows: Vec<(Row, usize)>,
    (bounds, count): (&mut [usize], usize),
    budget: &Budget,
    entry: impl Fn(usize, usize) -> E,
) -> Result<Vec<E>> {
    budget.check_bytes((size_of::<E>() * count) as f64)?;
    let mut entries = vec![E::default(); count];
    for (pivot, (row, skipped)) in rows.into_iter().enumerate() {
        budget.check()?;
        for (term, &column) in row.columns.iter().enumerate().skip(skipped) {
            let next = &mut bounds[column as usize + 1];
            entries[*next] = entry(pivot, term);
            *next += 1;
        }
    }
    Ok(entries)
}

pub struct Transposed {
    /// The number of reducers.
    pub pivots: usize,
    /// So many rows stand before the reducers, to be mixed with random weights.
    mixed: usize,
    /// Where the entries of each column start, and where the last ones end.
    bounds: Vec<usize>,
    entries: Entries,
    shift: u32,
    /// The place of each reducer's first coefficient.
    starts: Vec<u32>,
    rows: Vec<Row>,
    goal: Goal,
}

impl Transposed {
    /// If it `mixes`, only random combinations of the rows are reduced, until they bring nothing
    /// new. That saves the many rows that vanish, but does not tell which they are.
    pub fn new(matrix: Matrix, mixes: bool, budget: &Budget) -> Result<Self> {
        let Matrix { reducers, mut rows, width, goal } = matrix;
        let (pivots, mixed) = (reducers.len(), if mixes { rows.len() } else { 0 });
        let all =
            rows.drain(..mixed).map(|row| (row, 0)).chain(reducers.into_iter().map(|row| (row, 1)));
        let (all, mut bounds) = (Vec::from_iter(all), vec![0; mixed + width + 2]);
        for (row, skipped) in &all {
            row.columns[*skipped..].iter().for_each(|&j| bounds[mixed + j as usize + 2] += 1);
        }
        (1..bounds.len()).for_each(|i| bounds[i] += bounds[i - 1]);
        let count = bounds.pop().unwrap_or(0);
        let starts = Vec::from_iter(all.iter().map(|(row, _)| row.start));
        let longest = all.iter().map(|(row, _)| row.columns.len()).max().unwrap_or(0);
        let (shift, own) = (longest.next_power_of_two().ilog2(), (&mut bounds[mixed..], count));
        let entries = match (all.len() as u64) << shift >> budget.cutoffs().narrow_entry_bits {
            0 => Entries::Narrow(filled(all, own, budget, |i, k| (i << shift | k) as u32)?),
            _ => Entries::Wide(filled(all, own, budget, |i, k| (i as u64) << shift | k as u64)?),
        };
        Ok(Transposed { pivots, mixed, bounds, entries, shift, starts, rows, goal })
    }

    /// About the nanoseconds for reducing so many rows.
    fn cost_of(&self, rows: usize) -> f64 {
        (self.bounds[self.bounds.len() - 1] + 8 * self.bounds.len()) as f64
            * (rows as f64 / 8.0).ceil()
    }

    pub fn cost(&self) -> f64 {
        self.cost_of(self.rows.len())
    }

    /// Clears the columns from `first` on, of which each has as many of the values.
    fn clear<L: Lanes, E: Copy + Into<u64>>(
        &self,
        lanes: L,
        entries: &[E],
        store: &[u64],
        first: usize,
        values: &mut [L::Vector],
    ) {
        let (width, shift, starts) = (self.bounds.len() - 1, self.shift, &self.starts[..]);
        let blocks = values.len() / width.max(1);
        lanes.vectorize(
            #[inline(always)]
            || {
                for column in first..width {
                    let entries = &entries[self.bounds[column]..self.bounds[column + 1]];
                    let entries =
                        &entries[entries.partition_point(|&e| e.into() >> shift < first as u64)..];
                    for block in 0..blocks {
                        let earlier = &values[block..];
                        let sum = lanes.dot(
                            entries.len(),
                            #[inline(always)]
                            |i| {
                                let entry: u64 = entries[i].into();
                                let reducer = (entry >> shift) as usize;
                                let place = starts[reducer] as usize
                                    + (entry & ((1 << shift) - 1)) as usize;
                                (earlier[reducer * blocks], lanes.splat(store[place]))
                            },
                        );
                        let value = &mut values[column * blocks + block];
                        *value = lanes.reduce(lanes.sub(*value, sum));
                    }
                }
            },
        );
    }

    /// What is left of some rows in the columns that have no reducer.
    #[inline(never)]
    fn remainders<L: Lanes>(
        &self,
        lanes: L,
        store: &[u64],
        rows: &[(&[u32], &[u64])],
    ) -> Vec<Vec<L::Vector>> {
        let (width, blocks) = (self.bounds.len() - 1, rows.len().div_ceil(L::COUNT));
        let (mut values, stride) = (vec![lanes.zero(); width * blocks], blocks * L::COUNT);
        let (target, mut first): (&mut [u64], _) = (bytemuck::cast_slice_mut(&mut values), width);
        for (lane, (columns, own)) in rows.iter().enumerate() {
            for (&column, &cell) in columns.iter().zip(*own) {
                target[column as usize * stride + lane] = cell;
                first = first.min(column as usize);
            }
        }
        match &self.entries {
            Entries::Narrow(entries) => self.clear(lanes, entries, store, first, &mut values),
            Entries::Wide(entries) => self.clear(lanes, entries, store, first, &mut values),
        }
        let free = &cells(&values)[(self.mixed + self.pivots) * stride..];
        let remainder = |lane: usize| {
            let mut row = vec![lanes.zero(); (width - self.mixed - self.pivots).div_ceil(L::COUNT)];
            let target: &mut [u64] = bytemuck::cast_slice_mut(&mut row);
            target.iter_mut().zip(free.chunks_exact(stride)).for_each(|(t, own)| *t = own[lane]);
            row
        };
        (0..rows.len()).map(remainder).collect()
    }
}

/// Gives the residues of each row of the result in the columns without a reducer, and its source.
pub struct Reduction<'a> {
    pub matrix: &'a Transposed,
    pub modulus: Modulus,
    pub residues: &'a [u64],
    /// The first of the residues as cells; the job adds the rest.
    pub cells: &'a mut Vec<u64>,
    pub budget: &'a Budget,
}

impl Reduction<'_> {
    fn every_row<L: Lanes>(&self, echelon: &mut Echelon<L>) -> Result<()> {
        /// So many groups of rows are reduced side by side, before they join the echelon form.
        const WAVE: usize = 8;
        let (matrix, store, size) = (self.matrix, &self.cells[..], BLOCKS * L::COUNT);
        let task = self.budget.task("F4", matrix.rows.len() as u64);
        for (start, wave) in (0..).step_by(WAVE * size).zip(matrix.rows.chunks(WAVE * size)) {
            let groups = Vec::from_iter(wave.chunks(size));
            let found = parallel::map(groups.len(), matrix.cost_of(wave.len()), |i| {
                task.advance(groups[i].len() as u64)?;
                let rows =
                    groups[i].iter().map(|row| (&row.columns[..], &store[row.start as usize..]));
                let mut rows = matrix.remainders(echelon.lanes, store, &Vec::from_iter(rows));
                if matrix.goal == Goal::Echelon && start > 0 {
                    rows.iter_mut().for_each(|row| echelon.reduce_or_clear(row));
                }
                Ok(rows)
            })?;
            for (source, entries) in (start..).zip(found.into_iter().flatten()) {
                self.budget.check()?;
                match matrix.goal {
                    Goal::Echelon => echelon.insert(entries, source),
                    Goal::NormalForms => echelon.lines.push(Line { pivot: 0, source, entries }),
                }
            }
        }
        Ok(())
    }

    /// While the form lacks a row, a combination adds nothing with a chance of at most `1/p`.
    fn combinations<L: Lanes>(&self, echelon: &mut Echelon<L>) -> Result<()> {
        const CONFIDENCE_BITS: u32 = 128;
        let (matrix, store, p, lanes) =
            (self.matrix, &self.cells[..], self.modulus.value(), echelon.lanes);
        let seed = store.iter().rev().take(64).fold(p, |all, cell| all.rotate_left(7) ^ cell);
        let (random, columns) = (&mut Random::new(seed), Vec::from_iter(0..matrix.mixed as u32));
        let (task, mut idle) = (self.budget.task("F4", matrix.mixed as u64), 0);
        while idle < CONFIDENCE_BITS.div_ceil(p.ilog2()) && echelon.lines.len() < matrix.mixed {
            let known = echelon.lines.len();
            let size = L::COUNT * if known < 32 { 1 } else { BLOCKS };
            let seeds = Vec::from_iter((0..2 + known / 256 * 2).map(|_| random.word()));
            let found = parallel::map(seeds.len(), matrix.cost_of(seeds.len() * size), |i| {
                self.budget.check()?;
                let (random, mut weights) = (&mut Random::new(seeds[i]), Vec::new());
                let residues = Vec::from_iter((0..size * matrix.mixed).map(|_| random.below(p)));
                pack(lanes, &residues, &mut weights);
                let rows = weights.chunks(matrix.mixed).map(|own| (&columns[..], own));
                let mut rows = matrix.remainders(lanes, store, &Vec::from_iter(rows));
                rows.iter_mut().for_each(|row| echelon.reduce_or_clear(row));
                Ok(rows)
            })?;
            for entries in found.into_iter().flatten() {
                let before = echelon.lines.len();
                echelon.insert(entries, 0);
                idle = if echelon.lines.len() > before { 0 } else { idle + 1 };
            }
            task.advance((echelon.lines.len() - known) as u64)?;
        }
        Ok(())
    }
}

impl LaneJob for Reduction<'_> {
    type Output = Result<Vec<(Vec<u64>, usize)>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let lanes = lanes.with_primes(&[self.modulus.value(); MAX_LANES]);
        pack(lanes, &self.residues[self.cells.len()..], self.cells);
        let mut echelon = Echelon { lanes, lines: Vec::new() };
        if self.matrix.mixed > 0 {
            self.combinations(&mut echelon)
        } else {
            self.every_row(&mut echelon)
        }?;
        echelon.lines.sort_by_key(|line| line.pivot);
        Ok(echelon.lines.into_iter().map(|l| (unpack(lanes, &l.entries), l.source)).collect())
    }
}
