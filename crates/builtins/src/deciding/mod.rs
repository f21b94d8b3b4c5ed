//! Questions about real numbers.

mod cells;
mod domain;
mod instances;
mod logic;
mod optimum;
mod quantifiers;
mod reading;
mod root_objects;
mod solutions;
mod span;
mod terms;
mod writing;

pub use cells::plane_cells;
pub use domain::{Domain, free_names, real_question};
pub use logic::not;
pub use quantifiers::{follows, reduce_over_reals, resolve_over_reals};
pub use reading::{is_name, precision_of};
pub use root_objects::real_root;
pub use solutions::solve_over_reals;
pub use span::Span;
pub use writing::rounded_like;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("quantifiers", "Quantifiers", quantifiers::BUILTINS),
    Family::new("conditions", "Conditions", logic::BUILTINS),
    Family::new("cells", "Cylindrical cells", cells::BUILTINS),
    Family::new("instances", "Instances", instances::BUILTINS),
    Family::new("optimum", "Optimisation", optimum::BUILTINS),
];
