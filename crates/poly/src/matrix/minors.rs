//! Nested minors, after W. M. Gentleman and S. C. Johnson, "Analysis of algorithms, a case study:
//! determinants of matrices with polynomial entries".
//!
//! The minors of the first k rows give those of k + 1.
//! Nothing is divided and nothing overshoots, which suits entries with many symbols.

use super::Matrix;
use habicht_rings::{Error, Product, Result, Ring, parallel};
use hashbrown::HashMap;
use smallvec::SmallVec;

/// A set of columns, one bit each.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Columns(SmallVec<[u64; 2]>);

impl Columns {
    fn new(width: usize, members: impl IntoIterator<Item = usize>) -> Columns {
        members.into_iter().fold(Columns(SmallVec::from_elem(0, width / 64 + 1)), Columns::with)
    }

    fn with(mut self, column: usize) -> Columns {
        self.0[column / 64] |= 1 << (column % 64);
        self
    }

    fn has(&self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 == 1
    }

    fn count_from(&self, column: usize) -> u32 {
        let later = self.0[column / 64 + 1..].iter().map(|word| word.count_ones());
        (self.0[column / 64] >> (column % 64)).count_ones() + later.sum::<u32>()
    }
}

/// One product in the expansion of a minor along its last row.
struct Link {
    column: u32,
    minor: u32,
    /// The product before it in the same expansion.
    previous: Option<u32>,
}

/// More minors than this on one level would not end in useful time.
pub const MOST_MINORS: f64 = 3e6;

const WAVE: usize = 4096;

/// The nonzero minors of the first rows of a matrix that are needed in the end.
pub struct NestedMinors<'a, R: Ring> {
    ring: &'a R,
    matrix: &'a Matrix<R::Elem>,
    /// A minor has at most one column from here on.
    fixed: usize,
    /// For each column, the last row in which it is nonzero.
    last_rows: Vec<Option<usize>>,
    rows: usize,
    minors: Vec<(Columns, R::Elem)>,
    /// Those with one more row, as far as they are known.
    next: Vec<(Columns, R::Elem)>,
}

impl<'a, R: Ring> NestedMinors<'a, R> {
    pub fn new(ring: &'a R, matrix: &'a Matrix<R::Elem>) -> Self {
        let last_row = |j| (0..matrix.height()).rfind(|&i| !ring.is_zero(&matrix[i][j]));
        let last_rows = (0..matrix.width()).map(last_row).collect();
        let minors = vec![(Columns::new(matrix.width(), []), ring.one())];
        NestedMinors {
            ring,
            matrix,
            fixed: matrix.height() - 1,
            last_rows,
            rows: 0,
            minors,
            next: Vec::new(),
        }
    }

    /// The minors of the first `rows` rows on the first `rows - 1` columns and each of `last`.
    /// Calls come with ascending `rows`.
    pub fn last_column_minors(
        &mut self,
        rows: usize,
        last: impl Iterator<Item = usize>,
    ) -> Result<Vec<R::Elem>> {
        while self.rows < rows {
            self.add_row()?;
        }
        let first = Columns::new(self.matrix.width(), 0..rows - 1);
        let candidates =
            self.minors.iter().filter(|(columns, _)| columns.count_from(rows - 1) == 1);
        let candidates: HashMap<_, _> =
            candidates.map(|(columns, minor)| (columns, minor)).collect();
        let minor = |column: usize| {
            candidates
                .get(&first.clone().with(column))
                .map_or_else(|| self.ring.zero(), |&minor| minor.clone())
        };
        Ok(last.map(minor).collect())
    }

    fn add_row(&mut self) -> Result<()> {
        let (ring, row) = (self.ring, &self.matrix[self.rows]);
        let nonzero = Vec::from_iter((0..row.len()).filter(|&j| !ring.is_zero(&row[j])));
        // A minor that lacks one of these columns leads to no answer.
        let is_closed =
            |j: &usize| *j < self.rows && self.last_rows[*j].is_none_or(|last| last <= self.rows);
        let closed = Vec::from_iter((0..self.fixed).filter(is_closed));
        // Each new minor with its last product. Flat lists are quick to drop after a stop.
        let (mut expansions, mut links, mut work) = (HashMap::new(), Vec::new(), 0);
        for ((columns, minor), index) in self.minors.iter().zip(0..) {
            ring.budget().check()?;
            let end = if columns.count_from(self.fixed) > 0 { self.fixed } else { row.len() };
            let mut missing = closed.iter().filter(|&&j| !columns.has(j));
            let (needed, None) = (missing.next(), missing.next()) else { continue };
            for &j in nonzero.iter().take_while(|&&j| j < end) {
                if !columns.has(j) && needed.is_none_or(|&needed| needed == j) {
                    work += (1 + ring.size(&row[j])) * (1 + ring.size(minor));
                    let previous = expansions.insert(columns.clone().with(j), links.len() as u32);
                    links.push(Link { column: j as u32, minor: index, previous });
                }
            }
            if expansions.len() as f64 > MOST_MINORS || links.len() > u32::MAX as usize / 2 {
                return Err(too_many());
            }
        }
        let mut lasts = Vec::from_iter(expansions.into_values());
        // In this order, neighbours share most of their factors.
        lasts.sort_unstable();
        let link = |index: u32| &links[index as usize];
        let task = ring.budget().task("Minors", lasts.len() as u64);
        let expand = |index: usize| {
            task.advance(1)?;
            let product = |link: &Link| {
                let ((columns, minor), j) =
                    (&self.minors[link.minor as usize], link.column as usize);
                Product { left: &row[j], right: minor, negated: columns.count_from(j) % 2 == 1 }
            };
            let last = link(lasts[index]);
            let products = std::iter::successors(Some(last), |own| own.previous.map(link));
            let columns = self.minors[last.minor as usize].0.clone().with(last.column as usize);
            Ok((columns, ring.sum_of_products(&Vec::from_iter(products.map(product)))?))
        };
        // Waves keep what is finished in this value, which knows how to let go of it quickly.
        for start in (0..lasts.len()).step_by(WAVE) {
            let count = WAVE.min(lasts.len() - start);
            let nanoseconds = 10.0 * work as f64 * count as f64 / lasts.len() as f64;
            let wave = parallel::map(count, nanoseconds, |index| expand(start + index))?;
            self.next.extend(wave.into_iter().filter(|(_, value)| !ring.is_zero(value)));
        }
        ring.budget().check_bytes(24.0 * self.words(&self.next) as f64)?;
        let done = std::mem::replace(&mut self.minors, std::mem::take(&mut self.next));
        self.discard(done);
        self.rows += 1;
        Ok(())
    }

    fn words(&self, minors: &[(Columns, R::Elem)]) -> usize {
        minors.iter().map(|(_, value)| self.ring.size(value)).sum()
    }

    fn discard(&self, minors: Vec<(Columns, R::Elem)>) {
        let sample = &minors[minors.len() / 2..][..minors.len().min(64) / 2];
        let words = minors.len() * (8 + self.words(sample) / sample.len().max(1));
        parallel::discard(minors, words);
    }
}

impl<R: Ring> Drop for NestedMinors<'_, R> {
    fn drop(&mut self) {
        for minors in [&mut self.minors, &mut self.next].map(std::mem::take) {
            self.discard(minors);
        }
    }
}

pub fn too_many() -> Error {
    Error::method("Minors", format!("it would need more than {MOST_MINORS} minors at once"))
}

/// About how many minors each level has, given which entries are nonzero.
pub fn level_sizes(
    height: usize,
    width: usize,
    is_nonzero: impl Fn(usize, usize) -> bool,
) -> Vec<f64> {
    let span =
        |j| (0..height).find(|&i| is_nonzero(i, j)).zip((0..height).rfind(|&i| is_nonzero(i, j)));
    let spans: Vec<(usize, usize)> = (0..height - 1).filter_map(span).collect();
    let free: Vec<usize> = (height - 1..width).filter_map(span).map(|(first, _)| first).collect();
    let size = |rows: usize| {
        let closed = spans.iter().filter(|span| span.1 < rows).count();
        let open = spans.iter().filter(|span| span.0 < rows).count() - closed;
        let choose =
            |k: Option<usize>| k.map_or(0.0, |k| crate::estimate::binomial(open as f64, k as f64));
        let free = free.iter().filter(|&&first| first < rows).count() as f64;
        (choose(rows.checked_sub(closed)) + free * choose(rows.checked_sub(closed + 1))).max(1.0)
    };
    (1..=height).map(size).collect()
}
