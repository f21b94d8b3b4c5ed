//! Powers.

use habicht_rings::{Budget, Error, Rational, Result};

use super::radical;
use crate::{Expr, Number, Precision, numeric, sym};

pub(super) fn power(base: &Expr, exponent: &Expr, budget: &Budget) -> Result<Expr> {
    let as_written = || Expr::simplified_call(sym::Power, vec![base.clone(), exponent.clone()]);
    if exponent.is_one() {
        return Ok(base.clone());
    }
    if let Some(value) = crate::inexact::arithmetic::power(base, exponent, budget)? {
        return Ok(value);
    }
    if let Some(value) = singular_power(base, exponent, budget)? {
        return Ok(value);
    }
    if let (Expr::Number(Number::Machine(x)), Expr::Number(y)) = (base, exponent)
        && let value = x.powf(y.to_f64())
        && y.is_real()
        && value.is_normal()
        && (*x > 0.0 || y.bits() < 53 && y.as_integer().is_some())
    {
        return Ok(Number::machine(value).into());
    }
    if [base, exponent].iter().any(|part| part.as_number().is_some_and(|n| !n.is_exact()))
        && numeric::is_numeric(&as_written())
    {
        let value = numeric::approximate(&as_written(), Precision::Exact, budget)?;
        return value
            .map(Expr::from)
            .ok_or(Error::invalid("ovfl", "The result is beyond the range of real numbers."));
    }
    let is_whole = exponent.as_integer().is_some();
    match (base, exponent.as_rational()) {
        (Expr::Number(number), Some(exponent)) if is_whole => {
            return Ok(number.exact_power(exponent.numerator(), budget)?.into());
        }
        (Expr::Number(number), Some(exponent)) => {
            return Ok(radical::of_number(number, exponent, budget)?.unwrap_or_else(as_written));
        }
        (Expr::Number(Number::Rational(r)), None) if r.numerator().is_one() => {
            return Expr::from(r.denominator().clone()).try_power(&-exponent.clone(), budget);
        }
        _ => {}
    }
    if let Some((inner, first)) = base.as_pair(sym::Power) {
        let is_small = first.as_rational().is_some_and(|a| a.abs() < Rational::from(1));
        let is_positive =
            is_positive_constant(inner) && first.as_number().is_some_and(Number::is_real);
        if is_whole || is_small || is_positive {
            return inner
                .try_power(&Expr::try_times(&[first.clone(), exponent.clone()], budget)?, budget);
        }
    }
    if let Some(factors) =
        base.args_of(sym::Times).filter(|_| exponent.as_number().is_some_and(Number::is_real))
    {
        let (outside, inside) =
            if is_whole { (factors.to_vec(), vec![]) } else { split_positive(factors) };
        if !outside.is_empty() {
            let inside = Expr::try_times(&inside, budget)?;
            let powers =
                outside.iter().chain([&inside]).map(|factor| factor.try_power(exponent, budget));
            return Expr::try_times(&powers.collect::<Result<Vec<_>>>()?, budget);
        }
    }
    Ok(as_written())
}

/// Powers that involve 0, 1, an infinity or `Indeterminate`.
fn singular_power(base: &Expr, exponent: &Expr, budget: &Budget) -> Result<Option<Expr>> {
    let is_zero = |e: &Expr| e.as_number().is_some_and(Number::is_zero);
    let is_infinite = |e: &Expr| e.has_head(sym::DirectedInfinity);
    let indeterminate = Expr::from(sym::Indeterminate);
    if base.is(sym::Indeterminate) || exponent.is(sym::Indeterminate) {
        return Ok(Some(indeterminate));
    }
    if is_zero(base) || is_infinite(base) {
        let sign = match exponent {
            Expr::Number(number) => number.parts().0.sign(),
            _ if is_infinite(exponent) => {
                Some(exponent.infinite_sign().unwrap_or(0).signum() as i32)
            }
            _ => numeric::sign(exponent, budget)?,
        };
        return Ok(sign.map(|sign| match (sign, base.args()) {
            (0, _) => indeterminate,
            (1, _) if is_zero(base) => base.clone(),
            (-1, _) if is_infinite(base) => 0.into(),
            (1, [direction])
                if exponent.as_rational().is_some()
                    || direction.is_one() && !is_infinite(exponent) =>
            {
                base.with_args([direction.power(exponent.clone())])
            }
            _ => Expr::complex_infinity(),
        }));
    }
    if is_infinite(exponent) {
        let excess = Expr::call(sym::Abs, [base.clone()]) - 1.into();
        let is_unit = base.as_number().is_some_and(|z| (z * &z.conjugate()).is(1));
        let growth = if is_unit { Some(0) } else { numeric::sign(&excess, budget)?.map(i64::from) };
        return Ok(
            match growth.map(|growth| growth * exponent.infinite_sign().unwrap_or(0).signum()) {
                Some(0) => Some(indeterminate),
                Some(-1) => Some(0.into()),
                Some(_) if numeric::sign(base, budget)? == Some(1) => Some(Expr::infinity(1)),
                Some(_) => Some(Expr::complex_infinity()),
                None => None,
            },
        );
    }
    Ok(match exponent {
        Expr::Number(zero) if zero.is_zero() => Some((zero + &1.into()).into()),
        _ if base.is_one() => Some(base.clone()),
        _ => None,
    })
}

fn is_positive_constant(expr: &Expr) -> bool {
    expr.is(sym::E) || expr.is(sym::Pi) || expr.as_number().is_some_and(|n| n.sign() == Some(1))
}

/// The positive numbers and their radicals among `factors`, and the rest.
fn split_positive(factors: &[Expr]) -> (Vec<Expr>, Vec<Expr>) {
    let (mut positive, mut rest) = (vec![], vec![]);
    for factor in factors {
        match factor {
            Expr::Number(n) if n.sign() == Some(1) => positive.push(factor.clone()),
            Expr::Number(n) if n.is_negative() && !n.is(-1) => {
                positive.push((-n).into());
                rest.push((-1).into());
            }
            _ if radical::split(factor).is_some_and(|(base, _)| !base.is_negative()) => {
                positive.push(factor.clone())
            }
            _ => rest.push(factor.clone()),
        }
    }
    (positive, rest)
}
