//! Arithmetic and functions of series that are more than the numbers of `inexact`.

use habicht_expr::inexact::puiseux::Puiseux;
use habicht_expr::inexact::{self, Inexact, SeriesData};

use super::expander::{Approach, Expander, without_assumptions};
use crate::prelude::*;
use crate::shortest::attempted;

/// The series of a sum, a product, a power or a function with a series among its operands.
#[inline]
pub fn absorbed(evaluator: &mut Evaluator, call: &Expr) -> Outcome<Option<Expr>> {
    if inexact::may_occur(call) { expanded(evaluator, call) } else { Ok(None) }
}

fn expanded(evaluator: &mut Evaluator, call: &Expr) -> Outcome<Option<Expr>> {
    let terms = call.args().iter().flat_map(|operand| operand.operands(sym::Plus));
    let factors = Vec::from_iter(terms.flat_map(|term| term.operands(sym::Times)));
    let Some(first) = factors.iter().find_map(|factor| SeriesData::of(factor)) else {
        return Ok(None);
    };
    let is_arithmetic = matches!(call.call_head(), Some(sym::Plus | sym::Times))
        || call.as_pair(sym::Power).is_some_and(|(_, exponent)| exponent.as_integer().is_some());
    let is_rational = |part: &Expr| {
        !inexact::generators([part], &first.variable).iter().any(|g| g.depends_on(&first.variable))
    };
    if is_arithmetic && is_rational(call) {
        return Ok(None);
    }
    // Equal series in another variable, or p-adic numbers, must not cancel as symbols would.
    let is_apart = |factor: &&Expr| match SeriesData::of(factor) {
        Some(own) => {
            own.variable != first.variable
                || own.series.terms.iter().any(|t| inexact::may_occur(&t.1))
        }
        None => Inexact::of(factor).is_some(),
    };
    if factors.iter().any(is_apart) {
        return Ok(None);
    }
    if let Some((base, exponent)) = call.as_pair(sym::Power)
        && let Some(exponent) = exponent.as_rational()
        && let Some(Puiseux { terms, order: Some(order) }) =
            SeriesData::of(base).map(|own| own.series)
        && terms.is_empty()
        && (order.is_one() || exponent.signum() > 0)
    {
        return Ok(Some(
            first.with(Puiseux::unknown(order * exponent)).to_expr(evaluator.budget())?,
        ));
    }
    let approach = Approach::to(&first.variable, &first.point);
    let mut expander = Expander::new(evaluator, approach, &without_assumptions);
    let Some(series) = attempted(expander.below(call, None))? else { return Ok(None) };
    let data = expander.finished(series)?;
    Ok(Some(data.to_expr(evaluator.budget())?))
}
