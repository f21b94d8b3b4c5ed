//! How large the minors of the Sylvester matrix are expected to be.

use super::remainders::{Remainder, remainders};
use crate::Poly;
use crate::chain::{OrderedPair, modular};
use crate::estimate::{self, Bulk, multisets};
use crate::images::{Extent, Group, Problem};
use habicht_rings::tuning::Costs;
use habicht_rings::{Result, Ring};
use hashbrown::HashSet;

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
    norm_bits: f64,
}

pub struct Shape<'a> {
    pub pair: &'a OrderedPair<'a>,
    pub costs: &'a Costs,
    /// From `g` on, as far as the lowest index needs.
    pub remainders: Vec<Remainder>,
    /// The work of the kernel on those remainders.
    pub work: f64,
    pub problem: Problem<'a, modular::Euclid>,
    /// Bounds for the lowest index.
    pub group: Group,
    pub inputs: [Profile; 2],
    /// The distinct monomials in the parameters of both together.
    monomials: f64,
}

impl Profile {
    fn new(poly: &Poly, x: usize, monomials: Option<usize>) -> Profile {
        let (terms, powers) = (poly.len() as f64, || poly.exponents_of(x).map(|e| e as f64));
        let mean = powers().sum::<f64>() / terms;
        Profile {
            terms,
            monomials: monomials.map_or(terms, |count| count as f64),
            variance: powers().map(|e| (e - mean).powi(2)).sum::<f64>() / terms,
            norm_bits: poly.log2_norm(),
        }
    }
}

impl<'a> Shape<'a> {
    pub fn new(pair: &'a OrderedPair<'a>) -> Result<Self> {
        let (costs, remainders, polys) =
            (pair.ring.budget().costs(), remainders(pair)?, [pair.f, pair.g]);
        let degrees = || [pair.m].into_iter().chain(remainders.iter().map(|r| r.0));
        let divisions =
            degrees().zip(degrees().skip(1)).skip(modular::starts_from_remainder(pair).into());
        let work = divisions.map(|(a, b)| modular::Euclid::division_work(costs, a, b)).sum();
        let problem = modular::problem(pair, polys, Some(work))?;
        let sets = polys.map(|poly| parameter_monomials(poly, pair.x, !pair.has_parameters));
        let inputs = [0, 1]
            .map(|side| Profile::new(polys[side], pair.x, sets[side].as_ref().map(HashSet::len)));
        let monomials = match &sets {
            [Some(of_f), Some(of_g)] => of_f.union(of_g).count() as f64,
            _ => inputs[0].monomials + inputs[1].monomials,
        };
        let group = problem.groups[0].clone();
        Ok(Shape { pair, costs, remainders, work, problem, group, inputs, monomials })
    }

    /// A coefficient of a minor with these many rows of `f` and of `g`.
    pub fn minor(&self, rows: Rows) -> Bulk {
        let (lowest, [f, g]) = (self.pair.indices[0], self.inputs);
        let full = [(self.pair.n - lowest) as f64, (self.pair.m - lowest) as f64];
        let bits = self.group.bits * (rows[0] * f.norm_bits + rows[1] * g.norm_bits + 1.0)
            / (full[0] * f.norm_bits + full[1] * g.norm_bits + 1.0);
        let is_field = self.pair.ring.is_domain().unwrap_or(false);
        let bits = if is_field { self.pair.ring.base().bits(bits) } else { bits };
        if self.group.extent.degrees.is_empty() {
            return Bulk { terms: 1.0, bits, volume: 1.0 };
        }
        let extent = self.extent(rows);
        let spread = self.spread(rows);
        let by_terms = multisets(f.terms, rows[0]) * multisets(g.terms, rows[1]) / spread;
        // Where a monomial tells its power of x, the weight of a minor selects among the products.
        let selection = spread
            .powf(((f.monomials + g.monomials - 2.0) / (f.terms + g.terms - 2.0).max(1.0)).powi(2));
        let products = multisets(f.monomials, rows[0]) * multisets(g.monomials, rows[1]);
        let by_monomials = products.min(multisets(self.monomials, rows[0] + rows[1])) / selection;
        let terms =
            extent.terms(self.group.homogeneous.is_some()).min(by_terms).min(by_monomials).max(1.0);
        Bulk { terms, bits, volume: extent.volume() }
    }

    /// Over about how many powers of `x` the products of these many terms of `f` and `g` spread.
    pub fn spread(&self, rows: Rows) -> f64 {
        let [f, g] = self.inputs;
        (std::f64::consts::TAU * 2.0 * (rows[0] * f.variance + rows[1] * g.variance))
            .sqrt()
            .max(1.0)
    }

    pub fn extent(&self, rows: Rows) -> Extent {
        let lowest = self.pair.indices[0];
        self.group
            .extent
            .scaled((rows[0] + rows[1]) / (self.pair.m + self.pair.n - 2 * lowest) as f64)
    }

    pub fn rows(&self, j: usize) -> Rows {
        [(self.pair.n - j) as f64, (self.pair.m - j) as f64]
    }

    pub fn bulk(&self, j: usize) -> Bulk {
        self.minor(self.rows(j))
    }

    pub fn product(&self, a: Rows, b: Rows) -> f64 {
        let (left, right) = (self.minor(a), self.minor(b));
        if self.group.extent.degrees.is_empty() {
            return self.costs.integer_product(left.bits, right.bits);
        }
        estimate::product(self.costs, left, right, self.extent([a[0] + b[0], a[1] + b[1]]).volume())
    }
}

/// `None` if there are so many that other bounds will be lower.
fn parameter_monomials(poly: &Poly, x: usize, is_numeric: bool) -> Option<HashSet<Vec<u64>>> {
    let without_x = |(mut exponents, _): (Vec<u64>, _)| {
        exponents[x] = 0;
        exponents
    };
    (poly.len() < 200 && !is_numeric).then(|| poly.terms().map(without_x).collect())
}
