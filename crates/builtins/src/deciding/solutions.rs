//! Real solutions as rules, under conditions on the parameters.

use habicht_expr::deep;
use habicht_reals::cells::{Style, Tree};
use habicht_reals::questions::describe;

use super::reading::Question;
use super::writing::{Cases, Writer, possible, rounded_like};
use crate::prelude::*;

fn fills_region() -> Stop {
    Stop::message(
        "fulldim",
        "The solutions fill a region, which rules cannot describe; use Reduce.",
    )
}

/// The real solutions of equations and inequalities, as lists of rules. An unknown that can vary
/// has no rule; its range is part of the condition of the others.
pub fn solve_over_reals(evaluator: &mut Evaluator, statement: &Expr, unknowns: &[Expr]) -> Outcome {
    let mut question = Question::read(statement, unknowns, evaluator.budget())?;
    let order = question.order();
    let tree = describe(&mut question.store, question.formula, &order, Style::Short)?;
    let cases = Writer::new(&question).cases(&tree, &question.parameters, &|writer, tree| {
        solutions_in(writer, tree, &question.unknowns)
    })?;
    let (mut solutions, mut is_whole_for_some) = (Vec::new(), false);
    for (rules, test) in possible(evaluator, cases)? {
        if rules.length() == 0 && !test.is(sym::True) {
            // Only special values of the parameters may go without rules.
            let is_special = |case: &Expr| {
                let is_equation = |part: &Expr| {
                    part.has_head(sym::Equal) && !unknowns.iter().any(|x| part.depends_on(x))
                };
                case.operands(sym::And).iter().any(is_equation)
            };
            if !test.operands(sym::Or).iter().all(is_special) {
                return Err(fills_region());
            }
            is_whole_for_some = true;
            continue;
        }
        let conditional = |rule: &Expr| {
            let value = [rule.args()[1].clone(), test.clone()];
            Expr::rule(
                rule.args()[0].clone(),
                Expr::call(Symbol::new("ConditionalExpression"), value),
            )
        };
        solutions.push(Expr::list(rules.args().iter().map(conditional)));
    }
    if is_whole_for_some && solutions.is_empty() {
        return Err(fills_region());
    } else if is_whole_for_some {
        let text = "For special parameters the solutions fill a region; Reduce describes those.";
        evaluator.message(Symbol::new("Solve"), "fulldim", text);
    }
    Ok(rounded_like(statement, Expr::list(solutions)))
}

/// Lists of rules for the unknowns that have single values, under conditions on the others.
fn solutions_in(writer: &Writer, tree: &Tree, unknowns: &[usize]) -> Outcome<Cases> {
    let Tree::Split(ranges) = tree else {
        let no_rules = (Expr::call(sym::List, []), true.into());
        return Ok(Vec::from_iter((*tree == Tree::Leaf(true)).then_some(no_rules)));
    };
    let (x, later, mut fixed) = (unknowns[0], &unknowns[1..], Vec::new());
    let mut varying = ranges.clone();
    for range in varying.iter_mut().filter(|range| range.above != Tree::Leaf(false)) {
        let span = writer.span(range, x)?;
        let Some(value) = span.only() else { continue };
        let there = writer.above(x, &span).with_value(x, value.clone());
        let above = std::mem::replace(&mut range.above, Tree::Leaf(false));
        for (rules, test) in deep(|| solutions_in(&there, &above, later))? {
            let first = Expr::rule(writer.name(x).clone(), value.clone());
            fixed.push((Expr::list([&[first], rules.args()].concat()), test));
        }
    }
    let above = |writer: &Writer, tree: &Tree| solutions_in(writer, tree, later);
    Ok([writer.cases(&Tree::Split(varying), &[x], &above)?, fixed].concat())
}
