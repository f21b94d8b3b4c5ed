//! Numerical values of expressions such as `Pi + Sqrt[2]`, with every digit proven.

mod enclosure;
pub mod root_sum;

use std::f64::consts::{LOG2_10, LOG10_2};

use habicht_rings::ball::{Ball, Balls, Rectangle, Rectangles};
use habicht_rings::{Budget, Result};

use crate::{Decimal, Expr, Number, Precision, Symbol, bridge, deep, sym};
use enclosure::{Pass, function};

/// How many bits may be lost to cancellation, beyond what the sizes in an expression account for,
/// before a value is taken to be out of reach.
const EXTRA_BITS: u64 = 1 << 14;
/// With this many, a part that is still not told from zero is suspected of being zero.
const SUSPICIOUS_BITS: u64 = 1 << 7;
/// A size beyond 2 to this power, either way, is not written as a number.
const RANGE: i64 = 1 << 26;

/// The least precision in an expression that stands for a number; `None` for any other.
pub fn precision(expr: &Expr) -> Option<Precision> {
    // No budget stops this, so a part that is shared must not be walked each time.
    if expr.as_call().is_some_and(|call| call.is_known_exact()) {
        return Some(Precision::Exact);
    }
    let found = precision_of_parts(expr);
    if let (Expr::Call(call), Some(Precision::Exact)) = (expr, found) {
        call.note_exact();
    }
    found
}

fn precision_of_parts(expr: &Expr) -> Option<Precision> {
    match expr {
        Expr::Number(number) => Some(number.precision()),
        Expr::Symbol(sym::Pi | sym::E | sym::Degree | sym::GoldenRatio) => Some(Precision::Exact),
        Expr::Call(_) if bridge::is_root_object(expr) => Some(Precision::Exact),
        Expr::Call(_) if expr.has_head(sym::Root) && expr.groups() == 1 => {
            deep(|| precision(&root_sum::filled(root_sum::numbered(expr)?.0, &1.into())))
        }
        Expr::Call(_) if expr.has_head(sym::RootSum) && expr.groups() == 1 => {
            let of = |body| deep(|| precision(&root_sum::filled(body, &1.into())));
            let [polynomial, form] = root_sum::bodies(expr)?;
            Some(of(polynomial)?.min(of(form)?))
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

/// Whether this is the head of a function that has numerical values.
pub(crate) fn is_function(head: Symbol) -> bool {
    function(head).is_some()
}

/// Whether the expression stands for a number.
pub fn is_numeric(expr: &Expr) -> bool {
    precision(expr).is_some()
}

/// A disc that holds the value of a numeric expression, if one is found with this many bits.
pub fn enclose(expr: &Expr, balls: &Balls) -> Option<Ball> {
    disc(&Pass::new(*balls, false).enclose(expr)?, balls)
}

/// A disc whose centre can be written down.
fn disc(z: &Rectangle, balls: &Balls) -> Option<Ball> {
    let disc = Rectangles(*balls).disc(z);
    match disc.magnitude() {
        RANGE.. => None,
        size if size > -RANGE || disc.is_zero() => Some(disc),
        _ if z.is_real() => Some(Ball::around_zero(-RANGE)),
        _ => Some(Ball::around_zero(-RANGE).times_i()),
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
    let mut last = None;
    climb(expr, bits, budget, false, |z, balls, _| {
        last = disc(z, balls);
        last.as_ref().is_none_or(&enough)
    })?;
    Ok(last)
}

/// As [`refine`], with the real and the imaginary part apart, and of any size.
pub fn refine_parts(
    expr: &Expr,
    budget: &Budget,
    enough: impl Fn(&Rectangle) -> bool,
) -> Result<Option<Rectangle>> {
    climb(expr, 0, budget, false, |z, _, is_thorough| {
        // A few more bits often show that a value is real, or that it is not.
        enough(z) && (is_thorough || z.im.sign().is_some())
    })
}

/// `enough` is also told whether the bits have reached what the sizes in the expression suggest.
/// Only if that does not do is the exact test called, which can be costly.
fn climb(
    expr: &Expr,
    bits: u64,
    budget: &Budget,
    proves_zeros: bool,
    mut enough: impl FnMut(&Rectangle, &Balls, bool) -> bool,
) -> Result<Option<Rectangle>> {
    let Some(known) = precision(expr) else { return Ok(None) };
    let (mut extra, mut is_thorough) = (64, false);
    loop {
        budget.check_integer_bits((bits + extra) as f64)?;
        let balls = Balls { bits: bits + extra, budget };
        let may_prove = proves_zeros && known == Precision::Exact && is_thorough;
        let mut pass = Pass::new(balls, may_prove);
        let found = pass.enclose(expr);
        budget.check()?;
        // The first pass, which settles nearly everything, need not look for the largest number.
        let suggested = || pass.span.max(4 * literal_bits(expr));
        is_thorough = extra >= SUSPICIOUS_BITS && extra >= SUSPICIOUS_BITS + suggested();
        if found.as_ref().is_some_and(|z| enough(z, &balls, is_thorough)) {
            return Ok(found);
        }
        let most_extra = match known {
            // The errors of the input then outweigh those of rounding.
            Precision::Digits(digits) => (digits * LOG2_10) as u64 + pass.span / 3,
            _ => EXTRA_BITS + suggested(),
        };
        let is_yet_to_prove =
            proves_zeros && known == Precision::Exact && is_thorough && !may_prove;
        if extra + extra / 4 >= most_extra && !is_yet_to_prove {
            return Ok(found);
        }
        extra = most_extra.min(4 * extra);
    }
}

/// The size of the largest number written in an expression, which cancellation is likely to match.
fn literal_bits(expr: &Expr) -> u64 {
    match expr {
        Expr::Number(number) => number.bits(),
        _ => deep(|| expr.args().iter().map(literal_bits).max().unwrap_or(0)),
    }
}

/// What came of seeking the digits of a numeric expression.
pub enum Value {
    /// With the digits asked for, or with all that inexact input allows.
    Full(Number),
    /// With fewer digits, often none.
    Short(Number),
    TooLarge,
    TooSmall,
    /// It may be at a pole or on either side of a cut, or a value within it is out of range.
    Unknown,
}

/// The value of a numeric expression, to the `wanted` precision or to what its parts allow.
pub fn approximate(expr: &Expr, wanted: Precision, budget: &Budget) -> Result<Option<Number>> {
    Ok(match seek(expr, wanted, false, budget)? {
        Some(Value::Full(number) | Value::Short(number)) => Some(number),
        _ => None,
    })
}

/// As [`approximate`], but it tells what went wrong, and calls on the exact test for zero where
/// digits do not suffice. `None` if the expression is not numeric or is to stay exact.
pub fn value(expr: &Expr, wanted: Precision, budget: &Budget) -> Result<Option<Value>> {
    seek(expr, wanted, true, budget)
}

fn seek(
    expr: &Expr,
    wanted: Precision,
    proves_zeros: bool,
    budget: &Budget,
) -> Result<Option<Value>> {
    let Some(known) = precision(expr) else { return Ok(None) };
    // A zero has no digits of its own, but its cosine has.
    let wanted = wanted.min(match known {
        Precision::Digits(0.0) if expr.as_call().is_some() => Precision::Digits(least_digits(expr)),
        known => known,
    });
    let digits = match wanted {
        Precision::Machine => Decimal::MACHINE_DIGITS,
        Precision::Digits(digits) => digits,
        Precision::Exact => return Ok(None),
    };
    budget.check_integer_bits(digits * LOG2_10)?;
    if let Expr::Number(number) = expr {
        return Ok(Some(Value::Full(number.rounded(wanted))));
    }
    let bits = (digits * LOG2_10) as u64 + 40;
    let is_inexact = matches!(known, Precision::Digits(_));
    let found = climb(expr, bits, budget, proves_zeros, |z, _, is_thorough| {
        let needed = if is_inexact { bits.saturating_sub(44) } else { bits };
        let is_settled = |part: &Ball| {
            part.is_accurate_to(needed)
                || (is_inexact || is_thorough) && is_negligible(part, z, needed)
        };
        is_settled(&z.re) && is_settled(&z.im)
    })?;
    let Some(z) = found else { return Ok(Some(Value::Unknown)) };
    if z.magnitude() > RANGE {
        return Ok(Some(if z.excludes_zero() { Value::TooLarge } else { Value::Unknown }));
    }
    if z.magnitude() < -RANGE && !z.is_zero() {
        return Ok(Some(Value::TooSmall));
    }
    let part = |part: &Ball| {
        let is_lost = part.magnitude() < -RANGE && !part.is_zero();
        let beside = Ball::around_zero(z.magnitude() - bits as i64);
        written(if is_lost { &beside } else { part }, wanted, digits)
    };
    // An imaginary part that is zero as far as any digits show is left out.
    let is_real =
        !z.im.excludes_zero() && (z.im.magnitude() < z.re.magnitude() - 4 || !z.excludes_zero());
    let number = if is_real { part(&z.re) } else { Number::complex(part(&z.re), part(&z.im)) };
    let is_full = |part: &Ball| part.is_accurate_to(bits - 36) || is_negligible(part, &z, bits);
    Ok(Some(if is_inexact || is_full(&z.re) && is_full(&z.im) {
        Value::Full(number)
    } else {
        Value::Short(number)
    }))
}

/// Whether a part of `z` may be zero, and is in any case below the last of the other's `bits`.
fn is_negligible(part: &Ball, z: &Rectangle, bits: u64) -> bool {
    !part.excludes_zero() && part.magnitude() < z.magnitude() - bits as i64
}

/// The least precision of the reals in an expression, where a zero counts with its accuracy.
fn least_digits(expr: &Expr) -> f64 {
    match expr {
        Expr::Number(number) => match number.precision() {
            Precision::Digits(_) if number.is_zero() => number.accuracy().max(0.0),
            Precision::Digits(digits) => digits,
            _ => f64::INFINITY,
        },
        _ => deep(|| expr.args().iter().map(least_digits).fold(f64::INFINITY, f64::min)),
    }
}

/// A real ball as a number with `digits` digits, or with those that it has.
fn written(ball: &Ball, wanted: Precision, digits: f64) -> Number {
    let (centre, accuracy) = (ball.centre().0, 0.0 - ball.log2_radius() * LOG10_2);
    let known = accuracy + crate::decimal::log10(&centre);
    match wanted {
        _ if accuracy.is_infinite() || known >= digits => Number::with_precision(&centre, wanted),
        Precision::Machine if known <= 0.0 && accuracy > 0.0 => Number::machine(0.0),
        _ => Decimal::with_accuracy(&centre, accuracy).into(),
    }
}

/// The sign of a numeric expression, if it is real and digits can settle it. A zero in disguise
/// gives `None`.
pub fn sign(expr: &Expr, budget: &Budget) -> Result<Option<i32>> {
    if let Expr::Number(number) = expr {
        return Ok(number.sign());
    }
    let found = refine_parts(expr, budget, |z| z.excludes_zero() || z.is_zero())?;
    Ok(found.filter(Rectangle::is_real).and_then(|z| z.re.sign()))
}
