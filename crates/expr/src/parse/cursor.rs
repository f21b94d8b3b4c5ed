//! Reads source text by character, resolving `\[Name]`, `\:03b1` and continued lines.

use super::characters;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn peek(&self) -> Option<char> {
        { *self }.next()
    }

    pub fn peek_second(&self) -> Option<char> {
        { *self }.nth(1)
    }

    pub fn next_if(&mut self, accept: impl FnOnce(char) -> bool) -> Option<char> {
        let mut ahead = *self;
        let c = ahead.next().filter(|&c| accept(c))?;
        *self = ahead;
        Some(c)
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let mut ahead = *self;
        let found = expected.chars().all(|c| ahead.next() == Some(c));
        if found {
            *self = ahead;
        }
        found
    }

    pub fn run(&mut self, accept: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.next_if(&accept)).collect()
    }

    /// Passes each backslash that ends a line, and the blanks around the break.
    pub fn skip_continuations(&mut self) {
        let blanks = [' ', '\t', '\r', '\u{a0}'];
        while let Some(rest) = self.rest().strip_prefix('\\')
            && let Some(line) = rest.trim_start_matches(blanks).strip_prefix('\n')
        {
            self.offset = self.text.len() - line.trim_start_matches(blanks).len();
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Option<char> {
        let rest = self.rest();
        let by_name = || {
            let name = rest.strip_prefix('[')?;
            let length = name.find(|c: char| !c.is_ascii_alphabetic())?;
            let found = characters::named(&name[..length])?;
            name[length..].starts_with(']').then_some((found, length + 2))
        };
        let by_code = || {
            let code = u32::from_str_radix(rest.strip_prefix(':')?.get(..4)?, 16).ok()?;
            Some((char::from_u32(code)?, 5))
        };
        let (c, length) = by_name().or_else(by_code).unwrap_or(('\\', 0));
        self.offset += length;
        Some(c)
    }
}

impl Iterator for Cursor<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        if self.text.as_bytes().get(self.offset) == Some(&b'\\') {
            self.skip_continuations();
        }
        let c = self.rest().chars().next()?;
        self.offset += c.len_utf8();
        if c == '\\' { self.escape() } else { Some(c) }
    }
}
