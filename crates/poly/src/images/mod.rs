//! The images engine, shared by products, gcds, determinants and chains.
//!
//! An image is the input modulo a word prime at a point. The engine runs a kernel on enough
//! images for proven bounds, several primes at a time in vector lanes, and rebuilds the kernel's
//! outputs by interpolation and the remainder theorem. No prime and no point is unlucky.

mod batch;
mod consecutive;
mod cost;
mod digits;
mod erased;
mod grid;
mod interpolation;
mod kernel;
mod outline;
mod peeling;
mod problem;
mod rebuild;
mod small;
mod solver;
mod substitution;
mod supports;

pub use grid::{Extent, Grid};
pub use interpolation::{Nodes, interpolate};
pub use kernel::{Image, Kernel};
pub use outline::Outline;
pub use problem::{Group, Primes, Problem, occurring_variables};
pub use small::FewPrimes;
pub use substitution::Substitution;
