//! What is to be solved for, and the solutions before they are written as rules.

use habicht_expr::Precision;
use habicht_expr::bridge::exactly;
use habicht_rings::Base;

use super::radicals::Style;
use super::statement::{Branch, Domain};
use crate::deciding::{free_names, precision_of};
use crate::prelude::*;

#[derive(Clone)]
pub struct Request {
    pub unknowns: Vec<Expr>,
    pub domain: Option<Domain>,
    pub base: Base,
    pub style: Style,
    /// Exact unless numerical values are asked for.
    pub precision: Precision,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Point {
    /// An unknown that stays free has no value.
    pub values: Vec<Option<Expr>>,
    /// What must hold besides.
    pub conditions: Vec<Expr>,
}

impl Point {
    pub fn at(values: impl IntoIterator<Item = Expr>) -> Point {
        Point { values: values.into_iter().map(Some).collect(), conditions: Vec::new() }
    }

    pub fn rules(&self, unknowns: &[Expr]) -> Vec<Expr> {
        let rule = |(x, value): (&Expr, &Option<Expr>)| Some(Expr::rule(x.clone(), value.clone()?));
        unknowns.iter().zip(&self.values).filter_map(rule).collect()
    }
}

impl Request {
    pub fn new(unknowns: Vec<Expr>) -> Request {
        let (base, style) = (Base::INTEGERS, Style::default());
        Request { unknowns, domain: None, base, style, precision: Precision::Exact }
    }

    /// The least domain that holds all unknowns. Where none is named, those that stand in an
    /// inequality are real.
    pub fn domain_in(&self, branch: &Branch) -> Domain {
        let least = |a: Domain, b: Domain| if a < b { a } else { b };
        let own = |x: &Expr| {
            // Re[x] > 0 does not make x real.
            let compares = |order: &Expr| {
                order.depends_on(x) && !free_names(order).contains(&(x.clone(), false))
            };
            let is_ordered = || branch.orders.iter().any(compares);
            let assumed = if is_ordered() { Domain::Reals } else { Domain::Complexes };
            let declared = branch.members.iter().filter(|member| member.0 == *x).map(|own| own.1);
            declared.fold(self.domain.unwrap_or(assumed), least)
        };
        let widest = self.unknowns.iter().map(own).reduce(|a, b| if a < b { b } else { a });
        widest.unwrap_or(Domain::Complexes)
    }
}

pub fn unsupported(cause: &str) -> Stop {
    Stop::message("nsup", format!("{cause}."))
}

/// The expression with each real made exact, and simplified.
pub fn made_exact(evaluator: &mut Evaluator, expr: &Expr) -> Outcome {
    if precision_of(expr) == Precision::Exact {
        Ok(expr.clone())
    } else {
        evaluator.evaluate(&exactly(expr))
    }
}
