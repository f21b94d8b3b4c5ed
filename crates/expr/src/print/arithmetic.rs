//! Sums, products, quotients and powers.

use habicht_rings::{Rational, Result};

use super::{Printer, Style};
use crate::operator::{NEGATION, POWER, PRODUCT, Precedence, SUM};
use crate::{Call, Expr, Number, sym};

/// A product laid out around its one slash.
#[derive(Default)]
struct Fraction {
    above: Vec<Expr>,
    below: Vec<Expr>,
}

impl Fraction {
    fn of(factors: &[Expr]) -> Self {
        let mut fraction = Self::default();
        for (index, factor) in factors.iter().enumerate() {
            match (factor, reciprocal(factor)) {
                (Expr::Number(Number::Rational(r)), _) if index == 0 => {
                    fraction
                        .above
                        .extend((!r.numerator().is_one()).then(|| r.numerator().clone().into()));
                    fraction.below.push(r.denominator().clone().into());
                }
                (_, Some(divisor)) => fraction.below.push(divisor),
                _ => fraction.above.push(factor.clone()),
            }
        }
        fraction
    }
}

/// `t^2` for `t^(-2)`.
fn reciprocal(factor: &Expr) -> Option<Expr> {
    let (base, exponent) = factor.as_pair(sym::Power)?;
    let exponent = negation(exponent)?;
    Some(if exponent.is_one() {
        base.clone()
    } else {
        Expr::call(sym::Power, [base.clone(), exponent])
    })
}

/// What follows the minus sign, if `term` is written with one.
fn negation(term: &Expr) -> Option<Expr> {
    if term.infinite_sign() == Some(-1) {
        return Some(Expr::infinity(1));
    }
    let (coefficient, factors) = term.split_coefficient();
    let (re, im) = coefficient?.parts();
    if !(if re.is(0) { im.is_negative() } else { re.is_negative() && im.is(0) }) {
        return None;
    }
    Some(match (-coefficient?, factors) {
        (size, []) => size.into(),
        (size, [only]) if size.is(1) => only.clone(),
        (size, _) if size.is(1) => Expr::call(sym::Times, factors.to_vec()),
        (size, _) => Expr::call(sym::Times, [&[size.into()], factors].concat()),
    })
}

fn is_negative_number(expr: &Expr) -> bool {
    expr.as_number().is_some_and(Number::is_negative)
}

fn is_square_root(expr: &Expr) -> bool {
    matches!(expr.split_exponent().1, Some(Expr::Number(Number::Rational(r))) if **r == Rational::new(1, 2))
}

impl Printer<'_> {
    pub(super) fn sum(&mut self, terms: &Call, context: Precedence) -> Result<()> {
        let (plus, minus) = if self.style == Style::Tex { ("+", "-") } else { (" + ", " - ") };
        self.grouped(SUM, context, |p| {
            p.write(&terms.arg(0), SUM + 1)?;
            terms.iter().skip(1).try_for_each(|term| {
                let size = negation(&term);
                p.push(if size.is_some() { minus } else { plus });
                p.write(&size.unwrap_or(term), SUM + 1)
            })
        })
    }

    pub(super) fn product(&mut self, factors: &[Expr], context: Precedence) -> Result<()> {
        let mut fraction = Fraction::of(factors);
        self.grouped(PRODUCT, context, |p| {
            if !is_negative_number(&factors[0]) {
                return p.fraction(&fraction);
            }
            if fraction.above[0].as_i64() == Some(-1) {
                fraction.above.remove(0);
            } else if p.style == Style::Tex {
                fraction.above[0] = -fraction.above[0].clone();
            } else {
                return p.fraction(&fraction);
            }
            p.push("-");
            let fractional = matches!(factors[0], Expr::Number(Number::Rational(_)));
            match (p.style, &fraction.above[..], &fraction.below[..]) {
                (style, _, _) if fractional && style.has_stars() => {
                    p.push("1/");
                    p.write(&fraction.below.remove(0), 0)?;
                    p.push("*");
                    // A product goes in parentheses; a quotient needs none.
                    if fraction.below.is_empty() {
                        p.factors(&fraction.above, NEGATION)
                    } else {
                        p.fraction(&fraction)
                    }
                }
                // Two signs in a row would be read as a decrement.
                (_, [first, ..], _) if negation(first).is_some() => {
                    p.grouped(PRODUCT, NEGATION, |p| p.fraction(&fraction))
                }
                (_, [only], []) => p.write(only, NEGATION + 1),
                (style, _, _) if fractional || style == Style::Tex => p.fraction(&fraction),
                (_, [], [_]) => p.write(&factors[1], NEGATION + 1),
                (Style::Plain | Style::Text, [first, ..], []) if !first.has_head(sym::Plus) => {
                    p.fraction(&fraction)
                }
                _ => p.grouped(PRODUCT, NEGATION, |p| p.fraction(&fraction)),
            }
        })
    }

    fn fraction(&mut self, Fraction { above, below }: &Fraction) -> Result<()> {
        if below.is_empty() {
            return self.factors(above, 0);
        }
        if self.style == Style::Tex {
            self.push("\\frac");
            return [above, below].into_iter().try_for_each(|side| {
                self.push("{");
                if let [only] = &side[..] {
                    self.write(only, 0)?
                } else {
                    self.factors(side, 0)?
                }
                self.token("}")
            });
        }
        self.factors(above, PRODUCT + 1)?;
        self.push("/");
        if let [only] = &below[..] {
            self.write(only, NEGATION + 1)
        } else {
            self.factors(below, NEGATION + 1)
        }
    }

    fn factors(&mut self, factors: &[Expr], context: Precedence) -> Result<()> {
        let Some((first, rest)) = factors.split_first() else { return self.token("1") };
        self.grouped(if rest.is_empty() { context } else { PRODUCT }, context, |p| {
            let is_signed =
                is_negative_number(first) && first.as_rational().is_none_or(|r| r.is_integer());
            p.write(first, if is_signed { 0 } else { PRODUCT + 1 })?;
            rest.iter().try_for_each(|factor| {
                let starts_with_digit =
                    || factor.split_exponent().0.as_number().is_some() && !is_square_root(factor);
                p.push(match p.style {
                    style if style.has_stars() => "*",
                    Style::Tex if starts_with_digit() => "\\cdot ",
                    _ => " ",
                });
                p.write(factor, PRODUCT + 1)
            })
        })
    }

    pub(super) fn power(
        &mut self,
        whole: &Expr,
        base: &Expr,
        exponent: &Expr,
        context: Precedence,
    ) -> Result<()> {
        if reciprocal(whole).is_some_and(|divisor| {
            is_square_root(&divisor) || self.style == Style::Tex && exponent.as_number().is_some()
        }) {
            return self.product(std::slice::from_ref(whole), context);
        }
        if self.style == Style::Tex {
            return self.tex_power(base, exponent, context);
        }
        if is_square_root(whole) {
            return self.enclosed("Sqrt[", [base.clone()], "]");
        }
        self.grouped(POWER, context, |p| {
            p.write(base, POWER + 1)?;
            p.push("^");
            p.write(exponent, POWER)
        })
    }
}
