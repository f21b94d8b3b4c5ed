//! What steers the choice of methods and changes no result. Each [`Budget`](crate::Budget) carries
//! one [`Tuning`], so tests reach every path on tiny input in the code that users run.

mod costs;
mod cutoffs;

pub use costs::{Constant, Costs};
pub use cutoffs::Cutoffs;

#[derive(Clone, Debug)]
pub struct Tuning {
    pub instructions: Instructions,
    pub cutoffs: Cutoffs,
    pub costs: Costs,
    /// The words that [`Random::drawing`](crate::Random::drawing) gives first.
    pub first_draws: Vec<u64>,
}

impl Tuning {
    pub const MEASURED: Tuning = Tuning {
        instructions: Instructions::Wide,
        cutoffs: Cutoffs::MEASURED,
        costs: Costs::MEASURED,
        first_draws: Vec::new(),
    };
}

/// Which instructions do the work. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instructions {
    /// Like `Vector`, with the eight lanes of AVX-512 for long work if the processor has them.
    Wide,
    /// AVX2 with FMA, or NEON, if the processor has them; else the portable ones.
    Vector,
    Portable,
}
