//! Nested minors (Gentleman and Johnson): the minors of the first k rows give those of k + 1.
//! Nothing is divided and nothing overshoots, which suits entries with many symbols.

use super::Matrix;
use crate::parallel;
use habicht_rings::{Error, Product, Result, Ring};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// Ascending column numbers.
type Columns = SmallVec<[u32; 14]>;

/// More minors than this on one level would not end in useful time.
pub const MOST_MINORS: f64 = 3e6;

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
}

impl<'a, R: Ring> NestedMinors<'a, R> {
    pub fn new(ring: &'a R, matrix: &'a Matrix<R::Elem>) -> Self {
        let last_row = |j| (0..matrix.height()).rfind(|&i| !ring.is_zero(&matrix[i][j]));
        let last_rows = (0..matrix.width()).map(last_row).collect();
        let minors = vec![(Columns::new(), ring.one())];
        NestedMinors { ring, matrix, fixed: matrix.height() - 1, last_rows, rows: 0, minors }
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
        let minor = |column: usize| {
            let columns: Columns = (0..rows - 1).chain([column]).map(|j| j as u32).collect();
            let found = self.minors.binary_search_by(|(other, _)| other.cmp(&columns));
            found.map_or_else(|_| self.ring.zero(), |index| self.minors[index].1.clone())
        };
        Ok(last.map(minor).collect())
    }

    fn add_row(&mut self) -> Result<()> {
        let (ring, row) = (self.ring, &self.matrix[self.rows]);
        let nonzero: Vec<u32> =
            (0..row.len() as u32).filter(|&j| !ring.is_zero(&row[j as usize])).collect();
        // A minor that lacks one of these columns leads to no answer.
        let is_closed =
            |j: &usize| *j < self.rows && self.last_rows[*j].is_none_or(|last| last <= self.rows);
        let closed: Vec<u32> = (0..self.fixed).filter(is_closed).map(|j| j as u32).collect();
        let mut expansions: BTreeMap<Columns, Vec<Product<R::Elem>>> = BTreeMap::new();
        let mut work = 0;
        for (columns, minor) in &self.minors {
            ring.budget().check()?;
            let has_free = columns.last().is_some_and(|&j| j as usize >= self.fixed);
            let missing: Columns = closed
                .iter()
                .copied()
                .filter(|j| columns.binary_search(j).is_err())
                .take(2)
                .collect();
            for &j in nonzero.iter().take_while(|&&j| !has_free || (j as usize) < self.fixed) {
                if let Err(place) = columns.binary_search(&j)
                    && missing.iter().all(|&needed| needed == j)
                {
                    let mut larger = columns.clone();
                    larger.insert(place, j);
                    let negated = (columns.len() - place) % 2 == 1;
                    work += (1 + ring.size(&row[j as usize])) * (1 + ring.size(minor));
                    expansions.entry(larger).or_default().push(Product {
                        left: &row[j as usize],
                        right: minor,
                        negated,
                    });
                }
            }
            if expansions.len() as f64 > MOST_MINORS {
                return Err(too_many());
            }
        }
        let expansions: Vec<_> = expansions.into_iter().collect();
        let task = ring.budget().task("Minors", expansions.len() as u64);
        let values = parallel::map(expansions.len(), 10.0 * work as f64, |index| {
            task.advance(1)?;
            ring.sum_of_products(&expansions[index].1)
        })?;
        ring.budget()
            .check_bytes(values.iter().map(|value| 24.0 * ring.size(value) as f64).sum())?;
        let columns: Vec<Columns> = expansions.into_iter().map(|(columns, _)| columns).collect();
        self.minors =
            columns.into_iter().zip(values).filter(|(_, value)| !ring.is_zero(value)).collect();
        self.rows += 1;
        Ok(())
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
