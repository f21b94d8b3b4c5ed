//! Removes the quantified variables that need no cells: from the inside out, and case by case.

use crate::formula::{Context, Formula, Store, View, deep};
use crate::search::is_satisfiable;
use crate::substitution::{Plan, at_infinity, deflated};
use habicht_rings::Result;
use hashbrown::HashMap;

/// Which substitutions are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those that raise no degree, and so cannot harm the cells that come after.
    Linear,
    Quadratic,
}

pub struct Eliminator {
    reach: Reach,
    known: HashMap<Formula, Formula>,
}

impl Eliminator {
    pub fn new(reach: Reach) -> Self {
        Eliminator { reach, known: HashMap::new() }
    }

    /// An equivalent formula with fewer quantified variables, often with none.
    pub fn reduced(&mut self, store: &mut Store, formula: Formula) -> Result<Formula> {
        if !store.is_quantified(formula) {
            return Ok(formula);
        } else if let Some(&known) = self.known.get(&formula) {
            return Ok(known);
        }
        let found = deep(|| match store.view(formula) {
            View::And(parts) => {
                let parts = parts.into_iter().map(|part| self.reduced(store, part));
                parts.collect::<Result<Vec<_>>>().map(|parts| store.and(parts))
            }
            View::Exists(bound, body) => {
                let (bound, body) = pulled_up(store, &bound, body);
                let body = self.reduced(store, body)?;
                let found = self.block(store, &bound, body, &mut Context::default())?;
                store.simplified(found)
            }
            _ => Ok(!self.reduced(store, !formula)?),
        })?;
        self.known.insert(formula, found);
        Ok(found)
    }

    /// That the body holds for some values of `bound`, where the context holds.
    fn block(
        &mut self,
        store: &mut Store,
        bound: &[usize],
        body: Formula,
        context: &mut Context,
    ) -> Result<Formula> {
        let body = store.simplified_in(body, context)?;
        let (bound, body) = pulled_up(store, bound, body);
        if bound.is_empty() {
            return Ok(body);
        } else if let View::Or(parts) = store.view(body) {
            let mut cases = Vec::new();
            for part in parts {
                cases.push(deep(|| self.block(store, &bound, part, context))?);
                if cases.last() == Some(&Formula::TRUE) {
                    break;
                }
            }
            return Ok(store.or(cases));
        }
        let (mut parts, groups) = independent(store, &bound, body);
        let depth = context.depth();
        parts.iter().for_each(|&part| context.assume(store, part));
        for group in groups {
            let own = Vec::from_iter(bound.iter().copied().filter(|&x| store.mentions(group, x)));
            parts.push(deep(|| self.connected(store, &own, group, context))?);
            if parts.last() == Some(&Formula::FALSE) {
                break;
            }
        }
        context.forget(store, depth);
        Ok(store.and(parts))
    }

    fn connected(
        &mut self,
        store: &mut Store,
        bound: &[usize],
        body: Formula,
        context: &mut Context,
    ) -> Result<Formula> {
        if matches!(store.view(body), View::Or(_)) {
            return self.block(store, bound, body, context);
        }
        let is_closed = !store.is_quantified(body) && store.unknowns(body).len() == bound.len();
        if is_closed && self.reach == Reach::Linear {
            return Ok(Formula::TRUE.being(is_satisfiable(store, body)?));
        }
        let mut quantified = store.conjuncts(body);
        quantified.retain(|&part| store.is_quantified(part));
        let mut open = bound.to_vec();
        open.retain(|&x| !quantified.iter().any(|&part| store.mentions(part, x)));
        store.spend(0.3 * open.len() as f64 * f64::from(store.size(body).min(1 << 16)))?;
        let plans = open.iter().filter_map(|&x| Plan::new(store, body, x));
        let plan = plans
            .filter(|plan| plan.is_linear || self.reach == Reach::Quadratic)
            .min_by(|a, b| a.cost.total_cmp(&b.cost));
        if plan.as_ref().is_none_or(|plan| !plan.is_linear) {
            for &x in &open {
                if let Some(lower) = deflated(store, body, x)? {
                    return self.block(store, bound, lower, context);
                }
            }
        }
        if let Some(plan) = plan {
            let mut cases = Vec::new();
            plan.run(store, body, context, &mut |store, context, case| {
                cases.push(self.block(store, bound, case, context)?);
                Ok(cases.last() == Some(&Formula::TRUE))
            })?;
            let found = store.or(cases);
            return store.simplified_in(found, context);
        } else if is_closed {
            return Ok(Formula::TRUE.being(is_satisfiable(store, body)?));
        }
        for (&x, side) in open.iter().flat_map(|x| [(x, 1), (x, -1)]) {
            let far = at_infinity(store, body, x, side)?;
            if store.simplified_in(far, context)? == Formula::TRUE {
                return Ok(Formula::TRUE);
            }
        }
        Ok(store.exists(bound, body))
    }
}

/// Joins to a block the existential quantifiers among the conjuncts of its body, unless their
/// variables occur elsewhere too, and drops the variables that do not occur.
pub fn pulled_up(store: &mut Store, bound: &[usize], mut body: Formula) -> (Vec<usize>, Formula) {
    let mut bound = bound.to_vec();
    while store.is_quantified(body) {
        let parts = store.conjuncts(body);
        let liftable = parts.iter().enumerate().find_map(|(place, &part)| {
            let View::Exists(own, inner) = store.view(part) else { return None };
            let others = parts.iter().filter(|&&other| other != part);
            let mut polys = others.flat_map(|&other| store.polynomials(other));
            let clashes = polys.any(|id| own.iter().any(|&x| store.entry(id).has(x)));
            (!clashes).then_some((place, own, inner))
        });
        let Some((place, own, inner)) = liftable else { break };
        bound.retain(|x| !own.contains(x));
        bound.extend(&*own);
        body = store.and([&parts[..place], &[inner], &parts[place + 1..]].concat());
    }
    bound.retain(|&x| store.mentions(body, x));
    (bound, body)
}

/// The conjuncts without bound variables, and the others in groups that share none.
fn independent(store: &mut Store, bound: &[usize], body: Formula) -> (Vec<Formula>, Vec<Formula>) {
    let (mut free, mut groups) = (Vec::new(), Vec::<(Vec<usize>, Vec<Formula>)>::new());
    for part in store.conjuncts(body) {
        let own = Vec::from_iter(bound.iter().copied().filter(|&x| store.mentions(part, x)));
        if own.is_empty() {
            free.push(part);
            continue;
        }
        let mut joined = (own.clone(), vec![part]);
        for mut group in groups.extract_if(.., |group| own.iter().any(|x| group.0.contains(x))) {
            group.0.retain(|x| !own.contains(x));
            joined.0.extend(group.0);
            group.1.append(&mut joined.1);
            joined.1 = group.1;
        }
        groups.push(joined);
    }
    (free, groups.into_iter().map(|group| store.and(group.1)).collect())
}
