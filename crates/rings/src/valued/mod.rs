//! Complete discrete valuation rings and their fraction fields, at finite precision
//! (X. Caruso, "Resultants and subresultants of p-adic polynomials", sections 2.1 and 5).

mod ball;
mod float;
mod padic;
mod series;
#[cfg(test)]
mod tests;

pub use ball::{Ball, Balls};
pub use float::Floats;
pub use padic::PAdics;
pub use series::PowerSeries;

use crate::{Result, Ring};

/// The exact elements of such a ring, Z for Z_p or k[t] for k[[t]], with a uniformizer π.
pub trait Valued: Ring {
    /// `(v, u)` with `a = π^v u` for a unit `u`; `None` for zero.
    fn split(&self, a: &Self::Elem) -> Option<(u64, Self::Elem)>;
    /// `π^k a`
    fn shift_up(&self, a: &Self::Elem, k: u64) -> Result<Self::Elem>;
    /// `a / π^k`, without the digits below it.
    fn shift_down(&self, a: Self::Elem, k: u64) -> Result<Self::Elem>;
    /// The canonical representative modulo `π^digits`.
    fn truncate(&self, a: Self::Elem, digits: u64) -> Result<Self::Elem>;
    /// The inverse of a unit modulo π.
    fn invert_digit(&self, unit: &Self::Elem) -> Result<Self::Elem>;

    /// The inverse of a unit modulo `π^digits`, by Newton's iteration.
    fn invert(&self, unit: &Self::Elem, digits: u64) -> Result<Self::Elem> {
        if digits <= 1 {
            return self.invert_digit(unit);
        }
        let (half, unit) =
            (self.invert(unit, digits.div_ceil(2))?, self.truncate(unit.clone(), digits)?);
        let error = self.truncate(self.sub(&self.one(), &self.mul(&unit, &half)?), digits)?;
        self.truncate(self.add(&half, &self.mul(&half, &error)?), digits)
    }
}
