//! The chain over a field, from Euclid's remainders. Their degrees and leading coefficients give
//! every principal coefficient, so only the wanted polynomials are ever formed.

use super::output::Chain;
use super::{Method, OrderedPair, Part};
use crate::euclid::Euclid;
use crate::{Poly, dense};
use habicht_rings::{Error, Field, Integer, Result, parallel, with_residues};

pub fn refusal() -> Error {
    Method::HalfGcd.refusal("it needs a prime Modulus")
}

/// For numbers. Modulo a composite number this fails with a division by zero unless every leading
/// coefficient on the way is a unit; if it succeeds, it is right.
pub fn solve(pair: &OrderedPair) -> Result<Vec<Poly>> {
    with_residues!(pair.ring.scalars(), |field| over(field, pair), Err(refusal()))
}

fn over<F: Field<Elem: Into<Integer>>>(field: &F, pair: &OrderedPair) -> Result<Vec<Poly>> {
    let (f, g) = (pair.f.to_scalars(field, pair.x)?, pair.g.to_scalars(field, pair.x)?);
    let mut chain = Chain::new(pair);
    parallel::within_pool(2000.0 * pair.n as f64, || fill(field, f, g, &mut chain))?;
    Ok(chain.into_polys(|poly| Poly::from_scalars(pair.ring.variables(), pair.x, poly)))
}

fn fill<F: Field>(
    field: &F,
    f: Vec<F::Elem>,
    g: Vec<F::Elem>,
    chain: &mut Chain<F::Elem>,
) -> Result<()> {
    let pair = chain.pair;
    let mut euclid = Euclid::new(field, f, g);
    if pair.part == Part::Cofactors {
        euclid = euclid.with_cofactors();
    }
    // With r_i for the leading coefficients and s for the principal coefficient at the degree of
    // remainder i, the subresultant just below is `factor s` times remainder i + 1, where
    // `factor` is r_i up to sign.
    let (mut principal, mut factor, mut negated, mut degree) =
        (field.one(), field.one(), false, pair.m);
    let stops = if pair.part == Part::Principal { &pair.indices[..1] } else { pair.indices };
    for &j in stops.iter().rev() {
        euclid.run_below(j + 1)?;
        for step in euclid.steps.drain(..) {
            let ratio = field.mul(&factor, &step.leading)?;
            principal = field.mul(&principal, &field.pow(&ratio, step.quotient_degree as u64)?)?;
            negated ^= step.quotient_degree.is_multiple_of(2);
            (factor, degree) = (field.neg_if(negated, step.leading), degree - step.quotient_degree);
            if pair.part == Part::Principal && degree < pair.n {
                chain.set(degree, vec![principal.clone()]);
            }
        }
        let mut scale = field.mul(&principal, &factor)?;
        if j + 1 < degree {
            let Some(leading) = euclid.b.get(j) else { continue };
            scale = field
                .mul(&scale, &field.pow(&field.mul(&factor, leading)?, (degree - j - 1) as u64)?)?;
        }
        let cofactors = euclid.cofactors.as_ref().map(|matrix| &matrix[2..]);
        chain.record(j, &euclid.b, cofactors, |poly| dense::scale(field, poly, &scale))?;
    }
    Ok(())
}
