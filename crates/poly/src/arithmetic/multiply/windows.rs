//! Multiplication by windows: ranges of the result's monomials, each small enough for the cache
//! and independent of the others. For one term of the short operand, the terms of the long one
//! that land in a window are consecutive.

use super::SumOfProducts;
use super::accumulator::{Accumulator, Triple, Words};
use super::key::Key;
use crate::sparse::Kronecker;
use crate::sparse::Poly;
use crate::sparse::layout::Monomial;
use habicht_rings::{Integer, Random, Result, Ring, parallel};
use hashbrown::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub const ARRAY_SLOTS: u64 = 1 << 13;
const PRODUCTS_PER_TABLE: f64 = 12_000.0;
const SAMPLES_PER_TABLE: usize = 8;

/// Accumulates in arrays if there is a kronecker, else in hash tables.
pub fn accumulate(products: &SumOfProducts, kronecker: Option<&Kronecker>) -> Result<Poly> {
    fn run<A: Accumulator>(
        products: &SumOfProducts,
        kronecker: Option<&Kronecker>,
    ) -> Result<Poly> {
        match (kronecker, products.layout.words()) {
            (Some(kronecker), _) => in_arrays::<A>(products, kronecker),
            (None, 1) => in_tables::<u64, A>(products),
            (None, 2) => in_tables::<u128, A>(products),
            (None, _) => in_tables::<Monomial, A>(products),
        }
    }
    match products.bits {
        [_, _, ..64] => run::<i64>(products, kronecker),
        [..64, ..64, ..128] => run::<i128>(products, kronecker),
        [..64, ..64, _] => run::<Triple>(products, kronecker),
        [_, _, ..256] => run::<Words<4>>(products, kronecker),
        [_, _, ..512] => run::<Words<8>>(products, kronecker),
        _ => run::<Integer>(products, kronecker),
    }
}

type Terms<K, A> = Vec<(K, <A as Accumulator>::Factor)>;

/// The short and the long operand of each product.
struct Operands<K, A: Accumulator>(Vec<[Terms<K, A>; 2]>);

impl<K: Key, A: Accumulator> Operands<K, A> {
    fn new(products: &SumOfProducts, key: impl Fn(&[u64]) -> K) -> Self {
        let load = |poly: &Poly, negated: bool| {
            let factor = |c: &Integer| if negated { A::factor(&-c) } else { A::factor(c) };
            let keys = poly.monomials.chunks(products.layout.words()).map(&key);
            keys.zip(poly.coefficients.iter().map(factor)).collect()
        };
        Operands(
            products
                .pairs
                .iter()
                .map(|p| [load(&p.short, p.negated), load(&p.long, false)])
                .collect(),
        )
    }

    /// Calls `row` with each short term and the long terms that take it into `start..end`.
    #[inline]
    fn for_each_row(
        &self,
        products: &SumOfProducts,
        (start, end): (Option<&K>, Option<&K>),
        mut row: impl FnMut(&(K, A::Factor), &[(K, A::Factor)]),
    ) -> Result<()> {
        let steps_between_checks = (1e6 / products.step_cost()) as usize + 1;
        let mut steps = 0;
        for [short, long] in &self.0 {
            let (mut from, mut to) = (if start.is_some() { long.len() } else { 0 }, long.len());
            for term in short {
                let below = |bound: &K, within: usize| {
                    gallop(&long[..within], |(key, _)| term.0.times(key) < *bound)
                };
                to = end.map_or(to, |end| below(end, to));
                from = start.map_or(from, |start| below(start, from.min(to)));
                if to == 0 {
                    break;
                }
                for piece in long[from..to].chunks(steps_between_checks) {
                    row(term, piece);
                    steps += piece.len();
                    if steps >= steps_between_checks {
                        steps = 0;
                        products.ring.budget().check()?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Keys that cut the products into `count` windows of about equal work.
    fn boundaries(&self, products: &SumOfProducts, count: usize) -> Vec<K> {
        let (mut random, mut samples) = (Random::new(0), Vec::new());
        for [short, long] in &self.0 {
            let share = short.len() as f64 * long.len() as f64 / products.work;
            for _ in 0..(share * ((count - 1) * SAMPLES_PER_TABLE) as f64).ceil() as usize {
                let [a, b] =
                    [short, long].map(|terms| &terms[random.below(terms.len() as u64) as usize].0);
                samples.push(a.times(b));
            }
        }
        samples.sort_unstable();
        samples.into_iter().skip(SAMPLES_PER_TABLE / 2).step_by(SAMPLES_PER_TABLE).collect()
    }
}

/// The partition point of `items`, sought from the end, where it usually is.
#[inline]
fn gallop<T>(items: &[T], is_before: impl Fn(&T) -> bool) -> usize {
    let (mut end, mut step) = (items.len(), 1);
    while end >= step && !is_before(&items[end - step]) {
        (end, step) = (end - step, 2 * step);
    }
    let start = (end + 1).saturating_sub(step);
    start + items[start..end].partition_point(is_before)
}

fn in_arrays<A: Accumulator>(products: &SumOfProducts, kronecker: &Kronecker) -> Result<Poly> {
    let operands =
        Operands::<u64, A>::new(products, |monomial| kronecker.index(products.layout, monomial));
    let cost = products.work * products.step_cost();
    let slots =
        if cost > 1e6 { ARRAY_SLOTS.min(kronecker.size().div_ceil(16)) } else { ARRAY_SLOTS };
    let finish = finisher::<A>(products);
    join_windows(products, kronecker.size().div_ceil(slots) as usize, cost, &|window| {
        let start = window as u64 * slots;
        let end = kronecker.size().min(start + slots);
        let mut sums = Vec::new();
        operands.for_each_row(products, (Some(&start), Some(&end)), |(key, a), row| {
            if sums.is_empty() {
                sums = vec![A::ZERO; (end - start) as usize];
            }
            let (offset, sums) = (key.wrapping_sub(start), &mut sums[..]);
            for (key, b) in row {
                sums[offset.wrapping_add(*key) as usize].add_product(a, b);
            }
        })?;
        let nonzero = (start..).zip(sums).filter(|(_, sum)| !sum.is_zero());
        Ok(kronecker.gather(products.layout, nonzero.map(|(index, sum)| (index, finish(sum)))))
    })
}

fn in_tables<K: Key, A: Accumulator>(products: &SumOfProducts) -> Result<Poly> {
    let operands = Operands::<K, A>::new(products, K::load);
    let cost = products.work * (products.step_cost() + 10.0);
    // Each window looks at every short term, which must stay a small part of its work.
    let count =
        (cost / 10.0 / PRODUCTS_PER_TABLE).min(products.work / (16.0 * products.short_terms()));
    let boundaries = operands.boundaries(products, count.max(1.0) as usize);
    let capacity = (products.work / 4.0 / count.max(1.0)).min(4.0 * PRODUCTS_PER_TABLE) as usize;
    let finish = finisher::<A>(products);
    join_windows(products, boundaries.len() + 1, cost, &|window| {
        let range =
            (window.checked_sub(1).map(|before| &boundaries[before]), boundaries.get(window));
        let mut table: HashMap<K, A> = HashMap::with_capacity(capacity);
        operands.for_each_row(products, range, |(left, a), row| {
            for (right, b) in row {
                table.entry(left.times(right)).or_insert(A::ZERO).add_product(a, b);
            }
        })?;
        let mut sums: Vec<(K, A)> = table.into_iter().filter(|(_, sum)| !sum.is_zero()).collect();
        sums.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut part = Poly::with_capacity(products.layout, sums.len());
        for (key, sum) in sums {
            let coefficient = finish(sum);
            if !coefficient.is_zero() {
                key.store(&mut part.monomials);
                part.coefficients.push(coefficient);
            }
        }
        Ok(part)
    })
}

/// Turns a finished sum into a coefficient of the ring.
fn finisher<'a, A: Accumulator>(products: &SumOfProducts<'a>) -> impl Fn(A) -> Integer + 'a {
    let (word, modulus) = (products.ring.base().word(), products.ring.base().modulus());
    move |sum| match (word, modulus) {
        (Some(word), _) => sum.residue(word).into(),
        (None, Some(modulus)) => sum.value().mod_floor(modulus),
        (None, None) => sum.value(),
    }
}

fn join_windows(
    products: &SumOfProducts,
    count: usize,
    nanoseconds: f64,
    window: &(dyn Fn(usize) -> Result<Poly> + Sync),
) -> Result<Poly> {
    if count == 1 {
        return window(0);
    }
    let budget = products.ring.budget();
    let (task, terms) = (budget.task("Multiplication", count as u64), AtomicUsize::new(0));
    let parts = parallel::map(count, nanoseconds, |index| {
        let part = window(index)?;
        budget.check_terms((terms.fetch_add(part.len(), Relaxed) + part.len()) as f64)?;
        task.advance(1)?;
        Ok(part)
    })?;
    let mut sum = Poly::with_capacity(products.layout, terms.into_inner());
    for part in parts {
        sum.monomials.extend(part.monomials);
        sum.coefficients.extend(part.coefficients);
    }
    Ok(sum)
}
