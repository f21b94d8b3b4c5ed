//! The evaluator: definitions, attributes, patterns, messages, and the record of a builtin.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one. Those under one comment
//! need each other.

// The attributes of symbols.
mod attributes;
// When each group of symbols last changed.
mod clock;
// Values that hold under a condition.
mod conditions;
// The ways in which an evaluation ends without a value.
mod stop;
// The evaluator, with the rules and builtins that call it back.
mod arguments;
mod builtin;
mod contexts;
mod definitions;
mod evaluate;
mod evaluator;
mod giving_way;
mod limits;
mod messages;
mod pattern;
mod shortcuts;
mod substitute;
#[cfg(test)]
mod tests;
// Numbered inputs and their history.
mod session;

pub use arguments::{Args, names_option};
pub use attributes::Attributes;
pub use builtin::{ANY, Builtin, HostFunction};
pub use contexts::GLOBAL;
pub use definitions::{Definition, Rules};
pub use evaluate::thread;
pub use evaluator::Evaluator;
pub use messages::{Message, MessageFilter, Output};
pub use pattern::is_literal;
pub use stop::{OrStay, Outcome, Stop};
pub use substitute::{Scope, substitute};
