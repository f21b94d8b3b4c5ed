//! Where exponentials stand in the way of a series, those that vary most rapidly are written as
//! powers of one (D. Gruntz, "On computing limits in a symbolic manipulation system", chapter 3).

use std::cmp::Ordering;
use std::collections::BTreeSet;

use habicht_expr::bridge::{self, Bridge};
use habicht_expr::inexact::puiseux::Puiseux;
use habicht_expr::{Precision, deep, numeric};
use habicht_poly::{Fraction, Poly};
use habicht_rings::Ring;

use super::asymptote::{Asymptote, undecided};
use super::expander::Expander;
use super::functions::{HYPERBOLIC, by_exponentials};
use crate::prelude::*;
use crate::shortest::{rebuilt, split_off_constants};

fn exponent_of(expr: &Expr) -> Option<&Expr> {
    expr.as_pair(sym::Power).filter(|(base, _)| base.is(sym::E)).map(|power| power.1)
}

/// `E^z`, with a cosine and a sine for the terms of `z` that have imaginary coefficients.
fn turning(z: &Expr) -> Expr {
    let (mut growth, mut angle) = (Vec::new(), Vec::new());
    for term in z.operands(sym::Plus) {
        let (coefficient, factors) = term.split_coefficient();
        let (re, im) = coefficient.map_or((1.into(), 0.into()), Number::parts);
        growth.push(Expr::times(factors.to_vec()) * re.into());
        angle.push(Expr::times(factors.to_vec()) * im.into());
    }
    let (size, angle) = (Expr::from(sym::E).power(Expr::plus(growth)), Expr::plus(angle));
    let [cos, sin] = [sym::Cos, sym::Sin].map(|head| Expr::call(head, [angle.clone()]));
    if angle.is_zero() { size } else { size * (cos + sin * Number::i().into()) }
}

impl Expander<'_> {
    pub(super) fn by_rewriting(&mut self, expr: &Expr) -> Outcome<Asymptote> {
        let mut expr = self.with_exponentials(&by_exponentials(expr, &HYPERBOLIC));
        let mut rapid = self.most_rapid(&expr)?;
        if rapid.contains(&self.slow) {
            expr = self.moved_up(&expr);
            rapid = self.most_rapid(&expr)?;
        }
        // The smallest holds none of the others.
        let simplest = rapid.iter().min_by_key(|own| own.size()).and_then(exponent_of);
        let terms = simplest.ok_or_else(|| undecided(&expr))?.operands(sym::Plus).iter();
        let exponent = Expr::plus(terms.filter(|term| term.contains(&self.slow)).cloned());
        let is_real = self.is_real(&exponent)?;
        let sign = self.sign(&exponent)?.filter(|_| is_real).ok_or_else(|| undecided(&expr))?;
        let log = exponent * (-sign).into();
        let powers = self.powers(&rapid, &log)?;
        let rewritten = self.rewritten(&expr, &powers, &log)?;
        self.in_small(&rewritten, log, true)
    }

    /// Fails unless the first term of a series in an exponential outweighs the others.
    pub(super) fn check_rewritten(&mut self, series: &Puiseux, source: &Expr) -> Outcome<()> {
        // Rounded exponents that all but agree may be equal, as Sin[1]^2 + Cos[1]^2 and 1 are.
        let is_tiny = |gap: &Rational| !gap.is_zero() && gap.abs().to_f64() < 1e-45;
        let mut exponents = series.terms.iter().map(|term| &term.0).chain(&series.order);
        if let Some(first) = exponents.next().filter(|_| !self.excesses.is_empty())
            && (is_tiny(first) || exponents.next().is_some_and(|next| is_tiny(&(next - first))))
        {
            return Err(undecided(source));
        }
        series.terms.first().map_or(Ok(()), |term| self.check_slow(&term.1))
    }

    /// Whether only arithmetic and logarithms act on the slow variable.
    fn is_ranked(&self, z: &Expr) -> bool {
        !z.contains(&self.slow)
            || matches!(z.call_head(), Some(sym::Plus | sym::Times | sym::Power | sym::Log))
                && z.args().iter().all(|part| deep(|| self.is_ranked(part)))
            || *z == self.slow
    }

    /// The rewriting ranks only exponentials. `Gamma` may outgrow them, and `Tan` has poles.
    fn check_slow(&mut self, z: &Expr) -> Outcome<()> {
        if self.is_ranked(z) {
            return Ok(());
        }
        let name = z.call_head().map_or("".into(), Symbol::name);
        let bounds = match (&*name, z.args()) {
            ("Sign" | "Arg" | "UnitStep" | "Boole", _) => return Ok(()),
            ("Sin" | "Cos" | "ArcTan", [angle]) if self.moves_on_axis(angle)? => return Ok(()),
            ("Plus" | "Times" | "Max" | "Min" | "Floor" | "Ceiling" | "Round", parts) => parts,
            ("Abs" | "Re" | "Im" | "Conjugate", parts) => parts,
            ("Mod", [_, modulus]) => std::slice::from_ref(modulus),
            ("Power", [base, n]) if n.as_rational().is_some_and(|n| n.signum() > 0) => {
                std::slice::from_ref(base)
            }
            ("Power", [base, n]) if n.as_rational().is_some() => return self.check_divisor(base),
            ("Log", [base]) => return self.check_divisor(base),
            _ => return self.asymptote(z).map(drop),
        };
        bounds.iter().try_for_each(|part| deep(|| self.check_slow(part)))
    }

    /// Fails for a function of the slow variable that may come back to zero again and again.
    fn check_divisor(&mut self, z: &Expr) -> Outcome<()> {
        let coefficient = self.asymptote(z)?.coefficient;
        if self.oscillates(&coefficient) {
            let side = self.swinging(&coefficient, Ordering::Greater)?;
            side.and_then(|side| side.infinite_sign()).ok_or_else(|| undecided(z))?;
        }
        Ok(())
    }

    /// Whether the terms of an angle that hold the slow variable are real.
    fn moves_on_axis(&mut self, angle: &Expr) -> Outcome<bool> {
        for term in angle.operands(sym::Plus) {
            let [constant, moving] = split_off_constants(term, &self.slow);
            let is_real = self.is_real(&constant)? || self.is_real_parameter(&constant)?;
            if !(moving.is_one() || is_real && self.is_real(&moving)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// With `E^(b Log[a])` for each moving `a^b` whose exponent is not rational.
    fn with_exponentials(&self, expr: &Expr) -> Expr {
        if expr.as_call().is_none() || !expr.contains(&self.slow) {
            return expr.clone();
        }
        let parts =
            Vec::from_iter(expr.args().iter().map(|part| deep(|| self.with_exponentials(part))));
        match &parts[..] {
            [base, exponent]
                if expr.has_head(sym::Power)
                    && !base.is(sym::E)
                    && exponent.as_rational().is_none() =>
            {
                let (base, multiple) = match base.as_pair(sym::Power) {
                    Some((y, k)) if *y == self.slow && k.as_rational().is_some() => (y, k.clone()),
                    _ => (base, 1.into()),
                };
                if base.as_number().is_some_and(Number::is_negative) {
                    let half_turn = Expr::from(sym::Pi) * Number::i().into();
                    let size = self.with_exponentials(&(-base.clone()).power(exponent.clone()));
                    return size * turning(&(half_turn * exponent.clone()));
                }
                let log = Expr::call(sym::Log, [base.clone()]);
                Expr::from(sym::E).power(exponent.clone() * multiple * log)
            }
            [base, exponent] if expr.has_head(sym::Power) && base.is(sym::E) => turning(exponent),
            _ => rebuilt(expr, parts),
        }
    }

    /// With `E^y` in the place of the slow variable `y`.
    fn moved_up(&self, expr: &Expr) -> Expr {
        match expr {
            _ if *expr == self.slow => Expr::from(sym::E).power(expr.clone()),
            _ if !expr.contains(&self.slow) => expr.clone(),
            _ if expr.args_of(sym::Log) == Some(std::slice::from_ref(&self.slow)) => {
                self.slow.clone()
            }
            _ => {
                rebuilt(expr, expr.args().iter().map(|part| deep(|| self.moved_up(part))).collect())
            }
        }
    }

    /// The parts that vary most rapidly: exponentials whose logarithms have finite ratios, and
    /// perhaps the slow variable.
    fn most_rapid(&mut self, expr: &Expr) -> Outcome<Vec<Expr>> {
        if !expr.contains(&self.slow) || *expr == self.slow {
            return Ok(Vec::from_iter(Some(expr.clone()).filter(|own| *own == self.slow)));
        }
        let mut rapid = Vec::new();
        if let Some(exponent) = exponent_of(expr)
            && self.is_unbounded(exponent)?
        {
            self.sign(exponent)?.ok_or_else(|| undecided(expr))?;
            rapid.push(expr.clone());
        }
        let log =
            |z: &Expr| exponent_of(z).cloned().unwrap_or_else(|| Expr::call(sym::Log, [z.clone()]));
        for part in expr.args() {
            let others = deep(|| self.most_rapid(part))?;
            let order = match (rapid.first(), others.first()) {
                (Some(own), Some(other)) => self.asymptote(&(log(own) / log(other)))?.growth,
                (own, _) => own.map_or(Ordering::Less, |_| Ordering::Greater),
            };
            match order {
                Ordering::Less => rapid = others,
                Ordering::Equal => rapid.extend(others),
                Ordering::Greater => {}
            }
        }
        Ok(rapid)
    }

    /// Each exponential as a power of `s = E^log`. An irrational exponent becomes a very close
    /// rational, in a way that keeps all linear relations, and symbols stand for the excess.
    fn powers(&mut self, rapid: &[Expr], log: &Expr) -> Outcome<Vec<Power>> {
        let mut ratios = Vec::new();
        for exponent in rapid.iter().filter_map(exponent_of) {
            ratios.push(self.asymptote(&(exponent.clone() / log.clone()))?.coefficient);
        }
        let bridge = Bridge::new(&ratios, None, self.evaluator.budget())?;
        let (ring, mut values) = (bridge.ring(), Vec::new());
        let fractions = ratios.iter().map(|ratio| bridge.fraction(ratio)?.cancelled(ring));
        let (below, numerators) =
            Fraction::clear_denominators(ring, &fractions.collect::<Result<Vec<_>, _>>()?)?;
        for v in BTreeSet::from_iter(numerators.iter().chain([&below]).flat_map(Poly::occurring)) {
            let near = numeric::approximate(
                &bridge.generators()[v],
                Precision::Digits(60.0),
                ring.budget(),
            )?;
            values.push((
                v,
                near.filter(Number::is_real).ok_or_else(|| undecided(log))?.real_value(),
            ));
        }
        let value = |f: &Poly| {
            ring.evaluate(f, &values)
                .map(|(above, below)| Rational::new(above.leading_coefficient(), below))
        };
        let unit = value(&below)?.recip().ok_or_else(|| undecided(log))?;
        let mut powers = Vec::new();
        for (exponential, above) in rapid.iter().zip(numerators) {
            let mut excess = Vec::new();
            for (monomial, multiple) in
                above.collect_all(|_| true).into_iter().filter(|_| !values.is_empty())
            {
                let own = bridge.expression(monomial.clone(), &below)?
                    - (value(&monomial)? * &unit).into();
                let known =
                    self.excesses.iter().find(|known| known.1 == own).map(|known| known.0.clone());
                let symbol = known.unwrap_or_else(|| self.fresh("e"));
                excess.push(symbol.clone() * multiple.leading_coefficient().into());
                self.excesses.push((symbol, own));
            }
            let (exponent, excess) = (value(&above)? * &unit, Expr::plus(excess));
            powers.push(Power {
                exponential: exponential.clone(),
                ratio: bridge.expression(above, &below)?,
                exponent,
                excess,
            });
        }
        Ok(powers)
    }

    /// With each exponential as its power of `s = E^log`, times a slower one.
    fn rewritten(&self, expr: &Expr, powers: &[Power], log: &Expr) -> Outcome {
        if expr.as_call().is_none() || !expr.contains(&self.slow) {
            return Ok(expr.clone());
        }
        let parts = expr.args().iter().map(|part| deep(|| self.rewritten(part, powers, log)));
        let parts = parts.collect::<Outcome<Vec<_>>>()?;
        let Some(power) = powers.iter().find(|power| power.exponential == *expr) else {
            return Ok(rebuilt(expr, parts));
        };
        let rest = parts[1].clone() + log.clone() * (power.excess.clone() - power.ratio.clone());
        let rest = Expr::from(sym::E).power(bridge::expand(&rest, self.evaluator.budget())?);
        Ok(rest * self.small.power(power.exponent.clone()))
    }
}

/// An exponential whose logarithm is nearly `ratio Log[s]`, where `ratio = exponent + excess`.
struct Power {
    exponential: Expr,
    ratio: Expr,
    exponent: Rational,
    excess: Expr,
}
