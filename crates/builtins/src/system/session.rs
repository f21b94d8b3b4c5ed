use std::time::{Duration, Instant};

use habicht_expr::{Precision, numeric};
use habicht_rings::Budget;

use crate::prelude::*;

macro_rules! limit {
    ($symbol:ident) => {
        Builtin::constant(concat!("$", stringify!($symbol)), |evaluator| {
            evaluator.limit(sym::$symbol).unwrap_or(sym::Null.into())
        })
    };
}

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Out", 0..=1, out)
        .with(Attributes::Listable)
        .usage(
            "%n or Out[n] is the value of input n. % is the last value, %% the one before, and \
             Out[-k] the kth from last.",
        )
        .examples(&[("2 + 3", "5"), ("%^2", "25"), ("% + %%", "30")]),
    Builtin::constant("$Line", |evaluator| (evaluator.history.len() + 1).into())
        .usage("$Line is the number of the current input.")
        .examples(&[("$Line > 0", "True")]),
    Builtin::new("Quit", 0..=1, quit)
        .usage("Quit or Quit[] ends the session, and Quit[n] does so with exit status n.")
        .examples(&[("If[1 > 2, Quit[1]]", "")]),
    Builtin::new("Exit", 0..=1, quit)
        .usage("Exit is another name for Quit.")
        .examples(&[("If[1 > 2, Exit[]]", "")]),
    Builtin::new("AbsoluteTiming", 1..=1, absolute_timing)
        .with(Attributes::HoldAll)
        .with(Attributes::SequenceHold)
        .usage("AbsoluteTiming[expr] is {seconds, value}, by the clock on the wall.")
        .examples(&[("Last[AbsoluteTiming[2^10]]", "1024")]),
    Builtin::new("Timing", 1..=1, timing)
        .with(Attributes::HoldAll)
        .with(Attributes::SequenceHold)
        .usage("Timing[expr] is {seconds, value}, counting the processor time of all threads.")
        .examples(&[("First[Timing[Pause[0.01]]] >= 0", "True")]),
    Builtin::new("RepeatedTiming", 1..=2, repeated_timing)
        .with(Attributes::HoldFirst)
        .with(Attributes::SequenceHold)
        .usage(
            "RepeatedTiming[expr, s] evaluates expr again and again for s seconds, by default \
             0.5, and gives {median time, value}.",
        )
        .examples(&[("Last[RepeatedTiming[2^10, 0.001]]", "1024")]),
    Builtin::new("Pause", 1..=1, pause)
        .usage("Pause[s] waits for s seconds.")
        .examples(&[("First[AbsoluteTiming[Pause[0.01]]] >= 0.01", "True")]),
    Builtin::new("Abort", 0..=0, |_, _| Err(Stop::Abort))
        .usage("Abort[] stops the evaluation, as Ctrl-C does.")
        .examples(&[("Abort[]; 1", "$Aborted")]),
    Builtin::inert("$Aborted").usage("$Aborted is the value of an evaluation that was stopped."),
    Builtin::new("CheckAbort", 2..=2, check_abort)
        .with(Attributes::HoldAll)
        .usage(
            "CheckAbort[expr, other] is other if expr is aborted from within. Ctrl-C cannot be \
             caught.",
        )
        .examples(&[("CheckAbort[Abort[], stopped]", "stopped")]),
    Builtin::new("TimeConstrained", 2..=3, time_constrained)
        .with(Attributes::HoldAll)
        .usage(
            "TimeConstrained[expr, s] stops expr after s seconds and gives $Aborted, or a third \
             argument.",
        )
        .examples(&[("TimeConstrained[While[True], 0.01]", "$Aborted")]),
    Builtin::new("MemoryConstrained", 2..=3, memory_constrained)
        .with(Attributes::HoldAll)
        .usage(
            "MemoryConstrained[expr, b] stops expr when the process would grow by more than b \
             bytes and gives $Aborted, or a third argument.",
        )
        .examples(&[("MemoryConstrained[Range[10^7], 10^6, tooLarge]", "tooLarge")]),
    limit!(RecursionLimit)
        .usage(
            "$RecursionLimit is how many evaluations may be under way, one inside another. Like \
             the other limits it can be set to an integer or to Infinity, also in Block.",
        )
        .examples(&[(
            "f[n_] := 1 + f[n]; Block[{$RecursionLimit = 100}, Quiet[f[0]]]",
            "$Aborted",
        )]),
    limit!(IterationLimit)
        .usage("$IterationLimit is how often one expression may be rewritten in a row.")
        .examples(&[("$IterationLimit", "1000000")]),
    limit!(NestingLimit)
        .usage("$NestingLimit is how deeply the parts of an input or a value may be nested.")
        .examples(&[("$NestingLimit", "100000")]),
    limit!(IntegerBitsLimit)
        .usage("$IntegerBitsLimit is the most bits that an integer may have.")
        .examples(&[("$IntegerBitsLimit == 2^30", "True")]),
    limit!(ListLengthLimit)
        .usage("$ListLengthLimit is the most elements that a list or an array may have.")
        .examples(&[(
            "Block[{$ListLengthLimit = 50}, Range[99];]",
            "Range::toobig: The list length would be about 99, above the limit of 50.\n",
        )]),
    limit!(DegreeLimit)
        .usage("$DegreeLimit is the highest degree of a polynomial that is laid out densely.")
        .examples(&[("$DegreeLimit", "10000000")]),
    limit!(TermLimit)
        .usage("$TermLimit is the most terms that a polynomial may have.")
        .examples(&[("$TermLimit", "50000000")]),
];

fn out(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let n = args.first().map_or(Some(-1), Expr::as_i64).or_stay()?;
    let line = if n < 0 { (evaluator.history.len() as i64 + 1 + n).max(0) } else { n };
    let value = (line as usize).checked_sub(1).and_then(|index| evaluator.history.get(index));
    // A new node each time, so that the source is never taken for a value.
    Ok(value.cloned().unwrap_or_else(|| Expr::call(sym::Out, [line.into()])))
}

fn quit(_: &mut Evaluator, args: &Args) -> Outcome {
    let status = args.first().map_or(Some(0), |status| status.as_i64()?.try_into().ok());
    Err(Stop::Quit(status.ok_or_else(|| args.wrong(0, "status", "an integer from 0 to 255"))?))
}

fn timed(spent: Duration, value: Expr) -> Expr {
    Expr::list([Number::machine(spent.as_nanos() as f64 / 1e9).into(), value])
}

fn absolute_timing(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let started = Instant::now();
    evaluator.evaluate(&args[0]).map(|value| timed(started.elapsed(), value))
}

fn timing(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let started = cpu_time::ProcessTime::now();
    evaluator.evaluate(&args[0]).map(|value| timed(started.elapsed(), value))
}

fn repeated_timing(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    const MOST_RUNS: usize = 1 << 20;
    let length =
        if args.len() > 1 { seconds(evaluator, args, 1)? } else { Duration::from_millis(500) };
    let (began, mut times) = (Instant::now(), vec![]);
    loop {
        evaluator.tick()?;
        let started = Instant::now();
        let value = evaluator.evaluate(&args[0])?;
        times.push(started.elapsed());
        if began.elapsed() >= length || times.len() == MOST_RUNS {
            times.sort();
            return Ok(timed(times[times.len() / 2], value));
        }
    }
}

/// A non-negative amount, which may be infinite.
fn amount(evaluator: &mut Evaluator, args: &Args, index: usize) -> Outcome<f64> {
    let value = evaluator.evaluate(&args[index])?;
    let number = numeric::approximate(&value, Precision::Machine, evaluator.budget())?
        .filter(|number| number.sign() >= Some(0));
    let infinite = (value.infinite_sign() == Some(1)).then_some(f64::INFINITY);
    number
        .map(|number| number.to_f64())
        .or(infinite)
        .ok_or_else(|| args.wrong(index, "numnm", "a non-negative number"))
}

fn seconds(evaluator: &mut Evaluator, args: &Args, index: usize) -> Outcome<Duration> {
    Ok(Duration::try_from_secs_f64(amount(evaluator, args, index)?).unwrap_or(Duration::MAX))
}

fn pause(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (length, started) = (seconds(evaluator, args, 0)?, Instant::now());
    while let Some(left) = length.checked_sub(started.elapsed()) {
        std::thread::sleep(left.min(Duration::from_millis(10)));
        evaluator.budget().check()?;
    }
    Ok(sym::Null.into())
}

fn check_abort(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    match evaluator.evaluate(&args[0]) {
        Err(Stop::Abort) if evaluator.budget().check().is_ok() => Ok(args[1].clone()),
        outcome => outcome,
    }
}

fn constrained(
    evaluator: &mut Evaluator,
    args: &Args,
    budget: &Budget,
    is_ours: fn(&Stop) -> bool,
) -> Outcome {
    let outcome = evaluator.with_budget(budget, |evaluator| evaluator.evaluate(&args[0]));
    if !outcome.as_ref().is_err_and(is_ours) {
        return outcome;
    }
    // The limit that was reached may be one from further out.
    evaluator.budget().check()?;
    Ok(args.get(2).cloned().unwrap_or(sym::Aborted.into()))
}

fn time_constrained(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let limit = seconds(evaluator, args, 1)?;
    constrained(evaluator, args, &evaluator.budget().with_time_limit(limit), |stop| {
        matches!(stop, Stop::TimeLimit)
    })
}

fn memory_constrained(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let limit = amount(evaluator, args, 1)? as u64;
    constrained(evaluator, args, &evaluator.budget().with_memory_limit(limit), |stop| {
        matches!(stop, Stop::MemoryLimit)
    })
}
