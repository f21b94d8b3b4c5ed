//! A change of order by linear algebra (J.-C. Faugère, P. Gianni, D. Lazard and T. Mora, "Efficient
//! computation of zero-dimensional Gröbner bases by change of ordering").

use super::members::{Members, Terms};
use crate::matrix::Store;
use crate::monomials::divides;
use crate::order::Order;
use crate::quotient::{Entry, Staircase, Table};
use habicht_rings::{FiniteField, Result};
use std::collections::BTreeMap;

/// The basis, or a variable whose multiples are needed for it.
pub type Outcome<E> = std::result::Result<Members<E>, usize>;

/// The sum of some entries of a table, each times its weight.
fn combination<F: FiniteField>(
    store: &Store<F>,
    table: &Table,
    weighted: impl Iterator<Item = (Entry, F::Elem)>,
    size: usize,
) -> Result<Vec<F::Elem>> {
    let (field, mut sum) = (&store.field, vec![store.field.zero(); size]);
    for (entry, weight) in weighted.filter(|own| !field.is_zero(&own.1)) {
        match entry {
            Entry::Column(j) => sum[j] = field.add(&sum[j], &weight),
            Entry::Row(i) => {
                for (&j, c) in table.rows[i].columns.iter().zip(store.of(&table.rows[i])) {
                    sum[j as usize] = field.add(&sum[j as usize], &field.mul(&weight, c)?);
                }
            }
        }
    }
    Ok(sum)
}

pub fn change_order<F: FiniteField>(
    staircase: &Staircase,
    tables: &[Option<Table>],
    order: &Order,
    store: &Store<F>,
) -> Result<Outcome<F::Elem>> {
    let (field, size, one) = (&store.field, staircase.dimension(), vec![0; tables.len()]);
    let Some(any_table) = tables.iter().flatten().next() else { return Ok(Err(0)) };
    // The new staircase, with the normal form of each monomial.
    let mut stairs: Vec<(Vec<u32>, Vec<F::Elem>)> = Vec::new();
    // Pivots and their rows: a normal form, and then the weights of the stairs that make it.
    let mut echelon: Vec<(usize, Vec<F::Elem>)> = Vec::new();
    let mut basis: Vec<Terms<F::Elem>> = Vec::new();
    let mut waiting = BTreeMap::from([(order.key(&one), (one, None::<(usize, usize)>))]);
    let task = field.budget().task("FGLM", size as u64);
    while let Some((_, (monomial, origin))) = waiting.pop_first() {
        if basis.iter().any(|element| divides(&element[0].0, &monomial)) {
            continue;
        }
        let single =
            |entry| combination(store, any_table, [(entry, field.one())].into_iter(), size);
        let form = match origin {
            None => single(Entry::Column(0))?,
            Some((0, variable)) => single(any_table.entries[size + variable])?,
            Some((stair, variable)) => {
                let Some(table) = &tables[variable] else { return Ok(Err(variable)) };
                let weighted = table.entries.iter().copied().zip(stairs[stair].1.iter().cloned());
                combination(store, table, weighted, size)?
            }
        };
        let mut row = [form.clone(), vec![field.zero(); stairs.len()], vec![field.one()]].concat();
        for (pivot, earlier) in &echelon {
            field.budget().check()?;
            if !field.is_zero(&row[*pivot]) {
                let weight = field.neg(&row[*pivot]);
                field.add_product(&mut row[*pivot..], &[weight], &earlier[*pivot..])?;
            }
        }
        let Some(pivot) = row[..size].iter().position(|c| !field.is_zero(c)) else {
            let monomials = stairs.iter().map(|stair| stair.0.clone()).chain([monomial]);
            let terms = Vec::from_iter(monomials.zip(row.split_off(size)));
            basis.push(terms.into_iter().rev().filter(|term| !field.is_zero(&term.1)).collect());
            continue;
        };
        echelon.push((pivot, field.div_exact_all(&row, &row[pivot])?));
        // The latest stair comes with the least variable, whose table is most likely at hand.
        for variable in 0..tables.len() {
            let mut next = monomial.clone();
            next[variable] += 1;
            waiting.insert(order.key(&next), (next, Some((stairs.len(), variable))));
        }
        stairs.push((monomial, form));
        task.advance(1)?;
    }
    Ok(Ok(Members::new(tables.len(), basis)))
}
