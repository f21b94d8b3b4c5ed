//! Real solutions as rules, under conditions on the parameters.

use habicht_expr::deep;
use habicht_reals::cells::{Style, Tree};
use habicht_reals::questions::describe;

use super::reading::Question;
use super::writing::{Writer, joined, rounded_like};
use crate::prelude::*;

/// Adds a condition to those under which a value is taken.
pub fn add_case(cases: &mut Vec<(Expr, Expr)>, value: Expr, condition: &Expr) {
    match cases.iter_mut().find(|case| case.0 == value) {
        Some(case) => case.1 = joined(sym::Or, [case.1.clone(), condition.clone()]),
        None => cases.push((value, condition.clone())),
    }
}

/// The real solutions of equations and inequalities, as lists of rules. An unknown that can vary
/// has no rule; its range is part of the condition of the others.
pub fn solve_over_reals(evaluator: &mut Evaluator, statement: &Expr, unknowns: &[Expr]) -> Outcome {
    let mut question = Question::read(statement, unknowns, evaluator.budget())?;
    let order = question.order();
    let tree = describe(&mut question.store, question.formula, &order, Style::Short)?;
    let (mut cases, mut is_whole_for_some) = (Vec::new(), false);
    let writer = Writer::new(&question);
    writer.branches(&tree, &question.parameters, &true.into(), &mut |writer, tree, test| {
        let test = evaluator.evaluate(test)?;
        if test.is(sym::False) {
            return Ok(());
        }
        gather(writer, tree, &question.unknowns, (&[], &test), &mut cases)
    })?;
    let mut solutions = Vec::new();
    for (rules, test) in cases {
        if rules.length() == 0 && !test.is(sym::True) {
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
    let (solve, text) = (
        Symbol::new("Solve"),
        "The solutions fill a region, which rules cannot describe; use Reduce.",
    );
    if is_whole_for_some && solutions.is_empty() {
        return Err(Stop::message("fulldim", text));
    } else if is_whole_for_some {
        let text = "Some solutions fill a region and are left out; Reduce describes them all.";
        evaluator.message(solve, "fulldim", text);
    }
    Ok(rounded_like(statement, Expr::list(solutions)))
}

fn gather(
    writer: &Writer,
    tree: &Tree,
    unknowns: &[usize],
    (rules, test): (&[Expr], &Expr),
    cases: &mut Vec<(Expr, Expr)>,
) -> Outcome<()> {
    let Tree::Split(ranges) = tree else {
        if *tree == Tree::Leaf(true) {
            add_case(cases, Expr::list(rules.to_vec()), test);
        }
        return Ok(());
    };
    let (x, name) = (unknowns[0], writer.name(unknowns[0]));
    for range in ranges.iter().filter(|range| range.above != Tree::Leaf(false)) {
        let span = writer.span(range, x)?;
        let (mut writer, mut rules, mut test) =
            (writer.above(x, &span), rules.to_vec(), test.clone());
        match span.only() {
            Some(value) => {
                rules.push(Expr::rule(name.clone(), value.clone()));
                writer = writer.with_value(x, value.clone());
            }
            None => test = joined(sym::And, [test, span.condition(name)]),
        }
        deep(|| gather(&writer, &range.above, &unknowns[1..], (&rules, &test), cases))?;
    }
    Ok(())
}
