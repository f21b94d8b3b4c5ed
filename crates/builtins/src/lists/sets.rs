use hashbrown::HashSet;

use super::basics::common_head;
use super::sorting::{keys, sorted};
use crate::language::regrouping::group;
use crate::prelude::*;

pub(crate) const SAME_TEST: &[(&str, &str)] = &[("SameTest", "Automatic")];

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Union", 0..=ANY, union)
        .options(SAME_TEST)
        .usage("Union[list1, …] sorts the distinct elements of the lists.")
        .examples(&[("Union[{c, a, c}, {b, a}]", "{a, b, c}")]),
    Builtin::new("Intersection", 1..=ANY, |evaluator, args| compare(evaluator, args, true))
        .options(SAME_TEST)
        .usage("Intersection[list1, …] sorts the elements that all the lists have.")
        .examples(&[("Intersection[{c, a, b}, {b, c, d}]", "{b, c}")]),
    Builtin::new("Complement", 1..=ANY, |evaluator, args| compare(evaluator, args, false))
        .options(SAME_TEST)
        .usage(
            "Complement[all, list1, …] sorts the elements of all that none of the other lists has.",
        )
        .examples(&[("Complement[{c, a, b}, {b}]", "{a, c}")]),
    Builtin::new("SubsetQ", 2..=2, subset_q)
        .usage("SubsetQ[a, b] tells whether every element of b is in a.")
        .examples(&[("SubsetQ[{1, 2, 3}, {3, 1}]", "True")]),
    Builtin::new("DeleteDuplicates", 1..=2, |evaluator, args| {
        Ok(args[0].with_args(firsts(classes(evaluator, args.elements(0)?, args.get(1))?)))
    })
    .usage(
        "DeleteDuplicates[list] keeps the first of equal elements; a second argument decides \
             what is equal.",
    )
    .examples(&[("DeleteDuplicates[{c, a, c}]", "{c, a}")]),
    Builtin::new("DeleteDuplicatesBy", 2..=2, |evaluator, args| {
        Ok(args[0].with_args(firsts(classes_by(evaluator, args)?)))
    })
    .operator_form(0)
    .usage("DeleteDuplicatesBy[list, f] keeps the first of the elements for which f is the same.")
    .examples(&[("DeleteDuplicatesBy[{-1, 2, 1}, Abs]", "{-1, 2}")]),
    Builtin::new("DuplicateFreeQ", 1..=2, |evaluator, args| {
        Ok((classes(evaluator, args.elements(0)?, args.get(1))?.len() == args[0].length()).into())
    })
    .usage(
        "DuplicateFreeQ[list] tells whether no two elements are the same; a second argument \
             decides what is.",
    )
    .examples(&[("DuplicateFreeQ[{1, 2, 1}]", "False")]),
    Builtin::new("Tally", 1..=2, |evaluator, args| {
        Ok(Expr::list(
            classes(evaluator, args.list(0)?, args.get(1))?
                .iter()
                .map(|class| Expr::list([class[0].clone(), class.len().into()])),
        ))
    })
    .usage(
        "Tally[list] lists the distinct elements with their counts; a second argument decides \
             what is equal.",
    )
    .examples(&[("Tally[{c, a, c}]", "{{c, 2}, {a, 1}}")]),
    Builtin::new("Gather", 1..=2, |evaluator, args| {
        Ok(Expr::list(classes(evaluator, args.list(0)?, args.get(1))?.into_iter().map(Expr::list)))
    })
    .usage(
        "Gather[list] collects equal elements in lists; a second argument decides what is \
             equal.",
    )
    .examples(&[("Gather[{c, a, c}]", "{{c, c}, {a}}")]),
    Builtin::new("GatherBy", 2..=2, |evaluator, args| {
        if let Some(functions) = args[1].as_list() {
            return refined(evaluator, args, functions);
        }
        Ok(Expr::list(classes_by(evaluator, args)?.into_iter().map(Expr::list)))
    })
    .usage("GatherBy[list, f] collects the elements for which f is the same.")
    .examples(&[("GatherBy[Range[5], OddQ]", "{{1, 3, 5}, {2, 4}}")]),
    Builtin::new("Split", 1..=2, |evaluator, args| {
        split(evaluator, args, args.elements(0)?, args.get(1))
    })
    .usage(
        "Split[list] cuts list into runs of equal elements; a second argument decides whether \
             two neighbours stay together.",
    )
    .examples(&[("Split[{1, 1, -1, 1}]", "{{1, 1}, {-1}, {1}}")]),
    Builtin::new("SplitBy", 2..=2, |evaluator, args| {
        if let Some(functions) = args[1].as_list() {
            return refined(evaluator, args, functions);
        }
        keys(evaluator, &args[1], args.elements(0)?)
            .and_then(|keys| split(evaluator, args, &keys, None))
    })
    .usage("SplitBy[list, f] cuts list into runs on which f is the same.")
    .examples(&[("SplitBy[{3, 1, -2, 5}, Sign]", "{{3, 1}, {-2}, {5}}")]),
];

fn grouped(evaluator: &mut Evaluator, keys: &[Expr], items: &[Expr]) -> Outcome<Vec<Vec<Expr>>> {
    let groups = group(
        keys.iter().cloned().zip(items.iter().cloned()).take_while(|_| evaluator.tick().is_ok()),
    );
    evaluator.budget().check()?;
    Ok(groups.into_iter().map(|(_, class)| class).collect())
}

fn classes(
    evaluator: &mut Evaluator,
    items: &[Expr],
    test: Option<&Expr>,
) -> Outcome<Vec<Vec<Expr>>> {
    let Some(test) = test else { return grouped(evaluator, items, items) };
    let mut classes = Vec::<Vec<Expr>>::new();
    for item in items {
        match find(evaluator, classes.iter().map(|class| &class[0]), item, test)? {
            Some(place) => classes[place].push(item.clone()),
            None => classes.push(vec![item.clone()]),
        }
    }
    Ok(classes)
}

fn find<'a>(
    evaluator: &mut Evaluator,
    candidates: impl Iterator<Item = &'a Expr>,
    item: &Expr,
    test: &Expr,
) -> Outcome<Option<usize>> {
    for (place, candidate) in candidates.enumerate() {
        if evaluator.holds(test, [candidate.clone(), item.clone()])? {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

fn classes_by(evaluator: &mut Evaluator, args: &Args) -> Outcome<Vec<Vec<Expr>>> {
    let keys = keys(evaluator, &args[1], args.elements(0)?)?;
    grouped(evaluator, &keys, args[0].args())
}

fn firsts(classes: Vec<Vec<Expr>>) -> Vec<Expr> {
    classes.into_iter().map(|mut class| class.swap_remove(0)).collect()
}

pub(crate) fn same_test<'a>(args: &'a Args) -> Option<&'a Expr> {
    Some(args.option("SameTest")).filter(|test| !test.is(sym::Automatic))
}

fn distinct(evaluator: &mut Evaluator, args: &Args, lists: &[Expr]) -> Outcome<Vec<Expr>> {
    let mut items =
        sorted(evaluator, &Vec::from_iter(lists.iter().flat_map(Expr::args).cloned()), None)?;
    items.dedup();
    same_test(args)
        .map_or(Ok(items.clone()), |test| classes(evaluator, &items, Some(test)).map(firsts))
}

fn union(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    Ok(Expr::call(common_head(args, args.len())?, distinct(evaluator, args, args)?))
}

/// The elements of the first list that are in all the others, or in none.
fn compare(evaluator: &mut Evaluator, args: &Args, wanted: bool) -> Outcome {
    let (head, mut items) =
        (common_head(args, args.len())?, distinct(evaluator, args, &args[..1])?);
    for list in &args[1..] {
        let members: HashSet<_> = list.args().iter().collect();
        for item in std::mem::take(&mut items) {
            let is_member = match same_test(args) {
                Some(test) => find(evaluator, list.args().iter(), &item, test)?.is_some(),
                None => members.contains(&item),
            };
            items.extend((is_member == wanted).then_some(item));
        }
    }
    Ok(Expr::call(head, items))
}

fn subset_q(_: &mut Evaluator, args: &Args) -> Outcome {
    common_head(args, 2)?;
    let members: HashSet<_> = args[0].args().iter().collect();
    Ok(args[1].args().iter().all(|item| members.contains(item)).into())
}

fn split(evaluator: &mut Evaluator, args: &Args, keys: &[Expr], test: Option<&Expr>) -> Outcome {
    let (mut runs, mut start) = (vec![], 0);
    for end in 1..=keys.len() {
        let continues = match (keys.get(end - 1..=end), test) {
            (Some(pair), Some(test)) => evaluator.holds(test, pair.to_vec())?,
            (pair, _) => pair.is_some_and(|pair| pair[0] == pair[1]),
        };
        if !continues {
            runs.push(
                args[0].with_args(args[0].args()[std::mem::replace(&mut start, end)..end].to_vec()),
            );
        }
    }
    Ok(args[0].with_args(runs))
}

/// Each function divides the classes that those before it made.
fn refined(evaluator: &mut Evaluator, args: &Args, functions: &[Expr]) -> Outcome {
    args.elements(0)?;
    let Some((first, rest)) = functions.split_first() else { return Ok(args[0].clone()) };
    let classes = evaluator.apply(&args.head().into(), [args[0].clone(), first.clone()])?;
    let divided = |class: &Expr| args.call.with_args([class.clone(), Expr::list(rest.to_vec())]);
    Ok(classes.with_args(classes.args().iter().map(divided)))
}
