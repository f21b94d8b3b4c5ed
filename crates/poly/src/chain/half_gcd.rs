//! The chain over a field, from Euclid's remainders. Their degrees and leading coefficients give
//! every principal coefficient, so only the wanted polynomials are ever formed.

use super::Part;
use super::output::Chain;
use crate::dense;
use crate::euclid::Euclid;
use habicht_rings::{Field, Result};

pub fn fill<F: Field>(
    field: &F,
    f: &[F::Elem],
    g: &[F::Elem],
    chain: &mut Chain<F::Elem>,
) -> Result<()> {
    let task = chain.task;
    let mut euclid =
        Euclid::new(field, f.to_vec(), g.to_vec(), task.settings.tuning.half_gcd_cutoff);
    if task.part == Part::Cofactors {
        euclid = euclid.with_cofactors();
    }
    // With r_i for the leading coefficients and s for the principal coefficient at the degree of
    // remainder i, the subresultant just below is `factor s` times remainder i + 1, where
    // `factor` is r_i up to sign.
    let (mut principal, mut factor, mut negated, mut degree) =
        (field.one(), field.one(), false, task.m);
    let stops = if task.part == Part::Principal { &task.indices[..1] } else { task.indices };
    for &j in stops.iter().rev() {
        euclid.run_below(j + 1)?;
        for step in euclid.steps.drain(..) {
            let ratio = field.mul(&factor, &step.leading)?;
            principal = field.mul(&principal, &field.pow(&ratio, step.quotient_degree as u64)?)?;
            negated ^= step.quotient_degree.is_multiple_of(2);
            (factor, degree) = (field.neg_if(negated, step.leading), degree - step.quotient_degree);
            if task.part == Part::Principal && degree < task.n {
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
