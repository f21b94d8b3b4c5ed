//! The zero test for expressions.

use habicht_algebra::coefficients::Coefficients;
use habicht_poly::Poly;
use habicht_rings::{Base, Budget, Result};

use super::Bridge;
use super::exponential::is_plain;
use super::generators::is_scalar;
use crate::{Expr, Number, deep, sym};

type Test = fn(&Coefficients, &Poly) -> Result<bool>;

/// Whether an expression is proved to be zero for all values of its symbols.
pub fn is_zero(expr: &Expr, budget: &Budget) -> Result<bool> {
    passes(expr, Coefficients::is_proved_zero, budget)
}

/// [`is_zero`] for a decision that cannot wait: what stays unknown is zero, with a message.
pub fn counts_as_zero(expr: &Expr, budget: &Budget) -> Result<bool> {
    passes(expr, Coefficients::is_zero, budget)
}

fn passes(expr: &Expr, test: Test, budget: &Budget) -> Result<bool> {
    let is_monomial = |factor: &Expr| match factor.as_pair(sym::Power) {
        Some((base, exponent)) => exponent.as_integer().is_some() && is_plain(base),
        None => factor.as_number().is_some() || is_plain(factor),
    };
    // Different monomials in independent generators cannot cancel.
    let is_formal = match expr.as_packed() {
        Some(packed) => packed.generators().iter().all(is_plain),
        None => expr
            .operands(sym::Plus)
            .iter()
            .flat_map(|term| term.operands(sym::Times))
            .all(is_monomial),
    };
    if is_formal || !is_scalar(expr) {
        return Ok(expr.as_number().is_some_and(Number::is_zero));
    }
    let inner = |part: &Expr| deep(|| passes(part, test, budget));
    match (expr.call_head(), expr.args()) {
        (Some(sym::Times), factors) => {
            factors.iter().try_fold(false, |zero, factor| Ok(zero || inner(factor)?))
        }
        (Some(sym::Power), [base, exponent]) => {
            Ok(exponent.as_rational().is_none_or(|e| e.signum() > 0) && inner(base)?)
        }
        _ => {
            // Balls tell whether an algebraic number is real, without its conjugate.
            if let Some([z]) = expr.args_of(sym::Im) {
                let bridge = Bridge::new([z], Base::INTEGERS, budget)?;
                let value = bridge.read(z)?;
                if bridge.exact.is_number(&value.numerator)
                    && bridge.exact.is_number(&value.denominator)
                {
                    return bridge.exact.is_real(&value);
                }
            }
            let bridge = Bridge::new([expr], Base::INTEGERS, budget)?;
            test(&bridge.exact, &bridge.read(expr)?.numerator)
        }
    }
}
