use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use habicht_eval::{Scope, substitute};
use habicht_expr::inexact::puiseux::Puiseux;
use habicht_expr::inexact::{Inexact, SeriesData};
use habicht_expr::numeric::root_sum;
use habicht_expr::{deep, parse};

use super::newton::in_power_basis;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("D", 1..=ANY, d)
        .usage(
            "D[f, x] is the derivative of f by x. It stays unevaluated where x is in a head, a \
             held argument, a list inside a call, or an unevaluated operation such as Limit.\n\
             D[f, {x, n}] is the nth derivative.\n\
             D[f, x, y, …] differentiates by each in turn.\n\
             D[f, {{x, y, …}}] is the gradient, and D[f, {{x, y, …}, 2}] the Hessian.",
        )
        .examples(&[
            ("D[x^3 y + Sin[x^2], x]", "3 x^2 y + 2 x Cos[x^2]"),
            ("D[x^2 y, {{x, y}}]", "{2 x y, x^2}"),
        ]),
    Builtin::inert("Derivative")
        .with(Attributes::NHoldAll)
        .applied(derived_function)
        .usage(
            "Derivative[n][f], or f' for n = 1, is the nth derivative of the function f.\n\
             Derivative[n1, n2, …][f] has an order for each argument.",
        )
        .examples(&[("g[x_] := x^3; {g'[2], Sin''[t]}", "{12, -Sin[t]}")]),
];

/// The derivatives of the elementary functions at `z`.
const RULES: &[(&str, &str)] = &[
    ("Log", "1/z"),
    ("Sin", "Cos[z]"),
    ("Cos", "-Sin[z]"),
    ("Tan", "Sec[z]^2"),
    ("Cot", "-Csc[z]^2"),
    ("Sec", "Sec[z] Tan[z]"),
    ("Csc", "-Cot[z] Csc[z]"),
    ("Sinh", "Cosh[z]"),
    ("Cosh", "Sinh[z]"),
    ("Tanh", "Sech[z]^2"),
    ("Coth", "-Csch[z]^2"),
    ("Sech", "-Sech[z] Tanh[z]"),
    ("Csch", "-Coth[z] Csch[z]"),
    ("ArcSin", "1/Sqrt[1 - z^2]"),
    ("ArcCos", "-1/Sqrt[1 - z^2]"),
    ("ArcTan", "1/(1 + z^2)"),
    ("ArcCot", "-1/(1 + z^2)"),
    ("ArcSec", "1/(Sqrt[1 - 1/z^2] z^2)"),
    ("ArcCsc", "-1/(Sqrt[1 - 1/z^2] z^2)"),
    ("ArcSinh", "1/Sqrt[1 + z^2]"),
    ("ArcCosh", "1/(Sqrt[z - 1] Sqrt[z + 1])"),
    ("ArcTanh", "1/(1 - z^2)"),
    ("ArcCoth", "1/(1 - z^2)"),
    ("ArcSech", "-1/(z (1 + z) Sqrt[(1 - z)/(1 + z)])"),
    ("ArcCsch", "-1/(Sqrt[1 + 1/z^2] z^2)"),
];

fn d(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let mut result = args[0].clone();
    for (index, spec) in args.iter().enumerate().skip(1) {
        let (variable, count) = match spec.as_list() {
            None => (spec, 1),
            Some([variable]) => (variable, 1),
            Some([_, count]) if count.as_number().is_none() => return Err(Stop::Unevaluated),
            Some([variable, count]) if count.as_usize().is_some() => {
                (variable, count.as_usize().or_stay()?)
            }
            _ => {
                return Err(args.wrong(
                    index,
                    "dvar",
                    "a variable, or a variable and a non-negative integer",
                ));
            }
        };
        for _ in 0..count {
            let next = by_array(evaluator, &result, variable)?;
            let next = evaluator.evaluate(&next)?;
            if std::mem::replace(&mut result, next) == result {
                break;
            }
        }
    }
    Ok(result)
}

/// A pure function, if the function has a value for general arguments or a rule of its own.
fn derived_function(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (head, [function]) = (args.call.head(), &args[..]) else { return Err(Stop::Unevaluated) };
    let orders = head.args();
    orders.iter().try_for_each(|order| order.as_usize().map(drop)).or_stay()?;
    if let Some(inner) =
        function.head().args_of(sym::Derivative).filter(|inner| inner.len() == orders.len())
    {
        let total = inner.iter().zip(orders).map(|(a, b)| a.clone() + b.clone());
        return Ok(Expr::call(head.with_args(total), function.args().to_vec()));
    } else if orders.iter().all(Expr::is_zero) {
        return Ok(function.clone());
    }
    // A pure function in the body would capture true slots.
    // A count of its own leaves the numbers of `Module` as they are.
    static SERIAL: AtomicU32 = AtomicU32::new(1);
    let serial = SERIAL.fetch_add(1, Relaxed);
    let name = Expr::from(Symbol::new("System`Private`slot").numbered(serial));
    let slots = Vec::from_iter((1..=orders.len()).map(|k| Expr::call(name.clone(), [k.into()])));
    let body = evaluator.apply(function, slots.clone())?;
    if body.head() == *function && rule(function).is_none() {
        return Err(Stop::Unevaluated);
    }
    let by = slots.into_iter().zip(orders).map(|(slot, order)| Expr::list([slot, order.clone()]));
    let d = Symbol::new("D");
    let derived = evaluator.apply(&d.into(), [body].into_iter().chain(by))?;
    (!derived.has_head(d)).then_some(()).or_stay()?;
    Ok(Expr::call(sym::Function, [evaluator.evaluate(&in_slots(&derived, &name)?)?]))
}

/// With `#k` for `name[k]`, unless an inner function would capture it.
fn in_slots(expr: &Expr, name: &Expr) -> Outcome {
    match expr.call_head() {
        _ if !expr.contains(name) => Ok(expr.clone()),
        Some(sym::Function) => Err(Stop::Unevaluated),
        _ if expr.head() == *name => Ok(Expr::call(sym::Slot, expr.args().to_vec())),
        _ => expr.try_map(|part| deep(|| in_slots(part, name))),
    }
}

fn rule(head: &Expr) -> Option<&'static str> {
    let name = head.as_symbol()?.name();
    RULES.iter().find(|rule| rule.0 == name).map(|rule| rule.1)
}

fn by_array(evaluator: &Evaluator, f: &Expr, x: &Expr) -> Outcome {
    let parts: Outcome<Vec<_>> = match (f.as_list(), x.as_list()) {
        (Some(entries), _) => {
            entries.iter().map(|entry| deep(|| by_array(evaluator, entry, x))).collect()
        }
        (_, Some(variables)) => {
            variables.iter().map(|x| deep(|| by_array(evaluator, f, x))).collect()
        }
        _ if x
            .root_symbol()
            .is_none_or(|head| matches!(head, sym::Plus | sym::Times | sym::Power)) =>
        {
            return Err(Stop::expected("ivar", "a valid variable", x));
        }
        _ => return derivative(evaluator, f, x),
    };
    Ok(Expr::list(parts?))
}

fn derivative(evaluator: &Evaluator, f: &Expr, x: &Expr) -> Outcome {
    let budget = evaluator.budget();
    budget.check()?;
    let is_apart = f.has_head(sym::Root) && x.has_head(sym::Slot);
    if f == x || is_apart || !f.depends_on(x) && !f.has_head(sym::List) {
        return Ok(i64::from(f == x).into());
    }
    if let Some(packed) = f.as_packed()
        && packed.generators().iter().all(|generator| generator == x || !generator.depends_on(x))
        && let Some(variable) = packed.generators().iter().position(|generator| generator == x)
    {
        return Ok(Expr::from_polynomial(
            packed.generators(),
            packed.poly().derivative(variable),
            packed.denominator().clone(),
        ));
    }
    let of = |part: &Expr| deep(|| derivative(evaluator, part, x));
    if let Some(series) = Inexact::of(f).filter(|series| series.base == x) {
        let known = of(&Expr::try_plus(&series.terms(budget)?, budget)?)?;
        let rest = [Expr::call(sym::O, [x.clone()]), (series.precision - 1).into()];
        return Ok(Expr::call(sym::Plus, [known, Expr::call(sym::Power, rest)]));
    }
    if let Some(data) = SeriesData::general(f) {
        let step = match data.point.has_head(sym::DirectedInfinity) {
            true => i64::from(data.variable == *x),
            false => -i64::from(data.base().depends_on(x)),
        };
        let rest =
            Puiseux { terms: Vec::new(), order: data.series.order.clone() }.shifted(&step.into());
        return Ok(Expr::call(
            sym::Plus,
            [of(&Expr::plus(data.terms()))?, data.with(rest).to_expr(budget)?],
        ));
    } else if let Some([polynomial, form]) = root_sum::bodies(f).filter(|_| *x != root_sum::slot())
    {
        let by_root = |body| deep(|| derivative(evaluator, body, &root_sum::slot()));
        let mut terms = vec![of(form)?];
        if polynomial.depends_on(x) {
            let below = Expr::call(sym::Power, [by_root(polynomial)?, (-1).into()]);
            terms.push(Expr::call(
                sym::Times,
                [(-1).into(), by_root(form)?, of(polynomial)?, below],
            ));
        }
        return Ok(root_sum::with_bodies([polynomial.clone(), Expr::call(sym::Plus, terms)]));
    }
    match f.call_head() {
        Some(sym::Plus | sym::List | sym::Equal | sym::Rule) => {
            return Expr::try_call(f.head(), f.args().iter().map(of));
        }
        Some(sym::NewtonPolynomial) => return of(&in_power_basis(f)?),
        Some(sym::ConditionalExpression) if f.length() == 2 && !f.args()[1].depends_on(x) => {
            return Ok(f.with_args([of(&f.args()[0])?, f.args()[1].clone()]));
        }
        Some(head) if head.name() == "Integrate" && matches!(f.args(), [_, by] if by == x) => {
            return Ok(f.args()[0].clone());
        }
        _ if !obeys_chain_rule(evaluator, f, x) => return Err(Stop::Unevaluated),
        _ => {}
    }
    let (args, log) = (f.args(), |z: &Expr| Expr::call(sym::Log, [z.clone()]));
    let partial = |i: usize| -> Outcome {
        Ok(match (f.call_head(), args) {
            (Some(sym::Times), _) => Expr::times([&args[..i], &args[i + 1..]].concat()),
            (Some(sym::Power), [base, power]) if i == 0 => {
                power.clone() * base.power(power.clone() - 1.into())
            }
            (Some(sym::Power), [base, _]) => f.clone() * log(base),
            (Some(sym::ArcTan), [a, b]) => {
                [-b.clone(), a.clone()][i].clone() / (a.power(2) + b.power(2))
            }
            _ => slot_derivative(f, i)?,
        })
    };
    let mut terms = Vec::new();
    for (i, arg) in args.iter().enumerate().filter(|(_, arg)| arg.depends_on(x)) {
        let inner = of(arg)?;
        if !inner.is_zero() {
            terms.push(Expr::call(sym::Times, [partial(i)?, inner]));
        }
    }
    if let (Some(sym::Power), [first, second]) = (f.call_head(), &terms[..]) {
        let over = |term: &Expr| {
            Expr::times([term.args()[0].clone(), term.args()[1].clone(), f.power(-1)])
        };
        return Ok(f.clone() * (over(first) + over(second)));
    }
    Ok(Expr::call(sym::Plus, terms))
}

/// Whether a call depends on `x` only through the values of scalar arguments.
fn obeys_chain_rule(evaluator: &Evaluator, call: &Expr, x: &Expr) -> bool {
    let holds = |head| {
        evaluator.attributes(head).intersects(Attributes::HoldAll | Attributes::HoldAllComplete)
    };
    // `Resultant[f, g, x]` and its like work on the form of an argument, not on its value.
    let reads_form = |head: Symbol| {
        const OF_VALUES: &str = "ChebyshevT ChebyshevU Cross Cyclotomic Det Dot HermiteH Inverse \
                                 JacobiP LaguerreL LegendreP Norm Tr Transpose";
        evaluator.definition(head).is_some_and(|own| own.builtin.is_some())
            && !evaluator.attributes(head).intersects(Attributes::NumericFunction)
            && !OF_VALUES.split(' ').any(|name| head.name() == name)
    };
    let head = call.head();
    !call.call_head().is_some_and(|head| holds(head) || reads_form(head))
        && (head.as_call().is_none() || !head.depends_on(x))
        && !call.args().iter().any(|arg| arg.has_head(sym::List) && arg.depends_on(x))
        && Inexact::of(call).is_none()
}

/// The derivative of a call by its argument number `slot`.
fn slot_derivative(f: &Expr, slot: usize) -> Outcome {
    let head = f.head();
    if let (Some(rule), [z]) = (rule(&head), f.args()) {
        return Ok(substitute(
            &parse(rule).ok().or_stay()?,
            &[(Symbol::new("z"), z.clone())],
            Scope::Rule,
        ));
    }
    let (mut orders, function) = match (head.head().args_of(sym::Derivative), head.args()) {
        (Some(orders), [function]) if orders.len() == f.length() => {
            (orders.to_vec(), function.clone())
        }
        _ => (vec![0.into(); f.length()], head.clone()),
    };
    orders[slot] = orders[slot].clone() + 1.into();
    Ok(Expr::call(Expr::call(Expr::call(sym::Derivative, orders), [function]), f.args().to_vec()))
}
