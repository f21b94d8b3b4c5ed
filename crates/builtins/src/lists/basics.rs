use habicht_expr::deep;

use crate::language::regrouping::flatten_into;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("List")
        .usage("{a, b, …} is a list. Lists of lists are matrices.")
        .examples(&[("{1, 2}^2 + {a, b}", "{1 + a, 4 + b}")]),
    Builtin::inert("Nothing")
        .usage("Nothing drops out of a list.")
        .examples(&[("Table[If[OddQ[i], i, Nothing], {i, 5}]", "{1, 3, 5}")]),
    Builtin::new("Length", 1..=1, |_, args| Ok(args[0].length().into()))
        .usage("Length[expr] is the number of elements of expr; an atom has none.")
        .examples(&[("{Length[{a, b}], Length[1 + x + x^2], Length[1/2]}", "{2, 3, 0}")]),
    Builtin::new("Append", 2..=2, |_, args| {
        Ok(args[0].with_args([args.elements(0)?, &args[1..]].concat()))
    })
    .operator_form(0)
    .usage("Append[list, x] adds x at the end.")
    .examples(&[("Append[{a, b}, c]", "{a, b, c}")]),
    Builtin::new("Prepend", 2..=2, |_, args| {
        Ok(args[0].with_args([&args[1..], args.elements(0)?].concat()))
    })
    .operator_form(0)
    .usage("Prepend[list, x] adds x at the start.")
    .examples(&[("Prepend[{a, b}, c]", "{c, a, b}")]),
    Builtin::new("Join", 0..=ANY, join)
        .usage("Join[list1, list2, …] puts lists end to end. A last argument n joins on level n.")
        .examples(&[(
            "{Join[{a}, {b, c}], Join[{{1}, {2}}, {{3}, {4}}, 2]}",
            "{{a, b, c}, {{1, 3}, {2, 4}}}",
        )]),
    Builtin::new("Catenate", 1..=1, |_, args| {
        if args.list(0)?.iter().any(|list| list.as_number().is_some()) {
            return Err(args.wrong(0, "invrp", "a list of lists"));
        }
        Ok(Expr::call(Expr::symbol("Join"), args.list(0)?.to_vec()))
    })
    .usage("Catenate[{list1, list2, …}] joins the lists.")
    .examples(&[("Catenate[{{a}, {b, c}}]", "{a, b, c}")]),
    Builtin::new("Reverse", 1..=2, reverse)
        .usage(
            "Reverse[list] reverses the elements.\n\
             Reverse[list, n] and Reverse[list, {m, n, …}] do so on the levels given.",
        )
        .examples(&[("Reverse[{{1, 2}, {3, 4}}, 2]", "{{2, 1}, {4, 3}}")]),
    Builtin::new("RotateLeft", 1..=2, |evaluator, args| rotate(evaluator, args, 1))
        .usage(
            "RotateLeft[list, n] moves the first n elements, or one, to the end. {m, n, …} \
             rotates several levels.",
        )
        .examples(&[("RotateLeft[{a, b, c}]", "{b, c, a}")]),
    Builtin::new("RotateRight", 1..=2, |evaluator, args| rotate(evaluator, args, -1))
        .usage("RotateRight[list, n] moves the last n elements, or one, to the start.")
        .examples(&[("RotateRight[{a, b, c}, 5]", "{b, c, a}")]),
    Builtin::new("Flatten", 1..=3, flatten)
        .usage(
            "Flatten[list] removes all inner lists.\n\
             Flatten[list, n] goes n levels deep, and Flatten[expr, n, h] flattens the head h.\n\
             Flatten[list, {{i, …}, {j, …}, …}] merges the levels i, … into the first level, j, … \
             into the second, and so on.",
        )
        .examples(&[(
            "{Flatten[{a, {b, {c}}}], Flatten[{a, {b, {c}}}, 1], Flatten[{{1, 2}, {3}}, {{2}, \
                 {1}}]}",
            "{{a, b, c}, {a, b, {c}}, {{1, 3}, {2}}}",
        )]),
    Builtin::new("Partition", 2..=5, partition)
        .usage(
            "Partition[list, n] cuts list into runs of n, or of UpTo[n].\n\
             Partition[list, n, d] starts a run every d elements.\n\
             Partition[list, n, d, {kl, kr}, pad] puts the first element at place kl of the first \
             run and the last at place kr of the last, and pads cyclically.",
        )
        .examples(&[(
            "{Partition[{a, b, c, d, e}, 2], Partition[{a, b, c}, 2, 1], Partition[{a, b, c}, \
                 2, 1, 1]}",
            "{{{a, b}, {c, d}}, {{a, b}, {b, c}}, {{a, b}, {b, c}, {c, a}}}",
        )]),
    Builtin::new("Riffle", 2..=2, riffle)
        .usage("Riffle[list, x] puts x, or the elements of a list x in turn, between the elements.")
        .examples(&[(
            "{Riffle[{a, b, c}, 0], Riffle[{a, b}, {1, 2}]}",
            "{{a, 0, b, 0, c}, {a, 1, b, 2}}",
        )]),
    Builtin::new("PadLeft", 1..=4, |evaluator, args| pad(evaluator, args, true))
        .usage(
            "PadLeft[list, n] pads with zeros on the left, or cuts, to length n; {m, n, …} pads \
             several levels, and PadLeft[list] makes a ragged array full.\n\
             PadLeft[list, n, x, margin] pads with x, or cyclically with a list x, and leaves a \
             margin on the right.",
        )
        .examples(&[("PadLeft[{a, b}, 5, 0, 1]", "{0, 0, a, b, 0}")]),
    Builtin::new("PadRight", 1..=4, |evaluator, args| pad(evaluator, args, false))
        .usage("PadRight[list, …] is the mirror image of PadLeft.")
        .examples(&[("PadRight[{{1}, {2, 3}}]", "{{1, 0}, {2, 3}}")]),
];

/// The head that some arguments share.
pub(crate) fn common_head(args: &Args, count: usize) -> Outcome {
    let head = args.first().map_or(sym::List.into(), Expr::head);
    for index in 0..count {
        args.elements(index)?;
        if args[index].head() != head {
            return Err(Stop::message(
                "heads",
                format!(
                    "Heads {head} and {} at positions 1 and {} are expected to be the same.",
                    args[index].head(),
                    index + 1
                ),
            ));
        }
    }
    Ok(head)
}

fn join(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn on_level(lists: &[&Expr], level: usize) -> Outcome {
        if let Some(atom) = lists.iter().find(|list| list.as_call().is_none()) {
            return Err(Stop::expected("normal", "a list", atom));
        }
        let head = lists.first().map_or(sym::List.into(), |first| first.head());
        if level == 1 {
            return Ok(Expr::call(head, lists.iter().flat_map(|list| list.args()).cloned()));
        }
        let row = |index| {
            on_level(
                &Vec::from_iter(lists.iter().filter_map(|list| list.args().get(index))),
                level - 1,
            )
        };
        deep(|| {
            Expr::try_call(
                head,
                (0..lists.iter().map(|list| list.length()).max().unwrap_or(0)).map(row),
            )
        })
    }
    let level = args.last().and_then(Expr::as_usize).filter(|&level| level > 0 && args.len() > 1);
    let lists = &args[..args.len() - usize::from(level.is_some())];
    common_head(args, lists.len())?;
    evaluator.budget().check_list_length(lists.iter().map(|list| list.length() as f64).sum())?;
    on_level(&Vec::from_iter(lists), level.unwrap_or(1))
}

/// Rearranges the elements on each level from 0 to `depth - 1`.
fn rearranged(
    evaluator: &mut Evaluator,
    expr: &Expr,
    level: usize,
    depth: usize,
    arrange: &impl Fn(usize, &mut [Expr]),
) -> Outcome {
    if level == depth || expr.as_call().is_none() {
        return Ok(expr.clone());
    }
    evaluator.tick()?;
    let parts =
        expr.args().iter().map(|part| rearranged(evaluator, part, level + 1, depth, arrange));
    let mut parts = deep(|| parts.collect::<Outcome<Vec<_>>>())?;
    arrange(level, &mut parts);
    Ok(expr.with_args(parts))
}

/// The argument 2 as a list of integers, with 1 as its default.
fn integers(args: &Args) -> Outcome<Vec<i64>> {
    args.elements(0)?;
    let given = args
        .get(1)
        .map_or(Some(vec![1]), |spec| spec.operands(sym::List).iter().map(Expr::as_i64).collect());
    given.ok_or_else(|| args.wrong(1, "ilsm", "a machine-sized integer or a list of them"))
}

fn reverse(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let levels = integers(args)?;
    let depth = levels.iter().max().map_or(0, |&level| level.max(0) as usize);
    rearranged(evaluator, &args[0], 0, depth, &|level, parts| {
        if levels.contains(&(level as i64 + 1)) {
            parts.reverse()
        }
    })
}

fn rotate(evaluator: &mut Evaluator, args: &Args, direction: i64) -> Outcome {
    let steps = integers(args)?;
    rearranged(evaluator, &args[0], 0, steps.len(), &|level, parts| {
        let length = parts.len().max(1) as i64;
        parts.rotate_left((steps[level] % length * direction).rem_euclid(length) as usize);
    })
}

fn flatten(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args.elements(0)?;
    if args.get(1).is_some_and(|levels| levels.has_head(sym::List)) {
        return super::arrays::merge_levels(evaluator, args);
    }
    let mut flat = vec![];
    flatten_into(
        evaluator,
        &args[0],
        args.get(2).unwrap_or(&args[0].head()),
        args.count_or_all(1)?,
        &mut flat,
    )?;
    Ok(args[0].with_args(flat))
}

fn cyclic(items: &[Expr], index: i128) -> Option<Expr> {
    items.get(index.checked_rem_euclid(items.len() as i128)? as usize).cloned()
}

fn partition(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let items = args.elements(0)?;
    let up_to = args[1].args_of(sym::UpTo).and_then(<[Expr]>::first);
    let positive = |index: usize, n: &Expr| {
        n.as_i64()
            .filter(|&n| n > 0)
            .map(i128::from)
            .ok_or_else(|| args.wrong(index, "ilsmp", "a positive machine-sized integer"))
    };
    let size = positive(1, up_to.unwrap_or(&args[1]))?;
    let offset = args.get(2).map_or(Ok(size), |offset| positive(2, offset))?;
    let place = |k: &Expr| {
        k.as_i64()
            .map(i128::from)
            .filter(|k| (1..=size).contains(&k.abs()))
            .map(|k| if k < 0 { size + k } else { k - 1 })
    };
    let (left, right) = match args.get(3).map(|places| places.operands(sym::List)) {
        None => Some((0, if up_to.is_some() { 0 } else { size - 1 })),
        Some([k]) => place(k).zip(place(k)),
        Some([left, right]) => place(left).zip(place(right)),
        _ => None,
    }
    .ok_or_else(|| args.wrong(3, "ohp", "a place in a run, or a pair of them"))?;
    let padding = args
        .get(4)
        .map_or(if up_to.is_some() { &[] } else { items }, |padding| padding.operands(sym::List));
    let count = if items.is_empty() {
        0
    } else {
        ((items.len() as i128 - 1 - right + left).div_euclid(offset) + 1).max(0)
    };
    let size = if up_to.is_some() { size.min(items.len() as i128 + left) } else { size };
    evaluator.budget().check_list_length(count as f64 * size as f64)?;
    let item = |index: i128| {
        usize::try_from(index)
            .ok()
            .and_then(|index| items.get(index).cloned())
            .or_else(|| cyclic(padding, index))
    };
    let run = |run: i128| {
        evaluator.tick().map(|()| {
            args[0].with_args((0..size).filter_map(|index| item(run * offset - left + index)))
        })
    };
    Expr::try_call(args[0].head(), (0..count).map(run))
}

fn riffle(_: &mut Evaluator, args: &Args) -> Outcome {
    let (items, between) = (args.list(0)?, args[1].operands(sym::List));
    let mut woven: Vec<_> = items
        .iter()
        .zip(0..)
        .flat_map(|(item, index)| [Some(item.clone()), cyclic(between, index)])
        .flatten()
        .collect();
    let pairs_up = args[1].has_head(sym::List) && between.len() == items.len();
    if !between.is_empty() && !pairs_up {
        woven.pop();
    }
    Ok(Expr::list(woven))
}

/// The least shape that holds a ragged array.
fn bounding_shape(array: &Expr) -> Vec<usize> {
    let (mut shape, mut level) = (vec![], vec![array]);
    while !level.is_empty() && level.iter().all(|part| part.has_head(sym::List)) {
        shape.extend(level.iter().map(|part| part.length()).max());
        level = level.iter().flat_map(|part| part.args()).collect();
    }
    shape
}

fn pad(evaluator: &mut Evaluator, args: &Args, left: bool) -> Outcome {
    args.elements(0)?;
    let sizes = match args.get(1).filter(|sizes| !sizes.is(sym::Automatic)) {
        Some(_) => super::iteration::dimensions(evaluator, args, 1)?,
        None => bounding_shape(&args[0]),
    };
    evaluator.budget().check_list_length(sizes.iter().map(|&size| size as f64).product())?;
    let zero = Expr::from(0);
    let (padding, margin) = (
        args.get(2).unwrap_or(&zero).operands(sym::List),
        i128::from(if args.len() > 3 { args.small_integer(3)? } else { 0 }),
    );
    if sizes.len() > 1 && padding.iter().any(|entry| entry.has_head(sym::List)) {
        return Err(args.wrong(2, "pad", "an element or a flat list of them"));
    }
    super::iteration::tabulate(evaluator, &args[0].head(), &sizes, &mut |_, indices| {
        let (mut entry, mut offset) = (Some(&args[0]), 0);
        for (&index, &size) in indices.iter().zip(&sizes) {
            if let Some(atom) = entry.filter(|entry| entry.as_call().is_none()) {
                return Err(Stop::expected("level", "a list", atom));
            }
            offset = index as i128 + if left { margin - size as i128 } else { -margin };
            entry = entry.and_then(|row| {
                row.args().get(
                    usize::try_from(offset + if left { row.length() as i128 } else { 0 }).ok()?,
                )
            });
        }
        entry
            .cloned()
            .or_else(|| cyclic(padding, offset))
            .ok_or_else(|| args.wrong(2, "pad", "something to pad with"))
    })
}
