//! Arithmetic, number theory, elementary functions and numerical values.

mod arithmetic;
mod complex;
mod congruences;
mod elementary;
pub(crate) mod integers;
pub mod numerical;
mod piecewise;
mod primes;
mod random;
mod rounding;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("arithmetic", "Arithmetic", arithmetic::BUILTINS),
    Family::new("complex", "Complex numbers", complex::BUILTINS),
    Family::new("congruences", "Congruences", congruences::BUILTINS),
    Family::new("elementary", "Elementary functions", elementary::BUILTINS),
    Family::new("integers", "Integers", integers::BUILTINS),
    Family::new("numerical", "Numerical values", numerical::BUILTINS),
    Family::new("piecewise", "Piecewise functions", piecewise::BUILTINS),
    Family::new("primes", "Primes", primes::BUILTINS),
    Family::new("random", "Random numbers", random::BUILTINS),
    Family::new("rounding", "Rounding and remainders", rounding::BUILTINS),
];
