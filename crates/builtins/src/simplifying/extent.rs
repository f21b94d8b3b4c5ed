//! How large an expression gets when it is multiplied out.

use habicht_expr::deep;

use crate::polynomials::coefficients::variables;
use crate::prelude::*;

/// Bounds on the terms above and below the bar of the expanded fraction, and on their degree.
fn extent(expr: &Expr) -> [f64; 3] {
    if let Some(sum) = expr.as_packed() {
        return [sum.poly().len() as f64, 1.0, sum.poly().total_degree() as f64];
    }
    let parts = || expr.args().iter().map(|part| deep(|| extent(part)));
    match (
        expr.call_head(),
        expr.as_pair(sym::Power).and_then(|(base, n)| Some((base, n.as_rational()?))),
    ) {
        (Some(sym::Plus), _) => parts().fold([0.0, 1.0, 0.0], |[a, b, m], [c, d, n]| {
            [a * d + b * c, b * d, if b * d > 1.0 { m + n } else { m.max(n) }]
        }),
        (Some(sym::Times), _) => {
            parts().fold([1.0, 1.0, 0.0], |[a, b, m], [c, d, n]| [a * c, b * d, m + n])
        }
        (_, Some((base, exponent))) => {
            let ([above, below, degree], n) =
                (deep(|| extent(base)), exponent.abs().to_f64().ceil());
            let raised = |terms: f64| {
                (1..=(terms - 1.0).min(n).min(64.0) as u32)
                    .map(f64::from)
                    .fold(1.0, |all, k| all * (n + terms - k) / k)
            };
            let [above, below] =
                if exponent.is_negative() { [below, above] } else { [above, below] };
            [raised(above), raised(below), degree * n]
        }
        _ => [1.0, 1.0, f64::from(u8::from(expr.as_number().is_none()))],
    }
}

/// Whether multiplying out stays within a modest multiple of the size.
pub(super) fn is_affordable(expr: &Expr) -> bool {
    let [above, below, degree] = extent(expr);
    let monomials = || {
        (1..=variables(expr).len() + 1).fold(1.0, |all, k| all * (degree + k as f64) / k as f64)
            / (degree + 1.0)
    };
    let most = 20_000.0 + 20.0 * f64::from(expr.size());
    degree < 1e4 && (above + below <= most || monomials() <= most)
}
