//! The size of an expression, and short spellings of a rational function.

use habicht_algebra::factor;
use habicht_algebra::factored::Factored;
use habicht_expr::bridge::Bridge;
use habicht_expr::deep;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::Result;

use crate::prelude::*;

/// The leaves, where an integer counts with its digits.
pub fn size(expr: &Expr) -> u64 {
    fn of_integer(n: &Integer) -> u64 {
        let digits = if n.is_zero() { 0.0 } else { n.log2() * std::f64::consts::LOG10_2 + 1e-9 };
        digits as u64 + 1 + u64::from(n.is_negative())
    }
    fn of_number(number: &Number) -> u64 {
        match number {
            Number::Integer(n) => of_integer(n),
            Number::Rational(r) => 1 + of_integer(r.numerator()) + of_integer(r.denominator()),
            Number::Complex(z) => 1 + of_number(&z.0) + of_number(&z.1),
            _ => 2,
        }
    }
    match expr {
        Expr::Number(number) => of_number(number),
        Expr::Call(call) => deep(|| size(call.head()) + call.iter().map(|e| size(&e)).sum::<u64>()),
        _ => 1,
    }
}

/// The first, unless the second is smaller.
pub fn shorter(first: Expr, second: Expr) -> Expr {
    if size(&second) < size(&first) { second } else { first }
}

/// The irreducible factors, or only the square-free ones where more would cost much.
pub fn cheap_factors(ring: &PolyRing, f: &Poly) -> Result<Factored> {
    match (f.len(), f.total_degree()) {
        (..400, ..100) => factor::factor(ring, f),
        (..20_000, ..2000) => factor::square_free(ring, f),
        _ => Factored::of(ring, f),
    }
}

/// One fraction in lowest terms: with the factors that it was written with, with all its factors,
/// and with those only above the bar or only below.
pub fn as_fractions(expr: &Expr, evaluator: &Evaluator) -> Outcome<Vec<Expr>> {
    let bridge = Bridge::new([expr], None, evaluator.budget())?;
    let (ring, given) = (bridge.ring(), bridge.factored(expr)?);
    let mut split = Vec::new();
    for (base, exponent) in &given.factors {
        split.push(cheap_factors(ring, base)?.pow(*exponent, ring)?);
    }
    let mut forms = Vec::new();
    for sides in [[false, false], [true, true], [true, false], [false, true]] {
        let mut product = Factored::number(given.content.clone());
        for (power, split) in given.factors.iter().zip(&split) {
            match sides[usize::from(power.1 < 0)] {
                true => product = product.times(split.clone()),
                false => product.factors.push(power.clone()),
            }
        }
        let form = bridge.fraction_expression(product.merged(ring)?)?;
        if !forms.contains(&form) {
            forms.push(form);
        }
    }
    Ok(forms)
}

/// The shortest of an expression and its spellings as one fraction.
pub fn shortest(expr: &Expr, evaluator: &Evaluator) -> Outcome {
    if !expr.contains(&sym::Plus.into()) && expr.as_packed().is_none() {
        return Ok(expr.clone());
    }
    Ok(as_fractions(expr, evaluator)?.into_iter().fold(expr.clone(), shorter))
}

/// `None` for a failure, which only says that this way does not lead on.
pub fn attempted<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Stop::Failure(_) | Stop::Unevaluated) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// A call of the same head, in canonical form if it is a sum, a product or a power.
pub fn rebuilt(call: &Expr, parts: Vec<Expr>) -> Expr {
    match (call.call_head(), &parts[..]) {
        (Some(sym::Plus), _) => Expr::plus(parts),
        (Some(sym::Times), _) => Expr::times(parts),
        (Some(sym::Power), [base, exponent]) => base.power(exponent.clone()),
        _ => call.with_args(parts),
    }
}

/// The expression with a value for a variable. Only its arithmetic is simplified.
pub fn replaced(expr: &Expr, variable: &Expr, value: &Expr) -> Expr {
    match expr {
        _ if expr == variable => value.clone(),
        _ if variable == value || !expr.depends_on(variable) => expr.clone(),
        _ => {
            let inner = |part| deep(|| replaced(part, variable, value));
            let (head, parts) = (expr.head(), Vec::from_iter(expr.args().iter().map(inner)));
            match head.as_call() {
                Some(_) => Expr::call(deep(|| replaced(&head, variable, value)), parts),
                None => rebuilt(expr, parts),
            }
        }
    }
}

/// The product of the factors that are free of a variable, and that of the others.
pub fn split_off_constants(product: &Expr, variable: &Expr) -> [Expr; 2] {
    let factors = product.operands(sym::Times).iter().cloned();
    <[Vec<_>; 2]>::from(factors.partition(|f| !f.depends_on(variable))).map(Expr::times)
}

/// A part that keeps an expression from being a rational function of a variable.
pub fn irrational_part<'e>(expr: &'e Expr, variable: &Expr) -> Option<&'e Expr> {
    let inner = |part| deep(|| irrational_part(part, variable));
    match (expr.as_packed(), expr.call_head(), expr.as_pair(sym::Power)) {
        _ if expr == variable || !expr.depends_on(variable) => None,
        (Some(sum), ..) => sum.generators().iter().find_map(inner),
        (_, Some(sym::Plus | sym::Times), _) => expr.args().iter().find_map(inner),
        (.., Some((base, exponent))) if exponent.as_integer().is_some() => inner(base),
        _ => Some(expr),
    }
}
