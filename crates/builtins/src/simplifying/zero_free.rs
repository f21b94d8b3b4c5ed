//! When a polynomial with parameters has no zero in a range.

use habicht_expr::{deep, numeric};

use super::assumptions::{Assumptions, has_radical, made_real};
use crate::deciding::{Domain, reduce_over_reals};
use crate::prelude::*;

impl Assumptions {
    /// The condition on the parameters under which a polynomial has no zero in a real range.
    pub fn without_zero(
        &self,
        evaluator: &mut Evaluator,
        f: &Expr,
        x: &Expr,
        range: Expr,
    ) -> Outcome {
        let mut names = Vec::new();
        for part in [f, &range] {
            gather_names(part, &mut names);
        }
        let mut declared = Vec::new();
        for name in names.into_iter().filter(|name| name != x) {
            if !self.is_real(evaluator, &name)? {
                declared.push(Expr::call(sym::Element, [name, Expr::symbol("Reals")]));
            }
        }
        let not_real = || Stop::message("nreal", "Parameters in poles and bounds must be real.");
        for own in &declared {
            let real = Self::default().with(evaluator, own.clone())?;
            for fact in self.facts.iter().filter(|fact| fact.depends_on(&own.args()[0])) {
                if real.refined(evaluator, fact)?.is(sym::False) {
                    return Err(not_real());
                }
            }
        }
        let exists = |body: Expr| Expr::call(Symbol::new("Exists"), [x.clone(), body]);
        // Where a radical in an end is not real, the range is empty but the path is not.
        let mut on_axis = None;
        if has_radical(&range) {
            let claim = exists(evaluator.evaluate(&range)?);
            let region = reduce_over_reals(evaluator, &claim, &[], Domain::Reals)?;
            let region = evaluator.evaluate(&region)?;
            if self.decide(evaluator, &region)? == Some(false) {
                return Err(not_real());
            }
            on_axis = Some(claim);
        }
        let mut is_real = |_: &mut Evaluator, z: &Expr| Ok(is_indexed(z));
        let zeros = super::complex_expand::parts(evaluator, f, &mut is_real)?;
        let zeros = zeros.map(|part| Expr::call(sym::Equal, [part, 0.into()]));
        let meets = evaluator.apply(&sym::And.into(), [&[range][..], &zeros].concat())?;
        let never = Expr::call(sym::Not, [exists(meets)]);
        let never = on_axis.map_or(never.clone(), |claim| Expr::call(sym::And, [claim, never]));
        let condition = reduce_over_reals(evaluator, &never, &[], Domain::Reals)?;
        let condition = evaluator.evaluate(&condition)?;
        let declared = evaluator.apply(&sym::And.into(), declared)?;
        let condition = self.with(evaluator, declared.clone())?.refined(evaluator, &condition)?;
        let is_implied =
            |own: &Expr| made_real(&condition).iter().any(|name| own.args().first() == Some(name));
        let declared = declared.operands(sym::And).iter().filter(|own| !is_implied(own)).cloned();
        evaluator.apply(&sym::And.into(), Vec::from_iter(declared.chain([condition.clone()])))
    }
}

fn is_indexed(expr: &Expr) -> bool {
    expr.args().iter().all(|index| index.as_integer().is_some()) && !numeric::is_numeric(expr)
}

fn gather_names(expr: &Expr, found: &mut Vec<Expr>) {
    if expr.has_head(sym::DirectedInfinity) || expr.as_bool().is_some() || numeric::is_numeric(expr)
    {
    } else if !is_indexed(expr) {
        expr.args().iter().for_each(|part| deep(|| gather_names(part, found)));
    } else if !found.contains(expr) {
        found.push(expr.clone());
    }
}
