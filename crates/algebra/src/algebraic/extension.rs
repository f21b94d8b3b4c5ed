//! Polynomials over a simple extension Q(t): gcds by subresultants, and factors by norms (Trager).
//!
//! Polynomials have integer coefficients and count only up to a nonzero factor from the field.

use crate::factor::factor;
use habicht_poly::chain::{self, Part, Request};
use habicht_poly::{Poly, PolyRing, gcd, pseudo};
use habicht_rings::{Integer, Rational, Rationals, Result, Ring};

/// Variable 0 of the ring is `t`, a root of a monic irreducible polynomial.
pub struct Extension {
    pub ring: PolyRing,
    pub minimal: Vec<Integer>,
}

impl Extension {
    pub fn reduce(&self, f: Poly) -> Result<Poly> {
        if (f.degree(0) as usize) < self.minimal.len() - 1 {
            return Ok(f);
        }
        let minimal = Vec::from_iter(self.minimal.iter().map(|c| self.ring.integer(c)));
        let rest = pseudo::rem(&self.ring, &f.to_dense(0, self.ring.budget())?, &minimal)?;
        Ok(Poly::from_dense(self.ring.variables(), 0, &rest))
    }

    /// The terms that share the last one's monomial in the variables other than `t`.
    fn leading_part(f: &Poly) -> Poly {
        f.filter_terms(|term| f.exponents(term).skip(1).eq(f.exponents(f.len() - 1).skip(1)))
    }

    /// The leading coefficient, an element of the field.
    pub fn leading(&self, f: &Poly) -> Poly {
        Self::leading_part(f).map_exponents(self.ring.variables(), |old, new| new[0] = old[0])
    }

    /// The primitive associate whose leading coefficient is a positive integer.
    pub fn normalize(&self, f: Poly) -> Result<Poly> {
        let (mut f, budget) = (self.reduce(f)?, self.ring.budget());
        let leading = self.leading(&f);
        if !leading.is_constant() {
            let rational = |f: &[Integer]| Vec::from_iter(f.iter().cloned().map(Rational::from));
            let (leading, minimal) =
                (rational(&leading.to_univariate(0, budget)?), rational(&self.minimal));
            let [_, inverse, _] =
                gcd::extended_over_field(&Rationals(budget.clone()), &leading, &minimal)?;
            let inverse = Poly::from_univariate(
                self.ring.variables(),
                0,
                Rational::clear_denominators(&inverse).1,
            );
            f = self.reduce(self.ring.mul(&f, &inverse)?)?;
        }
        Ok(f.primitive(self.ring.budget())?.1)
    }

    /// The quotient by a normalised polynomial, if that divides `f`.
    pub fn divide(&self, f: &Poly, divisor: &Poly) -> Result<Option<Poly>> {
        let (ring, scale) = (&self.ring, divisor.leading_coefficient());
        let top: Vec<u64> = divisor.exponents(divisor.len() - 1).collect();
        let (mut rest, mut quotient) = (f.clone(), ring.zero());
        while !rest.is_zero() {
            let part = Self::leading_part(&rest);
            if part.exponents(0).zip(&top).any(|(e, top)| e < *top) {
                return Ok(None);
            }
            let common = part.content(self.ring.budget())?.gcd(&scale);
            let part = part.div_integer(&common).map_exponents(top.len(), |old, new| {
                (0..top.len()).for_each(|v| new[v] = old[v] - top[v])
            });
            let scale = &scale / common;
            rest = &rest.scale(&scale) - &self.reduce(ring.mul(&part, divisor)?)?;
            quotient = &quotient.scale(&scale) + &part;
        }
        self.normalize(quotient).map(Some)
    }

    /// The content in `x` and the primitive part, both normalised.
    fn split_content(&self, f: &Poly, x: usize) -> Result<[Poly; 2]> {
        let mut coefficients = f.collect(x);
        coefficients.sort_by_key(|(_, c)| c.total_degree());
        let content = coefficients
            .iter()
            .try_fold(self.ring.zero(), |content, (_, c)| self.gcd(&content, c))?;
        Ok([content.clone(), self.quotient(f, &content)?])
    }

    pub fn quotient(&self, f: &Poly, divisor: &Poly) -> Result<Poly> {
        match divisor.is_one() {
            true => self.normalize(f.clone()),
            false => self.divide(f, divisor)?.ok_or(habicht_rings::Error::DivisionByZero),
        }
    }

    /// The normalised gcd of reduced polynomials.
    pub fn gcd(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        let is_unit = |f: &Poly| !f.is_zero() && f.main_variable().is_none_or(|v| v == 0);
        if is_unit(f) || is_unit(g) {
            return Ok(self.ring.one());
        }
        let (Some(a), Some(b)) = (f.main_variable(), g.main_variable()) else {
            return self.normalize(f + g);
        };
        let x = a.max(b);
        let ([content_f, f], [content_g, g]) =
            (self.split_content(f, x)?, self.split_content(g, x)?);
        let mut common = if f.degree(x) < g.degree(x) { f.clone() } else { g.clone() };
        if common.degree(x) > 0 {
            let principal =
                chain::subresultants(&self.ring, &f, &g, x, &Request::new(Part::Principal, None))?;
            for (j, coefficient) in
                principal.into_iter().enumerate().take(common.degree(x) as usize)
            {
                if !self.reduce(coefficient)?.is_zero() {
                    let mut found = chain::subresultants(
                        &self.ring,
                        &f,
                        &g,
                        x,
                        &Request::new(Part::Polynomial, Some(&[j])),
                    )?;
                    [_, common] = self.split_content(&self.reduce(found.remove(0))?, x)?;
                    break;
                }
            }
        }
        self.normalize(self.ring.mul(&common, &self.gcd(&content_f, &content_g)?)?)
    }

    /// The product of the conjugates.
    pub fn norm(&self, f: &Poly) -> Result<Poly> {
        let minimal = Poly::from_univariate(self.ring.variables(), 0, self.minimal.clone());
        chain::resultant(&self.ring, &minimal, f, 0, None)
    }

    /// Normalised square-free factors of a nonzero polynomial, with their multiplicities.
    pub fn square_free(&self, f: &Poly) -> Result<Vec<(Poly, i64)>> {
        let Some(x) = f.main_variable().filter(|&x| x > 0) else { return Ok(Vec::new()) };
        let [content, f] = self.split_content(f, x)?;
        let (mut parts, mut rest) = (self.square_free(&content)?, self.gcd(&f, &f.derivative(x))?);
        let (mut simple, mut multiplicity) = (self.quotient(&f, &rest)?, 1);
        while !simple.is_constant() {
            let repeated = self.gcd(&simple, &rest)?;
            parts.extend(
                Some((self.quotient(&simple, &repeated)?, multiplicity))
                    .filter(|part| !part.0.is_constant()),
            );
            (rest, simple, multiplicity) =
                (self.quotient(&rest, &repeated)?, repeated, multiplicity + 1);
        }
        Ok(parts)
    }

    /// The irreducible factors of a part from [`Self::square_free`]. Once a shift makes the norm
    /// square-free, each of its factors holds exactly one of them.
    pub fn irreducibles(&self, f: &Poly) -> Result<Vec<Poly>> {
        let (ring, x) = (&self.ring, f.main_variable().unwrap_or(0));
        let shifted = |f: &Poly, k: i64| {
            self.reduce(ring.substitute(
                f,
                x,
                &(&ring.variable(x) + &ring.variable(0).scale(&k.into())),
            )?)
        };
        let mut k = i64::from(f.degree(0) == 0);
        while f.degree(x) > 1 {
            let mut rest = shifted(f, k)?;
            let norm = self.norm(&rest)?;
            if gcd::cofactors(ring, &norm, &norm.derivative(x))?[0].degree(x) > 0 {
                k += 1;
                continue;
            }
            let mut factors = Vec::new();
            for (part, _) in factor(ring, &norm)?.factors.iter().skip(1) {
                let common = self.gcd(&rest, part)?;
                rest = self.quotient(&rest, &common)?;
                factors.push(common);
            }
            return factors
                .iter()
                .chain([&rest])
                .map(|g| self.normalize(shifted(g, -k)?))
                .collect();
        }
        Ok(vec![f.clone()])
    }
}
