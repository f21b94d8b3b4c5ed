//! Taking the terms of a sum apart into numbers and powers of generators.

pub use habicht_algebra::factored::too_large;
use habicht_rings::{Integer, Rational, Result};

use super::related::Related;
use crate::{Expr, Number, deep, sym};

#[derive(Clone, Copy)]
pub enum Reading<'a> {
    /// As a rational function.
    Rational,
    /// For expanding the parts that pass the test; sums in denominators stay whole.
    Expanding(&'a dyn Fn(&Expr) -> bool),
}

/// A base, and the symbolic part of its exponent. `x`, `1/x` and `Sqrt[x]` share one family;
/// `x^n` and `x^(2 n)` share another.
pub type Family = (Expr, Option<Expr>);

/// One factor of a term.
pub enum Piece<'e> {
    Number(&'e Number),
    /// A sum or product to an integer power.
    Nested(&'e Expr, i64),
    /// An integer above 1 to a fractional power.
    Surd(&'e Integer, Rational),
    Power(Family, Rational),
}

/// The family of the imaginary unit.
pub fn imaginary() -> Family {
    (Number::i().into(), None)
}

/// The family of a factor 1.0, which marks the inexact terms of an expansion.
pub fn inexact() -> Family {
    (Number::machine(1.0).into(), None)
}

/// Whether a radical of this base needs a relation; a symbol is simply a power of its radical.
pub fn is_compound(base: &Expr) -> bool {
    base.as_number().is_some()
        || matches!(base.call_head(), Some(sym::Plus | sym::Times | sym::Power))
}

type Visit<'v> = &'v mut dyn FnMut(Piece) -> Result<()>;

#[derive(Clone, Copy)]
pub struct Splitter<'a> {
    pub reading: Reading<'a>,
    pub related: &'a Related,
}

impl Splitter<'_> {
    fn is_rational(self) -> bool {
        matches!(self.reading, Reading::Rational)
    }

    /// Visits the factors of a term.
    pub fn pieces(self, term: &Expr, visit: Visit) -> Result<()> {
        for factor in term.operands(sym::Times) {
            match (factor, factor.as_pair(sym::Power)) {
                (Expr::Number(number), _) => visit(Piece::Number(number))?,
                (_, None) => self.power(factor, Rational::ONE, visit)?,
                (_, Some((base, exponent))) => {
                    for part in exponent.operands(sym::Plus) {
                        self.exponential(base, part, part != exponent, visit)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// `base^part`, where the exponent may have `more` terms.
    fn exponential(self, base: &Expr, part: &Expr, more: bool, visit: Visit) -> Result<()> {
        if let Some(multiple) = part.as_rational() {
            // Expanding leaves (1 + x)^(1 + n) whole.
            return match more && base.has_head(sym::Plus) && !self.is_rational() {
                true => visit(Piece::Power((base.clone(), None), multiple)),
                false => self.power(base, multiple, visit),
            };
        }
        let factors = part.operands(sym::Times);
        let number = factors[0].as_number().filter(|number| number.is_exact());
        let Some((re, im)) =
            number.filter(|n| n.is_real() || self.is_rational()).map(Number::parts)
        else {
            return self.family((base.clone(), Some(part.clone())), Rational::ONE, visit);
        };
        let unit = Expr::times(factors[1..].to_vec());
        if !im.is_zero() {
            let unit = unit.clone() * Number::i().into();
            self.family((base.clone(), Some(unit)), im.real_value(), visit)?;
        }
        match re.real_value() {
            multiple if multiple.is_zero() => Ok(()),
            multiple if !unit.is_one() => self.family((base.clone(), Some(unit)), multiple, visit),
            multiple => self.power(base, multiple, visit),
        }
    }

    fn power(self, base: &Expr, mut exponent: Rational, visit: Visit) -> Result<()> {
        let rational = self.is_rational();
        if let Some(number) = base.as_rational().filter(|number| number.signum() > 0) {
            let parts = [(number.numerator(), exponent.clone()), (number.denominator(), -exponent)];
            let mut parts = parts.into_iter().filter(|(n, _)| !n.is_one());
            return parts.try_for_each(|(n, e)| visit(Piece::Surd(n, e)));
        }
        let compound = base.has_head(sym::Plus) || rational && base.has_head(sym::Times);
        let opens = || match self.reading {
            Reading::Rational => true,
            Reading::Expanding(wanted) => wanted(base),
        };
        let whole = exponent.trunc();
        if base.has_head(sym::Root) && !exponent.is_integer() {
            // The radical of a root is a generator of its own, above the root.
            visit(Piece::Power((base.clone(), None), whole.clone().into()))?;
            return visit(Piece::Power(
                (base.clone(), Some(1.into())),
                exponent - Rational::from(whole),
            ));
        } else if (compound
            || (base.as_number().is_some() || rational && base.has_head(sym::Power))
                && exponent.is_integer())
            && (whole.is_positive() || whole.is_negative() && (rational || !compound))
            && opens()
        {
            visit(Piece::Nested(base, whole.to_i64().ok_or_else(too_large)?))?;
            exponent = exponent - Rational::from(whole);
        }
        if exponent.is_zero() { Ok(()) } else { self.family((base.clone(), None), exponent, visit) }
    }

    fn family(self, family: Family, exponent: Rational, visit: Visit) -> Result<()> {
        let Some(parts) = self.related.get(&family) else {
            return visit(Piece::Power(family, exponent));
        };
        parts.iter().try_for_each(|(part, multiple)| match part {
            (base, None) => deep(|| self.power(base, multiple * &exponent, visit)),
            _ => visit(Piece::Power(part.clone(), multiple * &exponent)),
        })
    }
}
