//! Closed intervals of machine reals, rounded outwards. They settle most signs before exact
//! arithmetic has to.

use habicht_rings::Rational;
use std::ops::{Add, Mul, Neg};

/// `low` is never plus infinity, and `high` never minus infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

fn sum_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum.is_finite() && sum - a == b && sum - b == a { sum } else { sum.next_down() }
}

fn product_down(a: f64, b: f64) -> f64 {
    let is_short = |x: f64| x.to_bits() << 37 == 0;
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if product.is_normal() && is_short(a) && is_short(b) {
        product
    } else if (a > 0.0) == (b > 0.0) {
        product.next_down().max(0.0)
    } else {
        product.next_down()
    }
}

impl Interval {
    pub const ALL: Interval = Interval { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub const fn exactly(value: f64) -> Self {
        Interval { low: value, high: value }
    }

    pub fn around(value: &Rational) -> Self {
        if value.is_integer() && value.numerator().bits() <= 53 {
            return Interval::exactly(value.numerator().to_f64());
        }
        let near = value.to_f64();
        Interval { low: near.next_down(), high: near.next_up() }
    }

    /// The sign of all its points, if they have one.
    pub fn sign(self) -> Option<i32> {
        if self.low > 0.0 {
            Some(1)
        } else if self.high < 0.0 {
            Some(-1)
        } else {
            (self.low == 0.0 && self.high == 0.0).then_some(0)
        }
    }

    pub fn meet(self, other: Interval) -> Interval {
        Interval { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Holds each number that a point of the divisor multiplies into this interval.
    pub fn over(self, divisor: Interval) -> Interval {
        if divisor.high < 0.0 || divisor.high == 0.0 && divisor.low < 0.0 {
            return (-self).over(-divisor);
        } else if divisor.low < 0.0
            || divisor.high == 0.0
            || divisor.low == 0.0 && self.sign().unwrap_or(0) == 0
        {
            return Interval::ALL;
        }
        let is_exact = |x: f64| x.is_normal() && x.to_bits() << 12 == 0 && (1.0 / x).is_normal();
        let (low, high) = (1.0 / divisor.high, 1.0 / divisor.low.abs());
        self * Interval {
            low: if is_exact(divisor.high) { low } else { low.next_down().max(0.0) },
            high: if is_exact(divisor.low) { high } else { high.next_up() },
        }
    }

    /// Holds the points of a range whose power lies in this interval; `None` if there are none.
    pub fn root_within(self, exponent: u64, range: Interval) -> Option<Interval> {
        // A guess at a root is moved until its power proves it a bound.
        let bound = |x: f64, is_upper: bool| {
            let mut root = x.abs().powf(1.0 / exponent as f64).copysign(x);
            for _ in 0..3 {
                if root.is_finite() {
                    let power = Interval::exactly(root).power(exponent);
                    if if is_upper { power.low >= x } else { power.high <= x } {
                        return root;
                    }
                }
                root += root.abs() * if is_upper { 1e-13 } else { -1e-13 };
            }
            if is_upper { f64::INFINITY } else { f64::NEG_INFINITY }
        };
        let within = |own: Interval| Some(own.meet(range)).filter(|own| own.low <= own.high);
        if exponent % 2 == 1 {
            return within(Interval { low: bound(self.low, false), high: bound(self.high, true) });
        } else if self.high < 0.0 {
            return None;
        }
        let size = Interval {
            low: bound(self.low.max(0.0), false).max(0.0),
            high: bound(self.high, true),
        };
        [within(-size), within(size)].into_iter().flatten().reduce(Interval::hull)
    }

    pub fn power(self, exponent: u64) -> Interval {
        if exponent == 1 {
            return self;
        } else if exponent % 2 == 1 {
            let end = |x: f64| {
                let x = Interval { low: x.min(f64::MAX), high: x.max(f64::MIN) };
                x * x.power(exponent - 1)
            };
            return Interval { low: end(self.low).low, high: end(self.high).high };
        }
        let (near, far) = (self.low.max(-self.high).max(0.0), self.high.max(-self.low));
        Interval { low: product_down(near, near), high: -product_down(-far, far) }
            .power(exponent / 2)
    }
}

impl Neg for Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }
}

impl Add for Interval {
    type Output = Interval;
    fn add(self, other: Interval) -> Interval {
        Interval { low: sum_down(self.low, other.low), high: -sum_down(-self.high, -other.high) }
    }
}

impl Mul for Interval {
    type Output = Interval;
    fn mul(self, other: Interval) -> Interval {
        let least = |a: Interval| {
            let with = |x| product_down(x, other.low).min(product_down(x, other.high));
            with(a.low).min(with(a.high))
        };
        Interval { low: least(self), high: -least(-self) }
    }
}
