//! Removes the quantified variables that need no cells: from the inside out, and case by case.

mod pairing;
mod remainders;
mod symmetry;

use crate::formula::{Context, Formula, Signs, Store, View, deep};
use crate::search::is_satisfiable;
use crate::shortening::{pruned, shortened, through_cells};
use crate::substitution::{Plan, at_infinity, deflated};
use habicht_rings::Result;
use hashbrown::HashMap;
use pairing::Bounds;

/// Which substitutions are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Those that raise no degree, and so cannot harm the cells that come after.
    Linear,
    Quadratic,
    /// The same, but cases are tested before they are followed, and inner blocks are made short.
    Thorough,
}

pub struct Eliminator {
    reach: Reach,
    known: HashMap<Formula, Formula>,
    /// The number of blocks around the running one.
    depth: usize,
}

impl Eliminator {
    pub fn new(reach: Reach) -> Self {
        Eliminator { reach, known: HashMap::new(), depth: 0 }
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
                self.depth += 1;
                let body = self.reduced(store, body);
                self.depth -= 1;
                let body = body?;
                let found = self.block(store, &bound, body, &mut Context::default())?;
                let found = store.simplified(found)?;
                if self.reach == Reach::Thorough && self.depth > 0 {
                    tidied(store, found)
                } else {
                    Ok(found)
                }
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
            let (mut cases, depth) = (Vec::new(), context.depth());
            for part in parts {
                if self.add_case(store, &bound, part, context, &mut cases)? {
                    break;
                }
            }
            context.forget(store, depth);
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

    /// Adds one of several alternatives, and tells whether no other is needed. The context learns
    /// that the later ones matter only where this one fails.
    fn add_case(
        &mut self,
        store: &mut Store,
        bound: &[usize],
        case: Formula,
        context: &mut Context,
        cases: &mut Vec<Formula>,
    ) -> Result<bool> {
        const SHARE_FOR_AN_ATOM: f64 = 300.0;
        if self.reach == Reach::Thorough && !store.is_quantified(case) {
            let case = store.simplified_in(case, context)?;
            let new = context.with(store, case);
            let share = SHARE_FOR_AN_ATOM * (10.0 + f64::from(store.size(case)));
            if store.attempt(share, |store| is_satisfiable(store, new))? == Some(false) {
                return Ok(false);
            }
        }
        let found = deep(|| self.block(store, bound, case, context))?;
        context.assume(store, !found);
        cases.push(found);
        Ok(found == Formula::TRUE)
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
        let plans = open.iter().map(|&x| Plan::new(store, body, x)).collect::<Result<Vec<_>>>()?;
        let plan = plans
            .into_iter()
            .flatten()
            .filter(|plan| plan.is_linear || self.reach != Reach::Linear)
            .min_by(|a, b| a.cost.total_cmp(&b.cost));
        let paired =
            open.iter().filter_map(|&x| Bounds::of(store, body, x)).min_by_key(Bounds::growth);
        if let Some(bounds) = paired.filter(|_| plan.as_ref().is_none_or(|plan| plan.branches())) {
            let grows = bounds.growth() > 0;
            let mut lower = bounds.paired(store, context)?;
            if grows && !store.is_quantified(lower) {
                let (known, share) =
                    (context.with(store, Formula::TRUE), 3000.0 * f64::from(store.size(lower)));
                lower = pruned(store, lower, known, share)?;
            }
            return self.block(store, bound, lower, context);
        }
        if plan.as_ref().is_none_or(|plan| !plan.is_linear) {
            let lower =
                if quantified.is_empty() { remainders::reduced(store, bound, body)? } else { body };
            if lower != body {
                return self.block(store, bound, lower, context);
            }
            for &x in &open {
                if let Some(lower) = deflated(store, body, x)? {
                    return self.block(store, bound, lower, context);
                }
            }
            if quantified.is_empty()
                && let Some(lower) = symmetry::normalised(store, bound, body)?
            {
                return self.block(store, bound, lower, context);
            }
        }
        if let Some(plan) = plan {
            let (mut cases, depth) = (Vec::new(), context.depth());
            plan.run(store, body, context, &mut |store, context, case| {
                self.add_case(store, bound, case, context, &mut cases)
            })?;
            context.forget(store, depth);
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
        for &x in &open {
            if let Some(lower) = self.by_change_of_sign(store, x, body, context)? {
                return self.block(store, bound, lower, context);
            }
        }
        Ok(store.exists(bound, body))
    }

    /// On an interval, a polynomial has a root if it is somewhere not positive and somewhere not
    /// negative. Gives the body without `x`, if those two questions can be answered.
    fn by_change_of_sign(
        &mut self,
        store: &mut Store,
        x: usize,
        body: Formula,
        context: &mut Context,
    ) -> Result<Option<Formula>> {
        let is_convex = |&part: &Formula| {
            let is_bound = |(id, signs)| store.entry(id).degree(x) == 1 && signs != Signs::NONZERO;
            !store.mentions(part, x) || store.as_atom(part).is_some_and(is_bound)
        };
        let (interval, others): (Vec<_>, Vec<_>) =
            store.conjuncts(body).into_iter().partition(is_convex);
        let ([only], false) = (&others[..], self.reach == Reach::Linear) else { return Ok(None) };
        let Some((id, Signs::ZERO)) = store.as_atom(*only) else { return Ok(None) };
        let mut both = Vec::new();
        for signs in [Signs::NONPOSITIVE, Signs::NONNEGATIVE] {
            let side = store.atom(id, signs);
            let case = store.and(interval.iter().copied().chain([side]));
            both.push(self.block(store, &[x], case, context)?);
        }
        let found = store.and(both);
        Ok((!store.is_quantified(found)).then_some(found))
    }
}

/// A short formula for an inner block, without quantifiers if its cells come cheaply.
fn tidied(store: &mut Store, formula: Formula) -> Result<Formula> {
    const SHARE: f64 = 150_000.0;
    if !store.is_quantified(formula) {
        return if store.size(formula) > 4 {
            shortened(store, formula, SHARE)
        } else {
            Ok(formula)
        };
    }
    Ok(store.attempt(SHARE, |store| through_cells(store, formula))?.flatten().unwrap_or(formula))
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
