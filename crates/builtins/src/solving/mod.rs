//! Roots and equations.

mod equations;
mod reduce;
mod roots;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("solving", "Equations", equations::BUILTINS),
    Family::new("reduce", "All solutions", reduce::BUILTINS),
    Family::new("roots", "Roots", roots::BUILTINS),
];
