//! Complex numbers whose real and imaginary parts are enclosed apart.
//!
//! Unlike a disc, a rectangle can say that a part is exactly zero, which puts a number on a branch
//! cut and not merely near it. Each part also has digits of its own, however small it is.

use super::{Ball, Balls, RANGE};
use crate::{Integer, Rational};

/// Both balls are real.
#[derive(Clone, Debug)]
pub struct Rectangle {
    pub re: Ball,
    pub im: Ball,
}

/// Arithmetic on rectangles. `None` means what it does for discs.
#[derive(Clone, Copy)]
pub struct Rectangles<'a>(pub Balls<'a>);

impl From<Ball> for Rectangle {
    fn from(disc: Ball) -> Self {
        Rectangle { re: disc.real_part(), im: disc.imaginary_part() }
    }
}

impl Rectangle {
    pub fn integer(value: i64) -> Self {
        Ball::integer(value).into()
    }

    fn around_zero(exponent: i64) -> Self {
        Rectangle { re: Ball::around_zero(exponent), im: Ball::around_zero(exponent) }
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn excludes_zero(&self) -> bool {
        self.re.excludes_zero() || self.im.excludes_zero()
    }

    /// Every point is smaller than 2 to this power.
    pub fn magnitude(&self) -> i64 {
        self.re.magnitude().max(self.im.magnitude()) + 1
    }

    pub fn negated(&self) -> Self {
        Rectangle { re: self.re.negated(), im: self.im.negated() }
    }

    pub fn conjugate(&self) -> Self {
        Rectangle { re: self.re.clone(), im: self.im.negated() }
    }

    pub fn times_i(&self) -> Self {
        Rectangle { re: self.im.negated(), im: self.re.clone() }
    }

    pub fn over_i(&self) -> Self {
        Rectangle { re: self.im.clone(), im: self.re.negated() }
    }

    pub fn scale_by_two(&self, exponent: i64) -> Self {
        Rectangle { re: self.re.scale_by_two(exponent), im: self.im.scale_by_two(exponent) }
    }
}

impl Rectangles<'_> {
    /// A disc that holds the rectangle.
    pub fn disc(&self, z: &Rectangle) -> Ball {
        if z.is_real() { z.re.clone() } else { self.0.add(&z.re, &z.im.times_i()) }
    }

    pub fn add(&self, a: &Rectangle, b: &Rectangle) -> Rectangle {
        Rectangle { re: self.0.add(&a.re, &b.re), im: self.0.add(&a.im, &b.im) }
    }

    pub fn subtract(&self, a: &Rectangle, b: &Rectangle) -> Rectangle {
        self.add(a, &b.negated())
    }

    fn scaled(&self, z: &Rectangle, real: &Ball) -> Option<Rectangle> {
        let part = |part: &Ball| {
            if part.is_zero() { Some(Ball::integer(0)) } else { self.0.multiply(part, real) }
        };
        Some(Rectangle { re: part(&z.re)?, im: part(&z.im)? })
    }

    pub fn multiply(&self, a: &Rectangle, b: &Rectangle) -> Option<Rectangle> {
        let by_real = self.scaled(a, &b.re)?;
        Some(if b.is_real() {
            by_real
        } else {
            self.add(&by_real, &self.scaled(a, &b.im)?.times_i())
        })
    }

    /// The square of the size.
    fn norm(&self, z: &Rectangle) -> Option<Ball> {
        Some(self.0.add(&self.0.multiply(&z.re, &z.re)?, &self.0.multiply(&z.im, &z.im)?))
    }

    pub fn reciprocal(&self, z: &Rectangle) -> Option<Rectangle> {
        if z.is_real() {
            Some(self.0.reciprocal(&z.re)?.into())
        } else if z.re.is_zero() {
            Some(Rectangle::from(self.0.reciprocal(&z.im)?).over_i())
        } else {
            self.scaled(&z.conjugate(), &self.0.reciprocal(&self.norm(z)?)?)
        }
    }

    pub fn divide(&self, a: &Rectangle, b: &Rectangle) -> Option<Rectangle> {
        self.multiply(a, &self.reciprocal(b)?)
    }

    /// The root of a number that is known not to be negative, even if its ball does not show it.
    fn real_sqrt(&self, x: &Ball) -> Option<Ball> {
        Some(self.0.sqrt(x)?.real_part())
    }

    pub fn abs(&self, z: &Rectangle) -> Option<Ball> {
        match (z.re.is_zero(), z.im.is_zero()) {
            (_, true) => self.0.abs(&z.re),
            (true, _) => self.0.abs(&z.im),
            _ => self.real_sqrt(&self.norm(z)?),
        }
    }

    pub fn sign(&self, z: &Rectangle) -> Option<Rectangle> {
        if z.is_real() {
            return Some(Rectangle::integer(z.re.sign()?.into()));
        }
        self.scaled(z, &self.0.reciprocal(&self.abs(z)?)?)
    }

    /// The principal square root.
    pub fn sqrt(&self, z: &Rectangle) -> Option<Rectangle> {
        if !z.excludes_zero() && !z.is_zero() {
            return Some(Rectangle::around_zero(z.magnitude() / 2 + 1));
        }
        let (across, leftward) = (self.0.abs(&z.re)?, z.re.re.is_negative());
        if z.is_real() {
            let root = Rectangle::from(self.real_sqrt(&across)?);
            return Some(if leftward { root.times_i() } else { root });
        }
        // The larger part of the root is sqrt((|z| + |re z|)/2), and the parts multiply to im z/2.
        let larger = self.real_sqrt(&self.0.add(&self.abs(z)?, &across).scale_by_two(-1))?;
        let smaller = self.0.divide(&z.im, &larger)?.scale_by_two(-1);
        if !leftward {
            return Some(Rectangle { re: larger, im: smaller });
        }
        let root = Rectangle { re: smaller, im: larger };
        Some(if z.im.sign()? < 0 { root.negated() } else { root })
    }

    fn integer_power(&self, z: &Rectangle, exponent: &Integer) -> Option<Rectangle> {
        if z.is_real() {
            return Some(self.0.integer_power(&z.re, exponent)?.into());
        }
        let wider = Rectangles(self.0.with_more(3 * exponent.bits()));
        let mut power = Rectangle::integer(1);
        for index in (0..exponent.bits()).rev() {
            power = wider.multiply(&power, &power)?;
            if exponent.bit(index) {
                power = wider.multiply(&power, z)?;
            }
        }
        if exponent.is_negative() { self.reciprocal(&power) } else { Some(power) }
    }

    /// The principal value of `z^exponent`.
    pub fn rational_power(&self, z: &Rectangle, exponent: &Rational) -> Option<Rectangle> {
        match exponent.denominator().to_u64() {
            Some(1) => self.integer_power(z, exponent.numerator()),
            Some(2) => self.integer_power(&self.sqrt(z)?, exponent.numerator()),
            _ if z.is_real() && z.re.sign() == Some(1) => {
                Some(self.0.rational_power(&z.re, exponent)?.into())
            }
            _ => self.power(z, &self.0.rational(exponent).into()),
        }
    }

    /// The principal value of `base^exponent`.
    pub fn power(&self, base: &Rectangle, exponent: &Rectangle) -> Option<Rectangle> {
        if base.is_zero() {
            return (exponent.re.sign()? == 1).then(|| base.clone());
        }
        if !base.excludes_zero() && exponent.is_real() && exponent.re.sign()? == 1 {
            // The size of the power grows with that of the base.
            let most = Ball::integer(1).scale_by_two(base.magnitude());
            return Some(Rectangle::around_zero(self.0.power(&most, &exponent.re)?.magnitude()));
        }
        self.exp(&self.multiply(exponent, &self.log(base)?)?)
    }

    pub fn exp(&self, z: &Rectangle) -> Option<Rectangle> {
        let (re, im) = self.0.cos_sin(&z.im)?;
        self.scaled(&Rectangle { re, im }, &self.0.exp(&z.re)?)
    }

    /// `(cosh z, sinh z)`.
    pub fn cosh_sinh(&self, z: &Rectangle) -> Option<(Rectangle, Rectangle)> {
        let ((cosh, sinh), (cos, sin)) = (self.0.cosh_sinh(&z.re)?, self.0.cos_sin(&z.im)?);
        let turned = |along: &Ball, across: &Ball| {
            Some(Rectangle {
                re: self.0.multiply(along, &cos)?,
                im: self.0.multiply(across, &sin)?,
            })
        };
        turned(&cosh, &sinh).zip(turned(&sinh, &cosh))
    }

    pub fn tanh(&self, z: &Rectangle) -> Option<Rectangle> {
        /// Beyond 2 to this power, the square of the hyperbolic cosine may be out of range.
        const FAR: i64 = RANGE.ilog2() as i64 - 3;
        if z.is_real() && z.re.magnitude() > 3 && z.re.excludes_zero() {
            // 1 - 2/(1 + exp 2|x|) is far less sensitive to x than sinh x and cosh x are.
            let (one, fall) =
                (Ball::integer(1), self.0.exp(&self.abs(z)?.negated().scale_by_two(1))?);
            let gap = self.0.divide(&fall, &self.0.add(&one, &fall))?.scale_by_two(1);
            return self.scaled(&self.sign(z)?, &self.0.subtract(&one, &gap));
        }
        if z.re.magnitude() > FAR {
            // There tanh z is 1 or -1 but for 4 exp(-|re z|) at most.
            let side = Ball::integer(z.re.sign()?);
            let rest = self.0.exp(&self.0.abs(&z.re)?.negated())?.magnitude();
            let rest = (rest < 0).then(|| Ball::around_zero(rest + 2))?;
            return Some(Rectangle { re: self.0.add(&side, &rest), im: rest });
        }
        let (cosh, sinh) = self.cosh_sinh(z)?;
        if z.is_real() || z.re.is_zero() {
            return self.divide(&sinh, &cosh);
        }
        // In a quotient the small imaginary part would cancel.
        let re = self.0.cosh_sinh(&z.re.scale_by_two(1))?.1;
        let im = self.0.cos_sin(&z.im.scale_by_two(1))?.1;
        self.scaled(&Rectangle { re, im }, &self.0.reciprocal(&self.norm(&cosh)?)?.scale_by_two(-1))
    }
}
