//! Numbers, rings, vector kernels and the work budget.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one.

// How a computation ends without an answer.
mod error;
// The cutoffs and costs by which methods are chosen.
pub mod tuning;
// What a computation may spend, and how it is stopped.
mod budget;
// Loops on threads.
pub mod parallel;
// Integers of any size.
mod integer;
// Seeded random numbers.
mod random;
// Fractions.
mod rational;
// Proven bounds on sizes, in floating point.
mod magnitude;
// Arithmetic modulo one word.
mod modulus;
// Primality and integer factors.
pub mod primes;
// Factorials and their kin.
pub mod combinatorics;
// Arithmetic functions.
pub mod number_theory;
// Arithmetic modulo several primes at once, in vector lanes.
pub mod lanes;
// The word primes of the modular methods.
pub mod proth;
// The Chinese remainder theorem, and its driver.
mod crt;
// The traits of rings and fields.
mod ring;
// Schoolbook products of word residues.
mod rows;
// Products of matrices of short integers.
pub mod word_matrices;
// The number-theoretic transform.
mod ntt;
// Products of dense polynomials over words and over Z.
pub mod convolution;
// Z, Q, Z/n and small Galois fields, and the base that chooses among them.
mod scalars;
// Real and complex balls.
pub mod ball;
// p-adic numbers and power series.
pub mod valued;
// What the tests of every crate share.
pub mod testing;

pub use budget::{Budget, Interrupt, Limits, Progress, ProgressCallback, Task};
pub use crt::{Capacity, Crt, CrtDriver};
pub use error::{Error, Result};
pub use integer::{Integer, negate as negate_limbs};
pub use magnitude::Magnitude;
pub use modulus::{Modulus, Multiplier};
pub use ntt::Butterflies;
pub use random::Random;
pub use rational::Rational;
pub use ring::{Domain, Field, FiniteField, GcdDomain, Product, Ring, Shared, Sums};
pub use scalars::{Base, Galois, Integers, Rationals, Residues, Scalars, WordResidues};
