//! The reduced row echelon form over Z, from images.
//!
//! Each decision of the elimination asks whether a minor of an order up to the rank plus one is
//! zero. If primes whose product exceeds Hadamard's bound on those all decide alike, so does Z.

use super::echelon::{Image, Profile};
use super::{System, Wanted};
use crate::matrix::solve::Reduced;
use habicht_rings::{CrtDriver, Error, Integer, Modulus, Result};
use std::sync::{Mutex, PoisonError};

impl System<'_> {
    pub(super) fn image(&self, p: Modulus) -> Result<Image> {
        Image::new(p, self.matrix, self.columns, self.wanted != Wanted::Rank, self.budget)?
            .ok_or(Error::DivisionByZero)
    }

    /// The driver holds one image, which has this profile.
    pub(super) fn by_images(
        &self,
        mut driver: CrtDriver,
        mut profile: Profile,
    ) -> Result<Reduced<Integer>> {
        let task = self.budget.task(
            "Modular",
            driver.capacity().lacking(self.bounds.bits(profile.rank() + 1)) as u64,
        );
        loop {
            let (rank, bits) = (profile.rank(), self.bounds.bits(profile.rank() + 1));
            let count = driver.capacity().lacking(bits);
            if count == 0 {
                return Ok(profile.assemble(driver.combine()?, self.matrix.width()));
            }
            self.budget.check_integer_bits(bits)?;
            self.budget.check_bytes(self.outputs(rank) * (16.0 + bits / 6.0))?;
            let least = Mutex::new(profile.clone());
            driver.extend(count, self.image_cost(rank), |p| {
                let image = self.image(p)?;
                task.advance(1)?;
                if image.profile == profile {
                    return Ok(Some(image.values));
                }
                let mut least = least.lock().unwrap_or_else(PoisonError::into_inner);
                *least = image.profile.min(least.clone());
                Ok(None)
            })?;
            let least = least.into_inner().unwrap_or_else(PoisonError::into_inner);
            if least < profile {
                driver.revise(|_, _| None);
                profile = least;
            }
        }
    }
}
