//! Finding the symbols that have definitions.

use crate::prelude::*;

/// The symbol that a string among the arguments would be read as.
pub(crate) fn symbol_named(
    evaluator: &mut Evaluator,
    args: &Args,
    index: usize,
) -> Outcome<Symbol> {
    let name = Some(args.string(index)?).filter(|name| habicht_expr::is_name(name));
    let name = name.ok_or_else(|| args.wrong(index, "symname", "the name of a symbol"))?;
    Ok(evaluator.read_name(Symbol::new(name)))
}

/// In dictionary order, without the variables of `Module`.
pub fn defined_symbols(evaluator: &Evaluator) -> Vec<Symbol> {
    let mut symbols: Vec<_> = evaluator
        .symbols()
        .filter(|&symbol| symbol.group() != Symbol::NUMBERED_GROUP && evaluator.is_defined(symbol))
        .collect();
    symbols.sort();
    symbols
}

/// The defined symbols whose names fit a pattern with `*`, which stands for no context mark.
/// Without a context, only those that need none fit.
pub(crate) fn symbols_like(evaluator: &Evaluator, pattern: &str) -> Vec<Symbol> {
    let (pattern, mut symbols) = (evaluator.absolute(pattern), defined_symbols(evaluator));
    let (wanted, short) = pattern.split_at(pattern.rfind('`').map_or(0, |end| end + 1));
    let fits_context = |symbol: Symbol| {
        if wanted.is_empty() {
            return evaluator.look_up(Symbol::new(&symbol.short_name())) == Ok(symbol);
        }
        // What a host or a program has made of a name is the user's.
        let is_recorded = evaluator.definition(symbol).is_some_and(|own| own.builtin.is_some());
        let own = Some(evaluator.context_of(symbol)).filter(|own| is_recorded || own != "System`");
        let own = own.as_deref().unwrap_or(habicht_eval::GLOBAL);
        own.matches('`').count() == wanted.matches('`').count() && fits(wanted, own)
    };
    symbols.retain(|&symbol| fits(short, &symbol.short_name()) && fits_context(symbol));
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
