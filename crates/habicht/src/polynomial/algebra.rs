//! Chains, gcds, factors, real roots and bases of typed polynomials.

use habicht_algebra::coefficients::Coefficients;
use habicht_algebra::{factor, roots};
use habicht_poly::chain::{self, Part, Request};
use habicht_poly::order::NamedOrder;
use habicht_poly::{Poly, gcd};
use habicht_rings::{Rational, Ring};
use habicht_systems::{Order, basis};
use num_bigint::BigInt;

use super::{Polynomial, PolynomialRing};
use crate::Error;

/// A polynomial as a number times powers of irreducible ones.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factors {
    /// The number.
    pub content: BigInt,
    /// Each factor with its multiplicity. Its last term is positive, or has the coefficient 1 under
    /// a modulus.
    pub factors: Vec<(Polynomial, u64)>,
}

/// A real root, in an open interval that holds no other root, or at a single point.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealRoot {
    /// The lower end, as a numerator and a positive denominator.
    pub low: (BigInt, BigInt),
    /// The upper end. It equals the lower one exactly if the root is rational.
    pub high: (BigInt, BigInt),
    /// The irreducible factor that has this root.
    pub minimal: Polynomial,
    /// The multiplicity of that factor.
    pub multiplicity: u64,
}

/// An order of terms in which variable 0 is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the exponent of variable 0, then of variable 1, and so on.
    Lexicographic,
    /// By the total degree, and then lexicographically.
    DegreeLexicographic,
    /// By the total degree, and then against the exponents from the last variable on.
    DegreeReverseLexicographic,
}

impl Polynomial {
    /// The resultant in the variable `x`. It is 0 if one of the polynomials is.
    pub fn resultant(&self, other: &Self, x: usize) -> Result<Self, Error> {
        self.ring.check_variable(x)?;
        let other = self.ring.member(other)?;
        self.make(|ring, own| chain::resultant(ring, own, other, x, None))
    }

    /// The discriminant in the variable `x`, which must occur.
    pub fn discriminant(&self, x: usize) -> Result<Self, Error> {
        self.ring.check_variable(x)?;
        if self.poly.degree(x) == 0 {
            return Err(Error::Invalid(format!("The variable {x} does not occur.")));
        }
        self.make(|ring, own| chain::discriminant(ring, own, x, None))
    }

    /// As [`subresultants`](crate::subresultants), in the variable `x`.
    pub fn subresultants(&self, other: &Self, x: usize) -> Result<Vec<Self>, Error> {
        self.chain(other, x, Request::new(Part::Principal, None))
    }

    /// As [`subresultant_polynomials`](crate::subresultant_polynomials), in the variable `x`.
    pub fn subresultant_polynomials(&self, other: &Self, x: usize) -> Result<Vec<Self>, Error> {
        self.chain(other, x, Request::new(Part::Polynomial, None))
    }

    /// As [`cofactors`](crate::cofactors), in the variable `x`.
    pub fn cofactors(&self, other: &Self, x: usize, index: usize) -> Result<(Self, Self), Error> {
        let mut pair = self.chain(other, x, Request::new(Part::Cofactors, Some(&[index])))?;
        Ok((pair.remove(0), pair.remove(0)))
    }

    fn chain(&self, other: &Self, x: usize, request: Request) -> Result<Vec<Self>, Error> {
        self.ring.check_variable(x)?;
        let other = self.ring.member(other)?;
        let members =
            self.ring.run(|ring| chain::subresultants(ring, &self.poly, other, x, &request));
        Ok(self.ring.own_all(members?))
    }

    /// The greatest common divisor. Its last term is positive, or has the coefficient 1 under a
    /// modulus.
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        let other = self.ring.member(other)?;
        let [common, ..] =
            self.ring.run_in_domain(|ring| gcd::cofactors(ring, &self.poly, other))?;
        Ok(self.ring.own(common))
    }

    /// The irreducible factors.
    pub fn factor(&self) -> Result<Factors, Error> {
        let found = self.ring.run_in_domain(|ring| factor::factor(ring, &self.poly))?;
        let factors = found.factors.into_iter().map(|(p, e)| (self.ring.own(p), e as u64));
        Ok(Factors { content: found.content.numerator().to_bigint(), factors: factors.collect() })
    }

    /// The real roots in ascending order, in intervals no wider than `2^-bits`. The polynomial must
    /// be nonzero, over the integers, and in one variable.
    pub fn real_roots(&self, bits: u32) -> Result<Vec<RealRoot>, Error> {
        if self.is_zero() || self.ring.modulus().is_some() || self.poly.occurring().count() > 1 {
            let needs = "Real roots need a nonzero polynomial in one variable over the integers.";
            return Err(Error::Invalid(needs.to_owned()));
        }
        let (x, factors) = (self.poly.main_variable().unwrap_or(0), self.factor()?.factors);
        let found = self.ring.run(|ring| {
            let (budget, mut found) = (ring.budget(), vec![]);
            for own in &factors {
                for mut root in roots::RealRoot::all(&own.0.poly.to_univariate(x, budget)?, budget)?
                {
                    root.refine(bits.into(), budget)?;
                    found.push((root, own));
                }
            }
            roots::sort_roots(&mut found, budget)?;
            Ok(found)
        })?;
        let parts = |end: &Rational| (end.numerator().to_bigint(), end.denominator().to_bigint());
        let described = found.into_iter().map(|(root, (minimal, multiplicity))| RealRoot {
            low: parts(root.interval().0),
            high: parts(root.interval().1),
            minimal: minimal.clone(),
            multiplicity: *multiplicity,
        });
        Ok(described.collect())
    }
}

impl PolynomialRing {
    /// The reduced Gröbner basis over the rationals or modulo a prime, by ascending leading terms.
    /// Its members are primitive with positive leading coefficients, or monic under a modulus.
    pub fn groebner_basis(
        &self,
        generators: &[Polynomial],
        order: MonomialOrder,
    ) -> Result<Vec<Polynomial>, Error> {
        let polys = generators.iter().map(|generator| self.member(generator).cloned());
        let polys = polys.collect::<Result<Vec<Poly>, Error>>()?;
        let name = match order {
            MonomialOrder::Lexicographic => NamedOrder::Lexicographic,
            MonomialOrder::DegreeLexicographic => NamedOrder::DegreeLexicographic,
            MonomialOrder::DegreeReverseLexicographic => NamedOrder::DegreeReverseLexicographic,
        };
        let variables = Vec::from_iter(0..self.variables());
        let order = Order::default().then(name, &variables);
        let members = self.run_in_domain(|ring| {
            basis::basis(&Coefficients::new(ring.clone()), &polys, &variables, &order)
        });
        Ok(self.own_all(members?))
    }
}
