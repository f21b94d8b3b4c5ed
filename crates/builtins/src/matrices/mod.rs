//! Linear algebra.

pub mod cross;
mod linear_algebra;
mod special_matrices;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("linear_algebra", "Linear algebra", linear_algebra::BUILTINS),
    Family::new("cross", "Cross products", cross::BUILTINS),
    Family::new("special_matrices", "Special matrices", special_matrices::BUILTINS),
];
