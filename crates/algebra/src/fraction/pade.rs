//! Padé approximants by subresultants (Bostan, Krick, Szanto and Valdettaro, "Subresultants of
//! (x − α)^m and (x − β)^n, Jacobi polynomials and complexity", section 5.2).

use crate::coefficients::Coefficients;
use habicht_poly::Fraction;
use habicht_poly::chain::{Part, Request, subresultants};
use habicht_poly::{Poly, PolyRing, ZeroTest};
use habicht_rings::{Error, Product, Result, Ring};

/// The logarithmic derivative of `base^exponent`, for an exponent free of `x`.
pub fn logarithmic_derivative(
    ring: &PolyRing,
    base: &Poly,
    exponent: &Fraction,
    x: usize,
) -> Result<Fraction> {
    exponent.mul(&Fraction::new(base.derivative(x), base.clone()), ring)
}

/// The lowest power of `x` in a nonzero polynomial, its coefficient, and the polynomial over that
/// power.
pub fn lowest_term(
    coefficients: &Coefficients,
    poly: &Poly,
    x: usize,
) -> Result<(i64, Poly, Poly)> {
    let mut parts = poly.collect(x);
    while !parts.is_empty() && coefficients.is_zero(&parts[0].1)? {
        parts.remove(0);
    }
    let (order, lowest) = parts.first().cloned().ok_or(Error::DivisionByZero)?;
    let lowered = parts.iter().map(|(e, part)| (e - order, part));
    Ok((order as i64, lowest, Poly::from_collected(poly.variables(), x, lowered)))
}

pub fn derivative(ring: &PolyRing, fraction: &Fraction, x: usize) -> Result<Fraction> {
    let (above, below) = (&fraction.numerator, &fraction.denominator);
    let slopes = [above.derivative(x), below.derivative(x)];
    let numerator = ring
        .sum_of_products(&[Product::plus(&slopes[0], below), Product::minus(above, &slopes[1])])?;
    Ok(Fraction::new(numerator, ring.mul(below, below)?))
}

/// A multiple of the first `length` terms of the series `y` with `y(0) = 1` and `y' = slope y`,
/// and the constant term of that multiple.
fn series(ring: &PolyRing, slope: &Fraction, x: usize, length: usize) -> Result<(Poly, Poly)> {
    let (above, below) = (
        slope.numerator.to_dense(x, ring.budget())?,
        slope.denominator.to_dense(x, ring.budget())?,
    );
    let start = below.first().filter(|c| !c.is_zero()).ok_or(Error::DivisionByZero)?;
    let factorial = habicht_rings::combinatorics::factorial(length as u64 - 1, ring.budget())?;
    let mut terms = vec![ring.scale(&ring.pow(start, length as u64 - 1)?, &factorial)];
    for k in 1..length {
        let derivatives: Vec<Poly> =
            (1..below.len().min(k)).map(|i| below[i].scale(&(k - i).into())).collect();
        let gains = above.iter().zip(terms.iter().rev()).map(|(a, y)| Product::plus(a, y));
        let losses = derivatives.iter().zip(terms.iter().rev()).map(|(b, y)| Product::minus(b, y));
        let sum = ring.sum_of_products(&gains.chain(losses).collect::<Vec<_>>())?;
        terms.push(habicht_rings::Domain::div_exact(ring, &sum, &start.scale(&k.into()))?);
    }
    Ok((Poly::from_dense(ring.variables(), x, &terms), terms.swap_remove(0)))
}

/// The approximant of degrees `[m, n]` at 0 to `x^order y`, where `y(0) = 1` and `y' = slope y`.
/// The result is in lowest terms. It is S_m of `x^(m+n+1)` and the series, over its cofactor.
pub fn approximant(
    coefficients: &Coefficients,
    slope: &Fraction,
    order: i64,
    x: usize,
    [m, n]: [usize; 2],
) -> Result<Fraction> {
    let (ring, shift) = (coefficients.ring(), order.unsigned_abs());
    let power = Poly::variable_power(ring.variables(), x, shift);
    let (m, n) = match order {
        0.. if m < shift as usize => return Ok(ring.zero().into()),
        0.. => (m - shift as usize, n),
        _ if n < shift as usize => {
            return Err(Error::invalid(
                "pole",
                format!("The pole has order {shift}, above the denominator's degree."),
            ));
        }
        _ => (m, n - shift as usize),
    };
    ring.budget().check_degree(m as f64 + n as f64)?;
    ring.budget().check_bytes((m as f64 + n as f64).powi(2))?;
    let (series, scale) = series(ring, slope, x, m + n + 1)?;
    let (series, modulus) = (
        coefficients.trim(series, x)?,
        Poly::variable_power(ring.variables(), x, (m + n + 1) as u64),
    );
    let mut found = Fraction::new(series.clone(), scale.clone());
    // Inside a gap the cofactor is zero, and the approximant is that of the top of the gap.
    for j in m..series.degree(x) as usize {
        let of = |part| subresultants(ring, &modulus, &series, x, &Request::new(part, Some(&[j])));
        let cofactor = of(Part::Cofactors)?.swap_remove(1);
        if !coefficients.is_zero(&cofactor)? {
            found =
                Fraction::new(of(Part::Polynomial)?.swap_remove(0), ring.mul(&cofactor, &scale)?);
            break;
        }
    }
    let monomial = if order < 0 { Fraction::new(ring.one(), power) } else { power.into() };
    coefficients.reduce_fraction(found)?.mul(&monomial, ring)?.cancelled(ring)
}
