//! The ways in which a computation can end without an answer.

/// Why a computation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("The computation was interrupted.")]
    Interrupted,
    #[error("The time limit was reached.")]
    TimeLimit,
    #[error("The memory limit was reached.")]
    MemoryLimit,
    /// An estimate, made before allocating, is beyond one of the [`Limits`](crate::Limits).
    #[error("The {what} would be about {needed}, above the limit of {limit}.")]
    TooLarge { what: &'static str, needed: String, limit: u64 },
    #[error("Division by zero.")]
    DivisionByZero,
    /// The answer exists, but the requested method cannot give it.
    #[error("Method \"{method}\" does not apply: {reason}.")]
    Method { method: &'static str, reason: String },
    /// The answer is undefined. `tag` names the message and `text` is a whole sentence.
    #[error("{text}")]
    Invalid { tag: &'static str, text: String },
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn invalid(tag: &'static str, text: impl Into<String>) -> Self {
        Error::Invalid { tag, text: text.into() }
    }

    pub fn method(method: &'static str, reason: impl Into<String>) -> Self {
        Error::Method { method, reason: reason.into() }
    }

    /// The name after `::` in the message that reports this error.
    pub fn tag(&self) -> &'static str {
        match self {
            Error::Interrupted => "abort",
            Error::TimeLimit => "timelim",
            Error::MemoryLimit => "memlim",
            Error::TooLarge { .. } => "toobig",
            Error::DivisionByZero => "infy",
            Error::Method { .. } => "method",
            Error::Invalid { tag, .. } => tag,
        }
    }
}
