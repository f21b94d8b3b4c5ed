use std::hash::{BuildHasher, RandomState};

use habicht_expr::{Precision, Style, numeric};
use habicht_rings::{Random, primes};

use crate::lists::iteration::{dimensions, tabulate};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("SeedRandom", 0..=1, seed_random)
        .usage(
            "SeedRandom[n] makes the random numbers that follow repeatable; n is an integer or a \
             string. SeedRandom[] makes them unpredictable again.",
        )
        .examples(&[(
            "(SeedRandom[1]; RandomInteger[10^30]) == (SeedRandom[1]; RandomInteger[10^30])",
            "True",
        )]),
    Builtin::new("RandomInteger", 0..=2, random_integer)
        .usage(
            "RandomInteger[{min, max}] is a random integer in the range; max alone starts at 0, \
             and the default is 1. A second argument n or {m, n, …} asks for an array.",
        )
        .examples(&[("Union[RandomInteger[{-1, 1}, 200]]", "{-1, 0, 1}")]),
    Builtin::new("RandomReal", 0..=2, random_real)
        .usage("RandomReal[…] is like RandomInteger, for machine reals.")
        .examples(&[("2 <= RandomReal[{2, 3}] <= 3", "True")]),
    Builtin::new("RandomPrime", 1..=2, random_prime)
        .usage("RandomPrime[…] is like RandomInteger, for primes.")
        .examples(&[("RandomPrime[{90, 100}]", "97")]),
    Builtin::new("RandomChoice", 1..=2, random_choice)
        .usage("RandomChoice[list] is a random element. A second argument asks for an array.")
        .examples(&[("RandomChoice[{a}, 2]", "{a, a}")]),
    Builtin::new("RandomSample", 1..=2, random_sample)
        .usage("RandomSample[list] shuffles list. A second argument takes that many elements.")
        .examples(&[("Sort[RandomSample[{a, b, c}]]", "{a, b, c}")]),
];

fn seed_random(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    // Hashed by hand, since the standard hasher may change between releases.
    let hash = |text: String| {
        text.bytes().fold(0, |hash, byte| Random::new(hash ^ u64::from(byte)).word())
    };
    evaluator.random = Random::new(match args.first() {
        None => RandomState::new().hash_one(0),
        Some(seed @ (Expr::String(_) | Expr::Number(Number::Integer(_)))) => {
            hash(seed.to_text(Style::Full, evaluator.budget())?)
        }
        _ => return Err(args.wrong(0, "seed", "an integer or a string")),
    });
    Ok(sym::Null.into())
}

/// One draw, or the array of them that argument 2 asks for.
fn draws(
    evaluator: &mut Evaluator,
    args: &Args,
    mut draw: impl FnMut(&mut Evaluator) -> Outcome,
) -> Outcome {
    let sizes = if args.len() > 1 { dimensions(evaluator, args, 1)? } else { vec![] };
    tabulate(evaluator, &sym::List.into(), &sizes, &mut |evaluator, _| draw(evaluator))
}

fn range(args: &Args) -> [Expr; 2] {
    match args.first().map(|range| (range, range.as_pair(sym::List))) {
        Some((_, Some((low, high)))) => [low.clone(), high.clone()],
        Some((high, _)) => [0.into(), high.clone()],
        None => [0.into(), 1.into()],
    }
}

/// The least integer of the range, and how many there are.
fn integer_range(args: &Args) -> Outcome<(Integer, Integer)> {
    let [a, b] = range(args);
    let (a, b) = a
        .as_integer()
        .zip(b.as_integer())
        .ok_or_else(|| args.wrong(0, "udist", "an integer or a pair of integers"))?;
    Ok((a.min(b).clone(), (a - b).abs() + 1))
}

fn random_integer(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (least, count) = integer_range(args)?;
    draws(evaluator, args, |evaluator| Ok((&least + evaluator.random.integer_below(&count)).into()))
}

fn random_real(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let end = |end: Expr| {
        numeric::approximate(&end, Precision::Machine, evaluator.budget())?
            .filter(Number::is_real)
            .ok_or_else(|| args.wrong(0, "udist", "a real number or a pair of them"))
    };
    let [low, high] = range(args).map(end);
    let (low, high) = (low?, high?);
    draws(evaluator, args, |evaluator| {
        let fraction = Number::machine((evaluator.random.word() >> 11) as f64 * f64::EPSILON / 2.0);
        Ok((&low + &(&fraction * &(&high - &low))).into())
    })
}

fn random_prime(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (least, count) = integer_range(args)?;
    let (end, least) = (&least + count, least.max(2.into()));
    if primes::next_prime(&(&least - 1), evaluator.budget())? >= end {
        return Err(args.wrong(0, "noprime", "a range that holds a prime"));
    }
    draws(evaluator, args, |evaluator| {
        loop {
            evaluator.tick()?;
            let candidate = &least + evaluator.random.integer_below(&(&end - &least));
            if primes::is_prime(&candidate, evaluator.budget())? {
                return Ok(candidate.into());
            }
        }
    })
}

fn random_choice(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let items = args[0]
        .as_list()
        .filter(|items| !items.is_empty())
        .ok_or_else(|| args.wrong(0, "lrwl", "a nonempty list"))?;
    draws(evaluator, args, |evaluator| {
        Ok(items[evaluator.random.below(items.len() as u64) as usize].clone())
    })
}

fn random_sample(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut items = args.list(0)?.to_vec();
    let count = if args.len() > 1 { args.natural(1)? } else { items.len() };
    if count > items.len() {
        return Err(args.wrong(1, "smplen", "at most the length of the list"));
    }
    Ok(Expr::list(
        (0..count).map(|_| items.swap_remove(evaluator.random.below(items.len() as u64) as usize)),
    ))
}
