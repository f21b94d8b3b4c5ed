use habicht_expr::bridge::Bridge;
use habicht_expr::inexact::{self, algebra::Polynomials};
use habicht_poly::Fraction;
use habicht_poly::sequence::{self, Kind};
use habicht_poly::{Poly, chain, pseudo};
use habicht_rings::{Error, Ring};

use super::chain_input::*;
use super::division::collected;
use super::polynomial_input::{MODULUS, prime_base};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("PseudoRemainder", 3..=3, |ev, args| pseudo_divide(ev, args, false))
        .with(Attributes::Listable)
        .options(MODULUS)
        .usage(
            "PseudoRemainder[f, g, x] is the remainder of c^(m - n + 1) f by g, for the degrees m \
             and n and the leading coefficient c of g. It is f if m < n.",
        )
        .examples(&[("PseudoRemainder[x^2 + 1, a x + b, x]", "a^2 + b^2")]),
    Builtin::new("PseudoQuotient", 3..=3, |ev, args| pseudo_divide(ev, args, true))
        .with(Attributes::Listable)
        .options(MODULUS)
        .usage("PseudoQuotient[f, g, x] is the quotient that goes with PseudoRemainder[f, g, x].")
        .examples(&[("PseudoQuotient[x^2 + 1, a x + b, x]", "-b + a x")]),
    Builtin::new("SubresultantPolynomialRemainders", 3..=3, |ev, args| {
        subresultant_sequence(ev, args, true)
    })
    .options(OPTIONS)
    .usage(
        "SubresultantPolynomialRemainders[f, g, x] lists f, g and the nonzero members of \
             their subresultant remainder sequence. The degree of f must be at least that of g.",
    )
    .examples(&[(
        "SubresultantPolynomialRemainders[x^3 + a, x^2 + b, x]",
        "{a + x^3, b + x^2, a - b x, a^2 + b^3}",
    )]),
    Builtin::new("PolynomialRemainderSequence", 3..=3, remainder_sequence)
        .options(&[("Method", "\"Subresultant\""), ("Modulus", "0")])
        .usage(
            "PolynomialRemainderSequence[f, g, x] lists f, g and the nonzero members of a \
             remainder sequence. Method is \"Subresultant\", \"Euclidean\", \"Pseudo\", \
             \"Primitive\", \"Reduced\", \"Improved\" or \"Hearn\".",
        )
        .examples(&[
            (
                "PolynomialRemainderSequence[2 x^3 + 1, 2 x^2 + 3, x]",
                "{1 + 2 x^3, 3 + 2 x^2, 4 - 12 x, 116}",
            ),
            (
                "PolynomialRemainderSequence[2 x^3 + 1, 2 x^2 + 3, x, Method -> \"Euclidean\"]",
                "{1 + 2 x^3, 3 + 2 x^2, 1 - 3 x, 29/9}",
            ),
        ]),
    Builtin::new("PolynomialExtendedGCD", 2..=3, extended_gcd)
        .options(MODULUS)
        .usage(
            "PolynomialExtendedGCD[f, g, x] gives {d, {u, v}}: the monic gcd d in x, and the \
             cofactors of least degree with u f + v g = d. If there is only one variable, x may \
             be left out.",
        )
        .examples(&[
            ("PolynomialExtendedGCD[x^2 - 1, x^2 + x - 2, x]", "{-1 + x, {-1, 1}}"),
            ("PolynomialExtendedGCD[x^2 + 1, x - 1]", "{1, {1/2, (-1 - x)/2}}"),
        ]),
];

fn pseudo_divide(evaluator: &mut Evaluator, args: &Args, wants_quotient: bool) -> Outcome {
    if let Some(input) = inexact_input(evaluator, args, 2)? {
        return Ok(input.pseudo_div_rem()?.swap_remove(usize::from(!wants_quotient)));
    }
    let pair = Pair::expanded(evaluator, args, None)?;
    let (ring, [m, n]) = (pair.bridge.ring(), pair.degrees());
    let [f, g] = pair.polys()?.each_ref().map(|poly| poly.to_dense(pair.operands.x, ring.budget()));
    let value = if wants_quotient {
        pseudo::div_rem(ring, &f?, &g?)?.0
    } else {
        pseudo::rem(ring, &f?, &g?)?
    };
    pair.write(
        Poly::from_dense(ring.variables(), pair.operands.x, &value),
        [1, (m + u64::from(!wants_quotient)).saturating_sub(n)],
    )
}

/// The two inputs as they start a sequence.
fn first_members(pair: &Pair) -> Outcome<Vec<Expr>> {
    let ([f, g], [m, n]) = (pair.polys()?, pair.degrees());
    if f.is_zero() || (m < n) {
        return Err(Stop::message(
            "npolys",
            "The first polynomial must be nonzero, and of no lower degree than the second.",
        ));
    }
    [(f, [1, 0]), (g, [0, 1])]
        .into_iter()
        .filter(|(poly, _)| !poly.is_zero())
        .map(|(poly, degrees)| pair.write(poly.clone(), degrees))
        .collect()
}

/// The members are subresultants, so the fast methods serve.
fn subresultant_sequence(evaluator: &mut Evaluator, args: &Args, has_method: bool) -> Outcome {
    if let Some(input) = inexact_input(evaluator, args, 2)? {
        let found =
            input.subresultant_sequence(if has_method { inexact_method(args)? } else { None })?;
        return Ok(Expr::list(warned(evaluator, args, found)));
    }
    let pair =
        Pair::expanded(evaluator, args, if has_method { exact_method(args)? } else { None })?;
    let (mut members, [f, g], [m, n]) = (first_members(&pair)?, pair.polys()?, pair.degrees());
    if !g.is_zero() {
        for (j, member) in
            chain::remainders(pair.bridge.coefficients(), f, g, pair.operands.x, pair.settings())?
        {
            members.push(pair.write(member, [n - j as u64, m - j as u64])?);
        }
    }
    Ok(Expr::list(members))
}

fn remainder_sequence(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let kind = named_method(args, &Kind::NAMES)?.unwrap_or(Kind::Subresultant);
    if kind == Kind::Subresultant {
        return subresultant_sequence(evaluator, args, false);
    }
    if let Some(input) = inexact_input(evaluator, args, 2)? {
        if kind != Kind::Euclidean {
            return Err(Error::method(
                Kind::NAMES[kind as usize].0,
                "inexact coefficients allow only \"Subresultant\" and \"Euclidean\"",
            )
            .into());
        }
        let found = input.euclidean_sequence()?;
        return Ok(Expr::list(warned(evaluator, args, found)));
    }
    let pair = Pair::expanded(evaluator, args, None)?;
    let (mut members, [f, g], ring) = (first_members(&pair)?, pair.polys()?, pair.bridge.ring());
    if !g.is_zero() {
        for member in sequence::sequence(pair.bridge.coefficients(), f, g, pair.operands.x, kind)? {
            let powers = pair
                .operands
                .denominators
                .iter()
                .zip(member.weights)
                .map(|(base, weight)| ring.pow(base, weight));
            let below =
                powers.chain([Ok(member.denominator)]).collect::<Result<Vec<_>, Error>>()?;
            members.push(write(&pair.bridge, member.numerator, &ring.product(&below)?)?);
        }
    }
    Ok(Expr::list(members))
}

/// The one variable of some polynomials; series have a variable of their own.
fn sole_variable(evaluator: &Evaluator, exprs: &[Expr]) -> Outcome {
    let bases =
        Vec::from_iter(exprs.iter().flat_map(inexact::occurrences).map(|inexact| inexact.base));
    let bridge = Bridge::new(exprs, None, evaluator.budget())?;
    let is_free = |generator: &&Expr| inexact::is_variable(generator) && !bases.contains(generator);
    match bridge.generators().iter().filter(is_free).collect::<Vec<_>>()[..] {
        [] => Ok(Expr::symbol("x$")),
        [variable] => Ok(variable.clone()),
        _ => Err(Stop::message("onevar", "The polynomials must have just one variable.")),
    }
}

pub fn inexact_gcd(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let found = inexact::algebra::gcd(args, prime_base(evaluator, args)?, evaluator.budget())?;
    Ok(warned(evaluator, args, found).remove(0))
}

fn extended_gcd(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let variable = args.get(2).cloned().map_or_else(|| sole_variable(evaluator, args), Ok)?;
    let (base, budget) = (prime_base(evaluator, args)?, evaluator.budget());
    let mut found = if inexact::occurs_in(&args[..2]) {
        let found =
            Polynomials { exprs: &args[..2], variable: &variable, base, budget }.extended_gcd()?;
        warned(evaluator, args, found)
    } else {
        let (bridge, x, polys) = Bridge::in_variable(&args[..2], &variable, base, budget)?;
        let [gcd, u, v] = chain::extended_gcd(
            bridge.coefficients(),
            &polys[0].numerator,
            &polys[1].numerator,
            x,
        )?;
        let leading =
            if gcd.is_zero() { bridge.ring().one() } else { gcd.leading_coefficient_in(x) };
        let mut found = vec![collected(&bridge, Fraction::new(gcd, leading.clone()), x)?];
        for (cofactor, poly) in [u, v].iter().zip(&polys) {
            found.push(over_one_denominator(
                &bridge,
                bridge.ring().mul(cofactor, &poly.denominator)?,
                leading.clone(),
            )?);
        }
        found
    };
    let cofactors = Expr::list(found.split_off(1));
    Ok(Expr::list([found.remove(0), cofactors]))
}

fn over_one_denominator(bridge: &Bridge, numerator: Poly, denominator: Poly) -> Outcome {
    let fraction = Fraction::new(numerator, denominator);
    let fraction = bridge.coefficients().reduce_fraction(fraction)?.cancelled(bridge.ring())?;
    if !fraction.denominator.is_constant() || bridge.precision() != habicht_expr::Precision::Exact {
        return write(bridge, fraction.numerator, &fraction.denominator);
    }
    Ok(bridge.expanded(fraction.numerator)? / bridge.expanded(fraction.denominator)?)
}
