use habicht_expr::bridge;
use habicht_expr::inexact::puiseux::Puiseux;
use habicht_expr::inexact::{self, Inexact, SeriesData};
use habicht_expr::numeric::root_sum;
use habicht_rings::valued::PAdics;

use super::newton::in_power_basis;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("O", 1..=1, order)
        .usage(
            "O[p]^n, for a prime p, is an unknown multiple of p^n; added to a rational, it makes \
             a p-adic number.\n\
             O[t]^n is the unknown rest of a power series in t; O[t - t0]^n and O[1/t]^n are \
             those at other points.",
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
             t^(v + 1) + … + O[t]^n.\n\
             SeriesData[t, t0, coefficients, v, n, d] is in powers of (t - t0)^(1/d), or of \
             t^(-1/d) at infinity.",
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
             representatives, and writes out Newton polynomials and RootSum.",
        )
        .examples(&[("Normal[{-1 + O[2]^5, 1 + t + O[t]^2}]", "{31, 1 + t}")]),
];

fn order(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match args[0].as_integer() {
        Some(prime) => drop(PAdics::new(prime.clone(), evaluator.budget())?),
        None if inexact::is_variable(&args[0]) => {}
        None => {
            let found =
                elsewhere(&args[0]).ok_or_else(|| args.wrong(0, "ivar", "a prime or a variable"));
            return Ok(found?.to_expr(evaluator.budget())?);
        }
    }
    Err(Stop::Unevaluated)
}

/// `O[x - x0]`, `O[1/x]` or `O[-1/x]`.
fn elsewhere(base: &Expr) -> Option<SeriesData> {
    let candidates =
        base.operands(sym::Plus).iter().rev().flat_map(|term| term.operands(sym::Times));
    let variables =
        candidates.map(|factor| factor.split_exponent().0).filter(|x| inexact::is_variable(x));
    let at = |variable: &Expr| {
        let points = [variable.clone() - base.clone(), Expr::infinity(1), Expr::infinity(-1)];
        let series = |point| SeriesData {
            variable: variable.clone(),
            point,
            series: Puiseux::unknown(Rational::ONE),
        };
        points
            .into_iter()
            .filter(|point| !point.depends_on(variable))
            .map(series)
            .find(|own| own.base() == *base)
    };
    variables.filter_map(at).next()
}

fn valuation(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let is_meant =
        |own: &SeriesData| args.get(1).is_none_or(|x| [&own.base(), &own.variable].contains(&x));
    let general = SeriesData::general(&args[0]).filter(is_meant);
    if let Some(start) = general.and_then(|own| own.series.start().cloned()) {
        return Ok(start.into());
    }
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

pub(super) fn normal(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    evaluator.tick()?;
    if let Some(inexact) = Inexact::of(expr) {
        return Ok(Expr::try_plus(&inexact.terms(evaluator.budget())?, evaluator.budget())?);
    } else if let Some(series) = SeriesData::of(expr) {
        return normal(evaluator, &Expr::call(sym::Plus, series.terms()));
    } else if let Some(sum) = root_sum::written_out(expr, evaluator.budget()) {
        return normal(evaluator, &sum);
    } else if let Some((value, _)) = expr.as_pair(Symbol::new("ConditionalExpression")) {
        return habicht_expr::deep(|| normal(evaluator, value));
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
