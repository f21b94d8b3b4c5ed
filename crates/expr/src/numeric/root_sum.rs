//! `RootSum[p &, f &]` and `Root[p &, k]`: their parts, and balls around the roots of `p`.

use habicht_algebra::roots::roots_of;
use habicht_algebra::solve::find_roots;
use habicht_rings::Rational;
use habicht_rings::ball::{Ball, Balls};

use crate::bridge::{self, Bridge};
use crate::{Expr, deep, sym};

pub fn slot() -> Expr {
    Expr::call(sym::Slot, [1.into()])
}

/// The bodies of the two pure functions.
pub fn bodies(expr: &Expr) -> Option<[&Expr; 2]> {
    let (polynomial, form) = expr.as_pair(sym::RootSum)?;
    match (polynomial.args_of(sym::Function)?, form.args_of(sym::Function)?) {
        ([polynomial], [form]) => Some([polynomial, form]),
        _ => None,
    }
}

pub fn with_bodies(bodies: [Expr; 2]) -> Expr {
    Expr::call(sym::RootSum, bodies.map(|body| Expr::call(sym::Function, [body])))
}

/// The body of a pure function with a value for its slot, not simplified.
pub fn filled(body: &Expr, value: &Expr) -> Expr {
    match body.call_head() {
        _ if *body == slot() => value.clone(),
        Some(sym::Function) => body.clone(),
        _ => body.map(|part| deep(|| filled(part, value))),
    }
}

/// The sum with a `Root` object for each root, not simplified.
pub fn written_out(expr: &Expr, budget: &habicht_rings::Budget) -> Option<Expr> {
    let [polynomial, form] = bodies(expr)?;
    let degree = bridge::collect(polynomial, &slot(), budget).ok()?.last()?.0.as_usize()?;
    budget.check_list_length(degree as f64).ok()?;
    let root = |k: usize| Expr::call(sym::Root, [expr.args()[0].clone(), k.into()]);
    Some(Expr::call(sym::Plus, (1..=degree).map(|k| filled(form, &root(k)))))
}

/// The body of `Root[body &, k]` and `k - 1`, if that is below its degree as a polynomial.
pub(super) fn numbered(expr: &Expr) -> Option<(&Expr, usize)> {
    let (function, number) = expr.as_pair(sym::Root)?;
    let ([body], index) = (function.args_of(sym::Function)?, number.as_usize()?.checked_sub(1)?)
    else {
        return None;
    };
    let terms = bridge::collect(body, &slot(), &habicht_rings::Budget::default()).ok()?;
    let is_term =
        |(exponent, c): &(Expr, Expr)| exponent.as_usize().is_some() && !c.depends_on(&slot());
    (terms.iter().all(is_term) && index < terms.last()?.0.as_usize()?).then_some((body, index))
}

/// One root for coefficients that are not algebraic. Those that are not real are ordered by their
/// real parts, which must be told apart.
pub(super) fn transcendental_root(expr: &Expr, balls: &Balls) -> Option<Ball> {
    let (body, index) = numbered(expr)?;
    let all = roots(body, balls)?;
    let root = all.get(index)?;
    let is_level = |other: &&Ball| {
        !other.is_real() && !balls.subtract(other, root).real_part().excludes_zero()
    };
    (root.is_real() || all.iter().filter(is_level).count() == 2).then(|| root.clone())
}

/// A ball for each root, repeated by multiplicity. Real roots are known to be real.
pub(super) fn roots(polynomial: &Expr, balls: &Balls) -> Option<Vec<Ball>> {
    let (bridge, x, polys) =
        Bridge::in_variable(std::slice::from_ref(polynomial), &slot(), None, balls.budget).ok()?;
    let (f, coefficients) = (&polys[0].numerator, bridge.coefficients());
    if f.is_zero() {
        return None;
    } else if f.occurring().all(|v| v == x || coefficients.is_numeric(v)) {
        let found = find_roots(coefficients, f, x, true).ok()?;
        let all = found.iter().flat_map(|(root, count)| std::iter::repeat_n(root, *count));
        return all.map(|root| root.enclose(balls).ok()).collect();
    }
    let enclose = |c| super::enclose(&bridge.expanded(c).ok()?, balls);
    let dense = f.to_dense(x, balls.budget).ok()?;
    of_nearby(&dense.into_iter().map(enclose).collect::<Option<Vec<_>>>()?, balls)
}

/// For real coefficients that are known as balls: the roots for their centres, widened to the
/// degree times Weierstrass's correction. Such discs hold one root each if they are disjoint.
fn of_nearby(f: &[Ball], balls: &Balls) -> Option<Vec<Ball>> {
    f.iter().all(Ball::is_real).then_some(())?;
    let (_, nearby) = Rational::clear_denominators(&Vec::from_iter(f.iter().map(|c| c.centre().0)));
    let leading = f.last().filter(|leading| leading.excludes_zero())?;
    let found = roots_of(&nearby, true, balls.budget).ok()?;
    let points = found.iter().map(|(root, count)| root.enclose(balls).ok().filter(|_| *count == 1));
    let points = points.collect::<Option<Vec<_>>>()?;
    let mut discs: Vec<Ball> = Vec::new();
    for (i, z) in points.iter().enumerate() {
        let horner = |sum, c| Some(balls.add(&balls.multiply(&sum, z)?, c));
        let mut correction =
            balls.divide(&f.iter().rev().try_fold(Ball::integer(0), horner)?, leading)?;
        for (_, other) in points.iter().enumerate().filter(|(j, _)| *j != i) {
            correction = balls.divide(&correction, &balls.subtract(z, other))?;
        }
        let radius = Ball::around_zero(correction.magnitude() + f.len().ilog2() as i64 + 1);
        discs.push(balls.add(z, &if z.is_real() { radius } else { radius.times_i() }));
        discs[..i]
            .iter()
            .all(|disc| balls.subtract(disc, &discs[i]).excludes_zero())
            .then_some(())?;
    }
    Some(discs)
}
