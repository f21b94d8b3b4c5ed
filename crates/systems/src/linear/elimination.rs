//! Gaussian elimination on sparse rows (H. M. Markowitz, "The elimination form of the inverse and
//! its application to linear programming").

use crate::arithmetic::Arithmetic;
use habicht_rings::{Budget, Result};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Nonzero entries by ascending column. The column after the unknowns holds the constant.
pub type Row<V> = Vec<(usize, V)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Pivoting {
    /// The column with the fewest entries, which keeps the rows short.
    Sparsest,
    /// The last column, so that the first unknowns are those that stay free.
    Last,
}

/// `a - weight b`. `fresh` is told of each column that only `b` has.
fn subtracted<A: Arithmetic>(
    field: &A,
    a: Row<A::Value>,
    weight: &A::Value,
    b: &[(usize, A::Value)],
    mut fresh: impl FnMut(usize),
) -> Result<Row<A::Value>> {
    let (mut sum, mut a) = (Vec::with_capacity(a.len() + b.len()), a.into_iter().peekable());
    for (column, entry) in b {
        while let Some(lower) = a.next_if(|own| own.0 < *column) {
            sum.push(lower);
        }
        let Some((_, own)) = a.next_if(|own| own.0 == *column) else {
            fresh(*column);
            sum.push((*column, field.subtract(&field.zero(), weight, entry)?));
            continue;
        };
        let value = field.subtract(&own, weight, entry)?;
        if !field.is_zero(&value)? {
            sum.push((*column, value));
        }
    }
    sum.extend(a);
    Ok(sum)
}

fn take<V>(row: &mut Row<V>, column: usize) -> Option<V> {
    row.binary_search_by_key(&column, |entry| entry.0).ok().map(|place| row.remove(place).1)
}

pub struct Solved<V> {
    /// For each unknown that is not free, its value in the free ones.
    pub values: Vec<Option<Row<V>>>,
    /// The rows that gave those values.
    pub used: Vec<usize>,
    /// Whether the other rows hold.
    pub is_consistent: bool,
}

pub fn eliminate<A: Arithmetic>(
    field: &A,
    mut rows: Vec<Row<A::Value>>,
    unknowns: usize,
    pivoting: Pivoting,
    budget: &Budget,
) -> Result<Solved<A::Value>> {
    // A row may stay listed for a column that it has lost.
    let mut holders = vec![Vec::new(); unknowns + 1];
    for (i, row) in rows.iter().enumerate() {
        row.iter().for_each(|entry| holders[entry.0].push(i));
    }
    let key = |count: usize, column: usize| {
        (Reverse(if pivoting == Pivoting::Sparsest { count } else { 0 }), column)
    };
    let mut queue = BinaryHeap::from_iter((0..unknowns).map(|j| key(holders[j].len(), j)));
    let (mut pivots, mut used) = (Vec::new(), Vec::new());
    while let Some(taken @ (_, column)) = queue.pop() {
        let mut own = std::mem::take(&mut holders[column]);
        own.retain(|&i| rows[i].binary_search_by_key(&column, |entry| entry.0).is_ok());
        if key(own.len(), column) < taken {
            queue.push(key(own.len(), column));
            holders[column] = own;
            continue;
        }
        let Some(&best) = own.iter().min_by_key(|&&i| rows[i].len()) else { continue };
        let mut pivot = std::mem::take(&mut rows[best]);
        let Some(leading) = take(&mut pivot, column) else { continue };
        field.divide_all(&mut pivot, &leading)?;
        for i in own {
            budget.check()?;
            if let Some(weight) = take(&mut rows[i], column) {
                let row = std::mem::take(&mut rows[i]);
                rows[i] = subtracted(field, row, &weight, &pivot, |j| holders[j].push(i))?;
            }
        }
        used.push(best);
        pivots.push((column, pivot));
    }
    let mut values: Vec<Option<Row<A::Value>>> = vec![None; unknowns + 1];
    for (column, rest) in pivots.into_iter().rev() {
        budget.check()?;
        let mut value = Vec::new();
        for (j, weight) in &rest {
            let free = [(*j, field.one())];
            value = subtracted(field, value, weight, values[*j].as_deref().unwrap_or(&free), drop)?;
        }
        values[column] = Some(value);
    }
    values.pop();
    Ok(Solved { values, used, is_consistent: rows.iter().all(Vec::is_empty) })
}
