//! Numerical values of expressions such as `Pi + Sqrt[2]`, with every digit proven.

use std::f64::consts::{LOG2_10, LOG10_2};

use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Rational, Result};

use crate::{Decimal, Expr, Number, Precision, Symbol, bridge, deep, sym};

/// How many bits may be lost to cancellation before a value is taken to be out of reach.
const EXTRA_BITS: u64 = 1 << 13;

type Function = fn(&Balls, &Ball) -> Option<Ball>;

/// The functions of one argument that have a numerical value.
fn function(head: Symbol) -> Option<Function> {
    Some(match head {
        sym::Abs => |b, z| b.abs(z),
        sym::Re => |_, z| Some(z.real_part()),
        sym::Im => |_, z| Some(z.imaginary_part()),
        sym::Conjugate => |_, z| Some(z.conjugate()),
        sym::Arg => |b, z| Some(b.log(z)?.imaginary_part()),
        sym::Sign => |b, z| b.divide(z, &b.abs(z)?),
        sym::Log => |b, z| b.log(z),
        sym::Cos => |b, z| Some(b.cos_sin(z)?.0),
        sym::Sin => |b, z| Some(b.cos_sin(z)?.1),
        sym::Sec => |b, z| b.reciprocal(&b.cos_sin(z)?.0),
        sym::Csc => |b, z| b.reciprocal(&b.cos_sin(z)?.1),
        sym::Tan => |b, z| b.cos_sin(z).and_then(|(cos, sin)| b.divide(&sin, &cos)),
        sym::Cot => |b, z| b.cos_sin(z).and_then(|(cos, sin)| b.divide(&cos, &sin)),
        sym::Cosh => |b, z| Some(b.cosh_sinh(z)?.0),
        sym::Sinh => |b, z| Some(b.cosh_sinh(z)?.1),
        sym::Sech => |b, z| b.reciprocal(&b.cosh_sinh(z)?.0),
        sym::Csch => |b, z| b.reciprocal(&b.cosh_sinh(z)?.1),
        sym::Tanh => |b, z| b.cosh_sinh(z).and_then(|(cosh, sinh)| b.divide(&sinh, &cosh)),
        sym::Coth => |b, z| b.cosh_sinh(z).and_then(|(cosh, sinh)| b.divide(&cosh, &sinh)),
        sym::ArcSin => |b, z| b.arcsin(z),
        sym::ArcCos => |b, z| b.arccos(z),
        sym::ArcTan => |b, z| b.arctan(z),
        sym::ArcCot => |b, z| b.arctan(&b.reciprocal(z)?),
        sym::ArcSinh => |b, z| b.arcsinh(z),
        sym::ArcCosh => |b, z| b.arccosh(z),
        sym::ArcTanh => |b, z| b.arctanh(z),
        _ => return None,
    })
}

/// The least precision in an expression that stands for a number; `None` for any other.
pub fn precision(expr: &Expr) -> Option<Precision> {
    match expr {
        Expr::Number(number) => Some(number.precision()),
        Expr::Symbol(sym::Pi | sym::E | sym::Degree | sym::GoldenRatio) => Some(Precision::Exact),
        Expr::Call(_) if expr.has_head(sym::Root) => {
            bridge::is_root_object(expr).then_some(Precision::Exact)
        }
        // Only the symbols of `sym` are in the first group.
        Expr::Call(call) if expr.groups() == 1 => match (expr.call_head()?, call.length()) {
            (sym::Plus | sym::Times, _) | (sym::Power, 2) => deep(|| {
                call.iter()
                    .try_fold(Precision::Exact, |least, part| Some(least.min(precision(&part)?)))
            }),
            (head, 1) => function(head).and_then(|_| deep(|| precision(&call.arg(0)))),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the expression stands for a number.
pub fn is_numeric(expr: &Expr) -> bool {
    precision(expr).is_some()
}

/// A disc that holds the value of a numeric expression, if one is found with this many bits.
pub fn enclose(expr: &Expr, balls: &Balls) -> Option<Ball> {
    let inner = |part: &Expr| deep(|| enclose(part, balls));
    match expr {
        Expr::Number(Number::Complex(z)) => {
            Some(balls.add(&inner(&z.0.clone().into())?, &inner(&z.1.clone().into())?.times_i()))
        }
        Expr::Number(Number::Decimal(real)) => {
            let log2_error = -real.accuracy() * LOG2_10;
            let leading = Rational::from_f64((log2_error - log2_error.floor()).exp2())?;
            let error = leading.scale_by_two(log2_error.floor() as i64);
            Some(balls.interval(&(real.value() - &error), &(real.value() + &error)))
        }
        Expr::Number(number) => Some(balls.rational(&number.real_value())),
        Expr::Symbol(sym::Pi) => balls.pi(),
        Expr::Symbol(sym::E) => balls.e(),
        Expr::Symbol(sym::Degree) => balls.divide(&balls.pi()?, &Ball::integer(180)),
        Expr::Symbol(sym::GoldenRatio) => {
            Some(balls.add(&Ball::integer(1), &balls.sqrt(&Ball::integer(5))?).scale_by_two(-1))
        }
        _ => match (expr.call_head()?, expr.args()) {
            (sym::Root, _) => bridge::root_of(expr, balls.budget).ok()??.enclose(balls).ok(),
            (sym::Plus, terms) => terms
                .iter()
                .try_fold(Ball::integer(0), |sum, term| Some(balls.add(&sum, &inner(term)?))),
            (sym::Times, factors) => {
                factors.iter().try_fold(Ball::integer(1), |product, factor| {
                    balls.multiply(&product, &inner(factor)?)
                })
            }
            (sym::Power, [Expr::Symbol(sym::E), exponent]) => balls.exp(&inner(exponent)?),
            (
                sym::Power,
                [
                    base,
                    Expr::Number(
                        exponent @ (Number::Integer(_) | Number::Rational(_) | Number::Machine(_)),
                    ),
                ],
            ) => balls.rational_power(&inner(base)?, &exponent.real_value()),
            (sym::Power, [base, exponent]) => balls.power(&inner(base)?, &inner(exponent)?),
            (head, [argument]) => function(head)?(balls, &inner(argument)?),
            _ => None,
        },
    }
}

/// Encloses a numeric expression with more and more bits, until `enough` accepts the disc or more
/// bits seem useless. Gives the last disc found.
pub fn refine(
    expr: &Expr,
    bits: u64,
    budget: &Budget,
    enough: impl Fn(&Ball) -> bool,
) -> Result<Option<Ball>> {
    let Some(known) = precision(expr) else { return Ok(None) };
    let most_extra =
        if let Precision::Digits(_) = known { 0 } else { EXTRA_BITS + 2 * literal_bits(expr) };
    let mut extra = 64;
    loop {
        budget.check_integer_bits((bits + extra) as f64)?;
        let ball = enclose(expr, &Balls { bits: bits + extra, budget });
        budget.check()?;
        if ball.as_ref().is_some_and(&enough) || extra > most_extra {
            return Ok(ball);
        }
        extra *= 4;
    }
}

/// The size of the largest number written in an expression, which cancellation is likely to match.
fn literal_bits(expr: &Expr) -> u64 {
    match expr {
        Expr::Number(number) => number.bits(),
        _ => deep(|| expr.args().iter().map(literal_bits).max().unwrap_or(0)),
    }
}

/// The value of a numeric expression, to the `wanted` precision or to what its parts allow.
pub fn approximate(expr: &Expr, wanted: Precision, budget: &Budget) -> Result<Option<Number>> {
    let Some(wanted) = precision(expr).map(|known| known.min(wanted)) else { return Ok(None) };
    let digits = match wanted {
        Precision::Machine => Decimal::MACHINE_DIGITS,
        Precision::Digits(digits) => digits,
        Precision::Exact => return Ok(None),
    };
    budget.check_integer_bits(digits * LOG2_10)?;
    if let Expr::Number(number) = expr {
        return Ok(Some(number.rounded(wanted)));
    }
    let bits = (digits * LOG2_10) as u64 + 40;
    let Some(ball) = refine(expr, bits, budget, |ball| ball.is_accurate_to(bits))? else {
        return Ok(None);
    };
    let accuracy = -ball.log2_radius() * LOG10_2;
    let part = |value: &Rational| {
        let known = accuracy + crate::decimal::log10(value);
        match wanted {
            _ if accuracy.is_infinite() || known >= digits => Number::with_precision(value, wanted),
            Precision::Machine if known <= 0.0 => Number::machine(0.0),
            Precision::Machine => Number::with_precision(value, wanted),
            _ => Decimal::with_accuracy(value, accuracy).into(),
        }
    };
    let (re, im) = ball.centre();
    let is_real = ball.is_real() || !ball.imaginary_part().excludes_zero();
    Ok(Some(if is_real { part(&re) } else { Number::complex(part(&re), part(&im)) }))
}

/// The sign of a numeric expression, if it is real and digits can settle it. A zero in disguise
/// gives `None`.
pub fn sign(expr: &Expr, budget: &Budget) -> Result<Option<i32>> {
    if let Expr::Number(number) = expr {
        return Ok(number.sign());
    }
    let ball = refine(expr, 0, budget, Ball::excludes_zero)?;
    Ok(ball.filter(Ball::is_real).and_then(|ball| ball.sign()))
}
