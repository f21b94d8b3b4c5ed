//! Sums of fractions that keep the factors of their denominators.

use crate::coefficients::Coefficients;
use crate::factored::{Factored, refine};
use habicht_rings::{Integer, Rational, Result, Ring};

/// The sum in lowest terms, with an expanded numerator.
pub fn sum(coefficients: &Coefficients, mut terms: Vec<Factored>) -> Result<Factored> {
    if terms.len() < 2 {
        return Ok(terms.pop().unwrap_or(Factored::number(Rational::ZERO)));
    }
    let (ring, upper) = (coefficients.ring(), terms.split_off(terms.len() / 2));
    let pair = [sum(coefficients, terms)?, sum(coefficients, upper)?];
    let mut below = Vec::new();
    for (side, term) in pair.iter().enumerate() {
        for (poly, e) in term.factors.iter().filter(|(_, e)| *e < 0) {
            below.push((poly.clone(), if side == 0 { [-e, 0] } else { [0, -e] }));
        }
    }
    let below = refine(ring, below, |_, _| true)?;
    let (scale, contents) =
        Rational::clear_denominators(&pair.each_ref().map(|t| t.content.clone()));
    let mut numerator = ring.zero();
    for (side, term) in pair.iter().enumerate() {
        let mut parts = vec![ring.scale(&term.side(ring, true)?, &contents[side])];
        for (poly, e) in below.iter().filter(|(_, e)| e[1 - side] > e[side]) {
            parts.push(ring.pow(poly, (e[1 - side] - e[side]) as u64)?);
        }
        numerator = ring.add(&numerator, &ring.product(&parts)?);
    }
    let (numerator, extra) = coefficients.reduce(numerator)?;
    let factors = below.into_iter().map(|(poly, [a, b])| (poly, -a.max(b))).collect();
    let content = Rational::new(Integer::ONE, scale * extra);
    Factored::of(ring, &numerator)?.times(Factored { content, factors }).cancelled(ring)
}
