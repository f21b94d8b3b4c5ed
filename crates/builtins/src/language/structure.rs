use habicht_expr::{Precision, deep, numeric};

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Head", 1..=1, |_, args| Ok(args[0].head()))
        .usage("Head[expr] is f for f[…], and the kind of an atom.")
        .examples(&[(
            "Head /@ {x + 1, 2, 0.5, x, \"a\"}",
            "{Plus, Integer, Real, Symbol, String}",
        )]),
    Builtin::inert("Integer")
        .usage("Integer is the head of integers, which may have any size.")
        .examples(&[("16^^ff", "255")]),
    Builtin::inert("Real")
        .usage("Real is the head of machine reals and of reals with a stated precision.")
        .examples(&[("{1.5*^10, 1.5`20}", "{1.5*^10, 1.5000000000000000000}")]),
    Builtin::inert("String").usage("String is the head of text in double quotes."),
    Builtin::new("Depth", 1..=1, |evaluator, args| Ok(depth(evaluator, &args[0])?.into()))
        .usage("Depth[expr] is one more than the most indices that a part of expr needs.")
        .examples(&[("Depth[1 + x^2]", "3")]),
    Builtin::new("LeafCount", 1..=1, |evaluator, args| Ok(leaf_count(evaluator, &args[0])?.into()))
        .usage("LeafCount[expr] counts the atoms in the full form of expr.")
        .examples(&[("LeafCount[1/2 + x^2]", "7")]),
    Builtin::new("AtomQ", 1..=1, |_, args| Ok(args[0].as_call().is_none().into()))
        .usage("AtomQ[expr] tells whether expr has no parts.")
        .examples(&[("AtomQ /@ {1/2, x, -x}", "{True, True, False}")]),
    Builtin::new("ListQ", 1..=1, |_, args| Ok(args[0].has_head(sym::List).into()))
        .usage("ListQ[expr] tells whether expr is a list.")
        .examples(&[("ListQ[{}]", "True")]),
    Builtin::new("StringQ", 1..=1, |_, args| Ok(args[0].as_str().is_some().into()))
        .usage("StringQ[expr] tells whether expr is a string.")
        .examples(&[("StringQ[x]", "False")]),
    Builtin::new("BooleanQ", 1..=1, |_, args| Ok(args[0].as_bool().is_some().into()))
        .usage("BooleanQ[expr] tells whether expr is True or False.")
        .examples(&[("BooleanQ[x > 0]", "False")]),
    Builtin::new("IntegerQ", 1..=1, |_, args| Ok(args[0].as_integer().is_some().into()))
        .usage("IntegerQ[expr] tells whether expr is an integer.")
        .examples(&[("IntegerQ /@ {4/2, 2.}", "{True, False}")]),
    Builtin::new("EvenQ", 1..=1, |_, args| {
        Ok(args[0].as_integer().is_some_and(Integer::is_even).into())
    })
    .with(Attributes::Listable)
    .usage("EvenQ[expr] tells whether expr is an even integer.")
    .examples(&[("EvenQ[{0, 1, x}]", "{True, False, False}")]),
    Builtin::new("OddQ", 1..=1, |_, args| {
        Ok(args[0].as_integer().is_some_and(Integer::is_odd).into())
    })
    .with(Attributes::Listable)
    .usage("OddQ[expr] tells whether expr is an odd integer.")
    .examples(&[("OddQ[-3]", "True")]),
    Builtin::new("NumberQ", 1..=1, |_, args| Ok(args[0].as_number().is_some().into()))
        .usage(
            "NumberQ[expr] tells whether expr is an integer, a fraction, a real or a complex \
             number.",
        )
        .examples(&[("NumberQ /@ {I, Pi}", "{True, False}")]),
    Builtin::new("NumericQ", 1..=1, |evaluator, args| Ok(is_numeric(evaluator, &args[0])?.into()))
        .usage("NumericQ[expr] tells whether expr stands for a number.")
        .examples(&[("NumericQ /@ {Sin[1] + Pi, x}", "{True, False}")]),
    Builtin::new("ExactNumberQ", 1..=1, |_, args| {
        Ok(args[0].as_number().is_some_and(Number::is_exact).into())
    })
    .usage("ExactNumberQ[expr] tells whether expr is an exact number.")
    .examples(&[("ExactNumberQ[1/2 + I]", "True")]),
    Builtin::new("InexactNumberQ", 1..=1, |_, args| {
        Ok(args[0].as_number().is_some_and(|n| !n.is_exact()).into())
    })
    .usage("InexactNumberQ[expr] tells whether expr is a number of finite precision.")
    .examples(&[("InexactNumberQ[0.5]", "True")]),
    Builtin::new("MachineNumberQ", 1..=1, |_, args| {
        Ok(args[0].as_number().is_some_and(|n| n.precision() == Precision::Machine).into())
    })
    .usage("MachineNumberQ[expr] tells whether expr is a number of machine precision.")
    .examples(&[("MachineNumberQ /@ {0.5, 0.5`30}", "{True, False}")]),
];

fn depth(evaluator: &mut Evaluator, expr: &Expr) -> Outcome<usize> {
    evaluator.tick()?;
    let Some(call) = expr.as_call() else { return Ok(1) };
    deep(|| call.iter().try_fold(2, |most, part| Ok(most.max(1 + depth(evaluator, &part)?))))
}

fn leaf_count(evaluator: &mut Evaluator, expr: &Expr) -> Outcome<u64> {
    evaluator.tick()?;
    match expr {
        Expr::Number(Number::Rational(_)) => Ok(3),
        Expr::Number(Number::Complex(z)) => Ok(1
            + leaf_count(evaluator, &z.0.clone().into())?
            + leaf_count(evaluator, &z.1.clone().into())?),
        Expr::Call(call) => {
            deep(|| call.iter().chain([expr.head()]).map(|part| leaf_count(evaluator, &part)).sum())
        }
        _ => Ok(1),
    }
}

fn is_numeric(evaluator: &mut Evaluator, expr: &Expr) -> Outcome<bool> {
    evaluator.tick()?;
    let is_function = |head| evaluator.attributes(head).contains(Attributes::NumericFunction);
    match expr.as_call().filter(|_| expr.call_head().is_some_and(is_function)) {
        Some(call) => deep(|| {
            call.iter().try_fold(true, |all, part| Ok(all && is_numeric(evaluator, &part)?))
        }),
        None => Ok(numeric::is_numeric(expr)),
    }
}
