//! Sums: fold the numbers, sort, and merge like terms.

use habicht_rings::{Budget, Result};

use super::{assemble, flattened};
use crate::order::order_factors;
use crate::{Expr, Number, PackedSum, inexact, numeric, sym};

pub(super) fn sum(operands: &[Expr], budget: &Budget) -> Result<Expr> {
    if let Some(merged) = inexact::arithmetic::merge_terms(operands, budget)? {
        return sum(&merged, budget);
    }
    let mut nonzero = operands.iter().filter(|term| !term.is_zero());
    if let (Some(only), None) = (nonzero.next(), nonzero.next()) {
        return Ok(only.clone());
    }
    if let Some(packed) = PackedSum::sum(operands, budget)? {
        return Ok(packed);
    }
    let mut constant = Number::from(0);
    let (mut terms, mut infinities) = (vec![], vec![]);
    for (index, term) in flattened(sym::Plus, operands).enumerate() {
        if index % 16 == 15 {
            budget.check()?;
        }
        match term {
            // Adding integers takes linear time; fractions need gcds.
            Expr::Number(number @ Number::Integer(_)) => constant = &constant + number,
            Expr::Number(number) => constant = constant.within(number, budget, |a, b| a + b)?,
            Expr::Symbol(sym::Indeterminate) => return Ok(term.clone()),
            _ if term.has_head(sym::DirectedInfinity) => infinities.push(term),
            _ => terms.push((term.split_coefficient(), term)),
        }
    }
    sort(&mut terms, budget)?;
    let mut merged = Vec::with_capacity(terms.len() + 1);
    let mut settled = true;
    for like in terms.chunk_by(|((_, a), _), ((_, b), _)| a == b) {
        let ((_, factors), term) = like[0];
        let mut term = term.clone();
        if like.len() > 1 {
            let one = Number::from(1);
            let total =
                like.iter().fold(Number::from(0), |total, ((c, _), _)| &total + c.unwrap_or(&one));
            term = Expr::try_times(&[&[total.into()], factors].concat(), budget)?;
        }
        if !constant.is_exact()
            && let Some(value) = numeric::approximate(&term, constant.working_precision(), budget)?
        {
            term = value.into();
        }
        match &term {
            Expr::Number(number) => {
                // A first real absorbs the constants before it too.
                settled &= number.is_exact() || !constant.is_exact();
                constant = &constant + number;
            }
            _ => {
                // 1/Sqrt[2] + 1/Sqrt[2] is Sqrt[2], which may be like another term.
                settled &= like.len() == 1
                    || term.split_coefficient().1 == factors && !term.has_head(sym::Plus);
                merged.push(term);
            }
        }
    }
    if let Some(&infinity) = infinities.first() {
        let clash = infinities[1..].iter().any(|&other| other != infinity || other.length() == 0);
        if clash || infinity.length() == 0 {
            return Ok(if clash { sym::Indeterminate.into() } else { infinity.clone() });
        }
        merged.retain(|term| !numeric::is_numeric(term));
        merged.push(infinity.clone());
        merged.sort_by(Expr::order);
    } else if !constant.is(0) {
        merged.insert(0, constant.into());
    }
    if settled { Ok(assemble(sym::Plus, merged)) } else { Expr::try_plus(&merged, budget) }
}

/// A term, after its coefficient and its other factors.
type Term<'a> = ((Option<&'a Number>, &'a [Expr]), &'a Expr);

/// Sorts by halves, to look at the budget in between. The standard sort merges runs that are
/// already in order, so this costs little more, and joining long sums takes nearly linear time.
fn sort(terms: &mut [Term], budget: &Budget) -> Result<()> {
    if terms.len() > 1 << 14 {
        let (left, right) = terms.split_at_mut(terms.len() / 2);
        sort(left, budget)?;
        sort(right, budget)?;
        budget.check()?;
    }
    terms.sort_by(|((_, a), _), ((_, b), _)| order_factors(a, b));
    Ok(())
}
