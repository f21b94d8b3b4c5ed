//! From polynomials to expressions.

use habicht_algebra::factored::Factored;
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Integer, Rational, Result, Ring};

use super::{Bridge, not_invertible};
use crate::{Expr, Precision, sym};

impl Bridge<'_> {
    /// The quotient in lowest terms, with radicals reduced and both sides expanded. It is rounded
    /// if the input held inexact numbers.
    pub fn expression(&self, numerator: Poly, denominator: &Poly) -> Result<Expr> {
        let (ring, coefficients) = (self.ring(), self.coefficients());
        let mut fraction = coefficients.tidied(Fraction::new(numerator, denominator.clone()))?;
        if !fraction.denominator.is_constant() || ring.base().is_modular() {
            fraction = fraction.cancelled(ring)?;
            if !fraction.denominator.is_constant()
                && coefficients.has_short_inverse(&fraction.denominator)
            {
                fraction = coefficients.rationalized(fraction)?.cancelled(ring)?;
            }
        }
        let Fraction { numerator, denominator } = fraction;
        if let Some(below) = denominator.as_constant() {
            return self.rounded(self.sum(numerator, below));
        }
        let sign = if self.is_positive(&denominator) { 1 } else { -1 };
        let scale = if self.precision() == Precision::Exact {
            Integer::ONE
        } else {
            denominator.leading_coefficient()
        };
        let [above, below] =
            [numerator, denominator].map(|side| self.rounded(self.sum(side, &scale * sign)));
        Ok(above? / below?)
    }

    /// [`expression`](Self::expression) for a denominator 1.
    pub fn expanded(&self, poly: Poly) -> Result<Expr> {
        self.expression(poly, &self.ring().one())
    }

    pub(super) fn sum(&self, poly: Poly, denominator: Integer) -> Expr {
        Expr::from_polynomial(self.generators(), poly, denominator)
    }

    fn rounded(&self, sum: Expr) -> Result<Expr> {
        if self.precision() == Precision::Exact {
            return Ok(sum);
        }
        let round = |term: &Expr| match term.operands(sym::Times) {
            [Expr::Number(c), rest @ ..] => {
                Expr::times(rest.iter().cloned().chain([c.rounded(self.precision()).into()]))
            }
            _ => term.clone() * crate::Number::from(1).rounded(self.precision()).into(),
        };
        Expr::try_plus(
            &Vec::from_iter(sum.operands(sym::Plus).iter().map(round)),
            self.ring().budget(),
        )
    }

    /// Whether the leading coefficient is positive, with the generators ranked by their first
    /// appearance in the printed sum. The imaginary unit counts as part of the coefficients.
    pub fn is_positive(&self, poly: &Poly) -> bool {
        if self.ring().base().is_modular() || poly.is_zero() {
            return true;
        }
        let mut ranked: Vec<usize> =
            poly.occurring().filter(|&v| self.generators()[v].as_number().is_none()).collect();
        ranked.sort_by_cached_key(|&v| (0..poly.len()).find(|&term| poly.exponent(term, v) > 0));
        let key = |term: usize| ranked.iter().map(move |&v| poly.exponent(term, v));
        let leading = (0..poly.len()).rev().max_by(|&a, &b| key(a).cmp(key(b)));
        leading.is_none_or(|term| poly.coefficients()[term].is_positive())
    }

    /// The content and the powers of a product, with positive bases in canonical order.
    /// Algebraic numbers count as content.
    pub fn factor_list(&self, product: Factored) -> Result<(Expr, Vec<(Expr, i64)>)> {
        let (mut content, mut powers, mut constants) = (product.content, Vec::new(), Vec::new());
        for (base, exponent) in product.factors {
            let mut scale = Integer::small(if self.is_positive(&base) { 1 } else { -1 });
            let (monomial, is_constant) = (base.len() == 1, self.coefficients().is_number(&base));
            if self.precision() != Precision::Exact {
                scale *= base.leading_coefficient().abs();
            }
            content = content
                * Rational::from(scale.clone()).checked_pow(exponent, self.ring().budget())?;
            let base = self.sum(base, scale);
            if is_constant {
                constants.push(base.power(exponent));
                continue;
            }
            powers.push((if monomial { base } else { self.rounded(base)? }, exponent));
        }
        powers.sort_by(|a, b| a.0.order(&b.0));
        if let Some(modulus) = self.ring().base().modulus() {
            let (above, below) = content.into_parts();
            let inverse = below
                .within(modulus, self.ring().budget(), Integer::mod_inverse)?
                .ok_or_else(|| not_invertible(&below, modulus))?;
            content = (above * inverse).mod_floor(modulus).into();
        }
        constants.push(self.rounded(content.into())?);
        Ok((Expr::times(constants), powers))
    }

    /// The product as it stands.
    pub fn product_expression(&self, product: Factored) -> Result<Expr> {
        let (content, powers) = self.factor_list(product)?;
        let factors = powers.into_iter().map(|(base, exponent)| base.power(exponent));
        Expr::try_times(&Vec::from_iter(factors.chain([content])), self.ring().budget())
    }
}
