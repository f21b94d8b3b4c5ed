use habicht_algebra::several::{self, Case};
use habicht_expr::bridge::Bridge;
use habicht_poly::Fraction;
use habicht_poly::matrix::Matrix;
use habicht_poly::several::System;
use habicht_poly::{Poly, ZeroTest};
use habicht_rings::Ring;

use super::newton::{Bases, in_power_basis, parts};
use super::polynomial_input::{MODULUS, base, prime_base};
use super::resultants::last_column_minors;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("GeneralizedSubresultant", 3..=3, subresultant)
        .options(MODULUS)
        .usage(
            "GeneralizedSubresultant[{f0, …, ft}, x, {d1, …, dt}] is the subresultant of several \
             polynomials with that index, whose entries add up to at most the degree of f0. If f0 \
             is a NewtonPolynomial, so is the result, on the same knots.",
        )
        .examples(&[
            ("GeneralizedSubresultant[{x^3 - x, x^2 - 1, x^2 - x}, x, {1, 1}]", "-1 + x"),
            (
                "GeneralizedSubresultant[{NewtonPolynomial[{0, 0, 1}, {a, b}, x], x - c}, x, {1}]",
                "NewtonPolynomial[{-a + c, -1}, {a}, x]",
            ),
        ]),
    Builtin::new("GeneralizedSubresultants", 2..=2, principal_coefficients)
        .options(MODULUS)
        .usage(
            "GeneralizedSubresultants[{f0, …, ft}, x] gives a rule from every index to its \
             principal coefficient, in decreasing graded lexicographic order.",
        )
        .examples(&[(
            "GeneralizedSubresultants[{x - a, x - b, x - c}, x]",
            "{{1, 0} -> a - b, {0, 1} -> a - c, {0, 0} -> 1}",
        )]),
    Builtin::new("GeneralizedSubresultantMatrix", 3..=3, |ev, args| {
        with_system(ev, args, |bases, system| rows(bases, system.matrix(&index(args)?)?))
    })
    .options(MODULUS)
    .usage(
        "GeneralizedSubresultantMatrix[{f0, …, ft}, x, {d1, …, dt}] has di rows for each fi: \
             its products with the first basis polynomials, modulo f0, in the basis of f0.",
    )
    .examples(&[(
        "GeneralizedSubresultantMatrix[{x^3 - a, x^2 + b}, x, {2}]",
        "{{b, 0, 1}, {a, b, 0}}",
    )]),
    Builtin::new("NewtonCompanionMatrix", 1..=2, companion_matrix)
        .options(MODULUS)
        .usage(
            "NewtonCompanionMatrix[f] is the leading coefficient of a NewtonPolynomial times the \
             matrix of multiplication by its variable modulo f, in its basis.\n\
             NewtonCompanionMatrix[f, x] takes any polynomial in x.",
        )
        .examples(&[(
            "NewtonCompanionMatrix[NewtonPolynomial[{p, q, r}, {a, b}, x]]",
            "{{a r, -p}, {r, -q + b r}}",
        )]),
    Builtin::new("DeterminantalPolynomial", 2..=2, determinantal_polynomial)
        .options(MODULUS)
        .usage(
            "DeterminantalPolynomial[m, basis], for k rows, sums the ith basis element times the \
             minor on column i and the last k - 1 columns.",
        )
        .examples(&[("DeterminantalPolynomial[{{a, b, 0}, {c, d, 1}}, {1, x}]", "a + b x")]),
    Builtin::new("IncrementalCofactorDegrees", 2..=2, cofactor_degrees)
        .options(MODULUS)
        .usage(
            "IncrementalCofactorDegrees[{f0, …, ft}, x] lists how far each of f1, …, ft lowers \
             the degree of the gcd of those before it.",
        )
        .examples(&[("IncrementalCofactorDegrees[{x^3 - x, x^2 - 1, x^2 - x}, x]", "{1, 1}")]),
    Builtin::new("ParametricGCD", 2..=2, parametric_gcd)
        .options(MODULUS)
        .usage(
            "ParametricGCD[{f0, …, ft}, x] gives rules from conditions on the parameters to a gcd \
             in x. The conditions are disjoint and cover all values.",
        )
        .examples(&[(
            "ParametricGCD[{x^2 - 1, x - a}, x]",
            "{-1 + a^2 != 0 -> 1, -1 + a^2 == 0 -> -a + x}",
        )]),
    Builtin::new("CommonRootConditions", 3..=3, common_roots)
        .options(MODULUS)
        .usage(
            "CommonRootConditions[{f0, …, ft}, x, k] is the condition on the parameters for at \
             least k common roots, counted with multiplicity.",
        )
        .examples(&[("CommonRootConditions[{x^2 - 1, x - a}, x, 1]", "-1 + a^2 == 0")]),
];

fn index(args: &Args) -> Outcome<Vec<usize>> {
    let entries: Option<Vec<usize>> = args.list(2)?.iter().map(Expr::as_usize).collect();
    entries.ok_or_else(|| args.wrong(2, "index", "a list of non-negative machine-sized integers"))
}

fn with_system(
    evaluator: &Evaluator,
    args: &Args,
    work: impl FnOnce(&Bases, &System) -> Outcome,
) -> Outcome {
    let bases = Bases::read(evaluator, args.list(0)?, &args[1], &[], base(args)?)?;
    work(
        &bases,
        &System::new(bases.bridge.ring(), bases.bridge.coefficients().relations(), &bases.polys)?,
    )
}

fn rows(bases: &Bases, rows: Vec<Vec<Fraction>>) -> Outcome {
    let row = |row: Vec<Fraction>| Expr::try_list(row.into_iter().map(|entry| bases.write(entry)));
    Expr::try_list(rows.into_iter().map(row))
}

fn subresultant(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    with_system(evaluator, args, |bases, system| {
        let (coefficients, ring) = (system.subresultant(&index(args)?)?, bases.bridge.ring());
        if let Some((_, knots, variable)) =
            parts(&args.list(0)?[0])?.filter(|(.., variable)| **variable == args[1])
        {
            return bases.newton(coefficients, knots, variable);
        }
        let (denominator, numerators) = Fraction::clear_denominators(ring, &coefficients)?;
        bases.write(Fraction::new(
            Poly::from_dense(ring.variables(), bases.bridge.variable(&args[1])?, &numerators),
            denominator,
        ))
    })
}

fn principal_coefficients(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    with_system(evaluator, args, |bases, system| {
        let rule = |(delta, value): (Vec<usize>, Fraction)| {
            Ok(Expr::rule(Expr::list(delta), bases.write(value)?))
        };
        Expr::try_list(system.principal_coefficients()?.into_iter().map(rule))
    })
}

fn companion_matrix(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let variable = args.get(1).or(parts(&args[0])?.map(|(.., variable)| variable));
    let variable = variable.ok_or_else(|| {
        args.wrong(
            0,
            "newton",
            "a NewtonPolynomial; another polynomial needs its variable as a second argument",
        )
    })?;
    let bases = Bases::read(evaluator, &args[..1], variable, &[], base(args)?)?;
    rows(&bases, System::new(bases.bridge.ring(), &[], &bases.polys)?.companion()?)
}

fn determinantal_polynomial(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let matrix = Some(super::matrix_input::rows(&args[0])?)
        .filter(|matrix| matrix.height() <= matrix.width());
    let matrix =
        matrix.ok_or_else(|| args.wrong(0, "matrix", "a matrix with no more rows than columns"))?;
    let (height, width) = (matrix.height(), matrix.width());
    let basis = args.list(1)?.get(..width + 1 - height);
    let basis = basis.ok_or_else(|| {
        args.wrong(1, "basis", &format!("a list of at least {} basis elements", width + 1 - height))
    })?;
    // Turning the matrix half round keeps its minors and puts the free column last.
    let turned =
        Matrix::from_fn(height, width, |i, j| matrix[height - 1 - i][width - 1 - j].clone());
    let minors = last_column_minors(evaluator, &turned, base(args)?)?;
    Ok(Expr::plus(
        minors.into_iter().rev().zip(basis).map(|(minor, element)| minor * element.clone()),
    ))
}

/// The numerators, since constant factors change no gcd.
fn polynomials(evaluator: &Evaluator, args: &Args) -> Outcome<(Bridge<'static>, usize, Vec<Poly>)> {
    let exprs: Vec<Expr> = args.list(0)?.iter().map(in_power_basis).collect::<Outcome<_>>()?;
    if exprs.is_empty() || habicht_expr::inexact::occurs_in(&exprs) {
        return Err(args.wrong(
            0,
            "polys",
            "a nonempty list of polynomials with exact coefficients",
        ));
    }
    let (bridge, x, polys) =
        Bridge::in_variable(&exprs, &args[1], prime_base(evaluator, args)?, evaluator.budget())?;
    Ok((bridge, x, polys.into_iter().map(|poly| poly.numerator).collect()))
}

fn cofactor_degrees(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, x, polys) = polynomials(evaluator, args)?;
    Ok(Expr::list(several::incremental_cofactor_degrees(bridge.coefficients(), &polys, x)?))
}

fn condition(bridge: &Bridge, case: Case) -> Outcome {
    let sides = case
        .zero
        .into_iter()
        .map(|poly| (sym::Equal, poly))
        .chain(case.nonzero.into_iter().map(|poly| (sym::Unequal, poly)));
    let test = |(head, poly): (Symbol, Poly)| {
        let (poly, zero) = (bridge.ring().neg_if(!bridge.is_positive(&poly), poly), Expr::from(0));
        let value = bridge.expanded(poly)?;
        let reduced = bridge
            .ring()
            .base()
            .modulus()
            .map(|p| Expr::call(Expr::symbol("Mod"), [value.clone(), p.clone().into()]));
        Ok(Expr::call(head, [reduced.unwrap_or(value), zero]))
    };
    Expr::try_call(sym::And, sides.map(test))
}

fn parametric_gcd(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, x, polys) = polynomials(evaluator, args)?;
    let rule = |(case, gcd)| Ok(Expr::rule(condition(&bridge, case)?, bridge.expanded(gcd)?));
    Expr::try_list(several::parametric_gcd(bridge.coefficients(), &polys, x)?.into_iter().map(rule))
}

fn common_roots(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (bridge, x, polys) = polynomials(evaluator, args)?;
    let cases =
        several::common_root_conditions(bridge.coefficients(), &polys, x, args.natural(2)?)?;
    Expr::try_call(sym::Or, cases.into_iter().map(|case| condition(&bridge, case)))
}
