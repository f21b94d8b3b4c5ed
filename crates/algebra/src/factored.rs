//! Rational functions that keep the factors they were given in.

use habicht_poly::{Fraction, Poly, PolyRing, gcd};
use habicht_rings::{Error, Rational, Result, Ring};

/// A number times powers of non-constant polynomials, each primitive and positive, or monic.
#[derive(Clone, Debug)]
pub struct Factored {
    pub content: Rational,
    pub factors: Vec<(Poly, i64)>,
}

impl Factored {
    pub fn number(content: Rational) -> Self {
        Factored { content, factors: Vec::new() }
    }

    pub fn of(ring: &PolyRing, poly: &Poly) -> Result<Self> {
        let (content, rest) = match ring.base().modulus() {
            _ if poly.is_constant() => return Ok(Self::number(poly.leading_coefficient().into())),
            Some(_) => (poly.leading_coefficient(), ring.normalize(poly.clone())?),
            None => poly.primitive(ring.budget())?,
        };
        if rest.len() > 1 {
            return Ok(Factored { content: content.into(), factors: vec![(rest, 1)] });
        }
        let powers = rest.exponents(0).enumerate().filter(|&(_, e)| e > 0);
        let factors = powers.map(|(variable, e)| (ring.variable(variable), e as i64)).collect();
        Ok(Factored { content: content.into(), factors })
    }

    /// The quotient, not yet cancelled.
    pub fn of_fraction(ring: &PolyRing, fraction: &Fraction) -> Result<Self> {
        let below = Self::of(ring, &fraction.denominator)?.pow(-1, ring)?;
        Ok(Self::of(ring, &fraction.numerator)?.times(below))
    }

    pub fn pow(mut self, exponent: i64, ring: &PolyRing) -> Result<Self> {
        for (_, e) in &mut self.factors {
            let product = e.checked_mul(exponent).filter(|e| e.unsigned_abs() < 1 << 62);
            *e = product.ok_or_else(too_large)?;
        }
        Ok(Factored { content: self.content.checked_pow(exponent, ring.budget())?, ..self })
    }

    /// The product, not yet cancelled.
    pub fn times(mut self, other: Factored) -> Self {
        self.factors.extend(other.factors);
        Factored { content: self.content * other.content, ..self }
    }

    /// In lowest terms. Factors are split only where they meet across the fraction bar.
    pub fn cancelled(self, ring: &PolyRing) -> Result<Self> {
        self.refined(ring, |a, b| (a[0] < 0) != (b[0] < 0))
    }

    /// The same value, with the factors split where they meet those of `other`.
    pub fn split_by(self, other: &Factored, ring: &PolyRing) -> Result<Self> {
        let own = self.factors.into_iter().map(|(poly, e)| (poly, [e, 0]));
        let all = own.chain(other.factors.iter().map(|(poly, _)| (poly.clone(), [0, 1]))).collect();
        let parts = refine(ring, all, |_, _| true)?.into_iter().map(|(poly, [e, _])| (poly, e));
        Ok(Factored { factors: parts.filter(|part| part.1 != 0).collect(), ..self })
    }

    /// With equal bases joined.
    pub fn merged(self, ring: &PolyRing) -> Result<Self> {
        self.refined(ring, |_, _| false)
    }

    fn refined(self, ring: &PolyRing, must_part: fn([i64; 2], [i64; 2]) -> bool) -> Result<Self> {
        if self.content.is_zero() {
            return Ok(Self::number(self.content));
        }
        let factors = refine(
            ring,
            self.factors.into_iter().map(|(poly, e)| (poly, [e, 0])).collect(),
            must_part,
        )?;
        Ok(Factored { factors: factors.into_iter().map(|(p, [e, _])| (p, e)).collect(), ..self })
    }

    /// The product of the factors above the bar, or of those below it, without the content.
    pub fn side(&self, ring: &PolyRing, above: bool) -> Result<Poly> {
        let chosen = self.factors.iter().filter(|(_, e)| (*e > 0) == above);
        let powers = chosen.map(|(poly, e)| ring.pow(poly, e.unsigned_abs()));
        ring.product(&powers.collect::<Result<Vec<_>>>()?)
    }
}

pub fn too_large() -> Error {
    Error::invalid("lrgexp", "An exponent is too large for polynomial algebra.")
}

/// The sum, unless it or its negative overflows.
pub(crate) fn add_exponents(a: i64, b: i64) -> Result<i64> {
    a.checked_add(b).filter(|&sum| sum != i64::MIN).ok_or_else(too_large)
}

type Powers = Vec<(Poly, [i64; 2])>;

/// Splits bases by their gcds until all pairs that `must_part` are coprime. Each of the two
/// products of powers keeps its value.
pub(crate) fn refine(
    ring: &PolyRing,
    mut pending: Powers,
    must_part: impl Fn([i64; 2], [i64; 2]) -> bool,
) -> Result<Powers> {
    let mut done: Powers = Vec::new();
    'next: while let Some((poly, e)) = pending.pop() {
        ring.budget().check()?;
        if poly.is_constant() || e == [0, 0] {
            continue;
        }
        let same = done.iter().position(|(other, _)| *other == poly);
        for index in same.map_or(0..done.len(), |index| index..index + 1) {
            let (other, f) = &done[index];
            let [first, second] = [0, 1].map(|i| add_exponents(e[i], f[i]));
            if same.is_some() {
                pending.push((done.swap_remove(index).0, [first?, second?]));
                continue 'next;
            } else if must_part(e, *f) {
                let [common, own, theirs] = gcd::cofactors(ring, &poly, other)?;
                if !common.is_constant() {
                    pending.extend([(own, e), (theirs, *f), (common, [first?, second?])]);
                    done.swap_remove(index);
                    continue 'next;
                }
            }
        }
        done.push((poly, e));
    }
    Ok(done)
}
