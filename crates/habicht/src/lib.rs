//! An exact polynomial algebra kernel, built around subresultants, that speaks the Wolfram
//! Language.
//!
//! A [`Kernel`] evaluates text or a built [`Expr`]:
//!
//! ```
//! let mut kernel = habicht::Kernel::new();
//! kernel.set("n", 20)?;
//! assert_eq!(kernel.eval("n!/Sqrt[8]")?.value.to_string(), "608225502044160000 Sqrt[2]");
//! # Ok::<(), habicht::Error>(())
//! ```
//!
//! [`resultant`], [`subresultants`], [`subresultant_polynomials`], [`cofactors`] and [`det`] work
//! on slices of integers and need no kernel. Nor does a [`Polynomial`] in several variables.
//!
//! The library never prints, exits or installs a signal handler.
#![warn(missing_docs)]

mod boxes;
mod error;
mod evaluation;
mod expr;
mod kernel;
mod polynomial;
mod serialize;
mod shortening;
mod threads;
mod typed;

pub use boxes::notebook_inputs;
pub use error::{Error, SyntaxError};
pub use evaluation::{Evaluation, Message, Output, Progress};
pub use expr::{Expr, Format, Kind};
pub use habicht_builtins::TextFile;
pub use kernel::{InterruptHandle, Kernel};
pub use num_bigint::BigInt;
pub use polynomial::{Factors, MonomialOrder, Polynomial, PolynomialRing, RealRoot};
pub use shortening::shortened;
pub use typed::{cofactors, det, resultant, subresultant_polynomials, subresultants};
