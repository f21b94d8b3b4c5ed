//! The names under which the kernel's errors are shown.

use habicht::Error;

/// The message that stands for an error, other than an interrupt.
pub fn error_message(error: &Error) -> Option<String> {
    let name = match error {
        Error::Interrupted | Error::Quit(_) => return None,
        Error::Syntax(_) => "Syntax::sntx",
        Error::TimeLimit => "General::timelim",
        Error::MemoryLimit => "General::memlim",
        _ => "General::failed",
    };
    Some(format!("{name}: {error}"))
}

/// The `kind` of an error in a JSON answer.
pub fn error_kind(error: &Error) -> &'static str {
    match error {
        Error::Interrupted => "interrupted",
        Error::TimeLimit => "time-limit",
        Error::MemoryLimit => "memory-limit",
        Error::Quit(_) => "quit",
        _ => "invalid",
    }
}
