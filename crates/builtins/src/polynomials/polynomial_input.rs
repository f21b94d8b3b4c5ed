//! What the builtins of polynomial algebra share: their options, and threading over equations.

use habicht_algebra::fraction::Fraction;
use habicht_expr::bridge::{Bridge, in_radicals};
use habicht_expr::{Precision, deep};
use habicht_rings::{Budget, primes};

use crate::prelude::*;

pub const MODULUS: &[(&str, &str)] = &[("Modulus", "0")];
pub const FIELD_OPTIONS: &[(&str, &str)] =
    &[("Extension", "None"), ("GaussianIntegers", "False"), ("Modulus", "0"), ("Trig", "False")];
pub const MODULUS_AND_TRIG: &[(&str, &str)] = &[("Modulus", "0"), ("Trig", "False")];

/// Refuses `Trig -> True` where it would make a difference.
pub fn check_trig(args: &Args) -> Outcome<()> {
    const NAMES: &str = "Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch";
    let occurs = |name| args.iter().any(|arg| arg.contains(&Expr::symbol(name)));
    if !args.option("Trig").is(sym::Automatic) && args.flag("Trig")? && NAMES.split(' ').any(occurs)
    {
        return Err(Stop::message(
            "trig",
            "Trig -> True is not supported: trigonometric functions count as independent symbols.",
        ));
    }
    Ok(())
}

/// The option `Modulus`; `None` for 0, and for a builtin without it.
pub fn modulus(args: &Args) -> Outcome<Option<Integer>> {
    match args.option("Modulus") {
        value if value.is_zero() || value.is(sym::Automatic) => Ok(None),
        value => match value.as_integer().filter(|n| **n > 1) {
            Some(n) => Ok(Some(n.clone())),
            None => Err(Stop::expected("modm", "a valid modulus: 0 or an integer above 1", value)),
        },
    }
}

pub fn prime_modulus(evaluator: &Evaluator, args: &Args) -> Outcome<Option<Integer>> {
    match modulus(args)? {
        Some(n) if !primes::is_prime(&n, evaluator.budget())? => {
            Err(Stop::expected("modp", "a prime modulus", &n.into()))
        }
        modulus => Ok(modulus),
    }
}

/// Applies `change` inside lists, equations, inequalities and logic. Infinities stay as they are.
pub fn on_sides(expr: &Expr, change: &mut dyn FnMut(&Expr) -> Outcome) -> Outcome {
    match expr.call_head() {
        Some(
            sym::List
            | sym::Equal
            | sym::Unequal
            | sym::Less
            | sym::LessEqual
            | sym::Greater
            | sym::GreaterEqual
            | sym::Inequality
            | sym::And
            | sym::Or
            | sym::Not
            | sym::Rule,
        ) => {
            let sides = expr.args().iter().map(|side| deep(|| on_sides(side, change)));
            Ok(expr.with_args(sides.collect::<Outcome<Vec<_>>>()?))
        }
        head if head == Some(sym::DirectedInfinity) || expr.is(sym::Indeterminate) => {
            Ok(expr.clone())
        }
        _ => change(expr),
    }
}

/// A variable or a list of them, as a list.
pub fn variable_list(expr: &Expr) -> Outcome<&[Expr]> {
    let variables = expr.operands(sym::List);
    match variables.iter().find(|v| v.root_symbol().is_none() || v.has_head(sym::List)) {
        Some(wrong) => Err(Stop::expected("ivar", "a valid variable", wrong)),
        None => Ok(variables),
    }
}

/// Whether `pattern` matches the expression or a part of it.
pub fn has_match(evaluator: &mut Evaluator, expr: &Expr, pattern: &Expr) -> Outcome<bool> {
    let free = evaluator.apply(&Expr::symbol("FreeQ"), [expr.clone(), pattern.clone()])?;
    Ok(free.is(sym::False))
}

/// A bridge for `exprs` under the [`FIELD_OPTIONS`], and whether to work over a number field.
pub fn field_bridge(
    evaluator: &Evaluator,
    args: &Args,
    exprs: &[Expr],
) -> Outcome<(Bridge<'static>, bool)> {
    check_trig(args)?;
    let (extension, budget) = (args.option("Extension"), evaluator.budget());
    let mut numbers = match extension.as_symbol() {
        Some(sym::None | sym::Automatic) => Vec::new(),
        _ => extension.operands(sym::List).iter().map(in_radicals).collect(),
    };
    for number in &numbers {
        algebraic_number(number, budget)?;
    }
    numbers.extend(
        (!args.option("GaussianIntegers").is(sym::Automatic) && args.flag("GaussianIntegers")?)
            .then(|| Number::i().into()),
    );
    let bridge =
        Bridge::new(exprs.iter().chain(&numbers), prime_modulus(evaluator, args)?, budget)?;
    let algebraic = Vec::from_iter(
        bridge.generators().iter().enumerate().filter(|&(v, _)| bridge.relations().is_numeric(v)),
    );
    let asked = !extension.is(sym::None) || !numbers.is_empty();
    let gaussian = algebraic.iter().all(|(_, generator)| generator.as_number().is_some());
    let extended =
        !algebraic.is_empty() && (asked || gaussian && bridge.ring().base().is_integers());
    if extended && bridge.ring().base().is_modular() {
        return Err(Stop::message(
            "modext",
            "An extension by algebraic numbers cannot be combined with a modulus.",
        ));
    }
    Ok((bridge, extended))
}

/// The value of an explicit algebraic number.
pub fn algebraic_number(expr: &Expr, budget: &Budget) -> Outcome<(Bridge<'static>, Fraction)> {
    let expr = in_radicals(expr);
    let bridge = Bridge::new([&expr], None, budget)?;
    let value = bridge.fraction(&expr)?;
    if bridge.precision() != Precision::Exact
        || ![&value.numerator, &value.denominator]
            .iter()
            .all(|side| bridge.relations().is_number(side))
    {
        return Err(Stop::expected("nalg", "an explicit algebraic number", &expr));
    }
    Ok((bridge, value))
}
