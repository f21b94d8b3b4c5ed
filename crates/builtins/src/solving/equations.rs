use habicht_algebra::roots::Root;
use habicht_algebra::solve::{self, Zeros};
use habicht_expr::bridge::{Bridge, counts_as_zero, exactly};
use habicht_expr::{Precision, deep, numeric};
use habicht_poly::{Fraction, Poly};

use super::roots::written;
use crate::polynomials::coefficients::variables;
use crate::polynomials::matrix_input::note_inexact_symbols;
use crate::polynomials::polynomial_input::variable_list;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Solve", 1..=3, solve)
        .usage(
            "Solve[eqns, vars] lists the complex solutions of a linear system, of polynomial or \
             rational equations with numerical \
             coefficients in one or two unknowns, or of one \
             equation with parameters \
             whose factors are quadratic or have two terms. Parameters \
             are generic.\n\
             Solve[eqns, vars, Reals] lists the real solutions of polynomial or rational \
             equations in one or two unknowns, exactly and in ascending order. Unless the system \
             is linear, the coefficients are numbers and the solutions must be finitely many. \
             Inequalities among eqns select from them. A multiple root of a single equation in \
             one unknown is repeated.",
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
        ]),
    Builtin::inert("Reals")
        .usage("Reals is the domain of real numbers.")
        .examples(&[("Solve[x^2 == -1, x, Reals]", "{}")]),
    Builtin::inert("Complexes")
        .usage("Complexes is the domain of complex numbers.")
        .examples(&[("Length[First[RootIntervals[x^3 - 2, Complexes]]]", "3")]),
];

fn unsupported(cause: &str) -> Stop {
    Stop::message(
        "nsup",
        format!(
            "{cause}. Supported are linear systems, polynomial equations with numerical \
             coefficients in one or two unknowns, and over Complexes one equation with parameters \
             whose factors are quadratic or have two terms."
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
            differences
                .extend(system.args().windows(2).map(|sides| difference(&sides[0], &sides[1])));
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

/// Reals are not subtracted here, where they would lose digits.
fn difference(a: &Expr, b: &Expr) -> Expr {
    if exactly(a) == *a && exactly(b) == *b {
        return a.clone() - b.clone();
    }
    Expr::call(sym::Plus, [a.clone(), Expr::call(sym::Times, [(-1).into(), b.clone()])])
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

/// The values of the unknowns; one that stays free has none.
type Point = Vec<Option<Expr>>;

fn solve(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let is_domain = |arg: &Expr| {
        arg.as_symbol().is_some_and(|name| {
            matches!(&*name.name(), "Reals" | "Complexes" | "Integers" | "Rationals")
        })
    };
    let (given, domain) = match &args[1..] {
        [domain] if is_domain(domain) => (None, Some(domain)),
        rest => (rest.first(), rest.get(1)),
    };
    let mut real = domain == Some(&Expr::symbol("Reals"));
    if let Some(domain) = domain.filter(|&domain| !real && *domain != Expr::symbol("Complexes")) {
        return Err(unsupported(&format!(
            "The domain {} is neither Reals nor Complexes",
            domain.abbreviated()
        )));
    }
    let (mut differences, mut conditions) = (Vec::new(), Vec::new());
    read(&args[0], &mut differences, &mut conditions)?;
    let unknowns = match given {
        Some(given) => variable_list(given)?.to_vec(),
        None => variables(&Expr::list(differences.clone())),
    };
    // An unknown in an inequality is real.
    let is_ordered = |x| conditions.iter().any(|c| !c.has_head(sym::Unequal) && c.depends_on(x));
    real |= domain.is_none() && unknowns.iter().all(is_ordered);
    let bridge = Bridge::new(differences.iter().chain(&unknowns), None, evaluator.budget())?;
    note_inexact_symbols(&bridge);
    let places = unknowns.iter().map(|x| bridge.variable(x)).collect::<Result<Vec<_>, _>>()?;
    if (1..places.len()).any(|i| places[..i].contains(&places[i])) {
        return Err(args.wrong(1, "ivar", "a list of distinct variables"));
    }
    let mut polys = Vec::new();
    for difference in &differences {
        let f = bridge.fraction(difference)?.cancelled(bridge.ring())?.numerator;
        let f = bridge.coefficients().without_zeros(f, true)?;
        polys.extend((!f.is_zero()).then_some(f));
    }
    if polys.is_empty() {
        return match conditions.is_empty() {
            true => Ok(Expr::list([Expr::list::<Expr>([])])),
            false => Err(unsupported("There is no equation")),
        };
    }
    let mut solutions = Vec::new();
    'points: for point in points(evaluator, &bridge, &polys, &places, real)? {
        let rules = |values: &[Option<Expr>]| {
            let rule =
                |(x, value): (&Expr, &Option<Expr>)| Some(Expr::rule(x.clone(), value.clone()?));
            Expr::list(unknowns.iter().zip(values).filter_map(rule))
        };
        for condition in &conditions {
            let there = evaluator
                .apply(&sym::ReplaceAll.into(), [exactly(condition), exactly(&rules(&point))])?;
            let holds = match there.as_pair(sym::Unequal) {
                // Parameters are generic.
                Some((a, b)) => {
                    Some(!counts_as_zero(&(a.clone() - b.clone()), evaluator.budget())?)
                }
                None => there.as_bool(),
            };
            if !holds
                .ok_or_else(|| unsupported(&format!("{} cannot be decided", there.abbreviated())))?
            {
                continue 'points;
            }
        }
        let rounded = |value: Expr| match bridge.precision() {
            Precision::Exact => Ok(value),
            precision => Ok(numeric::approximate(&value, precision, evaluator.budget())?
                .map_or(value, Expr::from)),
        };
        let point = point.into_iter().map(|value| value.map(rounded).transpose());
        solutions.push(rules(&point.collect::<Outcome<Point>>()?));
    }
    if solutions.iter().any(|rules| rules.length() < unknowns.len()) {
        evaluator.message(
            args.head(),
            "svars",
            "Equations may not give solutions for all \"solve\" variables.".to_owned(),
        );
    }
    if !real {
        solutions.sort_by(Expr::order);
    }
    Ok(Expr::list(solutions))
}

/// The common zeros of nonzero polynomials.
fn points(
    evaluator: &Evaluator,
    bridge: &Bridge,
    polys: &[Poly],
    places: &[usize],
    real: bool,
) -> Outcome<Vec<Point>> {
    let coefficients = bridge.coefficients();
    let (used, absent): (Vec<usize>, Vec<usize>) =
        places.iter().partition(|&&x| polys.iter().any(|f| f.degree(x) > 0));
    if used.is_empty() {
        return Ok(Vec::new());
    } else if !absent.is_empty() {
        let widened = |point: Point| {
            let value = |x| used.iter().position(|own| own == x).and_then(|i| point[i].clone());
            places.iter().map(value).collect()
        };
        return Ok(points(evaluator, bridge, polys, &used, real)?
            .into_iter()
            .map(widened)
            .collect());
    }
    let others =
        Vec::from_iter(polys.iter().flat_map(Poly::occurring).filter(|v| !places.contains(v)));
    let unit =
        others.iter().copied().find(|&v| real && bridge.generators()[v] == Number::i().into());
    let mut stays_real = true;
    for &v in others.iter().filter(|&&v| real && Some(v) != unit) {
        stays_real &= bridge.generators()[v].as_symbol().is_some()
            || numeric::sign(&bridge.generators()[v], evaluator.budget())?.is_some()
            || coefficients.is_numeric(v)
                && coefficients.sign(&bridge.ring().variable(v))?.is_some();
    }
    if let Some(unit) = unit.filter(|_| stays_real && places.len() > 1) {
        let mut parts = Vec::new();
        for part in
            polys.iter().flat_map(|f| solve::real_and_imaginary_part(bridge.ring(), f, unit))
        {
            parts.extend((!coefficients.is_zero(&part)?).then_some(part));
        }
        return points(evaluator, bridge, &parts, places, real);
    }
    if stays_real && unit.is_none() && polys.iter().all(|f| solve::is_linear(f, places)) {
        let Some(values) = solve::solve_linear(coefficients, polys, places)? else {
            return Ok(vec![]);
        };
        let write = |value: Fraction| bridge.expression(value.numerator, &value.denominator);
        let point = values.into_iter().map(|value| value.map(write).transpose());
        return Ok(vec![point.collect::<Result<_, _>>()?]);
    }
    let parameter = others.iter().find(|&&v| !coefficients.is_numeric(v));
    if let ([f], &[x], false) = (polys, places, real)
        && (parameter.is_some() || bridge.precision() == Precision::Exact)
    {
        return Ok(zeros(evaluator, bridge, f, x)?
            .into_iter()
            .map(|zero| vec![Some(zero)])
            .collect());
    }
    if let Some(&v) = parameter {
        return Err(unsupported(&format!(
            "{} is neither an unknown nor an algebraic number",
            bridge.generators()[v].abbreviated()
        )));
    }
    let points: Vec<Vec<Root>> = match *places {
        [x] => solve::solve_line(coefficients, polys, x, !real)?
            .into_iter()
            .map(|root| vec![root])
            .collect(),
        [x, y] => {
            let solve = if real { solve::solve_plane } else { solve::solve_complex_plane };
            solve(coefficients, polys, [x, y])?.into_iter().map(Vec::from).collect()
        }
        _ => return Err(unsupported(&format!("There are {} unknowns", places.len()))),
    };
    let write =
        |point: &Vec<Root>| point.iter().map(|root| value(evaluator, root).map(Some)).collect();
    points.iter().map(write).collect()
}

/// The complex zeros of one polynomial with multiplicity.
fn zeros(evaluator: &Evaluator, bridge: &Bridge, f: &Poly, x: usize) -> Outcome<Vec<Expr>> {
    let (budget, mut all) = (evaluator.budget(), Vec::new());
    for (zeros, multiplicity) in
        solve::zeros(bridge.coefficients(), f, x, |c| bridge.is_positive(c))?
    {
        let own = match zeros {
            Zeros::Single(value) => vec![bridge.expression(value.numerator, &value.denominator)?],
            Zeros::Radicals { radicand, index } => {
                let root = |c| bridge.expanded(c).map(|c| c.power(Rational::new(1, index)));
                let first = root(radicand.numerator)? / root(radicand.denominator)?;
                let turned = |k| {
                    let turn =
                        Expr::from(-1).try_power(&Rational::new(2 * k, index).into(), budget)?;
                    Expr::try_times(&[turn, first.clone()], budget)
                };
                (0..index).map(turned).collect::<Result<_, _>>()?
            }
            Zeros::Pair { centre, radicand, denominator } => {
                let (root, above, below) = (
                    bridge.expanded(radicand)?.sqrt(),
                    bridge.expanded(centre)?,
                    bridge.expanded(denominator)?,
                );
                [-root.clone(), root].map(|root| (above.clone() + root) / below.clone()).into()
            }
            Zeros::Roots(roots) => {
                roots.iter().map(|root| value(evaluator, root)).collect::<Outcome<_>>()?
            }
            Zeros::Unsolved(n) => {
                return Err(unsupported(&format!("A factor of degree {n} has parameters")));
            }
        };
        (0..multiplicity).for_each(|_| all.extend_from_slice(&own));
    }
    Ok(all)
}

/// A root, as a radical where it is real and its minimal polynomial has two terms.
fn value(evaluator: &Evaluator, root: &Root) -> Outcome {
    let (f, degree) = (root.polynomial(), root.polynomial().len() - 1);
    if matches!(root, Root::Real(_)) && degree > 2 && f[1..degree].iter().all(Integer::is_zero) {
        let negative = if degree % 2 == 1 { f[0].is_positive() } else { root.index() == 0 };
        let size = Expr::from(Rational::new(f[0].abs(), f[degree].clone()))
            .power(Rational::new(1, degree));
        return Ok(if negative { -size } else { size });
    }
    written(evaluator, root)
}
