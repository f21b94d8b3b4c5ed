use habicht_expr::deep;

use super::reading::{RELATIONS, head_name, links, signs_of};
use super::writing::joined;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("ConditionalExpression", 2..=2, conditional)
        .with(Attributes::HoldFirst)
        .usage(
            "ConditionalExpression[value, test] is the value if the test is True, and Undefined \
             if it is False. It moves outwards through arithmetic and numeric functions.",
        )
        .examples(&[(
            "ConditionalExpression[1/a, a > 0] /. {{a -> 2}, {a -> 0}}",
            "{1/2, Undefined}",
        )]),
    Builtin::inert("Undefined").usage("Undefined stands for a value whose condition is False."),
    Builtin::new("Equivalent", 0..=ANY, equivalent)
        .with(Attributes::Orderless)
        .usage("Equivalent[p, q, …] tells whether all are True or all are False.")
        .examples(&[("{Equivalent[1 > 2, False], Equivalent[p, False]}", "{True, !p}")]),
    Builtin::new("Nand", 0..=ANY, |_, args| Ok(not(Expr::call(sym::And, args.to_vec()))))
        .with(Attributes::HoldAll)
        .usage("Nand[p, q, …] is !(p && q && …).")
        .examples(&[("Nand[True, 1 > 2]", "True")]),
    Builtin::new("Nor", 0..=ANY, |_, args| Ok(not(Expr::call(sym::Or, args.to_vec()))))
        .with(Attributes::HoldAll)
        .usage("Nor[p, q, …] is !(p || q || …).")
        .examples(&[("Nor[False, 1 < 2]", "False")]),
    Builtin::new("LogicalExpand", 1..=1, |evaluator, args| {
        let cases = expanded(evaluator, &args[0], true)?;
        Ok(joined(sym::Or, cases.into_iter().map(|case| joined(sym::And, case))))
    })
    .usage(
        "LogicalExpand[statement] writes it as an Or of Ands of single comparisons and other \
         statements, or of their negations.",
    )
    .examples(&[
        ("LogicalExpand[p && !(q && r)]", "p && !q || p && !r"),
        ("LogicalExpand[{x, y} == {1, 2} || 0 < x < 1]", "x == 1 && y == 2 || 0 < x && x < 1"),
    ]),
];

pub fn not(statement: Expr) -> Expr {
    Expr::call(sym::Not, [statement])
}

/// The value is held until the test is known, since it may have no meaning where that fails.
fn conditional(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match args[1].as_bool() {
        Some(true) => Ok(args[0].clone()),
        Some(false) => Ok(Expr::symbol("Undefined")),
        None => {
            let (mut value, mut test) = (evaluator.evaluate(&args[0])?, args[1].clone());
            if let Some((inner, own)) = value.clone().as_pair(args.head()) {
                (value, test) = (inner.clone(), joined(sym::And, [test, own.clone()]));
            }
            Some(args.call.with_args([value, test])).filter(|whole| whole != args.call).or_stay()
        }
    }
}

fn equivalent(_: &mut Evaluator, args: &Args) -> Outcome {
    match args.iter().find_map(Expr::as_bool) {
        Some(true) => Ok(Expr::call(sym::And, args.to_vec())),
        Some(false) => Ok(Expr::call(sym::And, args.iter().cloned().map(not))),
        None => args.windows(2).all(|pair| pair[0] == pair[1]).then(|| true.into()).or_stay(),
    }
}

/// Alternatives, each a list of statements that all hold.
type Cases = Vec<Vec<Expr>>;

fn negation(literal: &Expr) -> Expr {
    let opposite = literal.call_head().and_then(signs_of).map(|signs| !signs);
    match (literal.args_of(sym::Not), RELATIONS.iter().find(|own| Some(own.1) == opposite)) {
        (Some([inner]), _) => inner.clone(),
        (_, Some(opposite)) => Expr::call(opposite.0, literal.args().to_vec()),
        _ => not(literal.clone()),
    }
}

/// The cases in which a statement has this truth.
fn expanded(evaluator: &Evaluator, expr: &Expr, truth: bool) -> Outcome<Cases> {
    let inner = |part: &Expr, truth: bool| deep(|| expanded(evaluator, part, truth));
    let (and, or) = (|all| Expr::call(sym::And, all), |all| Expr::call(sym::Or, all));
    let all = match (&*head_name(expr), expr.args()) {
        _ if expr.as_bool().is_some() => {
            return Ok(Vec::from_iter((expr.as_bool() == Some(truth)).then(Vec::new)));
        }
        ("Not", [own]) => return inner(own, !truth),
        ("And" | "List", _) => truth,
        ("Or", _) => !truth,
        ("Implies", [p, q]) => return inner(&or(vec![not(p.clone()), q.clone()]), truth),
        ("Equivalent", all) => {
            return inner(&or(vec![and(all.to_vec()), not(or(all.to_vec()))]), truth);
        }
        ("Xor", [only]) => return inner(only, truth),
        ("Xor", [first, rest @ ..]) => {
            let both = [first.clone(), expr.with_args(rest.to_vec())];
            return inner(&Expr::call(Symbol::new("Equivalent"), both), !truth);
        }
        ("Equal" | "Unequal", [a, b])
            if a.as_list().zip(b.as_list()).is_some_and(|(a, b)| a.len() == b.len()) =>
        {
            let each = a
                .args()
                .iter()
                .zip(b.args())
                .map(|(a, b)| Expr::call(sym::Equal, [a.clone(), b.clone()]));
            return inner(&and(each.collect()), truth == expr.has_head(sym::Equal));
        }
        (_, sides) => {
            let Some(links) = links(expr).filter(|_| sides.len() != 2) else {
                return Ok(vec![vec![if truth { expr.clone() } else { negation(expr) }]]);
            };
            let each =
                links.into_iter().map(|(a, head, b)| Expr::call(head, [a.clone(), b.clone()]));
            return inner(&and(each.collect()), truth);
        }
    };
    let mut cases = if all { vec![Vec::new()] } else { Vec::new() };
    for part in expr.args() {
        let own = inner(part, truth)?;
        let new = if all { product(evaluator, &std::mem::take(&mut cases), &own)? } else { own };
        for case in new {
            evaluator.budget().check()?;
            let is_within = |a: &[Expr], b: &[Expr]| a.iter().all(|literal| b.contains(literal));
            if !cases.iter().any(|known| is_within(known, &case)) {
                cases.retain(|known| !is_within(&case, known));
                cases.push(case);
            }
        }
    }
    let is_opposed =
        |case: &Vec<Expr>| matches!(&case[..], [only] if cases.contains(&vec![negation(only)]));
    Ok(if cases.iter().any(is_opposed) { vec![Vec::new()] } else { cases })
}

fn product(evaluator: &Evaluator, first: &Cases, second: &Cases) -> Outcome<Cases> {
    evaluator.budget().check_list_length(first.len() as f64 * second.len() as f64)?;
    let mut found = Vec::new();
    for (a, b) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
        evaluator.budget().check()?;
        if !b.iter().any(|literal| a.contains(&negation(literal))) {
            found.push(a.iter().chain(b.iter().filter(|own| !a.contains(own))).cloned().collect());
        }
    }
    Ok(found)
}
