//! A polynomial that vanishes at one coordinate of every point.

use super::enclosure::Points;
use crate::lift::{Primes, lift};
use crate::quotient::{ratio, remainder};
use habicht_poly::{chain, dense, gcd};
use habicht_rings::{Integer, Modulus, Result, Ring, WordResidues};

/// The minimal polynomial of an element modulo a square-free `modulus`, from the traces of its
/// powers, by baby steps and giant steps (V. Shoup, "Efficient computation of minimal polynomials
/// in algebraic extensions of finite fields").
fn minimal_polynomial(
    field: &WordResidues,
    element: &[u64],
    modulus: &[u64],
) -> Result<Option<Vec<u64>>> {
    let (degree, mut powers) = (modulus.len() - 1, vec![vec![1]]);
    let times = |a: &[u64], b: &[u64]| remainder(field, &dense::mul(field, a, b)?, modulus);
    for last in 0..(4 * degree).isqrt() {
        powers.push(times(&powers[last], element)?);
    }
    let giant = powers.pop().unwrap_or_default();
    // A linear form is the numerator of the series of its values at the powers of the variable.
    let (mut form, mut traces) = (dense::derivative(field, modulus)?, Vec::new());
    while traces.len() < 2 * degree + 2 {
        field.budget.check()?;
        let shifted = dense::trimmed(field, [vec![0; degree], form.clone()].concat());
        let mut values = dense::div_rem(field, &shifted, modulus)?.0;
        values.resize(degree, 0);
        values.reverse();
        let trace =
            |power: &Vec<u64>| field.modulus.dot(power.iter().copied().zip(values.iter().copied()));
        traces.extend(powers.iter().map(trace));
        form = times(&form, &giant)?;
    }
    gcd::characteristic_polynomial(field, &traces)
}

pub fn eliminant(points: &Points, coordinate: usize) -> Result<Vec<Integer>> {
    let (found, budget) = (&points.parametrisation, &points.budget);
    match (&points.equations.polys[..], found.numerators.len()) {
        (_, 1) => return found.polynomial.to_univariate(0, budget),
        ([f, g], 2) => {
            let ring = habicht_poly::PolyRing::new(2, None, budget.clone());
            return chain::resultant(&ring, f, g, 1 - coordinate, None)?
                .to_univariate(coordinate, budget);
        }
        _ => {}
    }
    let image = |modulus: Modulus| -> Result<Option<Vec<u64>>> {
        let field = &WordResidues { modulus, budget: budget.clone() };
        let [w, below, above] =
            [&found.polynomial, &found.denominator, &found.numerators[coordinate]].map(|poly| {
                Ok(dense::trimmed(field, field.elements(&poly.to_univariate(0, budget)?)))
            });
        let w: Vec<u64> = w?;
        let element = (w.len() > found.degree()).then(|| ratio(field, &above?, &below?, &w));
        let Some(element) = element.transpose()?.flatten() else { return Ok(None) };
        Ok(minimal_polynomial(field, &element, &w)?.map(|f| f.into_iter().rev().collect()))
    };
    let (primes, cost) =
        (&mut Primes::for_input(&found.polynomial, budget), 50.0 * (found.degree() as f64).powi(2));
    loop {
        if let Some(first) = image(primes.draw()?)?
            && let Some(mut lifted) = lift(primes, &[first.len()], cost, budget, &image)?
        {
            return Ok(lifted.remove(0).into_iter().rev().collect());
        }
    }
}
