//! Giving exact expressions a precision.

use habicht_poly::dense;
use habicht_rings::valued::PAdics;
use habicht_rings::{Base, Budget, Error, Integer, Result, Ring};

use super::arithmetic::{check_order, is_scalar};
use super::local::{common_base, locally};
use super::parameters::generators;
use super::{Inexact, occurrences};
use crate::bridge::{self, Bridge};
use crate::{Expr, deep, sym};

/// Gives every coefficient of a number, a polynomial or a list of them the precision `O[p]^n`.
pub fn to_p_adic(expr: &Expr, prime: &Integer, precision: i64, budget: &Budget) -> Result<Expr> {
    if expr.has_head(sym::List) {
        let elements =
            expr.args().iter().map(|element| deep(|| to_p_adic(element, prime, precision, budget)));
        return Expr::try_list(elements);
    }
    let base = Expr::from(PAdics::new(prime.clone(), budget)?.prime().clone());
    check_order(&base, precision, budget)?;
    let error = Expr::call(sym::PAdicData, [base, 0.into(), precision.into(), precision.into()]);
    let term = |term: &Expr| {
        let (scalars, monomial): (Vec<Expr>, Vec<Expr>) = term
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(|f| f.as_number().is_some() || Inexact::of(f).is_some());
        let coefficient =
            Expr::try_plus(&[Expr::try_times(&scalars, budget)?, error.clone()], budget)?;
        Expr::try_times(&[monomial, vec![coefficient]].concat(), budget)
    };
    let terms: Vec<Expr> =
        super::expand(expr, budget)?.operands(sym::Plus).iter().map(term).collect::<Result<_>>()?;
    Expr::try_plus(&terms, budget)
}

/// The series of a rational function at 0, up to `O[variable]^precision`.
pub fn series(
    expr: &Expr,
    variable: &Expr,
    precision: i64,
    base: Base,
    budget: &Budget,
) -> Result<Expr> {
    check_order(variable, precision, budget)?;
    let parameters = generators([expr], variable);
    if let Some(other) = parameters.iter().find(|other| other.depends_on(variable)) {
        return Err(not_rational(variable, other));
    } else if !parameters.is_empty() {
        return series_with_parameters(expr, variable, precision, base, budget);
    }
    let (mut numerator, mut denominator) = (expr.clone(), Expr::from(1));
    if occurrences(expr).is_empty() {
        let bridge = Bridge::new([expr, variable], base.clone(), budget)?;
        let fraction = bridge.fraction(expr)?;
        (numerator, denominator) =
            (bridge.expanded(fraction.numerator)?, bridge.expanded(fraction.denominator)?);
    }
    let order = Expr::call(sym::O, [variable.clone()]);
    let digits = common_base([expr, &order])?.1 + precision.unsigned_abs();
    locally!((variable, digits), base, budget, |local| {
        Ok(local
            .write(&local.balls.limited(&local.quotient(&numerator, &denominator)?, precision)?))
    })
}

fn not_rational(variable: &Expr, part: &Expr) -> Error {
    let (variable, part) = (variable.abbreviated(), part.abbreviated());
    Error::invalid(
        "rat",
        format!("Series needs a rational function of {variable}; it holds {part}."),
    )
}

/// A series for each monomial in the parameters.
fn series_with_parameters(
    expr: &Expr,
    variable: &Expr,
    precision: i64,
    base: Base,
    budget: &Budget,
) -> Result<Expr> {
    let known = if occurrences(expr).is_empty() {
        taylor_terms(expr, variable, precision, base.clone(), budget)?
    } else {
        vec![expr.clone()]
    };
    let (mut terms, zero) = (Vec::new(), Expr::from(0));
    for part in &known {
        terms.extend_from_slice(super::expand(part, budget)?.operands(sym::Plus));
    }
    // The zero gives the O term that stands for the monomials which appear only later.
    let cut = |term: &Expr| {
        let (scalars, mut others): (Vec<_>, Vec<_>) = term
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(|factor| is_scalar(factor, variable));
        if let Some(other) = others.iter().find(|other| other.depends_on(variable)) {
            return Err(not_rational(variable, other));
        }
        others.push(series(
            &Expr::try_times(&scalars, budget)?,
            variable,
            precision,
            base.clone(),
            budget,
        )?);
        Expr::try_times(&others, budget)
    };
    Expr::try_plus(&terms.iter().chain([&zero]).map(cut).collect::<Result<Vec<_>>>()?, budget)
}

/// The terms of an exact rational function's Laurent series below `variable^precision`.
fn taylor_terms(
    expr: &Expr,
    variable: &Expr,
    precision: i64,
    base: Base,
    budget: &Budget,
) -> Result<Vec<Expr>> {
    let bridge = Bridge::new([expr, variable], base, budget)?;
    let (ring, t, fraction) = (bridge.ring(), bridge.variable(variable)?, bridge.fraction(expr)?);
    let (mut rest, mut below) =
        (fraction.numerator.to_dense(t, budget)?, fraction.denominator.to_dense(t, budget)?);
    let mut order = 0;
    while bridge::is_zero(
        &bridge.expanded(below.first().ok_or(Error::DivisionByZero)?.clone())?,
        budget,
    )? {
        below.remove(0);
        order -= 1;
    }
    // Long division from the bottom up. What is left stands over `scale`.
    let (mut terms, mut scale) = (Vec::new(), ring.one());
    while order < precision && !rest.is_empty() {
        let lowest = rest.remove(0);
        if !lowest.is_zero() {
            scale = ring.mul(&scale, &below[0])?;
            let taken = dense::scale(ring, &below[1..], &lowest)?;
            rest = dense::sub(ring, &dense::scale(ring, &rest, &below[0])?, &taken);
            terms.push(bridge.expression(lowest, &scale)? * variable.power(order));
        }
        order += 1;
    }
    Ok(terms)
}
