//! The irrational coordinates of a point, each a simple root of a polynomial in the earlier ones.
//!
//! Those polynomials are neither monic nor irreducible, and are only worked out when balls do not
//! settle a question. A point lives too briefly to repay an inverse in its field, whose
//! coefficients are huge; so gcds are read off subresultant chains, and nothing is ever divided.

use super::{Real, relative};
use habicht_algebra::coefficients::evaluate;
use habicht_poly::chain::{LazyChain, Settings, resultant};
use habicht_poly::{Poly, PolyRing, pseudo};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Domain, Rational, Result, Ring};
use std::cell::RefCell;
use std::rc::Rc;

/// Up to this degree a norm costs little, and shows which roots are rational.
const LARGEST_NORM: f64 = 8.0;

enum Part {
    Quotient,
    Remainder,
}

pub struct Level {
    variable: usize,
    /// Its interval holds no other root of `over`.
    root: Real,
    over: Option<Poly>,
    /// It divides `over` or the root's own polynomial, and its leading coefficient is not zero.
    relation: RefCell<Option<Poly>>,
    /// The best ball so far, with its precision.
    ball: RefCell<Option<(u64, Ball)>>,
}

impl Level {
    /// A bound on the degree of the field of some levels.
    pub fn degree_of(levels: &[Rc<Level>]) -> f64 {
        let degree =
            |level: &Rc<Level>| match level.relation.borrow().as_ref().or(level.over.as_ref()) {
                Some(known) => known.degree(level.variable) as f64,
                None => level.root.degree(),
            };
        levels.iter().map(degree).product()
    }

    /// The polynomial over the integers, if it is known.
    fn minimal(&self, variables: usize) -> Option<Poly> {
        let Real::Irrational(root) = &self.root else { return None };
        Some(Poly::from_univariate(variables, self.variable, root.borrow().polynomial().to_vec()))
    }
}

#[derive(Clone)]
pub struct Tower {
    pub ring: PolyRing,
    pub levels: Vec<Rc<Level>>,
}

impl Tower {
    /// For a number that is not plainly rational.
    pub fn push(&mut self, variable: usize, root: Real, over: Option<Poly>) {
        let over = over
            .filter(|f| f.occurring().count() > 1 && f.degree(variable) as f64 <= root.degree());
        let relation =
            if let Real::Relative(own) = &root { Some(own.polynomial().clone()) } else { None };
        self.levels.push(Rc::new(Level {
            variable,
            root,
            over,
            relation: RefCell::new(relation),
            ball: RefCell::default(),
        }));
    }

    /// The highest level in a polynomial, leaving one variable aside.
    pub fn top(&self, f: &Poly, except: Option<usize>) -> Option<usize> {
        self.levels
            .iter()
            .rposition(|own| Some(own.variable) != except && f.degree(own.variable) > 0)
    }

    fn relation(&self, k: usize) -> Result<Poly> {
        let (level, y) = (&self.levels[k], self.levels[k].variable);
        if let Some(known) = level.relation.borrow().clone() {
            return Ok(known);
        }
        let mut found = level.minimal(self.ring.variables()).unwrap_or_else(|| self.ring.zero());
        if let Some(over) = &level.over {
            for member in self.repeated_parts(self.trimmed(over, y)?, y)?.into_iter().rev() {
                if self.crosses(&member, y, &level.root)? {
                    found = member;
                    break;
                }
            }
        }
        level.relation.replace(Some(found.clone()));
        Ok(found)
    }

    pub fn enclose(&self, f: &Poly, balls: &Balls) -> Result<Option<Ball>> {
        balls.budget.check_integer_bits(4.0 * balls.bits as f64)?;
        let mut values = vec![None; f.variables()];
        for level in self.levels.iter().filter(|level| f.degree(level.variable) > 0) {
            if level.ball.borrow().as_ref().is_none_or(|known| known.0 < balls.bits) {
                level.root.refine(balls.bits as i64, balls.budget)?;
                let (low, high) = level.root.ends();
                level.ball.replace(Some((balls.bits, balls.interval(&low, &high))));
            }
            values[level.variable] = level.ball.borrow().as_ref().map(|known| known.1.clone());
        }
        Ok(evaluate(balls, f, &values))
    }

    fn sign_by_balls(&self, f: &Poly, bits: u64) -> Result<Option<i32>> {
        let balls = Balls { bits, budget: self.ring.budget() };
        Ok(self.enclose(f, &balls)?.and_then(|ball| ball.sign()))
    }

    /// The sign where `x`, which is no level, has a value above this point.
    pub fn sign_with(&self, f: &Poly, x: usize, value: &Real) -> Result<i32> {
        if let Some(value) = value.as_rational() {
            return self.sign_at(f, x, value.clone());
        }
        let mut there = self.clone();
        there.push(x, value.clone(), None);
        there.sign(f)
    }

    pub fn sign(&self, f: &Poly) -> Result<i32> {
        const EXACT_FROM_BITS: u64 = 96;
        if let Some(constant) = f.as_constant() {
            return Ok(constant.signum());
        }
        let mut bits = 32;
        loop {
            if let Some(sign) = self.sign_by_balls(f, bits)? {
                return Ok(sign);
            } else if bits == EXACT_FROM_BITS && self.vanishes(f)? {
                return Ok(0);
            }
            bits *= 3;
        }
    }

    fn vanishes(&self, f: &Poly) -> Result<bool> {
        let Some(k) = self.top(f, None) else { return Ok(f.is_zero()) };
        if let Some(minimal) =
            self.levels[k].minimal(f.variables()).filter(|_| f.occurring().count() == 1)
        {
            return Ok(self.ring.divide(f, &minimal)?.is_some());
        }
        let (y, relation) = (self.levels[k].variable, self.relation(k)?);
        let rest = self.trimmed(&self.divided(f, &relation, y, Part::Remainder)?, y)?;
        if rest.degree(y) == 0 {
            return Ok(rest.is_zero());
        }
        let common = self.gcd(relation, rest, y)?;
        let vanishes = self.crosses(&common, y, &self.levels[k].root)?;
        if vanishes {
            self.levels[k].relation.replace(Some(common));
        }
        Ok(vanishes)
    }

    /// Up to a factor that is not zero.
    fn divided(&self, f: &Poly, by: &Poly, x: usize, part: Part) -> Result<Poly> {
        let (budget, is_quotient) = (self.ring.budget(), matches!(part, Part::Quotient));
        let found = pseudo::modified(
            &self.ring,
            &f.to_dense(x, budget)?,
            &by.to_dense(x, budget)?,
            is_quotient,
        )?;
        let dense = if is_quotient { found.quotient } else { found.remainder };
        Ok(Poly::from_dense(self.ring.variables(), x, &dense))
    }

    /// Without the leading terms in `x` that vanish.
    fn trimmed(&self, f: &Poly, x: usize) -> Result<Poly> {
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
        for level in self.levels.iter().filter(|own| own.variable != x) {
            if f.degree(level.variable) as f64 >= level.root.degree()
                && let Some(minimal) = level.minimal(f.variables())
            {
                f = self.divided(&f, &minimal, level.variable, Part::Remainder)?;
            }
        }
        Ok(if f.is_zero() { f } else { f.primitive(self.ring.budget())?.1 })
    }

    /// For polynomials of positive degree in `x` whose leading coefficients are not zero.
    fn gcd(&self, f: Poly, g: Poly, x: usize) -> Result<Poly> {
        let ring = self.ring.clone();
        let mut chain = LazyChain::new(&ring, [f, g], x, Settings::from(None));
        let vanishes = |principal: &Poly| Ok(self.sign(principal)? == 0);
        let degree = chain.gcd_degree(0, vanishes)?;
        if degree == 0 {
            return Ok(ring.one());
        }
        let common = chain.first_nonzero(degree, |_| Ok(false))?.clone();
        self.shortened(common, x)
    }

    /// `f`, its gcd with its derivative, and so on. Each root is simple in the last that has it.
    fn repeated_parts(&self, mut f: Poly, x: usize) -> Result<Vec<Poly>> {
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

    pub fn sign_at(&self, f: &Poly, x: usize, value: Rational) -> Result<i32> {
        self.sign(&self.ring.evaluate(f, &[(x, value)])?.0)
    }

    /// Whether `f` changes its sign at an irrational number, whose interval has no other root.
    fn crosses(&self, f: &Poly, x: usize, number: &Real) -> Result<bool> {
        loop {
            let (low, high) = number.ends();
            match self.sign_at(f, x, low)? * self.sign_at(f, x, high)? {
                0 => number.bisect(self.ring.budget())?,
                product => return Ok(product < 0),
            }
        }
    }

    /// A nonzero integer polynomial that `f` divides, if its leading coefficient is not zero.
    fn norm(&self, mut f: Poly, x: usize) -> Result<Poly> {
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
            let rest = self.divided(&relation, &common, y, Part::Quotient)?;
            self.levels[k].relation.replace(Some(self.shortened(rest, y)?));
        }
        Ok(f)
    }

    /// The roots are those of the norm at which `f` or one of its repeated parts changes its sign.
    /// If they may be `relative`, a norm of high degree is not computed.
    pub fn roots(&self, f: &Poly, x: usize, relative: bool) -> Result<Option<Vec<Real>>> {
        let (f, budget) = (self.trimmed(f, x)?, self.ring.budget().clone());
        if f.degree(x) == 0 {
            return Ok((!f.is_zero()).then(Vec::new));
        }
        let (levels, degree) = (self.top(&f, Some(x)).map_or(0, |top| top + 1), f.degree(x) as f64);
        let used = self.levels[..levels].iter().filter(|own| f.degree(own.variable) > 0);
        let field = Level::degree_of(&self.levels[..levels])
            .min(used.map(|own| own.root.degree()).product());
        // Without the norm, the roots of all derivatives are needed.
        if relative && field * degree > LARGEST_NORM && 2.0 * field > degree {
            return relative::roots(self, &f, x).map(Some);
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
        if number.as_rational().is_some() {
            return Ok(false);
        }
        let mut there = self.clone();
        there.push(x, number.clone(), None);
        Ok(there.sign_by_balls(f, 64)?.is_none_or(|sign| sign == 0))
    }
}
