//! The definition: minors of the Sylvester matrix.

use super::Part;
use super::output::{Chain, descending_row};
use crate::matrix::{Matrix, last_column_minors};
use habicht_rings::{Domain, Result, Ring};

/// The n - j rows of `f` above the m - j rows of `g`, in m + n - j columns, for j <= min(m, n).
pub fn sylvester_matrix<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    j: usize,
) -> Result<Matrix<R::Elem>> {
    let (m, n) = (f.len() - 1, g.len() - 1);
    ring.budget().check_list_length((m + n - j) as f64 * (m + n - 2 * j) as f64)?;
    let shifts =
        (0..n - j).rev().map(|shift| (f, shift)).chain((0..m - j).rev().map(|shift| (g, shift)));
    let row = |(poly, shift)| {
        ring.budget().check().map(|()| descending_row(ring, poly, shift, m + n - j))
    };
    shifts.map(row).collect::<Result<_>>().map(Matrix::from_rows)
}

pub fn fill<R: Domain>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    chain: &mut Chain<R::Elem>,
) -> Result<()> {
    let pair = chain.pair;
    let progress = ring.budget().task("Determinant", pair.indices.len() as u64);
    for &j in pair.indices.iter().rev() {
        let mut rows = sylvester_matrix(ring, f, g, j)?.into_rows();
        let (height, f_rows) = (rows.len(), pair.n - j);
        for (index, row) in rows.iter_mut().enumerate() {
            match pair.part {
                Part::Principal => row.truncate(height),
                Part::Polynomial => row[height - 1..].reverse(),
                Part::Cofactors => {
                    // A column for each coefficient of U and V marks the row that it multiplies.
                    let own = if index < f_rows {
                        f_rows - 1 - index
                    } else {
                        height - 1 - index + f_rows
                    };
                    row.truncate(height - 1);
                    row.extend(
                        (0..height)
                            .map(|column| if column == own { ring.one() } else { ring.zero() }),
                    );
                }
            }
        }
        chain.set(j, last_column_minors(ring, Matrix::from_rows(rows))?);
        progress.advance(1)?;
    }
    Ok(())
}
