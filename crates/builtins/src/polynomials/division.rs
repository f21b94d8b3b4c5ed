use habicht_algebra::fraction;
use habicht_expr::bridge::{self, Bridge};
use habicht_expr::numeric;
use habicht_poly::order::NamedOrder;
use habicht_poly::{Fraction, ZeroTest};
use habicht_rings::{Base, Budget, Ring};
use habicht_systems::{Order, basis};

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
             PolynomialMod[poly, {m1, m2, …}] reduces modulo the ideal of all of them.",
        )
        .examples(&[
            ("PolynomialMod[7 x^2 - x + 1/2, 5]", "3 + 4 x + 2 x^2"),
            ("PolynomialMod[x^5, {x^2 + 1, 3}]", "x"),
        ]),
];

/// The sum of powers of `x`, each with its own coefficient in lowest terms.
pub fn collected(bridge: &Bridge, fraction: Fraction, x: usize) -> Outcome {
    let numerator = bridge.coefficients().trim(fraction.numerator, x)?;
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
        Bridge::in_variable(&args[..2], &args[2], base(args)?, evaluator.budget())?;
    let parts = fraction::div_rem(bridge.ring(), &polys[0], &polys[1], x)?;
    parts[wanted].iter().map(|part| collected(&bridge, part.clone(), x)).collect()
}

fn polynomial_mod(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let is_gaussian = |m: &&Expr| crate::numbers::integers::gaussian_parts(m).is_some();
    let (numbers, divisors): (Vec<&Expr>, Vec<&Expr>) =
        args[1].operands(sym::List).iter().partition(is_gaussian);
    let (remainder, mut m) =
        (Expr::symbol("Mod"), Expr::from(base(args)?.modulus().cloned().unwrap_or_default()));
    for mut next in numbers.into_iter().cloned() {
        while !next.is_zero() {
            (m, next) = (next.clone(), evaluator.apply(&remainder, [m, next])?);
        }
    }
    let (re, im) = m.as_number().or_stay()?.parts();
    let [re, im] = [re, im].map(|part| part.real_value().floor());
    // The integers in the ideal of `m` are the multiples of this one.
    let n = if im.is_zero() { re.abs() } else { (&re * &re + &im * &im) / re.gcd(&im) };
    let (base, is_real) =
        (Base::from(Some(n.clone()).filter(|n| *n > 1)), re.is_zero() || im.is_zero());
    on_sides(&args[0], &mut |poly| {
        if n.is_one() {
            return Ok(0.into());
        }
        let rest = remainder_by(poly, &divisors, &base, evaluator.budget())?;
        let term = |term: &Expr| match term.operands(sym::Times) {
            [c @ Expr::Number(_), others @ ..] => Ok(evaluator
                .apply(&remainder, [c.clone(), m.clone()])?
                * Expr::times(others.to_vec())),
            _ => Ok(term.clone()),
        };
        if is_real {
            return Ok(rest);
        }
        rest.operands(sym::Plus).iter().map(term).collect::<Outcome<Vec<_>>>().map(Expr::plus)
    })
}

fn remainder_by(poly: &Expr, divisors: &[&Expr], base: &Base, budget: &Budget) -> Outcome {
    if divisors.is_empty() && poly.as_packed().is_none() {
        return reduce_coefficients(bridge::expand(poly, budget)?, base, budget);
    }
    let bridge = Bridge::new(divisors.iter().copied().chain([poly]), base.clone(), budget)?;
    let divisors = divisors.iter().map(|divisor| Ok(bridge.fraction(divisor)?.numerator));
    let (mut divisors, given) = (divisors.collect::<Outcome<Vec<_>>>()?, bridge.fraction(poly)?);
    let is_constant = |&v: &usize| numeric::is_numeric(&bridge.generators()[v]);
    let constants = Vec::from_iter((0..bridge.generators().len()).filter(is_constant));
    let variables = Vec::from_iter((0..bridge.generators().len()).filter(|v| !is_constant(v)));
    // By a basis, the remainder does not depend on the order of the steps.
    let is_ideal = divisors.iter().all(|f| f.occurring().any(|v| !is_constant(&v)));
    if divisors.len() > 1 && is_ideal && bridge.ring().is_domain()? {
        let order = Order::default().then(NamedOrder::Lexicographic, &variables);
        divisors = basis::basis(bridge.coefficients(), &divisors, &variables, &order)?;
    }
    let rest =
        fraction::normal_form(bridge.coefficients(), &given.numerator, &divisors, &constants)?;
    // Divisors in different variables are a basis as they stand.
    let is_shared = |&v: &usize| divisors.iter().filter(|f| f.degree(v) > 0).count() > 1;
    if !rest.numerator.is_zero() && variables.iter().any(is_shared) && !bridge.ring().is_domain()? {
        let text = "Under a composite modulus, the ideal may reduce this remainder further.";
        budget.notes().add("ideal", text.into());
    }
    Ok(bridge
        .expression(rest.numerator, &bridge.ring().mul(&given.denominator, &rest.denominator)?)?)
}
