//! What each method is expected to take, in nanoseconds on one thread.

use super::prefers_halves;
use super::remainders::{Remainder, busy_steps};
use super::shape::Shape;
use crate::chain::plan::Points;
use crate::chain::{Part, modular};
use crate::estimate::{Bulk, Estimate, binomial};
use crate::images::Group;
use crate::matrix::minors::MOST_MINORS;
use habicht_rings::lanes::{DIGIT_BITS, PRIME_BITS, USUAL_LANES};
use habicht_rings::{Result, Ring};

impl Shape<'_> {
    /// The images at each kind of points.
    pub fn modular(&self) -> Result<[Estimate<Points>; 3]> {
        let pair = self.pair;
        let degrees = || [pair.m].into_iter().chain(self.remainders.iter().map(|r| r.0));
        let divisions =
            degrees().zip(degrees().skip(1)).skip(modular::starts_from_remainder(pair).into());
        let work = divisions.map(|(a, b)| modular::Euclid::division_work(self.costs, a, b)).sum();
        let problem = modular::problem(pair, [pair.f, pair.g], Some(work))?;
        let group = &problem.groups[0];
        let fits = |terms: f64| pair.ring.budget().check_terms(terms).is_ok();
        let terms = self.bulk(pair.indices[0]).terms;
        // A grid beyond the limit on terms must not rule out a sparse result that is within it.
        let on_grid = |group: &Group, cost: f64| {
            let is_too_large =
                !fits(group.extent.volume()) && !fits(group.outline().terms(1.0)) && fits(terms);
            if is_too_large { f64::INFINITY } else { cost }
        };
        let mut grid = on_grid(group, problem.cost());
        if modular::starts_from_remainder(pair) {
            let digits = 2.0 * pair.n as f64 * self.bulk(pair.n - 1).bits / f64::from(DIGIT_BITS);
            let batches = group.bits / (USUAL_LANES as f64 * f64::from(PRIME_BITS));
            grid += self.first_remainder() + self.costs.vector_product * digits * batches;
        }
        let conjugates = modular::with_radicals(pair, Some(work))?
            .map_or(f64::INFINITY, |(radicals, smaller)| {
                on_grid(&smaller.groups[0], radicals.cost(&smaller))
            });
        let may_win = grid > self.costs.supports_setup / 2.0;
        // Roots of unity of order 2^25 must tell the exponents apart.
        let supports = match may_win && fits(terms) && (1..1 << 22).contains(&group.extent.total) {
            true => self.supports() + problem.cost_within(terms),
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
        const SAMPLES: f64 = 4.0;
        let (steps, n) = ((self.pair.m - self.pair.n + 1) as f64, self.pair.n as f64);
        let ([of_f, of_g], prices) = ([0, 1].map(|side| self.coefficient(side)), self.prices);
        let left =
            self.remainders.get(1).map_or(n, |first| first.1 as f64 + self.inputs[1].terms - 1.0);
        let passes = n.min(left).min((self.inputs[1].terms - 1.0) * steps);
        // A step of the division, after `k` others.
        let step = |k: f64| {
            let (window, power) = (self.minor([1.0, k]), self.leading_power(k));
            let next = self.minor([1.0, k + 1.0]);
            let quotient = match self.pair.part {
                Part::Cofactors => {
                    let factors = [window, self.leading_power(steps - k - 1.0)];
                    prices.products(1.0, factors, self.sum(factors, [1.0, steps - 1.0]))
                }
                _ => 0.0,
            };
            passes * prices.products(2.0, [window, of_g], next)
                + prices.products(1.0, [power, of_f], window)
                + prices.products(1.0, [power, of_g], power)
                + self.costs.remainder_quotient * quotient
                + self.costs.remainder_step
        };
        if prefers_halves(self.pair) && steps > 3.0 * n {
            let levels = 1.0 + self.pair.density() * (steps / n).log2() / 2.0;
            let factors = [[1.0, (steps / 2.0).ceil()], [0.0, (steps / 2.0).ceil()]]
                .map(|rows| self.minor(rows));
            let square = prices.products(1.0, factors, self.sum(factors, [1.0, steps]));
            let leaves = (self.inputs[0].terms * n).min(steps);
            return levels
                * (self.costs.halves_square * n * square
                    + self.costs.halves_step * n * step(steps - 1.0))
                + self.costs.halves_leaf * leaves * step(n.min(3.0))
                + self.costs.halves_slot * steps;
        }
        let samples = if steps <= 2.0 { 1.0 } else { SAMPLES.min(steps) };
        let sampled =
            (0..samples as usize).map(|i| step(((i as f64 + 0.5) * steps / samples).floor()));
        sampled.sum::<f64>() * steps / samples * busy_steps(self.pair)
    }

    /// Ducos' method, or Brown's for cofactors.
    pub fn sequence(&self) -> f64 {
        const SAMPLES: usize = 12;
        let (pair, costs, prices) = (self.pair, self.costs, self.prices);
        let steps = self.remainders.len().saturating_sub(2);
        let stride = steps.div_ceil(SAMPLES).max(1);
        let step = |window: &[Remainder]| {
            let [(d, _), (e, terms), (_, next_terms)] = [window[0], window[1], window[2]];
            let [high, low] = [d - 1, e].map(|j| self.rows(j));
            let (old, new) = (self.bulk(e), self.bulk(e - 1));
            let (above, principal) = match d == pair.n {
                true => (self.coefficient(1), self.leading_power((pair.m - pair.n) as f64)),
                false => (self.bulk(d), self.bulk(d)),
            };
            // Each coefficient takes two sums of two products, and two divisions.
            let square = self.sum([old; 2], [high[0] + low[0], high[1] + low[1]]);
            let mixed = Bulk { terms: square.terms.min(2.0 * above.terms * old.terms), ..square };
            let first =
                prices.products(2.0, [above, old], mixed) + prices.quotient(mixed, [above, old]);
            let second =
                prices.products(2.0, [old; 2], square) + prices.quotient(square, [principal, new]);
            let gap = (terms * (d - e - 1)) as f64 * costs.gap_share * second;
            let own = next_terms.max(1) as f64 * (first + second)
                + gap
                + costs.ducos_coefficient * e as f64;
            match pair.part {
                Part::Cofactors => {
                    let tracked = (pair.m + pair.n - 2 * e + 2) as f64 * (first + second);
                    costs.prs_share * own + costs.cofactor_step_share * tracked
                }
                _ => own,
            }
        };
        let sampled: f64 =
            self.remainders.windows(3).rev().skip(stride / 2).step_by(stride).map(step).sum();
        costs.chain_setup + self.first_remainder() + sampled * stride as f64
    }

    pub fn minors(&self) -> f64 {
        let (pair, [f, g], prices) = (self.pair, self.inputs, self.prices);
        let (height, banded) = (pair.m - pair.indices[0], pair.m - pair.n);
        if height > if pair.has_parameters { 2000 } else { 16 } {
            return f64::INFINITY;
        }
        // Every minor must take the columns that only the shifted rows of `g` reach.
        let mut is_reached = vec![false; pair.m + pair.n + 1];
        for exponent in pair.f.exponents_of(pair.x) {
            is_reached[exponent as usize..][..pair.n].fill(true);
        }
        let share = if pair.part == Part::Cofactors { self.costs.cofactor_column } else { 1.0 };
        let extra = share * pair.lengths(pair.indices[0]).iter().sum::<usize>() as f64;
        let [of_f, of_g] = [(f, pair.m), (g, pair.n)].map(|(own, d)| own.terms / (d + 1) as f64);
        // An entry of the Bézout matrix sums up to n products, and about 0.7 n on average.
        let summands = of_f * of_g * self.costs.bezout_summands * pair.n as f64;
        let bezout = self.shifted_minor([1.0, 1.0], (pair.m + pair.n - 2) as f64 / 2.0);
        let bezout = Bulk { terms: summands.min(2.0 * bezout.terms).max(1.0), ..bezout };
        let factors = [0, 1].map(|side| self.coefficient(side));
        // Only this method reduces by the relations as it goes.
        let reduction = |sum: Bulk| {
            pair.relations.len() as f64
                * (self.costs.relation + self.costs.relation_term * sum.terms)
        };
        let entries = (pair.m * (pair.n - pair.indices[0])) as f64;
        let mut total = self.costs.minors_setup
            + entries
                * (of_f * of_g).min(1.0)
                * (prices.products(2.0, factors, bezout) + reduction(bezout))
            + self.costs.minors_entry * (height * height) as f64;
        let share = if pair.has_parameters {
            self.costs.minor_share
        } else {
            self.costs.minor_number_share
        };
        // `alive` is the chance that a minor is not zero.
        let (mut taken, mut minor, mut alive) = (0, self.shifted_minor([0.0; 2], 0.0), 1f64);
        for k in 1..=height {
            taken += usize::from(k <= banded && k > pair.n && !is_reached[pair.m - k]);
            let (open, chosen) =
                (((height - 1).min(k + pair.n) - taken) as f64, (k - taken) as f64);
            if binomial(open + 1.0, chosen) > MOST_MINORS {
                return f64::INFINITY;
            }
            let count = binomial(open, chosen) + extra * binomial(open, chosen - 1.0);
            let (entry, products) = match k <= banded {
                true => (factors[1], k.min(pair.n + 1) as f64 * of_g.min(1.0)),
                false => (bezout, k as f64 * -(-summands).exp_m1()),
            };
            let rows = [k.saturating_sub(banded) as f64, k as f64];
            let next = self.shifted_minor(rows, k.min(pair.n) as f64 * (open + 1.0 - chosen) / 2.0);
            let products = products * alive;
            alive = if k <= banded { 1.0 } else { products.min(1.0) };
            let sum = prices.products(products.max(1.0), [entry, minor], next);
            total += count
                * products.min(1.0)
                * (self.costs.minor
                    + self.costs.minor_product * products
                    + share * sum
                    + reduction(next));
            minor = next;
        }
        total
    }
}
