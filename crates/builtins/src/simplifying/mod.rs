//! Shorter and other spellings of the same value, also under assumptions.

mod algebraic;
pub mod assumptions;
mod circular;
mod complex_expand;
mod extent;
mod power_expand;
mod refine;
mod relations;
mod simplify;
mod sums;
mod to_radicals;
mod zero_free;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("assumptions", "Assumptions", refine::BUILTINS),
    Family::new("circular", "Sums and multiples of angles", circular::BUILTINS),
    Family::new("complex_expand", "Real and imaginary parts", complex_expand::BUILTINS),
    Family::new("power_expand", "Powers of products", power_expand::BUILTINS),
    Family::new("simplify", "Simplification", simplify::BUILTINS),
    Family::new("to_radicals", "Radicals for roots", to_radicals::BUILTINS),
];
