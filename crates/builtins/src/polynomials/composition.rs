use habicht_algebra::fraction::Univariate;
use habicht_algebra::{decomposition, symmetric};
use habicht_expr::bridge::{self, Bridge};
use habicht_poly::Fraction;

use super::polynomial_input::variable_list;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Decompose", 2..=2, decompose)
        .usage(
            "Decompose[poly, x] lists polynomials whose composition is poly, the outermost first. \
             None can be decomposed further, except that a power of x stays whole.",
        )
        .examples(&[("Decompose[Expand[(x^2 + x)^4 + 1], x]", "{1 + x, x^4, x + x^2}")]),
    Builtin::new("SymmetricPolynomial", 2..=2, symmetric_polynomial)
        .usage("SymmetricPolynomial[k, {x1, x2, …}] is the sum of all products of k of them.")
        .examples(&[("SymmetricPolynomial[2, {x, y, z}]", "x y + x z + y z")]),
    Builtin::new("SymmetricReduction", 2..=3, symmetric_reduction)
        .usage(
            "SymmetricReduction[f, {x1, x2, …}] is {p, r} with f = p + r, where p is a polynomial \
             in the elementary symmetric ones, and r is 0 if f is symmetric.\n\
             SymmetricReduction[f, {x1, x2, …}, {s1, s2, …}] writes s1, s2, … for them.",
        )
        .examples(&[("SymmetricReduction[x^2 + y^2 + y, {x, y}, {s, p}]", "{-2 p + s^2, y}")]),
];

fn decompose(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, x, polys) = Bridge::in_variable(&args[..1], &args[1], None, evaluator.budget())?;
    let line = Univariate { coefficients: bridge.coefficients(), x };
    let (variable, mut list) = (&args[1], Vec::<Expr>::new());
    let parts = decomposition::decompose(line, &polys[0])?;
    let mut last_power = 1;
    for (place, part) in parts.iter().enumerate() {
        let (terms, degree) = (part.numerator.collect(x), line.degree(part));
        let written = |step: u64| {
            let term = |(exponent, c): (u64, _)| {
                let c = if place > 0 && part.numerator.len() == 1 {
                    1.into()
                } else {
                    bridge.expression(c, &part.denominator)?
                };
                Outcome::Ok(c * variable.power(exponent / step))
            };
            terms.iter().cloned().map(term).collect::<Outcome<Vec<_>>>().map(Expr::plus)
        };
        let is_power = degree > 1 && terms.iter().all(|term| term.0 == 0 || term.0 == degree);
        let outer = written(if is_power { degree } else { 1 })?;
        if !is_power || outer != *variable {
            list.push(outer);
            last_power = 1;
        }
        if is_power {
            list.truncate(list.len() - usize::from(last_power > 1));
            last_power *= degree;
            list.push(variable.power(last_power));
        }
    }
    Ok(Expr::list(list))
}

fn symmetric_polynomial(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (degree, values) = (args.natural(0)?, args.list(1)?);
    if degree > values.len() {
        return Err(args.wrong(0, "spdeg", "between 0 and the number of variables"));
    }
    elementary(evaluator, values, degree)
}

fn elementary(evaluator: &Evaluator, values: &[Expr], degree: usize) -> Outcome {
    let budget = evaluator.budget();
    let smaller = degree.min(values.len() - degree);
    budget
        .check_terms((0..smaller).map(|k| (values.len() - k) as f64 / (k + 1) as f64).product())?;
    let product = |subset: Vec<usize>| {
        budget.check()?;
        Expr::try_times(&Vec::from_iter(subset.iter().map(|&i| values[i].clone())), budget)
    };
    let terms = habicht_poly::subsets(values.len(), degree).map(product);
    Ok(Expr::try_plus(&terms.collect::<Result<Vec<_>, _>>()?, budget)?)
}

fn symmetric_reduction(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (variables, budget) = (variable_list(&args[1])?, evaluator.budget());
    let bridge = Bridge::new(variables.iter().chain(&args[..1]), None, budget)?;
    let places = variables.iter().map(|x| bridge.variable(x)).collect::<Result<Vec<_>, _>>()?;
    if (0..places.len()).any(|k| places[..k].contains(&places[k])) {
        return Err(args.wrong(1, "ivar", "a list of different variables"));
    } else if args.len() == 3 && args[2].as_list().is_none_or(|names| names.len() != places.len()) {
        return Err(args.wrong(2, "spnames", "a list with one name for each variable"));
    }
    let Fraction { numerator, denominator } = bridge.polynomial(&args[0], &places)?;
    let [whole, rest] = symmetric::reduce(bridge.ring(), &bridge.cleaned(numerator)?, &places)?;
    let name = |k: usize| {
        args.get(2).map_or_else(
            || elementary(evaluator, variables, k + 1),
            |all| Ok(all.args()[k].clone()),
        )
    };
    let mut terms = Vec::new();
    for (monomial, coefficient) in whole.collect_all(|v| places.contains(&v)) {
        let mut factors = vec![bridge.expression(coefficient, &denominator)?];
        for (k, &place) in
            places.iter().enumerate().filter(|(_, place)| monomial.degree(**place) > 0)
        {
            factors.push(name(k)?.power(monomial.degree(place)));
        }
        terms.push(Expr::times(factors));
    }
    Ok(Expr::list([
        Expr::plus(terms),
        bridge::expand(&bridge.expression(rest, &denominator)?, budget)?,
    ]))
}
