use std::time::Duration;

use habicht_expr::bridge::{self, Bridge};
use habicht_expr::{deep, inexact, numeric};
use hashbrown::HashMap;

use super::assumptions::{Assumptions, is_comparison};
use super::extent::is_affordable;
use super::power_expand::power_expand;
use super::refine::{given, is_open};
use super::{algebraic, circular, relations};
use crate::expansions::{CIRCULAR, HYPERBOLIC, by_exponentials};
use crate::polynomials::expansion::parts;
use crate::prelude::*;
use crate::shortest::{as_fractions, attempted, size};

const OPTIONS: &[(&str, &str)] = &[
    ("Assumptions", "$Assumptions"),
    ("ComplexityFunction", "Automatic"),
    ("TimeConstraint", "300"),
    ("Trig", "True"),
];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Simplify", 1..=2, |ev, args| simplify(ev, args, false))
        .options(OPTIONS)
        .usage(
            "Simplify[expr] is the shortest form that it finds of polynomials, fractions, \
             algebraic numbers, circular functions and comparisons. It has the same value \
             wherever expr has one.\n\
             Simplify[expr, assumptions] has the same value wherever these hold.",
        )
        .examples(&[
            ("Simplify[1/(x - 1) - 1/(x + 1)]", "2/(-1 + x^2)"),
            ("Simplify[Cos[t]^4 - Sin[t]^4]", "Cos[2 t]"),
        ]),
    Builtin::new("FullSimplify", 1..=2, |ev, args| simplify(ev, args, true))
        .options(OPTIONS)
        .usage(
            "FullSimplify[expr, assumptions] is as Simplify. It also tries partial fractions, Root \
             objects, larger number fields, and circular functions for exponentials.",
        )
        .examples(&[("FullSimplify[(2 + Sqrt[5])^(1/3) - (Sqrt[5] - 2)^(1/3)]", "1")]),
    Builtin::inert("ComplexityFunction").usage(
        "ComplexityFunction is an option of Simplify: the function whose value is made small. \
         Automatic counts leaves and digits.",
    ),
    Builtin::inert("TimeConstraint").usage(
        "TimeConstraint is an option of Simplify: the seconds after which one attempt is \
                 given up.",
    ),
];

pub(super) struct Simplifier<'a> {
    pub evaluator: &'a mut Evaluator,
    pub known: Assumptions,
    is_full: bool,
    uses_trig: bool,
    measure: &'a Expr,
    patience: Option<Duration>,
    done: HashMap<Expr, Expr>,
}

fn simplify(evaluator: &mut Evaluator, args: &Args, is_full: bool) -> Outcome {
    let limit = args.option("TimeConstraint");
    let seconds = limit.as_number().and_then(|n| Duration::try_from_secs_f64(n.to_f64()).ok());
    if seconds.is_none() && limit.infinite_sign() != Some(1) {
        return Err(Stop::expected("timc", "a number of seconds or Infinity", limit));
    }
    let (known, uses_trig, measure) =
        (given(evaluator, args)?, args.flag("Trig")?, args.option("ComplexityFunction"));
    Simplifier {
        evaluator,
        known,
        is_full,
        uses_trig,
        measure,
        patience: seconds,
        done: HashMap::new(),
    }
    .simplified(&args[0])
}

impl Simplifier<'_> {
    fn cost(&mut self, expr: &Expr) -> Outcome<f64> {
        if self.measure.is(sym::Automatic) {
            return Ok(size(expr) as f64);
        }
        let value = self.evaluator.apply(self.measure, [expr.clone()])?;
        value.as_number().map(Number::to_f64).ok_or_else(|| {
            Stop::expected(
                "cmplx",
                "a number, as the values of a ComplexityFunction must be",
                &value,
            )
        })
    }

    /// The best of an expression and what one way makes of it; a way may fail or run out of time.
    pub fn tried(
        &mut self,
        expr: Expr,
        way: impl FnOnce(&mut Simplifier, &Expr) -> Outcome<Vec<Expr>>,
    ) -> Outcome {
        let outer = self.evaluator.budget().clone();
        let found = match self.patience {
            Some(duration) => {
                let Simplifier { known, is_full, uses_trig, measure, done, .. } = self;
                self.evaluator.with_budget(&outer.with_time_limit(duration), |evaluator| {
                    let (known, own) = (known.clone(), std::mem::take(done));
                    let mut inner = Simplifier {
                        evaluator,
                        known,
                        is_full: *is_full,
                        uses_trig: *uses_trig,
                        measure,
                        patience: None,
                        done: own,
                    };
                    let found = way(&mut inner, &expr);
                    *done = inner.done;
                    found
                })
            }
            None => way(self, &expr),
        };
        let found = match found {
            Err(Stop::TimeLimit) if outer.check().is_ok() => None,
            found => attempted(found)?,
        };
        let (mut least, mut best) = (self.cost(&expr)?, expr);
        let mut candidates = found.unwrap_or_default();
        candidates.dedup();
        for candidate in candidates {
            let (value, had_message) = self.evaluator.listen(&candidate, None, true)?;
            let is_broken = had_message
                || value.contains(&sym::Indeterminate.into())
                || value.contains(&Expr::complex_infinity());
            if !is_broken
                && let cost = self.cost(&value)?
                && cost < least
            {
                (least, best) = (cost, value);
            }
        }
        Ok(best)
    }

    pub fn simplified(&mut self, expr: &Expr) -> Outcome {
        const MOST_ROUNDS: usize = 4;
        self.evaluator.tick()?;
        if expr.as_call().is_none() {
            return if self.known.facts.is_empty() {
                Ok(expr.clone())
            } else {
                self.on_top(expr.clone())
            };
        } else if let Some(known) = self.done.get(expr) {
            return Ok(known.clone());
        }
        let mut best = expr.clone();
        for _ in 0..MOST_ROUNDS {
            let mut inner = best.clone();
            if is_open(self.evaluator, &best) && !self.known.are_shadowed(&best) {
                let parts = best.args().iter().map(|part| deep(|| self.simplified(part)));
                let call = best.with_args(parts.collect::<Outcome<Vec<_>>>()?);
                let (value, had_message) = self.evaluator.listen(&call, None, true)?;
                inner = if had_message { inner } else { value };
            }
            let next = self.on_top(inner.clone())?;
            let is_last = next == inner;
            if self.cost(&next)? <= self.cost(&best)? {
                best = next;
            }
            if is_last {
                break;
            }
        }
        self.done.extend([expr, &best].map(|key| (key.clone(), best.clone())));
        Ok(best)
    }

    /// The best spelling with the parts as they are.
    fn on_top(&mut self, expr: Expr) -> Outcome {
        let mut best =
            self.tried(expr, |own, e| Ok(vec![own.known.refined_on_top(own.evaluator, e)?]))?;
        if matches!(best.call_head(), Some(sym::And | sym::Or)) {
            return self
                .tried(best, |own, e| Ok(vec![relations::pruned(own.evaluator, &own.known, e)?]));
        } else if is_comparison(&best) && best.length() == 2 {
            return self.tried(best, |own, e| own.comparisons(e));
        }
        let is_value = circular::is_arithmetic(&best)
            || numeric::is_numeric(&best)
            || best.as_symbol().is_some()
            || !circular::waves(&best).is_empty();
        let is_special = inexact::may_occur(&best) || best.contains(&sym::DirectedInfinity.into());
        if !is_value || is_special || best.as_number().is_some() {
            return Ok(best);
        }
        best = self.rewritten(best)?;
        if !self.known.facts.is_empty() {
            best = self.tried(best, |own, e| own.with_split_powers(e))?;
        }
        if best.has_head(sym::Plus) {
            best = self.tried(best, |own, e| own.collected(e))?;
            best = self.tried(best, |own, e| own.logarithms(e))?;
        }
        if is_affordable(&best) {
            best =
                self.tried(best, |own, e| relations::remainders(own.evaluator, &own.known, e))?;
        }
        if self.is_full && is_affordable(&best) {
            best =
                self.tried(best, |_, e| Ok(vec![Expr::call(Symbol::new("Apart"), [e.clone()])]))?;
            if !circular::waves(&best).is_empty() && self.uses_trig {
                best = self.tried(best, |own, e| {
                    let exponentials = by_exponentials(&by_exponentials(e, &CIRCULAR), &HYPERBOLIC);
                    let value = own.evaluator.evaluate(&exponentials)?;
                    if is_affordable(&value) {
                        as_fractions(&value, own.evaluator)
                    } else {
                        Ok(Vec::new())
                    }
                })?;
            }
            if best.contains(&sym::E.into()) && self.uses_trig {
                best = self.tried(best, |own, e| {
                    let waves = own.evaluator.evaluate(&circular::without_exponentials(e))?;
                    circular::spellings(own.evaluator, &waves)
                })?;
            }
        }
        self.in_pairs(best)
    }

    /// By the ways that see the expression as one rational function.
    pub fn rewritten(&mut self, mut best: Expr) -> Outcome {
        if !is_affordable(&best) {
            return Ok(best);
        }
        best = self.tried(best, |own, e| {
            let budget = own.evaluator.budget();
            if e.has_head(sym::Plus) && bridge::is_zero(e, budget)? {
                return Ok(vec![0.into()]);
            }
            let mut forms = as_fractions(e, own.evaluator)?;
            let [above, below] = parts(&forms[0]);
            let [wide_above, wide_below] =
                [bridge::expand(&above, budget)?, bridge::expand(&below, budget)?];
            forms.extend([
                wide_above.clone() / below,
                above / wide_below.clone(),
                wide_above / wide_below,
            ]);
            forms.push(bridge::expand(e, budget)?);
            Ok(forms)
        })?;
        if self.uses_trig && !circular::waves(&best).is_empty() {
            best = self.tried(best, |own, e| circular::spellings(own.evaluator, e))?;
        }
        self.tried(best, |own, e| match numeric::is_numeric(e) {
            true => algebraic::spellings(own.evaluator, e, own.is_full),
            false => own.over_numbers(e),
        })
    }

    /// With the roots and logarithms of positive factors apart, and then perhaps zero.
    fn with_split_powers(&mut self, expr: &Expr) -> Outcome<Vec<Expr>> {
        let split = power_expand(self.evaluator, expr, None, Some(&self.known))?;
        let is_short_sum = expr.has_head(sym::Plus) && expr.size() < 100;
        if is_short_sum && self.known.proves(self.evaluator, expr, sym::Equal, &0.into())? {
            return Ok(vec![0.into()]);
        }
        Ok(if split == *expr { Vec::new() } else { vec![self.rewritten(split)?] })
    }

    /// With the factors cancelled that only the algebraic numbers in a fraction show.
    fn over_numbers(&mut self, expr: &Expr) -> Outcome<Vec<Expr>> {
        let bridge = Bridge::new([expr], None, self.evaluator.budget())?;
        let has_numbers =
            (0..bridge.generators().len()).any(|v| bridge.coefficients().is_numeric(v));
        let is_fraction = bridge.fraction(expr)?.denominator.len() > 1;
        let option = Expr::rule(Expr::symbol("Extension"), sym::Automatic);
        let together = Expr::call(Symbol::new("Together"), [expr.clone(), option]);
        Ok(Vec::from_iter(
            (has_numbers && is_fraction && bridge.generators().len() <= 8).then_some(together),
        ))
    }

    fn comparisons(&mut self, comparison: &Expr) -> Outcome<Vec<Expr>> {
        let ([left, right], Some(head)) = (comparison.args(), comparison.call_head()) else {
            return Ok(Vec::new());
        };
        if let (Some(left), Some(right), sym::Equal) = (left.as_list(), right.as_list(), head) {
            let each =
                left.iter().zip(right).map(|(a, b)| comparison.with_args([a.clone(), b.clone()]));
            let all = self.evaluator.evaluate(&Expr::call(sym::And, each))?;
            return Ok(vec![self.simplified(&all)?]);
        }
        let is_scalar = |side: &Expr| {
            !side.has_head(sym::List)
                && !is_comparison(side)
                && side.as_bool().is_none()
                && side.as_str().is_none()
                && !side.contains(&sym::DirectedInfinity.into())
        };
        let difference = left.clone() - right.clone();
        if !is_scalar(left) || !is_scalar(right) || !is_affordable(&difference) {
            return Ok(Vec::new());
        }
        let difference = self.simplified(&difference)?;
        let forms = relations::compared(self.evaluator, &self.known, head, &difference)?;
        forms.iter().map(|form| self.known.refined_on_top(self.evaluator, form)).collect()
    }
}
