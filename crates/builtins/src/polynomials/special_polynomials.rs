use habicht_algebra::families::{self, Orthogonal};
use habicht_expr::bridge;
use habicht_poly::Poly;
use habicht_rings::{Budget, combinatorics};

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Cyclotomic", 2..=2, cyclotomic)
        .with(Attributes::Listable)
        .usage(
            "Cyclotomic[n, x] is the polynomial whose roots are the primitive nth roots of unity.",
        )
        .examples(&[("Cyclotomic[12, x]", "1 - x^2 + x^4")]),
    Builtin::new("ChebyshevT", 2..=2, |ev, args| orthogonal(ev, args, Orthogonal::ChebyshevT))
        .with(Attributes::Listable)
        .usage("ChebyshevT[n, x] is the Chebyshev polynomial of the first kind.")
        .examples(&[("ChebyshevT[4, x]", "1 - 8 x^2 + 8 x^4")]),
    Builtin::new("ChebyshevU", 2..=2, |ev, args| orthogonal(ev, args, Orthogonal::ChebyshevU))
        .with(Attributes::Listable)
        .usage("ChebyshevU[n, x] is the Chebyshev polynomial of the second kind.")
        .examples(&[("ChebyshevU[3, x]", "-4 x + 8 x^3")]),
    Builtin::new("HermiteH", 2..=2, |ev, args| orthogonal(ev, args, Orthogonal::Hermite))
        .with(Attributes::Listable)
        .usage("HermiteH[n, x] is the Hermite polynomial with leading coefficient 2^n.")
        .examples(&[("HermiteH[4, x]", "12 - 48 x^2 + 16 x^4")]),
    Builtin::new("LegendreP", 2..=3, legendre)
        .with(Attributes::Listable)
        .usage(
            "LegendreP[n, x] is the Legendre polynomial.\n\
             LegendreP[n, m, x] is the associated Legendre function, for integers n and m.",
        )
        .examples(&[
            ("LegendreP[3, x]", "(-3 x + 5 x^3)/2"),
            ("LegendreP[2, 1, x]", "-3 x Sqrt[1 - x^2]"),
        ]),
    Builtin::new("LaguerreL", 2..=3, laguerre)
        .with(Attributes::Listable)
        .usage(
            "LaguerreL[n, x] is the Laguerre polynomial.\n\
             LaguerreL[n, a, x] is the generalised one.",
        )
        .examples(&[("LaguerreL[2, x]", "(2 - 4 x + x^2)/2"), ("LaguerreL[1, a, x]", "1 + a - x")]),
];

/// The value at `x` of the polynomial with these coefficients.
fn at(coefficients: Vec<Integer>, x: &Expr, budget: &Budget) -> Outcome {
    let Some(number) = x.as_number() else {
        return Ok(Expr::from_polynomial(
            std::slice::from_ref(x),
            Poly::from_univariate(1, 0, coefficients),
            Integer::ONE,
        ));
    };
    let (re, im) = number.parts();
    let exact = Number::complex(re.real_value().into(), im.real_value().into());
    budget.check_integer_bits(exact.bits() as f64 * coefficients.len() as f64)?;
    let step = |sum: Number, c: Integer| budget.check().map(|()| &(&sum * &exact) + &c.into());
    Ok(coefficients
        .into_iter()
        .rev()
        .try_fold(0.into(), step)?
        .rounded(number.working_precision())
        .into())
}

fn degree(args: &Args) -> Outcome<i64> {
    args[0].as_integer().or_stay()?;
    args.small_integer(0)
}

fn cyclotomic(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args[0].as_number().or_stay()?;
    match args.natural(0)? {
        0 => Ok(1.into()),
        n => at(families::cyclotomic(n as u64, evaluator.budget())?, &args[1], evaluator.budget()),
    }
}

fn orthogonal(evaluator: &mut Evaluator, args: &Args, family: Orthogonal) -> Outcome {
    let (n, sign) = match (degree(args)?, family) {
        (n @ 0.., _) => (n, 1),
        (n, Orthogonal::ChebyshevT) => (-n, 1),
        (-1, Orthogonal::ChebyshevU) => (0, 0),
        (n, Orthogonal::ChebyshevU) => (-n - 2, -1),
        (n, Orthogonal::Legendre) => (-n - 1, 1),
        _ => return Err(Stop::Unevaluated),
    };
    let (coefficients, below) = families::orthogonal(family, n as u64, evaluator.budget())?;
    let common = coefficients.iter().fold(below.clone(), |common, c| common.gcd(c));
    let sum = at(coefficients.iter().map(|c| c / &common).collect(), &args[1], evaluator.budget())?;
    Ok(sum * Rational::new(common * sign, below).into())
}

fn legendre(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let [_, order, x] = &args[..] else { return orthogonal(evaluator, args, Orthogonal::Legendre) };
    let (n, order, budget) = (degree(args)?, order.as_i64().or_stay()?, evaluator.budget());
    let (n, m) = (n.max(-n - 1) as u64, order.unsigned_abs());
    if m > n {
        return if order > 0 { Ok(0.into()) } else { Err(Stop::Unevaluated) };
    }
    let (coefficients, below) = families::orthogonal(Orthogonal::Legendre, n, budget)?;
    let derivative = (0..m).try_fold(Poly::from_univariate(1, 0, coefficients), |f, _| {
        budget.check().map(|()| f.derivative(0))
    })?;
    let (content, primitive) = derivative.primitive(budget)?;
    let scale = match order < 0 {
        true => Rational::new(
            combinatorics::factorial(n - m, budget)?,
            combinatorics::factorial(n + m, budget)?,
        ),
        false => Rational::from(1 - 2 * (order % 2)),
    };
    // Whole powers of 1 - x^2 are written as powers of -1 + x^2.
    let (whole, half) = (
        (x.power(2) - 1.into()).power(m / 2),
        (Expr::from(1) - x.power(2)).power(Rational::new(m % 2, 2)),
    );
    let (whole, half) =
        (if m < 2 { 1.into() } else { whole }, if m % 2 == 0 { 1.into() } else { half });
    let scale = scale * Rational::new(content * (1 - 2 * (m / 2 % 2) as i64), below);
    Ok(Expr::times([
        scale.into(),
        whole,
        half,
        at(primitive.to_univariate(0, budget)?, x, budget)?,
    ]))
}

fn laguerre(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let [_, a, x] = &args[..] else { return orthogonal(evaluator, args, Orthogonal::Laguerre) };
    let (n, budget) = (u64::try_from(degree(args)?).ok().or_stay()?, evaluator.budget());
    let inputs = [a.clone(), x.clone()];
    let bridge = bridge::Bridge::new(&inputs, None, budget)?;
    let value = families::generalized_laguerre(
        bridge.ring(),
        n,
        &bridge.fraction(a)?,
        &bridge.fraction(x)?,
    )?
    .cancelled(bridge.ring())?;
    Ok(bridge.expanded(value.numerator)? / bridge.expanded(value.denominator)?)
}
