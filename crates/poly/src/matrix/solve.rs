//! Linear algebra over the fractions of a polynomial ring, on one fraction-free elimination.

use super::{Form, Matrix, det, eliminate};
use crate::algebraic::Relations;
use crate::fraction::Fraction;
use crate::{Poly, PolyRing, subsets};
use habicht_rings::{Budget, Domain, Error, Integer, Product, Result, Ring};
use std::sync::OnceLock;

/// The polynomial ring with an exact zero test, so that no pivot is zero in disguise.
struct Tested<'a>(&'a Relations, OnceLock<Error>);

impl Ring for Tested<'_> {
    type Elem = Poly;

    fn budget(&self) -> &Budget {
        self.0.ring().budget()
    }
    fn integer(&self, value: &Integer) -> Poly {
        self.0.ring().integer(value)
    }
    fn is_zero(&self, a: &Poly) -> bool {
        self.0.is_zero(a).unwrap_or_else(|error| self.1.set(error).is_ok())
    }
    fn add(&self, a: &Poly, b: &Poly) -> Poly {
        self.0.ring().add(a, b)
    }
    fn neg(&self, a: &Poly) -> Poly {
        self.0.ring().neg(a)
    }
    fn mul(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.0.ring().mul(a, b)
    }
    fn size(&self, a: &Poly) -> usize {
        self.0.ring().size(a)
    }
    fn sum_of_products(&self, products: &[Product<'_, Poly>]) -> Result<Poly> {
        self.0.ring().sum_of_products(products)
    }
}

impl Domain for Tested<'_> {
    fn divide(&self, a: &Poly, b: &Poly) -> Result<Option<Poly>> {
        self.0.ring().divide(a, b)
    }
    fn div_exact(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.0.ring().div_exact(a, b)
    }
}

/// The reduced row echelon form is `matrix` over `scale`.
pub struct Reduced {
    pub matrix: Matrix<Poly>,
    pub pivots: Vec<usize>,
    /// For a square matrix of full rank, its determinant.
    pub scale: Poly,
}

/// Multiplies each row by its least common denominator, and lists these.
pub fn clear_rows(ring: &PolyRing, matrix: &Matrix<Fraction>) -> Result<(Vec<Poly>, Matrix<Poly>)> {
    let cleared = matrix.rows().iter().map(|row| Fraction::clear_denominators(ring, row));
    let (scales, rows) = cleared.collect::<Result<(Vec<_>, Vec<_>)>>()?;
    Ok((scales, Matrix::from_rows(rows)))
}

/// Eliminates in the cheapest ring that holds the entries.
fn run(
    relations: &Relations,
    matrix: &Matrix<Poly>,
    columns: usize,
    form: Form,
) -> Result<Reduced> {
    fn within<R: Domain>(
        ring: &R,
        matrix: Matrix<R::Elem>,
        columns: usize,
        form: Form,
        back: impl Fn(R::Elem) -> Poly,
    ) -> Result<Reduced> {
        let found = eliminate(ring, matrix, columns, form)?;
        let signed = |entry: &R::Elem| back(ring.neg_if(found.odd, entry.clone()));
        let scale = found
            .pivots
            .last()
            .map_or(back(ring.one()), |&last| signed(&found.matrix[found.pivots.len() - 1][last]));
        Ok(Reduced { matrix: found.matrix.map(signed), pivots: found.pivots, scale })
    }
    let ring = relations.ring();
    if !matrix.entries().all(Poly::is_constant) {
        let tested = Tested(relations, OnceLock::new());
        let found = within(&tested, matrix.clone(), columns, form, |entry| entry)?;
        return tested.1.into_inner().map_or(Ok(found), Err);
    }
    let numbers = matrix.map(Poly::leading_coefficient);
    match ring.residues().map(|field| (field.in_words(), field)) {
        Some((Some(words), _)) => {
            within(&words, numbers.map(|c| words.integer(c)), columns, form, |c| {
                ring.integer(&c.into())
            })
        }
        Some((None, field)) => within(&field, numbers, columns, form, |c| ring.integer(&c)),
        None => within(&ring.integers(), numbers, columns, form, |c| ring.integer(&c)),
    }
}

pub fn rank(relations: &Relations, matrix: &Matrix<Poly>) -> Result<usize> {
    Ok(run(relations, matrix, matrix.width(), Form::Echelon)?.pivots.len())
}

/// Seeks pivots in the first `columns` columns. Entries that are zero in disguise become zero.
pub fn row_reduce(relations: &Relations, matrix: &Matrix<Poly>, columns: usize) -> Result<Reduced> {
    if relations.is_empty() {
        return run(relations, matrix, columns, Form::Reduced);
    }
    // Skipping a column of disguised zeros would spoil the exact divisions, so pivots go first.
    let pivots = run(relations, matrix, columns, Form::Echelon)?.pivots;
    let mut order = Vec::from_iter(0..matrix.width());
    order.sort_by_key(|column| !pivots.contains(column));
    let moved = Matrix::from_fn(matrix.height(), order.len(), |i, j| matrix[i][order[j]].clone());
    let (found, mut result) =
        (run(relations, &moved, pivots.len(), Form::Reduced)?, matrix.clone());
    for (i, row) in found.matrix.into_rows().into_iter().enumerate() {
        for (entry, &j) in row.into_iter().zip(&order) {
            result[i][j] = if relations.is_zero(&entry)? { relations.ring().zero() } else { entry };
        }
    }
    Ok(Reduced { matrix: result, pivots, scale: found.scale })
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

/// The adjugate and the determinant of a square matrix.
pub fn adjugate(ring: &PolyRing, matrix: &Matrix<Poly>) -> Result<(Matrix<Poly>, Poly)> {
    if !ring.is_domain()? {
        let (adjugate, determinant) = adjugate(&ring.with_modulus(None), matrix)?;
        return Ok((adjugate.map(|entry| ring.reduce(entry.clone())), ring.reduce(determinant)));
    }
    let size = matrix.height();
    let entry = |i: usize, j: usize| {
        if j < size { matrix[i][j].clone() } else { ring.integer(&i64::from(j == size + i).into()) }
    };
    let reduced =
        row_reduce(&Relations::new(ring.clone()), &Matrix::from_fn(size, 2 * size, entry), size)?;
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
    use habicht_rings::Random;

    #[test]
    fn the_adjugate_holds_the_cofactors_at_every_rank() -> Result<()> {
        let random = &mut Random::new(1);
        for round in 0..300 {
            let (ring, size) = (ring(1, pick(random, &[None, Some(3.into())])), 2 + round % 3);
            let matrix =
                Matrix::from_fn(size, size, |_, _| poly(&ring, random, 1, round as u64 % 2, 0));
            let ((adjugate, determinant), minors) =
                (adjugate(&ring, &matrix)?, all_minors(&ring, &matrix, size - 1)?);
            assert_eq!(determinant, det(&ring, &matrix, None)?);
            let cofactor = |i: usize, j: usize| {
                ring.neg_if((i + j) % 2 == 1, minors[size - 1 - j][size - 1 - i].clone())
            };
            assert_eq!(adjugate, Matrix::from_fn(size, size, cofactor));
        }
        Ok(())
    }
}
