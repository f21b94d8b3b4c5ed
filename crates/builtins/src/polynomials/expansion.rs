use std::cell::RefCell;

use habicht_expr::bridge::{self, Bridge};
use habicht_expr::{deep, numeric};
use habicht_poly::Fraction;
use habicht_rings::{Base, Budget};

use super::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Expand", 1..=2, |ev, args| {
        on_sides(&args[0], &mut |side| expand(ev, args, side))
    })
    .fusing(sym::ReplaceAll, expand_replaced)
    .options(MODULUS_AND_TRIG)
    .usage(
        "Expand[expr] multiplies out products and positive integer powers.\n\
             Expand[expr, patt] leaves alone the parts that are free of the pattern.",
    )
    .examples(&[
        ("Expand[(x + 2)^3]", "8 + 12 x + 6 x^2 + x^3"),
        ("Expand[(a + b)^2 (x + 1), x]", "(a + b)^2 + (a + b)^2 x"),
        ("Expand[(x + 1)^5, Modulus -> 5]", "1 + x^5"),
    ]),
    Builtin::new("ExpandAll", 1..=2, expand_all_sides)
        .options(MODULUS_AND_TRIG)
        .usage(
            "ExpandAll[expr] expands every part of expr, denominators and arguments included.\n\
             ExpandAll[expr, patt] leaves alone the parts that are free of the pattern.",
        )
        .examples(&[(
            "ExpandAll[1/(x + 1)^2 + f[x (x + 1)]]",
            "(1 + 2 x + x^2)^(-1) + f[x + x^2]",
        )]),
    Builtin::new("ExpandNumerator", 1..=1, |ev, args| expand_side(ev, args, 0))
        .options(MODULUS_AND_TRIG)
        .usage("ExpandNumerator[expr] expands the numerator of each term.")
        .examples(&[("ExpandNumerator[(x + 1)^2/(x + 2)^2]", "(1 + 2 x + x^2)/(2 + x)^2")]),
    Builtin::new("ExpandDenominator", 1..=1, |ev, args| expand_side(ev, args, 1))
        .options(MODULUS_AND_TRIG)
        .usage("ExpandDenominator[expr] expands the denominator of each term.")
        .examples(&[("ExpandDenominator[(x + 1)^2/(x + 2)^2]", "(1 + x)^2/(4 + 4 x + x^2)")]),
    Builtin::new("Numerator", 1..=1, |ev, args| side(ev, args, 0))
        .with(Attributes::Listable)
        .options(MODULUS_AND_TRIG)
        .usage(
            "Numerator[expr] is the product of the factors that have no explicitly negative \
             exponent.",
        )
        .examples(&[("Numerator[2 x y^-n/(3 z)]", "2 x")]),
    Builtin::new("Denominator", 1..=1, |ev, args| side(ev, args, 1))
        .with(Attributes::Listable)
        .options(MODULUS_AND_TRIG)
        .usage(
            "Denominator[expr] is the product of the factors with explicitly negative exponents, \
             inverted.",
        )
        .examples(&[("Denominator[2 x y^-n/(3 z)]", "3 y^n z")]),
];

/// Polynomials in place of the symbols of a packed one, without the sum of their powers between.
fn expand_replaced(evaluator: &mut Evaluator, call: &Expr) -> Outcome<Option<Expr>> {
    let [given, rules] = call.args() else { return Ok(None) };
    let is_variable = |name: &Expr| {
        name.as_symbol()
            .is_some_and(|name| evaluator.definition(name).is_none_or(|d| d.builtin.is_none()))
    };
    let rules = rules
        .operands(sym::List)
        .iter()
        .map(|rule| rule.as_pair(sym::Rule).filter(|own| is_variable(own.0)));
    let (Some(sum), Some(rules)) = (given.as_packed(), rules.collect::<Option<Vec<_>>>()) else {
        return Ok(None);
    };
    let is_off = |rule: &Expr| {
        rule.as_rule().is_some_and(|(_, value)| value.is_zero() || value.is(sym::False))
    };
    if !evaluator.options(Symbol::new("Expand")).iter().all(is_off) {
        return Ok(None);
    }
    let value = |name| rules.iter().find(|rule| rule.0 == name).map_or(name, |rule| rule.1);
    let values = Vec::from_iter(sum.generators().iter().map(value));
    if !sum.generators().iter().all(|own| own.as_symbol().is_some())
        || !values.iter().all(|own| is_plain(own))
    {
        return Ok(None);
    }
    let bridge = Bridge::new(values.iter().copied(), None, evaluator.budget())?;
    let values =
        values.iter().map(|value| bridge.fraction(value)).collect::<Result<Vec<_>, _>>()?;
    let (poly, below) = Fraction::compose(bridge.ring(), sum.poly(), &values)?;
    Ok(Some(Expr::from_polynomial(bridge.generators(), poly, below * sum.denominator())))
}

/// Whether this is a polynomial in symbols other than constants, with rational coefficients.
fn is_plain(expr: &Expr) -> bool {
    match (expr.as_packed(), expr.call_head(), expr.args_of(sym::Power)) {
        (Some(sum), ..) => sum.generators().iter().all(is_plain),
        (_, Some(sym::Plus | sym::Times), _) => deep(|| expr.args().iter().all(is_plain)),
        (.., Some([base, exponent])) => exponent.as_usize().is_some() && deep(|| is_plain(base)),
        _ if expr.as_symbol().is_some() => {
            !numeric::is_numeric(expr) && !expr.is(sym::Indeterminate)
        }
        _ => expr.as_rational().is_some(),
    }
}

fn expand(evaluator: &mut Evaluator, args: &Args, expr: &Expr) -> Outcome {
    expand_over(evaluator, args, expr, &base(args)?)
}

fn expand_over(evaluator: &mut Evaluator, args: &Args, expr: &Expr, base: &Base) -> Outcome {
    check_trig(args)?;
    let budget = evaluator.budget().clone();
    let Some(pattern) = args.get(1) else {
        if base.is_modular() && parts(expr)[1].as_integer().is_some() {
            let bridge = Bridge::new([expr], base.clone(), &budget)?;
            if let Some(poly) = bridge.polynomial_modulo(expr)? {
                return Ok(bridge.expanded(poly)?);
            }
        }
        return reduce_coefficients(habicht_expr::inexact::expand(expr, &budget)?, base, &budget);
    };
    let (evaluator, stop) = (RefCell::new(evaluator), RefCell::new(None));
    let wanted = |part: &Expr| {
        has_match(&mut evaluator.borrow_mut(), part, pattern)
            .unwrap_or_else(|error| stop.replace(Some(error)).is_some())
    };
    let expanded = bridge::expand_only(expr, &wanted, &budget)?;
    stop.into_inner().map_or_else(|| reduce_coefficients(expanded, base, &budget), Err)
}

/// Takes the rational coefficient of each term into the base.
pub fn reduce_coefficients(sum: Expr, base: &Base, budget: &Budget) -> Outcome {
    let Some(n) = base.modulus() else { return Ok(sum) };
    let residue = |c: &Number| match c.as_rational() {
        Some(c) => match c.denominator().within(n, budget, Integer::mod_inverse)? {
            Some(inverse) => Ok(Number::from((inverse * c.numerator()).mod_floor(n))),
            None => Err(Stop::expected("modp", &format!("defined modulo {n}"), &c.into())),
        },
        None => Ok(c.clone()),
    };
    let term = |term: &Expr| match term.operands(sym::Times) {
        [Expr::Number(c), rest @ ..] => {
            let (re, im) = c.parts();
            Ok(Expr::times(
                rest.iter().cloned().chain([Number::complex(residue(&re)?, residue(&im)?).into()]),
            ))
        }
        _ => Ok(term.clone()),
    };
    Ok(Expr::plus(sum.operands(sym::Plus).iter().map(term).collect::<Outcome<Vec<_>>>()?))
}

fn expand_all_sides(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    on_sides(&args[0], &mut |side| match side.as_number() {
        Some(_) => expand(evaluator, args, side),
        None => expand_all(evaluator, args, side, &base(args)?),
    })
}

fn expand_all(evaluator: &mut Evaluator, args: &Args, expr: &Expr, over: &Base) -> Outcome {
    if expr.as_call().is_none() {
        return Ok(expr.clone());
    }
    evaluator.budget().check()?;
    // An exponent is no residue.
    let (exponent, integers) = (expr.as_pair(sym::Power).map(|power| power.1), Base::INTEGERS);
    let inner = expr.try_map(|part| {
        let is_exponent = exponent.is_some_and(|own| std::ptr::eq(own, part));
        deep(|| expand_all(evaluator, args, part, if is_exponent { &integers } else { over }))
    })?;
    let rebuilt = match (inner.call_head(), inner.args()) {
        (Some(sym::Plus), terms) => Expr::plus(terms.to_vec()),
        (Some(sym::Times), factors) => Expr::times(factors.to_vec()),
        (Some(sym::Power), [base, exponent]) => base.power(exponent.clone()),
        _ => return Ok(inner),
    };
    if rebuilt.has_head(sym::Plus) {
        return expand_over(evaluator, args, &rebuilt, over);
    }
    let [above, below] = parts(&rebuilt);
    let below = expand_over(evaluator, args, &below, over)?;
    expand_over(evaluator, args, &(above / below), over)
}

fn expand_side(evaluator: &mut Evaluator, args: &Args, side: usize) -> Outcome {
    on_sides(&args[0], &mut |sum| {
        let mut terms = Vec::new();
        for term in sum.operands(sym::Plus) {
            evaluator.budget().check()?;
            let mut sides = parts(term);
            sides[side] = expand(evaluator, args, &sides[side])?;
            let [above, below] = sides;
            terms.push(above / below);
        }
        Ok(Expr::plus(terms))
    })
}

fn side(evaluator: &mut Evaluator, args: &Args, side: usize) -> Outcome {
    check_trig(args)?;
    let reduced = reduce_coefficients(args[0].clone(), &base(args)?, evaluator.budget())?;
    Ok(parts(&reduced)[side].clone())
}

/// The numerator and the denominator, as written.
pub fn parts(expr: &Expr) -> [Expr; 2] {
    let mut sides = [Vec::new(), Vec::new()];
    let is_negative =
        |term: &Expr| term.operands(sym::Times)[0].as_number().is_some_and(Number::is_negative);
    for factor in expr.operands(sym::Times) {
        if let Some(number) = factor.as_number().filter(|number| number.is_exact()) {
            let (re, im) = number.parts();
            let below =
                Expr::from(re.real_value().denominator().lcm(im.real_value().denominator()));
            sides[0].push(factor.clone() * below.clone());
            sides[1].push(below);
        } else if let Some((base, exponent)) = factor.as_pair(sym::Power) {
            let (down, up): (Vec<_>, Vec<_>) =
                exponent.operands(sym::Plus).iter().cloned().partition(is_negative);
            let (up, down) = (Expr::plus(up), -Expr::plus(down));
            let [top, bottom] =
                if base.as_rational().is_some() { parts(base) } else { [base.clone(), 1.into()] };
            sides[0].extend([top.power(up.clone()), bottom.power(down.clone())]);
            sides[1].extend([top.power(down), bottom.power(up)]);
        } else {
            sides[0].push(factor.clone());
        }
    }
    sides.map(Expr::times)
}
