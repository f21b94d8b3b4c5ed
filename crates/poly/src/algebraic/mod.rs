//! Algebraic numbers, as variables of a polynomial ring that obey relations.

mod ball;
mod relations;
mod value;

pub use relations::{Definition, Relations};
