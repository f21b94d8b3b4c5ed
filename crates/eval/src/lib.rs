//! The evaluator: definitions, attributes, patterns, messages, and the record of a builtin.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

mod arguments;
mod attributes;
mod builtin;
mod clock;
mod definitions;
mod evaluate;
mod evaluator;
mod giving_way;
mod limits;
mod messages;
mod pattern;
mod session;
mod stop;
mod substitute;

pub use arguments::{Args, names_option};
pub use attributes::Attributes;
pub use builtin::{ANY, Builtin, HostFunction};
pub use definitions::{Definition, Rules};
pub use evaluate::thread;
pub use evaluator::Evaluator;
pub use messages::{Message, MessageFilter, Output};
pub use pattern::is_literal;
pub use stop::{OrStay, Outcome, Stop};
pub use substitute::{Scope, substitute};
