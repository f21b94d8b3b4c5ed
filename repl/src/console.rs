//! Standard output and standard error: colour, and what happens when writing fails.

use std::io::{self, IsTerminal, Write};

#[derive(Clone, Copy)]
pub enum Stream {
    Output,
    Error,
}

#[derive(Clone, Copy)]
pub enum Colour {
    Red = 31,
    Green = 32,
    Yellow = 33,
    Blue = 34,
}

impl Stream {
    /// Writes a line. If nobody can read it, the process ends: there is no point in going on.
    pub fn line(self, text: &str) {
        let written = match self {
            Self::Output => writeln!(io::stdout().lock(), "{text}"),
            Self::Error => writeln!(io::stderr().lock(), "{text}"),
        };
        if let Err(error) = written {
            if error.kind() != io::ErrorKind::BrokenPipe {
                let _ = writeln!(io::stderr(), "habicht: cannot write the output: {error}");
            }
            std::process::exit(crate::FAILURE.into());
        }
    }

    fn is_terminal(self) -> bool {
        match self {
            Self::Output => io::stdout().is_terminal(),
            Self::Error => io::stderr().is_terminal(),
        }
    }

    /// The rows and columns, if this is a terminal.
    pub fn size(self) -> Option<(usize, usize)> {
        let (rows, columns) = self.is_terminal().then(|| ::console::Term::stdout().size())?;
        Some((rows.into(), columns.into()))
    }

    pub fn has_colour(self) -> bool {
        self.is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
    }

    pub fn paint(self, colour: Colour, text: &str) -> String {
        if self.has_colour() {
            format!("\x1b[{}m{text}\x1b[0m", colour as u8)
        } else {
            text.to_owned()
        }
    }

    pub fn coloured_line(self, colour: Colour, text: &str) {
        self.line(&self.paint(colour, text));
    }
}
