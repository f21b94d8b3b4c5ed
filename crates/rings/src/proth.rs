//! The primes of the modular methods: those of the form `k 2^25 + 1` below 2^49, from the top.
//! One power proves each of them prime (Proth), and all have the roots of unity that an NTT needs.

use crate::lanes::{Lanes, Montgomery, PRIME_BITS};
use crate::{Budget, Error, Modulus, Result, primes};
use std::sync::{Mutex, PoisonError};

pub const TWO_ADICITY: u32 = 25;

/// So many of the primes are above 2^46.
pub const AVAILABLE: usize = 800_000;

struct Found {
    primes: Vec<u64>,
    /// Every `k` from here up has been tried.
    tried_from: u64,
}

static FOUND: Mutex<Found> =
    Mutex::new(Found { primes: Vec::new(), tried_from: 1 << (PRIME_BITS - TWO_ADICITY) });

/// The primes one after another. The sequence is fixed, so whoever needs luck checks each prime.
pub struct WordPrimes<'a> {
    budget: &'a Budget,
    taken: usize,
}

impl<'a> WordPrimes<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        WordPrimes { budget, taken: 0 }
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    pub fn draw(&mut self) -> Result<Modulus> {
        Ok(Modulus::new(self.draw_many(1)?[0]))
    }

    pub fn draw_many(&mut self, count: usize) -> Result<Vec<u64>> {
        let primes = numbered(self.taken, self.taken.saturating_add(count), self.budget)?;
        self.taken += count;
        Ok(primes)
    }
}

/// Gives errors once the primes run out or the budget does.
impl Iterator for WordPrimes<'_> {
    type Item = Result<Modulus>;

    fn next(&mut self) -> Option<Result<Modulus>> {
        Some(self.draw())
    }
}

/// The first `count` primes.
pub fn primes(count: usize, budget: &Budget) -> Result<Vec<u64>> {
    numbered(0, count, budget)
}

/// The first `count` primes, without the first `skipped`.
fn numbered(skipped: usize, count: usize, budget: &Budget) -> Result<Vec<u64>> {
    if count > AVAILABLE {
        let (needed, limit) = (count.to_string(), AVAILABLE as u64);
        return Err(Error::TooLarge { what: "number of primes", needed, limit });
    }
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    while found.primes.len() < count {
        budget.check()?;
        // About one candidate in 17 is prime. Looking ahead serves those who draw one at a time.
        let wanted =
            (count - found.primes.len()).max(skipped / 8).min(AVAILABLE - found.primes.len());
        let span = (17 * wanted as u64 + 60).min(1 << 16);
        let start = found.tried_from - span;
        found.primes.extend(search(start, span));
        found.tried_from = start;
    }
    Ok(found.primes[skipped..count].to_vec())
}

/// For estimates: the number of primes that determine a signed number of `bits` bits.
pub fn count_for(bits: f64) -> usize {
    ((bits + 2.0) / f64::from(PRIME_BITS)).ceil().max(1.0) as usize
}

/// A primitive root of unity of an order that is a power of two and divides `p - 1`.
pub fn root_of_unity(p: Modulus, order: usize) -> u64 {
    let minus_one = p.value() - 1;
    let generator = (2..).find(|&g| p.pow(g, minus_one / 2) == minus_one).unwrap_or(2);
    p.pow(generator, minus_one / order as u64)
}

fn search(start: u64, span: u64) -> Vec<u64> {
    let mut composite = vec![false; span as usize];
    for small in primes::up_to(span.min(4000)).into_iter().skip(1) {
        let modulus = Modulus::new(small);
        let root = modulus.neg(modulus.pow(small.div_ceil(2), TWO_ADICITY.into()));
        let first = modulus.sub(root, start % small) as usize;
        composite.iter_mut().skip(first).step_by(small as usize).for_each(|c| *c = true);
    }
    let survivors = (0..span).rev().filter(|&offset| !composite[offset as usize]);
    let candidates = Vec::from_iter(survivors.map(|offset| (start + offset) << TWO_ADICITY | 1));
    let mut primes = Vec::new();
    for some in candidates.chunks(4) {
        let verdicts = are_proved(std::array::from_fn(|i| some[i % some.len()]));
        primes.extend(some.iter().zip(verdicts).filter(|found| found.1).map(|found| found.0));
    }
    primes
}

/// Four powers are taken side by side, which hides the latency of each.
fn are_proved(candidates: [u64; 4]) -> [bool; 4] {
    let rings = candidates.map(Montgomery::new);
    let one = rings.map(|ring| ring.constant(1));
    // By reciprocity, a base is a non-residue of n if n is one of the base.
    let base = |i: usize| {
        let is_non_residue = |&base: &u64| {
            let rest = candidates[i] % base;
            (0..=base / 2).all(|x| x * x % base != rest)
        };
        rings[i]
            .constant([3, 5, 7, 11, 13, 17, 19, 23].into_iter().find(is_non_residue).unwrap_or(1))
    };
    let (bases, mut powers): ([u64; 4], _) = (std::array::from_fn(base), one);
    for bit in (1..PRIME_BITS).rev() {
        for i in 0..4 {
            powers[i] = rings[i].mul(powers[i], powers[i]);
            if bit >= TWO_ADICITY {
                let is_set = candidates[i] >> bit & 1 == 1;
                powers[i] = rings[i]
                    .mul(powers[i], std::hint::select_unpredictable(is_set, bases[i], one[i]));
            }
        }
    }
    std::array::from_fn(|i| powers[i] == rings[i].neg(one[i]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_prime_and_large() -> Result<()> {
        let all = primes(AVAILABLE, &Budget::default())?;
        assert!(all.is_sorted_by(|a, b| a > b) && all[AVAILABLE - 1] > 1 << 46);
        assert!(all.iter().step_by(997).all(|&p| primes::is_prime_word(p)));
        let drawn = WordPrimes::new(&Budget::default()).take(9).collect::<Result<Vec<_>>>()?;
        assert!(drawn.iter().map(|p| p.value()).eq(all[..9].iter().copied()));
        // The transforms count on this.
        assert!(all[3] > (1 << PRIME_BITS) - (1 << (PRIME_BITS - 10)));
        Ok(())
    }
}
