//! What each method for the minors is expected to take, in nanoseconds on one thread.

use super::{DetMethod, Elimination};
use crate::Poly;
use crate::estimate::{self, Bulk, Estimate, Prices};
use crate::images::Problem;
use crate::matrix::{Matrix, minors};
use habicht_rings::Ring;
use hashbrown::HashSet;

/// For nested minors, elimination and images.
pub fn estimates(
    matrix: &Matrix<Poly>,
    problem: &Problem<Elimination>,
) -> [Estimate<DetMethod>; 3] {
    let (height, width, group) = (matrix.height(), matrix.width(), &problem.groups[0]);
    let (n, costs) = (height as f64, problem.ring.budget().costs());
    let with_images = |minors: f64, elimination: f64| {
        [
            Estimate::new(DetMethod::Minors, minors),
            Estimate::new(DetMethod::Elimination, elimination),
            Estimate::new(DetMethod::Modular, problem.cost()),
        ]
    };
    let prices =
        Prices::new(problem.ring.base(), problem.ring.budget(), problem.variables.is_empty());
    // An entry takes a sum of two products, and a division.
    let update = |[before, own, next]: [Bulk; 3], square: Bulk| {
        prices.products(2.0, [own; 2], square) + prices.quotient(square, [before, next])
    };
    if problem.variables.is_empty() {
        let minor = |k: f64| Bulk::number(group.bits * k / n);
        let step = |k: f64| {
            (n - k) * (width as f64 - k) * update([k - 1.0, k, k + 1.0].map(minor), minor(2.0 * k))
        };
        return with_images(f64::INFINITY, (1..height).map(|k| step(k as f64)).sum());
    }
    let nonzero = matrix.entries().filter(|entry| !entry.is_zero()).count() as f64;
    let terms = matrix.entries().map(|entry| entry.len() as f64).sum::<f64>() / nonzero;
    let monomials: HashSet<Vec<u64>> =
        matrix.entries().flat_map(Poly::terms).map(|term| term.0).collect();
    let (per_row, outline) = (nonzero / n, group.outline());
    let modulus_bits = problem.ring.base().bits(f64::INFINITY);
    let minor = |order: usize| {
        let (k, share) = (order as f64, order as f64 / n);
        let permutations: f64 = (1..=order).map(|i| terms * (i as f64).min(per_row)).product();
        // Entries that each have few of the monomials reach few of their products.
        let kinds = monomials.len() as f64;
        let reached = estimate::multisets(kinds, k) * (terms / kinds).min(1.0);
        let terms = estimate::distinct(costs, permutations.min(reached), outline.terms(share));
        Bulk { terms, bits: (group.bits * share).min(modulus_bits), volume: outline.volume(share) }
    };
    let bulks: Vec<Bulk> = (0..=height).map(minor).collect();
    let entry = Bulk { terms, ..bulks[1] };
    let levels = minors::level_sizes(height, width, |i, j| !matrix[i][j].is_zero());
    let expansion = |(k, &count): (usize, &f64)| match count < minors::MOST_MINORS {
        true => {
            let products = per_row.min(k as f64 + 1.0);
            count
                * (costs.minor
                    + costs.minor_product * products
                    + prices.products(products, [entry, bulks[k]], bulks[k + 1]))
        }
        false => f64::INFINITY,
    };
    let step = |k: usize| {
        let share = 2.0 * k as f64 / n;
        let terms = estimate::distinct(costs, bulks[k].terms.powi(2), outline.terms(share));
        let square = Bulk { terms, bits: 2.0 * bulks[k].bits, volume: outline.volume(share) };
        let both = update([bulks[k - 1], bulks[k], bulks[k + 1]], square);
        ((height - k) * (width - k)) as f64
            * (per_row * per_row / n).min(1.0).max(1.0 / (height - k) as f64)
            * both
    };
    with_images(levels.iter().enumerate().map(expansion).sum(), (1..height).map(step).sum())
}
