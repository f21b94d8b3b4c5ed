//! Evaluates inputs and shows their values, messages and errors.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use habicht::{Error, Expr, Format, Kernel, Message, Output, SyntaxError};
use serde::Serialize;

use crate::console::{Colour, Stream};
use crate::errors::{error_kind, error_message};
use crate::input::below_label;
use crate::options::Options;
use crate::progress::ProgressBar;
use crate::{FAILURE, WRONG_USAGE};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Values after `Out[n]=`, with the messages between them.
    Prompt,
    /// Bare values.
    Values,
    /// No values.
    Script,
}

pub struct Session<'a> {
    pub kernel: Kernel,
    options: &'a Options,
    mode: Mode,
    messages: Stream,
    had_message: Arc<AtomicBool>,
    /// What the input under way has printed and reported, if it is to go into a JSON answer.
    held_output: Receiver<Output>,
    hints_given: HashSet<String>,
    progress: ProgressBar,
    memory_measured: Instant,
}

/// The one line that `--format json` writes for an input.
#[derive(Default, Serialize)]
struct Answer<'a> {
    line: Option<usize>,
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<Option<&'a Expr>>,
    messages: Vec<Message>,
    printed: Vec<String>,
    seconds: f64,
    error: Option<serde_json::Value>,
}

impl Answer<'_> {
    fn write(&self) {
        Stream::Output.line(&serde_json::to_string(self).expect("an answer has only string keys"));
    }
}

impl<'a> Session<'a> {
    pub fn new(options: &'a Options, mode: Mode) -> Result<Self, String> {
        let mut kernel = options.kernel()?;
        kernel.set_printed_tables(!options.json);
        let script_line = Expr::list(options.script_line.iter().map(Expr::string));
        kernel.set("$ScriptCommandLine", script_line).map_err(|error| error.to_string())?;
        let messages = if mode == Mode::Prompt { Stream::Output } else { Stream::Error };
        let (progress, had_message) =
            (ProgressBar::attach(&mut kernel), Arc::<AtomicBool>::default());
        let (sender, held_output) = mpsc::channel();
        let (noted, json) = (Arc::clone(&had_message), options.json);
        kernel.on_output(move |output| {
            noted.fetch_or(matches!(output, Output::Message(_)), Relaxed);
            match output {
                _ if json => drop(sender.send(output)),
                Output::Printed(line) => Stream::Output.line(&line),
                Output::Message(message) => {
                    messages.coloured_line(Colour::Red, &message.to_string())
                }
            }
        });
        Ok(Self {
            kernel,
            options,
            mode,
            messages,
            had_message,
            held_output,
            hints_given: HashSet::new(),
            progress,
            memory_measured: Instant::now(),
        })
    }

    /// Runs a script, the cells of a notebook or the text of `-e`, none of it if any syntax is
    /// wrong, and gives the exit status. Each text may come with its place.
    pub fn run_whole<'t>(
        mut self,
        texts: impl IntoIterator<Item = (&'t str, Option<String>)>,
    ) -> u8 {
        let mut inputs = vec![];
        for (text, place) in texts {
            match self.kernel.parse(text) {
                Ok(found) => inputs.extend(found),
                Err(error) => {
                    self.show_syntax_error(&error, text, place);
                    return WRONG_USAGE;
                }
            }
        }
        let status = inputs.iter().find_map(|input| self.run_input(input));
        let status = status.unwrap_or(if self.had_message.load(Relaxed) { FAILURE } else { 0 });
        // The process is about to end, and freeing a large session takes time.
        std::mem::forget(self);
        status
    }

    /// Runs what was entered at the prompt. Gives the exit status if it calls `Quit`.
    pub fn run_entry(&mut self, text: &str) -> Option<u8> {
        let inputs = self
            .kernel
            .parse(text)
            .inspect_err(|error| self.show_syntax_error(error, text, None))
            .ok()?;
        inputs.iter().find_map(|input| self.run_input(input))
    }

    fn run_input(&mut self, input: &Expr) -> Option<u8> {
        let (line, started) = (self.kernel.line(), Instant::now());
        if self.memory_measured.elapsed().as_millis() > 100 {
            self.options.limit_memory(&mut self.kernel);
            self.memory_measured = started;
        }
        self.progress.begin_input();
        let value = self.kernel.eval_expr(input).map(|evaluation| evaluation.value);
        let seconds = started.elapsed().as_secs_f64();
        let is_shown =
            |value: &Expr| self.options.json || self.mode != Mode::Script && !value.is_null();
        let text = value.clone().and_then(|value| {
            if !is_shown(&value) {
                return Ok(None);
            }
            let is_plain = !self.options.json && self.options.format == Format::Plain;
            match is_plain.then(|| self.kernel.format_table(&value)).transpose()?.flatten() {
                Some(table) if self.mode == Mode::Prompt => Ok(Some(below_label(line, &table))),
                Some(table) => Ok(Some(table)),
                None => self.kernel.format(&value, self.options.format).map(Some),
            }
        });
        let problem = text.as_ref().err().and_then(error_message);
        self.had_message.fetch_or(problem.is_some(), Relaxed);
        if self.options.json {
            let mut answer = Answer { line: Some(line), seconds, ..self.blank_answer() };
            match &text {
                Ok(text) => {
                    answer.value = text.as_deref();
                    answer.tree = answer.tree.map(|_| value.as_ref().ok());
                }
                Err(error) => {
                    answer.error = Some(
                        serde_json::json!({"kind": error_kind(error), "text": error.to_string()}),
                    )
                }
            }
            self.held_output.try_iter().for_each(|output| match output {
                Output::Printed(line) => answer.printed.push(line),
                Output::Message(message) => answer.messages.push(message),
            });
            answer.write();
        } else {
            problem.inspect(|problem| self.messages.coloured_line(Colour::Red, problem));
            match &text {
                Ok(Some(text)) => {
                    value.iter().for_each(|value| self.show_picture(value));
                    self.show_value(line, text)
                }
                Ok(None) | Err(Error::Quit(_)) => {}
                Err(_) => self.show_value(line, "$Aborted"),
            }
            self.show_hints(input);
        }
        if let Err(Error::Quit(status)) = value { Some(status) } else { None }
    }

    fn blank_answer<'v>(&self) -> Answer<'v> {
        Answer { tree: self.options.has_tree.then_some(None), ..Default::default() }
    }

    /// Only at a terminal's prompt, so that transcripts and pipes hold plain text.
    fn show_picture(&self, value: &Expr) {
        if let Some((rows, columns)) = Stream::Output.size().filter(|_| self.mode == Mode::Prompt) {
            let (columns, rows) =
                (columns.saturating_sub(1).min(100), rows.saturating_sub(5).min(30));
            let picture = value.to_braille(columns, rows, Stream::Output.has_colour());
            picture.iter().for_each(|picture| Stream::Output.line(picture));
        }
    }

    fn show_value(&self, line: usize, text: &str) {
        match self.mode {
            Mode::Prompt => {
                let label = Stream::Output.paint(Colour::Blue, &format!("Out[{line}]="));
                let short = Stream::Output.size().and_then(|_| habicht::shortened(text));
                Stream::Output.line(&format!("{label} {}", short.as_deref().unwrap_or(text)));
                if short.is_some() {
                    let ways = format!("Print[%{line}] shows all, and %{line} >> file saves it");
                    let hint = format!("Hint: The value is shortened; {ways}.");
                    Stream::Output.coloured_line(Colour::Yellow, &hint);
                }
            }
            Mode::Values => Stream::Output.line(text),
            Mode::Script => {}
        }
    }

    fn show_hints(&mut self, input: &Expr) {
        for hint in self.kernel.hints(input) {
            if self.hints_given.insert(hint.clone()) {
                Stream::Error.coloured_line(Colour::Yellow, &format!("Hint: {hint}"));
            }
        }
    }

    fn show_syntax_error(&self, error: &SyntaxError, text: &str, place: Option<String>) {
        const CONTEXT: usize = 50;
        if self.options.json {
            let error = serde_json::json!({"kind": "syntax", "text": error.message, "line": error.line, "column": error.column});
            return Answer { error: Some(error), ..self.blank_answer() }.write();
        }
        let place = place
            .map_or(String::new(), |place| format!("{place}:{}:{}: ", error.line, error.column));
        self.messages.coloured_line(Colour::Red, &format!("{place}Syntax::sntx: {error}"));
        let (line, skipped) = (
            text.split('\n').nth(error.line - 1).unwrap_or_default(),
            error.column.saturating_sub(CONTEXT),
        );
        let excerpt: String = line
            .chars()
            .skip(skipped)
            .take(2 * CONTEXT)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        self.messages.line(&format!(
            "    {}\n    {:>width$}",
            excerpt.trim_end(),
            "^",
            width = error.column - skipped
        ));
    }
}
