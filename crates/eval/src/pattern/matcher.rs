//! Matches one pattern. Each step calls a continuation, and tries its next choice if that fails.

use habicht_expr::{Expr, Number, Symbol, deep, sym};

use super::sequence::Context;
use super::shape;
use crate::arguments::is_option;
use crate::{Evaluator, Outcome, Scope, substitute};

pub(super) struct Matcher<'a> {
    pub evaluator: &'a mut Evaluator,
    pub bindings: Vec<(Symbol, Expr)>,
}

/// The rest of the match.
pub(super) type Then<'t, 'a> = &'t mut dyn FnMut(&mut Matcher<'a>) -> Outcome<bool>;

impl<'a> Matcher<'a> {
    pub fn new(evaluator: &'a mut Evaluator) -> Self {
        Self { evaluator, bindings: vec![] }
    }

    pub fn one(&mut self, pattern: &Expr, expr: &Expr, then: Then<'_, 'a>) -> Outcome<bool> {
        self.run(pattern, std::slice::from_ref(expr), Context::default(), then)
    }

    /// Matches a pattern against some of the arguments of a call.
    pub fn run(
        &mut self,
        pattern: &Expr,
        items: &[Expr],
        context: Context,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        let Some(head) = pattern.call_head().filter(|&head| shape::is_pattern_head(head)) else {
            return match items {
                [expr] if pattern.as_call().is_some() => deep(|| self.call(pattern, expr, then)),
                [expr] => Ok(pattern == expr && then(self)?),
                _ => Ok(false),
            };
        };
        deep(|| self.special(pattern, head, items, context, then))
    }

    fn special(
        &mut self,
        pattern: &Expr,
        head: Symbol,
        items: &[Expr],
        context: Context,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        let fits = match (head, pattern.args()) {
            (sym::Blank | sym::BlankSequence | sym::BlankNullSequence, wanted) => {
                let (least, most) = shape::span(pattern);
                (least..=most).contains(&items.len())
                    && wanted
                        .first()
                        .is_none_or(|head| items.iter().all(|item| item.head() == *head))
            }
            (sym::Pattern, [Expr::Symbol(name), inner]) => {
                return self.run(inner, items, context, &mut |matcher| {
                    matcher.bind(*name, Expr::sequence(items), then)
                });
            }
            (sym::HoldPattern | sym::Longest | sym::Shortest, [inner]) => {
                return self.run(inner, items, context, then);
            }
            (sym::Verbatim, [literal]) => items == std::slice::from_ref(literal),
            (sym::Condition, [inner, test]) => {
                return self.run(inner, items, context, &mut |matcher| {
                    let test = substitute(test, &matcher.bindings, Scope::Rule);
                    Ok(matcher.evaluator.evaluate(&test)?.is(sym::True) && then(matcher)?)
                });
            }
            (sym::PatternTest, [inner, test]) => {
                return self.run(inner, items, context, &mut |matcher| {
                    for item in items {
                        if !matcher.evaluator.holds(test, [item.clone()])? {
                            return Ok(false);
                        }
                    }
                    then(matcher)
                });
            }
            (sym::Alternatives, choices) => {
                for choice in choices {
                    // A name from another alternative stands for the empty sequence.
                    let mut absent = shape::names(pattern);
                    absent.retain(|name| !shape::names(choice).contains(name));
                    if self.run(choice, items, context, &mut |matcher| {
                        matcher.bind_unbound(&absent, &Expr::call(sym::Sequence, []), then)
                    })? {
                        return Ok(true);
                    }
                }
                false
            }
            (sym::Except, [excluded, rest @ ..]) if rest.len() < 2 => {
                let allowed =
                    items.len() == 1 && !self.run(excluded, items, context, &mut |_| Ok(true))?;
                if let ([inner], true) = (rest, allowed) {
                    return self.run(inner, items, context, then);
                }
                allowed
            }
            (sym::Optional, [inner, ..]) if !items.is_empty() => {
                return self.run(inner, items, context, then);
            }
            (sym::Optional, [inner, default @ ..]) => {
                match default.first().cloned().or(context.default_value()) {
                    Some(value) => return self.bind_all(&shape::names(inner), &value, then),
                    None => false,
                }
            }
            (sym::Repeated | sym::RepeatedNull, [inner, ..]) => {
                return self.repeated(inner, shape::repeats(pattern), items, then);
            }
            (sym::PatternSequence, parts) => {
                return self.ordered(parts, items, Context::default(), then);
            }
            (sym::OptionsPattern, source)
                if items.iter().all(|item| is_option(item) || item.as_list() == Some(&[])) =>
            {
                let defaults =
                    source.first().cloned().unwrap_or(context.head.unwrap_or(sym::Null).into());
                let given =
                    Expr::list(items.iter().flat_map(|item| item.operands(sym::List)).cloned());
                return self.bind_unbound(
                    &[sym::OptionsPattern],
                    &Expr::list([defaults, given]),
                    then,
                );
            }
            _ => false,
        };
        Ok(fits && then(self)?)
    }

    fn bound(&self, name: Symbol) -> Option<&Expr> {
        self.bindings.iter().find(|binding| binding.0 == name).map(|binding| &binding.1)
    }

    fn bind(&mut self, name: Symbol, value: Expr, then: Then<'_, 'a>) -> Outcome<bool> {
        if let Some(known) = self.bound(name) {
            return Ok(*known == value && then(self)?);
        }
        self.bindings.push((name, value));
        let found = then(self);
        self.bindings.pop();
        found
    }

    fn bind_all(&mut self, names: &[Symbol], value: &Expr, then: Then<'_, 'a>) -> Outcome<bool> {
        let Some((&first, rest)) = names.split_first() else { return then(self) };
        deep(|| self.bind(first, value.clone(), &mut |matcher| matcher.bind_all(rest, value, then)))
    }

    fn bind_unbound(
        &mut self,
        names: &[Symbol],
        value: &Expr,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        let unbound: Vec<_> =
            names.iter().copied().filter(|&name| self.bound(name).is_none()).collect();
        self.bind_all(&unbound, value, then)
    }

    fn repeated(
        &mut self,
        inner: &Expr,
        (least, most): (usize, usize),
        items: &[Expr],
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        if items.is_empty() || most == 0 {
            return Ok(items.is_empty() && least == 0 && then(self)?);
        }
        let (shortest, longest) = shape::span(inner);
        for length in shortest.max(1)..=longest.min(items.len()) {
            self.evaluator.tick()?;
            let (first, rest) = items.split_at(length);
            let bounds = (least.saturating_sub(1), most - 1);
            if self.run(inner, first, Context::default(), &mut |matcher| {
                deep(|| matcher.repeated(inner, bounds, rest, then))
            })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Matches a pattern `head[…]` whose head is not itself a pattern construct.
    fn call(&mut self, pattern: &Expr, expr: &Expr, then: Then<'_, 'a>) -> Outcome<bool> {
        let parts = pattern.args();
        let found = match (pattern.call_head(), expr) {
            (Some(head), Expr::Call(call)) if call.head().is(head) => {
                self.arguments(parts, call.args(), Some(head), then)?
            }
            (None, Expr::Call(call)) => self.one(&pattern.head(), call.head(), &mut |matcher| {
                matcher.arguments(parts, call.args(), expr.call_head(), then)
            })?,
            (Some(sym::Rational), Expr::Number(Number::Rational(r))) => self.arguments(
                parts,
                &[r.numerator().clone().into(), r.denominator().clone().into()],
                None,
                then,
            )?,
            (Some(sym::Complex), Expr::Number(Number::Complex(z))) => {
                self.arguments(parts, &[z.0.clone().into(), z.1.clone().into()], None, then)?
            }
            _ => false,
        };
        // `a_. x` matches `x`, and `x^n_.` too.
        let may_vanish =
            |head| self.evaluator.attributes(head).contains(crate::Attributes::OneIdentity);
        if !found
            && parts.iter().any(|part| part.has_head(sym::Optional))
            && pattern.call_head().is_some_and(may_vanish)
        {
            return self.arguments(parts, std::slice::from_ref(expr), pattern.call_head(), then);
        }
        Ok(found)
    }
}
