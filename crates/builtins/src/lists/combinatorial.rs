use habicht_expr::deep;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Tuples", 1..=2, tuples)
        .usage(
            "Tuples[list, n] lists all n-tuples of elements.\n\
             Tuples[{list1, list2, …}] takes one element from each list.",
        )
        .examples(&[("Tuples[{0, 1}, 2]", "{{0, 0}, {0, 1}, {1, 0}, {1, 1}}")]),
    Builtin::new("Subsets", 1..=2, subsets)
        .usage(
            "Subsets[list] lists all subsets, shortest first. A second argument n, {n} or {min, \
             max} bounds their size.",
        )
        .examples(&[("Subsets[{a, b, c}, {2}]", "{{a, b}, {a, c}, {b, c}}")]),
    Builtin::new("Permutations", 1..=2, permutations)
        .usage(
            "Permutations[list] lists the distinct orders of the elements. A second argument n, \
             {n} or {min, max} chooses how many are used.",
        )
        .examples(&[("Permutations[{a, a, b}]", "{{a, a, b}, {a, b, a}, {b, a, a}}")]),
    Builtin::new("IntegerPartitions", 1..=2, integer_partitions)
        .usage(
            "IntegerPartitions[n] lists the ways to write n as a sum of positive integers. A \
             second argument k, {k} or {min, max} bounds their number.",
        )
        .examples(&[("IntegerPartitions[4]", "{{4}, {3, 1}, {2, 2}, {2, 1, 1}, {1, 1, 1, 1}}")]),
];

/// Each way to take one element from every list, under `head`.
pub(crate) fn combinations(
    evaluator: &mut Evaluator,
    head: &Expr,
    choices: &[&[Expr]],
) -> Outcome<Vec<Expr>> {
    if choices.iter().any(|choice| choice.is_empty()) {
        return Ok(vec![]);
    }
    let count: f64 = choices.iter().map(|choice| choice.len() as f64).product();
    reserve(evaluator, count, choices.len())?;
    let tuple = |mut number: usize| {
        evaluator.tick()?;
        let mut tuple = Vec::with_capacity(choices.len());
        for choice in choices.iter().rev() {
            tuple.push(choice[number % choice.len()].clone());
            number /= choice.len();
        }
        Ok(Expr::call(head.clone(), tuple.into_iter().rev()))
    };
    (0..count as usize).map(tuple).collect()
}

/// Asks whether there may be `count` lists of `length` elements.
fn reserve(evaluator: &Evaluator, count: f64, length: usize) -> Outcome<()> {
    evaluator.budget().check_list_length(count)?;
    Ok(evaluator.budget().check_bytes(count * (length as f64 + 8.0) * size_of::<Expr>() as f64)?)
}

fn tuples(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let items = args.elements(0)?;
    let choices = if args.len() > 1 {
        evaluator.budget().check_list_length(args.natural(1)? as f64)?;
        vec![items; args.natural(1)?]
    } else {
        items
            .iter()
            .map(|list| list.as_call().map(|call| call.args()))
            .collect::<Option<_>>()
            .ok_or_else(|| args.wrong(0, "normal", "a list of lists"))?
    };
    combinations(evaluator, &args[0].head(), &choices).map(Expr::list)
}

/// The sizes that argument 2 allows, none above `most`.
fn sizes(
    args: &Args,
    default_least: usize,
    most: usize,
) -> Outcome<std::ops::RangeInclusive<usize>> {
    let bounds = args.get(1).map_or(Some((default_least, most)), |spec| match spec.as_list() {
        Some([n]) => n.as_count().zip(n.as_count()),
        Some([least, most]) => least.as_count().zip(most.as_count()),
        _ if spec.is(sym::All) => Some((0, most)),
        _ => Some(0).zip(spec.as_count()),
    });
    bounds
        .map(|bounds| bounds.0..=bounds.1.min(most))
        .ok_or_else(|| args.wrong(1, "nninfseq", "a size n, {n} or {min, max}"))
}

fn subsets(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (items, mut found) = (args.elements(0)?, vec![]);
    let sizes = sizes(args, 0, items.len())?;
    let binomial = |k: usize| {
        (0..k.min(items.len() - k).min(1100))
            .map(|i| (items.len() - i) as f64 / (i + 1) as f64)
            .product::<f64>()
    };
    reserve(
        evaluator,
        sizes.clone().take(1100).map(binomial).sum(),
        sizes.start().midpoint(*sizes.end()).min(items.len()),
    )?;
    for chosen in sizes.flat_map(|size| habicht_poly::subsets(items.len(), size)) {
        evaluator.tick()?;
        found.push(args[0].with_args(chosen.iter().map(|&index| items[index].clone())));
    }
    Ok(Expr::list(found))
}

fn permutations(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn extend(
        evaluator: &mut Evaluator,
        stock: &mut [(Expr, usize)],
        chosen: &mut Vec<Expr>,
        size: usize,
        found: &mut Vec<Vec<Expr>>,
    ) -> Outcome<()> {
        evaluator.tick()?;
        if chosen.len() == size {
            return push(evaluator, found, chosen);
        }
        for kind in 0..stock.len() {
            if stock[kind].1 > 0 {
                stock[kind].1 -= 1;
                chosen.push(stock[kind].0.clone());
                deep(|| extend(evaluator, stock, chosen, size, found))?;
                chosen.pop();
                stock[kind].1 += 1;
            }
        }
        Ok(())
    }
    let items = args.elements(0)?;
    let mut stock: Vec<_> =
        crate::language::regrouping::group(items.iter().cloned().zip(items.iter().cloned()))
            .into_iter()
            .map(|(item, all)| (item, all.len()))
            .collect();
    let mut found = vec![];
    for size in sizes(args, items.len(), items.len())? {
        // Arrangements of distinct elements alone give a lower bound.
        reserve(
            evaluator,
            (0..size.min(stock.len())).map(|i| (stock.len() - i) as f64).product(),
            size,
        )?;
        extend(evaluator, &mut stock, &mut vec![], size, &mut found)?;
    }
    Ok(Expr::list(found.into_iter().map(|order| args[0].with_args(order))))
}

/// Adds to a list whose final length is not known in advance.
fn push(evaluator: &Evaluator, found: &mut Vec<Vec<Expr>>, next: &[Expr]) -> Outcome<()> {
    if found.len().is_power_of_two() {
        reserve(evaluator, found.len() as f64, next.len())?;
    }
    found.push(next.to_vec());
    Ok(())
}

fn integer_partitions(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn extend(
        evaluator: &mut Evaluator,
        rest: usize,
        largest: usize,
        counts: (usize, usize),
        parts: &mut Vec<Expr>,
        found: &mut Vec<Vec<Expr>>,
    ) -> Outcome<()> {
        evaluator.tick()?;
        let (needed, room) = (counts.0.saturating_sub(parts.len()), counts.1 - parts.len());
        if rest == 0 || room == 0 {
            return if rest == 0 && needed == 0 { push(evaluator, found, parts) } else { Ok(()) };
        }
        for part in
            (rest.div_ceil(room)..=largest.min((rest + 1).saturating_sub(needed.max(1)))).rev()
        {
            parts.push(part.into());
            deep(|| extend(evaluator, rest - part, part, counts, parts, found))?;
            parts.pop();
        }
        Ok(())
    }
    let Ok(total) = usize::try_from(args.small_integer(0)?) else {
        return Ok(Expr::list::<Expr>([]));
    };
    let (counts, mut found) = (sizes(args, 0, total)?.into_inner(), vec![]);
    if args.len() == 1 {
        // The leading term of Hardy and Ramanujan's formula.
        let n = total.max(1) as f64;
        reserve(
            evaluator,
            (std::f64::consts::PI * (2.0 * n / 3.0).sqrt()).exp() / (4.0 * n * 3_f64.sqrt()),
            total.isqrt(),
        )?;
    }
    extend(evaluator, total, total, counts, &mut vec![], &mut found)?;
    Ok(Expr::list(found.into_iter().map(Expr::list)))
}
