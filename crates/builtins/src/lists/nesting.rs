use super::sets::{SAME_TEST, same_test};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Nest", 3..=3, |evaluator, args| nest(evaluator, args, Trail::last()))
        .usage("Nest[f, x, n] applies f to x, n times over.")
        .examples(&[("Nest[f, x, 3]", "f[f[f[x]]]")]),
    Builtin::new("NestList", 3..=3, |evaluator, args| nest(evaluator, args, Trail::all()))
        .usage("NestList[f, x, n] lists x and the results of applying f up to n times.")
        .examples(&[("NestList[2 # &, 1, 4]", "{1, 2, 4, 8, 16}")]),
    Builtin::new("NestWhile", 3..=6, |evaluator, args| nest_while(evaluator, args, false))
        .usage(
            "NestWhile[f, x, test] applies f as long as test gives True.\n\
             NestWhile[f, x, test, m, max, n] tests the last m results (or All), stops after max \
             steps, and then takes n more, or -n back.",
        )
        .examples(&[("NestWhile[#/2 &, 96, EvenQ]", "3")]),
    Builtin::new("NestWhileList", 3..=6, |evaluator, args| nest_while(evaluator, args, true))
        .usage("NestWhileList[f, x, test, …] lists all the results of NestWhile.")
        .examples(&[("NestWhileList[Mod[3 #, 7] &, 1, Unequal, All]", "{1, 3, 2, 6, 4, 5, 1}")]),
    Builtin::new("FixedPoint", 2..=3, |evaluator, args| {
        fixed_point(evaluator, args, Trail::last())
    })
    .options(SAME_TEST)
    .usage(
        "FixedPoint[f, x] applies f until the result no longer changes.\n\
             FixedPoint[f, x, n] stops after n steps at most.",
    )
    .examples(&[("FixedPoint[Floor[(# + 1000/#)/2] &, 1000]", "31")]),
    Builtin::new("FixedPointList", 2..=3, |evaluator, args| {
        fixed_point(evaluator, args, Trail::all())
    })
    .options(SAME_TEST)
    .usage("FixedPointList[f, x, …] lists all the results of FixedPoint.")
    .examples(&[("FixedPointList[Floor[#/2] &, 5]", "{5, 2, 1, 0, 0}")]),
    Builtin::new("Fold", 2..=3, |evaluator, args| fold(evaluator, args, Trail::last()))
        .operator_form(1)
        .usage(
            "Fold[f, x, {a, b, …}] is f[f[x, a], b] and so on.\n\
             Fold[f, list] starts from the first element.",
        )
        .examples(&[("Fold[#1 x + #2 &, {1, 2, 3}]", "3 + x (2 + x)")]),
    Builtin::new("FoldList", 2..=3, |evaluator, args| fold(evaluator, args, Trail::all()))
        .operator_form(1)
        .usage("FoldList[f, x, list] and FoldList[f, list] list all the results of Fold.")
        .examples(&[("FoldList[Times, 1, {2, 3, 4}]", "{1, 2, 6, 24}")]),
];

/// The results of an iteration: all of them, or only the latest.
struct Trail {
    results: Vec<Expr>,
    keeps_all: bool,
}

impl Trail {
    fn all() -> Self {
        Self { results: vec![], keeps_all: true }
    }

    fn last() -> Self {
        Self { results: vec![], keeps_all: false }
    }

    fn push(&mut self, evaluator: &mut Evaluator, result: Expr) -> Outcome {
        evaluator.tick()?;
        if !self.keeps_all {
            self.results.clear();
        } else if self.results.len().is_multiple_of(1 << 16) {
            evaluator.budget().check_list_length(self.results.len() as f64)?;
        }
        self.results.push(result.clone());
        Ok(result)
    }

    fn step(
        &mut self,
        evaluator: &mut Evaluator,
        function: &Expr,
        arguments: impl IntoIterator<Item = Expr>,
    ) -> Outcome {
        let result = evaluator.apply(function, arguments)?;
        self.push(evaluator, result)
    }

    fn finish(mut self) -> Outcome {
        if self.keeps_all { Ok(Expr::list(self.results)) } else { self.results.pop().or_stay() }
    }
}

fn nest(evaluator: &mut Evaluator, args: &Args, mut trail: Trail) -> Outcome {
    let count = args.natural(2)?;
    if trail.keeps_all {
        evaluator.budget().check_list_length(count as f64)?;
    }
    let start = trail.push(evaluator, args[1].clone())?;
    (0..count).try_fold(start, |value, _| trail.step(evaluator, &args[0], [value]))?;
    trail.finish()
}

fn nest_while(evaluator: &mut Evaluator, args: &Args, lists: bool) -> Outcome {
    let (least, most) = match args.get(3).map(|count| count.operands(sym::List)) {
        None => (1, 1),
        Some([all]) if all.is(sym::All) => (1, ANY),
        Some([least, most]) => least
            .as_usize()
            .zip(most.as_count())
            .ok_or_else(|| args.wrong(3, "nwargs", "a pair of counts"))?,
        _ => (args.natural(3)?, args.natural(3)?),
    };
    let (steps, extra) =
        (args.count_or_all(4)?, if args.len() > 5 { args.small_integer(5)? } else { 0 });
    let mut trail = if lists || most != 1 || extra < 0 { Trail::all() } else { Trail::last() };
    let mut value = trail.push(evaluator, args[1].clone())?;
    for step in 0..steps {
        let recent = trail.results[trail.results.len().saturating_sub(most)..].to_vec();
        if step + 1 >= least && !evaluator.holds(&args[2], recent)? {
            break;
        }
        value = trail.step(evaluator, &args[0], [value])?;
    }
    (0..extra).try_fold(value, |value, _| trail.step(evaluator, &args[0], [value]))?;
    trail.results.truncate(trail.results.len().saturating_add_signed(extra.min(0) as isize));
    Trail { keeps_all: lists, ..trail }.finish()
}

fn fixed_point(evaluator: &mut Evaluator, args: &Args, mut trail: Trail) -> Outcome {
    let test = same_test(args).cloned().unwrap_or(sym::SameQ.into());
    let mut value = trail.push(evaluator, args[1].clone())?;
    for _ in 0..args.count_or_all(2)? {
        let next = trail.step(evaluator, &args[0], [value.clone()])?;
        if evaluator.holds(&test, [std::mem::replace(&mut value, next.clone()), next])? {
            break;
        }
    }
    trail.finish()
}

fn fold(evaluator: &mut Evaluator, args: &Args, mut trail: Trail) -> Outcome {
    let list = args.len() - 1;
    let mut items = args[1..list].iter().chain(args.elements(list)?).cloned();
    if let Some(first) = items.next() {
        let start = trail.push(evaluator, first)?;
        items.try_fold(start, |value, item| trail.step(evaluator, &args[0], [value, item]))?;
    }
    if trail.keeps_all { Ok(args[list].with_args(trail.results)) } else { trail.finish() }
}
