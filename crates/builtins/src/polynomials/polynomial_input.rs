//! What the builtins of polynomial algebra share: their options, and threading over equations.

use habicht_expr::bridge::Bridge;
use habicht_expr::{Precision, deep};
use habicht_poly::Fraction;
use habicht_rings::{Base, Budget};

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

/// The base that the option `Modulus` names: the integers for 0, and for a builtin without it.
pub fn base(args: &Args) -> Outcome<Base> {
    match args.option("Modulus") {
        value if value.is_zero() || value.is(sym::Automatic) => Ok(Base::INTEGERS),
        value => match value.as_integer().filter(|n| **n > 1) {
            Some(n) => Ok(Base::modulo(n.clone())),
            None => Err(Stop::expected("modm", "a valid modulus: 0 or an integer above 1", value)),
        },
    }
}

pub fn prime_base(evaluator: &Evaluator, args: &Args) -> Outcome<Base> {
    let base = base(args)?;
    match base.is_domain(evaluator.budget())? {
        true => Ok(base),
        false => Err(Stop::expected("modp", "a prime modulus", args.option("Modulus"))),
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
        Some(sym::ConditionalExpression) if expr.length() == 2 => {
            let value = deep(|| on_sides(&expr.args()[0], change))?;
            Ok(expr.with_args([value, expr.args()[1].clone()]))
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

/// A bridge for `exprs` under the [`FIELD_OPTIONS`]. If the work is over a number field, it comes
/// with the numbers that this holds besides the coefficients.
pub fn field_bridge(
    evaluator: &Evaluator,
    args: &Args,
    exprs: &[Expr],
) -> Outcome<(Bridge<'static>, Option<Vec<Fraction>>)> {
    check_trig(args)?;
    let (extension, budget) = (args.option("Extension"), evaluator.budget());
    let mut numbers = match extension.as_symbol() {
        Some(sym::None | sym::Automatic) => Vec::new(),
        _ => extension.operands(sym::List).to_vec(),
    };
    for number in &numbers {
        algebraic_number(number, budget)?;
    }
    numbers.extend(
        (!args.option("GaussianIntegers").is(sym::Automatic) && args.flag("GaussianIntegers")?)
            .then(|| Number::i().into()),
    );
    let bridge = Bridge::new(exprs.iter().chain(&numbers), prime_base(evaluator, args)?, budget)?;
    let algebraic = Vec::from_iter(
        bridge
            .generators()
            .iter()
            .enumerate()
            .filter(|&(v, _)| bridge.coefficients().is_numeric(v)),
    );
    let (asked, is_modular) =
        (!extension.is(sym::None) || !numbers.is_empty(), bridge.ring().base().is_modular());
    let gaussian = algebraic.iter().all(|(_, generator)| generator.as_number().is_some());
    if algebraic.is_empty() || !asked && (is_modular || !gaussian) {
        return Ok((bridge, None));
    } else if is_modular {
        return Err(Stop::message(
            "modext",
            "An extension by algebraic numbers cannot be combined with a modulus.",
        ));
    }
    let numbers = numbers.iter().map(|number| bridge.fraction(number)).collect::<Result<_, _>>()?;
    Ok((bridge, Some(numbers)))
}

/// The value of an explicit algebraic number.
pub fn algebraic_number(expr: &Expr, budget: &Budget) -> Outcome<(Bridge<'static>, Fraction)> {
    let bridge = Bridge::new([expr], Base::INTEGERS, budget)?;
    let value = bridge.fraction(expr)?;
    let is_number = |value: &Fraction| {
        [&value.numerator, &value.denominator]
            .iter()
            .all(|side| bridge.coefficients().is_number(side))
    };
    let value = if is_number(&value) { value } else { value.cancelled(bridge.ring())? };
    if bridge.precision() != Precision::Exact || !is_number(&value) {
        return Err(Stop::expected("nalg", "an explicit algebraic number", expr));
    }
    Ok((bridge, value))
}
