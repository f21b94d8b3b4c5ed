//! The `habicht` command. It uses the public Rust interface of the kernel and nothing else.

mod console;
mod editor;
mod errors;
mod input;
mod memory;
mod notebook;
mod options;
mod progress;
mod prompt;
mod session;
mod smt;

use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;

use console::Stream;
use habicht::TextFile;
use options::{Action, Options};
use session::{Mode, Session};

const FAILURE: u8 = 1;
const WRONG_USAGE: u8 = 2;

fn main() -> ExitCode {
    ExitCode::from(run(&Options::from_command_line()).unwrap_or_else(|problem| {
        Stream::Error.line(&format!("habicht: {problem}"));
        WRONG_USAGE
    }))
}

/// The exit status, or what kept the work from starting.
fn run(options: &Options) -> Result<u8, String> {
    match &options.action {
        Action::Test { paths, update } => notebook::run(paths, *update, options),
        Action::Evaluate(text) => {
            Ok(Session::new(options, Mode::Values)?.run_whole([(&**text, None)]))
        }
        Action::Cells(path) => {
            let cells = habicht::notebook_inputs(read(path)?.text())
                .map_err(|error| format!("{}: {error}", path.display()))?;
            if cells.is_empty() {
                return Err(format!("{} has no input cells", path.display()));
            }
            let place = |index: usize| format!("{}:cell {}", path.display(), index + 1);
            let cells = cells.iter().enumerate().map(|(index, text)| (&**text, Some(place(index))));
            Ok(Session::new(options, Mode::Prompt)?.run_whole(cells))
        }
        Action::Smt(_) if options.script_line.len() > 1 => {
            Err("an SMT-LIB script takes no arguments".to_owned())
        }
        Action::Smt(None) => smt::run(std::io::stdin(), options),
        Action::Smt(Some(path)) => {
            let file = std::fs::read(path).map_err(|error| unreadable(path, error))?;
            // What is not text gets its errors from the solver, with their lines.
            let decoded = TextFile::from_bytes(&file);
            smt::run(decoded.as_ref().map_or(&file[..], |own| own.text().as_bytes()), options)
        }
        Action::Script(path) => {
            let text = input::without_labels(read(path)?.text());
            let place = Some(path.display().to_string());
            Ok(Session::new(options, Mode::Script)?.run_whole([(&*text, place)]))
        }
        Action::Prompt if std::io::stdin().is_terminal() => {
            prompt::at_terminal(Session::new(options, Mode::Prompt)?)
        }
        Action::Prompt => prompt::from_pipe(Session::new(options, Mode::Prompt)?),
    }
}

fn read(path: &Path) -> Result<TextFile, String> {
    TextFile::read(path).map_err(|error| unreadable(path, error))
}

fn unreadable(path: &Path, error: impl std::fmt::Display) -> String {
    format!("cannot read {}: {error}", path.display())
}
