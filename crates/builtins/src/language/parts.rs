use habicht_expr::deep;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Part", 1..=ANY, |evaluator, args| part(evaluator, &args[0], &args[1..]))
        .usage(
            "expr[[i, j, …]] is a part of expr. An index counts from 1, or from the end if it is \
             negative; 0 is the head. It may also be a list of indices, a span i ;; j ;; step, or \
             All.",
        )
        .examples(&[(
            "m = {{a, b}, {c, d}}; {m[[2, -1]], m[[All, 1]], m[[1, {2, 1}]]}",
            "{d, {a, c}, {b, a}}",
        )]),
    Builtin::inert("Span")
        .usage("i ;; j and i ;; j ;; step are ranges of indices. Either end may be left out.")
        .examples(&[("Range[9][[2 ;; ;; 3]]", "{2, 5, 8}")]),
    Builtin::inert("All").usage("All stands for every index or level."),
    Builtin::inert("None").usage("None stands for no index or no value."),
    Builtin::inert("Automatic")
        .usage("Automatic leaves the choice of an option's value to the function."),
    Builtin::inert("UpTo")
        .usage("UpTo[n] stands for n elements, or as many as there are.")
        .examples(&[("Take[{a, b}, UpTo[5]]", "{a, b}")]),
    Builtin::new("First", 1..=2, |_, args| end(args, |_| 0))
        .with(Attributes::HoldRest)
        .usage("First[expr] is the first element. A second argument is given if there is none.")
        .examples(&[("First[b + a]", "a")]),
    Builtin::new("Last", 1..=2, |_, args| end(args, |length| length - 1))
        .with(Attributes::HoldRest)
        .usage("Last[expr] is the last element. A second argument is given if there is none.")
        .examples(&[("{Last[{a, b}], Last[{}, 0]}", "{b, 0}")]),
    Builtin::new("Rest", 1..=1, |_, args| {
        Ok(args[0].with_args(
            args.elements(0)?.split_first().ok_or_else(|| empty(args, "norest"))?.1.to_vec(),
        ))
    })
    .usage("Rest[expr] drops the first element.")
    .examples(&[("Rest[{a, b, c}]", "{b, c}")]),
    Builtin::new("Most", 1..=1, |_, args| {
        Ok(args[0].with_args(
            args.elements(0)?.split_last().ok_or_else(|| empty(args, "nomost"))?.1.to_vec(),
        ))
    })
    .usage("Most[expr] drops the last element.")
    .examples(&[("Most[{a, b, c}]", "{a, b}")]),
    Builtin::new("Take", 1..=ANY, |evaluator, args| take(evaluator, &args[0], &args[1..], true))
        .usage(
            "Take[list, n] is the first n elements, and Take[list, -n] the last. {n}, {m, n}, {m, \
             n, step}, a span, UpTo[n], All and None choose others. Further arguments apply to \
             deeper levels.",
        )
        .examples(&[(
            "{Take[{a, b, c, d}, -2], Take[{{1, 2}, {3, 4}}, All, {2}]}",
            "{{c, d}, {{2}, {4}}}",
        )]),
    Builtin::new("Drop", 1..=ANY, |evaluator, args| take(evaluator, &args[0], &args[1..], false))
        .usage("Drop[list, …] removes what Take[list, …] would choose.")
        .examples(&[("Drop[{{1, 2}, {3, 4}}, {1}, {2}]", "{{3}}")]),
];

fn empty(args: &Args, tag: &'static str) -> Stop {
    Stop::message(tag, format!("{} has no elements.", args[0].abbreviated()))
}

fn end(args: &Args, index: fn(usize) -> usize) -> Outcome {
    match (args[0].as_call().filter(|call| call.length() > 0), args.get(1)) {
        (Some(call), _) => Ok(call.arg(index(call.length()))),
        (_, Some(default)) => Ok(default.clone()),
        _ => {
            args.elements(0).and(Err(empty(args, if index(2) == 0 { "nofirst" } else { "nolast" })))
        }
    }
}

/// An index as a number from 1 to `length`, or 0 for the head.
pub(crate) fn resolve(index: &Expr, whole: &Expr) -> Outcome<usize> {
    let n = index
        .as_integer()
        .ok_or_else(|| Stop::expected("pkspec1", "a part specification", index))?;
    if whole.as_call().is_none() && !n.is_zero() {
        return Err(Stop::message("partd", format!("{} has no parts.", whole.abbreviated())));
    }
    let place = n.abs().to_usize().filter(|&size| size <= whole.length());
    let place = place.map(|size| if n.is_negative() { whole.length() + 1 - size } else { size });
    place.ok_or_else(|| {
        Stop::message("partw", format!("Part {n} of {} does not exist.", whole.abbreviated()))
    })
}

/// The places, from 1, that a specification of `Take` or a span keeps, or else leaves, of `length`.
pub(crate) fn chosen(spec: &Expr, length: usize, keep: bool) -> Option<Vec<usize>> {
    if !keep {
        let mut places = chosen(spec, length, true)?;
        places.sort_unstable();
        return Some((1..=length).filter(|place| places.binary_search(place).is_err()).collect());
    }
    let length = length as i64;
    let up_to = |n: &Expr| {
        n.args_of(sym::UpTo).and_then(|n| Some(n.first()?.as_count()?.min(length as usize) as i64))
    };
    let place = |n: &Expr, all: i64| {
        up_to(n)
            .or(n.is(sym::All).then_some(all))
            .or(n.as_i64().map(|n| if n < 0 { n + length + 1 } else { n }))
    };
    let (first, last, step) = match (spec.call_head(), spec.args()) {
        (Some(sym::List), [n]) => (place(n, 0)?, place(n, 0)?, 1),
        (Some(sym::List | sym::Span), [m, n]) => (place(m, 1)?, place(n, length)?, 1),
        (Some(sym::List | sym::Span), [m, n, step]) => match step.as_i64()? {
            step @ ..0 => (place(m, length)?, place(n, 1)?, step),
            step => (place(m, 1)?, place(n, length)?, step),
        },
        _ if spec.is(sym::None) => (1, 0, 1),
        _ if spec.as_i64().is_some_and(|n| n < 0) => (place(spec, 0)?, length, 1),
        _ => (1, place(spec, length)?, 1),
    };
    let (low, high) = if step > 0 { (first, last) } else { (last, first) };
    (step != 0 && low >= 1 && high <= length && low - 1 <= high).then_some(())?;
    let (places, step_size) = (low as usize..=high as usize, step.unsigned_abs() as usize);
    Some(if step > 0 {
        places.step_by(step_size).collect()
    } else {
        places.rev().step_by(step_size).collect()
    })
}

fn cannot_take(spec: &Expr, whole: &Expr, tag: &'static str) -> Stop {
    Stop::message(
        tag,
        format!("Cannot {tag} positions {} in {}.", spec.abbreviated(), whole.abbreviated()),
    )
}

/// The places that a list of indices, a span or `All` stands for; `None` for a single index.
pub(crate) fn several(index: &Expr, whole: &Expr) -> Outcome<Option<Vec<usize>>> {
    if let Some(indices) = index.as_list() {
        return indices.iter().map(|index| resolve(index, whole)).collect::<Outcome<_>>().map(Some);
    }
    if !index.has_head(sym::Span) && !index.is(sym::All) {
        return Ok(None);
    }
    whole
        .as_call()
        .and_then(|call| chosen(index, call.length(), true))
        .map(Some)
        .ok_or_else(|| cannot_take(index, whole, "take"))
}

pub(crate) fn element(whole: &Expr, place: usize) -> Expr {
    whole.as_call().filter(|_| place > 0).map_or_else(|| whole.head(), |call| call.arg(place - 1))
}

pub(crate) fn part(evaluator: &Evaluator, whole: &Expr, indices: &[Expr]) -> Outcome {
    let Some((index, deeper)) = indices.split_first() else { return Ok(whole.clone()) };
    deep(|| match several(index, whole)? {
        Some(places) => {
            evaluator.budget().check()?;
            Expr::try_call(
                whole.head(),
                places.into_iter().map(|place| part(evaluator, &element(whole, place), deeper)),
            )
        }
        None => part(evaluator, &element(whole, resolve(index, whole)?), deeper),
    })
}

/// Puts `value` in place of a part. It is spread over several parts if it is a list of as many.
pub(crate) fn replace(
    evaluator: &Evaluator,
    whole: &mut Expr,
    indices: &[Expr],
    value: &Expr,
) -> Outcome<()> {
    fn descend(
        evaluator: &Evaluator,
        whole: &mut Expr,
        indices: &[Expr],
        value: &Expr,
    ) -> Outcome<()> {
        let Some((index, deeper)) = indices.split_first() else {
            *whole = value.clone();
            return Ok(());
        };
        let places = several(index, whole)?;
        let spread = value
            .as_list()
            .filter(|values| places.as_ref().is_some_and(|places| places.len() == values.len()));
        let places = places.map_or_else(|| resolve(index, whole).map(|place| vec![place]), Ok)?;
        for (count, place) in places.into_iter().enumerate() {
            let edit = |part: &mut Expr| {
                deep(|| {
                    descend(evaluator, part, deeper, spread.map_or(value, |values| &values[count]))
                })
            };
            let was_settled = whole.has_head(sym::List) && evaluator.is_value(whole);
            match whole {
                Expr::Call(call) if place > 0 => {
                    call.edit_arg(place - 1, edit)?;
                    // Spares evaluating the whole list again after each assignment.
                    let new = &call.args()[place - 1];
                    if was_settled && evaluator.is_value(new) && !new.has_head(sym::Sequence) {
                        evaluator.mark_as_value(call);
                    }
                }
                _ => {
                    let mut head = whole.head();
                    edit(&mut head)?;
                    *whole = if whole.as_call().is_some() {
                        Expr::call(head, whole.args().to_vec())
                    } else {
                        whole.clone()
                    };
                }
            }
        }
        Ok(())
    }
    // Reading first makes sure that a bad index changes nothing.
    part(evaluator, whole, indices)?;
    descend(evaluator, whole, indices, value)
}

fn take(evaluator: &Evaluator, whole: &Expr, specs: &[Expr], keep: bool) -> Outcome {
    let Some((spec, deeper)) = specs.split_first() else { return Ok(whole.clone()) };
    evaluator.budget().check()?;
    let places = whole.as_call().and_then(|call| chosen(spec, call.length(), keep));
    let places =
        places.ok_or_else(|| cannot_take(spec, whole, if keep { "take" } else { "drop" }))?;
    deep(|| {
        Expr::try_call(
            whole.head(),
            places.into_iter().map(|place| take(evaluator, &element(whole, place), deeper, keep)),
        )
    })
}
