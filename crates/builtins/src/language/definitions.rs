use habicht_eval::{Definition, Rules, names_option};

use super::symbols::{symbol_named, symbols_like};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Clear", 0..=ANY, |evaluator, args| clear(evaluator, args, false))
        .with(Attributes::HoldAll)
        .usage(
            "Clear[f, …] removes the values and rules of symbols. Clear[\"Global`*\"] does so for \
             all of the user's.",
        )
        .examples(&[("x = 1; f[_] := 2; Clear[x, f]; f[x]", "f[x]")]),
    Builtin::new("ClearAll", 0..=ANY, |evaluator, args| clear(evaluator, args, true))
        .with(Attributes::HoldAll)
        .usage("ClearAll[f, …] also removes attributes, options and messages.")
        .examples(&[("SetAttributes[f, Flat]; ClearAll[f]; Attributes[f]", "{}")]),
    Builtin::new("Remove", 0..=ANY, remove)
        .with(Attributes::HoldAll)
        .usage(
            "Remove[f, …] does the same as ClearAll, and brings back a builtin that gave way to f.",
        )
        .examples(&[("x = 1; Remove[x]; x", "x")]),
    Builtin::new("Attributes", 1..=1, |evaluator, args| {
        let symbol = named(evaluator, args, 0)?;
        Ok(evaluator.attributes(symbol).to_expr())
    })
    .with(Attributes::HoldAll)
    .with(Attributes::Listable)
    .usage("Attributes[f] lists the attributes of f. It can be assigned to.")
    .examples(&[(
        "Attributes[Plus]",
        "{Flat, Listable, NumericFunction, OneIdentity, Orderless, Protected}",
    )]),
    Builtin::new("SetAttributes", 2..=2, |evaluator, args| {
        change_attributes(evaluator, args, true)
    })
    .with(Attributes::HoldFirst)
    .usage(
        "SetAttributes[f, a] adds an attribute or a list of them: Constant, Flat, HoldAll, \
             HoldAllComplete, HoldFirst, HoldRest, Listable, NHoldAll, NHoldFirst, NHoldRest, \
             NumericFunction, OneIdentity, Orderless, Protected, SequenceHold.",
    )
    .examples(&[("SetAttributes[f, {Flat, Orderless}]; f[c, f[b, a]]", "f[a, b, c]")]),
    Builtin::new("ClearAttributes", 2..=2, |evaluator, args| {
        change_attributes(evaluator, args, false)
    })
    .with(Attributes::HoldFirst)
    .usage("ClearAttributes[f, a] removes an attribute or a list of them.")
    .examples(&[("SetAttributes[f, Listable]; ClearAttributes[f, Listable]; f[{1}]", "f[{1}]")]),
    Builtin::new("Protect", 0..=ANY, |evaluator, args| protect(evaluator, args, true))
        .with(Attributes::HoldAll)
        .usage(
            "Protect[f, …] forbids changes to the symbols, and lists those that were not \
             protected.",
        )
        .examples(&[("{Protect[f], Unprotect[f]}", "{{\"f\"}, {\"f\"}}")]),
    Builtin::new("Unprotect", 0..=ANY, |evaluator, args| protect(evaluator, args, false))
        .with(Attributes::HoldAll)
        .usage(
            "Unprotect[f, …] allows changes to the symbols, and lists those that were protected.",
        )
        .examples(&[("Unprotect[f]", "{}")]),
    Builtin::new("Options", 1..=2, options)
        .usage(
            "Options[f] lists the default options of f. It can be assigned to.\n\
             Options[f, name] picks one of them.",
        )
        .examples(&[("Options[Position]", "{Heads -> True}")]),
    Builtin::new("SetOptions", 1..=ANY, set_options)
        .usage("SetOptions[f, name -> value, …] changes default options.")
        .examples(&[("Options[f] = {a -> 1, b -> 2}; SetOptions[f, b -> 3]", "{a -> 1, b -> 3}")]),
    Builtin::new("OptionValue", 1..=3, option_value)
        .usage(
            "OptionValue[name] is the value of an option that OptionsPattern[] matched.\n\
             OptionValue[f, rules, name] looks in the rules, then in Options[f].",
        )
        .examples(&[(
            "Options[f] = {n -> 2}; f[x_, OptionsPattern[]] := x^OptionValue[n]; {f[a], f[a, \
                 n -> 3]}",
            "{a^2, a^3}",
        )]),
    Builtin::new("FilterRules", 2..=2, filter_rules)
        .usage(
            "FilterRules[rules, form] keeps the rules whose left sides match form, or the left \
             side of one of its rules.",
        )
        .examples(&[("FilterRules[{a -> 1, b -> 2}, {b -> 0}]", "{b -> 2}")]),
    Builtin::new("ValueQ", 1..=1, value_q)
        .with(Attributes::HoldAll)
        .usage("ValueQ[expr] tells whether evaluating expr changes it.")
        .examples(&[("x = 1; {ValueQ[x], ValueQ[y]}", "{True, False}")]),
    Builtin::new("DownValues", 1..=1, |evaluator, args| {
        rules(evaluator, args, |definition| &definition.rules)
    })
    .with(Attributes::HoldAll)
    .usage("DownValues[f] lists the rules for f[…].")
    .examples(&[("f[x_] := x^2; DownValues[f]", "{HoldPattern[f[x_]] :> x^2}")]),
    Builtin::new("UpValues", 1..=1, |evaluator, args| {
        rules(evaluator, args, |definition| &definition.up_rules)
    })
    .with(Attributes::HoldAll)
    .usage("UpValues[g] lists the rules for calls that have g or g[…] as an argument.")
    .examples(&[("f[g] ^= 1; UpValues[g]", "{HoldPattern[f[g]] :> 1}")]),
];

pub(crate) fn named(evaluator: &mut Evaluator, args: &Args, index: usize) -> Outcome<Symbol> {
    match args[index].as_str() {
        Some(name) if habicht_expr::is_name(name) => symbol_named(evaluator, args, index),
        _ => args.symbol(index),
    }
}

/// The symbols given by name, by a string with `*`, or in lists.
pub(crate) fn symbols(evaluator: &Evaluator, items: &[Expr]) -> Outcome<Vec<Symbol>> {
    let mut found = vec![];
    for item in items.iter().flat_map(|item| item.operands(sym::List)) {
        match item {
            Expr::Symbol(symbol) => found.push(*symbol),
            Expr::String(pattern) => {
                // A builtin gives way only to a definition that names it in full.
                let is_meant = |symbol: &Symbol| {
                    !pattern.contains('*') || evaluator.yielding_builtin(*symbol).is_none()
                };
                found.extend(symbols_like(evaluator, pattern).into_iter().filter(is_meant))
            }
            _ => return Err(Stop::expected("ssym", "a symbol or a string", item)),
        }
    }
    Ok(found)
}

fn clear(evaluator: &mut Evaluator, args: &Args, wholly: bool) -> Outcome {
    for symbol in symbols(evaluator, args)? {
        let cleared = evaluator.writable(symbol).map(|definition| {
            let Definition { builtin, host, attributes, options, texts, .. } =
                std::mem::take(definition);
            (definition.builtin, definition.host) = (builtin, host);
            if !wholly {
                (definition.attributes, definition.options, definition.texts) =
                    (attributes, options, texts);
            }
        });
        evaluator.report(args.head(), cleared)?;
    }
    Ok(sym::Null.into())
}

fn remove(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut removed = symbols(evaluator, args)?;
    removed.retain(|&symbol| evaluator.check_writable(symbol).is_ok());
    clear(evaluator, args, true)?;
    removed.into_iter().for_each(|symbol| evaluator.restore_builtin(symbol));
    Ok(sym::Null.into())
}

pub(crate) fn attributes(names: &Expr) -> Outcome<Attributes> {
    Attributes::from_expr(names).map_err(|name| Stop::expected("attnf", "a known attribute", name))
}

fn change_attributes(evaluator: &mut Evaluator, args: &Args, on: bool) -> Outcome {
    let changed = attributes(&args[1])?;
    for symbol in symbols(evaluator, &args[..1])? {
        let definition = if changed == Attributes::Protected {
            evaluator.definition_mut(symbol)
        } else {
            evaluator.writable(symbol)?
        };
        definition.attributes.set(changed, on);
    }
    Ok(sym::Null.into())
}

fn protect(evaluator: &mut Evaluator, args: &Args, on: bool) -> Outcome {
    let mut symbols = symbols(evaluator, args)?;
    symbols.retain(|&symbol| evaluator.attributes(symbol).contains(Attributes::Protected) != on);
    symbols.iter().for_each(|&symbol| {
        evaluator.definition_mut(symbol).attributes.set(Attributes::Protected, on)
    });
    Ok(Expr::list(symbols.iter().map(|symbol| Expr::string(symbol.name()))))
}

pub(crate) fn option_rules(items: &[Expr]) -> Outcome<Vec<Expr>> {
    let rules = items.iter().flat_map(|item| item.operands(sym::List));
    rules
        .map(|rule| {
            rule.as_rule()
                .map(|_| rule.clone())
                .ok_or_else(|| Stop::expected("rep", "a rule name -> value", rule))
        })
        .collect()
}

fn find_option(rules: &[Expr], name: &Expr, owner: &Expr) -> Outcome<usize> {
    let text = match name {
        Expr::Symbol(symbol) => symbol.short_name().into_owned(),
        _ => name.as_str().map_or_else(|| name.to_string(), str::to_owned),
    };
    let place = rules.iter().position(|rule| names_option(&rule.args()[0], &text));
    place.ok_or_else(|| {
        Stop::expected("optnf", &format!("a known option of {}", owner.abbreviated()), name)
    })
}

fn options(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let rules = args[0].as_symbol().map(|symbol| evaluator.options(symbol)).unwrap_or_default();
    let Some(names) = args.get(1) else { return Ok(Expr::list(rules.to_vec())) };
    Expr::try_list(
        names
            .operands(sym::List)
            .iter()
            .map(|name| Ok(rules[find_option(&rules, name, &args[0])?].clone())),
    )
}

fn set_options(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let symbol = args.symbol(0)?;
    let mut rules = evaluator.options(symbol).to_vec();
    for rule in option_rules(&args[1..])? {
        let place = find_option(&rules, &rule.args()[0], &args[0])?;
        evaluator.note_stored(&rule);
        rules[place] = rule;
    }
    evaluator.definition_mut(symbol).options = Some(rules.as_slice().into());
    Ok(Expr::list(rules))
}

fn option_value(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let [owner, given @ .., name] = &args[..] else { return Err(Stop::Unevaluated) };
    let mut rules = option_rules(given)?;
    for source in owner.operands(sym::List) {
        match source {
            Expr::Symbol(symbol) => rules.extend_from_slice(&evaluator.options(*symbol)),
            _ => rules.extend(option_rules(std::slice::from_ref(source))?),
        }
    }
    let value = |name: &Expr| Ok(rules[find_option(&rules, name, owner)?].args()[1].clone());
    name.as_list().map_or_else(|| value(name), |names| Expr::try_list(names.iter().map(value)))
}

/// The pattern for some forms, among which a rule stands for its left side.
fn left_sides(forms: &Expr) -> Expr {
    if let Some([inner]) = forms.args_of(sym::Except) {
        return forms.with_args([habicht_expr::deep(|| left_sides(inner))]);
    }
    let left = |form: &Expr| form.as_rule().map_or(form, |rule| rule.0).clone();
    Expr::call(sym::Alternatives, forms.operands(sym::List).iter().map(left))
}

fn filter_rules(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let form = left_sides(&args[1]);
    let mut kept = vec![];
    for rule in option_rules(&args[..1])? {
        kept.extend(evaluator.matches(&form, &rule.args()[0])?.then_some(rule));
    }
    Ok(Expr::list(kept))
}

fn value_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Expr::Symbol(symbol) = args[0]
        && evaluator.definition(symbol).is_some_and(|definition| definition.value.is_some())
    {
        return Ok(true.into());
    }
    Ok((evaluator.evaluate(&args[0])? != args[0]).into())
}

fn rules(evaluator: &mut Evaluator, args: &Args, choose: fn(&Definition) -> &Rules) -> Outcome {
    let symbol = named(evaluator, args, 0)?;
    let rules = evaluator
        .definition(symbol)
        .map(|definition| choose(definition).to_vec())
        .unwrap_or_default();
    let held = |left: Expr| {
        if left.has_head(sym::HoldPattern) { left } else { Expr::call(sym::HoldPattern, [left]) }
    };
    Ok(Expr::list(
        rules.into_iter().map(|(left, right)| Expr::call(sym::RuleDelayed, [held(left), right])),
    ))
}
