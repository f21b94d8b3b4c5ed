use habicht_expr::deep;

use super::assumptions::Assumptions;
use super::refine::with_parts;
use crate::expansions::{CIRCULAR, HYPERBOLIC};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[Builtin::new("PowerExpand", 1..=2, |ev, args| {
    match args.option("Assumptions").is(sym::Automatic) {
        true => power_expand(ev, &args[0], args.get(1), None),
        false => Assumptions::of(ev, args)
            .and_then(|known| power_expand(ev, &args[0], args.get(1), Some(&known))),
    }
})
.options(&[("Assumptions", "Automatic")])
.usage(
    "PowerExpand[expr] splits powers and logarithms of products and powers, as if all were \
         positive; this may change the value. With Assumptions it takes only what they justify.\n\
         PowerExpand[expr, {x, y, …}] splits off only the factors that hold these variables.",
)
.examples(&[("PowerExpand[Sqrt[x^2 y] + Log[x^n/y]]", "x Sqrt[y] + n Log[x] - Log[y]")])];

pub(super) fn power_expand(
    evaluator: &mut Evaluator,
    expr: &Expr,
    variables: Option<&Expr>,
    known: Option<&Assumptions>,
) -> Outcome {
    if known.is_some_and(|known| known.are_shadowed(expr)) {
        return Ok(expr.clone());
    }
    let expr = with_parts(evaluator, expr, &mut |evaluator, part| {
        power_expand(evaluator, part, variables, known)
    })?;
    let (operand, exponent) = match (expr.call_head(), expr.args()) {
        (Some(sym::Power), [base, exponent]) => (base, Some(exponent)),
        (Some(sym::Log), [z]) => (z, None),
        (Some(head), [z])
            if known.is_none()
                && z.length() == 1
                && CIRCULAR.iter().chain(&HYPERBOLIC).any(|&own| z.has_head(own))
                && head.name() == format!("Arc{}", z.head())
                && variables
                    .is_none_or(|all| all.operands(sym::List).iter().any(|x| z.depends_on(x))) =>
        {
            return Ok(z.args()[0].clone());
        }
        _ => return Ok(expr),
    };
    let (mut powers, mut rest) = (Vec::new(), Vec::new());
    for factor in operand.operands(sym::Times) {
        let (base, own) = factor.split_exponent();
        let (own, is_named) = (own.cloned().unwrap_or(1.into()), |x: &Expr| factor.depends_on(x));
        let is_justified = match known {
            Some(known) => {
                known.sign(evaluator, base)? == Some(1) && known.is_real(evaluator, &own)?
            }
            None => true,
        };
        match factor
            .as_rational()
            .filter(|q| exponent.is_none() && q.signum() > 0 && variables.is_none())
        {
            Some(q) => powers.extend([
                (q.numerator().clone().into(), 1.into()),
                (q.denominator().clone().into(), (-1).into()),
            ]),
            None if is_justified
                && variables.is_none_or(|all| all.operands(sym::List).iter().any(is_named)) =>
            {
                powers.push((base.clone(), own))
            }
            None => rest.push(factor.clone()),
        }
    }
    powers.push((Expr::times(rest), 1.into()));
    let mut parts = Vec::new();
    for (base, own) in powers {
        let mut part = match exponent {
            Some(exponent) => base.power(own.clone() * exponent.clone()),
            None => Expr::call(sym::Log, [base.clone()]),
        };
        if !own.is_one() && matches!(base.call_head(), Some(sym::Times | sym::Power)) {
            part = deep(|| power_expand(evaluator, &part, variables, known))?;
        }
        parts.push(if exponent.is_some() { part } else { own * part });
    }
    evaluator.apply(&if exponent.is_some() { sym::Times } else { sym::Plus }.into(), parts)
}
