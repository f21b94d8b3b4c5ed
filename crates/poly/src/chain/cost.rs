//! The choice of method by estimated cost, in nanoseconds on one thread.

use super::{Method, Part, Task, modular};
use crate::Poly;
use crate::estimate::{self, Bulk, binomial, multisets};
use crate::euclid::Euclid;
use crate::images::{Extent, Group};
use crate::matrix::minors::MOST_MINORS;
use habicht_rings::{Integer, Modulus, Random, Result, Ring, WordResidues, proth};
use hashbrown::HashSet;

/// Below this, estimating would take as long as the work.
const SMALL: f64 = 10_000.0;

pub fn cheapest(task: &Task) -> Result<(f64, Method)> {
    task.ring.budget().check_degree(task.m as f64)?;
    if !task.has_parameters() {
        let bits = task.n as f64 * (task.f.height_bits() + 2) as f64
            + task.m as f64 * (task.g.height_bits() + 2) as f64;
        let quick =
            (task.m * task.n) as f64 * 3.0 * estimate::integer_product(bits / 2.0, bits / 2.0);
        if quick < SMALL {
            return Ok((quick, Method::Prs));
        }
    }
    let shape = Shape::new(task)?;
    let sequence = if task.part == Part::Cofactors { Method::Prs } else { Method::Ducos };
    let costs = [
        (shape.sequence(), sequence),
        (shape.minors(), Method::Minors),
        (shape.modular.min(shape.within_supports), Method::Modular),
    ];
    Ok(costs.into_iter().fold(costs[0], |best, next| if next.0 < best.0 { next } else { best }))
}

/// Whether the images are better spent on the monomials that can occur than on a grid.
pub fn prefers_supports(task: &Task) -> Result<bool> {
    Shape::new(task).map(|shape| shape.within_supports < shape.modular)
}

/// For numbers modulo a prime. Above a word, images over Z can beat the arithmetic of the field.
pub fn over_prime_field(task: &Task) -> Result<Method> {
    let bits = task.ring.base().modulus().map_or(0, Integer::bits);
    let operations = task.m as f64 * (task.n as f64).min(600.0);
    let in_field = operations * large_residue_product(bits);
    let is_lifted = bits > 64 && in_field > 200_000.0 && Shape::new(task)?.modular < in_field;
    Ok(if is_lifted { Method::Modular } else { Method::HalfGcd })
}

fn large_residue_product(bits: u64) -> f64 {
    4.5 * estimate::integer_product(bits as f64, bits as f64)
}

/// Finding that the inputs have no contents and no common factor.
pub fn trivial_gcds(task: &Task) -> f64 {
    // One operation in the field of the images: words, an extension of a tiny field, or large numbers.
    let operation = match task.ring.base().modulus().map(Integer::bits) {
        None | Some(8..=64) => 0.5,
        Some(..8) => 100.0,
        Some(bits) => large_residue_product(bits),
    };
    let share = |poly: &Poly| {
        let shortest = poly.coefficients().iter().map(Integer::bits).min().unwrap_or(0) as f64;
        let parameters = poly.degrees().into_iter().enumerate().filter(|&(v, _)| v != task.x);
        let lines: f64 = parameters.map(|(_, d)| d as f64 * (d as f64 + 30.0).min(2000.0)).sum();
        (300.0 + 3.0 * operation) * poly.len() as f64
            + operation * lines
            + 25.0 * estimate::integer_product(shortest, shortest)
    };
    share(task.f) + share(task.g) + operation * task.m as f64 * (task.n as f64).min(2000.0)
}

/// Squaring pays while the coefficients stay dense in few variables.
pub fn prefers_halves(task: &Task) -> bool {
    let parameters = task.g.degrees().iter().filter(|&&degree| degree > 0).count() - 1;
    task.is_lopsided() && (parameters <= 1 || task.g.len() <= 3)
}

/// The degree and the number of terms of a remainder.
type Remainder = (usize, usize);

struct Shape<'a> {
    task: &'a Task<'a>,
    /// From `g` on, as far as the lowest index needs.
    remainders: Vec<Remainder>,
    /// The cost of images on a grid, and of those for the monomials that can occur.
    modular: f64,
    within_supports: f64,
    /// Bounds for the lowest index.
    group: Group,
    /// For each input: its terms, its distinct monomials in the parameters, the variance of its
    /// powers of `x`, and log2 of its norm.
    inputs: [[f64; 4]; 2],
    /// The distinct monomials in the parameters of both together.
    monomials: f64,
}

impl<'a> Shape<'a> {
    fn new(task: &'a Task<'a>) -> Result<Self> {
        let remainders = remainders(task)?;
        let degrees = || [task.m].into_iter().chain(remainders.iter().map(|r| r.0));
        let step = |(a, b): (usize, usize)| (a - b + 1) as f64 * (1.3 * b as f64 + 15.0) + 40.0;
        let skipped = usize::from(modular::starts_from_remainder(task));
        let work = degrees().zip(degrees().skip(1)).skip(skipped).map(step).sum();
        let problem = modular::problem(task, [task.f, task.g], Some(work))?;
        let by_conjugates = modular::with_radicals(task, Some(work))?
            .map_or(f64::INFINITY, |(radicals, smaller)| radicals.cost(&smaller));
        let monomials = [task.f, task.g]
            .map(|poly| parameter_monomials(poly, task.x, problem.variables.is_empty()));
        let describe = |poly: &Poly, distinct: Option<usize>| {
            let powers = || (0..poly.len()).map(|term| poly.exponent(term, task.x) as f64);
            let mean = powers().sum::<f64>() / poly.len() as f64;
            let variance = powers().map(|e| (e - mean).powi(2)).sum::<f64>() / poly.len() as f64;
            [poly.len() as f64, distinct.unwrap_or(poly.len()) as f64, variance, poly.log2_norm()]
        };
        let inputs = [0, 1].map(|side| {
            describe([task.f, task.g][side], monomials[side].as_ref().map(HashSet::len))
        });
        let shared = match &monomials {
            [Some(of_f), Some(of_g)] => of_f.union(of_g).count() as f64,
            _ => inputs[0][1] + inputs[1][1],
        };
        let mut shape = Shape {
            task,
            remainders,
            modular: problem.cost().min(by_conjugates),
            within_supports: f64::INFINITY,
            group: problem.groups[0].clone(),
            inputs,
            monomials: shared,
        };
        if skipped == 1 {
            let digits = 2.0 * task.n as f64 * shape.bulk(task.n - 1).bits / 48.0;
            shape.modular += shape.first_remainder() + 0.6 * digits * shape.group.bits / 196.0;
        }
        // A grid beyond the limit on terms must not rule out a sparse result that is within it.
        let fits = |terms: f64| task.ring.budget().check_terms(terms).is_ok();
        let points = shape.group.extent.terms(shape.group.homogeneous.is_some());
        let terms = shape.bulk(task.indices[0]).terms;
        if !fits(points) && fits(terms) {
            shape.modular = f64::INFINITY;
        }
        // Roots of unity of order 2^25 must tell the exponents apart.
        if fits(terms) && (1..1 << 22).contains(&shape.group.extent.total) {
            shape.within_supports = shape.supports() + problem.cost_within(terms);
        }
        Ok(shape)
    }

    /// A coefficient of a minor with these many rows of `f` and of `g`.
    fn minor(&self, rows: [f64; 2]) -> Bulk {
        let (lowest, [f, g]) = (self.task.indices[0], self.inputs);
        let full = [(self.task.n - lowest) as f64, (self.task.m - lowest) as f64];
        let bits = self.group.bits * (rows[0] * f[3] + rows[1] * g[3] + 1.0)
            / (full[0] * f[3] + full[1] * g[3] + 1.0);
        let is_field = self.task.ring.is_domain().unwrap_or(false);
        let bits = if is_field { self.task.ring.base().bits(bits) } else { bits };
        if self.group.extent.degrees.is_empty() {
            return Bulk { terms: 1.0, bits, volume: 1.0 };
        }
        let extent = self.extent(rows);
        let spread = self.spread(rows);
        let by_terms = multisets(f[0], rows[0]) * multisets(g[0], rows[1]) / spread;
        // Where a monomial tells its power of x, the weight of a minor selects among the products.
        let selection = spread.powf(((f[1] + g[1] - 2.0) / (f[0] + g[0] - 2.0).max(1.0)).powi(2));
        let products = multisets(f[1], rows[0]) * multisets(g[1], rows[1]);
        let by_monomials = products.min(multisets(self.monomials, rows[0] + rows[1])) / selection;
        let terms =
            extent.terms(self.group.homogeneous.is_some()).min(by_terms).min(by_monomials).max(1.0);
        Bulk { terms, bits, volume: extent.volume() }
    }

    /// Over about how many powers of `x` the products of these many terms of `f` and `g` spread.
    fn spread(&self, rows: [f64; 2]) -> f64 {
        let [f, g] = self.inputs;
        (std::f64::consts::TAU * 2.0 * (rows[0] * f[2] + rows[1] * g[2])).sqrt().max(1.0)
    }

    /// Listing the monomials that can occur.
    fn supports(&self) -> f64 {
        let (task, rows) = (self.task, self.rows(self.task.indices[0]));
        let [of_f, of_g] =
            [[rows[0], 0.0], [0.0, rows[1]]].map(|own| self.minor(own).terms * self.spread(own));
        let powers = of_f * rows[0] * self.inputs[0][0] + of_g * rows[1] * self.inputs[1][0];
        let outputs =
            task.lengths(task.indices[0]).iter().sum::<usize>() * task.indices.len().min(3);
        10.0 * powers
            + 12.0 * outputs as f64 * of_f * of_g / self.spread(rows)
            + 1000.0 * (rows[0] + rows[1])
    }

    fn extent(&self, rows: [f64; 2]) -> Extent {
        let lowest = self.task.indices[0];
        self.group
            .extent
            .scaled((rows[0] + rows[1]) / (self.task.m + self.task.n - 2 * lowest) as f64)
    }

    fn rows(&self, j: usize) -> [f64; 2] {
        [(self.task.n - j) as f64, (self.task.m - j) as f64]
    }

    fn bulk(&self, j: usize) -> Bulk {
        self.minor(self.rows(j))
    }

    fn product(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        let (left, right) = (self.minor(a), self.minor(b));
        if self.group.extent.degrees.is_empty() {
            return estimate::integer_product(left.bits, right.bits);
        }
        estimate::product(left, right, self.extent([a[0] + b[0], a[1] + b[1]]).volume())
    }

    fn first_remainder(&self) -> f64 {
        let (steps, n) = ((self.task.m - self.task.n + 1) as f64, self.task.n as f64);
        let half = [0.5, (steps / 2.0).ceil()];
        // Modulo a linear `g`, products need no reduction, and with few terms they stay short.
        let is_cheap = self.task.n == 1 && (prefers_halves(self.task) || self.task.g.len() <= 8);
        let passes = if is_cheap { 0.4 } else { n };
        if prefers_halves(self.task) {
            let levels = 1.0 + self.task.density() * (steps / n).log2() / 2.0;
            return levels
                * passes
                * (4.0 * self.product(half, half)
                    + 4.0 * n * self.product([1.0, steps], [0.0, 1.0]));
        }
        2.0 * steps
            * passes.min(self.inputs[1][0] * steps)
            * self.product([1.0, half[1]], [0.0, 1.0])
    }

    /// Ducos' method, or Brown's for cofactors.
    fn sequence(&self) -> f64 {
        const SAMPLES: usize = 12;
        let steps = self.remainders.len().saturating_sub(2);
        let stride = steps.div_ceil(SAMPLES).max(1);
        let step = |window: &[Remainder]| {
            let [(d, _), (e, terms), (_, next_terms)] = [window[0], window[1], window[2]];
            let (old, new) = (self.rows(e), self.rows(e - 1));
            let tracked =
                if self.task.part == Part::Cofactors { 1.5 * (new[0] + new[1]) } else { 0.0 };
            let count = next_terms as f64 + tracked + (terms * (d - e - 1)) as f64 / 3.0;
            let above = self.rows(d);
            let products = self.product(old, old) + self.product(above, old);
            count * (2.0 * products + 3.0 * self.product(above, new)) + 60.0 * e as f64
        };
        let sampled: f64 =
            self.remainders.windows(3).rev().skip(stride / 2).step_by(stride).map(step).sum();
        self.first_remainder() + sampled * stride as f64
    }

    fn minors(&self) -> f64 {
        let (task, [f, g]) = (self.task, self.inputs);
        let (height, banded) = (task.m - task.indices[0], task.m - task.n);
        let is_numeric = self.group.extent.degrees.is_empty();
        if height > if is_numeric { 16 } else { 2000 } {
            return f64::INFINITY;
        }
        // Every minor must take the columns that only the shifted rows of `g` reach.
        let mut is_reached = vec![false; task.m + task.n + 1];
        for exponent in task.f.exponents_of(task.x) {
            is_reached[exponent as usize..][..task.n].fill(true);
        }
        let mut taken = vec![0];
        for column in 0..banded {
            taken.push(
                taken[column] + usize::from(column >= task.n && !is_reached[task.m - 1 - column]),
            );
        }
        let extra = task.lengths(task.indices[0]).iter().sum::<usize>() as f64;
        let pairs = f[0] / (task.m + 1) as f64 * g[0] / (task.n + 1) as f64;
        let bezout = Bulk {
            terms: (pairs * 0.7 * task.n as f64).min(self.minor([1.0, 1.0]).terms * 2.0),
            ..self.minor([1.0, 1.0])
        };
        let shifted = Bulk { terms: g[0] / (task.n + 1) as f64, ..self.minor([0.0, 1.0]) };
        // The products of one minor are summed in place, which lowers their cost. Unless the minors
        // fill their box, they also lack most of the terms that the bounds allow.
        let points = self.group.extent.terms(self.group.homogeneous.is_some());
        let share = if 2.0 * self.bulk(task.indices[0]).terms > points { 0.6 } else { 0.15 };
        let level = |k: usize| {
            let rows = |k: usize| [k.saturating_sub(banded) as f64, k as f64];
            let taken = taken[k.min(banded)];
            let (open, chosen) =
                (((height - 1).min(k + task.n) - taken) as f64, (k - taken) as f64);
            let count = binomial(open, chosen) + extra * binomial(open, chosen - 1.0);
            if binomial(open + 1.0, chosen) > MOST_MINORS {
                return f64::INFINITY;
            }
            let entry = if k <= banded { shifted } else { bezout };
            let minor = self.minor(rows(k - 1));
            let each = match is_numeric {
                true => 0.7 * estimate::integer_product(entry.bits, minor.bits),
                false => share * estimate::product(entry, minor, self.extent(rows(k)).volume()),
            };
            count
                * (k.min(if k <= banded { task.n + 1 } else { k }) as f64
                    * entry.terms.min(1.0)
                    * (250.0 + each)
                    + 600.0)
        };
        let entries = 2.0 * pairs * (task.m * (task.n - task.indices[0])) as f64;
        let building =
            if is_numeric { entries * self.product([1.0, 0.0], [0.0, 1.0]) } else { 0.0 };
        building + (1..=height).map(level).sum::<f64>()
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

/// Sparse input often has an abnormal sequence, which one image shows; else it is taken as normal.
fn remainders(task: &Task) -> Result<Vec<Remainder>> {
    const MOST_WORK: usize = 3_000_000;
    let mut found = vec![(task.n, task.g.len().min(task.n + 1))];
    if task.density() < 0.5 {
        let budget = task.ring.budget();
        let field = WordResidues {
            modulus: Modulus::new(proth::primes(1, budget)?[0]),
            budget: budget.clone(),
        };
        let (p, mut random) = (field.modulus, Random::new(0));
        let point: Vec<u64> = (0..task.ring.variables())
            .map(|v| if v == task.x { 1 } else { random.below(p.value()) })
            .collect();
        let image = |poly: &Poly, degree: usize| {
            let mut dense = vec![0; degree + 1];
            for (exponents, c) in poly.terms() {
                let value = exponents
                    .iter()
                    .zip(&point)
                    .fold(p.residue(c), |value, (&e, &base)| p.mul(value, p.pow(base, e)));
                dense[exponents[task.x] as usize] = p.add(dense[exponents[task.x] as usize], value);
            }
            dense[degree] = dense[degree].max(1);
            dense
        };
        let mut euclid =
            Euclid::new(&field, image(task.f, task.m), image(task.g, task.n), usize::MAX);
        let mut work = 0;
        while euclid.b.len() > task.indices[0] + 1 && work < MOST_WORK {
            work += euclid.b.len();
            euclid.run_below(euclid.b.len() - 1)?;
            found.push((
                euclid.b.len().saturating_sub(1),
                euclid.b.iter().filter(|&&c| c != 0).count(),
            ));
        }
    }
    let last = found[found.len() - 1].0;
    found.extend((task.indices[0]..last).rev().map(|degree| (degree, degree + 1)));
    Ok(found)
}
