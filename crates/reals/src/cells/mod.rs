//! Cylindrical cells, each from a projection of its own.
//!
//! A sample point is judged first. Only the polynomials that its verdict rests on are projected,
//! and only as far as the cell around that point needs (Strzeboński, "Cylindrical algebraic
//! decomposition using local projections"). Projection and lifting are Lazard's.

mod cell;
mod covering;
mod decomposition;
mod line;
mod order;
mod sample;
mod tree;
mod verdict;

pub use decomposition::{Decomposition, Style, decompose, sample_points, sign_table};
pub(crate) use cell::{Cell, End, delineate};
pub(crate) use line::{Line, Piece};
pub use order::ordered;
pub use sample::{Fibre, Sample};
pub use tree::{Bound, Range, Tree};
pub use verdict::Judge;
