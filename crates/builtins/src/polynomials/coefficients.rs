use habicht_expr::bridge::{self, Bridge};
use habicht_expr::inexact::SeriesData;
use habicht_expr::{deep, inexact, numeric};
use habicht_rings::Budget;

use hashbrown::HashSet;

use super::expansion::{parts, reduce_coefficients};
use super::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Coefficient", 2..=3, coefficient)
        .with(Attributes::Listable)
        .options(MODULUS)
        .usage(
            "Coefficient[expr, form] is the coefficient of form, which may be a product of \
             powers. A number in it is matched literally.\n\
             Coefficient[expr, form, n] is that of form^n.",
        )
        .examples(&[
            ("Coefficient[(x + y)^4, x y^3]", "4"),
            ("Coefficient[3 p t + 6 t, 3 t]", "p"),
            ("Coefficient[(x + 2)^2 + a/x, x, {-1, 0}]", "{a, 4}"),
        ]),
    Builtin::new("CoefficientList", 2..=3, coefficient_list)
        .options(MODULUS)
        .usage(
            "CoefficientList[poly, x] lists the coefficients from the constant term up.\n\
             CoefficientList[poly, {x, y, …}] gives a rectangular array.\n\
             CoefficientList[poly, vars, dims] pads or cuts it to the given lengths.",
        )
        .examples(&[
            ("CoefficientList[(x + a)^2, x]", "{a^2, 2 a, 1}"),
            ("CoefficientList[1 + x y^2, {x, y}]", "{{1, 0, 0}, {0, 0, 1}}"),
        ]),
    Builtin::new("Exponent", 2..=3, exponent)
        .with(Attributes::Listable)
        .options(MODULUS)
        .usage(
            "Exponent[expr, form] is the highest power of form in the expanded expr.\n\
             Exponent[expr, form, h] applies h to all its exponents.",
        )
        .examples(&[
            ("Exponent[(x^2 + 1)^3 - x^6, x]", "4"),
            ("Exponent[x + a x^3, x, List]", "{1, 3}"),
            ("Exponent[t^4, 7]", "0"),
            ("Exponent[0, x]", "-Infinity"),
        ]),
    Builtin::new("Collect", 2..=3, collect)
        .options(MODULUS)
        .usage(
            "Collect[expr, x] gathers the terms with equal powers of x, which may be a pattern.\n\
             Collect[expr, {x, y, …}] does so for each in turn.\n\
             Collect[expr, vars, h] applies h to each coefficient.",
        )
        .examples(&[("Collect[a x + b x + (x + 1)^2, x]", "1 + (2 + a + b) x + x^2")]),
    Builtin::new("Variables", 1..=1, |evaluator, args| {
        Ok(Expr::list(variables(&reduced(evaluator, args)?)))
    })
    .options(MODULUS)
    .usage(
        "Variables[expr] lists the independent variables of a polynomial, a fraction or a \
             list of them.",
    )
    .examples(&[("Variables[(x + a[1])^2/y + Sqrt[2] Sin[t]]", "{x, y, a[1], Sin[t]}")]),
    Builtin::new("PolynomialQ", 1..=2, polynomial_q)
        .usage(
            "PolynomialQ[expr, x] tests whether expr is written as a polynomial in x.\n\
             PolynomialQ[expr, {x, y, …}] tests for all of them.",
        )
        .examples(&[(
            "{PolynomialQ[x^2/a + Sin[y], x], PolynomialQ[x + 1/y, {x, y}]}",
            "{True, False}",
        )]),
    Builtin::new("HornerForm", 1..=3, horner_form)
        .usage(
            "HornerForm[poly] nests a polynomial, or both sides of a fraction.\n\
             HornerForm[poly, vars] uses the given variables, the first outermost.\n\
             HornerForm[p/q, vars1, vars2] uses vars2 for the denominator.",
        )
        .examples(&[("HornerForm[1 + 2 x + 3 x^2 + 4 x^4]", "1 + x (2 + x (3 + 4 x^2))")]),
];

/// The first argument, reduced by the option `Modulus`.
fn reduced(evaluator: &Evaluator, args: &Args) -> Outcome {
    match base(args)? {
        base if base.is_integers() && !inexact::occurs_in(&args[..1]) => Ok(args[0].clone()),
        base => on_sides(&args[0], &mut |side| {
            reduce_coefficients(
                inexact::expand(side, evaluator.budget())?,
                &base,
                evaluator.budget(),
            )
        }),
    }
}

/// The same, without the O terms of series in the variables of the second argument.
fn truncated(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn has_series(expr: &Expr, form: &Expr) -> bool {
        match SeriesData::of(expr) {
            Some(series) => {
                form.depends_on(&series.variable)
                    || variables(form).iter().any(|x| expr.depends_on(x))
            }
            None => {
                inexact::may_occur(expr)
                    && deep(|| expr.args().iter().any(|part| has_series(part, form)))
            }
        }
    }
    if !has_series(&args[0], &args[1]) {
        return reduced(evaluator, args);
    }
    let known = super::valuations::normal(evaluator, &args[0])?;
    reduce_coefficients(evaluator.evaluate(&known)?, &base(args)?, evaluator.budget())
}

/// The base and exponent of each factor of a form. A number comes last, and is matched literally.
fn powers(form: &Expr) -> Outcome<Vec<(Expr, Expr)>> {
    let power = |factor: &Expr| match factor.as_pair(sym::Power) {
        Some((base, exponent)) => Ok((base.clone(), exponent.clone())),
        None if factor.root_symbol().is_none() && factor.as_number().is_none() => {
            Err(Stop::expected("ivar", "a valid variable", form))
        }
        None => Ok((factor.clone(), 1.into())),
    };
    let mut factors = form.operands(sym::Times).to_vec();
    factors.sort_by_key(|factor| factor.as_number().is_some());
    factors.iter().map(power).collect()
}

/// The powers of `base` with their coefficients, without those that are zero in disguise.
fn true_terms(expr: &Expr, base: &Expr, budget: &Budget) -> Outcome<Vec<(Expr, Expr)>> {
    let mut terms = Vec::new();
    for (exponent, coefficient) in bridge::collect(expr, base, budget)? {
        if !bridge::counts_as_zero(&coefficient, budget)? {
            terms.push((exponent, coefficient));
        }
    }
    Ok(terms)
}

fn coefficient(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    // The O terms in other variables stay.
    if let Some(mut data) = SeriesData::general(&args[0]) {
        if !args[1].depends_on(&data.variable) {
            for (_, c) in &mut data.series.terms {
                let given = [c.clone()].into_iter().chain(args.call.args()[1..].to_vec());
                *c = evaluator.evaluate(&args.call.with_args(given))?;
            }
            data.series.terms.retain(|term| !term.1.is_zero());
            return Ok(data.to_expr(evaluator.budget())?);
        } else if args[1] == data.base()
            && base(args)?.is_integers()
            && let Some(n) = args.get(2).map_or(Some(Rational::ONE), Expr::as_rational)
        {
            return Ok(data.series.coefficient(&n));
        }
    }
    let (expr, times) = (truncated(evaluator, args)?, args.get(2).cloned().unwrap_or(1.into()));
    match args[1].split_coefficient().0 {
        Some(_) if times.is_zero() => Ok(split_by(&expr, &args[1], evaluator.budget())?[1].clone()),
        Some(_) => coefficient_of(expr, &args[1].power(times), &1.into(), evaluator.budget()),
        None => coefficient_of(expr, &args[1], &times, evaluator.budget()),
    }
}

/// The coefficient of a form, and the other terms.
fn split_by(expr: &Expr, form: &Expr, budget: &Budget) -> Outcome<[Expr; 2]> {
    let coefficient = coefficient_of(expr.clone(), form, &1.into(), budget)?;
    let rest = bridge::expand(&(expr.clone() - coefficient.clone() * form.clone()), budget)?;
    Ok([coefficient, rest])
}

fn coefficient_of(mut rest: Expr, form: &Expr, times: &Expr, budget: &Budget) -> Outcome {
    for (base, exponent) in powers(form)? {
        let wanted = exponent * times.clone();
        if base.as_number().is_some() && wanted.is_one() {
            rest = bridge::expand(&rest, budget)?;
        }
        let found =
            bridge::collect(&rest, &base, budget)?.into_iter().find(|term| term.0 == wanted);
        rest = found.map_or(0.into(), |term| term.1);
    }
    Ok(rest)
}

fn exponent(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (mut terms, budget) = (vec![(None, truncated(evaluator, args)?)], evaluator.budget());
    for (base, unit) in powers(&args[1])? {
        for (least, rest) in std::mem::take(&mut terms) {
            for (exponent, coefficient) in true_terms(&rest, &base, budget)? {
                let count = exponent / unit.clone();
                let least = least
                    .clone()
                    .map_or(count.clone(), |least| Expr::call(sym::Min, [least, count]));
                terms.push((Some(least), coefficient));
            }
        }
    }
    let exponents = evaluator
        .apply(&Expr::symbol("Union"), [Expr::list(terms.into_iter().filter_map(|term| term.0))])?;
    Ok(Expr::call(args.get(2).cloned().unwrap_or(sym::Max.into()), exponents.args().to_vec()))
}

/// The exponents of the variables in each term, with its coefficient, in lexicographic order.
pub fn monomials(
    expr: &Expr,
    variables: &[Expr],
    budget: &Budget,
) -> Outcome<Vec<(Vec<usize>, Expr)>> {
    let mut terms = vec![(Vec::new(), expr.clone())];
    for variable in variables {
        for (exponents, rest) in std::mem::take(&mut terms) {
            for (exponent, coefficient) in true_terms(&rest, variable, budget)? {
                let wrong = || Stop::expected("poly", &format!("a polynomial in {variable}"), expr);
                terms.push((
                    [&exponents[..], &[exponent.as_usize().ok_or_else(wrong)?]].concat(),
                    coefficient,
                ));
            }
        }
    }
    Ok(terms)
}

fn coefficient_list(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn array(terms: &[(Vec<usize>, Expr)], depth: usize, lengths: &[usize]) -> Expr {
        let Some(&length) = lengths.get(depth) else {
            return terms.first().map_or(0.into(), |term| term.1.clone());
        };
        let start = |exponent: usize| terms.partition_point(|term| term.0[depth] < exponent);
        Expr::list(
            (0..length).map(|e| deep(|| array(&terms[start(e)..start(e + 1)], depth + 1, lengths))),
        )
    }
    let expr = truncated(evaluator, args)?;
    let (variables, budget) = (variable_list(&args[1])?, evaluator.budget());
    let given = args.get(2).map(|lengths| {
        let lengths: Option<Vec<_>> =
            lengths.operands(sym::List).iter().map(Expr::as_usize).collect();
        lengths
            .filter(|l| l.len() == variables.len())
            .ok_or_else(|| args.wrong(2, "dims", "one length for each variable"))
    });
    let given = given.transpose()?;
    on_sides(&expr, &mut |poly| {
        let terms = monomials(poly, variables, budget)?;
        let length = |i: usize| terms.iter().map(|term| term.0[i] + 1).max().unwrap_or(0);
        let lengths = given.clone().unwrap_or_else(|| (0..variables.len()).map(length).collect());
        budget.check_list_length(lengths.iter().map(|&n| n.max(1) as f64).product())?;
        Ok(array(&terms, 0, &lengths))
    })
}

fn collect(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    on_sides(&reduced(evaluator, args)?, &mut |side| {
        let mut bases = Vec::new();
        for form in args[1].operands(sym::List) {
            if form.split_coefficient().0.is_some() {
                bases.push(form.clone());
                continue;
            } else if form.root_symbol().is_none() || form.has_head(sym::List) {
                return Err(Stop::expected("ivar", "a valid variable", form));
            } else if habicht_eval::is_literal(form) {
                bases.extend(powers(form)?.into_iter().map(|power| power.0));
                continue;
            }
            for candidate in Bridge::new([side], None, evaluator.budget())?.generators() {
                if evaluator.matches(form, candidate)? {
                    bases.push(candidate.clone());
                }
            }
        }
        collected(side, &bases, args.get(2), evaluator.budget())
    })
}

fn collected(expr: &Expr, bases: &[Expr], wrap: Option<&Expr>, budget: &Budget) -> Outcome {
    let Some((base, later)) = bases.split_first() else {
        return Ok(wrap.map_or(expr.clone(), |head| Expr::call(head.clone(), [expr.clone()])));
    };
    let mut terms = Vec::new();
    let powers = match base.split_coefficient().0 {
        Some(_) => [1.into(), 0.into()]
            .into_iter()
            .zip(split_by(expr, base, budget)?)
            .filter(|term| !term.1.is_zero())
            .collect(),
        None => bridge::collect(expr, base, budget)?,
    };
    for (exponent, coefficient) in powers {
        terms.push(deep(|| collected(&coefficient, later, wrap, budget))? * base.power(exponent));
    }
    Ok(Expr::plus(terms))
}

/// In canonical order.
pub fn variables(expr: &Expr) -> Vec<Expr> {
    fn gather(expr: &Expr, found: &mut HashSet<Expr>, seen: &mut HashSet<Expr>) {
        match (expr.as_packed(), expr.call_head(), expr.as_pair(sym::Power)) {
            (Some(packed), ..) => {
                packed.generators().iter().for_each(|generator| gather(generator, found, seen))
            }
            // Only sharing makes a value this large, and a shared part needs one visit.
            _ if expr.size() > 1 << 22 && !seen.insert(expr.clone()) => {}
            (_, Some(sym::Plus | sym::Times | sym::List), _) => {
                expr.args().iter().for_each(|part| deep(|| gather(part, found, seen)))
            }
            (.., Some((base, exponent))) if exponent.as_rational().is_some() => {
                deep(|| gather(base, found, seen))
            }
            _ if numeric::is_numeric(expr) || expr.as_str().is_some() => {}
            _ => drop(found.insert(expr.clone())),
        }
    }
    let mut found = Default::default();
    gather(expr, &mut found, &mut HashSet::new());
    let mut found = Vec::from_iter(found);
    found.sort_by(Expr::order);
    found
}

/// `false` too once the budget has ended.
fn is_polynomial(expr: &Expr, variables: &[Expr], budget: &Budget) -> bool {
    let inner =
        |part: &Expr| budget.check().is_ok() && deep(|| is_polynomial(part, variables, budget));
    match (expr.as_packed(), expr.call_head(), expr.as_pair(sym::Power)) {
        _ if variables.contains(expr) => true,
        (Some(packed), ..) => packed.generators().iter().all(inner),
        (_, Some(sym::Plus | sym::Times), _) => expr.args().iter().all(inner),
        (.., Some((base, exponent))) if exponent.as_integer().is_some_and(Integer::is_positive) => {
            inner(base)
        }
        _ => !variables.iter().any(|variable| expr.depends_on(variable)),
    }
}

fn polynomial_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let given = args.get(1).map(|given| variable_list(given).map(<[_]>::to_vec)).transpose()?;
    let variables = given.unwrap_or_else(|| variables(&args[0]));
    let (polys, budget) = (args[0].operands(sym::List), evaluator.budget());
    let all = polys.iter().all(|poly| is_polynomial(poly, &variables, budget));
    budget.check()?;
    Ok(all.into())
}

fn horner_form(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn nested(expr: &Expr, variables: &[Expr], budget: &Budget) -> Outcome {
        let Some((x, later)) = variables.split_first() else { return Ok(expr.clone()) };
        let (mut sum, mut above) = (Expr::from(0), None);
        for (exponent, coefficient) in bridge::collect(expr, x, budget)?.into_iter().rev() {
            if exponent.as_rational().is_none() || coefficient.depends_on(x) {
                return Err(Stop::expected("poly", &format!("a polynomial in {x}"), expr));
            }
            budget.check()?;
            let step = above.replace(exponent.clone()).map_or(0.into(), |above| above - exponent);
            sum = sum * x.power(step) + deep(|| nested(&coefficient, later, budget))?;
        }
        Ok(sum * x.power(above.unwrap_or(0.into())))
    }
    on_sides(&args[0], &mut |expr| {
        let side = |poly: &Expr, given: Option<&Expr>| match given {
            Some(given) => nested(poly, variable_list(given)?, evaluator.budget()),
            None => nested(poly, &variables(poly), evaluator.budget()),
        };
        let [above, below] = parts(expr);
        Ok(side(&above, args.get(1))? / side(&below, args[1..].last())?)
    })
}
