//! Partial fractions.

use super::div_rem;
use crate::coefficients::Coefficients;
use crate::factor::factor;
use crate::factored::Factored;
use habicht_poly::chain::{Part, Request, extended_gcd, subresultants};
use habicht_poly::{Fraction, Poly, PolyRing, ZeroTest, gcd};
use habicht_rings::{Domain, Product, Result, Ring};

/// `numerator / base^exponent`, where the numerator has the lower degree.
#[derive(Clone, Debug)]
pub struct PartialFraction {
    pub numerator: Fraction,
    pub base: Poly,
    pub exponent: i64,
}

/// [`partial_fractions`], each as a product.
pub fn apart(
    coefficients: &Coefficients,
    f: &Factored,
    x: usize,
) -> Result<(Fraction, Vec<Factored>)> {
    let (ring, (whole, parts)) = (coefficients.ring(), partial_fractions(coefficients, f, x)?);
    let product = |PartialFraction { numerator: top, base, exponent }| {
        let mut term = Factored::of(ring, &top.numerator)?
            .times(factor(ring, &top.denominator)?.pow(-1, ring)?);
        term.factors.push((base, -exponent));
        Ok(term)
    };
    Ok((whole, parts.into_iter().map(product).collect::<Result<_>>()?))
}

/// The polynomial part in `x` of a fraction in lowest terms, and its partial fractions, base by
/// base with falling exponents. The bases are irreducible with the generators as variables, and no
/// larger than those that were given.
pub fn partial_fractions(
    coefficients: &Coefficients,
    f: &Factored,
    x: usize,
) -> Result<(Fraction, Vec<PartialFraction>)> {
    let (ring, given) = (coefficients.ring(), coprime_below(coefficients, f, x)?);
    let f = Fraction::new(
        ring.scale(&given.side(ring, true)?, given.content.numerator()),
        ring.scale(&given.side(ring, false)?, given.content.denominator()),
    );
    let [whole, proper] =
        div_rem(ring, &f.numerator.clone().into(), &f.denominator.clone().into(), x)?;
    let mut terms = Vec::new();
    for (base, exponent) in given.factors.into_iter().filter(|(p, e)| *e < 0 && p.degree(x) > 0) {
        let multiplicity = -exponent;
        let cofactor = ring.div_exact(&f.denominator, &ring.pow(&base, multiplicity as u64)?)?;
        let modulo = |f: Fraction| {
            div_rem(ring, &f, &base.clone().into(), x).and_then(|[_, rest]| rest.cancelled(ring))
        };
        let inverse = inverse_modulo(ring, modulo(cofactor.clone().into())?, &base, x)?;
        let mut rest = proper.clone();
        for exponent in (1..=multiplicity).rev() {
            let top = modulo(modulo(rest.clone())?.mul(&inverse, ring)?)?;
            let taken = ring.mul(&cofactor, &rest.denominator)?;
            let left = ring.sum_of_products(&[
                Product::plus(&rest.numerator, &top.denominator),
                Product::minus(&top.numerator, &taken),
            ])?;
            rest = Fraction::new(
                ring.div_exact(&left, &base)?,
                ring.mul(&rest.denominator, &top.denominator)?,
            )
            .cancelled(ring)?;
            let numerator = coefficients.tidied(top)?.cancelled(ring)?;
            if !numerator.numerator.is_zero() {
                terms.push(PartialFraction { numerator, base: base.clone(), exponent });
            }
        }
    }
    Ok((whole, terms))
}

/// The same fraction, in which no two bases below the bar have a common root in `x`.
fn coprime_below(coefficients: &Coefficients, f: &Factored, x: usize) -> Result<Factored> {
    let (ring, mut result) = (coefficients.ring(), Factored::number(f.content.clone()));
    for (base, exponent) in &f.factors {
        let parts = if *exponent < 0 { factor(ring, base)? } else { Factored::of(ring, base)? };
        result = result.times(parts.pow(*exponent, ring)?);
    }
    'again: loop {
        result = result.merged(ring)?;
        let moving = |&i: &usize| result.factors[i].1 < 0 && result.factors[i].0.degree(x) > 0;
        let places = Vec::from_iter((0..result.factors.len()).filter(moving));
        for pair in habicht_poly::subsets(places.len(), 2).filter(|_| !coefficients.is_free()) {
            let [a, b] = [0, 1].map(|side| &result.factors[places[pair[side]]].0);
            let [common, ..] = extended_gcd(coefficients, a, b, x)?;
            if common.degree(x) == 0 {
                continue;
            }
            let common = coefficients.trim(coefficients.reduce(common)?.0, x)?;
            let common = ring.div_exact(&common, &gcd::content_in(ring, &common, x)?)?;
            for &side in pair.iter().rev() {
                let (base, exponent) = result.factors.remove(places[side]);
                let [rest, _] = div_rem(ring, &base.into(), &common.clone().into(), x)?;
                let Fraction { numerator, denominator } =
                    coefficients.tidied(rest)?.cancelled(ring)?;
                let parts = factor(ring, &numerator)?
                    .times(Factored::of(ring, &denominator)?.pow(-1, ring)?)
                    .times(Factored::of(ring, &common)?);
                result = result.times(parts.pow(exponent, ring)?);
            }
            continue 'again;
        }
        return Ok(result);
    }
}

/// From `u a + v base = resultant`.
pub(super) fn inverse_modulo(
    ring: &PolyRing,
    a: Fraction,
    base: &Poly,
    x: usize,
) -> Result<Fraction> {
    let (mut u, mut resultant) = (ring.one(), a.numerator.clone());
    if a.numerator.degree(x) > 0 {
        let cofactors =
            subresultants(ring, &a.numerator, base, x, &Request::new(Part::Cofactors, Some(&[0])))?;
        resultant = ring.sum_of_products(&[
            Product::plus(&cofactors[0], &a.numerator),
            Product::plus(&cofactors[1], base),
        ])?;
        u = cofactors[0].clone();
    }
    Fraction::new(ring.mul(&u, &a.denominator)?, resultant).cancelled(ring)
}
