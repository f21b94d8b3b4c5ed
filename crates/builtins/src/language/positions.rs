use habicht_expr::deep;

use super::levels::Levels;
use super::parts::{element, part, resolve, several};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Extract", 2..=3, extract)
        .operator_form(0)
        .usage(
            "Extract[expr, {i, j, …}] is the part at a position, and a list of positions gives a \
             list of parts. A third argument is wrapped around each.",
        )
        .examples(&[("Extract[{a, {b, c}}, {{2, 1}, {1}}]", "{b, a}")]),
    Builtin::new("Delete", 2..=2, |_, args| Ok(deleted(&args[0], positions(&args[0], &args[1])?)))
        .operator_form(0)
        .usage(
            "Delete[expr, n] removes element n. A position {i, j, …} or a list of positions may \
             stand for n.",
        )
        .examples(&[("Delete[{a, b, c}, {{1}, {-1}}]", "{b}")]),
    Builtin::new("Insert", 3..=3, insert)
        .operator_form(0)
        .usage(
            "Insert[expr, x, n] puts x at place n. A position or a list of positions may stand \
             for n.",
        )
        .examples(&[("Insert[{a, b}, x, -1]", "{a, b, x}")]),
    Builtin::new("MapAt", 3..=3, map_at)
        .operator_form(1)
        .usage(
            "MapAt[f, expr, n] applies f to element n. A position, which may hold All and spans, \
             or a list of positions may stand for n.",
        )
        .examples(&[("MapAt[f, {{a, b}, {c, d}}, {All, 2}]", "{{a, f[b]}, {c, f[d]}}")]),
    Builtin::new("ReplacePart", 2..=2, replace_part)
        .operator_form(0)
        .usage(
            "ReplacePart[expr, position -> new] replaces a part. The position may hold patterns, \
             and there may be a list of rules.",
        )
        .examples(&[("ReplacePart[{{a, b}, {c, d}}, {i_, i_} -> 0]", "{{0, b}, {c, 0}}")]),
];

/// Indices from 1, with 0 for a head.
type Position = Vec<usize>;

/// Reads `n`, `{i, j, …}` or `{{i, j, …}, …}` as lists of indices.
fn index_lists(spec: &Expr) -> Vec<&[Expr]> {
    match spec.as_list() {
        Some(lists) if lists.iter().all(|list| list.has_head(sym::List)) => {
            lists.iter().map(Expr::args).collect()
        }
        _ => vec![spec.operands(sym::List)],
    }
}

fn positions(whole: &Expr, spec: &Expr) -> Outcome<Vec<Position>> {
    let mut found = vec![];
    for indices in index_lists(spec) {
        let mut reached = vec![(whole.clone(), vec![])];
        for index in indices {
            for (inner, position) in std::mem::take(&mut reached) {
                for place in several(index, &inner)?
                    .map_or_else(|| resolve(index, &inner).map(|place| vec![place]), Ok)?
                {
                    reached.push((element(&inner, place), [&position[..], &[place]].concat()));
                }
            }
        }
        found.extend(reached.into_iter().map(|(_, position)| position));
    }
    Ok(found)
}

/// Makes each change, inner ones first. A change turns the run of parts that stands at its
/// position, at first one part, into another run.
fn edited<T>(
    whole: &Expr,
    mut changes: Vec<(Position, T)>,
    change: &impl Fn(Vec<Expr>, &T) -> Vec<Expr>,
) -> Expr {
    fn descend<T>(
        whole: &Expr,
        changes: &[(Position, T)],
        level: usize,
        change: &impl Fn(Vec<Expr>, &T) -> Vec<Expr>,
    ) -> Vec<Expr> {
        let (here, mut below) =
            changes.split_at(changes.partition_point(|(position, _)| position.len() == level));
        let mut result = whole.clone();
        if !below.is_empty() && whole.as_call().is_some() {
            let mut runs = [whole.head()]
                .into_iter()
                .chain(whole.args().iter().cloned())
                .enumerate()
                .map(|(place, part)| {
                    let own;
                    (own, below) = below.split_at(
                        below.iter().take_while(|(position, _)| position[level] == place).count(),
                    );
                    deep(|| descend(&part, own, level + 1, change))
                });
            let head = runs.next().and_then(|mut run| run.pop()).unwrap_or(sym::Sequence.into());
            result = Expr::call(head, runs.flatten());
        }
        here.iter().fold(vec![result], |run, (_, data)| change(run, data))
    }
    changes.sort_by(|a, b| a.0.cmp(&b.0));
    Expr::sequence(&descend(whole, &changes, 0, change))
}

fn marked(positions: Vec<Position>) -> Vec<(Position, ())> {
    positions.into_iter().map(|position| (position, ())).collect()
}

pub(crate) fn deleted(whole: &Expr, positions: Vec<Position>) -> Expr {
    edited(whole, marked(positions), &|_, ()| vec![])
}

fn extract(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let one = |indices: &[Expr]| {
        part(evaluator, &args[0], indices)
            .map(|part| args.get(2).map_or(part.clone(), |head| Expr::call(head.clone(), [part])))
    };
    match args[1].as_list() {
        Some(lists) if lists.iter().all(|list| list.has_head(sym::List)) => {
            Expr::try_list(lists.iter().map(|list| one(list.args())))
        }
        _ => one(args[1].operands(sym::List)),
    }
}

fn map_at(_: &mut Evaluator, args: &Args) -> Outcome {
    Ok(edited(&args[1], marked(positions(&args[1], &args[2])?), &|run, ()| {
        vec![Expr::call(args[0].clone(), run)]
    }))
}

fn insert(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut changes = vec![];
    for indices in index_lists(&args[2]) {
        let cannot = || {
            Stop::message(
                "ins",
                format!(
                    "Cannot insert at position {} in {}.",
                    Expr::list(indices.to_vec()).abbreviated(),
                    args[0].abbreviated()
                ),
            )
        };
        let (last, path) = indices
            .split_last()
            .filter(|_| indices.iter().all(|index| index.as_i64().is_some()))
            .ok_or_else(cannot)?;
        let (parent, n) = (part(evaluator, &args[0], path)?, last.as_i64().unwrap_or(0));
        let gap = if n < 0 { parent.length() as i64 + 1 + n } else { n - 1 };
        let gap = usize::try_from(gap)
            .ok()
            .filter(|&gap| gap <= parent.length() && parent.as_call().is_some())
            .ok_or_else(cannot)?;
        changes
            .push((positions(&args[0], &Expr::list([Expr::list(path.to_vec())]))?.concat(), gap));
    }
    // From the right, so that one insertion does not move the place of the next.
    changes.sort_by_key(|change| std::cmp::Reverse(change.1));
    let insert = |parent: Expr, gap: usize| {
        parent.with_args([&parent.args()[..gap], &args[1..2], &parent.args()[gap..]].concat())
    };
    Ok(edited(&args[0], changes, &|run, &gap| {
        run.into_iter().map(|parent| insert(parent, gap)).collect()
    }))
}

/// Whether a part of a pattern, outside its tests, is `wanted`.
fn holds(form: &Expr, wanted: fn(&Expr) -> bool) -> bool {
    let is_tested = matches!(form.call_head(), Some(sym::Condition | sym::PatternTest));
    let mut parts = form.args().iter().take(if is_tested { 1 } else { ANY });
    wanted(form) || deep(|| parts.any(|part| holds(part, wanted)))
}

fn replace_part(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut changes = vec![];
    // The first rule wins, so it is applied last.
    for rule in args[1].operands(sym::List).iter().rev() {
        let (spec, new) =
            rule.as_rule().ok_or_else(|| args.wrong(1, "reps", "a rule or a list of rules"))?;
        if habicht_eval::is_literal(spec) {
            let places = index_lists(spec).into_iter().filter_map(|indices| {
                positions(&args[0], &Expr::list([Expr::list(indices.to_vec())])).ok()
            });
            changes.extend(places.flatten().map(|position| (position, new.clone())));
            continue;
        }
        if holds(spec, |part| part.as_integer().is_some_and(Integer::is_negative)) {
            return Err(Stop::expected("psl", "a pattern without negative indices", spec));
        }
        let is_bare = !holds(spec, |part| part.has_head(sym::List) || part.is(sym::List));
        let several = spec.as_list().filter(|all| all.iter().all(|one| one.has_head(sym::List)));
        let spec = &several.map_or(spec.clone(), |all| Expr::call(sym::Alternatives, all.to_vec()));
        Levels::below_top().scan(evaluator, &args[0], &mut |evaluator, _, position| {
            let written = if let ([only], true) = (position, is_bare) {
                (*only).into()
            } else {
                Expr::list(position.to_vec())
            };
            if !is_bare || position.len() == 1 {
                changes.extend(
                    evaluator.apply_rule(spec, new, &written)?.map(|new| (position.to_vec(), new)),
                );
            }
            Ok(true)
        })?;
    }
    Ok(edited(&args[0], changes, &|_, new| vec![new.clone()]))
}
