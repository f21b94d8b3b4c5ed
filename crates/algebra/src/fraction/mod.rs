//! Rational functions.

mod apart;
mod division;
mod factored;

pub use apart::apart;
pub use division::{div_rem, normal_form};
pub use factored::Factored;
pub use habicht_poly::Fraction;
