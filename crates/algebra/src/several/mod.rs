//! Several polynomials at once: gcds for all values of the parameters, and Newton's form.

mod interpolation;
mod parametric;
#[cfg(test)]
mod tests;

pub use interpolation::divided_differences;
pub use parametric::{Case, common_root_conditions, incremental_cofactor_degrees, parametric_gcd};
