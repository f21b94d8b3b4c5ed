//! Other spellings of algebraic numbers.

use habicht_algebra::roots::Root;
use habicht_expr::bridge::{Bridge, root_expression};
use habicht_expr::numeric;

use crate::polynomials::polynomial_input::algebraic_number;
use crate::prelude::*;
use crate::shortest::attempted;

/// A bound on the degree of the field of the generators.
fn degree(bridge: &Bridge) -> f64 {
    bridge.coefficients().written().iter().map(|(v, relation)| relation.degree(*v) as f64).product()
}

/// The number with a rational denominator, and from its minimal polynomial.
pub(super) fn spellings(
    evaluator: &mut Evaluator,
    expr: &Expr,
    is_full: bool,
) -> Outcome<Vec<Expr>> {
    let number = numeric::is_numeric(expr).then(|| algebraic_number(expr, evaluator.budget()));
    let Some((bridge, value)) = attempted(number.or_stay().flatten())? else {
        return Ok(Vec::new());
    };
    let mut found = vec![bridge.expression(value.numerator.clone(), &value.denominator)?];
    if degree(&bridge) <= if is_full { 256.0 } else { 48.0 } {
        let root = bridge.coefficients().as_root(&value)?;
        if is_full || root.polynomial().len() <= 3 {
            found.push(root_expression(&root, evaluator.budget())?);
        }
        found.extend(of_sparse(evaluator, &root)?);
    }
    Ok(found)
}

/// A real root of `a x^n + b`, or one of a biquadratic as a sum of two square roots.
fn of_sparse(evaluator: &mut Evaluator, root: &Root) -> Outcome<Option<Expr>> {
    let (f, Root::Real(_)) = (root.polynomial(), root) else { return Ok(None) };
    let (n, value) = (f.len() - 1, root_expression(root, evaluator.budget())?);
    let ratio = |k: usize| Rational::new(f[k].clone(), f[n].clone());
    let mut candidates = Vec::new();
    if f[1..n].iter().all(Integer::is_zero) {
        candidates.push(Expr::from(ratio(0).abs()).power(Rational::new(1, n)));
    } else if n == 4 && f[1].is_zero() && f[3].is_zero() {
        // x^4 + p x^2 + q^2 vanishes at (Sqrt[2 q - p] ± Sqrt[-2 q - p])/2.
        let q = Expr::from(ratio(0)).sqrt();
        if q.as_rational().is_some() {
            let [a, b] =
                [2, -2].map(|k| (q.clone() * k.into() - ratio(2).into()).sqrt() / 2.into());
            candidates.extend([a.clone() + b.clone(), a - b]);
        }
    }
    for candidate in candidates.into_iter().flat_map(|own| [own.clone(), -own]) {
        if crate::language::comparison::equal(evaluator, &candidate, &value)? == Some(true) {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
