//! Polynomials and matrices, and the algorithms on them.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

pub mod algebraic;
pub mod chain;
mod deflation;
pub mod dense;
mod estimate;
mod euclid;
pub mod factor;
pub mod families;
pub mod fraction;
pub mod gcd;
mod images;
pub mod inexact;
pub mod matrix;
pub mod pade;
pub mod pseudo;
pub mod roots;
pub mod sequence;
pub mod several;
use habicht_rings::parallel;
mod quotient;
mod sparse;
mod subsets;
#[cfg(test)]
mod testing;

pub use quotient::Relation;
pub use sparse::{MAX_EXPONENT, Poly, PolyBuilder, PolyRing};
pub use subsets::subsets;
