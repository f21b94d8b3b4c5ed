//! The reduced row echelon form modulo one word, by halves, so that nearly all the work is in
//! products of blocks.

use crate::matrix::Matrix;
use crate::matrix::blocks::{self, Block, Row, cells};
use crate::matrix::solve::Reduced;
use habicht_rings::lanes::{LaneJob, Lanes, MAX_LANES, PRIME_BITS};
use habicht_rings::tuning::Instructions;
use habicht_rings::{Budget, Error, Integer, Modulus, Result, parallel};

const NO_PIVOT: usize = usize::MAX;

/// For each row, the first column in which it is nonzero once the earlier rows are eliminated from
/// it. Where a profile modulo a prime first differs from that over Z, it is greater.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Profile(Vec<usize>);

pub struct Image {
    pub profile: Profile,
    /// The minor on the pivots, with the rows in the order of their pivots. If entries are wanted,
    /// it is followed by its products with those of each row in the free columns; these are minors
    /// too.
    pub values: Vec<u64>,
}

impl Profile {
    pub fn rank(&self) -> usize {
        self.0.iter().filter(|&&column| column != NO_PIVOT).count()
    }

    /// The rows in the order of their pivots, and then the others.
    pub fn order(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.0.len());
        order.sort_by_key(|&row| self.0[row]);
        order
    }

    /// Whether that order is an odd permutation.
    pub fn is_odd(&self) -> bool {
        let (mut order, mut is_odd) = (self.order(), false);
        for place in 0..order.len() {
            while order[place] != place {
                let other = order[place];
                order.swap(place, other);
                is_odd = !is_odd;
            }
        }
        is_odd
    }

    pub fn pivots(&self) -> Vec<usize> {
        self.order()[..self.rank()].iter().map(|&row| self.0[row]).collect()
    }

    pub fn free_columns(&self, width: usize) -> Vec<usize> {
        let pivots = self.pivots();
        (0..width).filter(|column| pivots.binary_search(column).is_err()).collect()
    }

    /// From values in the order of [`Image::values`]. The matrix is empty if there are no entries.
    pub fn assemble(&self, mut values: Vec<Integer>, width: usize) -> Reduced<Integer> {
        if self.is_odd() {
            values.iter_mut().for_each(|value| *value = -std::mem::take(value));
        }
        let (scale, free) = (values[0].clone(), self.free_columns(width));
        let has_entries = values.len() == 1 + self.0.len() * free.len();
        let row = |index: usize| {
            let mut row = vec![Integer::ZERO; width];
            row.get_mut(self.0[index]).into_iter().for_each(|pivot| *pivot = scale.clone());
            for (&column, value) in free.iter().zip(&mut values[1 + index * free.len()..]) {
                row[column] = std::mem::take(value);
            }
            row
        };
        let rows = self.order().into_iter().filter(|_| has_entries).map(row).collect();
        Reduced { matrix: Matrix::from_rows(rows), pivots: self.pivots(), scale }
    }
}

impl Image {
    /// For at least one row. `None` if a pivot is no unit, or if no lanes take this modulus.
    pub fn new(
        p: Modulus,
        matrix: &Matrix<Integer>,
        columns: usize,
        with_entries: bool,
        budget: &Budget,
    ) -> Result<Option<Image>> {
        let instructions = if p.value() >> PRIME_BITS == 0 {
            budget.tuning().instructions
        } else {
            Instructions::Portable
        };
        let job = Elimination { p, matrix, columns, with_entries, budget };
        let nanoseconds = budget.costs().block_product
            * (matrix.height() * matrix.width()) as f64
            * matrix.height() as f64;
        match parallel::within_pool(nanoseconds, || {
            instructions.run_wide(matrix.width() >= budget.cutoffs().wide_length, &job)
        }) {
            Err(Error::DivisionByZero) => Ok(None),
            image => image.map(Some),
        }
    }
}

struct Elimination<'a> {
    p: Modulus,
    matrix: &'a Matrix<Integer>,
    columns: usize,
    with_entries: bool,
    budget: &'a Budget,
}

impl LaneJob for &Elimination<'_> {
    type Output = Result<Image>;

    fn run<L: Lanes>(self, lanes: L) -> Result<Image> {
        let Elimination { p, matrix, budget, .. } = *self;
        // Montgomery's form divides by a power of two.
        if L::COUNT == 1 && p.value() % 2 == 0 {
            return Err(Error::DivisionByZero);
        }
        let lanes = lanes.with_primes(&[p.value(); MAX_LANES]);
        let nanoseconds = budget.costs().block_entry * (matrix.height() * matrix.width()) as f64;
        let mut rows = parallel::map(matrix.height(), nanoseconds, |i| {
            budget.check().map(|()| blocks::read(lanes, p, &matrix[i]))
        })?;
        let mut profile = Profile(vec![NO_PIVOT; rows.len()]);
        let minor = self.reduce(lanes, &mut rows, &mut profile.0)?;
        let mut values = vec![minor];
        if self.with_entries {
            let free = profile.free_columns(matrix.width());
            values.reserve_exact(rows.len() * free.len());
            for row in &rows {
                let residues = blocks::write(lanes, row, minor);
                values.extend(free.iter().map(|&column| residues[column]));
            }
        }
        Ok(Image { profile, values })
    }
}

impl Elimination<'_> {
    /// Gives the product of the pivots. The 1 of each pivot is left out, so that the columns that
    /// are done hold only zeros, and the blocks skip them.
    fn reduce<L: Lanes>(&self, lanes: L, rows: &mut [Row<L>], pivots: &mut [usize]) -> Result<u64> {
        if let [row] = rows {
            return lanes.vectorize(
                #[inline(always)]
                || self.normalize(lanes, row, &mut pivots[0]),
            );
        }
        let (top, bottom) = rows.split_at_mut(rows.len() / 2);
        let (upper, lower) = pivots.split_at_mut(top.len());
        let first = self.reduce(lanes, top, upper)?;
        self.eliminate(lanes, bottom, top, upper)?;
        let second = self.reduce(lanes, bottom, lower)?;
        self.eliminate(lanes, top, bottom, lower)?;
        Ok(self.p.mul(first, second))
    }

    /// Divides a row by its pivot, and gives that; 1 if it has none.
    #[inline(always)]
    fn normalize<L: Lanes>(
        &self,
        lanes: L,
        row: &mut [L::Vector],
        pivot: &mut usize,
    ) -> Result<u64> {
        let Some(place) = row.iter().position(|&vector| lanes.zeros(vector) != L::ALL) else {
            return Ok(1);
        };
        let lane = lanes.zeros(row[place]).trailing_ones() as usize;
        if place * L::COUNT + lane >= self.columns {
            return Ok(1);
        }
        let value = lanes.unpack(row[place])[lane];
        let inverse = lanes.constant(self.p.inverse(value).ok_or(Error::DivisionByZero)?);
        for vector in &mut row[place..] {
            *vector = lanes.mul_tight(*vector, inverse);
        }
        *pivot = place * L::COUNT + lane;
        cells(row)[*pivot] = 0;
        Ok(value)
    }

    /// Clears the pivot columns of `reduced` in `rows`.
    fn eliminate<L: Lanes>(
        &self,
        lanes: L,
        rows: &mut [Row<L>],
        reduced: &[Row<L>],
        pivots: &[usize],
    ) -> Result<()> {
        let with_pivots = reduced.iter().zip(pivots).filter(|(_, pivot)| **pivot != NO_PIVOT);
        let (sources, columns): (Vec<&[L::Vector]>, Vec<usize>) =
            with_pivots.map(|(row, &pivot)| (&row[..], pivot)).unzip();
        if sources.is_empty() {
            return Ok(());
        }
        let weights = |_, row: &mut Row<L>, weights: &mut Vec<u64>| {
            let row = cells(row);
            weights.extend(columns.iter().map(|&column| std::mem::take(&mut row[column])));
        };
        Block::new(lanes, &sources).subtract(rows, weights, self.budget)
    }
}
