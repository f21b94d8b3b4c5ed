use habicht_algebra::factor::factor;
use habicht_algebra::fraction::Univariate;
use habicht_expr::bridge::Bridge;
use habicht_expr::numeric::root_sum::{slot, with_bodies};
use habicht_expr::{Precision, numeric};
use habicht_poly::Poly;
use habicht_rings::{Error, Ring};

use super::series::threaded;
use crate::prelude::*;
use crate::shortest::{irrational_part, replaced};

pub const BUILTINS: &[Builtin] = &[Builtin::new("RootSum", 2..=2, root_sum)
    .with(Attributes::NHoldAll)
    .usage(
        "RootSum[p, f] is the sum of the function f over the roots of the polynomial p, a pure \
         function. It is worked out if f is rational, and for the factors of p of degree 1 and 2. \
         D, N, Series and Limit work on it, and Normal writes it with Root objects.",
    )
    .examples(&[
        ("RootSum[#^5 - # - 1 &, 1/(x - #) &]", "(-1 + 5 x^4)/(-1 - x + x^5)"),
        ("RootSum[#^4 - # - 1 &, Log[2 - #] &] - Log[13.] // Chop", "0"),
    ])];

fn root_sum(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let root = Expr::from(evaluator.fresh_symbols(&[Symbol::new("r")])[0]);
    let polynomial = evaluator.apply(&args[0], [root.clone()])?;
    if polynomial.head() == args[0] {
        return Err(Stop::Unevaluated);
    } else if irrational_part(&polynomial, &root).is_some() || polynomial.is_zero() {
        return Err(args.wrong(0, "pfn", "a nonzero polynomial as a pure function"));
    }
    let form = evaluator.apply(&args[1], [root.clone()])?;
    if replaced(&form, &root, &slot()).contains(&root) {
        // The root is part of a name, as in `#[x]`.
        return Err(Stop::Unevaluated);
    }
    let sum = threaded(&form, &mut |form| over_roots(evaluator, args, &polynomial, form, &root))?;
    if sum != *args.call {
        return Ok(sum);
    }
    let precision =
        numeric::precision(&sum).filter(|&known| known != Precision::Exact).or_stay()?;
    Ok(numeric::approximate(&sum, precision, evaluator.budget())?.or_stay()?.into())
}

fn over_roots(
    evaluator: &mut Evaluator,
    args: &Args,
    polynomial: &Expr,
    form: &Expr,
    root: &Expr,
) -> Outcome {
    let is_rational = irrational_part(form, root).is_none();
    let parts = [polynomial, root].into_iter().chain(is_rational.then_some(form));
    let bridge = Bridge::new(parts, None, evaluator.budget())?;
    let (ring, x) = (bridge.ring(), bridge.variable(root)?);
    let wrong = |_| args.wrong(0, "pfn", "a nonzero polynomial as a pure function");
    let f = bridge.polynomial(polynomial, &[x]).map_err(wrong)?.numerator;
    if f.degree(x) == 0 {
        return Ok(0.into());
    } else if is_rational {
        let value = bridge.fraction(form)?.cancelled(ring)?;
        let line = Univariate { coefficients: bridge.coefficients(), x };
        let sum =
            line.trace(&value.numerator, &value.denominator, &f)?.ok_or(Error::DivisionByZero)?;
        return Ok(bridge.expression(sum.numerator, &sum.denominator)?);
    }
    ring.budget().check_degree(f.degree(x) as f64)?;
    let mut factors = factor(ring, &f)?.factors;
    factors.retain(|(base, _)| base.degree(x) > 0);

    let is_whole = matches!(&factors[..], [(base, 1)] if base.degree(x) == f.degree(x));
    let mut terms = Vec::new();
    for (base, multiplicity) in factors {
        let c = |k| bridge.expanded(base.coefficient_of(x, k));
        let at = |value: Expr| replaced(form, root, &value);
        let sum = match base.degree(x) {
            1 => at(-c(0)? / c(1)?),
            2 => {
                let discriminant = habicht_poly::chain::discriminant(ring, &base, x, None)?;
                let (centre, width, below) =
                    (-c(1)?, bridge.expanded(discriminant)?.sqrt(), c(2)? * 2.into());
                at((centre.clone() - width.clone()) / below.clone()) + at((centre + width) / below)
            }
            _ => {
                let own = if is_whole { polynomial.clone() } else { written(&bridge, base, x)? };
                let named = |body: &Expr| Expr::call(sym::Function, [root.clone(), body.clone()]);
                match [&own, form].map(|body| has_free_slot(body) || is_enclosed(root, body)) {
                    [false, false] => {
                        with_bodies([&own, form].map(|body| replaced(body, root, &slot())))
                    }
                    _ if is_whole => args.call.clone(),
                    _ => Expr::call(sym::RootSum, [named(&own), named(form)]),
                }
            }
        };
        terms.push(sum * multiplicity.into());
    }
    Ok(Expr::plus(terms))
}

fn written(bridge: &Bridge, f: Poly, x: usize) -> Outcome {
    let is_positive = bridge.is_positive(&f.leading_coefficient_in(x));
    Ok(bridge.expanded(if is_positive { f } else { -f })?)
}

/// Whether the root stands in an inner function, which would take a slot for its own.
fn is_enclosed(root: &Expr, expr: &Expr) -> bool {
    let inner = || habicht_expr::deep(|| expr.args().iter().any(|part| is_enclosed(root, part)));
    expr.contains(root) && (expr.has_head(sym::Function) || inner())
}

fn has_free_slot(expr: &Expr) -> bool {
    let inner = || habicht_expr::deep(|| expr.args().iter().any(has_free_slot));
    expr.has_head(sym::Slot)
        || !expr.has_head(sym::Function) && expr.as_packed().is_none() && inner()
}
