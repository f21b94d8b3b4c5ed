//! The loop of every method that takes one word prime at a time: draw, solve, combine.

use super::{Capacity, Crt};
use crate::proth::WordPrimes;
use crate::{Integer, Modulus, Result, parallel};

/// Images of some integers modulo distinct primes. A method gives a function from a prime to an
/// image, or to `None` if the prime is unlucky. It stops at a proven bound with [`Self::reach`], or
/// calls [`Self::extend`] until a candidate passes its own proof.
pub struct CrtDriver<'a, T = Vec<u64>> {
    pub source: WordPrimes<'a>,
    primes: Vec<u64>,
    images: Vec<T>,
    capacity: Capacity,
}

impl<'a, T: Send> CrtDriver<'a, T> {
    pub fn new(source: WordPrimes<'a>) -> Self {
        CrtDriver { source, primes: Vec::new(), images: Vec::new(), capacity: Capacity::default() }
    }

    pub fn primes(&self) -> &[u64] {
        &self.primes
    }

    pub fn images(&self) -> &[T] {
        &self.images
    }

    pub fn capacity(&self) -> Capacity {
        self.capacity
    }

    /// Adds the image at a prime that was drawn from the source.
    pub fn push(&mut self, prime: u64, image: T) {
        self.capacity.add(prime);
        self.primes.push(prime);
        self.images.push(image);
    }

    /// Tries `count` more primes on threads, at about `nanoseconds` each. Tells how many were
    /// lucky.
    pub fn extend(
        &mut self,
        count: usize,
        nanoseconds: f64,
        image: impl Fn(Modulus) -> Result<Option<T>> + Sync,
    ) -> Result<usize> {
        let (primes, before) = (self.source.draw_many(count)?, self.primes.len());
        let found =
            parallel::map(count, count as f64 * nanoseconds, |i| image(Modulus::new(primes[i])))?;
        for (prime, image) in primes.into_iter().zip(found) {
            image.into_iter().for_each(|image| self.push(prime, image));
        }
        Ok(self.primes.len() - before)
    }

    /// Goes on until numbers of size up to `2^bits` are determined.
    pub fn reach(
        &mut self,
        bits: f64,
        nanoseconds: f64,
        image: impl Fn(Modulus) -> Result<Option<T>> + Sync,
    ) -> Result<()> {
        while let count @ 1.. = self.capacity.lacking(bits) {
            self.extend(count, nanoseconds, &image)?;
        }
        Ok(())
    }

    /// Changes each image, or drops it if its prime has turned out to be unlucky.
    pub fn revise(&mut self, mut change: impl FnMut(Modulus, T) -> Option<T>) {
        let (primes, images) = (std::mem::take(&mut self.primes), std::mem::take(&mut self.images));
        self.capacity = Capacity::default();
        for (prime, image) in primes.into_iter().zip(images) {
            change(Modulus::new(prime), image)
                .into_iter()
                .for_each(|image| self.push(prime, image));
        }
    }
}

impl CrtDriver<'_> {
    /// The numbers, from at least one image; right if the capacity lacks nothing for them.
    pub fn combine(&self) -> Result<Vec<Integer>> {
        Crt::combine_rows(&self.primes, &self.images, self.source.budget())
    }
}
