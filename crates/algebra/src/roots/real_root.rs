//! One real root of an integer polynomial, and its refinement to any precision.

use super::isolate::{Interval, isolate};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Integer, Rational, Result};
use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

/// The only root of a square-free polynomial in an open interval, or a rational root.
#[derive(Clone, Debug)]
pub struct RealRoot {
    polynomial: Arc<[Integer]>,
    index: usize,
    low: Rational,
    high: Rational,
    /// Whether the polynomial is negative just below the root.
    rising: bool,
    /// The narrowest interval that any clone has been enclosed in.
    best: Arc<Mutex<Option<Interval>>>,
}

impl RealRoot {
    /// The real roots of a nonzero square-free polynomial, ascending.
    pub fn all(f: &[Integer], budget: &Budget) -> Result<Vec<RealRoot>> {
        let intervals = match f {
            [constant, slope] => {
                let root = Rational::new(-constant, slope.clone());
                vec![(root.clone(), root)]
            }
            _ => isolate(f, budget)?,
        };
        let (polynomial, count) = (Arc::<[Integer]>::from(f), intervals.len());
        let last_rises = f[f.len() - 1].is_positive();
        let root = |(index, (low, high)): (usize, Interval)| {
            let rising = last_rises == ((count - index) % 2 == 1);
            RealRoot {
                polynomial: polynomial.clone(),
                index,
                low,
                high,
                rising,
                best: Arc::default(),
            }
        };
        Ok(intervals.into_iter().enumerate().map(root).collect())
    }

    pub fn polynomial(&self) -> &[Integer] {
        &self.polynomial
    }

    /// How many real roots of the polynomial lie below this one.
    pub fn index(&self) -> usize {
        self.index
    }

    pub fn interval(&self) -> (&Rational, &Rational) {
        (&self.low, &self.high)
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        (self.low == self.high).then_some(&self.low)
    }

    /// Compares the root with `point`, and narrows the interval by what that shows.
    pub fn locate(&mut self, point: &Rational, budget: &Budget) -> Result<Ordering> {
        if let Some(root) = self.as_rational() {
            return Ok(root.cmp(point));
        } else if *point <= self.low {
            return Ok(Ordering::Greater);
        } else if *point >= self.high {
            return Ok(Ordering::Less);
        }
        let sign = self.value(point, 1, budget)?.signum();
        let order = if self.rising { 0.cmp(&sign) } else { sign.cmp(&0) };
        if order.is_ge() {
            self.low = point.clone();
        }
        if order.is_le() {
            self.high = point.clone();
        }
        Ok(order)
    }

    /// Cuts the interval near its middle, at a point with few digits.
    pub fn bisect(&mut self, budget: &Budget) -> Result<()> {
        if self.as_rational().is_none() {
            let middle = (&self.low + &self.high).scale_by_two(-1);
            self.locate(&on_grid(&middle, self.known_bits() + 2), budget)?;
        }
        Ok(())
    }

    /// Narrows the interval to a width of at most `2^-bits`. A secant guesses the root's cell in
    /// a grid whose size is squared after each right guess (Abbott's quadratic refinement).
    pub fn refine(&mut self, bits: i64, budget: &Budget) -> Result<()> {
        /// In an interval of so many bits, the secant is likely to be good at once.
        const NARROW: i64 = 32;
        let known = if self.as_rational().is_none() { self.known_bits() } else { 0 };
        let mut gain = if known >= NARROW { known / 2 } else { 2 };
        while self.as_rational().is_none() && self.known_bits() < bits {
            let known = self.known_bits();
            gain = gain.min(bits - known + 3);
            let [at_low, at_high] =
                [&self.low, &self.high].map(|end| self.value(end, gain as u64 + 4, budget));
            let (at_low, at_high) = (at_low?.abs(), at_high?.abs());
            if !at_low.is_zero() && !at_high.is_zero() {
                let total = &at_low + at_high;
                let share = (at_low.numerator() * total.denominator()) << (gain as u64 + 2);
                let share = share / (at_low.denominator() * total.numerator());
                let step = (&self.high - &self.low) * Rational::from(share).scale_by_two(-gain - 2);
                let guess = on_grid(&(&self.low + step), known + gain + 2);
                let cell = Rational::ONE.scale_by_two(-known - gain - 1);
                self.locate(&(&guess - &cell), budget)?;
                self.locate(&(guess + cell), budget)?;
            }
            if self.as_rational().is_some() || self.known_bits() >= known + gain - 1 {
                gain *= 2;
            } else {
                gain = (gain / 2).max(2);
                self.bisect(budget)?;
            }
        }
        Ok(())
    }

    /// A ball of radius `2^-bits` or less.
    pub fn enclose(&self, balls: &Balls) -> Result<Ball> {
        let (best, mut root) =
            (|| self.best.lock().unwrap_or_else(PoisonError::into_inner), self.clone());
        if let Some(interval) = best().clone() {
            (root.low, root.high) = interval;
        }
        root.refine(balls.bits as i64, balls.budget)?;
        let ball = balls.interval(&root.low, &root.high);
        *best() = Some((root.low, root.high));
        Ok(ball)
    }

    /// A `k`, nearly the largest, for which the width is at most `2^-k`.
    fn known_bits(&self) -> i64 {
        let width = &self.high - &self.low;
        (width.denominator().log2() - width.numerator().log2() - 1e-5).floor() as i64
    }

    /// The polynomial's value with its true sign and a relative error of at most `2^-bits`.
    fn value(&self, point: &Rational, bits: u64, budget: &Budget) -> Result<Rational> {
        let (f, (above, below)) = (&self.polynomial, (point.numerator(), point.denominator()));
        let growth = (above.log2() - below.log2()).max(0.0) * f.len() as f64;
        let error_bits = (growth + (f.len() as f64).log2()) as u64 + 2;
        let shift = below.trailing_zeros().filter(|twos| twos + 1 == below.bits());
        let mut scale = error_bits + bits + below.bits() + 32;
        loop {
            budget.check_integer_bits(scale as f64)?;
            let mut sum = Integer::ZERO;
            for coefficient in f.iter().rev() {
                budget.check()?;
                let product = sum * above;
                sum = shift.map_or_else(|| &product / below, |twos| &product >> twos);
                sum += coefficient << scale;
            }
            if sum.bits() > error_bits + bits {
                return Ok(Rational::from(sum).scale_by_two(-(scale as i64)));
            }
            // A nonzero value is at least 1/below^degree.
            if scale > error_bits + bits + below.bits() * f.len() as u64 {
                return Ok(Rational::ZERO);
            }
            scale *= 2;
        }
    }

    /// Compares with a root of the same polynomial or of a coprime one. Different roots are left
    /// with intervals that do not overlap.
    pub fn compare(&mut self, other: &mut RealRoot, budget: &Budget) -> Result<Ordering> {
        if self.polynomial == other.polynomial {
            return Ok(self.index.cmp(&other.index));
        }
        let mut bits = 0;
        loop {
            if let Some(point) = other.as_rational() {
                return self.locate(point, budget);
            } else if let Some(point) = self.as_rational() {
                return Ok(other.locate(point, budget)?.reverse());
            } else if self.high <= other.low || other.high <= self.low {
                return Ok(self.low.cmp(&other.low));
            }
            self.refine(bits, budget)?;
            other.refine(bits, budget)?;
            bits += 1 + bits / 2;
        }
    }
}

/// The nearest multiple of `2^-bits`.
fn on_grid(point: &Rational, bits: i64) -> Rational {
    Rational::from((point.scale_by_two(bits + 1).floor() + 1) >> 1).scale_by_two(-bits)
}

/// Sorts roots of equal or coprime polynomials, each with a label, and parts their intervals.
pub fn sort_roots<T>(roots: &mut [(RealRoot, T)], budget: &Budget) -> Result<()> {
    // The intervals give nearly the right order, which suits an insertion sort.
    roots.sort_by(|a, b| a.0.interval().cmp(&b.0.interval()));
    for next in 1..roots.len() {
        for place in (1..=next).rev() {
            let (before, after) = roots.split_at_mut(place);
            if before[place - 1].0.compare(&mut after[0].0, budget)?.is_le() {
                break;
            }
            roots.swap(place - 1, place);
        }
    }
    Ok(())
}
