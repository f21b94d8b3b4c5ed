//! The bridge between expressions and polynomials whose inexact coefficients have parameters.

use habicht_poly::dense;
use habicht_poly::inexact::parametric::{Monic, Parametric, Scaled, Terms};
use habicht_rings::valued::Ball;
use habicht_rings::{Error, Result, Ring};

use super::arithmetic::is_scalar;
use super::local::{Digits, Local, not_polynomial, unfit};
use super::{Inexact, is_variable, occurs_in};
use crate::{Expr, bridge, deep, sym};

/// What the expressions are rational functions of, apart from the variable of a series.
pub fn generators<'e>(exprs: impl IntoIterator<Item = &'e Expr>, base: &Expr) -> Vec<Expr> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(exprs));
    while let Some(part) = pending.pop() {
        match (part.call_head(), part.args()) {
            _ if part.as_number().is_some() || part == base || Inexact::of(part).is_some() => {}
            (Some(sym::Plus | sym::Times), operands) => pending.extend(operands),
            (Some(sym::Power), [inner, exponent]) if exponent.as_i64().is_some() => {
                pending.push(inner)
            }
            _ => found.push(part.clone()),
        }
    }
    found.sort_by(Expr::order);
    found.dedup();
    found
}

/// Whether no relation can tie this generator to others, as one does `Sqrt[2]` or `Sin[a]`.
fn is_free(generator: &Expr) -> bool {
    is_variable(generator)
        && generator.call_head().is_none_or(|head| !crate::numeric::is_function(head))
}

pub struct WithParameters<'a, V> {
    local: &'a Local<'a, V>,
    pub ring: Parametric<'a, V>,
    variable: Option<&'a Expr>,
    parameters: Vec<Expr>,
}

impl<'a, V: Digits> WithParameters<'a, V> {
    /// `None` if there are no parameters.
    pub fn new(
        local: &'a Local<'a, V>,
        exprs: &[Expr],
        variable: Option<&'a Expr>,
    ) -> Result<Option<Self>> {
        let mut parameters = generators(exprs, local.base);
        parameters.retain(|generator| Some(generator) != variable);
        let is_series = local.base.as_integer().is_none();
        for parameter in &parameters {
            let holds = |part: &Expr| parameter.depends_on(part);
            if variable.is_some_and(holds) {
                return Err(not_polynomial(parameter));
            } else if occurs_in(std::slice::from_ref(parameter))
                || parameter.has_head(sym::List)
                || parameter.has_head(sym::DirectedInfinity)
                || if is_series { holds(local.base) } else { !is_free(parameter) }
            {
                return Err(unfit(parameter, local.base));
            }
        }
        let ring = Parametric(&local.balls);
        // The plain reader reports a main variable that is the series' own.
        let is_plain = parameters.is_empty() || variable == Some(local.base);
        Ok((!is_plain).then_some(WithParameters { local, ring, variable, parameters }))
    }

    /// Telling a zero by its digits needs parameters without relations.
    pub fn require_free(&self) -> Result<&Parametric<'a, V>> {
        let bound = self.parameters.iter().find(|parameter| !is_free(parameter));
        bound.map_or(Ok(&self.ring), |parameter| Err(unfit(parameter, self.local.base)))
    }

    /// A leading coefficient of one term is zero or not whatever the relations.
    pub fn dividing_by(&self, divisor: &Scaled<V>) -> Result<&Parametric<'a, V>> {
        let is_plain = divisor.numerator.last().is_none_or(|top| top.len() == 1);
        if is_plain { Ok(&self.ring) } else { self.require_free() }
    }

    pub fn read_all(&self, exprs: &[Expr]) -> Result<Vec<Scaled<V>>> {
        exprs.iter().map(|expr| self.polynomial(expr)).collect()
    }

    fn polynomial(&self, expr: &Expr) -> Result<Scaled<V>> {
        let (mut poly, budget) = (self.read(expr)?, self.ring.budget());
        if poly.numerator.last().is_some_and(|top| self.ring.vanishes(top)) {
            // Exact fractions are read with a precision, so they must cancel before.
            poly = self.read(&super::expand(expr, budget)?)?;
        }
        let is_exact = |terms: &Terms<V>| terms.values().all(|ball| ball.precision.is_none());
        if self.require_free().is_err() {
            // A relation can hide a zero.
            let is_zero = |terms: &Terms<V>| {
                let known = |(exponents, ball): (&Vec<u64>, &Ball<V::Elem>)| {
                    (exponents.clone(), Ball { precision: None, ..ball.clone() })
                };
                let known =
                    Expr::try_plus(&self.written(&terms.iter().map(known).collect())?, budget)?;
                Ok::<_, Error>(!self.ring.vanishes(terms) && bridge::is_zero(&known, budget)?)
            };
            while let Some(top) = poly.numerator.last()
                && is_zero(top)?
            {
                if !is_exact(top) {
                    return Err(Error::invalid(
                        "inexact",
                        "A leading coefficient is zero in disguise.",
                    ));
                }
                poly.numerator.pop();
                poly.numerator = dense::trimmed(&self.ring, poly.numerator);
            }
            if is_zero(&poly.denominator)? {
                return Err(Error::DivisionByZero);
            }
        }
        Ok(poly)
    }

    /// The entries as the coefficients of one polynomial.
    pub fn row(&self, entries: &[Expr]) -> Result<Scaled<V>> {
        let mut row = self.ring.whole(Vec::new());
        for (column, entry) in entries.iter().enumerate() {
            let mut entry = self.polynomial(entry)?;
            entry.numerator.splice(..0, vec![self.ring.zero(); column]);
            row = self.sum(row, entry)?;
        }
        Ok(row)
    }

    fn sum(&self, a: Scaled<V>, b: Scaled<V>) -> Result<Scaled<V>> {
        let ring = &self.ring;
        if a.denominator == b.denominator && a.denominator.values().all(|c| c.precision.is_none()) {
            return Ok(Scaled { numerator: dense::add(ring, &a.numerator, &b.numerator), ..a });
        }
        let left = dense::scale(ring, &a.numerator, &b.denominator)?;
        let numerator = dense::add(ring, &left, &dense::scale(ring, &b.numerator, &a.denominator)?);
        ring.over(numerator, ring.mul(&a.denominator, &b.denominator)?)
    }

    fn product(&self, a: &Scaled<V>, b: &Scaled<V>) -> Result<Scaled<V>> {
        let numerator = dense::mul(&self.ring, &a.numerator, &b.numerator)?;
        self.ring.over(numerator, self.ring.mul(&a.denominator, &b.denominator)?)
    }

    fn read(&self, expr: &Expr) -> Result<Scaled<V>> {
        let (ring, inner) = (&self.ring, |part: &Expr| deep(|| self.read(part)));
        ring.budget().check()?;
        if is_scalar(expr, self.local.base) {
            return Ok(ring.whole(vec![ring.scalar(self.local.scalar(expr)?)]));
        } else if Some(expr) == self.variable {
            return Ok(ring.whole(vec![ring.zero(), ring.one()]));
        } else if let Ok(index) = self.parameters.binary_search_by(|known| known.order(expr)) {
            return Ok(ring.whole(vec![ring.parameter(index)]));
        }
        let one = ring.whole(vec![ring.one()]);
        match (expr.call_head(), expr.args()) {
            (Some(sym::Plus), terms) => terms
                .iter()
                .try_fold(ring.whole(Vec::new()), |sum, term| self.sum(sum, inner(term)?)),
            (Some(sym::Power), [base, exponent]) => {
                let (mut base, exponent) = (inner(base)?, exponent.as_i64().unwrap_or(1));
                let count = exponent.unsigned_abs();
                ring.budget().check_degree(count as f64 * base.numerator.len() as f64)?;
                if exponent < 0 {
                    if base.numerator.len() > 1 {
                        return Err(not_polynomial(expr));
                    }
                    base = ring
                        .over(vec![base.denominator], base.numerator.pop().unwrap_or_default())?;
                }
                (0..64 - count.leading_zeros()).rev().try_fold(one, |power, bit| {
                    let square = self.product(&power, &power)?;
                    if count >> bit & 1 == 1 { self.product(&square, &base) } else { Ok(square) }
                })
            }
            (_, factors) => {
                factors.iter().try_fold(one, |all, factor| self.product(&all, &inner(factor)?))
            }
        }
    }

    fn written(&self, terms: &Terms<V>) -> Result<Vec<Expr>> {
        let term = |(exponents, ball): (&Vec<u64>, _)| {
            self.ring.budget().check()?;
            let powers = self.parameters.iter().zip(exponents).map(|(p, &k)| p.power(k));
            Expr::try_times(
                &Vec::from_iter(powers.chain([self.local.write(ball)])),
                self.ring.budget(),
            )
        };
        terms.iter().map(term).collect()
    }

    /// Expanded, unless the denominator is a sum: then each coefficient is one fraction.
    pub fn write(&self, poly: &Scaled<V>) -> Result<Expr> {
        let (budget, mut all) = (self.ring.budget(), Vec::new());
        let below = Expr::try_plus(&self.written(&poly.denominator)?, budget)?
            .try_power(&(-1).into(), budget)?;
        for (k, coefficient) in poly.numerator.iter().enumerate() {
            let mut terms = self.written(coefficient)?;
            if poly.denominator.len() > 1 {
                terms = vec![Expr::try_plus(&terms, budget)?];
            }
            for term in terms {
                all.push(Expr::try_times(&[term, below.clone(), self.power(k)], budget)?);
            }
        }
        Expr::try_plus(&all, budget)
    }

    fn power(&self, exponent: usize) -> Expr {
        self.variable.map_or(1.into(), |variable| variable.power(exponent))
    }

    pub fn write_all(&self, polys: &[Scaled<V>]) -> Result<Vec<Expr>> {
        polys.iter().map(|poly| self.write(poly)).collect()
    }

    pub fn write_monic(&self, Monic(rest): &Monic<V>) -> Result<Expr> {
        Expr::try_plus(&[self.write(rest)?, self.power(rest.numerator.len())], self.ring.budget())
    }
}
