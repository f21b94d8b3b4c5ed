use habicht_expr::bridge::{self, exactly};
use habicht_expr::{deep, numeric};

use super::assumptions::{ASSUMPTIONS, Assumptions, is_comparison, membership};
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("Refine", 1..=2, |ev, args| given(ev, args)?.refined(ev, &args[0]))
        .options(ASSUMPTIONS)
        .usage(
            "Refine[expr, assumptions] is the form that expr would take if its symbols were \
             numbers that meet the assumptions. What stands in an inequality is real.",
        )
        .examples(&[(
            "Refine[Sqrt[x^2] + Cos[n Pi], Element[x, Reals] && Element[n, Integers]]",
            "(-1)^n + Abs[x]",
        )]),
    Builtin::new("Assuming", 2..=2, assuming)
        .with(Attributes::HoldRest)
        .usage("Assuming[assumptions, expr] evaluates expr with these added to $Assumptions.")
        .examples(&[("Assuming[a > 0, Simplify[Sqrt[a^2]]]", "a")]),
    Builtin::constant("$Assumptions", |_| true.into())
        .usage("$Assumptions is the default of the option Assumptions. It may be assigned to.")
        .examples(&[("Assuming[a > 0, $Assumptions]", "a > 0")]),
    Builtin::inert("Assumptions").usage(
        "Assumptions is an option that says what holds of the parameters: equations, \
         inequalities, Element, and their combinations.",
    ),
    Builtin::new("PossibleZeroQ", 1..=1, |ev, args| {
        let value = Assumptions::of(ev, args)?.refined(ev, &args[0])?;
        let value = ev.evaluate(&exactly(&value))?;
        Ok(bridge::counts_as_zero(&value, ev.budget())?.into())
    })
    .with(Attributes::Listable)
    .options(ASSUMPTIONS)
    .usage(
        "PossibleZeroQ[expr] tests whether expr is zero for all values of its symbols. A True \
         without proof comes with a message.",
    )
    .examples(&[("PossibleZeroQ[{Cos[2 t] - 1 + 2 Sin[t]^2, Sqrt[x^2] - x}]", "{True, False}")]),
];

/// The option's assumptions, and those in a second argument.
pub(super) fn given(evaluator: &mut Evaluator, args: &Args) -> Outcome<Assumptions> {
    let all = Assumptions::of(evaluator, args)?
        .with(evaluator, args.get(1).cloned().unwrap_or(true.into()))?;
    if all.facts.contains(&false.into()) || all.are_contradictory(evaluator)? {
        return Err(Stop::message("fas", "The assumptions contradict each other."));
    }
    Ok(all)
}

fn assuming(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let name = Symbol::new("$Assumptions");
    let old = Some(evaluator.evaluate(&name.into())?).filter(|old| !old.is(name));
    let facts = old.iter().chain([&args[0]]).flat_map(|facts| facts.operands(sym::List)).cloned();
    let all = evaluator.apply(&sym::And.into(), Vec::from_iter(facts))?;
    evaluator.block(&[name], |evaluator| {
        evaluator.set_value(name, all)?;
        evaluator.evaluate(&args[1])
    })
}

/// Whether the arguments of a call are values that can be rewritten one by one.
pub(super) fn is_open(evaluator: &Evaluator, expr: &Expr) -> bool {
    let holds = Attributes::HoldAll | Attributes::HoldAllComplete;
    match expr.call_head() {
        _ if expr.as_call().is_none() || expr.as_packed().is_some() => false,
        Some(sym::And | sym::Or | sym::ConditionalExpression) | None => true,
        Some(sym::Root | sym::RootSum | sym::Graphics | sym::PAdicData | sym::O) => false,
        Some(head) => head.name() == "Piecewise" || !evaluator.attributes(head).intersects(holds),
    }
}

/// The call with a change made to each argument, evaluated.
pub(super) fn with_parts(
    evaluator: &mut Evaluator,
    expr: &Expr,
    change: &mut dyn FnMut(&mut Evaluator, &Expr) -> Outcome,
) -> Outcome {
    evaluator.tick()?;
    if !is_open(evaluator, expr) {
        return Ok(expr.clone());
    }
    let parts = expr
        .args()
        .iter()
        .map(|part| deep(|| change(evaluator, part)))
        .collect::<Outcome<Vec<_>>>()?;
    if parts == expr.args() { Ok(expr.clone()) } else { evaluator.evaluate(&expr.with_args(parts)) }
}

fn of(head: Symbol, z: Expr) -> Expr {
    Expr::call(head, [z])
}

impl Assumptions {
    /// Whether a call binds a variable of which something is assumed. That does not hold within.
    pub(super) fn are_shadowed(&self, expr: &Expr) -> bool {
        let Some(head) = expr.call_head().filter(|_| !self.facts.is_empty()) else { return false };
        let ranges = match (&*head.name(), expr.args()) {
            ("Limit", [_, rules, ..]) => rules.operands(sym::List),
            ("Integrate" | "Residue" | "SeriesCoefficient", [_, ranges @ ..]) => ranges,
            _ => return false,
        };
        let mut bound = ranges.iter().filter_map(|range| range.args().first());
        bound.any(|x| self.facts.iter().any(|fact| fact.depends_on(x)))
    }

    pub fn refined(&self, evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
        if self.are_shadowed(expr) {
            return Ok(expr.clone());
        }
        let expr =
            with_parts(evaluator, expr, &mut |evaluator, part| self.refined(evaluator, part))?;
        self.refined_on_top(evaluator, &expr)
    }

    pub(super) fn refined_on_top(&self, evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
        match expr.call_head().filter(|_| !numeric::is_numeric(expr)) {
            Some(head) => self
                .by_rule(evaluator, head, expr)?
                .map_or(Ok(expr.clone()), |new| evaluator.evaluate(&new)),
            None => Ok(expr.clone()),
        }
    }

    /// 1 if an expression is never negative, or else -1 if it is never positive.
    fn side(&self, evaluator: &mut Evaluator, z: &Expr) -> Outcome<Option<i32>> {
        for (relation, side) in [(sym::GreaterEqual, 1), (sym::LessEqual, -1)] {
            if self.proves(evaluator, z, relation, &0.into())? {
                return Ok(Some(side));
            }
        }
        Ok(None)
    }

    fn by_rule(
        &self,
        evaluator: &mut Evaluator,
        head: Symbol,
        expr: &Expr,
    ) -> Outcome<Option<Expr>> {
        let (zero, pi, i) = (Expr::from(0), Expr::from(sym::Pi), Expr::from(Number::i()));
        if is_comparison(expr) || matches!(head, sym::And | sym::Or) {
            return Ok(self.decide(evaluator, expr)?.map(Expr::from));
        } else if let Some((members, domain)) = membership(expr) {
            let mut holds = true;
            for z in members {
                holds &= domain == "Reals" && self.is_real(evaluator, z)?
                    || matches!(&*domain, "Integers" | "Rationals") && self.is_integer(z);
            }
            return Ok((holds || self.facts.contains(expr)).then(|| true.into()));
        }
        let mut compared = |z: &Expr, relation| {
            self.decide(evaluator, &Expr::call(relation, [z.clone(), 0.into()]))
        };
        Ok(match (&*head.name(), expr.args()) {
            ("Positive", [z]) => compared(z, sym::Greater)?.map(Expr::from),
            ("Negative", [z]) => compared(z, sym::Less)?.map(Expr::from),
            ("NonNegative", [z]) => compared(z, sym::GreaterEqual)?.map(Expr::from),
            ("NonPositive", [z]) => compared(z, sym::LessEqual)?.map(Expr::from),
            ("UnitStep", [z]) => {
                compared(z, sym::GreaterEqual)?.map(|truth| i64::from(truth).into())
            }
            ("Power", [base, exponent]) => self.power(evaluator, base, exponent)?,
            ("Sign" | "DirectedInfinity", [z]) => {
                self.sign(evaluator, z)?.map(|sign| of(head, sign.into()))
            }
            ("Times", factors) if factors.iter().any(|f| f.has_head(sym::DirectedInfinity)) => {
                let signed = |f: &Expr| {
                    Ok(self
                        .sign(evaluator, f)?
                        .filter(|&s| s != 0 && f.infinite_sign().is_none())
                        .map_or(f.clone(), Expr::from))
                };
                Some(Expr::try_call::<Stop>(head, factors.iter().map(signed))?)
            }
            ("Arg", [z]) => self.sign(evaluator, z)?.map(|sign| of(head, sign.into())),
            ("Abs", [z]) => {
                let (mut outside, mut inside) = (Vec::new(), Vec::new());
                let whole = self.side(evaluator, z)?;
                for factor in
                    if whole.is_some() { std::slice::from_ref(z) } else { z.operands(sym::Times) }
                {
                    match self.side(evaluator, factor)? {
                        Some(side) => outside.push(factor.clone() * side.into()),
                        None => inside.push(factor.clone()),
                    }
                }
                match self.real_parts(evaluator, z)? {
                    Some([re, im]) if outside.is_empty() && !im.is_zero() => {
                        Some((re.power(2) + im.power(2)).sqrt())
                    }
                    _ => Some(Expr::times(outside) * of(head, Expr::times(inside))),
                }
            }
            ("Re" | "Im" | "Conjugate", [z]) => {
                self.real_parts(evaluator, z)?.map(|[re, im]| match head {
                    sym::Re => re,
                    sym::Im => im,
                    _ => re - i * im,
                })
            }
            ("Log", [z]) => match z.as_pair(sym::Power) {
                Some((base, exponent))
                    if self.sign(evaluator, base)? == Some(1)
                        && self.is_real(evaluator, exponent)? =>
                {
                    Some(exponent.clone() * of(head, base.clone()))
                }
                _ => (self.sign(evaluator, z)? == Some(-1)).then(|| i * pi + of(head, -z.clone())),
            },
            ("ArcTan" | "ArcSin" | "ArcCos", [z])
                if z.length() == 1 && format!("Arc{}", z.head()) == head.name() =>
            {
                let centre = if head == sym::ArcCos { pi.clone() / 2.into() } else { zero };
                let (angle, relation) =
                    (&z.args()[0], if head == sym::ArcTan { sym::Less } else { sym::LessEqual });
                let range = [-pi.clone() / 2.into(), angle.clone() - centre, pi / 2.into()];
                (self.decide(evaluator, &Expr::call(relation, range))? == Some(true))
                    .then(|| angle.clone())
            }
            ("Max" | "Min", values) => {
                let (mut kept, beaten) = (
                    values.to_vec(),
                    if head == sym::Max { sym::LessEqual } else { sym::GreaterEqual },
                );
                for value in values {
                    for other in kept.clone().iter().filter(|other| *other != value) {
                        if self.proves(evaluator, value, beaten, other)? {
                            kept.retain(|own| own != value);
                            break;
                        }
                    }
                }
                Some(expr.with_args(kept))
            }
            ("Floor" | "Ceiling", [z]) => {
                let (whole, rest): (Vec<_>, Vec<_>) =
                    z.operands(sym::Plus).iter().cloned().partition(|term| self.is_integer(term));
                let rest = Expr::plus(rest);
                let rounded = self.whole_part(evaluator, head, &rest)?;
                Some(Expr::plus(whole) + rounded.unwrap_or_else(|| of(head, rest)))
            }
            ("Sin" | "Cos" | "Sec" | "Csc" | "Tan" | "Cot", [z]) if !self.integers.is_empty() => {
                let angle = bridge::expand(z, evaluator.budget())?;
                let is_turn = |term: &Expr| self.is_integer(&(term.clone() / pi.clone()));
                let (turns, rest): (Vec<_>, Vec<_>) =
                    angle.operands(sym::Plus).iter().cloned().partition(is_turn);
                let count = bridge::expand(&(Expr::plus(turns) / pi), evaluator.budget())?;
                let sign = if matches!(head, sym::Tan | sym::Cot) {
                    1.into()
                } else {
                    self.parity(evaluator, &count)?
                };
                (!count.is_zero()).then(|| sign * of(head, Expr::plus(rest)))
            }
            _ => None,
        })
    }

    /// The floor or the ceiling, if it is an integer next to a number in the assumptions.
    fn whole_part(
        &self,
        evaluator: &mut Evaluator,
        head: Symbol,
        z: &Expr,
    ) -> Outcome<Option<Expr>> {
        let is_floor = head == sym::Floor;
        for bound in self.facts.iter().flat_map(Expr::args).filter(|side| numeric::is_numeric(side))
        {
            let whole = evaluator.apply(&head.into(), [bound.clone()])?;
            let excess = (z.clone() - whole.clone()) * if is_floor { 1 } else { -1 }.into();
            if self.proves(evaluator, &excess, sym::GreaterEqual, &0.into())?
                && self.proves(evaluator, &excess, sym::Less, &1.into())?
            {
                return Ok(Some(whole));
            }
        }
        Ok(None)
    }

    /// `(-1)^exponent`, without its even terms.
    fn parity(&self, evaluator: &Evaluator, exponent: &Expr) -> Outcome {
        let expanded = bridge::expand(exponent, evaluator.budget())?;
        let terms = expanded.operands(sym::Plus).iter();
        let odd = terms.filter(|&term| !self.is_integer(&(term.clone() / 2.into()))).cloned();
        Ok(Expr::from(-1).power(Expr::plus(odd)))
    }

    /// The real and imaginary parts, if they can be written without `Re`, `Im` and `Arg`.
    fn real_parts(&self, evaluator: &mut Evaluator, z: &Expr) -> Outcome<Option<[Expr; 2]>> {
        if self.is_real(evaluator, z)? {
            return Ok(Some([z.clone(), 0.into()]));
        } else if self.facts.is_empty() {
            return Ok(None);
        }
        let parts = super::complex_expand::parts(evaluator, z, &mut |evaluator, z| {
            self.is_real(evaluator, z)
        })?;
        let is_open = |part: &Expr| {
            [sym::Re, sym::Im, sym::Arg].iter().any(|&head| part.contains(&head.into()))
        };
        Ok(Some(parts).filter(|parts| !parts.iter().any(is_open)))
    }

    fn power(
        &self,
        evaluator: &mut Evaluator,
        base: &Expr,
        exponent: &Expr,
    ) -> Outcome<Option<Expr>> {
        let half_turns = exponent.clone() / (Expr::from(sym::Pi) * Number::i().into());
        if base.as_i64() == Some(-1) && !self.integers.is_empty() {
            return self.parity(evaluator, exponent).map(Some);
        } else if base.is(sym::E) && self.is_integer(&half_turns) {
            return self.parity(evaluator, &half_turns).map(Some);
        } else if let Some(n) = exponent.as_integer() {
            let inner = base.args_of(sym::Abs).and_then(<[_]>::first).filter(|_| n.is_even());
            return Ok(match inner {
                Some(x) if self.is_real(evaluator, x)? => Some(x.power(exponent.clone())),
                _ => None,
            });
        }
        let (mut outside, mut inside) = (Vec::new(), Vec::new());
        for factor in base.operands(sym::Times) {
            let power = factor.as_pair(sym::Power).filter(|_| !numeric::is_numeric(factor));
            let Some((x, n)) = power.filter(|(_, n)| n.as_i64() != Some(-1) || factor == base)
            else {
                inside.push(factor.clone());
                continue;
            };
            let (raised, is_even) =
                (n.clone() * exponent.clone(), n.as_integer().map(Integer::is_even));
            match self.side(evaluator, x)? {
                _ if self.is_integer(exponent) => outside.push(x.power(raised)),
                Some(1) if self.is_real(evaluator, n)? => outside.push(x.power(raised)),
                Some(-1) if is_even.is_some() => {
                    outside.push((-x.clone()).power(raised));
                    inside.push(Expr::from(-1).power(n.clone()));
                }
                _ if is_even == Some(true) && self.is_real(evaluator, x)? => {
                    let is_square = raised.as_integer().is_some_and(Integer::is_even);
                    outside.push(
                        if is_square { x.clone() } else { of(sym::Abs, x.clone()) }.power(raised),
                    );
                }
                _ => inside.push(factor.clone()),
            }
        }
        let mut rest = Expr::times(inside);
        if !numeric::is_numeric(&rest)
            && exponent.as_rational().is_some()
            && self.sign(evaluator, &rest)? == Some(-1)
        {
            outside.push(Expr::from(-1).power(exponent.clone()));
            rest = -rest;
        }
        Ok((!outside.is_empty()).then(|| Expr::times(outside) * rest.power(exponent.clone())))
    }
}
