//! Reduces the atoms of a conjunction by its equations.

use crate::formula::{Formula, Signs, Store};
use habicht_poly::{Poly, pseudo};
use habicht_rings::{Result, Ring};

/// For a body without quantifiers. An equation serves if its leading coefficient in some variable
/// of `bound` is a number; an atom is replaced if its remainder is much shorter.
pub fn reduced(store: &mut Store, bound: &[usize], body: Formula) -> Result<Formula> {
    let (ring, mut rules) = (store.ring().clone(), Vec::new());
    for part in store.conjuncts(body) {
        let Some((id, Signs::ZERO)) = store.as_atom(part) else { continue };
        let f = &store.entry(id).poly;
        for &x in store.entry(id).variables.iter().rev().filter(|x| bound.contains(x)) {
            if let Some(leading) = f.leading_coefficient_in(x).as_constant() {
                rules.push((x, id, f.scale(&leading.signum().into()).to_dense(x, ring.budget())?));
                break;
            }
        }
    }
    rules.sort_by_key(|rule| std::cmp::Reverse(rule.0));
    let mut body = body;
    for &(x, ..) in &rules {
        body = store.map_atoms(body, x, &mut |store, id, signs| {
            let entry = store.entry(id).clone();
            let mut rest = (*entry.poly).clone();
            // Each atom is looked at for the first rule that bears on it.
            let bears =
                |rule: &&(usize, _, Vec<Poly>)| entry.degree(rule.0) + 1 >= rule.2.len() as u64;
            if rules.iter().all(|rule| rule.1 != id)
                && rules.iter().find(bears).is_some_and(|rule| rule.0 == x)
            {
                for (y, _, f) in &rules {
                    store.spend(0.2 * (rest.len() * f.len()) as f64)?;
                    let found =
                        pseudo::modified(&ring, &rest.to_dense(*y, ring.budget())?, f, false)?;
                    rest = Poly::from_dense(ring.variables(), *y, &found.remainder);
                }
            }
            if 2 * rest.len() <= entry.terms.len() {
                store.relation(&rest, signs)
            } else {
                Ok(store.atom(id, signs))
            }
        })?;
    }
    Ok(body)
}
