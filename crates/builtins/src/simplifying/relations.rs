//! Other spellings of comparisons and their combinations, and remainders by assumed equations.

use habicht_algebra::fraction::Univariate;
use habicht_expr::bridge::{self, Bridge};
use habicht_expr::{deep, numeric};

use super::assumptions::{Assumptions, is_comparison};
use crate::prelude::*;
use crate::shortest::as_fractions;

/// For the simplified `difference` of the two sides: the comparison without the factors whose signs
/// are known, against zero and with the negative terms on the right.
pub(super) fn compared(
    evaluator: &mut Evaluator,
    known: &Assumptions,
    head: Symbol,
    difference: &Expr,
) -> Outcome<Vec<Expr>> {
    let is_equation = matches!(head, sym::Equal | sym::Unequal);
    let mut found = vec![Expr::call(head, [difference.clone(), 0.into()])];
    for form in as_fractions(difference, evaluator)? {
        let (mut kept, mut sign) = (Vec::new(), 1);
        for factor in form.operands(sym::Times) {
            let (base, exponent) = factor.split_exponent();
            match known.sign(evaluator, factor)? {
                Some(own @ (1 | -1)) => sign *= own,
                _ if is_equation && known.proves(evaluator, base, sym::Unequal, &0.into())? => {}
                _ if is_equation && exponent.is_some_and(|n| n.as_usize().is_some()) => {
                    kept.push(base.clone())
                }
                _ => kept.push(factor.clone()),
            }
        }
        let head = match head {
            sym::Less if sign < 0 => sym::Greater,
            sym::LessEqual if sign < 0 => sym::GreaterEqual,
            sym::Greater if sign < 0 => sym::Less,
            sym::GreaterEqual if sign < 0 => sym::LessEqual,
            _ => head,
        };
        let product = Expr::times(kept);
        let is_negative = |term: &Expr| term.split_coefficient().0.is_some_and(Number::is_negative);
        let (right, left): (Vec<_>, Vec<_>) =
            product.operands(sym::Plus).iter().cloned().partition(is_negative);
        found.push(Expr::call(head, [Expr::plus(left), -Expr::plus(right)]));
    }
    Ok(found)
}

/// A conjunction or a disjunction without the parts that the others make needless.
pub(super) fn pruned(evaluator: &mut Evaluator, known: &Assumptions, expr: &Expr) -> Outcome {
    let (mut parts, is_and) = (expr.args().to_vec(), expr.has_head(sym::And));
    for place in (0..parts.len()).rev() {
        let others = expr.with_args([&parts[..place], &parts[place + 1..]].concat());
        let mut gaps = Vec::new();
        gather_gaps(&others, &mut gaps);
        let others = if is_and { others } else { Expr::call(sym::Not, [others]) };
        let is_formula = is_comparison(&parts[place])
            || matches!(parts[place].call_head(), Some(sym::And | sym::Or | sym::Not));
        if (is_formula || parts[place].as_symbol().is_some())
            && let Some(truth) = known.with(evaluator, others)?.decide(evaluator, &parts[place])?
        {
            // An alternative may hold just where the others have no real value.
            let mut is_needless = true;
            for gap in gaps.into_iter().filter(|_| !is_and && !truth) {
                let fails = evaluator.apply(&sym::Not.into(), [parts[place].clone()])?;
                is_needless &= known.with(evaluator, gap)?.decide(evaluator, &fails)? == Some(true);
            }
            if is_needless {
                parts[place] = truth.into();
            }
        }
    }
    Ok(expr.with_args(parts))
}

/// The conditions under which a divisor is zero or a radicand is negative.
fn gather_gaps(expr: &Expr, found: &mut Vec<Expr>) {
    if numeric::is_numeric(expr) {
        return;
    } else if let Some((base, exponent)) = expr.as_pair(sym::Power)
        && let Some(exponent) = exponent.as_rational()
    {
        let gap = |relation: Symbol| Expr::call(relation, [base.clone(), 0.into()]);
        found.extend(exponent.is_negative().then(|| gap(sym::Equal)));
        found.extend((!exponent.is_integer()).then(|| gap(sym::Less)));
    }
    expr.args().iter().for_each(|part| deep(|| gather_gaps(part, found)));
}

/// The remainders by each assumed equation, in each variable whose highest power in it has a
/// number for its coefficient.
pub(super) fn remainders(
    evaluator: &Evaluator,
    known: &Assumptions,
    expr: &Expr,
) -> Outcome<Vec<Expr>> {
    let mut found = Vec::new();
    for (left, right) in known.facts.iter().filter_map(|fact| fact.as_pair(sym::Equal)) {
        let equation = bridge::expand(&(left.clone() - right.clone()), evaluator.budget())?;
        let bridge = Bridge::new([expr, &equation], None, evaluator.budget())?;
        let (value, f) = (bridge.fraction(expr)?, bridge.fraction(&equation)?.numerator);
        for x in f.occurring().filter(|&x| !bridge.coefficients().is_numeric(x)) {
            if f.leading_coefficient_in(x).is_constant() {
                let line = Univariate { coefficients: bridge.coefficients(), x };
                let rem =
                    |side: &habicht_poly::Poly| line.rem(&side.clone().into(), &f.clone().into());
                let [above, below] = [rem(&value.numerator)?, rem(&value.denominator)?];
                if !below.numerator.is_zero() {
                    let [above, below] = [above, below]
                        .map(|side| bridge.expression(side.numerator, &side.denominator));
                    found.push(above? / below?);
                }
            }
        }
    }
    Ok(found)
}
