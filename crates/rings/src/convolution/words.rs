//! Products of dense polynomials modulo a word: the choice of method.

use crate::ring::products::product_length;
use crate::tuning::Costs;
use crate::{Budget, Modulus, Result, Shared, Sums, ntt, rows};

/// Nanoseconds for the schoolbook product of words: by rows, and by dot products.
fn schoolbook_costs(costs: &Costs, modulus: Modulus, a: usize, b: usize) -> (f64, f64) {
    (
        rows::cost(costs, modulus, a.min(b), a.max(b)),
        costs.dot_product * a as f64 * b as f64 + costs.dot_reduction * (a + b) as f64,
    )
}

fn schoolbook_cost(costs: &Costs, modulus: Modulus, a: usize, b: usize) -> f64 {
    let (by_rows, by_dots) = schoolbook_costs(costs, modulus, a, b);
    by_rows.min(by_dots)
}

/// `target += a b`, cut to the length of `target`.
fn add_schoolbook(costs: &Costs, modulus: Modulus, target: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (by_rows, by_dots) = schoolbook_costs(costs, modulus, a.len(), b.len());
    if by_rows < by_dots {
        return rows::add_product(modulus, target, short, long);
    }
    for (k, entry) in target.iter_mut().enumerate() {
        *entry = modulus.add(*entry, rows::coefficient(modulus, a, b, k));
    }
}

/// Nanoseconds for a product of polynomials of these lengths.
pub fn cost(costs: &Costs, modulus: Modulus, a: usize, b: usize) -> f64 {
    schoolbook_cost(costs, modulus, a, b).min(ntt::cost(costs, modulus, 3, product_length(a, b)))
}

pub fn product(modulus: Modulus, a: &[u64], b: &[u64], budget: &Budget) -> Result<Vec<u64>> {
    budget.check()?;
    let costs = budget.costs();
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let length = product_length(a.len(), b.len());
    if length > ntt::LONGEST || long.len() > 8 * short.len().max(1 << 10) {
        let (low, high) = long.split_at(long.len() / 2);
        let mut sum = product(modulus, short, low, budget)?;
        sum.resize(length, 0);
        let upper = sum.iter_mut().skip(low.len()).zip(product(modulus, short, high, budget)?);
        upper.for_each(|(t, c)| *t = modulus.add(*t, c));
        return Ok(sum);
    }
    if short.len() < 8
        || schoolbook_cost(costs, modulus, a.len(), b.len()) < ntt::cost(costs, modulus, 3, length)
    {
        let mut product = vec![0; length];
        add_schoolbook(costs, modulus, &mut product, a, b);
        return Ok(product);
    }
    let sums = match std::ptr::eq(a, b) {
        true => Sums { operands: &[a], pairs: &[&[(0, 0)]], length },
        false => Sums { operands: &[a, b], pairs: &[&[(0, 1)]], length },
    };
    Ok(ntt::convolve_sums(modulus, sums, (0, &mut Shared::first(0)), budget)?.swap_remove(0))
}

/// For sums that a transform is long enough for.
pub(crate) fn sums(
    modulus: Modulus,
    sums: Sums<u64>,
    (skipped, shared): (usize, &mut Shared),
    budget: &Budget,
) -> Result<Vec<Vec<u64>>> {
    let costs = budget.costs();
    let products = sums.pairs.iter().copied().flatten();
    let direct: f64 = products
        .map(|&(i, j)| {
            schoolbook_cost(costs, modulus, sums.operands[i].len(), sums.operands[j].len())
        })
        .sum();
    let transforms = sums.operands.len() + sums.pairs.len();
    if direct < ntt::cost(costs, modulus, transforms, sums.length) {
        let sum = |pairs: &&[(usize, usize)]| {
            let mut total = vec![0; sums.length];
            for &(i, j) in *pairs {
                add_schoolbook(costs, modulus, &mut total, sums.operands[i], sums.operands[j]);
            }
            total.drain(..skipped);
            budget.check().map(|()| total)
        };
        return sums.pairs.iter().map(sum).collect();
    }
    ntt::convolve_sums(modulus, sums, (skipped, shared), budget)
}
