//! `Root[f &, k]` objects.

use habicht_algebra::roots::Root;
use habicht_poly::Poly;
use habicht_rings::{Budget, Integer, Rational, Result};

use super::{Bridge, collect};
use crate::numeric::root_sum::slot;
use crate::{Expr, sym};

/// The coefficients of a pure function whose body is an expanded integer polynomial in `#1`.
pub fn pure_function_coefficients(
    function: &Expr,
    budget: &Budget,
) -> Result<Option<Vec<Integer>>> {
    let Some([body]) = function.args_of(sym::Function) else { return Ok(None) };
    let mut coefficients = Vec::new();
    for (exponent, coefficient) in collect(body, &slot(), budget)? {
        let (Some(exponent), Some(coefficient)) = (exponent.as_usize(), coefficient.as_integer())
        else {
            return Ok(None);
        };
        budget.check_degree(exponent as f64)?;
        coefficients.resize(exponent, Integer::ZERO);
        coefficients.push(coefficient.clone());
    }
    Ok(Some(coefficients).filter(|f| f.len() > 1))
}

/// Whether this is `Root[f &, k]` for an integer polynomial with at least k roots.
pub fn is_root_object(expr: &Expr) -> bool {
    expr.as_pair(sym::Root).is_some_and(|(function, number)| {
        let f = pure_function_coefficients(function, &Budget::default()).ok().flatten();
        f.zip(number.as_usize()).is_some_and(|(f, number)| (1..f.len()).contains(&number))
    })
}

/// The number behind an evaluated `Root` object.
pub fn root_of(expr: &Expr, budget: &Budget) -> Result<Option<Root>> {
    let Some((function, number)) = expr.as_pair(sym::Root) else { return Ok(None) };
    let (Some(f), Some(number @ 1..)) =
        (pure_function_coefficients(function, budget)?, number.as_usize())
    else {
        return Ok(None);
    };
    Root::numbered(&f, number - 1, budget)
}

/// A rational, a quadratic surd or a `Root` object.
pub fn root_expression(root: &Root, budget: &Budget) -> Result<Expr> {
    let (f, index) = (root.polynomial(), root.index());
    match f {
        [b, a] => Ok(Rational::new(-b, a.clone()).into()),
        [c, b, a] => {
            let radical = Expr::from(b * b - a * c * 4).sqrt() * Expr::from(2 * index as i64 - 1);
            let root = (radical - b.clone().into()) / (a * 2).into();
            if b.is_zero() {
                return Ok(root);
            }
            let bridge = Bridge::formal([&root], budget)?;
            let habicht_poly::Fraction { numerator, denominator } =
                bridge.fraction(&root)?.cancelled(bridge.ring())?;
            Ok(bridge.expanded(numerator)? / bridge.expanded(denominator)?)
        }
        _ => {
            let body = Expr::from_polynomial(
                &[slot()],
                Poly::from_univariate(1, 0, f.to_vec()),
                Integer::ONE,
            );
            Ok(Expr::call(sym::Root, [Expr::call(sym::Function, [body]), (index + 1).into()]))
        }
    }
}
