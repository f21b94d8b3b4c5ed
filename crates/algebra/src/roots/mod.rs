//! Roots of polynomials: isolating, counting and solving.

mod complex;
mod count;
mod isolate;
mod plane;
mod real_root;
mod root;
mod shift;
mod solve;
mod sturm_habicht;
#[cfg(test)]
mod tests;

pub use count::{
    count_in_rectangle, count_real_roots, find_roots, isolate_in_plane, isolate_together,
};
pub use plane::{solve_complex_plane, solve_plane};
pub use real_root::RealRoot;
pub use root::{Root, roots_of};
pub(crate) use root::{log2_reach, root_height, value_at};
pub use solve::{solve_line, solve_linear};
pub use sturm_habicht::{projection, sturm_habicht};
