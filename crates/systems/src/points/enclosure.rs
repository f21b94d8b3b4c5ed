//! Balls around the coordinates of a point, from a ball around its root.

use super::newton::Equations;
use super::parametrisation::{Parametrisation, line};
use habicht_algebra::roots::Root;
use habicht_poly::{Poly, gcd};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Error, Integer, Integers, Product, Result, Ring, parallel};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

/// Dense coefficients with their logarithms.
struct Dense(Vec<Integer>, Vec<f64>);

pub struct Points {
    pub parametrisation: Parametrisation,
    pub equations: Equations,
    pub budget: Budget,
    denominator: Dense,
    /// Each with the polynomial of the points where it is not zero, unless those are all.
    numerators: Vec<(Dense, Option<Dense>)>,
    /// The bits that the last points lost by cancellation.
    loss: AtomicU64,
    is_exact: OnceLock<bool>,
}

impl Dense {
    fn new(poly: &Poly, budget: &Budget) -> Result<Dense> {
        let dense = poly.to_univariate(0, budget)?;
        let size = |c: &Integer| if c.is_zero() { f64::NEG_INFINITY } else { c.log2() };
        let sizes = dense.iter().map(size).collect();
        Ok(Dense(dense, sizes))
    }

    /// log2 of the largest term from `first` on, at a point of this logarithmic size.
    fn largest_term(&self, first: usize, size: f64) -> f64 {
        let terms = self.1.iter().skip(first).enumerate().map(|(k, c)| c + k as f64 * size);
        terms.fold(f64::NEG_INFINITY, f64::max)
    }
}

/// The powers of the centre of a ball in fixed point, which all polynomials share.
struct Powers {
    parts: [Vec<Integer>; 2],
    scale: u64,
    /// Upper bounds on log2 of the size of the ball's points, and of its radius.
    size: f64,
    radius: f64,
}

impl Powers {
    /// They keep `bits` bits of the largest term of `typical`.
    fn new(ball: &Ball, count: usize, typical: &Dense, balls: &Balls) -> Result<Powers> {
        const TINY: f64 = -1e12;
        let (re, im) = ball.centre();
        let places = re.denominator().bits().max(im.denominator().bits()) - 1;
        let [re, im] = [re, im].map(|part| part.scale_by_two(places as i64).floor());
        let (norm, radius) = (&re * &re + &im * &im, ball.log2_radius().max(TINY));
        let centre = if norm.is_zero() { TINY } else { norm.log2() / 2.0 - places as f64 };
        let size = centre.max(radius) + (1.0 + (-(centre - radius).abs()).exp2()).log2() + 1e-9;
        let gap = typical.largest_term(0, size.max(0.0)) - typical.largest_term(0, size);
        let scale = balls.bits + gap.min(typical.largest_term(0, 0.0)).max(0.0) as u64;
        balls
            .budget
            .check_bytes(count as f64 * (scale as f64 + count as f64 * size.max(0.0)) / 4.0)?;
        let (mut parts, mut power) = ([vec![], vec![]], [Integer::ONE << scale, Integer::ZERO]);
        for _ in 0..count {
            balls.budget.check()?;
            let [a, b] = power;
            power = match im.is_zero() {
                true => [(&a * &re) >> places, Integer::ZERO],
                false => [(&a * &re - &b * &im) >> places, (&a * &im + &b * &re) >> places],
            };
            parts[0].push(a);
            parts[1].extend((!ball.is_real()).then_some(b));
        }
        Ok(Powers { parts, scale, size, radius })
    }

    /// Power `k` errs by less than `2 k max(1, |z|)^k` units, and moving the point within the ball
    /// changes it by at most `k |z|^(k - 1)` times the radius.
    fn value(&self, f: &Dense, balls: &Balls) -> Result<Ball> {
        let sum = |powers: &[Integer]| -> Result<Ball> {
            let products = Vec::from_iter(f.0.iter().zip(powers).map(|(c, z)| Product::plus(c, z)));
            let sum = Integers(balls.budget.clone()).sum_of_products(&products)?;
            Ok(Ball::integer(sum).scale_by_two(-(self.scale as i64)))
        };
        let mut value = sum(&self.parts[0])?;
        if !self.parts[1].is_empty() {
            value = balls.add(&value, &sum(&self.parts[1])?.times_i());
        }
        let rounding = f.largest_term(0, self.size.max(0.0)) + 1.0 - self.scale as f64;
        let moving = f.largest_term(1, self.size) + self.radius;
        let error = rounding.max(moving) + 2.0 * (f.0.len() as f64).log2() + 2.0;
        Ok(if f.0.is_empty() {
            value
        } else {
            balls.add(&value, &Ball::around_zero(error.ceil() as i64))
        })
    }
}

impl Points {
    pub fn new(
        parametrisation: Parametrisation,
        polys: Vec<Poly>,
        budget: &Budget,
    ) -> Result<Self> {
        let Parametrisation { polynomial, denominator, numerators, .. } = &parametrisation;
        let numerator = |i: usize| {
            let [common, rest, _] = gcd::cofactors(&line(budget), polynomial, &numerators[i])?;
            let rest = (!common.is_constant()).then(|| Dense::new(&rest, budget));
            Ok((Dense::new(&numerators[i], budget)?, rest.transpose()?))
        };
        let cost = numerators.len() as f64 * (polynomial.len() as f64).powi(2);
        Ok(Points {
            numerators: parallel::map(numerators.len(), cost, numerator)?,
            denominator: Dense::new(denominator, budget)?,
            equations: Equations::new(polys),
            budget: budget.clone(),
            loss: AtomicU64::new(32),
            is_exact: OnceLock::new(),
            parametrisation,
        })
    }

    pub fn roots(&self, real: bool) -> Result<Vec<Root>> {
        match &self.parametrisation.polynomial {
            constant if constant.is_constant() => Ok(Vec::new()),
            f => Root::all(
                &f.primitive(&self.budget)?.1.to_univariate(0, &self.budget)?,
                !real,
                &self.budget,
            ),
        }
    }

    /// About the nanoseconds for one point.
    pub fn cost(&self) -> f64 {
        200.0 * (self.parametrisation.degree() * (self.numerators.len() + 10)) as f64
    }

    fn attempt(&self, root: &Root, balls: &Balls) -> Result<Option<Vec<Ball>>> {
        let lengths = self.numerators.iter().map(|own| own.0.0.len());
        let count = lengths
            .fold(self.denominator.0.len().max(self.parametrisation.degree() + 1), usize::max);
        let powers = Powers::new(&root.enclose(balls)?, count, &self.denominator, balls)?;
        let Some(factor) = balls.reciprocal(&powers.value(&self.denominator, balls)?) else {
            return Ok(None);
        };
        let coordinate = |(numerator, elsewhere): &(Dense, Option<Dense>)| match elsewhere {
            Some(rest) if powers.value(rest, balls)?.excludes_zero() => Ok(Some(Ball::integer(0))),
            _ => Ok(balls.multiply(&powers.value(numerator, balls)?, &factor)),
        };
        self.numerators.iter().map(coordinate).collect()
    }

    /// Each coordinate to a relative error of `2^-accuracy`; one that vanishes is exactly zero.
    pub fn enclose(&self, root: &Root, accuracy: u64) -> Result<Vec<Ball>> {
        const MARGIN: u64 = 48;
        let mut bits = accuracy + self.loss.load(Ordering::Relaxed) + MARGIN;
        loop {
            self.budget.check_integer_bits(4.0 * bits as f64)?;
            let Some(point) = self.attempt(root, &Balls { bits, budget: &self.budget })? else {
                bits *= 2;
                continue;
            };
            let known = |z: &Ball| {
                if z.is_zero() { bits } else { (z.magnitude() as f64 - z.log2_radius()) as u64 }
            };
            let least = point.iter().map(known).min().unwrap_or(bits).min(bits);
            if point.iter().all(|z| z.is_accurate_to(accuracy)) {
                let earlier = self.loss.load(Ordering::Relaxed);
                self.loss.store((bits - least).max(earlier - earlier / 8), Ordering::Relaxed);
                return Ok(point);
            }
            bits += if least > 8 { accuracy.saturating_sub(least) + MARGIN } else { bits };
        }
    }

    /// Proves that a solution lies at an enclosed point: by Newton's method, or else by putting
    /// the parametrisation into the equations.
    pub fn certify(&self, point: &[Ball], accuracy: u64) -> Result<()> {
        let (found, budget) = (&self.parametrisation, &self.budget);
        if found.is_proved
            || self.is_exact.get().is_none() && self.equations.has_zero_at(point, accuracy, budget)
        {
            return Ok(());
        }
        let mut outcome = Ok(());
        let holds = self.is_exact.get().copied().unwrap_or_else(|| {
            let mut verdicts =
                self.equations.polys.iter().map(|poly| found.satisfies(poly, budget));
            verdicts.all(|own| {
                own.unwrap_or_else(|error| {
                    outcome = Err(error);
                    false
                })
            })
        });
        outcome?;
        if *self.is_exact.get_or_init(|| holds) { Ok(()) } else { Err(uncertified()) }
    }

    /// The point as [`System::approximate`](super::System::approximate) gives it.
    pub fn certified(&self, root: &Root, bits: u64) -> Result<Vec<Ball>> {
        let wanted = bits + Equations::SLACK_BITS;
        let mut accuracy = wanted + 16;
        loop {
            let point = self.enclose(root, accuracy)?;
            let mut parts = point.iter().flat_map(|z| [z.real_part(), z.imaginary_part()]);
            if parts.all(|part| !part.excludes_zero() || part.is_accurate_to(wanted)) {
                return self.certify(&point, accuracy).map(|()| point);
            }
            accuracy *= 2;
        }
    }
}

pub fn uncertified() -> Error {
    Error::invalid("cert", "A solution that was found modulo primes failed its exact check.")
}
