//! Products of dense polynomials in any ring, by the definition.

use super::{Product, Ring};
use crate::Result;
use std::any::Any;
use std::ops::RangeInclusive;

/// Sums of products of dense polynomials that share operands, such as a product of matrices.
#[derive(Clone, Copy)]
pub struct Sums<'a, E> {
    pub operands: &'a [&'a [E]],
    /// For each sum, the positions of the two operands of each product.
    pub pairs: &'a [&'a [(usize, usize)]],
    /// Every sum gets this many coefficients; all higher ones must cancel.
    pub length: usize,
}

/// Lets several sums share the work on their first operands, which must be the same in each. Every
/// product then has one of those first, and another operand second.
pub struct Shared {
    pub(crate) operands: usize,
    pub(crate) work: Option<Box<dyn Any + Send>>,
}

impl Shared {
    pub fn first(operands: usize) -> Shared {
        Shared { operands, work: None }
    }
}

pub fn one_by_one<R: Ring + ?Sized>(
    ring: &R,
    sums: Sums<R::Elem>,
    skipped: usize,
) -> Result<Vec<Vec<R::Elem>>> {
    let low = |i: usize| &sums.operands[i][..sums.length.min(sums.operands[i].len())];
    let sum = |pairs: &&[(usize, usize)]| {
        let mut total = vec![ring.zero(); sums.length];
        for &(i, j) in *pairs {
            total
                .iter_mut()
                .zip(ring.convolve(low(i), low(j))?)
                .for_each(|(t, c)| *t = ring.add(t, &c));
        }
        total.drain(..skipped);
        Ok(total)
    };
    sums.pairs.iter().map(sum).collect()
}

/// The indices `i` of `a` for which `a[i] b[k - i]` exists.
pub fn overlap(a: usize, b: usize, k: usize) -> RangeInclusive<usize> {
    (k + 1).saturating_sub(b)..=k.min(a - 1)
}

pub fn product_length(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a + b - 1 }
}

pub fn schoolbook<R: Ring + ?Sized>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    let mut products = Vec::new();
    let coefficient = |k| {
        ring.budget().check()?;
        products.clear();
        products.extend(overlap(a.len(), b.len(), k).map(|i| Product::plus(&a[i], &b[k - i])));
        ring.sum_of_products(&products)
    };
    (0..product_length(a.len(), b.len())).map(coefficient).collect()
}
