//! Multiplying out products and powers.

use habicht_poly::Fraction;
use habicht_rings::{Budget, Rational, Result};

use super::generators::Generators;
use super::pieces::{Reading, inexact};
use super::{Bridge, Knowledge};
use crate::{Expr, Number, deep, sym};

/// Beyond this many generators, exponent vectors cost more than term nodes.
const MOST_GENERATORS: usize = 1000;

pub fn expand(expr: &Expr, budget: &Budget) -> Result<Expr> {
    expand_only(expr, &|_| true, budget)
}

/// Expands the sums that are `wanted`, and leaves the others whole.
pub fn expand_only(expr: &Expr, wanted: &dyn Fn(&Expr) -> bool, budget: &Budget) -> Result<Expr> {
    if expr.as_packed().is_some() {
        return Ok(expr.clone());
    }
    let opens = |factor: &Expr| {
        let (base, exponent) =
            factor.as_pair(sym::Power).map_or((factor, None), |(b, e)| (b, Some(e)));
        let whole = exponent.is_none_or(|e| e.as_rational().is_some_and(|e| e > Rational::ONE));
        base.has_head(sym::Plus) && whole && wanted(base)
    };
    let is_open = |term: &&Expr| term.operands(sym::Times).iter().any(opens);
    let (open, closed): (Vec<&Expr>, Vec<&Expr>) =
        expr.operands(sym::Plus).iter().partition(is_open);
    if open.is_empty() {
        return Ok(expr.clone());
    }
    let generators = Generators::of([expr], Reading::Expanding(wanted), budget)?;
    let again = |expr: &Expr| deep(|| expand_only(expr, wanted, budget));
    // Two of these that are written alike need not cancel.
    let special = |g: &Expr| {
        g.has_head(sym::DirectedInfinity)
            || g.is(sym::Indeterminate)
            || crate::inexact::Inexact::of(g).is_some()
    };
    if generators.exprs.len() <= MOST_GENERATORS && !generators.exprs.iter().any(special) {
        let is_sum =
            |g: &Expr| g.as_pair(sym::Power).map_or(g, |power| power.0).has_head(sym::Plus);
        let may_reopen = generators.exprs.iter().any(is_sum);
        let mut bridge = Bridge::with(generators, Knowledge::Relations, budget)?;
        let mut value = bridge.read(expr)?;
        if value.denominator.len() > 1 {
            // A relation has made a sum of a power below the bar.
            bridge = Bridge::with(bridge.generators, Knowledge::Surds, budget)?;
            value = bridge.read(expr)?;
        }
        let sum = bridge.distributed(value)?;
        return if may_reopen && sum != *expr { again(&sum) } else { Ok(sum) };
    }
    let mut terms: Vec<Expr> = closed.into_iter().cloned().collect();
    if expr.has_head(sym::Plus) {
        open.into_iter().try_for_each(|term| again(term).map(|sum| terms.push(sum)))?;
        return Expr::try_plus(&terms, budget);
    }
    let mut product = Expr::from(1);
    for factor in expr.operands(sym::Times) {
        let (base, exponent) =
            factor.as_pair(sym::Power).map_or((factor, Some(1)), |(b, e)| (b, e.as_usize()));
        let (sum, count) = match exponent.filter(|_| opens(factor)) {
            Some(count) => (again(base)?, count),
            None => (factor.clone(), 1),
        };
        let right =
            if opens(factor) { sum.operands(sym::Plus) } else { std::slice::from_ref(&sum) };
        for _ in 0..count {
            let left = product.operands(sym::Plus);
            budget.check_terms(left.len() as f64 * right.len() as f64)?;
            let pairs = right.iter().flat_map(|b| left.iter().map(move |a| [a.clone(), b.clone()]));
            let terms =
                pairs.map(|pair| budget.check().and_then(|()| Expr::try_times(&pair, budget)));
            product = Expr::try_plus(&terms.collect::<Result<Vec<_>>>()?, budget)?;
        }
    }
    Ok(product)
}

impl Bridge<'_> {
    /// Each term of the numerator over the denominator, which is a single term.
    fn distributed(&self, Fraction { numerator, denominator }: Fraction) -> Result<Expr> {
        let marker = self.generators.places.get(&inexact()).map(|place| place.variable);
        let below = denominator.leading_coefficient();
        if marker.is_none() && denominator.is_constant() {
            return Ok(self.sum(numerator, below));
        }
        let budget = habicht_rings::Ring::budget(self.ring());
        let numerator = numerator.map_exponents(self.generators().len(), |old, new| {
            new.copy_from_slice(old);
            marker.into_iter().for_each(|marker| new[marker] = old[marker].min(1));
        });
        let term = |(exponents, coefficient): (Vec<u64>, &habicht_rings::Integer)| {
            budget.check()?;
            let mut coefficient = Number::from(Rational::new(coefficient.clone(), below.clone()));
            let mut factors = Vec::new();
            for (variable, (up, down)) in
                exponents.into_iter().zip(denominator.exponents(0)).enumerate()
            {
                if Some(variable) == marker && up > 0 {
                    coefficient = coefficient.rounded(self.precision());
                } else if up != down {
                    factors.push(self.generators()[variable].power(up as i64 - down as i64));
                }
            }
            factors.push(coefficient.into());
            Expr::try_times(&factors, budget)
        };
        Expr::try_plus(&numerator.terms().map(term).collect::<Result<Vec<_>>>()?, budget)
    }
}

/// The exponents of `base` in an expression, in canonical order, with their coefficients. Parts
/// that are free of it are not expanded.
pub fn collect(expr: &Expr, base: &Expr, budget: &Budget) -> Result<Vec<(Expr, Expr)>> {
    let expanded = expand_only(expr, &|sum| sum != base && sum.contains(base), budget)?;
    let is_whole = expanded == *base || base.as_number().is_some();
    if let Some(packed) = expanded.as_packed().filter(|_| !is_whole) {
        let Some(variable) = packed.generators().iter().position(|generator| generator == base)
        else {
            return Ok(vec![(0.into(), expanded)]);
        };
        let coefficient =
            |poly| Expr::from_polynomial(packed.generators(), poly, packed.denominator().clone());
        return Ok(packed
            .poly()
            .collect(variable)
            .into_iter()
            .map(|(e, poly)| (e.into(), coefficient(poly)))
            .collect());
    }
    let mut terms = Vec::new();
    let summands =
        if expanded == *base { std::slice::from_ref(base) } else { expanded.operands(sym::Plus) };
    for term in summands.iter().filter(|term| !term.is_zero()) {
        budget.check()?;
        let (mut exponent, mut rest) = (Expr::from(0), Vec::new());
        for factor in term.operands(sym::Times) {
            match factor.as_pair(sym::Power) {
                _ if factor == base => exponent = 1.into(),
                Some((inner, power)) if inner == base => exponent = power.clone(),
                _ => rest.push(factor.clone()),
            }
        }
        terms.push((exponent, Expr::times(rest)));
    }
    terms.sort_by(|a, b| a.0.order(&b.0));
    let group = |like: &[(Expr, Expr)]| {
        (like[0].0.clone(), Expr::plus(like.iter().map(|term| term.1.clone())))
    };
    Ok(terms.chunk_by(|a, b| a.0 == b.0).map(group).collect())
}
