use habicht_algebra::roots::Root;
use habicht_expr::Precision;
use habicht_expr::bridge::{Bridge, root_of};
use habicht_expr::numeric::{self, root_sum};

use super::circular::waves;
use super::refine::with_parts;
use crate::language::comparison::equal;
use crate::polynomials::polynomial_input::algebraic_number;
use crate::prelude::*;
use crate::shortest::attempted;
use crate::solving::radicals::Formulas;

pub const BUILTINS: &[Builtin] =
    &[Builtin::new("ToRadicals", 1..=1, |ev, args| to_radicals(ev, &args[0]))
        .usage(
            "ToRadicals[expr] writes Root objects, RootSum and circular functions of rational \
         multiples of Pi in radicals, if their polynomials are composed of binomials and of \
         degrees up to 4, or are cyclotomic. A Root with parameters stays, since no one formula \
         is right for all their values.",
        )
        .examples(&[("ToRadicals[Root[#^4 - 10 #^2 + 1 &, 4]]", "Sqrt[5 + 2 Sqrt[6]]")])];

fn to_radicals(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    let budget = &evaluator.budget().clone();
    if let Some([polynomial, form]) = root_sum::bodies(expr) {
        let (bridge, x, polys) =
            Bridge::in_variable(std::slice::from_ref(polynomial), &root_sum::slot(), None, budget)?;
        let Some(roots) = Formulas::ALL.for_polynomial(&bridge, &polys[0].numerator, x)? else {
            return Ok(expr.clone());
        };
        return evaluator
            .apply(&sym::Plus.into(), roots.iter().map(|root| root_sum::filled(form, root)));
    }
    let root = match waves(expr)[..] {
        [own] if own == expr && numeric::is_numeric(expr) => {
            let number = attempted(algebraic_number(expr, budget))?;
            number.map(|(bridge, value)| bridge.coefficients().as_root(&value)).transpose()?
        }
        _ if numeric::is_numeric(expr) => root_of(expr, budget)?,
        _ => None,
    };
    let Some(root) = root else { return with_parts(evaluator, expr, &mut to_radicals) };
    match of_unity(evaluator, expr, &root)? {
        Some(power) => Ok(power),
        None => Ok(Formulas::ALL.for_root(&root, budget)?.unwrap_or_else(|| expr.clone())),
    }
}

/// A power of -1. The order of a root of unity is at most a small multiple of its degree.
fn of_unity(evaluator: &Evaluator, expr: &Expr, root: &Root) -> Outcome<Option<Expr>> {
    let f = root.polynomial();
    let near = numeric::approximate(expr, Precision::Machine, evaluator.budget())?;
    let Some((re, im)) =
        near.filter(|_| f[0].is_one() && f.iter().eq(f.iter().rev())).map(|z| z.parts())
    else {
        return Ok(None);
    };
    let turns = im.to_f64().atan2(re.to_f64()) / std::f64::consts::PI;
    let multiple = |order: usize| (turns * order as f64).round();
    let order =
        (2..8 * f.len()).find(|&n| (turns * n as f64 - multiple(n)).abs() < 1e-9 && !im.is_zero());
    let Some(order) = order else { return Ok(None) };
    let power = Expr::from(-1).power(Rational::new(multiple(order) as i64, order));
    Ok((equal(evaluator, &power, expr)? == Some(true)).then_some(power))
}
