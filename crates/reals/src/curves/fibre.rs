//! The points of a curve above a real algebraic abscissa, without arithmetic in its field. The
//! signs of the Sturm–Habicht coefficients count them, a subresultant takes out the repeated ones,
//! and as many changes of sign in balls show where they are.

use super::{X, Y, separate};
use habicht_algebra::roots::RealRoot;
use habicht_algebra::solve::sturm_habicht;
use habicht_poly::chain::{Part, Request, subresultants};
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Integer, Rational, Result, Ring};
use std::collections::BTreeMap;

/// The value of a polynomial from the balls of its coefficients.
pub fn horner(balls: &Balls, f: impl DoubleEndedIterator<Item = Ball>, x: &Ball) -> Option<Ball> {
    f.rev().try_fold(Ball::integer(0), |sum, c| Some(balls.add(&balls.multiply(&sum, x)?, &c)))
}

/// A root of a square-free polynomial, with the precision that has been needed at it.
pub struct Abscissa {
    pub root: RealRoot,
    bits: u64,
    ring: PolyRing,
}

impl Abscissa {
    pub fn new(root: RealRoot, budget: &Budget) -> Self {
        Abscissa { root, bits: 128, ring: PolyRing::new(2, None, budget.clone()) }
    }

    fn balls(&self) -> Balls<'_> {
        Balls { bits: self.bits, budget: self.ring.budget() }
    }

    fn sharpen(&mut self) -> Result<()> {
        self.bits *= 2;
        self.ring.budget().check_integer_bits(self.bits as f64)
    }

    fn value(&self, f: &Poly) -> Result<Option<Ball>> {
        let (balls, f) = (self.balls(), f.to_univariate(X, self.ring.budget())?);
        Ok(horner(&balls, f.into_iter().map(Ball::integer), &self.root.enclose(&balls)?))
    }

    fn clear_sign(&self, f: &Poly) -> Result<Option<i32>> {
        Ok(self.value(f)?.filter(Ball::excludes_zero).and_then(|ball| ball.sign()))
    }

    pub fn sign(&mut self, f: &Poly) -> Result<i32> {
        // If `f` vanishes here, the factor that it does not share does not.
        let mut unshared = None;
        loop {
            if f.is_zero() {
                return Ok(0);
            } else if let Some(sign) = self.clear_sign(f)? {
                return Ok(sign);
            } else if unshared.is_none() {
                let own = Poly::from_univariate(2, X, self.root.polynomial().to_vec());
                unshared = Some(gcd::cofactors(&self.ring, f, &own).map(|[_, _, rest]| rest)?);
            }
            if let Some(rest) = &unshared
                && self.clear_sign(rest)?.is_some()
            {
                return Ok(0);
            }
            self.sharpen()?;
        }
    }

    /// The coefficients in y.
    fn values(&self, f: &Poly) -> Result<Option<Vec<Ball>>> {
        f.to_dense(Y, self.ring.budget())?.iter().map(|c| self.value(c)).collect()
    }
}

pub struct Fibre {
    /// Disjoint closed intervals with one point in each, ascending.
    pub heights: Vec<[Rational; 2]>,
    /// The degree of the gcd with the derivative there.
    pub repeated: u64,
    /// Whether the degree in y is lower there.
    pub drops: bool,
}

/// The subresultants of a polynomial and its derivative in y, also without its highest terms.
pub struct Chains<'a> {
    ring: &'a PolyRing,
    f: &'a Poly,
    principal: BTreeMap<u64, Vec<Poly>>,
    members: BTreeMap<(u64, usize), Poly>,
}

impl<'a> Chains<'a> {
    pub fn new(ring: &'a PolyRing, f: &'a Poly) -> Self {
        Chains { ring, f, principal: BTreeMap::new(), members: BTreeMap::new() }
    }

    fn principal(&mut self, f: &Poly) -> Result<&[Poly]> {
        if !self.principal.contains_key(&f.degree(Y)) {
            self.principal.insert(f.degree(Y), sturm_habicht(self.ring, f, Y, Part::Principal)?);
        }
        Ok(&self.principal[&f.degree(Y)])
    }

    pub fn resultant(&mut self) -> Result<Poly> {
        Ok(self.principal(self.f)?.last().cloned().unwrap_or_else(|| self.ring.one()))
    }

    fn member(&mut self, f: &Poly, index: usize) -> Result<Poly> {
        let key = (f.degree(Y), index);
        if !self.members.contains_key(&key) {
            let indices = [index];
            let request = Request::new(Part::Polynomial, Some(&indices));
            let mut found = subresultants(self.ring, f, &f.derivative(Y), Y, &request)?;
            self.members.insert(key, found.swap_remove(0));
        }
        Ok(self.members[&key].clone())
    }

    fn rational_fibre(&self, x: &Rational, bits: i64) -> Result<Fibre> {
        let (f, budget) = (self.ring.evaluate(self.f, &[(X, x.clone())])?.0, self.ring.budget());
        let [common, simple, _] = gcd::cofactors(self.ring, &f, &f.derivative(Y))?;
        let mut roots = super::heights_at(self.ring, &simple, x)?;
        separate(&mut roots, bits, budget)?;
        let heights =
            roots.iter().map(|y| <[_; 2]>::from(y.interval()).map(Rational::clone)).collect();
        Ok(Fibre { heights, repeated: common.degree(Y), drops: f.degree(Y) < self.f.degree(Y) })
    }

    /// The points above `x`, to `2^-bits`.
    pub fn fibre(&mut self, x: &mut Abscissa, bits: i64) -> Result<Fibre> {
        if let Some(x) = x.root.as_rational() {
            return self.rational_fibre(x, bits);
        }
        let mut f = self.f.clone();
        while x.sign(&f.leading_coefficient_in(Y))? == 0 {
            let degree = f.degree(Y);
            f = f.filter_terms(|term| f.exponent(term, Y) < degree);
        }
        // Permanences less variations, where a gap counts only if its length is even.
        let (mut count, mut last) = (0, (0, x.sign(&f.leading_coefficient_in(Y))?));
        for (k, coefficient) in self.principal(&f)?.iter().enumerate().skip(1) {
            let (sign, step) = (x.sign(coefficient)?, k - last.0);
            if sign != 0 {
                count += [0, 1, 0, -1][step % 4] * sign * last.1;
                last = (k, sign);
            }
        }
        let excess = f.degree(Y) as usize - last.0;
        let repeated = (excess > 0).then(|| self.member(&f, excess)).transpose()?;
        let mut heights = Vec::new();
        while heights.len() != count as usize {
            heights = proved_roots(x, &f, repeated.as_ref(), bits)?.unwrap_or_default();
            if heights.len() != count as usize {
                x.sharpen()?;
            }
        }
        Ok(Fibre { heights, repeated: excess as u64, drops: f.degree(Y) < self.f.degree(Y) })
    }
}

fn quotient(balls: &Balls, mut f: Vec<Ball>, g: &[Ball]) -> Option<Vec<Ball>> {
    let (top, mut quotient) = (g.len() - 1, Vec::new());
    for shift in (0..f.len() - top).rev() {
        let digit = balls.divide(&f[shift + top], &g[top])?;
        for (k, c) in g.iter().enumerate() {
            f[shift + k] = balls.subtract(&f[shift + k], &balls.multiply(&digit, c)?);
        }
        quotient.push(digit);
    }
    quotient.reverse();
    Some(quotient)
}

/// Intervals in which the square-free part changes its sign, around the roots of its centre.
fn proved_roots(
    x: &Abscissa,
    f: &Poly,
    repeated: Option<&Poly>,
    bits: i64,
) -> Result<Option<Vec<[Rational; 2]>>> {
    let (balls, one) = (x.balls(), x.ring.one());
    let both = x.values(f)?.zip(x.values(repeated.unwrap_or(&one))?);
    let simple = both.and_then(|(f, repeated)| quotient(&balls, f, &repeated));
    let Some(simple) = simple.filter(|f| f[f.len() - 1].is_accurate_to(16)) else {
        return Ok(None);
    };
    let scale = x.bits as i64 / 2 - simple[simple.len() - 1].magnitude();
    let centre: Vec<Integer> =
        simple.iter().map(|c| c.centre().0.scale_by_two(scale).floor()).collect();
    let sparse = Poly::from_univariate(2, Y, centre.clone());
    if !gcd::of_all(&x.ring, [&sparse, &sparse.derivative(Y)])?.is_constant() {
        return Ok(None);
    }
    let mut roots = RealRoot::all(&centre, balls.budget)?;
    let margin = Rational::ONE.scale_by_two(-separate(&mut roots, bits + 2, balls.budget)?);
    let sign = |y: &Rational| {
        horner(&balls, simple.iter().cloned(), &balls.rational(y))
            .filter(Ball::excludes_zero)?
            .sign()
    };
    let proved = |root: &RealRoot| {
        let ends = [root.interval().0 - &margin, root.interval().1 + &margin];
        (sign(&ends[0])? != sign(&ends[1])?).then_some(ends)
    };
    Ok(roots.iter().map(proved).collect())
}
