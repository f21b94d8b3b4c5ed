//! Polynomials and matrices, and the algorithms on them.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

pub mod chain;
mod deflation;
pub mod dense;
mod estimate;
mod euclid;
mod fraction;
pub mod gcd;
mod images;
pub mod inexact;
pub mod matrix;
pub mod pseudo;
pub mod sequence;
pub mod several;
use habicht_rings::parallel;
mod quotient;
mod sparse;
mod subsets;
pub mod testing;
mod zero_test;

pub use fraction::Fraction;
pub use quotient::Relation;
pub use sparse::{MAX_EXPONENT, Poly, PolyBuilder, PolyRing};
pub use subsets::subsets;
pub use zero_test::ZeroTest;
