//! Linear systems: sparse ones of any size, and those over the integers.

mod elimination;
mod inequalities;
mod integers;
mod sparse;
#[cfg(test)]
mod tests;

pub use inequalities::integer_points;
pub use integers::{Lattice, solve_over_integers};
pub use sparse::{Form, solve_sparse};
