//! Multiplying out. Two inexact numbers that are written alike are not equal, so they cannot be
//! taken for one variable: their difference would be an exact zero.

use habicht_rings::{Budget, Result};

use super::occurs_in;
use crate::{Expr, bridge, deep, sym};

/// As [`bridge::expand`], also where p-adic numbers or series occur.
pub fn expand(expr: &Expr, budget: &Budget) -> Result<Expr> {
    if !occurs_in(std::slice::from_ref(expr)) {
        return bridge::expand(expr, budget);
    }
    let inner = |part: &Expr| deep(|| expand(part, budget));
    match (expr.call_head(), expr.args()) {
        (Some(sym::Plus), terms) => {
            Expr::try_plus(&terms.iter().map(inner).collect::<Result<Vec<_>>>()?, budget)
        }
        (Some(sym::Times), factors) => {
            factors.iter().try_fold(1.into(), |all, factor| product(&all, &inner(factor)?, budget))
        }
        (Some(sym::Power), [base, exponent]) if exponent.as_usize().is_some() => {
            let count = exponent.as_usize().unwrap_or(0);
            budget.check_degree(count as f64)?;
            let base = inner(base)?;
            (0..count).try_fold(1.into(), |power, _| product(&power, &base, budget))
        }
        _ => Ok(expr.clone()),
    }
}

fn product(a: &Expr, b: &Expr, budget: &Budget) -> Result<Expr> {
    let mut terms = Vec::new();
    for left in a.operands(sym::Plus) {
        for right in b.operands(sym::Plus) {
            budget.check()?;
            terms.push(Expr::try_times(&[left.clone(), right.clone()], budget)?);
        }
    }
    Expr::try_plus(&terms, budget)
}
