//! Which solutions of the equations meet the other conditions, and lie in the domain.

use habicht_expr::bridge::counts_as_zero;
use habicht_expr::numeric;
use habicht_rings::Budget;
use habicht_rings::ball::Balls;
use hashbrown::HashSet;

use super::auxiliary::{Auxiliary, Principal, holds_any, replaced};
use super::request::Point;
use super::statement::{Branch, Domain};
use crate::polynomials::polynomial_input::algebraic_number;
use crate::prelude::*;

/// Whether a value is real, if it is a number.
pub fn is_real(value: &Expr, budget: &Budget) -> Outcome<Option<bool>> {
    if !numeric::is_numeric(value) {
        return Ok(None);
    }
    Ok(Some(match numeric::enclose(value, &Balls { bits: 128, budget }) {
        Some(ball) if ball.is_real() || ball.imaginary_part().excludes_zero() => ball.is_real(),
        _ => {
            counts_as_zero(&(value.clone() - Expr::call(sym::Conjugate, [value.clone()])), budget)?
        }
    }))
}

pub fn is_member(value: &Expr, domain: Domain, budget: &Budget) -> Outcome<Option<bool>> {
    let degree_allowed = |minimal: &[Integer]| {
        minimal.len() == 2 && (domain != Domain::Integers || minimal[1].is_one())
    };
    Ok(match domain {
        Domain::Complexes => Some(true),
        Domain::Reals => is_real(value, budget)?,
        _ => match algebraic_number(value, budget) {
            Ok(_) if value.has_head(sym::Root) => Some(false),
            Ok((bridge, own)) => {
                Some(degree_allowed(&bridge.coefficients().minimal_polynomial(&own)?))
            }
            Err(Stop::Failure(_)) => None,
            Err(stop) => return Err(stop),
        },
    })
}

/// Whether a part of a condition has lost its value at a point, as `Log[x]` has at 0.
fn is_undefined(part: &Expr, there: &Expr) -> bool {
    there.is(sym::Indeterminate)
        || there.has_head(sym::DirectedInfinity) && !part.contains(&sym::DirectedInfinity.into())
}

pub struct Filter<'a> {
    pub evaluator: &'a mut Evaluator,
    pub branch: &'a Branch,
    /// The unknowns, and then the names of the radicals.
    pub names: Vec<Expr>,
    pub radicals: &'a [Auxiliary],
    pub domain: Domain,
    /// The radicands of the radicals for which a whole family was dropped.
    pub edges: Vec<Expr>,
}

impl Filter<'_> {
    /// Whether a radical or a function of the unknowns in an inequation or inequality is not real.
    fn has_imaginary_part(&mut self, rules: &[Expr]) -> Outcome<bool> {
        let (names, budget) = (HashSet::from_iter(&self.names), self.evaluator.budget().clone());
        let mut parts = Vec::from_iter(self.branch.nonzero.iter().chain(&self.branch.orders));
        while let Some(part) = parts.pop() {
            parts.extend(part.as_packed().map_or_else(|| part.args(), |sum| sum.generators()));
            if let Some((base, exponent)) = part.as_pair(sym::Power)
                && exponent.as_rational().is_some_and(|own| !own.is_integer())
                && holds_any(base, &names)
                && numeric::sign(&replaced(self.evaluator, base, rules)?, &budget)? == Some(-1)
            {
                return Ok(true);
            }
            let is_function =
                part.as_call().is_some() && part.length() == 1 && holds_any(part, &names);
            if is_function
                && is_real(&replaced(self.evaluator, part, rules)?, &budget)? == Some(false)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the point may be a solution. What stays undecided joins its conditions.
    pub fn admits(&mut self, point: &mut Point) -> Outcome<bool> {
        let (rules, budget) = (point.rules(&self.names), self.evaluator.budget().clone());
        if self.domain != Domain::Complexes && self.has_imaginary_part(&rules)? {
            return Ok(false);
        }
        let free = self.names.iter().zip(&point.values).filter(|own| own.1.is_none());
        let free = HashSet::from_iter(free.map(|own| own.0));
        let is_family = !point.conditions.is_empty();
        for nonzero in &self.branch.nonzero {
            let there = replaced(self.evaluator, nonzero, &rules)?;
            // Parameters are generic.
            if is_undefined(nonzero, &there) || counts_as_zero(&there, &budget)? {
                return Ok(false);
            } else if is_family && !numeric::is_numeric(&there) {
                point.conditions.push(Expr::call(sym::Unequal, [there, 0.into()]));
            }
        }
        for radical in self.radicals {
            if self.domain != Domain::Complexes {
                let value = replaced(self.evaluator, &radical.name, &rules)?;
                if numeric::sign(&value, &budget)? == Some(-1) {
                    return Ok(false);
                } else if numeric::is_numeric(&value) {
                    continue;
                }
            }
            match radical.is_principal(self.evaluator, &rules)? {
                Principal::Always => {}
                Principal::Never => {
                    if holds_any(&replaced(self.evaluator, &radical.name, &rules)?, &free) {
                        self.edges.push(radical.radicand.clone());
                    }
                    return Ok(false);
                }
                Principal::Where { equation, is_met: true } if !holds_any(&equation, &free) => {
                    let text =
                        format!("A solution is valid only where {}.", equation.abbreviated());
                    budget.notes().add("nongen", text);
                }
                Principal::Where { equation, .. } => point.conditions.push(equation),
            }
        }
        for (member, domain, name) in self
            .branch
            .members
            .iter()
            .filter(|own| own.1 < self.domain || !self.names.contains(&own.0))
        {
            let there = replaced(self.evaluator, member, &rules)?;
            match is_member(&there, *domain, &budget)? {
                Some(false) => return Ok(false),
                Some(true) => {}
                None => point.conditions.push(Expr::call(sym::Element, [there, name.clone()])),
            }
        }
        for order in &self.branch.orders {
            let sides = order.args().iter().map(|side| replaced(self.evaluator, side, &rules));
            let sides = sides.collect::<Outcome<Vec<_>>>()?;
            for (part, side) in order.args().iter().zip(&sides) {
                if is_undefined(part, side) || is_real(side, &budget)? == Some(false) {
                    return Ok(false);
                }
            }
            match self.evaluator.evaluate(&order.with_args(sides))? {
                verdict if verdict.is(sym::False) => return Ok(false),
                verdict => point.conditions.extend((!verdict.is(sym::True)).then_some(verdict)),
            }
        }
        Ok(true)
    }
}
