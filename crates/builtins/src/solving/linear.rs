//! Linear systems that are read term by term: large sparse ones, and those over the integers.

use habicht_expr::Precision;
use habicht_expr::bridge::{self, Bridge};
use habicht_poly::Fraction;
use habicht_systems::linear::{self, Form, Lattice};
use hashbrown::{HashMap, HashSet};
use std::collections::BTreeMap;

use super::auxiliary::holds_any;
use super::request::{Point, Request, made_exact};
use super::statement::Branch;
use crate::deciding::precision_of;
use crate::prelude::*;

/// The exact coefficients of each expression, if all are linear.
fn forms(
    evaluator: &mut Evaluator,
    exprs: &[Expr],
    unknowns: &[Expr],
) -> Outcome<Option<Vec<Form<Expr>>>> {
    let places: HashMap<&Expr, usize> = unknowns.iter().zip(0..).collect();
    let (all, mut forms) = (HashSet::from_iter(unknowns), Vec::new());
    for expr in exprs {
        let (expr, mut form) = (made_exact(evaluator, expr)?, BTreeMap::<_, Vec<_>>::new());
        for term in bridge::expand(&expr, evaluator.budget())?.operands(sym::Plus) {
            let mut factors = term.operands(sym::Times).to_vec();
            let found = factors.iter().position(|factor| places.contains_key(factor));
            let place = found.map_or(unknowns.len(), |i| places[&factors.remove(i)]);
            if factors.iter().any(|factor| holds_any(factor, &all)) {
                return Ok(None);
            }
            form.entry(place).or_default().push(Expr::times(factors));
        }
        forms.push(form.into_iter().map(|(place, terms)| (place, Expr::plus(terms))).collect());
    }
    Ok(Some(forms))
}

/// The solutions, if the system is linear, and so large and sparse that a matrix would be a waste.
pub fn sparse(
    evaluator: &mut Evaluator,
    request: &Request,
    branch: &Branch,
    is_real: bool,
) -> Outcome<Option<Vec<Point>>> {
    const FEWEST_UNKNOWNS: usize = 64;
    /// At least so many entries for each that is not zero.
    const SPARSITY: usize = 8;
    let (unknowns, count) = (&request.unknowns, request.unknowns.len());
    if count < FEWEST_UNKNOWNS || branch.zero.is_empty() && branch.has_conditions() {
        return Ok(None);
    }
    let Some(forms) = forms(evaluator, &branch.zero, unknowns)? else { return Ok(None) };
    let entries = forms.iter().flatten().map(|entry| &entry.1);
    if SPARSITY * entries.clone().count() > count * forms.len()
        || is_real && entries.clone().any(|entry| entry.as_rational().is_none())
    {
        return Ok(None);
    }
    let (bridge, mut rows) =
        (Bridge::new(entries, request.base.clone(), evaluator.budget())?, vec![]);
    for form in &forms {
        let entries =
            form.iter().map(|entry| bridge.fraction(&entry.1)).collect::<Result<Vec<_>, _>>()?;
        let whole = Fraction::clear_denominators(bridge.ring(), &entries)?.1;
        rows.push(form.iter().map(|entry| entry.0).zip(whole).collect());
    }
    let found = linear::solve_sparse(bridge.coefficients(), &rows, count)?;
    // Rounded equations that depend on each other need pivots that stand out from the rounding.
    let is_regular =
        forms.len() == count && found.as_ref().is_some_and(|all| all.iter().all(Option::is_some));
    if !is_regular && branch.zero.iter().any(|expr| precision_of(expr) != Precision::Exact) {
        return Ok(None);
    }
    let Some(values) = found else { return Ok(Some(Vec::new())) };
    let term = |(place, c): (usize, Fraction)| {
        let unknown = unknowns.get(place).cloned().unwrap_or(1.into());
        Ok(bridge.expression(c.numerator, &c.denominator)? * unknown)
    };
    let sum = |form: Form<Fraction>| {
        form.into_iter().map(term).collect::<Outcome<Vec<_>>>().map(Expr::plus)
    };
    let values =
        values.into_iter().map(|value| value.map(sum).transpose()).collect::<Outcome<_>>()?;
    Ok(Some(vec![Point { values, conditions: Vec::new() }]))
}

/// The coefficients and then the constant, times a positive number that makes them integers.
fn integers(form: &Form<Expr>, count: usize) -> Option<Vec<Integer>> {
    let mut dense = vec![Rational::ZERO; count + 1];
    for (place, entry) in form {
        dense[*place] = entry.as_rational()?;
    }
    Some(Rational::clear_denominators(&dense).1)
}

/// The integer solutions of linear equations with rational coefficients: one by one if linear
/// inequalities bound them, and else in terms of `C[1]`, `C[2]`, ….
pub fn over_integers(
    evaluator: &mut Evaluator,
    unknowns: &[Expr],
    branch: &Branch,
) -> Outcome<Option<Vec<Point>>> {
    let count = unknowns.len();
    let whole = |forms: Vec<Form<Expr>>| forms.iter().map(|form| integers(form, count)).collect();
    let equations: Option<Vec<_>> = forms(evaluator, &branch.zero, unknowns)?.and_then(whole);
    let Some(equations) = equations else { return Ok(None) };
    let Some(Lattice { point, steps }) =
        linear::solve_over_integers(&equations, count, evaluator.budget())?
    else {
        return Ok(Some(Vec::new()));
    };
    let mut bounds = Vec::new();
    for order in &branch.orders {
        let gap = super::statement::difference(&order.args()[0], &order.args()[1]);
        let Some(row) = forms(evaluator, &[gap], unknowns)?
            .and_then(whole)
            .and_then(|mut rows: Vec<_>| rows.pop())
        else {
            continue;
        };
        let dot = |vector: &Vec<Integer>| {
            row.iter().zip(vector).fold(Integer::ZERO, |sum, (a, b)| sum + a * b)
        };
        let constant = dot(&point) + &row[count] - i64::from(order.has_head(sym::Greater));
        bounds.push([constant].into_iter().chain(steps.iter().map(dot)).collect());
    }
    let at = |weights: Vec<Expr>| {
        let moves = |j: usize| {
            steps.iter().zip(&weights).map(move |(step, w)| w.clone() * step[j].clone().into())
        };
        Point::at((0..count).map(|j| Expr::plus(moves(j).chain([point[j].clone().into()]))))
    };
    if let Some(all) = linear::integer_points(&bounds, steps.len(), evaluator.budget())? {
        return Ok(Some(
            all.into_iter().map(|own| at(own.into_iter().map(Expr::from).collect())).collect(),
        ));
    }
    let given = Expr::list([branch.statement(), Expr::list(unknowns.to_vec())]);
    let constants = (1usize..).map(|k| Expr::call(Symbol::new("C"), [k.into()]));
    let names = Vec::from_iter(constants.filter(|name| !given.contains(name)).take(steps.len()));
    let members = if let [only] = &names[..] {
        only.clone()
    } else {
        Expr::call(sym::Alternatives, names.clone())
    };
    let conditions = vec![Expr::call(sym::Element, [members, Expr::symbol("Integers")])];
    Ok(Some(vec![Point { conditions, ..at(names) }]))
}
