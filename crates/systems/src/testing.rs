//! Seeded random systems.

use habicht_poly::testing::poly;
use habicht_poly::{Poly, PolyRing};
use habicht_rings::{Random, Ring};

/// Short polynomials of low degree, some with common or repeated factors.
pub fn system(ring: &PolyRing, random: &mut Random, count: u64, bits: u64) -> Vec<Poly> {
    let shared = poly(ring, random, 2, 1, 2);
    let member = |_| {
        let f = poly(ring, random, 4, 2, bits);
        let degrees = f.total_degrees();
        let f = f.filter_terms(|term| degrees[term] <= 3);
        if random.below(5) == 0 { ring.mul(&f, &shared).unwrap() } else { f }
    };
    (0..count).map(member).collect()
}
