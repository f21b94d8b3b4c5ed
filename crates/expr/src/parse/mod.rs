//! Turns source text into expressions, exactly as written: nothing is simplified here.

mod characters;
mod cursor;
mod grammar;
mod lexer;
mod literal;
mod parser;

use std::ops::Range;

use habicht_rings::Budget;

use crate::{Expr, sym};
pub use parser::Parser;

/// How deeply expressions may nest unless the user says otherwise.
pub const NESTING_LIMIT: usize = 100_000;

/// Why some text is not an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    /// The bytes of the source that the message is about.
    pub span: Range<usize>,
    /// Whether more text could still complete the expression.
    pub is_unfinished: bool,
}

impl SyntaxError {
    /// An error whose place the lexer fills in.
    fn new(message: impl Into<String>) -> Self {
        Self::at(message, 0..0)
    }

    fn at(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { message: message.into(), span, is_unfinished: false }
    }

    fn unfinished(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { is_unfinished: true, ..Self::at(message, span) }
    }

    /// The line and column in `source`, both counted from 1.
    pub fn position(&self, source: &str) -> (usize, usize) {
        let before = &source[..self.span.start];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (1 + before.matches('\n').count(), 1 + line.chars().count())
    }
}

/// Parses text as one expression; several lines become a `CompoundExpression`.
pub fn parse(text: &str) -> Result<Expr, SyntaxError> {
    let mut inputs =
        Parser::new(text, NESTING_LIMIT, &Budget::default()).collect::<Result<Vec<_>, _>>()?;
    Ok(match inputs.len() {
        0 | 1 => inputs.pop().unwrap_or(sym::Null.into()),
        _ => Expr::call(sym::CompoundExpression, inputs),
    })
}

pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(characters::is_letter)
        && text.chars().all(|c| characters::is_letter(c) || c.is_ascii_digit())
}

/// Whether `text` is the name of a symbol, with or without a context.
pub fn is_name(text: &str) -> bool {
    text.strip_prefix('`').unwrap_or(text).split('`').all(is_word)
}

/// Whether `text` is like ``Name` `` or `` `Private` ``.
pub fn is_context(text: &str) -> bool {
    text.strip_suffix('`').is_some_and(is_name)
}
