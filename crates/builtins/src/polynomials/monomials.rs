use habicht_poly::order::{MonomialOrder, NamedOrder};

use super::coefficients::{monomials, variables};
use super::expansion::reduce_coefficients;
use super::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("CoefficientRules", 1..=3, |ev, args| {
        listed(ev, args, |_, exponents, c| Expr::rule(Expr::list(exponents), c))
    })
    .options(MODULUS)
    .usage(
        "CoefficientRules[poly, vars] lists the rules exponents -> coefficient, in descending \
             lexicographic order.\n\
             CoefficientRules[poly, vars, order] takes a weight matrix, or \"Lexicographic\", \
             \"DegreeLexicographic\" or \"DegreeReverseLexicographic\", each also with \
             \"Negative\" in front.",
    )
    .examples(&[(
        "CoefficientRules[(x + 2 y)^2, {x, y}]",
        "{{2, 0} -> 1, {1, 1} -> 4, {0, 2} -> 4}",
    )]),
    Builtin::new("MonomialList", 1..=3, |ev, args| listed(ev, args, term))
        .options(MODULUS)
        .usage(
            "MonomialList[poly, vars, order] lists the terms, in the order of CoefficientRules. \
             The last two arguments are optional.",
        )
        .examples(&[("MonomialList[x + y^2 + 3, {x, y}, \"DegreeLexicographic\"]", "{y^2, x, 3}")]),
    Builtin::new("FromCoefficientRules", 2..=2, from_rules)
        .usage(
            "FromCoefficientRules[rules, vars] is the polynomial with the given CoefficientRules.",
        )
        .examples(&[("FromCoefficientRules[{{2, 0} -> a, {0, 1} -> 3}, {x, y}]", "a x^2 + 3 y")]),
];

fn term(variables: &[Expr], exponents: Vec<usize>, coefficient: Expr) -> Expr {
    Expr::times(variables.iter().zip(exponents).map(|(x, e)| x.power(e)).chain([coefficient]))
}

fn from_rules(_: &mut Evaluator, args: &Args) -> Outcome {
    let variables = variable_list(&args[1])?;
    let read = |rule: &Expr| {
        let (exponents, coefficient) =
            rule.as_rule().filter(|rule| rule.0.length() == variables.len())?;
        let exponents = exponents.args().iter().map(Expr::as_usize).collect::<Option<_>>()?;
        Some(term(variables, exponents, coefficient.clone()))
    };
    let terms: Option<Vec<_>> = args.list(0)?.iter().map(read).collect();
    Ok(Expr::plus(
        terms.ok_or_else(|| args.wrong(0, "rules", "a list of rules exponents -> coefficient"))?,
    ))
}

pub fn monomial_order(given: Option<&Expr>, count: usize) -> Option<MonomialOrder> {
    if let Some(rows) = given.and_then(Expr::as_list) {
        let row = |row: &Expr| {
            row.as_list().filter(|row| row.len() == count)?.iter().map(Expr::as_rational).collect()
        };
        return rows.iter().map(row).collect::<Option<_>>().map(MonomialOrder);
    }
    let name = given.map_or(Some("Lexicographic".into()), |given| {
        given.as_str().map(Into::into).or(given.as_symbol().map(Symbol::name))
    })?;
    let positive = name.strip_prefix("Negative");
    let named = match positive.unwrap_or(&name) {
        "Lexicographic" => NamedOrder::Lexicographic,
        "DegreeLexicographic" => NamedOrder::DegreeLexicographic,
        "DegreeReverseLexicographic" => NamedOrder::DegreeReverseLexicographic,
        _ => return None,
    };
    Some(MonomialOrder::named(named, positive.is_some(), count))
}

fn listed(
    evaluator: &mut Evaluator,
    args: &Args,
    entry: fn(&[Expr], Vec<usize>, Expr) -> Expr,
) -> Outcome {
    let given = args.get(1).filter(|given| !given.is(sym::All));
    let variables = given
        .map_or_else(|| Ok(variables(&args[0])), |given| variable_list(given).map(<[_]>::to_vec))?;
    let order = monomial_order(args.get(2), variables.len())
        .ok_or_else(|| args.wrong(2, "mnmord", "a monomial order"))?;
    on_sides(&args[0], &mut |poly| {
        let expanded = reduce_coefficients(
            habicht_expr::bridge::expand(poly, evaluator.budget())?,
            &base(args)?,
            evaluator.budget(),
        )?;
        let mut terms = monomials(&expanded, &variables, evaluator.budget())?;
        terms.sort_by_cached_key(|(exponents, _)| order.key(exponents));
        Ok(Expr::list(
            terms.into_iter().rev().map(|(exponents, c)| entry(&variables, exponents, c)),
        ))
    })
}
