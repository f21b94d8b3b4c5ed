//! The questions that can be asked. No method is best for all of them, so the methods take turns,
//! each with a share of work that grows; what they have projected is kept between turns.

use crate::blocks::{Eliminator, Reach, pulled_up};
use crate::cells::{Decomposer, Decomposition, Judge, Style, Tree, ordered, sample_points};
use crate::formula::{Formula, Id, Signs, Store, View, deep};
use crate::number::Real;
use crate::search::{Model, satisfy};
use crate::shortening::{in_signs, shortened};
use habicht_rings::{Rational, Result};
use hashbrown::HashSet;

/// A formula without quantifiers.
pub enum Answer {
    Signs(Formula),
    /// Cells for these variables.
    Cells(Vec<usize>, Tree),
    And(Vec<Answer>),
    Or(Vec<Answer>),
}

/// The work that a first turn gets, and that is always granted to make an answer shorter.
const FIRST_SHARE: f64 = 100_000.0;

/// Reduces the formula by substitutions and lets `finish` do the rest, with a variant of the order.
fn by_turns<T>(
    store: &mut Store,
    formula: Formula,
    mut finish: impl FnMut(&mut Store, Formula, usize) -> Result<T>,
) -> Result<T> {
    let mut reaches = [Reach::Quadratic, Reach::Linear, Reach::Thorough];
    if store.unknowns(formula).is_empty() {
        reaches.swap(0, 1);
    }
    let mut eliminators = reaches.map(|reach| (Eliminator::new(reach), None));
    let mut share = FIRST_SHARE;
    for round in 0.. {
        let mut tried = Vec::new();
        for (eliminator, reduced) in &mut eliminators {
            if reduced.is_none() {
                *reduced = store.attempt(2.0 * share, |store| {
                    let simple = store.simplified(formula)?;
                    let reduced = eliminator.reduced(store, simple)?;
                    store.simplified(reduced)
                })?;
            }
            let Some(reduced) = reduced.filter(|own| !tried.contains(own)) else { continue };
            tried.push(reduced);
            for (variant, share) in [(0, share), (1, share / 3.0), (2 + round, share / 6.0)] {
                if let Some(found) =
                    store.attempt(share, |store| finish(store, reduced, variant))?
                {
                    return Ok(found);
                }
            }
        }
        if tried.is_empty()
            && let Some(found) = store.attempt(share, |store| finish(store, formula, 0))?
        {
            return Ok(found);
        }
        share *= 2.0;
    }
    unreachable!("the rounds have no end")
}

/// The truth of a formula without free variables.
pub fn decide(store: &mut Store, formula: Formula) -> Result<bool> {
    by_turns(store, formula, |store, reduced, variant| {
        Judge::new(store, variant).holds(store, reduced)
    })
}

/// Simplifies the formula, or reduces it by turns if it has quantifiers, before `finish`.
fn prepared<T>(
    store: &mut Store,
    formula: Formula,
    mut finish: impl FnMut(&mut Store, Formula, usize) -> Result<T>,
) -> Result<T> {
    if store.is_quantified(formula) {
        return by_turns(store, formula, finish);
    }
    let simple = store.attempt(10.0 * FIRST_SHARE, |store| store.simplified(formula))?;
    finish(store, simple.unwrap_or(formula), 0)
}

fn decomposed(
    store: &mut Store,
    f: Formula,
    order: &[usize],
    style: Style,
) -> Result<Decomposition> {
    let mut decomposer = Decomposer::new(style);
    prepared(store, f, |store, f, variant| {
        decomposer.run(store, f, order, if store.is_quantified(f) { variant } else { 0 })
    })
}

/// The cells on which a formula holds, for all its free variables in this order.
pub fn describe(store: &mut Store, f: Formula, order: &[usize], style: Style) -> Result<Tree> {
    Ok(decomposed(store, f, order, style)?.tree)
}

/// The cells of full dimension, and polynomials outside whose zeros they are the whole set.
pub fn describe_generically(
    store: &mut Store,
    formula: Formula,
    order: &[usize],
) -> Result<(Tree, Vec<Id>)> {
    let Decomposition { tree, mut walls, crossed: mut needed } =
        decomposed(store, formula, order, Style::Generic)?;
    walls.sort_by_key(|&id| std::cmp::Reverse(store.entry(id).variables.len()));
    for wall in walls {
        let mut parts = vec![formula, store.atom(wall, Signs::ZERO)];
        parts.extend(needed.iter().map(|&id| store.atom(id, Signs::NONZERO)));
        let missed = store.and(parts);
        if !matches!(store.attempt(FIRST_SHARE, |store| instance(store, missed))?, Some(None)) {
            needed.push(wall);
        }
    }
    Ok((tree, needed))
}

/// At least one point of each connected part of the set on which a formula holds.
pub fn component_points(store: &mut Store, f: Formula, order: &[usize]) -> Result<Vec<Vec<Real>>> {
    prepared(store, f, |store, f, variant| sample_points(store, f, order, variant))
}

/// As [`instance`], but it looks a little longer for a point with rational coordinates.
pub fn plain_instance(store: &mut Store, formula: Formula) -> Result<Option<Model>> {
    const LARGEST: i64 = 12;
    let Some(found) = instance(store, formula)? else { return Ok(None) };
    let unknowns = store.unknowns(formula);
    let is_plain = |model: &Model| unknowns.iter().all(|&x| model.value(x).as_rational().is_some());
    if is_plain(&found) {
        return Ok(Some(found));
    }
    let better = store.attempt(FIRST_SHARE, |store| {
        // Each variable comes first in turn, with a free choice and then with small fractions.
        let sizes =
            (1..=LARGEST).flat_map(|size| (1..=size).flat_map(move |k| [(k, size), (size, k)]));
        let values = sizes.flat_map(|(a, b)| [Rational::new(a, b), Rational::new(-a, b)]);
        let mut tried = HashSet::new();
        for value in [None].into_iter().chain(values.filter(|q| tried.insert(q.clone())).map(Some))
        {
            for first in 0..unknowns.len() {
                let (mut order, mut judge) = (unknowns.clone(), Judge::new(store, 0));
                order.rotate_left(first);
                if let Some(value) = value.clone() {
                    judge.sample.point.push(order.remove(0), value.into(), None)?;
                }
                let found = store
                    .attempt(FIRST_SHARE / 10.0, |store| judge.find(store, &order, formula))?;
                let model = Model::at(judge.sample.point);
                if found == Some(true) && is_plain(&model) {
                    return Ok(Some(model));
                }
            }
        }
        Ok(None)
    })?;
    Ok(better.flatten().or(Some(found)))
}

/// Values of the free variables at which a formula holds, if there are any.
pub fn instance(store: &mut Store, formula: Formula) -> Result<Option<Model>> {
    let (_, body) = pulled_up(store, &[], formula);
    if !store.is_quantified(body) {
        return satisfy(store, body);
    }
    by_turns(store, formula, |store, reduced, variant| {
        let (_, body) = pulled_up(store, &[], reduced);
        if !store.is_quantified(body) {
            return satisfy(store, body);
        }
        let order = ordered(store, &store.polynomials(body), &store.unknowns(body), variant);
        let mut judge = Judge::new(store, variant);
        Ok(judge.find(store, &order, body)?.then(|| Model::at(judge.sample.point)))
    })
}

/// An equivalent formula without quantifiers, which is short if that can be had cheaply.
pub fn eliminate(store: &mut Store, formula: Formula) -> Result<Answer> {
    if store.unknowns(formula).is_empty() {
        return Ok(Answer::Signs(Formula::TRUE.being(decide(store, formula)?)));
    }
    let mut decomposer = Decomposer::new(Style::Cylindrical);
    let mut pieces = by_turns(store, formula, |store, reduced, variant| {
        without_quantifiers(store, reduced, &[], (&mut decomposer, variant))
    })?;
    let share = 3.0 * FIRST_SHARE + store.spent() / 8.0;
    store.attempt(share, |store| pieces.put_in_signs(store))?;
    let answer = pieces.into_answer(store);
    let Answer::Signs(mut found) = answer else { return Ok(answer) };
    store.attempt(FIRST_SHARE, |store| store.simplified(found).map(|simple| found = simple))?;
    // A long answer is worth more work.
    let share = FIRST_SHARE * (2.0 + f64::from(store.size(found)) / 10.0).min(12.0);
    Ok(Answer::Signs(shortened(store, found, share)?))
}

/// An answer whose cells still know the formulas that they came from.
enum Pieces {
    Signs(Formula),
    Cells { formula: Formula, order: Vec<usize>, tree: Tree, variant: usize },
    Joined { is_and: bool, parts: Vec<Pieces> },
}

/// Decomposes each quantified part in its own free variables.
fn without_quantifiers(
    store: &mut Store,
    f: Formula,
    known: &[Formula],
    (decomposer, variant): (&mut Decomposer, usize),
) -> Result<Pieces> {
    // Parts in the same variables hide much of one another, so most variants take them together.
    let is_joint = |parts: &[Formula]| {
        let whole = parts
            .iter()
            .filter(|&&own| store.is_quantified(own) && store.variables(own) == store.variables(f));
        variant != 1 && whole.count() > 1
    };
    let (is_and, parts) = match store.view(f) {
        _ if !store.is_quantified(f) => return Ok(Pieces::Signs(f)),
        View::And(parts) if !is_joint(&parts) => (true, parts),
        View::Or(parts) if !is_joint(&parts) => (false, parts),
        _ => {
            // What is known of the same variables spares cells.
            let is_near =
                |own: &Formula| store.unknowns(*own).iter().all(|&x| store.mentions(f, x));
            let near = Vec::from_iter(known.iter().copied().filter(is_near).chain([f]));
            let formula = store.and(near);
            let order = ordered(store, &store.polynomials(formula), &store.unknowns(f), variant);
            let tree = decomposer.run(store, formula, &order, variant)?.tree;
            return Ok(Pieces::Cells { formula, order, tree, variant });
        }
    };
    let plain = parts.iter().filter(|&&part| !store.is_quantified(part));
    let known = Vec::from_iter(plain.map(|part| part.being(is_and)).chain(known.to_vec()));
    let parts = parts
        .into_iter()
        .map(|part| deep(|| without_quantifiers(store, part, &known, (decomposer, variant))));
    Ok(Pieces::Joined { is_and, parts: parts.collect::<Result<_>>()? })
}

impl Pieces {
    fn put_in_signs(&mut self, store: &mut Store) -> Result<()> {
        match self {
            Pieces::Signs(_) => {}
            Pieces::Cells { formula, order, tree, variant } => {
                if let Some(found) = in_signs(store, *formula, order, tree, *variant)? {
                    *self = Pieces::Signs(found);
                }
            }
            Pieces::Joined { parts, .. } => {
                parts.iter_mut().try_for_each(|part| deep(|| part.put_in_signs(store)))?
            }
        }
        Ok(())
    }

    fn into_answer(self, store: &mut Store) -> Answer {
        match self {
            Pieces::Signs(formula) => Answer::Signs(formula),
            Pieces::Cells { order, tree, .. } => Answer::Cells(order, tree),
            Pieces::Joined { is_and, parts } => {
                let (mut plain, mut others) = (Vec::new(), Vec::new());
                for part in parts {
                    match deep(|| part.into_answer(store)) {
                        Answer::Signs(formula) => plain.push(formula.being(is_and)),
                        other => others.push(other),
                    }
                }
                let plain = Answer::Signs(store.and(plain).being(is_and));
                if others.is_empty() {
                    return plain;
                }
                others.insert(0, plain);
                if is_and { Answer::And(others) } else { Answer::Or(others) }
            }
        }
    }
}
