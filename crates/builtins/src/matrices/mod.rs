//! Linear algebra.

mod linear_algebra;
mod products;
mod special_matrices;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("linear_algebra", "Linear algebra", linear_algebra::BUILTINS),
    Family::new("matrix_products", "Matrix powers and cross products", products::BUILTINS),
    Family::new("special_matrices", "Special matrices", special_matrices::BUILTINS),
];
