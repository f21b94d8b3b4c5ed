//! The order of the indices and of the operands.

use super::Part;
use crate::{Poly, PolyRing};
use habicht_rings::{Result, Ring};

pub fn ascending(mut indices: Vec<usize>) -> Vec<usize> {
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// Serves indices in any order, with repeats, from ascending ones.
pub fn in_any_order(
    indices: &[usize],
    part: Part,
    solve: impl FnOnce(&[usize]) -> Result<Vec<Poly>>,
) -> Result<Vec<Poly>> {
    if indices.is_sorted_by(|a, b| a < b) {
        return solve(indices);
    }
    let sorted = ascending(indices.to_vec());
    let found = solve(&sorted)?;
    let of_index = |j| &found[sorted.partition_point(|i| i < j) * part.arity()..][..part.arity()];
    Ok(indices.iter().flat_map(of_index).cloned().collect())
}

/// The results for the operands in the other order.
pub fn swapped(
    ring: &PolyRing,
    mut found: Vec<Poly>,
    part: Part,
    indices: &[usize],
    m: usize,
    n: usize,
) -> Vec<Poly> {
    for (j, polys) in indices.iter().zip(found.chunks_mut(part.arity())) {
        polys.reverse();
        for poly in polys.iter_mut().filter(|_| (m - j) & (n - j) & 1 == 1) {
            *poly = ring.neg_if(true, std::mem::replace(poly, ring.zero()));
        }
    }
    found
}
