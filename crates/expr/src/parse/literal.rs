//! Numbers and strings as they are written.

use std::f64::consts::LOG2_10;

use habicht_rings::{Budget, Integer};

use super::SyntaxError;
use super::cursor::Cursor;
use crate::{Decimal, Expr, Number, Precision};

/// The most digits that a literal may ask for.
const LARGEST_PRECISION: f64 = 1e7;

fn digits(cursor: &mut Cursor) -> String {
    cursor.run(|c| c.is_ascii_digit())
}

/// The digits after `#` or `%`.
pub(super) fn index(cursor: &mut Cursor) -> Option<Expr> {
    digits(cursor).parse::<Integer>().ok().map(Expr::from)
}

/// The digits after a decimal point, if one follows; `1..` is a repeated pattern.
fn fraction(cursor: &mut Cursor) -> Option<String> {
    (cursor.peek_second() != Some('.') && cursor.eat(".")).then(|| digits(cursor))
}

/// The number after `` ` `` or `*^`.
fn scale(cursor: &mut Cursor, signed: bool) -> Option<f64> {
    let sign = cursor.next_if(|c| signed && matches!(c, '-' | '+' | '−'));
    let text = format!("{}.{}", digits(cursor), fraction(cursor).unwrap_or_default());
    text.parse::<f64>().ok().map(|size| if sign.is_some_and(|c| c != '+') { -size } else { size })
}

/// A number as it is written.
#[derive(Clone)]
struct Literal {
    whole: String,
    fraction: Option<String>,
    /// How many `` ` `` follow, and the number after them.
    marks: usize,
    stated: Option<f64>,
    exponent: i64,
}

/// `12`, `16^^ff`, `1.5`, ``1.5`20``, ```0``20``` and any of them with `*^exponent`.
pub(super) fn number(cursor: &mut Cursor, budget: &Budget) -> Result<Expr, SyntaxError> {
    let whole = digits(cursor);
    if cursor.eat("^^") {
        let written = cursor.run(|c| c.is_ascii_alphanumeric());
        if fraction(cursor).is_some() {
            return Err(SyntaxError::new("a number in another base must be an integer"));
        }
        return in_base(&whole, &written);
    }
    let fraction = fraction(cursor);
    let marks = cursor.run(|c| c == '`').len();
    let stated = if marks > 0 { scale(cursor, marks > 1) } else { None };
    if stated.is_some_and(|digits| digits.abs() > LARGEST_PRECISION) {
        let text = format!("the precision is above the limit of {LARGEST_PRECISION}");
        return Err(SyntaxError::new(text));
    }
    if !cursor.eat("*^") {
        return Ok(value(Literal { whole, fraction, marks, stated, exponent: 0 }));
    }
    let exponent = scale(cursor, true).filter(|exponent| exponent.fract() == 0.0);
    let exponent = exponent.ok_or(SyntaxError::new("an integer must follow \"*^\""))?;
    let literal = Literal { whole, fraction, marks, stated, exponent: exponent as i64 };
    let bits = exponent.abs() * LOG2_10;
    let found = budget.check_integer_bits(bits).and_then(|()| {
        budget.aside([bits as u64; 2], [&literal; 2], |literal, _| value(literal.clone()))
    });
    found.map_err(|error| {
        SyntaxError::new(format!(
            "the exponent is too large. {}",
            error.to_string().trim_end_matches('.')
        ))
    })
}

fn value(Literal { whole, fraction, marks, stated, exponent }: Literal) -> Expr {
    let is_real = fraction.is_some() || marks > 0;
    let fraction = fraction.unwrap_or_default();
    let written = whole + &fraction;
    // A high precision is printed as a long run of zeros, which need no arithmetic.
    let places = fraction.trim_end_matches('0').len();
    let mantissa: Integer =
        written[..written.len() - fraction.len() + places].parse().unwrap_or_default();
    if !is_real && exponent == 0 {
        return mantissa.into();
    }
    let value = Decimal::scaled(&mantissa.into(), exponent - places as i64);
    let significant = written.trim_start_matches('0').len();
    match stated {
        Some(accuracy) if marks > 1 => Decimal::with_accuracy(&value, accuracy).into(),
        Some(digits) => Number::with_precision(&value, Precision::Digits(digits)).into(),
        None if !is_real => value.into(),
        None if marks == 0 && significant > 17 => {
            Decimal::with_precision(&value, significant as f64).into()
        }
        None => Number::with_precision(&value, Precision::Machine).into(),
    }
}

fn in_base(base: &str, digits: &str) -> Result<Expr, SyntaxError> {
    let value =
        base.parse().ok().filter(|base| (2..=36).contains(base) && !digits.is_empty()).and_then(
            |base| {
                digits.chars().try_fold(Integer::ZERO, |value, c| {
                    Some(value * i64::from(base) + i64::from(c.to_digit(base)?))
                })
            },
        );
    value
        .map(Expr::from)
        .ok_or(SyntaxError::new(format!("\"{digits}\" is not a number in base {base}")))
}

pub(super) fn string(cursor: &mut Cursor) -> Result<Expr, SyntaxError> {
    let closing = if cursor.next() == Some('“') { '”' } else { '"' };
    let mut text = String::new();
    loop {
        cursor.skip_continuations();
        let escaped = match cursor.rest().as_bytes() {
            [b'\\', b'n', ..] | [b'\r', b'\n', ..] => Some('\n'),
            [b'\\', b't', ..] => Some('\t'),
            [b'\\', b'r', ..] => Some('\r'),
            [b'\\', c @ (b'"' | b'\\'), ..] => Some(char::from(*c)),
            _ => None,
        };
        if let Some(c) = escaped {
            cursor.offset += 2;
            text.push(c);
            continue;
        }
        let is_coded = cursor.rest().starts_with('\\');
        match cursor.next() {
            Some(c) if c == closing && !is_coded => return Ok(Expr::string(text)),
            Some(c) => text.push(c),
            None => return Err(SyntaxError::unfinished("the string is not closed", 0..0)),
        }
    }
}
