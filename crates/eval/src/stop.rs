//! The ways in which evaluation leaves a builtin without a value.

use habicht_expr::Expr;
use habicht_rings::Error;

/// What a builtin or an evaluation gives.
pub type Outcome<T = Expr> = Result<T, Stop>;

/// The first two end at the builtin that raised them; the others travel up until they are caught.
#[derive(Debug)]
pub enum Stop {
    /// The call stays as it is, silently: `Mod[x, 2]`.
    Unevaluated,
    /// The call stays as it is, with the message `Head::tag: text`.
    Failure(Box<Error>),
    /// Ctrl-C, `Abort[]`, or the end of a recursion or iteration.
    Abort,
    TimeLimit,
    MemoryLimit,
    /// A value and perhaps its tag.
    Throw(Box<(Expr, Option<Expr>)>),
    Return(Expr),
    Break,
    Continue,
    Quit(u8),
}

impl Stop {
    /// A failure whose `text` is a whole sentence that names the cause.
    pub fn message(tag: &'static str, text: impl Into<String>) -> Self {
        Error::invalid(tag, text).into()
    }

    /// A failure that reads "`found` is not `expected`."
    pub fn expected(tag: &'static str, expected: &str, found: &Expr) -> Self {
        Self::message(tag, format!("{} is not {expected}.", found.abbreviated()))
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::Interrupted => Self::Abort,
            Error::TimeLimit => Self::TimeLimit,
            Error::MemoryLimit => Self::MemoryLimit,
            _ => Self::Failure(Box::new(error)),
        }
    }
}

/// `option.or_stay()?` leaves the call unevaluated, silently, if there is no value.
pub trait OrStay<T> {
    fn or_stay(self) -> Outcome<T>;
}

impl<T> OrStay<T> for Option<T> {
    fn or_stay(self) -> Outcome<T> {
        self.ok_or(Stop::Unevaluated)
    }
}
