//! `SeriesData` at any point, with any coefficients and with fractional exponents.

use habicht_rings::{Budget, Integer, Rational, Result};

use super::puiseux::Puiseux;
use super::{Inexact, is_variable};
use crate::{Expr, sym};

/// A series in powers of [`base`](Self::base).
#[derive(Clone)]
pub struct SeriesData {
    pub variable: Expr,
    pub point: Expr,
    pub series: Puiseux,
}

impl SeriesData {
    pub fn of(expr: &Expr) -> Option<Self> {
        if let Some([variable]) = expr.args_of(sym::O) {
            let (point, series) = (0.into(), Puiseux::unknown(Rational::ONE));
            return is_variable(variable).then(|| Self {
                variable: variable.clone(),
                point,
                series,
            });
        }
        let [variable, point, list, start, order, below] = expr.args_of(sym::SeriesData)? else {
            return None;
        };
        let (start, order, below) = (start.as_integer()?, order.as_integer()?, below.as_integer()?);
        if !is_variable(variable) || !below.is_positive() || point.depends_on(variable) {
            return None;
        }
        let mut series = Puiseux::unknown(Rational::new(order.clone(), below.clone()));
        for (k, coefficient) in list.as_list()?.iter().enumerate() {
            let exponent = Rational::new(start + Integer::from(k), below.clone());
            if !coefficient.is_zero() && series.is_known_beyond(&exponent) {
                series.terms.push((exponent, coefficient.clone()));
            }
        }
        Some(Self { variable: variable.clone(), point: point.clone(), series })
    }

    /// [`Self::of`] for a series that is not an [`Inexact`] number.
    pub fn general(expr: &Expr) -> Option<Self> {
        (expr.has_head(sym::SeriesData) && Inexact::of(expr).is_none()).then(|| Self::of(expr))?
    }

    /// The quantity that is small and positive.
    pub fn base(&self) -> Expr {
        match self.point.args_of(sym::DirectedInfinity) {
            Some(direction) => Expr::times(direction.to_vec()) / self.variable.clone(),
            None => self.variable.clone() - self.point.clone(),
        }
    }

    /// The known terms, ascending.
    pub fn terms(&self) -> Vec<Expr> {
        let base = self.base();
        let term = |(exponent, c): &(Rational, Expr)| c.clone() * base.power(exponent.clone());
        self.series.terms.iter().map(term).collect()
    }

    /// The same kind of series with other terms.
    pub fn with(&self, series: Puiseux) -> Self {
        Self { variable: self.variable.clone(), point: self.point.clone(), series }
    }

    pub fn to_expr(&self, budget: &Budget) -> Result<Expr> {
        let Puiseux { terms, order: Some(order) } = &self.series else {
            return Expr::try_plus(&self.terms(), budget);
        };
        let exponents = Vec::from_iter(terms.iter().map(|term| &term.0).chain([order]).cloned());
        let (below, places) = Rational::clear_denominators(&exponents);
        let mut list = Vec::new();
        for (place, (_, coefficient)) in places.iter().zip(terms) {
            let place = place - &places[0];
            budget.check_list_length(place.to_f64())?;
            list.resize(place.to_usize().unwrap_or(0), Expr::from(0));
            list.push(coefficient.clone());
        }
        let ends = [places[0].clone(), places[terms.len()].clone(), below].map(Expr::from);
        let front = [self.variable.clone(), self.point.clone(), Expr::list(list)];
        Ok(Expr::call(sym::SeriesData, front.into_iter().chain(ends)))
    }

    /// The sum that this is written as.
    pub(crate) fn written(&self) -> Expr {
        let (mut terms, rest) = (self.terms(), Expr::call(sym::O, [self.base()]));
        terms.extend(self.series.order.clone().map(|order| match order.is_one() {
            true => rest,
            false => Expr::call(sym::Power, [rest, order.into()]),
        }));
        if terms.len() == 1 { terms.remove(0) } else { Expr::call(sym::Plus, terms) }
    }
}
