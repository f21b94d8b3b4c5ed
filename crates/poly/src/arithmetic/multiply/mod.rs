//! Sums of products of sparse polynomials.

mod accumulator;
mod interpolation;
mod key;
mod plan;
mod windows;

pub use plan::{ProductMethod, product_estimates};

use crate::sparse::layout::Layout;
use crate::sparse::{Kronecker, Poly, PolyBuilder, PolyRing, check_exponent};
use habicht_rings::{Integer, Product, Result, Ring, with_scalars};
use plan::Plan;
use std::borrow::Cow;

/// `±short long`, both nonzero.
struct Factors<'a> {
    short: Cow<'a, Poly>,
    long: Cow<'a, Poly>,
    negated: bool,
}

/// A sum of products, with its operands in a layout that holds the result.
struct SumOfProducts<'a> {
    ring: &'a PolyRing,
    layout: Layout,
    pairs: Vec<Factors<'a>>,
    /// Bounds on the result's degrees.
    degrees: Vec<u64>,
    /// The number of products of terms.
    work: f64,
    /// The most bits in a coefficient of a short operand, of a long one, and of a partial sum.
    bits: [u64; 3],
}

/// By the cheapest method, unless one is given that applies.
pub fn sum_of_products<'a>(
    ring: &'a PolyRing,
    products: &[Product<'a, Poly>],
    forced: Option<ProductMethod>,
) -> Result<Poly> {
    ring.budget().check()?;
    if let [Product { left, right, negated }] = products
        && let Some(other) =
            [(left, right), (right, left)].into_iter().find_map(|(a, b)| a.is_one().then_some(b))
    {
        return Ok(ring.neg_if(*negated, Poly::clone(other)));
    }
    let Some(sum) = SumOfProducts::new(ring, products)? else { return Ok(ring.zero()) };
    match sum.plan(forced) {
        Plan::Sort => sum.by_sorting(),
        Plan::Hash => windows::accumulate(&sum, None),
        Plan::Array(kronecker) => windows::accumulate(&sum, Some(&kronecker)),
        Plan::Convolution(kronecker) => sum.by_convolution(&kronecker),
        Plan::Interpolation(problem) => Ok(problem.solve()?.swap_remove(0).swap_remove(0)),
    }
}

impl<'a> SumOfProducts<'a> {
    /// `None` if every product is zero.
    fn new(ring: &'a PolyRing, products: &[Product<'a, Poly>]) -> Result<Option<Self>> {
        let nonzero = || products.iter().filter(|p| !p.left.is_zero() && !p.right.is_zero());
        let layouts = nonzero().map(|p| p.left.layout.wider(p.right.layout));
        let Some(layout) = layouts.reduce(Layout::wider) else { return Ok(None) };
        let mut degrees = vec![0; ring.variables()];
        for Product { left, right, .. } in nonzero() {
            let [a, b] = [left, right].map(|p| p.layout.extreme(&p.monomials, true));
            let sums = left.layout.unpack(&a).zip(right.layout.unpack(&b)).map(|(a, b)| a + b);
            degrees.iter_mut().zip(sums).for_each(|(degree, sum)| *degree = sum.max(*degree));
        }
        let highest = degrees.iter().copied().max().unwrap_or(0);
        check_exponent(highest.into())?;
        let layout = layout.holding(highest);
        let (mut pairs, mut work, mut bits, mut addends) = (Vec::new(), 0.0, [0; 3], 0);
        for &Product { left, right, negated } in nonzero() {
            let (short, long) =
                if left.len() <= right.len() { (left, right) } else { (right, left) };
            let (a, b) = (short.height_bits(), long.height_bits());
            bits = [bits[0].max(a), bits[1].max(b), bits[2].max(a + b)];
            work += short.len() as f64 * long.len() as f64;
            addends += short.len();
            pairs.push(Factors {
                short: short.in_layout(layout),
                long: long.in_layout(layout),
                negated,
            });
        }
        bits[2] += u64::from(addends.next_power_of_two().ilog2());
        ring.budget().check_integer_bits(bits[2] as f64)?;
        Ok(Some(SumOfProducts { ring, layout, pairs, degrees, work, bits }))
    }

    fn by_convolution(&self, kronecker: &Kronecker) -> Result<Poly> {
        let ring = self.ring;
        ring.budget().check_bytes(kronecker.size() as f64 * (48.0 + self.bits[2] as f64))?;
        let mut sum = ring.zero();
        for pair in &self.pairs {
            let product = with_scalars!(ring.scalars(), |scalars| {
                let dense = scalars.convolve(
                    &kronecker.spread(scalars, &pair.short),
                    &kronecker.spread(scalars, &pair.long),
                )?;
                kronecker.gather(self.layout, (0..).zip(dense.into_iter().map(Into::into)))
            });
            let product = ring.neg_if(pair.negated, product);
            sum = if sum.is_zero() { product } else { ring.add(&sum, &product) };
        }
        Ok(sum)
    }

    fn by_sorting(&self) -> Result<Poly> {
        let mut all = Poly::with_capacity(self.layout, self.work as usize);
        for Factors { short, long, negated } in &self.pairs {
            for (i, a) in short.coefficients.iter().enumerate() {
                self.ring.budget().check()?;
                let a: Integer = if *negated { -a } else { a.clone() };
                for (j, b) in long.coefficients.iter().enumerate() {
                    let sums = short.monomial(i).iter().zip(long.monomial(j)).map(|(a, b)| a + b);
                    all.monomials.extend(sums);
                    all.coefficients.push(&a * b);
                }
            }
        }
        Ok(self.ring.reduce(PolyBuilder::from_unsorted(all).finish()))
    }
}
