//! Giving exact expressions a precision.

use habicht_rings::valued::PAdics;
use habicht_rings::{Budget, Error, Integer, Result};

use super::arithmetic::check_order;
use super::local::{common_base, locally};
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
    let terms: Vec<Expr> = bridge::expand(expr, budget)?
        .operands(sym::Plus)
        .iter()
        .map(term)
        .collect::<Result<_>>()?;
    Expr::try_plus(&terms, budget)
}

/// The series of a rational function at 0, up to `O[variable]^precision`.
pub fn series(
    expr: &Expr,
    variable: &Expr,
    precision: i64,
    modulus: Option<Integer>,
    budget: &Budget,
) -> Result<Expr> {
    check_order(variable, precision, budget)?;
    let (mut numerator, mut denominator) = (expr.clone(), Expr::from(1));
    if occurrences(expr).is_empty() {
        let bridge = Bridge::new([expr, variable], modulus.clone(), budget)?;
        if let Some(other) = bridge.generators().iter().find(|generator| *generator != variable) {
            let text = format!(
                "Series needs a rational function of {} with rational coefficients; it holds {}.",
                variable.abbreviated(),
                other.abbreviated()
            );
            return Err(Error::invalid("rat", text));
        }
        let fraction = bridge.fraction(expr)?;
        (numerator, denominator) =
            (bridge.expanded(fraction.numerator)?, bridge.expanded(fraction.denominator)?);
    }
    let order = Expr::call(sym::O, [variable.clone()]);
    let digits = common_base([expr, &order])?.1 + precision.unsigned_abs();
    locally!((variable, digits), modulus, budget, |local| {
        Ok(local
            .write(&local.balls.limited(&local.quotient(&numerator, &denominator)?, precision)?))
    })
}
