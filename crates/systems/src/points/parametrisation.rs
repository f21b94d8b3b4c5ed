//! Finitely many points as rational functions of the roots of one polynomial (F. Rouillier,
//! "Solving zero-dimensional systems through the rational univariate representation").

use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::{Budget, Domain, Integer, Result, Ring};

/// All polynomials here have one variable.
pub struct Parametrisation {
    /// Square-free; each root is one point.
    pub polynomial: Poly,
    /// It vanishes at no root.
    pub denominator: Poly,
    pub numerators: Vec<Poly>,
    /// Whether the way that it was found proves it.
    pub is_proved: bool,
}

pub fn line(budget: &Budget) -> PolyRing {
    PolyRing::new(1, None, budget.clone())
}

impl Parametrisation {
    pub fn empty() -> Self {
        let one = Poly::constant(1, Integer::ONE);
        Parametrisation {
            polynomial: one.clone(),
            denominator: one,
            numerators: vec![],
            is_proved: true,
        }
    }

    pub fn degree(&self) -> usize {
        self.polynomial.degree(0) as usize
    }

    /// The value of a polynomial at the points, times a power of the denominator.
    fn value(&self, poly: &Poly, ring: &PolyRing) -> Result<Poly> {
        let mut powers = vec![ring.one()];
        for last in 0..poly.total_degree() as usize {
            powers.push(ring.mul(&powers[last], &self.denominator)?);
        }
        self.horner(poly, &powers, ring)
    }

    /// The value times the last of the `powers` of the denominator.
    fn horner(&self, poly: &Poly, powers: &[Poly], ring: &PolyRing) -> Result<Poly> {
        let Some(variable) = poly.main_variable() else {
            return Ok(powers[powers.len() - 1].scale(&poly.leading_coefficient()));
        };
        let mut sum = ring.zero();
        for (exponent, part) in poly.to_dense(variable, ring.budget())?.iter().enumerate().rev() {
            let own = self.horner(part, &powers[..powers.len() - exponent], ring)?;
            sum = &ring.mul(&sum, &self.numerators[variable])? + &own;
        }
        Ok(sum)
    }

    /// Whether a polynomial vanishes at all the points, by exact arithmetic.
    pub fn satisfies(&self, poly: &Poly, budget: &Budget) -> Result<bool> {
        let ring = line(budget);
        Ok(ring.divide(&self.value(poly, &ring)?, &self.polynomial.primitive(budget)?.1)?.is_some())
    }

    pub fn remove_zeros_of(&mut self, poly: &Poly, budget: &Budget) -> Result<()> {
        if self.degree() > 0 {
            let ring = line(budget);
            [_, self.polynomial, _] =
                gcd::cofactors(&ring, &self.polynomial, &self.value(poly, &ring)?)?;
        }
        Ok(())
    }
}
