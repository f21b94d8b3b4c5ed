//! Reading the two polynomials of the subresultant family, and writing its answers.

use habicht_algebra::pair::{Numerators, Operands};
use habicht_expr::bridge::Bridge;
use habicht_expr::inexact::algebra::{Assuming, InexactMethod, Polynomials};
use habicht_expr::{Precision, inexact};
use habicht_poly::chain::jacobi;
use habicht_poly::chain::{Method, Part, Request, Settings};
use habicht_poly::{Poly, ZeroTest};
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

pub struct Pair {
    pub bridge: Bridge<'static>,
    pub operands: Operands,
    method: Option<Method>,
}

impl Pair {
    /// The first two arguments as polynomials in the third, expanded.
    pub fn expanded(evaluator: &Evaluator, args: &Args, method: Option<Method>) -> Outcome<Pair> {
        let exprs = [in_power_basis(&args[0])?, in_power_basis(&args[1])?];
        let (bridge, x, polys) =
            Bridge::in_variable(&exprs, &args[2], base(args)?, evaluator.budget())?;
        let operands = Operands::expanded(polys.try_into().ok().or_stay()?, x);
        Ok(Pair { bridge, operands, method })
    }

    /// Like [`Self::expanded`], but two powers of linear polynomials are left as they are.
    pub fn read(evaluator: &Evaluator, args: &Args) -> Outcome<Pair> {
        let method = exact_method(args)?;
        if matches!(method, None | Some(Method::Jacobi))
            && args[..2].iter().any(|f| as_power(f, &args[2]).is_some_and(|power| power.2 > 1))
            && let Some(pair) = Pair::linear_powers(evaluator, args)?
            && let [m, n] = pair.degrees()
            && jacobi::applies(pair.bridge.ring(), m, n)?
        {
            return Ok(pair);
        }
        Pair::expanded(evaluator, args, method)
    }

    /// Two powers of linear polynomials, whatever the characteristic.
    pub fn linear_powers(evaluator: &Evaluator, args: &Args) -> Outcome<Option<Pair>> {
        let split = |f: &Expr| {
            Outcome::Ok(as_power(f, &args[2]).unwrap_or((1.into(), in_power_basis(f)?, 1)))
        };
        let ((c, f, m), (d, g, n)) = (split(&args[0])?, split(&args[1])?);
        let Ok((bridge, x, parts)) =
            Bridge::in_variable(&[c, f, d, g], &args[2], base(args)?, evaluator.budget())
        else {
            return Ok(None);
        };
        let products = [([&parts[0], &parts[1]], m), ([&parts[2], &parts[3]], n)];
        let operands = Operands::powers(bridge.coefficients(), products, x)?;
        Ok(operands.map(|operands| Pair { bridge, operands, method: None }))
    }

    /// The numerators of a pair that was read by [`Self::expanded`].
    pub fn polys(&self) -> Outcome<&[Poly; 2]> {
        match &self.operands.numerators {
            Numerators::Expanded(polys) => Ok(polys),
            Numerators::Powers(_) => Err(Stop::Unevaluated),
        }
    }

    pub fn settings(&self) -> Settings<'_> {
        Settings { method: self.method, relations: self.bridge.coefficients().relations() }
    }

    pub fn degrees(&self) -> [u64; 2] {
        self.operands.degrees()
    }

    pub fn chosen_method(&self, part: Part, indices: Option<&[usize]>) -> Outcome<Method> {
        let request = Request { part, indices, settings: self.settings() };
        Ok(self.operands.method(self.bridge.ring(), &request)?)
    }

    /// A value of the numerators that has these degrees in them, as that of the polynomials.
    pub fn write(&self, value: Poly, degrees: [u64; 2]) -> Outcome {
        let [below, _] = &self.operands.denominators;
        if self.operands.denominators.iter().all(Poly::is_one) {
            return write(&self.bridge, value, below);
        } else if value.is_zero() {
            return write(&self.bridge, value, &self.bridge.ring().one());
        }
        write(&self.bridge, value, &self.operands.denominator(self.bridge.ring(), degrees)?)
    }

    /// The wanted part for each index; cofactors come two to an index.
    pub fn members(&self, part: Part, indices: Option<&[usize]>) -> Outcome<Vec<Expr>> {
        let request = Request { part, indices, settings: self.settings() };
        let member = |(value, degrees): (Poly, [u64; 2])| match (part, degrees) {
            (Part::Polynomial, [0, 0]) => self.over_leading_coefficient(value),
            _ => self.write(value, degrees),
        };
        self.operands.members(self.bridge.ring(), &request)?.map(member).collect()
    }

    /// The last subresultant of equal degrees is `g/lc(g)`, not distributed.
    fn over_leading_coefficient(&self, g: Poly) -> Outcome {
        let (ring, leading) = (self.bridge.ring(), g.leading_coefficient_in(self.operands.x));
        let is_unit = |n: &Integer| leading.as_constant().is_some_and(|c| c.gcd(n).is_one());
        if g == leading {
            return Ok(1.into());
        } else if ring.base().modulus().is_some_and(is_unit) {
            return write(&self.bridge, ring.div_exact(&g, &leading)?, &ring.one());
        }
        Ok(self.write(g, [0, 1])? / self.write(leading, [0, 1])?)
    }
}
