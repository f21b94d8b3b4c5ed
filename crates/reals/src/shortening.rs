//! Short formulas: by tests of their parts, and from the signs of polynomials on their cells.

use crate::cells::{Decomposer, Style, Tree, ordered, sign_table};
use crate::formula::{Formula, Id, Signs, Store, View, deep};
use crate::search::is_satisfiable;
use habicht_rings::Result;

/// The shortest equivalent that about this much work finds, for a formula without quantifiers.
pub fn shortened(store: &mut Store, formula: Formula, share: f64) -> Result<Formula> {
    /// With more variables, cells seldom come in time.
    const MOST_VARIABLES: usize = 6;
    if store.size(formula) <= 1 {
        return Ok(formula);
    }
    let found = pruned(store, formula, Formula::TRUE, share / 2.0)?;
    if store.size(found) <= 1 || store.unknowns(found).len() > MOST_VARIABLES {
        return Ok(found);
    }
    let other = store.attempt(share / 2.0, |store| through_cells(store, found))?.flatten();
    Ok(other.filter(|&own| store.size(own) < store.size(found)).unwrap_or(found))
}

/// Drops the cases that cannot occur and the conditions that the others imply, where `known`
/// holds, until it has spent its share.
pub fn pruned(store: &mut Store, formula: Formula, known: Formula, share: f64) -> Result<Formula> {
    /// For a part of a conjunction, the others of which are `around` it.
    fn part(store: &mut Store, f: Formula, around: Formula, end: f64) -> Result<Formula> {
        let counterexample = store.and([around, !f]);
        let share = 3000.0 + 100.0 * f64::from(store.size(counterexample));
        if store.attempt(share, |store| is_satisfiable(store, counterexample))? == Some(false) {
            return Ok(Formula::TRUE);
        }
        let is_or = matches!(store.view(f), View::Or(_));
        if is_or { deep(|| Ok(!conjunction(store, !f, around, end)?)) } else { Ok(f) }
    }

    fn conjunction(store: &mut Store, f: Formula, around: Formula, end: f64) -> Result<Formula> {
        let mut parts = store.conjuncts(f);
        let weight = |own| store.as_atom(own).map_or(0, |atom| store.entry(atom.0).weight());
        parts.sort_by_key(|&own| std::cmp::Reverse((store.size(own), weight(own))));
        for place in 0..parts.len() {
            if store.spent() < end {
                let own = std::mem::replace(&mut parts[place], around);
                store.spend(0.1 * parts.len() as f64)?;
                let others = store.and(parts.iter().copied());
                parts[place] = part(store, own, others, end)?;
            }
        }
        Ok(store.and(parts))
    }

    let end = store.spent() + share;
    let is_or = matches!(store.view(formula), View::Or(_));
    let found = conjunction(store, formula.being(!is_or), known, end)?.being(!is_or);
    Ok(store.attempt(share, |store| store.simplified(found))?.unwrap_or(found))
}

/// An equivalent without quantifiers, if the signs of a few polynomials tell its cells apart.
pub fn through_cells(store: &mut Store, formula: Formula) -> Result<Option<Formula>> {
    let order = ordered(store, &store.polynomials(formula), &store.unknowns(formula), 0);
    let tree = Decomposer::new(Style::Cylindrical).run(store, formula, &order, 0)?.tree;
    in_signs(store, formula, &order, &tree, 0)
}

/// A formula without quantifiers for the set of `formula`, whose cells in `order` are `tree`.
/// The polynomials of its bounds may not tell all cells apart; then their derivatives are
/// tried as well.
pub fn in_signs(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
    tree: &Tree,
    variant: usize,
) -> Result<Option<Formula>> {
    const ROUNDS: usize = 3;
    if let Tree::Leaf(truth) = tree {
        return Ok(Some(Formula::TRUE.being(*truth)));
    }
    let mut polys = Vec::new();
    tree.polynomials(&mut polys);
    for _ in 0..ROUNDS {
        polys.retain(|&id| order.iter().any(|&x| store.entry(id).has(x)));
        polys.sort_by_key(|&id| (store.entry(id).weight(), id));
        polys.dedup();
        let table = sign_table(store, formula, order, &polys, variant)?;
        let rows =
            |truth| Vec::from_iter(table.iter().filter(|row| row.1 == truth).map(|r| &r.0[..]));
        let (inside, outside) = (rows(true), rows(false));
        if inside.iter().all(|row| outside.binary_search(row).is_err()) {
            let direct = separating(store, &polys, &inside, &outside)?;
            let dual = !separating(store, &polys, &outside, &inside)?;
            let both = [store.simplified(direct)?, store.simplified(dual)?];
            return Ok(both.into_iter().min_by_key(|&own| store.size(own)));
        }
        for id in polys.clone() {
            if let Some(&x) = order.iter().rev().find(|&&x| store.entry(id).has(x)) {
                polys.extend(&*store.bases(&store.entry(id).poly.derivative(x))?);
            }
        }
    }
    Ok(None)
}

/// A disjunction of conjunctions that holds on the first rows of signs and on none of the others.
fn separating(
    store: &mut Store,
    polys: &[Id],
    inside: &[&[i32]],
    outside: &[&[i32]],
) -> Result<Formula> {
    type Term = Vec<(usize, Signs)>;
    let holds = |term: &[(usize, Signs)], row: &[i32]| term.iter().all(|&(k, own)| own.has(row[k]));
    let (mut open, mut terms) = (inside.to_vec(), Vec::<Term>::new());
    open.sort_by_key(|row| std::cmp::Reverse(row.iter().filter(|&&sign| sign == 0).count()));
    while let Some(&seed) = open.last() {
        let (mut term, mut wrong, mut right) = (Term::new(), outside.to_vec(), open.clone());
        while !wrong.is_empty() {
            store.spend(0.02 * (polys.len() * (wrong.len() + right.len())) as f64)?;
            let mut best = (0.0, (0, Signs::ANY));
            for (k, &sign) in seed.iter().enumerate() {
                for signs in Signs::RELATIONS.into_iter().filter(|signs| signs.has(sign)) {
                    let kept =
                        |rows: &[&[i32]]| rows.iter().filter(|row| signs.has(row[k])).count();
                    let gain = (wrong.len() - kept(&wrong)) as f64 * (kept(&right) as f64).powi(2);
                    if gain > best.0 {
                        best = (gain, (k, signs));
                    }
                }
            }
            term.push(best.1);
            wrong.retain(|row| holds(&term, row));
            right.retain(|row| holds(&term, row));
        }
        for place in (0..term.len()).rev() {
            let atom = term.remove(place);
            if outside.iter().any(|row| holds(&term, row)) {
                term.insert(place, atom);
            }
        }
        open.retain(|row| !holds(&term, row));
        terms.push(term);
    }
    for place in (0..terms.len()).rev() {
        let term = terms.remove(place);
        if inside.iter().any(|row| holds(&term, row) && !terms.iter().any(|own| holds(own, row))) {
            terms.insert(place, term);
        }
    }
    let mut cases = Vec::new();
    for term in terms {
        let atoms = Vec::from_iter(term.into_iter().map(|(k, signs)| store.atom(polys[k], signs)));
        cases.push(store.and(atoms));
    }
    Ok(store.or(cases))
}
