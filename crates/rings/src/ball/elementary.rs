//! The exponential, the logarithm, and the principal branches of the functions made from them.

use super::{Ball, Balls, RANGE};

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
        if z.magnitude() > (self.bits as i64).min(RANGE) {
            return None;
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

    /// Takes square roots until `w` is near 1, where `log w = 2 artanh((w - 1)/(w + 1))`.
    pub fn log(&self, z: &Ball) -> Option<Ball> {
        let (one, most_roots) = (Ball::integer(1), self.reduction() + 40);
        let wider = self.with_more(4 * most_roots as u64);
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

    /// `(cosh z, sinh z)`.
    pub fn cosh_sinh(&self, z: &Ball) -> Option<(Ball, Ball)> {
        let up = self.exp(z)?.scale_by_two(-1);
        let down = self.reciprocal(&up)?.scale_by_two(-2);
        Some((self.add(&up, &down), self.subtract(&up, &down)))
    }

    /// `(cos z, sin z)`.
    pub fn cos_sin(&self, z: &Ball) -> Option<(Ball, Ball)> {
        let (cos, i_sin) = self.cosh_sinh(&z.times_i())?;
        Some((real_if(z.is_real, cos), real_if(z.is_real, i_sin.times_i().negated())))
    }

    pub fn arcsin(&self, z: &Ball) -> Option<Ball> {
        let root = self.sqrt(&self.subtract(&Ball::integer(1), &self.multiply(z, z)?))?;
        let value = self.log(&self.add(&z.times_i(), &root))?.times_i().negated();
        Some(real_if(z.is_real && root.is_real, value))
    }

    pub fn arccos(&self, z: &Ball) -> Option<Ball> {
        Some(self.subtract(&self.pi()?.scale_by_two(-1), &self.arcsin(z)?))
    }

    pub fn arctan(&self, z: &Ball) -> Option<Ball> {
        Some(real_if(z.is_real, self.arctanh(&z.times_i())?.times_i().negated()))
    }

    pub fn arcsinh(&self, z: &Ball) -> Option<Ball> {
        let root = self.sqrt(&self.add(&self.multiply(z, z)?, &Ball::integer(1)))?;
        self.log(&self.add(z, &root))
    }

    pub fn arccosh(&self, z: &Ball) -> Option<Ball> {
        if z.is_real && z.sign() == Some(-1) {
            // Below -1 the formula would land on the cut of the logarithm.
            return Some(self.add(&self.arccosh(&z.negated())?.conjugate(), &self.pi()?.times_i()));
        }
        let root = |offset| self.sqrt(&self.add(z, &Ball::integer(offset)));
        self.log(&self.add(z, &self.multiply(&root(1)?, &root(-1)?)?))
    }

    pub fn arctanh(&self, z: &Ball) -> Option<Ball> {
        let log = |z: &Ball| self.log(&self.add(&Ball::integer(1), z));
        Some(self.subtract(&log(z)?, &log(&z.negated())?).scale_by_two(-1))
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
            agree(balls.arctan(&one), &balls.pi().unwrap().scale_by_two(-2));
            agree(balls.log(&Ball::integer(-1)), &balls.pi().unwrap().times_i());
            agree(balls.exp(&one), &balls.e().unwrap());
            for round in (0..20).cycle().take(rounds(20)) {
                let mut part =
                    || balls.rational(&Rational::new(random.signed_bits(9) * 2 + 1, 150));
                let z = if round % 2 == 0 { part() } else { balls.add(&part(), &part().times_i()) };
                agree(balls.exp(&balls.log(&z).unwrap()), &z);
                agree(balls.cos_sin(&balls.arcsin(&z).unwrap()).map(|pair| pair.1), &z);
                agree(balls.cosh_sinh(&balls.arccosh(&z).unwrap()).map(|pair| pair.0), &z);
                for n in 2..5 {
                    let root = balls.rational_power(&z, &Rational::new(1, n)).unwrap();
                    assert!(root.sign() != Some(-1));
                    agree(balls.integer_power(&root, &n.into()), &z);
                }
            }
        }
    }
}
