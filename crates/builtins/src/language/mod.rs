//! Assignments, control flow, patterns, rules and the parts of expressions.

pub mod assignment;
pub mod comparison;
mod control;
pub mod definitions;
pub mod iterators;
pub mod levels;
mod logic;
mod parts;
mod patterns;
mod positions;
pub mod regrouping;
pub mod rules;
mod scoping;
pub mod strings;
mod structure;
pub mod symbols;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("assignment", "Assignment", assignment::BUILTINS),
    Family::new("comparison", "Comparison", comparison::BUILTINS),
    Family::new("control", "Control flow", control::BUILTINS),
    Family::new("definitions", "Attributes and options", definitions::BUILTINS),
    Family::new("logic", "Logic", logic::BUILTINS),
    Family::new("parts", "Parts", parts::BUILTINS),
    Family::new("patterns", "Patterns", patterns::BUILTINS),
    Family::new("positions", "Positions", positions::BUILTINS),
    Family::new("rules", "Rules and searching", rules::BUILTINS),
    Family::new("scoping", "Functions and scopes", scoping::BUILTINS),
    Family::new("strings", "Strings", strings::BUILTINS),
    Family::new("structure", "Kinds of expression", structure::BUILTINS),
];
