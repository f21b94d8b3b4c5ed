use std::cmp::Ordering;

use habicht_expr::{Precision, bridge, deep, numeric};
use habicht_rings::ball::Rectangle;

use super::regrouping::flatten_into;
use crate::prelude::*;

const EXTREME: Attributes = COMMUTATIVE.union(Attributes::NumericFunction);

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("SameQ", 0..=ANY, |_, args| {
        Ok(args.windows(2).all(|pair| is_same(&pair[0], &pair[1])).into())
    })
    .usage("a === b tells whether a and b are the same expression.")
    .examples(&[("{x + y === y + x, 1 === 1.}", "{True, False}")]),
    Builtin::new("UnsameQ", 0..=ANY, unsame_q)
        .usage("a =!= b tells whether a and b are different expressions.")
        .examples(&[("x =!= y", "True")]),
    Builtin::new("Equal", 0..=ANY, chain)
        .usage(
            "a == b is True or False if that can be decided, and otherwise stays as an equation. \
             Machine reals may differ in their last seven bits.",
        )
        .examples(&[("{1/2 == 0.5, Sqrt[2] == 7/5, x == 1}", "{True, False, x == 1}")]),
    Builtin::new("Unequal", 0..=ANY, unequal)
        .usage("a != b != … tells whether no two are equal.")
        .examples(&[("{1 != 2 != 1, Pi != 3}", "{False, True}")]),
    Builtin::new("Less", 0..=ANY, chain)
        .usage("a < b compares real numbers, exactly if they are exact.")
        .examples(&[("{Sqrt[2] + Sqrt[3] < Pi, 1 < x < 2}", "{False, 1 < x < 2}")]),
    Builtin::new("LessEqual", 0..=ANY, chain)
        .usage("a <= b compares real numbers.")
        .examples(&[("1 <= 1 <= Infinity", "True")]),
    Builtin::new("Greater", 0..=ANY, chain)
        .usage("a > b compares real numbers.")
        .examples(&[("E^Pi > Pi^E", "True")]),
    Builtin::new("GreaterEqual", 0..=ANY, chain)
        .usage("a >= b compares real numbers.")
        .examples(&[("22/7 >= Pi", "True")]),
    Builtin::new("Inequality", 1..=ANY, inequality)
        .usage("a < b <= c and other mixed chains are Inequality[a, Less, b, LessEqual, c].")
        .examples(&[("0 < 1 <= x", "1 <= x")]),
    Builtin::new("Max", 0..=ANY, |evaluator, args| extreme(evaluator, args, Ordering::Greater))
        .with(EXTREME)
        .usage(
            "Max[a, b, …] is the greatest of its arguments and of the elements of lists among \
             them.",
        )
        .examples(&[("Max[{1, Pi}, 3, x]", "Max[Pi, x]")]),
    Builtin::new("Min", 0..=ANY, |evaluator, args| extreme(evaluator, args, Ordering::Less))
        .with(EXTREME)
        .usage(
            "Min[a, b, …] is the least of its arguments and of the elements of lists among them.",
        )
        .examples(&[("{Min[3/2, Sqrt[2]], Min[]}", "{Sqrt[2], Infinity}")]),
    Builtin::new("MinMax", 1..=1, |_, args| {
        Ok(Expr::list([sym::Min, sym::Max].map(|head| Expr::call(head, args.to_vec()))))
    })
    .usage("MinMax[list] is {Min[list], Max[list]}.")
    .examples(&[("MinMax[{2, 7, 1}]", "{1, 7}")]),
    Builtin::new("Positive", 1..=1, |evaluator, args| has_sign(evaluator, args, Ordering::is_gt))
        .with(Attributes::Listable)
        .usage("Positive[x] tells whether the number x is above 0.")
        .examples(&[("Positive[{1, 0, I, x}]", "{True, False, False, Positive[x]}")]),
    Builtin::new("Negative", 1..=1, |evaluator, args| has_sign(evaluator, args, Ordering::is_lt))
        .with(Attributes::Listable)
        .usage("Negative[x] tells whether the number x is below 0.")
        .examples(&[("Negative[1 - Sqrt[2]]", "True")]),
    Builtin::new("NonNegative", 1..=1, |evaluator, args| {
        has_sign(evaluator, args, Ordering::is_ge)
    })
    .with(Attributes::Listable)
    .usage("NonNegative[x] tells whether the number x is 0 or above.")
    .examples(&[("NonNegative[0]", "True")]),
    Builtin::new("NonPositive", 1..=1, |evaluator, args| {
        has_sign(evaluator, args, Ordering::is_le)
    })
    .with(Attributes::Listable)
    .usage("NonPositive[x] tells whether the number x is 0 or below.")
    .examples(&[("NonPositive[1/2]", "False")]),
];

/// Machine reals that differ in their last bit only are the same.
fn is_same(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Number(Number::Machine(x)), Expr::Number(Number::Machine(y))) => {
            x.to_bits().abs_diff(y.to_bits()) <= 1
        }
        (Expr::Number(x @ Number::Decimal(_)), Expr::Number(y @ Number::Decimal(_))) => {
            (x - y).is_zero()
        }
        _ => a == b,
    }
}

fn unsame_q(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    for (index, arg) in args.iter().enumerate() {
        evaluator.tick()?;
        if args[..index].iter().any(|other| is_same(other, arg)) {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}

/// Whether an exact numeric expression is proven to be zero in disguise.
fn is_hidden_zero(evaluator: &Evaluator, expr: &Expr) -> Outcome<bool> {
    match bridge::is_zero(expr, evaluator.budget()).map_err(Stop::from) {
        Err(Stop::Failure(_)) => Ok(false),
        verdict => verdict,
    }
}

/// How two numeric expressions differ.
enum Difference {
    Real(Ordering),
    /// By something that is not zero, and not known to be real.
    NotReal,
}

fn difference(evaluator: &Evaluator, a: &Expr, b: &Expr) -> Outcome<Option<Difference>> {
    const TOLERANCE: f64 = 128.0 * f64::EPSILON;
    let known =
        |e: &Expr| e.as_number().map(Number::working_precision).or_else(|| numeric::precision(e));
    let Some(precision) = known(a).zip(known(b)).map(|(a, b)| a.min(b)) else { return Ok(None) };
    let number = |e: &Expr| {
        e.as_number().map_or_else(
            || numeric::approximate(e, precision, evaluator.budget()),
            |n| Ok(Some(n.clone())),
        )
    };
    if let (Some(a), Some(b)) = (number(a)?, number(b)?) {
        if precision == Precision::Exact && a.is_real() && b.is_real() {
            return Ok(Some(Difference::Real(a.compare(&b))));
        }
        let size = |z: &Number| z.to_f64().hypot(z.parts().1.to_f64());
        let gap = &a - &b;
        let is_negligible = gap.is_zero()
            || precision == Precision::Machine
                && (size(&gap) / size(&a).max(size(&b)).min(f64::MAX)) <= TOLERANCE
                && size(&gap) > 0.0;
        return Ok(Some(if is_negligible {
            Difference::Real(Ordering::Equal)
        } else {
            gap.sign().map_or(Difference::NotReal, |sign| Difference::Real(sign.cmp(&0)))
        }));
    }
    let gap = a.clone() - b.clone();
    let is_settled = |z: &Rectangle| z.excludes_zero() || z.is_zero();
    Ok(match numeric::refine_parts(&gap, evaluator.budget(), is_settled)? {
        // Sums of complex radicals can be real in disguise.
        Some(z)
            if z.im.excludes_zero()
                || z.excludes_zero()
                    && !z.is_real()
                    && !is_hidden_zero(evaluator, &Expr::call(sym::Im, [gap.clone()]))? =>
        {
            Some(Difference::NotReal)
        }
        Some(z) if is_settled(&z) => z.re.sign().map(|sign| Difference::Real(sign.cmp(&0))),
        _ => is_hidden_zero(evaluator, &gap)?.then_some(Difference::Real(Ordering::Equal)),
    })
}

fn is_not_real(evaluator: &Evaluator, z: &Expr) -> Outcome<bool> {
    let found = numeric::refine_parts(z, evaluator.budget(), |_| true)?;
    Ok(found.is_some_and(|z| z.im.excludes_zero()))
}

/// The order of two real values, infinities included, if it can be decided.
pub(crate) fn compare(evaluator: &Evaluator, a: &Expr, b: &Expr) -> Outcome<Option<Ordering>> {
    let is_complex = |e: &Expr| e.as_number().is_some_and(|n| !n.is_real());
    let rank = |e: &Expr| e.infinite_sign().or(numeric::is_numeric(e).then_some(0));
    if is_complex(a) || is_complex(b) {
        return Ok(None);
    }
    if a.has_head(sym::DirectedInfinity) || b.has_head(sym::DirectedInfinity) {
        for side in [a, b].into_iter().filter(|side| side.as_number().is_none()) {
            if is_not_real(evaluator, side)? {
                return Ok(None);
            }
        }
        return Ok(rank(a).zip(rank(b)).map(|(a, b)| a.cmp(&b)));
    }
    let Some(Difference::Real(ordering)) = difference(evaluator, a, b)? else { return Ok(None) };
    // A real difference does not make the sides real.
    let is_plain = a.as_number().or(b.as_number()).is_some();
    Ok((is_plain || !is_not_real(evaluator, a)?).then_some(ordering))
}

pub(crate) fn sign(evaluator: &Evaluator, x: &Expr) -> Outcome<Option<Ordering>> {
    compare(evaluator, x, &0.into())
}

pub(crate) fn equal(evaluator: &Evaluator, a: &Expr, b: &Expr) -> Outcome<Option<bool>> {
    if a.is(sym::Indeterminate)
        || b.is(sym::Indeterminate)
        || *a == Expr::complex_infinity() && a == b
    {
        return Ok(None);
    }
    if a == b {
        return Ok(Some(true));
    }
    if let Some(difference) = difference(evaluator, a, b)? {
        return Ok(Some(matches!(difference, Difference::Real(Ordering::Equal))));
    }
    if let (Some(a), Some(b)) = (a.as_list(), b.as_list()) {
        evaluator.budget().check()?;
        let mut all = Some(a.len() == b.len());
        for (a, b) in a.iter().zip(b) {
            match deep(|| equal(evaluator, a, b))? {
                Some(false) => return Ok(Some(false)),
                verdict => all = if all == Some(true) { verdict } else { all },
            }
        }
        return Ok(all);
    }
    if let (Some(u), Some(v)) = (a.args_of(sym::DirectedInfinity), b.args_of(sym::DirectedInfinity))
    {
        // Only a real direction has one way to be written.
        let differ =
            matches!((u, v), ([Expr::Number(u)], [Expr::Number(v)]) if u.is_real() || v.is_real());
        return Ok(differ.then_some(false));
    }
    let is_constant = |e: &Expr| {
        e.as_str().is_some()
            || e.as_bool().is_some()
            || e.has_head(sym::DirectedInfinity)
            || numeric::is_numeric(e)
    };
    Ok((is_constant(a) && is_constant(b) && !(numeric::is_numeric(a) && numeric::is_numeric(b)))
        .then_some(false))
}

fn relates(evaluator: &Evaluator, a: &Expr, relation: &Expr, b: &Expr) -> Outcome<Option<bool>> {
    let holds = match relation.as_symbol().or_stay()? {
        sym::Equal => return equal(evaluator, a, b),
        sym::Unequal => return Ok(equal(evaluator, a, b)?.map(|equal| !equal)),
        sym::Less => Ordering::is_lt,
        sym::LessEqual => Ordering::is_le,
        sym::Greater => Ordering::is_gt,
        sym::GreaterEqual => Ordering::is_ge,
        _ => return Err(Stop::Unevaluated),
    };
    if let Some(complex) = [a, b].into_iter().find(|e| e.as_number().is_some_and(|n| !n.is_real()))
    {
        return Err(Stop::message(
            "nord",
            format!("Invalid comparison with {} attempted.", complex.abbreviated()),
        ));
    }
    Ok(compare(evaluator, a, b)?.map(holds))
}

/// True if all are true, false if one is; otherwise the call stays.
fn conjunction(verdicts: impl Iterator<Item = Outcome<Option<bool>>>) -> Outcome {
    let mut all = Some(true);
    for verdict in verdicts {
        match verdict? {
            Some(false) => return Ok(false.into()),
            verdict => all = all.and(verdict),
        }
    }
    all.map(Expr::from).or_stay()
}

fn chain(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    conjunction(
        args.windows(2).map(|pair| relates(evaluator, &pair[0], &args.head().into(), &pair[1])),
    )
}

fn unequal(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    conjunction(pairs.map(|(i, j)| {
        evaluator.tick().and_then(|()| relates(evaluator, &args[i], &sym::Unequal.into(), &args[j]))
    }))
}

fn inequality(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    (args.len() % 2 == 1).then_some(()).or_stay()?;
    let verdicts = args
        .windows(3)
        .step_by(2)
        .map(|link| relates(evaluator, &link[0], &link[1], &link[2]))
        .collect::<Outcome<Vec<_>>>()?;
    if verdicts.contains(&Some(false)) {
        return Ok(false.into());
    }
    let open =
        verdicts.iter().position(Option::is_none).zip(verdicts.iter().rposition(Option::is_none));
    Ok(match open.map(|(first, last)| &args[2 * first..=2 * last + 2]) {
        None => true.into(),
        Some([a, relation, b]) => Expr::call(relation.clone(), [a.clone(), b.clone()]),
        Some(rest) => args.call.with_args(rest.to_vec()),
    })
}

fn extreme(evaluator: &mut Evaluator, args: &Args, wanted: Ordering) -> Outcome {
    let (mut items, mut undecided) = (vec![], vec![]);
    flatten_into(evaluator, args.call, &sym::List.into(), ANY, &mut items)?;
    let neutral = Expr::infinity(-(wanted as i64));
    let mut best = neutral.clone();
    for item in items {
        evaluator.tick()?;
        match compare(evaluator, &item, &best)? {
            Some(ordering) if ordering == wanted => best = item,
            Some(_) => {}
            None if item.is(sym::Indeterminate) => return Ok(item),
            None => undecided.push(item),
        }
    }
    if undecided.is_empty() || best.infinite_sign() == Some(wanted as i64) {
        return Ok(best);
    }
    undecided.extend((best != neutral).then_some(best));
    undecided.sort_by(Expr::order);
    undecided.dedup();
    Ok(if undecided.len() == 1 { undecided.remove(0) } else { args.call.with_args(undecided) })
}

fn has_sign(evaluator: &mut Evaluator, args: &Args, test: fn(Ordering) -> bool) -> Outcome {
    let is_complex = args[0].as_number().is_some_and(|n| !n.is_real());
    sign(evaluator, &args[0])?.map(test).or(is_complex.then_some(false)).map(Expr::from).or_stay()
}

/// The floor of a real numeric expression, if it can be decided.
pub(crate) fn floor(evaluator: &Evaluator, x: &Expr) -> Outcome<Option<Integer>> {
    if let Expr::Number(number) = x {
        let (above, below) =
            if number.is_real() { number.real_value().into_parts() } else { return Ok(None) };
        return Ok(Some(above.within(&below, evaluator.budget(), Integer::div_floor)?));
    }
    let Some(rough) = numeric::refine(x, 0, evaluator.budget(), |_| true)? else {
        return Ok(None);
    };
    let bits = rough.magnitude().max(0) as u64;
    let ball = numeric::refine(x, bits, evaluator.budget(), |ball| ball.log2_radius() < -2.0)?;
    let Some(ball) = ball.filter(|ball| ball.log2_radius() < -2.0) else { return Ok(None) };
    let nearest = (ball.centre().0 + Rational::new(1, 2)).floor();
    Ok(compare(evaluator, x, &nearest.clone().into())?
        .map(|ordering| nearest - i64::from(ordering.is_lt())))
}
