use habicht_expr::numeric::{Value, root_sum};
use habicht_expr::{Decimal, Precision, deep, inexact, numeric};
use habicht_rings::number_theory::simplest_between;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("N", 1..=2, |evaluator, args| {
        approximated(evaluator, &args[0], digits_in(evaluator, args.get(1))?)
    })
    .usage(
        "N[expr] puts machine reals in place of the numbers in expr.\n\
             N[expr, n] gives n significant digits, all of them proven, or else a message.\n\
             The indices in Subscript[c, 2] and c[2] stay as they are.",
    )
    .examples(&[
        ("N[1/4 + x^2 Sqrt[2]]", "0.25 + 1.4142135623730951 x^2"),
        ("N[Exp[Pi Sqrt[163]] - 640320^3 - 744, 10]", "-7.499274028*^-13"),
    ]),
    Builtin::inert("MachinePrecision")
        .usage("MachinePrecision is the precision of machine reals, which have 53 bits.")
        .examples(&[("Precision[0.5]", "MachinePrecision")]),
    Builtin::constant("$MachinePrecision", |_| Number::machine(Decimal::MACHINE_DIGITS).into())
        .usage("$MachinePrecision is the number of decimal digits of a machine real.")
        .examples(&[("Round[$MachinePrecision]", "16")]),
    Builtin::new("Precision", 1..=1, precision)
        .usage(
            "Precision[expr] is the least number of significant digits of a number in expr.\n\
             Precision[z] is the relative precision of a p-adic number or a series.",
        )
        .examples(&[("Precision /@ {1/3, N[1/3, 30], 12 + O[2]^5}", "{Infinity, 30., 3}")]),
    Builtin::new("Accuracy", 1..=1, accuracy)
        .usage(
            "Accuracy[expr] is the least number of correct digits after the point of a number in \
             expr.\n\
             Accuracy[z] is the absolute precision of a p-adic number or a series.",
        )
        .examples(&[("Round[Accuracy[N[1000, 30]]]", "27"), ("Accuracy[12 + O[2]^5]", "5")]),
    Builtin::new("SetPrecision", 2..=2, set_precision)
        .usage(
            "SetPrecision[expr, n] gives the numbers in expr n digits, padding with binary zeros; \
             Infinity makes them exact.",
        )
        .examples(&[("SetPrecision[0.375, Infinity]", "3/8")]),
    Builtin::new("Rationalize", 1..=2, rationalize)
        .usage(
            "Rationalize[expr] puts fractions in place of the reals that are close to one with a \
             small denominator.\n\
             Rationalize[expr, d] takes the simplest fraction within d; with 0, within the \
             precision.",
        )
        .examples(&[(
            "{Rationalize[0.1 x], Rationalize[N[Pi]], Rationalize[Pi, 1/500]}",
            "{x/10, 3.141592653589793, 22/7}",
        )]),
    Builtin::new("Chop", 1..=2, chop)
        .usage(
            "Chop[expr] puts 0 in place of the reals below 10^-10 in size, or below a second \
             argument.",
        )
        .examples(&[("Chop[{1.*^-12, 0.5}]", "{0, 0.5}")]),
];

/// The precision that an argument asks for; without one, that of machine reals.
pub fn digits_in(evaluator: &Evaluator, given: Option<&Expr>) -> Outcome<Precision> {
    let Some(wanted) = given.filter(|wanted| **wanted != Expr::symbol("MachinePrecision")) else {
        return Ok(Precision::Machine);
    };
    if wanted.infinite_sign() == Some(1) {
        return Ok(Precision::Exact);
    }
    let digits = numeric::approximate(wanted, Precision::Machine, evaluator.budget())?
        .filter(|digits| digits.sign() == Some(1));
    let digits = digits
        .ok_or_else(|| Stop::expected("precbd", "a positive number of digits", wanted))?
        .to_f64();
    evaluator.budget().check_integer_bits(digits * std::f64::consts::LOG2_10)?;
    Ok(Precision::Digits(digits))
}

pub fn approximated(evaluator: &mut Evaluator, expr: &Expr, precision: Precision) -> Outcome {
    evaluator.tick()?;
    if let Some(value) = numeric::value(expr, precision, evaluator.budget())? {
        return Ok(reported(evaluator, Symbol::new("N"), expr, value));
    }
    if let Some([polynomial, _]) = root_sum::bodies(expr)
        && numeric::is_numeric(&root_sum::filled(polynomial, &1.into()))
        && let Some(sum) = root_sum::written_out(expr, evaluator.budget())
    {
        let sum = evaluator.evaluate(&sum)?;
        return approximated(evaluator, &sum, precision);
    }
    match (expr.call_head(), expr.args()) {
        (Some(sym::Power), [base, exponent])
            if exponent.as_integer().is_some()
                || exponent.as_rational() == Some(Rational::new(1, 2)) =>
        {
            Ok(expr
                .with_args([deep(|| approximated(evaluator, base, precision))?, exponent.clone()]))
        }
        (Some(sym::SeriesData), [variable, point, list, rest @ ..])
            if inexact::SeriesData::general(expr).is_some() =>
        {
            let front =
                [variable.clone(), point.clone(), approximated(evaluator, list, precision)?];
            Ok(expr.with_args([&front, rest].concat()))
        }
        (Some(sym::DirectedInfinity | sym::Root), _) => Ok(expr.clone()),
        _ if is_indexed_variable(evaluator, expr) => Ok(expr.clone()),
        (Some(head), args) if evaluator.attributes(head).intersects(Attributes::NHoldAll) => {
            let attributes = evaluator.attributes(head);
            let argument = |(index, arg): (usize, &Expr)| {
                let hold = if index == 0 { Attributes::NHoldFirst } else { Attributes::NHoldRest };
                if attributes.contains(hold) {
                    Ok(arg.clone())
                } else {
                    deep(|| approximated(evaluator, arg, precision))
                }
            };
            Expr::try_call(head, args.iter().enumerate().map(argument))
        }
        _ => expr.try_map(|part| approximated(evaluator, part, precision)),
    }
}

/// Whether this is a subscripted name, or one like `c[2]` or `c[i, 0]` whose head is no function.
fn is_indexed_variable(evaluator: &Evaluator, expr: &Expr) -> bool {
    let Some(head) = expr.call_head() else { return false };
    let is_function = evaluator.definition(head).is_some_and(|definition| {
        definition.builtin.is_some()
            || definition.host.is_some()
            || definition.rules.has_patterns()
            || definition.attributes.intersects(Attributes::NumericFunction | Attributes::NHoldAll)
    });
    let is_index = |arg: &Expr| {
        arg.as_integer().is_some() || arg.as_call().is_none() && !numeric::is_numeric(arg)
    };
    head.name() == "Subscript" || !is_function && expr.args().iter().all(is_index)
}

/// The number found for `expr`, or else `expr`, with a message from `head` if digits are missing.
pub(super) fn reported(evaluator: &mut Evaluator, head: Symbol, expr: &Expr, value: Value) -> Expr {
    let (tag, cause) = match value {
        Value::Full(number) => return number.into(),
        Value::Short(_) => ("meprec", "cannot be found to the digits asked for; it may be zero"),
        Value::TooLarge => ("ovfl", "is too large for a real number"),
        Value::TooSmall => ("unfl", "is too small for a real number"),
        Value::Unknown => (
            "meprec",
            "is too close to a pole or a branch cut, or holds a value that is out of range",
        ),
    };
    evaluator.message(head, tag, format!("{} {cause}.", expr.abbreviated()));
    if let Value::Short(number) = value { number.into() } else { expr.clone() }
}

fn inexact_numbers(evaluator: &mut Evaluator, expr: &Expr) -> Outcome<Vec<Number>> {
    let (mut found, mut pending) = (vec![], vec![expr]);
    while let Some(part) = pending.pop() {
        evaluator.tick()?;
        found.extend(part.as_number().filter(|number| !number.is_exact()).cloned());
        pending.extend(part.as_packed().map_or_else(|| part.args(), |sum| sum.generators()));
    }
    Ok(found)
}

fn digits(count: f64) -> Expr {
    if count.is_finite() { Number::machine(count).into() } else { Expr::infinity(1) }
}

fn accuracy(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(known) = inexact::occurrences(&args[0]).iter().map(|z| z.precision).min() {
        return Ok(known.into());
    }
    let numbers = inexact_numbers(evaluator, &args[0])?;
    Ok(digits(numbers.iter().map(Number::accuracy).fold(f64::INFINITY, f64::min)))
}

fn precision(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(known) =
        inexact::occurrences(&args[0]).iter().map(|z| z.precision - z.valuation).min()
    {
        return Ok(known.into());
    }
    let numbers = inexact_numbers(evaluator, &args[0])?;
    Ok(match numbers.iter().map(Number::precision).fold(Precision::Exact, Precision::min) {
        Precision::Machine => Expr::symbol("MachinePrecision"),
        Precision::Digits(count) => digits(count),
        Precision::Exact => Expr::infinity(1),
    })
}

/// Changes each inexact real, also as a part of a complex number.
fn map_reals(
    evaluator: &mut Evaluator,
    expr: &Expr,
    change: &impl Fn(&Evaluator, &Number) -> Outcome<Number>,
) -> Outcome {
    evaluator.tick()?;
    let Expr::Number(number) = expr else {
        return expr.try_map(|part| map_reals(evaluator, part, change));
    };
    let (re, im) = number.parts();
    let part = |part: Number| if part.is_exact() { Ok(part) } else { change(evaluator, &part) };
    Ok(Number::complex(part(re)?, part(im)?).into())
}

fn set_precision(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let precision = digits_in(evaluator, args.get(1))?;
    // Not by way of fractions, since `N` leaves exact indices and exponents alone.
    let padded = map_reals(evaluator, &args[0], &|_, real| {
        Ok(Number::with_precision(&real.real_value(), precision))
    })?;
    approximated(evaluator, &padded, precision)
}

fn tolerance(evaluator: &Evaluator, args: &Args) -> Outcome<Option<Rational>> {
    let Some(given) = args.get(1) else { return Ok(None) };
    let size = numeric::approximate(given, Precision::Digits(30.0), evaluator.budget())?
        .filter(|size| size.sign() >= Some(0));
    Ok(Some(size.ok_or_else(|| args.wrong(1, "tol", "a non-negative number"))?.real_value()))
}

/// Puts reals, well within the tolerance, in place of numeric parts such as `Pi`.
fn with_reals(evaluator: &mut Evaluator, expr: &Expr, tolerance: &Rational) -> Outcome {
    evaluator.tick()?;
    if expr.as_number().is_some() || !numeric::is_numeric(expr) {
        return expr.try_map(|part| with_reals(evaluator, part, tolerance));
    }
    let size = numeric::approximate(expr, Precision::Machine, evaluator.budget())?
        .map_or(0, |rough| rough.real_value().floor().bits());
    let digits = 20.0 + (size + tolerance.denominator().bits()) as f64;
    approximated(evaluator, expr, Precision::Digits(digits))
}

fn rationalize(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let tolerance = tolerance(evaluator, args)?;
    let expr = match tolerance.as_ref().filter(|tolerance| !tolerance.is_zero()) {
        Some(tolerance) => with_reals(evaluator, &args[0], tolerance)?,
        None => args[0].clone(),
    };
    map_reals(evaluator, &expr, &|evaluator, real| {
        let value = real.real_value();
        let noise = Rational::from(i64::from(!value.is_zero()))
            .scale_by_two((-real.accuracy() * std::f64::consts::LOG2_10).floor() as i64);
        let radius = tolerance.clone().unwrap_or(noise.scale_by_two(2)).max(noise);
        let simplest =
            simplest_between(&(&value - &radius), &(&value + &radius), evaluator.budget())?;
        if simplest.is_integer() {
            // Of several integers within reach, the nearest is meant.
            return Ok((value + Rational::new(1, 2)).floor().into());
        }
        // Without a tolerance, the fraction must be far closer than its denominator would suggest.
        let is_convincing = tolerance.is_some()
            || radius * Rational::from(simplest.denominator().pow(2) * 10_000) < 1.into();
        Ok(if is_convincing { simplest.into() } else { real.clone() })
    })
}

fn chop(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let tolerance = tolerance(evaluator, args)?.unwrap_or(Rational::new(1, 10_000_000_000_i64));
    map_reals(evaluator, &args[0], &|_, real| {
        Ok(if real.real_value().abs() < tolerance { 0.into() } else { real.clone() })
    })
}
