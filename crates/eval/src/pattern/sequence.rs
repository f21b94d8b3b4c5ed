//! Shares out the arguments of a call among patterns, as `Flat` and `Orderless` allow.

use habicht_expr::{Expr, Symbol, deep, sym};
use habicht_poly::subsets;

use super::matcher::{Matcher, Then};
use super::shape;
use crate::{ANY, Attributes, Outcome};

/// The call whose arguments are being matched.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub head: Option<Symbol>,
    is_flat: bool,
}

impl Context {
    /// What `x_.` stands for when it is absent.
    pub fn default_value(self) -> Option<Expr> {
        match self.head? {
            sym::Plus => Some(0.into()),
            sym::Times | sym::Power => Some(1.into()),
            _ => None,
        }
    }

    /// Whether a pattern for one expression may take several arguments, under the flat head.
    fn groups(self, mut pattern: &Expr) -> bool {
        while let Some(inner) =
            shape::wrapped(pattern).or_else(|| pattern.args_of(sym::Optional)?.first())
        {
            pattern = inner;
        }
        self.is_flat
            && pattern.args_of(sym::Blank).is_some_and(|wanted| {
                wanted.first().is_none_or(|head| head.as_symbol() == self.head)
            })
    }

    fn span(self, pattern: &Expr) -> (usize, usize) {
        let (least, most) = shape::span(pattern);
        (least, if self.groups(pattern) { ANY } else { most })
    }

    fn total_span(self, patterns: &[Expr]) -> (usize, usize) {
        let spans = patterns.iter().map(|pattern| self.span(pattern));
        spans.fold((0, 0), |(a, b): (usize, usize), (c, d)| {
            (a.saturating_add(c), b.saturating_add(d))
        })
    }

    /// How many of `count` arguments the first pattern may take, in the order of preference.
    fn lengths(
        self,
        first: &Expr,
        rest: &[Expr],
        count: usize,
    ) -> impl Iterator<Item = usize> + use<> {
        let (least, most) = self.span(first);
        let (needed, room) = self.total_span(rest);
        let (least, end) = (
            least.max(count.saturating_sub(room)),
            (count + 1).saturating_sub(needed).min(most.saturating_add(1)),
        );
        let greedy = shape::preference(first) == Some(sym::Longest);
        let optional = first.has_head(sym::Optional) && least == 0;
        (least..end).map(move |length| match () {
            () if greedy => end - 1 - (length - least),
            // A default is the last resort.
            () if optional => (length + 1) % end,
            () => length,
        })
    }
}

impl<'a> Matcher<'a> {
    pub fn arguments(
        &mut self,
        patterns: &[Expr],
        items: &[Expr],
        head: Option<Symbol>,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        let attributes = head.map_or(Attributes::empty(), |head| self.evaluator.attributes(head));
        let context = Context { head, is_flat: attributes.contains(Attributes::Flat) };
        if !attributes.contains(Attributes::Orderless) {
            return self.by_preference(patterns, items, context, then);
        }
        // Patterns for exactly one argument narrow the search most, so they choose first.
        let mut patterns = patterns.to_vec();
        patterns
            .sort_by_key(|pattern| (context.span(pattern) != (1, 1), context.span(pattern).0 == 0));
        self.unordered(&patterns, items, context, then)
    }

    /// `Longest` and `Shortest` choose their length before the patterns to their left do.
    fn by_preference(
        &mut self,
        patterns: &[Expr],
        items: &[Expr],
        context: Context,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        let Some(place) = patterns.iter().position(|own| shape::preference(own).is_some()) else {
            return self.ordered(patterns, items, context, then);
        };
        let (before, own, after) = (&patterns[..place], &patterns[place], &patterns[place + 1..]);
        let ((least, most), others) = (context.total_span(before), [before, after].concat());
        for length in context.lengths(own, &others, items.len()) {
            for start in least..=most.min(items.len() - length) {
                self.evaluator.tick()?;
                let (taken, back) = items[start..].split_at(length);
                if self.ordered(before, &items[..start], context, &mut |matcher| {
                    matcher.take(own, taken, context, &mut |matcher| {
                        deep(|| matcher.by_preference(after, back, context, then))
                    })
                })? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub fn ordered(
        &mut self,
        mut patterns: &[Expr],
        mut items: &[Expr],
        context: Context,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        while let ([pattern, ..], [item, ..]) = (patterns, items)
            && pattern.as_call().is_none()
        {
            if pattern != item {
                return Ok(false);
            }
            (patterns, items) = (&patterns[1..], &items[1..]);
        }
        let Some((first, rest)) = patterns.split_first() else {
            return Ok(items.is_empty() && then(self)?);
        };
        // Looking ahead only pays where there is a choice.
        if context.span(first) == (1, 1) {
            let Some((item, others)) = items.split_first() else { return Ok(false) };
            return self.take(first, std::slice::from_ref(item), context, &mut |matcher| {
                deep(|| matcher.ordered(rest, others, context, then))
            });
        }
        for length in context.lengths(first, rest, items.len()) {
            self.evaluator.tick()?;
            let (taken, others) = items.split_at(length);
            if self.take(first, taken, context, &mut |matcher| {
                deep(|| matcher.ordered(rest, others, context, then))
            })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn unordered(
        &mut self,
        patterns: &[Expr],
        items: &[Expr],
        context: Context,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        let Some((first, rest)) = patterns.split_first() else {
            return Ok(items.is_empty() && then(self)?);
        };
        for length in context.lengths(first, rest, items.len()) {
            for chosen in subsets(items.len(), length) {
                self.evaluator.tick()?;
                let taken: Vec<_> = chosen.iter().map(|&index| items[index].clone()).collect();
                let found = self.take(first, &taken, context, &mut |matcher| {
                    let others =
                        (0..items.len()).filter(|index| chosen.binary_search(index).is_err());
                    let others: Vec<_> = others.map(|index| items[index].clone()).collect();
                    deep(|| matcher.unordered(rest, &others, context, then))
                })?;
                if found {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn take(
        &mut self,
        pattern: &Expr,
        items: &[Expr],
        context: Context,
        then: Then<'_, 'a>,
    ) -> Outcome<bool> {
        match context.head.filter(|_| items.len() > 1 && context.groups(pattern)) {
            Some(head) => self.one(pattern, &Expr::call(head, items.to_vec()), then),
            None => self.run(pattern, items, context, then),
        }
    }
}
