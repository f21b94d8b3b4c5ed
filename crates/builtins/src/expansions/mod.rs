//! Series of expressions, their limits, and the arithmetic of `SeriesData`. Sums, products and the
//! elementary functions call on it, so it lies below them; its builtins are in `calculus`.

mod absorb;
mod asymptote;
mod expander;
mod exponentials;
mod functions;
mod jumps;
mod roots;
mod truncated;

pub use absorb::absorbed;
pub use expander::{Approach, Expander, without_assumptions};
pub use functions::{CIRCULAR, HYPERBOLIC, by_exponentials, by_logarithms, by_reciprocal};
