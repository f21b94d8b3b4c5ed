//! The order in which variables get values.

use crate::formula::{Id, Store};

/// The variables in the order of lifting, so that the last is projected away first. The variants
/// are different estimates of which is cheapest to project; from the fourth on they are shuffled.
pub fn ordered(store: &Store, polys: &[Id], variables: &[usize], variant: usize) -> Vec<usize> {
    // The highest degree, the highest total degree of its terms, their number, the sum of degrees.
    let mut measures = vec![[0_u64; 4]; store.ring().variables()];
    for &id in polys {
        let entry = store.entry(id);
        for term in &entry.terms {
            let total = term.powers.iter().fold(0, |sum, power| power.1.saturating_add(sum));
            for &(x, exponent) in &term.powers {
                let [degree, term_degree, terms, _] = &mut measures[x];
                // A polynomial in one variable costs nothing, wherever that stands.
                if entry.variables.len() > 1 {
                    (*degree, *term_degree) = (exponent.max(*degree), total.max(*term_degree));
                    *terms += 1;
                }
            }
        }
        for &x in &entry.variables {
            measures[x][3] = measures[x][3].saturating_add(entry.degree(x));
        }
    }
    let (mut order, mut random) = (variables.to_vec(), habicht_rings::Random::new(variant as u64));
    order.sort_by_cached_key(|&x| {
        let [degree, term_degree, terms, sum] = measures[x];
        std::cmp::Reverse(match variant {
            0 => [degree, term_degree, terms],
            1 => [sum, terms, x as u64],
            2 => [0; 3],
            _ => [degree.saturating_add(1).saturating_mul(16 + random.below(64)), 0, 0],
        })
    });
    order
}
