//! The exact number that a real stands for.

use std::f64::consts::{LOG2_10, LOG10_2};

use habicht_rings::{Integer, Rational};

use crate::{Decimal, Expr, Number, deep};

/// A reading of more digits may be a coincidence.
const MOST_SURE_DIGITS: f64 = 12.0;

pub struct Typed {
    pub value: Rational,
    /// The bits of the real, unless the value is so short that it is surely what was meant.
    pub accuracy: Option<u64>,
}

/// The shortest decimal, fraction or binary number that is a few units in the last place from a
/// real; if none is shorter than the real itself, its digits.
pub fn typed(real: &Number) -> Typed {
    let value = real.real_value();
    let (bits, slack) = match real {
        Number::Machine(_) if !real.is_zero() => (53, 3),
        Number::Decimal(real) if !value.is_zero() => {
            ((real.precision() * LOG2_10).ceil() as u64, 0)
        }
        _ => return Typed { value, accuracy: None },
    };
    let (close, most_digits) = (bits.saturating_sub(slack), bits as f64 * LOG10_2 - 1.0);
    let mut best = (most_digits, None);
    for read in [decimal, fraction, binary] {
        // Most input is a short decimal, and no more need be tried.
        if best.0 > 6.0
            && let Some((digits, reading)) = read(&value, close, best.0)
            && digits < best.0
        {
            best = (digits, Some(reading));
        }
    }
    let is_sure = best.1.is_some() && best.0 <= MOST_SURE_DIGITS.max(most_digits - 3.0);
    let whole = || match real {
        Number::Machine(x) => shortest_digits(*x),
        _ => None,
    };
    Typed { value: best.1.or_else(whole).unwrap_or(value), accuracy: (!is_sure).then_some(bits) }
}

/// The expression with each real in it made exact, and not simplified.
pub fn exactly(expr: &Expr) -> Expr {
    match expr {
        Expr::Number(number) if !number.is_exact() => {
            let (re, im) = number.parts();
            Number::complex(typed(&re).value.into(), typed(&im).value.into()).into()
        }
        _ if expr.as_call().is_none() || expr.as_packed().is_some() => expr.clone(),
        _ => expr.map(|part| deep(|| exactly(part))),
    }
}

/// Each of these gives a number within `2^-close` of the value, relatively, and its digits.
type Reading = Option<(f64, Rational)>;

fn decimal(value: &Rational, close: u64, most_digits: f64) -> Reading {
    let shift = most_digits as i64 - 1 - crate::decimal::log10(value).floor() as i64;
    let mantissa = (Decimal::scaled(value, shift) + Rational::new(1, 2)).floor();
    let reading = Decimal::scaled(&mantissa.clone().into(), -shift);
    let is_close = (&reading - value).abs().scale_by_two(close as i64) <= value.abs();
    (is_close && !mantissa.is_zero())
        .then(|| (mantissa.remove_factor(&10.into()).1.log2() * LOG10_2, reading))
}

/// The first convergent of the continued fraction that is close enough.
fn fraction(value: &Rational, close: u64, most_digits: f64) -> Reading {
    /// A decimal of as many digits is more likely meant.
    const HANDICAP: f64 = 2.0;
    const LONGEST: f64 = 200.0;
    let size = value.numerator().abs();
    let mut rests = [size.clone(), value.denominator().clone()];
    let (mut above, mut below) = ([Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]);
    loop {
        let (quotient, rest) = rests[0].div_rem(&rests[1]);
        [above, below] = [above, below].map(|[a, b]| [b.clone(), a + &quotient * b]);
        let digits = (above[1].log2().max(0.0) + below[1].log2()) * LOG10_2 + HANDICAP;
        if digits >= most_digits.min(LONGEST) {
            return None;
        } else if &rest << close <= &size * &below[1] && !above[1].is_zero() {
            return Some((
                digits,
                Rational::new(&above[1] * i64::from(value.signum()), below[1].clone()),
            ));
        }
        rests = [rests[1].clone(), rest];
    }
}

fn binary(value: &Rational, _: u64, _: f64) -> Reading {
    let odd_bits = |n: &Integer| n.bits() - n.trailing_zeros().unwrap_or(0);
    let bits = odd_bits(value.numerator()) + odd_bits(value.denominator());
    Some((bits as f64 * LOG10_2 + 1.0, value.clone()))
}

/// The shortest decimal that reads back as this machine real.
fn shortest_digits(x: f64) -> Option<Rational> {
    let text = format!("{x:e}");
    let (mantissa, exponent) = text.split_once('e')?;
    let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len()) as i64;
    let digits: i64 = mantissa.replace('.', "").parse().ok()?;
    Some(Decimal::scaled(&digits.into(), exponent.parse::<i64>().ok()? - places))
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_rings::{Random, testing::rounds};

    #[test]
    fn short_numbers_are_recovered_from_a_few_roundings() {
        let random = &mut Random::new(1);
        for _ in 0..rounds(3000) {
            let digits = Rational::from(random.signed_bits(30));
            let meant = match random.below(3) {
                0 => Decimal::scaled(&digits, random.below(200) as i64 - 100),
                1 => Rational::new(random.signed_bits(12), 1 + random.below(4000)),
                _ => Rational::from(random.signed_bits(8))
                    .scale_by_two(random.below(400) as i64 - 200),
            };
            let is_binary = Rational::from_f64(meant.to_f64()).as_ref() == Some(&meant);
            let units = if is_binary { 0 } else { random.below(5) as i64 - 2 };
            let rounded = f64::from_bits(meant.to_f64().to_bits().wrapping_add_signed(units));
            let found = typed(&Number::machine(rounded));
            assert_eq!((found.value, found.accuracy), (meant, None), "{rounded:e}");
        }
    }

    #[test]
    fn long_numbers_keep_their_digits() {
        let found = typed(&Number::machine(0.1234567890123456));
        let digits = Rational::new(1234567890123456i64, Integer::from(10).pow(16));
        assert_eq!((found.value, found.accuracy), (digits, Some(53)));
    }
}
