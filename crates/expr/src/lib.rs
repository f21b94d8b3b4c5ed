//! Expressions: their canonical form and order, the parser and the printers.
//!
//! This crate is internal to Habicht and may change in any release; use the `habicht` crate.

pub mod bridge;
mod call;
mod decimal;
mod expr;
pub mod inexact;
mod number;
pub mod numeric;
mod operator;
mod order;
mod packed;
mod parse;
mod plain_terms;
mod print;
mod simplify;
pub mod sym;
mod symbol;

pub use call::Call;
pub use decimal::Decimal;
pub use expr::Expr;
pub use number::{Number, Precision};
pub use packed::PackedSum;
pub use parse::{NESTING_LIMIT, Parser, SyntaxError, is_name, parse};
pub use print::Style;
pub use symbol::Symbol;

/// Runs one step of a recursion over expressions, on a new stack if this one is nearly full.
#[inline]
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 256 << 10;
    const NEW_STACK: usize = 8 << 20;
    stacker::maybe_grow(RESERVE, NEW_STACK, step)
}
