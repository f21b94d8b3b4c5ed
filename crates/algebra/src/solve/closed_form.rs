//! The complex zeros of one polynomial, in radicals where a factor is quadratic or has two terms.

use super::line::is_rational;
use crate::coefficients::Coefficients;
use crate::factor::factor;
use habicht_poly::{Fraction, Poly, ZeroTest};
use habicht_rings::{Integer, Product, Result, Ring};

/// The zeros of one factor.
pub enum Zeros {
    Single(Fraction),
    /// All roots of this index of a quotient.
    Radicals {
        radicand: Fraction,
        index: u64,
    },
    /// `(centre ± radicand^(1/2))/denominator`.
    Pair {
        centre: Poly,
        radicand: Poly,
        denominator: Poly,
    },
    /// A factor with no formula here.
    Other(Poly),
}

/// The zeros of a nonzero polynomial with their multiplicities. The leading coefficient of each
/// factor is given the sign that `is_positive` asks for.
pub fn zeros(
    coefficients: &Coefficients,
    f: &Poly,
    x: usize,
    is_positive: impl Fn(&Poly) -> bool,
) -> Result<Vec<(Zeros, i64)>> {
    let (ring, mut found) = (coefficients.ring(), Vec::new());
    let is_binomial = |f: &Poly| {
        let degree = f.degree(x);
        f.exponents_of(x).all(|e| e == 0 || e == degree)
    };
    ring.budget().check_list_length(f.degree(x) as f64)?;
    // Factoring x^n - 1 would hide that its zeros are radicals.
    let factors = match is_rational(f, x) && is_binomial(f) {
        true => vec![(f.clone(), 1)],
        false => factor(ring, f)?.factors,
    };
    for (f, multiplicity) in factors {
        let f = coefficients.trim(f, x)?;
        let f = if is_positive(&f.leading_coefficient_in(x)) { f } else { -f };
        let c = |k| f.coefficient_of(x, k);
        let zeros = match f.degree(x) {
            0 => continue,
            1 => Zeros::Single(Fraction::new(-c(0), c(1))),
            index if is_binomial(&f) => {
                Zeros::Radicals { radicand: Fraction::new(-c(0), c(index)), index }
            }
            2 if !is_rational(&f, x) => quadratic(coefficients, [c(2), c(1), c(0)])?,
            _ => Zeros::Other(f),
        };
        found.push((zeros, multiplicity));
    }
    Ok(found)
}

/// The quadratic formula, with the 2 cancelled where the middle coefficient is even.
fn quadratic(coefficients: &Coefficients, [a, b, c]: [Poly; 3]) -> Result<Zeros> {
    let (ring, two) = (coefficients.ring(), Integer::from(2));
    let [a, b, c] = match b.content(ring.budget())?.is_even() {
        true => [a, b.div_integer(&two), c],
        false => [a.scale(&two), b, c.scale(&two)],
    };
    let radicand = ring.sum_of_products(&[Product::plus(&b, &b), Product::minus(&a, &c)])?;
    Ok(Zeros::Pair { centre: -b, radicand, denominator: a })
}
