//! Rational vectors from their images, where no bound is known but a result can be checked.

use habicht_rings::proth::WordPrimes;
use habicht_rings::{Budget, CrtDriver, Integer, Result, WordResidues};
use hashbrown::HashMap;

/// Asks for `image` at one prime after another, until `accept` takes the numerators and the
/// denominator that they suggest. An image comes with a label for its kind; only those of one label
/// and length are joined, so an unlucky prime spoils nothing.
pub fn until_accepted<T>(
    budget: &Budget,
    mut image: impl FnMut(&WordResidues) -> Result<Option<(Option<usize>, Vec<u64>)>>,
    mut accept: impl FnMut(Option<usize>, Vec<Integer>, Integer) -> Result<Option<T>>,
) -> Result<T> {
    let (mut primes, mut kinds) = (WordPrimes::new(budget), HashMap::new());
    loop {
        let field = WordResidues { modulus: primes.draw()?, budget: budget.clone() };
        let Some((label, residues)) = image(&field)? else { continue };
        let new = || (CrtDriver::new(WordPrimes::new(budget)), 0);
        let (driver, next_try) = kinds.entry((label, residues.len())).or_insert_with(new);
        driver.push(field.modulus.value(), residues);
        let count = driver.primes().len();
        if count >= *next_try {
            *next_try = count + 1 + count / 4;
            if let Some((numerators, denominator)) = fractions(driver, budget)?
                && let Some(result) = accept(label, numerators, denominator)?
            {
                return Ok(result);
            }
        }
    }
}

/// Numerators over one denominator, if they are much shorter than chance would make them.
fn fractions(driver: &CrtDriver, budget: &Budget) -> Result<Option<(Vec<Integer>, Integer)>> {
    const SPARE_BITS: u64 = 12;
    let primes = Vec::from_iter(driver.primes().iter().map(|&p| Integer::from(p)));
    let modulus = &Integer::product(&primes, budget)?;
    let (room, mut found, mut denominator) =
        (modulus.bits() - SPARE_BITS, Vec::new(), Integer::ONE);
    for value in driver.combine()? {
        budget.check()?;
        let mut above = (value * &denominator).mod_symmetric(modulus);
        if above.bits() > room {
            let below;
            (above, below) =
                above.mod_floor(modulus).as_fraction(modulus.clone(), room / 2, budget)?;
            denominator *= &below;
            if denominator.bits() > room / 2 {
                return Ok(None);
            }
            found.iter_mut().for_each(|earlier| *earlier *= &below);
        }
        found.push(above);
    }
    Ok(Some((found, denominator)))
}
