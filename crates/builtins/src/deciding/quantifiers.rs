use habicht_reals::cells::Style;
use habicht_reals::questions::{Answer, describe, eliminate, instance};

use super::domain::{Domain, free_names};
use super::reading::{Question, is_name};
use super::writing::{Writer, joined, rounded_like};
use crate::polynomials::polynomial_input::variable_list;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Exists", 2..=3, |evaluator, args| quantifier(evaluator, args, true))
        .with(Attributes::HoldAll)
        .usage(
            "Exists[x, statement] says that the statement holds for some x, or for some values of \
             a list of variables.\n\
             Exists[x, condition, statement] takes only the x that meet the condition.",
        )
        .examples(&[("Resolve[Exists[x, x > 0, x^2 == a], Reals]", "a > 0")]),
    Builtin::new("ForAll", 2..=3, |evaluator, args| quantifier(evaluator, args, false))
        .with(Attributes::HoldAll)
        .usage(
            "ForAll[x, statement] says that the statement holds for all x, or for all values of a \
             list of variables.\n\
             ForAll[x, condition, statement] takes only the x that meet the condition.",
        )
        .examples(&[("Resolve[ForAll[x, x > 0, x + 1/x >= a], Reals]", "a <= 2")]),
];

/// Evaluates the parts while the bound symbols have no values.
fn quantifier(evaluator: &mut Evaluator, args: &Args, exists: bool) -> Outcome {
    let is_symbol = |name: &Expr| name.as_symbol().is_some();
    let value = evaluator.evaluate(&args[0])?;
    let mut bound = value.clone();
    if args[0].operands(sym::List).iter().all(is_symbol) {
        let is_list_of_names = value.as_list().is_some_and(|names| names.iter().all(is_name));
        bound = if is_symbol(&args[0]) && is_list_of_names { value } else { args[0].clone() };
    }
    let names = variable_list(&bound)?;
    if let Some(wrong) = names.iter().find(|name| !is_name(name)) {
        return Err(Stop::expected("ivar", "a valid variable", wrong));
    }
    let held = Expr::call(sym::Apply, [sym::Hold.into(), Expr::list(args[1..].to_vec())]);
    let hidden = Expr::list(names.iter().filter(|name| is_symbol(name)).cloned());
    let parts = evaluator.evaluate(&Expr::call(sym::Block, [hidden, held]))?;
    match parts.args() {
        [.., body] if body.as_bool() == Some(!exists) => Ok(body.clone()),
        [condition, _] if condition.is(sym::False) => Ok((!exists).into()),
        [body] if !names.iter().any(|name| body.contains(name)) => Ok(body.clone()),
        [condition, body] if condition.is(sym::True) => {
            Ok(args.call.with_args([bound, body.clone()]))
        }
        parts => {
            let whole = args.call.with_args([bound].into_iter().chain(parts.to_vec()));
            Some(whole).filter(|whole| whole != args.call).or_stay()
        }
    }
}

/// An equivalent of a statement in real variables, without quantifiers.
pub fn resolve_over_reals(evaluator: &Evaluator, statement: &Expr) -> Outcome {
    let mut question = Question::read(statement, &[], evaluator.budget())?;
    let answer = eliminate(&mut question.store, question.formula)?;
    if let Answer::Signs(formula) = answer {
        evaluator.budget().check_list_length(question.store.size(formula).into())?;
    }
    Ok(rounded_like(statement, Writer::new(&question).answer(&answer)?))
}

/// The cells of a statement in real variables: for its parameters, and then for the unknowns.
pub fn reduce_over_reals(
    evaluator: &mut Evaluator,
    statement: &Expr,
    unknowns: &[Expr],
    domain: Domain,
) -> Outcome {
    let mut question = Question::read(statement, unknowns, evaluator.budget())?;
    let order = question.order();
    let tree = describe(&mut question.store, question.formula, &order, Style::Short)?;
    let cells = Writer::new(&question).tree(&tree, &order)?;
    // Without the domain, the answer must still say which variables are real.
    let mut silent = Vec::new();
    if domain == Domain::Complexes {
        silent.extend(free_names(statement).into_iter().map(|own| own.0));
        silent.retain(|name| !cells.contains(name));
    }
    let declared =
        silent.into_iter().map(|name| Expr::call(sym::Element, [name, Expr::symbol("Reals")]));
    Ok(rounded_like(statement, joined(sym::And, declared.chain([cells]))))
}

/// For real values of all variables: true if the claim holds wherever the assumptions do, and else
/// false if it fails wherever they do. `None` if neither is so, or is not found with modest work.
pub fn follows(evaluator: &Evaluator, assumptions: &Expr, claim: &Expr) -> Outcome<Option<bool>> {
    const SHARE: f64 = 500_000.0;
    for truth in [true, false] {
        let other = if truth { Expr::call(sym::Not, [claim.clone()]) } else { claim.clone() };
        let case = Expr::list([assumptions.clone(), other]);
        let Question { mut store, formula, .. } =
            match Question::read(&case, &[], evaluator.budget()) {
                Err(Stop::Failure(_) | Stop::Unevaluated) => return Ok(None),
                question => question?,
            };
        if let Some(None) = store.attempt(SHARE, |store| instance(store, formula))? {
            return Ok(Some(truth));
        }
    }
    Ok(None)
}
