use habicht_algebra::fraction::{self, Fraction};
use habicht_expr::bridge::{self, Bridge};
use habicht_rings::Ring;

use super::expansion::reduce_coefficients;
use super::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("PolynomialQuotient", 3..=3, |ev, args| Ok(divide(ev, args, 0..1)?.remove(0)))
        .with(Attributes::Listable)
        .options(MODULUS)
        .usage("PolynomialQuotient[f, g, x] is the quotient of f by g as polynomials in x.")
        .examples(&[("PolynomialQuotient[x^3 + 1, 2 x - 1, x]", "1/8 + x/4 + x^2/2")]),
    Builtin::new("PolynomialRemainder", 3..=3, |ev, args| Ok(divide(ev, args, 1..2)?.remove(0)))
        .with(Attributes::Listable)
        .options(MODULUS)
        .usage("PolynomialRemainder[f, g, x] is the remainder of f by g as polynomials in x.")
        .examples(&[("PolynomialRemainder[x^3, x^2 + a x + b, x]", "a b + (a^2 - b) x")]),
    Builtin::new("PolynomialQuotientRemainder", 3..=3, |ev, args| {
        Ok(Expr::list(divide(ev, args, 0..2)?))
    })
    .options(MODULUS)
    .usage("PolynomialQuotientRemainder[f, g, x] lists the quotient and the remainder.")
    .examples(&[("PolynomialQuotientRemainder[x^2, a x + b, x]", "{-(b/a^2) + x/a, b^2/a^2}")]),
    Builtin::new("PolynomialMod", 2..=2, polynomial_mod)
        .options(MODULUS)
        .usage(
            "PolynomialMod[poly, m] reduces the coefficients modulo an integer, or the polynomial \
             modulo another.\n\
             PolynomialMod[poly, {m1, m2, …}] reduces modulo all of them.",
        )
        .examples(&[
            ("PolynomialMod[7 x^2 - x + 1/2, 5]", "3 + 4 x + 2 x^2"),
            ("PolynomialMod[x^5, {x^2 + 1, 3}]", "x"),
        ]),
];

/// The sum of powers of `x`, each with its own coefficient in lowest terms.
pub fn collected(bridge: &Bridge, fraction: Fraction, x: usize) -> Outcome {
    let numerator = bridge.relations().trim(fraction.numerator, x)?;
    if bridge.generators().len() == 1 {
        return Ok(bridge.expression(numerator, &fraction.denominator)?);
    }
    let mut terms = Vec::new();
    for (exponent, coefficient) in numerator.collect(x) {
        let mut coefficient = bridge.expression(coefficient, &fraction.denominator)?;
        if fraction.denominator.len() == 1 {
            coefficient = bridge::expand(&coefficient, bridge.ring().budget())?;
        }
        terms.push(coefficient * bridge.generators()[x].power(exponent));
    }
    Ok(Expr::plus(terms))
}

fn divide(
    evaluator: &mut Evaluator,
    args: &Args,
    wanted: std::ops::Range<usize>,
) -> Outcome<Vec<Expr>> {
    if let Some(input) = super::chain_input::inexact_input(evaluator, args, 2)? {
        return Ok(input.div_rem()?[wanted].to_vec());
    }
    let (bridge, x, polys) =
        Bridge::in_variable(&args[..2], &args[2], modulus(args)?, evaluator.budget())?;
    let parts = fraction::div_rem(bridge.ring(), &polys[0], &polys[1], x)?;
    parts[wanted].iter().map(|part| collected(&bridge, part.clone(), x)).collect()
}

fn polynomial_mod(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (numbers, divisors): (Vec<&Expr>, Vec<&Expr>) =
        args[1].operands(sym::List).iter().partition(|m| m.as_integer().is_some());
    let n = numbers
        .iter()
        .filter_map(|n| n.as_integer())
        .fold(modulus(args)?.unwrap_or_default(), |n, m| n.gcd(m));
    let (modulus, budget) = (Some(n.clone()).filter(|n| *n > 1), evaluator.budget());
    on_sides(&args[0], &mut |poly| {
        if n.is_one() {
            return Ok(0.into());
        } else if divisors.is_empty() && poly.as_packed().is_none() {
            return reduce_coefficients(bridge::expand(poly, budget)?, &modulus, budget);
        }
        let bridge = Bridge::new(divisors.iter().copied().chain([poly]), modulus.clone(), budget)?;
        let divisors = divisors.iter().map(|divisor| Ok(bridge.fraction(divisor)?.numerator));
        let Fraction { numerator, denominator } = bridge.fraction(poly)?;
        let (rest, scale) = fraction::normal_form(
            bridge.ring(),
            &numerator,
            &divisors.collect::<Outcome<Vec<_>>>()?,
        )?;
        Ok(bridge.expression(rest, &denominator.scale(&scale))?)
    })
}
