use habicht_expr::bridge::{self, exactly};
use habicht_expr::inexact::{self, SeriesData};

use super::antiderivative::{Integrand, Purpose};
use super::definite::{between, definite};
use super::series::{question, threaded};
use crate::deciding::rounded_like;
use crate::expansions::{Approach, Expander, without_assumptions};
use crate::prelude::*;
use crate::shortest::{irrational_part, shorter, split_off_constants};
use crate::simplifying::assumptions::Assumptions;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Integrate", 2..=ANY, integrate)
        .options(&[("Assumptions", "$Assumptions"), ("GenerateConditions", "Automatic")])
        .usage(
            "Integrate[f, x] is an antiderivative of a rational function or a series in x, for \
         generic values of the parameters.\n\
         Integrate[f, {x, a, b}] is the integral along the segment from a to b, which may be \
         infinite. Where poles depend on parameters, it comes with a condition on them.\n\
         Integrate[f, {x, a, b}, {y, c, d}, …] integrates by the last variable first.",
        )
        .examples(&[
            ("Integrate[1/(x^3 + x), x]", "Log[x] - Log[1 + x^2]/2"),
            ("Integrate[1/(a + b x^2), x]", "ArcTan[(Sqrt[b] x)/Sqrt[a]]/(Sqrt[a] Sqrt[b])"),
            ("Integrate[x^4 (1 - x)^4/(1 + x^2), {x, 0, 1}]", "22/7 - Pi"),
        ]),
    Builtin::inert("GenerateConditions").usage(
        "GenerateConditions -> False is an option of Integrate that leaves out the conditions \
             on the parameters.",
    ),
];

/// The variable and the ends in an argument.
fn range<'a>(args: &'a Args, index: usize) -> Outcome<(&'a Expr, Option<[Expr; 2]>)> {
    let is_end = |end: &Expr| {
        !end.has_head(sym::List) && !end.is(sym::Indeterminate) && *end != Expr::complex_infinity()
    };
    match args[index].as_list() {
        None if inexact::is_variable(&args[index]) => Ok((&args[index], None)),
        Some([x, a, b]) if inexact::is_variable(x) && is_end(a) && is_end(b) => {
            Ok((x, Some([a, b].map(exactly))))
        }
        _ => Err(args.wrong(index, "ilim", "a variable or a range {x, a, b}")),
    }
}

fn integrate(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let ranges = (1..args.len()).map(|index| range(args, index)).collect::<Outcome<Vec<_>>>()?;
    let given = Assumptions::of(evaluator, args)?;
    let has_conditions = !args.option("GenerateConditions").is(sym::False);
    threaded(&args[0], &mut |whole| {
        let mut f = evaluator.evaluate(&exactly(whole))?;
        for (place, (x, ends)) in ranges.iter().enumerate().rev() {
            let value = match (ends, irrational_part(&f, x)) {
                (None, Some(_)) if inexact::may_occur(&f) => of_series(evaluator, &f, x)?,
                (_, Some(part)) => return Err(not_rational(x, part)),
                (None, None) => indefinite(evaluator, &f, x)?,
                (Some(ends), None) => {
                    // The variables of the outer integrals lie between their bounds.
                    let outer = ranges[..place].iter();
                    let outer =
                        outer.filter_map(|(y, ends)| Some(between(y, ends.as_ref()?, false)));
                    let known = given.with(evaluator, Expr::call(sym::And, outer))?;
                    definite(evaluator, &f, x, ends, &known, has_conditions)?
                }
            };
            f = evaluator.evaluate(&value)?;
        }
        Ok(rounded_like(&question(args, whole), f))
    })
}

fn not_rational(x: &Expr, part: &Expr) -> Stop {
    let part = part.abbreviated();
    let text = format!("Only rational functions of {x} are integrated, and this holds {part}.");
    Stop::message("nrat", text)
}

/// Powers of linear polynomials are integrated as they stand, and the other terms together.
fn indefinite(evaluator: &mut Evaluator, f: &Expr, x: &Expr) -> Outcome {
    let (mut done, mut rest) = (Vec::new(), Vec::new());
    for term in f.operands(sym::Plus) {
        evaluator.tick()?;
        let [constant, moving] = split_off_constants(term, x);
        let (base, exponent) = moving.split_exponent();
        let raised = exponent.cloned().unwrap_or(1.into()) + 1.into();
        let slope = match base {
            _ if moving.is_one() => {
                done.push(constant * x.clone());
                continue;
            }
            _ if base == x => Some(1.into()),
            _ if exponent.is_some() && base.has_head(sym::Plus) => slope(evaluator, base, x)?,
            _ => None,
        };
        match slope.filter(|_| !raised.is_zero()) {
            Some(slope) => done.push(Expr::times([
                constant,
                base.power(raised.clone()),
                (raised * slope).power(-1),
            ])),
            None => rest.push(term.clone()),
        }
    }
    let [mut constant, mut moving] = split_off_constants(&Expr::plus(rest), x);
    if constant.as_rational().is_some() {
        (constant, moving) = (1.into(), constant * moving);
    }
    let found =
        Integrand::read(evaluator, &moving, x)?.integrate(evaluator, Purpose::Indefinite)?;
    let sum = Expr::plus(found.terms.iter().map(|term| term.to_expr()).chain([found.rational]));
    let spread = sum.operands(sym::Plus).iter().map(|term| constant.clone() * term.clone());
    done.push(shorter(Expr::plus(spread), constant * sum));
    Ok(Expr::plus(done))
}

/// The slope of a sum that is written as a linear polynomial, unless it is zero in disguise.
fn slope(evaluator: &Evaluator, sum: &Expr, x: &Expr) -> Outcome<Option<Expr>> {
    let terms = sum.args().iter().map(|term| split_off_constants(term, x));
    let moving =
        terms.filter(|[_, moving]| !moving.is_one()).map(|[c, moving]| (moving == *x).then_some(c));
    let Some(slope) = moving.collect::<Option<Vec<_>>>().map(Expr::plus) else { return Ok(None) };
    Ok((!bridge::counts_as_zero(&slope, evaluator.budget())?).then_some(slope))
}

fn of_series(evaluator: &mut Evaluator, f: &Expr, x: &Expr) -> Outcome {
    let mut parts = f.operands(sym::Plus).iter().flat_map(|term| term.operands(sym::Times));
    let wrong = || {
        Stop::expected(
            "nrat",
            &format!("a rational function of {x}, or a series in it without logarithms"),
            f,
        )
    };
    let given =
        parts.find_map(SeriesData::of).filter(|own| own.variable == *x).ok_or_else(wrong)?;
    let approach = Approach::to(x, &given.point);
    let mut expander = Expander::new(evaluator, approach.clone(), &without_assumptions);
    let series = expander.below(f, None)?;
    let mut series = expander.finished(series)?.series;
    if approach.is_infinite() {
        // x = d/s, so dx = -d ds/s^2.
        series = series.shifted(&(-2).into());
        series.terms.iter_mut().for_each(|(_, c)| *c = -approach.direction.clone() * c.clone());
    }
    let pole = Rational::from(-1);
    if !series.is_known_beyond(&pole) && series.order == Some(pole.clone())
        || series.terms.iter().any(|term| term.1.depends_on(x))
    {
        return Err(wrong());
    }
    let log = series.coefficient(&pole) * Expr::call(sym::Log, [given.base()]);
    series.terms.retain(|term| term.0 != pole);
    Ok(Expr::call(
        sym::Plus,
        [given.with(series.antiderivative()).to_expr(evaluator.budget())?, log],
    ))
}
