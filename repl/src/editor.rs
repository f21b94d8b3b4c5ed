//! What the line editor does beyond editing: completion, matching brackets, unfinished input.

use std::borrow::Cow;

use rustyline::Context;
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};

use crate::console::{Colour, Stream};
use crate::input;

pub struct Assistant {
    names: Vec<String>,
    brackets: MatchingBracketHighlighter,
}

impl Assistant {
    pub fn new(names: Vec<String>) -> Self {
        Self { names, brackets: MatchingBracketHighlighter::new() }
    }
}

impl rustyline::Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let word = line[..cursor]
            .rsplit(|c: char| !c.is_alphanumeric() && c != '$')
            .next()
            .unwrap_or_default();
        let prefix = word.trim_start_matches(|c: char| c.is_ascii_digit());
        let names = self.names.iter().filter(|name| !prefix.is_empty() && name.starts_with(prefix));
        Ok((cursor - prefix.len(), names.cloned().collect()))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let unfinished = input::is_unfinished(&input::without_labels(context.input()));
        Ok(if unfinished { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        self.brackets.highlight(line, cursor)
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        Stream::Output.paint(Colour::Green, prompt).into()
    }

    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, cursor, kind)
    }
}
