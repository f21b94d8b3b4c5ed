//! A polynomial as a composition, in characteristic zero (D. Kozen and S. Landau, "Polynomial
//! decomposition algorithms"): an inner part of each degree is unique up to a linear map, and is
//! the polynomial part of a root.

use crate::fraction::Univariate;
use habicht_poly::{Fraction, Poly, ZeroTest};
use habicht_rings::{Domain, Integer, Product, Result, Ring};

/// Indecomposable polynomials whose composition is `f`, the outermost first. All but that one are
/// primitive and vanish at 0. The leading coefficient of `f` must be truly nonzero.
pub fn decompose(line: Univariate, f: &Fraction) -> Result<Vec<Fraction>> {
    line.ring().budget().check_degree(line.degree(f) as f64)?;
    let (mut parts, mut rest, mut degree) = (Vec::new(), f.clone(), 2);
    while 2 * degree <= line.degree(&rest) {
        match split(line, &rest, degree)? {
            Some((outer, inner)) => {
                parts.push(inner.into());
                (rest, degree) = (outer, 2);
            }
            None => degree += 1,
        }
    }
    parts.push(rest);
    parts.reverse();
    Ok(parts)
}

/// `(g, h)` with `f = g(h)`, for an `h` of this degree.
pub fn split(line: Univariate, f: &Fraction, degree: u64) -> Result<Option<(Fraction, Poly)>> {
    if !line.degree(f).is_multiple_of(degree) {
        return Ok(None);
    }
    let inner = approximate_root(line, &f.numerator, degree)?;
    Ok(outer(line, f, &inner)?.map(|outer| (outer, inner)))
}

/// The terms of positive degree in the root of `f` that has this degree. Scaling the variable by
/// the leading coefficient and the square of the index makes all of them integral.
fn approximate_root(line: Univariate, f: &Poly, degree: u64) -> Result<Poly> {
    let (ring, x) = (line.ring(), line.x);
    let (top, leading) = (f.degree(x), f.leading_coefficient_in(x));
    let index = Integer::from(top / degree);
    let unit = leading.scale(&(&index * &index));
    let mut scaled = Vec::new();
    for (exponent, coefficient) in f.collect(x) {
        if (1..degree).contains(&(top - exponent)) {
            let factor = ring.pow(&unit, top - exponent - 1)?.scale(&(&index * &index));
            scaled.push((top - exponent, ring.mul(&coefficient, &factor)?));
        }
    }
    if scaled.is_empty() {
        return Ok(Poly::variable_power(ring.variables(), x, degree));
    }
    let mut root = vec![ring.one()];
    for k in 1..degree {
        let weighted = |(i, c): &(u64, Poly)| {
            (
                (k - i) as usize,
                c.scale(&((&index + 1) * Integer::from(*i) - &index * Integer::from(k))),
            )
        };
        let factors = Vec::from_iter(scaled.iter().filter(|(i, _)| *i <= k).map(weighted));
        let products = Vec::from_iter(factors.iter().map(|(j, c)| Product::plus(c, &root[*j])));
        let next = ring.sum_of_products(&products)?.div_integer(&(&index * Integer::from(k)));
        root.push(next);
    }
    root.push(ring.zero());
    root.reverse();
    let in_scaled = Poly::from_dense(ring.variables(), x, &root);
    let unscaled = line.compose(&in_scaled, &ring.mul(&unit, &ring.variable(x))?.into())?;
    line.primitive(&unscaled.numerator)
}

/// The `g` with `f = g(inner)`, for a primitive polynomial that vanishes at 0.
pub fn outer(line: Univariate, f: &Fraction, inner: &Poly) -> Result<Option<Fraction>> {
    let (ring, x) = (line.ring(), line.x);
    let (mut rest, mut terms) = (f.clone(), Vec::new());
    for exponent in 0.. {
        let constant = rest.numerator.coefficient_of(x, 0);
        let power = Poly::variable_power(ring.variables(), x, exponent);
        terms.push(Fraction::new(ring.mul(&constant, &power)?, rest.denominator.clone()));
        rest.numerator = &rest.numerator - &constant;
        if rest.numerator.is_zero() {
            break;
        } else if line.coefficients.is_free() {
            let Some(quotient) = ring.divide(&rest.numerator, inner)? else { return Ok(None) };
            rest.numerator = quotient;
        } else {
            let remainder;
            [rest, remainder] = line.div_rem(&rest, &inner.clone().into())?;
            if !remainder.numerator.is_zero() {
                return Ok(None);
            }
        }
    }
    line.tidy(Fraction::sum(ring, terms)?).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coefficients::Coefficients;
    use habicht_poly::testing::{poly, ring};
    use habicht_rings::Random;
    use habicht_rings::testing::rounds;

    #[test]
    fn compositions_of_prime_degrees_are_found_again() -> Result<()> {
        let mut random = Random::new(1);
        for round in 0..rounds(40) {
            let coefficients = Coefficients::new(ring(1 + round % 2, None));
            let (line, ring) =
                (Univariate { coefficients: &coefficients, x: 0 }, coefficients.ring());
            let mut degrees = Vec::from_iter((0..3 - round % 2).map(|_| 2 + random.below(2)));
            let mut f = Fraction::from(ring.variable(0));
            for &degree in &degrees {
                let top = Poly::variable_power(ring.variables(), 0, degree).scale(&3.into());
                let part = &top + &poly(ring, &mut random, 3, degree - 1, 4);
                f = line.compose(&part, &f)?;
            }
            let parts = decompose(line, &f)?;
            let mut found = Vec::from_iter(parts.iter().map(|part| line.degree(part)));
            found.sort();
            degrees.sort();
            assert_eq!(found, degrees);
            let mut whole = Fraction::from(ring.variable(0));
            for part in parts.iter().rev() {
                whole = line.over(
                    &line.compose(&part.numerator, &whole)?,
                    &part.denominator.clone().into(),
                )?;
            }
            assert_eq!(whole, f);
        }
        Ok(())
    }
}
