//! The one bridge between expressions and polynomials.
//!
//! Whatever is not a number, a sum, a product or an integer power becomes a generator: a variable
//! of a [`PolyRing`]. Generators that are radicals or `Root` objects obey [`Relations`].

mod expand;
mod generators;
mod read;
mod root;
mod together;
mod write;

pub use expand::{collect, expand, expand_only};
pub use root::{in_radicals, is_root_object, pure_function_coefficients, root_expression, root_of};

use generators::{Generators, Reading};
use habicht_algebra::algebraic::Relations;
use habicht_algebra::fraction::Fraction;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Budget, Error, Integer, Result, Ring};

use crate::{Expr, Precision, sym};

/// A polynomial ring that holds some given expressions, and the ways into it and back.
pub struct Bridge<'a> {
    generators: Generators<'a>,
    /// Over the integers, where reading happens.
    exact: Relations,
    /// The same under the modulus.
    relations: Relations,
}

impl Bridge<'static> {
    /// Finds the generators of `exprs`. Only these, and their terms and factors, can be read.
    pub fn new<'e>(
        exprs: impl IntoIterator<Item = &'e Expr>,
        modulus: Option<Integer>,
        budget: &Budget,
    ) -> Result<Self> {
        Bridge::with(Generators::of(exprs, Reading::Rational, budget)?, modulus, budget)
    }

    /// Reads `exprs` as polynomials in `variable`, whose index comes second. The denominators are
    /// free of it, and the leading coefficients are truly nonzero.
    pub fn in_variable(
        exprs: &[Expr],
        variable: &Expr,
        modulus: Option<Integer>,
        budget: &Budget,
    ) -> Result<(Self, usize, Vec<Fraction>)> {
        let bridge = Bridge::new(exprs.iter().chain([variable]), modulus, budget)?;
        let index = bridge.variable(variable)?;
        let polys =
            exprs.iter().map(|expr| bridge.polynomial(expr, &[index])).collect::<Result<_>>()?;
        Ok((bridge, index, polys))
    }
}

impl<'a> Bridge<'a> {
    fn with(generators: Generators<'a>, modulus: Option<Integer>, budget: &Budget) -> Result<Self> {
        let exact = Relations::new(PolyRing::new(generators.exprs.len(), None, budget.clone()));
        let mut bridge = Bridge { generators, relations: exact.clone(), exact };
        bridge.define_generators()?;
        bridge.relations = bridge.exact.with_modulus(modulus);
        Ok(bridge)
    }

    pub fn ring(&self) -> &PolyRing {
        self.relations.ring()
    }

    pub fn relations(&self) -> &Relations {
        &self.relations
    }

    /// What the ring's variables stand for, in canonical order.
    pub fn generators(&self) -> &[Expr] {
        &self.generators.exprs
    }

    /// The least precision of the numbers that were read.
    pub fn precision(&self) -> Precision {
        self.generators.precision
    }

    /// The index of a symbol or call that was among the expressions, and that no other generator
    /// depends on.
    pub fn variable(&self, variable: &Expr) -> Result<usize> {
        let compound = matches!(variable.call_head(), Some(sym::Plus | sym::Times | sym::List));
        let index = self.generators().iter().position(|generator| generator == variable);
        let invalid = || {
            Error::invalid("ivar", format!("{} is not a valid variable.", variable.abbreviated()))
        };
        if compound || variable.root_symbol().is_none() {
            return Err(invalid());
        }
        let depends = |&(v, g): &(usize, &Expr)| {
            g != variable && g.contains(variable) && !self.exact.is_numeric(v)
        };
        match self.generators().iter().enumerate().find(depends) {
            Some((_, part)) => Err(not_polynomial(part, variable)),
            None => index.filter(|&index| !self.exact.is_numeric(index)).ok_or_else(invalid),
        }
    }

    /// A fraction whose denominator is free of `variables`, and whose leading coefficient in each
    /// of them is not zero in disguise.
    pub fn polynomial(&self, expr: &Expr, variables: &[usize]) -> Result<Fraction> {
        let mut fraction = self.fraction(expr)?;
        for &variable in variables {
            if fraction.denominator.degree(variable) > 0 {
                fraction = fraction.cancelled(self.ring())?;
            }
            if fraction.denominator.degree(variable) > 0 {
                let part = self.expression(self.ring().one(), &fraction.denominator)?;
                return Err(not_polynomial(&part, &self.generators()[variable]));
            }
            fraction.numerator = self.relations.trim(fraction.numerator, variable)?;
        }
        Ok(fraction)
    }

    /// The value of an expression, with reals made exact. Under a modulus a constant denominator
    /// is 1.
    pub fn fraction(&self, expr: &Expr) -> Result<Fraction> {
        let (ring, mut fraction) = (self.ring(), self.read(expr)?);
        let Some(modulus) = ring.base().modulus() else { return Ok(fraction) };
        let content = fraction.denominator.content(ring.budget())?;
        if !content.within(modulus, ring.budget(), Integer::gcd)?.is_one() {
            fraction = fraction.cancelled(self.exact.ring())?;
        }
        let content = fraction.denominator.primitive(ring.budget())?.0;
        let inverse = content
            .within(modulus, ring.budget(), Integer::mod_inverse)?
            .ok_or_else(|| not_invertible(&content, modulus))?;
        let denominator: Poly = ring.reduce(fraction.denominator.div_integer(&content));
        Ok(Fraction::new(ring.scale(&fraction.numerator, &inverse), denominator))
    }
}

/// Whether an expression is zero as a rational function of its generators, by an exact test.
pub fn is_zero(expr: &Expr, budget: &Budget) -> Result<bool> {
    let is_free = |g: &Expr| !generators::is_compound(g) && !crate::numeric::is_numeric(g);
    let is_plain = |factor: &Expr| match factor.as_pair(sym::Power) {
        Some((base, exponent)) => exponent.as_integer().is_some() && is_free(base),
        None => factor.as_number().is_some() || is_free(factor),
    };
    // Different monomials in independent generators cannot cancel.
    let plain = match expr.as_packed() {
        Some(packed) => packed.generators().iter().all(is_free),
        None => {
            expr.operands(sym::Plus).iter().flat_map(|term| term.operands(sym::Times)).all(is_plain)
        }
    };
    if plain {
        return Ok(expr.is_zero());
    }
    let number = |expr: &Expr| {
        let expr = in_radicals(expr);
        let bridge = Bridge::new([&expr], None, budget)?;
        bridge.read(&expr).map(|value| (bridge.relations, value))
    };
    match (expr.call_head(), expr.as_pair(sym::Power)) {
        (Some(sym::Times), _) => {
            expr.args().iter().try_fold(false, |zero, factor| Ok(zero || is_zero(factor, budget)?))
        }
        (_, Some((base, exponent))) if exponent.as_rational().is_some_and(|e| e.signum() > 0) => {
            crate::deep(|| is_zero(base, budget))
        }
        (Some(sym::Plus), _) => {
            number(expr).and_then(|(relations, value)| relations.is_zero(&value.numerator))
        }
        (Some(sym::Im), _) if expr.length() == 1 => {
            let (relations, value) = number(&expr.args()[0])?;
            let explicit =
                relations.is_number(&value.numerator) && relations.is_number(&value.denominator);
            Ok(explicit && relations.is_real(&value)?)
        }
        _ => Ok(false),
    }
}

fn not_invertible(denominator: &Integer, modulus: &Integer) -> Error {
    let [denominator, modulus] = [denominator, modulus].map(|n| Expr::from(n.abs()).abbreviated());
    Error::invalid(
        "modp",
        format!("The denominator {denominator} has no inverse modulo {modulus}."),
    )
}

fn not_polynomial(part: &Expr, variable: &Expr) -> Error {
    let (part, variable) = (part.abbreviated(), variable.abbreviated());
    Error::invalid("poly", format!("The input is not a polynomial in {variable}: it holds {part}."))
}
