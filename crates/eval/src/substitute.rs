//! Puts values in place of symbols, without letting an inner scope capture them.

use habicht_expr::{Expr, Symbol, sym};

use crate::pattern;

/// Who substitutes.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// `With`, `Module` or `Function`: an inner scope that declares the same name hides it.
    Lexical,
    /// A rule: its names are replaced everywhere, and sequences are spliced in.
    Rule,
}

pub fn substitute(expr: &Expr, bindings: &[(Symbol, Expr)], scope: Scope) -> Expr {
    let groups = bindings.iter().fold(0, |groups, (name, _)| groups | 1 << name.group());
    Substitution { bindings, groups, scope }.apply(expr)
}

struct Substitution<'a> {
    bindings: &'a [(Symbol, Expr)],
    groups: u64,
    scope: Scope,
}

impl Substitution<'_> {
    fn value(&self, name: Symbol) -> Option<&Expr> {
        self.bindings.iter().find(|binding| binding.0 == name).map(|binding| &binding.1)
    }

    fn apply(&self, expr: &Expr) -> Expr {
        if expr.groups() & self.groups == 0 {
            return expr.clone();
        }
        if let Expr::Symbol(name) = expr {
            return self.value(*name).unwrap_or(expr).clone();
        }
        if let Some(scoped) = self.within_scope(expr) {
            return scoped;
        }
        let result = expr.map(|part| self.apply(part));
        if self.scope == Scope::Lexical {
            return result;
        }
        if let (Some([name]), Some(source)) =
            (result.args_of(sym::OptionValue), self.value(sym::OptionsPattern))
        {
            return result.with_args(source.args().iter().chain([name]).cloned());
        }
        let is_spliced =
            |(old, new): (&Expr, &Expr)| old.as_symbol().is_some() && new.has_head(sym::Sequence);
        let pairs = || expr.args().iter().zip(result.args());
        if !pairs().any(is_spliced) {
            return result;
        }
        result.with_args(
            pairs()
                .flat_map(|pair| {
                    if is_spliced(pair) { pair.1.args() } else { std::slice::from_ref(pair.1) }
                })
                .cloned(),
        )
    }

    /// Handles a construct that declares names, if they clash with ours.
    fn within_scope(&self, expr: &Expr) -> Option<Expr> {
        let locals = declared_names(expr)?;
        // The name of a tested pattern may be used outside its test too.
        let hides = self.scope == Scope::Lexical && !expr.has_head(sym::Condition);
        let is_hidden = |name: &Symbol| hides && locals.contains(name);
        let inner: Vec<_> =
            self.bindings.iter().filter(|(name, _)| !is_hidden(name)).cloned().collect();
        let occurs = |local: Symbol| {
            inner.iter().any(|(name, value)| {
                value.contains(&local.into()) && expr.contains(&(*name).into())
            })
        };
        let mut renames = Vec::<(Symbol, Expr)>::new();
        for &local in &locals {
            let is_bound = |name: Symbol| inner.iter().chain(&renames).any(|own| own.0 == name);
            if !is_bound(local) && occurs(local) {
                let mut renamed = local;
                while occurs(renamed)
                    || is_bound(renamed)
                    || expr.contains(&renamed.into())
                    || renames.iter().any(|own| own.1.is(renamed))
                {
                    renamed = Symbol::new(&format!("{renamed}$"));
                }
                renames.push((local, renamed.into()));
            }
        }
        if renames.is_empty() && inner.len() == self.bindings.len() {
            return None;
        }
        // No inner scope hides a name from its renaming, as in `(x_ -> y_) :> x`.
        let within = |part: &Expr| {
            habicht_expr::deep(|| {
                substitute(&substitute(part, &renames, Scope::Rule), &inner, self.scope)
            })
        };
        // The starting values of `With` and `Module` belong to the scope outside.
        let declaration = |item: &Expr| match item.args() {
            [name, value] => item.with_args([within(name), self.apply(value)]),
            _ => within(item),
        };
        let (first, rest) = expr.args().split_first()?;
        let has_starting_values = expr.has_head(sym::With) || expr.has_head(sym::Module);
        let first = if has_starting_values {
            first.with_args(first.args().iter().map(declaration))
        } else {
            within(first)
        };
        Some(expr.with_args([first].into_iter().chain(rest.iter().map(within))))
    }
}

fn declared_names(expr: &Expr) -> Option<Vec<Symbol>> {
    let names: Vec<_> = match (expr.call_head()?, expr.args()) {
        (sym::Function, [parameters, _, ..]) if !parameters.is(sym::Null) => {
            parameters.operands(sym::List).iter().filter_map(Expr::as_symbol).collect()
        }
        (sym::With | sym::Module, [items, _]) => items
            .as_list()?
            .iter()
            .filter_map(|item| item.args().first().unwrap_or(item).as_symbol())
            .collect(),
        (sym::Rule | sym::RuleDelayed | sym::Set | sym::SetDelayed, [left, _])
        | (sym::UpSet | sym::UpSetDelayed, [left, _])
        | (sym::TagSet | sym::TagSetDelayed, [_, left, _]) => pattern::names(left),
        // Any other left side may be the body of a rule, whose patterns are its own.
        (sym::Condition, [left, _]) if left.has_head(sym::Pattern) => pattern::names(left),
        _ => return None,
    };
    (!names.is_empty()).then_some(names)
}
