//! The builtins, one file for each family. A builtin reads its arguments, calls down to the
//! mathematics and builds the answer.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

// The layers, from the bottom up. None imports a later one.
mod prelude;

mod shortest;

mod language;

mod lists;

mod expansions;

mod numbers;

mod polynomials;

mod matrices;

mod deciding;

mod solving;

mod simplifying;

mod calculus;

mod graphics;

mod system;

pub use graphics::Scene;
pub use language::symbols::defined_symbols;
pub use prelude::Family;
pub use system::text_file::TextFile;
pub use system::{all, families, help, hints};
