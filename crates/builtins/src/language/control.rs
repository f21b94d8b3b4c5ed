use super::iterators::for_each;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("CompoundExpression", 0..=ANY, compound)
        .with(Attributes::HoldAll)
        .usage(
            "a; b; … evaluates each in turn and gives the last. After a closing ; nothing is \
             shown.",
        )
        .examples(&[("x = 2; x^3", "8")]),
    Builtin::new("If", 2..=4, r#if)
        .with(Attributes::HoldRest)
        .usage(
            "If[test, t, f] is t if test is True and f if it is False.\n\
             If[test, t, f, u] is u if it is neither.",
        )
        .examples(&[(
            "{If[1 < 2, a, b], If[x < 2, a, b], If[x < 2, a, b, c]}",
            "{a, If[x < 2, a, b], c}",
        )]),
    Builtin::new("Which", 0..=ANY, which)
        .with(Attributes::HoldAll)
        .usage(
            "Which[test1, value1, test2, value2, …] is the value after the first test that is \
             True.",
        )
        .examples(&[("Which[1 > 2, a, 2 > 1, b]", "b")]),
    Builtin::new("Switch", 3..=ANY, switch)
        .with(Attributes::HoldRest)
        .usage(
            "Switch[expr, form1, value1, …] is the value after the first form that expr matches.",
        )
        .examples(&[("Switch[1/2, _Integer, a, _Rational, b]", "b")]),
    Builtin::new("Do", 1..=ANY, r#do)
        .with(Attributes::HoldAll)
        .usage(
            "Do[body, iterator, …] evaluates body for each value of the iterators, which are \
             those of Table.",
        )
        .examples(&[("s = 0; Do[s += i j, {i, 3}, {j, i}]; s", "25")]),
    Builtin::new("While", 1..=2, |evaluator, args| repeat(evaluator, &args[0], args.get(1), None))
        .with(Attributes::HoldAll)
        .usage("While[test, body] evaluates body as long as test is True.")
        .examples(&[("n = 1; While[n < 100, n *= 2]; n", "128")]),
    Builtin::new("For", 3..=4, r#for)
        .with(Attributes::HoldAll)
        .usage(
            "For[start, test, step, body] evaluates start, then body and step as long as test is \
             True.",
        )
        .examples(&[("For[i = 1; p = 1, i <= 5, i++, p *= i]; p", "120")]),
    Builtin::new("Return", 0..=1, |_, args| {
        Err(Stop::Return(args.first().cloned().unwrap_or(sym::Null.into())))
    })
    .usage("Return[value] leaves the nearest Do, Scan or function made with :=.")
    .examples(&[("f[n_] := (If[n < 0, Return[0]]; n); {f[-3], f[3]}", "{0, 3}")]),
    Builtin::new("Break", 0..=0, |_, _| Err(Stop::Break))
        .usage("Break[] leaves the nearest Do, While or For.")
        .examples(&[("n = 0; While[True, If[++n == 3, Break[]]]; n", "3")]),
    Builtin::new("Continue", 0..=0, |_, _| Err(Stop::Continue))
        .usage("Continue[] goes on to the next round of the nearest Do, While or For.")
        .examples(&[("s = 0; Do[If[EvenQ[i], Continue[]]; s += i, {i, 5}]; s", "9")]),
    Builtin::new("Throw", 1..=2, |_, args| {
        Err(Stop::Throw(Box::new((args[0].clone(), args.get(1).cloned()))))
    })
    .usage(
        "Throw[value] makes the nearest Catch give value.\n\
             Throw[value, tag] goes to the nearest Catch whose form matches tag.",
    )
    .examples(&[("Catch[Do[If[i^2 > 50, Throw[i]], {i, 100}]]", "8")]),
    Builtin::new("Catch", 1..=3, catch)
        .with(Attributes::HoldFirst)
        .usage(
            "Catch[expr] is the value of expr, or what it throws.\n\
             Catch[expr, form] catches what is thrown with a matching tag; Catch[expr, form, f] \
             then gives f[value, tag].",
        )
        .examples(&[("Catch[Catch[Throw[1, a], b], a, f]", "f[1, a]")]),
    Builtin::new("Reap", 1..=3, reap)
        .with(Attributes::HoldFirst)
        .usage(
            "Reap[expr] is {value, lists}, with one list of what Sow was given for each tag.\n\
             Reap[expr, form] takes only matching tags; Reap[expr, form, f] gives f[tag, list] \
             for each.",
        )
        .examples(&[("Reap[Do[If[PrimeQ[i], Sow[i]], {i, 10}]; done]", "{done, {{2, 3, 5, 7}}}")]),
    Builtin::new("Sow", 1..=2, sow)
        .usage(
            "Sow[x] hands x to the nearest Reap, and gives x.\n\
             Sow[x, tag] does so under a tag or a list of tags.",
        )
        .examples(&[("Reap[Sow[1, a] + Sow[2, b] + Sow[3, a]]", "{6, {{1, 3}, {2}}}")]),
    Builtin::inert("Hold")
        .with(Attributes::HoldAll)
        .usage("Hold[expr] keeps expr unevaluated.")
        .examples(&[("Hold[1 + 1, Evaluate[1 + 1]]", "Hold[1 + 1, 2]")]),
    Builtin::inert("HoldComplete")
        .with(Attributes::HoldAllComplete)
        .usage("HoldComplete[expr] keeps expr unevaluated, even against Evaluate and Sequence.")
        .examples(&[("HoldComplete[Evaluate[1 + 1]]", "HoldComplete[Evaluate[1 + 1]]")]),
    Builtin::inert("HoldForm")
        .with(Attributes::HoldAll)
        .usage("HoldForm[expr] keeps expr unevaluated, and prints as expr.")
        .examples(&[("HoldForm[2^3] == 2^3", "2^3 == 8")]),
    Builtin::new("ReleaseHold", 1..=1, |evaluator, args| released(evaluator, &args[0]))
        .usage(
            "ReleaseHold[expr] removes the outermost Hold, HoldForm, HoldComplete and HoldPattern.",
        )
        .examples(&[("ReleaseHold[{Hold[1 + 1]}]", "{2}")]),
    Builtin::new("Evaluate", 0..=ANY, |_, args| Ok(Expr::sequence(args)))
        .usage("Evaluate[expr] is evaluated even as an argument that is held.")
        .examples(&[("Evaluate[1 + 1] &", "2 & ")]),
    Builtin::inert("Unevaluated")
        .with(Attributes::HoldAllComplete)
        .usage("Unevaluated[expr] as an argument passes expr unevaluated.")
        .examples(&[("Length[Unevaluated[1 + 2 + 3]]", "3")]),
    Builtin::inert("Sequence")
        .usage("Sequence[a, b, …] is spliced into the arguments around it.")
        .examples(&[("f[1, Sequence[2, 3]]", "f[1, 2, 3]")]),
    Builtin::inert("Null")
        .usage("Null is the absence of a result. It is not shown as an output.")
        .examples(&[("{If[False, 1]}", "{Null}")]),
];

fn released(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    evaluator.tick()?;
    if expr.call_head().is_some_and(|head| {
        matches!(head, sym::Hold | sym::HoldForm | sym::HoldPattern | sym::HoldComplete)
    }) {
        return Ok(Expr::sequence(expr.args()));
    }
    expr.try_map(|part| released(evaluator, part))
}

fn compound(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let Some((last, steps)) = args.split_last() else { return Ok(sym::Null.into()) };
    for step in steps {
        evaluator.evaluate(step)?;
    }
    Ok(last.clone())
}

fn r#if(_: &mut Evaluator, args: &Args) -> Outcome {
    match args[0].as_bool() {
        Some(true) => Ok(args[1].clone()),
        Some(false) => Ok(args.get(2).cloned().unwrap_or(sym::Null.into())),
        None => args.get(3).cloned().or_stay(),
    }
}

fn pairs(items: &[Expr]) -> Outcome<&[[Expr; 2]]> {
    match items.as_chunks() {
        (pairs, []) => Ok(pairs),
        (_, [last, ..]) => {
            Err(Stop::message("argct", format!("No value follows {}.", last.abbreviated())))
        }
    }
}

fn which(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    for (index, [test, value]) in pairs(args)?.iter().enumerate() {
        let test = evaluator.evaluate(test)?;
        match test.as_bool() {
            Some(true) => return Ok(value.clone()),
            Some(false) => {}
            None if index == 0 && test == args[0] => return Err(Stop::Unevaluated),
            None => return Ok(args.call.with_args([&[test], &args[2 * index + 1..]].concat())),
        }
    }
    Ok(sym::Null.into())
}

fn switch(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    for [form, value] in pairs(&args[1..])? {
        let form = evaluator.evaluate(form)?;
        if evaluator.matches(&form, &args[0])? {
            return Ok(value.clone());
        }
    }
    Err(Stop::Unevaluated)
}

/// Evaluates one round of a loop.
fn round(evaluator: &mut Evaluator, body: &Expr) -> Outcome<()> {
    match evaluator.evaluate(body) {
        Ok(_) | Err(Stop::Continue) => Ok(()),
        Err(stop) => Err(stop),
    }
}

fn r#do(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match for_each(evaluator, &args[1..], &mut |evaluator| round(evaluator, &args[0])) {
        Ok(()) | Err(Stop::Break) => Ok(sym::Null.into()),
        Err(Stop::Return(value)) => Ok(value),
        Err(stop) => Err(stop),
    }
}

fn r#for(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    evaluator.evaluate(&args[0])?;
    repeat(evaluator, &args[1], args.get(3), Some(&args[2]))
}

fn repeat(
    evaluator: &mut Evaluator,
    test: &Expr,
    body: Option<&Expr>,
    step: Option<&Expr>,
) -> Outcome {
    while evaluator.evaluate(test)?.is(sym::True) {
        evaluator.tick()?;
        match body.into_iter().chain(step).try_for_each(|part| round(evaluator, part)) {
            Err(Stop::Break) => break,
            outcome => outcome?,
        }
    }
    Ok(sym::Null.into())
}

fn catch(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let thrown = match evaluator.evaluate(&args[0]) {
        Err(Stop::Throw(thrown)) => thrown,
        outcome => return outcome,
    };
    match (&*thrown, args.get(1)) {
        ((value, None), None) => Ok(value.clone()),
        ((value, Some(tag)), Some(form)) if evaluator.matches(form, tag)? => {
            Ok(args.get(2).map_or(value.clone(), |handler| {
                Expr::call(handler.clone(), [value.clone(), tag.clone()])
            }))
        }
        _ => Err(Stop::Throw(thrown)),
    }
}

fn sow(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    evaluator.note_stored(&args[0]);
    if let Some(sown) = &mut evaluator.sown {
        let untagged = sym::None.into();
        sown.extend(
            args.get(1)
                .unwrap_or(&untagged)
                .operands(sym::List)
                .iter()
                .map(|tag| (tag.clone(), args[0].clone())),
        );
    }
    Ok(args[0].clone())
}

fn reap(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let outer = evaluator.sown.replace(vec![]);
    let value = evaluator.evaluate(&args[0]);
    let sown = std::mem::replace(&mut evaluator.sown, outer).unwrap_or_default();
    let anything = Expr::call(sym::Blank, []);
    let forms = args.get(1).unwrap_or(&anything);
    let mut harvests = vec![vec![]; forms.operands(sym::List).len()];
    for (tag, items) in super::regrouping::group(sown) {
        let mut is_taken = false;
        for (form, harvest) in forms.operands(sym::List).iter().zip(&mut harvests) {
            if evaluator.matches(form, &tag)? {
                let list = Expr::list(items.clone());
                harvest.push(
                    args.get(2)
                        .map_or(list.clone(), |f| Expr::call(f.clone(), [tag.clone(), list])),
                );
                is_taken = true;
            }
        }
        if let Some(outer) = evaluator.sown.as_mut().filter(|_| !is_taken) {
            outer.extend(items.into_iter().map(|item| (tag.clone(), item)));
        }
    }
    let harvest = if forms.has_head(sym::List) {
        Expr::list(harvests.into_iter().map(Expr::list))
    } else {
        Expr::list(harvests.concat())
    };
    Ok(Expr::list([value?, harvest]))
}
