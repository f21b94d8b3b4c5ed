//! Irreducible polynomials, with their resultants and discriminants, each computed once.

use super::Store;
use crate::interval::Interval;
use habicht_algebra::factor::factor;
use habicht_poly::Poly;
use habicht_poly::chain::{discriminant, resultant};
use habicht_rings::{Rational, Result};
use smallvec::SmallVec;
use std::rc::Rc;

/// Names an irreducible polynomial that is primitive and positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(u32);

impl Id {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Term {
    pub coefficient: Interval,
    pub powers: SmallVec<[(usize, u64); 2]>,
}

pub struct Entry {
    pub poly: Rc<Poly>,
    /// Those that occur, ascending, and the degree in each.
    pub variables: Vec<usize>,
    degrees: Vec<u64>,
    pub total_degree: u64,
    /// In the order of the polynomial's own.
    pub terms: Vec<Term>,
    /// It is a positive multiple of `q - offset`, for a `q` without a constant term that `shape`
    /// numbers. A variable has its own index as its shape.
    pub shape: usize,
    pub offset: Rational,
}

impl Entry {
    pub fn degree(&self, x: usize) -> u64 {
        self.variables.binary_search(&x).map_or(0, |place| self.degrees[place])
    }

    pub fn has(&self, x: usize) -> bool {
        self.degree(x) > 0
    }

    /// A measure of how much trouble it makes.
    pub fn weight(&self) -> u64 {
        self.total_degree.saturating_mul(4).saturating_add(self.terms.len() as u64)
    }

    pub fn enclose(&self, value: impl Fn(usize) -> Interval) -> Interval {
        let term = |term: &Term| {
            term.powers.iter().fold(term.coefficient, |all, &(v, e)| all * value(v).power(e))
        };
        self.terms.iter().fold(Interval::exactly(0.0), |sum, next| sum + term(next))
    }
}

/// The sign of the content, and the irreducible factors with their multiplicities.
pub type Factors = (i32, Rc<[(Id, u64)]>);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Projection {
    Coefficient(Id, usize, u64),
    Discriminant(Id, usize),
    Resultant(Id, Id, usize),
}

impl Store {
    pub fn entry(&self, id: Id) -> &Rc<Entry> {
        &self.entries[id.index()]
    }

    fn intern(&mut self, poly: Poly) -> Result<Id> {
        if let Some(&id) = self.ids.get(&poly) {
            return Ok(id);
        }
        let term = |(k, coefficient): (usize, &habicht_rings::Integer)| Term {
            coefficient: Interval::around(&coefficient.clone().into()),
            powers: poly.exponents(k).enumerate().filter(|power| power.1 > 0).collect(),
        };
        let terms = Vec::from_iter(poly.coefficients().iter().enumerate().map(term));
        let (variables, degrees): (Vec<_>, Vec<_>) =
            poly.degrees().into_iter().enumerate().filter(|power| power.1 > 0).unzip();
        let (scale, rest) =
            poly.filter_terms(|k| !terms[k].powers.is_empty()).primitive(self.budget())?;
        let offset = match terms[0].powers.is_empty() {
            true => Rational::new(-&poly.coefficients()[0], scale),
            false => Rational::ZERO,
        };
        let (total_degree, fresh) = (poly.total_degree(), poly.variables() + self.shapes.len());
        let shape = match variables[..] {
            [x] if total_degree == 1 => x,
            _ => *self.shapes.entry(rest).or_insert(fresh),
        };
        let (id, poly) = (Id(self.entries.len() as u32), Rc::new(poly));
        self.ids.insert(poly.clone(), id);
        let entry = Entry { poly, variables, degrees, total_degree, terms, shape, offset };
        self.entries.push(Rc::new(entry));
        Ok(id)
    }

    pub fn factors(&mut self, poly: &Poly) -> Result<Factors> {
        if let Some(constant) = poly.as_constant() {
            return Ok((constant.signum(), Rc::new([])));
        }
        self.spend(1.0 + poly.len() as f64 / 8.0)?;
        let (content, poly) = poly.primitive(self.budget())?;
        let sign = content.signum();
        if self.ids.contains_key(&poly) || poly.total_degree() == 1 {
            return Ok((sign, Rc::new([(self.intern(poly)?, 1)])));
        } else if let Some(known) = self.factorings.get(&poly) {
            return Ok((sign * known.0, known.1.clone()));
        }
        let size = poly.len() as f64 * (1.0 + poly.height_bits() as f64 / 128.0);
        self.spend(20.0 + size * (4.0 + poly.total_degree() as f64 / 2.0))?;
        let found = factor(&self.ring, &poly)?;
        let factors = found.factors.into_iter().map(|(f, e)| Ok((self.intern(f)?, e as u64)));
        let factors: Rc<[_]> = factors.collect::<Result<_>>()?;
        self.factorings.insert(poly, (found.content.signum(), factors.clone()));
        Ok((sign * found.content.signum(), factors))
    }

    /// The distinct irreducible factors.
    pub fn bases(&mut self, poly: &Poly) -> Result<Rc<[Id]>> {
        Ok(self.factors(poly)?.1.iter().map(|factor| factor.0).collect())
    }

    /// The factors of the coefficient of `x^exponent`.
    pub fn coefficient(&mut self, f: Id, x: usize, exponent: u64) -> Result<Rc<[Id]>> {
        self.projected(Projection::Coefficient(f, x, exponent))
    }

    pub fn discriminant(&mut self, f: Id, x: usize) -> Result<Rc<[Id]>> {
        self.projected(Projection::Discriminant(f, x))
    }

    /// The factors of the resultant; none for a polynomial with itself.
    pub fn resultant(&mut self, f: Id, g: Id, x: usize) -> Result<Rc<[Id]>> {
        self.projected(Projection::Resultant(f.min(g), f.max(g), x))
    }

    fn projected(&mut self, projection: Projection) -> Result<Rc<[Id]>> {
        if let Some(known) = self.projections.get(&projection) {
            return Ok(known.clone());
        }
        let poly = |id: Id| &*self.entry(id).poly;
        let found = match projection {
            Projection::Coefficient(f, x, exponent) => poly(f).coefficient_of(x, exponent),
            Projection::Discriminant(f, x) if self.entry(f).degree(x) > 1 => {
                self.spend(self.resultant_cost(f, f, x) / 2.0)?;
                discriminant(&self.ring, poly(f), x, None)?
            }
            Projection::Resultant(f, g, x) if f != g => {
                self.spend(self.resultant_cost(f, g, x))?;
                resultant(&self.ring, poly(f), poly(g), x, None)?
            }
            _ => return Ok(Rc::new([])),
        };
        let factors = self.bases(&found)?;
        self.projections.insert(projection, factors.clone());
        Ok(factors)
    }

    /// From the lesser of a dense and a sparse estimate of the terms of the result.
    fn resultant_cost(&self, f: Id, g: Id, x: usize) -> f64 {
        let (f, g) = (self.entry(f), self.entry(g));
        let (m, n) = (f.degree(x) as f64, g.degree(x) as f64);
        let others = f.variables.iter().chain(g.variables.iter().filter(|&&v| !f.has(v)));
        let (mut boxed, mut simplex, mut count) = (1.0, 1.0, 0.0);
        for &v in others.filter(|&&v| v != x) {
            count += 1.0;
            boxed *= 1.0 + n * f.degree(v) as f64 + m * g.degree(v) as f64;
            simplex *= (f.total_degree as f64 * g.total_degree as f64 + count) / count;
        }
        let products = |terms: usize, factors: f64| {
            (1..=factors.min(64.0) as usize).map(|k| (terms + k - 1) as f64 / k as f64).product()
        };
        let sparse: [f64; 2] = [products(f.terms.len(), n), products(g.terms.len(), m)];
        let bits = n * f.poly.height_bits() as f64 + m * g.poly.height_bits() as f64;
        let terms = boxed.min(simplex).min(sparse[0] * sparse[1] / (m + n));
        10.0 + terms * (1.0 + bits / 64.0) * (0.2 + m * n / 100.0)
    }
}
