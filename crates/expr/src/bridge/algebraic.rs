//! The one door into the tower: which constants are algebraic numbers.

use habicht_algebra::roots::Root;
use habicht_rings::ball::Balls;
use habicht_rings::{Budget, Error, Result};

use super::exponential::exponential_form;
use super::{Bridge, is_root_object, root_of};
use crate::{Expr, deep, numeric, sym};

/// An algebraic constant in radicals and `Root` objects.
pub struct Algebraic {
    pub value: Expr,
    /// Whether its form shows that it is real.
    pub is_real: bool,
}

/// Whether an expression is made of exact numbers and `Root` objects, by sums, products and
/// rational powers.
pub fn is_explicit(expr: &Expr) -> bool {
    match (expr.as_packed(), expr.call_head(), expr.as_pair(sym::Power)) {
        (Some(sum), ..) => sum.generators().iter().all(is_explicit),
        (_, Some(sym::Plus | sym::Times), _) => deep(|| expr.args().iter().all(is_explicit)),
        (.., Some((base, exponent))) => {
            exponent.as_rational().is_some() && deep(|| is_explicit(base))
        }
        _ => expr.as_number().is_some_and(|n| n.is_exact()) || is_root_object(expr),
    }
}

/// A constant as an algebraic number, if its exponentials and logarithms cancel as written.
pub fn as_algebraic(expr: &Expr, budget: &Budget) -> Result<Option<Algebraic>> {
    let base =
        expr.as_pair(sym::Power).filter(|(_, e)| e.as_rational().is_some()).map_or(expr, |p| p.0);
    if base.is(sym::Pi) || base.is(sym::E) || base.has_head(sym::Log) || !numeric::is_numeric(expr)
    {
        return Ok(None);
    }
    let Some(value) = unless_refused(exponential_form(expr, budget))?.filter(is_explicit) else {
        return Ok(None);
    };
    Ok(Some(Algebraic { value, is_real: is_evidently_real(expr, budget) }))
}

/// `None` for an error that only says that this way does not lead on.
pub fn unless_refused<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Invalid { .. } | Error::TooLarge { .. } | Error::DivisionByZero) => Ok(None),
        result => result.map(Some),
    }
}

fn is_evidently_real(expr: &Expr, budget: &Budget) -> bool {
    numeric::is_numeric(expr)
        && numeric::enclose(expr, &Balls { bits: 64, budget }).is_some_and(|z| z.is_real())
}

/// The complex conjugate of an expression in exponential form. That of an explicit algebraic number
/// is explicit too.
pub fn conjugate(z: &Expr, budget: &Budget) -> Result<Expr> {
    let inner = |part: &Expr| deep(|| conjugate(part, budget));
    let parts = || z.args().iter().map(inner).collect::<Result<Vec<_>>>();
    match (z, z.call_head(), z.args()) {
        (Expr::Number(number), ..) => Ok(number.conjugate().into()),
        (_, Some(sym::Plus), _) => Expr::try_plus(&parts()?, budget),
        (_, Some(sym::Times), _) => Expr::try_times(&parts()?, budget),
        _ if is_evidently_real(z, budget) => Ok(z.clone()),
        (_, Some(sym::Conjugate), [w]) => Ok(w.clone()),
        (_, Some(sym::Power), [base, exponent])
            if base.is(sym::E) || exponent.as_integer().is_some() =>
        {
            inner(base)?.try_power(&inner(exponent)?, budget)
        }
        (_, Some(sym::Power), [base, exponent]) if is_explicit(z) => {
            let bridge = Bridge::formal([base], budget)?;
            let (value, coefficients) = (bridge.fraction(base)?, bridge.coefficients());
            // On the cut the base is its own conjugate, but the power is not.
            let is_on_cut = coefficients.is_real(&value)? && coefficients.real_sign(&value)? < 0;
            match is_on_cut {
                true => Ok(z.clone()
                    * Expr::from(-1).try_power(&(exponent.clone() * (-2).into()), budget)?),
                false => inner(base)?.try_power(exponent, budget),
            }
        }
        _ => Ok(match root_of(z, budget)? {
            Some(Root::Real(_)) => z.clone(),
            // Conjugates are neighbours, and the last two roots are a pair.
            Some(root) => {
                let from_end = root.polynomial().len() - 2 - root.index();
                z.with_args([
                    z.args()[0].clone(),
                    (root.polynomial().len() - 1 - (from_end ^ 1)).into(),
                ])
            }
            None => Expr::call(sym::Conjugate, [z.clone()]),
        }),
    }
}
