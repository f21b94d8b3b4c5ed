//! Division with remainder, where the coefficients may be rational functions.

use super::Fraction;
use habicht_poly::{Poly, PolyRing, dense, pseudo};
use habicht_rings::{Domain, Error, Integer, Result, Ring};

/// The quotient and remainder in `x`, on which the denominators do not depend.
pub fn div_rem(ring: &PolyRing, f: &Fraction, g: &Fraction, x: usize) -> Result<[Fraction; 2]> {
    let (a, b, budget, variables) = (&f.numerator, &g.numerator, ring.budget(), ring.variables());
    if b.is_zero() {
        return Err(Error::DivisionByZero);
    }
    let mut scale = ring.one();
    let [quotient, remainder] =
        if let Some(field) = ring.base().residues(budget).filter(|_| variables == 1) {
            let (q, r) =
                dense::div_rem(&field, &a.to_univariate(x, budget)?, &b.to_univariate(x, budget)?)?;
            [q, r].map(|part| Poly::from_univariate(variables, x, part))
        } else if let Some(quotient) = ring.divide(a, b)? {
            [quotient, ring.zero()]
        } else {
            let (a, b) = (a.to_dense(x, budget)?, b.to_dense(x, budget)?);
            let (q, r) = pseudo::div_rem(ring, &a, &b)?;
            scale = ring.pow(&b[b.len() - 1], (a.len() + 1).saturating_sub(b.len()) as u64)?;
            [q, r].map(|part| Poly::from_dense(variables, x, &part))
        };
    let below = ring.mul(&scale, &f.denominator)?;
    Ok([
        Fraction::new(ring.mul(&quotient, &g.denominator)?, below.clone()),
        Fraction::new(remainder, below),
    ])
}

/// What is left when multiples of `divisors` have removed every term that one of their leading
/// terms divides. Here the first variable weighs most. The result is over the second number.
pub fn normal_form(ring: &PolyRing, f: &Poly, divisors: &[Poly]) -> Result<(Poly, Integer)> {
    let variables = ring.variables();
    let reversed = |poly: &Poly| poly.rename(variables, &Vec::from_iter((0..variables).rev()));
    let divisors = divisors.iter().filter(|d| !d.is_zero()).map(|d| ring.normalize(reversed(d)));
    let divisors = divisors.collect::<Result<Vec<_>>>()?;
    let (mut rest, mut below, mut settled) = (reversed(f), Integer::ONE, false);
    while !std::mem::replace(&mut settled, true) {
        for divisor in &divisors {
            let leading: Vec<u64> = divisor.exponents(divisor.len() - 1).collect();
            let divisible =
                rest.filter_terms(|t| rest.exponents(t).zip(&leading).all(|(e, l)| e >= *l));
            if !divisible.is_zero() {
                let quotient = divisible.map_exponents(variables, |old, new| {
                    (0..variables).for_each(|v| new[v] = old[v] - leading[v]);
                });
                let scale = divisor.leading_coefficient();
                rest = ring.sub(&rest.scale(&scale), &ring.mul(&quotient, divisor)?);
                (below, settled) = (below * scale, false);
            }
        }
    }
    Ok((reversed(&rest), below))
}
