//! How many primes are enough.

use crate::lanes::PRIME_BITS;
use crate::proth::WordPrimes;
use crate::{Magnitude, Result};

/// Logarithms are added in whole multiples of one over this, which is exact.
const UNIT: f64 = (1 << 20) as f64;

/// A proven lower bound on log2 of a product of primes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Capacity(i64);

impl Capacity {
    pub fn add(&mut self, prime: u64) {
        self.0 += (Magnitude::of(&prime.into()).least_bits() * UNIT) as i64;
    }

    pub fn bits(self) -> f64 {
        self.0 as f64 / UNIT
    }

    /// At least so many more primes are needed for [`Crt`](super::Crt) to find a number of size up
    /// to `2^bits`; none just if these are proved to be enough. `bits` may be short by the
    /// roundings of 2^32 sums and products of bounds, for which one part in 2^20 is allowed.
    pub fn lacking(self, bits: f64) -> usize {
        let missing = bits.max(0.0) * (1.0 + 1.0 / UNIT) + 2.0 - self.bits();
        if missing < 0.0 {
            0
        } else {
            ((missing / f64::from(PRIME_BITS)) as usize).saturating_add(1)
        }
    }
}

impl WordPrimes<'_> {
    /// The next primes that suit, in as few batches as determine a number of size up to `2^bits`.
    pub fn enough(
        &mut self,
        bits: f64,
        batch: usize,
        mut suits: impl FnMut(u64) -> Result<bool>,
    ) -> Result<Vec<u64>> {
        let (mut primes, mut capacity) = (Vec::new(), Capacity::default());
        loop {
            let wanted =
                (capacity.lacking(bits).min(1 << 30) + primes.len()).next_multiple_of(batch);
            if wanted == primes.len() {
                return Ok(primes);
            }
            for prime in self.draw_many(wanted - primes.len())? {
                if suits(prime)? {
                    capacity.add(prime);
                    primes.push(prime);
                }
            }
        }
    }
}
