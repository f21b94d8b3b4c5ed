use habicht_expr::bridge::{self, Bridge};
use habicht_expr::{deep, numeric};
use habicht_poly::{Fraction, Quotient};
use habicht_rings::{Budget, Ring};
use hashbrown::HashMap;

use super::extent::is_affordable;
use super::refine::with_parts;
use crate::expansions::{CIRCULAR, HYPERBOLIC};
use crate::polynomials::expansion::parts;
use crate::polynomials::polynomial_input::on_sides;
use crate::prelude::*;
use crate::shortest::{as_fractions, rebuilt, shorter};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("TrigExpand", 1..=1, |ev, args| {
        on_sides(&args[0], &mut |side| trig_expand(ev, side))
    })
    .usage(
        "TrigExpand[expr] writes circular and hyperbolic functions of sums and multiples in \
             those of their terms, and expands.",
    )
    .examples(&[(
        "TrigExpand[Sin[2 x + y]]",
        "2 Cos[x] Cos[y] Sin[x] + Cos[x]^2 Sin[y] - Sin[x]^2 Sin[y]",
    )]),
    Builtin::new("TrigReduce", 1..=1, |ev, args| {
        on_sides(&args[0], &mut |side| trig_reduce(ev, side))
    })
    .usage(
        "TrigReduce[expr] writes products and powers of circular and hyperbolic functions as \
             sums of such functions of combined angles.",
    )
    .examples(&[("TrigReduce[Sin[x]^3]", "(3 Sin[x] - Sin[3 x])/4")]),
];

/// The six functions, and the square of the unit in their exponential form.
type Kin = ([Symbol; 6], i64);
const KINS: [Kin; 2] = [(CIRCULAR, -1), (HYPERBOLIC, 1)];

/// The kin of a function, its place among them, and its angle.
fn wave(expr: &Expr) -> Option<(Kin, usize, &Expr)> {
    let ([angle], head) = (expr.args(), expr.call_head()?) else { return None };
    KINS.iter().find_map(|kin| Some((*kin, kin.0.iter().position(|&own| own == head)?, angle)))
}

pub(super) fn is_arithmetic(expr: &Expr) -> bool {
    matches!(expr.call_head(), Some(sym::Plus | sym::Times | sym::Power))
}

/// The functions of which an expression is made by arithmetic.
pub(super) fn waves(expr: &Expr) -> Vec<&Expr> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(part) = pending.pop() {
        if wave(part).is_some() && !found.contains(&part) {
            found.push(part);
        } else if is_arithmetic(part) {
            pending.extend(part.as_packed().map_or_else(|| part.args(), |sum| sum.generators()));
        }
    }
    found
}

/// With `pair(kin, angle)` for the cosine and the sine of each angle.
fn by_pairs(expr: &Expr, pair: &dyn Fn(Kin, &Expr) -> Outcome<[Expr; 2]>) -> Outcome {
    if let Some((kin, place, angle)) = wave(expr) {
        let values = pair(kin, angle)?;
        return Ok(match place {
            0 | 1 => values[place].clone(),
            2 | 3 => values[place % 2].power(-1),
            _ => values[1 - place % 2].clone() / values[place % 2].clone(),
        });
    } else if !is_arithmetic(expr) {
        return Ok(expr.clone());
    }
    let parts = expr.args().iter().map(|part| deep(|| by_pairs(part, pair)));
    Ok(rebuilt(expr, parts.collect::<Outcome<_>>()?))
}

/// The cosine and the sine; by radicals for the angle of an inverse function.
fn plain_pair((heads, sign): Kin, angle: &Expr) -> Outcome<[Expr; 2]> {
    let root = |z: &Expr, sign: i64| (z.power(2) * sign.into() + 1.into()).sqrt();
    Ok(match (angle.call_head(), angle.args(), sign) {
        (Some(sym::ArcSin), [z], -1) | (Some(sym::ArcSinh), [z], 1) => [root(z, sign), z.clone()],
        (Some(sym::ArcCos), [z], -1) => [z.clone(), root(z, -1)],
        (Some(sym::ArcTan), [z], -1) => [1.into(), z.clone()].map(|side| side / root(z, 1)),
        _ => [heads[0], heads[1]].map(|head| Expr::call(head, [angle.clone()])),
    })
}

/// The terms of an angle, each as a rational multiple of something.
fn multiples(angle: &Expr, budget: &Budget) -> Outcome<Vec<(Rational, Expr)>> {
    let split = |term: &Expr| {
        let (multiple, rest) = term.split_coefficient();
        match multiple.and_then(Number::as_rational).filter(|_| !numeric::is_numeric(term)) {
            Some(multiple) => (multiple, Expr::times(rest.to_vec())),
            None => (Rational::ONE, term.clone()),
        }
    };
    Ok(bridge::expand(angle, budget)?.operands(sym::Plus).iter().map(split).collect())
}

/// In sines and cosines of the terms of the angles, each divided by the greatest number that
/// divides all its multiples and `unit`. `None` if an angle has more than `most` such parts.
fn in_single_angles(
    expr: &Expr,
    unit: &Rational,
    most: f64,
    budget: &Budget,
) -> Outcome<Option<Expr>> {
    let angles = waves(expr).into_iter().map(|own| multiples(&own.args()[0], budget));
    let (angles, mut units) = (angles.collect::<Outcome<Vec<_>>>()?, HashMap::new());
    for (multiple, term) in angles.iter().flatten() {
        let own = units.entry(term.clone()).or_insert_with(|| unit.clone());
        *own = Rational::new(
            own.numerator().gcd(multiple.numerator()),
            own.denominator().lcm(multiple.denominator()),
        );
    }
    let count = |(multiple, term): &(Rational, Expr)| (multiple / &units[term]).abs().to_f64();
    if angles.iter().any(|angle| angle.iter().map(count).sum::<f64>() > most) {
        return Ok(None);
    }
    let pair = |kin: Kin, angle: &Expr| {
        let mut sum = [Expr::from(1), 0.into()];
        for own in multiples(angle, budget)? {
            let [cos, sin] = plain_pair(kin, &(own.1.clone() * units[&own.1].clone().into()))?;
            let sin = sin * own.0.signum().into();
            budget.check_degree(count(&own))?;
            for _ in 0..count(&own) as usize {
                let [c, s] = sum;
                let even = c.clone() * cos.clone() + s.clone() * sin.clone() * kin.1.into();
                sum = [
                    bridge::expand(&even, budget)?,
                    bridge::expand(&(s * cos.clone() + c * sin.clone()), budget)?,
                ];
                budget.check()?;
            }
        }
        Ok(sum)
    };
    by_pairs(expr, &pair).map(Some)
}

/// With tangents and secants for the quotients of sines and cosines.
fn with_quotients(expr: &Expr) -> Expr {
    if !is_arithmetic(expr) || expr.as_packed().is_some() {
        return expr.clone();
    }
    let (mut exponents, mut others) = (Vec::<(Kin, &Expr, [i64; 2])>::new(), Vec::new());
    for factor in expr.operands(sym::Times) {
        let (base, exponent) = factor.split_exponent();
        match (wave(base), exponent.map_or(Some(1), Expr::as_i64).filter(|&e| e != i64::MIN)) {
            (Some((kin, place @ (0 | 1), angle)), Some(exponent)) => {
                let known = exponents.iter().position(|own| own.0 == kin && own.1 == angle);
                let known = known.unwrap_or_else(|| {
                    exponents.push((kin, angle, [0, 0]));
                    exponents.len() - 1
                });
                exponents[known].2[place] += exponent;
            }
            _ if is_arithmetic(factor) => others.push(rebuilt(
                factor,
                factor.args().iter().map(|part| deep(|| with_quotients(part))).collect(),
            )),
            _ => others.push(factor.clone()),
        }
    }
    for ((heads, _), angle, own) in exponents {
        let [above, below] = [own.map(|e| e.max(0)), own.map(|e| (-e).max(0))];
        let [tan, cot] = [above[1].min(below[0]), above[0].min(below[1])];
        let powers = [above[0] - cot, above[1] - tan, below[0] - tan, below[1] - cot, tan, cot];
        others.extend(
            heads.iter().zip(powers).map(|(&head, n)| Expr::call(head, [angle.clone()]).power(n)),
        );
    }
    Expr::times(others)
}

fn trig_expand(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    let split =
        in_single_angles(expr, &Rational::ONE, f64::INFINITY, evaluator.budget())?.or_stay()?;
    let split = evaluator.evaluate(&split)?;
    let expanded = with_quotients(&bridge::expand(&split, evaluator.budget())?);
    if expanded.has_head(sym::Plus) && expanded.length() <= 64 && waves(expr).len() > 1 {
        let reduced = linear(evaluator, &split)?;
        return Ok(if waves(&reduced).is_empty() { reduced } else { expanded });
    }
    Ok(expanded)
}

/// The expanded sum, with the product of the sines and cosines in each term as a sum.
fn linear(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    let (budget, mut terms) = (&evaluator.budget().clone(), Vec::new());
    for term in bridge::expand(expr, budget)?.operands(sym::Plus) {
        // For each kin, the coefficients of the exponentials of the angles.
        let mut sums = KINS.map(|_| HashMap::<Expr, Number>::from([(0.into(), 1.into())]));
        let mut factors = Vec::new();
        for factor in term.operands(sym::Times) {
            let (base, exponent) = factor.split_exponent();
            let (Some((kin, place @ (0 | 1), angle)), Some(count)) =
                (wave(base), exponent.map_or(Some(1), Expr::as_usize))
            else {
                factors.push(factor.clone());
                continue;
            };
            budget.check_degree(count as f64)?;
            let (sum, angle) = (&mut sums[usize::from(kin.1 > 0)], bridge::expand(angle, budget)?);
            let half = Number::from(Rational::new(1, 2));
            let up = if place == 1 && kin.1 < 0 { &half * &-&Number::i() } else { half };
            let steps = [(angle.clone(), up.clone()), (-angle, if place == 1 { -&up } else { up })];
            for _ in 0..count {
                for (own, c) in std::mem::take(sum) {
                    budget.check()?;
                    for (step, weight) in &steps {
                        let entry = sum.entry(own.clone() + step.clone()).or_insert(0.into());
                        *entry = &*entry + &(&c * weight);
                    }
                }
            }
        }
        for (kin, sum) in KINS.into_iter().zip(sums) {
            let unit = Expr::from(kin.1).sqrt();
            let term = |(angle, c): (Expr, Number)| {
                plain_pair(kin, &angle)
                    .map(|[cos, sin]| [cos * c.clone().into(), sin * unit.clone() * c.into()])
            };
            let terms = sum.into_iter().map(term).collect::<Outcome<Vec<_>>>()?;
            factors.push(evaluator.evaluate(&Expr::plus(terms.concat()))?);
        }
        terms.push(Expr::times(factors));
    }
    Ok(bridge::expand(&Expr::plus(terms), budget)?)
}

/// [`linear`], over a common integer denominator.
fn reduced_sum(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    let sum = linear(evaluator, expr)?;
    let denominator = |term: &Expr| Some(term.split_coefficient().0?.as_rational()?.into_parts().1);
    let below =
        sum.operands(sym::Plus).iter().filter_map(denominator).fold(Integer::ONE, |a, b| a.lcm(&b));
    Ok(bridge::expand(&(sum * below.clone().into()), evaluator.budget())? / below.into())
}

fn trig_reduce(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    if waves(expr).is_empty() {
        return with_parts(evaluator, expr, &mut trig_reduce);
    }
    let plain = by_pairs(expr, &plain_pair)?;
    let mut terms = Vec::new();
    let fractions = plain.operands(sym::Plus).iter().map(parts);
    let (whole, fractions): (Vec<_>, Vec<_>) =
        fractions.partition(|[_, below]| waves(below).is_empty());
    for [above, below] in fractions {
        let is_product =
            !below.operands(sym::Times).iter().any(|f| f.split_exponent().0.has_head(sym::Plus));
        let below = if is_product { below } else { reduced_sum(evaluator, &below)? };
        let reduced = with_quotients(&(reduced_sum(evaluator, &above)? / below.clone()));
        terms.push(if is_product {
            shorter(with_quotients(&(above / below)), reduced)
        } else {
            reduced
        });
    }
    terms.push(reduced_sum(
        evaluator,
        &Expr::plus(whole.into_iter().map(|[above, below]| above / below)),
    )?);
    Ok(Expr::plus(terms))
}

/// Other spellings of a rational function of circular and hyperbolic functions.
pub(super) fn spellings(evaluator: &mut Evaluator, expr: &Expr) -> Outcome<Vec<Expr>> {
    const MOST_PARTS: f64 = 8.0;
    const HIGHEST_REDUCED: u64 = 10;
    let (budget, mut found) = (&evaluator.budget().clone(), Vec::new());
    let mut variants = vec![by_pairs(expr, &plain_pair)?];
    for unit in [Rational::ZERO, Rational::ONE] {
        variants.extend(in_single_angles(expr, &unit, MOST_PARTS, budget)?);
    }
    variants.dedup();
    for variant in variants {
        let variant = evaluator.evaluate(&variant)?;
        found.push(with_quotients(&variant));
        if !is_affordable(&variant) {
            continue;
        }
        let mut pairs = Vec::new();
        for (kin, _, angle) in waves(&variant).into_iter().filter_map(wave) {
            let pair = (plain_pair(kin, angle)?, kin.1);
            pairs.extend((!pairs.contains(&pair)).then_some(pair));
        }
        let bridge =
            Bridge::new(pairs.iter().flat_map(|pair| &pair.0).chain([&variant]), None, budget)?;
        let (ring, value) = (bridge.ring(), bridge.fraction(&variant)?);
        let place = |own: &Expr| bridge.generators().iter().position(|generator| generator == own);
        let mut seen = Vec::new();
        for eliminated in [None, Some(0), Some(1)] {
            let relation = |([cos, sin], sign): &([Expr; 2], i64)| {
                let places = [place(cos)?, place(sin)?];
                let [cos, sin] =
                    places.map(|v| habicht_poly::Poly::variable_power(ring.variables(), v, 2));
                Some((places[eliminated?], &(&cos - &sin.scale(&(*sign).into())) - &ring.one()))
            };
            let relations = Vec::from_iter(pairs.iter().filter_map(relation));
            let quotient = Quotient { ring, relations: &relations };
            let [above, below] =
                [&value.numerator, &value.denominator].map(|side| quotient.reduce(side.clone()));
            let reduced = Fraction::new(above?, below?).cancelled(ring)?;
            if seen.contains(&reduced) {
                continue;
            }
            let mut sides = Vec::new();
            for side in [&reduced.numerator, &reduced.denominator] {
                let sum = bridge.expanded(side.clone())?;
                let mut forms = as_fractions(&sum, evaluator)?;
                if side.total_degree() <= HIGHEST_REDUCED && side.len() <= 100 {
                    for form in forms.clone() {
                        let mut factors = Vec::new();
                        for factor in form.operands(sym::Times) {
                            let (base, exponent) = factor.split_exponent();
                            let base = if base.has_head(sym::Plus) {
                                shorter(base.clone(), reduced_sum(evaluator, base)?)
                            } else {
                                base.clone()
                            };
                            factors.push(base.power(exponent.cloned().unwrap_or(1.into())));
                        }
                        forms.push(Expr::times(factors));
                    }
                    forms.push(reduced_sum(evaluator, &sum)?);
                }
                forms.push(sum);
                sides.push(forms);
            }
            for above in &sides[0] {
                found.extend(
                    sides[1].iter().map(|below| with_quotients(&(above.clone() / below.clone()))),
                );
            }
            seen.push(reduced);
        }
    }
    Ok(found)
}

/// With circular and hyperbolic functions for the exponentials.
pub(super) fn without_exponentials(expr: &Expr) -> Expr {
    match expr.as_pair(sym::Power) {
        Some((base, z)) if base.is(sym::E) => {
            Expr::times(z.operands(sym::Plus).iter().map(|term| {
                Expr::call(sym::Cosh, [term.clone()]) + Expr::call(sym::Sinh, [term.clone()])
            }))
        }
        _ if !is_arithmetic(expr) => expr.clone(),
        _ => rebuilt(
            expr,
            expr.args().iter().map(|part| deep(|| without_exponentials(part))).collect(),
        ),
    }
}
