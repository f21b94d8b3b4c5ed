//! One product from its values. Only monomials within the total degree cost a point, which wins
//! on dense polynomials in several variables.

use crate::images::{Extent, Group, Image, Kernel, Primes, Problem, occurring_variables};
use crate::sparse::{Poly, PolyRing};
use habicht_rings::lanes::{Lanes, Mask};
use habicht_rings::{Budget, Product, Result, Ring};

pub struct Times;

impl Kernel for Times {
    fn work(&self) -> f64 {
        1.0
    }

    #[inline(always)]
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        _: &Budget,
    ) -> Result<Mask> {
        image.numerators[0] = lanes.mul(inputs[0], inputs[1]);
        Ok(0)
    }
}

/// For nonzero factors whose product has coefficients of at most `bits` bits.
pub fn problem<'a>(ring: &'a PolyRing, product: &Product<Poly>, bits: u64) -> Problem<'a, Times> {
    let (left, right) = (product.left, product.right);
    let inputs = vec![ring.lift(&ring.neg_if(product.negated, left.clone())), ring.lift(right)];
    let variables = occurring_variables(&inputs);
    let (a, b) = (left.total_degree_range(), right.total_degree_range());
    let total = a.1.saturating_add(b.1);
    let is_homogeneous = a.0 == a.1 && b.0 == b.1 && !variables.is_empty();
    let group = Group {
        count: 1,
        bits: bits as f64,
        extent: Extent::new(variables.iter().map(|&v| left.degree(v) + right.degree(v)), total),
        homogeneous: i64::try_from(total).ok().filter(|_| is_homogeneous).map(|total| vec![total]),
    };
    Problem { ring, kernel: Times, inputs, variables, groups: vec![group], primes: Primes::Any }
}
