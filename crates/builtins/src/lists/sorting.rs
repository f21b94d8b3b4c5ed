use std::cmp::Ordering;

use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Sort", 1..=2, |evaluator, args| sort(evaluator, args, false))
        .usage(
            "Sort[list] sorts in canonical order.\n\
             Sort[list, p] puts a before b unless p[a, b] gives False or -1.",
        )
        .examples(&[(
            "{Sort[{x, 2, Sqrt[2], 1/2}], Sort[{1, Pi, Sqrt[2]}, Greater]}",
            "{{1/2, 2, Sqrt[2], x}, {Pi, Sqrt[2], 1}}",
        )]),
    Builtin::new("ReverseSort", 1..=2, |evaluator, args| sort(evaluator, args, true))
        .usage("ReverseSort[list, …] is the reverse of Sort[list, …].")
        .examples(&[("ReverseSort[{2, 3, 1}]", "{3, 2, 1}")]),
    Builtin::new("SortBy", 2..=3, sort_by)
        .operator_form(0)
        .usage(
            "SortBy[list, f] sorts by the values of f, and ties in canonical order.\n\
             SortBy[list, {f1, f2, …}] breaks ties by the later functions only, and a third \
             argument compares the values.",
        )
        .examples(&[("SortBy[{-3, 1, -2}, Abs]", "{1, -2, -3}")]),
    Builtin::new("Ordering", 1..=3, ordering)
        .usage(
            "Ordering[list] lists the places of the elements in sorted order.\n\
             Ordering[list, n, p] takes n of them, as Take does, and sorts by p.",
        )
        .examples(&[("Ordering[{c, a, b}]", "{2, 3, 1}")]),
    Builtin::new("Order", 2..=2, |_, args| Ok((-(args[0].order(&args[1]) as i64)).into()))
        .usage(
            "Order[a, b] is 1 if a comes before b in canonical order, -1 if after, and 0 if they \
             are the same.",
        )
        .examples(&[("Order[x, x^2]", "1")]),
    Builtin::new("OrderedQ", 1..=2, |evaluator, args| {
        Ok(permutation(evaluator, args.elements(0)?, args.get(1))?.is_sorted().into())
    })
    .usage("OrderedQ[list] and OrderedQ[list, p] tell whether sorting would leave list as it is.")
    .examples(&[("OrderedQ[{1, 1, x}]", "True")]),
    Builtin::new("MaximalBy", 2..=2, |evaluator, args| {
        extreme_by(evaluator, args, Ordering::Greater)
    })
    .operator_form(0)
    .usage("MaximalBy[list, f] lists the elements for which f is last in canonical order.")
    .examples(&[("MaximalBy[{-3, 1, 3}, Abs]", "{-3, 3}")]),
    Builtin::new("MinimalBy", 2..=2, |evaluator, args| extreme_by(evaluator, args, Ordering::Less))
        .operator_form(0)
        .usage("MinimalBy[list, f] lists the elements for which f is first in canonical order.")
        .examples(&[("MinimalBy[{-3, 1, 3}, Abs]", "{1}")]),
    Builtin::new("Signature", 1..=1, signature)
        .usage(
            "Signature[list] is the sign of the permutation that sorts list, or 0 if an element \
             is repeated.",
        )
        .examples(&[("Signature[{b, a, c}]", "-1")]),
];

/// The indices of `items` in sorted order. This is a merge sort of our own because the comparison
/// may be interrupted, or be a user's function that is no order at all.
pub(crate) fn permutation(
    evaluator: &mut Evaluator,
    items: &[Expr],
    test: Option<&Expr>,
) -> Outcome<Vec<usize>> {
    fn sort(
        indices: &mut [usize],
        in_order: &mut impl FnMut(usize, usize) -> Outcome<bool>,
    ) -> Outcome<()> {
        if indices.len() < 2 {
            return Ok(());
        }
        let (middle, length) = (indices.len() / 2, indices.len());
        sort(&mut indices[..middle], in_order)?;
        sort(&mut indices[middle..], in_order)?;
        let (left, mut taken, mut right) = (indices[..middle].to_vec(), 0, middle);
        while taken < middle {
            let place = taken + right - middle;
            if right == length || in_order(left[taken], indices[right])? {
                (indices[place], taken) = (left[taken], taken + 1);
            } else {
                (indices[place], right) = (indices[right], right + 1);
            }
        }
        Ok(())
    }
    let mut indices: Vec<_> = (0..items.len()).collect();
    sort(&mut indices, &mut |i, j| match test {
        Some(test) => evaluator
            .apply(test, [items[i].clone(), items[j].clone()])
            .map(|verdict| !verdict.is(sym::False) && verdict.as_i64() != Some(-1)),
        None => evaluator.tick().map(|()| items[i].order(&items[j]).is_le()),
    })?;
    Ok(indices)
}

pub(crate) fn sorted(
    evaluator: &mut Evaluator,
    items: &[Expr],
    test: Option<&Expr>,
) -> Outcome<Vec<Expr>> {
    Ok(permutation(evaluator, items, test)?.into_iter().map(|index| items[index].clone()).collect())
}

/// The value of a function for each item.
pub(crate) fn keys(
    evaluator: &mut Evaluator,
    function: &Expr,
    items: &[Expr],
) -> Outcome<Vec<Expr>> {
    items.iter().map(|item| evaluator.apply(function, [item.clone()])).collect()
}

fn sort(evaluator: &mut Evaluator, args: &Args, reversed: bool) -> Outcome {
    let mut items = sorted(evaluator, args.elements(0)?, args.get(1))?;
    if reversed {
        items.reverse();
    }
    Ok(args[0].with_args(items))
}

fn sort_by(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut items = args.elements(0)?.to_vec();
    if !args[1].has_head(sym::List) {
        items = sorted(evaluator, &items, None)?;
    }
    for function in args[1].operands(sym::List).iter().rev() {
        let keys = keys(evaluator, function, &items)?;
        items = permutation(evaluator, &keys, args.get(2))?
            .into_iter()
            .map(|index| items[index].clone())
            .collect();
    }
    Ok(args[0].with_args(items))
}

fn ordering(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let places = Expr::list(
        permutation(evaluator, args.elements(0)?, args.get(2))?.into_iter().map(|index| index + 1),
    );
    Ok(Expr::call(Expr::symbol("Take"), [places].into_iter().chain(args.get(1).cloned())))
}

fn extreme_by(evaluator: &mut Evaluator, args: &Args, wanted: Ordering) -> Outcome {
    let keys = keys(evaluator, &args[1], args.list(0)?)?;
    let best = keys.iter().reduce(|best, key| if key.order(best) == wanted { key } else { best });
    Ok(Expr::list(
        args[0]
            .args()
            .iter()
            .zip(&keys)
            .filter(|(_, key)| Some(*key) == best)
            .map(|(item, _)| item.clone()),
    ))
}

fn signature(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let items = args.elements(0)?;
    let (mut places, mut sign) = (permutation(evaluator, items, None)?, 1);
    if places.windows(2).any(|pair| items[pair[0]] == items[pair[1]]) {
        return Ok(0.into());
    }
    for index in 0..places.len() {
        while let target = places[index]
            && target != index
        {
            places.swap(index, target);
            sign = -sign;
        }
    }
    Ok(sign.into())
}
