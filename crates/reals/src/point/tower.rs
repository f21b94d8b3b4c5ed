//! The irrational coordinates of a point, as a triangular set that grows and shrinks with it.
//!
//! The polynomial of a level is only worked out when balls do not settle a question.

use crate::number::Real;
use habicht_algebra::coefficients::evaluate;
use habicht_algebra::roots::RealRoot;
use habicht_algebra::triangular::{Attempt, Halt, Triangular};
use habicht_poly::{Poly, PolyRing};
use habicht_rings::ball::Balls;
use habicht_rings::{Error, Rational, Result, Ring};

#[derive(Clone)]
struct Level {
    variable: usize,
    root: RealRoot,
    /// A polynomial in this and earlier variables that vanishes at the root, but not everywhere.
    over: Option<Poly>,
}

#[derive(Clone)]
pub struct Tower {
    levels: Vec<Level>,
    /// For the first levels. The last variable of its ring is kept for an unknown.
    set: Triangular,
}

impl Tower {
    pub fn new(ring: &PolyRing) -> Self {
        let set = Triangular { ring: ring.with_variables(4), relations: Vec::new() };
        Tower { levels: Vec::new(), set }
    }

    fn unknown(&self) -> usize {
        self.set.ring.variables() - 1
    }

    pub fn push(&mut self, variable: usize, root: RealRoot, over: Option<Poly>) {
        if self.levels.len() == self.unknown() {
            let ring = self.set.ring.with_variables(2 * self.set.ring.variables());
            self.set = Triangular { ring, relations: Vec::new() };
        }
        self.levels.push(Level { variable, root, over });
    }

    pub fn pop(&mut self) {
        self.levels.pop();
        self.set.relations.truncate(self.levels.len());
    }

    pub fn degree(&self) -> f64 {
        let degree = |(k, level): (usize, &Level)| {
            let whole = level.root.polynomial().len() as u64 - 1;
            let relative = level.over.as_ref().map_or(whole, |f| f.degree(level.variable));
            self.set.relations.get(k).map_or(relative.min(whole), |own| own.1.degree(k)) as f64
        };
        self.levels.iter().enumerate().map(degree).product()
    }

    /// In the ring of the set, where `x` and any variable without a level is the unknown.
    fn inward(&self, f: &Poly, x: Option<usize>) -> Poly {
        let mut places = vec![self.unknown(); f.variables()];
        self.levels.iter().enumerate().for_each(|(k, level)| places[level.variable] = k);
        x.into_iter().for_each(|x| places[x] = self.unknown());
        f.rename(self.set.ring.variables(), &places)
    }

    /// Works out the polynomials of the levels up to the highest one in `f`.
    fn prepare(&mut self, f: &Poly) -> Result<()> {
        let count = f.occurring().filter(|&v| v < self.levels.len()).last().map_or(0, |v| v + 1);
        while self.set.relations.len() < count {
            let k = self.set.relations.len();
            let level = &self.levels[k];
            let minimal = level.root.polynomial().to_vec();
            let mut relation = Poly::from_univariate(self.set.ring.variables(), k, minimal);
            let over = level.over.as_ref().map(|f| self.inward(f, None));
            if let Some(over) = over.filter(|f| f.occurring().count() > 1) {
                let over = self.trimmed(&over, k)?;
                relation =
                    self.splitting(|set| set.gcd_in(k, &set.monic(over.clone())?, &relation))?;
            }
            self.set.relations.push((k, relation));
        }
        Ok(())
    }

    /// Runs work over the set, and again each time it shows a factor of a level.
    fn splitting<T>(&mut self, work: impl Fn(&Triangular) -> Attempt<T>) -> Result<T> {
        loop {
            let (level, factor) = match work(&self.set) {
                Ok(result) => return Ok(result),
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Split(split)) => split,
            };
            let lower = self.set.below(level);
            let other = lower.divide(&self.set.relations[level].1, &factor)?;
            let other = lower.primitive(other.ok_or(Error::DivisionByZero)?.numerator)?;
            // The level's number is a simple root, so just one of the two vanishes.
            let mut bits = 64;
            self.set.relations[level].1 = loop {
                if self.sign_by_balls(&factor, bits)?.is_some_and(|sign| sign != 0) {
                    break other;
                } else if self.sign_by_balls(&other, bits)?.is_some_and(|sign| sign != 0) {
                    break factor;
                }
                bits *= 2;
            };
            for above in level + 1..self.set.relations.len() {
                let relation = self.set.relations[above].1.clone();
                self.set.relations[above].1 = self.set.below(above).primitive(relation)?;
            }
        }
    }

    fn sign_by_balls(&self, f: &Poly, bits: u64) -> Result<Option<i32>> {
        let balls = Balls { bits, budget: self.set.ring.budget() };
        balls.budget.check_integer_bits(4.0 * bits as f64)?;
        let mut values = vec![None; f.variables()];
        for k in f.occurring() {
            values[k] = Some(self.levels[k].root.enclose(&balls)?);
        }
        Ok(evaluate(&balls, f, &values).and_then(|ball| ball.sign()))
    }

    pub fn sign(&mut self, f: &Poly) -> Result<i32> {
        self.inner_sign(&self.inward(f, None))
    }

    fn inner_sign(&mut self, f: &Poly) -> Result<i32> {
        let mut bits = 64;
        loop {
            if let Some(sign) = self.sign_by_balls(f, bits)? {
                return Ok(sign);
            } else if bits == 64 {
                self.prepare(f)?;
                let vanishes = |set: &Triangular| {
                    let reduced = set.primitive(f.clone())?;
                    set.check_unit(&reduced).map(|()| reduced.is_zero())
                };
                if self.splitting(vanishes)? {
                    return Ok(0);
                }
            }
            bits *= 2;
        }
    }

    /// Without the leading terms in `x` that vanish.
    fn trimmed(&mut self, f: &Poly, x: usize) -> Result<Poly> {
        for (exponent, coefficient) in f.collect(x).iter().rev() {
            if self.inner_sign(coefficient)? != 0 {
                return Ok(f.filter_terms(|term| f.exponent(term, x) <= *exponent));
            }
        }
        Ok(self.set.ring.zero())
    }

    /// The roots are among those of the norm. Once the polynomial is square-free, it changes its
    /// sign around just those that are its own.
    pub fn roots(&mut self, f: &Poly, x: usize) -> Result<Option<Vec<Real>>> {
        let (f, x) = (self.inward(f, Some(x)), self.unknown());
        let (f, budget) = (self.trimmed(&f, x)?, self.set.ring.budget().clone());
        if f.degree(x) == 0 {
            return Ok((!f.is_zero()).then(Vec::new));
        }
        self.prepare(&f)?;
        let mut f = self.splitting(|set| set.monic(f.clone()))?;
        let norm = self.set.norm(&f)?.to_univariate(x, &budget)?;
        let (candidates, is_square_free) = Real::roots(&norm, &budget)?;
        if f.occurring().count() == 1 || candidates.is_empty() {
            return Ok(Some(candidates));
        } else if !is_square_free && f.degree(x) > 1 {
            f = self.splitting(|set| {
                let f = set.primitive(f.clone())?;
                let common = set.gcd_in(x, &f, &f.derivative(x))?;
                Ok(set.divide(&f, &common)?.ok_or(Error::DivisionByZero)?.numerator)
            })?;
        }
        for pair in candidates.windows(2) {
            pair[0].compare(&pair[1], &budget)?;
        }
        let mut sign_at = |value: Rational| {
            let there = self.set.ring.evaluate(&f, &[(x, value)])?.0;
            self.inner_sign(&there)
        };
        let mut roots = Vec::new();
        for candidate in candidates {
            let is_root = loop {
                let (low, high) = candidate.ends();
                if low == high {
                    break sign_at(low)? == 0;
                }
                match sign_at(low)? * sign_at(high)? {
                    0 => candidate.bisect(&budget)?,
                    product => break product < 0,
                }
            };
            roots.extend(is_root.then_some(candidate));
        }
        Ok(Some(roots))
    }
}
