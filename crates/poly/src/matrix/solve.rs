//! Linear algebra over the fractions of a polynomial ring, on one fraction-free elimination.

use super::numbers::{self, Wanted};
use super::{DetMethod, Echelon, Form, Matrix, det, det_estimates, eliminate_testing};
use crate::ZeroTest;
use crate::fraction::Fraction;
use crate::{Poly, PolyRing, subsets};
use habicht_rings::{Domain, Result, Ring};

/// The reduced row echelon form is `matrix` over `scale`.
pub struct Reduced<E = Poly> {
    pub matrix: Matrix<E>,
    pub pivots: Vec<usize>,
    pub scale: E,
}

impl<E> Reduced<E> {
    /// Its scale is the last pivot, signed so that it is the determinant of a square matrix of full
    /// rank.
    pub(super) fn of<R: Ring>(
        ring: &R,
        found: Echelon<R::Elem>,
        convert: impl Fn(R::Elem) -> E,
    ) -> Self {
        let signed = |entry: &R::Elem| convert(ring.neg_if(found.odd, entry.clone()));
        let scale = found.pivots.last().map_or(convert(ring.one()), |&last| {
            signed(&found.matrix[found.pivots.len() - 1][last])
        });
        Reduced { matrix: found.matrix.map(signed), pivots: found.pivots, scale }
    }
}

/// Multiplies each row by its least common denominator, and lists these.
pub fn clear_rows(ring: &PolyRing, matrix: &Matrix<Fraction>) -> Result<(Vec<Poly>, Matrix<Poly>)> {
    let cleared = matrix.rows().iter().map(|row| Fraction::clear_denominators(ring, row));
    let (scales, rows) = cleared.collect::<Result<(Vec<_>, Vec<_>)>>()?;
    Ok((scales, Matrix::from_rows(rows)))
}

fn run(test: &dyn ZeroTest, matrix: &Matrix<Poly>, columns: usize, form: Form) -> Result<Reduced> {
    let found =
        eliminate_testing(test.ring(), matrix.clone(), columns, form, |c| test.vanishes(c))?;
    Ok(Reduced::of(test.ring(), found, |entry| entry))
}

/// The form of a matrix of numbers, which has methods of its own.
fn of_numbers(
    ring: &PolyRing,
    matrix: &Matrix<Poly>,
    columns: usize,
    wanted: Wanted,
) -> Result<Option<Reduced>> {
    let Some(matrix) = matrix.as_numbers() else { return Ok(None) };
    let Reduced { matrix, pivots, scale } =
        numbers::reduce(ring.base(), &matrix, columns, wanted, None, ring.budget())?;
    Ok(Some(Reduced {
        matrix: matrix.map(|entry| ring.integer(entry)),
        pivots,
        scale: ring.integer(&scale),
    }))
}

pub fn rank(test: &dyn ZeroTest, matrix: &Matrix<Poly>) -> Result<usize> {
    match matrix.as_numbers() {
        Some(matrix) => numbers::rank(test.ring().base(), &matrix, test.ring().budget()),
        None => Ok(run(test, matrix, matrix.width(), Form::Echelon)?.pivots.len()),
    }
}

/// Seeks pivots in the first `columns` columns. Entries that are zero in disguise become zero.
pub fn row_reduce(test: &dyn ZeroTest, matrix: &Matrix<Poly>, columns: usize) -> Result<Reduced> {
    if let Some(found) = of_numbers(test.ring(), matrix, columns, Wanted::Ratios)? {
        return Ok(found);
    } else if test.is_free() {
        let size = matrix.height();
        if size <= columns
            && let left = Matrix::from_fn(size, size, |i, j| matrix[i][j].clone())
            && dets_pay(test.ring(), &left, (1 + size * (matrix.width() - size)) as f64)?
            && let Some(found) = by_cramer(test.ring(), &left, matrix)?
        {
            return Ok(found);
        }
        return run(test, matrix, columns, Form::Reduced);
    }
    // Skipping a column of disguised zeros would spoil the exact divisions, so pivots go first.
    let pivots = run(test, matrix, columns, Form::Echelon)?.pivots;
    let mut order = Vec::from_iter(0..matrix.width());
    order.sort_by_key(|column| !pivots.contains(column));
    let moved = Matrix::from_fn(matrix.height(), order.len(), |i, j| matrix[i][order[j]].clone());
    let (found, mut result) = (run(test, &moved, pivots.len(), Form::Reduced)?, matrix.clone());
    for (i, row) in found.matrix.into_rows().into_iter().enumerate() {
        for (entry, &j) in row.into_iter().zip(&order) {
            result[i][j] = if test.vanishes(&entry)? { test.ring().zero() } else { entry };
        }
    }
    Ok(Reduced { matrix: result, pivots, scale: found.scale })
}

/// The reduced form of a matrix that starts with the square `left`, unless that is singular.
fn by_cramer(ring: &PolyRing, left: &Matrix<Poly>, all: &Matrix<Poly>) -> Result<Option<Reduced>> {
    let (size, scale) = (left.height(), det(ring, left, None)?);
    if scale.is_zero() {
        return Ok(None);
    }
    let entry = |&(i, j): &(usize, usize)| match j {
        _ if j == i => Ok(scale.clone()),
        _ if j < size => Ok(ring.zero()),
        _ => {
            let replaced = |row: usize, k| all[row][if k == i { j } else { k }].clone();
            det(ring, &Matrix::from_fn(size, size, replaced), None)
        }
    };
    let matrix = Matrix::from_fn(size, all.width(), |i, j| (i, j)).try_map(entry)?;
    Ok(Some(Reduced { matrix, pivots: Vec::from_iter(0..size), scale }))
}

impl Reduced {
    /// A basis of the null space, over `scale`: one vector for each free column, the last first.
    pub fn null_space(&self, ring: &PolyRing) -> Vec<Vec<Poly>> {
        let vector = |free: usize| {
            let mut vector = vec![ring.zero(); self.matrix.width()];
            vector[free] = self.scale.clone();
            self.pivots
                .iter()
                .enumerate()
                .for_each(|(i, &j)| vector[j] = ring.neg(&self.matrix[i][free]));
            vector
        };
        (0..self.matrix.width())
            .rev()
            .filter(|column| !self.pivots.contains(column))
            .map(vector)
            .collect()
    }

    /// A solution over `scale`, with the columns after the unknowns as right sides and the free
    /// unknowns zero; `None` if there is none.
    pub fn solution(&self, ring: &PolyRing, unknowns: usize) -> Option<Matrix<Poly>> {
        let consistent =
            self.matrix.rows()[self.pivots.len()..].iter().flatten().all(Poly::is_zero);
        let entry = |i: usize, j: usize| {
            self.pivots
                .binary_search(&i)
                .map_or_else(|_| ring.zero(), |row| self.matrix[row][unknowns + j].clone())
        };
        consistent.then(|| Matrix::from_fn(unknowns, self.matrix.width() - unknowns, entry))
    }
}

/// The minors of one size, with rows and columns chosen in lexicographic order.
pub fn all_minors(ring: &PolyRing, matrix: &Matrix<Poly>, size: usize) -> Result<Matrix<Poly>> {
    let minor = |rows: &[usize], columns: Vec<usize>| {
        det(ring, &Matrix::from_fn(size, size, |i, j| matrix[rows[i]][columns[j]].clone()), None)
    };
    let row = |rows: Vec<usize>| {
        subsets(matrix.width(), size)
            .map(|columns| minor(&rows, columns))
            .collect::<Result<Vec<_>>>()
    };
    Ok(Matrix::from_rows(subsets(matrix.height(), size).map(row).collect::<Result<_>>()?))
}

/// Whether so many determinants like this one are cheaper than one reduction, whose products swell
/// when there are many variables.
fn dets_pay(ring: &PolyRing, matrix: &Matrix<Poly>, count: f64) -> Result<bool> {
    if matrix.height() < 3 || matrix.entries().all(Poly::is_constant) {
        return Ok(false);
    }
    let estimates = det_estimates(ring, matrix)?;
    let best = estimates.iter().map(|e| e.nanoseconds).fold(f64::INFINITY, f64::min);
    let passes = ring.budget().costs().adjugate_eliminations;
    let mut eliminations = estimates.iter().filter(|e| e.method == DetMethod::Elimination);
    Ok(eliminations.any(|e| count * best < passes * e.nanoseconds))
}

fn by_cofactors(ring: &PolyRing, matrix: &Matrix<Poly>) -> Result<(Matrix<Poly>, Poly)> {
    let last = matrix.height() - 1;
    let minors = all_minors(ring, matrix, last)?;
    let cofactor =
        |i: usize, j: usize| ring.neg_if((i + j) % 2 == 1, minors[last - j][last - i].clone());
    Ok((Matrix::from_fn(last + 1, last + 1, cofactor), det(ring, matrix, None)?))
}

/// The adjugate and the determinant of a square matrix.
pub fn adjugate(ring: &PolyRing, matrix: &Matrix<Poly>) -> Result<(Matrix<Poly>, Poly)> {
    if !ring.is_domain()? {
        let (adjugate, determinant) = adjugate(&ring.over_integers(), matrix)?;
        return Ok((adjugate.map(|entry| ring.reduce(entry.clone())), ring.reduce(determinant)));
    }
    let count = ring.budget().costs().cofactor_share * matrix.height().pow(2) as f64;
    if dets_pay(ring, matrix, count)? {
        by_cofactors(ring, matrix)
    } else {
        by_elimination(ring, matrix)
    }
}

fn by_elimination(ring: &PolyRing, matrix: &Matrix<Poly>) -> Result<(Matrix<Poly>, Poly)> {
    let size = matrix.height();
    let entry = |i: usize, j: usize| {
        if j < size { matrix[i][j].clone() } else { ring.integer(&i64::from(j == size + i).into()) }
    };
    let joined = Matrix::from_fn(size, 2 * size, entry);
    let reduced = of_numbers(ring, &joined, size, Wanted::Minors)?
        .map_or_else(|| run(ring, &joined, size, Form::Reduced), Ok)?;
    if let Some(adjugate) = reduced.solution(ring, size) {
        return Ok((adjugate, reduced.scale));
    } else if reduced.pivots.len() + 1 < size {
        return Ok((matrix.map(|_| ring.zero()), ring.zero()));
    }
    // At rank n - 1 the adjugate is a null vector times the last row of the row operations.
    let free = (0..size).find(|column| !reduced.pivots.contains(column)).unwrap_or(0);
    let null = reduced.null_space(ring).pop().unwrap_or_default();
    let cofactor = |i: usize, j: usize| {
        let product = ring.mul(&null[i], &reduced.matrix[size - 1][size + j])?;
        let odd = (size - 1 - free) % 2 == 1;
        Ok(ring.neg_if(odd, ring.div_exact(&product, &reduced.scale)?))
    };
    Ok((Matrix::from_fn(size, size, |i, j| (i, j)).try_map(|&(i, j)| cofactor(i, j))?, ring.zero()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{pick, poly, ring};
    use habicht_rings::{Random, testing::rounds};

    #[test]
    fn the_adjugate_holds_the_cofactors_at_every_rank() -> Result<()> {
        let random = &mut Random::new(1);
        for round in 0..rounds(300) {
            let ring =
                crate::testing::tuned(ring(1, pick(random, &[None, Some(3.into())])), random);
            let size = 2 + round % 3;
            let matrix =
                Matrix::from_fn(size, size, |_, _| poly(&ring, random, 1, round as u64 % 2, 0));
            assert_eq!(by_elimination(&ring, &matrix)?, by_cofactors(&ring, &matrix)?);
        }
        Ok(())
    }

    #[test]
    fn cramers_rule_agrees_with_elimination() -> Result<()> {
        let random = &mut Random::new(2);
        for round in 0..rounds(300) {
            let ring = ring(2, pick(random, &[None, Some(3.into())]));
            let (size, degree) = (2 + round % 3, round as u64 % 2);
            let all =
                Matrix::from_fn(size, size + round % 4, |_, _| poly(&ring, random, 1, degree, 0));
            let left = Matrix::from_fn(size, size, |i, j| all[i][j].clone());
            let plain = run(&ring, &all, size, Form::Reduced)?;
            let parts = |found: Reduced| (found.matrix, found.pivots, found.scale);
            let expected = (plain.pivots.len() == size).then(|| parts(plain));
            assert_eq!(by_cramer(&ring, &left, &all)?.map(parts), expected);
        }
        Ok(())
    }
}
