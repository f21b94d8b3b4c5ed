//! The logarithms in the integral of `a/p`, where its residues take one value or two.
//!
//! The roots with the residue `t` are those of the gcd of `p` and `a - t p'`. Lazard, Rioboo and
//! Trager read it off the subresultant chain, for all conjugate `t` at once.

use crate::fraction::Univariate;
use habicht_poly::chain::{Part, Request, subresultants};
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Result, Ring};

/// The integral is `mean Log[p]`, and the terms of the pair if there is one.
pub struct Residues {
    pub mean: Fraction,
    pub pair: Option<Pair>,
}

/// `r Log[a + r b] - r Log[a - r b]`, for either square root `r` of the radicand. `a` is monic,
/// and `b` has a lower degree.
pub struct Pair {
    pub radicand: Fraction,
    pub a: Fraction,
    pub b: Fraction,
}

/// For a square-free `p` of a higher degree than `a`. The variable `t` must occur in neither.
pub fn residues(line: Univariate, a: &Fraction, p: &Poly, t: usize) -> Result<Option<Residues>> {
    let (modulus, slope) = (Fraction::from(p.clone()), Fraction::from(p.derivative(line.x)));
    let (mean, rest) = eliminated(line, a, &slope)?;
    if rest.numerator.is_zero() {
        return Ok(Some(Residues { mean, pair: None }));
    } else if p.degree(line.x) % 2 == 1 {
        return Ok(None);
    }
    // The residues are mean ± r at half of the roots each, just if (rest/p')^2 is r^2 modulo p.
    let square = |f: &Fraction| line.rem(&f.mul(f, line.ring())?, &modulus);
    let (radicand, left) = eliminated(line, &square(&rest)?, &square(&slope)?)?;
    if !left.numerator.is_zero() {
        return Ok(None);
    }
    let ring = line.ring();
    let weight = ring.mul(&rest.denominator, &ring.variable(t))?;
    let pencil = &rest.numerator - &ring.mul(&weight, &slope.numerator)?;
    let index = [p.degree(line.x) as usize / 2];
    let request = Request::new(Part::Polynomial, Some(&index));
    let member = subresultants(ring, p, &pencil, line.x, &request)?.swap_remove(0);
    let mut parts = [Fraction::from(ring.zero()), Fraction::from(ring.zero())];
    for (exponent, coefficient) in member.collect(t) {
        let [above, below] =
            [&radicand.numerator, &radicand.denominator].map(|side| ring.pow(side, exponent / 2));
        let (term, part) = (
            Fraction::new(ring.mul(&coefficient, &above?)?, below?),
            &mut parts[exponent as usize % 2],
        );
        *part = line.add(part, &term)?;
    }
    // The product with the conjugate of the leading coefficient has a leading one without r.
    let [even, odd] = &parts;
    let [top, odd_top] = parts.each_ref().map(|part| line.coefficient(part, index[0] as u64));
    let (top, odd_top) = (top?, odd_top?);
    let a = line.sub_product(&line.mul(even, &top)?, odd, &line.mul(&odd_top, &radicand)?)?;
    let b = line.sub_product(&line.mul(odd, &top)?, even, &odd_top)?;
    let leading = line.coefficient(&a, index[0] as u64)?;
    if leading.numerator.is_zero() {
        return Ok(None);
    }
    let (a, b) = (line.over(&a, &leading)?, line.over(&b, &leading)?);
    Ok(Some(Residues { mean, pair: Some(Pair { radicand, a, b }) }))
}

/// The constant `c` for which `f - c g` lacks the highest power in `g`, and that difference.
fn eliminated(line: Univariate, f: &Fraction, g: &Fraction) -> Result<(Fraction, Fraction)> {
    let degree = line.degree(g);
    let multiple = line.over(&line.coefficient(f, degree)?, &line.coefficient(g, degree)?)?;
    let rest = line.sub_product(f, &multiple, g)?;
    Ok((multiple, rest))
}

impl Pair {
    /// Polynomials `q` for which the terms `2 s ArcTan[q/s]` add up to the pair, but for a
    /// constant, where `s^2` is minus the radicand. They have no jumps (Rioboo's conversion).
    pub fn arctangents(&self, line: Univariate) -> Result<Vec<Fraction>> {
        let (mut a, mut b, mut found) = (self.a.clone(), self.b.clone(), Vec::new());
        while line.degree(&b) > 0 {
            // b d - a c = 1.
            let d = line.inverse(&b, &a.numerator)?;
            let c = line.quotient(&line.mul(&b, &d)?, &a)?;
            found.push(line.sub_product(&line.mul(&a, &d)?, &self.radicand, &line.mul(&b, &c)?)?);
            (a, b) = (d, c);
        }
        found.push(line.over(&a, &b)?);
        Ok(found)
    }
}
