use habicht_expr::{bridge, deep, numeric};

use crate::expansions::{CIRCULAR, HYPERBOLIC, by_logarithms, by_reciprocal};
use crate::language::comparison::sign;
use crate::polynomials::polynomial_input::on_sides;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[Builtin::new("ComplexExpand", 1..=2, complex_expand)
    .usage(
        "ComplexExpand[expr] writes expr as u + I v with real u and v, for real variables.\n\
         ComplexExpand[expr, {z, …}] takes the variables that match one of these as complex.",
    )
    .examples(&[
        ("ComplexExpand[Sin[x + I y]]", "Cosh[y] Sin[x] + I Cos[x] Sinh[y]"),
        ("ComplexExpand[Abs[z]^2, z]", "Im[z]^2 + Re[z]^2"),
    ])];

type IsReal<'a> = &'a mut dyn FnMut(&mut Evaluator, &Expr) -> Outcome<bool>;

fn complex_expand(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    /// A symbol, or a call such as `a[1]` of a head that is no builtin.
    fn is_real(evaluator: &mut Evaluator, z: &Expr, complex: &[Expr]) -> Outcome<bool> {
        for pattern in complex {
            if evaluator.matches(pattern, z)? {
                return Ok(false);
            }
        }
        let is_own = |head| evaluator.definition(head).is_none_or(|own| own.builtin.is_none());
        let is_name = z.root_symbol().is_some_and(is_own)
            && (z.head().as_call().is_none() || deep(|| is_real(evaluator, &z.head(), complex))?);
        z.args().iter().try_fold(is_name, |all, index| {
            Ok(all
                && (index.as_rational().is_some() || deep(|| is_real(evaluator, index, complex))?))
        })
    }
    let complex = args.get(1).map_or(&[][..], |given| given.operands(sym::List));
    on_sides(&args[0], &mut |side| {
        if side.as_bool().is_some() {
            return Ok(side.clone());
        }
        let [re, im] = parts(evaluator, side, &mut |evaluator, z| is_real(evaluator, z, complex))?;
        Ok(re + im * Number::i().into())
    })
}

/// The real and the imaginary part, expanded.
pub(super) fn parts(evaluator: &mut Evaluator, z: &Expr, is_real: IsReal) -> Outcome<[Expr; 2]> {
    evaluator.tick()?;
    let [re, im] = deep(|| unexpanded(evaluator, z, is_real))?;
    let mut tidy = |part: Expr| {
        let value = evaluator.evaluate(&part)?;
        Outcome::Ok(bridge::expand(&value, evaluator.budget())?)
    };
    Ok([tidy(re)?, tidy(im)?])
}

fn of(head: Symbol, z: &Expr) -> Expr {
    Expr::call(head, [z.clone()])
}

fn norm([re, im]: &[Expr; 2]) -> Expr {
    re.power(2) + im.power(2)
}

fn product([a, b]: [Expr; 2], [c, d]: [Expr; 2], evaluator: &Evaluator) -> Outcome<[Expr; 2]> {
    let parts = [a.clone() * c.clone() - b.clone() * d.clone(), a * d + b * c];
    Ok([
        bridge::expand(&parts[0], evaluator.budget())?,
        bridge::expand(&parts[1], evaluator.budget())?,
    ])
}

fn polar(size: Expr, angle: &Expr) -> [Expr; 2] {
    [sym::Cos, sym::Sin].map(|head| size.clone() * of(head, angle))
}

/// The size and the angle.
fn size_and_angle(evaluator: &mut Evaluator, z: &[Expr; 2]) -> Outcome<[Expr; 2]> {
    let is_square = |term: &Expr| {
        let (coefficient, factors) = term.split_coefficient();
        let is_even = |f: &Expr| {
            f.split_exponent().1.and_then(Expr::as_integer).is_some_and(Integer::is_even)
                || f.split_exponent().0.is(sym::E)
        };
        coefficient.is_none_or(|c| !c.is_negative()) && factors.iter().all(is_even)
    };
    let whole = z[0].clone() + z[1].clone() * Number::i().into();
    if z[1].is_zero()
        && (z[0].operands(sym::Plus).iter().all(is_square)
            || sign(evaluator, &z[0])?.is_some_and(|s| s.is_ge()))
    {
        return Ok([z[0].clone(), 0.into()]);
    }
    Ok([norm(z).sqrt(), evaluator.evaluate(&of(sym::Arg, &whole))?])
}

fn unexpanded(evaluator: &mut Evaluator, z: &Expr, is_real: IsReal) -> Outcome<[Expr; 2]> {
    let real = |x: Expr| Ok([x, 0.into()]);
    if let Some(number) = z.as_number() {
        return Ok(<[_; 2]>::from(number.parts()).map(Expr::from));
    } else if is_real(evaluator, z)?
        || numeric::is_numeric(z)
            && !z.has_head(sym::Abs)
            && numeric::sign(z, evaluator.budget())?.is_some()
            && !z.contains(&sym::Re.into())
            && !z.contains(&sym::Im.into())
    {
        return real(z.clone());
    }
    let whole = || [sym::Re, sym::Im].map(|head| of(head, z));
    let Some(head) = z.call_head() else { return Ok(whole()) };
    let mut inner = |evaluator: &mut Evaluator, z: &Expr| parts(evaluator, z, is_real);
    match (head, z.args()) {
        (sym::Plus, terms) => terms.iter().try_fold([Expr::from(0), 0.into()], |[a, b], term| {
            inner(evaluator, term).map(|[c, d]| [a + c, b + d])
        }),
        (sym::Times, factors) => factors.iter().try_fold([1.into(), 0.into()], |all, factor| {
            product(all, inner(evaluator, factor)?, evaluator)
        }),
        (sym::Power, [base, exponent]) => {
            let value = inner(evaluator, base)?;
            match exponent.as_i64() {
                Some(_) if value[1].is_zero() => real(value[0].power(exponent.clone())),
                Some(n) => {
                    let (scale, count) = (norm(&value).power(n.min(0)), n.unsigned_abs());
                    let value = [value[0].clone(), value[1].clone() * n.signum().into()];
                    let mut power = [Expr::from(1), 0.into()];
                    for bit in (0..u64::BITS - count.leading_zeros()).rev() {
                        power = product(power.clone(), power, evaluator)?;
                        if count >> bit & 1 == 1 {
                            power = product(power, value.clone(), evaluator)?;
                        }
                    }
                    Ok(power.map(|part| part * scale.clone()))
                }
                None => {
                    let ([size, angle], [a, b]) =
                        (size_and_angle(evaluator, &value)?, inner(evaluator, exponent)?);
                    let damping = Expr::from(sym::E).power(-angle.clone() * b.clone());
                    let turn = if b.is_zero() { 0.into() } else { b * of(sym::Log, &size) };
                    Ok(polar(size.power(a.clone()) * damping, &(angle * a + turn)))
                }
            }
        }
        (sym::Re | sym::Im | sym::Conjugate | sym::Abs | sym::Arg | sym::Sign | sym::Log, [w]) => {
            let value = inner(evaluator, w)?;
            let ([re, im], [size, angle]) = (value.clone(), size_and_angle(evaluator, &value)?);
            match head {
                sym::Re => real(re),
                sym::Im => real(im),
                sym::Conjugate => Ok([re, -im]),
                sym::Abs => real(size),
                sym::Arg => real(angle),
                sym::Sign if im.is_zero() => real(of(head, &re)),
                sym::Sign => Ok([re / size.clone(), im / size]),
                _ if angle.is_zero() => real(of(head, &re)),
                _ => Ok([of(head, &norm(&value)) / 2.into(), angle]),
            }
        }
        (_, [w]) => {
            let [x, y] = inner(evaluator, w)?;
            for (own, other, sign) in [(CIRCULAR, HYPERBOLIC, -1), (HYPERBOLIC, CIRCULAR, 1)] {
                let Some(place) = own.iter().position(|&function| function == head) else {
                    continue;
                };
                let term = |i: usize, j: usize| of(own[i], &x) * of(other[j], &y);
                return match place {
                    _ if y.is_zero() => real(of(head, &x)),
                    0 => Ok([term(0, 0), term(1, 1) * sign.into()]),
                    1 => Ok([term(1, 0), term(0, 1)]),
                    2 | 3 => inner(evaluator, &of(own[place % 2], w).power(-1)),
                    _ => {
                        let [x, y] = [x, y].map(|part| part * 2.into());
                        let turn = Expr::from(if place == 4 { 1 } else { -1 });
                        let below = of(own[0], &x) * turn.clone() + of(other[0], &y);
                        let below = if place == 5 && sign == 1 { -below } else { below };
                        Ok([of(own[1], &x) / below.clone(), of(other[1], &y) * turn / below])
                    }
                };
            }
            if y.is_zero()
                && matches!(
                    head,
                    sym::ArcTan | sym::ArcCot | sym::ArcSinh | sym::Floor | sym::Ceiling
                )
            {
                return real(of(head, &x));
            }
            by_reciprocal(head, w)
                .or_else(|| by_logarithms(head, w))
                .map_or(Ok(whole()), |other| inner(evaluator, &other))
        }
        _ => Ok(whole()),
    }
}
