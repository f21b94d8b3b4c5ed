//! The zero test.

use super::enclosure::PATIENCE_BITS;
use super::{Coefficients, Kind, Naming, Tower};
use habicht_poly::{Fraction, Poly, PolyRing, Quotient, Relation, ZeroTest};
use habicht_rings::{Base, Product, Result, Ring};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Zero,
    Nonzero,
    /// It vanishes to high precision wherever it was tried, but there is no proof.
    Unknown,
}

/// How far a test goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Only a proof of zero matters; without one the verdict may be unknown.
    Proof,
    /// A proof that it is nonzero is sought as well.
    Decision,
}

/// What the host knows about the generators that are neither free nor algebraic numbers.
pub trait Identities: Send + Sync {
    fn test(&self, poly: &Poly, goal: Goal) -> Result<Verdict>;

    /// Tells the user that a polynomial is taken as zero without proof.
    fn assume_zero(&self, poly: &Poly);
}

impl Coefficients {
    /// Whether a polynomial is proved to vanish for all values of the parameters.
    pub fn is_proved_zero(&self, poly: &Poly) -> Result<bool> {
        Ok(self.test(poly, Goal::Proof)? == Verdict::Zero)
    }

    /// Whether it vanishes, where what stays unknown counts as zero, and the user is told so.
    pub fn is_zero(&self, poly: &Poly) -> Result<bool> {
        Ok(self.test(poly, Goal::Decision)? != Verdict::Nonzero)
    }

    fn test(&self, poly: &Poly, goal: Goal) -> Result<Verdict> {
        let formally = |poly: &Poly| if poly.is_zero() { Verdict::Zero } else { Verdict::Nonzero };
        if self.is_formal(poly) {
            return Ok(formally(poly));
        }
        let quotient = Quotient { ring: &self.ring, relations: &self.written };
        let reduced = quotient.pseudo_reduce(poly.clone())?;
        if self.is_formal(&reduced) {
            return Ok(formally(&reduced));
        } else if self.ring.base().is_modular() {
            // Here generators have no values; but what vanishes over Z vanishes under any modulus.
            return self.over(Base::INTEGERS).test(&self.ring.lift(&reduced), goal);
        }
        let (mut parts, mut unknown) = (self.parts(&reduced), Vec::new());
        parts.sort_by_key(|(_, part)| part.len());
        for (_, part) in parts {
            match self.test_part(&part, goal)? {
                Verdict::Nonzero => return Ok(Verdict::Nonzero),
                Verdict::Unknown if goal == Goal::Proof => return Ok(Verdict::Unknown),
                Verdict::Unknown => unknown.push(part),
                Verdict::Zero => {}
            }
        }
        if let Some(host) = &self.identities {
            unknown.iter().for_each(|part| host.assume_zero(part));
        }
        Ok(if unknown.is_empty() { Verdict::Zero } else { Verdict::Unknown })
    }

    fn is_formal(&self, poly: &Poly) -> bool {
        self.is_free() || poly.occurring().all(|v| self.kinds[v] == Kind::Free)
    }

    /// The monomials in the free variables, each with its coefficient.
    fn parts(&self, poly: &Poly) -> Vec<(Poly, Poly)> {
        poly.collect_all(|v| self.kinds[v] == Kind::Free)
    }

    fn test_part(&self, part: &Poly, goal: Goal) -> Result<Verdict> {
        if let Some(host) = self.identities.as_ref().filter(|_| !self.is_number(part)) {
            return host.test(part, goal);
        }
        // Without a host, only the relations of the other generators count.
        for (_, number) in part.collect_all(|v| !self.is_numeric(v)) {
            if !self.number_vanishes(&number)? {
                return Ok(Verdict::Nonzero);
            }
        }
        Ok(Verdict::Zero)
    }

    fn number_vanishes(&self, number: &Poly) -> Result<bool> {
        if number.is_constant() || self.is_clearly_nonzero(number, PATIENCE_BITS / 2)? {
            return Ok(number.is_zero());
        }
        let number = self.without_symmetric(number.clone().into())?.numerator;
        let tower = Tower::new(self, &[&number], &[], Naming::Opened)?;
        match tower.inward(&number)?.numerator {
            element if element.is_constant() => Ok(element.is_zero()),
            element => self.vanishes_within(&number, tower.set().needed(&[&element]).dimension()),
        }
    }

    /// The polynomial without those terms in the free variables whose coefficients are zero in
    /// disguise. What stays unknown goes too if it is `assumed` to be zero.
    pub fn without_zeros(&self, poly: Poly, assumed: bool) -> Result<Poly> {
        if self.is_formal(&poly) || self.are_independent_surds(&poly) {
            return Ok(poly);
        }
        let (parts, mut zeros) = (self.parts(&poly), Vec::new());
        for (monomial, part) in &parts {
            if if assumed { self.is_zero(part)? } else { self.is_proved_zero(part)? } {
                zeros.push(Product::plus(monomial, part));
            }
        }
        Ok(self.ring.sub(&poly, &self.ring.sum_of_products(&zeros)?))
    }

    /// A result as it is shown: reduced, and without what is provably zero or rational in disguise.
    pub fn tidied(&self, fraction: Fraction) -> Result<Fraction> {
        let Fraction { numerator, denominator } =
            self.without_symmetric(self.reduce_fraction(fraction)?)?;
        Ok(Fraction::new(self.without_zeros(numerator, false)?, denominator))
    }

    /// Whether the generators in a reduced polynomial are free, or square roots of coprime integers
    /// that are no squares. Products of those are linearly independent.
    fn are_independent_surds(&self, poly: &Poly) -> bool {
        let mut product = habicht_rings::Integer::ONE;
        let mut has_unit = false;
        poly.occurring().filter(|&v| self.kinds[v] != Kind::Free).all(|v| {
            let Some((radicand, 2)) = self.surd(v).filter(|_| poly.degree(v) == 1) else {
                return false;
            };
            if radicand == -1 {
                return !std::mem::replace(&mut has_unit, true);
            }
            let is_new = radicand.is_positive()
                && radicand.sqrt().pow(2) != radicand
                && radicand.gcd(&product).is_one();
            product *= radicand;
            is_new
        })
    }
}

impl ZeroTest for Coefficients {
    fn ring(&self) -> &PolyRing {
        &self.ring
    }

    fn is_free(&self) -> bool {
        self.generators.is_empty() && self.identities.is_none()
    }

    fn relations(&self) -> &[Relation] {
        &self.monic
    }

    fn vanishes(&self, poly: &Poly) -> Result<bool> {
        self.is_zero(poly)
    }
}
