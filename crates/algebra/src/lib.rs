//! Factoring, algebraic numbers and their towers, roots, and rational functions.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one.

// Cyclotomic and orthogonal polynomials.
pub mod families;
// Products of powers of polynomials.
pub mod factored;
// Factoring over the integers and prime fields.
pub mod factor;
// The real and complex roots of integer polynomials.
pub mod roots;
// Arithmetic modulo a triangular set.
mod triangular;
// Where coefficients live: generators, their tower, and the zero test.
pub mod coefficients;
// Two polynomials with denominators, as the operands of a chain.
pub mod pair;
// Gcds and factors over number fields.
pub mod field;
// Ranks and echelon forms, also of rounded numbers.
pub mod linear;
// Rational functions: sums, division, partial fractions, Padé approximants.
pub mod fraction;
// A polynomial as a composition of others.
pub mod decomposition;
// Integrals of rational functions.
pub mod integral;
// Polynomials in the elementary symmetric ones.
pub mod symmetric;
// Several polynomials at once.
pub mod several;
// Equations in one and two unknowns, and linear ones in any number.
pub mod solve;
