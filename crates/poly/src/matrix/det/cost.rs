//! What each method for the minors is expected to take, in nanoseconds on one thread.

use super::{DetMethod, Elimination};
use crate::Poly;
use crate::estimate::{self, Bulk, Estimate};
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
    if problem.variables.is_empty() {
        // An entry takes two products, and a division that costs two more.
        let entry = |bits: f64| 4.0 * costs.integer_product(bits, bits);
        let step = |k: f64| (n - k) * (width as f64 - k) * entry(group.bits * k / n);
        return with_images(f64::INFINITY, (1..height).map(|k| step(k as f64)).sum());
    }
    let nonzero = matrix.entries().filter(|entry| !entry.is_zero()).count() as f64;
    let terms = matrix.entries().map(|entry| entry.len() as f64).sum::<f64>() / nonzero;
    let monomials: HashSet<Vec<u64>> =
        matrix.entries().flat_map(Poly::terms).map(|term| term.0).collect();
    let per_row = nonzero / n;
    let modulus_bits = problem.ring.base().bits(f64::INFINITY);
    let minor = |order: usize| {
        let (k, share) = (order as f64, order as f64 / n);
        let extent = group.extent.scaled(share);
        let permutations: f64 = (1..=order).map(|i| terms * (i as f64).min(per_row)).product();
        let points = extent.terms(group.homogeneous.is_some());
        // Entries that each have few of the monomials reach few of their products.
        let kinds = monomials.len() as f64;
        let reached = estimate::multisets(kinds, k) * (terms / kinds).min(1.0);
        let terms = points.min(permutations).min(reached).max(1.0);
        Bulk { terms, bits: (group.bits * share).min(modulus_bits), volume: extent.volume() }
    };
    let bulks: Vec<Bulk> = (0..=height).map(minor).collect();
    let entry = Bulk { terms, ..bulks[1] };
    let levels = minors::level_sizes(height, width, |i, j| !matrix[i][j].is_zero());
    let expansion = |(k, &count): (usize, &f64)| match count < minors::MOST_MINORS {
        true => {
            let (products, volume) = (per_row.min(k as f64 + 1.0), bulks[k + 1].volume);
            // The products of one minor are summed in place, and share the cost of its terms.
            let apart = products * estimate::product(costs, entry, bulks[k], volume);
            let row = Bulk { terms: products * terms, ..entry };
            count
                * apart.min(
                    costs.product_setup * products
                        + estimate::product(costs, row, bulks[k], volume),
                )
        }
        false => f64::INFINITY,
    };
    let step = |k: usize| {
        let volume = group.extent.scaled(2.0 * k as f64 / n).volume();
        let both = 2.0 * estimate::product(costs, bulks[k], bulks[k], volume)
            + 2.0 * estimate::product(costs, bulks[k + 1], bulks[k - 1], volume);
        ((height - k) * (width - k)) as f64
            * (per_row * per_row / n).min(1.0).max(1.0 / (height - k) as f64)
            * both
    };
    with_images(levels.iter().enumerate().map(expansion).sum(), (1..height).map(step).sum())
}
