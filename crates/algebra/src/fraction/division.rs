//! Division with remainder, where the coefficients may be rational functions.

use crate::coefficients::{Coefficients, leading_term};
use habicht_poly::{Fraction, Poly, PolyRing, dense, pseudo};
use habicht_rings::{Domain, Error, Result, Ring};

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
/// terms divides. Here the first variable weighs most. The `constants` count as coefficients,
/// except in a divisor that holds nothing else, where only the imaginary unit does.
pub fn normal_form(
    coefficients: &Coefficients,
    f: &Poly,
    divisors: &[Poly],
    constants: &[usize],
) -> Result<Fraction> {
    let (ring, mut prepared) = (coefficients.ring(), Vec::new());
    for divisor in divisors {
        let divisor = coefficients.without_zeros(divisor.clone(), true)?;
        let has_variable = divisor.occurring().any(|v| !constants.contains(&v));
        let is_coefficient =
            |v| constants.contains(&v) && (has_variable || coefficients.is_imaginary_unit(v));
        let leading = |divisor: &Poly| leading_term(divisor, |v| !is_coefficient(v));
        let Some((_, unit)) = leading(&divisor) else { continue };
        let divisor = match coefficients.has_short_inverse(&unit) {
            true => coefficients.rationalized(Fraction::new(divisor, unit))?.numerator,
            false => divisor,
        };
        prepared.extend(leading(&divisor).map(|leading| (leading, divisor)));
    }
    // The relation of a radical such as `Sqrt[1 + x^2]` may bring back what a divisor removed, for
    // ever. So the steps that start no lower than their divisor's last one are counted.
    const SPARE_SETBACKS: u64 = 100;
    let may_cycle = coefficients.written().iter().any(|own| !constants.contains(&own.0));
    let (mut starts, mut setbacks) = (vec![None::<Vec<u64>>; prepared.len()], 0);
    let (mut rest, mut settled) = (Fraction::from(f.clone()), false);
    while !std::mem::replace(&mut settled, true) {
        for (((monomial, unit), divisor), last) in prepared.iter().zip(&mut starts) {
            let (above, top) = (&rest.numerator, Vec::from_iter(monomial.exponents(0)));
            let divisible =
                above.filter_terms(|t| above.exponents(t).zip(&top).all(|(e, l)| e >= *l));
            if !divisible.is_zero() {
                if may_cycle {
                    let start = leading_term(&divisible, |v| !constants.contains(&v));
                    let start = start.map(|term| Vec::from_iter(term.0.exponents(0)));
                    setbacks += u64::from(start >= *last);
                    *last = start;
                    if setbacks > SPARE_SETBACKS.saturating_add(f.total_degree()) {
                        let text = "The radicals bring back the terms that the division removes.";
                        return Err(Error::invalid("poly", text));
                    }
                }
                let quotient = ring.div_exact(&divisible, monomial)?;
                let above = ring.sub(&ring.mul(above, unit)?, &ring.mul(&quotient, divisor)?);
                rest = coefficients
                    .reduce_fraction(Fraction::new(above, ring.mul(&rest.denominator, unit)?))?;
                settled = false;
            }
        }
    }
    Ok(rest)
}
