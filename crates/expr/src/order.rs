//! The canonical order of expressions, which sorts the terms of sums and the factors of products.

use std::cmp::Ordering;

use crate::inexact::has_inexact_head;
use crate::symbol::dictionary_order;
use crate::{Expr, Number, deep, sym};

impl Expr {
    /// Compares in canonical order. Two different expressions tie only if one is not simplified,
    /// as `x^1` ties with `x`.
    pub fn order(&self, other: &Expr) -> Ordering {
        match (self, other) {
            (Expr::Symbol(a), Expr::Symbol(b)) => a.cmp(b),
            (Expr::Number(a), Expr::Number(b)) => a.order(b),
            (Expr::Number(_), _) => Ordering::Less,
            (_, Expr::Number(_)) => Ordering::Greater,
            // p-adic numbers and series are coefficients, so they come right after the numbers.
            _ if has_inexact_head(self) != has_inexact_head(other)
                && !self.has_head(sym::Times)
                && !other.has_head(sym::Times) =>
            {
                has_inexact_head(other).cmp(&has_inexact_head(self))
            }
            (Expr::Call(a), Expr::Call(b)) if a.is_same_node(b) => Ordering::Equal,
            _ if self.nesting().max(other.nesting()) < 8 => order_compound(self, other),
            _ => deep(|| order_compound(self, other)),
        }
    }

    /// The numeric coefficient, if one is written, and the other factors.
    pub fn split_coefficient(&self) -> (Option<&Number>, &[Expr]) {
        match self.operands(sym::Times) {
            [Expr::Number(coefficient), factors @ ..] => (Some(coefficient), factors),
            factors => (None, factors),
        }
    }

    /// The base and the exponent, if one is written.
    pub fn split_exponent(&self) -> (&Expr, Option<&Expr>) {
        self.as_pair(sym::Power).map_or((self, None), |(base, exponent)| (base, Some(exponent)))
    }
}

fn order_compound(a: &Expr, b: &Expr) -> Ordering {
    if a.has_head(sym::Times) || b.has_head(sym::Times) {
        let ((c, a), (d, b)) = (a.split_coefficient(), b.split_coefficient());
        return order_factors(a, b).then_with(|| {
            let one = Number::from(1);
            c.unwrap_or(&one).order(d.unwrap_or(&one))
        });
    }
    let ((a, m), (b, n)) = (a.split_exponent(), b.split_exponent());
    if m.is_some() || n.is_some() {
        return a.order(b).then_with(|| {
            let one = Expr::from(1);
            m.unwrap_or(&one).order(n.unwrap_or(&one))
        });
    }
    if a.has_head(sym::Plus) || b.has_head(sym::Plus) {
        let count = |e: &Expr| if e.has_head(sym::Plus) { e.length() } else { 1 };
        let from_last = |e: &Expr, k: usize| match (count(e).checked_sub(k), e) {
            (None, _) => Expr::from(0),
            (Some(index), Expr::Call(sum)) if e.has_head(sym::Plus) => sum.arg(index),
            _ => e.clone(),
        };
        let common = a.as_packed().zip(b.as_packed()).map_or(0, |(a, b)| a.common_end(b));
        let places = 1 + common..=count(a).max(count(b));
        return first_difference(places.map(|k| from_last(a, k).order(&from_last(b, k))));
    }
    match (a, b) {
        (Expr::String(a), Expr::String(b)) => dictionary_order(a, b),
        (Expr::Call(a), Expr::Call(b)) => {
            a.head().order(b.head()).then(a.length().cmp(&b.length())).then_with(|| {
                first_difference(a.args().iter().zip(b.args()).map(|(a, b)| a.order(b)))
            })
        }
        (Expr::String(_), _) | (_, Expr::Call(_)) => Ordering::Less,
        _ => Ordering::Greater,
    }
}

/// Compares two lists of factors from the last; the one that runs out is smaller.
pub(crate) fn order_factors(a: &[Expr], b: &[Expr]) -> Ordering {
    let pairs = a.iter().rev().zip(b.iter().rev());
    first_difference(pairs.map(|(a, b)| a.order(b))).then(a.len().cmp(&b.len()))
}

fn first_difference(mut orderings: impl Iterator<Item = Ordering>) -> Ordering {
    orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
}
