//! Rational functions.

mod apart;
mod division;
pub mod pade;
mod sum;
mod univariate;

pub use apart::{PartialFraction, apart, partial_fractions};
pub use division::{div_rem, normal_form};
pub use sum::sum;
pub use univariate::Univariate;
