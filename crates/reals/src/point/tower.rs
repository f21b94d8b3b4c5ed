//! The irrational coordinates of a point, each a simple root of a polynomial in the earlier ones.
//!
//! Those polynomials are neither monic nor irreducible, and are only worked out when balls do not
//! settle a question. A point lives too briefly to repay an inverse in its field, whose
//! coefficients are huge; so gcds are read off subresultant chains, and nothing is ever divided.

use crate::number::Real;
use habicht_algebra::coefficients::evaluate;
use habicht_algebra::roots::RealRoot;
use habicht_poly::chain::{LazyChain, Settings, resultant};
use habicht_poly::{Poly, PolyRing, pseudo};
use habicht_rings::ball::Balls;
use habicht_rings::{Rational, Result, Ring};

#[derive(Clone)]
struct Level {
    variable: usize,
    /// Its interval holds no other root of `over`.
    root: RealRoot,
    over: Option<Poly>,
    /// It divides `over` or the root's own polynomial, and its leading coefficient is not zero.
    relation: Option<Poly>,
}

#[derive(Clone)]
pub struct Tower {
    ring: PolyRing,
    levels: Vec<Level>,
}

impl Tower {
    pub fn new(ring: &PolyRing) -> Self {
        Tower { ring: ring.clone(), levels: Vec::new() }
    }

    pub fn push(&mut self, variable: usize, root: RealRoot, over: Option<Poly>) {
        let degree = root.polynomial().len() as u64 - 1;
        let over = over.filter(|f| f.occurring().count() > 1 && f.degree(variable) <= degree);
        self.levels.push(Level { variable, root, over, relation: None });
    }

    pub fn pop(&mut self) {
        self.levels.pop();
    }

    pub fn degree(&self) -> f64 {
        let degree = |level: &Level| {
            let known = level.relation.as_ref().or(level.over.as_ref());
            known.map_or(level.root.polynomial().len() as u64 - 1, |f| f.degree(level.variable))
        };
        self.levels.iter().map(|level| degree(level) as f64).product()
    }

    /// The highest level in a polynomial, leaving one variable aside.
    fn top(&self, f: &Poly, except: Option<usize>) -> Option<usize> {
        self.levels
            .iter()
            .rposition(|own| Some(own.variable) != except && f.degree(own.variable) > 0)
    }

    fn relation(&mut self, k: usize) -> Result<Poly> {
        let Level { variable: y, root, over, relation } = self.levels[k].clone();
        if let Some(known) = relation {
            return Ok(known);
        }
        let mut found = Poly::from_univariate(self.ring.variables(), y, root.polynomial().to_vec());
        if let Some(over) = over {
            let (f, root) = (self.trimmed(&over, y)?, Real::from(root));
            for member in self.repeated_parts(f, y)?.into_iter().rev() {
                if self.crosses(&member, y, &root)? {
                    found = member;
                    break;
                }
            }
        }
        Ok(self.levels[k].relation.insert(found).clone())
    }

    fn sign_by_balls(&self, f: &Poly, bits: u64) -> Result<Option<i32>> {
        let balls = Balls { bits, budget: self.ring.budget() };
        balls.budget.check_integer_bits(4.0 * bits as f64)?;
        let mut values = vec![None; f.variables()];
        for level in self.levels.iter().filter(|level| f.degree(level.variable) > 0) {
            values[level.variable] = Some(level.root.enclose(&balls)?);
        }
        Ok(evaluate(&balls, f, &values).and_then(|ball| ball.sign()))
    }

    pub fn sign(&mut self, f: &Poly) -> Result<i32> {
        const EXACT_FROM_BITS: u64 = 192;
        if let Some(constant) = f.as_constant() {
            return Ok(constant.signum());
        }
        let mut bits = 64;
        loop {
            if let Some(sign) = self.sign_by_balls(f, bits)? {
                return Ok(sign);
            } else if bits == EXACT_FROM_BITS && self.vanishes(f)? {
                return Ok(0);
            }
            bits *= 3;
        }
    }

    fn vanishes(&mut self, f: &Poly) -> Result<bool> {
        let Some(k) = self.top(f, None) else { return Ok(f.is_zero()) };
        let (y, relation) = (self.levels[k].variable, self.relation(k)?);
        let rest = self.divided(f, &relation, y)?.1;
        let rest = self.trimmed(&rest, y)?;
        let minimal = self.levels[k].root.polynomial().len() as u64 - 1;
        if rest.degree(y) == 0 || rest.occurring().count() == 1 && rest.degree(y) < minimal {
            return Ok(rest.is_zero());
        }
        let common = self.gcd(relation, rest, y)?;
        let vanishes = self.crosses(&common, y, &self.levels[k].root.clone().into())?;
        if vanishes {
            self.levels[k].relation = Some(common);
        }
        Ok(vanishes)
    }

    /// The quotient and the remainder, up to factors that are not zero.
    fn divided(&self, f: &Poly, by: &Poly, x: usize) -> Result<(Poly, Poly)> {
        let budget = self.ring.budget();
        let found =
            pseudo::modified(&self.ring, &f.to_dense(x, budget)?, &by.to_dense(x, budget)?, true)?;
        let sparse = |dense: Vec<Poly>| Poly::from_dense(self.ring.variables(), x, &dense);
        Ok((sparse(found.quotient), sparse(found.remainder)))
    }

    /// Without the leading terms in `x` that vanish.
    fn trimmed(&mut self, f: &Poly, x: usize) -> Result<Poly> {
        for (exponent, coefficient) in f.collect(x).iter().rev() {
            if self.sign(coefficient)? != 0 {
                return Ok(f.filter_terms(|term| f.exponent(term, x) <= *exponent));
            }
        }
        Ok(self.ring.zero())
    }

    /// A multiple by a nonzero number, with lower degrees in the levels that are roots of integer
    /// polynomials.
    fn shortened(&self, mut f: Poly, x: usize) -> Result<Poly> {
        for Level { variable: y, root, .. } in self.levels.iter().filter(|own| own.variable != x) {
            if f.degree(*y) >= root.polynomial().len() as u64 - 1 {
                let minimal = Poly::from_univariate(f.variables(), *y, root.polynomial().to_vec());
                f = self.divided(&f, &minimal, *y)?.1;
            }
        }
        Ok(if f.is_zero() { f } else { f.primitive(self.ring.budget())?.1 })
    }

    /// For polynomials of positive degree in `x` whose leading coefficients are not zero.
    fn gcd(&mut self, f: Poly, g: Poly, x: usize) -> Result<Poly> {
        let ring = self.ring.clone();
        let mut chain = LazyChain::new(&ring, [f, g], x, Settings::from(None));
        let mut vanishes = |principal: &Poly| Ok(self.sign(principal)? == 0);
        let degree = chain.gcd_degree(0, &mut vanishes)?;
        if degree == 0 {
            return Ok(ring.one());
        }
        let common = chain.first_nonzero(degree, |_| Ok(false))?.clone();
        self.shortened(common, x)
    }

    /// `f`, its gcd with its derivative, and so on. Each root is simple in the last that has it.
    fn repeated_parts(&mut self, mut f: Poly, x: usize) -> Result<Vec<Poly>> {
        let mut parts = Vec::new();
        while f.degree(x) > 0 {
            parts.push(f.clone());
            f = if f.degree(x) == 1 {
                self.ring.one()
            } else {
                self.gcd(f.clone(), f.derivative(x), x)?
            };
        }
        Ok(parts)
    }

    fn sign_at(&mut self, f: &Poly, x: usize, value: Rational) -> Result<i32> {
        self.sign(&self.ring.evaluate(f, &[(x, value)])?.0)
    }

    /// Whether `f` changes its sign at an irrational number, in whose interval it has no other root.
    fn crosses(&mut self, f: &Poly, x: usize, number: &Real) -> Result<bool> {
        loop {
            let (low, high) = number.ends();
            match self.sign_at(f, x, low)? * self.sign_at(f, x, high)? {
                0 => number.bisect(self.ring.budget())?,
                product => return Ok(product < 0),
            }
        }
    }

    /// A nonzero integer polynomial that `f` divides, if its leading coefficient is not zero.
    fn norm(&mut self, mut f: Poly, x: usize) -> Result<Poly> {
        while let Some(k) = self.top(&f, Some(x)) {
            let (y, relation) = (self.levels[k].variable, self.relation(k)?);
            let lower = self.shortened(resultant(&self.ring, &relation, &f, y, None)?, x)?;
            let lower = self.trimmed(&lower, x)?;
            if !lower.is_zero() {
                f = lower;
                continue;
            }
            // All of `f` vanishes at another root of the relation, which is dropped.
            let leading = self.trimmed(&f.leading_coefficient_in(x), y)?;
            let common = self.gcd(relation.clone(), leading, y)?;
            let rest = self.divided(&relation, &common, y)?.0;
            self.levels[k].relation = Some(self.shortened(rest, y)?);
        }
        Ok(f)
    }

    /// The roots are those of the norm at which `f` or one of its repeated parts changes its sign.
    pub fn roots(&mut self, f: &Poly, x: usize) -> Result<Option<Vec<Real>>> {
        let (f, budget) = (self.trimmed(f, x)?, self.ring.budget().clone());
        if f.degree(x) == 0 {
            return Ok((!f.is_zero()).then(Vec::new));
        }
        let norm = self.norm(f.clone(), x)?.to_univariate(x, &budget)?;
        let (candidates, is_square_free) = Real::roots(&norm, &budget)?;
        for pair in candidates.windows(2) {
            pair[0].compare(&pair[1], &budget)?;
        }
        let (mut roots, mut parts) = (Vec::new(), None);
        for candidate in candidates {
            let mut is_root = match candidate.as_rational() {
                Some(value) => self.sign_at(&f, x, value.clone())? == 0,
                None => self.crosses(&f, x, &candidate)?,
            };
            if !is_root && !is_square_free && self.may_touch(&f, x, &candidate)? {
                let known = parts.take().map_or_else(|| self.repeated_parts(f.clone(), x), Ok)?;
                for part in parts.insert(known).iter().skip(1) {
                    is_root = is_root || self.crosses(part, x, &candidate)?;
                }
            }
            roots.extend(is_root.then_some(candidate));
        }
        Ok(Some(roots))
    }

    /// Whether a ball leaves open that `f` vanishes at a number that is irrational.
    fn may_touch(&self, f: &Poly, x: usize, number: &Real) -> Result<bool> {
        let Real::Irrational(root) = number else { return Ok(false) };
        let mut there = self.clone();
        there.push(x, root.borrow().clone(), None);
        Ok(there.sign_by_balls(f, 64)?.is_none_or(|sign| sign == 0))
    }
}
