//! What a kernel knows about one symbol.

use std::sync::Arc;

use habicht_expr::Expr;
use hashbrown::HashMap;

use crate::builtin::Shortcut;
use crate::pattern::{self, is_literal};
use crate::{Attributes, Builtin, HostFunction};

#[derive(Clone, Default)]
pub struct Definition {
    pub builtin: Option<&'static Builtin>,
    pub host: Option<HostFunction>,
    pub attributes: Attributes,
    pub value: Option<Expr>,
    /// For `f[…]` and `f[…][…]`.
    pub rules: Rules,
    /// For calls that have `f` or `f[…]` as an argument.
    pub up_rules: Rules,
    /// The default options, as rules. A builtin's are read from its record when first needed.
    pub options: Option<Arc<[Expr]>>,
    /// The texts of `f::usage` and other messages, by tag.
    pub texts: Vec<(String, Expr)>,
}

impl Definition {
    pub(crate) fn of(builtin: &'static Builtin) -> Self {
        let attributes = builtin.attributes | Attributes::Protected;
        Self { builtin: Some(builtin), attributes, ..Default::default() }
    }

    /// The builtin's shortcut, unless the user's definitions come first.
    pub(crate) fn shortcut(&self) -> Option<Shortcut> {
        self.builtin?.shortcut.filter(|_| self.rules.is_empty() && self.value.is_none())
    }

    /// Whether the symbol evaluates to itself.
    pub(crate) fn is_inert(&self) -> bool {
        self.value.is_none() && self.builtin.is_none_or(|builtin| builtin.value.is_none())
    }
}

/// Rules made by assignments. Those without patterns are tried first, and found by hashing.
#[derive(Clone, Default)]
pub struct Rules {
    pub(crate) literal: HashMap<Expr, Expr>,
    /// Specific before general, and otherwise in the order given.
    pub(crate) patterns: Option<Arc<Vec<(Expr, Expr)>>>,
}

impl Rules {
    pub fn is_empty(&self) -> bool {
        self.literal.is_empty() && self.patterns.is_none()
    }

    pub fn has_patterns(&self) -> bool {
        self.patterns.is_some()
    }

    /// The left and right sides, in the order in which they are tried.
    pub fn to_vec(&self) -> Vec<(Expr, Expr)> {
        let mut rules: Vec<_> = self.literal.clone().into_iter().collect();
        rules.sort_by(|a, b| a.0.order(&b.0));
        rules.extend(self.patterns.iter().flat_map(|patterns| patterns.iter().cloned()));
        rules
    }

    /// With `is_flat`, the rule may apply to some of a call's arguments, which hashing would miss.
    pub(crate) fn insert(&mut self, left: Expr, right: Expr, is_flat: bool) {
        let needs_search = is_flat && left.length() > 1 && left != right;
        if is_literal(&left) && pattern::guard(&right).is_none() && !needs_search {
            self.literal.insert(left, right);
            return;
        }
        if pattern::guard(&right).is_none() {
            self.literal.remove(&left);
        }
        let rules = Arc::make_mut(self.patterns.get_or_insert_default());
        let covers = |a: &(Expr, Expr), b: &(Expr, Expr)| {
            pattern::guard(&a.1).is_none() && pattern::covers(&a.0, &b.0)
        };
        let new = (left, right);
        let nameless = pattern::guard(&new.1).is_none().then(|| pattern::nameless(&new.0));
        // Most rules differ in a literal argument, which shows without taking the names out.
        let is_renamed = |left: &Expr| {
            let mut pairs = left.args().iter().zip(new.0.args());
            pairs.all(|(a, b)| a == b || !pattern::is_literal(a))
                && nameless.as_ref() == Some(&pattern::nameless(left))
        };
        let is_same = |old: &(Expr, Expr)| {
            pattern::guard(&old.1) == pattern::guard(&new.1)
                && (old.0 == new.0 || is_renamed(&old.0))
                || covers(old, &new) && covers(&new, old)
        };
        match rules.iter().position(is_same) {
            Some(index) => rules[index] = new,
            None => rules
                .insert(rules.iter().position(|old| covers(old, &new)).unwrap_or(rules.len()), new),
        }
    }

    /// Removes the rules with this left side, and tells whether there were any.
    pub fn remove(&mut self, left: &Expr) -> bool {
        let old = self.patterns.take().unwrap_or_default();
        let kept: Vec<_> = old.iter().filter(|rule| rule.0 != *left).cloned().collect();
        let found = self.literal.remove(left).is_some() || kept.len() < old.len();
        self.patterns = (!kept.is_empty()).then(|| Arc::new(kept));
        found
    }
}
