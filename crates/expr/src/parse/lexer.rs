//! Splits source text into tokens.

use std::ops::Range;

use habicht_rings::Budget;

use super::cursor::Cursor;
use super::{SyntaxError, characters, literal};
use crate::{Expr, Symbol, sym};

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    /// A number, string, symbol, slot, blank or `%`: an operand complete in itself.
    Operand(Expr),
    /// A superscript or subscript, with the head that joins it to what it follows.
    Script(Symbol, Expr),
    Punctuation(&'static str),
    End,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
    pub starts_line: bool,
}

/// Longer tokens come before their prefixes.
const PUNCTUATION: &[&str] = &[
    ",", "(", ")", "[", "]", "{", "}", "++", "+=", "+", "**", "*=", "*", "^:=", "^=", "^", "->",
    "--", "-=", "-", "//.", "//@", "//", "/.", "/@", "/;", "/:", "/=", "/*", "/", "===", "=!=",
    "==", "=.", "=", ";;", ";", "::", ":=", ":>", ":", "@@@", "@@", "@*", "@", "&&", "&", "|->",
    "||", "|", "!=", "!!", "!", "<|", "<<", "<=", "<>", "<", ">>>", ">>", ">=", ">", "...", "..",
    ".", "?", "'", "~",
];

pub(super) fn next_token(cursor: &mut Cursor, budget: &Budget) -> Result<Token, SyntaxError> {
    let starts_line = skip_blanks(cursor)?;
    let start = cursor.offset;
    let kind = read(cursor, budget)
        .map_err(|error| SyntaxError { span: start..cursor.offset, ..error })?;
    Ok(Token { kind, span: start..cursor.offset, starts_line })
}

/// Skips white space and comments, and tells whether a line ended outside a comment.
fn skip_blanks(cursor: &mut Cursor) -> Result<bool, SyntaxError> {
    let mut line_ended = false;
    loop {
        let start = cursor.offset;
        if let Some(c) = cursor.next_if(characters::is_blank) {
            line_ended |= c == '\n' || c == '\r';
        } else if cursor.rest().starts_with("(*") {
            cursor.offset += 2;
            let mut open = 1_usize;
            while open > 0 {
                if cursor.eat("(*") {
                    open += 1;
                } else if cursor.eat("*)") {
                    open -= 1;
                } else if cursor.next().is_none() {
                    return Err(SyntaxError::unfinished(
                        "the comment is not closed",
                        start..start + 2,
                    ));
                }
            }
        } else {
            return Ok(line_ended);
        }
    }
}

fn read(cursor: &mut Cursor, budget: &Budget) -> Result<Kind, SyntaxError> {
    let Some(first) = cursor.peek() else {
        let continued = !cursor.rest().is_empty();
        cursor.offset = cursor.text.len();
        return if continued {
            Err(SyntaxError::unfinished("the line is continued, but nothing follows", 0..0))
        } else {
            Ok(Kind::End)
        };
    };
    let is_digit = |c: char| c.is_ascii_digit();
    let operand = match first {
        '0'..='9' => literal::number(cursor, budget)?,
        '.' if cursor.peek_second().is_some_and(is_digit) => literal::number(cursor, budget)?,
        '"' | '“' => literal::string(cursor)?,
        '_' => blank(cursor, None),
        '#' => {
            let head = if cursor.eat("##") {
                sym::SlotSequence
            } else {
                cursor.next();
                sym::Slot
            };
            Expr::call(head, [literal::index(cursor).unwrap_or(1.into())])
        }
        '%' => match cursor.run(|c| c == '%').len() {
            1 => Expr::call(sym::Out, literal::index(cursor)),
            count => Expr::call(sym::Out, [Expr::from(-(count as i64))]),
        },
        c if characters::is_letter(c) || at_context_mark(cursor) => {
            let symbol = name(cursor);
            if cursor.peek() == Some('_') { blank(cursor, Some(symbol)) } else { symbol }
        }
        _ => return punctuation(cursor, first),
    };
    Ok(Kind::Operand(operand))
}

fn at_context_mark(cursor: &Cursor) -> bool {
    cursor.rest().starts_with('`') && cursor.peek_second().is_some_and(characters::is_letter)
}

fn name(cursor: &mut Cursor) -> Expr {
    let word = |cursor: &mut Cursor| cursor.run(|c| characters::is_letter(c) || c.is_ascii_digit());
    let mut name = word(cursor);
    while at_context_mark(cursor) {
        name.extend(cursor.next());
        name += &word(cursor);
    }
    Expr::symbol(&name)
}

/// `_`, `__h`, `x___`, `x_.` and the like.
fn blank(cursor: &mut Cursor, label: Option<Expr>) -> Expr {
    let kinds = [("___", sym::BlankNullSequence), ("__", sym::BlankSequence), ("_", sym::Blank)];
    let kind = kinds.into_iter().find(|(text, _)| cursor.eat(text)).map_or(sym::Blank, |k| k.1);
    let head = cursor.peek().is_some_and(characters::is_letter).then(|| name(cursor));
    let optional = kind == sym::Blank
        && head.is_none()
        && cursor.peek_second() != Some('.')
        && cursor.eat(".");
    let mut pattern = Expr::call(kind, head);
    if let Some(label) = label {
        pattern = Expr::call(sym::Pattern, [label, pattern]);
    }
    if optional { Expr::call(sym::Optional, [pattern]) } else { pattern }
}

fn punctuation(cursor: &mut Cursor, first: char) -> Result<Kind, SyntaxError> {
    for token in PUNCTUATION.iter().filter(|token| token.starts_with(first)) {
        let mut ahead = *cursor;
        // In `x/.5` and `x=.5` the point belongs to the number.
        let splits_number = |rest: Cursor| {
            matches!(*token, "/." | "=." | "//.") && rest.peek().is_some_and(|c| c.is_ascii_digit())
        };
        if ahead.eat(token) && !splits_number(ahead) {
            *cursor = ahead;
            return Ok(Kind::Punctuation(token));
        }
    }
    if characters::superscript(first).is_some() {
        let raised = cursor.run(|c| characters::superscript(c).is_some());
        let digits: String = raised.chars().filter_map(characters::superscript).collect();
        let exponent = digits
            .parse::<i64>()
            .map_err(|_| SyntaxError::new("the superscript is not an integer"))?;
        return Ok(Kind::Script(sym::Power, exponent.into()));
    }
    if characters::subscript(first).is_some() {
        let lowered = cursor.run(|c| characters::subscript(c).is_some());
        let index = String::from_iter(lowered.chars().filter_map(characters::subscript));
        let index = index
            .parse::<i64>()
            .map_err(|_| SyntaxError::new("the subscript is not an integer"))?;
        return Ok(Kind::Script(Symbol::new("Subscript"), index.into()));
    }
    cursor.next();
    match characters::spelling(first) {
        Some(name) if name.starts_with(char::is_uppercase) => Ok(Kind::Operand(Expr::symbol(name))),
        Some("-") if cursor.eat(">") => Ok(Kind::Punctuation("->")),
        Some(token) => Ok(Kind::Punctuation(token)),
        None if first == '\\' && cursor.eat("[") => {
            let name = cursor.run(|c| c.is_ascii_alphabetic());
            Err(SyntaxError::new(format!("the character \\[{name}] is not supported")))
        }
        None if first == '\u{1b}' => Err(SyntaxError::new(
            "the text holds a terminal's colour code; copy it again as plain text",
        )),
        None if first == '`' => Err(SyntaxError::new("a name must follow the context mark `")),
        None => Err(SyntaxError::new(format!("the character {first:?} has no meaning here"))),
    }
}
