//! Hermite's reduction, on each partial fraction.

use crate::factored::Factored;
use crate::field::NumberField;
use crate::fraction::{PartialFraction, Univariate, partial_fractions};
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Integer, Rational, Result, Ring};

/// A proper fraction with a square-free denominator.
pub struct Simple {
    pub numerator: Fraction,
    pub denominator: Poly,
}

/// An integral is a polynomial, plus fractions, plus the integrals of simple ones.
pub struct Reduction {
    /// It vanishes at 0.
    pub polynomial: Fraction,
    pub fractions: Vec<PartialFraction>,
    /// For each given base below the bar, the fractions over its irreducible factors.
    pub simple: Vec<(Poly, Vec<Simple>)>,
}

/// For a fraction in [`lowest_terms`](super::lowest_terms).
pub fn reduce(line: Univariate, f: &Factored) -> Result<Reduction> {
    let (coefficients, ring, x) = (line.coefficients, line.ring(), line.x);
    let (mut split, mut simple) = (Factored::number(f.content.clone()), Vec::new());
    for (base, exponent) in &f.factors {
        let mut parts = Factored::of(ring, base)?;
        if *exponent < 0 && base.degree(x) > 0 {
            simple.push((base.clone(), Vec::new()));
            if base.degree(x) > 1 && base.occurring().any(|v| coefficients.is_numeric(v)) {
                parts = NumberField::new(coefficients, &[base], &[])?.factor(&parts)?;
            }
        }
        split = split.times(parts.pow(*exponent, ring)?);
    }
    let (whole, parts) = if simple.is_empty() {
        let side = |above, scale| f.side(ring, above).map(|side| side.scale(scale));
        let (above, below) =
            (side(true, f.content.numerator())?, side(false, f.content.denominator())?);
        (Fraction::new(above, below), Vec::new())
    } else {
        partial_fractions(coefficients, &split, x)?
    };
    let mut fractions = Vec::new();
    for powers in parts.chunk_by(|a, b| a.base == b.base) {
        let (numerator, base) = (lowered(line, powers, &mut fractions)?, &powers[0].base);
        for (given, pieces) in simple.iter_mut().filter(|_| !numerator.numerator.is_zero()) {
            if line.rem(&given.clone().into(), &base.clone().into())?.numerator.is_zero() {
                pieces.push(Simple { numerator, denominator: base.clone() });
                break;
            }
        }
    }
    Ok(Reduction { polynomial: antiderivative(line, whole)?, fractions, simple })
}

/// Integrates the powers of one base by parts, and gives the numerator that is left over the base.
fn lowered(
    line: Univariate,
    powers: &[PartialFraction],
    fractions: &mut Vec<PartialFraction>,
) -> Result<Fraction> {
    let (base, zero) = (&powers[0].base, Fraction::from(line.ring().zero()));
    let own = |exponent| {
        powers.iter().find(|part| part.exponent == exponent).map_or(&zero, |part| &part.numerator)
    };
    let (modulus, slope) = (Fraction::from(base.clone()), Fraction::from(base.derivative(line.x)));
    let (mut rest, mut inverse) = (line.tidy(powers[0].numerator.clone())?, None);
    for exponent in (1..powers[0].exponent).rev() {
        let inverse = match &inverse {
            Some(known) => known,
            None => inverse.insert(line.inverse(&slope, base)?),
        };
        // rest = s base + t base'.
        let t = line.rem(&rest.mul(inverse, line.ring())?, &modulus)?;
        let s = line.quotient(&line.sub_product(&rest, &t, &slope)?, &modulus)?;
        let t = line.scale(&t, Rational::new(1, exponent))?;
        rest = line.add(&line.add(&s, &line.derivative(&t))?, own(exponent))?;
        if !t.numerator.is_zero() {
            let numerator = Fraction::new(-t.numerator, t.denominator);
            fractions.push(PartialFraction { numerator, base: base.clone(), exponent });
        }
    }
    Ok(rest)
}

fn antiderivative(line: Univariate, f: Fraction) -> Result<Fraction> {
    let (parts, mut below) = (f.numerator.collect(line.x), Integer::ONE);
    for (exponent, _) in &parts {
        line.ring().budget().check()?;
        below = below.lcm(&(exponent + 1).into());
    }
    let raised = |(e, c): (u64, Poly)| (e + 1, c.scale(&below.div_exact(&(e + 1).into())));
    let parts = Vec::from_iter(parts.into_iter().map(raised));
    let parts = parts.iter().map(|(exponent, coefficient)| (*exponent, coefficient));
    let numerator = Poly::from_collected(line.ring().variables(), line.x, parts);
    line.tidy(Fraction::new(numerator, f.denominator.scale(&below)))
}
