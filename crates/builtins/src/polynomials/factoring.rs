use habicht_algebra::factor;
use habicht_algebra::factored::Factored;
use habicht_algebra::field::NumberField;
use habicht_expr::bridge::Bridge;
use habicht_poly::{Poly, gcd};
use habicht_rings::{Domain, primes};

use super::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Factor", 1..=1, |ev, args| product(ev, args, true))
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "Factor[expr] writes a polynomial or a fraction as a product of irreducible factors, \
             over the integers or modulo a prime.\n\
             Extension -> {a, b, …} allows these algebraic numbers in the factors, and Extension \
             -> Automatic those of the input.",
        )
        .examples(&[
            ("Factor[18 - 2 t^2]", "-2 (-3 + t) (3 + t)"),
            ("Factor[x^2 + 1, Modulus -> 5]", "(2 + x) (3 + x)"),
            ("Factor[x^2 + 4, GaussianIntegers -> True]", "(-2 I + x) (2 I + x)"),
        ]),
    Builtin::new("FactorList", 1..=1, |ev, args| list(ev, args, true))
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "FactorList[expr] lists the content and then the irreducible factors, each with its \
             exponent.",
        )
        .examples(&[(
            "FactorList[(2 x^3 - 2 x^2)/(x + 1)]",
            "{{2, 1}, {-1 + x, 1}, {x, 2}, {1 + x, -1}}",
        )]),
    Builtin::new("FactorSquareFree", 1..=1, |ev, args| product(ev, args, false))
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage("FactorSquareFree[expr] pulls out the repeated factors.")
        .examples(&[("FactorSquareFree[x^4 - 2 x^2 + 1]", "(-1 + x^2)^2")]),
    Builtin::new("FactorSquareFreeList", 1..=1, |ev, args| list(ev, args, false))
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "FactorSquareFreeList[expr] lists the content and then the square-free factors, each \
             with its exponent.",
        )
        .examples(&[("FactorSquareFreeList[3 x^4 - 6 x^2 + 3]", "{{3, 1}, {-1 + x^2, 2}}")]),
    Builtin::new("FactorTerms", 1..=2, |ev, args| {
        on_sides(&args[0], &mut |side| Ok(Expr::times(contents(ev, args, side)?)))
    })
    .options(MODULUS_AND_TRIG)
    .usage(
        "FactorTerms[poly] pulls out the numerical content.\n\
             FactorTerms[poly, {x, y, …}] also pulls out, in turn, the factors that are free of \
             the variables.",
    )
    .examples(&[("FactorTerms[6 a x + 6 a + 3 x + 3, x]", "3 (1 + 2 a) (1 + x)")]),
    Builtin::new("FactorTermsList", 1..=2, |ev, args| {
        Ok(Expr::list(contents(ev, args, &args[0])?))
    })
    .options(MODULUS_AND_TRIG)
    .usage(
        "FactorTermsList[poly] lists the numerical content and the rest.\n\
             FactorTermsList[poly, {x, y, …}] lists the content, the factor free of all the \
             variables, the factor free of all but the last, and so on.",
    )
    .examples(&[("FactorTermsList[6 a x + 6 a + 3 x + 3, x]", "{3, 1 + 2 a, 1 + x}")]),
    Builtin::new("SquareFreeQ", 1..=2, square_free_q)
        .options(FIELD_OPTIONS)
        .usage(
            "SquareFreeQ[expr] tests whether a polynomial, a rational number or a Gaussian \
             integer has no repeated factor.\n\
             SquareFreeQ[expr, vars] counts only the factors that depend on the variables.",
        )
        .examples(&[(
            "{SquareFreeQ[12], SquareFreeQ[4 x^2 - 4], SquareFreeQ[a^2 x, x]}",
            "{False, True, True}",
        )]),
    Builtin::new("IrreduciblePolynomialQ", 1..=1, irreducible_q)
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "IrreduciblePolynomialQ[poly] tests whether a polynomial is irreducible over the \
             rationals, or over the field that the options name.",
        )
        .examples(&[(
            "{IrreduciblePolynomialQ[x^4 + 1], IrreduciblePolynomialQ[x^4 + 1, Modulus -> 7]}",
            "{True, False}",
        )]),
];

/// Factors each of the given factors of a fraction.
fn factors(
    evaluator: &Evaluator,
    args: &Args,
    expr: &Expr,
    fully: bool,
) -> Outcome<(Bridge<'static>, Factored)> {
    let (bridge, extension) = field_bridge(evaluator, args, std::slice::from_ref(expr))?;
    let (ring, mut given) = (bridge.ring(), bridge.cleaned_factors(expr)?);
    if !fully && given.factors.len() > 1 {
        let sides = [(given.side(ring, true)?, 1), (given.side(ring, false)?, -1)];
        given.factors = sides.into();
    }
    let field =
        extension.map(|numbers| NumberField::of_product(bridge.coefficients(), &given, &numbers));
    let mut field = field.transpose()?;
    if let Some(field) = field.as_mut().filter(|_| fully) {
        let whole = field.factor(&given)?;
        return Ok((bridge, whole));
    }
    let mut whole = Factored::number(given.content);
    for (base, exponent) in given.factors {
        let split = match &mut field {
            Some(field) => field.square_free(&base)?,
            None if fully => factor::factor(ring, &base)?,
            None => factor::square_free(ring, &base)?,
        };
        whole = whole.times(split.pow(exponent, ring)?);
    }
    let whole = whole.merged(ring)?;
    Ok((bridge, whole))
}

fn product(evaluator: &mut Evaluator, args: &Args, fully: bool) -> Outcome {
    on_sides(&args[0], &mut |side| {
        if side.as_number().is_some() && base(args)?.is_integers() {
            return Ok(side.clone());
        }
        let (bridge, factors) = factors(evaluator, args, side, fully)?;
        Ok(bridge.product_expression(factors)?)
    })
}

fn list(evaluator: &mut Evaluator, args: &Args, fully: bool) -> Outcome {
    let (bridge, factors) = factors(evaluator, args, &args[0], fully)?;
    let (content, powers) = bridge.factor_list(factors)?;
    Ok(Expr::list(
        [(content, 1)]
            .into_iter()
            .chain(powers)
            .map(|(base, exponent)| Expr::list([base, exponent.into()])),
    ))
}

fn contents(evaluator: &Evaluator, args: &Args, expr: &Expr) -> Outcome<Vec<Expr>> {
    check_trig(args)?;
    let variables = args.get(1).map_or(Ok(&[][..]), variable_list)?;
    let bridge = Bridge::new(
        variables.iter().chain([expr]),
        prime_base(evaluator, args)?,
        evaluator.budget(),
    )?;
    let (ring, fraction) = (bridge.ring(), bridge.fraction(expr)?);
    let mut parts = vec![bridge.cleaned(fraction.numerator)?];
    for variable in variables {
        let content = (0..bridge.generators().len())
            .filter(|&x| bridge.generators()[x].depends_on(variable))
            .try_fold(parts[0].clone(), |content, x| gcd::content_in(ring, &content, x))?;
        parts[0] = ring
            .divide(&parts[0], &content)?
            .unwrap_or_else(|| Poly::constant(ring.variables(), Integer::ONE));
        parts.insert(0, content);
    }
    let mut list = vec![Expr::from(1)];
    for (index, part) in parts.iter().enumerate() {
        let mut part = Factored::of(ring, part)?;
        if index + 1 == parts.len() {
            part = part
                .times(Factored::of(ring, &fraction.denominator)?.pow(-1, ring)?)
                .cancelled(ring)?;
        }
        let (content, powers) = bridge.factor_list(part)?;
        list[0] = list[0].clone() * content;
        list.push(Expr::times(powers.into_iter().map(|(base, exponent)| base.power(exponent))));
    }
    Ok(list)
}

fn is_square_free_number(evaluator: &Evaluator, args: &Args, number: &Number) -> Outcome<bool> {
    let is_square_free = |n: &Integer| -> Outcome<bool> {
        Ok(!n.is_zero()
            && primes::factor(n, u64::MAX, evaluator.budget())?.iter().all(|factor| factor.1 == 1))
    };
    let (re, im) = number.parts();
    if let (Some(a), Some(b), false) = (re.as_integer(), im.as_integer(), number.is_real()) {
        // For coprime a and b, the primes of a + b I are those of its norm; 2 is a square times a
        // unit.
        let content = a.gcd(b);
        return Ok(content.is_odd() && is_square_free(&((a * a + b * b) / content))?);
    }
    let fraction = number
        .as_rational()
        .ok_or_else(|| args.wrong(0, "exact", "a rational number or a Gaussian integer"))?;
    let (above, below) = fraction.into_parts();
    let has_square = args.flag("GaussianIntegers")? && (above.is_even() || below.is_even());
    Ok(!has_square && is_square_free(&above)? && is_square_free(&below)?)
}

fn square_free_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let (Some(number), true) = (args[0].as_number(), base(args)?.is_integers()) {
        return Ok(is_square_free_number(evaluator, args, number)?.into());
    }
    let variables = args.get(1).map(variable_list).transpose()?;
    let (bridge, factors) = factors(evaluator, args, &args[0], false)?;
    let (content, powers) = bridge.factor_list(factors)?;
    let counts = |base: &Expr| {
        variables.is_none_or(|variables| variables.iter().any(|x| base.depends_on(x)))
    };
    Ok((!content.is_zero()
        && powers.iter().all(|(base, exponent)| exponent.abs() == 1 || !counts(base)))
    .into())
}

fn irreducible_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, factors) = factors(evaluator, args, &args[0], true)?;
    Ok(matches!(bridge.factor_list(factors)?.1[..], [(_, 1)]).into())
}
