//! The roots of integer polynomials: isolated, ordered, and refined to any precision.

mod aberth;
mod approximate;
mod complex;
mod isolate;
mod real_root;
mod root;
mod separate;
mod shift;
#[cfg(test)]
mod tests;

pub use real_root::{RealRoot, sort_roots};
pub use root::{Root, roots_of};
pub(crate) use root::{log2_reach, root_height, value_at};
pub use separate::{isolate_in_plane, isolate_together};
