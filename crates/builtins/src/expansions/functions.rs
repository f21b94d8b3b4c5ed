//! The series of the elementary functions, on and beside their branch cuts too.

use std::cmp::Ordering;

use habicht_expr::bridge;
use habicht_expr::inexact::puiseux::{Puiseux, too_shallow};
use habicht_expr::numeric;

use super::expander::{Expander, essential, no_series};
use crate::prelude::*;
use crate::shortest::{rebuilt, replaced};

fn i() -> Expr {
    Number::i().into()
}

fn right_angle() -> Expr {
    Expr::from(sym::Pi) / 2.into()
}

/// An inverse function by logarithms. This holds on the cuts too.
pub fn by_logarithms(head: Symbol, z: &Expr) -> Option<Expr> {
    let (one, z, log) = (|| Expr::from(1), || z.clone(), |z| Expr::call(sym::Log, [z]));
    let arcsin = || -i() * log(i() * z() + (one() - z().power(2)).sqrt());
    Some(match head {
        sym::ArcSin => arcsin(),
        sym::ArcCos => right_angle() - arcsin(),
        sym::ArcTan => i() * (log(one() - i() * z()) - log(one() + i() * z())) / 2.into(),
        sym::ArcSinh => log(z() + (one() + z().power(2)).sqrt()),
        sym::ArcCosh => log(z() + (z() + one()).sqrt() * (z() - one()).sqrt()),
        sym::ArcTanh => (log(one() + z()) - log(one() - z())) / 2.into(),
        _ => return None,
    })
}

/// `ArcCos[1/z]` for `ArcSec[z]`, and so on.
pub fn by_reciprocal(head: Symbol, z: &Expr) -> Option<Expr> {
    let inner = match &*head.name() {
        "ArcCot" => sym::ArcTan,
        "ArcSec" => sym::ArcCos,
        "ArcCsc" => sym::ArcSin,
        "ArcCoth" => sym::ArcTanh,
        "ArcSech" => sym::ArcCosh,
        "ArcCsch" => sym::ArcSinh,
        _ => return None,
    };
    Some(Expr::call(inner, [z.power(-1)]))
}

pub const CIRCULAR: [Symbol; 6] = [sym::Cos, sym::Sin, sym::Sec, sym::Csc, sym::Tan, sym::Cot];
pub const HYPERBOLIC: [Symbol; 6] =
    [sym::Cosh, sym::Sinh, sym::Sech, sym::Csch, sym::Tanh, sym::Coth];

impl Expander<'_> {
    pub(super) fn function(&mut self, call: &Expr) -> Outcome<Puiseux> {
        let head = call.root_symbol().ok_or_else(|| no_series(call))?;
        let is_builtin = self.evaluator.definition(head).is_some_and(|own| own.builtin.is_some());
        if !is_builtin || head == sym::Derivative {
            return self.taylor(call);
        }
        let [z] = call.args() else { return self.jumping(call) };
        if let Some(other) = by_reciprocal(head, z) {
            return self.expand(&other);
        } else if head == sym::Log {
            let series = self.expand(z)?;
            return self.log(series, z);
        } else if let Some(logarithms) = by_logarithms(head, z) {
            return self.inverse_function(head, z, &logarithms);
        }
        for (family, sign) in [(CIRCULAR, -1), (HYPERBOLIC, 1)] {
            if let Some(place) = family.iter().position(|&own| own == head) {
                return self.wave(call, family, place, sign);
            }
        }
        self.jumping(call)
    }

    /// The constant term and the small rest; `None` if there are negative powers.
    pub(super) fn at_finite(&mut self, mut series: Puiseux) -> Outcome<Option<(Expr, Puiseux)>> {
        self.trim(&mut series)?;
        if series.terms.first().is_some_and(|term| term.0.is_negative()) {
            return Ok(None);
        } else if !series.is_known_beyond(&Rational::ZERO) {
            return Err(too_shallow().into());
        }
        Ok(Some((series.coefficient(&Rational::ZERO), series.small_part())))
    }

    pub(super) fn is_unbounded(&mut self, coefficient: &Expr) -> Outcome<bool> {
        Ok(coefficient.contains(&self.slow) && self.asymptote(coefficient)?.growth.is_gt())
    }

    pub(super) fn exp(&mut self, series: Puiseux, source: &Expr) -> Outcome<Puiseux> {
        let (mut constant, rest) = self.at_finite(series)?.ok_or_else(|| essential(source))?;
        let (ring, mut shift) = (self.ring(), Rational::ZERO);
        if !self.frame.is_rewritten && constant.contains(&self.slow) {
            // A multiple of Log[s] makes a power of s; what else there is must grow more slowly.
            let terms = bridge::collect(&constant, &self.slow, &ring.budget)?;
            if let Some(multiple) =
                terms.iter().find(|t| t.0.is_one()).and_then(|t| t.1.as_rational())
            {
                constant = bridge::expand(
                    &(constant - self.slow.clone() * multiple.clone().into()),
                    &ring.budget,
                )?;
                shift = -multiple;
            }
            let ratio = constant.clone() / self.slow.clone();
            if !ratio.is_zero() && self.asymptote(&ratio)?.growth != Ordering::Less {
                return Err(essential(source));
            }
        }
        let factor = self.evaluator.apply(&sym::Power.into(), [sym::E.into(), constant])?;
        Ok(ring.scale(&ring.exp(&rest)?, &factor)?.shifted(&shift))
    }

    pub(super) fn log(&mut self, series: Puiseux, source: &Expr) -> Outcome<Puiseux> {
        let (ring, leading) = (self.ring(), self.unit(series, source)?);
        let mut constant = self.log_of_constant(&leading.coefficient)?;
        for (symbol, value) in &self.excesses {
            constant = replaced(&constant, symbol, value);
        }
        if self.is_below_cut(&leading, source)? {
            constant = constant - i() * right_angle() * 4.into();
        }
        self.is_branched |= !leading.exponent.is_zero();
        constant = constant + self.frame.log.clone() * leading.exponent.into();
        Ok(ring.sum([Puiseux::constant(constant), ring.log(&leading.rest)?])?)
    }

    /// Positive factors that hold the slow variable come out, so that their logarithms can cancel.
    fn log_of_constant(&mut self, constant: &Expr) -> Outcome {
        let (mut terms, mut others) = (Vec::new(), Vec::new());
        for factor in constant.operands(sym::Times) {
            match factor.as_pair(sym::Power) {
                Some((base, exponent))
                    if factor.contains(&self.slow)
                        && (base.is(sym::E) || *base == self.slow)
                        && self.sign(exponent)?.is_some() =>
                {
                    terms.push(exponent.clone() * self.value(sym::Log, base)?);
                }
                _ => others.push(factor.clone()),
            }
        }
        let mut rest = Expr::times(others);
        if rest.contains(&self.slow) && self.is_real(&rest)? && self.sign(&rest)? == Some(-1) {
            terms.push(i() * sym::Pi.into());
            rest = -rest;
        }
        let height = rest.clone() / i();
        if numeric::is_numeric(&rest)
            && let Some(sign) = numeric::sign(&height, self.evaluator.budget())?
        {
            terms.push(i() * right_angle() * sign.into());
            rest = height * sign.into();
        }
        terms.push(self.value(sym::Log, &rest)?);
        Ok(Expr::plus(terms))
    }

    /// The function at `place` in [`CIRCULAR`] or [`HYPERBOLIC`].
    fn wave(
        &mut self,
        call: &Expr,
        family: [Symbol; 6],
        place: usize,
        sign: i64,
    ) -> Outcome<Puiseux> {
        let (ring, series) = (self.ring(), self.expand(&call.args()[0])?);
        let (constant, rest) = match self.at_finite(series.clone())? {
            Some(parts) if !self.is_unbounded(&parts.0)? => parts,
            Some(parts) if sign < 0 && !self.seeks_limit && self.is_real(&parts.0)? => parts,
            Some(parts) if sign > 0 || !self.is_real(&parts.0)? => {
                return self.expand(&by_exponentials(call, &family));
            }
            _ if !self.seeks_limit => return Err(essential(call)),
            _ if sign > 0 => return self.expand(&by_exponentials(call, &family)),
            _ if place < 2 => return self.oscillation(call, &series),
            _ => return Err(no_series(call)),
        };
        // Only the hyperbolic cosine of a real number is safe to divide by.
        if place >= 2
            && self.oscillates(&constant)
            && !(sign > 0 && place.is_multiple_of(2) && self.is_real(&constant)?)
        {
            return Err(no_series(call));
        }
        let [cos, sin] = ring.cos_sin(&rest, sign)?;
        let mut values = [self.value(family[0], &constant)?, self.value(family[1], &constant)?];
        let (divisor, mut factor) = (place % 2, Expr::from(1));
        if place >= 2 && !self.vanishes(&values[divisor])? {
            // Over the value of the divisor, the coefficients are polynomials in a tangent.
            factor = self.value(family[2 + divisor], &constant)?;
            values[1 - divisor] = self.value(family[4 + divisor], &constant)?;
            values[divisor] = 1.into();
        }
        let [c, s] = values;
        let moved = [
            ring.add_multiple(&ring.scale(&cos, &c)?, &(s.clone() * sign.into()), &sin)?,
            ring.add_multiple(&ring.scale(&cos, &s)?, &c, &sin)?,
        ];
        match place {
            0 | 1 => Ok(moved[place].clone()),
            2 | 3 => self.quotient(&Puiseux::constant(factor), moved[divisor].clone(), call),
            _ => self.quotient(&moved[1 - divisor], moved[divisor].clone(), call),
        }
    }

    /// A symbol for a function that is bounded as its real argument tends to infinity.
    pub(super) fn oscillation(&mut self, call: &Expr, argument: &Puiseux) -> Outcome<Puiseux> {
        if !argument.is_known_beyond(&Rational::ZERO) {
            return Err(too_shallow().into());
        }
        for (_, coefficient) in argument.terms.iter().filter(|term| term.0.signum() <= 0) {
            if !self.is_real(coefficient)? {
                return Err(no_series(call));
            }
        }
        // At each level of nesting, `s` is another function of the variable.
        let call = &call.with_args(call.args().iter().cloned().chain([Expr::from(self.nesting)]));
        if !self.oscillating.iter().any(|(known, _)| known == call) {
            let symbol = self.fresh("b");
            self.oscillating.push((call.clone(), symbol));
        }
        let symbol =
            self.oscillating.iter().find(|(known, _)| known == call).map(|own| own.1.clone());
        Ok(Puiseux::constant(symbol.or_stay()?))
    }

    /// The integral of the derivative, or the series of the `logarithms` on a cut and at infinity.
    fn inverse_function(&mut self, head: Symbol, z: &Expr, logarithms: &Expr) -> Outcome<Puiseux> {
        let (ring, series, one) = (self.ring(), self.expand(z)?, Expr::from(1));
        let Some((constant, _)) = self.at_finite(series.clone())? else {
            if head == sym::ArcTan {
                let coefficient = self.unit(series, z)?.coefficient;
                let across = self.value(sym::Re, &coefficient)?;
                let side = match self
                    .sign(&coefficient)?
                    .map_or_else(|| self.sign(&across), |s| Ok(Some(s)))?
                {
                    Some(0) => return self.expand(logarithms),
                    Some(sign) => sign.into(),
                    None => coefficient.power(2).sqrt() / coefficient,
                };
                return self.expand(&(right_angle() * side - Expr::call(head, [z.power(-1)])));
            }
            return self.expand(logarithms);
        };
        let is_turned = matches!(head, sym::ArcTan | sym::ArcSinh);
        let inside = match head {
            sym::ArcCosh => constant.clone() - one.clone(),
            _ => one.clone() + constant.power(2) * if is_turned { 1 } else { -1 }.into(),
        };
        let along = if is_turned { constant.clone() * i() } else { constant.clone() };
        let is_at_end = self.vanishes(&inside)?;
        if is_at_end || self.sign(&along)?.is_some() && self.sign(&inside)? == Some(-1) {
            return self.expand(logarithms);
        }
        let plain = |exponent: Rational| {
            (one.clone() + z.power(2) * if is_turned { 1 } else { -1 }.into()).power(exponent)
        };
        let slope = match head {
            sym::ArcTan | sym::ArcTanh => plain((-1).into()),
            sym::ArcCos => -plain(Rational::new(-1, 2)),
            sym::ArcCosh => {
                one.clone() / ((z.clone() - one.clone()).sqrt() * (z.clone() + one.clone()).sqrt())
            }
            _ => plain(Rational::new(-1, 2)),
        };
        let rest = ring.mul(&self.expand(&slope)?, &series.derivative())?.antiderivative();
        Ok(ring.sum([Puiseux::constant(self.value(head, &constant)?), rest])?)
    }

    /// Taylor's formula for a function that has no definition, and is taken to be analytic.
    fn taylor(&mut self, call: &Expr) -> Outcome<Puiseux> {
        let (ring, variable) = (self.ring(), self.frame.approach.variable.clone());
        if self.seeks_limit
            || call.head().depends_on(&variable)
            || call.args().iter().any(|z| z.has_head(sym::List))
        {
            return Err(no_series(call));
        }
        let (mut constants, mut steps) = (Vec::new(), Vec::new());
        for argument in call.args() {
            let series = self.expand(argument)?;
            let (constant, step) = self.at_finite(series)?.ok_or_else(|| essential(call))?;
            constants.push(constant);
            steps.push(step);
        }
        let Some(order) = steps.iter().filter_map(Puiseux::start).min().map(|e| e + &ring.depth)
        else {
            return Ok(Puiseux::constant(self.evaluator.evaluate(&call.with_args(constants))?));
        };
        // Each term is the orders of a derivative, with the product of the steps over factorials.
        let mut terms = vec![(Vec::new(), Puiseux::constant(1.into()))];
        for step in &steps {
            for (orders, mut product) in std::mem::take(&mut terms) {
                for k in 0usize.. {
                    if product.start().is_none_or(|start| *start >= order) {
                        break;
                    }
                    terms.push(([&orders[..], &[k.into()]].concat(), product.clone()));
                    product =
                        ring.scale(&ring.mul(&product, step)?, &Rational::new(1, k + 1).into())?;
                }
            }
        }
        let mut parts = vec![Puiseux::unknown(order)];
        for (orders, product) in terms {
            let derived = Expr::call(Expr::call(sym::Derivative, orders), [call.head()]);
            parts.push(ring.scale(&product, &self.evaluator.apply(&derived, constants.clone())?)?);
        }
        Ok(ring.sum(parts)?)
    }
}

/// With exponentials for the [`CIRCULAR`] or the [`HYPERBOLIC`] functions.
pub fn by_exponentials(expr: &Expr, family: &[Symbol; 6]) -> Expr {
    if expr.as_call().is_none() || expr.as_packed().is_some() {
        return expr.clone();
    }
    let inner = |part| habicht_expr::deep(|| by_exponentials(part, family));
    let parts = Vec::from_iter(expr.args().iter().map(inner));
    let place = family.iter().position(|&head| expr.has_head(head));
    let (Some(place), [z]) = (place, &parts[..]) else { return rebuilt(expr, parts) };
    let unit = if *family == CIRCULAR { i() } else { 1.into() };
    let [up, down] = [z.clone(), -z.clone()].map(|z| Expr::from(sym::E).power(unit.clone() * z));
    let halves = [(up.clone() + down.clone()) / 2.into(), (up - down) / (unit * 2.into())];
    match place {
        0 | 1 => halves[place].clone(),
        2 | 3 => halves[place % 2].power(-1),
        _ => halves[1 - place % 2].clone() / halves[place % 2].clone(),
    }
}
