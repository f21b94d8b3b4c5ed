//! Automatic simplification: the constructors that keep sums, products and powers canonical.
//!
//! Given canonical operands they give a canonical result. The `try_` forms obey a budget; the
//! others, and the operators `+ - * /`, leave unsimplified what the default limits refuse.

mod power;
mod product;
mod radical;
mod sum;

use std::ops::{Add, Div, Mul, Neg, Sub};

use habicht_rings::{Budget, Rational, Result};
use once_cell::sync::Lazy;

use crate::{Expr, Symbol, deep, sym};

static DEFAULT_BUDGET: Lazy<Budget> = Lazy::new(Budget::default);

impl Expr {
    pub fn try_plus(terms: &[Expr], budget: &Budget) -> Result<Expr> {
        deep(|| sum::sum(terms, budget))
    }

    pub fn try_times(factors: &[Expr], budget: &Budget) -> Result<Expr> {
        deep(|| product::product(factors, budget))
    }

    pub fn try_power(&self, exponent: &Expr, budget: &Budget) -> Result<Expr> {
        deep(|| power::power(self, exponent, budget))
    }

    pub fn plus(terms: impl IntoIterator<Item = Expr>) -> Expr {
        let terms = Vec::from_iter(terms);
        Self::try_plus(&terms, &DEFAULT_BUDGET).unwrap_or_else(|_| Expr::call(sym::Plus, terms))
    }

    pub fn times(factors: impl IntoIterator<Item = Expr>) -> Expr {
        let factors = Vec::from_iter(factors);
        Self::try_times(&factors, &DEFAULT_BUDGET)
            .unwrap_or_else(|_| Expr::call(sym::Times, factors))
    }

    pub fn power(&self, exponent: impl Into<Expr>) -> Expr {
        let exponent = exponent.into();
        self.try_power(&exponent, &DEFAULT_BUDGET)
            .unwrap_or_else(|_| Expr::call(sym::Power, [self.clone(), exponent]))
    }

    pub fn sqrt(&self) -> Expr {
        self.power(Rational::new(1, 2))
    }
}

/// A sum or product of operands that are already merged and in order.
pub(crate) fn assemble(head: Symbol, mut operands: Vec<Expr>) -> Expr {
    match operands.len() {
        0 => i64::from(head == sym::Times).into(),
        1 => operands.remove(0),
        _ => Expr::simplified_call(head, operands),
    }
}

/// The operands of nested sums or products.
fn flattened(head: Symbol, operands: &[Expr]) -> impl Iterator<Item = &Expr> {
    operands.iter().flat_map(move |operand| operand.operands(head))
}

impl Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        Expr::from(-1) * self
    }
}

macro_rules! operator {
    ($Operator:ident, $method:ident, |$a:ident, $b:ident| $result:expr) => {
        impl $Operator for Expr {
            type Output = Expr;

            fn $method(self, $b: Expr) -> Expr {
                let $a = self;
                $result
            }
        }
    };
}

operator!(Add, add, |a, b| Expr::plus([a, b]));
operator!(Sub, sub, |a, b| Expr::plus([a, -b]));
operator!(Mul, mul, |a, b| Expr::times([a, b]));
operator!(Div, div, |a, b| Expr::times([a, b.power(-1)]));
