use habicht_algebra::factored::Factored;
use habicht_algebra::field::NumberField;
use habicht_algebra::fraction;
use habicht_expr::Precision;
use habicht_expr::bridge::Bridge;
use habicht_poly::{Fraction, Poly, chain, gcd};
use habicht_rings::Ring;

use super::coefficients::variables;
use super::division::collected;
use super::polynomial_input::*;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Together", 1..=1, |ev, args| {
        on_sides(&args[0], &mut |side| together(ev, args, side))
    })
    .with(Attributes::Listable)
    .options(FIELD_OPTIONS)
    .usage(
        "Together[expr] writes expr as one fraction in lowest terms. It does not multiply out \
             the factors that it is given.",
    )
    .examples(&[
        ("Together[1/t + 1/(5 + t)]", "(5 + 2 t)/(t (5 + t))"),
        ("Together[14 + 7 t]", "7 (2 + t)"),
    ]),
    Builtin::new("Cancel", 1..=1, cancel)
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "Cancel[expr] brings each term of a sum to lowest terms. With Extension -> Automatic \
             it uses the relations between algebraic numbers.",
        )
        .examples(&[
            ("Cancel[(x^2 - 1)/(x - 1) + 1/y]", "1 + x + y^(-1)"),
            ("Cancel[(x^2 - 2)/(x - Sqrt[2]), Extension -> Automatic]", "Sqrt[2] + x"),
        ]),
    Builtin::new("Apart", 1..=2, |ev, args| on_sides(&args[0], &mut |side| apart(ev, args, side)))
        .with(Attributes::Listable)
        .options(MODULUS_AND_TRIG)
        .usage(
            "Apart[expr, x] writes a fraction as a polynomial plus partial fractions in x.\n\
             Apart[expr] takes the last variable of the denominator.",
        )
        .examples(&[("Apart[x^3/(x^2 - 1)]", "1/(2 (-1 + x)) + x + 1/(2 (1 + x))")]),
    Builtin::new("PolynomialGCD", 1..=ANY, polynomial_gcd)
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "PolynomialGCD[f, g, …] is the greatest common divisor: positive and with its integer \
             content, or monic under a modulus.",
        )
        .examples(&[
            ("PolynomialGCD[x^2 - y^2, x^3 - y^3]", "x - y"),
            ("PolynomialGCD[x^2 - 2, x - Sqrt[2], Extension -> Automatic]", "Sqrt[2] - x"),
        ]),
    Builtin::new("PolynomialLCM", 1..=ANY, polynomial_lcm)
        .with(Attributes::Listable)
        .options(FIELD_OPTIONS)
        .usage(
            "PolynomialLCM[f, g, …] is the least common multiple, as the product of f over the \
             gcd and g.",
        )
        .examples(&[("PolynomialLCM[x^2 - 1, x^2 + 2 x + 1]", "(-1 + x) (1 + 2 x + x^2)")]),
    Builtin::inert("Extension")
        .usage(
            "Extension is an option that names algebraic numbers which coefficients may hold: \
             None, Automatic for those of the input, or a list.",
        )
        .examples(&[("Factor[x^2 - 3, Extension -> Sqrt[3]]", "-((Sqrt[3] - x) (Sqrt[3] + x))")]),
    Builtin::inert("Trig")
        .usage(
            "Trig -> False is an option that treats trigonometric functions as independent \
             symbols. Trig -> True is not supported.",
        )
        .examples(&[("Factor[Sin[x]^2 - 1, Trig -> False]", "(-1 + Sin[x]) (1 + Sin[x])")]),
    Builtin::inert("GaussianIntegers")
        .usage("GaussianIntegers -> True is an option that allows I in coefficients.")
        .examples(&[("IrreduciblePolynomialQ[x^2 + 1, GaussianIntegers -> True]", "False")]),
];

fn together(evaluator: &Evaluator, args: &Args, expr: &Expr) -> Outcome {
    if expr.as_call().is_none() && base(args)?.is_integers() {
        return Ok(expr.clone());
    }
    let (bridge, extension) = field_bridge(evaluator, args, std::slice::from_ref(expr))?;
    let (ring, mut product) = (bridge.ring(), bridge.cleaned_factors(expr)?);
    if extension.is_some() && product.factors.iter().any(|(_, exponent)| *exponent < 0) {
        let (above, below) = (product.side(ring, true)?, product.side(ring, false)?);
        let mut field = NumberField::new(bridge.coefficients(), &[&above, &below], &[])?;
        if let Some([above, below]) = field.cofactors(&above, &below)? {
            product = Factored::number(product.content)
                .times(above)
                .times(below.pow(-1, ring)?)
                .merged(ring)?;
        }
    }
    Ok(bridge.fraction_expression(product)?)
}

fn cancel(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    on_sides(&args[0], &mut |sum| {
        if sum.as_packed().is_some() && base(args)?.is_integers() {
            return Ok(sum.clone());
        }
        let terms = sum.operands(sym::Plus).iter().map(|term| together(evaluator, args, term));
        Ok(Expr::plus(terms.collect::<Outcome<Vec<_>>>()?))
    })
}

fn apart(evaluator: &Evaluator, args: &Args, expr: &Expr) -> Outcome {
    check_trig(args)?;
    let given = args.get(1).map(variable_list).transpose()?.and_then(<[_]>::first);
    let bridge = Bridge::new([expr], prime_base(evaluator, args)?, evaluator.budget())?;
    let whole = bridge.cleaned_factors(expr)?;
    let is_variable = |&v: &usize| match given {
        Some(given) => {
            bridge.generators()[v]
                .as_pair(sym::Power)
                .map_or(&bridge.generators()[v], |power| power.0)
                == given
        }
        None => !variables(&bridge.generators()[v]).is_empty(),
    };
    let last_variable = |above: bool| {
        let side = whole.factors.iter().filter(|(_, exponent)| (*exponent > 0) == above);
        side.flat_map(|(base, _)| base.occurring()).filter(is_variable).max()
    };
    let Some(x) = last_variable(false).or_else(|| last_variable(true)) else {
        let has_cancelled = (0..bridge.generators().len()).any(|v| is_variable(&v));
        return Ok(if has_cancelled { bridge.fraction_expression(whole)? } else { expr.clone() });
    };
    let (polynomial, parts) = fraction::apart(bridge.coefficients(), &whole, x)?;
    let parts = parts.into_iter().map(|part| Ok(bridge.fraction_expression(part)?));
    let polynomial = (!polynomial.numerator.is_zero()).then(|| collected(&bridge, polynomial, x));
    Ok(Expr::plus(parts.chain(polynomial).collect::<Outcome<Vec<_>>>()?))
}

fn polynomial_gcd(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if habicht_expr::inexact::occurs_in(args) {
        return super::remainders::inexact_gcd(evaluator, args);
    }
    let (bridge, extension) = field_bridge(evaluator, args, args)?;
    let (ring, nonzero) = (bridge.ring(), Vec::from_iter(args.iter().filter(|f| !f.is_zero())));
    if let ([only], true) = (&nonzero[..], ring.base().is_integers()) {
        return Ok((*only).clone());
    }
    let read = |f: &Expr| {
        let Fraction { numerator, denominator } = bridge.fraction(f)?;
        Fraction::new(bridge.cleaned(numerator)?, bridge.cleaned(denominator)?).cancelled(ring)
    };
    let fractions = args.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let (below, numerators) = Fraction::clear_denominators(ring, &fractions)?;
    let common = match extension {
        Some(_) => {
            let (polys, contents) =
                (Vec::from_iter(&numerators), numerators.iter().flat_map(Poly::coefficients));
            let content =
                habicht_poly::dense::content(&ring.integers(), &Vec::from_iter(contents.cloned()))?;
            NumberField::new(bridge.coefficients(), &polys, &[])?.gcd(&polys)?.scale(&content)
        }
        None if has_gaussian_residues(&bridge) && below.is_one() => {
            let x = 1;
            let next = |common: Poly, f| {
                chain::extended_gcd(bridge.coefficients(), &common, f, x).map(|[d, ..]| d)
            };
            let common = numerators.iter().try_fold(ring.zero(), next)?;
            let leading =
                if common.is_zero() { ring.one() } else { common.leading_coefficient_in(x) };
            return Ok(bridge.expression(common, &leading)?);
        }
        None => gcd::of_all(ring, &numerators)?,
    };
    // The factors that the input shows are kept apart in the answer.
    let mut product = Factored::of_fraction(ring, &Fraction::new(common, below))?;
    for f in args.iter().filter(|f| !f.has_head(sym::Plus)) {
        product = product.split_by(&bridge.factored(f)?, ring)?;
    }
    let (content, powers) = bridge.factor_list(product)?;
    let has_variables = !variables(&Expr::list(args.to_vec())).is_empty();
    let content = match content.as_number() {
        // Among reals every number is a unit.
        Some(number)
            if has_variables && !number.is_zero() && bridge.precision() != Precision::Exact =>
        {
            Number::from(1)
                .rounded(if powers.is_empty() { bridge.precision() } else { Precision::Exact })
                .into()
        }
        Some(number) if number.is_negative() => -content,
        _ => content,
    };
    let product = Expr::times(
        powers.into_iter().map(|(base, exponent)| base.power(exponent)).chain([content]),
    );
    match args.iter().all(|f| f.has_head(sym::Plus))
        && super::expansion::parts(&product)[1].is_one()
    {
        true => Ok(habicht_expr::bridge::expand(&product, evaluator.budget())?),
        false => Ok(product),
    }
}

/// Whether there is a modulus, and the generators are `I` and then one variable.
fn has_gaussian_residues(bridge: &Bridge) -> bool {
    let is_gaussian = matches!(bridge.generators(), [unit, _] if *unit == Number::i().into());
    is_gaussian && bridge.ring().base().is_modular() && bridge.coefficients().is_independent(1)
}

fn polynomial_lcm(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let options = &args.call.args()[args.len()..];
    let apply = |evaluator: &mut Evaluator, head: &str, given: Vec<Expr>| {
        answer_of(evaluator, head, given.into_iter().chain(options.to_vec()))
    };
    field_bridge(evaluator, args, args)?;
    args[1..].iter().try_fold(args[0].clone(), |f, g| {
        if f.is_zero() || g.is_zero() {
            return Ok(0.into());
        }
        let common = apply(evaluator, "PolynomialGCD", vec![f.clone(), g.clone()])?;
        if common.is_zero() {
            return Ok(common);
        }
        let g = if base(args)?.is_modular() {
            apply(evaluator, "Together", vec![g.clone()])?
        } else {
            g.clone()
        };
        Ok(apply(evaluator, "Together", vec![f / common])? * g)
    })
}
