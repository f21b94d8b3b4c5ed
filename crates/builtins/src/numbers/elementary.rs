use std::cmp::Ordering;

use habicht_expr::numeric::Value;
use habicht_expr::{Precision, numeric};

use super::numerical::reported;
use crate::language::comparison::sign;
use crate::prelude::*;

const fn function(name: &'static str, exact: fn(&mut Evaluator, &Args) -> Outcome) -> Builtin {
    Builtin::new(name, 1..=1, exact).with(NUMERIC)
}

pub const BUILTINS: &[Builtin] = &[
    Builtin::inert("Pi")
        .with(Attributes::Constant)
        .usage("Pi is the circumference of a circle of diameter 1.")
        .examples(&[("N[Pi, 30]", "3.14159265358979323846264338328")]),
    Builtin::inert("E")
        .with(Attributes::Constant)
        .usage("E is the base of the natural logarithm.")
        .examples(&[("N[E, 20]", "2.7182818284590452354")]),
    Builtin::inert("Degree")
        .with(Attributes::Constant)
        .usage("Degree is Pi/180.")
        .examples(&[("Sin[30 Degree]", "1/2")]),
    Builtin::inert("GoldenRatio")
        .with(Attributes::Constant)
        .usage("GoldenRatio is (1 + Sqrt[5])/2.")
        .examples(&[("N[GoldenRatio]", "1.618033988749895")]),
    function("Exp", |_, args| Ok(Expr::call(sym::Power, [sym::E.into(), args[0].clone()])))
        .usage("Exp[z] is E^z.")
        .examples(&[("Exp[{0, x, 2 Log[3]}]", "{1, E^x, 9}")]),
    Builtin::new("Log", 1..=2, log)
        .with(NUMERIC)
        .usage(
            "Log[z] is the principal natural logarithm.\n\
             Log[b, z] is the logarithm to base b.",
        )
        .examples(&[(
            "{Log[E^2], Log[-2], Log[8, 4], Log[2, 3]}",
            "{2, I Pi + Log[2], 2/3, Log[3]/Log[2]}",
        )]),
    function("Log2", |_, args| Ok(Expr::call(sym::Log, [2.into(), args[0].clone()])))
        .usage("Log2[z] is Log[2, z].")
        .examples(&[("Log2[1024]", "10")]),
    function("Log10", |_, args| Ok(Expr::call(sym::Log, [10.into(), args[0].clone()])))
        .usage("Log10[z] is Log[10, z].")
        .examples(&[("Log10[1/100]", "-2")]),
    Builtin::new("Surd", 2..=2, |evaluator, args| surd(evaluator, &args[0], args.integer(1)?))
        .with(NUMERIC)
        .usage("Surd[x, n] is the real nth root of a real x.")
        .examples(&[("Surd[-32, 5]", "-2")]),
    function("CubeRoot", |evaluator, args| surd(evaluator, &args[0], &3.into()))
        .usage("CubeRoot[x] is Surd[x, 3].")
        .examples(&[("CubeRoot[-16]", "-2 2^(1/3)")]),
    function("Sin", circular).usage("Sin[z] is the sine.").examples(&[(
        "Sin[{Pi/3, -x, x + Pi/2, 1.}]",
        "{Sqrt[3]/2, -Sin[x], Cos[x], 0.8414709848078965}",
    )]),
    function("Cos", circular)
        .usage("Cos[z] is the cosine.")
        .examples(&[("Cos[{Pi/5, 6 Pi/7}]", "{(1 + Sqrt[5])/4, -Cos[Pi/7]}")]),
    function("Tan", circular)
        .usage("Tan[z] is the tangent.")
        .examples(&[("Tan[{Pi/12, Pi/2}]", "{2 - Sqrt[3], ComplexInfinity}")]),
    function("Cot", circular).usage("Cot[z] is 1/Tan[z].").examples(&[("Cot[Pi/6]", "Sqrt[3]")]),
    function("Sec", circular).usage("Sec[z] is 1/Cos[z].").examples(&[("Sec[Pi/4]", "Sqrt[2]")]),
    function("Csc", circular).usage("Csc[z] is 1/Sin[z].").examples(&[("Csc[Pi/6]", "2")]),
    function("Sinh", hyperbolic)
        .usage("Sinh[z] is the hyperbolic sine.")
        .examples(&[("Sinh[{0, I x}]", "{0, I Sin[x]}")]),
    function("Cosh", hyperbolic)
        .usage("Cosh[z] is the hyperbolic cosine.")
        .examples(&[("Cosh[{0, -x}]", "{1, Cosh[x]}")]),
    function("Tanh", hyperbolic)
        .usage("Tanh[z] is the hyperbolic tangent.")
        .examples(&[("Tanh[Infinity]", "1")]),
    function("Coth", hyperbolic)
        .usage("Coth[z] is 1/Tanh[z].")
        .examples(&[("Coth[0]", "ComplexInfinity")]),
    function("Sech", hyperbolic).usage("Sech[z] is 1/Cosh[z].").examples(&[("Sech[0]", "1")]),
    function("Csch", hyperbolic)
        .usage("Csch[z] is 1/Sinh[z].")
        .examples(&[("Csch[-x]", "-Csch[x]")]),
    function("ArcSin", inverse)
        .usage("ArcSin[z] is the inverse of the sine.")
        .examples(&[("ArcSin[-1/2]", "-Pi/6")]),
    function("ArcCos", inverse)
        .usage("ArcCos[z] is the inverse of the cosine.")
        .examples(&[("ArcCos[-1/2]", "(2 Pi)/3")]),
    Builtin::new("ArcTan", 1..=2, arc_tan)
        .with(NUMERIC)
        .usage(
            "ArcTan[z] is the inverse of the tangent.\n\
             ArcTan[x, y] is the angle of the point (x, y).",
        )
        .examples(&[("{ArcTan[Sqrt[3]], ArcTan[-1, -1]}", "{Pi/3, (-3 Pi)/4}")]),
    function("ArcCot", inverse)
        .usage("ArcCot[z] is ArcTan[1/z].")
        .examples(&[("ArcCot[1]", "Pi/4")]),
    function("ArcSinh", inverse)
        .usage("ArcSinh[z] is the inverse of the hyperbolic sine.")
        .examples(&[("ArcSinh[0]", "0")]),
    function("ArcCosh", inverse)
        .usage("ArcCosh[z] is the inverse of the hyperbolic cosine.")
        .examples(&[("ArcCosh[1]", "0")]),
    function("ArcTanh", inverse)
        .usage("ArcTanh[z] is the inverse of the hyperbolic tangent.")
        .examples(&[("ArcTanh[1]", "Infinity")]),
    function("ArcSec", |_, args| of_reciprocal(args, sym::ArcCos))
        .usage("ArcSec[z] is ArcCos[1/z], and is written so if z is a number.")
        .examples(&[("ArcSec[{2, x}]", "{Pi/3, ArcSec[x]}")]),
    function("ArcCsc", |_, args| of_reciprocal(args, sym::ArcSin))
        .usage("ArcCsc[z] is ArcSin[1/z], and is written so if z is a number.")
        .examples(&[("ArcCsc[{2, x}]", "{Pi/6, ArcCsc[x]}")]),
    function("ArcCoth", |_, args| of_reciprocal(args, sym::ArcTanh))
        .usage("ArcCoth[z] is ArcTanh[1/z], and is written so if z is a number.")
        .examples(&[("ArcCoth[{3, x}]", "{ArcTanh[1/3], ArcCoth[x]}")]),
    function("ArcSech", |_, args| of_reciprocal(args, sym::ArcCosh))
        .usage("ArcSech[z] is ArcCosh[1/z], and is written so if z is a number.")
        .examples(&[("ArcSech[{1, x}]", "{0, ArcSech[x]}")]),
    function("ArcCsch", |_, args| of_reciprocal(args, sym::ArcSinh))
        .usage("ArcCsch[z] is ArcSinh[1/z], and is written so if z is a number.")
        .examples(&[("ArcCsch[{1/2, x}]", "{ArcSinh[2], ArcCsch[x]}")]),
];

/// A circular function with its relatives, and whether it is odd.
struct Family {
    name: Symbol,
    hyperbolic: Symbol,
    /// `name[x + Pi/2]` is `shifted.0` times `shifted.1[x]`.
    shifted: (i64, Symbol),
    /// `name[I x]` is `I^turns hyperbolic[x]`; it is 0 for the even functions.
    turns: i64,
}

const FAMILIES: [Family; 6] = [
    Family { name: sym::Sin, hyperbolic: sym::Sinh, shifted: (1, sym::Cos), turns: 1 },
    Family { name: sym::Cos, hyperbolic: sym::Cosh, shifted: (-1, sym::Sin), turns: 0 },
    Family { name: sym::Tan, hyperbolic: sym::Tanh, shifted: (-1, sym::Cot), turns: 1 },
    Family { name: sym::Cot, hyperbolic: sym::Coth, shifted: (-1, sym::Tan), turns: -1 },
    Family { name: sym::Sec, hyperbolic: sym::Sech, shifted: (-1, sym::Csc), turns: 0 },
    Family { name: sym::Csc, hyperbolic: sym::Csch, shifted: (1, sym::Sec), turns: -1 },
];

/// An angle in degrees, then its sine, tangent and cosecant.
const VALUES: [(i64, [&str; 3]); 11] = [
    (0, ["0", "0", "ComplexInfinity"]),
    (15, ["(Sqrt[3] - 1)/(2 Sqrt[2])", "2 - Sqrt[3]", "Sqrt[2] (1 + Sqrt[3])"]),
    (18, ["(Sqrt[5] - 1)/4", "Sqrt[1 - 2/Sqrt[5]]", "1 + Sqrt[5]"]),
    (30, ["1/2", "1/Sqrt[3]", "2"]),
    (36, ["Sqrt[5/8 - Sqrt[5]/8]", "Sqrt[5 - 2 Sqrt[5]]", "1/Sqrt[5/8 - Sqrt[5]/8]"]),
    (45, ["1/Sqrt[2]", "1", "Sqrt[2]"]),
    (54, ["(1 + Sqrt[5])/4", "Sqrt[1 + 2/Sqrt[5]]", "Sqrt[5] - 1"]),
    (60, ["Sqrt[3]/2", "Sqrt[3]", "2/Sqrt[3]"]),
    (72, ["Sqrt[5/8 + Sqrt[5]/8]", "Sqrt[5 + 2 Sqrt[5]]", "1/Sqrt[5/8 + Sqrt[5]/8]"]),
    (75, ["(1 + Sqrt[3])/(2 Sqrt[2])", "2 + Sqrt[3]", "Sqrt[2] (Sqrt[3] - 1)"]),
    (90, ["1", "ComplexInfinity", "1"]),
];

fn family(head: Symbol) -> Outcome<&'static Family> {
    FAMILIES.iter().find(|family| family.name == head || family.hyperbolic == head).or_stay()
}

fn of(head: Symbol, argument: Expr) -> Expr {
    Expr::call(head, [argument])
}

fn pi_times(fraction: Rational) -> Expr {
    Expr::from(fraction) * sym::Pi.into()
}

/// The value at an inexact number, at a series, or at `Indeterminate`.
fn inexact(evaluator: &mut Evaluator, args: &Args) -> Outcome<Option<Expr>> {
    let in_machine_reals = |x: f64| match args.head() {
        sym::Sin => x.sin(),
        sym::Cos => x.cos(),
        sym::Tanh => x.tanh(),
        sym::Log => x.ln(),
        _ => f64::NAN,
    };
    Ok(match &args[0] {
        Expr::Number(Number::Machine(x)) if in_machine_reals(*x).is_finite() => {
            Some(Number::machine(in_machine_reals(*x)).into())
        }
        Expr::Number(z) if !z.is_exact() => {
            let (re, im) = z.parts();
            let point = Number::complex(re.real_value().into(), im.real_value().into());
            let value =
                numeric::value(args.call, Precision::Exact, evaluator.budget())?.or_stay()?;
            // Every pole or jump at a number that can be typed is at 0, 1, -1, I or -I.
            if matches!(value, Value::Unknown) && (point.is_zero() || is_unit(&point)) {
                let exact = args.call.with_args([point.into()]);
                let accuracy = z.accuracy().max(1.0);
                return Ok(Some(Expr::call(
                    Expr::symbol("N"),
                    [exact, Number::machine(accuracy).into()],
                )));
            }
            Some(reported(evaluator, args.head(), args.call, value))
        }
        z if z.is(sym::Indeterminate) => Some(z.clone()),
        _ => crate::expansions::absorbed(evaluator, args.call)?,
    })
}

fn is_unit(z: &Number) -> bool {
    let square = z * z;
    square.is(1) || square.is(-1)
}

/// `ArcSec` and its kin, which are `inner` of the reciprocal. Numerical values see only `inner`.
fn of_reciprocal(args: &Args, inner: Symbol) -> Outcome {
    let z = &args[0];
    let is_constant = numeric::is_numeric(z) || z.has_head(sym::DirectedInfinity);
    match z.as_number().filter(|z| z.is_zero()) {
        Some(zero) if inner == sym::ArcTanh => {
            Ok(pi_times(Rational::new(1, 2)) * Number::complex(zero.clone(), 1.into()).into())
        }
        Some(_) if inner == sym::ArcCosh => Ok(Expr::infinity(1)),
        Some(_) => Ok(Expr::complex_infinity()),
        None => (is_constant || z.is(sym::Indeterminate)).then(|| of(inner, z.power(-1))).or_stay(),
    }
}

/// Whether the argument is written with a leading minus sign.
fn looks_negative(z: &Expr) -> bool {
    let first = z.as_call().filter(|_| z.has_head(sym::Plus)).map_or(z.clone(), |sum| sum.arg(0));
    z.infinite_sign() == Some(-1) || first.split_coefficient().0.is_some_and(Number::is_negative)
}

/// `x` for an argument `I x`.
fn without_i(z: &Expr) -> Option<Expr> {
    z.split_coefficient()
        .0
        .filter(|c| !c.is_real() && c.parts().0.is(0))
        .map(|_| z.clone() / Number::i().into())
}

fn by_symmetry(family: &Family, head: Symbol, z: &Expr) -> Outcome {
    let inverse = |name: Symbol| Symbol::new(&format!("Arc{name}"));
    match (without_i(z), z.args()) {
        (Some(x), _) => Ok(Expr::from(Number::i()).power(family.turns)
            * of(if head == family.name { family.hyperbolic } else { family.name }, x)),
        (_, [x]) if z.has_head(inverse(head)) => Ok(x.clone()),
        _ if looks_negative(z) => Ok(Expr::from(-1).power(family.turns) * of(head, -z.clone())),
        _ => Err(Stop::Unevaluated),
    }
}

fn circular(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(value) = inexact(evaluator, args)? {
        return Ok(value);
    }
    let (head, z) = (args.head(), &args[0]);
    let family = family(head)?;
    let quarter_turns = |term: &Expr| match term.split_coefficient() {
        (c, [unit @ Expr::Symbol(sym::Pi | sym::Degree)]) => Some(
            c.map_or(Some(1.into()), Number::as_rational)?
                * if unit.is(sym::Pi) { 2.into() } else { Rational::new(1, 90) },
        ),
        _ => term.is_zero().then(Rational::default),
    };
    let Some((term, turns)) =
        z.operands(sym::Plus).iter().find_map(|term| Some((term, quarter_turns(term)?)))
    else {
        return by_symmetry(family, head, z);
    };
    let (whole, fraction) = (turns.floor(), &turns - &Rational::from(turns.floor()));
    if term != z && !fraction.is_zero() {
        return by_symmetry(family, head, z);
    }
    let (mut sign, mut shifted) = (1, family);
    for _ in 0..whole.mod_floor(&4.into()).to_u64().unwrap_or(0) {
        (sign, shifted) = (sign * shifted.shifted.0, self::family(shifted.shifted.1)?);
    }
    if term != z {
        return Ok(Expr::from(sign) * of(shifted.name, z.clone() - term.clone()));
    }
    let (cofunction, complement) = (shifted.shifted.1, &Rational::from(1) - &fraction);
    let place = |name| [sym::Sin, sym::Tan, sym::Csc].iter().position(|&tabled| tabled == name);
    let (column, angle) = place(shifted.name)
        .map(|column| (column, &fraction))
        .or(place(cofunction).map(|column| (column, &complement)))
        .or_stay()?;
    let value = match VALUES.iter().find(|row| Rational::new(row.0, 90) == *angle) {
        Some(row) => habicht_expr::parse(row.1[column]).ok().or_stay()?,
        None if z.contains(&sym::Degree.into()) => return Err(Stop::Unevaluated),
        None if complement < fraction => of(cofunction, pi_times(complement.scale_by_two(-1))),
        None if whole.is_zero() => return Err(Stop::Unevaluated),
        None => of(shifted.name, pi_times(fraction.scale_by_two(-1))),
    };
    Ok(Expr::call(sym::Times, [sign.into(), value]))
}

fn hyperbolic(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let family = family(args.head())?;
    match (inexact(evaluator, args)?, args.head()) {
        (Some(value), _) => Ok(value),
        _ if args[0].is_zero() => Ok(of(family.name, 0.into())),
        (_, sym::Sinh | sym::Cosh) if args[0].infinite_sign() == Some(1) => Ok(args[0].clone()),
        (_, head) if args[0].infinite_sign() == Some(1) => {
            Ok(i64::from(matches!(head, sym::Tanh | sym::Coth)).into())
        }
        (_, head) => by_symmetry(family, head, &args[0]),
    }
}

/// The angle from 0 to Pi/2 whose sine (column 0) or tangent (column 1) is `x`.
fn tabled_angle(evaluator: &mut Evaluator, column: usize, x: &Expr) -> Outcome {
    numeric::is_numeric(x).then_some(()).or_stay()?;
    for (degrees, values) in VALUES {
        if evaluator.evaluate(&habicht_expr::parse(values[column]).ok().or_stay()?)? == *x {
            return Ok(pi_times(Rational::new(degrees, 180)));
        }
    }
    Err(Stop::Unevaluated)
}

fn inverse(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(value) = inexact(evaluator, args)? {
        return Ok(value);
    }
    let (head, z, right_angle) = (args.head(), &args[0], pi_times(Rational::new(1, 2)));
    let is_negative = sign(evaluator, z)?.map_or_else(|| looks_negative(z), Ordering::is_lt);
    match head {
        sym::ArcCos if is_negative => Ok(right_angle + tabled_angle(evaluator, 0, &-z.clone())?),
        sym::ArcCos => Ok(right_angle - tabled_angle(evaluator, 0, z)?),
        sym::ArcCosh if z.is_one() => Ok(0.into()),
        sym::ArcCosh if z.is_zero() => Ok(right_angle * Number::i().into()),
        sym::ArcCosh | sym::ArcSinh if z.infinite_sign() == Some(1) => Ok(z.clone()),
        sym::ArcCosh => Err(Stop::Unevaluated),
        _ if is_negative => Ok(-of(head, -z.clone())),
        sym::ArcTan | sym::ArcCot if z.as_number().is_some_and(|z| (z * z).is(-1)) => {
            let direction = if head == sym::ArcTan { z.clone() } else { -z.clone() };
            Ok(of(sym::DirectedInfinity, direction))
        }
        sym::ArcSin => tabled_angle(evaluator, 0, z),
        sym::ArcTan if z.infinite_sign().is_some() => Ok(right_angle),
        sym::ArcTan => tabled_angle(evaluator, 1, z),
        sym::ArcCot if z.infinite_sign().is_some() => Ok(0.into()),
        sym::ArcCot => Ok(right_angle - tabled_angle(evaluator, 1, z)?),
        sym::ArcTanh if z.is_one() => Ok(Expr::infinity(1)),
        _ => z.is_zero().then(|| z.clone()).or_stay(),
    }
}

fn arc_tan(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let [x, y] = &args[..] else { return inverse(evaluator, args) };
    let (horizontal, vertical) = sign(evaluator, x)?.zip(sign(evaluator, y)?).or_stay()?;
    let slope = || of(sym::ArcTan, y.clone() / x.clone());
    let angle = match horizontal {
        Ordering::Greater => slope(),
        Ordering::Less => slope() + pi_times(if vertical.is_lt() { -1 } else { 1 }.into()),
        Ordering::Equal if vertical.is_eq() => return Ok(sym::Indeterminate.into()),
        Ordering::Equal => {
            pi_times(Rational::new(vertical as i64, 2))
                + x.as_number().cloned().unwrap_or(0.into()).into()
        }
    };
    // Beside an exact zero, a real leaves no trace in the slope.
    let real = [(x, y), (y, x)].into_iter().find(|pair| pair.0.is_zero()).map(|pair| pair.1);
    let precision = real.and_then(Expr::as_number).map(Number::working_precision);
    Ok(precision.into_iter().fold(angle, |angle, own| angle * Number::from(1).rounded(own).into()))
}

fn log(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let [base, z] = &args[..] {
        let bits = z.as_number().zip(base.as_number()).map_or(0, |(z, b)| z.bits().max(b.bits()));
        let exact = evaluator.budget().aside([bits; 2], [z, base], |z: &Expr, base: &Expr| {
            habicht_rings::number_theory::rational_log(&z.as_rational()?, &base.as_rational()?)
        })?;
        return Ok(exact.map_or_else(
            || {
                Expr::call(
                    sym::Times,
                    [of(sym::Log, z.clone()), of(sym::Log, base.clone()).power(-1)],
                )
            },
            Expr::from,
        ));
    }
    let z = &args[0];
    let turned = |size: Expr, half_turns: Rational| {
        of(sym::Log, size) + pi_times(half_turns) * Number::i().into()
    };
    match (inexact(evaluator, args)?, z.split_exponent(), sign(evaluator, z)?) {
        (Some(value), _, _) => Ok(value),
        _ if z.is_zero() => Ok(Expr::infinity(-1)),
        _ if z.is_one() => Ok(0.into()),
        _ if z.has_head(sym::DirectedInfinity) => Ok(Expr::infinity(1)),
        (_, (Expr::Symbol(sym::E), None), _) => Ok(1.into()),
        (_, (Expr::Symbol(sym::E), Some(x)), _) if sign(evaluator, x)?.is_some() => Ok(x.clone()),
        (_, (base @ Expr::Number(n), Some(x)), _)
            if n.sign() == Some(1) && x.as_rational().is_some() =>
        {
            Ok(x.clone() * of(sym::Log, base.clone()))
        }
        (_, _, Some(Ordering::Less)) => Ok(turned(-z.clone(), 1.into())),
        (_, (Expr::Number(Number::Rational(r)), None), _) if r.numerator() < r.denominator() => {
            Ok(-of(sym::Log, z.power(-1)))
        }
        (_, (Expr::Number(Number::Complex(c)), None), _) if c.0.is(0) => {
            Ok(turned(c.1.real_value().abs().into(), Rational::new(c.1.real_value().signum(), 2)))
        }
        _ => Err(Stop::Unevaluated),
    }
}

fn surd(evaluator: &mut Evaluator, x: &Expr, n: &Integer) -> Outcome {
    let exponent = Rational::from(n.clone()).recip().ok_or(habicht_rings::Error::DivisionByZero)?;
    match sign(evaluator, x)?.or_stay()? {
        Ordering::Less if n.is_even() => Err(Stop::message(
            "noneg",
            format!("{} has no real root of even order.", x.abbreviated()),
        )),
        Ordering::Less => Ok(-(-x.clone()).power(exponent)),
        _ => Ok(x.power(exponent)),
    }
}
