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
mod survey;
mod tree;
mod verdict;

pub(crate) use cell::{Cell, End, delineate};
pub use decomposition::{Decomposer, Decomposition, Style};
pub(crate) use line::{Line, Piece};
pub use order::ordered;
pub use sample::{Fibre, Sample};
pub use survey::{sample_points, sign_table};
pub use tree::{Bound, Range, Tree};
pub use verdict::Judge;
