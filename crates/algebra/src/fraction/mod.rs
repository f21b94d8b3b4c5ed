//! Rational functions.

mod apart;
mod division;
pub mod pade;
mod sum;

pub use apart::apart;
pub use division::{div_rem, normal_form};
pub use sum::sum;
