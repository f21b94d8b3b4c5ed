//! The read-evaluate-print loops: at a terminal, and on a pipe.

use std::io::{self, BufRead, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use habicht::TextFile;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use crate::console::Stream;
use crate::editor::Assistant;
use crate::input::{self, Pending, Transcript};
use crate::session::Session;

/// The status of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

fn on_ctrl_c(handler: impl FnMut() + Send + 'static) -> Result<(), String> {
    ctrlc::set_handler(handler).map_err(|error| format!("cannot handle Ctrl-C: {error}"))
}

fn history_path() -> Option<PathBuf> {
    std::env::var_os("HABICHT_HISTORY")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".habicht_history")))
}

pub fn at_terminal(mut session: Session) -> Result<u8, String> {
    let failed = |error: ReadlineError| format!("cannot use the terminal: {error}");
    let colour = if Stream::Output.has_colour() { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(10_000)
        .map_err(failed)?;
    let mut editor =
        Editor::<Assistant, FileHistory>::with_config(config.build()).map_err(failed)?;
    let history = history_path();
    // History is a convenience: a missing or read-only file must not get in the way.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let handle = session.kernel.interrupt_handle();
    on_ctrl_c(move || handle.interrupt())?;
    Stream::Output.line(concat!(
        "Habicht ",
        env!("CARGO_PKG_VERSION"),
        ". ?Name gives help, Tab completes, Ctrl-C aborts, Quit or Ctrl-D leaves.\n"
    ));
    // A terminal that does not bracket a paste delivers it line by line.
    let mut transcript = Transcript::default();
    loop {
        editor.set_helper(Some(Assistant::new(session.kernel.names())));
        let entry = match editor.readline(&format!("In[{}]:= ", session.kernel.line())) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => {
                transcript = Transcript::default();
                continue;
            }
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Stream::Error.line("habicht: the terminal sent text that is not UTF-8");
                continue;
            }
            Err(ReadlineError::Eof) => return Ok(0),
            Err(error) => return Err(failed(error)),
        };
        let text = transcript.inputs(&entry);
        if entry.contains('\n') && entry.lines().any(|line| input::as_output(line).is_some()) {
            transcript = Transcript::default();
        }
        if input::trimmed(&text).is_empty() {
            continue;
        }
        editor.add_history_entry(entry).map_err(failed)?;
        let _ = history.as_ref().map(|path| editor.append_history(path));
        if let Some(status) = session.run_entry(&text) {
            return Ok(status);
        }
        Stream::Output.line("");
    }
}

/// Answers each input as soon as its last line has arrived.
pub fn from_pipe(mut session: Session) -> Result<u8, String> {
    let (handle, busy) = (session.kernel.interrupt_handle(), Arc::<AtomicBool>::default());
    let is_busy = Arc::clone(&busy);
    on_ctrl_c(move || {
        if is_busy.load(Relaxed) { handle.interrupt() } else { std::process::exit(INTERRUPTED) }
    })?;
    let mut run = |pending: &mut Pending| {
        busy.store(true, Relaxed);
        let status = session.run_entry(&std::mem::take(pending).text);
        busy.store(false, Relaxed);
        status
    };
    let (mut pending, mut transcript) = (Pending::default(), Transcript::default());
    while let Some(text) =
        next_lines().map_err(|error| format!("cannot read standard input: {error}"))?
    {
        for line in text.lines() {
            let (is_new, is_output) =
                (input::as_input(line).is_some(), input::as_output(line).is_some());
            let is_quoted = pending.is_quoting() && !is_new;
            if (is_new || is_output && !is_quoted)
                && let Some(status) = run(&mut pending)
            {
                return Ok(status);
            }
            if is_quoted {
                pending.push(line);
            } else if transcript.skips(line) {
                continue;
            } else {
                pending.push(&input::without_labels(line));
            }
            if !pending.is_unfinished()
                && let Some(status) = run(&mut pending)
            {
                return Ok(status);
            }
        }
    }
    Ok(run(&mut pending).unwrap_or(0))
}

/// One more line of standard input, or all the rest if it is UTF-16, whose lines are not bytes.
fn next_lines() -> io::Result<Option<String>> {
    let (mut stdin, mut bytes) = (io::stdin().lock(), vec![]);
    if stdin.read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]) {
        stdin.read_to_end(&mut bytes)?;
    }
    Ok(Some(TextFile::from_bytes(&bytes)?.text().to_owned()))
}
