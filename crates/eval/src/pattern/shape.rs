//! What can be told about a pattern or a rule without matching it.

use habicht_expr::{Expr, Symbol, deep, sym};

use crate::ANY;

fn any_call(expr: &Expr, test: &mut impl FnMut(Symbol, &Expr) -> bool) -> bool {
    match expr {
        // The heads of patterns are all in the first group.
        Expr::Call(call) if expr.groups() & 1 != 0 && call.packed().is_none() => {
            expr.call_head().is_some_and(|head| test(head, expr))
                || deep(|| {
                    any_call(call.head(), test)
                        || call.args().iter().any(|part| any_call(part, test))
                })
        }
        _ => false,
    }
}

pub(super) fn is_pattern_head(head: Symbol) -> bool {
    matches!(
        head,
        sym::Blank
            | sym::BlankSequence
            | sym::BlankNullSequence
            | sym::Pattern
            | sym::Condition
            | sym::PatternTest
            | sym::Alternatives
            | sym::Optional
            | sym::Repeated
            | sym::RepeatedNull
            | sym::Except
            | sym::Verbatim
            | sym::HoldPattern
            | sym::OptionsPattern
            | sym::PatternSequence
            | sym::Longest
            | sym::Shortest
    )
}

/// Whether the expression holds no pattern, and so stands for itself.
pub fn is_literal(expr: &Expr) -> bool {
    !any_call(expr, &mut |head, _| is_pattern_head(head))
}

/// The names that a pattern binds, as often as they occur.
pub(crate) fn names(pattern: &Expr) -> Vec<Symbol> {
    let mut names = vec![];
    any_call(pattern, &mut |_, call| {
        names.extend(call.as_pair(sym::Pattern).and_then(|(name, _)| name.as_symbol()));
        false
    });
    names
}

/// A pattern with numbers for its names, unless their spelling may matter.
pub(crate) fn nameless(pattern: &Expr) -> Expr {
    fn numbered(part: &Expr, names: &[Symbol]) -> Expr {
        match part.as_pair(sym::Pattern) {
            Some((name, inner)) => {
                let place = names.iter().position(|&own| name.is(own));
                let name = place.map_or(name.clone(), Expr::from);
                part.with_args([name, deep(|| numbered(inner, names))])
            }
            None => part.map(|inner| numbered(inner, names)),
        }
    }
    if any_call(pattern, &mut |head, _| matches!(head, sym::Condition | sym::Verbatim)) {
        return pattern.clone();
    }
    numbered(pattern, &names(pattern))
}

/// The part of a right side on which its value depends, if it is a scope or a sequence of steps.
fn tail(right: &Expr) -> Option<&Expr> {
    matches!(right.call_head()?, sym::Module | sym::With | sym::Block | sym::CompoundExpression)
        .then(|| right.args().last())?
}

/// The test of a right side `body /; test`, which may stand last in a scope.
pub(crate) fn guard(mut right: &Expr) -> Option<&Expr> {
    while let Some(inner) = tail(right) {
        right = inner;
    }
    right.as_pair(sym::Condition).map(|(_, test)| test)
}

/// A right side with `change(body, test)` in place of its `body /; test`.
pub(super) fn map_condition(right: &Expr, change: &impl Fn(&Expr, &Expr) -> Expr) -> Expr {
    match (tail(right), right.as_pair(sym::Condition)) {
        (Some(last), _) => right.with_args(
            right.args()[..right.length() - 1]
                .iter()
                .cloned()
                .chain([deep(|| map_condition(last, change))]),
        ),
        (_, Some((body, test))) => change(body, test),
        _ => right.clone(),
    }
}

/// A right side with its body changed and its test, if any, kept.
pub(super) fn map_guarded(right: &Expr, change: &impl Fn(&Expr) -> Expr) -> Expr {
    match guard(right) {
        Some(_) => map_condition(right, &|body, test| {
            Expr::call(sym::Condition, [change(body), test.clone()])
        }),
        None => change(right),
    }
}

/// Whether applying the rule evaluates a test.
pub(crate) fn is_conditional(left: &Expr, right: &Expr) -> bool {
    guard(right).is_some()
        || any_call(left, &mut |head, _| matches!(head, sym::Condition | sym::PatternTest))
}

/// A left side without its `HoldPattern` and conditions.
pub(super) fn core(mut left: &Expr) -> &Expr {
    while let (Some(sym::HoldPattern | sym::Condition), [inner, ..]) =
        (left.call_head(), left.args())
    {
        left = inner;
    }
    left
}

pub(super) fn map_core(left: &Expr, change: &impl Fn(&Expr) -> Expr) -> Expr {
    match (left.call_head(), left.args()) {
        (Some(sym::HoldPattern | sym::Condition), [inner, rest @ ..]) => {
            left.with_args([&[deep(|| map_core(inner, change))], rest].concat())
        }
        _ => change(left),
    }
}

/// The pattern that a name, test or other wrapper stands around.
pub(super) fn wrapped(pattern: &Expr) -> Option<&Expr> {
    match (pattern.call_head()?, pattern.args()) {
        (sym::Pattern, [_, inner])
        | (sym::Condition | sym::PatternTest, [inner, _])
        | (sym::HoldPattern | sym::Longest | sym::Shortest, [inner]) => Some(inner),
        _ => None,
    }
}

/// `Longest` or `Shortest`, if one stands around the pattern, also within a name or a test.
pub(super) fn preference(mut pattern: &Expr) -> Option<Symbol> {
    while !matches!(pattern.call_head()?, sym::Longest | sym::Shortest) {
        pattern = wrapped(pattern)?;
    }
    pattern.call_head()
}

/// The least and the greatest number of arguments that a pattern can stand for.
pub(super) fn span(mut pattern: &Expr) -> (usize, usize) {
    while let Some(inner) = wrapped(pattern) {
        pattern = inner;
    }
    let spans = || pattern.args().iter().map(|part| deep(|| span(part)));
    match (pattern.call_head(), pattern.args()) {
        (Some(sym::BlankSequence), _) => (1, ANY),
        (Some(sym::BlankNullSequence | sym::OptionsPattern), _) => (0, ANY),
        (Some(sym::Optional), [inner, ..]) => (0, deep(|| span(inner)).1),
        (Some(sym::Alternatives), [_, ..]) => {
            spans().fold((ANY, 0), |a, b| (a.0.min(b.0), a.1.max(b.1)))
        }
        (Some(sym::PatternSequence), _) => {
            spans().fold((0, 0), |a, b| (a.0.saturating_add(b.0), a.1.saturating_add(b.1)))
        }
        (Some(sym::Repeated | sym::RepeatedNull), [inner, ..]) => {
            let ((least, most), each) = (repeats(pattern), deep(|| span(inner)));
            (least.saturating_mul(each.0), most.saturating_mul(each.1))
        }
        _ => (1, 1),
    }
}

/// How often `Repeated[p, …]` or `RepeatedNull[p, …]` may repeat.
pub(super) fn repeats(pattern: &Expr) -> (usize, usize) {
    let count = |n: &Expr| n.as_usize().unwrap_or(ANY);
    let least = usize::from(pattern.has_head(sym::Repeated));
    match pattern.args().get(1).map(|bounds| (bounds, bounds.as_list())) {
        Some((_, Some([n]))) => (count(n), count(n)),
        Some((_, Some([m, n]))) => (count(m), count(n)),
        Some((most, _)) => (least, count(most)),
        None => (least, ANY),
    }
}

/// Whether `general` surely matches all that `specific` does.
pub(crate) fn covers(general: &Expr, specific: &Expr) -> bool {
    let mut names = names(general);
    let count = names.len();
    names.sort();
    names.dedup();
    names.len() == count && covers_part(general, specific)
}

fn covers_part(mut general: &Expr, mut specific: &Expr) -> bool {
    while let (Some(sym::Pattern | sym::HoldPattern), Some(inner)) =
        (general.call_head(), wrapped(general))
    {
        general = inner;
    }
    while let Some(inner) = wrapped(specific) {
        specific = inner;
    }
    let is_blank = |e: &Expr| {
        matches!(e.call_head(), Some(sym::Blank | sym::BlankSequence | sym::BlankNullSequence))
    };
    if is_blank(general) {
        let (outer, inner) = (span(general), span(specific));
        let head = if is_blank(specific) {
            specific.args().first().cloned()
        } else {
            Some(specific.head())
        };
        return outer.0 <= inner.0
            && inner.1 <= outer.1
            && general.args().first().is_none_or(|wanted| Some(wanted) == head.as_ref());
    }
    let is_special = |e: &Expr| e.as_call().is_none() || e.call_head().is_some_and(is_pattern_head);
    if is_special(general) || is_special(specific) {
        return general == specific;
    }
    deep(|| {
        covers_part(&general.head(), &specific.head())
            && covers_sequence(general.args(), specific.args())
    })
}

/// Compares place by place; a last sequence pattern takes all that is left.
fn covers_sequence(general: &[Expr], specific: &[Expr]) -> bool {
    let fixed = general.len() - usize::from(general.last().is_some_and(|last| span(last).1 == ANY));
    let Some((front, rest)) = specific.split_at_checked(fixed) else { return false };
    general.iter().zip(front).all(|(a, b)| covers_part(a, b))
        && match general.get(fixed) {
            Some(last) => {
                rest.len() >= span(last).0 && rest.iter().all(|part| covers_part(last, part))
            }
            None => rest.is_empty(),
        }
}
