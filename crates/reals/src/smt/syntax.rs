//! Reads S-expressions from a stream, one at a time and to any depth.

use super::{Failure, Reply};
use crate::formula::deep;
use std::fmt;
use std::io::BufRead;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    List,
    /// A simple symbol, a keyword or a number.
    Word,
    Quoted,
    Text,
}

pub struct Sexp {
    pub kind: Kind,
    pub line: usize,
    pub text: Box<str>,
    pub items: Vec<Sexp>,
}

impl Drop for Sexp {
    fn drop(&mut self) {
        while let Some(mut last) = self.items.pop() {
            self.items.append(&mut last.items);
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind {
            Kind::Word => f.write_str(&self.text),
            Kind::Quoted => write!(f, "|{}|", self.text),
            Kind::Text => f.write_str(&quoted(&self.text)),
            Kind::List => {
                f.write_str("(")?;
                for (k, item) in self.items.iter().enumerate() {
                    deep(|| write!(f, "{}{item}", if k > 0 { " " } else { "" }))?;
                }
                f.write_str(")")
            }
        }
    }
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Sexp {
    pub fn symbol(&self) -> Reply<&str> {
        let is_plain = !self.text.starts_with(|c: char| c.is_ascii_digit() || c == ':' || c == '#');
        let is_symbol = self.kind == Kind::Quoted || self.kind == Kind::Word && is_plain;
        is_symbol.then_some(&*self.text).ok_or_else(|| self.expected("a symbol"))
    }

    pub fn list(&self) -> Reply<&[Sexp]> {
        (self.kind == Kind::List).then_some(&self.items[..]).ok_or_else(|| self.expected("a list"))
    }

    /// The name and the other half of `(name value)`.
    pub fn binding(&self) -> Reply<(&str, &Sexp)> {
        match self.list()? {
            [name, value] => Ok((name.symbol()?, value)),
            _ => Err(self.expected("a name and one more item in parentheses")),
        }
    }

    pub fn wrong(&self, text: impl Into<String>) -> Failure {
        Failure { line: self.line, text: text.into(), is_unsupported: false }
    }

    pub fn unsupported(&self, what: &str) -> Failure {
        Failure {
            is_unsupported: true,
            ..self.wrong(format!("unsupported {what} {}", self.brief()))
        }
    }

    pub fn expected(&self, what: &str) -> Failure {
        self.wrong(format!("expected {what}, found {}", self.brief()))
    }

    fn brief(&self) -> String {
        const LONGEST: usize = 60;
        let text = self.to_string().replace('\n', " ");
        text.char_indices()
            .nth(LONGEST)
            .map_or(text.clone(), |(end, _)| format!("{}...", &text[..end]))
    }
}

pub struct Reader<R> {
    input: R,
    line: usize,
}

impl<R: BufRead> Reader<R> {
    pub fn new(input: R) -> Self {
        Reader { input, line: 1 }
    }

    /// Input that cannot be read has ended.
    fn take_if(&mut self, test: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.input.fill_buf().ok()?.first().copied().filter(|&byte| test(byte))?;
        self.input.consume(1);
        self.line += usize::from(byte == b'\n');
        Some(byte)
    }

    fn take_while(&mut self, text: &mut Vec<u8>, test: impl Fn(u8) -> bool) {
        text.extend(std::iter::from_fn(|| self.take_if(&test)));
    }

    /// The next expression. Nothing after its last parenthesis is waited for.
    pub fn expression(&mut self) -> Option<Reply<Sexp>> {
        const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
        let failure = |line, text: &str| {
            Some(Err(Failure { line, text: text.into(), is_unsupported: false }))
        };
        let (mut open, mut text) = (Vec::<Sexp>::new(), Vec::new());
        loop {
            let Some(byte) = self.take_if(|_| true) else {
                return failure(
                    open.first()?.line,
                    "the input ends before this parenthesis is closed",
                );
            };
            let line = self.line;
            let new = |kind, text: &[u8]| Sexp {
                kind,
                line,
                text: String::from_utf8_lossy(text).into(),
                items: Vec::new(),
            };
            text.clear();
            let complete = match byte {
                b';' => {
                    self.take_while(&mut text, |next| next != b'\n' && next != b'\r');
                    continue;
                }
                b'(' => {
                    open.push(new(Kind::List, &[]));
                    continue;
                }
                b')' => match open.pop() {
                    Some(mut list) => {
                        list.items.shrink_to_fit();
                        list
                    }
                    None => return failure(line, "this closing parenthesis has no opening one"),
                },
                b'|' | b'"' => loop {
                    self.take_while(&mut text, |next| next != byte);
                    if self.take_if(|_| true).is_none() {
                        return failure(line, "the input ends inside this string or quoted symbol");
                    } else if byte == b'|' || self.take_if(|next| next == b'"').is_none() {
                        break new(if byte == b'|' { Kind::Quoted } else { Kind::Text }, &text);
                    }
                    text.push(byte);
                },
                _ if byte.is_ascii_whitespace() => continue,
                _ => {
                    text.push(byte);
                    self.take_while(&mut text, |next| {
                        !next.is_ascii_whitespace() && !b"()|\";".contains(&next)
                    });
                    if text == BYTE_ORDER_MARK {
                        continue;
                    }
                    new(Kind::Word, &text)
                }
            };
            match open.last_mut() {
                Some(list) => list.items.push(complete),
                None => return Some(Ok(complete)),
            }
        }
    }
}
