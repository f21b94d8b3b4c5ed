//! Complex numbers for the search for roots: exact points, and rough values of any size.

use habicht_rings::{Budget, Integer, Rational, Result};
use std::ops::{Add, Div, Mul, Sub};

/// A complex number in machine reals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Machine(pub f64, pub f64);

impl Machine {
    pub fn square_size(self) -> f64 {
        self.0 * self.0 + self.1 * self.1
    }

    pub fn scaled(self, factor: f64) -> Machine {
        Machine(self.0 * factor, self.1 * factor)
    }

    pub fn reciprocal(self) -> Machine {
        Machine(self.0, -self.1).scaled(self.square_size().recip())
    }
}

impl Add for Machine {
    type Output = Machine;
    fn add(self, other: Machine) -> Machine {
        Machine(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Machine {
    type Output = Machine;
    fn sub(self, other: Machine) -> Machine {
        Machine(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Machine {
    type Output = Machine;
    fn mul(self, other: Machine) -> Machine {
        Machine(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

/// `mantissa 2^exponent`, with a mantissa of moderate size or zero.
#[derive(Clone, Copy, Debug)]
pub struct Rough {
    pub mantissa: Machine,
    pub exponent: i64,
}

impl Rough {
    pub fn log2(self) -> f64 {
        self.mantissa.square_size().log2() / 2.0 + self.exponent as f64
    }

    /// Beyond the range of machine reals it is only very large or very small.
    pub fn to_machine(self) -> Machine {
        self.mantissa.scaled((self.exponent.clamp(-900, 900) as f64).exp2())
    }
}

impl Div for Rough {
    type Output = Rough;
    fn div(self, other: Rough) -> Rough {
        let mantissa = self.mantissa.mul(other.mantissa.reciprocal());
        Rough { mantissa, exponent: self.exponent.sub(other.exponent) }
    }
}

/// `(re + im i) 2^exponent`, exactly.
#[derive(Clone, Debug, Default)]
pub struct Point {
    re: Integer,
    im: Integer,
    exponent: i64,
}

impl From<Rough> for Point {
    /// Keeps about 60 bits.
    fn from(Rough { mantissa, exponent }: Rough) -> Point {
        let size = mantissa.0.abs().max(mantissa.1.abs());
        if !size.is_normal() {
            return Point::default();
        }
        let shift = 2.0 * (30.0 - (size.log2() / 2.0).ceil());
        let [re, im] = [mantissa.0, mantissa.1]
            .map(|x| (x * (shift / 2.0).exp2() * (shift / 2.0).exp2()) as i64);
        Point { re: re.into(), im: im.into(), exponent: exponent - shift as i64 }
    }
}

impl Point {
    pub fn parts(&self) -> [Rational; 2] {
        [&self.re, &self.im].map(|part| Rational::from(part.clone()).scale_by_two(self.exponent))
    }

    pub fn conjugate(&self) -> Point {
        Point { im: -&self.im, ..self.clone() }
    }

    pub fn times(&self, factor: i64) -> Point {
        Point { re: &self.re * factor, im: &self.im * factor, ..*self }
    }

    fn bits(&self) -> u64 {
        self.re.bits().max(self.im.bits())
    }

    /// With a relative error below 2^-50.
    pub fn rough(&self) -> Rough {
        let cut = self.bits().saturating_sub(62);
        let mantissa = Machine((&self.re >> cut).to_f64(), (&self.im >> cut).to_f64());
        let bits = (self.bits() - cut) as i64;
        Rough {
            mantissa: mantissa.scaled((-bits as f64).exp2()),
            exponent: self.exponent + cut as i64 + bits,
        }
    }

    /// On the grid of `2^exponent`; each part moves by less than that.
    pub fn on_grid(&self, exponent: i64) -> Point {
        let shift = exponent.abs_diff(self.exponent);
        let moved =
            |part: &Integer| if exponent > self.exponent { part >> shift } else { part << shift };
        Point { re: moved(&self.re), im: moved(&self.im), exponent }
    }

    pub fn minus(&self, other: &Point) -> Point {
        match self.exponent.cmp(&other.exponent) {
            std::cmp::Ordering::Less => self.minus(&other.on_grid(self.exponent)),
            std::cmp::Ordering::Greater => self.on_grid(other.exponent).minus(other),
            _ => Point {
                re: &self.re - &other.re,
                im: &self.im - &other.im,
                exponent: self.exponent,
            },
        }
    }

    /// The quotient by a nonzero point, with a relative error below `2^-bits`.
    pub fn over(&self, other: &Point, bits: u64, budget: &Budget) -> Result<Point> {
        let short = |z: &Point| z.on_grid(z.exponent + z.bits() as i64 - bits as i64 - 6);
        let (a, b) = (short(self), short(other));
        let norm = &b.re * &b.re + &b.im * &b.im;
        let part = |product: Integer| (product << (bits + 6)).within(&norm, budget, |a, b| a / b);
        let (re, im) = (part(&a.re * &b.re + &a.im * &b.im)?, part(&a.im * &b.re - &a.re * &b.im)?);
        Ok(Point { re, im, exponent: a.exponent - b.exponent - bits as i64 - 6 })
    }

    /// The value of a polynomial here, with a relative error below `2^-bits`; zero only if it is.
    ///
    /// Horner's rule runs in fixed point. Each step errs by less than two units, and the later
    /// steps multiply that by a power of the point.
    pub fn value_of(&self, f: &[Integer], bits: u64, budget: &Budget) -> Result<Point> {
        let (z, count) = (self.on_grid(self.exponent.min(0)), f.len() as f64);
        let (places, log_size) = (z.exponent.unsigned_abs(), self.rough().log2().max(0.0) + 1e-9);
        let error_bits = (log_size * count + count.log2()) as u64 + 3;
        let mut scale = error_bits + bits + places + 8;
        loop {
            budget.check_integer_bits(scale as f64)?;
            let (mut re, mut im) = (Integer::ZERO, Integer::ZERO);
            for coefficient in f.iter().rev() {
                budget.check()?;
                (re, im) =
                    ((&re * &z.re - &im * &z.im) >> places, (re * &z.im + im * &z.re) >> places);
                re += coefficient << scale;
            }
            let value = Point { re, im, exponent: -(scale as i64) };
            // With as many places as the exact value has, no step rounds.
            if value.bits() > error_bits + bits || scale >= places * f.len() as u64 {
                return Ok(value);
            }
            scale = if value.bits() > error_bits { scale + bits + 2 } else { 2 * scale };
        }
    }
}
