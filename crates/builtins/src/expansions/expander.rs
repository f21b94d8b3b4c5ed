//! The series of an expression: sums, products, powers and sums over roots.

use habicht_expr::bridge;
use habicht_expr::inexact::SeriesData;
use habicht_expr::inexact::puiseux::{Leading, Puiseux, Truncation, too_shallow};
use habicht_expr::{deep, numeric};
use hashbrown::HashMap;

use super::asymptote::{Asymptote, undecided};
use super::functions::{CIRCULAR, HYPERBOLIC};
use super::roots::roots_differ;
use crate::language::comparison;
use crate::prelude::*;

/// The sign of a constant with parameters, if it is known to be real and to have one.
pub type Signs<'a> = &'a dyn Fn(&mut Evaluator, &Expr) -> Outcome<Option<i32>>;

pub fn without_assumptions(_: &mut Evaluator, _: &Expr) -> Outcome<Option<i32>> {
    Ok(None)
}

/// The variable is `point + direction s` for a small positive `s`, or `direction/s` if the point is
/// infinite.
#[derive(Clone)]
pub struct Approach {
    pub variable: Expr,
    pub point: Expr,
    pub direction: Expr,
}

impl Approach {
    /// From above, or along the ray of an infinite point.
    pub fn to(variable: &Expr, point: &Expr) -> Self {
        let direction = Expr::times(point.args_of(sym::DirectedInfinity).unwrap_or(&[]).to_vec());
        Approach { variable: variable.clone(), point: point.clone(), direction }
    }

    pub fn is_infinite(&self) -> bool {
        self.point.has_head(sym::DirectedInfinity)
    }
}

/// What one expansion works with.
pub(super) struct Frame {
    pub approach: Approach,
    /// `Log[s]`, as a function of the slow variable.
    pub log: Expr,
    /// Whether every exponential that is not of a lower order than `s` is a power of it already.
    pub is_rewritten: bool,
    pub ring: Truncation,
    /// The most terms that a series has had.
    pub longest: usize,
    /// Inside a `RootSum`: the symbol for a root, and its polynomial.
    pub root: Option<[Expr; 2]>,
}

pub struct Expander<'a> {
    pub(super) evaluator: &'a mut Evaluator,
    pub(super) signs: Signs<'a>,
    pub(super) frame: Frame,
    /// It tends to infinity, more slowly than any power of `1/s`; coefficients may depend on it.
    pub(super) slow: Expr,
    /// The name of `s` in a rewritten expression.
    pub(super) small: Expr,
    /// Whether a limit is sought, in which bounded functions without a series may stand.
    pub(super) seeks_limit: bool,
    /// Such functions, each with the symbol that stands for it.
    pub(super) oscillating: Vec<(Expr, Expr)>,
    /// Symbols for what rational exponents leave of irrational ones, each with its value.
    pub(super) excesses: Vec<(Expr, Expr)>,
    pub(super) known: HashMap<Expr, Asymptote>,
    pub(super) nesting: usize,
    /// A function that has a jump or a corner at the point.
    pub jump: Option<Expr>,
    /// Whether a root or a logarithm has a branch point there.
    pub is_branched: bool,
}

pub(super) fn no_series(part: &Expr) -> Stop {
    Stop::message("nser", format!("No series of {} is known at this point.", part.abbreviated()))
}

pub(super) fn essential(part: &Expr) -> Stop {
    let text = format!("{} is not a sum of rational powers at this point.", part.abbreviated());
    Stop::message("ess", text)
}

pub(super) fn has_tag<T>(outcome: &Outcome<T>, tag: &str) -> bool {
    matches!(outcome, Err(Stop::Failure(error)) if error.tag() == tag)
}

impl Frame {
    pub fn new(approach: Approach, log: Expr, evaluator: &Evaluator) -> Self {
        let ring = Truncation { depth: 2.into(), budget: evaluator.budget().clone() };
        Frame { approach, log, is_rewritten: false, ring, longest: 0, root: None }
    }
}

impl<'a> Expander<'a> {
    pub fn new(evaluator: &'a mut Evaluator, approach: Approach, signs: Signs<'a>) -> Self {
        let names = evaluator.fresh_symbols(&[Symbol::new("y"), Symbol::new("s")]);
        let [slow, small] = [names[0], names[1]].map(Expr::from);
        Expander {
            frame: Frame::new(approach, -slow.clone(), evaluator),
            evaluator,
            signs,
            slow,
            small,
            seeks_limit: false,
            oscillating: Vec::new(),
            excesses: Vec::new(),
            known: HashMap::new(),
            nesting: 0,
            jump: None,
            is_branched: false,
        }
    }

    pub(super) fn ring(&self) -> Truncation {
        self.frame.ring.clone()
    }

    pub(super) fn value(&mut self, head: Symbol, argument: &Expr) -> Outcome {
        self.evaluator.apply(&head.into(), [argument.clone()])
    }

    pub(super) fn fresh(&mut self, name: &str) -> Expr {
        self.evaluator.fresh_symbols(&[Symbol::new(name)])[0].into()
    }

    pub(super) fn oscillates(&self, coefficient: &Expr) -> bool {
        self.oscillating.iter().any(|(_, symbol)| coefficient.contains(symbol))
    }

    /// The sign that a coefficient has in the end, if it is real.
    pub(super) fn sign(&mut self, coefficient: &Expr) -> Outcome<Option<i32>> {
        if self.oscillates(coefficient) {
            return Ok(None);
        } else if coefficient.contains(&self.slow)
            || self.excesses.iter().any(|own| coefficient.contains(&own.0))
        {
            let constant = self.asymptote(coefficient)?.coefficient;
            return self.sign(&constant);
        }
        match comparison::sign(self.evaluator, coefficient)? {
            None if !numeric::is_numeric(coefficient) => (self.signs)(self.evaluator, coefficient),
            sign => Ok(sign.map(|sign| sign as i32)),
        }
    }

    /// Whether the assumptions make a constant with parameters real, perhaps of either sign.
    pub(super) fn is_real_parameter(&mut self, z: &Expr) -> Outcome<bool> {
        Ok(!z.contains(&self.slow)
            && !numeric::is_numeric(z)
            && (self.signs)(self.evaluator, &Expr::call(sym::Im, [z.clone()]))? == Some(0))
    }

    /// Whether the form of a coefficient shows that it is real in the end.
    pub(super) fn is_real(&mut self, z: &Expr) -> Outcome<bool> {
        if !z.contains(&self.slow) {
            return Ok(self.sign(z)?.is_some());
        }
        for part in z.args() {
            if !deep(|| self.is_real(part))? {
                return Ok(false);
            }
        }
        Ok(match (z.call_head(), z.args()) {
            (Some(sym::Power), [_, exponent]) if exponent.as_integer().is_some() => true,
            (Some(sym::Power | sym::Log), [base, ..]) => self.sign(base)? == Some(1),
            (None | Some(sym::Plus | sym::Times | sym::Abs | sym::ArcTan | sym::ArcSinh), _) => {
                true
            }
            (Some(head), _) => CIRCULAR.contains(&head) || HYPERBOLIC.contains(&head),
        })
    }

    pub(super) fn expand(&mut self, expr: &Expr) -> Outcome<Puiseux> {
        self.evaluator.tick()?;
        let series = deep(|| self.of_parts(expr))?;
        self.frame.longest = self.frame.longest.max(series.terms.len());
        if self.frame.is_rewritten {
            self.check_rewritten(&series, expr)?;
        }
        Ok(series)
    }

    fn of_parts(&mut self, expr: &Expr) -> Outcome<Puiseux> {
        let (ring, approach) = (self.ring(), self.frame.approach.clone());
        if *expr == approach.variable {
            let step = |exponent: i64| Puiseux::term(approach.direction.clone(), exponent.into());
            return Ok(match approach.is_infinite() {
                true => step(-1),
                false => ring.sum([Puiseux::constant(approach.point.clone()), step(1)])?,
            });
        } else if expr.has_head(sym::DirectedInfinity) || expr.is(sym::Indeterminate) {
            return Err(no_series(expr));
        } else if !expr.depends_on(&approach.variable) {
            return Ok(Puiseux::constant(expr.clone()));
        } else if let Some(given) = SeriesData::of(expr) {
            if given.variable != approach.variable || given.point != approach.point {
                return Err(no_series(expr));
            }
            let known = self.expand(&Expr::plus(given.terms()))?;
            return Ok(ring.sum([known, Puiseux { terms: Vec::new(), ..given.series }])?);
        }
        match (expr.call_head(), expr.args()) {
            (Some(sym::Plus), terms) => {
                let parts = terms.iter().map(|term| self.expand(term));
                let sum = ring.sum(parts.collect::<Outcome<Vec<_>>>()?)?;
                let is_suspect =
                    sum.terms.is_empty() && sum.order.is_some() && ring.depth > 4.into();
                let is_exact = || !habicht_expr::inexact::may_occur(expr);
                let is_zero = is_suspect && is_exact() && bridge::is_zero(expr, &ring.budget)?;
                Ok(if is_zero { Puiseux::default() } else { sum })
            }
            (Some(sym::Times), factors) => {
                factors.iter().try_fold(Puiseux::constant(1.into()), |product, factor| {
                    Ok(ring.mul(&product, &self.expand(factor)?)?)
                })
            }
            (Some(sym::Power), [base, exponent]) if exponent.depends_on(&approach.variable) => {
                let mut series = self.expand(exponent)?;
                if !base.is(sym::E) {
                    let inner = self.expand(base)?;
                    series = ring.mul(&series, &self.log(inner, base)?)?;
                }
                self.exp(series, expr)
            }
            (Some(sym::Power), [base, exponent]) => {
                let series = self.expand(base)?;
                self.power(series, exponent, expr)
            }
            (Some(sym::RootSum), _) => self.root_sum(expr),
            _ => self.function(expr),
        }
    }

    /// Whether a coefficient is zero in disguise, or by the assumptions.
    pub(super) fn vanishes(&mut self, z: &Expr) -> Outcome<bool> {
        Ok(bridge::counts_as_zero(z, self.evaluator.budget())?
            || !numeric::is_numeric(z) && (self.signs)(self.evaluator, z)? == Some(0))
    }

    /// Drops the first terms while they vanish.
    pub fn trim(&mut self, series: &mut Puiseux) -> Outcome<()> {
        while let Some((_, first)) = series.terms.first()
            && self.vanishes(first)?
        {
            series.terms.remove(0);
        }
        Ok(())
    }

    /// `None` for the exact zero.
    pub(super) fn leading(&mut self, mut series: Puiseux) -> Outcome<Option<Leading>> {
        self.trim(&mut series)?;
        Ok(self.ring().leading(series)?)
    }

    /// The leading term of a series that is to be inverted, or to have its logarithm taken.
    pub(super) fn unit(&mut self, series: Puiseux, source: &Expr) -> Outcome<Leading> {
        let leading = self.leading(series)?.ok_or(habicht_rings::Error::DivisionByZero)?;
        if self.oscillates(&leading.coefficient) {
            return Err(no_series(source));
        }
        self.check_at_roots(&leading.coefficient)?;
        Ok(leading)
    }

    /// Whether a series tends to the negative axis from below, where its argument is near -Pi.
    pub(super) fn is_below_cut(&mut self, leading: &Leading, source: &Expr) -> Outcome<bool> {
        /// So far beyond its highest power, a series that shows no imaginary part is taken to have
        /// none.
        const PATIENCE: i64 = 24;
        fn highest_power(expr: &Expr) -> i64 {
            let own = expr.split_exponent().1.and_then(Expr::as_i64).map_or(0, i64::saturating_abs);
            deep(|| expr.args().iter().map(highest_power).fold(own, i64::max))
        }
        fn has_imaginary(expr: &Expr) -> bool {
            let is_root = expr.has_head(sym::Root)
                || expr.split_exponent().0.as_i64() == Some(-1) && expr.as_call().is_some();
            is_root
                || expr.as_number().is_some_and(|number| !number.is_real())
                || deep(|| expr.args().iter().any(has_imaginary))
        }
        let first = &leading.coefficient;
        let (sign, size) = (self.sign(first)?, Expr::call(sym::Abs, [first.clone()]));
        let may_be_negative = sign.is_none()
            && self.seeks_limit
            && self.is_real_parameter(first)?
            && (self.signs)(self.evaluator, &(size - first.clone()))? != Some(0);
        // A coefficient that only tends to the axis has its own side.
        if sign != Some(-1) && !may_be_negative
            || first.contains(&self.slow) && has_imaginary(first) && !self.is_real(first)?
        {
            return Ok(false);
        }
        for (_, c) in &leading.rest.terms {
            if self.frame.root.as_ref().is_some_and(|[root, _]| c.contains(root)) {
                return Err(roots_differ());
            }
            let mut heights = Vec::new();
            for term in c.operands(sym::Plus) {
                let turned = term.clone() / Number::i().into();
                if self.is_real(&turned)? {
                    heights.push(turned);
                } else if !self.is_real(term)? {
                    heights.push(self.value(sym::Im, term)?);
                }
            }
            let height = Expr::plus(heights);
            let height = if may_be_negative { -height * first.clone() } else { height };
            let is_constant = !height.contains(&self.slow);
            let has_sign = is_constant || self.is_real(&height)?;
            match if has_sign { self.sign(&height)? } else { None } {
                Some(1) if may_be_negative => return Err(undecided(source)),
                Some(sign @ (1 | -1)) => return Ok(sign > 0),
                // The side depends on a parameter, or oscillates.
                None if self.seeks_limit && is_constant && has_imaginary(c) => {
                    return Err(undecided(source));
                }
                _ => {}
            }
        }
        let Approach { point, direction, .. } = &self.frame.approach;
        let may_leave = leading.rest.order.is_some()
            && !may_be_negative
            && [source, point, direction].into_iter().any(has_imaginary);
        if may_leave
            && self.frame.ring.depth < PATIENCE.saturating_add(highest_power(source)).into()
        {
            return Err(too_shallow().into());
        }
        Ok(false)
    }

    pub(super) fn power(
        &mut self,
        base: Puiseux,
        exponent: &Expr,
        source: &Expr,
    ) -> Outcome<Puiseux> {
        let (ring, ratio) = (self.ring(), exponent.as_rational());
        if let Some(count) = exponent.as_usize() {
            return Ok(ring.natural_power(&base, count as u64)?);
        } else if base.start().is_none() && self.sign(exponent)? == Some(1) {
            return Ok(base);
        }
        let leading = self.unit(base, source)?;
        let shift = match &ratio {
            _ if leading.exponent.is_zero() => Rational::ZERO,
            Some(ratio) => ratio * &leading.exponent,
            None => return Err(essential(source)),
        };
        let mut factor = Expr::call(sym::Power, [leading.coefficient.clone(), exponent.clone()]);
        if exponent.as_integer().is_none() {
            self.is_branched |= !leading.exponent.is_zero();
            if self.is_below_cut(&leading, source)? {
                let size = Expr::call(sym::Power, [-leading.coefficient.clone(), exponent.clone()]);
                factor = Expr::call(sym::Times, [size, Expr::from(-1).power(-exponent.clone())]);
            }
        }
        let factor = self.evaluator.evaluate(&factor)?;
        Ok(ring.scale(&ring.binomial(&leading.rest, exponent)?, &factor)?.shifted(&shift))
    }

    pub(super) fn quotient(
        &mut self,
        above: &Puiseux,
        below: Puiseux,
        source: &Expr,
    ) -> Outcome<Puiseux> {
        let inverse = self.power(below, &(-1).into(), source)?;
        Ok(self.ring().mul(above, &inverse)?)
    }
}
