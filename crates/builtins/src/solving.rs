use habicht_expr::bridge::{Bridge, in_radicals};
use habicht_expr::{Precision, deep, numeric};
use habicht_poly::roots::{self, Root};

use crate::coefficients::variables;
use crate::polynomial_input::variable_list;
use crate::prelude::*;
use crate::roots::written;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Solve", 1..=3, solve).doc(
        "Solve[eqns, vars, Reals] lists the real solutions of polynomial or rational equations in one or two unknowns, exactly and in ascending order. The coefficients are numbers, and the solutions must be finitely many. Inequalities among eqns select from them. A multiple root of a single equation in one unknown is repeated.",
        &[("Solve[x^3 == 2 x, x, Reals]", "{{x -> -Sqrt[2]}, {x -> 0}, {x -> Sqrt[2]}}"), ("Solve[x^2 + y^2 == 25 && x == 3, {x, y}, Reals]", "{{x -> 3, y -> -4}, {x -> 3, y -> 4}}")],
    ),
    Builtin::inert("Reals").doc("Reals is the domain of real numbers.", &[("Solve[x^2 == -1, x, Reals]", "{}")]),
    Builtin::inert("Complexes").doc("Complexes is the domain of complex numbers.", &[("Length[First[RootIntervals[x^3 - 2, Complexes]]]", "3")]),
];

fn unsupported(cause: &str) -> Stop {
    Stop::message(
        "nsup",
        format!(
            "{cause}. Supported is Solve[eqns, vars, Reals], for polynomial equations with numerical coefficients in one or two unknowns."
        ),
    )
}

/// Sorts a system into differences that must vanish and other conditions.
fn read(system: &Expr, differences: &mut Vec<Expr>, conditions: &mut Vec<Expr>) -> Outcome<()> {
    match system.call_head() {
        Some(sym::List | sym::And) => {
            return system
                .args()
                .iter()
                .try_for_each(|part| deep(|| read(part, differences, conditions)));
        }
        Some(sym::Equal)
            if system.args().iter().all(|side| {
                side.as_list().is_some_and(|side| side.len() == system.args()[0].length())
            }) =>
        {
            let entry = |i: usize| {
                system.with_args(system.args().iter().map(|side| side.args()[i].clone()))
            };
            return (0..system.args().first().map_or(0, Expr::length))
                .try_for_each(|i| deep(|| read(&entry(i), differences, conditions)));
        }
        Some(sym::Equal) => {
            differences.extend(
                system
                    .args()
                    .windows(2)
                    .map(|sides| in_radicals(&(sides[0].clone() - sides[1].clone()))),
            );
            system.args().iter().for_each(|side| note_poles(side, conditions));
        }
        Some(
            sym::Unequal
            | sym::Less
            | sym::LessEqual
            | sym::Greater
            | sym::GreaterEqual
            | sym::Inequality,
        ) => {
            note_poles(system, conditions);
            conditions.push(system.clone());
        }
        _ if system.is(sym::False) => differences.push(1.into()),
        _ if system.is(sym::True) => {}
        _ => {
            return Err(unsupported(&format!(
                "{} is not an equation or an inequality",
                system.abbreviated()
            )));
        }
    }
    Ok(())
}

/// Demands that no denominator vanishes, inner ones first.
fn note_poles(expr: &Expr, conditions: &mut Vec<Expr>) {
    if expr.as_packed().is_none() {
        expr.args().iter().for_each(|part| deep(|| note_poles(part, conditions)));
    }
    if let Some((base, _)) = expr
        .as_pair(sym::Power)
        .filter(|power| power.1.as_number().is_some_and(Number::is_negative))
    {
        conditions.push(Expr::call(sym::Unequal, [base.clone(), 0.into()]));
    }
}

fn solve(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if args.len() == 1 || args[args.len() - 1] != Expr::symbol("Reals") {
        return Err(unsupported("The domain is not Reals"));
    }
    let (mut differences, mut conditions) = (Vec::new(), Vec::new());
    read(&args[0], &mut differences, &mut conditions)?;
    let unknowns = if args.len() == 3 {
        variable_list(&args[1])?.to_vec()
    } else {
        variables(&Expr::list(differences.clone()))
    };
    if differences.is_empty() {
        return if conditions.is_empty() {
            Ok(Expr::list([Expr::list::<Expr>([])]))
        } else {
            Err(unsupported("There is no equation"))
        };
    }
    let bridge = Bridge::new(differences.iter().chain(&unknowns), None, evaluator.budget())?;
    let (relations, places) = (
        bridge.relations(),
        unknowns.iter().map(|x| bridge.variable(x)).collect::<Result<Vec<_>, _>>()?,
    );
    let mut polys = Vec::new();
    for difference in &differences {
        let f = bridge.fraction(difference)?.cancelled(bridge.ring())?.numerator;
        if let Some(v) =
            bridge.occurring(&f).find(|v| !places.contains(v) && !relations.is_numeric(*v))
        {
            return Err(unsupported(&format!(
                "{} is neither an unknown nor an algebraic number",
                bridge.generators()[v].abbreviated()
            )));
        }
        polys.extend((!relations.is_zero(&f)?).then_some(f));
    }
    let points: Vec<Vec<Root>> = match places[..] {
        _ if polys.is_empty() && conditions.is_empty() => {
            return Ok(Expr::list([Expr::list::<Expr>([])]));
        }
        [x] if !polys.is_empty() => {
            roots::solve_line(relations, &polys, x)?.into_iter().map(|root| vec![root]).collect()
        }
        [x, y] if x != y => {
            roots::solve_plane(relations, &polys, [x, y])?.into_iter().map(Vec::from).collect()
        }
        _ => {
            return Err(unsupported(&format!(
                "There are {} equations and {} unknowns",
                polys.len(),
                places.len()
            )));
        }
    };
    let mut solutions = Vec::new();
    'points: for point in points {
        let values = match (&polys[..], &places[..]) {
            // A linear equation keeps the radicals that it was written with.
            ([f], &[x]) if f.degree(x) == 1 && bridge.precision() == Precision::Exact => {
                vec![bridge.expression(-f.coefficient_of(x, 0), &f.coefficient_of(x, 1))?]
            }
            _ => point.iter().map(|root| value(evaluator, root)).collect::<Outcome<Vec<_>>>()?,
        };
        let rules = |values: Vec<Expr>| {
            Expr::list(unknowns.iter().zip(values).map(|(x, value)| Expr::rule(x.clone(), value)))
        };
        for condition in &conditions {
            let holds = evaluator
                .apply(&sym::ReplaceAll.into(), [condition.clone(), rules(values.clone())])?;
            if !holds
                .as_bool()
                .ok_or_else(|| unsupported(&format!("{} cannot be decided", holds.abbreviated())))?
            {
                continue 'points;
            }
        }
        let rounded = |value: Expr| match bridge.precision() {
            Precision::Exact => Ok(value),
            precision => Ok(numeric::approximate(&value, precision, evaluator.budget())?
                .map_or(value, Expr::from)),
        };
        solutions.push(rules(values.into_iter().map(rounded).collect::<Outcome<_>>()?));
    }
    Ok(Expr::list(solutions))
}

/// A real root, as a radical where its minimal polynomial has two terms.
fn value(evaluator: &Evaluator, root: &Root) -> Outcome {
    let (f, degree) = (root.polynomial(), root.polynomial().len() - 1);
    if degree > 2 && f[1..degree].iter().all(Integer::is_zero) {
        let negative = if degree % 2 == 1 { f[0].is_positive() } else { root.index() == 0 };
        let size = Expr::from(Rational::new(f[0].abs(), f[degree].clone()))
            .power(Rational::new(1, degree));
        return Ok(if negative { -size } else { size });
    }
    written(evaluator, root)
}
