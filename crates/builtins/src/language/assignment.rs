use habicht_eval::Definition;

use crate::prelude::*;

const FIRST: Attributes = Attributes::HoldFirst.union(Attributes::SequenceHold);
const ALL: Attributes = Attributes::HoldAll.union(Attributes::SequenceHold);

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Set", 2..=2, set)
        .shortcut(|evaluator, name, value| {
            evaluator.set_value(name.as_symbol()?, value.clone()).ok().map(|()| value.clone())
        })
        .with(FIRST)
        .usage(
            "lhs = rhs evaluates rhs and makes it the value of lhs: a symbol, a pattern f[…], a \
             part v[[i]], or a list of them.",
        )
        .examples(&[
            ("{a, b} = {{1, 2}, 3}; a[[2]] = b; a", "{1, 3}"),
            ("Pi = 3", "Set::wrsym: Symbol Pi is Protected.\n3"),
        ]),
    Builtin::new("SetDelayed", 2..=2, |evaluator, args| {
        delayed(evaluator, args, |evaluator| assign(evaluator, &args[0], &args[1]))
    })
    .with(ALL)
    .usage(
        "lhs := rhs makes rhs the value of lhs, to be evaluated each time. Specific rules are \
             tried before general ones.",
    )
    .examples(&[("f[n_] := n f[n - 1]; f[0] = 1; f[20]", "2432902008176640000")]),
    Builtin::new("UpSet", 2..=2, |evaluator, args| {
        assign_up(evaluator, None, &args[0], &args[1]).map(|()| args[1].clone())
    })
    .with(FIRST)
    .usage("f[g, …] ^= rhs attaches the definition to the heads of the arguments.")
    .examples(&[("area[square] ^= 4; area[square]", "4")]),
    Builtin::new("UpSetDelayed", 2..=2, |evaluator, args| {
        delayed(evaluator, args, |evaluator| assign_up(evaluator, None, &args[0], &args[1]))
    })
    .with(ALL)
    .usage("f[g[…], …] ^:= rhs attaches the delayed definition to the heads of the arguments.")
    .examples(&[("g[a_] + g[b_] ^:= g[a + b]; g[1] + g[2] + x", "x + g[3]")]),
    Builtin::new("TagSet", 3..=3, tag_set)
        .with(ALL)
        .usage("g /: lhs = rhs attaches the definition to g.")
        .examples(&[("e /: e^2 = 0; (e^2 + e)", "e")]),
    Builtin::new("TagSetDelayed", 3..=3, |evaluator, args| {
        delayed(evaluator, args, |evaluator| {
            assign_up(evaluator, Some(args.symbol(0)?), &args[1], &args[2])
        })
    })
    .with(ALL)
    .usage("g /: lhs := rhs attaches the delayed definition to g.")
    .examples(&[("e /: e^n_ := 0 /; n > 2; e^2 + e^3", "e^2")]),
    Builtin::new("Unset", 1..=1, unset)
        .with(Attributes::HoldFirst)
        .with(Attributes::Listable)
        .usage("lhs =. removes the definition of lhs.")
        .examples(&[("x = 1; x =.; x", "x")]),
    Builtin::new("AddTo", 2..=2, |evaluator, args| Ok(update(evaluator, args, sym::Plus)?.1))
        .with(Attributes::HoldFirst)
        .usage("x += d adds d to x and gives the new value.")
        .examples(&[("x = 1; x += 2", "3")]),
    Builtin::new("SubtractFrom", 2..=2, |evaluator, args| {
        Ok(update(evaluator, args, Symbol::new("Subtract"))?.1)
    })
    .with(Attributes::HoldFirst)
    .usage("x -= d subtracts d from x and gives the new value.")
    .examples(&[("x = 1; x -= 2", "-1")]),
    Builtin::new("TimesBy", 2..=2, |evaluator, args| Ok(update(evaluator, args, sym::Times)?.1))
        .with(Attributes::HoldFirst)
        .usage("x *= c multiplies x by c and gives the new value.")
        .examples(&[("x = 3; x *= 2", "6")]),
    Builtin::new("DivideBy", 2..=2, |evaluator, args| {
        Ok(update(evaluator, args, Symbol::new("Divide"))?.1)
    })
    .with(Attributes::HoldFirst)
    .usage("x /= c divides x by c and gives the new value.")
    .examples(&[("x = 3; x /= 2", "3/2")]),
    Builtin::new("Increment", 1..=1, |evaluator, args| Ok(update(evaluator, args, sym::Plus)?.0))
        .with(Attributes::HoldFirst)
        .usage("x++ adds 1 to x and gives the old value.")
        .examples(&[("x = 1; {x++, x}", "{1, 2}")]),
    Builtin::new("Decrement", 1..=1, |evaluator, args| {
        Ok(update(evaluator, args, Symbol::new("Subtract"))?.0)
    })
    .with(Attributes::HoldFirst)
    .usage("x-- subtracts 1 from x and gives the old value.")
    .examples(&[("x = 1; {x--, x}", "{1, 0}")]),
    Builtin::new(
        "PreIncrement",
        1..=1,
        |evaluator, args| Ok(update(evaluator, args, sym::Plus)?.1),
    )
    .with(Attributes::HoldFirst)
    .usage("++x adds 1 to x and gives the new value.")
    .examples(&[("x = 1; ++x", "2")]),
    Builtin::new("PreDecrement", 1..=1, |evaluator, args| {
        Ok(update(evaluator, args, Symbol::new("Subtract"))?.1)
    })
    .with(Attributes::HoldFirst)
    .usage("--x subtracts 1 from x and gives the new value.")
    .examples(&[("x = 1; --x", "0")]),
    Builtin::new("AppendTo", 2..=2, |evaluator, args| {
        Ok(update(evaluator, args, Symbol::new("Append"))?.1)
    })
    .with(Attributes::HoldFirst)
    .usage("AppendTo[v, x] is v = Append[v, x].")
    .examples(&[("v = {1}; AppendTo[v, 2]", "{1, 2}")]),
    Builtin::new("PrependTo", 2..=2, |evaluator, args| {
        Ok(update(evaluator, args, Symbol::new("Prepend"))?.1)
    })
    .with(Attributes::HoldFirst)
    .usage("PrependTo[v, x] is v = Prepend[v, x].")
    .examples(&[("v = {1}; PrependTo[v, 2]", "{2, 1}")]),
];

fn set(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let assigned = assign(evaluator, &args[0], &args[1]);
    evaluator.report(sym::Set, assigned)?;
    Ok(args[1].clone())
}

fn delayed(
    evaluator: &mut Evaluator,
    args: &Args,
    assign: impl FnOnce(&mut Evaluator) -> Outcome<()>,
) -> Outcome {
    let assigned = assign(evaluator);
    Ok(if evaluator.report(args.head(), assigned)?.is_some() { sym::Null } else { sym::Failed }
        .into())
}

fn tag_set(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let value = evaluator.evaluate(&args[2])?;
    assign_up(evaluator, Some(args.symbol(0)?), &args[1], &value)?;
    Ok(value)
}

fn assign(evaluator: &mut Evaluator, left: &Expr, right: &Expr) -> Outcome<()> {
    if let Expr::Symbol(symbol) = left {
        return evaluator.set_value(*symbol, right.clone());
    }
    let head = left.call_head().map(Symbol::name).unwrap_or_default();
    match (&*head, left.args()) {
        ("List", targets) => {
            let values = right.as_list().filter(|values| values.len() == targets.len());
            let mismatch = || {
                Stop::message(
                    "shape",
                    format!(
                        "Lists {} and {} are not the same shape.",
                        left.abbreviated(),
                        right.abbreviated()
                    ),
                )
            };
            targets.iter().zip(values.ok_or_else(mismatch)?).try_for_each(|(target, value)| {
                habicht_expr::deep(|| assign(evaluator, target, value))
            })
        }
        ("Part", [target, indices @ ..]) => assign_part(evaluator, target, indices, right),
        ("Attributes", [Expr::Symbol(symbol)]) => {
            evaluator.writable(*symbol)?.attributes = super::definitions::attributes(right)?;
            Ok(())
        }
        ("Options", [Expr::Symbol(symbol)]) => {
            evaluator.note_stored(right);
            evaluator.writable(*symbol)?.options =
                Some(super::definitions::option_rules(std::slice::from_ref(right))?.into());
            Ok(())
        }
        ("MessageName", [Expr::Symbol(symbol), Expr::String(tag)]) => {
            let Definition { texts, .. } = evaluator.writable(*symbol)?;
            texts.retain(|text| text.0 != **tag);
            texts.push((tag.to_string(), right.clone()));
            Ok(())
        }
        _ => {
            // First, so that the builtin's attributes do not act on the left side.
            owner(left).into_iter().for_each(|symbol| evaluator.give_way(symbol));
            let left = prepared(evaluator, left)?;
            let owner = owner(&left).ok_or_else(|| {
                Stop::message("setraw", format!("Cannot assign to {}.", left.abbreviated()))
            })?;
            evaluator.add_rule(owner, left, right.clone(), false)
        }
    }
}

/// The pattern inside names, tests and `HoldPattern`.
fn core(mut left: &Expr) -> &Expr {
    while let (Some(sym::Condition | sym::PatternTest | sym::HoldPattern), [inner, ..])
    | (Some(sym::Pattern), [_, inner]) = (left.call_head(), left.args())
    {
        left = inner;
    }
    left
}

/// The symbol to which a rule for this pattern belongs.
fn owner(left: &Expr) -> Option<Symbol> {
    match (core(left).call_head(), core(left).args()) {
        (Some(sym::Blank | sym::BlankSequence | sym::BlankNullSequence), head) => {
            head.first()?.as_symbol()
        }
        _ => core(left).root_symbol(),
    }
}

/// The symbols to which an up-rule for this pattern belongs.
fn up_owners(tag: Option<Symbol>, left: &Expr) -> Vec<Symbol> {
    let owners = core(left).args().iter().filter_map(owner);
    owners.filter(|&owner| tag.is_none_or(|tag| tag == owner)).collect()
}

/// The symbols that the outermost assignments of an input plainly define.
pub fn defined_by(input: &Expr) -> Vec<Symbol> {
    let of_step = |step: &Expr| match (step.call_head(), step.args()) {
        (Some(sym::Set | sym::SetDelayed), [left, _]) => {
            let head = left.call_head().map(Symbol::name).unwrap_or_default();
            let is_property = matches!(&*head, "Attributes" | "Options" | "MessageName");
            Vec::from_iter(owner(left.args().first().filter(|_| is_property).unwrap_or(left)))
        }
        (Some(sym::UpSet | sym::UpSetDelayed), [left, _]) => up_owners(None, left),
        (Some(sym::TagSet | sym::TagSetDelayed), [Expr::Symbol(tag), _, _]) => vec![*tag],
        _ => vec![],
    };
    input.operands(sym::CompoundExpression).iter().flat_map(of_step).collect()
}

/// A left side with its head and arguments evaluated, but not itself.
fn prepared(evaluator: &mut Evaluator, left: &Expr) -> Outcome {
    match (left.call_head(), left.args()) {
        (Some(sym::Condition), [inner, test]) => {
            Ok(left.with_args([habicht_expr::deep(|| prepared(evaluator, inner))?, test.clone()]))
        }
        (Some(sym::HoldPattern), [inner]) if habicht_eval::is_literal(inner) => Ok(inner.clone()),
        _ => evaluator.evaluate_parts(left),
    }
}

fn assign_up(
    evaluator: &mut Evaluator,
    tag: Option<Symbol>,
    left: &Expr,
    right: &Expr,
) -> Outcome<()> {
    up_owners(tag, left).into_iter().chain(tag).for_each(|symbol| evaluator.give_way(symbol));
    let left = prepared(evaluator, left)?;
    if tag.is_some() && tag == owner(&left) {
        return assign(evaluator, &left, right);
    }
    let owners = up_owners(tag, &left);
    if owners.is_empty() {
        return Err(Stop::message(
            "tagnf",
            format!(
                "No argument of {} has a head to which the definition could be attached.",
                left.abbreviated()
            ),
        ));
    }
    owners
        .into_iter()
        .try_for_each(|owner| evaluator.add_rule(owner, left.clone(), right.clone(), true))
}

/// A part, or a part of a part, with its indices evaluated.
fn with_indices(evaluator: &mut Evaluator, target: &Expr) -> Outcome {
    let Some([whole, indices @ ..]) = target.args_of(sym::Part) else { return Ok(target.clone()) };
    let whole = habicht_expr::deep(|| with_indices(evaluator, whole))?;
    let indices = evaluator.evaluate(&Expr::list(indices.to_vec()))?;
    Ok(target.with_args([std::slice::from_ref(&whole), indices.args()].concat()))
}

fn assign_part(
    evaluator: &mut Evaluator,
    target: &Expr,
    indices: &[Expr],
    right: &Expr,
) -> Outcome<()> {
    let indices = evaluator.evaluate(&Expr::list(indices.to_vec()))?;
    if let Some([inner, first @ ..]) = target.args_of(sym::Part) {
        // Only single indices can be joined: `m[[All]][[1]]` is not `m[[All, 1]]`.
        let first = evaluator.evaluate(&Expr::list(first.to_vec()))?;
        if first.args().iter().any(|index| index.as_integer().is_none()) {
            return Err(Stop::expected("setps", "a symbol or a single part of one", target));
        }
        return habicht_expr::deep(|| {
            assign_part(evaluator, inner, &[first.args(), indices.args()].concat(), right)
        });
    }
    let has_value = |symbol: &Symbol| {
        evaluator.definition(*symbol).is_some_and(|definition| definition.value.is_some())
    };
    let symbol = target
        .as_symbol()
        .filter(has_value)
        .ok_or_else(|| Stop::expected("noval", "a symbol with a value", target))?;
    evaluator.writable(symbol)?;
    evaluator.note_stored(right);
    // The variable gives up its value meanwhile, so that an unshared list is changed in place.
    let mut value = evaluator.definition_mut(symbol).value.take().or_stay()?;
    let changed = super::parts::replace(evaluator, &mut value, indices.args(), right);
    evaluator.definition_mut(symbol).value = Some(value);
    changed
}

fn unset(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let left = if args[0].as_symbol().is_some() {
        args[0].clone()
    } else {
        prepared(evaluator, &args[0])?
    };
    let definition = evaluator
        .writable(owner(&left).ok_or_else(|| args.wrong(0, "usraw", "a symbol or a call"))?)?;
    if left.as_symbol().is_some() {
        definition.value = None;
    } else if !definition.rules.remove(&left) {
        evaluator.message(
            sym::Unset,
            "norep",
            format!("There is no definition for {}.", left.abbreviated()),
        );
        return Ok(sym::Failed.into());
    }
    Ok(sym::Null.into())
}

/// Applies `operation` to the first argument and the second, or 1. Gives the old and the new value.
fn update(evaluator: &mut Evaluator, args: &Args, operation: Symbol) -> Outcome<(Expr, Expr)> {
    // The index in `v[[i++]] += 1` is evaluated once.
    let target = match args[0].args_of(sym::Part) {
        Some(_) => with_indices(evaluator, &args[0])?,
        _ => evaluator.evaluate_parts(&args[0])?,
    };
    let old = evaluator.evaluate(&target)?;
    if old == target {
        return Err(Stop::expected(
            "rvalue",
            "a variable with a value, so its value cannot be changed",
            &target,
        ));
    }
    let new = evaluator
        .apply(&operation.into(), [old.clone(), args.get(1).cloned().unwrap_or(1.into())])?;
    if operation != sym::Plus && operation != sym::Times && new.has_head(operation) {
        return Err(Stop::Unevaluated);
    }
    assign(evaluator, &target, &new)?;
    Ok((old, new))
}
