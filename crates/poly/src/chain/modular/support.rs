//! The monomials that a subresultant can have.
//!
//! Every product in a minor of the Sylvester matrix takes one term of `f` or `g` from each row,
//! and the powers of `x` in those terms add up to a number that depends on the minor alone.

use crate::chain::{OrderedPair, Part};
use crate::{Poly, PolyRing};
use habicht_rings::{Integer, Product, Result, Ring};

/// The monomials of the powers of one polynomial, asked for in nearly ascending order.
struct Powers {
    base: Poly,
    x: usize,
    exponent: usize,
    /// For that exponent and the one before.
    last: [Poly; 2],
}

/// With positive coefficients nothing cancels; with ones nothing grows.
fn monomials(poly: &Poly) -> Poly {
    poly.map_coefficients(|_| Integer::ONE)
}

impl Powers {
    /// By powers of `x`.
    fn get(&mut self, ring: &PolyRing, exponent: usize) -> Result<Vec<(u64, Poly)>> {
        while self.exponent < exponent {
            self.last[1] = monomials(&ring.mul(&self.last[0], &self.base)?);
            self.last.swap(0, 1);
            self.exponent += 1;
        }
        Ok(self.last[self.exponent - exponent].collect(self.x))
    }
}

/// For each output of the kernel, a polynomial that has all its monomials.
pub fn supports(pair: &OrderedPair) -> Result<Vec<Poly>> {
    let (ring, OrderedPair { m, n, x, part, .. }) = (&pair.ring.over_integers(), *pair);
    let [mut of_f, mut of_g] = [pair.f, pair.g].map(|poly| Powers {
        base: monomials(poly),
        x,
        exponent: 0,
        last: [ring.one(), ring.one()],
    });
    let (mut supports, mut terms) = (Vec::new(), 0);
    for &j in pair.indices.iter().rev() {
        for (side, length) in
            pair.lengths(j).into_iter().enumerate().rev().filter(|side| side.1 > 0)
        {
            let missing = |own| usize::from(part == Part::Cofactors && side == own);
            let (left, right) =
                (of_f.get(ring, n - j - missing(0))?, of_g.get(ring, m - j - missing(1))?);
            for k in (0..length).rev() {
                let weight =
                    (m * n - j * j - j + if part == Part::Principal { j } else { k }) as u64;
                let products = left.iter().filter_map(|(power, a)| {
                    let place =
                        right.binary_search_by_key(&weight.checked_sub(*power)?, |part| part.0);
                    Some(Product::plus(a, &right[place.ok()?].1))
                });
                let support = ring.sum_of_products(&Vec::from_iter(products))?;
                terms += support.len();
                ring.budget().check_terms(terms as f64)?;
                supports.push(support);
            }
        }
    }
    supports.reverse();
    Ok(supports)
}
