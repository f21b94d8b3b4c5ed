use habicht_expr::{deep, numeric};

use crate::language::levels::Levels;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Total", 1..=2, total)
        .usage(
            "Total[list] adds the elements.\n\
             Total[list, n] adds on all levels down to n, and Total[list, {n}] or Total[list, {m, \
             n}] on those levels only.",
        )
        .examples(&[(
            "m = {{1, 2}, {3, 4}}; {Total[m], Total[m, 2], Total[m, {2}]}",
            "{{4, 6}, 10, {3, 7}}",
        )]),
    Builtin::new("Accumulate", 1..=1, |_, args| {
        args.elements(0)
            .map(|_| Expr::call(Expr::symbol("FoldList"), [sym::Plus.into(), args[0].clone()]))
    })
    .usage("Accumulate[list] lists the running totals.")
    .examples(&[("Accumulate[{1, 2, x}]", "{1, 3, 3 + x}")]),
    Builtin::new("Differences", 1..=3, |evaluator, args| successive(evaluator, args, "Subtract"))
        .usage(
            "Differences[list] lists the differences of neighbours.\n\
             Differences[list, n, step] does so n times, for elements step apart.",
        )
        .examples(&[("Differences[{1, 4, 9, 16}, 2]", "{2, 2}")]),
    Builtin::new("Ratios", 1..=3, |evaluator, args| successive(evaluator, args, "Divide"))
        .usage("Ratios[list, …] is like Differences, with quotients.")
        .examples(&[("Ratios[{1, 2, 6}]", "{2, 3}")]),
    Builtin::new("Mean", 1..=1, |_, args| Ok(mean(sample(args, 1)?)))
        .usage("Mean[list] is the average of the elements; for a matrix, of the rows.")
        .examples(&[("Mean[{1, 2, 4}]", "7/3")]),
    Builtin::new("Variance", 1..=1, variance)
        .usage("Variance[list] is the sample variance, which divides by one less than the length.")
        .examples(&[("Variance[{1, 2, 4}]", "7/3")]),
    Builtin::new("StandardDeviation", 1..=1, |evaluator, args| {
        Ok(Expr::call(sym::Sqrt, [variance(evaluator, args)?]))
    })
    .usage("StandardDeviation[list] is the square root of the variance.")
    .examples(&[("StandardDeviation[{1, 2, 3, 4}]", "Sqrt[5/3]")]),
    Builtin::new("Median", 1..=1, median)
        .usage("Median[list] is the middle one of real numbers, or the mean of the middle two.")
        .examples(&[("Median[{7, 1, 2, 4}]", "3")]),
    Builtin::new("Norm", 1..=2, norm)
        .usage(
            "Norm[v] is the Euclidean norm of a vector or a number.\n\
             Norm[v, p] is the p-norm; p may be Infinity.",
        )
        .examples(&[("{Norm[{3, 4}], Norm[{3, -4}, 1], Norm[{3, -4}, Infinity]}", "{5, 7, 4}")]),
];

fn total(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn descend(
        evaluator: &mut Evaluator,
        expr: &Expr,
        level: i64,
        (first, last): (i64, i64),
    ) -> Outcome {
        let Some(items) = expr.as_list().filter(|_| level <= last) else { return Ok(expr.clone()) };
        evaluator.tick()?;
        let parts = items.iter().map(|item| descend(evaluator, item, level + 1, (first, last)));
        deep(|| Expr::try_call(if level >= first { sym::Plus } else { sym::List }, parts))
    }
    if args[0].as_call().is_none() {
        return args[0].as_number().map(|_| args[0].clone()).or_stay();
    }
    let (first, last) = Levels::read(args, 1, Levels::FIRST)?.bounds();
    let from_top = |level: i64| {
        if level < 0 { level + 1 + super::arrays::shape(&args[0], ANY).len() as i64 } else { level }
    };
    descend(evaluator, &Expr::list(args[0].args().to_vec()), 1, (from_top(first), from_top(last)))
}

fn successive(evaluator: &mut Evaluator, args: &Args, operation: &str) -> Outcome {
    let count = |index: usize| if index < args.len() { args.natural(index) } else { Ok(1) };
    let (mut items, step, operation) = (args.list(0)?.to_vec(), count(2)?, Expr::symbol(operation));
    for _ in 0..count(1)?.min(items.len()) {
        items = items
            .iter()
            .skip(step)
            .zip(&items)
            .map(|(later, earlier)| evaluator.apply(&operation, [later.clone(), earlier.clone()]))
            .collect::<Outcome<_>>()?;
    }
    Ok(Expr::list(items))
}

fn sample<'a>(args: &'a Args, least: usize) -> Outcome<&'a [Expr]> {
    Some(args[0].as_list().or_stay()?)
        .filter(|items| items.len() >= least)
        .ok_or_else(|| args.wrong(0, "shlen", &format!("a list of {least} or more elements")))
}

fn divided_sum(terms: impl IntoIterator<Item = Expr>, count: usize) -> Expr {
    Expr::call(sym::Times, [Expr::call(sym::Plus, terms), Rational::new(1, count).into()])
}

fn mean(items: &[Expr]) -> Expr {
    divided_sum(items.to_vec(), items.len())
}

fn power_of_size(z: Expr, exponent: &Expr) -> Expr {
    Expr::call(sym::Power, [Expr::call(sym::Abs, [z]), exponent.clone()])
}

fn variance(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let items = sample(args, 2)?;
    let shift = evaluator.evaluate(&Expr::call(sym::Times, [(-1).into(), mean(items)]))?;
    Ok(divided_sum(
        items.iter().map(|item| {
            power_of_size(Expr::call(sym::Plus, [item.clone(), shift.clone()]), &2.into())
        }),
        items.len() - 1,
    ))
}

fn median(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let items = sample(args, 1)?;
    for item in items {
        if !numeric::is_numeric(item)
            || crate::language::comparison::sign(evaluator, item)?.is_none()
        {
            return Err(args.wrong(0, "rectn", "a list of real numbers"));
        }
    }
    let sorted = super::sorting::sorted(evaluator, items, Some(&sym::LessEqual.into()))?;
    Ok(mean(&sorted[(items.len() - 1) / 2..=items.len() / 2]))
}

fn norm(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    (args[0].has_head(sym::List) || numeric::is_numeric(&args[0])).then_some(()).or_stay()?;
    let (entries, p) = (args[0].operands(sym::List), args.get(1).cloned().unwrap_or(2.into()));
    if entries.iter().any(|entry| entry.has_head(sym::List)) {
        return Err(args.wrong(0, "nvm", "a vector or a number"));
    }
    let order = crate::language::comparison::compare(evaluator, &p, &0.into())?;
    if p.as_str().is_some() || p.has_head(sym::List) || order.is_some_and(|order| order.is_le()) {
        return Err(args.wrong(1, "ptype", "a symbol, Infinity or a positive number"));
    }
    if entries.is_empty() {
        return Ok(0.into());
    } else if p.infinite_sign() == Some(1) {
        return Ok(Expr::call(sym::Max, [Expr::call(sym::Abs, [args[0].clone()])]));
    }
    Ok(Expr::call(
        sym::Power,
        [
            Expr::call(sym::Plus, entries.iter().map(|entry| power_of_size(entry.clone(), &p))),
            p.power(-1),
        ],
    ))
}
