//! What the members of a chain give: the gcd with its cofactors, and the remainder sequence.

use super::{LazyChain, Part, Request, Settings, subresultants};
use crate::ZeroTest;
use crate::{Poly, gcd};
use habicht_rings::{Result, Ring};

/// The degree in `x` of the gcd of two nonzero polynomials with truly nonzero leading coefficients.
fn gcd_degree(
    test: &dyn ZeroTest,
    f: &Poly,
    g: &Poly,
    x: usize,
    settings: Settings,
) -> Result<usize> {
    let ring = test.ring();
    if test.is_free() {
        return Ok(gcd::cofactors(ring, f, g)?[0].degree(x) as usize);
    }
    LazyChain::new(ring, [f.clone(), g.clone()], x, settings).gcd_degree(0, |s| test.vanishes(s))
}

/// `[d, u, v]` with `d = u f + v g`, where `d` is a gcd in `x` over the field of fractions and the
/// cofactors have the least degrees. The leading coefficients must be truly nonzero.
pub fn extended_gcd(test: &dyn ZeroTest, f: &Poly, g: &Poly, x: usize) -> Result<[Poly; 3]> {
    let ring = test.ring();
    let settings = Settings { relations: test.relations(), method: None };
    if f.is_zero() || g.is_zero() {
        return Ok([
            ring.add(f, g),
            ring.integer(&i64::from(!f.is_zero()).into()),
            ring.integer(&i64::from(!g.is_zero()).into()),
        ]);
    }
    let degree = gcd_degree(test, f, g, x, settings)?;
    if degree as u64 == g.degree(x) {
        return Ok([g.clone(), ring.zero(), ring.one()]);
    } else if degree as u64 == f.degree(x) {
        return Ok([f.clone(), ring.one(), ring.zero()]);
    }
    let of =
        |part| subresultants(ring, f, g, x, &Request { part, indices: Some(&[degree]), settings });
    let (mut gcd, mut cofactors) = (of(Part::Polynomial)?, of(Part::Cofactors)?);
    Ok([gcd.swap_remove(0), cofactors.swap_remove(0), cofactors.swap_remove(0)])
}

/// The nonzero members of Brown's Algorithm 1 after `f` and `g`, each with its index in the chain.
pub fn remainders(
    test: &dyn ZeroTest,
    f: &Poly,
    g: &Poly,
    x: usize,
    settings: Settings,
) -> Result<Vec<(usize, Poly)>> {
    test.ring().budget().check_degree(g.degree(x) as f64)?;
    let indices: Vec<usize> = (0..g.degree(x) as usize).collect();
    let request = Request { part: Part::Polynomial, indices: Some(&indices), settings };
    let (mut chain, mut members) = (subresultants(test.ring(), f, g, x, &request)?, Vec::new());
    while let Some(member) = chain.pop() {
        let member = test.trim(member, x)?;
        if member.is_zero() {
            break;
        }
        let index = chain.len();
        chain.truncate(member.degree(x) as usize);
        members.push((index, member));
    }
    Ok(members)
}
