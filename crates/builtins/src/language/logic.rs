use crate::prelude::*;

const CONNECTIVE: Attributes =
    Attributes::Flat.union(Attributes::HoldAll).union(Attributes::OneIdentity);

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("True").usage("True is the truth value."),
    Builtin::inert("False").usage("False is the other truth value."),
    Builtin::new("And", 0..=ANY, |evaluator, args| connect(evaluator, args, false))
        .with(CONNECTIVE)
        .usage("a && b && … evaluates its arguments until one is False.")
        .examples(&[("{1 < 2 && x, False && Print[1]}", "{x, False}")]),
    Builtin::new("Or", 0..=ANY, |evaluator, args| connect(evaluator, args, true))
        .with(CONNECTIVE)
        .usage("a || b || … evaluates its arguments until one is True.")
        .examples(&[("x || 1 > 2 || y", "x || y")]),
    Builtin::new("Not", 1..=1, not)
        .usage("!a is the negation of a.")
        .examples(&[("{!True, !x, !(x < 1)}", "{False, !x, x >= 1}")]),
    Builtin::new("Xor", 0..=ANY, xor)
        .with(COMMUTATIVE)
        .usage("Xor[a, b, …] tells whether an odd number of its arguments are True.")
        .examples(&[("Xor[True, x]", "!x")]),
    Builtin::new("Implies", 2..=2, |_, args| {
        args[0]
            .as_bool()
            .map(|premise| if premise { args[1].clone() } else { true.into() })
            .or_stay()
    })
    .usage("Implies[p, q] is q if p is True, and True if p is False.")
    .examples(&[("Implies[1 > 2, x]", "True")]),
    Builtin::new("TrueQ", 1..=1, |_, args| Ok(args[0].is(sym::True).into()))
        .usage("TrueQ[expr] tells whether expr is True.")
        .examples(&[("TrueQ[x == 0]", "False")]),
    Builtin::new("Boole", 1..=1, |_, args| Ok(i64::from(args[0].as_bool().or_stay()?).into()))
        .with(Attributes::Listable)
        .usage("Boole[test] is 1 for True and 0 for False.")
        .examples(&[("Boole[{1 < 2, 1 > 2}]", "{1, 0}")]),
    Builtin::new("KroneckerDelta", 0..=ANY, kronecker_delta)
        .with(Attributes::Orderless)
        .usage(
            "KroneckerDelta[i, j, …] is 1 if all are equal and 0 if not. One argument is compared \
             with 0.",
        )
        .examples(&[("{KroneckerDelta[2, 2], KroneckerDelta[1]}", "{1, 0}")]),
];

fn connect(evaluator: &mut Evaluator, args: &Args, decisive: bool) -> Outcome {
    let mut open = vec![];
    for arg in args.iter() {
        let value = evaluator.evaluate(arg)?;
        match value.as_bool() {
            Some(truth) if truth == decisive => return Ok(value),
            Some(_) => {}
            None => open.extend_from_slice(value.operands(args.head())),
        }
    }
    match open.len() {
        0 => Ok((!decisive).into()),
        1 => Ok(open.remove(0)),
        _ if open[..] == args[..] => Err(Stop::Unevaluated),
        _ => Ok(args.call.with_args(open)),
    }
}

fn not(_: &mut Evaluator, args: &Args) -> Outcome {
    const OPPOSITES: [(Symbol, Symbol); 3] = [
        (sym::Equal, sym::Unequal),
        (sym::Less, sym::GreaterEqual),
        (sym::Greater, sym::LessEqual),
    ];
    match (args[0].as_bool(), args[0].call_head(), args[0].args()) {
        (Some(truth), _, _) => Ok((!truth).into()),
        (_, Some(sym::Not), [inner]) => Ok(inner.clone()),
        (_, Some(head), sides @ [_, _]) => {
            let opposite = OPPOSITES
                .iter()
                .flat_map(|&(a, b)| [(a, b), (b, a)])
                .find(|pair| pair.0 == head)
                .or_stay()?
                .1;
            Ok(Expr::call(opposite, sides.to_vec()))
        }
        _ => Err(Stop::Unevaluated),
    }
}

fn xor(_: &mut Evaluator, args: &Args) -> Outcome {
    let odd =
        args.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0].clone());
    let (truths, mut open): (Vec<_>, Vec<_>) = odd.partition(|arg| arg.as_bool().is_some());
    let rest = match open.len() {
        0 => false.into(),
        1 => open.remove(0),
        _ => args.call.with_args(open),
    };
    Ok(if truths.contains(&true.into()) { Expr::call(sym::Not, [rest]) } else { rest })
}

fn kronecker_delta(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let verdict = evaluator.apply(
        &sym::Equal.into(),
        args.iter().cloned().chain((args.len() == 1).then(|| 0.into())),
    )?;
    Ok(i64::from(verdict.as_bool().or_stay()?).into())
}
