//! Images for coefficients with radicals `t^n = c`. Modulo primes at which every such equation
//! has n roots, the conjugates are all the points that are needed, however high the degree in `t`
//! would grow.

use crate::gcd::split_into_roots;
use crate::images::{Image, Kernel, Primes, Problem};
use crate::quotient::{Quotient, Relation};
use crate::{Poly, PolyRing};
use habicht_rings::lanes::{Lanes, Mask, PRIME_BITS, USUAL_LANES};
use habicht_rings::proth::{self, WordPrimes};
use habicht_rings::{Budget, Crt, Integer, Modulus, Random, Result, Ring, WordResidues};

/// Primes are too rare if they must split radicals of more than this degree over Q.
const MOST_RARITY: f64 = 2000.0;

struct Radical {
    variable: usize,
    index: usize,
    radicand: Integer,
}

pub struct Radicals<'a> {
    quotient: Quotient<'a>,
    radicals: Vec<Radical>,
}

impl<'a> Radicals<'a> {
    /// The pure radicals that occur in `inputs`; `None` if there are none that this can serve.
    pub fn new<'b>(
        ring: &'a PolyRing,
        relations: &'a [Relation],
        inputs: impl Iterator<Item = &'b Poly> + Clone,
    ) -> Option<Self> {
        let pure = |(variable, relation): &Relation| {
            let radicand = -relation.coefficient_of(*variable, 0).as_constant()?;
            let occurs = inputs.clone().any(|input| input.degree(*variable) > 0);
            let index = relation.degree(*variable) as usize;
            (occurs && relation.len() == 2 && !radicand.is_zero()).then_some(Radical {
                variable: *variable,
                index,
                radicand,
            })
        };
        let found = Radicals {
            quotient: Quotient { ring, relations },
            radicals: relations.iter().filter_map(pure).collect(),
        };
        (ring.base().is_integers() && !found.radicals.is_empty() && found.rarity() <= MOST_RARITY)
            .then_some(found)
    }

    /// One prime in at most about so many splits them all.
    fn rarity(&self) -> f64 {
        self.radicals
            .iter()
            .map(|r| r.index as f64 * (r.index >> r.index.trailing_zeros()) as f64)
            .product()
    }

    fn conjugates(&self) -> usize {
        self.radicals.iter().map(|radical| radical.index).product()
    }

    /// A polynomial without the radicals whose coefficients bound those of every conjugate. Bounds
    /// that hold for it hold for each component of the true results.
    pub fn majorant(&self, poly: &Poly) -> Poly {
        let sizes: Vec<Integer> = self
            .radicals
            .iter()
            .map(|r| (r.radicand.abs() - 1).nth_root(r.index as u32) + 1)
            .collect();
        let term = |(mut exponents, c): (Vec<u64>, &Integer)| {
            let powers = self
                .radicals
                .iter()
                .zip(&sizes)
                .map(|(r, size)| size.pow(std::mem::take(&mut exponents[r.variable])));
            let coefficient = powers.fold(c.abs(), |product, power| product * power);
            (exponents, coefficient)
        };
        Poly::from_terms(poly.variables(), poly.terms().map(term))
    }

    /// Estimated nanoseconds, given the problem for the majorants; infinite if the primes that
    /// split the radicals may run out.
    pub fn cost<K: Kernel>(&self, problem: &Problem<K>) -> f64 {
        let costs = self.quotient.budget().costs();
        let primes = problem.groups[0].bits / f64::from(PRIME_BITS) + (1 + USUAL_LANES) as f64;
        if 2.0 * primes * self.rarity() > proth::AVAILABLE as f64 {
            return f64::INFINITY;
        }
        let search = costs.splitting_prime * self.rarity()
            + costs.splitting_roots * self.radicals.len() as f64;
        costs.conjugate * self.conjugates() as f64 * problem.cost() + primes * search
    }

    /// Solves the problem for the majorants with `inputs` in their place.
    pub fn solve<K: Kernel>(
        &self,
        problem: Problem<K>,
        inputs: Vec<Poly>,
    ) -> Result<Vec<Vec<Poly>>> {
        let Problem { ring, kernel, variables, mut groups, .. } = problem;
        let conjugates = self.conjugates();
        let (primes, nodes) =
            self.primes(groups.iter().map(|group| group.bits).fold(0.0, f64::max))?;
        // Other relations would bring in sizes and variables that the majorants do not have.
        let is_own = |relation: &&Relation| self.radicals.iter().any(|r| r.variable == relation.0);
        let own = Vec::from_iter(self.quotient.relations.iter().filter(is_own).cloned());
        let (quotient, mut components) = (Quotient { ring, relations: &own }, Vec::new());
        for input in inputs {
            let reduced = vec![quotient.reduce(input)?];
            let parts = self.radicals.iter().rev().fold(reduced, |parts, r| {
                parts
                    .iter()
                    .flat_map(|part| {
                        (0..r.index as u64).map(|e| part.coefficient_of(r.variable, e))
                    })
                    .collect()
            });
            components.extend(parts);
        }
        components.extend(nodes.iter().map(|node| ring.integer(node)));
        let counts = groups.iter().map(|group| group.count).collect();
        for group in &mut groups {
            group.count *= conjugates;
            group.homogeneous = group
                .homogeneous
                .take()
                .map(|totals| totals.into_iter().flat_map(|t| vec![t; conjugates]).collect());
        }
        let kernel =
            Conjugates { kernel, counts, indices: self.radicals.iter().map(|r| r.index).collect() };
        let found = Problem {
            ring,
            kernel,
            inputs: components,
            variables,
            groups,
            primes: Primes::Given(primes),
        }
        .solve()?;
        let join = |parts: Vec<Poly>, r: &Radical| {
            parts
                .chunks(r.index)
                .map(|all| Poly::from_dense(ring.variables(), r.variable, all))
                .collect()
        };
        Ok(found.into_iter().map(|parts| self.radicals.iter().fold(parts, join)).collect())
    }

    /// Enough primes that split the radicals, and integers that are their conjugates modulo each.
    fn primes(&self, bits: f64) -> Result<(Vec<u64>, Vec<Integer>)> {
        let budget = self.quotient.budget();
        let (mut roots, mut random) = (Vec::new(), Random::drawing(budget));
        let splits = |p: Modulus, r: &Radical| {
            let (order, index) = (p.value() - 1, r.index as u64);
            order.is_multiple_of(index) && p.pow(p.residue(&r.radicand), order / index) == 1
        };
        let primes = WordPrimes::new(budget).enough(bits, USUAL_LANES, |prime| {
            let modulus = Modulus::new(prime);
            if !self.radicals.iter().all(|r| splits(modulus, r)) {
                return Ok(false);
            }
            let field = WordResidues { modulus, budget: budget.clone() };
            let of_radical = |r: &Radical| {
                let mut equation = vec![0; r.index + 1];
                (equation[0], equation[r.index]) = (field.integer(&-&r.radicand), 1);
                split_into_roots(&field, &equation, &mut random)
            };
            let found: Option<Vec<_>> =
                self.radicals.iter().map(of_radical).collect::<Result<_>>()?;
            Ok(found.map(|found| roots.push(found.concat())).is_some())
        })?;
        let nodes = Crt::combine_rows(&primes, &roots, budget)?;
        Ok((primes, nodes))
    }
}

/// Runs a kernel on every conjugate. Each input and output has one component for each monomial in
/// the radicals, the first radical running fastest; the conjugates of each radical come last.
struct Conjugates<K> {
    kernel: K,
    /// The size of each of the kernel's groups.
    counts: Vec<usize>,
    indices: Vec<usize>,
}

impl<K> Conjugates<K> {
    /// Applies a square matrix along the axis of each radical, to every value's components.
    #[inline(always)]
    fn transform<L: Lanes>(&self, lanes: L, values: &mut [L::Vector], matrices: &[Vec<L::Vector>]) {
        let (mut stride, mut line) = (1, Vec::new());
        for (&n, matrix) in self.indices.iter().zip(matrices) {
            for block in values.chunks_mut(n * stride) {
                for offset in 0..stride {
                    line.clear();
                    line.extend(block[offset..].iter().step_by(stride).copied());
                    for (row, slot) in
                        matrix.chunks(n).zip(block[offset..].iter_mut().step_by(stride))
                    {
                        *slot = lanes.dot(
                            n,
                            #[inline(always)]
                            |i| (row[i], line[i]),
                        );
                    }
                }
            }
            stride *= n;
        }
    }
}

impl<K: Kernel> Kernel for Conjugates<K> {
    fn work(&self) -> f64 {
        self.indices.iter().product::<usize>() as f64 * self.kernel.work()
    }

    #[inline(always)]
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        let (total, one) = (self.indices.iter().product::<usize>(), lanes.constant(1));
        let (components, mut nodes) =
            inputs.split_at(inputs.len() - self.indices.iter().sum::<usize>());
        // With roots r, the value at r is the sum of a_e r^e, and n c a_e is the sum of value
        // r^(n-e).
        let (mut forward, mut backward, mut scale) = (Vec::new(), Vec::new(), one);
        for &n in &self.indices {
            let (mut there, mut back) = (vec![one; n * n], vec![one; n * n]);
            for (k, &root) in nodes[..n].iter().enumerate() {
                let mut power = one;
                for e in 0..n {
                    there[k * n + e] = power;
                    power = lanes.mul_tight(power, root);
                    back[(n - 1 - e) * n + k] = power;
                }
            }
            scale = lanes.mul(scale, lanes.mul(back[0], lanes.constant(n as u64)));
            nodes = &nodes[n..];
            forward.push(there);
            backward.push(back);
        }
        let mut values = components.to_vec();
        self.transform(lanes, &mut values, &forward);
        let Image { numerators, denominators, scratch } = image;
        let (mut diverged, mut divisors) = (0, Vec::new());
        for conjugate in 0..total {
            let inputs: Vec<L::Vector> =
                values[conjugate..].iter().step_by(total).copied().collect();
            let (mut above, mut below) =
                (vec![lanes.zero(); numerators.len() / total], vec![one; denominators.len()]);
            diverged |= self.kernel.run(
                lanes,
                &inputs,
                Image { numerators: &mut above, denominators: &mut below, scratch },
                budget,
            )?;
            numerators[conjugate..]
                .iter_mut()
                .step_by(total)
                .zip(above)
                .for_each(|(slot, value)| *slot = value);
            divisors.extend(below);
        }
        lanes.invert_all(&mut divisors);
        let mut outputs = numerators.chunks_mut(total);
        for (group, &count) in self.counts[..denominators.len()].iter().enumerate() {
            for output in (&mut outputs).take(count) {
                for (value, inverse) in
                    output.iter_mut().zip(divisors[group..].iter().step_by(denominators.len()))
                {
                    *value = lanes.mul_tight(*value, *inverse);
                }
            }
        }
        self.transform(lanes, numerators, &backward);
        denominators.fill(scale);
        Ok(diverged)
    }
}
