//! Sums of products of sparse polynomials: the choice of method.

mod accumulator;
mod interpolation;
mod key;
mod windows;

use super::kronecker::Radix;
use super::layout::{self, Layout};
use super::{Poly, PolyBuilder, PolyRing, check_exponent};
use habicht_rings::lanes::Instructions;
use habicht_rings::{Integer, Product, Result, Ring, dense_integers, with_scalars};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Lists all products of terms and sorts them.
    Sort,
    /// Accumulates in hash tables, one for each range of the result.
    Hash,
    /// Accumulates in arrays indexed by the Kronecker substitution.
    Array,
    /// One dense product after the Kronecker substitution.
    Convolution,
    /// Evaluates and interpolates; for a single product.
    Interpolation,
}

/// Below so many nanoseconds, it does not pay to estimate the cost of interpolation.
const WORTH_INTERPOLATING: f64 = 1e6;

/// `±short long`, both nonzero.
struct Pair<'a> {
    short: Cow<'a, Poly>,
    long: Cow<'a, Poly>,
    negated: bool,
}

/// A sum of products, with its operands in a layout that holds the result.
struct Job<'a> {
    ring: &'a PolyRing,
    layout: Layout,
    pairs: Vec<Pair<'a>>,
    /// Bounds on the result's degrees.
    degrees: Vec<u64>,
    /// The number of products of terms.
    work: f64,
    /// The most bits in a coefficient of a short operand, of a long one, and of a partial sum.
    bits: [u64; 3],
}

pub fn sum_of_products<'a>(
    ring: &'a PolyRing,
    products: &[Product<'a, Poly>],
    forced: Option<Method>,
) -> Result<Poly> {
    ring.budget().check()?;
    if let [Product { left, right, negated }] = products
        && let Some(other) =
            [(left, right), (right, left)].into_iter().find_map(|(a, b)| a.is_one().then_some(b))
    {
        return Ok(ring.neg_if(*negated, Poly::clone(other)));
    }
    let Some(job) = Job::new(ring, products)? else { return Ok(ring.zero()) };
    let radix = Radix::new(&job.degrees);
    let (cost, method) = forced.map_or_else(|| job.cheapest_method(radix.as_ref()), |m| (0.0, m));
    if let [product] = products
        && (cost > WORTH_INTERPOLATING || method == Method::Interpolation)
    {
        let problem = interpolation::problem(ring, product, job.bits[2]);
        if method == Method::Interpolation || problem.cost() < cost {
            return Ok(problem.solve(Instructions::Vector)?.swap_remove(0).swap_remove(0));
        }
    }
    match (method, radix) {
        (Method::Sort, _) => job.by_sorting(),
        (Method::Convolution, Some(radix)) => job.by_convolution(&radix),
        (Method::Array, Some(radix)) => windows::accumulate(&job, Some(&radix)),
        _ => windows::accumulate(&job, None),
    }
}

impl<'a> Job<'a> {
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
            pairs.push(Pair {
                short: short.in_layout(layout),
                long: long.in_layout(layout),
                negated,
            });
        }
        bits[2] += u64::from(addends.next_power_of_two().ilog2());
        ring.budget().check_integer_bits(bits[2] as f64)?;
        Ok(Some(Job { ring, layout, pairs, degrees, work, bits }))
    }

    fn short_terms(&self) -> f64 {
        self.pairs.iter().map(|pair| pair.short.len() as f64).sum()
    }

    /// Nanoseconds to multiply two coefficients and add the product.
    fn step_cost(&self) -> f64 {
        let [a, b, sum] = self.bits.map(|bits| (bits as f64 / 64.0).ceil());
        match sum {
            _ if self.bits[0].max(self.bits[1]) < 64 => 0.7 * sum,
            ..=8.0 => 0.6 * sum * sum,
            _ => 90.0 + a.max(b) * a.min(b).powf(0.8),
        }
    }

    /// With its cost, where interpolation may compete.
    fn cheapest_method(&self, radix: Option<&Radix>) -> (f64, Method) {
        if self.work <= 48.0 || (self.short_terms() <= 2.0 && self.work * self.step_cost() < 1e6) {
            return (0.0, Method::Sort);
        }
        let Some(radix) = radix else { return (0.0, Method::Hash) };
        let (size, arithmetic) = (radix.size() as f64, self.work * self.step_cost());
        let hash = arithmetic + 6.0 * self.work + 25.0 * self.work.min(size);
        let windows = size / windows::ARRAY_SLOTS as f64;
        let array = arithmetic
            + size * (0.5 + self.step_cost().min(8.0) / 4.0)
            + 4.0 * windows * self.short_terms();
        let convolution = self.pairs.len() as f64
            * (25.0 * size + dense_integers::product_cost(size, self.bits[2] as f64));
        match () {
            _ if convolution < array.min(hash) => (convolution, Method::Convolution),
            _ if array < hash => (array, Method::Array),
            _ => (hash, Method::Hash),
        }
    }

    fn by_convolution(&self, radix: &Radix) -> Result<Poly> {
        let ring = self.ring;
        ring.budget().check_bytes(radix.size() as f64 * (48.0 + self.bits[2] as f64))?;
        let mut sum = ring.zero();
        for pair in &self.pairs {
            let product = with_scalars!(ring.scalars(), |scalars| {
                let dense = scalars.convolve(
                    &radix.spread(scalars, &pair.short),
                    &radix.spread(scalars, &pair.long),
                )?;
                radix.gather(self.layout, (0..).zip(dense.into_iter().map(Into::into)))
            });
            let product = ring.neg_if(pair.negated, product);
            sum = if sum.is_zero() { product } else { ring.add(&sum, &product) };
        }
        Ok(sum)
    }

    fn by_sorting(&self) -> Result<Poly> {
        let mut all = Poly::with_capacity(self.layout, self.work as usize);
        for Pair { short, long, negated } in &self.pairs {
            for (i, a) in short.coefficients.iter().enumerate() {
                self.ring.budget().check()?;
                let a: Integer = if *negated { -a } else { a.clone() };
                for (j, b) in long.coefficients.iter().enumerate() {
                    all.push(&layout::product(short.monomial(i), long.monomial(j)), &a * b);
                }
            }
        }
        Ok(self.ring.reduce(PolyBuilder::from_unsorted(all).finish()))
    }
}
