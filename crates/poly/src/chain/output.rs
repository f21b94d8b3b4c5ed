//! The chain that every method fills.

use super::{OrderedPair, Part};
use crate::{Poly, dense};
use habicht_rings::{Result, Ring};

/// Dense polynomials, index by index; what is never set is zero.
pub struct Chain<'a, E> {
    pub pair: &'a OrderedPair<'a>,
    polys: Vec<Vec<E>>,
}

impl<'a, E: Clone> Chain<'a, E> {
    pub fn new(pair: &'a OrderedPair<'a>) -> Self {
        Chain { pair, polys: vec![Vec::new(); pair.indices.len() * pair.part.arity()] }
    }

    pub fn lowest(&self) -> usize {
        self.pair.indices[0]
    }

    fn slots(&mut self, j: usize) -> Option<&mut [Vec<E>]> {
        let (indices, arity) = (self.pair.indices, self.pair.part.arity());
        let position =
            if indices.get(j) == Some(&j) { j } else { indices.binary_search(&j).ok()? };
        Some(&mut self.polys[position * arity..][..arity])
    }

    /// Sets index `j` from all its coefficients, in the order of [`OrderedPair::lengths`].
    pub fn set(&mut self, j: usize, mut coefficients: Vec<E>) {
        let second = coefficients.split_off(self.pair.lengths(j)[0]);
        self.slots(j)
            .into_iter()
            .flatten()
            .zip([coefficients, second])
            .for_each(|(slot, poly)| *slot = poly);
    }

    /// If index `j` is wanted, sets it from a multiple of S_j, or of its cofactors if those are
    /// wanted, which `scale` corrects.
    pub fn record(
        &mut self,
        j: usize,
        member: &[E],
        cofactors: Option<&[Vec<E>]>,
        scale: impl Fn(&[E]) -> Result<Vec<E>>,
    ) -> Result<()> {
        let part = self.pair.part;
        let Some(slots) = self.slots(j) else { return Ok(()) };
        match part {
            Part::Principal if member.len() <= j => {}
            Part::Principal => slots[0] = scale(&member[j..])?,
            Part::Polynomial => slots[0] = scale(member)?,
            Part::Cofactors => {
                for (slot, cofactor) in slots.iter_mut().zip(cofactors.into_iter().flatten()) {
                    *slot = scale(cofactor)?;
                }
            }
        }
        Ok(())
    }

    pub fn into_polys(self, convert: impl Fn(Vec<E>) -> Poly) -> Vec<Poly> {
        self.polys.into_iter().map(convert).collect()
    }
}

/// The first `length` coefficients of `x^shift poly`, from the highest down.
pub fn descending_row<R: Ring>(
    ring: &R,
    poly: &[R::Elem],
    shift: usize,
    length: usize,
) -> Vec<R::Elem> {
    let entry = |power: usize| power.checked_sub(shift).and_then(|i| poly.get(i)).cloned();
    (0..length).rev().map(|power| entry(power).unwrap_or_else(|| ring.zero())).collect()
}

pub fn negated<R: Ring>(ring: &R, poly: &[R::Elem]) -> Vec<R::Elem> {
    dense::neg_if(ring, true, poly.to_vec())
}
