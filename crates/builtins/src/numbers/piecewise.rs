use habicht_expr::numeric;

use crate::language::comparison::{compare, equal, sign};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Piecewise", 1..=2, piecewise)
        .with(Attributes::HoldAll)
        .usage(
            "Piecewise[{{value1, test1}, …}] is the first value whose test is True, or else 0 or \
             a second argument.",
        )
        .examples(&[(
            "Piecewise[{{a, 1 > 2}, {b, x > 0}, {c, True}}]",
            "Piecewise[{{b, x > 0}}, c]",
        )]),
    Builtin::new("UnitStep", 1..=1, |evaluator, args| {
        Ok(i64::from(sign(evaluator, &args[0])?.or_stay()?.is_ge()).into())
    })
    .with(NUMERIC)
    .usage("UnitStep[x] is 0 for a negative x and otherwise 1.")
    .examples(&[("UnitStep[{-1, 0, Pi}]", "{0, 1, 1}")]),
    Builtin::new("Unitize", 1..=1, |evaluator, args| {
        Ok(i64::from(!equal(evaluator, &args[0], &0.into())?.or_stay()?).into())
    })
    .with(NUMERIC)
    .usage("Unitize[x] is 0 for 0 and 1 for any other number.")
    .examples(&[("Unitize[{0, 12, -4}]", "{0, 1, 1}")]),
    Builtin::new("Clip", 1..=2, clip)
        .with(Attributes::NumericFunction)
        .usage(
            "Clip[x, {min, max}] is the point of the interval nearest to x; the default is {-1, \
             1}.",
        )
        .examples(&[("Clip[{-3, 1/2, Pi}]", "{-1, 1/2, 1}")]),
    Builtin::inert("Integers").usage("Integers is the domain of the integers."),
    Builtin::inert("Rationals").usage("Rationals is the domain of the integers and fractions."),
    Builtin::new("Element", 2..=2, element)
        .usage(
            "Element[x, domain] tells whether the number x is in Integers, Rationals, Reals or \
             Complexes, where that is plain.",
        )
        .examples(&[(
            "{Element[1/2, Integers], Element[Sqrt[2], Reals], Element[x, Reals]}",
            "{False, True, Element[x, Reals]}",
        )]),
];

fn piecewise(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let cases =
        if args[0].has_head(sym::List) { args[0].clone() } else { evaluator.evaluate(&args[0])? };
    let (mut open, mut default) = (vec![], args.get(1).cloned().unwrap_or(0.into()));
    for case in cases.operands(sym::List) {
        let (value, test) =
            case.as_pair(sym::List).ok_or_else(|| args.wrong(0, "pairs", "a list of pairs"))?;
        let test = evaluator.evaluate(test)?;
        match test.as_bool() {
            Some(false) => {}
            Some(true) => {
                default = value.clone();
                break;
            }
            None => open.push(Expr::list([evaluator.evaluate(value)?, test])),
        }
    }
    if open.is_empty() {
        return Ok(default);
    }
    Some(args.call.with_args([Expr::list(open), evaluator.evaluate(&default)?]))
        .filter(|rest| rest != args.call)
        .or_stay()
}

fn clip(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    if let Some(items) = args[0].as_list() {
        return Ok(Expr::list(
            items
                .iter()
                .map(|item| args.call.with_args([std::slice::from_ref(item), &args[1..]].concat())),
        ));
    }
    let interval = args.get(1).cloned().unwrap_or(Expr::list([-1, 1]));
    let (low, high) =
        interval.as_pair(sym::List).ok_or_else(|| args.wrong(1, "rtwo", "a pair {min, max}"))?;
    let (above, below) = (
        compare(evaluator, &args[0], high)?.or_stay()?.is_gt(),
        compare(evaluator, &args[0], low)?.or_stay()?.is_lt(),
    );
    Ok(if above {
        high
    } else if below {
        low
    } else {
        &args[0]
    }
    .clone())
}

fn element(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (x, number) = (&args[0], args[0].as_number());
    numeric::is_numeric(x).then_some(()).or_stay()?;
    let exact = number.filter(|number| number.is_exact());
    let verdict = match &*args[1].as_symbol().or_stay()?.name() {
        "Integers" => exact.map(|number| number.as_integer().is_some()),
        "Rationals" => exact.map(Number::is_real),
        "Reals" => number.map(Number::is_real).or(sign(evaluator, x)?.map(|_| true)),
        "Complexes" => Some(true),
        _ => None,
    };
    verdict.map(Expr::from).or_stay()
}
