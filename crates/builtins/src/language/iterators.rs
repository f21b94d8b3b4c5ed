//! Iterators such as `{i, 1, n}`, which loops, tables and sums share.

use habicht_expr::{Precision, deep, numeric};

use super::comparison::{equal, floor};
use crate::prelude::*;

pub enum Values {
    Listed(Expr),
    Stepped { start: Expr, step: Expr, count: Integer },
}

impl Values {
    /// From `max`, `min, max` or `min, max, step`. `None` if they cannot be counted.
    pub fn stepped(evaluator: &mut Evaluator, bounds: &[Expr]) -> Outcome<Option<Self>> {
        let one = &Expr::from(1);
        let (start, end, step) = match bounds {
            [end] => (one, end, one),
            [start, end] => (start, end, one),
            [start, end, step] if !step.as_number().is_some_and(Number::is_zero) => {
                (start, end, step)
            }
            _ => return Ok(None),
        };
        let steps = (end.clone() - start.clone()) / step.clone();
        let whole = match numeric::precision(&steps) {
            _ if steps.infinite_sign().is_some() => {
                steps.infinite_sign().map(|sign| Integer::from(sign) << 64)
            }
            // 0.3/0.1 is just below 3, and 100.3 - 100.2 is further below 0.1.
            Some(Precision::Machine | Precision::Digits(_)) => {
                // Large bounds are equal from afar, so only a small part of a step may be lacking.
                let nearest = floor(evaluator, &(steps.clone() + Rational::new(1, 20).into()))?;
                let count = Expr::from(nearest.clone().unwrap_or(Integer::ZERO));
                let last = start.clone() + step.clone() * count.clone();
                let is_end = equal(evaluator, &steps, &count)? == Some(true)
                    || equal(evaluator, &last, end)? == Some(true);
                if is_end { nearest } else { floor(evaluator, &steps)? }
            }
            _ => floor(evaluator, &steps)?,
        };
        let start = start
            .as_number()
            .zip(step.as_number())
            .map_or(start.clone(), |(start, step)| start.rounded(step.working_precision()).into());
        Ok(whole.map(|whole| Self::Stepped {
            start,
            step: step.clone(),
            count: (whole + 1).max(0.into()),
        }))
    }

    pub fn count(&self) -> f64 {
        match self {
            Self::Listed(list) => list.length() as f64,
            Self::Stepped { count, .. } => count.to_f64(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Expr> {
        let words = match self {
            Self::Stepped { start, step, .. } => start.as_i64().zip(step.as_i64()),
            Self::Listed(_) => None,
        };
        (0..self.count() as usize).map(move |index| {
            let word =
                words.and_then(|(start, step)| start.checked_add(step.checked_mul(index as i64)?));
            word.map_or_else(|| self.at(index), Expr::from)
        })
    }

    fn at(&self, index: usize) -> Expr {
        match self {
            Self::Listed(list) => list.args()[index].clone(),
            Self::Stepped { start: Expr::Number(start), step: Expr::Number(step), .. } => {
                (start + &(step * &index.into())).into()
            }
            Self::Stepped { start, step, .. } => start.clone() + step.clone() * index.into(),
        }
    }
}

/// An iterator such as `{i, 1, n}`, with its bounds evaluated.
pub struct Loop {
    variable: Option<Symbol>,
    pub values: Values,
}

impl Loop {
    pub fn read(evaluator: &mut Evaluator, spec: &Expr) -> Outcome<Self> {
        let spec =
            if spec.has_head(sym::List) { spec.clone() } else { evaluator.evaluate(spec)? };
        let (variable, bounds) = match spec.operands(sym::List) {
            [Expr::Symbol(variable), bounds @ ..] if !bounds.is_empty() => {
                (Some(*variable), bounds)
            }
            [other, _, ..] => {
                return Err(Stop::expected(
                    "itraw",
                    "a symbol, so it cannot be the variable of an iterator",
                    other,
                ));
            }
            bounds => (None, bounds),
        };
        let bounds = evaluator.evaluate(&Expr::list(bounds.to_vec()))?;
        let values = match bounds.args() {
            [list] if list.has_head(sym::List) && variable.is_some() => {
                Some(Values::Listed(list.clone()))
            }
            bounds => Values::stepped(evaluator, bounds)?,
        };
        let unbounded = || {
            Stop::message(
                "iterb",
                format!("Iterator {} does not have appropriate bounds.", spec.abbreviated()),
            )
        };
        Ok(Self { variable, values: values.ok_or_else(unbounded)? })
    }

    pub fn run(
        &self,
        evaluator: &mut Evaluator,
        mut body: impl FnMut(&mut Evaluator) -> Outcome<()>,
    ) -> Outcome<()> {
        self.variable.map(|variable| evaluator.check_writable(variable)).transpose()?;
        evaluator.block(self.variable.as_slice(), |evaluator| {
            self.values.iter().try_for_each(|value| {
                evaluator.tick()?;
                self.variable.map(|variable| evaluator.set_value(variable, value)).transpose()?;
                deep(|| body(evaluator))
            })
        })
    }
}

/// Runs `body` for each combination of the iterators' values.
pub(crate) fn for_each(
    evaluator: &mut Evaluator,
    specs: &[Expr],
    body: &mut dyn FnMut(&mut Evaluator) -> Outcome<()>,
) -> Outcome<()> {
    let Some((first, rest)) = specs.split_first() else { return body(evaluator) };
    Loop::read(evaluator, first)?.run(evaluator, |evaluator| for_each(evaluator, rest, body))
}
