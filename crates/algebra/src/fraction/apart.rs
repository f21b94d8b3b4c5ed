//! Partial fractions.

use super::{Factored, Fraction, div_rem};
use crate::algebraic::Relations;
use crate::factor::factor;
use habicht_poly::Poly;
use habicht_poly::chain::{Part, Request, subresultants};
use habicht_rings::{Domain, Error, Product, Result, Ring};

/// The polynomial part in `x` of a fraction in lowest terms, and its partial fractions: each has
/// a power of one irreducible factor below, and a numerator of lower degree than that factor.
pub fn apart(relations: &Relations, f: &Fraction, x: usize) -> Result<(Fraction, Vec<Factored>)> {
    let ring = relations.ring();
    let [whole, proper] =
        div_rem(ring, &f.numerator.clone().into(), &f.denominator.clone().into(), x)?;
    let mut terms = Vec::new();
    for (base, multiplicity) in
        factor(ring, &f.denominator)?.factors.into_iter().filter(|(p, _)| p.degree(x) > 0)
    {
        let cofactor = ring.div_exact(&f.denominator, &ring.pow(&base, multiplicity as u64)?)?;
        let modulo = |f: Fraction| {
            div_rem(ring, &f, &base.clone().into(), x).and_then(|[_, rest]| rest.cancelled(ring))
        };
        let inverse = inverse_modulo(relations, modulo(cofactor.clone().into())?, &base, x)?;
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
            let top = relations.reduce_fraction(top)?.cancelled(ring)?;
            let mut term = Factored::of(ring, &top.numerator)?
                .times(factor(ring, &top.denominator)?.pow(-1, ring)?);
            term.factors.push((base.clone(), -exponent));
            terms.extend((!term.content.is_zero()).then_some(term));
        }
    }
    Ok((whole, terms))
}

/// From `u a + v base = resultant`.
fn inverse_modulo(relations: &Relations, a: Fraction, base: &Poly, x: usize) -> Result<Fraction> {
    let ring = relations.ring();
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
    if relations.is_zero(&resultant)? {
        return Err(Error::invalid(
            "ext",
            "Factors of the denominator share a root; cancel them with Extension -> Automatic first.",
        ));
    }
    Fraction::new(ring.mul(&u, &a.denominator)?, resultant).cancelled(ring)
}
