//! Reduction over any field, one sparse row at a time against a dense buffer.

use super::{Found, Goal, Matrix, Reducer, Row, next_place};
use habicht_rings::{Budget, Field, Result};

pub struct Store<F: Field> {
    pub field: F,
    pub coefficients: Vec<F::Elem>,
}

/// Columns and their nonzero entries.
type Sparse<E> = (Vec<u32>, Vec<E>);

impl<F: Field> Store<F> {
    pub fn of(&self, row: &Row) -> &[F::Elem] {
        &self.coefficients[row.start as usize..][..row.columns.len()]
    }

    /// What `reducer` leaves of a row. The buffer is zero before and after.
    fn remainder<'a>(
        &self,
        buffer: &mut [F::Elem],
        (columns, entries): (&[u32], &[F::Elem]),
        reducer: impl Fn(usize) -> Option<(&'a [u32], &'a [F::Elem])>,
    ) -> Result<Sparse<F::Elem>> {
        let (field, mut rest) = (&self.field, (Vec::new(), Vec::new()));
        field.budget().check()?;
        for (&column, entry) in columns.iter().zip(entries) {
            buffer[column as usize] = entry.clone();
        }
        for column in columns.iter().min().map_or(buffer.len(), |&c| c as usize)..buffer.len() {
            if field.is_zero(&buffer[column]) {
                continue;
            }
            let factor = std::mem::replace(&mut buffer[column], field.zero());
            let Some((columns, entries)) = reducer(column) else {
                rest.0.push(column as u32);
                rest.1.push(factor);
                continue;
            };
            for (&own, entry) in columns.iter().zip(entries).skip(1) {
                let target = &mut buffer[own as usize];
                *target = field.sub(target, &field.mul(&factor, entry)?);
            }
        }
        Ok(rest)
    }

    pub(super) fn reduce_sparse(&mut self, matrix: &Matrix) -> Result<Vec<Found>> {
        let (field, mut buffer) = (&self.field, vec![self.field.zero(); matrix.width]);
        let (mut found, mut owners) = (Vec::<(Sparse<_>, usize)>::new(), vec![None; matrix.width]);
        let task = field.budget().task("F4", matrix.rows.len() as u64);
        for (source, row) in matrix.rows.iter().enumerate() {
            let reducer = |column: usize| match matrix.reducers.get(column) {
                Some(row) => Some((&row.columns[..], self.of(row))),
                None => owners[column].map(|i: usize| (&found[i].0.0[..], &found[i].0.1[..])),
            };
            let (columns, entries) =
                self.remainder(&mut buffer, (&row.columns, self.of(row)), reducer)?;
            if matrix.goal == Goal::NormalForms {
                found.push(((columns, entries), source));
            } else if let Some(leading) = entries.first() {
                owners[columns[0] as usize] = Some(found.len());
                found.push(((columns, field.div_exact_all(&entries, leading)?), source));
            }
            task.advance(1)?;
        }
        drop(task);
        if matrix.goal == Goal::Echelon {
            for (pivot, own) in owners.iter().enumerate().rev() {
                let Some(own) = *own else { continue };
                let sides = |i: usize| (&found[i].0.0[..], &found[i].0.1[..]);
                let later = |column: usize| owners[column].filter(|_| column > pivot).map(sides);
                found[own].0 = self.remainder(&mut buffer, sides(own), later)?;
            }
            found.sort_by_key(|((columns, _), _)| columns[0]);
        }
        found.into_iter().map(|(sparse, source)| self.append(sparse, source)).collect()
    }

    pub(super) fn append(&mut self, sparse: Sparse<F::Elem>, source: usize) -> Result<Found> {
        let start = next_place(self.coefficients.len(), self.field.budget())?;
        self.coefficients.extend(sparse.1);
        Ok(Found { row: Row { start, columns: sparse.0 }, source })
    }
}

impl<F: Field> Reducer for Store<F> {
    fn budget(&self) -> &Budget {
        self.field.budget()
    }

    fn reduce(&mut self, matrix: Matrix) -> Result<Vec<Found>> {
        self.reduce_sparse(&matrix)
    }
}
