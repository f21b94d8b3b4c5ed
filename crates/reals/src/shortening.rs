//! Short formulas in the signs of polynomials, for a set that is known by its cells.

use crate::cells::{Tree, sign_table};
use crate::formula::{Formula, Id, Signs, Store};
use habicht_rings::Result;

/// A formula without quantifiers for the set of `formula`, whose cells in `order` are `tree`.
/// The polynomials of its bounds may not tell all cells apart; then their derivatives and
/// discriminants are tried as well.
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
