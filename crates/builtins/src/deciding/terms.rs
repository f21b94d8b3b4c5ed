//! Reads the sides of a comparison: rational functions by cases, with a variable for each radical.

use habicht_algebra::roots::Root;
use habicht_expr::{deep, numeric};
use habicht_poly::{Fraction, Poly};
use habicht_reals::formula::{Formula, Signs};
use habicht_rings::Ring;

use super::reading::{Reader, head_name, is_name};
use crate::polynomials::polynomial_input::algebraic_number;
use crate::prelude::*;

/// Values, each with a condition under which it is the true one, and its denominator not zero.
pub type Cases = Vec<(Formula, Fraction)>;

/// Beyond so many cases, a variable for the value makes a smaller formula.
const MOST_CASES: usize = 8;

impl Reader<'_> {
    pub(super) fn difference_has(&mut self, a: &Expr, b: &Expr, signs: Signs) -> Outcome<Formula> {
        for (side, other, direction) in [(a, b, 1), (b, a, -1)] {
            if let Some(sign) = side.infinite_sign() {
                let defined = Vec::from_iter(self.term(other)?.into_iter().map(|case| case.0));
                let holds = signs.has(sign as i32 * direction);
                return Ok(if holds { self.store.or(defined) } else { Formula::FALSE });
            }
        }
        let (a, b) = (self.term(a)?, self.term(b)?);
        let mut parts = Vec::new();
        for (guard, gap) in
            self.paired(a, b, |own, a, b| Ok(vec![(Formula::TRUE, own.minus(a, b)?)]))?
        {
            let holds = self.has_sign(&gap, signs)?;
            parts.push(self.store.and([guard, holds]));
        }
        Ok(self.store.or(parts))
    }

    fn has_sign(&mut self, value: &Fraction, signs: Signs) -> Outcome<Formula> {
        let count = if signs == -signs { 1 } else { 2 };
        Ok(self.store.product_relation(&[&value.numerator, &value.denominator][..count], signs)?)
    }

    fn minus(&self, a: &Fraction, b: &Fraction) -> Outcome<Fraction> {
        Ok(Fraction::sum(self.store.ring(), vec![a.clone(), negated(b)])?)
    }

    fn plain(&self, value: Poly) -> Cases {
        vec![(Formula::TRUE, value.into())]
    }

    fn constant(&self, value: i64) -> Fraction {
        self.store.ring().integer(&value.into()).into()
    }

    /// Joins each case of one value with each of another.
    fn paired(
        &mut self,
        a: Cases,
        b: Cases,
        mut join: impl FnMut(&mut Self, &Fraction, &Fraction) -> Outcome<Cases>,
    ) -> Outcome<Cases> {
        let (a, b, mut found) = (self.few(a)?, self.few(b)?, Vec::new());
        for ((first, a), (second, b)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            for (third, value) in join(self, a, b)? {
                let mut guard = self.store.and([*first, *second, third]);
                if self.store.size(guard) < 64 {
                    guard = self.store.simplified(guard)?;
                }
                found.extend((guard != Formula::FALSE).then_some((guard, value)));
            }
        }
        Ok(found)
    }

    fn mapped(
        &mut self,
        expr: &Expr,
        mut change: impl FnMut(&mut Self, &Fraction) -> Outcome<Cases>,
    ) -> Outcome<Cases> {
        let (cases, unit) = (self.term(expr)?, vec![(Formula::TRUE, self.constant(1))]);
        self.paired(cases, unit, |own, value, _| change(own, value))
    }

    fn few(&mut self, cases: Cases) -> Outcome<Cases> {
        if cases.len() <= MOST_CASES {
            return Ok(cases);
        }
        let name = Fraction::from(self.helper(None)?.1);
        let mut parts = Vec::new();
        for (guard, value) in cases {
            let is_equal = self.has_sign(&self.minus(&name, &value)?, Signs::ZERO)?;
            parts.push(self.store.and([guard, is_equal]));
        }
        Ok(vec![(self.store.or(parts), name)])
    }

    /// A variable for a part of the comparison; the same one for the same part.
    pub(super) fn helper(&mut self, part: Option<Expr>) -> Outcome<(usize, Poly)> {
        let known = self.helpers.iter().find(|own| Some(&own.0) == part.as_ref()).map(|own| own.1);
        let variable = known.map_or_else(|| self.fresh(sym::Null.into()), Ok)?;
        if known.is_none() {
            self.helpers.push((part.unwrap_or(sym::Null.into()), variable));
        }
        Ok((variable, self.store.ring().variable(variable)))
    }

    pub(super) fn term(&mut self, expr: &Expr) -> Outcome<Cases> {
        self.store.budget().check()?;
        // A name such as `a[x]` is another one inside a quantifier on `x`.
        if expr.as_call().is_some()
            && is_name(expr)
            && let Some(own) = self.scope.iter().rev().find(|own| expr.depends_on(&own.0))
            && own.0 != *expr
        {
            return self.parameter(expr);
        }
        let bound = self.scope.iter().rev().find(|own| own.0 == *expr).map(|own| &own.1);
        if let Some(value) = expr.as_rational() {
            let (above, below) = value.into_parts();
            return Ok(vec![(
                Formula::TRUE,
                Fraction::over(self.store.ring().integer(&above), below),
            )]);
        } else if let Some(&variable) = bound.or_else(|| self.free.get(expr)) {
            return Ok(self.plain(self.store.ring().variable(variable)));
        }
        let is_arithmetic = expr.has_head(sym::Plus)
            || expr.has_head(sym::Times)
            || expr.as_pair(sym::Power).is_some_and(|power| power.1.as_integer().is_some());
        if !is_arithmetic && numeric::is_numeric(expr) {
            return self.number(expr);
        }
        match deep(|| self.function(expr)) {
            // Numbers that are not real can have a real sum or product.
            Err(Stop::Failure(_)) if numeric::is_numeric(expr) => self.number(expr),
            found => found,
        }
    }

    /// An algebraic number becomes a constant. Any other is a parameter within narrow bounds.
    fn number(&mut self, expr: &Expr) -> Outcome<Cases> {
        let budget = self.store.budget().clone();
        let not_real = || Stop::expected("nreal", "a real number", expr);
        let root = match algebraic_number(expr, &budget) {
            Ok((bridge, value)) => Some(bridge.coefficients().as_root(&value)?),
            Err(Stop::Failure(_)) => None,
            Err(stop) => return Err(stop),
        };
        let variable = match root {
            Some(Root::Complex(..)) => return Err(not_real()),
            Some(Root::Real(root)) => {
                if let Some(value) = root.as_rational() {
                    return self.term(&value.clone().into());
                }
                let variable = self.fresh(expr.clone())?;
                self.store.define(variable, root.into())?;
                variable
            }
            None => {
                let ball = numeric::refine(expr, 64, &budget, |ball| ball.log2_radius() < -30.0)?;
                let ball = ball.filter(|ball| ball.is_real() && ball.log2_radius() < -30.0);
                let grid = ball.ok_or_else(not_real)?.centre().0.scale_by_two(20).floor();
                let variable = self.fresh(expr.clone())?;
                let ring = self.store.ring().clone();
                for (end, signs) in [(&grid - 1, Signs::POSITIVE), (&grid + 2, Signs::NEGATIVE)] {
                    let gap =
                        &ring.variable(variable).scale(&(1 << 20).into()) - &ring.integer(&end);
                    self.enclosures.push(self.store.relation(&gap, signs)?);
                }
                self.parameters.push(variable);
                variable
            }
        };
        self.free.insert(expr.clone(), variable);
        Ok(self.plain(self.store.ring().variable(variable)))
    }

    fn function(&mut self, expr: &Expr) -> Outcome<Cases> {
        let head = head_name(expr);
        match (&*head, expr.args()) {
            ("Plus" | "Times" | "Max" | "Min", [first, rest @ ..]) => {
                self.folded(&head, first, rest)
            }
            ("Power", [base, exponent]) if exponent.as_rational().is_some() => {
                self.power(base, &exponent.as_rational().or_stay()?, false)
            }
            ("Sqrt", [base]) => self.power(base, &Rational::new(1, 2), false),
            ("CubeRoot", [base]) => self.power(base, &Rational::new(1, 3), true),
            ("Surd", [base, index]) if index.as_i64().is_some_and(|index| index != 0) => {
                let index = index.as_i64().or_stay()?;
                self.power(base, &Rational::new(1, index), index % 2 != 0)
            }
            ("Re" | "Conjugate", [inner]) => self.term(inner),
            ("Im" | "Abs" | "Sign" | "UnitStep", [inner]) => self.mapped(inner, |own, x| {
                let [minus, zero, one] = [-1, 0, 1].map(|value| own.constant(value));
                let cases = match &*head {
                    "Im" => vec![(Signs::ANY, zero)],
                    "Abs" => vec![(Signs::NONNEGATIVE, x.clone()), (Signs::NEGATIVE, negated(x))],
                    "UnitStep" => vec![(Signs::NONNEGATIVE, one), (Signs::NEGATIVE, zero)],
                    _ => {
                        vec![(Signs::NEGATIVE, minus), (Signs::ZERO, zero), (Signs::POSITIVE, one)]
                    }
                };
                cases
                    .into_iter()
                    .map(|(signs, value)| Ok((own.has_sign(x, signs)?, value)))
                    .collect()
            }),
            ("Clip", [x, range @ ..])
                if range.len() <= 1 && range.iter().all(|own| own.as_pair(sym::List).is_some()) =>
            {
                let ends =
                    range.first().map_or(vec![(-1).into(), 1.into()], |own| own.args().to_vec());
                let test = |head: Symbol, end: &Expr| Expr::call(head, [x.clone(), end.clone()]);
                let (above, below) = (test(sym::Greater, &ends[1]), test(sym::Less, &ends[0]));
                self.piecewise(&[(&ends[1], &above), (&ends[0], &below)], Some(x))
            }
            ("Boole", [test]) => self.piecewise(&[(&1.into(), test)], Some(&0.into())),
            ("If", [test, then, otherwise]) => self.piecewise(&[(then, test)], Some(otherwise)),
            ("ConditionalExpression", [value, test]) => self.piecewise(&[(value, test)], None),
            ("Piecewise", [cases, default @ ..])
                if cases.has_head(sym::List) && default.len() <= 1 =>
            {
                let pairs = cases.args().iter().map(|case| case.as_pair(sym::List));
                let pairs = pairs.collect::<Option<Vec<_>>>().or_stay()?;
                self.piecewise(&pairs, Some(default.first().unwrap_or(&0.into())))
            }
            ("Root", [function, index, ..])
                if function.args_of(sym::Function).is_some_and(|own| own.len() == 1) =>
            {
                self.root(expr, &function.args()[0], index.as_usize().filter(|&k| k > 0).or_stay()?)
            }
            _ => self.parameter(expr),
        }
    }

    fn parameter(&mut self, expr: &Expr) -> Outcome<Cases> {
        let mut varying = self.scope.iter().map(|own| &own.0).chain(self.unknowns);
        if !is_name(expr) || varying.any(|name| expr.depends_on(name)) {
            let wanted =
                "built from real variables by arithmetic, radicals and piecewise functions";
            return Err(Stop::expected("nsmet", wanted, expr));
        }
        let variable = self.fresh(expr.clone())?;
        self.parameters.push(variable);
        self.free.insert(expr.clone(), variable);
        Ok(self.plain(self.store.ring().variable(variable)))
    }

    fn folded(&mut self, head: &str, first: &Expr, rest: &[Expr]) -> Outcome<Cases> {
        if rest.len() > 1 {
            // By halves, so that a long sum is not copied for each term.
            let (left, right) = rest.split_at(rest.len() / 2);
            let halves =
                [self.folded(head, first, left)?, self.folded(head, &right[0], &right[1..])?];
            return self.joined(head, halves);
        }
        let first = self.term(first)?;
        let Some(second) = rest.first() else { return Ok(first) };
        let both = [first, self.term(second)?];
        self.joined(head, both)
    }

    fn joined(&mut self, head: &str, [a, b]: [Cases; 2]) -> Outcome<Cases> {
        self.paired(a, b, |own, a, b| {
            let ring = own.store.ring();
            Ok(match head {
                "Plus" => vec![(Formula::TRUE, Fraction::sum(ring, vec![a.clone(), b.clone()])?)],
                "Times" => vec![(Formula::TRUE, a.mul(b, ring)?)],
                _ => {
                    let signs = Signs::NONNEGATIVE.times(if head == "Max" { 1 } else { -1 });
                    let is_first = own.has_sign(&own.minus(a, b)?, signs)?;
                    vec![(is_first, a.clone()), (!is_first, b.clone())]
                }
            })
        })
    }

    /// A negative base has a root only if that is `signed`.
    fn power(&mut self, base: &Expr, exponent: &Rational, signed: bool) -> Outcome<Cases> {
        let size = |n: &Integer| {
            n.abs()
                .to_u64()
                .ok_or_else(|| Stop::expected("toobig", "a small exponent", &n.clone().into()))
        };
        let (power, index) = (size(exponent.numerator())?, size(exponent.denominator())?);
        self.store.budget().check_degree(power.max(index) as f64)?;
        self.mapped(base, |own, value| {
            let (ring, mut guards, mut value) =
                (own.store.ring().clone(), Vec::new(), value.clone());
            if index > 1 {
                let part = Expr::list([base.clone(), index.into(), signed.into()]);
                let root = own.helper(Some(part))?.1;
                let gap = own.minus(&ring.pow(&root, index)?.into(), &value)?;
                guards.push(own.has_sign(&gap, Signs::ZERO)?);
                value = root.into();
                guards.push(
                    own.has_sign(&value, if signed { Signs::ANY } else { Signs::NONNEGATIVE })?,
                );
            }
            if exponent.is_negative() {
                if value.numerator.is_zero() {
                    return Ok(Vec::new());
                }
                guards.push(own.has_sign(&value, Signs::NONZERO)?);
                value = Fraction::new(value.denominator, value.numerator);
            }
            let (above, below) =
                (ring.pow(&value.numerator, power)?, ring.pow(&value.denominator, power)?);
            Ok(vec![(own.store.and(guards), Fraction::new(above, below))])
        })
    }

    fn piecewise(&mut self, pairs: &[(&Expr, &Expr)], default: Option<&Expr>) -> Outcome<Cases> {
        let (mut none_yet, mut found, always) = (Formula::TRUE, Vec::new(), true.into());
        for (value, test) in pairs.iter().copied().chain(default.map(|value| (value, &always))) {
            let test = self.statement(test)?;
            let is_number = !(value.is(sym::Indeterminate) || *value == Expr::symbol("Undefined"));
            for (guard, value) in if is_number { self.term(value)? } else { Vec::new() } {
                found.push((self.store.and([none_yet, test, guard]), value));
            }
            none_yet = self.store.and([none_yet, !test]);
        }
        Ok(found)
    }
}

fn negated(value: &Fraction) -> Fraction {
    Fraction::new(-&value.numerator, value.denominator.clone())
}
