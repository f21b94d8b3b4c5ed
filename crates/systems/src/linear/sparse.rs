//! Sparse linear systems: over the rationals by images, with an exact check, and otherwise in the
//! fractions of the coefficients.

use super::elimination::{Pivoting, Row, Solved, eliminate};
use crate::arithmetic::{Arithmetic, Fractions, Value};
use crate::lift::{Primes, lift};
use habicht_algebra::coefficients::Coefficients;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Budget, Integer, Modulus, Rational, Result, Ring};
use std::collections::BTreeMap;

/// The coefficients of a linear form by ascending unknown; the one after the last stands for 1.
pub type Form<V> = Vec<(usize, V)>;

/// For each unknown that is not free, its value.
type Values<V> = Vec<Option<Form<V>>>;

/// The solution for general parameters, or `None` if there is none. Where there is a choice, the
/// first unknowns stay free.
pub fn solve_sparse(
    coefficients: &Coefficients,
    rows: &[Form<Poly>],
    unknowns: usize,
) -> Result<Option<Values<Fraction>>> {
    let (field, ring) = (Fractions(coefficients), coefficients.ring());
    let integers =
        |row: &Form<Poly>| row.iter().map(|(j, c)| Some((*j, c.as_constant()?))).collect();
    let found = match rows.iter().map(integers).collect::<Option<Vec<_>>>() {
        Some(rows) if ring.base().is_integers() => over_rationals(&rows, unknowns, ring.budget())?,
        _ => {
            let mut kept = vec![Vec::new(); rows.len()];
            for (row, kept) in rows.iter().zip(&mut kept) {
                for (column, entry) in row {
                    kept.extend(
                        (!coefficients.is_zero(entry)?).then(|| (*column, entry.clone().into())),
                    );
                }
            }
            let (solved, _) = first_free(&field, kept, unknowns, ring.budget())?;
            solved.is_consistent.then_some(solved.values)
        }
    };
    let form = |form: Form<Value>| form.iter().map(|(j, c)| (*j, field.fraction(c))).collect();
    Ok(found.map(|values| values.into_iter().map(|value| value.map(form)).collect()))
}

fn first_free<A: Arithmetic>(
    field: &A,
    rows: Vec<Row<A::Value>>,
    unknowns: usize,
    budget: &Budget,
) -> Result<(Solved<A::Value>, Pivoting)> {
    let solved = eliminate(field, rows.clone(), unknowns, Pivoting::Sparsest, budget)?;
    let mut forms = solved.values.iter().flatten();
    if !solved.is_consistent || forms.all(|form| form.iter().all(|entry| entry.0 == unknowns)) {
        return Ok((solved, Pivoting::Sparsest));
    }
    Ok((eliminate(field, rows, unknowns, Pivoting::Last, budget)?, Pivoting::Last))
}

fn over_rationals(
    rows: &[Row<Integer>],
    unknowns: usize,
    budget: &Budget,
) -> Result<Option<Values<Value>>> {
    let primes = &mut Primes::for_input(rows, budget);
    let image = |row: &Row<Integer>, p: Modulus| {
        Vec::from_iter(row.iter().map(|(j, c)| (*j, p.residue(c))).filter(|entry| entry.1 != 0))
    };
    let columns = |values: &Values<u64>| {
        let columns = |form: &Form<u64>| Vec::from_iter(form.iter().map(|entry| entry.0));
        Vec::from_iter(values.iter().map(|value| value.as_ref().map(columns)))
    };
    loop {
        let p = primes.draw()?;
        let (mut learnt, pivoting) =
            first_free(&p, rows.iter().map(|row| image(row, p)).collect(), unknowns, budget)?;
        learnt.used.sort();
        let solve = |p: Modulus| {
            let used = learnt.used.iter().map(|&i| image(&rows[i], p)).collect();
            Ok(eliminate(&p, used, unknowns, pivoting, budget)?.values)
        };
        let shape = columns(&solve(p)?);
        let residues = |p: Modulus| {
            let values: Values<u64> = solve(p)?;
            let entries = values.iter().flatten().flatten().map(|entry| entry.1);
            Ok((columns(&values) == shape).then(|| [1].into_iter().chain(entries).collect()))
        };
        let length = 1 + shape.iter().flatten().map(Vec::len).sum::<usize>();
        let cost = 200.0 * rows.iter().map(Vec::len).sum::<usize>() as f64;
        let Some(lifted) = lift(primes, &[length], cost, budget, &residues)? else { continue };
        let (below, mut above) = (&lifted[0][0], lifted[0][1..].iter());
        let mut form = |own: &Vec<usize>| Vec::from_iter(own.iter().copied().zip(&mut above));
        let values = Vec::from_iter(shape.iter().map(|own| own.as_ref().map(&mut form)));
        // The rank is at least that of the image, so a family that fits the used rows is all that
        // solves them.
        let (mut holds, mut is_refuted) = (true, false);
        for (i, row) in rows.iter().enumerate() {
            budget.check()?;
            let mut rest = BTreeMap::<usize, Integer>::new();
            for (j, c) in row {
                let free = [(*j, below)];
                for (k, entry) in values.get(*j).and_then(Option::as_deref).unwrap_or(&free) {
                    *rest.entry(*k).or_default() += c * *entry;
                }
            }
            rest.retain(|_, sum| !sum.is_zero());
            let is_false = rest.keys().eq([&unknowns]) && learnt.used.binary_search(&i).is_err();
            (holds, is_refuted) = (holds && (rest.is_empty() || is_false), is_refuted || is_false);
        }
        if holds && is_refuted {
            return Ok(None);
        } else if holds {
            let mut all = Rational::all_over(&lifted[0][1..], below, budget)?.into_iter();
            let mut form =
                |own: Vec<usize>| own.into_iter().zip((&mut all).map(Value::Number)).collect();
            return Ok(Some(shape.iter().cloned().map(|own| own.map(&mut form)).collect()));
        }
    }
}
