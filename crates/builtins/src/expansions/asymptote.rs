//! Limits, from the leading terms of series.

use std::cmp::Ordering;

use habicht_expr::inexact::puiseux::too_shallow;
use habicht_expr::{bridge, deep};

use super::expander::{Approach, Expander, Frame, has_tag};
use crate::prelude::*;
use crate::shortest::{replaced, shortest};

/// An expression is a constant times a positive function that vanishes, is 1, or grows.
#[derive(Clone)]
pub(super) struct Asymptote {
    pub growth: Ordering,
    pub coefficient: Expr,
}

pub(super) fn undecided(part: &Expr) -> Stop {
    Stop::message("nlim", format!("The limit of {} could not be found.", part.abbreviated()))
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
    pub(super) fn swinging(
        &mut self,
        coefficient: &Expr,
        growth: Ordering,
    ) -> Outcome<Option<Expr>> {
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
                own.trim(&mut series)?;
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
        let drop_excess = |expr, (symbol, _): &(Expr, Expr)| replaced(&expr, symbol, &0.into());
        let expr = &self.excesses.iter().fold(expr.clone(), drop_excess);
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

    pub(super) fn in_small(
        &mut self,
        expr: &Expr,
        log: Expr,
        is_rewritten: bool,
    ) -> Outcome<Asymptote> {
        let frame = Frame::new(Approach::to(&self.small, &0.into()), log, self.evaluator);
        let outer = std::mem::replace(&mut self.frame, Frame { is_rewritten, ..frame });
        let found = deep(|| self.leading_behaviour(expr, true));
        self.frame = outer;
        found
    }
}
