//! What sums, products and powers do with inexact operands: they absorb the exact numbers beside
//! them, and a series also the rational functions of its variable.

use habicht_rings::{Base, Budget, Error, Result};
use hashbrown::HashMap;

use super::local::{common_base, locally};
use super::{Inexact, has_inexact_head, is_variable};
use crate::{Expr, deep, sym};

pub(super) fn is_scalar(expr: &Expr, base: &Expr) -> bool {
    match (expr.call_head(), expr.args()) {
        _ if expr.as_number().is_some() || expr == base || Inexact::of(expr).is_some() => true,
        (Some(sym::Plus | sym::Times), parts) => {
            deep(|| parts.iter().all(|part| is_scalar(part, base)))
        }
        (Some(sym::Power), [inner, exponent]) => {
            exponent.as_i64().is_some() && deep(|| is_scalar(inner, base))
        }
        _ => false,
    }
}

fn value(scalar: &Expr, budget: &Budget) -> Result<Expr> {
    let (base, digits) = common_base([scalar])?;
    let with = |digits: u64| -> Result<Expr> {
        locally!((base, digits), Base::INTEGERS, budget, |local| {
            Ok(local.write(&local.scalar(scalar)?))
        })
    };
    let first = with(digits)?;
    // Beside a pole, exact fractions need as many more digits as its order.
    let short = Inexact::of(&first).filter(|own| own.precision.abs_diff(own.valuation) >= digits);
    let lost = short.map_or(0, |own| own.valuation.min(0).unsigned_abs());
    if lost == 0 { Ok(first) } else { with(digits + lost) }
}

/// The inexact coefficient of a term, which sorts first among its factors.
fn coefficient(term: &Expr) -> Option<Inexact<'_>> {
    term.operands(sym::Times).first().filter(|first| has_inexact_head(first)).and_then(Inexact::of)
}

/// The factors with all scalars folded into one, or `None` if there is nothing to fold.
pub fn fold_factors(factors: &[Expr], budget: &Budget) -> Result<Option<Vec<Expr>>> {
    let Some(inexact) = factors.iter().find_map(coefficient) else { return Ok(None) };
    let all = factors.iter().flat_map(|factor| factor.operands(sym::Times)).cloned();
    let (scalars, mut others): (Vec<Expr>, Vec<Expr>) =
        all.partition(|factor| is_scalar(factor, inexact.base));
    if scalars.len() == 1 && inexact.digits.is_some() {
        return Ok(None);
    }
    others.push(value(&Expr::call(sym::Times, scalars), budget)?);
    Ok(Some(others))
}

/// The terms with those merged that differ only in scalars, one of them inexact; or `None` if there
/// is nothing to merge.
pub fn merge_terms(terms: &[Expr], budget: &Budget) -> Result<Option<Vec<Expr>>> {
    let all = || terms.iter().flat_map(|term| term.operands(sym::Plus));
    let Some(inexact) = terms
        .iter()
        .filter(|term| super::may_occur(term))
        .flat_map(|term| term.operands(sym::Plus))
        .find_map(coefficient)
    else {
        return Ok(None);
    };
    let (mut groups, mut places): (Vec<Vec<&Expr>>, HashMap<Vec<&Expr>, usize>) =
        Default::default();
    for term in all() {
        let cofactor = term
            .operands(sym::Times)
            .iter()
            .filter(|factor| !is_scalar(factor, inexact.base))
            .collect();
        let place = *places.entry(cofactor).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(term);
    }
    let (mut merged, mut changed) = (Vec::new(), false);
    for group in groups {
        let is_bare = |term: &&Expr| term.has_head(sym::O) && coefficient(term).is_some();
        if !group.iter().any(|term| coefficient(term).is_some())
            || (group.len() == 1 && !group.iter().any(is_bare))
        {
            merged.extend(group.into_iter().cloned());
            continue;
        }
        let part = |term: &Expr, scalar: bool| {
            Vec::from_iter(
                term.operands(sym::Times)
                    .iter()
                    .filter(|f| is_scalar(f, inexact.base) == scalar)
                    .cloned(),
            )
        };
        let sum = Expr::call(
            sym::Plus,
            group.iter().map(|term| Expr::call(sym::Times, part(term, true))),
        );
        merged.push(Expr::try_times(
            &[part(group[0], false), vec![value(&sum, budget)?]].concat(),
            budget,
        )?);
        changed = true;
    }
    Ok(changed.then_some(merged))
}

pub fn power(base: &Expr, exponent: &Expr, budget: &Budget) -> Result<Option<Expr>> {
    let (Some(inexact), Some(n)) = (Inexact::of(base), exponent.as_integer()) else {
        return Ok(None);
    };
    let n = n.to_i64().ok_or_else(|| Error::invalid("lrgexp", "The exponent is too large."))?;
    if inexact.digits.is_some() && (n != 0 || inexact.valuation < inexact.precision) {
        return if n == 0 {
            Ok(Some(1.into()))
        } else {
            value(&Expr::call(sym::Power, [base.clone(), n.into()]), budget).map(Some)
        };
    }
    check_order(inexact.base, n, budget)?;
    locally!((inexact.base, 1), Base::INTEGERS, budget, |local| {
        Ok(Some(local.write(&local.balls.ball(&Default::default(), 0, Some(n))?)))
    })
}

/// Whether so many digits would be within the limits.
pub fn check_order(base: &Expr, order: i64, budget: &Budget) -> Result<()> {
    match base.as_integer() {
        Some(prime) => budget.check_integer_bits(prime.log2() * order.unsigned_abs() as f64),
        None if is_variable(base) => budget.check_degree(order.unsigned_abs() as f64),
        None => {
            Err(Error::invalid("ivar", format!("{} is not a valid variable.", base.abbreviated())))
        }
    }
}
