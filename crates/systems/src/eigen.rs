//! Eigenvectors, once for all roots of each factor of the characteristic polynomial.

use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::factor::factor;
use habicht_algebra::factored::Factored;
use habicht_algebra::field::NumberField;
use habicht_poly::matrix::{Matrix, det, solve};
use habicht_poly::{Fraction, Poly, PolyRing, Quotient, Relation, ZeroTest, chain};
use habicht_rings::{Product, Result, Ring};

/// Whether the entries hold generators that may be related, as `a` and `Sqrt[a + 1]` are.
pub fn has_relations(coefficients: &Coefficients, pencil: &Matrix<Poly>) -> bool {
    let is_related = |v| !coefficients.is_numeric(v) && !coefficients.is_independent(v);
    pencil.entries().flat_map(Poly::occurring).any(is_related)
}

/// The factors in `x` of the determinant of a pencil, with their multiplicities. They are
/// irreducible and distinct unless it [`has_relations`].
pub fn characteristic_factors(
    coefficients: &Coefficients,
    pencil: &Matrix<Poly>,
    x: usize,
) -> Result<Vec<(Poly, i64)>> {
    let (ring, mut found) = (coefficients.ring(), Vec::<(Poly, i64)>::new());
    let whole = det(ring, pencil, None)?;
    let has_numbers =
        pencil.entries().flat_map(Poly::occurring).any(|v| coefficients.is_numeric(v));
    // Reducing by the relations hides factors.
    let parts = match !whole.is_zero() && has_relations(coefficients, pencil) {
        true => factor(ring, &whole)?.factors,
        false => vec![(whole, 1)],
    };
    for (part, count) in parts {
        let part = coefficients.without_zeros(coefficients.reduce(part)?.0, true)?;
        let factors = match has_numbers {
            _ if part.is_zero() => return Ok(Vec::new()),
            false => factor(ring, &part)?.factors,
            true => {
                let entries = Vec::from_iter(pencil.entries());
                NumberField::new(coefficients, &entries, &[])?
                    .factor(&Factored::of(ring, &part)?)?
                    .factors
            }
        };
        found.extend(factors.into_iter().map(|own| (own.0, own.1 * count)));
    }
    found.retain(|own| own.0.degree(x) > 0);
    Ok(found)
}

/// The coefficients, and a root of an irreducible polynomial over them.
struct AtRoot<'a> {
    coefficients: &'a Coefficients,
    relation: [Relation; 1],
}

impl ZeroTest for AtRoot<'_> {
    fn ring(&self) -> &PolyRing {
        self.coefficients.ring()
    }

    fn is_free(&self) -> bool {
        false
    }

    fn relations(&self) -> &[Relation] {
        &[]
    }

    fn vanishes(&self, poly: &Poly) -> Result<bool> {
        let quotient = Quotient { ring: self.ring(), relations: &self.relation };
        self.coefficients.is_zero(&quotient.pseudo_reduce(poly.clone())?)
    }
}

/// A basis of the null space of a pencil at the roots of an irreducible `factor`. In each vector the
/// last nonzero entry is 1, and the others are polynomials in the root where that keeps them short.
pub fn vectors(
    coefficients: &Coefficients,
    pencil: &Matrix<Poly>,
    x: usize,
    factor: &Poly,
) -> Result<Vec<Vec<Fraction>>> {
    /// Beyond this degree an inverse has far longer coefficients than the quotient.
    const INVERTED_DEGREE: u64 = 6;
    let (ring, test) =
        (coefficients.ring(), AtRoot { coefficients, relation: [(x, factor.clone())] });
    let (degree, leading) = (factor.degree(x), factor.leading_coefficient_in(x));
    let reduced = match degree {
        1 => {
            let constant = factor.coefficient_of(x, 0);
            let there = pencil.try_map(|entry| {
                let [a, b] = [0, 1].map(|k| entry.coefficient_of(x, k));
                ring.sum_of_products(&[Product::plus(&a, &leading), Product::minus(&b, &constant)])
            })?;
            solve::row_reduce(coefficients, &there, there.width())?
        }
        _ => solve::row_reduce(&test, pencil, pencil.width())?,
    };
    let remainder = |f: &Poly| {
        let (f, g) = (f.clone().into(), factor.clone().into());
        habicht_algebra::fraction::div_rem(ring, &f, &g, x).map(|[_, rest]| rest)
    };
    let below = remainder(&reduced.scale)?;
    let mut inverse = Fraction::new(below.denominator, coefficients.trim(below.numerator, x)?);
    let is_short = degree == 2 || degree <= INVERTED_DEGREE && factor.occurring().eq([x]);
    if is_short && inverse.denominator.degree(x) > 0 {
        let [unit, _, cofactor] =
            chain::extended_gcd(coefficients, factor, &inverse.denominator, x)?;
        inverse = Fraction::new(ring.mul(&inverse.numerator, &cofactor)?, unit);
    }
    let entry = |entry: &Poly| {
        if *entry == reduced.scale {
            return Ok(ring.one().into());
        }
        let Fraction { numerator, denominator } = remainder(&ring.mul(entry, &inverse.numerator)?)?;
        Ok(Fraction::new(numerator, ring.mul(&denominator, &inverse.denominator)?))
    };
    reduced.null_space(ring).iter().map(|vector| vector.iter().map(entry).collect()).collect()
}
