//! What an evaluation gives and reports.

use std::fmt;

use crate::Expr;

/// A value, with what was printed and reported on the way to it.
///
/// ```
/// let evaluation = habicht::Kernel::new().eval(r#"Print["dividing"]; 1/0"#)?;
/// assert_eq!(evaluation.value.to_string(), "ComplexInfinity");
/// assert_eq!(evaluation.printed().collect::<Vec<_>>(), ["dividing"]);
/// assert_eq!(evaluation.messages().next().unwrap().tag, "infy");
/// # Ok::<(), habicht::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// The symbol `Null` after a closing `;`, and `$Aborted` after `Abort[]` or endless recursion.
    pub value: Expr,
    /// In the order of their making. Empty if [`Kernel::on_output`](crate::Kernel::on_output) took
    /// them.
    pub output: Vec<Output>,
}

impl Evaluation {
    /// The messages in [`output`](Self::output).
    pub fn messages(&self) -> impl Iterator<Item = &Message> {
        self.output.iter().filter_map(|item| {
            if let Output::Message(message) = item { Some(message) } else { None }
        })
    }

    /// The printed lines in [`output`](Self::output).
    pub fn printed(&self) -> impl Iterator<Item = &str> {
        self.output.iter().filter_map(|item| {
            if let Output::Printed(line) = item { Some(line.as_str()) } else { None }
        })
    }
}

/// Something that an evaluation shows besides its value. It displays as the prompt shows it.
///
/// ```
/// let output = habicht::Kernel::new().eval("Print[1, x]; 1/0")?.output;
/// assert_eq!(output[0].to_string(), "1x");
/// assert_eq!(output[1].to_string(), "Power::infy: Infinite expression 1/0 encountered.");
/// # Ok::<(), habicht::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// The text of one `Print`, without a line end.
    Printed(String),
    /// A warning, or the reason why a call stayed unevaluated.
    Message(Message),
}

/// A message such as `Power::infy: Infinite expression 1/0 encountered.`, which is how it displays.
///
/// ```
/// let evaluation = habicht::Kernel::new().eval("Pi = 3")?;
/// let message = evaluation.messages().next().unwrap();
/// assert_eq!((&*message.symbol, &*message.tag), ("Set", "wrsym"));
/// # Ok::<(), habicht::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Message {
    /// `Power`.
    pub symbol: String,
    /// `infy`.
    pub tag: String,
    /// A sentence that names the cause.
    pub text: String,
}

/// How far a long method has come; see [`Kernel::on_progress`](crate::Kernel::on_progress).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The name of the method, such as `Modular`.
    pub method: &'static str,
    /// Units of work finished. It equals `total` in a method's last report only.
    pub done: u64,
    /// Units of work in all.
    pub total: u64,
}

impl Output {
    pub(crate) fn from_inner(output: habicht_eval::Output) -> Self {
        match output {
            habicht_eval::Output::Printed(line) => Self::Printed(line),
            habicht_eval::Output::Message(m) => {
                Self::Message(Message { symbol: m.symbol.to_string(), tag: m.tag, text: m.text })
            }
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Printed(line) => f.write_str(line),
            Self::Message(message) => message.fmt(f),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}: {}", self.symbol, self.tag, self.text)
    }
}
