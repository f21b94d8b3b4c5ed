//! Finding the symbols that have definitions.

use habicht_eval::Definition;

use crate::prelude::*;

fn is_blank(definition: &Definition) -> bool {
    definition.builtin.is_none()
        && definition.value.is_none()
        && definition.attributes.is_empty()
        && definition.rules.is_empty()
        && definition.up_rules.is_empty()
        && definition.texts.is_empty()
        && definition.options.as_ref().is_none_or(|options| options.is_empty())
}

pub fn is_defined(evaluator: &Evaluator, symbol: Symbol) -> bool {
    evaluator.definition(symbol).is_some_and(|definition| !is_blank(definition))
}

/// In dictionary order, without the variables of `Module`.
pub fn defined_symbols(evaluator: &Evaluator) -> Vec<Symbol> {
    let mut symbols: Vec<_> = evaluator
        .symbols()
        .filter(|&symbol| symbol.group() != Symbol::NUMBERED_GROUP && is_defined(evaluator, symbol))
        .collect();
    symbols.sort();
    symbols
}

/// The defined symbols whose names fit a pattern with `*`. ``Global`*`` stands for all of the
/// user's.
pub(crate) fn symbols_like(evaluator: &Evaluator, pattern: &str) -> Vec<Symbol> {
    let own = pattern.strip_prefix("Global`").or(pattern.strip_prefix('`'));
    let is_builtin = |symbol| {
        evaluator.definition(symbol).is_some_and(|definition| definition.builtin.is_some())
    };
    let mut symbols = defined_symbols(evaluator);
    symbols.retain(|&symbol| {
        fits(own.unwrap_or(pattern), &symbol.name()) && !(own.is_some() && is_builtin(symbol))
    });
    symbols
}

fn fits(pattern: &str, name: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inside = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    inside
        .and_then(|inside| {
            middle.split('*').try_fold(inside, |rest, piece| Some(rest.split_once(piece)?.1))
        })
        .is_some()
}
