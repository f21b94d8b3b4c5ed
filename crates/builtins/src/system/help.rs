//! What `?Name` shows.

use habicht_expr::Style;

use crate::language::symbols::symbols_like;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Information", 1..=1, information)
        .with(Attributes::HoldAll)
        .usage(
            "?Name or Information[Name] prints the usage of a builtin, or the definitions of a \
             symbol.\n\
             ?Sub* lists the names that fit, where * stands for any letters.",
        )
        .examples(&[
            ("f[n_] := n^2", ""),
            ("?f", "f[n_] := n^2\n"),
            ("?Nest*", "Nest  NestList  NestWhile  NestWhileList\n"),
        ]),
    Builtin::new("Definition", 1..=1, information)
        .with(Attributes::HoldAll)
        .usage("Definition[f] prints the definitions of f.")
        .examples(&[("g[0] = 1; Definition[g]", "g[0] = 1\n")]),
    Builtin::new("Names", 0..=1, names)
        .usage(
            "Names[\"Sub*\"] lists the names of the builtins and defined symbols that fit, where \
             * stands for any letters.",
        )
        .examples(&[("Names[\"*Thread\"]", "{\"MapThread\", \"Thread\"}")]),
    Builtin::constant("$Version", |_| Expr::string(concat!("Habicht ", env!("CARGO_PKG_VERSION"))))
        .usage("$Version is the name and version of the kernel.")
        .examples(&[("StringTake[$Version, 7]", "\"Habicht\"")]),
];

/// The assignments that make a symbol what it is, apart from being a builtin.
pub(crate) fn assignments(evaluator: &Evaluator, symbol: Symbol) -> Vec<Expr> {
    let Some(definition) = evaluator.definition(symbol) else { return vec![] };
    let about = |head: &str, value: Expr| {
        Expr::call(sym::Set, [Expr::call(Expr::symbol(head), [symbol.into()]), value])
    };
    // `=` would evaluate the right side when it is read back.
    let assign = |left: Expr, right: Expr| {
        let immediate = evaluator.is_value(&right) && habicht_eval::is_literal(&left);
        Expr::call(if immediate { sym::Set } else { sym::SetDelayed }, [left, right])
    };
    let mut found = vec![];
    let is_own = definition.builtin.is_none() && definition.host.is_none();
    let unprotected = definition.attributes - Attributes::Protected;
    if is_own {
        found.extend((!unprotected.is_empty()).then(|| about("Attributes", unprotected.to_expr())));
        found.extend(
            definition
                .options
                .iter()
                .filter(|rules| !rules.is_empty())
                .map(|rules| about("Options", Expr::list(rules.to_vec()))),
        );
        let message = |(tag, text): &(String, Expr)| {
            assign(Expr::call(sym::MessageName, [symbol.into(), Expr::string(tag)]), text.clone())
        };
        found.extend(definition.texts.iter().map(message));
    }
    found.extend(definition.value.clone().map(|value| assign(symbol.into(), value)));
    found.extend(definition.rules.to_vec().into_iter().map(|(left, right)| assign(left, right)));
    found.extend(
        definition
            .up_rules
            .to_vec()
            .into_iter()
            .map(|(left, right)| Expr::call(sym::TagSetDelayed, [symbol.into(), left, right])),
    );
    if is_own && unprotected != definition.attributes {
        found.push(Expr::call(Expr::symbol("Protect"), [symbol.into()]));
    }
    found
}

/// The attributes and options of a builtin, one line each.
pub fn properties(builtin: &Builtin) -> Vec<String> {
    let mut lines =
        vec![format!("Attributes: {}", (builtin.attributes | Attributes::Protected).to_expr())];
    if !builtin.options.is_empty() {
        let options = builtin.options.iter().map(|(name, default)| format!("{name} -> {default}"));
        lines.push(format!("Options: {{{}}}", Vec::from_iter(options).join(", ")));
    }
    lines
}

pub fn describe(evaluator: &Evaluator, symbol: Symbol) -> Option<String> {
    let definition = evaluator.definition(symbol).filter(|_| evaluator.is_defined(symbol))?;
    let usage =
        definition.texts.iter().find(|(tag, _)| tag == "usage").and_then(|(_, text)| text.as_str());
    let mut lines = Vec::from_iter(usage.map(str::to_owned));
    if let Some(builtin) = definition.builtin {
        lines.push(builtin.usage.to_owned());
        lines.extend(properties(builtin));
        for (input, output) in builtin.examples {
            lines.push(format!("    {input}"));
            lines.extend(output.lines().map(|line| format!("      {line}")));
        }
    }
    let is_shown = |assignment: &Expr| !assignment.args()[0].has_head(sym::MessageName);
    let written = |assignment: Expr| {
        assignment
            .to_text(Style::Plain, evaluator.budget())
            .unwrap_or_else(|_| assignment.abbreviated())
    };
    lines.extend(assignments(evaluator, symbol).into_iter().filter(is_shown).map(written));
    Some(lines.join("\n"))
}

fn information(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let name = match &args[0] {
        Expr::Symbol(symbol) => symbol.to_string(),
        _ => args.string(0)?.to_owned(),
    };
    let text = match &symbols_like(evaluator, &name)[..] {
        [] => None,
        [symbol] => describe(evaluator, *symbol),
        symbols => Some(Vec::from_iter(symbols.iter().map(|symbol| symbol.name())).join("  ")),
    };
    match text {
        Some(text) => evaluator.print(text),
        None => {
            let hint =
                super::hints::for_name(&name).unwrap_or(format!("Nothing is known about {name}."));
            evaluator.message(Symbol::new("Information"), "notfound", hint);
        }
    }
    Ok(sym::Null.into())
}

fn names(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let pattern = if args.is_empty() { "*" } else { args.string(0)? };
    Ok(Expr::list(
        symbols_like(evaluator, pattern).iter().map(|symbol| Expr::string(symbol.name())),
    ))
}
