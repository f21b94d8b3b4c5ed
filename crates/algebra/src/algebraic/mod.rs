//! Algebraic numbers, as variables of a polynomial ring that obey relations.

mod extension;
mod field;
mod minimal;
mod relations;
#[cfg(test)]
mod tests;
mod value;

pub use field::NumberField;
pub use relations::{Definition, Relations};
