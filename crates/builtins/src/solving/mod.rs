//! Roots and equations.

mod auxiliary;
mod cases;
mod eigen;
mod equations;
mod filter;
mod ideals;
mod linear;
mod listing;
mod polynomial;
pub mod radicals;
mod reduce;
mod request;
mod roots;
mod solutions;
mod statement;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("solving", "Equations", equations::BUILTINS),
    Family::new("ideals", "Gröbner bases and elimination", ideals::BUILTINS),
    Family::new("eigenvalues", "Eigenvalues", eigen::BUILTINS),
    Family::new("reduce", "All solutions", reduce::BUILTINS),
    Family::new("roots", "Roots", roots::BUILTINS),
];
