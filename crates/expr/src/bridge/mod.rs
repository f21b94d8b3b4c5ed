//! The one bridge between expressions and polynomials.
//!
//! Whatever is not a number, a sum, a product or an integer power becomes a generator: a variable
//! of a [`PolyRing`]. What the generators stand for is in the bridge's [`Coefficients`].

mod algebraic;
mod compose;
mod define;
mod expand;
mod exponential;
mod generators;
mod identities;
mod pieces;
mod read;
mod related;
mod root;
mod together;
mod typed;
mod write;
mod zero;

pub use expand::{collect, expand, expand_only};
pub use root::{is_root_object, pure_function_coefficients, root_expression, root_of};
pub use typed::exactly;
pub use zero::{counts_as_zero, is_zero};

use generators::Generators;
use habicht_algebra::coefficients::Coefficients;
use habicht_poly::{Fraction, Poly, PolyRing, ZeroTest};
use habicht_rings::{Base, Budget, Error, Integer, Result, Ring};
use pieces::Reading;

use crate::{Expr, Precision, sym};

/// A polynomial ring that holds some given expressions, and the ways into it and back.
pub struct Bridge<'a> {
    generators: Generators<'a>,
    /// Over the integers, where reading happens.
    exact: Coefficients,
    /// The same under a modulus, if there is one.
    modular: Option<Coefficients>,
    /// Whether all roots of some polynomial are among the generators.
    has_all_roots: bool,
}

/// How much a bridge knows about its generators. Each includes the earlier ones.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Knowledge {
    /// Radicals of integers, whose powers are single terms.
    Surds,
    Relations,
    Identities,
}

impl Bridge<'static> {
    /// Finds the generators of `exprs`. Only these, and their terms and factors, can be read.
    pub fn new<'e>(
        exprs: impl IntoIterator<Item = &'e Expr>,
        base: impl Into<Base>,
        budget: &Budget,
    ) -> Result<Self> {
        let generators = Generators::of(exprs, Reading::Rational, budget)?;
        let mut bridge = Bridge::with(generators, Knowledge::Identities, budget)?;
        let base = base.into();
        bridge.modular = base.is_modular().then(|| bridge.exact.over(base));
        Ok(bridge)
    }

    /// A bridge over the integers that knows no identities, for the work that proves them.
    fn formal<'e>(exprs: impl IntoIterator<Item = &'e Expr>, budget: &Budget) -> Result<Self> {
        Bridge::with(
            Generators::of(exprs, Reading::Rational, budget)?,
            Knowledge::Relations,
            budget,
        )
    }

    /// Reads `exprs` as polynomials in `variable`, whose index comes second. The denominators are
    /// free of it, and the leading coefficients are truly nonzero.
    pub fn in_variable(
        exprs: &[Expr],
        variable: &Expr,
        base: impl Into<Base>,
        budget: &Budget,
    ) -> Result<(Self, usize, Vec<Fraction>)> {
        let bridge = Bridge::new(exprs.iter().chain([variable]), base, budget)?;
        let index = bridge.variable(variable)?;
        let polys =
            exprs.iter().map(|expr| bridge.polynomial(expr, &[index])).collect::<Result<_>>()?;
        Ok((bridge, index, polys))
    }
}

impl<'a> Bridge<'a> {
    fn with(generators: Generators<'a>, knowledge: Knowledge, budget: &Budget) -> Result<Self> {
        let ring = PolyRing::new(generators.exprs.len(), Base::INTEGERS, budget.clone());
        let exact = Coefficients::new(ring);
        let mut bridge = Bridge { generators, exact, modular: None, has_all_roots: false };
        bridge.define_generators(knowledge)?;
        Ok(bridge)
    }

    pub fn ring(&self) -> &PolyRing {
        self.coefficients().ring()
    }

    pub fn coefficients(&self) -> &Coefficients {
        self.modular.as_ref().unwrap_or(&self.exact)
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
            g != variable && g.depends_on(variable) && !self.exact.is_numeric(v)
        };
        match self.generators().iter().enumerate().find(depends) {
            Some((_, part)) => Err(not_polynomial(part, variable)),
            None => index.filter(|&index| !self.exact.is_numeric(index)).ok_or_else(invalid),
        }
    }

    /// [`Self::variable`] for each of the unknowns of a system. From now on they obey no
    /// identities, so that an equation between `Sin[t]` and `Cos[t]` counts.
    pub fn unknowns(&mut self, unknowns: &[Expr]) -> Result<Vec<usize>> {
        let places = unknowns.iter().map(|x| self.variable(x)).collect::<Result<Vec<_>>>()?;
        self.exact.disentangle(&places);
        if let Some(modular) = &mut self.modular {
            modular.disentangle(&places);
        }
        Ok(places)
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
            fraction.numerator = self.coefficients().trim(fraction.numerator, variable)?;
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
