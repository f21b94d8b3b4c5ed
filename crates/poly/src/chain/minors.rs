//! The chain from nested minors of the Bézout matrix. Its first m - j rows give S_j, so every
//! index is met on the way to the lowest (Brown, section 7).

use super::Part;
use super::output::{Chain, descending_row, negated};
use crate::estimate::binomial;
use crate::matrix::Matrix;
use crate::matrix::minors::{MOST_MINORS, NestedMinors, too_many};
use habicht_rings::{Product, Result, Ring};

/// For k = 1, 2, …, the polynomial `G f - F x^(m-n) g` of degree below m, where F and G are made
/// of the top k coefficients of `f` and `g`.
fn bezout_rows<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    count: usize,
) -> Result<Vec<Vec<R::Elem>>> {
    let (m, n) = (f.len() - 1, g.len() - 1);
    ring.budget().check_list_length(m as f64 * (m - n + count) as f64)?;
    let (zero, mut rows) = (ring.zero(), Vec::<Vec<R::Elem>>::new());
    for k in 0..count {
        ring.budget().check()?;
        let entry = |i: usize| {
            let shifted = i.checked_sub(m - n).map_or(&zero, |i| &g[i]);
            let own = ring.sum_of_products(&[
                Product::plus(&g[n - k], &f[i]),
                Product::minus(&f[m - k], shifted),
            ])?;
            Ok(match rows.last().filter(|_| i > 0) {
                Some(before) => ring.add(&own, &before[i - 1]),
                None => own,
            })
        };
        let row = (0..m).map(entry).collect::<Result<_>>()?;
        rows.push(row);
    }
    Ok(rows)
}

/// The symmetric matrix of order max(m, n) whose entry (i, j) is the coefficient of `x^i y^j` in
/// `(f(x) g(y) - f(y) g(x)) / (x - y)`.
pub fn bezout_matrix<R: Ring>(ring: &R, f: &[R::Elem], g: &[R::Elem]) -> Result<Matrix<R::Elem>> {
    let length = f.len().max(g.len()).max(1);
    let [f, g] = [f, g].map(|poly| -> Vec<_> {
        descending_row(ring, poly, 0, length).into_iter().rev().collect()
    });
    Ok(Matrix::from_rows(bezout_rows(ring, &g, &f, length - 1)?.into_iter().rev().collect()))
}

pub fn fill<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    chain: &mut Chain<R::Elem>,
) -> Result<()> {
    let (pair, lowest) = (chain.pair, chain.lowest());
    let (m, n, height) = (pair.m, pair.n, pair.m - lowest);
    let is_dense = [f, g].iter().all(|poly| poly.iter().all(|c| !ring.is_zero(c)));
    if is_dense && binomial(height as f64, (n - lowest).min(height / 2) as f64) > MOST_MINORS {
        return Err(too_many());
    }
    let bezout = bezout_rows(ring, f, g, n - lowest)?;
    let (one, minus_f) = ([ring.one()], negated(ring, f));
    // Each row with its cofactors U and V, all as polynomials and shifts.
    let shifted = (0..m - n).rev().map(|shift| [(g, shift), (&[][..], 0), (&one[..], shift)]);
    let combined = bezout
        .iter()
        .enumerate()
        .map(|(k, row)| [(&row[..], 0), (&g[n - k..], 0), (&minus_f[m - k..], m - n)]);
    let rows = shifted.chain(combined).map(|[row, u, v]| {
        let mut entries = descending_row(ring, row.0, row.1, m);
        match pair.part {
            Part::Principal => entries.truncate(height),
            Part::Polynomial => {}
            Part::Cofactors => {
                entries.truncate(height - 1);
                entries.extend(descending_row(ring, u.0, u.1, n - lowest).into_iter().rev());
                entries.extend(descending_row(ring, v.0, v.1, height).into_iter().rev());
            }
        }
        entries
    });
    let matrix = Matrix::from_rows(rows.collect());
    let mut nested = NestedMinors::new(ring, &matrix);
    for &j in pair.indices.iter().rev() {
        let (rows, combined) = (m - j, n - j);
        let columns: Vec<usize> = match pair.part {
            Part::Principal => vec![rows - 1],
            Part::Polynomial => (rows - 1..m).rev().collect(),
            Part::Cofactors => {
                (0..combined).chain(n - lowest..n - lowest + rows).map(|i| height - 1 + i).collect()
            }
        };
        let negate = (rows * combined + combined * (combined - 1) / 2) % 2 == 1;
        chain.set(
            j,
            crate::dense::neg_if(
                ring,
                negate,
                nested.last_column_minors(rows, columns.into_iter())?,
            ),
        );
    }
    Ok(())
}
