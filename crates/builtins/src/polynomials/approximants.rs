use habicht_algebra::fraction::pade;
use habicht_expr::bridge::{Bridge, exactly};
use habicht_expr::{Precision, numeric};
use habicht_poly::Fraction;
use habicht_poly::Poly;

use super::chain_input::write;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("JacobiP", 4..=4, jacobi_p)
        .with(NUMERIC)
        .usage(
            "JacobiP[n, a, b, x] is the Jacobi polynomial of degree n, for any parameters a and \
             b, negative integers included.",
        )
        .examples(&[
            ("Expand[JacobiP[2, 0, 0, x]]", "-1/2 + (3 x^2)/2"),
            ("JacobiP[1, a, b, x]", "(a - b + (2 + a + b) x)/2"),
            ("JacobiP[2, -3, -4, 3]", "11"),
        ]),
    Builtin::new("PadeApproximant", 2..=2, pade_approximant)
        .usage(
            "PadeApproximant[f, {x, x0, {m, n}}] is the rational function of degrees m and n that \
             agrees best with f at x0. f is a product of rational functions, powers of them and \
             exponentials of them.\n\
             PadeApproximant[f, {x, x0, n}] takes both degrees as n.",
        )
        .examples(&[
            ("PadeApproximant[Sqrt[1 + x], {x, 0, {1, 1}}]", "(1 + (3 x)/4)/(1 + x/4)"),
            ("PadeApproximant[Exp[x], {x, 0, 1}]", "(1 + x/2)/(1 - x/2)"),
        ]),
];

/// The hypergeometric sum in powers of `x - 1`, whose coefficients are polynomials in the
/// parameters.
fn jacobi_p(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let n = args[0].as_usize().or_stay()?;
    let precisions = args.iter().filter_map(Expr::as_number).map(Number::working_precision);
    let precision = precisions.fold(Precision::Exact, Precision::min);
    if precision != Precision::Exact && args.iter().all(numeric::is_numeric) {
        // The terms cancel, so the sum is made exactly and rounded once.
        let sum = evaluator.apply(&args.call.head(), args.iter().map(exactly))?;
        let value = numeric::approximate(&sum, precision, evaluator.budget())?;
        return value.map(Expr::from).or_stay();
    }
    let budget = evaluator.budget();
    let [a, b, x] = [1, 2, 3].map(|place| args[place].clone());
    if n == 1 {
        return Ok((a.clone() - b.clone() + Expr::plus([2.into(), a, b]) * x) / 2.into());
    }
    budget.check_degree(n as f64)?;
    budget.check_bytes(
        (n as f64).powi(2)
            * if a.as_number().is_some() && b.as_number().is_some() { 0.5 } else { 16.0 },
    )?;
    let running = |factor: &dyn Fn(usize) -> [Expr; 2]| {
        let mut products = vec![Expr::from(1)];
        for k in 1..=n {
            budget.check()?;
            products.push(Expr::try_times(&[&factor(k)[..], &products[k - 1..]].concat(), budget)?);
        }
        Outcome::Ok(products)
    };
    let falling = running(&|k| [a.clone() + (n + 1 - k).into(), Rational::new(1, k).into()])?;
    let rising = running(&|k| {
        [Expr::plus([a.clone(), b.clone(), (n + k).into()]), Rational::new(1, 2 * k).into()]
    })?;
    let shifted = x - 1.into();
    let term = |k: usize| {
        Expr::try_times(
            &[
                falling[n - k].clone(),
                rising[k].clone(),
                if k == 0 { 1.into() } else { shifted.power(k) },
            ],
            budget,
        )
    };
    Ok(Expr::try_plus(&(0..=n).map(term).collect::<Result<Vec<_>, _>>()?, budget)?)
}

fn pade_approximant(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let wrong =
        || args.wrong(1, "spec", "of the form {x, x0, {m, n}} with non-negative integers m and n");
    let [variable, point, degrees] = args.list(1)? else { return Err(wrong()) };
    let given = Vec::from_iter(degrees.operands(sym::List).iter().map(Expr::as_usize));
    let degrees = match given[..] {
        [Some(both)] => [both; 2],
        [Some(m), Some(n)] => [m, n],
        _ => return Err(wrong()),
    };
    if point.depends_on(variable) || point.has_head(sym::DirectedInfinity) {
        return Err(Stop::expected("point", "a finite point", point));
    }
    let moved = evaluator.apply(
        &sym::ReplaceAll.into(),
        [args[0].clone(), Expr::rule(variable.clone(), variable.clone() + point.clone())],
    )?;
    let (moving, mut constants): (Vec<Expr>, Vec<Expr>) =
        moved.operands(sym::Times).iter().cloned().partition(|f| f.depends_on(variable));
    let powers = Vec::from_iter(
        moving
            .iter()
            .map(Expr::split_exponent)
            .map(|(base, e)| [base.clone(), e.cloned().unwrap_or(1.into())]),
    );
    let bridge = Bridge::new(powers.iter().flatten().chain([variable]), None, evaluator.budget())?;
    let (ring, x, mut slopes, mut order) =
        (bridge.ring(), bridge.variable(variable)?, Vec::new(), Expr::from(0));
    for [base, exponent] in &powers {
        let (value, power) = (bridge.fraction(base)?, bridge.fraction(exponent)?);
        if exponent.depends_on(variable) {
            if !base.is(sym::E) {
                return Err(Stop::expected(
                    "rat",
                    "a power of a rational function or an exponential of one",
                    &base.power(exponent.clone()),
                ));
            }
            let power = power.cancelled(ring)?;
            let [above, below] =
                [&power.numerator, &power.denominator].map(|side| side.coefficient_of(x, 0));
            if bridge.coefficients().is_zero(&below)? {
                return Err(Stop::expected(
                    "sing",
                    "a regular point or a pole, but an essential singularity",
                    point,
                ));
            }
            slopes.push(pade::derivative(ring, &power, x)?);
            constants.push(base.power(write(&bridge, above, &below)?));
            continue;
        } else if bridge.coefficients().is_zero(&value.numerator)? {
            return Ok(args[0].clone());
        }
        let ((up, above, numerator), (down, below, denominator)) = (
            pade::lowest_term(bridge.coefficients(), &value.numerator, x)?,
            pade::lowest_term(bridge.coefficients(), &value.denominator, x)?,
        );
        order = order + exponent.clone() * (up - down).into();
        constants.push(write(&bridge, above, &below)?.power(exponent.clone()));
        slopes.push(pade::logarithmic_derivative(ring, &numerator, &power, x)?);
        slopes.push(pade::logarithmic_derivative(
            ring,
            &denominator,
            &Fraction::new(-power.numerator, power.denominator),
            x,
        )?);
    }
    let order = order.as_i64().ok_or_else(|| {
        Stop::expected("branch", "a regular point or a pole, but a branch point", point)
    })?;
    let found = pade::approximant(
        bridge.coefficients(),
        &Fraction::sum(ring, slopes)?.cancelled(ring)?,
        order,
        x,
        degrees,
    )?;
    let (unit, step) = (
        pade::lowest_term(bridge.coefficients(), &found.denominator, x)?.1,
        variable.clone() - point.clone(),
    );
    let side = |poly: &Poly, constants: &[Expr]| {
        let term = |(e, c): (u64, Poly)| {
            Ok(Expr::times([constants, &[write(&bridge, c, &unit)?, step.power(e)]].concat()))
        };
        poly.collect(x).into_iter().map(term).collect::<Outcome<Vec<_>>>().map(Expr::plus)
    };
    Ok(side(&found.numerator, &constants)? / side(&found.denominator, &[])?)
}
