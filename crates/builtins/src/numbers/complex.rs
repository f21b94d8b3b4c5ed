use std::cmp::Ordering;

use habicht_expr::{bridge, deep, numeric};

use crate::language::comparison::sign;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Abs", 1..=1, abs)
        .with(NUMERIC)
        .usage("Abs[z] is the absolute value of z.")
        .examples(&[(
            "Abs[{-3, 1 + I, 1 - Sqrt[2], -2 x}]",
            "{3, Sqrt[2], -1 + Sqrt[2], 2 Abs[x]}",
        )]),
    Builtin::new("Sign", 1..=1, signum)
        .with(NUMERIC)
        .usage("Sign[x] is -1, 0 or 1 for a real x, and z/Abs[z] for a complex z.")
        .examples(&[("Sign[{-2, 0, Pi - 3, 3 + 4 I}]", "{-1, 0, 1, 3/5 + (4 I)/5}")]),
    Builtin::new("Re", 1..=1, |evaluator, args| part(evaluator, args, 0))
        .with(NUMERIC)
        .usage("Re[z] is the real part of z.")
        .examples(&[("Re[{3 + 4 I, (1 + I Sqrt[3])^2, 2 + x}]", "{3, -2, 2 + Re[x]}")]),
    Builtin::new("Im", 1..=1, |evaluator, args| part(evaluator, args, 1))
        .with(NUMERIC)
        .usage("Im[z] is the imaginary part of z.")
        .examples(&[("Im[{3 + 4 I, (-1)^(1/3)}]", "{4, Sqrt[3]/2}")]),
    Builtin::new("ReIm", 1..=1, |_, args| {
        Ok(Expr::list([sym::Re, sym::Im].map(|head| Expr::call(head, args.to_vec()))))
    })
    .with(Attributes::Listable)
    .usage("ReIm[z] is {Re[z], Im[z]}.")
    .examples(&[("ReIm[3 + 4 I]", "{3, 4}")]),
    Builtin::new("Conjugate", 1..=1, conjugate)
        .with(NUMERIC)
        .usage("Conjugate[z] is the complex conjugate of z.")
        .examples(&[("Conjugate[{1 + I Sqrt[2], 2 I x}]", "{1 - I Sqrt[2], (-2 I) Conjugate[x]}")]),
    Builtin::new("Arg", 1..=1, arg)
        .with(NUMERIC)
        .usage("Arg[z] is the angle of z, above -Pi and up to Pi.")
        .examples(&[("Arg[{-1, 1 + I}]", "{Pi, Pi/4}")]),
];

fn is_real(evaluator: &Evaluator, z: &Expr) -> Outcome<bool> {
    let by_head = matches!(z.call_head(), Some(sym::Abs | sym::Re | sym::Im | sym::Arg));
    Ok(by_head
        || z.infinite_sign().is_some()
        || numeric::refine_parts(z, evaluator.budget(), |_| true)?.is_some_and(|z| z.is_real()))
}

/// The real and imaginary parts of a numeric expression, where arithmetic can tell them.
fn parts(evaluator: &mut Evaluator, z: &Expr) -> Outcome<Option<[Expr; 2]>> {
    /// Beyond this power, multiplying out gives nothing that is easier to read.
    const LARGEST_POWER: i64 = 64;
    if let Expr::Number(number) = z {
        return Ok(Some(<[_; 2]>::from(number.parts()).map(Expr::from)));
    }
    if is_real(evaluator, z)? {
        return Ok(Some([z.clone(), 0.into()]));
    }
    // Unexpanded, the parts would double in size with each factor.
    let budget = &evaluator.budget().clone();
    let product = |factors: Vec<[Expr; 2]>| {
        factors.into_iter().try_fold([1.into(), 0.into()], |[a, b]: [Expr; 2], [c, d]| {
            let re = a.clone() * c.clone() - b.clone() * d.clone();
            Outcome::Ok([bridge::expand(&re, budget)?, bridge::expand(&(a * d + b * c), budget)?])
        })
    };
    let mut inner = |z: &Expr| deep(|| parts(evaluator, z));
    let polar = |size: Expr, angle: Expr| {
        [sym::Cos, sym::Sin].map(|head| size.clone() * Expr::call(head, [angle.clone()]))
    };
    let found = match (z.call_head(), z.args()) {
        _ if !numeric::is_numeric(z) => None,
        (Some(sym::Plus), terms) => terms
            .iter()
            .map(inner)
            .collect::<Outcome<Option<Vec<_>>>>()?
            .and_then(|all| all.into_iter().reduce(|[a, b], [c, d]| [a + c, b + d])),
        (Some(sym::Times), factors) => factors
            .iter()
            .map(inner)
            .collect::<Outcome<Option<Vec<_>>>>()?
            .map(product)
            .transpose()?,
        (Some(sym::Power), [Expr::Symbol(sym::E), exponent]) => {
            inner(exponent)?.map(|[a, b]| polar(Expr::from(sym::E).power(a), b))
        }
        (Some(sym::Power), [base, exponent]) => match (exponent.as_i64(), inner(base)?) {
            (Some(n), Some([a, b])) if (-LARGEST_POWER..=LARGEST_POWER).contains(&n) => {
                let norm = a.power(2) + b.power(2);
                let factor = if n < 0 { [a / norm.clone(), -b / norm] } else { [a, b] };
                Some(product(vec![factor; n.unsigned_abs() as usize])?)
            }
            (None, Some(_)) if exponent.as_rational().is_some() => {
                let [size, angle] =
                    [sym::Abs, sym::Arg].map(|head| Expr::call(head, [base.clone()]));
                Some(polar(size.power(exponent.clone()), angle * exponent.clone()))
            }
            _ => None,
        },
        _ => None,
    };
    let Some([re, im]) = found else { return Ok(None) };
    Ok(Some([evaluator.evaluate(&re)?, evaluator.evaluate(&im)?]))
}

/// Applies the call's function to the numeric operands of a sum or product one by one, and to the
/// others together.
fn spread(args: &Args, head: Symbol, is_taken: impl Fn(&Expr) -> bool) -> Outcome {
    let (taken, rest): (Vec<_>, Vec<_>) =
        args[0].args_of(head).or_stay()?.iter().cloned().partition(is_taken);
    (!taken.is_empty()).then_some(()).or_stay()?;
    Ok(Expr::call(
        head,
        taken
            .into_iter()
            .chain([Expr::call(head, rest)])
            .map(|operand| args.call.with_args([operand])),
    ))
}

fn part(evaluator: &mut Evaluator, args: &Args, index: usize) -> Outcome {
    if let Some(parts) = parts(evaluator, &args[0])? {
        return Ok(parts[index].clone());
    }
    let (Some(coefficient), factors) = args[0].split_coefficient() else {
        return spread(args, sym::Plus, numeric::is_numeric);
    };
    let (re, im) = coefficient.parts();
    (re.is(0) || im.is(0)).then_some(()).or_stay()?;
    let [x, y] = [sym::Re, sym::Im].map(|head| Expr::call(head, [Expr::times(factors.to_vec())]));
    Ok(if index == 0 {
        Expr::from(re) * x - Expr::from(im) * y
    } else {
        Expr::from(re) * y + Expr::from(im) * x
    })
}

fn conjugate(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match (&args[0], args[0].call_head(), args[0].args()) {
        (Expr::Number(z), _, _) => Ok(z.conjugate().into()),
        (z, _, _) if is_real(evaluator, z)? => Ok(z.clone()),
        (_, Some(sym::Conjugate), [z]) => Ok(z.clone()),
        (_, Some(sym::Power), [base, n]) if n.as_integer().is_some() => {
            Ok(args.call.with_args([base.clone()]).power(n.clone()))
        }
        (_, Some(sym::Power), [base, n]) if sign(evaluator, base)? == Some(Ordering::Greater) => {
            Ok(base.power(args.call.with_args([n.clone()])))
        }
        (_, Some(sym::Power), [base, n])
            if base.as_i64() == Some(-1) && n.as_rational().is_some() =>
        {
            Ok(base.power(-n.clone()))
        }
        (_, Some(head @ (sym::Plus | sym::Times)), _) => spread(args, head, numeric::is_numeric),
        _ => Err(Stop::Unevaluated),
    }
}

fn abs(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let z = &args[0];
    match (sign(evaluator, z)?, z.call_head(), z.args()) {
        (Some(Ordering::Less), _, _) => Ok(-z.clone()),
        (Some(Ordering::Equal), _, _) if z.as_number().is_none() => Ok(0.into()),
        (Some(_), _, _) | (_, Some(sym::Abs), _) => Ok(z.clone()),
        (_, Some(sym::DirectedInfinity), _) => Ok(Expr::infinity(1)),
        (_, Some(sym::Times), _) => spread(args, sym::Times, numeric::is_numeric),
        (_, Some(sym::Power), [base, n]) if n.as_number().is_some_and(Number::is_real) => {
            Ok(args.call.with_args([base.clone()]).power(n.clone()))
        }
        _ => {
            let [re, im] = parts(evaluator, z)?.filter(|parts| !parts[1].is_zero()).or_stay()?;
            Ok((re.power(2) + im.power(2)).sqrt())
        }
    }
}

fn signum(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match (sign(evaluator, &args[0])?, &args[0]) {
        (Some(ordering), _) => Ok((ordering as i64).into()),
        (_, Expr::Number(z)) if z.is_zero() => Ok(0.into()),
        (_, z @ Expr::Number(_)) => Ok(z.clone() / Expr::call(sym::Abs, [z.clone()])),
        _ => spread(args, sym::Times, numeric::is_numeric),
    }
}

fn arg(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match sign(evaluator, &args[0])? {
        Some(Ordering::Less) => Ok(sym::Pi.into()),
        Some(_) => Ok(0.into()),
        None => Ok(Expr::call(sym::ArcTan, parts(evaluator, &args[0])?.or_stay()?)),
    }
}
