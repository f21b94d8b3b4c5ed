//! Definite integrals. Each term of the antiderivative is followed along the path, so that no jump
//! of a logarithm or an arctangent gets into the value.

use habicht_algebra::fraction::Univariate;
use habicht_algebra::solve::find_roots;
use habicht_expr::bridge::{self, Bridge, root_expression};
use habicht_expr::numeric::{self, root_sum::slot};

use super::antiderivative::{Antiderivative, Integrand, Purpose};
use super::closed_forms::{Kind, Term};
use crate::language::comparison::{compare, sign};
use crate::prelude::*;
use crate::shortest::{replaced, shorter, shortest};
use crate::simplifying::assumptions::Assumptions;

/// The condition that `x` lies between two ends, in either order.
pub fn between(x: &Expr, [a, b]: &[Expr; 2], is_closed: bool) -> Expr {
    let below = |low: &Expr, high: &Expr| match (low.infinite_sign(), high.infinite_sign()) {
        (Some(1), _) | (_, Some(-1)) => false.into(),
        (Some(_), _) | (_, Some(_)) => true.into(),
        _ => Expr::call(
            if is_closed { sym::LessEqual } else { sym::Less },
            [low.clone(), high.clone()],
        ),
    };
    let ordered = |low, high| Expr::call(sym::And, [below(low, x), below(x, high)]);
    Expr::call(sym::Or, [ordered(a, b), ordered(b, a)])
}

pub fn definite(
    evaluator: &mut Evaluator,
    f: &Expr,
    x: &Expr,
    ends: &[Expr; 2],
    assumptions: &Assumptions,
    has_conditions: bool,
) -> Outcome {
    if ends.iter().any(|end| end.depends_on(x)) {
        let t = Expr::from(evaluator.fresh_symbols(&[Symbol::new("t")])[0]);
        let f = evaluator.evaluate(&crate::shortest::replaced(f, x, &t))?;
        return definite(evaluator, &f, &t, ends, assumptions, has_conditions);
    }
    // Poles such as a and Abs[a] may be one.
    let f = &assumptions.refined(evaluator, f)?;
    let f = &assumptions.with_equations(evaluator, f, x)?;
    let integrand = Integrand::read(evaluator, f, x)?;
    let (place, factors) = (integrand.x, &integrand.value.factors);
    if ends[0] == ends[1] || integrand.value.content.is_zero() {
        return Ok(0.into());
    }
    let range = Expr::list(ends.clone()).abbreviated();
    let diverges = || {
        Stop::message(
            "idiv",
            format!("The integral of {} does not converge on {range}.", f.abbreviated()),
        )
    };
    let mut infinite = ends.iter().filter(|end| end.has_head(sym::DirectedInfinity));
    let degree = factors.iter().map(|(base, e)| base.degree(place) as f64 * *e as f64).sum::<f64>();
    if infinite.clone().any(|end| end.infinite_sign().is_none()) {
        return Err(Stop::message("ilim", "An infinite bound must be Infinity or -Infinity."));
    } else if infinite.next().is_some() && degree > -2.0 {
        return Err(diverges());
    }
    let (mut conditions, mut below) = (Vec::new(), Vec::new());
    for (base, _) in factors.iter().filter(|(base, e)| *e < 0 && base.degree(place) > 0) {
        let base = integrand.bridge.expanded(base.clone())?;
        let is_known = |part: &Expr| part.infinite_sign().is_some() || numeric::is_numeric(part);
        if !ends.iter().all(is_known) || !is_known(&replaced(&base, x, &sym::Pi.into())) {
            conditions.push(assumptions.without_zero(
                evaluator,
                &base,
                x,
                between(x, ends, true),
            )?);
        } else if vanishes_between(evaluator, &base, x, ends)? {
            return Err(diverges());
        }
        below.push(base);
    }
    let condition = evaluator.apply(&sym::And.into(), conditions)?;
    if condition.is(sym::False) {
        return Err(diverges());
    }
    let assumptions = assumptions.with(evaluator, condition.clone())?;
    let mut path = Path { evaluator, x, ends: ends.clone(), assumptions: &assumptions };
    let mut found = integrand.integrate(path.evaluator, Purpose::Definite)?;
    if !found.terms.is_empty() && !path.suits(&found, &below)? {
        found = integrand.integrate(path.evaluator, Purpose::Complex)?;
    }
    let value = path.change(&found)?;
    Ok(match condition.is(sym::True) || !has_conditions {
        true => value,
        false => Expr::call(Symbol::new("ConditionalExpression"), [value, condition]),
    })
}

/// Whether a polynomial with numbers as coefficients has a root on the closed path.
fn vanishes_between(
    evaluator: &mut Evaluator,
    f: &Expr,
    x: &Expr,
    ends: &[Expr; 2],
) -> Outcome<bool> {
    let [a, b] = ends.clone();
    if compare(evaluator, &a, &b)?.is_none() {
        let (start, step, last) = match (a.infinite_sign(), b.infinite_sign()) {
            (Some(sign), _) => (b, sign.into(), Expr::infinity(1)),
            (_, Some(sign)) => (a, sign.into(), Expr::infinity(1)),
            _ => (a.clone(), b - a, 1.into()),
        };
        let moved = replaced(f, x, &(start + step * x.clone()));
        return vanishes_between(evaluator, &moved, x, &[0.into(), last]);
    }
    let (bridge, place, polys) =
        Bridge::in_variable(std::slice::from_ref(f), x, None, evaluator.budget())?;
    if polys[0].numerator.occurring().all(|v| v == place || bridge.coefficients().is_numeric(v)) {
        for (root, _) in find_roots(bridge.coefficients(), &polys[0].numerator, place, false)? {
            let root = root_expression(&root, evaluator.budget())?;
            let sides = [compare(evaluator, &root, &a)?, compare(evaluator, &root, &b)?];
            if sides[0] != sides[1] || sides[0].is_none_or(|side| side.is_eq()) {
                return Ok(true);
            }
        }
        return Ok(false);
    }
    // Sturm's theorem, for the product with the conjugate if the coefficients are not real.
    let mut mirror = Vec::new();
    for (exponent, coefficient) in bridge::collect(f, x, evaluator.budget())? {
        mirror.push(evaluator.apply(&sym::Conjugate.into(), [coefficient])? * x.power(exponent));
    }
    let (f, mirror) = (
        bridge::expand(f, evaluator.budget())?,
        bridge::expand(&Expr::plus(mirror), evaluator.budget())?,
    );
    let real = if mirror == f { f } else { f * mirror };
    let (bridge, place, polys) = Bridge::in_variable(&[real], x, None, evaluator.budget())?;
    let sequence =
        Univariate { coefficients: bridge.coefficients(), x: place }.sturm_sequence(&polys[0])?;
    let mut changes = Vec::new();
    for end in ends {
        let mut signs = Vec::new();
        for member in &sequence {
            let member = bridge.expression(member.numerator.clone(), &member.denominator)?;
            let value = leading_value(evaluator, &member, x, end)?;
            signs.push(sign(evaluator, &value)?.ok_or_else(|| {
                Stop::expected("nsign", "a number whose sign could be found", &value)
            })?);
        }
        if signs[0].is_eq() {
            return Ok(true);
        }
        signs.retain(|sign| sign.is_ne());
        changes.push(signs.windows(2).filter(|pair| pair[0] != pair[1]).count());
    }
    Ok(changes[0] != changes[1])
}

/// The value of a polynomial at a point. At an infinite one, it is that over a power of `|x|`.
fn leading_value(evaluator: &mut Evaluator, f: &Expr, x: &Expr, end: &Expr) -> Outcome {
    let Some(sign) = end.infinite_sign() else { return evaluator.evaluate(&replaced(f, x, end)) };
    let (exponent, coefficient) = bridge::collect(f, x, evaluator.budget())?.pop().or_stay()?;
    evaluator.evaluate(&(coefficient * Expr::from(sign).power(exponent)))
}

struct Path<'a> {
    evaluator: &'a mut Evaluator,
    x: &'a Expr,
    ends: [Expr; 2],
    assumptions: &'a Assumptions,
}

impl Path<'_> {
    fn is_real(&mut self, polynomial: &Expr) -> Outcome<bool> {
        for (_, coefficient) in bridge::collect(polynomial, self.x, self.evaluator.budget())? {
            if !self.assumptions.is_real(self.evaluator, &coefficient)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the arguments stay on the real axis. Those for real quadratics may run along the
    /// imaginary one instead, between the branch points or beyond one.
    fn suits(&mut self, found: &Antiderivative, below: &[Expr]) -> Outcome<bool> {
        let arguments = Vec::from_iter(found.terms.iter().map(|term| term.argument.clone()));
        let finite =
            Vec::from_iter(self.ends.iter().filter(|end| end.infinite_sign().is_none()).cloned());
        let mut all_real = |all: &[Expr]| {
            all.iter().try_fold(true, |so_far, f| Outcome::Ok(so_far && self.is_real(f)?))
        };
        Ok(all_real(&finite)? && (all_real(&arguments)? || found.degree <= 2 && all_real(below)?))
    }

    fn at(&mut self, f: &Expr, end: usize) -> Outcome {
        leading_value(self.evaluator, f, self.x, &self.ends[end].clone())
    }

    fn short(&mut self, value: Expr) -> Outcome {
        let value = self.evaluator.evaluate(&value)?;
        let value = self.assumptions.refined(self.evaluator, &value)?;
        Ok(shorter(
            bridge::expand(&value, self.evaluator.budget())?,
            shortest(&value, self.evaluator)?,
        ))
    }

    fn change(&mut self, found: &Antiderivative) -> Outcome {
        let mut values = Vec::new();
        for (end, sign) in [(0, -1), (1, 1)] {
            if self.ends[end].infinite_sign().is_none() {
                values.push(self.at(&found.rational, end)? * sign.into());
            }
        }
        let mut parts = vec![self.short(Expr::plus(values))?];
        let is_whole_line = self.ends.iter().all(|end| end.infinite_sign().is_some());
        for term in &found.terms {
            // The quotient at the ends does not tell on which side of 0 an argument passes.
            let is_split = match term.kind {
                Kind::Roots { .. } => is_whole_line,
                Kind::Log | Kind::ArcTanh => is_whole_line && !self.is_real(&term.argument)?,
                Kind::ArcTan => false,
            };
            parts.push(if is_split { self.change_by_halves(term)? } else { self.change_of(term)? });
        }
        let sum = self.evaluator.evaluate(&Expr::plus(parts))?;
        let sum = self.assumptions.refined(self.evaluator, &sum)?;
        if bridge::is_zero(&sum, self.evaluator.budget())? {
            return Ok(0.into());
        }
        // Terms with the same function in them are joined.
        let mut like = hashbrown::HashMap::<Expr, Vec<Expr>>::new();
        for term in bridge::expand_only(&sum, &is_transcendental, self.evaluator.budget())?
            .operands(sym::Plus)
        {
            let (function, rest) =
                term.operands(sym::Times).iter().cloned().partition::<Vec<_>, _>(is_transcendental);
            like.entry(Expr::times(function)).or_default().push(Expr::times(rest));
        }
        let joined =
            like.into_iter().map(|(function, rest)| Ok(function * self.short(Expr::plus(rest))?));
        Ok(Expr::plus(joined.collect::<Outcome<Vec<_>>>()?))
    }

    fn change_by_halves(&mut self, term: &Term) -> Outcome {
        let ([a, b], mut halves) = (self.ends.clone(), Vec::new());
        for half in [[a.clone(), 0.into()], [0.into(), b.clone()]] {
            self.ends = half;
            halves.push(self.change_of(term)?);
        }
        self.ends = [a, b];
        let halves = Expr::plus(halves);
        if matches!(term.kind, Kind::Roots { .. }) {
            return Ok(halves);
        }
        // The change in one step is shorter, and lacks a whole number of half turns.
        let half_turn = term.coefficient.clone() * sym::Pi.into() * Number::i().into();
        let whole = self.change_of(term)?;
        let gap =
            self.evaluator.evaluate(&((halves.clone() - whole.clone()) / half_turn.clone()))?;
        let near = numeric::refine(&gap, 0, self.evaluator.budget(), |z| z.log2_radius() < -8.0)?;
        Ok(match near.filter(|z| z.log2_radius() < -8.0) {
            Some(z) => whole + half_turn * (z.centre().0.to_f64().round() as i64).into(),
            None => halves,
        })
    }

    /// The logarithm of the quotient of the values at the ends. At infinity it lacks a multiple of
    /// `Log[|x|]`, and these cancel in an integral that converges.
    fn log_ratio(&mut self, f: &Expr) -> Outcome {
        let ratio = self.at(f, 1)? / self.at(f, 0)?;
        Ok(Expr::call(sym::Log, [self.short(ratio)?]))
    }

    /// As a rational multiple of Pi, if it is one with a small denominator.
    fn arctangent(&mut self, value: Expr) -> Outcome {
        const LARGEST_DENOMINATOR: i64 = 64;
        let value = self.short(value)?;
        let near = numeric::approximate(
            &value,
            habicht_expr::Precision::Machine,
            self.evaluator.budget(),
        )?;
        if let Some(near) = near.filter(|near| near.is_real() && value.as_number().is_none()) {
            let turns = near.to_f64().atan() / std::f64::consts::PI;
            let multiple = |q: i64| (turns * q as f64).round();
            if let Some(q) =
                (3..=LARGEST_DENOMINATOR).find(|&q| (turns * q as f64 - multiple(q)).abs() < 1e-12)
            {
                let angle = Expr::from(sym::Pi) * Rational::new(multiple(q) as i64, q).into();
                let [cos, sin] = [sym::Cos, sym::Sin].map(|head| Expr::call(head, [angle.clone()]));
                if bridge::is_zero(
                    &self.evaluator.evaluate(&(cos * value.clone() - sin))?,
                    self.evaluator.budget(),
                )? {
                    return Ok(angle);
                }
            }
        }
        Ok(Expr::call(sym::ArcTan, [value]))
    }

    fn change_of(&mut self, term: &Term) -> Outcome {
        let (z, c, one) = (&term.argument, term.coefficient.clone(), Expr::from(1));
        match term.kind {
            Kind::Log => Ok(c * self.log_ratio(z)?),
            Kind::Roots { .. } => {
                let distance = z.clone() - slot();
                Ok(term.applied_to(self.at(&distance, 1)? / self.at(&distance, 0)?))
            }
            Kind::ArcTanh => {
                let mut is_inside = self.ends.iter().all(|end| end.infinite_sign().is_none());
                let values = [self.at(z, 0)?, self.at(z, 1)?];
                for value in &values {
                    is_inside &=
                        self.assumptions.sign(self.evaluator, &(one.clone() - value.power(2)))?
                            == Some(1);
                }
                if is_inside {
                    let [from, to] = values;
                    return Ok(
                        term.applied_to(self.short(to)?) - term.applied_to(self.short(from)?)
                    );
                }
                let [above, below] = [one.clone() + z.clone(), one - z.clone()];
                let ratio = self.at(&above, 1)? * self.at(&below, 0)?
                    / (self.at(&above, 0)? * self.at(&below, 1)?);
                Ok(match self.is_real(z)? {
                    true => c * Expr::call(sym::Log, [self.short(ratio)?]) / 2.into(),
                    false => c * (self.log_ratio(&above)? - self.log_ratio(&below)?) / 2.into(),
                })
            }
            Kind::ArcTan => {
                let mut values = Vec::new();
                for end in 0..2 {
                    let value = self.at(z, end)?;
                    values.push(match self.assumptions.sign(self.evaluator, &value)? {
                        _ if self.ends[end].infinite_sign().is_none() => {
                            c.clone() * self.arctangent(value)?
                        }
                        Some(sign) => c.clone() * sym::Pi.into() * Rational::new(sign, 2).into(),
                        None => Expr::times([
                            c.clone(),
                            sym::Pi.into(),
                            value.clone(),
                            (value.power(2).sqrt() * 2.into()).power(-1),
                        ]),
                    });
                }
                Ok(values[1].clone() - values[0].clone())
            }
        }
    }
}

fn is_transcendental(expr: &Expr) -> bool {
    [sym::Log, sym::ArcTan, sym::ArcTanh, sym::RootSum]
        .iter()
        .any(|&head| expr.contains(&head.into()))
        || expr.is(sym::Pi)
}
