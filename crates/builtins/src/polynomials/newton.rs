use habicht_algebra::several::divided_differences;
use habicht_expr::bridge::Bridge;
use habicht_expr::inexact::is_variable;
use habicht_poly::Fraction;
use habicht_poly::several::{self, Newton};
use habicht_rings::{Error, Ring};

use super::chain_input::write;
use super::polynomial_input::{MODULUS, base, prime_base};
use crate::prelude::*;
use habicht_rings::Base;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("NewtonPolynomial", 3..=3, newton_polynomial)
        .usage(
            "NewtonPolynomial[{c0, …, cn}, {k1, …, kn}, x] is c0 + c1 (x - k1) + … + cn (x - k1) \
             … (x - kn). Normal expands it, and a value in place of x evaluates it.",
        )
        .examples(&[
            (
                "Normal[NewtonPolynomial[{1, 2, 3}, {a, a}, x]]",
                "1 - 2 a + 3 a^2 + 2 x - 6 a x + 3 x^2",
            ),
            ("NewtonPolynomial[{1, 2, 3}, {0, 1}, x] /. x -> 2", "11"),
        ]),
    Builtin::new("ToNewtonBasis", 3..=3, |ev, args| {
        to_newton_basis(ev, &args[0], &args[1], args.list(2)?, base(args)?)
    })
    .options(MODULUS)
    .usage(
        "ToNewtonBasis[f, x, knots] writes f as a NewtonPolynomial on the first knots. There \
             must be as many as the degree.",
    )
    .examples(&[("ToNewtonBasis[x^2, x, {1, 2, 3}]", "NewtonPolynomial[{1, 3, 1}, {1, 2}, x]")]),
    Builtin::new("InterpolatingPolynomial", 2..=2, interpolating_polynomial)
        .options(MODULUS)
        .usage(
            "InterpolatingPolynomial[{{x1, f1}, {x2, f2}, …}, x] is the polynomial of least \
             degree through the points, in nested Newton form.\n\
             InterpolatingPolynomial[{f1, f2, …}, x] takes the abscissas 1, 2, ….\n\
             InterpolatingPolynomial[{{{x1}, f1, df1, …}, …}, x] also fits derivatives.",
        )
        .examples(&[
            ("InterpolatingPolynomial[{1, 4, 9}, x]", "1 + (-1 + x) (1 + x)"),
            ("Expand[InterpolatingPolynomial[{{{0}, 0, 0}, {{1}, 1, 3}}, x]]", "x^3"),
        ]),
];

/// The coefficients, the knots and the variable of a `NewtonPolynomial`.
pub type Parts<'a> = (&'a [Expr], &'a [Expr], &'a Expr);

pub fn parts(expr: &Expr) -> Outcome<Option<Parts<'_>>> {
    let Some(args) = expr.args_of(sym::NewtonPolynomial) else { return Ok(None) };
    if let [coefficients, knots, variable] = args
        && let (Some(coefficients), Some(knots)) = (coefficients.as_list(), knots.as_list())
        && let Some(knots) =
            coefficients.len().checked_sub(1).and_then(|degree| knots.get(..degree))
    {
        return Ok(Some((coefficients, knots, variable)));
    }
    Err(Stop::message(
        "newton",
        "A Newton polynomial has a list of n + 1 coefficients, a list of n knots and a variable.",
    ))
}

fn nested(coefficients: &[Expr], knots: &[Expr], variable: &Expr) -> Expr {
    let lower = coefficients.iter().zip(knots).rev();
    lower.fold(coefficients[knots.len()].clone(), |sum, (c, knot)| {
        c.clone() + (variable.clone() - knot.clone()) * sum
    })
}

/// A Newton polynomial in nested form; anything else as it is.
pub fn in_power_basis(expr: &Expr) -> Outcome {
    Ok(parts(expr)?.map_or_else(
        || expr.clone(),
        |(coefficients, knots, variable)| nested(coefficients, knots, variable),
    ))
}

fn newton_polynomial(_: &mut Evaluator, args: &Args) -> Outcome {
    if args[..2].iter().any(|list| list.as_number().is_none() && !list.has_head(sym::List)) {
        return Err(Stop::Unevaluated);
    }
    let (coefficients, knots, variable) = parts(args.call)?.or_stay()?;
    if is_variable(variable) && !args[..2].iter().any(|list| list.depends_on(variable)) {
        return Err(Stop::Unevaluated);
    }
    Ok(nested(coefficients, knots, variable))
}

/// Polynomials in one variable, each in its own basis, and some further knots.
pub struct Bases {
    pub bridge: Bridge<'static>,
    pub polys: Vec<Newton<Fraction>>,
    knots: Vec<Fraction>,
}

impl Bases {
    pub fn read(
        evaluator: &Evaluator,
        exprs: &[Expr],
        variable: &Expr,
        knots: &[Expr],
        base: Base,
    ) -> Outcome<Bases> {
        if habicht_expr::inexact::occurs_in(exprs) {
            return Err(Stop::message("exact", "The coefficients must be exact, without O terms."));
        }
        let mut split = Vec::new();
        for expr in exprs {
            split.push(match parts(expr)?.filter(|(.., own)| *own == variable) {
                Some((coefficients, knots, _)) => (coefficients.to_vec(), Some(knots)),
                None => (vec![in_power_basis(expr)?], None),
            });
        }
        let all = split
            .iter()
            .flat_map(|(coefficients, own)| coefficients.iter().chain(own.unwrap_or_default()));
        let bridge = Bridge::new(all.chain(knots).chain([variable]), base, evaluator.budget())?;
        let x = bridge.variable(variable)?;
        let constant = |expr: &Expr| match expr.depends_on(variable) {
            true => Err(Error::invalid(
                "knot",
                format!("The knot or coefficient {} holds the variable.", expr.abbreviated()),
            )),
            false => bridge.polynomial(expr, &[x]),
        };
        let constants = |all: &[Expr]| all.iter().map(constant).collect::<Result<Vec<_>, Error>>();
        let mut polys = Vec::new();
        for (coefficients, own) in &split {
            polys.push(if let Some(own) = own {
                let mut coefficients = constants(coefficients)?;
                coefficients.truncate(
                    coefficients
                        .iter()
                        .rposition(|c| !c.numerator.is_zero())
                        .map_or(0, |top| top + 1),
                );
                Newton {
                    knots: constants(&own[..coefficients.len().saturating_sub(1)])?,
                    coefficients,
                }
            } else {
                let Fraction { numerator, denominator } =
                    bridge.polynomial(&coefficients[0], &[x])?;
                let dense = numerator.to_dense(x, evaluator.budget())?;
                Newton {
                    coefficients: dense
                        .into_iter()
                        .map(|c| Fraction::new(c, denominator.clone()))
                        .collect(),
                    knots: Vec::new(),
                }
            });
        }
        Ok(Bases { knots: constants(knots)?, bridge, polys })
    }

    pub fn write(&self, fraction: Fraction) -> Outcome {
        write(&self.bridge, fraction.numerator, &fraction.denominator)
    }

    /// The Newton polynomial on the first of `knots`.
    pub fn newton(
        &self,
        mut coefficients: Vec<Fraction>,
        knots: &[Expr],
        variable: &Expr,
    ) -> Outcome {
        while let Some(top) = coefficients.last()
            && self.bridge.coefficients().is_zero(&top.numerator)?
        {
            coefficients.pop();
        }
        coefficients.resize(coefficients.len().max(1), self.bridge.ring().zero().into());
        let knots = Expr::list(knots[..coefficients.len() - 1].to_vec());
        let coefficients: Vec<Expr> =
            coefficients.into_iter().map(|c| self.write(c)).collect::<Outcome<_>>()?;
        Ok(Expr::call(sym::NewtonPolynomial, [Expr::list(coefficients), knots, variable.clone()]))
    }
}

fn to_newton_basis(
    evaluator: &Evaluator,
    expr: &Expr,
    variable: &Expr,
    knots: &[Expr],
    base: Base,
) -> Outcome {
    let bases = Bases::read(evaluator, std::slice::from_ref(expr), variable, knots, base)?;
    let degree = bases.polys[0].coefficients.len().saturating_sub(1);
    if knots.len() < degree {
        return Err(Stop::message(
            "knots",
            format!("A polynomial of degree {degree} needs {degree} knots, not {}.", knots.len()),
        ));
    }
    bases.newton(
        several::change_basis(bases.bridge.ring(), &bases.polys[0], &bases.knots)?,
        knots,
        variable,
    )
}

/// `member` in the basis of the first argument, if that is a Newton polynomial.
pub fn like_first(evaluator: &Evaluator, args: &Args, member: &Expr) -> Outcome {
    match parts(&args[0])? {
        Some((_, knots, variable)) if *variable == args[2] => {
            to_newton_basis(evaluator, member, variable, knots, base(args)?)
        }
        _ => Ok(member.clone()),
    }
}

fn interpolating_polynomial(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (data, variable) = (args.list(0)?, args[1].operands(sym::List));
    let wrong = || {
        args.wrong(0, "ipdata", "a nonempty list of values or of points {x, f}, in one variable")
    };
    let mut points = Vec::new();
    for (place, point) in (1i64..).zip(data) {
        points.push(match point.as_list() {
            None => (Expr::from(place), std::slice::from_ref(point)),
            Some([knot, values @ ..])
                if knot.operands(sym::List).len() == 1 && !values.is_empty() =>
            {
                (
                    knot.operands(sym::List)[0].clone(),
                    if let [only] = values { only.operands(sym::List) } else { values },
                )
            }
            _ => return Err(wrong()),
        });
    }
    if variable.len() != 1
        || points.is_empty()
        || points
            .iter()
            .any(|(_, values)| values.is_empty() || values.iter().any(|v| v.has_head(sym::List)))
    {
        return Err(wrong());
    }
    let all = points.iter().flat_map(|(knot, values)| values.iter().chain([knot]));
    let bridge = Bridge::new(all, prime_base(evaluator, args)?, evaluator.budget())?;
    let read = |(knot, values): &(Expr, &[Expr])| {
        Ok((
            bridge.fraction(knot)?,
            values.iter().map(|value| bridge.fraction(value)).collect::<Result<_, Error>>()?,
        ))
    };
    let differences = divided_differences(
        bridge.coefficients(),
        &points.iter().map(read).collect::<Outcome<Vec<_>>>()?,
    )?;
    let coefficients: Vec<Expr> = differences
        .into_iter()
        .map(|c| write(&bridge, c.numerator, &c.denominator))
        .collect::<Outcome<_>>()?;
    let knots: Vec<Expr> =
        points.iter().flat_map(|(knot, values)| vec![knot.clone(); values.len()]).collect();
    Ok(nested(&coefficients, &knots[..coefficients.len() - 1], &variable[0]))
}
