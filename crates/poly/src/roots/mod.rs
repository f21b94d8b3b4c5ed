//! Roots of polynomials in one variable.

mod isolate;
mod real_root;
mod shift;

pub use real_root::{RealRoot, sort_roots};
