//! The roots of a polynomial that are not real, in discs, and their order.

use super::aberth::{Disc, Newton};
use super::root::value_at;
use habicht_poly::{Poly, PolyRing, chain, gcd};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Budget, Integer, Rational, Result, Ring};
use std::cmp::Ordering;
use std::sync::{Mutex, OnceLock, PoisonError};

/// Real parts that agree to this many bits, beyond the size of the discs, are suspected of a tie.
const SUSPICIOUS_BITS: u64 = 128;

/// The roots of a square-free polynomial that lie above the real axis.
#[derive(Debug)]
pub struct Discs {
    newton: Newton,
    /// Each as small as it has ever been.
    upper: Vec<Mutex<Disc>>,
    /// Whether the roots are symmetric about the vertical line through their mean.
    is_symmetric: OnceLock<bool>,
    /// The square-free polynomial of the sums of two roots.
    sums: OnceLock<Poly>,
}

/// One of the upper roots of some discs.
pub type Upper<'a> = (&'a Discs, usize);

impl Discs {
    /// The discs ascend by real part, and then by imaginary part.
    pub fn new(f: &[Integer], budget: &Budget) -> Result<Discs> {
        let newton = Newton::new(f, budget)?;
        let mut upper = newton.discs(budget)?;
        // The mirror image of a root near the axis is near too, so it is the same root.
        upper.retain(|disc| {
            let height = disc.centre.minus(&disc.centre.conjugate()).rough();
            height.mantissa.1 > 0.0 && height.log2() > disc.log_gap - 2.0
        });
        upper.sort_by_cached_key(|disc| disc.centre.parts());
        let upper = upper.into_iter().map(Mutex::new).collect();
        let mut discs =
            Discs { newton, upper, is_symmetric: OnceLock::new(), sums: OnceLock::new() };
        // The centres give the order, except where real parts are close or equal.
        for next in 1..discs.upper.len() {
            for place in (1..=next).rev() {
                if order((&discs, place - 1), (&discs, place), budget)?.is_lt() {
                    break;
                }
                discs.upper.swap(place - 1, place);
            }
        }
        Ok(discs)
    }

    pub fn polynomial(&self) -> &[Integer] {
        &self.newton.f
    }

    /// The place among the roots that are not real, of the root with this index among all.
    pub fn place_of(&self, index: usize) -> usize {
        index + 2 * self.upper.len() + 1 - self.polynomial().len()
    }

    fn disc(&self, index: usize) -> std::sync::MutexGuard<'_, Disc> {
        self.upper[index].lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enclose(&self, index: usize, balls: &Balls) -> Result<Ball> {
        let mut disc = self.disc(index).clone();
        self.newton.refine(&mut disc, balls.bits, balls.budget)?;
        let [re, im] = disc.centre.parts().map(|part| balls.rational(&part));
        let ball = balls.add(&re, &im.times_i());
        let log_radius = disc.log_radius.max(-2.0 * balls.bits as f64).ceil() as i64;
        *self.disc(index) = disc;
        Ok(balls.add(&ball, &Ball::around_zero(log_radius).times_i()))
    }

    fn sparse(&self, variables: usize) -> Poly {
        Poly::from_univariate(variables, 0, self.polynomial().to_vec())
    }

    /// The real part of a root, if it is that of the mean of all roots and they are symmetric about
    /// it. For an irreducible polynomial, no other real part is rational.
    pub fn rational_real_part(&self, index: usize, budget: &Budget) -> Result<Option<Rational>> {
        let (f, ring) = (self.polynomial(), PolyRing::new(1, None, budget.clone()));
        let mean = Rational::new(-&f[f.len() - 2], &f[f.len() - 1] * (f.len() as i64 - 1));
        let disc = self.disc(index).clone();
        let offset = (&disc.centre.parts()[0] - &mean).abs();
        // The mirror image of a root this near the line can only be the root itself.
        if offset.numerator().log2() - offset.denominator().log2() > disc.log_gap - 3.0 {
            return Ok(None);
        }
        if self.is_symmetric.get().is_none() {
            let (above, below, degree) = (mean.numerator(), mean.denominator(), f.len() as u64 - 1);
            let stretched = (0..).zip(f).map(|(i, c)| c * below.pow(degree - i));
            let shift = &ring.variable(0) + &ring.integer(above);
            let centred = ring.substitute(&Poly::from_univariate(1, 0, stretched), 0, &shift)?;
            self.is_symmetric.get_or_init(|| centred.exponents_of(0).all(|e| e % 2 == degree % 2));
        }
        Ok((self.is_symmetric.get() == Some(&true)).then_some(mean))
    }

    fn sums(&self, ring: &PolyRing) -> Result<&Poly> {
        if let Some(sums) = self.sums.get() {
            return Ok(sums);
        }
        let f = self.sparse(2);
        let moved = ring.substitute(&f, 0, &(&ring.variable(1) - &ring.variable(0)))?;
        let all = chain::resultant(ring, &f, &moved, 0, None)?;
        let [_, simple, _] = gcd::cofactors(ring, &all, &all.derivative(1))?;
        Ok(self.sums.get_or_init(|| simple))
    }
}

/// The order of two different roots above the axis.
pub fn order(a: Upper, b: Upper, budget: &Budget) -> Result<Ordering> {
    let (mut balls, mut is_tied, mut slope) = (Balls { bits: 32, budget }, false, None);
    let least_gap = a.0.disc(a.1).log_gap;
    let patience = SUSPICIOUS_BITS + (-least_gap.min(b.0.disc(b.1).log_gap)).max(0.0) as u64;
    loop {
        budget.check_integer_bits(4.0 * balls.bits as f64)?;
        let (first, second) = (a.0.enclose(a.1, &balls)?, b.0.enclose(b.1, &balls)?);
        let difference = balls.subtract(&first, &second);
        if !is_tied && difference.real_part().excludes_zero() {
            return Ok(difference.sign().cmp(&Some(0)));
        } else if !is_tied {
            let exact = a.0.rational_real_part(a.1, budget)?;
            match exact.zip(b.0.rational_real_part(b.1, budget)?) {
                Some((first, second)) if first != second => return Ok(first.cmp(&second)),
                Some(_) => is_tied = true,
                None if balls.bits >= patience => {
                    // Twice each real part is a sum of two roots. The polynomial of those has only
                    // one root where its derivative has none.
                    let slope = match &slope {
                        Some(known) => known,
                        None => slope.insert(slope_of_sums(a.0, b.0, budget)?),
                    };
                    let both =
                        balls.add(&first, &Ball::around_zero(difference.real_part().magnitude()));
                    let value = value_at(&balls, slope, &both.real_part().scale_by_two(1));
                    is_tied = value.is_some_and(|value| value.excludes_zero());
                }
                None => {}
            }
        }
        if is_tied && difference.imaginary_part().excludes_zero() {
            return Ok(difference.imaginary_part().sign().cmp(&Some(0)));
        }
        balls.bits *= 2;
    }
}

/// The derivative of a square-free polynomial that vanishes at each sum of two roots of `a`, and of
/// two roots of `b`.
fn slope_of_sums(a: &Discs, b: &Discs, budget: &Budget) -> Result<Vec<Integer>> {
    let ring = PolyRing::new(2, None, budget.clone());
    let (first, second) = (a.sums(&ring)?, b.sums(&ring)?);
    let both = ring.mul(first, &gcd::cofactors(&ring, first, second)?[2])?;
    both.derivative(1).to_univariate(1, budget)
}
