//! Why there is no value.

/// Why an evaluation or a function gave no value. A kernel stays usable after any of them.
///
/// A builtin that rejects its arguments is not an error: the call stays unevaluated, and the
/// [`Evaluation`](crate::Evaluation) holds a message.
///
/// ```
/// use habicht::{Error, Kernel};
/// assert!(matches!(Kernel::new().eval("1 +"), Err(Error::Syntax(_))));
/// assert_eq!(Kernel::new().eval("Quit[3]").unwrap_err(), Error::Quit(3));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not an expression. Nothing of it was evaluated.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// [`InterruptHandle::interrupt`](crate::InterruptHandle::interrupt) was called.
    #[error("The computation was interrupted.")]
    Interrupted,
    /// The kernel's time limit was reached.
    #[error("The time limit was reached.")]
    TimeLimit,
    /// The kernel's memory limit was reached.
    #[error("The memory limit was reached.")]
    MemoryLimit,
    /// The input called `Quit` with this status. It is up to the host to end the session.
    #[error("Quit was called with status {0}.")]
    Quit(u8),
    /// An argument is not acceptable, for the reason given.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    pub(crate) fn from_inner(error: habicht_rings::Error) -> Self {
        Self::from_stop(error.into())
    }

    pub(crate) fn from_stop(stop: habicht_eval::Stop) -> Self {
        use habicht_eval::Stop;
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::MemoryLimit => Self::MemoryLimit,
            Stop::Quit(status) => Self::Quit(status),
            Stop::Failure(error) => Self::Invalid(error.to_string()),
            _ => Self::Interrupted,
        }
    }
}

/// Where and why some text is not an expression.
///
/// ```
/// let error = "f[1,\n  2))".parse::<habicht::Expr>().unwrap_err();
/// assert_eq!((error.line, error.column, error.is_unfinished), (2, 4, false));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Line {line}, column {column}: {message}.")]
#[non_exhaustive]
pub struct SyntaxError {
    /// The cause, without the place.
    pub message: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// Whether more text could still complete the expression.
    pub is_unfinished: bool,
}

impl SyntaxError {
    pub(crate) fn locate(error: habicht_expr::SyntaxError, source: &str) -> Self {
        let (line, column) = error.position(source);
        Self { message: error.message, line, column, is_unfinished: error.is_unfinished }
    }
}
