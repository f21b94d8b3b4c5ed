//! A root of a polynomial with algebraic coefficients, known by that polynomial alone. Its own
//! polynomial over the integers would have the degree of the whole field times that.

use super::Real;
use super::tower::{Level, Tower};
use habicht_poly::{Poly, PolyRing};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Error, Rational, Result, Ring};
use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

/// A polynomial in `x` whose leading coefficient is not zero.
struct Equation {
    levels: Vec<Rc<Level>>,
    f: Poly,
    x: usize,
    /// Balls around the coefficients, and their precision.
    balls: RefCell<(u64, Rc<[Ball]>)>,
}

/// A simple root, and the only one in a closed interval whose ends are not roots. It may be
/// rational in disguise.
pub struct Relative {
    equation: Rc<Equation>,
    ends: RefCell<(Rational, Rational)>,
    /// The sign of the polynomial above the root.
    slope: i32,
}

impl std::fmt::Debug for Relative {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "root of {:?} in {:?}", self.equation.f, self.ends())
    }
}

impl Equation {
    fn tower(&self, budget: &Budget) -> Tower {
        Tower {
            ring: PolyRing::new(self.f.variables(), None, budget.clone()),
            levels: self.levels.clone(),
        }
    }

    /// The value and the slope on a ball.
    fn enclose(&self, at: &Ball, balls: &Balls) -> Result<Option<[Ball; 2]>> {
        if self.balls.borrow().0 < balls.bits {
            let (tower, dense) = (self.tower(balls.budget), self.f.to_dense(self.x, balls.budget)?);
            let all = dense.iter().map(|own| tower.enclose(own, balls));
            let Some(all) = all.collect::<Result<Option<_>>>()? else { return Ok(None) };
            self.balls.replace((balls.bits, all));
        }
        let coefficients = self.balls.borrow().1.clone();
        let step = |ball: &Ball, next: &Ball| Some(balls.add(&balls.multiply(ball, at)?, next));
        let start = [Ball::integer(0), Ball::integer(0)];
        Ok(coefficients.iter().rev().try_fold(start, |[value, slope], own| {
            Some([step(&value, own)?, step(&slope, &value)?])
        }))
    }

    fn sign_at(&self, value: &Rational, budget: &Budget) -> Result<i32> {
        let known = self.balls.borrow().0.max(64);
        for bits in [known, 3 * known].map(|bits| bits.min(128 + 8 * value.denominator().bits())) {
            let balls = Balls { bits, budget };
            if let Some(sign) =
                self.enclose(&balls.rational(value), &balls)?.and_then(|both| both[0].sign())
            {
                return Ok(sign);
            }
        }
        self.tower(budget).sign_at(&self.f, self.x, value.clone())
    }
}

/// The distinct real roots of a polynomial whose leading coefficient is not zero. Between two roots
/// of the derivative there is at most one, and a multiple root is one of those.
pub fn roots(tower: &Tower, f: &Poly, x: usize) -> Result<Vec<Real>> {
    let (budget, degree) = (tower.ring.budget(), f.degree(x));
    let Some(top) = tower.top(f, Some(x)).filter(|_| degree > 0) else {
        return Ok(if degree > 0 {
            Real::roots(&f.to_univariate(x, budget)?, budget)?.0
        } else {
            Vec::new()
        });
    };
    let levels = tower.levels[..=top].to_vec();
    let equation =
        Rc::new(Equation { levels, f: f.clone(), x, balls: RefCell::new((0, Rc::new([]))) });
    let (turns, tower) = (roots(tower, &f.derivative(x), x)?, equation.tower(budget));
    let far = tower.sign(&f.leading_coefficient_in(x))?;
    let mut signs = vec![if degree % 2 == 1 { -far } else { far }];
    for turn in &turns {
        signs.push(tower.sign_with(f, x, turn)?);
    }
    signs.push(far);
    let mut found = Vec::new();
    for k in 0..=turns.len() {
        let (before, after) = (k.checked_sub(1).map(|k| &turns[k]), turns.get(k));
        if signs[k] * signs[k + 1] < 0 {
            let (slope, middle) = (signs[k + 1], Real::between(before, after, budget)?);
            let side = equation.sign_at(&middle, budget)? * slope;
            // From the middle towards the turn beyond the root, in ever longer or shorter steps.
            let (mut end, mut step) = (middle.clone(), Rational::from(-side));
            while side != 0 && equation.sign_at(&end, budget)? * slope == side {
                budget.check()?;
                let turn = if side > 0 { before } else { after };
                step = &step * (step.abs() + Rational::ONE);
                end = match turn {
                    Some(turn) => nearer(turn, &end, side, budget)?,
                    None => &end + &step,
                };
            }
            found.push(if equation.sign_at(&end, budget)? == 0 {
                end.into()
            } else {
                let ends = RefCell::new(if side > 0 { (end, middle) } else { (middle, end) });
                Real::Relative(Rc::new(Relative { equation: equation.clone(), ends, slope }))
            });
        }
        found.extend(after.filter(|_| signs[k + 1] == 0).cloned());
    }
    Ok(found)
}

/// A rational much nearer to a number than `from`, which lies on this side of it.
fn nearer(number: &Real, from: &Rational, side: i32, budget: &Budget) -> Result<Rational> {
    loop {
        let (low, high) = number.ends();
        let (near, far) = if side > 0 { (high, low) } else { (low, high) };
        if (&near - &far).abs().scale_by_two(2) < (from - &far).abs() {
            return Ok(near);
        }
        number.bisect(budget)?;
    }
}

/// About the `k` for which a positive number is `2^-k`.
fn bits_below_one(width: &Rational) -> i64 {
    width.denominator().bits() as i64 - width.numerator().bits() as i64 - 1
}

impl Relative {
    pub fn polynomial(&self) -> &Poly {
        &self.equation.f
    }

    pub fn degree(&self) -> f64 {
        self.equation.f.degree(self.equation.x) as f64 * Level::degree_of(&self.equation.levels)
    }

    pub fn ends(&self) -> (Rational, Rational) {
        self.ends.borrow().clone()
    }

    /// Compares the root with a point, and narrows the interval by what that shows.
    pub fn locate(&self, point: &Rational, budget: &Budget) -> Result<Ordering> {
        let (low, high) = self.ends();
        if *point <= low || *point >= high {
            return Ok(if *point <= low { Ordering::Greater } else { Ordering::Less });
        }
        let order = 0.cmp(&(self.equation.sign_at(point, budget)? * self.slope));
        self.ends.replace(match order {
            Ordering::Less => (low, point.clone()),
            Ordering::Equal => ((low + point).scale_by_two(-1), (high + point).scale_by_two(-1)),
            Ordering::Greater => (point.clone(), high),
        });
        Ok(order)
    }

    /// A point near the middle with few digits, and the bits that are known.
    fn middle(&self) -> (Rational, i64) {
        let (low, high) = self.ends();
        let known = bits_below_one(&(&high - &low));
        (
            Rational::from((low + high).scale_by_two(known + 4).floor()).scale_by_two(-known - 5),
            known,
        )
    }

    pub fn bisect(&self, budget: &Budget) -> Result<()> {
        self.locate(&self.middle().0, budget).map(drop)
    }

    /// Narrows the interval to about `2^-bits`, by Newton's method on balls where that gains.
    pub fn refine(&self, bits: i64, budget: &Budget) -> Result<()> {
        let mut extra = 64;
        loop {
            let ((middle, known), (low, high)) = (self.middle(), self.ends());
            if known >= bits {
                return Ok(());
            }
            let balls = Balls { bits: (bits.max(0) as u64 + extra).next_multiple_of(64), budget };
            budget.check_integer_bits(4.0 * balls.bits as f64)?;
            let at = balls.rational(&middle);
            let (there, around) = (
                self.equation.enclose(&at, &balls)?,
                self.equation.enclose(&balls.interval(&low, &high), &balls)?,
            );
            let is_blurred = there.as_ref().is_none_or(|own| !own[1].is_accurate_to(16));
            let step =
                there.zip(around).and_then(|([value, _], [_, slope])| balls.divide(&value, &slope));
            let Some(step) = step.filter(|step| step.log2_radius() < -(known + 5) as f64) else {
                extra += if is_blurred { extra / 4 } else { 2 };
                self.bisect(budget)?;
                continue;
            };
            // The radius is below one unit of the grid.
            let grid = (-step.log2_radius()).min(bits as f64 + 8.0).floor() as i64 - 1;
            let centre = (middle - step.centre().0).scale_by_two(grid).floor();
            let [from, to] =
                [&centre - 1, centre + 2].map(|end| Rational::from(end).scale_by_two(-grid));
            self.ends.replace((low.max(from), high.min(to)));
        }
    }

    /// Compares it with an irrational number above the same point.
    pub fn compare(&self, other: &Real, budget: &Budget) -> Result<Ordering> {
        const EXACT_FROM_BITS: i64 = 48;
        let (mut bits, mut is_root) = (0, None);
        loop {
            let ((low, high), (from, to)) = (self.ends(), other.ends());
            if high <= from || to <= low {
                return Ok(low.cmp(&from));
            } else if is_root == Some(true) && low <= from && to <= high {
                return Ok(Ordering::Equal);
            } else if bits >= EXACT_FROM_BITS && is_root.is_none() {
                let mut tower = self.equation.tower(budget);
                if let Real::Relative(own) = other
                    && own.equation.levels.len() > tower.levels.len()
                {
                    tower = own.equation.tower(budget);
                }
                is_root = Some(tower.sign_with(&self.equation.f, self.equation.x, other)? == 0);
                continue;
            }
            bits = 2 * bits + 6;
            if is_root != Some(true) {
                self.refine(bits, budget)?;
            }
            other.refine(bits, budget)?;
        }
    }

    /// The same number, as a root of its polynomial over the integers.
    pub fn absolute(&self, budget: &Budget) -> Result<Real> {
        let (equation, (low, high)) = (&self.equation, self.ends());
        let roots =
            equation.tower(budget).roots(&equation.f, equation.x, false)?.unwrap_or_default();
        for root in roots {
            if root.compare(&low.clone().into(), budget)?.is_gt() {
                debug_assert!(root.compare(&high.into(), budget)?.is_lt());
                return Ok(root);
            }
        }
        Err(Error::invalid("root", "A root was not found among those of its norm."))
    }
}
