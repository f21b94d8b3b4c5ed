//! Polynomials and matrices, and the algorithms on them.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one.

// Estimated costs, and the choice among them.
pub mod estimate;
// Subsets of a given size.
mod subsets;
// Monomial orders.
pub mod order;
// Dense polynomials in one variable over any ring.
pub mod dense;
// Their pseudo-division.
pub mod pseudo;
// Euclid's algorithm for them over a field.
mod euclid;
// Sparse polynomials in any number of variables, as data.
mod sparse;
// The engine of images: reduce, solve in lanes, interpolate, recombine.
mod images;
// Products, quotients and powers of sparse polynomials.
pub mod arithmetic;
// Polynomials modulo triangular relations.
mod quotient;
// What an algorithm asks before it takes a degree or a pivot.
mod zero_test;
// Greatest common divisors.
pub mod gcd;
// Images for coefficients with radicals.
mod conjugates;
// Rational functions.
mod fraction;
// Matrices: elimination, determinants and linear systems.
pub mod matrix;
// Remainder sequences.
pub mod sequence;
// Resultants and subresultant chains of two polynomials.
pub mod chain;
// Subresultants of several polynomials.
pub mod several;
// Subresultants with p-adic and series coefficients.
pub mod inexact;
// Seeded random input for tests and tuning.
pub mod testing;

pub use fraction::Fraction;
pub use quotient::{Quotient, Relation};
pub use sparse::{MAX_EXPONENT, Poly, PolyBuilder, PolyRing};
pub use subsets::subsets;
pub use zero_test::ZeroTest;
