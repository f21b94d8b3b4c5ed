//! A tower of algebraic numbers: a triangular set, and the number that each level stands for.
//!
//! There is no primitive element. The polynomial of a level need not be irreducible; when a factor
//! of it turns up, the level keeps the part that vanishes at its number.

use super::surds::Surds;
use super::{Coefficients, Definition};
use crate::factor::factor_dense;
use crate::roots::Root;
use crate::triangular::{Attempt, Halt, Triangular};
use habicht_poly::{Fraction, Poly, PolyBuilder, Quotient};
use habicht_rings::{Domain, Error, Integer, Rational, Result, Ring};
use std::collections::BTreeMap;

/// What becomes of a generator that is a name for a quotient of others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// It is adjoined by its minimal polynomial, so that the field is no larger than it must be.
    Kept,
    /// The others are adjoined, which shows its relations to them.
    Opened,
}

pub struct Tower<'a> {
    coefficients: &'a Coefficients,
    naming: Naming,
    /// Its ring has room for the levels, and then the variables of the coefficients in reverse, so
    /// that the first of them leads.
    set: Triangular,
    /// The number of each level, over an integer.
    values: Vec<Fraction>,
    surds: Surds,
    /// The level of each basis vector of the surds that is not rational.
    surd_levels: Vec<Option<usize>>,
    /// For each other generator, the least of its powers that is in the tower.
    strides: BTreeMap<usize, u64>,
    /// The levels of those powers.
    levels: BTreeMap<usize, usize>,
    /// The roots so far, each with its level and the polynomial of the roots not before it.
    roots: Vec<(&'a Root, usize, Poly)>,
}

impl<'a> Tower<'a> {
    /// Holds the algebraic numbers in `polys`, and each of `numbers` without its parts.
    pub fn new(
        coefficients: &'a Coefficients,
        polys: &[&Poly],
        numbers: &[Fraction],
        naming: Naming,
    ) -> Result<Self> {
        let mut tower = Tower {
            coefficients,
            naming,
            set: Triangular { ring: coefficients.ring.clone(), relations: Vec::new() },
            values: Vec::new(),
            surds: Surds::new(coefficients),
            surd_levels: Vec::new(),
            strides: BTreeMap::new(),
            levels: BTreeMap::new(),
            roots: Vec::new(),
        };
        let (simple, others): (Vec<_>, Vec<_>) = numbers.iter().partition(|a| tower.is_simple(a));
        polys.iter().for_each(|poly| tower.want(poly, true));
        simple.iter().for_each(|number| tower.want(&number.numerator, false));
        let surds = tower.surds.0.iter().filter(|surd| surd.row[0] != surd.index).count();
        let count = surds + tower.strides.len() + others.len() + coefficients.ring.variables();
        tower.set.ring = coefficients.ring.with_variables(count);
        tower.adjoin_surds()?;
        for generator in &coefficients.generators {
            if let Some(&stride) = tower.strides.get(&generator.variable) {
                tower.adjoin_generator(generator.variable, stride, &generator.definition)?;
            }
        }
        for number in others {
            let value = coefficients.rationalized(number.clone())?;
            tower.adjoin_by_minimal_polynomial(value)?;
        }
        Ok(tower)
    }

    pub fn coefficients(&self) -> &'a Coefficients {
        self.coefficients
    }

    pub fn set(&self) -> &Triangular {
        &self.set
    }

    /// Whether a number generates the same field as the one monomial in it, with its radicands.
    fn is_simple(&self, number: &Fraction) -> bool {
        let terms = number.numerator.terms().map(|term| term.0);
        let monomials = Vec::from_iter(terms.filter(|term| term.iter().any(|&e| e > 0)));
        let used = Vec::from_iter(number.numerator.occurring());
        if !number.denominator.is_constant() || monomials.len() > 1 {
            return false;
        } else if used.iter().all(|&v| self.coefficients.surd(v).is_some()) {
            return true;
        }
        let (&[variable], [monomial]) = (&used[..], &monomials[..]) else { return false };
        match self.coefficients.generator(variable).map(|generator| &generator.definition) {
            Some(Definition::Radical { radicand, index }) => {
                index % monomial[variable] == 0 && self.is_simple(radicand)
            }
            _ => monomial[variable] == 1,
        }
    }

    /// Notes the monomials of a polynomial. Roots of unity may count `apart` from other surds.
    fn want(&mut self, poly: &Poly, apart: bool) {
        let coefficients = self.coefficients;
        for (monomial, _) in poly.collect_all(|v| coefficients.surd(v).is_some()) {
            let mut vector = self.surds.vector(&Vec::from_iter(monomial.exponents(0)));
            for j in 0..vector.len() {
                if apart && self.surds.0[j].radicand.is_negative() {
                    let mut alone = vec![0; vector.len()];
                    std::mem::swap(&mut alone[j], &mut vector[j]);
                    self.surds.insert(alone);
                }
            }
            self.surds.insert(vector);
        }
        let strides = poly.strides(&vec![0; poly.variables()]);
        let is_other = |v: &usize| coefficients.is_numeric(*v) && coefficients.surd(*v).is_none();
        for generator in poly.occurring().filter(is_other).filter_map(|v| coefficients.generator(v))
        {
            let (variable, definition) = (generator.variable, &generator.definition);
            let index = if let Definition::Radical { index, .. } = definition { *index } else { 1 };
            let known = self.strides.get(&variable).copied();
            self.strides
                .insert(variable, num_integer::gcd(known.unwrap_or(index), strides[variable]));
            let is_kept =
                self.naming == Naming::Kept && matches!(definition, Definition::Name { .. });
            if known.is_none() && !is_kept {
                definition.parts().into_iter().for_each(|part| self.want(part, apart));
            }
        }
    }

    fn push(&mut self, relation: Poly, value: Fraction) -> Result<()> {
        let relation = (self.values.len(), self.set.primitive(relation)?);
        self.set.relations.push(relation);
        self.values.push(value);
        Ok(())
    }

    /// `y^degree = element`, for the next level.
    fn binomial(&self, degree: u64, element: &Fraction) -> Poly {
        let parts = [(0, &-&element.numerator), (degree, &element.denominator)];
        Poly::from_collected(self.set.ring.variables(), self.values.len(), parts)
    }

    fn adjoin_surds(&mut self) -> Result<()> {
        /// Roots of unity up to this order get their cyclotomic polynomials.
        const CYCLOTOMIC_ORDER: u64 = 1 << 16;
        let (ring, count) = (&self.coefficients.ring, self.surds.0.len());
        self.surd_levels = vec![None; count];
        for j in (0..count).rev() {
            let surds = &self.surds.0[j..];
            let degree = (surds[0].index / surds[0].row[0]) as u64;
            if degree == 1 {
                continue;
            }
            let power = |exponent: u64| {
                let exponents = surds.iter().zip(&surds[0].row);
                let mut builder = PolyBuilder::new(ring.variables());
                builder
                    .push(exponents.map(|(s, &e)| (s.variable, e as u64 * exponent)), Integer::ONE);
                builder.finish()
            };
            let (value, element) = (power(1), self.inward(&power(degree))?);
            let (level, relation) = (self.values.len(), self.binomial(degree, &element));
            self.surd_levels[j] = Some(level);
            self.push(relation.clone(), value.into())?;
            let is_unit = |side: &Poly| side.as_constant().is_some_and(|c| c.is_unit());
            if (3..=CYCLOTOMIC_ORDER).contains(&degree)
                && is_unit(&element.numerator)
                && is_unit(&element.denominator)
            {
                let factors =
                    factor_dense(&relation.to_univariate(level, ring.budget())?, ring.budget())?;
                let sparse = |(f, _)| Poly::from_univariate(relation.variables(), level, f);
                self.choose(level, factors.into_iter().map(sparse).collect())?;
            }
        }
        Ok(())
    }

    fn adjoin_generator(
        &mut self,
        variable: usize,
        stride: u64,
        definition: &'a Definition,
    ) -> Result<()> {
        let value = Poly::variable_power(self.coefficients.ring.variables(), variable, stride);
        self.levels.insert(variable, self.values.len());
        let relation = match definition {
            Definition::Name { value: opened, .. } if self.naming == Naming::Opened => {
                let element = self.element(opened)?;
                self.binomial(1, &element)
            }
            Definition::Name { .. } => return self.adjoin_by_minimal_polynomial(value.into()),
            // Every number here must be a simple root of its level's polynomial.
            Definition::Radical { radicand, .. }
                if self.coefficients.is_zero(&radicand.numerator)? =>
            {
                self.set.ring.variable(self.values.len())
            }
            Definition::Radical { radicand, index } => {
                let element = self.element(radicand)?;
                self.binomial(index / stride, &element)
            }
            Definition::Root(root) => self.relate(root)?,
        };
        self.push(relation, value.into())
    }

    /// The polynomial of a root over the earlier roots of the same one: a divided difference.
    fn relate(&mut self, root: &'a Root) -> Result<Poly> {
        let (ring, level) = (&self.set.ring, self.values.len());
        let mut family =
            self.roots.iter().filter(|(own, ..)| own.polynomial() == root.polynomial());
        let from = |earlier: usize| &ring.variable(level) - &ring.variable(earlier);
        if let Some((_, same, _)) = family.clone().find(|(own, ..)| own.index() == root.index()) {
            return Ok(from(*same));
        }
        let relation = match family.next_back() {
            None => Poly::from_univariate(ring.variables(), level, root.polynomial().to_vec()),
            Some((_, last, polynomial)) => {
                let mut places = Vec::from_iter(0..ring.variables());
                places.swap(*last, level);
                ring.div_exact(
                    &(&polynomial.rename(places.len(), &places) - polynomial),
                    &from(*last),
                )?
            }
        };
        self.roots.push((root, level, relation.clone()));
        Ok(relation)
    }

    /// Whether three or more roots of one polynomial are among the levels.
    pub(super) fn has_large_family(&self) -> bool {
        self.roots.iter().any(|(_, _, relation)| relation.occurring().count() >= 3)
    }

    fn adjoin_by_minimal_polynomial(&mut self, value: Fraction) -> Result<()> {
        let minimal = self.coefficients.minimal_polynomial(&value)?;
        self.push(
            Poly::from_univariate(self.set.ring.variables(), self.values.len(), minimal),
            value,
        )
    }

    /// Runs work over the set, and starts it again each time it splits a level. Polynomials from
    /// before a split keep their values, but must be reduced anew.
    pub fn splitting<T>(&mut self, work: impl Fn(&Triangular) -> Attempt<T>) -> Result<T> {
        loop {
            match work(&self.set) {
                Ok(result) => return Ok(result),
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Split((level, factor))) => {
                    let lower = self.set.below(level);
                    let other = lower.divide(&self.set.relations[level].1, &factor)?;
                    let other = lower.primitive(other.ok_or(Error::DivisionByZero)?.numerator)?;
                    self.choose(level, vec![factor, other])?;
                }
            }
        }
    }

    /// Replaces the polynomial of a level by that one of its monic `factors` which vanishes.
    pub fn choose(&mut self, level: usize, factors: Vec<Poly>) -> Result<()> {
        let with_value = |f: Poly| Ok((self.outward(&f)?.numerator, f));
        let factors = factors.into_iter().map(with_value).collect::<Result<Vec<_>>>()?;
        let coefficients = self.coefficients;
        self.set.relations[level].1 = coefficients
            .the_vanishing(factors, |(value, _), balls| coefficients.enclose(value, balls))?
            .1;
        for above in level + 1..self.values.len() {
            let relation = self.set.relations[above].1.clone();
            self.set.relations[above].1 = self.set.below(above).primitive(relation)?;
        }
        Ok(())
    }

    /// The place in the set's ring of a variable of the coefficients, and the other way.
    fn mirrored(&self, variable: usize) -> usize {
        self.set.ring.variables() - 1 - variable
    }

    /// A polynomial over the set, reduced, if the tower holds each of its monomials.
    pub fn try_inward(&self, poly: &Poly) -> Result<Option<Fraction>> {
        let (mut monomials, mut factors) = (Vec::new(), Vec::new());
        for (mut old, coefficient) in poly.terms() {
            let found = self.surds.express(self.surds.vector(&old), self.coefficients.budget())?;
            let Some((factor, powers)) = found else { return Ok(None) };
            let mut new = vec![0; self.set.ring.variables()];
            for ((surd, level), power) in self.surds.0.iter().zip(&self.surd_levels).zip(powers) {
                old[surd.variable] = 0;
                level.iter().for_each(|&level| new[level] = power);
            }
            for (variable, exponent) in old.into_iter().enumerate().filter(|power| power.1 > 0) {
                match self.levels.get(&variable).zip(self.strides.get(&variable)) {
                    Some((&level, stride)) if exponent % stride == 0 => {
                        new[level] = exponent / stride
                    }
                    _ if self.coefficients.is_numeric(variable) => return Ok(None),
                    _ => new[self.mirrored(variable)] = exponent,
                }
            }
            monomials.push(new);
            factors.push(factor * Rational::from(coefficient.clone()));
        }
        let (below, factors) = Rational::clear_denominators(&factors);
        let above = Poly::from_terms(self.set.ring.variables(), monomials.into_iter().zip(factors));
        self.set.reduce(Fraction::over(above, below)).map(Some)
    }

    /// [`Self::try_inward`] for a polynomial that the tower was made for.
    pub fn inward(&self, poly: &Poly) -> Result<Fraction> {
        let outside = || Error::invalid("nalg", "A coefficient lies outside the number field.");
        self.try_inward(poly)?.ok_or_else(outside)
    }

    /// A polynomial over an algebraic number, as one over an integer.
    pub fn element(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let (above, below) =
            (self.inward(&fraction.numerator)?, self.inward(&fraction.denominator)?);
        self.splitting(|set| set.quotient(&set.reduce(above.clone())?, &set.reduce(below.clone())?))
    }

    /// A polynomial over the set, in the generators of the coefficients.
    pub fn outward(&self, f: &Poly) -> Result<Fraction> {
        let (ring, count) = (&self.set.ring, self.coefficients.ring.variables());
        let places = Vec::from_iter((0..ring.variables()).map(|v| self.mirrored(v)));
        let relation = |(level, value): (usize, &Fraction)| {
            let [above, below] = [&value.numerator, &value.denominator]
                .map(|side| side.rename(places.len(), &places));
            (level, Poly::from_collected(places.len(), level, [(0, &-above), (1, &below)]))
        };
        let relations = Vec::from_iter(self.values.iter().enumerate().map(relation));
        let (above, below) = Quotient { ring, relations: &relations }.reduce_scaled(f.clone())?;
        self.coefficients.reduce_fraction(Fraction::over(above.rename(count, &places), below))
    }

    /// [`Self::outward`] for a polynomial over an integer.
    pub fn outward_fraction(&self, f: &Fraction) -> Result<Fraction> {
        let Fraction { numerator, denominator } = self.outward(&f.numerator)?;
        Ok(Fraction::new(numerator, denominator.scale(&f.denominator.leading_coefficient())))
    }

    /// A bound on the degree of the field that holds some elements and their complex conjugates.
    pub(super) fn degree_with_conjugates(
        &self,
        elements: &[&Poly],
        balls: &habicht_rings::ball::Balls,
    ) -> Result<f64> {
        let mut degree = 1.0;
        for (level, relation) in self.set.needed(elements).relations {
            let value = &self.values[level];
            // The conjugate of a root of unity is a power of it.
            let is_unity = |v| self.coefficients.surd(v).is_some_and(|surd| surd.0 == -1);
            let is_closed = value.numerator.occurring().all(is_unity)
                || self.coefficients.enclose_fraction(value, balls)?.is_some_and(|b| b.is_real());
            degree *= (relation.degree(level) as f64).powi(if is_closed { 1 } else { 2 });
        }
        Ok(degree)
    }
}
