//! p-adic numbers and power series as expressions.
//!
//! `27 + O[2]^5` is `PAdicData[2, 27, 0, 5]`: the prime, the unit, the valuation and the precision.
//! `1 + 3 t + O[t]^4` is `SeriesData[t, 0, {1, 3}, 0, 4, 1]`. A bare `O[p]` or `O[t]` stays as it
//! is until it meets arithmetic, so that any power of it can be written. Other series are
//! [`SeriesData`], whose arithmetic needs an evaluator.

pub mod algebra;
pub(crate) mod arithmetic;
mod convert;
mod expand;
mod local;
mod parameters;
pub mod puiseux;
mod series_data;

pub use convert::{series, to_p_adic};
pub use expand::expand;
pub use parameters::generators;
pub use series_data::SeriesData;

use habicht_rings::valued::PAdics;
use habicht_rings::{Budget, Integer, Rational};

use crate::{Expr, sym};

/// The parts of a well-formed p-adic number or series.
#[derive(Clone, Copy)]
pub struct Inexact<'a> {
    /// The prime or the variable.
    pub base: &'a Expr,
    /// The unit, or the list of coefficients; nothing for a bare `O`.
    digits: Option<&'a Expr>,
    /// For an inexact zero, the precision.
    pub valuation: i64,
    pub precision: i64,
}

/// Whether a series can be in this.
pub fn is_variable(expr: &Expr) -> bool {
    expr.root_symbol().is_some()
        && !has_inexact_head(expr)
        && !crate::numeric::is_numeric(expr)
        && !matches!(expr.call_head(), Some(sym::Plus | sym::Times | sym::Power | sym::List))
}

pub(crate) fn has_inexact_head(expr: &Expr) -> bool {
    matches!(expr.call_head(), Some(sym::PAdicData | sym::SeriesData | sym::O))
}

/// Whether a p-adic number or a series may occur in the expression.
pub fn may_occur(expr: &Expr) -> bool {
    expr.groups() >> crate::Symbol::INEXACT_GROUP & 1 == 1
}

/// The p-adic numbers and series in an expression.
pub fn occurrences(expr: &Expr) -> Vec<Inexact<'_>> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(part) = pending.pop() {
        match Inexact::of(part) {
            Some(inexact) => found.push(inexact),
            None if may_occur(part) => {
                pending.extend(part.as_packed().map_or_else(|| part.args(), |sum| sum.generators()))
            }
            None => {}
        }
    }
    found
}

pub fn occurs_in(exprs: &[Expr]) -> bool {
    exprs.iter().any(|expr| !occurrences(expr).is_empty())
}

impl<'a> Inexact<'a> {
    pub fn of(expr: &'a Expr) -> Option<Self> {
        const FARTHEST: u64 = 1 << 59;
        let is_prime = |p: &Expr| p.as_integer().is_some_and(PAdics::accepts);
        let is_rational = |list: &Expr| {
            list.as_list().is_some_and(|all| all.iter().all(|c| c.as_rational().is_some()))
        };
        let (base, digits, valuation, precision) =
            match (expr.call_head().filter(|_| has_inexact_head(expr))?, expr.args()) {
                (sym::O, [base]) if is_prime(base) || is_variable(base) => {
                    return Some(Inexact { base, digits: None, valuation: 1, precision: 1 });
                }
                (sym::PAdicData, [p, unit, v, n]) if unit.as_integer().is_some() && is_prime(p) => {
                    (p, unit, v, n)
                }
                (sym::SeriesData, [t, zero, list, v, n, one])
                    if is_variable(t) && zero.is_zero() && one.is_one() && is_rational(list) =>
                {
                    (t, list, v, n)
                }
                _ => return None,
            };
        let [valuation, precision] =
            [valuation, precision].map(|n| n.as_i64().filter(|n| n.unsigned_abs() < FARTHEST));
        Some(Inexact { base, digits: Some(digits), valuation: valuation?, precision: precision? })
    }

    /// The known part as a list of terms, ascending.
    pub fn terms(&self, budget: &Budget) -> habicht_rings::Result<Vec<Expr>> {
        let digits = self.digits.map_or(&[][..], |digits| digits.operands(sym::List));
        let nonzero = (self.valuation..).zip(digits).filter(|(_, digit)| !digit.is_zero());
        nonzero
            .map(|(k, digit)| {
                Expr::try_times(&[digit.clone(), self.base.try_power(&k.into(), budget)?], budget)
            })
            .collect()
    }

    /// The sum that this is written as. In `exact` writing, the zero `O[p]` differs from a bare
    /// one.
    pub(crate) fn written(&self, exact: bool, budget: &Budget) -> habicht_rings::Result<Expr> {
        let (mut terms, order) = (self.terms(budget)?, Expr::call(sym::O, [self.base.clone()]));
        if terms.is_empty() && exact && self.precision == 1 {
            terms.push(0.into());
        }
        terms.push(if self.precision == 1 {
            order
        } else {
            Expr::call(sym::Power, [order, self.precision.into()])
        });
        Ok(if terms.len() == 1 { terms.remove(0) } else { Expr::call(sym::Plus, terms) })
    }

    fn unit(&self) -> Integer {
        self.digits.and_then(Expr::as_integer).cloned().unwrap_or_default()
    }

    fn coefficients(&self) -> Vec<Rational> {
        self.digits
            .and_then(Expr::as_list)
            .unwrap_or_default()
            .iter()
            .filter_map(Expr::as_rational)
            .collect()
    }
}
