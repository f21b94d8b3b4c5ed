//! Polynomials and matrices, and the algorithms on them.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

pub mod dense;
use habicht_rings::parallel;
mod sparse;
#[cfg(test)]
mod testing;

pub use sparse::{MAX_EXPONENT, Poly, PolyBuilder, PolyRing};
