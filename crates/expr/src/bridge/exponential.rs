//! Elementary functions written in `E^u`, `Log` and radicals, where their identities are those of
//! rational functions. Every rewriting here holds for all complex values, on the branch cuts too.

use habicht_rings::{Budget, Rational, Result};

use super::algebraic::conjugate;
use super::related::without_content;
use super::{Bridge, exactly, expand};
use crate::{Expr, Number, Symbol, deep, numeric, sym};

fn i() -> Expr {
    Number::i().into()
}

fn half() -> Expr {
    Rational::new(1, 2).into()
}

pub fn exponential_form(expr: &Expr, budget: &Budget) -> Result<Expr> {
    budget.check()?;
    let inner = |part: &Expr| deep(|| exponential_form(part, budget));
    match expr {
        Expr::Number(_) => return Ok(exactly(expr)),
        Expr::Symbol(sym::GoldenRatio) => return Ok((Expr::from(5).sqrt() + 1.into()) * half()),
        Expr::Symbol(sym::Degree) => return Ok(Expr::from(sym::Pi) / 180.into()),
        _ if expr.as_call().is_none()
            || matches!(expr.call_head(), Some(sym::Root | sym::RootSum)) =>
        {
            return Ok(expr.clone());
        }
        _ if expr.as_packed().is_some_and(|sum| sum.generators().iter().all(is_plain)) => {
            return Ok(expr.clone());
        }
        _ => {}
    }
    if let Some(defined) = by_definition(expr) {
        return inner(&defined);
    }
    let args = expr.args().iter().map(inner).collect::<Result<Vec<_>>>()?;
    let function = match (expr.call_head(), &args[..]) {
        (Some(sym::Plus), _) => return Expr::try_plus(&args, budget),
        (Some(sym::Times), _) => return Expr::try_times(&args, budget),
        (Some(sym::Power), [base, exponent]) => return power(base, exponent, budget),
        (Some(head), [z]) => of_one(head, z, budget)?,
        _ => None,
    };
    if let Some(function) = function {
        return Ok(function);
    }
    // An integer shift may show only now that the arguments are normal.
    let call = Expr::try_call(expr.head(), args.iter().map(|z| normal(z, budget)))?;
    by_definition(&call).map_or(Ok(call), |defined| inner(&defined))
}

/// Whether an expression holds a function that has no values here, but a rule for integer shifts.
pub fn holds_shift_rule(expr: &Expr) -> bool {
    let heads =
        [sym::Floor.into(), sym::Ceiling.into(), sym::Factorial.into(), Expr::symbol("Binomial")];
    heads.iter().any(|head| expr.contains(head))
}

/// Whether a generator can stand for any value, whatever the others are: a symbol, or a call such
/// as `a[1]` or `f[x]`.
pub fn is_plain(expr: &Expr) -> bool {
    fn is_label(expr: &Expr) -> bool {
        match expr.call_head() {
            _ if expr.as_call().is_none() => true,
            Some(sym::Plus | sym::Times | sym::Power | sym::Factorial) => false,
            _ if has_values(expr) || by_definition(expr).is_some() => false,
            _ => deep(|| is_label(&expr.head()) && expr.args().iter().all(is_label)),
        }
    }
    is_label(expr) && !numeric::is_numeric(expr)
}

/// Whether this is a call of a function that has numerical values.
pub fn has_values(expr: &Expr) -> bool {
    matches!(expr.call_head(), Some(sym::Plus | sym::Times | sym::Power))
        || expr.has_head(sym::Root) && numeric::is_numeric(expr)
        || expr.length() == 1 && expr.call_head().is_some_and(numeric::is_function)
}

/// A function without numerical values here, in terms of others.
pub fn by_definition(expr: &Expr) -> Option<Expr> {
    const LONGEST_SHIFT: u64 = 1000;
    // Each further argument of `Max` doubles its definition.
    const MOST_COMPARED: usize = 4;
    const OF_RECIPROCAL: [(&str, Symbol); 5] = [
        ("ArcSec", sym::ArcCos),
        ("ArcCsc", sym::ArcSin),
        ("ArcCoth", sym::ArcTanh),
        ("ArcSech", sym::ArcCosh),
        ("ArcCsch", sym::ArcSinh),
    ];
    let of = |head: Symbol, z: Expr| Expr::call(head, [z]);
    Some(match (expr.call_head()?, expr.args()) {
        (sym::Factorial, [n]) if n.has_head(sym::Plus) => {
            let shift = n.args()[0].as_i64().filter(|k| k.unsigned_abs() <= LONGEST_SHIFT)?;
            let start = n.clone() - shift.into();
            let steps = (shift.min(0) + 1..=shift.max(0)).map(|k| start.clone() + k.into());
            Expr::times(steps).power(shift.signum()) * of(sym::Factorial, start)
        }
        (head, [n, k]) if !numeric::is_numeric(n) && head.name() == "Binomial" => {
            let [above, first, second] = [n.clone(), k.clone(), n.clone() - k.clone()];
            let whole = |z: Expr| match z.as_usize().filter(|&k| k as u64 <= LONGEST_SHIFT) {
                Some(k) => Expr::times((1..=k).map(Expr::from)),
                None => of(sym::Factorial, z),
            };
            whole(above) / (whole(first) * whole(second))
        }
        (sym::ArcTan, [x, y]) => {
            let size = (x.power(2) + y.power(2)).sqrt();
            -i() * of(sym::Log, (x.clone() + i() * y.clone()) / size)
        }
        (sym::Ceiling, [z]) => -of(sym::Floor, -z.clone()),
        (sym::Floor, [z]) => {
            let whole = z.args_of(sym::Plus)?.first().filter(|k| k.as_integer().is_some())?;
            whole.clone() + of(sym::Floor, z.clone() - whole.clone())
        }
        (head @ (sym::Max | sym::Min), [first, rest @ ..]) if rest.len() < MOST_COMPARED => {
            let sign = Expr::from(if head == sym::Max { 1 } else { -1 });
            rest.iter().cloned().fold(first.clone(), |a, b| {
                let distance = (a.clone() - b.clone()).power(2).sqrt();
                (a + b + sign.clone() * distance) * half()
            })
        }
        (head, [z]) if !z.is_zero() => {
            let inner = OF_RECIPROCAL.iter().find(|(name, _)| head.name() == *name)?.1;
            of(inner, z.power(-1))
        }
        _ => return None,
    })
}

/// A function of one argument, if it is known here.
fn of_one(head: Symbol, z: &Expr, budget: &Budget) -> Result<Option<Expr>> {
    let (one, z) = (|| Expr::from(1), || z.clone());
    let (log, root) = (|z: Expr| log(&z, budget), |z: Expr| power(&z, &half(), budget));
    let mirror = || conjugate(&z(), budget);
    let arctanh = |z: Expr| Ok((log(one() + z.clone())? - log(one() - z)?) * half());
    let arcsinh = |z: Expr| log(z.clone() + root(one() + z.power(2))?);
    let abs = || match numeric::sign(&z(), budget)? {
        Some(sign) => Ok(z() * i64::from(sign).into()),
        None => root(z() * mirror()?),
    };
    let circular = [sym::Cos, sym::Sin, sym::Tan, sym::Sec, sym::Csc, sym::Cot];
    let hyperbolic = [sym::Cosh, sym::Sinh, sym::Tanh, sym::Sech, sym::Csch, sym::Coth];
    if let Some(place) = circular.iter().chain(&hyperbolic).position(|&own| own == head) {
        let unit = if place < 6 { i() } else { one() };
        let (up, down) =
            (exp(&(unit.clone() * z()), budget)?, exp(&-(unit.clone() * z()), budget)?);
        let (cos, sin) = ((up.clone() + down.clone()) * half(), (up - down) * half() / unit);
        let value = [cos.clone(), sin.clone(), sin / cos][place % 3].clone();
        return Ok(Some(if place % 6 < 3 { value } else { value.power(-1) }));
    }
    Ok(Some(match head {
        sym::Log => log(z())?,
        sym::ArcSinh => arcsinh(z())?,
        sym::ArcSin => -i() * arcsinh(i() * z())?,
        sym::ArcCos => Expr::from(sym::Pi) * half() + i() * arcsinh(i() * z())?,
        sym::ArcCosh => log(z() + root(z() + one())? * root(z() - one())?)?,
        sym::ArcTanh => arctanh(z())?,
        sym::ArcTan => -i() * arctanh(i() * z())?,
        sym::ArcCot => -i() * arctanh(i() / z())?,
        sym::Conjugate => mirror()?,
        sym::Re => (z() + mirror()?) * half(),
        sym::Im => (mirror()? - z()) * half() * i(),
        sym::Abs => abs()?,
        sym::Sign => z() / abs()?,
        sym::Arg => i() * (log(abs()?)? - log(z())?),
        _ => return Ok(None),
    }))
}

/// One spelling for each rational function of the generators.
fn normal(z: &Expr, budget: &Budget) -> Result<Expr> {
    if !matches!(z.call_head(), Some(sym::Plus | sym::Times | sym::Power)) {
        return Ok(z.clone());
    }
    let bridge = Bridge::formal([z], budget)?;
    let value = bridge.fraction(z)?;
    bridge.expression(value.numerator, &value.denominator)
}

fn power(base: &Expr, exponent: &Expr, budget: &Budget) -> Result<Expr> {
    match exponent.as_rational() {
        Some(whole) if whole.is_integer() => base.try_power(exponent, budget),
        Some(_) => normal(base, budget)?.try_power(exponent, budget),
        None => exp(&(exponent.clone() * log(base, budget)?), budget),
    }
}

fn exp(u: &Expr, budget: &Budget) -> Result<Expr> {
    let mut factors = Vec::new();
    for term in expand(&normal(u, budget)?, budget)?.operands(sym::Plus) {
        let (multiple, rest) = match term.operands(sym::Times) {
            [Expr::Number(multiple), rest] => (multiple.clone(), rest),
            _ => (1.into(), term),
        };
        let ((re, im), e) = (multiple.parts(), Expr::from(sym::E));
        let raised = |base: &Expr, exponent: Expr| base.try_power(&exponent, budget);
        factors.extend(match rest.args_of(sym::Log) {
            Some([z]) => [raised(z, re.into())?, raised(&e, i() * im.into() * rest.clone())?],
            _ if rest.is(sym::Pi) => {
                [raised(&e, rest.clone() * re.into())?, raised(&(-1).into(), im.into())?]
            }
            _ => [raised(&e, term.clone())?, 1.into()],
        });
    }
    Expr::try_times(&factors, budget)
}

fn log(z: &Expr, budget: &Budget) -> Result<Expr> {
    let is_real = |u: &Expr| Ok(numeric::sign(u, budget)?.is_some());
    let is_positive = |z: &Expr| Ok(numeric::sign(z, budget)? == Some(1));
    let (z, half_turn) = (normal(z, budget)?, i() * sym::Pi.into());
    let (content, rest) = without_content(&z, budget)?;
    let (mut terms, mut others) = (Vec::new(), Vec::new());
    for factor in [&content.into()].into_iter().chain(rest.operands(sym::Times)) {
        match factor.as_pair(sym::Power) {
            _ if factor.is_one() => {}
            _ if factor.is(sym::E) => terms.push(1.into()),
            Some((base, exponent)) if is_positive(base)? && is_real(exponent)? => {
                terms.push(exponent.clone() * deep(|| log(base, budget))?)
            }
            _ if is_positive(factor)? => terms.push(Expr::call(sym::Log, [factor.clone()])),
            _ => others.push(factor.clone()),
        }
    }
    let rest = Expr::try_times(&others, budget)?;
    let is_small = |e: &Expr| e.as_rational().is_some_and(|e| e.abs() < Rational::ONE);
    terms.push(match rest.as_pair(sym::Power) {
        _ if rest.is_one() => 0.into(),
        _ if rest == i() || rest == -i() => rest * sym::Pi.into() * half(),
        _ if numeric::sign(&rest, budget)? == Some(-1) => half_turn + deep(|| log(&-rest, budget))?,
        Some((base, exponent)) if is_small(exponent) => {
            exponent.clone() * deep(|| log(base, budget))?
        }
        _ => Expr::call(sym::Log, [rest]),
    });
    Expr::try_plus(&terms, budget)
}
