//! Greatest common divisors of polynomials over Z or modulo a prime.

mod dense;
mod modular;
mod plan;
mod probe;
mod recurrence;
mod setup;
mod sparse;
#[cfg(test)]
mod tests;
mod values;

pub use plan::GcdMethod;
pub(crate) use recurrence::split_into_roots;
pub use recurrence::{Weights, characteristic_polynomial};

use crate::euclid::Euclid;
use crate::sparse::Deflation;
use crate::{Poly, PolyRing};
use habicht_rings::{Domain, Error, Field, GcdDomain, Integer, Result, Ring};
use std::borrow::Cow;

/// The monic gcd of dense polynomials over a field.
pub fn over_field<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Result<Vec<F::Elem>> {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let mut euclid = Euclid::new(field, a.to_vec(), b.to_vec());
    euclid.run_below(0)?;
    crate::dense::monic(field, &euclid.a)
}

/// `[d, u, v]`: the monic gcd `d = u a + v b` over a field, with the cofactors of least degree.
pub fn extended_over_field<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
) -> Result<[Vec<F::Elem>; 3]> {
    if a.len() < b.len() {
        return extended_over_field(field, b, a).map(|[d, v, u]| [d, u, v]);
    }
    let mut euclid = Euclid::new(field, a.to_vec(), b.to_vec()).with_cofactors();
    euclid.run_below(0)?;
    let inverse = euclid.a.last().map_or(Ok(field.zero()), |leading| field.inverse(leading))?;
    let [u, v, ..] = euclid.cofactors.unwrap_or_default();
    let scale = |p: &[F::Elem]| crate::dense::scale(field, p, &inverse);
    Ok([scale(&euclid.a)?, scale(&u)?, scale(&v)?])
}

impl GcdDomain for PolyRing {
    fn gcd(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        cofactors(self, a, b).map(|[gcd, ..]| gcd)
    }
}

/// `[d, f / d, g / d]` for the gcd `d`, whose leading coefficient is positive, or 1 under a
/// modulus. Two zeros give three.
pub fn cofactors(ring: &PolyRing, f: &Poly, g: &Poly) -> Result<[Poly; 3]> {
    with_method(ring, f, g, None)
}

/// The gcd of any number of polynomials.
pub fn of_all<'a>(ring: &PolyRing, polys: impl IntoIterator<Item = &'a Poly>) -> Result<Poly> {
    let mut polys: Vec<&Poly> = polys.into_iter().filter(|poly| !poly.is_zero()).collect();
    polys.sort_by_key(|poly| poly.len());
    let (mut common, first) = match &polys[..] {
        [a, b, ..] => (ring.gcd(a, b)?, 2),
        _ => (ring.zero(), 0),
    };
    for poly in &polys[first..] {
        if common.is_one() {
            break;
        } else if common.len() <= 1 || ring.divide(poly, &common)?.is_none() {
            common = ring.gcd(&common, poly)?;
        }
    }
    Ok(common)
}

/// The gcd of the coefficients of `poly` as a polynomial in `variable`.
pub fn content_in(ring: &PolyRing, poly: &Poly, variable: usize) -> Result<Poly> {
    of_all(ring, poly.collect(variable).iter().map(|(_, coefficient)| coefficient))
}

/// The greatest single term that divides a nonzero polynomial; monic under a modulus.
fn term_content(ring: &PolyRing, poly: &Poly) -> Result<Poly> {
    let content =
        if ring.base().is_modular() { Integer::ONE } else { poly.content(ring.budget())? };
    Ok(Poly::from_terms(ring.variables(), [(poly.low_degrees(), content)]))
}

/// [`cofactors`], by the given kind of interpolation where one is needed.
pub fn with_method(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    method: Option<GcdMethod>,
) -> Result<[Poly; 3]> {
    if f.is_zero() && g.is_zero() {
        return Ok([ring.zero(), ring.zero(), ring.zero()]);
    }
    if f.is_zero() || g.is_zero() || f == g {
        return with_cofactors(
            ring,
            ring.normalize(if f.is_zero() { g.clone() } else { f.clone() })?,
            f,
            g,
        );
    }
    let (term_f, term_g) = (term_content(ring, f)?, term_content(ring, g)?);
    let least: Vec<u64> =
        term_f.exponents(0).zip(term_g.exponents(0)).map(|(a, b)| a.min(b)).collect();
    let content =
        ring.integers().gcd(&term_f.leading_coefficient(), &term_g.leading_coefficient())?;
    let term = Poly::from_terms(ring.variables(), [(least, content)]);
    if f.len() == 1 || g.len() == 1 {
        return with_cofactors(ring, term, f, g);
    }
    if !ring.is_domain()? {
        return Err(Error::invalid("modp", "A greatest common divisor needs a prime modulus."));
    }
    let without = |poly, term: &Poly| match term.is_one() {
        true => Ok(Cow::Borrowed(poly)),
        false => ring.div_exact(poly, term).map(Cow::Owned),
    };
    let (f, g) = (without(f, &term_f)?, without(g, &term_g)?);
    let deflation = Deflation::of(ring.variables(), [&*f, &*g], None);
    let [gcd, rest_f, rest_g] =
        modular::cofactors(ring, &deflation.apply(&f), &deflation.apply(&g), method)?;
    let restore = |poly: Poly, factor: Poly| match factor.is_one() {
        true => deflation.undo(poly),
        false => ring.mul(&deflation.undo(poly)?, &factor),
    };
    let (own_f, own_g) = (ring.div_exact(&term_f, &term)?, ring.div_exact(&term_g, &term)?);
    Ok([restore(gcd, term)?, restore(rest_f, own_f)?, restore(rest_g, own_g)?])
}

fn with_cofactors(ring: &PolyRing, gcd: Poly, f: &Poly, g: &Poly) -> Result<[Poly; 3]> {
    let (rest_f, rest_g) = (ring.div_exact(f, &gcd)?, ring.div_exact(g, &gcd)?);
    Ok([gcd, rest_f, rest_g])
}
