//! From expressions to polynomials.

use habicht_algebra::factored::Factored;
use habicht_poly::{Fraction, Poly, PolyBuilder, ZeroTest};
use habicht_rings::{Error, Rational, Result, Ring};

use super::Bridge;
use super::compose::{Composition, Sums};
use super::generators::Place;
use super::pieces::{Family, Piece, Reading, Splitter, imaginary, inexact, too_large};
use super::typed::typed;
use crate::plain_terms::PlainTerms;
use crate::{Expr, Number, deep, sym};

/// A number times powers of generators times other factors.
#[derive(Default)]
struct Term {
    coefficient: Rational,
    powers: Vec<(usize, i64)>,
    sums: Sums,
    others: Vec<Fraction>,
}

impl Bridge<'_> {
    fn place(&self, family: &Family) -> Result<Place> {
        let unknown =
            || Error::invalid("poly", format!("{} is not a polynomial.", family.0.abbreviated()));
        self.generators.places.get(family).copied().ok_or_else(unknown)
    }

    /// The value over the integers, with radicals reduced.
    pub(super) fn read(&self, expr: &Expr) -> Result<Fraction> {
        let (ring, variables) = (self.exact.ring(), self.generators().len());
        if let Some(integer) = expr.as_integer() {
            return Ok(ring.integer(integer).into());
        }
        let variable_of = |symbol: &Expr| {
            Some(
                self.place(&(symbol.clone(), None)).ok().filter(|place| place.index == 1)?.variable,
            )
        };
        if let Some(packed) = expr.as_packed() {
            if let Some(places) =
                packed.generators().iter().map(variable_of).collect::<Option<Vec<_>>>()
            {
                let poly = packed.poly().rename(variables, &places);
                return self.reduced(Fraction::over(poly, packed.denominator().clone()));
            }
        } else if let Some(value) = self.symmetric(expr)? {
            return Ok(Fraction::over(
                ring.integer(value.numerator()),
                value.denominator().clone(),
            ));
        }
        let splitter =
            Splitter { reading: self.generators.reading, related: &self.generators.related };
        let terms = expr.operands(sym::Plus);
        ring.budget().check_bytes(terms.len() as f64 * variables as f64 / 4.0)?;
        // Terms with one denominator and the same powers of sums are gathered without any
        // arithmetic.
        let mut composition = Composition::default();
        let (mut whole, mut parts, mut term) =
            (PolyBuilder::new(variables), Vec::new(), Term::default());
        let mut usual = PlainTerms::default();
        for expr in terms {
            ring.budget().check()?;
            if let Some(coefficient) = usual.read(expr, variable_of) {
                whole.push(usual.powers.iter().copied(), coefficient.clone());
                continue;
            }
            term.coefficient = Rational::ONE;
            term.powers.clear();
            term.sums.clear();
            splitter.pieces(expr, &mut |piece| self.multiply(&mut term, piece))?;
            let (above, below) = std::mem::take(&mut term.coefficient).into_parts();
            let side = |sign: i64| {
                let chosen = term.powers.iter().filter(move |(_, e)| e.signum() == sign);
                chosen.map(|&(variable, e)| (variable, e.unsigned_abs()))
            };
            if term.others.is_empty()
                && side(-1).next().is_none()
                && let Some(builder) = composition.place(&term.sums, &below, variables)
            {
                builder.push(side(1), above);
                continue;
            }
            for (sum, exponent) in &term.sums {
                term.others.push(self.power(deep(|| self.read(sum))?, *exponent)?);
            }
            let [numerator, denominator] = [(1, above), (-1, below)].map(|(sign, coefficient)| {
                let mut builder = PolyBuilder::new(variables);
                builder.push(side(sign), coefficient);
                builder.finish()
            });
            if !numerator.is_one() || !denominator.is_one() || term.others.is_empty() {
                term.others.push(Fraction::new(numerator, denominator));
            }
            parts.push(self.product(std::mem::take(&mut term.others))?);
        }
        parts.extend(self.composed(composition)?);
        parts.extend(Some(whole.finish()).filter(|poly| !poly.is_zero()).map(Fraction::from));
        self.reduced(Fraction::sum(ring, parts)?)
    }

    fn multiply(&self, term: &mut Term, piece: Piece) -> Result<()> {
        let budget = self.exact.ring().budget();
        match piece {
            Piece::Number(number) => {
                if number.is_real() {
                    let value = typed(number).value;
                    term.coefficient =
                        if term.coefficient.is_one() { value } else { &term.coefficient * value };
                } else {
                    term.others.push(self.complex(number)?);
                }
                if !number.is_exact() && matches!(self.generators.reading, Reading::Expanding(_)) {
                    self.multiply(term, Piece::Power(inexact(), Rational::ONE))?;
                }
            }
            Piece::Nested(base, exponent) => term.sums.push((base.clone(), exponent)),
            Piece::Surd(base, exponent) => {
                for part in &self.generators.coprime {
                    let share = &exponent * Rational::from(base.remove_factor(part).0);
                    let whole = share.floor().to_i64().ok_or_else(too_large)?;
                    term.coefficient = &term.coefficient
                        * Rational::from(part.clone()).checked_pow(whole, budget)?;
                    self.multiply(
                        term,
                        Piece::Power((part.clone().into(), None), share - Rational::from(whole)),
                    )?;
                }
            }
            Piece::Power(family, exponent) => {
                let Place { variable, index } = self.place(&family)?;
                let exponent = if index == 1 { exponent } else { exponent * Rational::from(index) };
                if exponent.is_negative() {
                    self.check_divisor(&self.exact.ring().variable(variable))?;
                }
                let earlier = term.powers.iter().position(|power| power.0 == variable);
                let earlier = earlier.map_or(0, |place| term.powers.swap_remove(place).1);
                let total = (exponent.numerator() + earlier).to_i64().filter(|&e| e != i64::MIN);
                term.powers.push((variable, total.ok_or_else(too_large)?));
            }
        }
        Ok(())
    }

    fn check_divisor(&self, divisor: &Poly) -> Result<()> {
        let is_zero = match self.generators.reading {
            Reading::Rational if !self.exact.is_free() => self.exact.is_zero(divisor)?,
            _ => divisor.is_zero(),
        };
        if is_zero { Err(Error::DivisionByZero) } else { Ok(()) }
    }

    /// The value of a sum of products that is symmetric in all roots of a polynomial, where
    /// multiplying it out could take long.
    fn symmetric(&self, expr: &Expr) -> Result<Option<Rational>> {
        let is_sum = |factor: &Expr| factor.split_exponent().0.has_head(sym::Plus);
        let has_sum = |sum: &Expr| {
            sum.operands(sym::Plus).iter().flat_map(|t| t.operands(sym::Times)).any(is_sum)
        };
        if !self.has_all_roots || !has_sum(expr) {
            return Ok(None);
        }
        let (ring, mut terms) = (self.exact.ring(), Vec::new());
        for term in expr.operands(sym::Plus) {
            let mut product = Factored::number(Rational::ONE);
            for factor in term.operands(sym::Times) {
                let (base, exponent) = factor.split_exponent();
                let is_simple = base.as_packed().is_some() || !has_sum(base);
                let Some(exponent) = exponent.map_or(Some(1), Expr::as_i64).filter(|_| is_simple)
                else {
                    return Ok(None);
                };
                let base = self.read(base)?;
                if exponent < 0 {
                    self.check_divisor(&base.numerator)?;
                }
                product = product.times(Factored::of_fraction(ring, &base)?.pow(exponent, ring)?);
            }
            terms.push(product);
        }
        self.exact.symmetric_value(&terms)
    }

    fn complex(&self, number: &Number) -> Result<Fraction> {
        let ((re, im), unit) = (number.parts(), self.place(&imaginary())?);
        let (below, parts) = Rational::clear_denominators(&[typed(&re).value, typed(&im).value]);
        let mut builder = PolyBuilder::new(self.generators().len());
        [0, unit.index]
            .into_iter()
            .zip(parts)
            .for_each(|(e, c)| builder.push([(unit.variable, e)], c));
        Ok(Fraction::over(builder.finish(), below))
    }

    fn reduced(&self, fraction: Fraction) -> Result<Fraction> {
        self.exact.reduce_fraction(fraction)
    }

    pub(super) fn product(&self, mut factors: Vec<Fraction>) -> Result<Fraction> {
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        let upper = factors.split_off(factors.len() / 2);
        self.reduced(self.product(factors)?.mul(&self.product(upper)?, self.exact.ring())?)
    }

    pub(super) fn power(&self, base: Fraction, exponent: i64) -> Result<Fraction> {
        let (ring, count) = (self.exact.ring(), exponent.unsigned_abs());
        if exponent < 0 {
            self.check_divisor(&base.numerator)?;
        }
        let base =
            if exponent < 0 { Fraction::new(base.denominator, base.numerator) } else { base };
        if count == 1 {
            return Ok(base);
        }
        let degrees = base.numerator.degrees();
        if count > 3 && self.exact.written().iter().any(|(variable, _)| degrees[*variable] > 0) {
            // Reducing after each squaring keeps the powers of the radicals low.
            let half = self.power(base.clone(), (count / 2) as i64)?;
            let odd = (count % 2 == 1).then_some(base);
            return self.product([half.clone(), half].into_iter().chain(odd).collect());
        }
        Ok(Fraction::new(ring.pow(&base.numerator, count)?, ring.pow(&base.denominator, count)?))
    }

    /// The value under the modulus, reduced at each step, if no denominator stands in the way.
    pub fn polynomial_modulo(&self, expr: &Expr) -> Result<Option<Poly>> {
        let (ring, inner) = (self.ring(), |part| deep(|| self.polynomial_modulo(part)));
        let power = expr.as_pair(sym::Power).and_then(|(base, e)| Some((base, e.as_usize()?)));
        if let Some((base, exponent)) = power {
            return inner(base)?.map(|base| ring.pow(&base, exponent as u64)).transpose();
        } else if expr.as_packed().is_some()
            || !matches!(expr.call_head(), Some(sym::Plus | sym::Times))
        {
            return Ok(Some(self.fraction(expr)?)
                .filter(|f| f.denominator.is_one())
                .map(|f| f.numerator));
        }
        let Some(parts) = expr.args().iter().map(inner).collect::<Result<Option<Vec<_>>>>()? else {
            return Ok(None);
        };
        Ok(Some(if expr.has_head(sym::Plus) {
            ring.reduce(Poly::sum(ring.variables(), &parts))
        } else {
            ring.product(&parts)?
        }))
    }
}
