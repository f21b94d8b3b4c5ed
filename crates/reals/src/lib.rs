//! Questions about real numbers: quantifier elimination, cylindrical cells and satisfiability.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one.

// Intervals of machine reals.
pub mod interval;
// Real algebraic numbers.
pub mod number;
// Points with such coordinates: signs and roots of polynomials there.
pub mod point;
// Plane curves: their topology, and lines along them.
pub mod curves;
// Formulas, their polynomials, and their simplification.
pub mod formula;
// Virtual substitution.
mod substitution;
// Cylindrical cells: coverings and decompositions.
pub mod cells;
// The search for a model.
pub mod search;
// Short formulas.
mod shortening;
// Blocks of quantifiers, reduced without cells.
mod blocks;
// Deciding, eliminating and describing, by all these methods in turn.
pub mod questions;
// The dialogue of SMT-LIB.
pub mod smt;

#[cfg(test)]
mod tests;
