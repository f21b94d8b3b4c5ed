use habicht_expr::{deep, numeric};

use super::radicals::Style;
use super::request::Request;
use super::statement;
use crate::deciding::{Domain, real_question, reduce_over_reals, resolve_over_reals};
use crate::polynomials::polynomial_input::{base, variable_list};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Reduce", 1..=3, |evaluator, args| {
        answer(evaluator, args, true, Style::of(args)?)
    })
    .options(&[("Cubics", "False"), ("Modulus", "0"), ("Quartics", "False")])
    .usage(
        "Reduce[statement, {x, y, …}, Reals] describes all real solutions of equations and \
         inequalities, which may have quantifiers: by conditions on the parameters, then by bounds \
         on x, then by bounds on y in terms of x, and so on. Without a domain, the variables that \
         stand in inequalities are real.\n\
         Reduce[statement, {x, y, …}, Complexes] describes the solutions of equations and \
         inequations in every case of the parameters. Integers, Rationals and Modulus take what \
         Solve can list.",
    )
    .examples(&[
        ("Reduce[x^3 >= x, x, Reals]", "-1 <= x <= 0 || x >= 1"),
        ("Reduce[x^2 + y^2 <= 1 && y > 0, {x, y}]", "-1 < x < 1 && 0 < y <= Sqrt[1 - x^2]"),
        ("Reduce[a x == 1 || a == 0, x]", "a != 0 && x == a^(-1) || a == 0"),
    ]),
    Builtin::new("Resolve", 1..=3, |evaluator, args| {
        answer(evaluator, args, false, Style::default())
    })
    .usage(
        "Resolve[statement, Reals] is an equivalent statement without Exists and ForAll. \
             Without a domain, the variables that stand in inequalities are real.\n\
             Resolve[statement, variables, Reals] also solves for the variables, as Reduce does.",
    )
    .examples(&[
        ("Resolve[ForAll[x, x^2 + b x + c > 0], Reals]", "b^2 - 4 c < 0"),
        ("Resolve[ForAll[x, Exists[y, y^3 - x y > 1]], Reals]", "True"),
        ("Resolve[Exists[x, a x == 1]]", "a != 0"),
    ]),
];

/// Whether a statement is made of equations, inequations and logic on rational functions alone.
/// Outside quantifiers, it may have `radicals` too.
fn is_algebraic(expr: &Expr, radicals: bool) -> bool {
    const HEADS: [&str; 11] = [
        "And", "Or", "Not", "Implies", "List", "Exists", "ForAll", "Equal", "Unequal", "Plus",
        "Times",
    ];
    match (expr.call_head(), expr.as_pair(sym::Power)) {
        (_, Some((base, exponent)))
            if exponent.as_rational().is_some_and(|own| radicals || own.is_integer()) =>
        {
            deep(|| is_algebraic(base, radicals))
        }
        (Some(head), _) if HEADS.contains(&&*head.name()) => {
            let radicals = radicals && !matches!(&*head.name(), "Exists" | "ForAll");
            deep(|| expr.args().iter().all(|part| is_algebraic(part, radicals)))
        }
        _ => expr.as_call().is_none() || numeric::is_numeric(expr),
    }
}

/// Without named unknowns, the statement is solved for its variables only if it `solves`.
fn answer(evaluator: &mut Evaluator, args: &Args, solves: bool, style: Style) -> Outcome {
    let (given, domain) = match &args[1..] {
        [only] if Domain::is_named_by(only) => (None, Some(only)),
        rest => (rest.first(), rest.get(1)),
    };
    let unknowns = given.map_or(Ok(&[][..]), variable_list)?;
    let (named, base) = (domain.and_then(statement::Domain::named), base(args)?);
    if base.is_integers() && named.is_none_or(|named| named >= statement::Domain::Reals) {
        let domain = Domain::read(domain)?;
        // Regular chains spare complex variables their real and imaginary parts.
        if (domain == Domain::Reals || !is_algebraic(&args[0], true))
            && let Some(statement) = real_question(&args[0], domain, evaluator.budget())?
        {
            return match solves || given.is_some() {
                true => reduce_over_reals(evaluator, &statement, unknowns, domain),
                false => resolve_over_reals(evaluator, &statement),
            };
        }
    }
    Request { domain: named, base, style, ..Request::new(unknowns.to_vec()) }
        .cases(evaluator, &args[0])
}
