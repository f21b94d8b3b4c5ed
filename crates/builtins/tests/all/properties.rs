//! Seeded tests of what must hold for all expressions.

use habicht_rings::testing::rounds;
use std::hash::{BuildHasher, RandomState};

use habicht_eval::Evaluator;
use habicht_expr::{Expr, Style, numeric, parse};
use habicht_rings::ball::Balls;
use habicht_rings::{Budget, Random};

const NUMBERS: &str =
    "{0, 1, -1, 2, -2, 3, 6, 8, -12, 1/2, -1/2, 1/3, -2/3, 5/4, -1/6, I, -I/2, 2 I, 1 + I, Pi, E}";

fn evaluator() -> Evaluator {
    Evaluator::new(habicht_builtins::all(), Box::new(drop))
}

/// A random tree whose calls are copies of the `shapes` with other arguments.
fn tree(random: &mut Random, shapes: &Expr, leaves: &Expr, depth: u64) -> Expr {
    let from = if depth == 0 { leaves } else { shapes };
    let chosen = &from.args()[random.below(from.length() as u64) as usize];
    let mut fill = |part: &Expr| match part.as_symbol().is_some_and(|name| name.name() == "hole") {
        true => {
            let depth = random.below(depth);
            tree(random, shapes, leaves, depth)
        }
        false => part.clone(),
    };
    chosen.map(&mut fill)
}

/// Arithmetic on the leaves, as written and as evaluated.
fn arithmetic(leaves: &str, count: usize) -> Vec<(Expr, Expr)> {
    let (mut evaluator, mut random) = (evaluator(), Random::new(1));
    let shapes = "{hole + hole, hole + hole + hole, hole hole, hole hole hole, -hole, hole^-1, hole^2, hole^half, hole^third, hole^hole}";
    let shapes = format!("With[{{half = 1/2, third = -2/3}}, Hold[{shapes}]]");
    let [shapes, leaves] =
        [&shapes, leaves].map(|text| evaluator.evaluate(&parse(text).unwrap()).unwrap());
    evaluator.evaluate(&parse("$IntegerBitsLimit = 1000").unwrap()).unwrap();
    let pair = |_| {
        let written = tree(&mut random, &shapes.args()[0], &leaves, 4);
        Some((
            written.clone(),
            evaluator.listen(&written, None, true).ok().filter(|(_, had_message)| !had_message)?.0,
        ))
    };
    (0..count).filter_map(pair).collect()
}

#[test]
fn printing_then_parsing_gives_the_same_value() {
    let mut evaluator = evaluator();
    let leaves = format!("Join[{NUMBERS}, {{x, y, x, y, z, x, y, f[x], {{x, 1}}, \"a\\\"b\"}}]");
    let reals = arithmetic("{x, y, 0.1, -2.5, 1.*^-9, 3.*^20, 2, -1/3, I}", 1000);
    for (_, value) in arithmetic(&leaves, 5000).into_iter().chain(reals) {
        for style in [Style::Plain, Style::Input, Style::Full] {
            let text = value.to_text(style, &Budget::default()).unwrap();
            // Plain text rounds the reals that are beyond the machine's range.
            if style != Style::Plain || !text.contains("*^") {
                let again = evaluator.evaluate(&parse(&text).unwrap()).unwrap();
                assert_eq!(again, value, "{text}");
            }
        }
    }
}

#[test]
fn printing_then_parsing_gives_the_same_syntax() {
    let shapes = "{hole -> hole, hole :> hole, hole /. hole, hole && hole, hole || hole, !hole, hole == hole, hole < hole <= hole,
        hole === hole, hole &, hole /@ hole, hole @@ hole, hole = hole, hole := hole, hole += hole, hole++, --hole, hole!, hole . hole,
        hole <> hole, hole | hole, hole /; hole, hole?hole, hole.., x:hole, hole[hole], hole[[hole]], {hole, hole}, hole ;; hole,
        (hole; hole), (hole;), hole + hole, hole hole, hole^hole, hole =., hole @* hole, Optional[hole, hole], Information[hole]}";
    let (shapes, leaves) = (
        parse(shapes).unwrap(),
        parse("{a, b, 2, 0.5, \"s\", #1, ##2, _, x_, x__h, x_., f::tag}").unwrap(),
    );
    let mut random = Random::new(2);
    for _ in 0..rounds(20_000) {
        let expr = tree(&mut random, &shapes, &leaves, 3);
        for style in [Style::Plain, Style::Exact, Style::Full] {
            let text = expr.to_text(style, &Budget::default()).unwrap();
            let full = expr.to_text(Style::Full, &Budget::default()).unwrap();
            assert_eq!(parse(&text).as_ref(), Ok(&expr), "{full}");
        }
    }
}

#[test]
fn simplification_keeps_the_numerical_value() {
    let (budget, mut compared) = (Budget::default(), 0);
    let balls = Balls { bits: 200, budget: &budget };
    for (written, value) in arithmetic(NUMBERS, 4000) {
        if let (Some(a), Some(b)) =
            (numeric::enclose(&written, &balls), numeric::enclose(&value, &balls))
        {
            assert!(!balls.subtract(&a, &b).excludes_zero(), "{written} became {value}");
            compared += 1;
        }
    }
    assert!(compared > 2000);
}

#[test]
fn the_canonical_order_is_total() {
    let mut values: Vec<_> = arithmetic("{x, y, x, z, f[x], f[2], 1, -1, 2, 1/2, I}", 600)
        .into_iter()
        .map(|pair| pair.1)
        .collect();
    values.sort_by(Expr::order);
    for (index, a) in values.iter().enumerate() {
        for b in &values[index..] {
            assert!(a.order(b).is_le() && a.order(b).is_eq() == (a == b), "{a} and {b}");
        }
    }
}

#[test]
fn values_follow_the_definitions_of_the_kernel_that_evaluates_them() {
    let (mut first, mut second) = (evaluator(), evaluator());
    let run =
        |evaluator: &mut Evaluator, text: &str| evaluator.evaluate(&parse(text).unwrap()).unwrap();
    run(&mut second, "x = 2");
    let value = run(&mut first, "g[x^2 + y]");
    run(&mut first, "unrelated = 1");
    assert!(first.is_value(&value));
    assert_eq!(second.evaluate(&value).unwrap().to_string(), "g[4 + y]");
    assert_eq!(
        run(&mut first, "h[_] /; flag := 0; kept = {h[1]}; flag = True; kept").to_string(),
        "{0}"
    );
    run(&mut first, "y = 1");
    assert_eq!(first.evaluate(&value).unwrap().to_string(), "g[1 + x^2]");
}

#[test]
fn a_million_levels_do_not_overflow_the_stack() {
    let nest = || (0..1_000_000).fold(Expr::from(0), |inner, _| Expr::list([inner]));
    let (a, b) = (nest(), nest());
    assert!(a == b && a.order(&b).is_eq());
    assert_eq!(a.to_string().len(), 2_000_001);
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(a), hasher.hash_one(b));
}
