use habicht_expr::bridge;
use habicht_expr::inexact::{self, Inexact};
use habicht_rings::valued::PAdics;

use super::newton::in_power_basis;
use super::polynomial_input::{MODULUS, base};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("O", 1..=1, order)
        .usage(
            "O[p]^n, for a prime p, is an unknown multiple of p^n; added to a rational, it makes \
             a p-adic number.\n\
             O[t]^n is the unknown rest of a power series in t.",
        )
        .examples(&[
            ("(3 + O[2]^5) (6 + O[2]^3)", "2 + O[2]^3"),
            ("1/3 + O[5]^3", "42 + O[5]^3"),
            ("1/(1 - t + O[t]^3)", "1 + t + t^2 + O[t]^3"),
        ]),
    Builtin::inert("PAdicData")
        .with(Attributes::NHoldAll)
        .usage("PAdicData[p, u, v, n] is the full form of the p-adic number u p^v + O[p]^n.")
        .examples(&[("FullForm[12 + O[2]^5]", "PAdicData[2, 3, 2, 5]")]),
    Builtin::inert("SeriesData")
        .with(Attributes::NHoldAll)
        .usage(
            "SeriesData[t, 0, {c0, c1, …}, v, n, 1] is the full form of the series c0 t^v + c1 \
             t^(v + 1) + … + O[t]^n.",
        )
        .examples(&[("SeriesData[t, 0, {1, 3}, 0, 4, 1]", "1 + 3 t + O[t]^4")]),
    Builtin::new("ToPAdic", 3..=3, |ev, args| {
        Ok(inexact::to_p_adic(&args[0], args.integer(1)?, args.small_integer(2)?, ev.budget())?)
    })
    .usage(
        "ToPAdic[expr, p, n] gives every coefficient of a number, a polynomial or a list the \
             precision O[p]^n.",
    )
    .examples(&[("ToPAdic[x^2 - 1, 2, 4]", "(15 + O[2]^4) + (1 + O[2]^4) x^2")]),
    Builtin::new("Series", 2..=2, |ev, args| series(ev, args, &args[0]))
        .options(MODULUS)
        .usage(
            "Series[f, {t, 0, n}] is the power series of a rational function of t, through the \
             term in t^n. With parameters it gives a series for each of their monomials.",
        )
        .examples(&[("Series[1/(t - t^2), {t, 0, 1}]", "t^(-1) + 1 + t + O[t]^2")]),
    Builtin::new("Valuation", 1..=2, valuation)
        .with(Attributes::Listable)
        .usage(
            "Valuation[z] is the exponent of the first nonzero digit of a p-adic number or a \
             series; for an inexact zero, it is the precision.\n\
             Valuation[q, p] is the exponent of the prime p in a rational q.",
        )
        .examples(&[
            ("Valuation[{12 + O[2]^5, t^3 + O[t]^7, O[3]^4}]", "{2, 3, 4}"),
            ("Valuation[5/8, 2]", "-3"),
        ]),
    Builtin::new("Normal", 1..=1, |ev, args| normal(ev, &args[0]))
        .usage(
            "Normal[expr] drops the O terms throughout expr, leaving least non-negative \
             representatives, and expands Newton polynomials.",
        )
        .examples(&[("Normal[{-1 + O[2]^5, 1 + t + O[t]^2}]", "{31, 1 + t}")]),
];

fn order(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match args[0].as_integer() {
        Some(prime) => drop(PAdics::new(prime.clone(), evaluator.budget())?),
        None if inexact::is_variable(&args[0]) => {}
        None => return Err(args.wrong(0, "ivar", "a prime or a variable")),
    }
    Err(Stop::Unevaluated)
}

fn series(evaluator: &Evaluator, args: &Args, expr: &Expr) -> Outcome {
    let form = "of the form {t, 0, n} with an integer n";
    let [variable, point, order] = args.list(1)? else { return Err(args.wrong(1, "sspec", form)) };
    let order =
        order.as_i64().filter(|_| point.is_zero()).ok_or_else(|| args.wrong(1, "sspec", form))?;
    if expr.has_head(sym::List) {
        let elements = expr
            .args()
            .iter()
            .map(|element| habicht_expr::deep(|| series(evaluator, args, element)));
        return Expr::try_list(elements);
    } else if inexact::is_variable(variable) && !expr.contains(variable) {
        return Ok(expr.clone());
    }
    Ok(inexact::series(expr, variable, order.saturating_add(1), base(args)?, evaluator.budget())?)
}

fn valuation(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match (Inexact::of(&args[0]), args[0].as_rational(), args.get(1)) {
        (Some(inexact), _, base) if base.is_none_or(|base| base == inexact.base) => {
            Ok(inexact.valuation.into())
        }
        (_, Some(q), _) if q.is_zero() => Ok(Expr::infinity(1)),
        (_, Some(q), Some(_)) => {
            let ring = PAdics::new(args.integer(1)?.clone(), evaluator.budget())?;
            let [above, below] =
                [q.numerator(), q.denominator()].map(|n| n.remove_factor(ring.prime()).0 as i64);
            Ok((above - below).into())
        }
        _ => Err(args.wrong(
            0,
            "inexact",
            "a p-adic number or a series; an exact number needs its prime as a second argument",
        )),
    }
}

fn normal(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    evaluator.tick()?;
    if let Some(inexact) = Inexact::of(expr) {
        return Ok(Expr::try_plus(&inexact.terms(evaluator.budget())?, evaluator.budget())?);
    } else if expr.has_head(sym::NewtonPolynomial) {
        let expanded = bridge::expand(&in_power_basis(expr)?, evaluator.budget())?;
        return if expanded == *expr { Ok(expanded) } else { normal(evaluator, &expanded) };
    } else if expr
        .as_packed()
        .is_some_and(|sum| sum.generators().iter().all(|generator| generator.as_symbol().is_some()))
    {
        return Ok(expr.clone());
    }
    expr.try_map(|part| habicht_expr::deep(|| normal(evaluator, part)))
}
