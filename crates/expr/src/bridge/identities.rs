//! The zero test for generators such as `Sin[t]`, `Log[2]` and `Sqrt[1 + a]`.
//!
//! A ball at one point proves that a polynomial in them is not zero, and its exponential form
//! proves that it is. What neither decides is unknown.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use habicht_algebra::coefficients::{Goal, Identities, Verdict, evaluate};
use habicht_poly::Poly;
use habicht_rings::ball::{Ball, Balls, Rectangle};
use habicht_rings::{Budget, Integer, Random, Rational, Result};
use hashbrown::HashMap;

use super::algebraic::unless_refused;
use super::exponential::{by_definition, exponential_form, has_values, holds_shift_rule, is_plain};
use super::{Bridge, exactly};
use crate::numeric::root_sum;
use crate::{Expr, Number, deep, numeric, sym};

/// A difference of branches may vanish on most of the plane, so many points are tried.
const POINTS: u64 = 48;
/// How many are tried before the exact test, and how many are tried to high precision.
const FIRST_POINTS: u64 = 2;
const BITS: u64 = 128;

pub struct Sampler {
    generators: Vec<Expr>,
    budget: Budget,
    /// The value of a generator at a point.
    values: Mutex<HashMap<(u64, usize), Option<Ball>>>,
}

impl Sampler {
    pub fn new(generators: Vec<Expr>, budget: Budget) -> Self {
        Sampler { generators, budget, values: Mutex::default() }
    }

    fn expression(&self, poly: &Poly) -> Expr {
        Expr::from_polynomial(&self.generators, poly.clone(), Integer::ONE)
    }

    fn is_nonzero_at(&self, poly: &Poly, point: u64) -> Result<bool> {
        let (balls, mut values) =
            (Balls { bits: BITS, budget: &self.budget }, vec![None; poly.variables()]);
        let mut known = self.values.lock().unwrap_or_else(PoisonError::into_inner);
        for v in poly.occurring() {
            let value = || numeric::enclose(&at_point(&self.generators[v], point), &balls);
            values[v] = known.entry((point, v)).or_insert_with(value).clone();
        }
        let is_nonzero = evaluate(&balls, poly, &values).is_some_and(|ball| ball.excludes_zero());
        self.budget.check().map(|()| is_nonzero)
    }

    /// The numerator of the exponential form, which is 0 if that proves a zero.
    fn numerator(&self, expr: &Expr) -> Result<Expr> {
        let form = exponential_form(expr, &self.budget)?;
        let bridge = Bridge::formal([&form], &self.budget)?;
        bridge.expanded(bridge.fraction(&form)?.numerator)
    }
}

impl Identities for Sampler {
    fn test(&self, poly: &Poly, goal: Goal) -> Result<Verdict> {
        let is_constant = poly.occurring().all(|v| numeric::is_numeric(&self.generators[v]));
        let points = if is_constant { 1 } else { POINTS };
        let first = 0..points.min(FIRST_POINTS);
        // The stand-ins of these functions break the shift rules, so the rules go first.
        let has_shifts = poly.occurring().any(|v| holds_shift_rule(&self.generators[v]));
        let early = if has_shifts { 0 } else { first.end };
        for point in 0..early {
            if self.is_nonzero_at(poly, point)? {
                return Ok(Verdict::Nonzero);
            }
        }
        let expr = self.expression(poly);
        let numerator = unless_refused(self.numerator(&expr))?;
        if numerator.as_ref().is_some_and(Expr::is_zero) {
            return Ok(Verdict::Zero);
        } else if goal == Goal::Proof {
            return Ok(Verdict::Unknown);
        }
        for point in early..points {
            if self.is_nonzero_at(poly, point)? {
                return Ok(Verdict::Nonzero);
            }
        }
        let mut is_seen = false;
        for point in first {
            for form in numerator.iter().chain([&expr]) {
                let value = at_point(form, point);
                match numeric::refine_parts(&value, &self.budget, Rectangle::excludes_zero)? {
                    Some(value) if value.excludes_zero() => return Ok(Verdict::Nonzero),
                    Some(value) if value.magnitude() < -(BITS as i64) => {
                        is_seen = true;
                        break;
                    }
                    _ => {}
                }
            }
        }
        if is_seen {
            return Ok(Verdict::Unknown);
        }
        let shown = expr.abbreviated();
        self.budget
            .notes()
            .add("znum", format!("No digits of {shown} could be found; it is taken as nonzero."));
        Ok(Verdict::Nonzero)
    }

    fn assume_zero(&self, poly: &Poly) {
        let shown = self.expression(poly).abbreviated();
        let text = format!(
            "{shown} vanishes to high precision but is not proved zero; it is taken as zero."
        );
        self.budget.notes().add("ztest", text);
    }
}

/// A numeric expression for the value at a pseudo-random point. A function without numerical
/// values stands for a pseudo-random one, which obeys no identity.
fn at_point(expr: &Expr, point: u64) -> Expr {
    let inner = |part: &Expr| deep(|| at_point(part, point));
    let of = |head, parts: Vec<Expr>| Expr::call(head, parts);
    if expr.as_number().is_some() {
        return exactly(expr);
    } else if numeric::is_numeric(expr) && (expr.as_call().is_none() || expr.has_head(sym::Root)) {
        return expr.clone();
    } else if let Some(bodies) = root_sum::bodies(expr) {
        return root_sum::with_bodies(bodies.map(|body| in_body(body, point)));
    } else if let Some(defined) = by_definition(expr) {
        return inner(&defined);
    } else if has_values(expr) {
        return expr.with_args(expr.args().iter().map(inner));
    } else if expr.as_call().is_none() {
        return random_number(&(expr, point), point);
    }
    let weight = |place: usize| random_number(&(expr.head(), expr.length(), place, point), point);
    let terms = expr.args().iter().zip(2..).map(|(z, i)| of(sym::Times, vec![weight(i), inner(z)]));
    let reciprocal =
        of(sym::Power, vec![of(sym::Plus, terms.chain([weight(1)]).collect()), (-1).into()]);
    of(sym::Times, vec![weight(0), of(sym::Power, vec![sym::E.into(), reciprocal])])
}

/// [`at_point`] for the body of a pure function.
fn in_body(body: &Expr, point: u64) -> Expr {
    match body.contains(&root_sum::slot()) && !body.has_head(sym::Root) {
        true if body.has_head(sym::Slot) || body.has_head(sym::RootSum) => body.clone(),
        true => body.with_args(body.args().iter().map(|part| deep(|| in_body(part, point)))),
        false => at_point(body, point),
    }
}

/// A number in any quadrant. At the first point it is near 1 in size, so that high powers of it
/// stay in range; at later ones it is between 1/16 and 64.
fn random_number(label: &impl Hash, point: u64) -> Expr {
    let mut hasher = DefaultHasher::new();
    label.hash(&mut hasher);
    let random = &mut Random::new(hasher.finish());
    let size = if point == 0 { 0 } else { random.below(11) as i64 - 4 };
    let [re, im] = [(); 2].map(|()| Rational::from(random.signed_bits(60)).scale_by_two(size - 60));
    Number::complex(re.into(), im.into()).into()
}

/// The generators that may be related to others, given which are algebraic numbers.
pub fn entangled(generators: &[Expr], is_numeric: impl Fn(usize) -> bool) -> Vec<usize> {
    fn note(expr: &Expr, inside: &mut hashbrown::HashSet<Expr>) {
        if inside.insert(expr.clone()) {
            let parts = expr.as_packed().map_or_else(|| expr.args(), |sum| sum.generators());
            parts.iter().for_each(|part| deep(|| note(part, inside)));
        }
    }
    let base = |v: usize| match generators[v].as_pair(sym::Power) {
        Some((base, exponent)) if exponent.as_rational().is_some() => base,
        _ => &generators[v],
    };
    let others =
        Vec::from_iter((0..generators.len()).filter(|&v| !is_numeric(v) && !is_plain(base(v))));
    // One transcendental number alone is as good as a variable.
    if matches!(others[..], [v] if base(v).is(sym::Pi) || base(v).is(sym::E)) {
        return Vec::new();
    }
    let mut inside = hashbrown::HashSet::new();
    others.iter().for_each(|&v| note(base(v), &mut inside));
    // A plain call may be another one whose arguments are spelled differently.
    let heads: hashbrown::HashSet<Expr> =
        inside.iter().filter(|e| e.as_call().is_some()).map(Expr::head).collect();
    let is_related = |&v: &usize| {
        !is_numeric(v)
            && (inside.contains(base(v))
                || base(v).as_call().is_some() && heads.contains(&base(v).head()))
    };
    (0..generators.len()).filter(is_related).collect()
}
