//! Integrals of rational functions (M. Bronstein, "Symbolic Integration I", chapter 2).

mod hermite;
mod logarithms;
mod lowest_terms;
mod substitution;

pub use hermite::{Reduction, Simple, reduce};
pub use logarithms::{Pair, Residues, residues};
pub use lowest_terms::lowest_terms;
pub use substitution::{substituted, through_component};
