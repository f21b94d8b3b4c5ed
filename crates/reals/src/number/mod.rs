//! Real algebraic numbers, and short rationals between them.

mod relative;
mod tower;

pub use relative::Relative;
pub(crate) use tower::{Level, Tower};

use crate::interval::Interval;
use habicht_algebra::factor::factor_dense;
use habicht_algebra::roots::RealRoot;
use habicht_rings::{Budget, Integer, Rational, Result};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub enum Real {
    Rational(Rational),
    /// A root of an irreducible polynomial that is not linear. Clones share one interval.
    Irrational(Rc<RefCell<RealRoot>>),
    /// It can be compared with the numbers above the same point only.
    Relative(Rc<Relative>),
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Real::Rational(value)
    }
}

/// The polynomial must be irreducible, primitive and positive.
impl From<RealRoot> for Real {
    fn from(root: RealRoot) -> Self {
        match root.as_rational() {
            Some(value) => Real::Rational(value.clone()),
            None => Real::Irrational(Rc::new(RefCell::new(root))),
        }
    }
}

impl Real {
    pub const ZERO: Real = Real::Rational(Rational::ZERO);

    /// The distinct real roots of a nonzero polynomial, ascending, and whether it is square-free.
    pub fn roots(f: &[Integer], budget: &Budget) -> Result<(Vec<Real>, bool)> {
        match f {
            [] | [_] => return Ok((Vec::new(), true)),
            [b, a] => return Ok((vec![Rational::new(-b, a.clone()).into()], true)),
            [c, b, a] => return Real::quadratic_roots([c, b, a], budget),
            _ => {}
        }
        let (mut roots, mut is_square_free) = (Vec::<Real>::new(), true);
        for (factor, multiplicity) in factor_dense(f, budget)? {
            is_square_free &= multiplicity == 1;
            for root in RealRoot::all(&factor, budget)?.into_iter().map(Real::from) {
                let (Ok(place) | Err(place)) = root.place_among(&roots, budget)?;
                roots.insert(place, root);
            }
        }
        Ok((roots, is_square_free))
    }

    fn quadratic_roots([c, b, a]: [&Integer; 3], budget: &Budget) -> Result<(Vec<Real>, bool)> {
        let discriminant = b * b - a * c * 4;
        if discriminant.is_negative() {
            return Ok((Vec::new(), true));
        }
        let root = discriminant.sqrt();
        if &root * &root == discriminant {
            let mut both = Vec::from([-b - &root, &root - b].map(|top| Rational::new(top, a * 2)));
            both.sort();
            both.dedup();
            return Ok((both.into_iter().map(Real::from).collect(), !root.is_zero()));
        }
        let content = a.gcd(b).gcd(c) * i64::from(a.signum());
        let roots = RealRoot::all(&[c, b, a].map(|k| k / &content), budget)?;
        Ok((roots.into_iter().map(Real::from).collect(), true))
    }

    /// As `binary_search` gives it, for ascending numbers.
    pub fn place_among(
        &self,
        sorted: &[Real],
        budget: &Budget,
    ) -> Result<std::result::Result<usize, usize>> {
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = (low + high) / 2;
            match self.compare(&sorted[middle], budget)? {
                Ordering::Less => high = middle,
                Ordering::Equal => return Ok(Ok(middle)),
                Ordering::Greater => low = middle + 1,
            }
        }
        Ok(Err(low))
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        if let Real::Rational(value) = self { Some(value) } else { None }
    }

    /// A bound on its degree over the rationals.
    pub fn degree(&self) -> f64 {
        match self {
            Real::Rational(_) => 1.0,
            Real::Irrational(root) => root.borrow().polynomial().len() as f64 - 1.0,
            Real::Relative(root) => root.degree(),
        }
    }

    /// As a root of its irreducible polynomial over the integers.
    pub fn as_root(&self, budget: &Budget) -> Result<RealRoot> {
        match self {
            Real::Rational(q) => {
                Ok(RealRoot::all(&[-q.numerator(), q.denominator().clone()], budget)?.remove(0))
            }
            Real::Irrational(root) => Ok(root.borrow().clone()),
            Real::Relative(root) => root.absolute(budget)?.as_root(budget),
        }
    }

    pub fn compare(&self, other: &Real, budget: &Budget) -> Result<Ordering> {
        match (self, other) {
            (Real::Rational(a), Real::Rational(b)) => Ok(a.cmp(b)),
            (Real::Irrational(a), Real::Rational(b)) => a.borrow_mut().locate(b, budget),
            (Real::Relative(a), Real::Rational(b)) => a.locate(b, budget),
            (Real::Relative(a), Real::Relative(b)) if Rc::ptr_eq(a, b) => Ok(Ordering::Equal),
            (Real::Relative(a), _) => a.compare(other, budget),
            (Real::Rational(_), _) | (_, Real::Relative(_)) => {
                Ok(other.compare(self, budget)?.reverse())
            }
            (Real::Irrational(a), Real::Irrational(b)) if Rc::ptr_eq(a, b) => Ok(Ordering::Equal),
            (Real::Irrational(a), Real::Irrational(b)) => {
                a.borrow_mut().compare(&mut b.borrow_mut(), budget)
            }
        }
    }

    /// The number twice, or the ends of an open interval with no conjugate in it.
    pub fn ends(&self) -> (Rational, Rational) {
        match self {
            Real::Rational(value) => (value.clone(), value.clone()),
            Real::Relative(root) => root.ends(),
            Real::Irrational(root) => {
                let root = root.borrow();
                (root.interval().0.clone(), root.interval().1.clone())
            }
        }
    }

    pub fn bisect(&self, budget: &Budget) -> Result<()> {
        match self {
            Real::Rational(_) => Ok(()),
            Real::Irrational(root) => root.borrow_mut().bisect(budget),
            Real::Relative(root) => root.bisect(budget),
        }
    }

    fn refine(&self, bits: i64, budget: &Budget) -> Result<()> {
        match self {
            Real::Rational(_) => Ok(()),
            Real::Irrational(root) => root.borrow_mut().refine(bits, budget),
            Real::Relative(root) => root.refine(bits, budget),
        }
    }

    /// An interval that is about `2^-bits` wide, or as narrow as machine reals allow.
    pub fn interval(&self, bits: i64, budget: &Budget) -> Result<Interval> {
        if let Some(value) = self.as_rational() {
            return Ok(Interval::around(value));
        }
        self.refine(bits, budget)?;
        let (low, high) = self.ends();
        Ok(Interval::around(&low).hull(Interval::around(&high)))
    }

    /// A short rational strictly between two numbers that ascend; `None` is infinitely far.
    pub fn between(low: Option<&Real>, high: Option<&Real>, budget: &Budget) -> Result<Rational> {
        let (mut floor, mut ceiling) = (low.map(|a| a.ends().0), high.map(|b| b.ends().1));
        loop {
            budget.check()?;
            let guess = simplest(floor.clone(), ceiling.clone());
            let side = |end: Option<&Real>| {
                end.map(|end| end.compare(&guess.clone().into(), budget)).transpose()
            };
            if side(low)?.is_some_and(Ordering::is_ge) {
                floor = Some(guess);
            } else if side(high)?.is_some_and(Ordering::is_le) {
                ceiling = Some(guess);
            } else {
                return Ok(guess);
            }
            low.into_iter().chain(high).try_for_each(|end| end.bisect(budget))?;
            floor = floor.max(low.map(|a| a.ends().0));
            ceiling = ceiling.min(high.map(|b| b.ends().1));
        }
    }
}

/// The fraction with the least denominator in an open interval, and of those the nearest to zero.
fn simplest(low: Option<Rational>, mut high: Option<Rational>) -> Rational {
    let Some(mut low) = low.clone().filter(|low| !low.is_negative()) else {
        return match high {
            Some(high) if high.signum() <= 0 => -simplest(Some(-high), low.map(|low| -low)),
            _ => Rational::ZERO,
        };
    };
    let (mut last, mut before) = ([Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]);
    loop {
        let whole = low.floor();
        let next = |digit: &Integer| [0, 1].map(|i| digit * &last[i] + &before[i]);
        let Some(top) = high.filter(|high| *high <= Rational::from(&whole + 1)) else {
            let [above, below] = next(&(whole + 1));
            return Rational::new(above, below);
        };
        let convergent = next(&whole);
        before = std::mem::replace(&mut last, convergent);
        let whole = Rational::from(whole);
        (low, high) = (Rational::ONE / (top - &whole), (low - whole).recip());
    }
}
