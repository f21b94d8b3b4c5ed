use habicht_expr::bridge::{self, exactly};
use habicht_expr::deep;
use habicht_expr::inexact::puiseux::Puiseux;
use habicht_expr::inexact::{self, SeriesData};

use crate::deciding::rounded_like;
use crate::expansions::{Approach, Expander};
use crate::polynomials::polynomial_input::base;
use crate::prelude::*;
use crate::shortest::{attempted, irrational_part, shortest};
use crate::simplifying::assumptions::{ASSUMPTIONS, Assumptions};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Series", 2..=ANY, series)
        .options(&[("Assumptions", "$Assumptions"), ("Modulus", "0")])
        .usage(
            "Series[f, {x, x0, n}] is the series of f at x0, which may be infinite, through the \
             power n. It may have fractional powers and logarithms, and then holds for x just \
             above x0. A rational function with parameters gives, at 0, a series for each of \
             their monomials.\n\
             Series[f, {x, x0, n}, {y, y0, m}] expands each coefficient in y.",
        )
        .examples(&[
            ("Series[1/(t - t^2), {t, 0, 1}]", "t^(-1) + 1 + t + O[t]^2"),
            ("Series[Log[x], {x, 1, 2}]", "(-1 + x) - (-1 + x)^2/2 + O[-1 + x]^3"),
            ("Series[Sqrt[Sin[x]], {x, 0, 3}]", "Sqrt[x] - x^(5/2)/12 + O[x]^(7/2)"),
        ]),
    Builtin::new("SeriesCoefficient", 2..=ANY, series_coefficient)
        .options(ASSUMPTIONS)
        .usage(
            "SeriesCoefficient[f, {x, x0, n}] is the coefficient of (x - x0)^n in the series of \
             f, or of x^-n at infinity, for a rational number n.\n\
             SeriesCoefficient[series, n] takes it from a series.",
        )
        .examples(&[("SeriesCoefficient[x/(1 - x - x^2), {x, 0, 50}]", "12586269025")]),
    Builtin::new("Residue", 2..=2, |ev, args| threaded(&args[0], &mut |f| residue(ev, args, f)))
        .options(ASSUMPTIONS)
        .usage(
            "Residue[f, {x, x0}] is the residue of f at a pole or a regular point, or at infinity.",
        )
        .examples(&[("Residue[Exp[x]/(x^2 + 1), {x, I}]", "(-I/2) E^I")]),
    Builtin::new("Limit", 2..=2, |ev, args| threaded(&args[0], &mut |f| limits(ev, args, f)))
        .options(&[("Assumptions", "$Assumptions"), ("Direction", "Reals")])
        .usage(
            "Limit[f, x -> x0] is the limit of f, or Indeterminate if the two sides differ.\n\
             Limit[f, {x -> x0, y -> y0}] is the limit in x of the limit in y.",
        )
        .examples(&[
            ("Limit[(1 + a/n)^n, n -> Infinity]", "E^a"),
            ("Limit[Abs[x]/x, x -> 0, Direction -> \"FromBelow\"]", "-1"),
        ]),
    Builtin::inert("Direction").usage(
        "Direction is an option of Limit: Reals for both sides, \"FromAbove\" or -1, \"FromBelow\" \
         or 1, any other number for the way in which the variable moves, or Complexes.",
    ),
];

pub(super) fn threaded(expr: &Expr, work: &mut dyn FnMut(&Expr) -> Outcome) -> Outcome {
    match expr.as_list() {
        Some(elements) => Expr::try_list(elements.iter().map(|own| deep(|| threaded(own, work)))),
        None => work(expr),
    }
}

/// One function with the arguments after it, whose precision the answer gets.
pub(super) fn question(args: &Args, f: &Expr) -> Expr {
    Expr::list([f].into_iter().chain(&args[1..]).cloned())
}

fn approach(variable: &Expr, point: &Expr) -> Outcome<Approach> {
    if !inexact::is_variable(variable) {
        return Err(Stop::expected("ivar", "a valid variable", variable));
    } else if point.depends_on(variable)
        || point.has_head(sym::List)
        || point.is(sym::Indeterminate)
    {
        return Err(Stop::expected("point", &format!("a point for {variable}"), point));
    }
    Ok(Approach::to(variable, &exactly(point)))
}

fn specification(args: &Args, index: usize) -> Outcome<(Approach, Rational)> {
    let wrong = || args.wrong(index, "sspec", "of the form {x, x0, n} with a rational number n");
    let [variable, point, order] = args.list(index)? else { return Err(wrong()) };
    Ok((approach(variable, point)?, order.as_rational().ok_or_else(wrong)?))
}

/// The terms through the power `last`, with the O term after them.
fn expansion(
    evaluator: &mut Evaluator,
    args: &Args,
    f: &Expr,
    (approach, last): &(Approach, Rational),
    is_wanted: impl Fn(&Rational) -> bool,
) -> Outcome<SeriesData> {
    let (assumptions, asked) = (Assumptions::of(evaluator, args)?, question(args, f));
    let signs = |evaluator: &mut Evaluator, value: &Expr| {
        assumptions.refined_sign(evaluator, value, &approach.variable)
    };
    let exact = evaluator.evaluate(&exactly(f))?;
    let exact = assumptions.with_equations(evaluator, &exact, &approach.variable)?;
    let mut expander = Expander::new(evaluator, approach.clone(), &signs);
    let Puiseux { mut terms, order } = expander.below(&exact, Some(&(last + Rational::ONE)))?;
    if let Some(part) = &expander.jump {
        let text =
            format!("{} has different series on the two sides of the point.", part.abbreviated());
        return Err(Stop::message("sides", text));
    }
    let later = terms.split_off(terms.partition_point(|term| term.0 <= *last));
    let grid =
        terms.iter().fold(last.denominator().clone(), |grid, term| grid.lcm(term.0.denominator()));
    let ends =
        later.into_iter().map(|term| term.0).chain(order).chain([last + Rational::new(1, grid)]);
    terms.retain(|term| is_wanted(&term.0));
    let mut data = expander.finished(Puiseux { terms, order: ends.min() })?;
    for (_, coefficient) in &mut data.series.terms {
        *coefficient = rounded_like(&asked, assumptions.refined(evaluator, coefficient)?);
    }
    Ok(data)
}

fn series(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let all =
        (1..args.len()).map(|index| specification(args, index)).collect::<Outcome<Vec<_>>>()?;
    threaded(&args[0], &mut |f| {
        let (Approach { variable, point, .. }, last) = &all[0];
        let solved = Assumptions::of(evaluator, args)?.with_equations(evaluator, f, variable);
        let f = &attempted(solved)?.unwrap_or_else(|| f.clone());
        let modulus = base(args)?;
        if let Some(last) = last.numerator().to_i64().filter(|_| last.is_integer())
            && all.len() == 1
            && point.is_zero()
            && f.contains(variable)
        {
            let found = inexact::series(
                f,
                variable,
                last.saturating_add(1),
                modulus.clone(),
                evaluator.budget(),
            );
            let is_plain = irrational_part(f, variable).is_none() && exactly(f) == *f;
            if modulus.is_modular() || is_plain || inexact::occurs_in(&args[..1]) && found.is_ok() {
                return Ok(found?);
            }
        } else if modulus.is_modular() && f.contains(variable) {
            return Err(Stop::message(
                "modp",
                "A Modulus needs one variable, the point 0 and an integer order.",
            ));
        }
        nested(evaluator, args, f, &all)
    })
}

fn nested(
    evaluator: &mut Evaluator,
    args: &Args,
    f: &Expr,
    all: &[(Approach, Rational)],
) -> Outcome {
    let Some((first, later)) = all.split_first() else { return Ok(f.clone()) };
    if !f.depends_on(&first.0.variable) {
        return deep(|| nested(evaluator, args, f, later));
    }
    let mut outside = Vec::new();
    let mut data = match expansion(evaluator, args, f, first, |_| true) {
        Err(Stop::Failure(error)) if error.tag() == "ess" && f.has_head(sym::Times) => {
            // Factors such as x^a and E^(1/x) stay in front.
            let mut inside = Vec::new();
            for factor in f.args() {
                let alone = attempted(expansion(evaluator, args, factor, first, |_| false))?;
                if alone.is_some() { &mut inside } else { &mut outside }.push(factor.clone());
            }
            let rest = Some(Expr::times(inside)).filter(|rest| rest.depends_on(&first.0.variable));
            expansion(evaluator, args, &rest.ok_or(Stop::Failure(error))?, first, |_| true)?
        }
        data => data?,
    };
    for (_, coefficient) in &mut data.series.terms {
        *coefficient = deep(|| nested(evaluator, args, coefficient, later))?;
    }
    outside.push(data.to_expr(evaluator.budget())?);
    Ok(Expr::times(outside))
}

fn series_coefficient(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn first_series(expr: &Expr) -> Option<SeriesData> {
        let inner = || deep(|| expr.args().iter().find_map(first_series));
        inexact::may_occur(expr).then(|| SeriesData::of(expr).or_else(inner))?
    }
    threaded(&args[0], &mut |f| {
        (1..args.len()).try_fold(f.clone(), |f, index| {
            let wanted = match (args[index].as_rational(), first_series(&f)) {
                (Some(n), Some(given)) => (Approach::to(&given.variable, &given.point), n),
                (Some(n), None) if index > 1 => return Ok(if n.is_zero() { f } else { 0.into() }),
                (Some(_), None) => return Err(args.wrong(0, "series", "a series")),
                (None, _) => specification(args, index)?,
            };
            let (approach, n) = &wanted;
            let series = expansion(evaluator, args, &f, &wanted, |exponent| exponent == n)?.series;
            let turn = if approach.is_infinite() && n.is_integer() {
                approach.direction.clone()
            } else {
                1.into()
            };
            match series.is_known_beyond(n) {
                true => evaluator.evaluate(&(series.coefficient(n) * turn.power(n.clone()))),
                false => Ok(sym::Indeterminate.into()),
            }
        })
    })
}

/// The series below an order, if it is the same Laurent series from six directions.
fn laurent(
    evaluator: &mut Evaluator,
    args: &Args,
    f: &Expr,
    approach: &Approach,
    order: i64,
) -> Outcome<Puiseux> {
    let (assumptions, mut first) = (Assumptions::of(evaluator, args)?, None::<Puiseux>);
    let signs = |evaluator: &mut Evaluator, value: &Expr| {
        assumptions.refined_sign(evaluator, value, &approach.variable)
    };
    let f = &assumptions.with_equations(evaluator, f, &approach.variable)?;
    // The last two are no roots of unity, which a power of the variable would hide.
    const DIRECTIONS: [[i64; 3]; 6] =
        [[1, 0, 1], [0, 1, 1], [-1, 0, 1], [0, -1, 1], [3, 4, 5], [5, 12, 13]];
    let turns = if irrational_part(f, &approach.variable).is_none() { 1 } else { DIRECTIONS.len() };
    let not_isolated = || {
        let text = format!("{} has a branch point or a jump there, not a pole.", f.abbreviated());
        Stop::message("branch", text)
    };
    for &[re, im, size] in &DIRECTIONS[..turns] {
        let direction = Expr::from(Number::complex(re.into(), im.into())) / size.into();
        let turned = Approach { direction: direction.clone(), ..approach.clone() };
        let mut expander = Expander::new(evaluator, turned, &signs);
        let mut series = expander.below(f, Some(&order.into()))?;
        if expander.jump.is_some() || !series.is_known_beyond(&(order - 1).into()) {
            return Err(not_isolated());
        }
        series.terms.retain(|term| term.0 < order.into());
        expander.trim(&mut series)?;
        let is_branched = expander.is_branched;
        let mut series = expander.finished(series)?.series;
        let back = direction.power(if approach.is_infinite() { 1 } else { -1 });
        for (exponent, coefficient) in &mut series.terms {
            if !exponent.is_integer() || coefficient.depends_on(&approach.variable) {
                return Err(not_isolated());
            }
            *coefficient = coefficient.clone() * back.power(exponent.clone());
        }
        let known = first.get_or_insert_with(|| series.clone());
        for (exponent, _) in series.terms.iter().chain(&known.terms) {
            let difference = series.coefficient(exponent) - known.coefficient(exponent);
            if !bridge::counts_as_zero(&difference, evaluator.budget())? {
                return Err(not_isolated());
            }
        }
        if is_branched && !approach.is_infinite() {
            return Err(not_isolated());
        }
    }
    first.or_stay()
}

fn residue(evaluator: &mut Evaluator, args: &Args, f: &Expr) -> Outcome {
    let [variable, point] = args.list(1)? else {
        return Err(args.wrong(1, "spec", "of the form {x, x0}"));
    };
    let asked = question(args, f);
    let (approach, f) = (approach(variable, point)?, evaluator.evaluate(&exactly(f))?);
    let (exponent, sign) = if approach.is_infinite() { (1, -1) } else { (-1, 1) };
    let coefficient =
        laurent(evaluator, args, &f, &approach, exponent + 1)?.coefficient(&exponent.into());
    Ok(rounded_like(&asked, shortest(&(coefficient * sign.into()), evaluator)?))
}

fn limits(evaluator: &mut Evaluator, args: &Args, f: &Expr) -> Outcome {
    let exact = evaluator.evaluate(&exactly(f))?;
    let value = args[1].operands(sym::List).iter().rev().try_fold(exact, |f, rule| {
        let (variable, point) =
            rule.as_rule().ok_or_else(|| args.wrong(1, "lim", "a rule x -> x0"))?;
        let approach = approach(variable, point)?;
        if f.depends_on(variable) { limit(evaluator, args, &f, approach) } else { Ok(f) }
    })?;
    Ok(rounded_like(&question(args, f), value))
}

fn limit(evaluator: &mut Evaluator, args: &Args, f: &Expr, approach: Approach) -> Outcome {
    let option = args.option("Direction");
    let is_complex =
        *option == Expr::symbol("Complexes") || approach.point == Expr::complex_infinity();
    if is_complex && (!approach.is_infinite() || approach.point.length() == 0) {
        let series = laurent(evaluator, args, f, &approach, 1)?;
        let has_pole = series.terms.first().is_some_and(|term| term.0.is_negative());
        return Ok(if has_pole {
            Expr::complex_infinity()
        } else {
            series.coefficient(&Rational::ZERO)
        });
    }
    let directions: Vec<Expr> = match option.as_str() {
        _ if approach.is_infinite() => vec![approach.direction.clone()],
        Some("FromAbove") => vec![1.into()],
        Some("FromBelow") => vec![(-1).into()],
        Some("TwoSided") => vec![1.into(), (-1).into()],
        _ if option.is(sym::Automatic) || *option == Expr::symbol("Reals") => {
            vec![1.into(), (-1).into()]
        }
        _ if habicht_expr::numeric::is_numeric(option) && !exactly(option).is_zero() => {
            vec![-exactly(option)]
        }
        _ => {
            let expected =
                "a direction: Reals, Complexes, \"FromAbove\", \"FromBelow\" or a nonzero number";
            return Err(Stop::expected("ldir", expected, option));
        }
    };
    let assumptions = Assumptions::of(evaluator, args)?;
    let f = &assumptions.with_equations(evaluator, f, &approach.variable)?;
    let signs = |evaluator: &mut Evaluator, value: &Expr| {
        assumptions.refined_sign(evaluator, value, &approach.variable)
    };
    let mut values = Vec::new();
    for direction in directions {
        let value = Expander::new(evaluator, Approach { direction, ..approach.clone() }, &signs)
            .limit(f)?;
        let value = evaluator.evaluate(&value)?;
        values.push(assumptions.refined(evaluator, &value)?);
    }
    let (first, last) = (values[0].clone(), values[values.len() - 1].clone());
    let is_finite = |value: &Expr| {
        !value.contains(&sym::DirectedInfinity.into()) && !value.is(sym::Indeterminate)
    };
    let agree = first == last
        || is_finite(&first)
            && is_finite(&last)
            && bridge::counts_as_zero(&(first.clone() - last), evaluator.budget())?;
    Ok(if agree { first } else { sym::Indeterminate.into() })
}
