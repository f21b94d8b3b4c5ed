//! What the readers of all kinds of notebook share: running a case, and reporting on a file.

use std::sync::mpsc::{self, Receiver};

use habicht::{Error, Expr, Format, Kernel, Output};

use crate::errors::error_message;
use crate::input;

/// Something that an input shows.
pub enum Shown {
    Printed(String),
    Message(String),
    /// A `table` is what is written; its `text` on one line is accepted too.
    Value {
        line: usize,
        text: String,
        table: Option<String>,
        value: Option<Expr>,
    },
}

/// What running one file found.
#[derive(Default)]
pub struct Report {
    pub cases: usize,
    pub mismatches: Vec<Mismatch>,
    /// The file's text with the outputs that were found.
    pub updated: String,
}

pub struct Mismatch {
    /// Where in the file, as it is written after the file's name.
    pub place: String,
    pub input: String,
    pub expected: Vec<String>,
    pub found: Vec<String>,
}

/// The lines that take part in a comparison: blank ones and the spaces around the others do not.
pub fn comparable<'a>(lines: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let lines =
        lines.into_iter().flat_map(str::lines).map(input::trimmed).filter(|line| !line.is_empty());
    lines.map(|line| line.replace(['\u{a0}', '\t'], " ").replace('−', "-")).collect()
}

/// The fresh kernel of one file.
pub struct Runner {
    pub kernel: Kernel,
    output: Receiver<Output>,
    format: Format,
}

impl Runner {
    pub fn new(mut kernel: Kernel, format: Format) -> Self {
        let (sender, output) = mpsc::channel();
        kernel.on_output(move |item| drop(sender.send(item)));
        Self { kernel, output, format }
    }

    /// `printed` are the lines that the case is expected to print. Version 0.1 printed a table as
    /// its list, and a case that holds a list and no columns keeps that form.
    pub fn run(&mut self, text: &str, printed: &[String]) -> Vec<Shown> {
        let has = |piece: &str| printed.iter().any(|line| line.contains(piece));
        self.kernel.set_printed_tables(has("   ") || !has("{"));
        let inputs = match self.kernel.parse(text) {
            Ok(inputs) => inputs,
            Err(error) => return Vec::from_iter(error_message(&error.into()).map(Shown::Message)),
        };
        let mut shown = vec![];
        for input in inputs {
            let (line, result) = (self.kernel.line(), self.kernel.eval_expr(&input));
            shown.extend(self.output.try_iter().map(|item| match item {
                Output::Printed(line) => Shown::Printed(line),
                Output::Message(message) => Shown::Message(message.to_string()),
            }));
            match result.map(|evaluation| evaluation.value) {
                Ok(value) if value.is_null() => {}
                Ok(value) => shown.push(Shown::Value {
                    line,
                    text: value.format(self.format),
                    table: self
                        .kernel
                        .format_table(&value)
                        .ok()
                        .flatten()
                        .filter(|_| self.format == Format::Plain),
                    value: Some(value),
                }),
                Err(Error::Quit(_)) => {}
                Err(error) => {
                    shown.extend(error_message(&error).map(Shown::Message));
                    shown.push(Shown::Value {
                        line,
                        text: "$Aborted".to_owned(),
                        table: None,
                        value: None,
                    });
                }
            }
        }
        shown
    }
}
