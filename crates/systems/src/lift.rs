//! Rational numbers from their images at random primes, where no useful bound is known.

use habicht_poly::Poly;
use habicht_rings::lanes::PRIME_BITS;
use habicht_rings::primes::is_prime_word;
use habicht_rings::proth::TWO_ADICITY;
use habicht_rings::{Budget, Crt, Error, Integer, Modulus, Random, Result, parallel};
use hashbrown::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

/// A fraction is believed if it is so many bits shorter than the modulus.
const SPARE_BITS: u64 = 34;

/// Distinct primes that depend on the whole input, so that no input can be built to be unlucky
/// for them. They suit the transforms.
pub struct Primes {
    pub random: Random,
    /// What a test wants to be drawn first, from the last.
    chosen: Vec<u64>,
    drawn: HashSet<u64>,
}

impl Primes {
    pub fn for_input(input: &(impl Hash + ?Sized), budget: &Budget) -> Self {
        let mut hasher = DefaultHasher::new();
        input.hash(&mut hasher);
        let chosen = budget.tuning().first_draws.iter().rev().copied().collect();
        Primes { random: Random::new(hasher.finish()), chosen, drawn: HashSet::new() }
    }

    pub fn draw(&mut self) -> Result<Modulus> {
        /// Less than half of those that there are.
        const MOST: usize = 200_000;
        const HALF: u64 = 1 << (PRIME_BITS - TWO_ADICITY - 1);
        while self.drawn.len() < MOST {
            let fresh = || (HALF + self.random.below(HALF)) << TWO_ADICITY | 1;
            let candidate = self.chosen.pop().unwrap_or_else(fresh);
            let is_possible = candidate > 2 && candidate >> PRIME_BITS == 0;
            if is_possible && is_prime_word(candidate) && self.drawn.insert(candidate) {
                return Ok(Modulus::new(candidate));
            }
        }
        let needed = (MOST + 1).to_string();
        Err(Error::TooLarge { what: "number of primes", needed, limit: MOST as u64 })
    }
}

/// The polynomials in the `kept` variables alone, which are numbered by their places.
pub fn compacted(polys: &[Poly], kept: &[usize]) -> Vec<Poly> {
    let Some(first) = polys.first() else { return Vec::new() };
    let mut places = vec![0; first.variables()];
    kept.iter().enumerate().for_each(|(place, &variable)| places[variable] = place);
    polys.iter().map(|poly| poly.rename(kept.len(), &places)).collect()
}

/// The variables that occur in any of the polynomials, ascending.
pub fn occurring(polys: &[Poly]) -> Vec<usize> {
    let mut variables = Vec::from_iter(polys.iter().flat_map(Poly::occurring));
    variables.sort();
    variables.dedup();
    variables
}

/// Vectors of fractions, as far as they are known. Each fraction is tried over the denominator of
/// those before it, so that mostly the modulus need only hold its numerator.
struct Progress<'a> {
    lengths: &'a [usize],
    done: Vec<Vec<Integer>>,
    /// The numerators of the next vector, each with the factor by which it raised the denominator.
    begun: Vec<(Integer, Integer)>,
    denominator: Integer,
    count: usize,
}

impl<'a> Progress<'a> {
    fn new(lengths: &'a [usize]) -> Self {
        Progress { lengths, done: vec![], begun: vec![], denominator: Integer::ONE, count: 0 }
    }

    /// Goes on as far as the images allow, and tells whether that is the end.
    fn advance(&mut self, images: &[(Modulus, Vec<u64>)], budget: &Budget) -> Result<bool> {
        let crt = Crt::new(&Vec::from_iter(images.iter().map(|own| own.0.value())), 8, budget)?;
        let (modulus, mut scales) = (crt.product(), Vec::new());
        while let Some(&length) = self.lengths.get(self.done.len()) {
            scales.clear();
            scales.extend(images.iter().map(|(p, _)| p.residue(&self.denominator)));
            while self.begun.len() < length {
                budget.check()?;
                let scaled =
                    images.iter().zip(&scales).map(|((p, all), &s)| p.mul(all[self.count], s));
                let value = crt.combine(&Vec::from_iter(scaled));
                if value.bits() + SPARE_BITS < modulus.bits() {
                    self.begun.push((value, Integer::ONE));
                } else if let Some((above, below)) = value.mod_floor(modulus).as_short_fraction(
                    modulus.clone(),
                    SPARE_BITS,
                    budget,
                )? {
                    for ((p, _), scale) in images.iter().zip(&mut scales) {
                        *scale = p.mul(*scale, p.residue(&below));
                    }
                    self.denominator *= &below;
                    self.begun.push((above, below));
                } else {
                    return Ok(false);
                }
                self.count += 1;
            }
            let (mut vector, mut later) = (Vec::with_capacity(length), Integer::ONE);
            for (above, below) in self.begun.drain(..).rev() {
                vector.push(above * &later);
                later *= below;
            }
            vector.reverse();
            self.done.push(vector);
            self.denominator = Integer::ONE;
        }
        Ok(true)
    }

    fn agrees_with(&self, (p, residues): &(Modulus, Vec<u64>)) -> bool {
        let mut residues = residues.iter();
        self.done.iter().all(|vector| {
            let scale = p.residue(&vector[0]);
            let mut pairs = vector.iter().zip(&mut residues);
            scale != 0 && pairs.all(|(value, &residue)| p.residue(value) == p.mul(residue, scale))
        })
    }
}

/// Vectors of these `lengths`, each without its denominators and confirmed at a fresh prime.
/// `image` gives them one after another, each starting with a 1, in about `nanoseconds`. Gives
/// `None` if it fails at most primes, since it was then prepared at an unlucky one.
pub fn lift(
    primes: &mut Primes,
    lengths: &[usize],
    nanoseconds: f64,
    budget: &Budget,
    image: &(dyn Fn(Modulus) -> Result<Option<Vec<u64>>> + Sync),
) -> Result<Option<Vec<Vec<Integer>>>> {
    let (mut images, mut failures) = (Vec::new(), 0);
    let (mut progress, total) = (Progress::new(lengths), lengths.iter().sum::<usize>());
    let task = budget.task("Reconstruction", total as u64);
    loop {
        let count = 2 * (1 + images.len() / 24);
        budget.check_bytes(8.0 * total as f64 * (images.len() + count) as f64)?;
        let drawn = (0..count).map(|_| primes.draw()).collect::<Result<Vec<_>>>()?;
        let found = parallel::map(count, count as f64 * nanoseconds, |i| image(drawn[i]))?;
        for (p, found) in drawn.into_iter().zip(found) {
            match found.filter(|residues| residues.len() == total) {
                Some(residues) => images.push((p, residues)),
                None => failures += 1,
            }
        }
        if failures > images.len() + 3 {
            return Ok(None);
        }
        let Some((fresh, used)) = images.split_last().filter(|own| !own.1.is_empty()) else {
            continue;
        };
        let before = progress.count;
        if !progress.advance(used, budget)? {
            task.advance((progress.count - before) as u64)?;
        } else if progress.agrees_with(fresh) {
            return Ok(Some(progress.done));
        } else {
            progress = Progress::new(lengths);
        }
    }
}
