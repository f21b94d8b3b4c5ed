use habicht_expr::numeric;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Plus", 0..=ANY, plus)
        .shortcut(|_, a, b| match a.as_i64().zip(b.as_i64()).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => Some(sum.into()),
            None => Some((a.as_number()? + b.as_number()?).into()),
        })
        .with(NUMERIC)
        .with(COMMUTATIVE)
        .usage("x + y + … is a sum. Numbers are added and like terms are merged.")
        .examples(&[
            ("b + 2 a + 1/2 + a + 1/3", "5/6 + 3 a + b"),
            ("{1, 2} + x", "{1 + x, 2 + x}"),
        ]),
    Builtin::new("Times", 0..=ANY, times)
        .shortcut(|_, a, b| Some(a.as_i64()?.checked_mul(b.as_i64()?)?.into()))
        .with(NUMERIC)
        .with(COMMUTATIVE)
        .usage("x y … or x*y*… is a product. Numbers are multiplied and equal bases are merged.")
        .examples(&[("2 x y 3 x", "6 x^2 y"), ("Sqrt[2] Sqrt[3]", "Sqrt[6]")]),
    Builtin::new("Power", 0..=ANY, power)
        .shortcut(|_, base, exponent| {
            let exponent =
                u32::try_from(exponent.as_i64()?).ok().filter(|&exponent| exponent > 0)?;
            Some(base.as_i64()?.checked_pow(exponent)?.into())
        })
        .with(NUMERIC)
        .with(Attributes::OneIdentity)
        .usage("x^y is the principal value of x to the power y.")
        .examples(&[
            ("2^100", "1267650600228229401496703205376"),
            ("(-125)^(1/3)", "5 (-1)^(1/3)"),
            ("E^(I Pi)", "-1"),
        ]),
    Builtin::new("Minus", 1..=1, |_, args| Ok(-args[0].clone()))
        .with(NUMERIC)
        .usage("Minus[x] is -x.")
        .examples(&[("Minus[a - b]", "-a + b")]),
    Builtin::new("Subtract", 2..=2, |_, args| {
        Ok(Expr::call(sym::Plus, [args[0].clone(), -args[1].clone()]))
    })
    .with(NUMERIC)
    .usage("Subtract[x, y] is x - y.")
    .examples(&[("Subtract[7, 3]", "4")]),
    Builtin::new("Divide", 2..=2, |_, args| {
        Ok(Expr::call(sym::Times, [args[0].clone(), raised(&args[1], (-1).into())]))
    })
    .with(NUMERIC)
    .usage("Divide[x, y] is x/y.")
    .examples(&[("Divide[6, 4]", "3/2")]),
    Builtin::new("Sqrt", 1..=1, |_, args| Ok(raised(&args[0], Rational::new(1, 2).into())))
        .with(NUMERIC)
        .usage("Sqrt[x] is x^(1/2).")
        .examples(&[("Sqrt[{8, -28, 9 t}]", "{2 Sqrt[2], (2 I) Sqrt[7], 3 Sqrt[t]}")]),
    Builtin::new("Rational", 2..=2, rational)
        .usage("Rational is the head of fractions. Rational[p, q] is p/q for integers p and q.")
        .examples(&[("{Head[1/2], Rational[2, 6]}", "{Rational, 1/3}")]),
    Builtin::new("Complex", 2..=2, complex)
        .usage(
            "Complex is the head of complex numbers. Complex[x, y] is x + I y for real numbers x \
             and y.",
        )
        .examples(&[("Complex[1, 2]^2", "-3 + 4 I")]),
    Builtin::new("DirectedInfinity", 0..=1, directed_infinity)
        .with(Attributes::Listable)
        .usage(
            "DirectedInfinity[z] is infinity in the direction z. DirectedInfinity[] has no \
             direction.",
        )
        .examples(&[("DirectedInfinity[-3]", "-Infinity")]),
    Builtin::constant("I", |_| Number::i().into())
        .usage("I is the imaginary unit.")
        .examples(&[("I^2", "-1")]),
    Builtin::constant("Infinity", |_| Expr::infinity(1))
        .usage("Infinity is positive infinity, DirectedInfinity[1].")
        .examples(&[("1/Infinity", "0")]),
    Builtin::constant("ComplexInfinity", |_| Expr::complex_infinity())
        .usage("ComplexInfinity is infinity in no particular direction.")
        .examples(&[("Quiet[1/0]", "ComplexInfinity")]),
    Builtin::inert("Indeterminate")
        .usage("Indeterminate is a value that cannot be determined.")
        .examples(&[("Quiet[0/0]", "Indeterminate")]),
];

/// The power as written, so that evaluating it issues the messages of `Power`.
fn raised(base: &Expr, exponent: Expr) -> Expr {
    Expr::call(sym::Power, [base.clone(), exponent])
}

/// Simplifies a sum, product or power, and reports an `Indeterminate` that arises in it.
fn simplified(
    evaluator: &mut Evaluator,
    args: &Args,
    simplify: impl FnOnce(&Evaluator) -> habicht_rings::Result<Expr>,
) -> Outcome {
    if let Some(series) = crate::expansions::absorbed(evaluator, args.call)? {
        return Ok(series);
    } else if args.call.as_call().is_some_and(|call| call.is_simplified()) {
        return Err(Stop::Unevaluated);
    }
    let value = simplify(evaluator)?;
    if value.is(sym::Indeterminate) && !args.contains(&value) {
        let has_infinity = args.iter().any(|arg| arg.contains(&sym::DirectedInfinity.into()));
        let text = format!("Indeterminate expression {} encountered.", args.call.abbreviated());
        evaluator.message(if has_infinity { sym::Infinity } else { sym::Power }, "indet", text);
    }
    Ok(value)
}

fn plus(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let [Expr::Number(a), Expr::Number(b)] = &args[..] {
        return Ok((a + b).into());
    }
    simplified(evaluator, args, |evaluator| Expr::try_plus(args, evaluator.budget()))
}

fn times(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    simplified(evaluator, args, |evaluator| Expr::try_times(args, evaluator.budget()))
}

fn power(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let [base, exponent] = &args[..] else {
        let tower = args.iter().cloned().rev().reduce(|exponent, base| raised(&base, exponent));
        return Ok(tower.unwrap_or(1.into()));
    };
    if base.is(sym::E)
        && let Some(value) = exponential(exponent)
    {
        return Ok(value);
    }
    let value =
        simplified(evaluator, args, |evaluator| base.try_power(exponent, evaluator.budget()))?;
    if value.has_head(sym::DirectedInfinity) && base.as_number().is_some_and(Number::is_zero) {
        let divisor = if exponent.as_i64() == Some(-1) {
            base.clone()
        } else {
            raised(base, -exponent.clone())
        };
        evaluator.message(
            sym::Power,
            "infy",
            format!("Infinite expression 1/{} encountered.", divisor.abbreviated()),
        );
    }
    Ok(value)
}

/// `E^(r Log[x])` is `x^r`, and `E^(I Pi n/2)` is `I^n`; they are also taken out of a sum.
fn exponential(exponent: &Expr) -> Option<Expr> {
    let of_term = |term: &Expr| {
        let (coefficient, [factor]) = term.split_coefficient() else { return None };
        let coefficient = coefficient.cloned().unwrap_or(1.into());
        if let Some([x]) = factor.args_of(sym::Log) {
            return Some(raised(x, coefficient.into()));
        }
        let quarter_turns = &coefficient * &Number::complex(0.into(), (-2).into());
        (factor.is(sym::Pi) && quarter_turns.as_integer().is_some())
            .then(|| Expr::from(Number::i()).power(quarter_turns))
    };
    let terms = exponent.operands(sym::Plus);
    let mut factors: Vec<_> = terms.iter().filter_map(of_term).collect();
    if factors.is_empty() {
        return None;
    }
    factors.push(raised(
        &sym::E.into(),
        Expr::plus(terms.iter().filter(|term| of_term(term).is_none()).cloned()),
    ));
    Some(Expr::call(sym::Times, factors))
}

fn rational(_: &mut Evaluator, args: &Args) -> Outcome {
    args[0].as_integer().and(args[1].as_integer()).or_stay()?;
    Ok(Expr::call(sym::Times, [args[0].clone(), raised(&args[1], (-1).into())]))
}

fn complex(_: &mut Evaluator, args: &Args) -> Outcome {
    let part =
        |index: usize| args[index].as_number().filter(|part| part.is_real()).cloned().or_stay();
    Ok(Number::complex(part(0)?, part(1)?).into())
}

fn directed_infinity(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    // A fresh copy would count as a change, and a product around it would never settle.
    if matches!(args.first().or_stay()?.as_i64(), Some(1 | -1)) {
        return Err(Stop::Unevaluated);
    }
    Ok(match numeric::sign(args.first().or_stay()?, evaluator.budget())?.or_stay()? {
        0 => Expr::complex_infinity(),
        sign => Expr::infinity(sign.into()),
    })
}
