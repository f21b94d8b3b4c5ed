use habicht_eval::{Scope, substitute};

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Module", 2..=2, module)
        .with(Attributes::HoldAll)
        .usage(
            "Module[{x, y = start, …}, body] evaluates body with new symbols in place of x, y, ….",
        )
        .examples(&[("x = 1; {Module[{x = 5}, x += 1; x^2], x}", "{36, 1}")]),
    Builtin::new("With", 2..=ANY, with)
        .with(Attributes::HoldAll)
        .usage(
            "With[{x = value, …}, body] puts the values in place of the names, also where body is \
             held.",
        )
        .examples(&[("With[{n = 1 + 1}, Hold[x^n]]", "Hold[x^2]")]),
    Builtin::new("Block", 2..=2, block)
        .with(Attributes::HoldAll)
        .usage(
            "Block[{x, y = start, …}, body] evaluates body while the symbols have other values, \
             or none.",
        )
        .examples(&[("p = x^2 + 1; Block[{x = 3}, p]", "10")]),
    Builtin::inert("Function")
        .with(Attributes::HoldAll)
        .applied(apply_function)
        .usage(
            "body & is a function whose arguments are #1, #2, ….\n\
             Function[x, body], x |-> body and Function[{x, y, …}, body] name the arguments.\n\
             Function[names, body, attributes] also has attributes.",
        )
        .examples(&[("{(#1 + #2^2 &)[a, b], Function[{u, v}, u/v][1, 2]}", "{a + b^2, 1/2}")]),
    Builtin::inert("Slot")
        .with(Attributes::NHoldAll)
        .usage(
            "#n is argument n of a function made with &. # is #1, and #0 is the function itself.",
        )
        .examples(&[("If[# == 0, 1, # #0[# - 1]] &[5]", "120")]),
    Builtin::inert("SlotSequence")
        .with(Attributes::NHoldAll)
        .usage("##n is the sequence of arguments from the nth on. ## is ##1.")
        .examples(&[("f[##2] &[a, b, c]", "f[b, c]")]),
    Builtin::new("Identity", 1..=1, |_, args| Ok(args[0].clone()))
        .usage("Identity[x] is x.")
        .examples(&[("Identity[x]", "x")]),
    Builtin::inert("Composition")
        .with(Attributes::Flat)
        .with(Attributes::OneIdentity)
        .applied(|_, args| compose(args, true))
        .usage("f @* g is the function that applies g, then f.")
        .examples(&[("(f @* g)[x]", "f[g[x]]")]),
    Builtin::inert("RightComposition")
        .with(Attributes::Flat)
        .with(Attributes::OneIdentity)
        .applied(|_, args| compose(args, false))
        .usage("f /* g is the function that applies f, then g.")
        .examples(&[("(f /* g)[x]", "g[f[x]]")]),
    Builtin::new("Through", 1..=1, through)
        .usage("Through[h[f, g][x]] is h[f[x], g[x]].")
        .examples(&[("Through[{Min, Max}[2, 5]]", "{2, 5}")]),
    Builtin::new("Unique", 0..=1, unique)
        .usage("Unique[x] is a new symbol x$n.")
        .examples(&[("Unique[x] === Unique[x]", "False")]),
];

/// The names in `{x, y = 1, z := 2}` with their starting values.
fn declarations(evaluator: &mut Evaluator, args: &Args) -> Outcome<Vec<(Symbol, Option<Expr>)>> {
    let mut found = Vec::<(Symbol, Option<Expr>)>::new();
    for item in
        args[0].as_list().ok_or_else(|| args.wrong(0, "lvlist", "a list of local variables"))?
    {
        let (name, value) = match (item, item.call_head(), item.args()) {
            (Expr::Symbol(name), _, _) => (*name, None),
            (_, Some(sym::Set), [Expr::Symbol(name), value]) => {
                (*name, Some(evaluator.evaluate(value)?))
            }
            (_, Some(sym::SetDelayed), [Expr::Symbol(name), value]) => (*name, Some(value.clone())),
            _ => return Err(Stop::expected("lvsym", "a symbol or an assignment to one", item)),
        };
        if found.iter().any(|known| known.0 == name) {
            return Err(Stop::message(
                "dup",
                format!("The local variable {name} is declared twice."),
            ));
        }
        found.push((name, value));
    }
    Ok(found)
}

fn start(
    evaluator: &mut Evaluator,
    names: &[Symbol],
    values: Vec<Option<Expr>>,
    body: &Expr,
) -> Outcome {
    for (&name, value) in names.iter().zip(values) {
        value.map(|value| evaluator.set_value(name, value)).transpose()?;
    }
    evaluator.evaluate(body)
}

fn module(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (names, values): (Vec<_>, Vec<_>) = declarations(evaluator, args)?.into_iter().unzip();
    let locals = evaluator.fresh_symbols(&names);
    let bindings: Vec<_> =
        names.into_iter().zip(locals.iter().map(|&local| local.into())).collect();
    let body = substitute(&args[1], &bindings, Scope::Lexical);
    evaluator.with_locals(&locals, |evaluator| start(evaluator, &locals, values, &body))
}

fn with(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let valued = |(name, value): (Symbol, Option<Expr>)| {
        Ok((
            name,
            value.ok_or_else(|| {
                Stop::message("lvws", format!("The local variable {name} needs a value."))
            })?,
        ))
    };
    let bindings =
        declarations(evaluator, args)?.into_iter().map(valued).collect::<Outcome<Vec<_>>>()?;
    let (body, inner) = (args[args.len() - 1].clone(), &args[1..args.len() - 1]);
    let body =
        inner.iter().rfold(body, |body, declared| args.call.with_args([declared.clone(), body]));
    Ok(substitute(&body, &bindings, Scope::Lexical))
}

fn block(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (names, values): (Vec<_>, Vec<_>) = declarations(evaluator, args)?.into_iter().unzip();
    evaluator.block(&names, |evaluator| start(evaluator, &names, values, &args[1]))
}

fn apply_function(_: &mut Evaluator, args: &Args) -> Outcome {
    let function = args.call.head();
    let (names, body) = match function.args() {
        [body] | [Expr::Symbol(sym::Null), body, ..] => return fill_slots(body, &function, args),
        [names, body] | [names, body, _] => (names.operands(sym::List), body),
        _ => {
            return Err(Stop::expected("argb", "a function: it needs 1 to 3 arguments", &function));
        }
    };
    if names.len() > args.len() {
        return Err(Stop::message(
            "fpct",
            format!("Too few arguments in {}.", args.call.abbreviated()),
        ));
    }
    let bind = |(name, value): (&Expr, &Expr)| {
        Ok((
            name.as_symbol().ok_or_else(|| Stop::expected("flpar", "a symbol", name))?,
            value.clone(),
        ))
    };
    Ok(substitute(
        body,
        &names.iter().zip(args.iter()).map(bind).collect::<Outcome<Vec<_>>>()?,
        Scope::Lexical,
    ))
}

fn fill_slots(body: &Expr, function: &Expr, args: &Args) -> Outcome {
    let unfilled = || {
        Stop::message(
            "slotn",
            format!(
                "{} in {} cannot be filled from {} arguments.",
                body.abbreviated(),
                function.abbreviated().trim_end(),
                args.len()
            ),
        )
    };
    match (
        body.call_head(),
        body.as_call().filter(|call| call.packed().is_none()).map_or(&[][..], |call| call.args()),
    ) {
        (Some(sym::Slot), [index]) if index.is_zero() => Ok(function.clone()),
        (Some(sym::Slot), [index]) => {
            index.as_usize().and_then(|index| args.get(index - 1)).cloned().ok_or_else(unfilled)
        }
        (Some(sym::SlotSequence), [index]) => {
            let rest = index
                .as_usize()
                .and_then(|index| args.get(index.checked_sub(1)?..))
                .ok_or_else(unfilled)?;
            Ok(Expr::call(sym::Sequence, rest.to_vec()))
        }
        (Some(sym::Function), [_] | [Expr::Symbol(sym::Null), ..]) => Ok(body.clone()),
        _ if body.as_packed().is_some() && !body.contains(&sym::Slot.into()) => Ok(body.clone()),
        _ => {
            let filled = body.try_map(|part| fill_slots(part, function, args))?;
            if !body.args().iter().any(|part| part.has_head(sym::SlotSequence)) {
                return Ok(filled);
            }
            // Spliced here, since a held call would not do it later.
            let parts = body.args().iter().zip(filled.args());
            Ok(filled.with_args(
                parts
                    .flat_map(|(old, new)| {
                        if old.has_head(sym::SlotSequence) {
                            new.args()
                        } else {
                            std::slice::from_ref(new)
                        }
                    })
                    .cloned(),
            ))
        }
    }
}

fn compose(args: &Args, last_first: bool) -> Outcome {
    let mut functions = args.call.head().args().to_vec();
    if last_first {
        functions.reverse();
    }
    let applied = functions
        .into_iter()
        .fold(args.to_vec(), |inner, function| vec![Expr::call(function, inner)]);
    Ok(Expr::sequence(&applied))
}

fn through(_: &mut Evaluator, args: &Args) -> Outcome {
    let functions = args[0].head();
    if functions.as_call().is_none() {
        return Ok(args[0].clone());
    }
    Ok(functions.with_args(
        functions
            .args()
            .iter()
            .map(|function| Expr::call(function.clone(), args[0].args().to_vec())),
    ))
}

fn unique(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let stem = match args.first() {
        None => Symbol::new("$"),
        Some(Expr::String(name)) if habicht_expr::is_name(name) => Symbol::new(name),
        _ => args.symbol(0)?,
    };
    Ok(evaluator.fresh_symbols(&[stem])[0].into())
}
