//! What each method is expected to take, in nanoseconds on one thread.

use super::prefers_halves;
use super::remainders::Remainder;
use super::shape::Shape;
use crate::chain::plan::Points;
use crate::chain::{Part, modular};
use crate::estimate::{self, Bulk, Estimate, binomial};
use crate::images::Group;
use crate::matrix::minors::MOST_MINORS;
use habicht_rings::lanes::{DIGIT_BITS, PRIME_BITS, USUAL_LANES};
use habicht_rings::{Result, Ring};

impl Shape<'_> {
    /// The images at each kind of points.
    pub fn modular(&self) -> Result<[Estimate<Points>; 3]> {
        let (pair, group) = (self.pair, &self.group);
        let fits = |terms: f64| pair.ring.budget().check_terms(terms).is_ok();
        let terms = self.bulk(pair.indices[0]).terms;
        // A grid beyond the limit on terms must not rule out a sparse result that is within it.
        let on_grid = |group: &Group, cost: f64| {
            let is_too_large =
                !fits(group.extent.terms(group.homogeneous.is_some())) && fits(terms);
            if is_too_large { f64::INFINITY } else { cost }
        };
        let mut grid = on_grid(group, self.problem.cost());
        if modular::starts_from_remainder(pair) {
            let digits = 2.0 * pair.n as f64 * self.bulk(pair.n - 1).bits / f64::from(DIGIT_BITS);
            let batches = group.bits / (USUAL_LANES as f64 * f64::from(PRIME_BITS));
            grid += self.first_remainder() + self.costs.vector_product * digits * batches;
        }
        let conjugates = modular::with_radicals(pair, Some(self.work))?
            .map_or(f64::INFINITY, |(radicals, smaller)| {
                on_grid(&smaller.groups[0], radicals.cost(&smaller))
            });
        // Roots of unity of order 2^25 must tell the exponents apart.
        let supports = match fits(terms) && (1..1 << 22).contains(&group.extent.total) {
            true => self.supports() + self.problem.cost_within(terms),
            false => f64::INFINITY,
        };
        Ok([
            Estimate::new(Points::Grid, grid),
            Estimate::new(Points::Conjugates, conjugates),
            Estimate::new(Points::Supports, supports),
        ])
    }

    /// Listing the monomials that can occur.
    fn supports(&self) -> f64 {
        let (pair, rows) = (self.pair, self.rows(self.pair.indices[0]));
        let [of_f, of_g] =
            [[rows[0], 0.0], [0.0, rows[1]]].map(|own| self.minor(own).terms * self.spread(own));
        let powers = of_f * rows[0] * self.inputs[0].terms + of_g * rows[1] * self.inputs[1].terms;
        let outputs =
            pair.lengths(pair.indices[0]).iter().sum::<usize>() * pair.indices.len().min(3);
        self.costs.supports_power * powers
            + self.costs.supports_product * outputs as f64 * of_f * of_g / self.spread(rows)
            + self.costs.supports_row * (rows[0] + rows[1])
    }

    fn first_remainder(&self) -> f64 {
        let (steps, n) = ((self.pair.m - self.pair.n + 1) as f64, self.pair.n as f64);
        let half = [0.5, (steps / 2.0).ceil()];
        // Modulo a linear `g`, products need no reduction, and with few terms they stay short.
        let is_cheap = self.pair.n == 1 && (prefers_halves(self.pair) || self.pair.g.len() <= 8);
        let passes = if is_cheap { self.costs.linear_remainder } else { n };
        if prefers_halves(self.pair) {
            let levels = 1.0 + self.pair.density() * (steps / n).log2() / 2.0;
            return levels
                * passes
                * (4.0 * self.product(half, half)
                    + 4.0 * n * self.product([1.0, steps], [0.0, 1.0]));
        }
        2.0 * steps
            * passes.min(self.inputs[1].terms * steps)
            * self.product([1.0, half[1]], [0.0, 1.0])
    }

    /// Ducos' method, or Brown's for cofactors.
    pub fn sequence(&self) -> f64 {
        const SAMPLES: usize = 12;
        let steps = self.remainders.len().saturating_sub(2);
        let stride = steps.div_ceil(SAMPLES).max(1);
        let step = |window: &[Remainder]| {
            let [(d, _), (e, terms), (_, next_terms)] = [window[0], window[1], window[2]];
            let (old, new) = (self.rows(e), self.rows(e - 1));
            let tracked =
                if self.pair.part == Part::Cofactors { 1.5 * (new[0] + new[1]) } else { 0.0 };
            let count = next_terms as f64 + tracked + (terms * (d - e - 1)) as f64 / 3.0;
            let above = self.rows(d);
            let products = self.product(old, old) + self.product(above, old);
            // Each coefficient takes two sums of two products, and divisions worth three more.
            count * (2.0 * products + 3.0 * self.product(above, new))
                + self.costs.ducos_coefficient * e as f64
        };
        let sampled: f64 =
            self.remainders.windows(3).rev().skip(stride / 2).step_by(stride).map(step).sum();
        self.first_remainder() + sampled * stride as f64
    }

    pub fn minors(&self) -> f64 {
        let (pair, [f, g]) = (self.pair, self.inputs);
        let (height, banded) = (pair.m - pair.indices[0], pair.m - pair.n);
        let is_numeric = self.group.extent.degrees.is_empty();
        if height > if is_numeric { 16 } else { 2000 } {
            return f64::INFINITY;
        }
        // Every minor must take the columns that only the shifted rows of `g` reach.
        let mut is_reached = vec![false; pair.m + pair.n + 1];
        for exponent in pair.f.exponents_of(pair.x) {
            is_reached[exponent as usize..][..pair.n].fill(true);
        }
        let mut taken = vec![0];
        for column in 0..banded {
            taken.push(
                taken[column] + usize::from(column >= pair.n && !is_reached[pair.m - 1 - column]),
            );
        }
        let extra = pair.lengths(pair.indices[0]).iter().sum::<usize>() as f64;
        let pairs = f.terms / (pair.m + 1) as f64 * g.terms / (pair.n + 1) as f64;
        // An entry of the Bézout matrix sums up to n products, and about 0.7 n on average.
        let bezout = Bulk {
            terms: (pairs * 0.7 * pair.n as f64).min(self.minor([1.0, 1.0]).terms * 2.0),
            ..self.minor([1.0, 1.0])
        };
        let shifted = Bulk { terms: g.terms / (pair.n + 1) as f64, ..self.minor([0.0, 1.0]) };
        // The products of one minor are summed in place, which lowers their cost. Unless the minors
        // fill their box, they also lack most of the terms that the bounds allow.
        let points = self.group.extent.terms(self.group.homogeneous.is_some());
        let share = if 2.0 * self.bulk(pair.indices[0]).terms > points {
            self.costs.minor_dense_share
        } else {
            self.costs.minor_sparse_share
        };
        let level = |k: usize| {
            let rows = |k: usize| [k.saturating_sub(banded) as f64, k as f64];
            let taken = taken[k.min(banded)];
            let (open, chosen) =
                (((height - 1).min(k + pair.n) - taken) as f64, (k - taken) as f64);
            let count = binomial(open, chosen) + extra * binomial(open, chosen - 1.0);
            if binomial(open + 1.0, chosen) > MOST_MINORS {
                return f64::INFINITY;
            }
            let entry = if k <= banded { shifted } else { bezout };
            let minor = self.minor(rows(k - 1));
            let each = match is_numeric {
                true => {
                    self.costs.minor_integer_share
                        * self.costs.integer_product(entry.bits, minor.bits)
                }
                false => {
                    share
                        * estimate::product(self.costs, entry, minor, self.extent(rows(k)).volume())
                }
            };
            count
                * (k.min(if k <= banded { pair.n + 1 } else { k }) as f64
                    * entry.terms.min(1.0)
                    * (self.costs.minor_product + each)
                    + self.costs.minor)
        };
        let entries = 2.0 * pairs * (pair.m * (pair.n - pair.indices[0])) as f64;
        let building =
            if is_numeric { entries * self.product([1.0, 0.0], [0.0, 1.0]) } else { 0.0 };
        building + (1..=height).map(level).sum::<f64>()
    }
}
