//! The exponential, the logarithm, and the circular and hyperbolic functions.

use super::{Ball, Balls, RANGE};
use crate::Integer;

impl Balls<'_> {
    /// How far to shrink an argument: this balances the reduction against the series.
    fn reduction(&self) -> i64 {
        2 + self.bits.isqrt() as i64 / 2
    }

    /// The sum of `term(1)`, `term(2)`, …, each at most half the one before.
    fn sum_from(&self, mut sum: Ball, mut term: impl FnMut(i64) -> Option<Ball>) -> Option<Ball> {
        let negligible = sum.magnitude() - self.bits as i64;
        for k in 1.. {
            let term = term(k)?;
            sum = self.add(&sum, &term);
            if term.magnitude() <= negligible || k > self.bits as i64 {
                return Some(self.add(&sum, &term.as_error()));
            }
        }
        None
    }

    pub fn exp(&self, z: &Ball) -> Option<Ball> {
        if z.is_zero() {
            return Some(Ball::integer(1));
        }
        if z.magnitude() > i64::from(RANGE.ilog2()) {
            let top = Ball::real(&z.re + &z.radius, Integer::ZERO, z.exponent);
            let vanishes = self.add(&top, &Ball::integer(RANGE / 16)).sign() == Some(-1);
            return vanishes.then(|| Ball { is_real: z.is_real, ..Ball::around_zero(-RANGE / 16) });
        }
        let halvings = (z.magnitude() + self.reduction()).max(0);
        let wider = self.with_more(2 * halvings as u64 + 16);
        let (small, mut term) = (z.scale_by_two(-halvings), Ball::integer(1));
        let sum = wider.sum_from(Ball::integer(1), |k| {
            term = wider.divide_by(&wider.multiply(&term, &small)?, k);
            Some(term.clone())
        })?;
        (0..halvings).try_fold(sum, |power, _| wider.multiply(&power, &power))
    }

    pub fn log(&self, z: &Ball) -> Option<Ball> {
        /// From this precision on, one exponential costs less than the square roots.
        const BY_EXP: u64 = 512;
        let rough = (self.bits >= BY_EXP).then(|| Balls { bits: self.bits / 8, ..*self }.log(z));
        let Some(rough) = rough.flatten().filter(|rough| rough.log2_radius() < -1.0) else {
            return self.log_by_roots(z);
        };
        // The rough value has settled the branch, and leaves a factor near 1.
        let (guess, wider) = (Ball { radius: Integer::ZERO, ..rough }, self.with_more(128));
        let rest = wider.exp(&guess.negated()).and_then(|inverse| wider.multiply(z, &inverse));
        rest.map_or_else(
            || self.log_by_roots(z),
            |rest| Some(wider.add(&guess, &wider.log_by_roots(&rest)?)),
        )
    }

    /// Takes square roots until `w` is near 1, where `log w = 2 artanh((w - 1)/(w + 1))`.
    fn log_by_roots(&self, z: &Ball) -> Option<Ball> {
        let (one, most_roots) = (Ball::integer(1), self.reduction() + 64);
        if self.subtract(z, &one).is_zero() {
            return Some(Ball::integer(0));
        }
        let wider = self.with_more(3 * most_roots as u64);
        let (mut w, mut roots) = (z.clone(), 0);
        while wider.subtract(&w, &one).magnitude() > -self.reduction() {
            if roots == most_roots || !w.excludes_zero() {
                return None;
            }
            (w, roots) = (wider.sqrt(&w)?, roots + 1);
        }
        let mut power = wider.divide(&wider.subtract(&w, &one), &wider.add(&w, &one))?;
        let square = wider.multiply(&power, &power)?;
        let sum = wider.sum_from(power.clone(), |k| {
            power = wider.multiply(&power, &square)?;
            Some(wider.divide_by(&power, 2 * k + 1))
        })?;
        Some(sum.scale_by_two(roots + 1))
    }

    pub fn power(&self, base: &Ball, exponent: &Ball) -> Option<Ball> {
        self.exp(&self.multiply(exponent, &self.log(base)?)?)
    }

    /// Whether `z^2` is lost beside 1.
    pub(super) fn is_tiny(&self, z: &Ball) -> bool {
        z.magnitude() < -(self.bits as i64) / 2 - 2
    }

    /// With the bits that cancel when a function is about as small as its argument `z`.
    pub(super) fn sharpened_for(&self, z: &Ball) -> Self {
        self.with_more((-z.magnitude()).clamp(0, self.bits as i64) as u64)
    }

    /// The disc of radius `|z|^3` around zero. For tiny `z` it holds `f(z) - z` for the sine, the
    /// tangent, their hyperbolic kin, and the inverses of all four.
    pub(super) fn cubic_error(&self, z: &Ball) -> Option<Ball> {
        Some(self.multiply(&self.multiply(z, z)?, z)?.as_error())
    }

    /// `(cosh z, sinh z)`.
    pub fn cosh_sinh(&self, z: &Ball) -> Option<(Ball, Ball)> {
        if self.is_tiny(z) {
            let cosh = self.add(&Ball::integer(1), &self.multiply(z, z)?.as_error());
            return Some((cosh, self.add(z, &self.cubic_error(z)?)));
        }
        let wider = self.sharpened_for(z);
        let up = wider.exp(z)?.scale_by_two(-1);
        let down = wider.reciprocal(&up)?.scale_by_two(-2);
        Some((wider.add(&up, &down), wider.subtract(&up, &down)))
    }

    /// `(cos z, sin z)`.
    pub fn cos_sin(&self, z: &Ball) -> Option<(Ball, Ball)> {
        /// Beyond 2 to this power, finding Pi to as many bits is out of reach.
        const LARGEST_ANGLE: i64 = 1 << 26;
        if z.is_real && (z.log2_radius() > -1.0 || z.magnitude() > LARGEST_ANGLE) {
            return Some((Ball::around_zero(0), Ball::around_zero(0)));
        }
        let z = &if z.is_real && z.magnitude() > 8 { self.without_turns(z)? } else { z.clone() };
        let (cos, i_sin) = self.cosh_sinh(&z.times_i())?;
        Some((real_if(z.is_real, cos), real_if(z.is_real, i_sin.times_i().negated())))
    }

    /// A real angle less a multiple of `2 Pi` that is near it.
    fn without_turns(&self, angle: &Ball) -> Option<Ball> {
        let wider = self.with_more(angle.magnitude() as u64);
        let turn = wider.pi()?.scale_by_two(1);
        let turns = Ball::integer(wider.divide(angle, &turn)?.with_exponent(0).re);
        Some(wider.subtract(angle, &wider.multiply(&turns, &turn)?))
    }
}

fn real_if(known_real: bool, z: Ball) -> Ball {
    if known_real { z.real_part() } else { z }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Budget, Random, Rational, testing::rounds};

    #[test]
    fn identities_hold_within_narrow_discs() {
        let (budget, mut random) = (Budget::default(), Random::new(1));
        for bits in [100, 150, 400, 900] {
            let balls = Balls { bits, budget: &budget };
            let agree = |a: Option<Ball>, b: &Ball| {
                let difference = balls.subtract(&a.unwrap(), b);
                assert!(!difference.excludes_zero(), "{difference:?}");
                assert!(difference.log2_radius() < 60.0 - bits as f64, "{difference:?}");
            };
            let one = Ball::integer(1);
            let far = balls.pi().unwrap().scale_by_two(40);
            agree(balls.cos_sin(&far).map(|pair| pair.0), &one);
            agree(balls.log(&Ball::integer(-1)), &balls.pi().unwrap().times_i());
            agree(balls.exp(&one), &balls.e().unwrap());
            for round in (0..20).cycle().take(rounds(20)) {
                let mut part =
                    || balls.rational(&Rational::new(random.signed_bits(9) * 2 + 1, 150));
                let z = if round % 2 == 0 { part() } else { balls.add(&part(), &part().times_i()) };
                agree(balls.exp(&balls.log(&z).unwrap()), &z);
                let (cos, sin) = balls.cos_sin(&z).unwrap();
                agree(balls.exp(&z.times_i()), &balls.add(&cos, &sin.times_i()));
                for n in 2..5 {
                    let root = balls.rational_power(&z, &Rational::new(1, n)).unwrap();
                    assert!(root.sign() != Some(-1));
                    agree(balls.integer_power(&root, &n.into()), &z);
                }
            }
        }
    }
}
