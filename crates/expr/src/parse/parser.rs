//! The parser's place in the tokens, its top level, and its errors.

use std::ops::Range;

use habicht_rings::Budget;

use super::SyntaxError;
use super::cursor::Cursor;
use super::lexer::{Kind, Token, next_token};
use crate::Expr;

pub(super) type Parsed<T = Expr> = Result<T, SyntaxError>;

/// Yields the top-level expressions of a text. A line break ends one wherever it is complete.
pub struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) token: Token,
    pub(super) budget: &'a Budget,
    /// The brackets now open, with their places.
    pub(super) open: Vec<(&'static str, Range<usize>)>,
    pub(super) depth: usize,
    nesting_limit: usize,
    started: bool,
}

impl Iterator for Parser<'_> {
    type Item = Parsed;

    fn next(&mut self) -> Option<Parsed> {
        let input = self.input();
        if input.is_err() {
            self.token.kind = Kind::End;
        }
        input.transpose()
    }
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, nesting_limit: usize, budget: &'a Budget) -> Self {
        let token = Token { kind: Kind::End, span: 0..0, starts_line: true };
        let offset = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        Self {
            cursor: Cursor { text, offset },
            token,
            budget,
            open: vec![],
            depth: 0,
            nesting_limit,
            started: false,
        }
    }

    fn input(&mut self) -> Parsed<Option<Expr>> {
        if !std::mem::replace(&mut self.started, true) {
            self.advance()?;
        }
        if self.token.kind == Kind::End {
            return Ok(None);
        }
        let input = if self.eat("?")? { self.help_request()? } else { self.expression(0)? };
        if self.at_end_of_input() { Ok(Some(input)) } else { Err(self.unexpected()) }
    }

    /// `?Name`, `??Name` and `?Sub*`.
    fn help_request(&mut self) -> Parsed {
        self.eat("?")?;
        Ok(Expr::call(Expr::symbol("Information"), [self.bare_word()?]))
    }

    /// A string, or text up to the next space read as a string: a file name or a name with `*`.
    pub(super) fn bare_word(&mut self) -> Parsed {
        let word = match &self.token.kind {
            Kind::Operand(text @ Expr::String(_)) => text.clone(),
            Kind::End => return Err(self.unexpected()),
            _ => {
                self.cursor.offset = self.token.span.start;
                Expr::string(self.cursor.run(|c| !c.is_whitespace() && !";,)]}".contains(c)))
            }
        };
        self.advance()?;
        Ok(word)
    }

    pub(super) fn advance(&mut self) -> Parsed<Token> {
        Ok(std::mem::replace(&mut self.token, next_token(&mut self.cursor, self.budget)?))
    }

    fn at_end_of_input(&self) -> bool {
        self.token.kind == Kind::End || self.token.starts_line && self.open.is_empty()
    }

    /// The punctuation that continues the expression, if any does.
    pub(super) fn operator(&self) -> Option<&'static str> {
        match self.token.kind {
            Kind::Punctuation(token) if !self.at_end_of_input() => Some(token),
            _ => None,
        }
    }

    pub(super) fn eat(&mut self, expected: &'static str) -> Parsed<bool> {
        let found = matches!(self.token.kind, Kind::Punctuation(token) if token == expected);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn eat_operator(&mut self, expected: &'static str) -> Parsed<bool> {
        Ok(!self.at_end_of_input() && self.eat(expected)?)
    }

    /// Whether the next token, on this line, begins a factor.
    pub(super) fn at_factor(&self) -> bool {
        !self.at_end_of_input()
            && matches!(self.token.kind, Kind::Operand(_) | Kind::Punctuation("(" | "{" | "√"))
    }

    pub(super) fn at_operand(&self) -> bool {
        self.at_factor()
            || matches!(self.operator(), Some("-" | "+" | "!" | "!!" | "++" | "--" | "<<"))
    }

    pub(super) fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::at(message, self.token.span.clone())
    }

    pub(super) fn unexpected(&self) -> SyntaxError {
        let found = &self.cursor.text[self.token.span.clone()];
        match (&self.token.kind, self.open.last()) {
            (Kind::End, Some((bracket, span))) => {
                SyntaxError::unfinished(format!("\"{bracket}\" is not closed"), span.clone())
            }
            (Kind::End, None) => {
                let end = self.cursor.text.trim_end().len();
                SyntaxError::unfinished("the expression is incomplete", end..end)
            }
            (Kind::Punctuation(","), Some(("(", _))) => self.error(
                "parentheses only group; a call takes square brackets, as in Resultant[f, g, x], and a list takes braces",
            ),
            (Kind::Punctuation("**"), _) => self.error("\"**\" is not a power; write x^2"),
            (Kind::Punctuation("<|"), _) => self.error("associations are not supported; use a list of rules"),
            (Kind::Punctuation("["), _) => self.error("\"[\" must follow a function; a list takes braces, as in {1, 2}"),
            (Kind::Punctuation(")" | "]" | "}"), None) if !self.cursor.text[..self.token.span.start].trim().is_empty() => {
                self.error(format!("\"{found}\" closes nothing"))
            }
            _ => self.error(format!("\"{found}\" is not expected here")),
        }
    }

    pub(super) fn check_nesting(&self, depth: usize) -> Parsed<()> {
        let limit = self.nesting_limit;
        if depth <= limit {
            Ok(())
        } else {
            Err(self.error(format!("the nesting is deeper than the limit of {limit}")))
        }
    }
}
