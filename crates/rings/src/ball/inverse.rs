//! The principal branches of the logarithm and of the inverse circular and hyperbolic functions.
//!
//! On a cut each takes the value of its formula in logarithms and square roots, for which the
//! negative axis belongs to the upper half-plane. A rectangle across a cut gives `None`.

use super::{Ball, Rectangle, Rectangles};

impl Rectangles<'_> {
    /// For a real `x` that is not large.
    fn real_arctan(&self, x: &Ball) -> Option<Ball> {
        if self.0.is_tiny(x) {
            return Some(self.0.add(x, &self.0.cubic_error(x)?));
        }
        let wider = self.0.sharpened_for(x);
        Some(wider.log(&wider.add(&Ball::integer(1), &x.times_i()))?.imaginary_part())
    }

    /// The angle, above `-Pi` and up to `Pi`; that of zero is zero.
    pub fn arg(&self, z: &Rectangle) -> Option<Ball> {
        let is_steep =
            z.im.excludes_zero() && (!z.re.excludes_zero() || z.im.magnitude() > z.re.magnitude());
        let (quarter_turns, rest) = if z.is_zero() {
            return Some(Ball::integer(0));
        } else if is_steep {
            (z.im.sign()?, self.0.divide(&z.re, &z.im)?.negated())
        } else {
            let slope = self.0.divide(&z.im, &z.re)?;
            if z.re.sign()? > 0 {
                return self.real_arctan(&slope);
            }
            (if z.im.sign()? < 0 { -2 } else { 2 }, slope)
        };
        let axis = self.0.multiply(&self.0.pi()?, &Ball::integer(quarter_turns))?.scale_by_two(-1);
        Some(self.0.add(&axis, &self.real_arctan(&rest)?))
    }

    pub fn log(&self, z: &Rectangle) -> Option<Rectangle> {
        Some(Rectangle { im: self.arg(z)?, re: self.0.log(&self.abs(z)?)? })
    }

    /// The value at a tiny `z` of a function `z + O(z^3)` that maps each axis to itself.
    fn near_zero(&self, z: &Rectangle) -> Option<Rectangle> {
        let error = self.0.is_tiny(&self.disc(z)).then(|| self.0.cubic_error(&self.disc(z)))??;
        let widened = |part: &Ball| {
            if part.is_zero() { part.clone() } else { self.0.add(part, &error.real_part()) }
        };
        Some(Rectangle { re: widened(&z.re), im: widened(&z.im) })
    }

    pub fn arcsinh(&self, z: &Rectangle) -> Option<Rectangle> {
        // The function is odd, and on this side the sum below would cancel.
        if if z.re.is_zero() { &z.im } else { &z.re }.re.is_negative() {
            return Some(self.arcsinh(&z.negated())?.negated());
        }
        self.near_zero(z).or_else(|| {
            let root = self.sqrt(&self.add(&self.multiply(z, z)?, &Rectangle::integer(1)))?;
            let sum = self.add(z, &root);
            if z.re.is_zero() && root.is_real() { self.log_of_unit(&sum) } else { self.log(&sum) }
        })
    }

    /// For a `z` that is known to lie on the unit circle.
    fn log_of_unit(&self, z: &Rectangle) -> Option<Rectangle> {
        Some(Rectangle::from(self.arg(z)?).times_i())
    }

    pub fn arccosh(&self, z: &Rectangle) -> Option<Rectangle> {
        if z.is_real() && z.re.sign() == Some(-1) {
            // Around -1 the sum below would lie across the cut of the logarithm.
            let half_turn = Rectangle::from(self.0.pi()?).times_i();
            return Some(self.add(&self.arccosh(&z.negated())?.conjugate(), &half_turn));
        }
        let root = |offset| self.sqrt(&self.add(z, &Rectangle::integer(offset)));
        let root = self.multiply(&root(1)?, &root(-1)?)?;
        let sum = self.add(z, &root);
        if z.is_real() && root.re.is_zero() { self.log_of_unit(&sum) } else { self.log(&sum) }
    }

    pub fn arctanh(&self, z: &Rectangle) -> Option<Rectangle> {
        self.near_zero(z).or_else(|| {
            let shifted = |z: &Rectangle| self.add(&Rectangle::integer(1), z);
            if z.re.is_zero() {
                return Some(Rectangle::from(self.arg(&shifted(z))?).times_i());
            }
            let logs = [self.log(&shifted(z))?, self.log(&shifted(&z.negated()))?];
            Some(self.subtract(&logs[0], &logs[1]).scale_by_two(-1))
        })
    }

    pub fn arcsin(&self, z: &Rectangle) -> Option<Rectangle> {
        Some(self.arcsinh(&z.times_i())?.over_i())
    }

    pub fn arccos(&self, z: &Rectangle) -> Option<Rectangle> {
        if z.is_real() && self.0.subtract(&z.re, &Ball::integer(1)).sign() >= Some(0) {
            return Some(self.arccosh(z)?.times_i());
        }
        Some(self.subtract(&self.0.pi()?.scale_by_two(-1).into(), &self.arcsin(z)?))
    }

    pub fn arctan(&self, z: &Rectangle) -> Option<Rectangle> {
        Some(self.arctanh(&z.times_i())?.over_i())
    }

    pub fn arccot(&self, z: &Rectangle) -> Option<Rectangle> {
        if z.is_zero() {
            return Some(self.0.pi()?.scale_by_two(-1).into());
        }
        self.arctan(&self.reciprocal(z)?)
    }
}

#[cfg(test)]
mod tests {
    use super::super::Balls;
    use super::*;
    use crate::{Budget, Rational};

    /// On both axes, inside and outside the unit circle, so that every cut is met.
    #[test]
    fn each_inverse_is_undone_and_keeps_to_its_strip() {
        let budget = Budget::default();
        let r = Rectangles(Balls { bits: 200, budget: &budget });
        let part = |n: i64| r.0.rational(&Rational::new(n, 3));
        let agree = |a: Option<Rectangle>, b: &Rectangle| {
            let gap = r.subtract(&a.unwrap(), b);
            assert!(!gap.excludes_zero() && gap.magnitude() < -150, "{b:?}");
        };
        let is_within = |angle: &Ball, quarter_turns: i64| {
            let most = r.0.pi().unwrap().scale_by_two(quarter_turns - 2);
            r.0.subtract(&r.0.abs(angle).unwrap(), &most).sign() != Some(1)
        };
        let steps = [-70, -4, -1, 0, 2, 5, 100];
        for (x, y) in steps.into_iter().flat_map(|x| steps.map(|y| (x, y))) {
            let z = Rectangle { re: part(x), im: part(y) };
            let [sinh, cosh, tanh] =
                [r.arcsinh(&z), r.arccosh(&z), r.arctanh(&z)].map(Option::unwrap);
            agree(r.cosh_sinh(&sinh).map(|pair| pair.1), &z);
            agree(r.cosh_sinh(&cosh).map(|pair| pair.0), &z);
            agree(r.tanh(&tanh), &z);
            agree(r.cosh_sinh(&r.arccos(&z).unwrap().times_i()).map(|pair| pair.0), &z);
            assert!(is_within(&sinh.im, 1) && is_within(&tanh.im, 1) && is_within(&cosh.im, 2));
            assert!(cosh.re.sign() >= Some(0));
            if !z.is_zero() {
                agree(r.exp(&r.log(&z).unwrap()), &z);
                assert_eq!(r.arg(&z).unwrap().sign() == Some(-1), y < 0);
            }
        }
    }
}
