use habicht_reals::cells::Style;
use habicht_reals::questions::{component_points, describe, plain_instance};

use super::domain::{Domain, complex_names, in_real_parts, part_names};
use super::reading::Question;
use super::writing::{Writer, joined, number, rounded_like};
use crate::polynomials::polynomial_input::variable_list;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("FindInstance", 2..=4, find_instance)
        .usage(
            "FindInstance[statement, variables, Reals] lists one point at which the statement \
             holds, or none if there is none. It prefers rational points. Without a domain, the \
             variables that stand in no inequality may be complex.\n\
             FindInstance[statement, variables, Reals, n] lists n points, if there are so many.",
        )
        .examples(&[
            ("FindInstance[x^2 < 2 && x > 1, x, Reals]", "{{x -> 4/3}}"),
            ("FindInstance[x^2 + y^2 < 1 && x y > 1, {x, y}, Reals]", "{}"),
        ]),
    Builtin::new("SemialgebraicComponentInstances", 2..=2, component_instances)
        .usage(
            "SemialgebraicComponentInstances[statement, variables] lists at least one point of \
             each connected part of the real set on which the statement holds.",
        )
        .examples(&[(
            "SemialgebraicComponentInstances[1 < x^2 < 4, x]",
            "{{x -> -3/2}, {x -> 3/2}}",
        )]),
];

pub fn rules(unknowns: &[Expr], values: Vec<Expr>) -> Expr {
    Expr::list(unknowns.iter().zip(values).map(|(x, value)| Expr::rule(x.clone(), value)))
}

/// Real values of the unknowns at which a statement without parameters holds.
pub fn real_instance(
    evaluator: &mut Evaluator,
    statement: &Expr,
    unknowns: &[Expr],
) -> Outcome<Option<Vec<Expr>>> {
    let mut question = Question::read(statement, unknowns, evaluator.budget())?;
    question.check_closed()?;
    if question.parameters.is_empty() {
        let Some(model) = plain_instance(&mut question.store, question.formula)? else {
            return Ok(None);
        };
        let values = question.unknowns.iter().map(|&x| number(&model.value(x), evaluator.budget()));
        return values.collect::<Outcome<_>>().map(Some);
    }
    // With numbers that are not algebraic, the point is written in terms of them.
    let order = question.order();
    let tree = describe(&mut question.store, question.formula, &order, Style::Cylindrical)?;
    let (writer, tree) =
        Writer::new(&question).above_numbers(evaluator, &tree, &question.parameters)?;
    writer.member(tree, &question.unknowns)
}

/// Adds points of a statement until there are `count`. Each is a list of real values.
fn more_instances(
    evaluator: &mut Evaluator,
    statement: &Expr,
    unknowns: &[Expr],
    count: usize,
) -> Outcome<Vec<Vec<Expr>>> {
    let (mut parts, mut points) = (vec![statement.clone()], Vec::new());
    while points.len() < count
        && let Some(point) = real_instance(evaluator, &Expr::list(parts.clone()), unknowns)?
    {
        let differs =
            |(x, value): (&Expr, &Expr)| Expr::call(sym::Unequal, [x.clone(), value.clone()]);
        parts.push(joined(sym::Or, unknowns.iter().zip(&point).map(differs)));
        points.push(point);
    }
    Ok(points)
}

fn find_instance(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (unknowns, budget) = (variable_list(&args[1])?, evaluator.budget().clone());
    let has_count = args.len() == 4 || args.get(2).is_some_and(|own| own.as_number().is_some());
    let count = if has_count { args.natural(args.len() - 1)? } else { 1 };
    budget.check_list_length(count as f64)?;
    let domain = Domain::read(args[..args.len() - usize::from(has_count)].get(2))?;
    let mut complex = Vec::new();
    if domain == Domain::Complexes {
        complex = complex_names(&args[0], &budget)?;
        if let Some(other) = complex.iter().find(|name| !unknowns.contains(name)) {
            return Err(Stop::expected("exvar", "a number or one of the variables", other));
        }
    }
    let real = match domain {
        Domain::Reals => args[0].clone(),
        Domain::Complexes => in_real_parts(&args[0], &[], &budget)?,
    };
    let mut points = match more_instances(evaluator, &real, unknowns, count) {
        // The coefficients may not be real.
        Err(Stop::Failure(_)) if !complex.is_empty() => Vec::new(),
        points => points?,
    };
    if points.len() < count && !complex.is_empty() {
        let parts =
            |x: &Expr| if complex.contains(x) { part_names(x).to_vec() } else { vec![x.clone()] };
        let names = Vec::from_iter(unknowns.iter().flat_map(parts));
        let statement = in_real_parts(&args[0], &complex, &budget)?;
        let whole = |point: Vec<Expr>| {
            let (mut values, units) = (point.into_iter(), [Expr::from(1), Number::i().into()]);
            let mut next = |x: &Expr| {
                let units = units[..parts(x).len()].iter();
                Expr::plus(units.zip(&mut values).map(|(unit, value)| unit.clone() * value))
            };
            Vec::from_iter(unknowns.iter().map(&mut next))
        };
        points =
            more_instances(evaluator, &statement, &names, count)?.into_iter().map(whole).collect();
    }
    Ok(rounded_like(&args[0], Expr::list(points.into_iter().map(|point| rules(unknowns, point)))))
}

fn component_instances(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (unknowns, budget) = (variable_list(&args[1])?, evaluator.budget());
    let Question { mut store, formula, names, unknowns: order, parameters } =
        Question::read(&args[0], unknowns, budget)?;
    if let Some(&x) = parameters.first() {
        return Err(Stop::expected(
            "exvar",
            "an algebraic number or one of the variables",
            &names[x],
        ));
    }
    let mut points = Vec::new();
    for point in component_points(&mut store, formula, &order)? {
        let values = point.iter().map(|value| number(value, budget));
        points.push(rules(unknowns, values.collect::<Outcome<_>>()?));
    }
    points.sort_by(Expr::order);
    points.dedup();
    Ok(rounded_like(&args[0], Expr::list(points)))
}
