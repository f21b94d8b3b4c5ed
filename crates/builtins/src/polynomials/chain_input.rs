//! Reading the two polynomials of the subresultant family, and writing its answers.

use habicht_expr::bridge::Bridge;
use habicht_expr::inexact::algebra::{Assuming, Method as InexactMethod, Polynomials};
use habicht_expr::{Precision, inexact};
use habicht_poly::Fraction;
use habicht_poly::chain::jacobi::{self, LinearPower};
use habicht_poly::chain::{self, Method, Part, Request, Settings};
use habicht_poly::{Poly, Relation, ZeroTest};
use habicht_rings::{Domain, Error, Ring};

use super::newton::in_power_basis;
use super::polynomial_input::base;
use crate::prelude::*;

pub const OPTIONS: &[(&str, &str)] = &[("Method", "Automatic"), ("Modulus", "0")];

/// The value that the option `Method` names in `known`; `None` for `Automatic`.
pub fn named_method<T: Copy>(args: &Args, known: &[(&'static str, T)]) -> Outcome<Option<T>> {
    let value = args.option("Method");
    let name =
        value.as_str().map(str::to_owned).or_else(|| Some(value.as_symbol()?.name().to_string()));
    match known.iter().find(|(known, _)| Some(*known) == name.as_deref()) {
        Some((_, method)) => Ok(Some(*method)),
        None if value.is(sym::Automatic) => Ok(None),
        None => {
            let names =
                Vec::from_iter(known.iter().map(|(name, _)| format!("\"{name}\""))).join(", ");
            Err(Stop::message(
                "method",
                format!("The method {} is not Automatic or one of {names}.", value.abbreviated()),
            ))
        }
    }
}

pub fn inexact_method(args: &Args) -> Outcome<Option<InexactMethod>> {
    // The names that Wolfram's Resultant has for three of the methods.
    const ALIASES: [(&str, Method); 3] = [
        ("SylvesterMatrix", Method::Determinant),
        ("BezoutMatrix", Method::Minors),
        ("Subresultants", Method::Prs),
    ];
    let exact = Method::NAMES
        .into_iter()
        .chain(ALIASES)
        .map(|(name, method)| (name, InexactMethod::Lifted(Some(method))));
    named_method(args, &Vec::from_iter(exact.chain(InexactMethod::NAMES)))
}

pub fn exact_method(args: &Args) -> Outcome<Option<Method>> {
    match inexact_method(args)? {
        None => Ok(None),
        Some(InexactMethod::Lifted(method)) => Ok(method),
        Some(other) => {
            Err(Error::method(other.name(), "it needs p-adic or power-series coefficients").into())
        }
    }
}

/// The first `count` arguments as polynomials in the next, if they have inexact coefficients.
pub fn inexact_input<'a>(
    evaluator: &'a Evaluator,
    args: &'a Args,
    count: usize,
) -> Outcome<Option<Polynomials<'a>>> {
    if !inexact::occurs_in(&args[..count]) {
        return Ok(None);
    }
    Ok(Some(Polynomials {
        exprs: &args[..count],
        variable: &args[count],
        base: base(args)?,
        budget: evaluator.budget(),
    }))
}

/// The results, with a message if their degrees rest on an inexact zero.
pub fn warned(evaluator: &mut Evaluator, args: &Args, (results, assumed): Assuming) -> Vec<Expr> {
    if let Some(head) = args.call.call_head().filter(|_| assumed) {
        evaluator.message(
            head,
            "inexact",
            "The degree rests on coefficients that are zero only at their precision.",
        );
    }
    results
}

/// One index or a list of them.
pub fn indices(args: &Args, place: usize) -> Outcome<Vec<usize>> {
    let index = |j: &Expr| {
        j.as_usize().ok_or_else(|| {
            Stop::expected("index", "a valid index: a non-negative machine-sized integer", j)
        })
    };
    args[place].operands(sym::List).iter().map(index).collect()
}

pub fn write(bridge: &Bridge, numerator: Poly, denominator: &Poly) -> Outcome {
    if numerator.is_constant() && denominator.is_one() && bridge.precision() == Precision::Exact {
        return Ok(numerator.leading_coefficient().into());
    }
    Ok(bridge.expression(numerator, denominator)?)
}

/// Splits `c base^k`, with `c` free of the variable.
fn as_power(expr: &Expr, variable: &Expr) -> Option<(Expr, Expr, u64)> {
    let (moving, fixed): (Vec<&Expr>, Vec<&Expr>) =
        expr.operands(sym::Times).iter().partition(|factor| factor.depends_on(variable));
    let [power] = moving[..] else { return None };
    let (base, exponent) = power.split_exponent();
    let exponent = exponent.map_or(Some(1), Expr::as_usize).filter(|&k| k > 0)?;
    Some((Expr::times(fixed.into_iter().cloned()), base.clone(), exponent as u64))
}

enum Operands {
    Expanded([Poly; 2]),
    /// Left unexpanded, for the method "Jacobi".
    Powers(Box<[LinearPower; 2]>),
}

pub struct Pair {
    pub bridge: Bridge<'static>,
    pub x: usize,
    operands: Operands,
    pub denominators: [Poly; 2],
    relations: Vec<Relation>,
    method: Option<Method>,
}

impl Pair {
    /// The first two arguments as polynomials in the third, expanded.
    pub fn expanded(evaluator: &Evaluator, args: &Args, method: Option<Method>) -> Outcome<Pair> {
        let exprs = [in_power_basis(&args[0])?, in_power_basis(&args[1])?];
        let (bridge, x, polys) =
            Bridge::in_variable(&exprs, &args[2], base(args)?, evaluator.budget())?;
        let (numerators, denominators): (Vec<Poly>, Vec<Poly>) =
            polys.into_iter().map(|f| (f.numerator, f.denominator)).unzip();
        let both = |all: Vec<Poly>| <[Poly; 2]>::try_from(all).map_err(|_| Stop::Unevaluated);
        let relations = bridge.coefficients().relations().to_vec();
        Ok(Pair {
            operands: Operands::Expanded(both(numerators)?),
            denominators: both(denominators)?,
            bridge,
            x,
            relations,
            method,
        })
    }

    /// Like [`Self::expanded`], but two powers of linear polynomials are left as they are.
    pub fn read(evaluator: &Evaluator, args: &Args) -> Outcome<Pair> {
        let method = exact_method(args)?;
        if matches!(method, None | Some(Method::Jacobi))
            && args[..2].iter().any(|f| as_power(f, &args[2]).is_some_and(|power| power.2 > 1))
            && let Some(pair) = Pair::powers(evaluator, args)?
        {
            return Ok(pair);
        }
        Pair::expanded(evaluator, args, method)
    }

    /// The powers and their denominators, whatever the characteristic.
    pub fn linear_powers(
        evaluator: &Evaluator,
        args: &Args,
    ) -> Outcome<Option<(Pair, [LinearPower; 2])>> {
        let split = |f: &Expr| {
            Outcome::Ok(as_power(f, &args[2]).unwrap_or((1.into(), in_power_basis(f)?, 1)))
        };
        let ((c, f, m), (d, g, n)) = (split(&args[0])?, split(&args[1])?);
        let Ok((bridge, x, parts)) =
            Bridge::in_variable(&[c, f, d, g], &args[2], base(args)?, evaluator.budget())
        else {
            return Ok(None);
        };
        let (ring, relations) = (bridge.ring(), bridge.coefficients().relations().to_vec());
        let read = |[factor, base]: [&Fraction; 2],
                    exponent: u64|
         -> Outcome<Option<(LinearPower, Poly)>> {
            let degree = base.numerator.degree(x);
            if factor.numerator.is_zero() || !jacobi::applies(ring, degree, degree)? {
                return Ok(None);
            }
            let Some(inner) = LinearPower::recognise(ring, &relations, &base.numerator, x)? else {
                return Ok(None);
            };
            let denominator =
                ring.mul(&factor.denominator, &ring.pow(&base.denominator, exponent)?)?;
            let factor = ring.mul(&factor.numerator, &ring.pow(&inner.factor, exponent)?)?;
            Ok(degree
                .checked_mul(exponent)
                .map(|exponent| (LinearPower { factor, exponent, ..inner }, denominator)))
        };
        let (Some((f, of_f)), Some((g, of_g))) =
            (read([&parts[0], &parts[1]], m)?, read([&parts[2], &parts[3]], n)?)
        else {
            return Ok(None);
        };
        let operands = Operands::Powers(Box::new([f.clone(), g.clone()]));
        Ok(Some((
            Pair { bridge, x, operands, denominators: [of_f, of_g], relations, method: None },
            [f, g],
        )))
    }

    fn powers(evaluator: &Evaluator, args: &Args) -> Outcome<Option<Pair>> {
        let Some((pair, [f, g])) = Pair::linear_powers(evaluator, args)? else { return Ok(None) };
        Ok(jacobi::applies(pair.bridge.ring(), f.exponent, g.exponent)?.then_some(pair))
    }

    /// The numerators of a pair that was read by [`Self::expanded`].
    pub fn polys(&self) -> Outcome<&[Poly; 2]> {
        if let Operands::Expanded(polys) = &self.operands {
            Ok(polys)
        } else {
            Err(Stop::Unevaluated)
        }
    }

    pub fn settings(&self) -> Settings<'_> {
        Settings { method: self.method, relations: &self.relations }
    }

    pub fn degrees(&self) -> [u64; 2] {
        match &self.operands {
            Operands::Expanded(polys) => polys.each_ref().map(|poly| poly.degree(self.x)),
            Operands::Powers(powers) => powers.each_ref().map(|power| power.exponent),
        }
    }

    /// Where closed forms give everything, the sequence is named, which then has no step.
    pub fn chosen_method(&self, part: Part, indices: Option<&[usize]>) -> Outcome<Method> {
        let Operands::Expanded([f, g]) = &self.operands else { return Ok(Method::Jacobi) };
        let request = Request { part, indices, settings: self.settings() };
        Ok(chain::plan(self.bridge.ring(), f, g, self.x, &request)?.method().unwrap_or(Method::Prs))
    }

    /// A value of the numerators that has these degrees in them, as that of the polynomials.
    pub fn write(&self, value: Poly, degrees: [u64; 2]) -> Outcome {
        let ring = self.bridge.ring();
        if value.is_zero() || self.denominators.iter().all(Poly::is_one) {
            return write(&self.bridge, value, &ring.one());
        }
        let denominator = ring.mul(
            &ring.pow(&self.denominators[0], degrees[0])?,
            &ring.pow(&self.denominators[1], degrees[1])?,
        )?;
        write(&self.bridge, value, &denominator)
    }

    /// The wanted part for each index; cofactors come two to an index.
    pub fn members(&self, part: Part, indices: Option<&[usize]>) -> Outcome<Vec<Expr>> {
        let (ring, request) =
            (self.bridge.ring(), Request { part, indices, settings: self.settings() });
        let found = match &self.operands {
            Operands::Expanded([f, g]) => chain::subresultants(ring, f, g, self.x, &request)?,
            Operands::Powers(both) => {
                jacobi::subresultants(ring, &both[0], &both[1], self.x, &request)?
            }
        };
        let [m, n] = self.degrees();
        let member = |(position, value): (usize, Poly)| {
            let j = indices
                .map_or(position / part.arity(), |indices| indices[position / part.arity()])
                as u64;
            let mut degrees = [n - j, m - j];
            degrees[position % 2] -= u64::from(part == Part::Cofactors);
            if part == Part::Polynomial && degrees == [0, 0] {
                self.over_leading_coefficient(value)
            } else {
                self.write(value, degrees)
            }
        };
        found.into_iter().enumerate().map(member).collect()
    }

    /// The last subresultant of equal degrees is `g/lc(g)`, not distributed.
    fn over_leading_coefficient(&self, g: Poly) -> Outcome {
        let (ring, leading) = (self.bridge.ring(), g.leading_coefficient_in(self.x));
        let is_unit = |n: &Integer| leading.as_constant().is_some_and(|c| c.gcd(n).is_one());
        if g == leading {
            return Ok(1.into());
        } else if ring.base().modulus().is_some_and(is_unit) {
            return write(&self.bridge, ring.div_exact(&g, &leading)?, &ring.one());
        }
        Ok(self.write(g, [0, 1])? / self.write(leading, [0, 1])?)
    }
}
