use std::cmp::Ordering;

use habicht_expr::{Precision, numeric};

use crate::language::comparison::{floor, sign};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Floor", 1..=2, |evaluator, args| round_with(evaluator, args, floor))
        .with(NUMERIC)
        .usage(
            "Floor[x] is the greatest integer not above x.\n\
             Floor[x, a] is the greatest such multiple of a.",
        )
        .examples(&[("{Floor[-7/2], Floor[100 Sqrt[2]], Floor[226, 10]}", "{-4, 141, 220}")]),
    Builtin::new("Ceiling", 1..=2, |evaluator, args| round_with(evaluator, args, ceiling))
        .with(NUMERIC)
        .usage(
            "Ceiling[x] is the least integer not below x.\n\
             Ceiling[x, a] is the least such multiple of a.",
        )
        .examples(&[("Ceiling[{Pi, -2.5}]", "{4, -2}")]),
    Builtin::new("Round", 1..=2, |evaluator, args| round_with(evaluator, args, nearest))
        .with(NUMERIC)
        .usage(
            "Round[x] is the nearest integer, or the even one of two.\n\
             Round[x, a] is the nearest multiple of a.",
        )
        .examples(&[("{Round[{5/2, 7/2}], Round[Pi, 1/100]}", "{{2, 4}, 157/50}")]),
    Builtin::new("IntegerPart", 1..=1, |evaluator, args| round_with(evaluator, args, truncated))
        .with(NUMERIC)
        .usage("IntegerPart[x] rounds x toward zero.")
        .examples(&[("IntegerPart[-7/2]", "-3")]),
    Builtin::new("FractionalPart", 1..=1, |evaluator, args| {
        Ok(args[0].clone() - round_with(evaluator, args, truncated)?)
    })
    .with(NUMERIC)
    .usage("FractionalPart[x] is x - IntegerPart[x].")
    .examples(&[("FractionalPart[{-7/2, Pi}]", "{-1/2, -3 + Pi}")]),
    Builtin::new("Mod", 2..=3, |evaluator, args| Ok(divide(evaluator, args)?.1))
        .with(NUMERIC)
        .usage(
            "Mod[m, n] is the remainder of m on division by n, with the sign of n.\n\
             Mod[m, n, d] lies from d to below d + n.",
        )
        .examples(&[("{Mod[-7, 3], Mod[6, 3, 1], Mod[7, Pi]}", "{2, 3, 7 - 2 Pi}")]),
    Builtin::new("Quotient", 2..=3, |evaluator, args| Ok(divide(evaluator, args)?.0))
        .with(NUMERIC)
        .usage(
            "Quotient[m, n] is Floor[m/n].\n\
             Quotient[m, n, d] is Floor[(m - d)/n].",
        )
        .examples(&[("Quotient[-7, 2]", "-4")]),
    Builtin::new("QuotientRemainder", 2..=2, |evaluator, args| {
        Ok(Expr::list(<[_; 2]>::from(divide(evaluator, args)?)))
    })
    .with(Attributes::Listable)
    .usage("QuotientRemainder[m, n] is {Quotient[m, n], Mod[m, n]}.")
    .examples(&[("QuotientRemainder[17, 5]", "{3, 2}")]),
];

type Rounding = fn(&Evaluator, &Expr) -> Outcome<Option<Integer>>;

fn ceiling(evaluator: &Evaluator, x: &Expr) -> Outcome<Option<Integer>> {
    Ok(floor(evaluator, &-x.clone())?.map(|n| -n))
}

fn truncated(evaluator: &Evaluator, x: &Expr) -> Outcome<Option<Integer>> {
    if sign(evaluator, x)? == Some(Ordering::Less) {
        ceiling(evaluator, x)
    } else {
        floor(evaluator, x)
    }
}

fn nearest(evaluator: &Evaluator, x: &Expr) -> Outcome<Option<Integer>> {
    let x = x.as_number().filter(|n| n.is_real()).map_or(x.clone(), |n| n.real_value().into());
    let half = Expr::from(Rational::new(1, 2));
    // The two differ only at a tie.
    let (up, down) =
        (floor(evaluator, &(x.clone() + half.clone()))?, ceiling(evaluator, &(x - half))?);
    Ok(up.zip(down).map(|(up, down)| if up.is_even() { up } else { down }))
}

fn rounded(evaluator: &Evaluator, x: &Expr, rounding: Rounding) -> Outcome {
    match x {
        Expr::Number(Number::Complex(z)) => {
            let part = |part: &Number| {
                rounding(evaluator, &part.clone().into())?.map(Number::from).or_stay()
            };
            Ok(Number::complex(part(&z.0)?, part(&z.1)?).into())
        }
        _ if x.has_head(sym::DirectedInfinity) || x.is(sym::Indeterminate) => Ok(x.clone()),
        _ => Ok(rounding(evaluator, x)?.or_stay()?.into()),
    }
}

/// `x/unit`, and whole for a multiple, although `49. (1/49)` is below 1.
fn ratio(x: &Expr, unit: &Expr) -> Expr {
    let ratio = x.clone() / unit.clone();
    let Expr::Number(Number::Machine(real)) = ratio else { return ratio };
    let whole = Expr::from(Number::machine(real.round()));
    let rest = x.clone() - whole.clone() * unit.clone();
    if rest.as_number().is_some_and(Number::is_zero) { whole } else { ratio }
}

fn round_with(evaluator: &mut Evaluator, args: &Args, rounding: Rounding) -> Outcome {
    match args.get(1) {
        Some(unit) => Ok(rounded(evaluator, &ratio(&args[0], unit), rounding)? * unit.clone()),
        None if matches!(args[0].call_head(), Some(sym::Floor | sym::Ceiling | sym::Round))
            && args[0].length() == 1 =>
        {
            Ok(args[0].clone())
        }
        None => rounded(evaluator, &args[0], rounding),
    }
}

/// The quotient and the remainder.
fn divide(evaluator: &mut Evaluator, args: &Args) -> Outcome<(Expr, Expr)> {
    let (m, n) = (&args[0], &args[1]);
    if n.as_number().is_some_and(Number::is_zero) {
        evaluator.message(
            args.head(),
            "indet",
            format!("Indeterminate expression {} encountered.", args.call.abbreviated()),
        );
        return Ok((m.clone() / n.clone(), sym::Indeterminate.into()));
    }
    if let (Some(m), Some(n), 2) = (m.as_integer(), n.as_integer(), args.len()) {
        let (quotient, remainder) = m.within(n, evaluator.budget(), Integer::div_mod_floor)?;
        return Ok((quotient.into(), remainder.into()));
    }
    args.iter().all(numeric::is_numeric).then_some(()).or_stay()?;
    let offset = args.get(2).cloned().unwrap_or(0.into());
    let is_complex = [m, n].iter().any(|z| z.as_number().is_some_and(|z| !z.is_real()));
    let rounding = if is_complex { nearest } else { floor };
    let quotient = rounded(evaluator, &ratio(&(m.clone() - offset.clone()), n), rounding)?;
    let remainder = m.clone() - quotient.clone() * n.clone();
    if let Expr::Number(Number::Machine(_)) = remainder
        && let [Some(m), Some(n), Some(offset), Some(rest)] = [m, n, &offset, &remainder]
            .map(|x| x.as_number().filter(|x| x.is_real()).map(Number::real_value))
    {
        // Rounding can push the remainder out of its range, or swamp it after a long quotient.
        let exact = (&(&m - &offset) / &n).floor();
        if exact.bits() > 48 || !(&(&rest - &offset) / &n).floor().is_zero() {
            let rest = Number::with_precision(
                &(m - n * Rational::from(exact.clone())),
                Precision::Machine,
            );
            return Ok((exact.into(), rest.into()));
        }
    }
    Ok((quotient, remainder))
}
