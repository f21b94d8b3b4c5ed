//! How large the minors of the Sylvester matrix are expected to be.

use super::remainders::{Remainder, remainders};
use crate::Poly;
use crate::chain::OrderedPair;
use crate::estimate::{self, Bulk, Prices, multisets};
use crate::images::{Extent, Outline};
use habicht_rings::tuning::Costs;
use habicht_rings::{Magnitude, Result, Ring};

/// How many rows of `f` and of `g` a minor has.
pub type Rows = [f64; 2];

/// What the estimates know of one input.
#[derive(Clone, Copy)]
pub struct Profile {
    pub terms: f64,
    /// Its distinct monomials in the parameters.
    monomials: f64,
    /// The variance of its powers of `x`.
    variance: f64,
    /// What a row adds to the bits of a minor.
    bits: f64,
    /// The terms of its leading coefficient.
    leading: f64,
}

pub struct Shape<'a> {
    pub pair: &'a OrderedPair<'a>,
    pub costs: &'a Costs,
    pub prices: Prices<'a>,
    /// From `g` on, as far as the lowest index needs.
    pub remainders: Vec<Remainder>,
    /// For the lowest index.
    pub outline: Outline,
    /// By how much the total degree of each input exceeds its degree in `x`.
    excess: [f64; 2],
    pub inputs: [Profile; 2],
    /// The distinct monomials in the parameters of both together.
    monomials: f64,
    /// The share of their outline that minors can reach, given how sparse the inputs are.
    reach: f64,
    is_field: bool,
}

impl Profile {
    fn new(poly: &Poly, x: usize, degree: usize, monomials: Option<usize>) -> Profile {
        let (terms, powers) = (poly.len() as f64, || poly.exponents_of(x).map(|e| e as f64));
        let mean = powers().sum::<f64>() / terms;
        Profile {
            terms,
            monomials: monomials.map_or(terms, |count| count as f64),
            variance: powers().map(|e| (e - mean).powi(2)).sum::<f64>() / terms,
            bits: Magnitude::length_bits(poly.coefficients().iter().map(Magnitude::of)),
            leading: poly.exponents_of(x).filter(|&e| e == degree as u64).count() as f64,
        }
    }
}

/// Rough bounds on the degrees in the parameters, in which `x` weighs nothing or as much as they
/// do, and the excess of each input.
fn outline(pair: &OrderedPair) -> (Outline, [f64; 2]) {
    if !pair.has_parameters {
        return (Outline::new(Extent::new([], 0), false), [0.0; 2]);
    }
    let (j, polys) = (pair.indices[0], [pair.f, pair.g]);
    let weigh = |[a, b]: [u64; 2]| (pair.n - j) as f64 * a as f64 + (pair.m - j) as f64 * b as f64;
    let [of_f, of_g] = polys.map(Poly::degrees);
    let degrees =
        (0..of_f.len()).filter(|&v| v != pair.x).map(|v| weigh([of_f[v], of_g[v]]) as u64);
    let (mut is_homogeneous, mut with_x, mut without_x) = ([true; 2], [0; 2], [0; 2]);
    for (side, poly) in polys.into_iter().enumerate() {
        let totals = poly.total_degrees();
        let own = || totals.iter().zip(poly.exponents_of(pair.x)).map(|(total, e)| total - e);
        (with_x[side], without_x[side]) =
            (totals.iter().copied().fold(0, u64::max), own().fold(0, u64::max));
        is_homogeneous[0] &= totals.iter().all(|&total| total == with_x[side]);
        is_homogeneous[1] &= own().all(|total| total == without_x[side]);
    }
    let excess = [(0, pair.m), (1, pair.n)].map(|(side, own)| with_x[side] as f64 - own as f64);
    let rows = [pair.n - j, pair.m - j].map(|count| count as f64);
    let total = weigh(without_x).min(graded_degree(excess, rows)).max(1.0);
    let extent = Extent::new(degrees.filter(|&degree| degree > 0), total as u64);
    (Outline::new(extent, is_homogeneous.contains(&true)), excess)
}

/// The total degree of a principal minor, if `x` weighs as much as the parameters.
fn graded_degree(excess: [f64; 2], rows: Rows) -> f64 {
    rows[0] * excess[0] + rows[1] * excess[1] + rows[0] * rows[1]
}

impl<'a> Shape<'a> {
    pub fn new(pair: &'a OrderedPair<'a>) -> Result<Self> {
        let (costs, remainders, polys) =
            (pair.ring.budget().costs(), remainders(pair)?, [pair.f, pair.g]);
        let sets = polys.map(|poly| parameter_monomials(poly, pair.x, !pair.has_parameters));
        let inputs = [(0, pair.m), (1, pair.n)].map(|(side, degree)| {
            Profile::new(polys[side], pair.x, degree, sets[side].as_ref().map(Vec::len))
        });
        let shared = match &sets {
            [Some(of_f), Some(of_g)] => {
                of_f.iter().filter(|m| of_g.binary_search(m).is_ok()).count()
            }
            _ => 0,
        };
        let monomials = inputs[0].monomials + inputs[1].monomials - shared as f64;
        let (outline, excess) = outline(pair);
        let room = outline.terms(1.0 / (pair.m + pair.n - 2 * pair.indices[0]) as f64);
        let room = room.min(costs.spanning_monomials.powi(outline.variables() as i32));
        let reach = (monomials / room).min(1.0).powf(costs.sparse_reach);
        let is_field = pair.ring.is_domain()?;
        let prices = Prices::new(pair.ring.base(), pair.ring.budget(), !pair.has_parameters);
        Ok(Shape {
            pair,
            costs,
            prices,
            remainders,
            outline,
            excess,
            inputs,
            monomials,
            reach,
            is_field,
        })
    }

    /// A coefficient of a minor with these many rows of `f` and of `g`.
    pub fn minor(&self, rows: Rows) -> Bulk {
        self.shifted_minor(rows, (self.pair.n as f64 - rows[0]).max(0.0) / 2.0)
    }

    /// The same, on columns that lie `shift` places in all to the right of the first ones.
    pub fn shifted_minor(&self, rows: Rows, shift: f64) -> Bulk {
        let ([f, g], bits) = (self.inputs, self.bits(rows));
        if self.outline.variables() == 0 {
            return Bulk::number(bits);
        }
        let spread = self.spread(rows);
        let by_terms = multisets(f.terms, rows[0]) * multisets(g.terms, rows[1]) / spread;
        // Where a monomial tells its power of x, the weight of a minor selects among the products.
        let selection = spread
            .powf(((f.monomials + g.monomials - 2.0) / (f.terms + g.terms - 2.0).max(1.0)).powi(2));
        let products = multisets(f.monomials, rows[0]) * multisets(g.monomials, rows[1]);
        let by_monomials = products.min(multisets(self.monomials, rows[0] + rows[1])) / selection;
        self.among(by_terms.min(by_monomials), self.share(rows, shift), bits)
    }

    /// A power of the leading coefficient of `g`.
    pub fn leading_power(&self, exponent: f64) -> Bulk {
        let rows = [0.0, exponent];
        self.among(
            multisets(self.inputs[1].leading, exponent),
            self.share(rows, 0.0),
            self.bits(rows),
        )
    }

    /// A typical nonzero coefficient of `f` or of `g`.
    pub fn coefficient(&self, side: usize) -> Bulk {
        let (rows, degree) = [([1.0, 0.0], self.pair.m), ([0.0, 1.0], self.pair.n)][side];
        let terms = (self.inputs[side].terms / (degree + 1) as f64).max(1.0);
        Bulk {
            terms,
            bits: self.bits(rows),
            volume: self.outline.volume(self.share(rows, degree as f64 / 2.0)),
        }
    }

    fn among(&self, products: f64, share: f64, bits: f64) -> Bulk {
        let terms =
            estimate::distinct(self.costs, products, self.reach * self.outline.terms(share));
        Bulk { terms, bits, volume: self.outline.volume(share) }
    }

    fn bits(&self, rows: Rows) -> f64 {
        let [f, g] = self.inputs;
        let bits = rows[0] * f.bits + rows[1] * g.bits;
        if self.is_field { self.pair.ring.base().bits(bits) } else { bits }
    }

    /// Over about how many powers of `x` the products of these many terms of `f` and `g` spread.
    pub fn spread(&self, rows: Rows) -> f64 {
        let [f, g] = self.inputs;
        (std::f64::consts::TAU * 2.0 * (rows[0] * f.variance + rows[1] * g.variance))
            .sqrt()
            .max(1.0)
    }

    /// How high a minor is, as a share of the outline.
    fn share(&self, rows: Rows, shift: f64) -> f64 {
        let all = (self.pair.m + self.pair.n - 2 * self.pair.indices[0]) as f64;
        ((rows[0] + rows[1]) / all)
            .min((graded_degree(self.excess, rows) + shift) / self.outline.total().max(1.0))
    }

    pub fn rows(&self, j: usize) -> Rows {
        [(self.pair.n - j) as f64, (self.pair.m - j) as f64]
    }

    pub fn bulk(&self, j: usize) -> Bulk {
        self.minor(self.rows(j))
    }

    /// A sum of products of such factors, which together have these rows.
    pub fn sum(&self, [a, b]: [Bulk; 2], rows: Rows) -> Bulk {
        if self.outline.variables() == 0 {
            return Bulk::number(a.bits + b.bits);
        }
        // Its degree is that of two minors of half the rows, not that of one of all.
        let sum =
            self.shifted_minor(rows, self.pair.n as f64 - rows[0] / 2.0 - rows[0] * rows[1] / 2.0);
        Bulk { terms: sum.terms.min(2.0 * a.terms * b.terms), bits: a.bits + b.bits, ..sum }
    }
}

/// Their hashes, ascending; `None` if there are so many that other bounds will be lower.
fn parameter_monomials(poly: &Poly, x: usize, is_numeric: bool) -> Option<Vec<u64>> {
    let hash = |term: usize| {
        let others = poly.exponents(term).enumerate().filter(|own| own.0 != x);
        others.fold(0u64, |hash, (_, e)| {
            (hash ^ e).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31)
        })
    };
    let mut hashes =
        (poly.len() < 200 && !is_numeric).then(|| Vec::from_iter((0..poly.len()).map(hash)))?;
    hashes.sort_unstable();
    hashes.dedup();
    Some(hashes)
}
