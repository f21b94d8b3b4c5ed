//! The dialogue of SMT-LIB 2.6, for the reals with and without quantifiers.

mod commands;
mod encoding;
mod solving;
mod syntax;
mod terms;
#[cfg(test)]
mod tests;
mod values;

pub use commands::converse;

/// Why a command has no effect.
struct Failure {
    line: usize,
    text: String,
    /// Whether the command may be right, and is only beyond this solver or its limits.
    is_unsupported: bool,
}

type Reply<T> = Result<T, Failure>;
