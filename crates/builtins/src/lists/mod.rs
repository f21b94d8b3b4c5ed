//! Making, mapping, sorting and summing lists.

pub mod arrays;
mod basics;
mod combinatorial;
pub mod iteration;
mod mapping;
mod nesting;
pub mod rational_matrix;
mod selection;
mod sets;
mod sorting;
mod statistics;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("arrays", "Arrays", arrays::BUILTINS),
    Family::new("lists", "Lists", basics::BUILTINS),
    Family::new("combinatorial", "Tuples and subsets", combinatorial::BUILTINS),
    Family::new("iteration", "Tables and sums", iteration::BUILTINS),
    Family::new("mapping", "Mapping", mapping::BUILTINS),
    Family::new("nesting", "Nesting and folding", nesting::BUILTINS),
    Family::new("selection", "Selection", selection::BUILTINS),
    Family::new("sets", "Sets", sets::BUILTINS),
    Family::new("sorting", "Sorting", sorting::BUILTINS),
    Family::new("statistics", "Totals and statistics", statistics::BUILTINS),
];
