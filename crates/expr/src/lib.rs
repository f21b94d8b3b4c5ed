//! Expressions: their canonical form and order, the parser and the printers.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.
//!
//! The modules are layers, from the bottom up: none imports a later one. Those under one comment
//! need each other.

// Recursion of any depth.
mod stack;
// Symbols, and those known at compile time.
pub mod sym;
mod symbol;
// Decimals of any precision.
mod decimal;
// Numbers of every kind.
mod number;
// The operators and their precedence.
mod operator;
// Expressions in canonical form, which asks for numerical values, series and exact zeros.
pub mod bridge;
mod call;
mod expr;
pub mod inexact;
pub mod numeric;
mod order;
mod packed;
mod plain_terms;
mod simplify;
// The parser.
mod parse;
// The printers.
mod print;

pub use call::Call;
pub use decimal::Decimal;
pub use expr::Expr;
pub use number::{Number, Precision};
pub use packed::PackedSum;
pub use parse::{NESTING_LIMIT, Parser, SyntaxError, is_context, is_name, parse};
pub use print::Style;
pub use stack::deep;
pub use symbol::Symbol;
