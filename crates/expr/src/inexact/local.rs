//! The bridge between expressions and balls of one prime or one variable.

use habicht_poly::dense;
use habicht_poly::inexact::{Dense, Liftable};
use habicht_rings::valued::{Ball, Balls, PAdics, PowerSeries};
use habicht_rings::{Domain, Error, Field, Integer, Rational, Result, Ring};

use super::{Inexact, occurrences};
use crate::{Expr, deep, sym};

pub trait Digits: Liftable {
    fn read_digits(&self, inexact: &Inexact) -> Result<Self::Elem>;
    /// The data of an inexact ball.
    fn data(base: &Expr, unit: &Self::Elem, valuation: i64, precision: i64) -> Expr;
    fn exact(base: &Expr, unit: &Self::Elem) -> Expr;
}

impl Digits for PAdics {
    fn read_digits(&self, inexact: &Inexact) -> Result<Integer> {
        Ok(inexact.unit())
    }

    fn data(base: &Expr, unit: &Integer, valuation: i64, precision: i64) -> Expr {
        Expr::call(
            sym::PAdicData,
            [base.clone(), unit.clone().into(), valuation.into(), precision.into()],
        )
    }

    fn exact(_: &Expr, unit: &Integer) -> Expr {
        unit.clone().into()
    }
}

impl Digits for PowerSeries {
    fn read_digits(&self, inexact: &Inexact) -> Result<Vec<Rational>> {
        self.element(&inexact.coefficients())
    }

    fn data(base: &Expr, unit: &Vec<Rational>, valuation: i64, precision: i64) -> Expr {
        Expr::call(
            sym::SeriesData,
            [
                base.clone(),
                0.into(),
                Expr::list(unit.iter().cloned()),
                valuation.into(),
                precision.into(),
                1.into(),
            ],
        )
    }

    fn exact(base: &Expr, unit: &Vec<Rational>) -> Expr {
        Expr::plus((0i64..).zip(unit).map(|(k, c)| Expr::from(c.clone()) * base.power(k)))
    }
}

pub struct Local<'a, V> {
    pub balls: Balls<'a, V>,
    pub base: &'a Expr,
}

pub fn unfit(part: &Expr, base: &Expr) -> Error {
    let (part, base) = (part.abbreviated(), base.abbreviated());
    let text = format!("{part} cannot be combined with O[{base}]; coefficients must be rational.");
    Error::invalid("coef", text)
}

pub fn not_polynomial(part: &Expr) -> Error {
    Error::invalid(
        "poly",
        format!("The input is not a polynomial: it holds {}.", part.abbreviated()),
    )
}

/// The one base of the inexact parts of `exprs`, and enough digits for exact numbers beside them.
pub fn common_base<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> Result<(&'e Expr, u64)> {
    let all: Vec<Inexact> = exprs.into_iter().flat_map(occurrences).collect();
    let first =
        all.first().ok_or_else(|| Error::invalid("exact", "No coefficient has an O term."))?.base;
    if let Some(other) = all.iter().find(|other| other.base != first) {
        let text = format!(
            "Terms O[{}] and O[{}] cannot be combined.",
            first.abbreviated(),
            other.base.abbreviated()
        );
        return Err(Error::invalid("mixed", text));
    }
    let reach = |inexact: &Inexact| {
        inexact.precision.unsigned_abs() + inexact.valuation.min(0).unsigned_abs()
    };
    Ok((first, all.iter().map(reach).max().unwrap_or(0) + 1))
}

/// Runs `$body` with `$local` for the ring of a base and a number of digits.
macro_rules! locally {
    ($base_and_digits:expr, $modulus:expr, $budget:expr, |$local:ident| $body:expr) => {{
        use habicht_rings::valued::{Balls, PAdics, PowerSeries};
        let ((base, exact_digits), modulus): ((&Expr, u64), habicht_rings::Base) =
            ($base_and_digits, $modulus);
        let modulus = modulus.modulus().cloned();
        match base.as_integer() {
            Some(_) if modulus.is_some() => {
                Err(habicht_rings::Error::invalid("modp", "p-adic coefficients take no Modulus."))
            }
            Some(prime) => {
                let ring = &PAdics::for_known_prime(prime.clone(), $budget);
                let $local = super::local::Local { balls: Balls { ring, exact_digits }, base };
                $body
            }
            None => {
                let ring = &PowerSeries::new(modulus, $budget)?;
                let $local = super::local::Local { balls: Balls { ring, exact_digits }, base };
                $body
            }
        }
    }};
}
pub(super) use locally;

impl<V: Digits> Local<'_, V> {
    /// Exact denominators get as many more digits as their valuation takes away.
    fn inverse(&self, ball: &Ball<V::Elem>, exponent: u64) -> Result<Ball<V::Elem>> {
        let lost = ball.valuation.unsigned_abs().saturating_mul(exponent);
        let balls = Balls {
            ring: self.balls.ring,
            exact_digits: self.balls.exact_digits.saturating_add(lost),
        };
        if balls.is_zero(ball) {
            Err(Error::DivisionByZero)
        } else {
            balls.pow(&balls.inverse(ball)?, exponent)
        }
    }

    /// An expression made of rationals, inexact parts and the series' variable.
    pub fn scalar(&self, expr: &Expr) -> Result<Ball<V::Elem>> {
        Ok(self.polynomial(expr, None)?.pop().unwrap_or_else(|| self.balls.zero()))
    }

    /// Exact fractions are read with a precision, so those that cancel on top must do so before.
    pub fn with_true_degree(&self, expr: &Expr, variable: &Expr) -> Result<Dense<V>> {
        let poly = self.polynomial(expr, Some(variable))?;
        if !poly.last().is_some_and(Ball::is_inexact_zero) {
            return Ok(poly);
        }
        self.polynomial(&super::expand(expr, self.balls.budget())?, Some(variable))
    }

    /// The coefficients in `variable`.
    fn polynomial(&self, expr: &Expr, variable: Option<&Expr>) -> Result<Dense<V>> {
        let balls = &self.balls;
        balls.budget().check()?;
        if variable == Some(self.base) {
            return Err(Error::invalid(
                "ivar",
                format!("{} is the variable of the series.", self.base.abbreviated()),
            ));
        }
        let scalar = match (Inexact::of(expr), expr.as_rational(), expr.call_head()) {
            (Some(inexact), ..) => balls.ball(
                &balls.ring.read_digits(&inexact)?,
                inexact.valuation,
                Some(inexact.precision),
            )?,
            (_, Some(q), _) => balls.mul(
                &balls.integer(q.numerator()),
                &self.inverse(&balls.integer(q.denominator()), 1)?,
            )?,
            _ if Some(expr) == variable => return Ok(vec![balls.zero(), balls.one()]),
            _ if expr == self.base => balls.ball(&balls.ring.one(), 1, None)?,
            (.., Some(sym::Plus)) => return self.sum(expr.args(), variable),
            (.., Some(sym::Times)) => {
                let times = |product: Dense<V>, factor| {
                    dense::mul(balls, &product, &deep(|| self.polynomial(factor, variable))?)
                };
                return expr.args().iter().try_fold(vec![balls.one()], times);
            }
            _ => return self.power(expr, variable),
        };
        Ok(dense::trimmed(balls, vec![scalar]))
    }

    fn sum(&self, terms: &[Expr], variable: Option<&Expr>) -> Result<Dense<V>> {
        let (balls, mut sum) = (&self.balls, Vec::new());
        for term in terms {
            // A power of the variable only moves a term, which keeps a long sum linear.
            let factors = term.operands(sym::Times);
            let exponent = |factor: &Expr| match factor.split_exponent() {
                (base, exponent) if Some(base) == variable => {
                    exponent.map_or(Some(1), Expr::as_usize)
                }
                _ => None,
            };
            let shift: f64 = factors.iter().filter_map(exponent).map(|e| e as f64).sum();
            balls.budget().check_degree(shift)?;
            let rest = Expr::call(
                sym::Times,
                factors.iter().filter(|factor| exponent(factor).is_none()).cloned(),
            );
            for (power, coefficient) in
                (shift as usize..).zip(deep(|| self.polynomial(&rest, variable))?)
            {
                sum.resize(sum.len().max(power + 1), balls.zero());
                sum[power] = balls.try_add(&sum[power], &coefficient)?;
            }
        }
        Ok(dense::trimmed(balls, sum))
    }

    fn power(&self, expr: &Expr, variable: Option<&Expr>) -> Result<Dense<V>> {
        let (base, exponent) = expr
            .as_pair(sym::Power)
            .and_then(|(base, e)| Some((base, e.as_i64()?)))
            .ok_or_else(|| unfit(expr, self.base))?;
        let (balls, base) = (&self.balls, deep(|| self.polynomial(base, variable))?);
        match (&base[..], u64::try_from(exponent)) {
            ([scalar], Ok(exponent)) => Ok(vec![balls.pow(scalar, exponent)?]),
            ([scalar], Err(_)) => Ok(vec![self.inverse(scalar, exponent.unsigned_abs())?]),
            ([], Err(_)) => Err(Error::DivisionByZero),
            ([], Ok(1..)) => Ok(Vec::new()),
            (_, Err(_)) => Err(not_polynomial(expr)),
            (_, Ok(exponent)) => {
                balls.budget().check_degree(exponent as f64 * base.len() as f64)?;
                (0..exponent)
                    .try_fold(vec![balls.one()], |power, _| dense::mul(balls, &power, &base))
            }
        }
    }

    pub fn write(&self, ball: &Ball<V::Elem>) -> Expr {
        match ball.precision {
            Some(precision) => V::data(self.base, &ball.unit, ball.valuation, precision),
            None => V::exact(self.base, &ball.unit) * self.base.power(ball.valuation),
        }
    }

    pub fn write_polynomial(
        &self,
        coefficients: &[Ball<V::Elem>],
        variable: &Expr,
    ) -> Result<Expr> {
        let budget = self.balls.budget();
        let term = |(k, c): (i64, _)| Expr::try_times(&[self.write(c), variable.power(k)], budget);
        Expr::try_plus(&(0..).zip(coefficients).map(term).collect::<Result<Vec<_>>>()?, budget)
    }

    pub fn quotient(&self, numerator: &Expr, denominator: &Expr) -> Result<Ball<V::Elem>> {
        let below = self.scalar(denominator)?;
        let balls = Balls {
            ring: self.balls.ring,
            exact_digits: self.balls.exact_digits + below.valuation.unsigned_abs(),
        };
        balls.div_exact(&self.scalar(numerator)?, &below)
    }
}
