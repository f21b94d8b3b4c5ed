//! Ideals and systems of equations: Gröbner bases, regular chains, and finitely many points.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one.

// Orders of terms.
mod order;
// Tables of monomials.
mod monomials;
// Macaulay matrices over prime fields: reduced once, and replayed at other primes.
mod matrix;
// Faugère's algorithm.
mod f4;
// The algebra of an ideal with finitely many zeros.
mod quotient;
// Rational numbers from their images at random primes.
mod lift;
// Arithmetic in the fractions of the coefficients.
mod arithmetic;
// Gröbner bases over every kind of coefficients, and division by them.
pub mod basis;
// Sparse linear systems, and those over the integers.
pub mod linear;
// Finitely many solutions.
pub mod points;
// Curves, surfaces and parameters.
pub mod chains;
// Equations modulo any number.
pub mod congruences;
// Resultants of several polynomials.
pub mod resultants;
// Eigenvectors.
pub mod eigen;
#[cfg(test)]
mod testing;

pub use order::Order;
