//! `Root[f &, k]` objects.

use habicht_algebra::roots::Root;
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::{Budget, Integer, Rational, Result};

use super::{Bridge, collect};
use crate::{Expr, Number, deep, sym};

fn slot() -> Expr {
    Expr::call(sym::Slot, [1.into()])
}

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
    if number >= f.len() || !is_square_free(&f, budget)? {
        return Ok(None);
    }
    let mut roots = Root::all(&f, false, budget)?;
    if number > roots.len() {
        roots = Root::all(&f, true, budget)?;
    }
    Ok(roots.into_iter().nth(number - 1))
}

fn is_square_free(f: &[Integer], budget: &Budget) -> Result<bool> {
    let (ring, f) =
        (PolyRing::new(1, None, budget.clone()), Poly::from_univariate(1, 0, f.to_vec()));
    Ok(gcd::cofactors(&ring, &f, &f.derivative(0))?[0].is_constant())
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
            let bridge = Bridge::new([&root], None, budget)?;
            let habicht_algebra::fraction::Fraction { numerator, denominator } =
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

/// Writes the algebraic numbers among the named ones as radicals: `GoldenRatio`, and circular and
/// exponential functions of rational multiples of `Pi`.
pub fn in_radicals(expr: &Expr) -> Expr {
    if !expr.contains(&sym::Pi.into()) && !expr.contains(&sym::GoldenRatio.into()) {
        return expr.clone();
    }
    let (i, half) = (Expr::from(Number::i()), Expr::from(Rational::new(1, 2)));
    let turn =
        |angle: Expr| (angle / sym::Pi.into()).as_rational().map(|q| Expr::from(-1).power(q));
    let circular = expr.args().first().and_then(|angle| turn(angle.clone())).map(|z| {
        (
            (z.clone() + z.power(-1)) * half.clone(),
            (z.clone() - z.power(-1)) * half.clone() / i.clone(),
        )
    });
    let inner = || expr.args().iter().map(|part| deep(|| in_radicals(part)));
    match (expr.call_head(), circular, expr.args()) {
        _ if expr.is(sym::GoldenRatio) => (Expr::from(5).sqrt() + 1.into()) * half,
        (Some(sym::Cos), Some((cos, _)), [_]) => cos,
        (Some(sym::Sin), Some((_, sin)), [_]) => sin,
        (Some(sym::Tan), Some((cos, sin)), [_]) => sin / cos,
        (Some(sym::Cot), Some((cos, sin)), [_]) => cos / sin,
        (Some(sym::Sec), Some((cos, _)), [_]) => cos.power(-1),
        (Some(sym::Csc), Some((_, sin)), [_]) => sin.power(-1),
        (Some(sym::Power), _, [Expr::Symbol(sym::E), exponent]) => {
            turn(exponent.clone() / i).unwrap_or(expr.clone())
        }
        (Some(sym::Power), _, [base, exponent]) => {
            deep(|| in_radicals(base)).power(exponent.clone())
        }
        (Some(sym::Plus), ..) => Expr::plus(inner()),
        (Some(sym::Times), ..) => Expr::times(inner()),
        _ => expr.clone(),
    }
}
