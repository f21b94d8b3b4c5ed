//! Fractions in lowest terms that keep the factors they were written with.

use habicht_algebra::factored::Factored;
use habicht_algebra::fraction;
use habicht_poly::Poly;
use habicht_rings::{Error, Rational, Result};

use super::Bridge;
use crate::{Expr, deep, sym};

impl Bridge<'_> {
    /// The value as one fraction in lowest terms. Given factors are not multiplied out.
    pub fn factored(&self, expr: &Expr) -> Result<Factored> {
        let ring = self.ring();
        if expr.has_head(sym::Plus) && has_denominator(expr) {
            let terms = expr.args().iter().map(|term| deep(|| self.factored(term)));
            return fraction::sum(self.coefficients(), terms.collect::<Result<_>>()?);
        }
        let mut product = Factored::number(Rational::ONE);
        for factor in expr.operands(sym::Times) {
            let power = factor.as_pair(sym::Power).and_then(|(base, e)| Some((base, e.as_i64()?)));
            product =
                product.times(match power.or(factor.has_head(sym::Plus).then_some((factor, 1))) {
                    Some((base, exponent)) if base.has_head(sym::Plus) && base != expr => {
                        let base = deep(|| self.factored(base))?;
                        for (poly, _) in base.factors.iter().filter(|_| exponent < 0) {
                            if self.coefficients().is_zero(poly)? {
                                return Err(Error::DivisionByZero);
                            }
                        }
                        base.pow(exponent, ring)?
                    }
                    _ => Factored::of_fraction(ring, &self.fraction(factor)?)?,
                });
        }
        // A radical below the bar cancels against its radicand above, once that stands apart.
        for (variable, relation) in self.coefficients().written() {
            let variable = *variable;
            if product.factors.iter().any(|(poly, e)| *e < 0 && *poly == ring.variable(variable)) {
                let radicand =
                    Factored::of(ring, &ring.reduce(relation.coefficient_of(variable, 0)))?;
                product = product.split_by(&radicand, ring)?;
            }
        }
        product.cancelled(ring)
    }

    /// [`Self::factored`], with each base [`Self::cleaned`].
    pub fn cleaned_factors(&self, expr: &Expr) -> Result<Factored> {
        let (ring, given) = (self.ring(), self.factored(expr)?);
        let (mut product, mut has_changed) = (Factored::number(given.content.clone()), false);
        for (base, exponent) in &given.factors {
            let cleaned = self.cleaned(base.clone())?;
            has_changed |= cleaned != *base;
            product = product.times(Factored::of(ring, &cleaned)?.pow(*exponent, ring)?);
        }
        if has_changed { product.cancelled(ring) } else { Ok(given) }
    }

    /// A polynomial whose factors are sought, without the terms that are zero in disguise. One
    /// that holds only functions, such as `Cos[t]^2 + Sin[t]^2 - 1`, is a polynomial in them.
    pub fn cleaned(&self, poly: Poly) -> Result<Poly> {
        let coefficients = self.coefficients();
        if coefficients.is_number(&poly) || poly.occurring().any(|v| coefficients.is_independent(v))
        {
            return coefficients.without_zeros(poly, true);
        }
        Ok(poly)
    }

    /// A fraction as `Together` writes it: a lone minus sign goes into a lone sum above the bar.
    pub fn fraction_expression(&self, product: Factored) -> Result<Expr> {
        let (mut content, mut powers) = self.factor_list(product)?;
        let mut above = powers.iter_mut().filter(|(_, exponent)| *exponent > 0);
        if let (Some((sum, 1)), None) = (above.next(), above.next())
            && sum.has_head(sym::Plus)
            && content.as_rational().is_some_and(|c| *c.numerator() == -1)
        {
            (*sum, content) = (-sum.clone(), -content);
        }
        Ok(Expr::times(powers.into_iter().map(|(base, e)| base.power(e)).chain([content])))
    }
}

fn has_denominator(expr: &Expr) -> bool {
    match expr.call_head() {
        Some(sym::Plus | sym::Times) if expr.as_packed().is_none() => {
            deep(|| expr.args().iter().any(has_denominator))
        }
        _ => expr.as_pair(sym::Power).is_some_and(|(base, exponent)| {
            let negative =
                exponent.operands(sym::Times)[0].as_number().is_some_and(|n| n.is_negative());
            negative || deep(|| has_denominator(base))
        }),
    }
}
