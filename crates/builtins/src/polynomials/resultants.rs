use habicht_expr::bridge::Bridge;
use habicht_expr::inexact;
use habicht_poly::Fraction;
use habicht_poly::chain::{self, Part, Settings};
use habicht_poly::matrix::{self, Matrix};
use habicht_poly::{Poly, ZeroTest};
use habicht_rings::{Base, Budget, Error, Ring};

use super::chain_input::*;
use super::matrix_input::{Cleared, square};
use super::newton::in_power_basis;
use super::polynomial_input::{MODULUS, base};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Resultant", 3..=3, resultant)
        .with(Attributes::Listable)
        .options(OPTIONS)
        .usage(
            "Resultant[f, g, x] is the resultant of f and g in x, which is zero exactly if they \
             have a root in common. Products, powers and quotients are taken factor by factor.",
        )
        .examples(&[
            ("Resultant[x^2 + y^2 - 1, x - y, x]", "-1 + 2 y^2"),
            ("Resultant[(x - a)/(x - b), x - c, x]", "(a - c)/(b - c)"),
        ]),
    Builtin::new("Discriminant", 2..=2, discriminant)
        .with(Attributes::Listable)
        .options(OPTIONS)
        .usage(
            "Discriminant[f, x] is the discriminant of f in x, which is zero exactly if f has a \
             repeated root.",
        )
        .examples(&[
            ("Discriminant[a x^2 + b x + c, x]", "b^2 - 4 a c"),
            ("Discriminant[x^3 + p x + q, x]", "-4 p^3 - 27 q^2"),
        ]),
    Builtin::new("SylvesterMatrix", 3..=4, sylvester_matrix)
        .options(MODULUS)
        .usage(
            "SylvesterMatrix[f, g, x] is the matrix whose determinant is the resultant.\n\
             SylvesterMatrix[f, g, x, j] has n - j rows of f above m - j rows of g, for the \
             degrees m and n; its minors make the subresultant of index j.",
        )
        .examples(&[(
            "SylvesterMatrix[a x^2 + b x + c, d x + e, x]",
            "{{a, b, c}, {d, e, 0}, {0, d, e}}",
        )]),
    Builtin::new("BezoutMatrix", 3..=3, bezout_matrix)
        .options(MODULUS)
        .usage(
            "BezoutMatrix[f, g, x] is the symmetric matrix whose entry i, j is the coefficient of \
             x^(i - 1) y^(j - 1) in (f(x) g(y) - f(y) g(x))/(x - y).",
        )
        .examples(&[("BezoutMatrix[x^2 + a, x + b, x]", "{{-a, b}, {b, 1}}")]),
    Builtin::new("Det", 1..=1, det)
        .options(MODULUS)
        .usage(
            "Det[m] is the determinant of a square matrix: expanded for polynomial entries, and \
             one fraction for rational ones.",
        )
        .examples(&[
            ("Det[{{a, b}, {c, d}}]", "-b c + a d"),
            ("Det[{{1, 2}, {3, 4}}, Modulus -> 5]", "3"),
        ]),
];

/// The factors above and below the fraction bar, with their exponents.
type Factors = [Vec<(Poly, u64)>; 2];

/// Nothing is multiplied out, unless the variable is in a denominator, where factors may cancel,
/// or the modulus is composite, where degrees may drop.
fn factors(bridge: &Bridge, expr: &Expr, x: usize) -> Outcome<Factors> {
    let (mut sides, mut is_whole) = (Factors::default(), !bridge.ring().is_domain()?);
    let given = if is_whole { &[][..] } else { expr.operands(sym::Times) };
    for factor in given {
        let power = factor
            .as_pair(sym::Power)
            .and_then(|(base, e)| Some((base, e.as_usize()?)))
            .filter(|(base, _)| base.has_head(sym::Plus));
        let (base, exponent) = power.unwrap_or((factor, 1));
        let Fraction { numerator, denominator } = bridge.fraction(base)?;
        is_whole |= denominator.degree(x) > 0;
        sides
            .iter_mut()
            .zip([numerator, denominator])
            .for_each(|(side, poly)| side.push((poly, exponent as u64)));
    }
    if is_whole {
        let fraction = bridge.fraction(expr)?;
        let fraction = if fraction.denominator.degree(x) > 0 {
            fraction.cancelled(bridge.ring())?
        } else {
            fraction
        };
        sides = [vec![(fraction.numerator, 1)], vec![(fraction.denominator, 1)]];
    }
    for side in &mut sides {
        let trimmed = std::mem::take(side)
            .into_iter()
            .map(|(poly, e)| Ok((bridge.coefficients().trim(poly, x)?, e)));
        *side = trimmed
            .filter(|found| !matches!(found, Ok((poly, _)) if poly.is_one()))
            .collect::<Outcome<_>>()?;
    }
    Ok(sides)
}

fn resultant(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(input) = inexact_input(evaluator, args, 2)? {
        if args[..2].iter().any(Expr::is_zero) {
            return Ok(0.into());
        }
        return Ok(input
            .subresultants(Part::Principal, Some(&[0]), inexact_method(args)?)?
            .0
            .remove(0));
    }
    let exprs = [in_power_basis(&args[0])?, in_power_basis(&args[1])?];
    let bridge = Bridge::new(exprs.iter().chain([&args[2]]), base(args)?, evaluator.budget())?;
    let (ring, x, relations) =
        (bridge.ring(), bridge.variable(&args[2])?, bridge.coefficients().relations());
    let settings = Settings { method: exact_method(args)?, relations };
    let (f, g) = (factors(&bridge, &exprs[0], x)?, factors(&bridge, &exprs[1], x)?);
    if f[0].iter().chain(&g[0]).any(|(base, _)| base.is_zero()) {
        return Ok(0.into());
    }
    let of = |i: usize, j: usize| chain::resultant_of_products(ring, &f[i], &g[j], x, settings);
    let denominator = ring.product(&[of(0, 1)?, of(1, 0)?])?;
    if bridge.coefficients().is_zero(&denominator)? {
        return Err(Stop::message("infy", "A root of one argument is a pole of the other."));
    }
    let (above, below) = (of(0, 0)?, of(1, 1)?);
    write(&bridge, if below.is_one() { above } else { ring.mul(&above, &below)? }, &denominator)
}

fn discriminant(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(input) = inexact_input(evaluator, args, 1)? {
        return Ok(input.discriminant(inexact_method(args)?)?);
    }
    let expr = in_power_basis(&args[0])?;
    let bridge = Bridge::new([&expr, &args[1]], base(args)?, evaluator.budget())?;
    let (ring, x, relations) =
        (bridge.ring(), bridge.variable(&args[1])?, bridge.coefficients().relations());
    let settings = Settings { method: exact_method(args)?, relations };
    let [above, below] = factors(&bridge, &expr, x)?;
    if below.iter().any(|(base, _)| base.degree(x) > 0) {
        bridge.polynomial(&expr, &[x])?;
    }
    let expand = |side: &[(Poly, u64)]| {
        ring.product(
            &side.iter().map(|(base, e)| ring.pow(base, *e)).collect::<Result<Vec<_>, Error>>()?,
        )
    };
    let degree = above
        .iter()
        .fold(0u64, |sum, (base, e)| sum.saturating_add(base.degree(x).saturating_mul(*e)));
    if above.iter().any(|(base, _)| base.is_zero()) {
        return Ok(0.into());
    } else if degree == 0 {
        return write(&bridge, ring.pow(&expand(&below)?, 2)?, &ring.pow(&expand(&above)?, 2)?);
    }
    let value = chain::discriminant_of_product(ring, &above, x, settings)?;
    let denominator = if value.is_zero() {
        ring.one()
    } else {
        ring.pow(&expand(&below)?, (degree - 1).saturating_mul(2))?
    };
    write(&bridge, value, &denominator)
}

fn matrix_expression(
    matrix: Matrix<Poly>,
    budget: &Budget,
    mut entry: impl FnMut(usize, Poly) -> Outcome,
) -> Outcome {
    let row = |(i, row): (usize, Vec<Poly>)| {
        budget.check()?;
        Expr::try_list(row.into_iter().map(|value| entry(i, value)))
    };
    Expr::try_list(matrix.into_rows().into_iter().enumerate().map(row))
}

fn sylvester_matrix(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (pair, j) =
        (Pair::expanded(evaluator, args, None)?, args.get(3).map_or(Ok(0), |_| args.natural(3))?);
    let (ring, [f, g], [m, n]) = (pair.bridge.ring(), pair.polys()?, pair.degrees());
    if f.is_zero() || g.is_zero() {
        return Err(Stop::message("zero", "A zero polynomial has no Sylvester matrix."));
    }
    chain::Request::new(Part::Principal, Some(&[j])).resolve(ring.budget(), m.min(n))?;
    let matrix = chain::sylvester_matrix(
        ring,
        &f.to_dense(pair.operands.x, ring.budget())?,
        &g.to_dense(pair.operands.x, ring.budget())?,
        j,
    )?;
    matrix_expression(matrix, ring.budget(), |i, value| {
        pair.write(value, if i + j < n as usize { [1, 0] } else { [0, 1] })
    })
}

fn bezout_matrix(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let pair = Pair::expanded(evaluator, args, None)?;
    let (ring, [f, g]) = (pair.bridge.ring(), pair.polys()?);
    let matrix = chain::bezout_matrix(
        ring,
        &f.to_dense(pair.operands.x, ring.budget())?,
        &g.to_dense(pair.operands.x, ring.budget())?,
    )?;
    matrix_expression(matrix, ring.budget(), |_, value| pair.write(value, [1, 1]))
}

/// The minors on all but one of the first columns and each later one, for a matrix that is at least
/// as wide as high.
pub fn last_column_minors(
    evaluator: &Evaluator,
    matrix: &Matrix<Expr>,
    base: Base,
) -> Outcome<Vec<Expr>> {
    let Cleared { bridge, scales, matrix } = Cleared::new(evaluator, matrix, base)?;
    let minors = matrix::determinantal_minors(
        bridge.ring(),
        bridge.coefficients().relations(),
        &matrix,
        None,
    )?;
    let denominator = bridge.ring().product(&scales)?;
    minors.into_iter().map(|minor| write(&bridge, minor, &denominator)).collect()
}

fn det(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if !args[0].has_head(sym::List) && args[0].as_number().is_none() {
        return Err(Stop::Unevaluated);
    }
    determinant(evaluator, &square(&args[0])?, base(args)?)
}

pub fn determinant(evaluator: &Evaluator, matrix: &Matrix<Expr>, base: Base) -> Outcome {
    if matrix.entries().all(|entry| entry.as_integer().is_some()) {
        let integers = matrix.map(|entry| entry.as_integer().cloned().unwrap_or_default());
        return Ok(matrix::integer_det(&base, &integers, evaluator.budget())?.into());
    } else if matrix.rows().iter().any(|row| inexact::occurs_in(row)) {
        return Ok(inexact::algebra::det(matrix, base, evaluator.budget())?);
    }
    Ok(last_column_minors(evaluator, matrix, base)?.remove(0))
}
