//! Two polynomials with denominators, as the operands of a chain.

use crate::coefficients::Coefficients;
use habicht_poly::chain::jacobi::{self, LinearPower};
use habicht_poly::chain::{self, Method, Part, Request};
use habicht_poly::{Fraction, Poly, PolyRing, ZeroTest};
use habicht_rings::{Result, Ring};

pub enum Numerators {
    Expanded([Poly; 2]),
    /// Left unexpanded, for the method "Jacobi".
    Powers(Box<[LinearPower; 2]>),
}

pub struct Operands {
    pub x: usize,
    pub numerators: Numerators,
    /// Free of `x`.
    pub denominators: [Poly; 2],
}

/// A value that was found for the numerators, and its degrees in the two of them.
pub type Homogeneous = (Poly, [u64; 2]);

impl Operands {
    pub fn expanded([f, g]: [Fraction; 2], x: usize) -> Operands {
        let numerators = Numerators::Expanded([f.numerator, g.numerator]);
        Operands { x, numerators, denominators: [f.denominator, g.denominator] }
    }

    /// Two products `factor base^exponent`, if each base is a power of a linear polynomial.
    pub fn powers(
        coefficients: &Coefficients,
        products: [([&Fraction; 2], u64); 2],
        x: usize,
    ) -> Result<Option<Operands>> {
        let ring = coefficients.ring();
        let read = |([factor, base], exponent): ([&Fraction; 2], u64)| -> Result<_> {
            let degree = base.numerator.degree(x);
            if factor.numerator.is_zero() || !jacobi::applies(ring, degree, degree)? {
                return Ok(None);
            }
            let found = LinearPower::recognise(ring, coefficients.relations(), &base.numerator, x)?;
            let Some(inner) = found else { return Ok(None) };
            let below = ring.mul(&factor.denominator, &ring.pow(&base.denominator, exponent)?)?;
            let factor = ring.mul(&factor.numerator, &ring.pow(&inner.factor, exponent)?)?;
            Ok(degree
                .checked_mul(exponent)
                .map(|exponent| (LinearPower { factor, exponent, ..inner }, below)))
        };
        let both = read(products[0])?.zip(read(products[1])?);
        Ok(both.map(|((f, of_f), (g, of_g))| Operands {
            x,
            numerators: Numerators::Powers(Box::new([f, g])),
            denominators: [of_f, of_g],
        }))
    }

    pub fn degrees(&self) -> [u64; 2] {
        match &self.numerators {
            Numerators::Expanded(polys) => polys.each_ref().map(|poly| poly.degree(self.x)),
            Numerators::Powers(powers) => powers.each_ref().map(|power| power.exponent),
        }
    }

    /// What turns a value of these degrees in the numerators into that of the polynomials.
    pub fn denominator(&self, ring: &PolyRing, degrees: [u64; 2]) -> Result<Poly> {
        let [f, g] = [0, 1].map(|side| ring.pow(&self.denominators[side], degrees[side]));
        ring.mul(&f?, &g?)
    }

    /// Where closed forms give everything, the sequence is named, which then has no step.
    pub fn method(&self, ring: &PolyRing, request: &Request) -> Result<Method> {
        let Numerators::Expanded([f, g]) = &self.numerators else { return Ok(Method::Jacobi) };
        Ok(chain::plan(ring, f, g, self.x, request)?.method().unwrap_or(Method::Prs))
    }

    /// The wanted part for each index; cofactors come two to an index.
    pub fn members(
        &self,
        ring: &PolyRing,
        request: &Request,
    ) -> Result<impl Iterator<Item = Homogeneous>> {
        let found = match &self.numerators {
            Numerators::Expanded([f, g]) => chain::subresultants(ring, f, g, self.x, request)?,
            Numerators::Powers(both) => {
                jacobi::subresultants(ring, &both[0], &both[1], self.x, request)?
            }
        };
        let ([m, n], part) = (self.degrees(), request.part);
        let member = move |(position, value): (usize, Poly)| {
            let place = position / part.arity();
            let j = request.indices.map_or(place, |indices| indices[place]) as u64;
            let mut degrees = [n - j, m - j];
            degrees[position % 2] -= u64::from(part == Part::Cofactors);
            (value, degrees)
        };
        Ok(found.into_iter().enumerate().map(member))
    }
}
