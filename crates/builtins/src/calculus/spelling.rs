//! Short spellings for the rational part of an integral, in a variable that was substituted.

use habicht_algebra::factored::Factored;
use habicht_algebra::fraction::{self, PartialFraction, Univariate};
use habicht_algebra::integral::Reduction;
use habicht_expr::bridge::Bridge;
use habicht_poly::{Fraction, Poly, gcd};
use habicht_rings::Domain;

use crate::prelude::*;
use crate::shortest::{cheap_factors, replaced, shorter, size};

/// Beyond this many terms, no other spelling is tried.
const MOST_TERMS: usize = 3000;

#[derive(Clone)]
pub struct Speller<'a> {
    pub bridge: &'a Bridge<'a>,
    pub line: Univariate<'a>,
    /// The integrand, whose sums keep their signs.
    pub given: &'a Expr,
    /// The polynomials that lead from the given variable to the present one.
    steps: Vec<Poly>,
    /// The present variable, in the given one.
    pub variable: Expr,
    /// The same, as a constant factor and a short sum.
    parts: [Expr; 2],
}

/// The usual spelling, unless the other is much shorter.
fn preferring(usual: Expr, other: Expr) -> Expr {
    if 3 * size(&other) < 2 * size(&usual) { other } else { usual }
}

impl<'a> Speller<'a> {
    pub fn new(bridge: &'a Bridge<'a>, x: usize, given: &'a Expr) -> Self {
        let line = Univariate { coefficients: bridge.coefficients(), x };
        let variable = bridge.generators()[x].clone();
        Speller {
            bridge,
            line,
            given,
            steps: Vec::new(),
            parts: [1.into(), variable.clone()],
            variable,
        }
    }

    /// With `step` as the new variable.
    pub fn after(&self, step: Poly) -> Outcome<Self> {
        let parts = self.sum(&step)?;
        let variable = Expr::times(parts.clone());
        Ok(Speller { variable, parts, steps: [&self.steps[..], &[step]].concat(), ..self.clone() })
    }

    pub fn as_given(&self, f: Poly) -> Outcome {
        Ok(replaced(
            &self.bridge.expanded(f)?,
            &self.bridge.generators()[self.line.x],
            &self.variable,
        ))
    }

    /// A constant factor, and a short sum.
    pub fn sum(&self, f: &Poly) -> Outcome<[Expr; 2]> {
        let (ring, x) = (self.line.ring(), self.line.x);
        if *f == ring.variable(x) {
            return Ok(self.parts.clone());
        }
        let [plain, negated] = [self.as_given(f.clone())?, self.as_given(-f)?];
        let is_negated = f.len() > 1
            && !self.given.contains(&plain)
            && (self.given.contains(&negated) || !self.bridge.is_positive(f));
        let (sign, f, plain) = if is_negated { (-1, &-f, negated) } else { (1, f, plain) };
        if f.degree(x) == 0 || f.len() == 1 || self.given.contains(&plain) {
            return Ok([sign.into(), plain]);
        }
        let mut best = plain;
        if f.len() > f.collect(x).len() {
            best = shorter(best, self.in_powers(&f.clone().into(), &self.variable)?);
        }
        if self.steps.iter().any(|step| step.len() > 1) && f.degree(x) * f.len() as u64 <= 64 {
            let mut whole = Fraction::from(f.clone());
            for step in self.steps.iter().rev() {
                let moved = self.line.compose(&whole.numerator, &step.clone().into())?;
                whole = self.line.over(&moved, &whole.denominator.into())?;
            }
            let content = gcd::content_in(ring, &whole.numerator, x)?;
            let first = Speller::new(self.bridge, x, self.given);
            let [scale, sum] = first.sum(&ring.div_exact(&whole.numerator, &content)?)?;
            if self.given.contains(&sum) || size(&sum) <= size(&best) + 3 {
                let content = self.constant(&Fraction::new(content, whole.denominator))?;
                return Ok([scale * content * sign.into(), sum]);
            }
        }
        Ok([sign.into(), best])
    }

    /// Each base with the shorter of itself and its factors; those below the bar that hold the
    /// variable stay as they are.
    fn product(&self, f: &Factored) -> Outcome {
        let (ring, mut factors) = (self.line.ring(), vec![Expr::from(f.content.clone())]);
        for (base, exponent) in &f.factors {
            let power =
                |base: &Poly, e: i64| Outcome::Ok(self.sum(base)?.map(|part| part.power(e)));
            let mut best = power(base, *exponent)?.to_vec();
            if base.len() > 1 && (*exponent > 0 || base.degree(self.line.x) == 0) {
                let split = cheap_factors(ring, base)?.pow(*exponent, ring)?;
                let mut parts = vec![Expr::from(split.content)];
                for (base, exponent) in &split.factors {
                    parts.extend(power(base, *exponent)?);
                }
                if size(&Expr::times(parts.clone())) <= size(&Expr::times(best.clone())) {
                    best = parts;
                }
            }
            factors.extend(best);
        }
        Ok(Expr::times(factors))
    }

    pub fn constant(&self, f: &Fraction) -> Outcome {
        self.product(&Factored::of_fraction(self.line.ring(), f)?)
    }

    /// The coefficients of a polynomial.
    pub fn coefficients(&self, f: &Fraction) -> Outcome<Vec<(u64, Expr)>> {
        let term = |(exponent, c)| {
            Ok((
                exponent,
                self.constant(&self.line.tidy(Fraction::new(c, f.denominator.clone()))?)?,
            ))
        };
        f.numerator.collect(self.line.x).into_iter().map(term).collect()
    }

    pub fn in_powers(&self, f: &Fraction, base: &Expr) -> Outcome {
        Ok(Expr::plus(self.coefficients(f)?.into_iter().map(|(e, c)| c * base.power(e))))
    }

    /// But for a constant, in powers of the variable or of a linear base of the integrand.
    fn polynomial(&self, f: &Fraction, integrand: &Factored) -> Outcome {
        let (line, usual) = (self.line, self.in_powers(f, &self.variable)?);
        let (mut best, is_small) =
            (usual.clone(), f.numerator.len() <= MOST_TERMS && line.degree(f) <= 200);
        let mut linear =
            Vec::from_iter(integrand.factors.iter().filter(|(base, _)| base.degree(line.x) == 1));
        linear.retain(|(base, _)| is_small && line.degree(f) > 1 && base.len() > 1);
        linear.sort_by_key(|(_, exponent)| -exponent.abs());
        for (base, _) in linear.into_iter().take(2) {
            let mut moved =
                line.over(&line.shifted(&f.numerator, base)?, &f.denominator.clone().into())?;
            moved.numerator = &moved.numerator - &moved.numerator.coefficient_of(line.x, 0);
            let [scale, sum] = self.sum(base)?;
            let term = |(e, c): (u64, Expr)| Expr::times([c, scale.power(e), sum.power(e)]);
            best = shorter(best, Expr::plus(self.coefficients(&moved)?.into_iter().map(term)));
        }
        Ok(preferring(usual, best))
    }

    /// If it `may_shift`, by a constant that makes it shorter. Otherwise the fractions vanish at
    /// infinity.
    pub fn rational_part(
        &self,
        found: &Reduction,
        integrand: &Factored,
        may_shift: bool,
    ) -> Outcome {
        let (line, ring) = (self.line, self.line.ring());
        let as_product = |part: &PartialFraction| {
            let mut product = Factored::of_fraction(ring, &part.numerator)?;
            product.factors.push((part.base.clone(), -part.exponent));
            Outcome::Ok(product)
        };
        let fractions = found.fractions.iter().map(as_product).collect::<Outcome<Vec<_>>>()?;
        let polynomial = self.polynomial(&found.polynomial, integrand)?;
        let apart =
            Expr::plus(fractions.iter().map(|f| self.product(f)).collect::<Outcome<Vec<_>>>()?);
        let numerators =
            found.fractions.iter().map(|part| &part.numerator).chain([&found.polynomial]);
        let degree = found
            .fractions
            .iter()
            .map(|part| part.exponent as u64 * part.base.degree(line.x))
            .max();
        let is_large = numerators.map(|f| f.numerator.len()).sum::<usize>() > MOST_TERMS / 6
            || degree.unwrap_or(0) + line.degree(&found.polynomial) > 200;
        let usual = polynomial.clone() + apart;
        if is_large {
            return Ok(usual);
        }
        let proper = fraction::sum(line.coefficients, fractions)?;
        let mut best = polynomial + self.product(&proper)?;
        if !may_shift {
            return Ok(preferring(usual, best));
        }
        let whole = [proper, Factored::of_fraction(ring, &found.polynomial)?];
        let whole = fraction::sum(line.coefficients, whole.into())?;
        best = shorter(best, self.product(&whole)?);
        // A multiple factor of the integrand divides the integral, once that vanishes at its roots.
        let (above, below) = (whole.side(ring, true)?, whole.side(ring, false)?);
        for (base, _) in
            integrand.factors.iter().filter(|(base, e)| *e > 1 && base.degree(line.x) > 0)
        {
            let value =
                line.inverse(&below.clone().into(), base)?.mul(&above.clone().into(), ring)?;
            let value = line.rem(&value, &base.clone().into())?;
            if line.degree(&value) == 0 && !value.numerator.is_zero() {
                let constant =
                    Factored::of_fraction(ring, &value)?.times(Factored::number(-&whole.content));
                best = shorter(
                    best,
                    self.product(&fraction::sum(
                        line.coefficients,
                        vec![whole.clone(), constant],
                    )?)?,
                );
            }
        }
        Ok(preferring(usual, best))
    }
}
