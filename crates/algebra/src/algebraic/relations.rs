//! Variables of a polynomial ring that stand for algebraic quantities.

use crate::fraction::Fraction;
use crate::roots::Root;
use habicht_poly::{Poly, PolyBuilder, PolyRing};
use habicht_rings::{Error, Integer, Result, Ring};
use hashbrown::HashMap;

/// What a variable stands for.
#[derive(Clone, Debug)]
pub enum Definition {
    /// The principal value of `(numerator/denominator)^(1/index)`.
    Radical { numerator: Poly, denominator: Poly, index: u64 },
    /// The principal value of `root^(1/index)`, for a root of an irreducible polynomial.
    Root { root: Root, index: u64 },
}

#[derive(Clone, Debug)]
pub(super) struct Relation {
    pub variable: usize,
    pub definition: Definition,
    /// Vanishes at the variable's value.
    pub polynomial: Poly,
    /// Whether the value is a number, free of parameters.
    pub numeric: bool,
}

/// A ring with definitions for some of its variables. The others are independent parameters.
#[derive(Clone)]
pub struct Relations {
    pub(super) ring: PolyRing,
    /// Each definition uses only parameters and earlier variables.
    pub(super) tower: Vec<Relation>,
    monic: Vec<habicht_poly::Relation>,
}

impl Relations {
    pub fn new(ring: PolyRing) -> Self {
        Relations { ring, tower: Vec::new(), monic: Vec::new() }
    }

    pub fn ring(&self) -> &PolyRing {
        &self.ring
    }

    pub fn with_modulus(&self, modulus: Option<Integer>) -> Self {
        let mut relations = Relations { ring: self.ring.with_base(modulus), ..self.clone() };
        relations.monic = relations.monic();
        relations
    }

    /// Defines a variable that no earlier definition uses.
    pub fn define(&mut self, variable: usize, definition: Definition) {
        let variables = self.ring.variables();
        let (polynomial, numeric) = match &definition {
            Definition::Radical { numerator, denominator, index } => {
                let parts = [(0, &-numerator), (*index, denominator)];
                let numeric = self.is_number(numerator) && self.is_number(denominator);
                (Poly::from_collected(variables, variable, parts), numeric)
            }
            Definition::Root { root, index } => {
                let mut builder = PolyBuilder::new(variables);
                (0..)
                    .zip(root.polynomial())
                    .for_each(|(e, c)| builder.push([(variable, e * index)], c.clone()));
                (builder.finish(), true)
            }
        };
        self.tower.push(Relation { variable, definition, polynomial, numeric });
        self.monic = self.monic();
    }

    /// These relations, with a root as the value of one more variable.
    pub fn with_root(&self, variable: usize, root: &Root) -> Self {
        let mut relations = self.clone();
        relations.define(variable, Definition::Root { root: root.clone(), index: 1 });
        relations
    }

    /// Whether no variable has a definition.
    pub fn is_empty(&self) -> bool {
        self.tower.is_empty()
    }

    /// Each defined variable with a polynomial that vanishes at its value, innermost first.
    pub fn polynomials(&self) -> impl DoubleEndedIterator<Item = (usize, &Poly)> {
        self.tower.iter().map(|relation| (relation.variable, &relation.polynomial))
    }

    /// The relations that are monic in their variables, innermost first.
    pub fn monic(&self) -> Vec<habicht_poly::Relation> {
        let is_monic =
            |(variable, poly): &(usize, &Poly)| poly.leading_coefficient_in(*variable).is_one();
        self.polynomials()
            .filter(is_monic)
            .map(|(v, poly)| (v, self.ring.reduce(poly.clone())))
            .collect()
    }

    /// Whether a variable stands for an algebraic number.
    pub fn is_numeric(&self, variable: usize) -> bool {
        self.tower.iter().any(|relation| relation.variable == variable && relation.numeric)
    }

    /// Whether only variables that stand for algebraic numbers occur.
    pub fn is_number(&self, poly: &Poly) -> bool {
        poly.degrees().iter().enumerate().all(|(v, &degree)| degree == 0 || self.is_numeric(v))
    }

    /// `(r, d)` with `poly = r/d` and `d > 0`, where `r` has a lower degree in each variable than
    /// its relation, if that relation's leading coefficient is an integer.
    pub fn reduce(&self, poly: Poly) -> Result<(Poly, Integer)> {
        let (mut poly, mut denominator) = (poly, Integer::ONE);
        for relation in self.tower.iter().rev() {
            let leading = relation.polynomial.leading_coefficient_in(relation.variable);
            if let Some(leading) = leading.as_constant() {
                let steps;
                (poly, steps) = self.pseudo_reduce(poly, relation)?;
                denominator *= leading.checked_pow(steps, self.ring.budget())?;
            }
        }
        Ok((self.ring.neg_if(denominator.is_negative(), poly), denominator.abs()))
    }

    /// Reduces both sides of a fraction.
    pub fn reduce_fraction(&self, fraction: Fraction) -> Result<Fraction> {
        if self.is_empty() {
            return Ok(fraction);
        }
        let ((above, a), (below, b)) =
            (self.reduce(fraction.numerator)?, self.reduce(fraction.denominator)?);
        if below.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Fraction::new(self.ring.scale(&above, &b), self.ring.scale(&below, &a)))
    }

    /// The remainder of `poly` times a power of the leading coefficient, with that exponent.
    fn pseudo_reduce(&self, poly: Poly, relation: &Relation) -> Result<(Poly, u64)> {
        let (ring, variable) = (&self.ring, relation.variable);
        let (degree, top) = (relation.polynomial.degree(variable), poly.degree(variable));
        if top < degree {
            return Ok((poly, 0));
        }
        if let Definition::Radical { numerator, denominator, .. } = &relation.definition {
            let steps = top / degree;
            let mut parts = Vec::new();
            for (exponent, coefficient) in poly.collect(variable) {
                let above = ring.pow(numerator, exponent / degree)?;
                let factor =
                    ring.mul(&above, &ring.pow(denominator, steps - exponent / degree)?)?;
                parts.push((exponent % degree, ring.mul(&coefficient, &factor)?));
            }
            let parts = parts.iter().map(|(exponent, part)| (*exponent, part));
            return Ok((
                ring.reduce(Poly::from_collected(ring.variables(), variable, parts)),
                steps,
            ));
        }
        let [dividend, divisor] = [&poly, &ring.reduce(relation.polynomial.clone())]
            .map(|p| p.to_dense(variable, ring.budget()));
        let (_, remainder) = habicht_poly::pseudo::div_rem(ring, &dividend?, &divisor?)?;
        Ok((Poly::from_dense(ring.variables(), variable, &remainder), top - degree + 1))
    }

    /// Whether the polynomial vanishes for all values of the parameters. The test is exact.
    /// Under a modulus, where radicals have no values, only their relations count.
    pub fn is_zero(&self, poly: &Poly) -> Result<bool> {
        if self.is_empty() || poly.is_constant() {
            return Ok(poly.is_zero());
        }
        let mut reduced = poly.clone();
        for relation in self.tower.iter().rev() {
            reduced = self.pseudo_reduce(reduced, relation)?.0;
        }
        if self.ring.base().is_modular() {
            return Ok(reduced.is_zero());
        }
        for number in self.numeric_coefficients(&reduced) {
            if !self.vanishes(&number)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The numbers that multiply the monomials in the parameters.
    fn numeric_coefficients(&self, poly: &Poly) -> Vec<Poly> {
        let variables = self.ring.variables();
        let numeric: Vec<usize> = (0..variables).filter(|&v| self.is_numeric(v)).collect();
        let mut groups: HashMap<Vec<u64>, PolyBuilder> = HashMap::new();
        for (mut exponents, coefficient) in poly.terms() {
            let powers: Vec<_> =
                numeric.iter().map(|&v| (v, std::mem::take(&mut exponents[v]))).collect();
            let group = groups.entry(exponents).or_insert_with(|| PolyBuilder::new(variables));
            group.push(powers, coefficient.clone());
        }
        let mut numbers: Vec<Poly> = groups.into_values().map(PolyBuilder::finish).collect();
        numbers.sort_by_key(Poly::len);
        numbers
    }

    /// Removes the leading coefficients in `variable` that are zero in disguise.
    pub fn trim(&self, poly: Poly, variable: usize) -> Result<Poly> {
        let mut poly = poly;
        while !self.is_empty()
            && !poly.is_zero()
            && self.is_zero(&poly.leading_coefficient_in(variable))?
        {
            let degree = poly.degree(variable);
            poly = poly.filter_terms(|term| poly.exponent(term, variable) < degree);
        }
        Ok(poly)
    }

    /// The relations on which a polynomial depends, innermost first.
    pub(super) fn needed(&self, polys: &[&Poly]) -> Vec<&Relation> {
        let mut used = vec![false; self.ring.variables()];
        let mark = |used: &mut [bool], poly: &Poly| {
            used.iter_mut().zip(poly.degrees()).for_each(|(used, degree)| *used |= degree > 0);
        };
        polys.iter().for_each(|poly| mark(&mut used, poly));
        for relation in self.tower.iter().rev() {
            if used[relation.variable] {
                mark(&mut used, &relation.polynomial);
            }
        }
        self.tower.iter().filter(|relation| used[relation.variable]).collect()
    }
}

impl habicht_poly::ZeroTest for Relations {
    fn ring(&self) -> &PolyRing {
        &self.ring
    }

    fn is_free(&self) -> bool {
        self.is_empty()
    }

    fn relations(&self) -> &[habicht_poly::Relation] {
        &self.monic
    }

    fn vanishes(&self, poly: &Poly) -> Result<bool> {
        self.is_zero(poly)
    }
}
