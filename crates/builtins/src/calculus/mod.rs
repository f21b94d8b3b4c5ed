//! Integrals, series, limits, and powers of matrices, which are sums of residues.

mod antiderivative;
mod closed_forms;
mod definite;
mod integrate;
mod matrix_power;
mod root_sum;
mod series;
mod spelling;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("integrate", "Integrals", integrate::BUILTINS),
    Family::new("matrix_power", "Powers of matrices", matrix_power::BUILTINS),
    Family::new("root_sum", "Sums over roots", root_sum::BUILTINS),
    Family::new("series", "Series, limits and residues", series::BUILTINS),
];
