//! Fraction-free elimination, after E. H. Bareiss, "Sylvester's identity and multistep
//! integer-preserving Gaussian elimination". Every entry along the way is a minor of the input.

use super::Matrix;
use habicht_rings::{Domain, Product, Result, parallel};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Zeros below the pivots. Each pivot is the minor on the pivot rows and columns so far.
    Echelon,
    /// Zeros above them too, and all pivots equal: the reduced form times the last pivot.
    Reduced,
}

pub struct Echelon<E> {
    pub matrix: Matrix<E>,
    /// The column of each row's pivot; its length is the rank.
    pub pivots: Vec<usize>,
    /// Whether the rows were permuted oddly.
    pub odd: bool,
}

/// Seeks pivots in the first `columns` columns; the others are carried along.
pub fn eliminate<R: Domain>(
    ring: &R,
    matrix: Matrix<R::Elem>,
    columns: usize,
    form: Form,
) -> Result<Echelon<R::Elem>> {
    eliminate_testing(ring, matrix, columns, form, |entry| Ok(ring.is_zero(entry)))
}

/// [`eliminate`] for entries that may be zero in disguise, which never become pivots.
pub fn eliminate_testing<R: Domain>(
    ring: &R,
    mut matrix: Matrix<R::Elem>,
    columns: usize,
    form: Form,
    is_zero: impl Fn(&R::Elem) -> Result<bool>,
) -> Result<Echelon<R::Elem>> {
    let (mut pivots, mut odd, mut previous) = (Vec::new(), false, ring.one());
    let task = ring.budget().task("Elimination", columns as u64);
    for column in 0..columns {
        let rank = pivots.len();
        let mut best: Option<(usize, usize)> = None;
        for i in rank..matrix.height() {
            let size = ring.size(&matrix[i][column]);
            if best.is_none_or(|(_, least)| size < least) && !is_zero(&matrix[i][column])? {
                best = Some((i, size));
            }
        }
        let Some((best, _)) = best else { continue };
        matrix.rows.swap(rank, best);
        odd ^= best != rank;
        let (top, pivot) = (&matrix[rank], &matrix[rank][column]);
        let first = if form == Form::Reduced { 0 } else { rank + 1 };
        let others: Vec<usize> = (first..matrix.height()).filter(|&i| i != rank).collect();
        let start = |i: usize| if i < rank { pivots[i] } else { column };
        let nanoseconds = (others.len() * (matrix.width() - column)) as f64
            * (20.0 + 5.0 * (ring.size(pivot) as f64).powi(2));
        let tails = parallel::map(others.len(), nanoseconds, |index| {
            ring.budget().check()?;
            let row = &matrix[others[index]];
            let entry = |j: usize| match j == column {
                true => Ok(ring.zero()),
                false => ring.sum_of_products(&[
                    Product::plus(pivot, &row[j]),
                    Product::minus(&row[column], &top[j]),
                ]),
            };
            let tail: Vec<R::Elem> =
                (start(others[index])..row.len()).map(entry).collect::<Result<_>>()?;
            if ring.is_one(&previous) { Ok(tail) } else { ring.div_exact_all(&tail, &previous) }
        })?;
        previous = pivot.clone();
        for (&i, tail) in others.iter().zip(tails) {
            matrix.rows[i].splice(start(i).., tail);
        }
        pivots.push(column);
        task.advance(1)?;
    }
    Ok(Echelon { matrix, pivots, odd })
}

/// For a matrix of k > 0 rows and at least k columns, the minors on its first k - 1 columns and
/// each later one: the coefficients of its determinantal polynomial, from the highest down.
pub fn last_column_minors<R: Domain>(ring: &R, matrix: Matrix<R::Elem>) -> Result<Vec<R::Elem>> {
    let fixed = matrix.height() - 1;
    let Echelon { matrix, pivots, odd } = eliminate(ring, matrix, fixed, Form::Echelon)?;
    if let Some(&column) = pivots.last().filter(|_| pivots.len() < fixed) {
        // Modulo a composite number, zeros prove nothing unless the pivot before them is a unit.
        // The earlier pivots have been divided by already.
        let pivot = &matrix[pivots.len() - 1][column];
        ring.div_exact(pivot, pivot)?;
    }
    let minor = |entry: &R::Elem| {
        if pivots.len() == fixed { ring.neg_if(odd, entry.clone()) } else { ring.zero() }
    };
    Ok(matrix[fixed][fixed..].iter().map(minor).collect())
}
