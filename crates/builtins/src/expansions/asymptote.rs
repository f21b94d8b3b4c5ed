//! Limits, from the leading terms of series. Where exponentials stand in the way, those that vary
//! most rapidly are written as powers of one (D. Gruntz, "On computing limits in a symbolic
//! manipulation system", chapter 3).

use std::cmp::Ordering;
use std::collections::BTreeSet;

use habicht_expr::bridge::{self, Bridge};
use habicht_expr::inexact::puiseux::too_shallow;
use habicht_expr::{Precision, deep, numeric};
use habicht_poly::{Fraction, Poly};

use super::expander::{Approach, Expander, Frame, has_tag};
use super::functions::by_exponentials;
use crate::prelude::*;
use crate::shortest::{rebuilt, replaced, shortest};

/// An expression is a constant times a positive function that vanishes, is 1, or grows.
#[derive(Clone)]
pub(super) struct Asymptote {
    pub growth: Ordering,
    pub coefficient: Expr,
}

fn undecided(part: &Expr) -> Stop {
    Stop::message("nlim", format!("The limit of {} could not be found.", part.abbreviated()))
}

fn exponent_of(expr: &Expr) -> Option<&Expr> {
    expr.as_pair(sym::Power).filter(|(base, _)| base.is(sym::E)).map(|power| power.1)
}

impl Expander<'_> {
    /// The limit on the approach.
    pub fn limit(&mut self, expr: &Expr) -> Outcome {
        self.seeks_limit = true;
        let mut found = self.leading_behaviour(expr, false);
        if has_tag(&found, "ess") {
            let Approach { variable, point, direction } = self.frame.approach.clone();
            let value = match self.frame.approach.is_infinite() {
                true => direction * self.slow.clone(),
                false => point + direction / self.slow.clone(),
            };
            let moved = self.evaluator.evaluate(&replaced(expr, &variable, &value))?;
            found = self.asymptote(&moved);
        }
        let found = match found {
            Err(Stop::Failure(error))
                if matches!(error.tag(), "ess" | "nlim") || self.is_internal(&error) =>
            {
                return Err(undecided(expr));
            }
            found => found?,
        };
        let Asymptote { growth, coefficient } = found;
        if growth.is_lt() {
            return Ok(0.into());
        } else if self.oscillates(&coefficient) {
            return self.swinging(&coefficient, growth)?.ok_or_else(|| undecided(expr));
        }
        Ok(match self.sign(&coefficient)? {
            _ if growth.is_eq() => shortest(&coefficient, self.evaluator)?,
            Some(sign) => Expr::infinity(sign.into()),
            None if coefficient.as_number().is_some() => {
                Expr::call(sym::DirectedInfinity, [self.value(sym::Sign, &coefficient)?])
            }
            None => shortest(&coefficient, self.evaluator)? * Expr::infinity(1),
        })
    }

    /// Whether a message speaks of symbols that the user has never seen.
    fn is_internal(&self, error: &habicht_rings::Error) -> bool {
        [&self.slow, &self.small].iter().any(|name| error.to_string().contains(&name.to_string()))
    }

    /// The limit for a leading coefficient that is linear in one function with values in [-1, 1].
    fn swinging(&mut self, coefficient: &Expr, growth: Ordering) -> Outcome<Option<Expr>> {
        let present = self.oscillating.iter().filter(|(_, symbol)| coefficient.contains(symbol));
        let [(_, symbol)] = Vec::from_iter(present)[..] else { return Ok(None) };
        let (symbol, budget) = (symbol.clone(), self.evaluator.budget());
        let terms = bridge::collect(coefficient, &symbol, budget)?;
        if terms.iter().any(|(exponent, c)| exponent.as_usize().is_none() || c.contains(&symbol)) {
            return Ok(None);
        } else if growth.is_eq()
            || terms.len() == 1
                && terms[0].0.is_one()
                && self.oscillating.iter().all(|own| !own.0.has_head(sym::Floor))
        {
            return Ok(Some(sym::Indeterminate.into()));
        }
        let [low, high] = [-1, 1].map(|end| replaced(coefficient, &symbol, &end.into()));
        let (low, high) = (self.sign(&low)?, self.sign(&high)?);
        let is_linear = terms.iter().all(|term| term.0.as_usize() < Some(2));
        Ok(low
            .filter(|&sign| is_linear && sign != 0 && high == low)
            .map(|sign| Expr::infinity(sign.into())))
    }

    /// From the series in the present frame. A vanishing expression may come without its
    /// coefficient, unless that is `needed`.
    fn leading_behaviour(&mut self, expr: &Expr, needed: bool) -> Outcome<Asymptote> {
        let zero = Asymptote { growth: Ordering::Less, coefficient: 0.into() };
        self.deepening(|own| {
            let mut series = own.expand(expr)?;
            loop {
                own.ring().trim(&mut series)?;
                if series.start().is_none_or(|start| !needed && start.signum() > 0) {
                    return Ok(zero.clone());
                } else if series.terms.is_empty() {
                    return Err(too_shallow().into());
                }
                let (exponent, coefficient) = series.terms.remove(0);
                let inner = own.asymptote(&coefficient)?;
                if !inner.coefficient.is_zero() {
                    let growth = 0.cmp(&exponent.signum()).then(inner.growth);
                    return Ok(Asymptote { growth, ..inner });
                }
            }
        })
    }

    /// The behaviour of a function of the slow variable.
    pub(super) fn asymptote(&mut self, expr: &Expr) -> Outcome<Asymptote> {
        const DEEPEST: usize = 24;
        if !expr.contains(&self.slow) {
            let growth = if expr.is_zero() { Ordering::Less } else { Ordering::Equal };
            return Ok(Asymptote { growth, coefficient: expr.clone() });
        } else if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        } else if self.nesting == DEEPEST {
            return Err(undecided(expr));
        }
        self.nesting += 1;
        let sought = std::mem::replace(&mut self.seeks_limit, true);
        let powers = replaced(expr, &self.slow, &self.small.power(-1));
        let mut found = self.in_small(&powers, -self.slow.clone(), false);
        if has_tag(&found, "ess") {
            found = self.by_rewriting(expr);
        }
        (self.nesting, self.seeks_limit) = (self.nesting - 1, sought);
        found.inspect(|found| drop(self.known.insert(expr.clone(), found.clone())))
    }

    fn in_small(&mut self, expr: &Expr, log: Expr, is_rewritten: bool) -> Outcome<Asymptote> {
        let frame = Frame::new(Approach::to(&self.small, &0.into()), log, self.evaluator);
        let outer = std::mem::replace(&mut self.frame, Frame { is_rewritten, ..frame });
        let found = deep(|| self.leading_behaviour(expr, true));
        self.frame = outer;
        found
    }

    fn by_rewriting(&mut self, expr: &Expr) -> Outcome<Asymptote> {
        let mut expr = self.with_exponentials(&by_exponentials(expr));
        let mut rapid = self.most_rapid(&expr)?;
        if rapid.contains(&self.slow) {
            expr = self.moved_up(&expr);
            rapid = self.most_rapid(&expr)?;
        }
        // The smallest holds none of the others.
        let simplest = rapid.iter().min_by_key(|own| own.size()).and_then(exponent_of);
        let exponent = simplest.ok_or_else(|| undecided(&expr))?.clone();
        let sign = self.sign(&exponent)?.ok_or_else(|| undecided(&expr))?;
        let log = exponent * (-sign).into();
        let exponents = self.exponents(&rapid, &log)?;
        let rewritten =
            self.rewritten(&expr, &Vec::from_iter(rapid.into_iter().zip(exponents)), &log)?;
        self.in_small(&rewritten, log, true)
    }

    /// With `E^(b Log[a])` for each moving `a^b` whose exponent is not rational.
    fn with_exponentials(&self, expr: &Expr) -> Expr {
        if expr.as_call().is_none() || !expr.contains(&self.slow) {
            return expr.clone();
        }
        let parts =
            Vec::from_iter(expr.args().iter().map(|part| deep(|| self.with_exponentials(part))));
        match &parts[..] {
            [base, exponent]
                if expr.has_head(sym::Power)
                    && !base.is(sym::E)
                    && exponent.as_rational().is_none() =>
            {
                Expr::from(sym::E).power(exponent.clone() * Expr::call(sym::Log, [base.clone()]))
            }
            _ => rebuilt(expr, parts),
        }
    }

    /// With `E^y` in the place of the slow variable `y`.
    fn moved_up(&self, expr: &Expr) -> Expr {
        match expr {
            _ if *expr == self.slow => Expr::from(sym::E).power(expr.clone()),
            _ if !expr.contains(&self.slow) => expr.clone(),
            _ if expr.args_of(sym::Log) == Some(std::slice::from_ref(&self.slow)) => {
                self.slow.clone()
            }
            _ => {
                rebuilt(expr, expr.args().iter().map(|part| deep(|| self.moved_up(part))).collect())
            }
        }
    }

    /// The parts that vary most rapidly: exponentials whose logarithms have finite ratios, and
    /// perhaps the slow variable.
    fn most_rapid(&mut self, expr: &Expr) -> Outcome<Vec<Expr>> {
        if !expr.contains(&self.slow) || *expr == self.slow {
            return Ok(Vec::from_iter(Some(expr.clone()).filter(|own| *own == self.slow)));
        }
        let mut rapid = Vec::new();
        if let Some(exponent) = exponent_of(expr)
            && self.is_unbounded(exponent)?
        {
            self.sign(exponent)?.ok_or_else(|| undecided(expr))?;
            rapid.push(expr.clone());
        }
        let log =
            |z: &Expr| exponent_of(z).cloned().unwrap_or_else(|| Expr::call(sym::Log, [z.clone()]));
        for part in expr.args() {
            let others = deep(|| self.most_rapid(part))?;
            let order = match (rapid.first(), others.first()) {
                (Some(own), Some(other)) => self.asymptote(&(log(own) / log(other)))?.growth,
                (own, _) => own.map_or(Ordering::Less, |_| Ordering::Greater),
            };
            match order {
                Ordering::Less => rapid = others,
                Ordering::Equal => rapid.extend(others),
                Ordering::Greater => {}
            }
        }
        Ok(rapid)
    }

    /// For each exponential, the power of `s = E^log` that leaves a slower one. An irrational
    /// exponent is replaced by a very close rational, in a way that keeps all linear relations.
    fn exponents(&mut self, rapid: &[Expr], log: &Expr) -> Outcome<Vec<Rational>> {
        let mut ratios = Vec::new();
        for exponent in rapid.iter().filter_map(exponent_of) {
            ratios.push(self.asymptote(&(exponent.clone() / log.clone()))?.coefficient);
        }
        let bridge = Bridge::new(&ratios, None, self.evaluator.budget())?;
        let (ring, mut values) = (bridge.ring(), Vec::new());
        let fractions = ratios.iter().map(|ratio| bridge.fraction(ratio)?.cancelled(ring));
        let (below, numerators) =
            Fraction::clear_denominators(ring, &fractions.collect::<Result<Vec<_>, _>>()?)?;
        let occurring = numerators.iter().chain([&below]).flat_map(Poly::occurring);
        for v in BTreeSet::from_iter(occurring) {
            let near = numeric::approximate(
                &bridge.generators()[v],
                Precision::Digits(60.0),
                self.evaluator.budget(),
            )?;
            values.push((
                v,
                near.filter(Number::is_real).ok_or_else(|| undecided(log))?.real_value(),
            ));
        }
        let value = |f: &Poly| {
            ring.evaluate(f, &values)
                .map(|(above, below)| Rational::new(above.leading_coefficient(), below))
        };
        let unit = value(&below)?.recip().ok_or_else(|| undecided(log))?;
        numerators.iter().map(|above| Ok(value(above)? * &unit)).collect()
    }

    /// With each exponential as its power of `s = E^log`, times the rest.
    fn rewritten(&self, expr: &Expr, powers: &[(Expr, Rational)], log: &Expr) -> Outcome {
        if expr.as_call().is_none() || !expr.contains(&self.slow) {
            return Ok(expr.clone());
        }
        let parts = expr.args().iter().map(|part| deep(|| self.rewritten(part, powers, log)));
        let parts = parts.collect::<Outcome<Vec<_>>>()?;
        let Some((_, exponent)) = powers.iter().find(|power| power.0 == *expr) else {
            return Ok(rebuilt(expr, parts));
        };
        let rest = parts[1].clone() - log.clone() * exponent.clone().into();
        let rest = Expr::from(sym::E).power(bridge::expand(&rest, self.evaluator.budget())?);
        Ok(rest * self.small.power(exponent.clone()))
    }
}
