//! Factoring, algebraic numbers, roots and rational functions.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

pub mod algebraic;
pub mod factor;
pub mod families;
pub mod fraction;
pub mod pade;
pub mod roots;
pub mod several;
