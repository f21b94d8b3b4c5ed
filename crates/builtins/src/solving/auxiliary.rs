//! Radicals and absolute values of the unknowns, as more unknowns with polynomial equations.

use habicht_expr::bridge::{counts_as_zero, exactly, is_zero};
use habicht_expr::{Precision, deep, numeric};
use habicht_rings::Random;
use hashbrown::HashSet;

use crate::polynomials::coefficients::variables;
use crate::prelude::*;

pub struct Auxiliary {
    pub name: Expr,
    /// The radical or the absolute value, in the unknowns and the earlier names.
    pub meaning: Expr,
    pub equation: Expr,
    /// What stands under it, in the unknowns alone.
    pub radicand: Expr,
    /// How many values the equation allows.
    index: Integer,
}

pub struct Lifting<'a> {
    unknowns: HashSet<&'a Expr>,
    is_real: bool,
    pub added: Vec<Auxiliary>,
}

/// Whether one of the unknowns occurs.
pub fn holds_any(expr: &Expr, unknowns: &HashSet<&Expr>) -> bool {
    let parts = expr.as_packed().map_or_else(|| expr.args(), |sum| sum.generators());
    unknowns.contains(expr) || parts.iter().any(|part| deep(|| holds_any(part, unknowns)))
}

/// The refusal of a part that [`Lifting::lifted`] cannot take.
pub fn not_algebraic(part: Expr) -> Stop {
    match part.has_head(sym::Abs) {
        true => Stop::message("nsup", format!("{} needs the domain Reals.", part.abbreviated())),
        false => Stop::expected("poly", "an algebraic function of the unknowns", &part),
    }
}

pub fn replaced(evaluator: &mut Evaluator, expr: &Expr, rules: &[Expr]) -> Outcome {
    evaluator.apply(&sym::ReplaceAll.into(), [exactly(expr), Expr::list(rules.iter().map(exactly))])
}

impl<'a> Lifting<'a> {
    pub fn new(unknowns: &'a [Expr], is_real: bool) -> Self {
        Lifting { unknowns: unknowns.iter().collect(), is_real, added: Vec::new() }
    }

    /// The expression as a rational function of the unknowns and the new names, or else the part
    /// that stands in the way.
    pub fn lifted(&mut self, expr: &Expr) -> Result<Expr, Expr> {
        let is_plain =
            |part: &Expr| self.unknowns.contains(part) || !holds_any(part, &self.unknowns);
        if is_plain(expr)
            || expr.as_packed().is_some_and(|sum| sum.generators().iter().all(is_plain))
        {
            return Ok(expr.clone());
        }
        let is_real = self.is_real;
        let mut inner = |part: &Expr| deep(|| self.lifted(part));
        match (expr.call_head(), expr.args()) {
            (Some(sym::Plus | sym::Times), _) => expr.try_map(inner),
            (Some(sym::Power), [base, exponent]) => {
                let (above, index) =
                    exponent.as_rational().ok_or_else(|| expr.clone())?.into_parts();
                let base = inner(base)?;
                if index.is_one() {
                    return Ok(expr.with_args([base, exponent.clone()]));
                }
                let meaning =
                    expr.with_args([base.clone(), Rational::new(1, index.clone()).into()]);
                Ok(self.name(expr, meaning, index, &base).power(above))
            }
            (Some(sym::Abs), [part]) if is_real => {
                let part = inner(part)?;
                let square = Expr::call(sym::Power, [part.clone(), 2.into()]);
                Ok(self.name(expr, expr.with_args([part]), 2.into(), &square))
            }
            _ => Err(expr.clone()),
        }
    }

    fn name(&mut self, given: &Expr, meaning: Expr, index: Integer, power: &Expr) -> Expr {
        if let Some(known) = self.added.iter().find(|own| own.meaning == meaning) {
            return known.name.clone();
        }
        let name = Expr::from(Symbol::new("radical$").numbered(self.added.len() as u32 + 1));
        let equation = Expr::call(
            sym::Plus,
            [name.power(index.clone()), Expr::call(sym::Times, [(-1).into(), power.clone()])],
        );
        let radicand = given.args()[0].clone();
        self.added.push(Auxiliary { name: name.clone(), meaning, equation, radicand, index });
        name
    }
}

pub enum Principal {
    Always,
    Never,
    /// For some values of the parameters, perhaps for none, which meet this equation.
    Where {
        equation: Expr,
        is_met: bool,
    },
}

impl Auxiliary {
    /// Whether the value that the rules give to the name is the one that it stands for.
    pub fn is_principal(&self, evaluator: &mut Evaluator, rules: &[Expr]) -> Outcome<Principal> {
        const SAMPLES: u64 = 24;
        let (value, meant) =
            (replaced(evaluator, &self.name, rules)?, replaced(evaluator, &self.meaning, rules)?);
        let verdict = |agrees| if agrees { Principal::Always } else { Principal::Never };
        if let Some(agrees) = self.agree(evaluator, &value, &meant)? {
            return Ok(verdict(agrees));
        } else if is_zero(&(value.clone() - meant.clone()), evaluator.budget())? {
            return Ok(Principal::Always);
        }
        let (sides, random, mut is_met) = (Expr::list([meant, value]), &mut Random::new(1), false);
        for round in 0..SAMPLES {
            let mut part =
                |bits| Number::from(Rational::new(random.signed_bits(bits) * 2 + 1, 202));
            let sample =
                |name| Expr::rule(name, Number::complex(part(6 + round % 6), part(6 + round % 6)));
            let rules = Vec::from_iter(symbols(&sides).into_iter().map(sample));
            let there = replaced(evaluator, &sides, &rules)?;
            is_met = self.agree(evaluator, &there.args()[1], &there.args()[0])? == Some(true);
            if is_met {
                break;
            }
        }
        Ok(Principal::Where { equation: Expr::call(sym::Equal, sides.args().to_vec()), is_met })
    }

    /// Their quotient is a root of unity, so a few digits of it decide.
    fn agree(&self, evaluator: &Evaluator, value: &Expr, meant: &Expr) -> Outcome<Option<bool>> {
        if value == meant || value.is_zero() || meant.is_zero() {
            return Ok(Some(true));
        }
        let (ratio, budget) = (value.clone() / meant.clone(), evaluator.budget());
        if !numeric::is_numeric(&ratio) {
            return Ok(None);
        } else if counts_as_zero(value, budget)? {
            return Ok(Some(true));
        }
        let digits = Precision::Digits(6.0 + self.index.bits() as f64);
        let Some(turn) = numeric::approximate(&ratio, digits, budget)? else {
            return Ok(Some(counts_as_zero(&(value.clone() - meant.clone()), budget)?));
        };
        let (re, im) = turn.parts();
        Ok(Some(re.to_f64() > 0.0 && im.to_f64().abs() * self.index.to_f64() < 1.0))
    }
}

/// The variables, also those within `Root` objects.
fn symbols(expr: &Expr) -> Vec<Expr> {
    let inner = |variable: Expr| match variable.as_pair(sym::Root) {
        Some((function, _)) => symbols(&Expr::list(function.args().to_vec())),
        None => Vec::from_iter((!variable.has_head(sym::Slot)).then_some(variable)),
    };
    variables(expr).into_iter().flat_map(inner).collect()
}
