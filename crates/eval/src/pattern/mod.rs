//! Patterns and rules.

mod matcher;
mod sequence;
mod shape;

use habicht_expr::{Expr, Symbol, deep, sym};
use smallvec::SmallVec;

use crate::{Attributes, Evaluator, Outcome, Scope, Stop, substitute};
use matcher::Matcher;
pub use shape::is_literal;
pub(crate) use shape::{covers, guard, is_conditional, nameless, names};

impl Evaluator {
    pub fn matches(&mut self, pattern: &Expr, expr: &Expr) -> Outcome<bool> {
        Matcher::new(self).one(pattern, expr, &mut |_| Ok(true))
    }

    /// What the rule `left :> right` makes of `expr` as a whole, not yet evaluated. If the head is
    /// `Flat`, the rule may also apply to some of the arguments: `a + b` is found in `a + b + c`.
    pub fn apply_rule(&mut self, left: &Expr, right: &Expr, expr: &Expr) -> Outcome<Option<Expr>> {
        let result = self.first_rewriting(left, right, expr)?;
        let Some(head) =
            expr.call_head().filter(|&head| result.is_none() && shape::core(left).has_head(head))
        else {
            return Ok(result);
        };
        let attributes = self.attributes(head);
        if !attributes.contains(Attributes::Flat) || expr.length() <= shape::core(left).length() {
            return Ok(None);
        }
        // These names cannot be typed, so they clash with none of the user's.
        let [before, after] = [" before", " after"].map(Expr::symbol);
        let rest = |name: &Expr| {
            Expr::call(sym::Pattern, [name.clone(), Expr::call(sym::BlankNullSequence, [])])
        };
        let before = (!attributes.contains(Attributes::Orderless)).then_some(before);
        let left = shape::map_core(left, &|core| {
            core.with_args(
                before.iter().map(rest).chain(core.args().iter().cloned()).chain([rest(&after)]),
            )
        });
        let right = shape::map_guarded(right, &|body| {
            Expr::call(head, before.iter().cloned().chain([body.clone(), after.clone()]))
        });
        self.first_rewriting(&left, &right, expr)
    }

    /// The result of the first way in which the rule matches all of `expr`.
    pub fn first_rewriting(
        &mut self,
        left: &Expr,
        right: &Expr,
        expr: &Expr,
    ) -> Outcome<Option<Expr>> {
        let mut result = None;
        self.each_rewriting(left, right, expr, |value| result.replace(value).is_none())?;
        Ok(result)
    }

    /// The match of `f[x_, y_, …]`, the most common left side, which needs no search.
    pub(crate) fn plain_bindings(
        &self,
        left: &Expr,
        expr: &Expr,
    ) -> Option<SmallVec<[(Symbol, Expr); 4]>> {
        let head = left
            .call_head()
            .filter(|&head| expr.has_head(head) && left.length() == expr.length())?;
        let mut bindings = SmallVec::<[(Symbol, Expr); 4]>::new();
        for (pattern, arg) in left.args().iter().zip(expr.args()) {
            let (Expr::Symbol(name), blank) = pattern.as_pair(sym::Pattern)? else { return None };
            if !blank.args_of(sym::Blank)?.is_empty()
                || bindings.iter().any(|known| known.0 == *name)
            {
                return None;
            }
            bindings.push((*name, arg.clone()));
        }
        let is_free = !self.attributes(head).intersects(Attributes::Flat | Attributes::Orderless);
        (is_free && !shape::is_pattern_head(head)).then_some(bindings)
    }

    /// Hands `accept` the result of each way in which the rule matches, until it returns true.
    pub fn each_rewriting(
        &mut self,
        left: &Expr,
        right: &Expr,
        expr: &Expr,
        mut accept: impl FnMut(Expr) -> bool,
    ) -> Outcome<bool> {
        Matcher::new(self).one(left, expr, &mut |matcher| {
            let instance = substitute(right, &matcher.bindings, Scope::Rule);
            let value = if guard(right).is_some() {
                matcher.evaluator.pass_guard(&instance)?
            } else {
                Some(instance)
            };
            Ok(value.is_some_and(&mut accept))
        })
    }

    /// The body of `body /; test` if the test holds, also when they share local variables.
    fn pass_guard(&mut self, right: &Expr) -> Outcome<Option<Expr>> {
        if let Some((body, test)) = right.as_pair(sym::Condition) {
            let holds = self.evaluate(test)?.is(sym::True);
            return if holds && guard(body).is_some() {
                deep(|| self.pass_guard(body))
            } else {
                Ok(holds.then(|| body.clone()))
            };
        }
        let failed = Expr::from(Symbol::new(" failed"));
        let tested = shape::map_condition(right, &|body, test| {
            Expr::call(sym::If, [test, body, &failed, &failed].map(Expr::clone))
        });
        match self.evaluate(&tested) {
            Ok(value) | Err(Stop::Return(value)) => Ok((value != failed).then_some(value)),
            Err(stop) => Err(stop),
        }
    }
}
