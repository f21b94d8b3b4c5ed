//! Reduced Gröbner bases, and division by lists of polynomials.

mod division;
mod fglm;
mod fractions;
mod members;
mod rational;
mod route;
#[cfg(test)]
mod tests;

pub use division::divide;
pub use fractions::basis;
pub(crate) use rational::{is_finite, rational_basis};
