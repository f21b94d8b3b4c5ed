//! Arithmetic in Q[y1, …, yk] modulo a triangular set, and with polynomials over it.
//!
//! The set need not define a field. It is used as if it did, until a zero divisor turns up and
//! shows a factor of one of its polynomials (Della Dora, Dicrescenzo and Duval, "About a new method
//! for computing in algebraic number fields").

mod division;
mod eliminant;
mod image;
mod reconstruction;

use habicht_poly::{Fraction, Poly, PolyRing, Quotient, Relation};
use habicht_rings::{Error, Result, Ring};

/// The levels are the lowest variables of the ring, in their order. The leading coefficient of each
/// relation is a positive integer, and so is the denominator of each [`Fraction`] here.
#[derive(Clone)]
pub struct Triangular {
    pub ring: PolyRing,
    pub relations: Vec<Relation>,
}

/// Why work over a triangular set ended early.
#[derive(Debug)]
pub enum Halt {
    Failed(Error),
    /// A proper factor of the relation for this variable.
    Split(Relation),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

pub type Attempt<T> = std::result::Result<T, Halt>;

impl Triangular {
    /// The first `count` levels.
    pub fn below(&self, count: usize) -> Triangular {
        Triangular { ring: self.ring.clone(), relations: self.relations[..count].to_vec() }
    }

    /// With one more level, for a monic polynomial in one variable.
    pub fn extended(&self, variable: usize, polynomial: Poly) -> Triangular {
        let mut extended = self.clone();
        extended.relations.push((variable, polynomial));
        extended
    }

    /// The levels on which some polynomials depend.
    pub fn needed(&self, polys: &[&Poly]) -> Triangular {
        let mut relations: Vec<Relation> = Vec::new();
        for (variable, relation) in self.relations.iter().rev() {
            let mut users = polys.iter().copied().chain(relations.iter().map(|above| &above.1));
            if users.any(|poly| poly.degree(*variable) > 0) {
                relations.insert(0, (*variable, relation.clone()));
            }
        }
        Triangular { ring: self.ring.clone(), relations }
    }

    /// The dimension over Q, which bounds the degree of every element.
    pub fn dimension(&self) -> f64 {
        self.relations.iter().map(|(y, relation)| relation.degree(*y) as f64).product()
    }

    fn is_level(&self, variable: usize) -> bool {
        self.relations.iter().any(|relation| relation.0 == variable)
    }

    /// The variables of a polynomial that are not levels.
    pub fn unknowns(&self, f: &Poly) -> Vec<usize> {
        f.occurring().filter(|&v| !self.is_level(v)).collect()
    }

    /// The normal form, in lowest terms.
    pub fn reduce(&self, fraction: Fraction) -> Result<Fraction> {
        let quotient = Quotient { ring: &self.ring, relations: &self.relations };
        let (above, extra) = quotient.reduce_scaled(fraction.numerator)?;
        let below = fraction.denominator.leading_coefficient() * extra;
        if below.is_one() {
            return Ok(above.into());
        }
        let common = above.content(self.ring.budget())?.gcd(&below) * i64::from(below.signum());
        Ok(Fraction::over(above.div_integer(&common), below / common))
    }

    /// The normal form, up to a rational factor.
    pub fn primitive(&self, f: Poly) -> Result<Poly> {
        Ok(self.reduce(f.into())?.numerator.primitive(self.ring.budget())?.1)
    }

    pub fn mul(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.reduce(a.mul(b, &self.ring)?)
    }

    /// `f` with `value` in place of `x`, up to a rational factor.
    pub fn substitute(&self, f: &Poly, x: usize, value: &Poly) -> Result<Poly> {
        let (ring, mut sum) = (&self.ring, Fraction::from(self.ring.zero()));
        for coefficient in f.to_dense(x, ring.budget())?.iter().rev() {
            let next =
                &ring.mul(&sum.numerator, value)? + &ring.mul(coefficient, &sum.denominator)?;
            sum = self.reduce(Fraction::new(next, sum.denominator))?;
        }
        self.primitive(sum.numerator)
    }

    /// The monomials in the unknowns, ascending, each with the element that multiplies it.
    fn terms(&self, f: &Poly) -> Vec<(Poly, Poly)> {
        f.collect_all(|v| !self.is_level(v))
    }

    /// The element that multiplies the leading monomial in the unknowns.
    pub fn leading(&self, f: &Poly) -> Poly {
        self.terms(f).pop().map_or_else(|| self.ring.zero(), |term| term.1)
    }
}
