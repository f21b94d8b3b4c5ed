//! What a job supplies to the engine, besides its bounds.

use habicht_rings::lanes::{Lanes, Mask};
use habicht_rings::{Budget, Result};

/// A polynomial map with integer coefficients, computed in lanes.
pub trait Kernel: Sync {
    /// About the number of vector products in one image.
    fn work(&self) -> f64;

    /// From tight inputs, fills in the groups that `image` has room for. Returns the lanes whose
    /// values are wrong because their branches differ from the others'; a single lane never does.
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<'_, L::Vector>,
        budget: &Budget,
    ) -> Result<Mask>;

    /// [`Self::image`] with the vector instructions enabled.
    #[inline(never)]
    fn run<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<'_, L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        lanes.vectorize(
            #[inline(always)]
            || self.image(lanes, inputs, image, budget),
        )
    }
}

/// Outputs as fractions, so that kernels need not divide. They start as 0/1.
pub struct Image<'a, V> {
    /// Group after group, each loose.
    pub numerators: &'a mut [V],
    /// One for each group, of size at most P.
    pub denominators: &'a mut [V],
    pub scratch: &'a mut Vec<V>,
}
