//! The series on one side of a point, of functions that are not analytic.

use habicht_expr::deep;
use habicht_expr::inexact::puiseux::Puiseux;

use super::expander::{Expander, no_series};
use crate::prelude::*;

impl Expander<'_> {
    pub(super) fn jumping(&mut self, call: &Expr) -> Outcome<Puiseux> {
        let (ring, head) = (self.ring(), call.call_head().ok_or_else(|| no_series(call))?);
        let of = |head: Symbol, z: &Expr| Expr::call(head, [z.clone()]);
        match (&*head.name(), call.args()) {
            ("Conjugate" | "Re" | "Im", [z]) => {
                let series = self.expand(z)?;
                self.coefficientwise(head, series, call)
            }
            ("Abs", [z]) => {
                let series = self.expand(z)?;
                let Some(leading) = self.leading(series)? else {
                    return Ok(Puiseux::default());
                };
                self.note_jump(!leading.exponent.is_zero(), call);
                let is_real = self.is_real(&leading.coefficient)?;
                let size = match self.sign(&leading.coefficient)?.filter(|_| is_real) {
                    Some(sign) => leading.coefficient.clone() * sign.into(),
                    None if self.oscillates(&leading.coefficient) => return Err(no_series(call)),
                    None => self.value(sym::Abs, &leading.coefficient)?,
                };
                let mirror = self.coefficientwise(sym::Conjugate, leading.rest.clone(), call)?;
                let norm =
                    ring.sum([ring.mul(&leading.rest, &mirror)?, leading.rest.clone(), mirror])?;
                let unit = ring.binomial(&norm, &Rational::new(1, 2).into())?;
                Ok(ring.scale(&unit, &size)?.shifted(&leading.exponent))
            }
            ("Sign", [z]) => match self.side(z, call)? {
                Some(0) => Ok(Puiseux::default()),
                _ => self.expand(&(z.clone() / of(sym::Abs, z))),
            },
            ("Arg", [z]) => self.expand(&of(sym::Im, &of(sym::Log, z))),
            ("ArcTan", [x, y]) => {
                self.expand(&of(sym::Arg, &(x.clone() + y.clone() * Number::i().into())))
            }
            ("Ceiling", [z]) => self.expand(&-of(sym::Floor, &-z.clone())),
            ("Floor", [z]) => self.floor(z, call),
            ("UnitStep", [z]) => {
                let sign = self.side(z, call)?.ok_or_else(|| no_series(call))?;
                Ok(Puiseux::constant(i64::from(sign >= 0).into()))
            }
            ("Boole", [test]) => Ok(Puiseux::constant(i64::from(self.holds(test, call)?).into())),
            ("CubeRoot", [z]) => self.real_root(z, &3.into(), call),
            ("Surd", [z, n]) if n.as_integer().is_some_and(Integer::is_odd) => {
                self.real_root(z, n, call)
            }
            ("Max" | "Min", [first, others @ ..]) => {
                let (mut best, wanted) = (first, if head == sym::Max { 1 } else { -1 });
                for other in others {
                    let sign = self.side(&(other.clone() - best.clone()), call)?;
                    best =
                        if sign.ok_or_else(|| no_series(call))? == wanted { other } else { best };
                }
                self.expand(best)
            }
            ("Piecewise", [pieces, default @ ..]) => {
                for piece in pieces.args() {
                    let [value, test] = piece.args() else { return Err(no_series(call)) };
                    if self.holds(test, call)? {
                        return self.expand(value);
                    }
                }
                self.expand(default.first().unwrap_or(&0.into()))
            }
            _ => Err(no_series(call)),
        }
    }

    fn note_jump(&mut self, is_jump: bool, call: &Expr) {
        if is_jump && !self.frame.approach.is_infinite() && self.nesting == 0 {
            self.jump = Some(call.clone());
        }
    }

    /// The sign of the leading term.
    fn side(&mut self, z: &Expr, call: &Expr) -> Outcome<Option<i32>> {
        let series = self.expand(z)?;
        let Some(leading) = self.leading(series)? else { return Ok(Some(0)) };
        self.note_jump(!leading.exponent.is_zero(), call);
        self.sign(&leading.coefficient)
    }

    fn real_root(&mut self, z: &Expr, index: &Expr, call: &Expr) -> Outcome<Puiseux> {
        let sign = Expr::from(self.side(z, call)?.ok_or_else(|| no_series(call))?);
        self.expand(&(sign.clone() * (sign * z.clone()).power(index.power(-1))))
    }

    /// `Re`, `Im` or `Conjugate` of each coefficient. The slow variable is real.
    fn coefficientwise(
        &mut self,
        head: Symbol,
        mut series: Puiseux,
        call: &Expr,
    ) -> Outcome<Puiseux> {
        for (_, coefficient) in &mut series.terms {
            let budget = self.evaluator.budget();
            let mut parts = Vec::new();
            for (exponent, part) in habicht_expr::bridge::collect(coefficient, &self.slow, budget)?
            {
                let image = match self.is_real(&part)? {
                    true if head == sym::Im => 0.into(),
                    true => part,
                    false if part.contains(&self.slow) => return Err(no_series(call)),
                    false => self.value(head, &part)?,
                };
                parts.push(image * self.slow.power(exponent));
            }
            *coefficient = Expr::plus(parts);
        }
        series.terms.retain(|term| !term.1.is_zero());
        Ok(series)
    }

    fn floor(&mut self, z: &Expr, call: &Expr) -> Outcome<Puiseux> {
        let series = self.expand(z)?;
        let constant = match self.at_finite(series.clone())? {
            Some((constant, _)) if constant.contains(&self.slow) => return Err(no_series(call)),
            Some((constant, _)) => constant,
            None if self.seeks_limit => {
                let excess = self.oscillation(call, &series)?;
                return Ok(self.ring().add_multiple(&series, &(-1).into(), &excess)?);
            }
            None => return Err(no_series(call)),
        };
        let whole = self.value(sym::Floor, &constant)?;
        let sign = self.side(&(z.clone() - whole.clone()), call)?.ok_or_else(|| no_series(call))?;
        Ok(Puiseux::constant(whole - i64::from(sign < 0).into()))
    }

    fn holds(&mut self, test: &Expr, call: &Expr) -> Outcome<bool> {
        let mut all = |tests: Vec<Expr>| {
            tests.iter().map(|test| deep(|| self.holds(test, call))).collect::<Outcome<Vec<_>>>()
        };
        let sides = test.args();
        Ok(match test.call_head() {
            None => test.as_bool().ok_or_else(|| no_series(call))?,
            Some(sym::Or) => all(sides.to_vec())?.contains(&true),
            Some(sym::And) => !all(sides.to_vec())?.contains(&false),
            Some(sym::Not) => all(sides.to_vec())?.contains(&false),
            Some(sym::Inequality) => {
                let link =
                    |link: &[Expr]| Expr::call(link[1].clone(), [link[0].clone(), link[2].clone()]);
                !all(sides.windows(3).step_by(2).map(link).collect())?.contains(&false)
            }
            Some(head) if sides.len() > 2 && head != sym::Unequal => {
                !all(sides.windows(2).map(|pair| test.with_args(pair.to_vec())).collect())?
                    .contains(&false)
            }
            Some(head) => {
                let [left, right] = sides else { return Err(no_series(call)) };
                let sign = self
                    .side(&(left.clone() - right.clone()), call)?
                    .ok_or_else(|| no_series(call))?;
                let truth = self.evaluator.apply(&head.into(), [sign.into(), 0.into()])?;
                truth.as_bool().ok_or_else(|| no_series(call))?
            }
        })
    }
}
