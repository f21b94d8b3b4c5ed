use habicht_expr::deep;

use crate::language::levels::{HEADS, Levels};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Map", 2..=3, |evaluator, args| map(evaluator, args, Levels::FIRST))
        .options(HEADS)
        .operator_form(1)
        .usage(
            "f /@ expr or Map[f, expr] applies f to each element.\n\
             Map[f, expr, levels] does so on the levels given as n (1 to n), {n} or {m, n}; level \
             -n holds the parts of depth n.",
        )
        .examples(&[("f /@ (a + b)", "f[a] + f[b]"), ("Map[f, {{a}, b}, {-1}]", "{{f[a]}, f[b]}")]),
    Builtin::new("MapAll", 2..=2, |evaluator, args| map(evaluator, args, Levels::ALL))
        .options(HEADS)
        .operator_form(1)
        .usage("f //@ expr applies f to every part and to the whole.")
        .examples(&[("f //@ {a}", "f[{f[a]}]")]),
    Builtin::new("MapIndexed", 2..=3, map_indexed)
        .options(HEADS)
        .operator_form(1)
        .usage(
            "MapIndexed[f, expr] and MapIndexed[f, expr, levels] give f each part and its \
             position.",
        )
        .examples(&[("MapIndexed[f, {a, b}]", "{f[a, {1}], f[b, {2}]}")]),
    Builtin::new("Apply", 2..=3, |evaluator, args| apply(evaluator, args, Levels::TOP))
        .options(HEADS)
        .operator_form(1)
        .usage(
            "f @@ expr or Apply[f, expr] puts f in place of the head.\n\
             Apply[f, expr, levels] does so on the levels given.",
        )
        .examples(&[("Plus @@ {1, 2, x}", "3 + x")]),
    Builtin::new("MapApply", 2..=2, |evaluator, args| apply(evaluator, args, Levels::FIRST))
        .operator_form(1)
        .usage("f @@@ expr puts f in place of the head of each element.")
        .examples(&[("Power @@@ {{2, 3}, {x, 2}}", "{8, x^2}")]),
    Builtin::new("Scan", 2..=3, scan)
        .options(HEADS)
        .operator_form(1)
        .usage("Scan[f, expr] and Scan[f, expr, levels] evaluate f on each part, for its effects.")
        .examples(&[("Scan[Print, {1, 2}]", "1\n2\n")]),
    Builtin::new("Level", 2..=3, level)
        .options(HEADS)
        .usage(
            "Level[expr, levels] lists the parts on the levels.\n\
             Level[expr, levels, f] applies f to their sequence.",
        )
        .examples(&[("Level[1 + x^2, {-1}]", "{1, x, 2}")]),
    Builtin::new("MapThread", 2..=3, map_thread)
        .operator_form(1)
        .usage(
            "MapThread[f, {{a1, a2, …}, {b1, b2, …}, …}] is {f[a1, b1, …], f[a2, b2, …], …}.\n\
             MapThread[f, arrays, n] pairs the parts on level n.",
        )
        .examples(&[("MapThread[Rule, {{x, y}, {1, 2}}]", "{x -> 1, y -> 2}")]),
    Builtin::new("Thread", 1..=2, |_, args| {
        habicht_eval::thread(&args[0], args.get(1).unwrap_or(&sym::List.into()))
    })
    .usage(
        "Thread[f[args]] applies f across the lists among its arguments.\n\
             Thread[f[args], h] does so across the arguments with head h.",
    )
    .examples(&[("Thread[{x, y} == 0]", "{x == 0, y == 0}")]),
    Builtin::new("Outer", 2..=ANY, outer)
        .usage(
            "Outer[f, list1, list2, …] applies f to every combination of elements.\n\
             Outer[f, list1, …, n] takes the parts on level n as elements; there may be one n for \
             each list.",
        )
        .examples(&[("Outer[Times, {1, 2}, {x, y}]", "{{x, y}, {2 x, 2 y}}")]),
    Builtin::new("Distribute", 1..=2, distribute)
        .usage(
            "Distribute[f[a + b, …]] distributes f over sums.\n\
             Distribute[expr, g] distributes over the head g.",
        )
        .examples(&[("Distribute[f[a + b, c]]", "f[a, c] + f[b, c]")]),
];

fn map(evaluator: &mut Evaluator, args: &Args, default: (i64, i64)) -> Outcome {
    Levels::read(args, 2, default)?
        .map(evaluator, &args[1], &mut |_, part, _| Ok(Expr::call(args[0].clone(), [part])))
}

fn map_indexed(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    Levels::read(args, 2, Levels::FIRST)?.map(evaluator, &args[1], &mut |_, part, position| {
        Ok(Expr::call(args[0].clone(), [part, Expr::list(position.to_vec())]))
    })
}

fn apply(evaluator: &mut Evaluator, args: &Args, default: (i64, i64)) -> Outcome {
    Levels::read(args, 2, default)?.map(evaluator, &args[1], &mut |_, part, _| {
        Ok(part.as_call().map_or(part.clone(), |call| Expr::call(args[0].clone(), call.iter())))
    })
}

fn scan(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let levels = Levels::read(args, 2, Levels::FIRST)?;
    match levels.scan(evaluator, &args[1], &mut |evaluator, part, _| {
        evaluator.apply(&args[0], [part.clone()]).map(|_| true)
    }) {
        Err(Stop::Return(value)) => Ok(value),
        outcome => outcome.map(|()| sym::Null.into()),
    }
}

fn level(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut parts = vec![];
    Levels::read(args, 1, Levels::FIRST)?.scan(evaluator, &args[0], &mut |_, part, _| {
        parts.push(part.clone());
        Ok(true)
    })?;
    Ok(Expr::call(args.get(2).cloned().unwrap_or(sym::List.into()), parts))
}

fn map_thread(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    fn across(
        evaluator: &Evaluator,
        args: &Args,
        arrays: Vec<Expr>,
        depths: [usize; 2],
    ) -> Outcome {
        let [depth, wanted] = depths;
        if depth == wanted {
            return Ok(Expr::call(args[0].clone(), arrays));
        }
        evaluator.budget().check()?;
        let length = arrays.first().map_or(0, Expr::length);
        if !arrays.iter().all(|array| array.has_head(sym::List) && array.length() == length) {
            let expected = format!("a list of arrays that agree in shape down to level {wanted}");
            return Err(args.wrong(1, "mptc", &expected));
        }
        let entry = |index: usize| {
            let parts = arrays.iter().map(|array| array.args()[index].clone()).collect();
            across(evaluator, args, parts, [depth + 1, wanted])
        };
        deep(|| Expr::try_list((0..length).map(entry)))
    }
    let depth = if args.len() > 2 { args.natural(2)? } else { 1 };
    across(evaluator, args, args.list(1)?.to_vec(), [0, depth])
}

fn outer(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    struct Outer<'a> {
        function: &'a Expr,
        head: Expr,
        arrays: Vec<(&'a Expr, usize)>,
    }
    impl Outer<'_> {
        fn descend(
            &self,
            evaluator: &mut Evaluator,
            part: &Expr,
            depth: usize,
            chosen: &[Expr],
        ) -> Outcome {
            if depth > 0 && part.as_call().is_some_and(|call| *call.head() == self.head) {
                return deep(|| {
                    Expr::try_call(
                        self.head.clone(),
                        part.args()
                            .iter()
                            .map(|inner| self.descend(evaluator, inner, depth - 1, chosen)),
                    )
                });
            }
            let chosen = [chosen, std::slice::from_ref(part)].concat();
            match self.arrays.get(chosen.len()) {
                Some(&(next, depth)) => deep(|| self.descend(evaluator, next, depth, &chosen)),
                None => evaluator.tick().and_then(|()| evaluator.apply(self.function, chosen)),
            }
        }
    }
    args.elements(1)?;
    let head = args[1].head();
    let end = (1..args.len())
        .find(|&index| args[index].as_call().is_none() || args[index].head() != head)
        .unwrap_or(args.len());
    let depths: Option<Vec<_>> = args[end..].iter().map(Expr::as_count).collect();
    let depths = depths.filter(|depths| depths.len() < 2 || depths.len() == end - 1);
    let depths = depths.ok_or_else(|| {
        args.wrong(end, "heads", &format!("a level, or an expression with the head {head}"))
    })?;
    evaluator
        .budget()
        .check_list_length(args[1..end].iter().map(|array| array.length() as f64).product())?;
    let arrays: Vec<_> = args[1..end]
        .iter()
        .zip(depths.iter().copied().cycle().chain(std::iter::repeat(ANY)))
        .collect();
    let (first, depth) = arrays[0];
    Outer { function: &args[0], head, arrays }.descend(evaluator, first, depth, &[])
}

fn distribute(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let over = if args.len() > 1 { args.symbol(1)? } else { sym::Plus };
    if !args[0].args().iter().any(|part| part.has_head(over)) {
        return Ok(args[0].clone());
    }
    let choices: Vec<_> = args[0].args().iter().map(|part| part.operands(over)).collect();
    Ok(Expr::call(over, super::combinatorial::combinations(evaluator, &args[0].head(), &choices)?))
}
