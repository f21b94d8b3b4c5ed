//! Real logarithms and arctangents for the integral of a proper fraction over a quadratic,
//! `a + b u^n` or `a + b u^n + c u^(2 n)`. Each formula is an identity for any choice of the roots
//! in it; the signs only choose the one that is real.

use std::collections::BTreeMap;

use habicht_expr::{bridge, deep, numeric};
use habicht_rings::Budget;

use crate::prelude::*;
use crate::shortest::{as_fractions, shorter, shortest};

#[derive(Clone, PartialEq)]
pub enum Kind {
    Log,
    ArcTan,
    ArcTanh,
    /// The sum of `residue Log[argument - #]` over the roots of a polynomial in `#`.
    Roots {
        polynomial: Expr,
        residue: Expr,
    },
}

/// A constant times a function of a polynomial.
#[derive(Clone)]
pub struct Term {
    pub coefficient: Expr,
    pub kind: Kind,
    pub argument: Expr,
}

/// The nonzero coefficients of a polynomial, by their exponents.
pub type Sparse = BTreeMap<u64, Expr>;

/// The sign of a number; and that of other expressions if their symbols are positive.
pub fn apparent_sign(expr: &Expr, budget: &Budget) -> Outcome<Option<i32>> {
    if numeric::is_numeric(expr) {
        return Ok(numeric::sign(expr, budget)?);
    }
    let inner = |part| deep(|| apparent_sign(part, budget));
    let signs = || expr.args().iter().map(inner).collect::<Outcome<Option<Vec<_>>>>();
    Ok(match (expr.call_head(), expr.args()) {
        (Some(sym::Times), _) => signs()?.map(|signs| signs.iter().product()),
        (Some(sym::Plus), _) => {
            signs()?.filter(|all| all.iter().all(|s| *s == all[0])).map(|all| all[0])
        }
        (Some(sym::Power), [base, exponent]) => match exponent.as_integer() {
            Some(n) if n.is_odd() => inner(base)?,
            _ => Some(1),
        },
        _ => Some(1),
    })
}

fn angle(numerator: i64, denominator: u64) -> Expr {
    Expr::from(sym::Pi) * Rational::new(numerator, denominator).into()
}

pub struct Forms<'a> {
    pub evaluator: &'a mut Evaluator,
    pub terms: Vec<Term>,
}

impl Forms<'_> {
    fn short(&mut self, expr: Expr) -> Outcome {
        let value = self.evaluator.evaluate(&expr)?;
        shortest(&value, self.evaluator)
    }

    /// Factored if it has parameters, since squares then come out of its roots.
    pub fn factored(&mut self, expr: Expr) -> Outcome {
        let expanded = bridge::expand(&expr, self.evaluator.budget())?;
        if numeric::is_numeric(&expanded) {
            return Ok(expanded);
        }
        let forms = as_fractions(&expr, self.evaluator)?;
        let has_power =
            |form: &&Expr| form.operands(sym::Times).iter().any(|f| f.has_head(sym::Power));
        Ok(forms
            .iter()
            .filter(has_power)
            .cloned()
            .reduce(shorter)
            .unwrap_or_else(|| forms[0].clone()))
    }

    pub fn is_negative(&self, expr: &Expr) -> Outcome<bool> {
        Ok(apparent_sign(expr, self.evaluator.budget())? == Some(-1))
    }

    /// Some root of this index, taken factor by factor.
    pub fn root(&mut self, radicand: &Expr, index: u64) -> Outcome {
        let factors = radicand.operands(sym::Times).iter().cloned();
        let (numbers, others): (Vec<_>, Vec<_>) = factors.partition(numeric::is_numeric);
        let mut number = Expr::times(numbers);
        let mut powers = Vec::from_iter(others.iter().map(|factor| {
            let (base, exponent) = factor.split_exponent();
            (base.clone(), exponent.cloned().unwrap_or(1.into()))
        }));
        for (base, exponent) in powers.iter_mut().filter(|power| power.0.has_head(sym::Plus)) {
            let is_odd = exponent.as_integer().map(Integer::is_odd);
            if is_odd.is_some() && self.is_negative(base)?
                || is_odd == Some(true) && self.is_negative(&number)?
            {
                (*base, number) = (-base.clone(), number * Expr::from(-1).power(exponent.clone()));
            }
        }
        let share = Expr::from(Rational::new(1, index));
        let roots = powers.into_iter().map(|(base, exponent)| base.power(exponent * share.clone()));
        Ok(Expr::times(roots.chain([number.power(share.clone())])))
    }

    pub fn push(&mut self, coefficient: Expr, kind: Kind, argument: Expr) -> Outcome<()> {
        let coefficient = self.short(coefficient)?;
        if !coefficient.is_zero() {
            let argument = self.evaluator.evaluate(&argument)?;
            self.terms.push(Term { coefficient, kind, argument });
        }
        Ok(())
    }

    /// `(d + e u)/(a + b u + c u^2)`, whose denominator is a multiple of `base`.
    pub fn quadratic(
        &mut self,
        [d, e]: [Expr; 2],
        [a, b, c]: [Expr; 3],
        u: &Expr,
        base: Expr,
    ) -> Outcome<()> {
        let mean = e / (c.clone() * 2.into());
        self.push(mean.clone(), Kind::Log, base)?;
        let discriminant = self.factored(b.power(2) - a * c.clone() * 4.into())?;
        let is_positive = apparent_sign(&discriminant, self.evaluator.budget())? == Some(1);
        let (kind, sign) = if is_positive { (Kind::ArcTanh, 1) } else { (Kind::ArcTan, -1) };
        let root = self.root(&(discriminant * sign.into()), 2)?;
        let rest = self.short(d - mean * b.clone())?;
        let slope = self.linear(b, c * 2.into(), u, &root)?;
        self.push(rest * (-2 * sign).into() / root, kind, slope)
    }

    /// `(constant + slope u)/below`, spelled shortly and with `u` kept whole.
    fn linear(&mut self, constant: Expr, slope: Expr, u: &Expr, below: &Expr) -> Outcome {
        let [constant, slope] = [constant, slope].map(|c| self.evaluator.evaluate(&c));
        let (constant, slope, below) = (constant?, slope?, self.evaluator.evaluate(below)?);
        let name = Expr::from(self.evaluator.fresh_symbols(&[Symbol::new("u")])[0]);
        let above = constant.clone() + slope.clone() * name.clone();
        let apart = self.short(constant / below.clone())?
            + self.short(slope / below.clone())? * name.clone();
        let together = as_fractions(&above, self.evaluator)?.swap_remove(0) / below.clone();
        Ok(crate::shortest::replaced(&shorter(shorter(above / below, together), apart), &name, u))
    }

    /// The terms for the roots `r E^(± I angle)/s`, with the residue `re ± I im`.
    fn conjugates(
        &mut self,
        [re, im]: [Expr; 2],
        [r, s]: &[Expr; 2],
        angle: &Expr,
        u: &Expr,
    ) -> Outcome<()> {
        let [cos, sin] = [sym::Cos, sym::Sin].map(|head| Expr::call(head, [angle.clone()]));
        let cos = self.evaluator.evaluate(&cos)?;
        let middle = Expr::times([(-2).into(), cos.clone(), r.clone(), s.clone(), u.clone()]);
        self.push(re, Kind::Log, r.power(2) + middle + s.power(2) * u.power(2))?;
        let argument = self.linear(-cos * r.clone(), s.clone(), u, &(sin * r.clone()))?;
        self.push(im * (-2).into(), Kind::ArcTan, argument)
    }

    /// Over `a + b u^n`.
    pub fn binomial(
        &mut self,
        numerator: &Sparse,
        [a, b]: &[Expr; 2],
        n: u64,
        u: &Expr,
    ) -> Outcome<()> {
        for (stride, numerator) in by_strides(numerator, n) {
            let (n, u) = (n / stride, u.power(stride));
            let base = a.clone() + b.clone() * u.power(n);
            match n {
                1 => self.push(numerator[&0].clone() / b.clone(), Kind::Log, base)?,
                2 => {
                    let signs = [self.is_negative(a)?, self.is_negative(b)?];
                    let [r, s] = self.roots([a, b], signs, 2)?;
                    let kind = if signs[0] == signs[1] { Kind::ArcTan } else { Kind::ArcTanh };
                    let scale = r.clone() * s.clone() * if signs[0] { -1 } else { 1 }.into();
                    self.push(numerator[&0].clone() / scale, kind, s * u / r)?;
                }
                _ => self.over_roots_of_unity(&numerator, [a, b], n, &u)?,
            }
        }
        Ok(())
    }

    /// The roots of two coefficients, each negated first if it is negative.
    fn roots(&mut self, both: [&Expr; 2], negative: [bool; 2], index: u64) -> Outcome<[Expr; 2]> {
        let mut root = |i: usize| {
            let size = self.factored(both[i].clone() * if negative[i] { -1 } else { 1 }.into())?;
            self.root(&size, index)
        };
        Ok([root(0)?, root(1)?])
    }

    fn over_roots_of_unity(
        &mut self,
        numerator: &Sparse,
        [a, b]: [&Expr; 2],
        n: u64,
        u: &Expr,
    ) -> Outcome<()> {
        self.evaluator.budget().check_list_length(n as f64)?;
        let signs = [self.is_negative(a)?, self.is_negative(b)?];
        let sizes = self.roots([a, b], signs, n)?;
        let [r, s] = sizes.clone();
        // The residue at the root z is -z numerator(z)/(n a).
        let below = r.power(n) * Expr::from(n) * if signs[0] { 1 } else { -1 }.into();
        let part = |head: Symbol, j: u64| {
            let term = |(m, c): (&u64, &Expr)| {
                let wave = Expr::call(head, [angle(((m + 1) * j % (2 * n)) as i64, n)]);
                Expr::times([
                    c.clone(),
                    (r.clone() / s.clone()).power(m + 1),
                    wave,
                    below.power(-1),
                ])
            };
            Expr::plus(numerator.iter().map(term))
        };
        for j in (u64::from(signs[0] == signs[1])..=n).step_by(2) {
            if j == 0 || j == n {
                let side = Expr::from(if j == 0 { -1 } else { 1 });
                self.push(part(sym::Cos, j), Kind::Log, r.clone() + side * s.clone() * u.clone())?;
            } else {
                self.conjugates(
                    [part(sym::Cos, j), part(sym::Sin, j)],
                    &sizes,
                    &angle(j as i64, n),
                    u,
                )?;
            }
        }
        Ok(())
    }

    /// Over `a + b u^n + c u^(2 n)`.
    pub fn trinomial(
        &mut self,
        numerator: &Sparse,
        [a, b, c]: &[Expr; 3],
        n: u64,
        u: &Expr,
    ) -> Outcome<()> {
        let discriminant = self.factored(b.power(2) - a.clone() * c.clone() * 4.into())?;
        for (stride, numerator) in by_strides(numerator, n) {
            let (n, u) = (n / stride, u.power(stride));
            let pair = |m: u64| [m, m + n].map(|e| numerator.get(&e).cloned().unwrap_or(0.into()));
            if n == 1 {
                let base = a.clone() + b.clone() * u.clone() + c.clone() * u.power(2);
                self.quadratic(pair(0), [a, b, c].map(Expr::clone), &u, base)?;
            } else if !self.is_negative(&discriminant)? {
                for sign in [-1, 1] {
                    let root = self.root(&discriminant, 2)? * sign.into();
                    let mut share = Sparse::new();
                    for m in numerator.keys().map(|m| m % n) {
                        let [d, e] = pair(m);
                        let excess = Expr::times([2.into(), c.clone(), d]) - b.clone() * e.clone();
                        share.insert(m, self.short(e - excess / root.clone())?);
                    }
                    self.binomial(&share, &[b.clone() + root, c.clone() * 2.into()], n, &u)?;
                }
            } else if n == 2 {
                self.biquadratic(
                    pair(0).map(|part| part / c.clone()),
                    [a.clone() / c.clone(), b.clone() / c.clone()],
                    &u,
                )?;
            } else {
                self.over_complex_roots(&numerator, [a, b, c], n, &u)?;
            }
        }
        Ok(())
    }

    /// `(d + e u^2)/(a + b u^2 + u^4)`, whose denominator is `(q - r u + u^2) (q + r u + u^2)`.
    fn biquadratic(&mut self, [d, e]: [Expr; 2], [a, b]: [Expr; 2], u: &Expr) -> Outcome<()> {
        let q = self.root(&a, 2)?;
        let [across, up] = [-1, 1].map(|sign| q.clone() * 2.into() + b.clone() * sign.into());
        let (across, up) = (self.factored(across)?, self.factored(up)?);
        let (r, height) = (self.root(&across, 2)?, self.root(&up, 2)?);
        let [difference, sum] = [-1, 1].map(|sign| d.clone() / q.clone() + e.clone() * sign.into());
        for sign in [-1, 1] {
            let r = r.clone() * sign.into();
            let base = q.clone() + r.clone() * u.clone() + u.power(2);
            self.push(difference.clone() / (r.clone() * 4.into()), Kind::Log, base)?;
            let argument = self.linear(r, 2.into(), u, &height)?;
            self.push(sum.clone() / (height.clone() * 2.into()), Kind::ArcTan, argument)?;
        }
        Ok(())
    }

    fn over_complex_roots(
        &mut self,
        numerator: &Sparse,
        [a, b, c]: [&Expr; 3],
        n: u64,
        u: &Expr,
    ) -> Outcome<()> {
        self.evaluator.budget().check_list_length(n as f64)?;
        let sizes = self.roots([a, c], [self.is_negative(a)?; 2], 2 * n)?;
        let radius = sizes[0].clone() / sizes[1].clone();
        let scale = c.clone() * radius.power(n) * 2.into();
        let cos = self.short(-b.clone() / scale.clone())?;
        let first = self.evaluator.apply(&sym::ArcCos.into(), [cos.clone()])?;
        // The derivative of the denominator at a root z is I below z^(n - 1).
        let below = scale * (Expr::from(1) - cos.power(2)).sqrt() * n.into();
        for j in 0..n {
            let own = first.clone() / n.into() + angle(2 * j as i64, n);
            let part = |head: Symbol| {
                let term = |(m, c): (&u64, &Expr)| {
                    let exponent = *m as i64 + 1 - n as i64;
                    let wave = Expr::call(head, [own.clone() * exponent.into()]);
                    Expr::times([c.clone(), radius.power(exponent), wave, below.power(-1)])
                };
                Expr::plus(numerator.iter().map(term))
            };
            self.conjugates([part(sym::Sin), -part(sym::Cos)], &sizes, &own, u)?;
        }
        Ok(())
    }
}

/// The terms `c u^m du` by the greatest divisor `k` of `n` for which they are terms in `u^k`.
fn by_strides(numerator: &Sparse, n: u64) -> BTreeMap<u64, Sparse> {
    let mut groups = BTreeMap::<u64, Sparse>::new();
    for (m, c) in numerator {
        let stride = Integer::from(m + 1).gcd(&n.into()).to_u64().unwrap_or(1);
        groups.entry(stride).or_default().insert((m + 1) / stride - 1, c.clone() / stride.into());
    }
    groups
}
