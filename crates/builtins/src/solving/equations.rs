use habicht_expr::{Precision, deep};
use hashbrown::HashSet;

use super::polynomial::Polynomials;
use super::radicals::Style;
use super::request::{Point, Request};
use super::statement::{Branch, Domain, Reader};
use crate::deciding::solve_over_reals;
use crate::numbers::numerical::{approximated, digits_in};
use crate::polynomials::coefficients::variables;
use crate::polynomials::polynomial_input::{base, variable_list};
use crate::prelude::*;

const EXACT: &[(&str, &str)] =
    &[("Cubics", "Automatic"), ("Modulus", "0"), ("Quartics", "Automatic")];
const NUMERICAL: &[(&str, &str)] = &[("WorkingPrecision", "MachinePrecision")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Solve", 1..=3, |evaluator, args| Ok(exact(evaluator, args)?.1))
        .options(EXACT)
        .usage(
            "Solve[eqns, vars] lists the complex solutions of polynomial equations, which may \
             have denominators, radicals, ||, != and Element. Parameters are generic. On a curve \
             or a surface, the later unknowns are given in terms of the earlier ones. A multiple \
             root of a single equation in one unknown is repeated.\n\
             Solve[eqns, vars, Reals] lists the real solutions in ascending order. Abs and \
             inequalities may occur.\n\
             Solve[eqns, vars, Integers] and Solve[eqns, vars, Rationals] take linear systems, and \
             those with finitely many complex solutions.\n\
             Cubics and Quartics tell whether those are solved in radicals or by Root objects; \
             Automatic takes radicals where there are parameters. The modulus need not be prime.",
        )
        .examples(&[
            (
                "Solve[x^2 + 2 b x + c == 0, x]",
                "{{x -> -b - Sqrt[b^2 - c]}, {x -> -b + Sqrt[b^2 - c]}}",
            ),
            ("Solve[x^3 == 2 x, x, Reals]", "{{x -> -Sqrt[2]}, {x -> 0}, {x -> Sqrt[2]}}"),
            (
                "Solve[x^2 + y^2 == 25 && x == 3, {x, y}, Reals]",
                "{{x -> 3, y -> -4}, {x -> 3, y -> 4}}",
            ),
            (
                "Solve[{x y == 2, y z == 6, x z == 3}, {x, y, z}]",
                "{{x -> -1, y -> -2, z -> -3}, {x -> 1, y -> 2, z -> 3}}",
            ),
            ("Solve[Sqrt[x + 2] == x, x]", "{{x -> 2}}"),
            ("x /. Solve[x^2 == 1, x, Modulus -> 8]", "{1, 3, 5, 7}"),
        ]),
    Builtin::new("SolveValues", 2..=3, |evaluator, args| {
        exact(evaluator, args).map(|found| values(&args[1], found))
    })
    .options(EXACT)
    .usage("SolveValues[eqns, vars, domain] lists the values that Solve gives to the unknowns.")
    .examples(&[("SolveValues[{x + y == 3, x y == 2}, {x, y}]", "{{1, 2}, {2, 1}}")]),
    Builtin::new("NSolve", 1..=4, |evaluator, args| Ok(numerical(evaluator, args)?.1))
        .options(NUMERICAL)
        .usage(
            "NSolve[eqns, vars] lists the solutions of Solve as machine numbers, without the cost \
             of their exact forms. An expression stands for its being zero.\n\
             NSolve[eqns, vars, Reals] lists the real ones.\n\
             NSolve[eqns, vars, domain, n] gives n digits, all of them proven. The domain is \
             optional.",
        )
        .examples(&[(
            "NSolve[{x^2 + y^2 == 3, x == y^3, y > 0}, {x, y}, Reals, 5]",
            "{{x -> 1.3366, y -> 1.1015}}",
        )]),
    Builtin::new("NSolveValues", 2..=4, |evaluator, args| {
        numerical(evaluator, args).map(|found| values(&args[1], found))
    })
    .options(NUMERICAL)
    .usage("NSolveValues[eqns, vars, domain, n] lists the values that NSolve gives.")
    .examples(&[("NSolveValues[4 x^2 == 1, x]", "{-0.5, 0.5}")]),
    Builtin::new("Roots", 2..=2, |evaluator, args| {
        let (style, base) = (Style::of(args)?, base(args)?);
        roots(evaluator, args, Request { style, base, ..Request::new(Vec::new()) })
    })
    .options(&[("Cubics", "True"), ("Modulus", "0"), ("Quartics", "True")])
    .usage("Roots[lhs == rhs, x] gives the roots of a polynomial equation, as equations.")
    .examples(&[("Roots[x^3 == x^2, x]", "x == 0 || x == 0 || x == 1")]),
    Builtin::new("NRoots", 2..=3, |evaluator, args| {
        let precision = digits_in(evaluator, args.get(2))?;
        roots(evaluator, args, Request { precision, ..Request::new(Vec::new()) })
    })
    .usage("NRoots[lhs == rhs, x, n] gives them as numbers with n digits, or as machine numbers.")
    .examples(&[("NRoots[4 x^2 == 9, x]", "x == -1.5 || x == 1.5")]),
    Builtin::new("ToRules", 1..=1, to_rules)
        .usage(
            "ToRules[eqns] turns alternatives of solved equations, as Roots and Reduce give them, \
             into a sequence of lists of rules.",
        )
        .examples(&[("{ToRules[x == 1 && y == 2 || x == 3]}", "{{x -> 1, y -> 2}, {x -> 3}}")]),
    Builtin::new("SolveAlways", 2..=2, solve_always)
        .usage(
            "SolveAlways[eqns, vars] lists the values of the parameters for which polynomial \
             equations hold for all values of the variables.",
        )
        .examples(&[("SolveAlways[a (x + 1) + b == 2 x, x]", "{{a -> 2, b -> -2}}")]),
    Builtin::inert("Reals")
        .usage("Reals is the domain of real numbers.")
        .examples(&[("Solve[x^2 == -1, x, Reals]", "{}")]),
    Builtin::inert("Complexes")
        .usage("Complexes is the domain of complex numbers.")
        .examples(&[("Length[First[RootIntervals[x^3 - 2, Complexes]]]", "3")]),
];

/// The unknowns, and the lists of rules for them.
type Answer = (Vec<Expr>, Expr);

fn exact(evaluator: &mut Evaluator, args: &Args) -> Outcome<Answer> {
    let (style, base) = (Style::of(args)?, base(args)?);
    solve(evaluator, args, args.len(), Request { style, base, ..Request::new(Vec::new()) })
}

fn numerical(evaluator: &mut Evaluator, args: &Args) -> Outcome<Answer> {
    let has_digits = args.len() == 4 || args.len() == 3 && Domain::named(&args[2]).is_none();
    let digits = if has_digits { &args[args.len() - 1] } else { args.option("WorkingPrecision") };
    let precision = digits_in(evaluator, Some(digits))?;
    let request = Request { precision, ..Request::new(Vec::new()) };
    solve(evaluator, args, args.len() - usize::from(has_digits), request)
}

/// The variables of the equations, also those within `Abs`.
pub fn variables_in(branches: &[Branch]) -> Vec<Expr> {
    fn opened(expr: &Expr) -> Vec<Expr> {
        let inner = |own: Expr| match own.args_of(sym::Abs) {
            Some([part]) => deep(|| opened(part)),
            _ => vec![own],
        };
        variables(expr).into_iter().flat_map(inner).collect()
    }
    variables(&Expr::list(opened(&Expr::list(branches.iter().flat_map(|own| own.zero.clone())))))
}

/// Reads the first `count` arguments.
fn solve(
    evaluator: &mut Evaluator,
    args: &Args,
    count: usize,
    mut request: Request,
) -> Outcome<Answer> {
    let (given, domain) = match &args[1..count] {
        [domain] if Domain::named(domain).is_some() => (None, Some(domain)),
        rest => (rest.first(), rest.get(1)),
    };
    let wrong = |name| Stop::expected("nsup", "Complexes, Reals, Rationals or Integers", name);
    request.domain =
        domain.map(|name| Domain::named(name).ok_or_else(|| wrong(name))).transpose()?;
    let reader =
        Reader { budget: evaluator.budget(), takes_terms: request.precision != Precision::Exact };
    let branches = match (reader.branches(&args[0], true), given, request.domain) {
        // Quantifiers and other logic are the work of the cells.
        (Err(Stop::Failure(_)), Some(given), Some(Domain::Reals)) if !reader.takes_terms => {
            let unknowns = variable_list(given)?;
            return Ok((unknowns.to_vec(), solve_over_reals(evaluator, &args[0], unknowns)?));
        }
        (branches, ..) => branches?,
    };
    request.unknowns = match given {
        Some(given) => variable_list(given)?.to_vec(),
        None => variables_in(&branches),
    };
    if HashSet::<&Expr>::from_iter(&request.unknowns).len() < request.unknowns.len() {
        return Err(args.wrong(1, "ivar", "a list of distinct variables"));
    }
    let solutions = match request.solutions(evaluator, &branches)? {
        Some(points) => as_rules(&points, &request.unknowns),
        None => {
            let statement = Expr::call(sym::Or, branches.iter().map(Branch::statement));
            let found = solve_over_reals(evaluator, &statement, &request.unknowns)?;
            match request.precision {
                Precision::Exact => found,
                precision => evaluator
                    .evaluate(&found)
                    .and_then(|found| approximated(evaluator, &found, precision))?,
            }
        }
    };
    if solutions.args().iter().any(|rules| (1..request.unknowns.len()).contains(&rules.length())) {
        let text = "Equations may not give solutions for all \"solve\" variables.";
        evaluator.message(args.head(), "svars", text);
    }
    Ok((request.unknowns, solutions))
}

fn as_rules(points: &[Point], unknowns: &[Expr]) -> Expr {
    let conditional = |point: &Point| {
        let test = Expr::call(sym::And, point.conditions.clone());
        let value = |value: Expr| match point.conditions.is_empty() {
            true => value,
            false => Expr::call(Symbol::new("ConditionalExpression"), [value, test.clone()]),
        };
        Point {
            values: point.values.iter().map(|own| own.clone().map(value)).collect(),
            conditions: vec![],
        }
    };
    Expr::list(points.iter().map(|point| Expr::list(conditional(point).rules(unknowns))))
}

fn values(shape: &Expr, (unknowns, solutions): Answer) -> Expr {
    Expr::list(solutions.args().iter().map(|rules| {
        let rules =
            hashbrown::HashMap::<_, _>::from_iter(rules.args().iter().filter_map(Expr::as_rule));
        let all =
            Vec::from_iter(unknowns.iter().map(|x| rules.get(x).copied().unwrap_or(x).clone()));
        if shape.has_head(sym::List) { Expr::list(all) } else { Expr::sequence(&all) }
    }))
}

fn roots(evaluator: &mut Evaluator, args: &Args, request: Request) -> Outcome {
    if !args[0].has_head(sym::Equal) && args[0].as_bool().is_none() {
        return Err(args.wrong(0, "neq", "an equation"));
    }
    let [x] = variable_list(&args[1])? else { return Err(args.wrong(1, "ivar", "one variable")) };
    let branches =
        Reader { budget: evaluator.budget(), takes_terms: false }.branches(&args[0], true)?;
    let request = Request { unknowns: vec![x.clone()], ..request };
    let equation = |point: Point| match &point.values[..] {
        [Some(value)] => Expr::call(sym::Equal, [x.clone(), value.clone()]),
        _ => true.into(),
    };
    let points = request.solutions(evaluator, &branches)?.or_stay()?;
    Ok(Expr::call(sym::Or, points.into_iter().map(equation)))
}

fn to_rules(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn ways(evaluator: &Evaluator, statement: &Expr) -> Outcome<Vec<Vec<Expr>>> {
        let mut parts = statement.args().iter().map(|part| deep(|| ways(evaluator, part)));
        match (statement.call_head(), statement.args()) {
            (Some(sym::Equal), [a, b]) => Ok(vec![vec![Expr::rule(a.clone(), b.clone())]]),
            (Some(sym::Unequal), _) => Ok(vec![Vec::new()]),
            (Some(sym::Or), _) => Ok(parts.collect::<Outcome<Vec<_>>>()?.concat()),
            (Some(sym::And), _) => parts.try_fold(vec![Vec::new()], |all, part| {
                let part = part?;
                evaluator.budget().check_list_length(all.len() as f64 * part.len() as f64)?;
                Ok(all
                    .iter()
                    .flat_map(|a| part.iter().map(move |b| [&a[..], b].concat()))
                    .collect())
            }),
            _ => Ok(Vec::from_iter(statement.as_bool().or_stay()?.then(Vec::new))),
        }
    }
    Ok(Expr::sequence(&Vec::from_iter(ways(evaluator, &args[0])?.into_iter().map(Expr::list))))
}

fn solve_always(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let budget = evaluator.budget();
    let mut branches = Reader { budget, takes_terms: false }.branches(&args[0], true)?;
    let always = variable_list(&args[1])?;
    for branch in &mut branches {
        let excludes = args[0].contains(&sym::Unequal.into())
            && branch.nonzero.iter().any(|own| always.iter().any(|x| own.depends_on(x)));
        if excludes || !branch.orders.is_empty() || !branch.members.is_empty() {
            return Err(args.wrong(0, "nsup", "made of equations"));
        }
        let system = Polynomials::new(
            &branch.zero,
            &branch.nonzero,
            always,
            habicht_rings::Base::INTEGERS,
            budget,
        )?;
        let parts = |f: &habicht_poly::Poly| {
            let parts = f.collect_all(|v| system.places.contains(&v)).into_iter();
            parts.map(|own| system.bridge.expanded(own.1)).collect::<Result<Vec<_>, _>>()
        };
        branch.zero = system.zero.iter().map(parts).collect::<Result<Vec<_>, _>>()?.concat();
    }
    // The first parameters are given in terms of the later ones.
    let unknowns = Vec::from_iter(variables_in(&branches).into_iter().rev());
    let request = Request { style: Style::AUTOMATIC, ..Request::new(unknowns) };
    let mut points = request.solutions(evaluator, &branches)?.or_stay()?;
    points.iter_mut().for_each(|point| point.values.reverse());
    let mut solutions = as_rules(&points, &variables_in(&branches)).args().to_vec();
    solutions.sort_by(Expr::order);
    Ok(Expr::list(solutions))
}
