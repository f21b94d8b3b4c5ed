//! Numbers, rings, vector kernels and the work budget.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

mod aside;
pub mod ball;
mod base;
mod budget;
pub mod combinatorics;
mod convolution;
mod crt;
mod error;
mod integer;
pub mod lanes;
mod modulus;
mod ntt;
pub mod number_theory;
pub mod parallel;
pub mod primes;
pub mod proth;
mod random;
mod rational;
mod ring;
mod rows;
mod scalars;
pub mod testing;
pub mod valued;

pub use base::{Base, Scalars};
pub use budget::{Budget, Interrupt, Limits, Progress, ProgressCallback, Task};
pub use convolution::{Sums, integers as dense_integers};
pub use crt::Crt;
pub use error::{Error, Result};
pub use integer::{Integer, negate as negate_limbs};
pub use modulus::{Modulus, Multiplier};
pub use random::Random;
pub use rational::Rational;
pub use ring::{Domain, Field, GcdDomain, Product, Ring};
pub use scalars::{Integers, Rationals, Residues, WordResidues};
