//! Roots and equations.

mod equations;
mod roots;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("solving", "Equations", equations::BUILTINS),
    Family::new("roots", "Roots", roots::BUILTINS),
];
