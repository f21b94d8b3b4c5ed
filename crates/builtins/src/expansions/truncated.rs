//! Raising the depth of an expansion until it reaches an order.

use habicht_expr::bridge;
use habicht_expr::inexact::SeriesData;
use habicht_expr::inexact::puiseux::Puiseux;

use super::expander::{Expander, has_tag};
use crate::prelude::*;
use crate::shortest::{replaced, shorter, shortest};

impl Expander<'_> {
    /// Doubles the depth, unless so many terms have cancelled that all are likely to.
    pub(super) fn deepen(&mut self, least_terms: usize) -> bool {
        const MOST_CANCELLED: usize = 96;
        let depth = &mut self.frame.ring.depth;
        *depth = depth.scale_by_two(1);
        self.frame.longest <= MOST_CANCELLED + least_terms && *depth < (1i64 << 32).into()
    }

    /// Repeats some work at greater depths while it finds the series too shallow.
    pub(super) fn deepening<T>(
        &mut self,
        mut work: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let known_terms = self.frame.longest;
        loop {
            let outcome = work(self);
            if !has_tag(&outcome, "terms") || !self.deepen(known_terms) {
                return outcome;
            }
        }
    }

    /// The series below an order, or as far as the series in the expression determine it.
    pub fn below(&mut self, expr: &Expr, wanted: Option<&Rational>) -> Outcome<Puiseux> {
        let mut reached = None;
        loop {
            let series = self.deepening(|own| own.expand(expr))?;
            let Some(order) = series.order.clone().filter(|order| wanted.is_none_or(|n| order < n))
            else {
                return Ok(series);
            };
            // A gap in a series can hold up its order for a while; only a given O term does for
            // good.
            let is_limited = habicht_expr::inexact::may_occur(expr);
            let is_stuck = reached.replace(order.clone()) == Some(order.clone());
            if is_stuck && is_limited && self.frame.ring.depth > self.reach(expr) {
                return Ok(series);
            }
            let depth = &mut self.frame.ring.depth;
            match wanted.filter(|_| !is_stuck && !is_limited) {
                Some(wanted) => *depth = &*depth + (wanted - order),
                None => *depth = depth.scale_by_two(1),
            }
            self.frame.ring.budget.check_degree(self.frame.ring.depth.to_f64() / 1024.0)?;
        }
    }

    /// A depth at which the series in an expression are used in full.
    fn reach(&self, expr: &Expr) -> Rational {
        let span = |series: Puiseux| Some(series.order.as_ref()?.abs() + series.start()?.abs());
        match SeriesData::of(expr) {
            Some(given) => span(given.series).unwrap_or_default(),
            None if !habicht_expr::inexact::may_occur(expr) => Rational::ZERO,
            None => habicht_expr::deep(|| expr.args().iter().map(|part| self.reach(part)).max())
                .unwrap_or_default(),
        }
    }

    /// A sum whose terms have powers of sums in them, as one fraction if that is shorter.
    fn joined(&self, sum: Expr) -> Outcome {
        let is_compound = |factor: &Expr| factor.split_exponent().0.has_head(sym::Plus);
        let mut like = hashbrown::HashMap::<Expr, Vec<Expr>>::new();
        for term in sum.operands(sym::Plus) {
            let (powers, rest) =
                term.operands(sym::Times).iter().cloned().partition::<Vec<_>, _>(is_compound);
            like.entry(Expr::times(powers)).or_default().push(Expr::times(rest));
        }
        if like.keys().all(Expr::is_one) {
            return Ok(sum);
        }
        let gathered = Expr::plus(like.into_iter().map(|(powers, rest)| powers * Expr::plus(rest)));
        Ok(shorter(sum, shortest(&gathered, self.evaluator)?))
    }

    /// The series with its logarithms, and with short coefficients of which none is zero.
    pub fn finished(&mut self, series: Puiseux) -> Outcome<SeriesData> {
        let approach = self.frame.approach.clone();
        let mut data = SeriesData { variable: approach.variable, point: approach.point, series };
        let log = match data.point.infinite_sign() {
            Some(sign) => Expr::call(sym::Log, [data.variable.clone() * sign.into()]),
            None => -Expr::call(sym::Log, [data.base()]),
        };
        let mut terms = Vec::new();
        for (exponent, mut coefficient) in std::mem::take(&mut data.series.terms) {
            if coefficient.as_number().is_none() {
                coefficient = self.joined(coefficient)?;
                if bridge::is_zero(&coefficient, self.evaluator.budget())? {
                    continue;
                }
                coefficient = self.evaluator.evaluate(&replaced(&coefficient, &self.slow, &log))?;
            }
            terms.push((exponent, coefficient));
        }
        data.series.terms = terms;
        Ok(data)
    }
}
