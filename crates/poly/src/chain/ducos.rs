//! L. Ducos, "Optimizations of the subresultant algorithm", with Lazard's powering.
//! No intermediate value is much more than twice the size of a subresultant's coefficient.

use super::output::{Chain, negated};
use crate::sequence::{Scale, lazard_power};
use crate::{dense, pseudo};
use habicht_rings::{Domain, Product, Result, parallel};
use std::collections::VecDeque;

/// `by_halves` chooses the way to the first remainder.
pub fn fill<R: Domain>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    by_halves: bool,
    chain: &mut Chain<R::Elem>,
) -> Result<()> {
    let keep = |poly: &[R::Elem]| Ok(poly.to_vec());
    let first_remainder = if by_halves { pseudo::rem_by_halves } else { pseudo::rem };
    let mut principal = ring.pow(&g[g.len() - 1], (f.len() - g.len()) as u64)?;
    let (mut above, mut top) = (g.to_vec(), first_remainder(ring, f, &negated(ring, g))?);
    let progress = ring.budget().task("Ducos", (g.len() - chain.lowest()) as u64);
    loop {
        chain.record(above.len() - 2, &top, None, keep)?;
        if top.len() <= chain.lowest() {
            return Ok(());
        }
        let gap = (above.len() - top.len()) as u64;
        let mut bottom = top.clone();
        if gap > 1 {
            let multiplier = lazard_power(ring, &top[top.len() - 1], &principal, gap - 1)?;
            bottom = Scale { multiplier, divisor: principal.clone() }.apply(ring, &top)?;
            chain.record(top.len() - 1, &bottom, None, keep)?;
        }
        if top.len() == chain.lowest() + 1 {
            return Ok(());
        }
        top = next(ring, &above, &top, &bottom, &principal)?;
        principal = bottom[bottom.len() - 1].clone();
        above = bottom;
        progress.advance(gap)?;
    }
}

/// S_(e-1), from a multiple `above` of S_d, `top` = S_(d-1) of degree e, `bottom` = S_e and s_d.
fn next<R: Domain>(
    ring: &R,
    above: &[R::Elem],
    top: &[R::Elem],
    bottom: &[R::Elem],
    principal: &R::Elem,
) -> Result<Vec<R::Elem>> {
    let (d, e) = (above.len() - 1, top.len() - 1);
    let (top_leading, bottom_leading) = (&top[e], &bottom[e]);
    let support: Vec<usize> = (0..e).filter(|&i| !ring.is_zero(&top[i])).collect();
    let nanoseconds = |count: usize| {
        count as f64
            * (50.0 + 8.0 * (ring.size(top_leading).max(ring.size(&top[0])) as f64).powi(2))
    };
    // `reduced` is s_e x^j modulo S_e; it is kept for each j at which `above` has a term.
    let mut reduced: VecDeque<R::Elem> = negated(ring, &bottom[..e]).into();
    let mut kept = Vec::new();
    let mut overflow = ring.zero();
    for (j, coefficient) in above.iter().enumerate().take(d).skip(e) {
        if !ring.is_zero(&overflow) {
            let changes = parallel::map(support.len(), nanoseconds(support.len()), |index| {
                ring.div_exact(&ring.mul(&overflow, &top[support[index]])?, top_leading)
            })?;
            support
                .iter()
                .zip(changes)
                .for_each(|(&i, change)| reduced[i] = ring.sub(&reduced[i], &change));
        }
        if !ring.is_zero(coefficient) {
            ring.budget().check()?;
            kept.push((j, reduced.clone()));
        }
        overflow = reduced.pop_back().unwrap_or_else(|| ring.zero());
        reduced.push_front(ring.zero());
    }
    let coefficients = parallel::map(e, 3.0 * nanoseconds(support.len() + 1), |i| {
        let higher = kept.iter().map(|(j, reduced)| Product::plus(&above[*j], &reduced[i]));
        let products: Vec<_> = higher.chain([Product::plus(&above[i], bottom_leading)]).collect();
        let sum =
            ring.add(&ring.div_exact(&ring.sum_of_products(&products)?, &above[d])?, &reduced[i]);
        let negated = (d - e).is_multiple_of(2);
        let products = [
            Product { left: top_leading, right: &sum, negated },
            Product { left: &overflow, right: &top[i], negated: !negated },
        ];
        ring.div_exact(&ring.sum_of_products(&products)?, principal)
    })?;
    Ok(dense::trimmed(ring, coefficients))
}
