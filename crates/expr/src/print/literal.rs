//! Numbers and strings.

use habicht_rings::Result;

use super::{Printer, Style, tex};
use crate::operator::{ATOM, PRODUCT, Precedence, SUM};
use crate::{Decimal, Expr, Number, sym};

impl Printer<'_> {
    pub(super) fn number(&mut self, number: &Number, context: Precedence) -> Result<()> {
        let is_full = self.style == Style::Full;
        match number {
            // Converting all the digits would take long, and they would only be cut off.
            _ if number.bits() as usize / 8 > self.stop_at && number.is_exact() => {
                self.token(&format!("<<a number of {} bits>>", number.bits()))
            }
            Number::Integer(n) => {
                self.grouped(if n.is_negative() { PRODUCT } else { ATOM }, context, |p| {
                    p.token(&n.within(n, p.budget, |n, _| n.to_string())?)
                })
            }
            Number::Rational(r) if is_full => self.write(
                &Expr::call(
                    sym::Rational,
                    [r.numerator().clone().into(), r.denominator().clone().into()],
                ),
                0,
            ),
            Number::Rational(_) if self.style == Style::Tex => {
                self.product(&[number.clone().into()], context)
            }
            Number::Rational(r) => self.grouped(PRODUCT, context, |p| {
                p.token(&p.budget.aside([number.bits(); 2], [r; 2], |r, _| r.to_string())?)
            }),
            Number::Complex(z) if is_full => {
                self.write(&Expr::call(sym::Complex, [z.0.clone().into(), z.1.clone().into()]), 0)
            }
            Number::Complex(z) if z.0.is(0) => self.imaginary(&z.1, context),
            Number::Complex(z) => self.grouped(SUM, context, |p| {
                p.number(&z.0, 0)?;
                let sign = if z.1.is_negative() { " - " } else { " + " };
                p.push(if p.style == Style::Tex { sign.trim() } else { sign });
                p.imaginary(&if z.1.is_negative() { -&z.1 } else { z.1.clone() }, 0)
            }),
            Number::Machine(x) => {
                let shortest = format!("{:e}", x.abs());
                let (digits, exponent) = shortest.split_once('e').unwrap_or_default();
                self.real(
                    number,
                    &digits.replace('.', ""),
                    exponent.parse().unwrap_or(0),
                    "",
                    context,
                )
            }
            Number::Decimal(real) => self.decimal(number, real, context),
        }
    }

    fn imaginary(&mut self, part: &Number, context: Precedence) -> Result<()> {
        let unit = Expr::from(sym::I);
        // In TeX a coefficient needs no parentheses: `2 i x`.
        let context = if self.style == Style::Tex && context == PRODUCT + 1 { 0 } else { context };
        if part.is(1) {
            self.write(&unit, context)
        } else {
            self.product(&[part.clone().into(), unit], context)
        }
    }

    fn decimal(&mut self, number: &Number, real: &Decimal, context: Precedence) -> Result<()> {
        let point = |digits: f64| {
            if digits.fract() == 0.0 { format!("{digits}.") } else { digits.to_string() }
        };
        let exact = self.style.has_stars() || self.style == Style::Full;
        if number.is_zero() {
            let accuracy = if exact {
                point(real.accuracy())
            } else {
                (real.accuracy().round() + 0.0).to_string()
            };
            return self.token(&format!("0``{accuracy}"));
        }
        let (digits, exponent) = real.digits(exact);
        if exact {
            let mark = format!("`{}", point(real.precision()));
            return self.real(number, digits.trim_end_matches('0'), exponent, &mark, context);
        }
        self.real(number, &digits, exponent, "", context)
    }

    /// Writes `d.ddd 10^exponent`, with the point in its place if it is not far away.
    fn real(
        &mut self,
        number: &Number,
        digits: &str,
        exponent: i64,
        mark: &str,
        context: Precedence,
    ) -> Result<()> {
        let in_place = (-5..6).contains(&exponent);
        let mut text = String::from(if number.is_negative() { "-" } else { "" });
        text += &match usize::try_from(if in_place { exponent } else { 0 }) {
            Ok(last) => {
                let (whole, fraction) = digits.split_at(digits.len().min(last + 1));
                format!("{whole:0<width$}.{fraction}{mark}", width = last + 1)
            }
            Err(_) => format!("0.{}{digits}{mark}", "0".repeat((-exponent - 1) as usize)),
        };
        let tex = self.style == Style::Tex;
        if !in_place {
            text +=
                &if tex { format!("\\times 10^{{{exponent}}}") } else { format!("*^{exponent}") };
        }
        let own = if number.is_negative() || tex && !in_place { PRODUCT } else { ATOM };
        self.grouped(own, context, |p| p.token(&text))
    }

    pub(super) fn string(&mut self, text: &str) -> Result<()> {
        match self.style {
            Style::Text => return self.token(text),
            Style::Tex => return self.token(&tex::text(text)),
            _ => self.push("\""),
        }
        for c in text.chars() {
            match c {
                '"' | '\\' | '\n' | '\t' | '\r' => self.text.extend(c.escape_default()),
                _ if c.is_control() => self.push(&format!("\\:{:04x}", u32::from(c))),
                _ => self.text.push(c),
            }
        }
        self.token("\"")
    }
}
