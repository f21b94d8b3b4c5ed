//! Seeded random input for the tests.

use crate::{Poly, PolyRing};
use habicht_rings::testing::budgets;
use habicht_rings::{Budget, Integer, Random, Result, Ring, proth};

pub fn ring(variables: usize, modulus: Option<Integer>) -> PolyRing {
    PolyRing::new(variables, modulus, Budget::default())
}

/// The same ring, under another budget and so another tuning.
pub fn under(ring: &PolyRing, budget: &Budget) -> PolyRing {
    PolyRing::new(ring.variables(), ring.base().clone(), budget.clone())
}

/// The ring under one of the [`budgets`].
pub fn tuned(ring: PolyRing, random: &mut Random) -> PolyRing {
    under(&ring, &pick(random, &budgets()))
}

pub fn pick<T: Clone>(random: &mut Random, choices: &[T]) -> T {
    choices[random.below(choices.len() as u64) as usize].clone()
}

/// At most `terms` terms, with exponents up to `degree` and coefficients of `bits` bits.
pub fn poly(ring: &PolyRing, random: &mut Random, terms: u64, degree: u64, bits: u64) -> Poly {
    let mut term = |_| {
        let exponents: Vec<u64> = (0..ring.variables()).map(|_| random.below(degree + 1)).collect();
        (exponents, random.signed_bits(bits))
    };
    ring.reduce(Poly::from_terms(ring.variables(), (0..terms).map(&mut term)))
}

/// Two nonzero polynomials of degree about `degree` in `x`, often with the features that trouble
/// subresultants: gaps, common factors, contents, powers of `x` and vanishing leading terms.
pub fn pair(
    ring: &PolyRing,
    random: &mut Random,
    x: usize,
    degree: u64,
    bits: u64,
) -> Result<(Poly, Poly)> {
    let (density, stride) = (pick(random, &[1, 1, 1, 2, 3]), pick(random, &[1, 1, 1, 1, 1, 2, 3]));
    let homogeneous = random.below(6) == 0;
    let first_prime = Integer::from(proth::primes(1, ring.budget())?[0]);
    let one = |random: &mut Random, degree: u64| loop {
        let degree =
            random.below(degree / stride + 1).max(random.below(degree / stride + 1)) * stride;
        let mut terms = Vec::new();
        for power in (0..=degree).step_by(stride as usize) {
            for _ in
                0..u64::from(power == degree || random.below(density) == 0) * (1 + random.below(2))
            {
                let mut exponents: Vec<u64> =
                    (0..ring.variables()).map(|_| random.below(2)).collect();
                if homogeneous {
                    exponents.fill(0);
                    (0..degree - power).for_each(|_| {
                        exponents[(x + 1 + random.below(2) as usize) % ring.variables()] += 1
                    });
                }
                exponents[x] = power;
                // Some coefficients vanish in one lane only.
                let lane =
                    if bits > 40 && random.below(5) == 0 { &first_prime } else { &Integer::ONE };
                terms.push((exponents, random.signed_bits(bits) * lane));
            }
        }
        let poly = ring.reduce(Poly::from_terms(ring.variables(), terms));
        if !poly.is_zero() {
            return poly;
        }
    };
    let (f, g) = (one(random, degree), one(random, degree));
    let (f, g) = match random.below(8) {
        0 | 1 => {
            let common = one(random, 2);
            (ring.mul(&f, &common)?, ring.mul(&g, &common)?)
        }
        2 => (ring.add(&ring.mul(&g, &one(random, 2))?, &one(random, degree / 2)), g),
        3 => (ring.mul(&f, &one(random, 0))?, ring.mul(&g, &ring.variable(x))?),
        _ => (f, g),
    };
    if f.is_zero() || g.is_zero() { pair(ring, random, x, degree, bits) } else { Ok((f, g)) }
}
