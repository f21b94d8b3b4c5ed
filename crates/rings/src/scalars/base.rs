//! Where the coefficients of polynomials lie, and the arithmetic that suits them.

use crate::{Budget, Error, Integer, Integers, Modulus, Residues, Result, WordResidues, primes};
use std::sync::{Arc, OnceLock};

/// Z, or Z/n with its elements in `0..n`. Clones are cheap and share what is known about `n`.
#[derive(Clone, Debug, Default)]
pub struct Base(Option<Arc<Modular>>);

#[derive(Debug)]
struct Modular {
    n: Integer,
    word: Option<Modulus>,
    is_prime: OnceLock<bool>,
}

/// The fastest arithmetic for a [`Base`]. Use it through [`with_scalars`](crate::with_scalars) or
/// [`with_residues`](crate::with_residues).
pub enum Scalars {
    Integers(Integers),
    Words(WordResidues),
    Wide(Residues),
}

/// `with_scalars!(scalars, |ring| work)` compiles `work` for each kind of [`Scalars`].
#[macro_export]
macro_rules! with_scalars {
    ($scalars:expr, |$ring:ident| $work:expr) => {
        match &$scalars {
            #[allow(clippy::useless_conversion)]
            $crate::Scalars::Integers($ring) => $work,
            $crate::Scalars::Words($ring) => $work,
            #[allow(clippy::useless_conversion)]
            $crate::Scalars::Wide($ring) => $work,
        }
    };
}

/// `with_residues!(scalars, |field| work, otherwise)` is the same for work that needs a modulus.
#[macro_export]
macro_rules! with_residues {
    ($scalars:expr, |$field:ident| $work:expr, $over_integers:expr) => {
        match &$scalars {
            $crate::Scalars::Integers(_) => $over_integers,
            $crate::Scalars::Words($field) => $work,
            #[allow(clippy::useless_conversion)]
            $crate::Scalars::Wide($field) => $work,
        }
    };
}

impl Modular {
    fn reduce(&self, value: &Integer) -> Integer {
        self.word.map_or_else(|| value.mod_floor(&self.n), |word| word.residue(value).into())
    }
}

impl Base {
    pub const INTEGERS: Base = Base(None);

    /// For `n > 1`.
    pub fn modulo(n: Integer) -> Base {
        let word = n.to_u64().map(Modulus::new);
        Base(Some(Arc::new(Modular { n, word, is_prime: OnceLock::new() })))
    }

    pub fn is_integers(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_modular(&self) -> bool {
        self.0.is_some()
    }

    pub fn modulus(&self) -> Option<&Integer> {
        self.0.as_ref().map(|modular| &modular.n)
    }

    /// The modulus, if it fits a word.
    pub fn word(&self) -> Option<Modulus> {
        self.0.as_ref()?.word
    }

    /// Whether there is a prime modulus.
    pub fn is_field(&self, budget: &Budget) -> Result<bool> {
        let Some(modular) = &self.0 else { return Ok(false) };
        if let Some(&known) = modular.is_prime.get() {
            return Ok(known);
        }
        primes::is_prime(&modular.n, budget).map(|found| *modular.is_prime.get_or_init(|| found))
    }

    pub fn is_domain(&self, budget: &Budget) -> Result<bool> {
        Ok(self.is_integers() || self.is_field(budget)?)
    }

    /// Whether the numbers from 1 to `count` are nonzero here.
    pub fn keeps_nonzero(&self, count: u64) -> bool {
        self.modulus().is_none_or(|n| *n > Integer::from(count))
    }

    /// Whether a product with `value`, which is nonzero over Z, can be undone by a division.
    pub fn can_cancel(&self, value: &Integer) -> bool {
        self.modulus().is_none_or(|n| value.gcd(n).is_one())
    }

    /// For estimates: the bits here of a number that has `bits` bits over Z.
    pub fn bits(&self, bits: f64) -> f64 {
        self.modulus().map_or(bits, Integer::log2)
    }

    /// The image of an integer.
    #[inline(always)]
    pub fn reduce(&self, value: Integer) -> Integer {
        match &self.0 {
            None => value,
            Some(modular) => modular.reduce(&value),
        }
    }

    /// The unit whose product with a nonzero element is positive, or 1 under a modulus.
    pub fn normalizer(&self, value: &Integer, budget: &Budget) -> Result<Integer> {
        match self.modulus() {
            None => Ok(i64::from(value.signum()).into()),
            Some(n) => value.within(n, budget, Integer::mod_inverse)?.ok_or(Error::DivisionByZero),
        }
    }

    pub fn scalars(&self, budget: &Budget) -> Scalars {
        let budget = budget.clone();
        match self.0.as_deref() {
            None => Scalars::Integers(Integers(budget)),
            Some(&Modular { word: Some(modulus), .. }) => {
                Scalars::Words(WordResidues { modulus, budget })
            }
            Some(Modular { n, .. }) => Scalars::Wide(Residues { modulus: n.clone(), budget }),
        }
    }

    /// Z/n with integers for elements, for work that is too short to pay for words.
    pub fn residues(&self, budget: &Budget) -> Option<Residues> {
        self.modulus().map(|n| Residues { modulus: n.clone(), budget: budget.clone() })
    }
}

/// From the value of an optional `Modulus`.
impl From<Option<Integer>> for Base {
    fn from(modulus: Option<Integer>) -> Base {
        modulus.map_or(Base::INTEGERS, Base::modulo)
    }
}

impl PartialEq for Base {
    fn eq(&self, other: &Base) -> bool {
        self.modulus() == other.modulus()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, Ring, testing::rounds};

    #[test]
    fn every_kind_of_scalars_multiplies_like_integers() -> Result<()> {
        let (random, budget) = (&mut Random::new(1), Budget::default());
        let mersenne = |p: u64| Base::modulo((Integer::ONE << p) - 1);
        for (base, is_word, is_field) in [
            (Base::INTEGERS, false, false),
            (mersenne(61), true, true),
            (mersenne(64), true, false),
            (mersenne(65), false, false),
            (mersenne(89), false, true),
        ] {
            assert_eq!((base.word().is_some(), base.is_field(&budget)?), (is_word, is_field));
            for _ in 0..rounds(20) {
                let factors = [(); 2].map(|()| random.signed_bits(100));
                let found = with_scalars!(base.scalars(&budget), |ring| {
                    ring.product(&ring.elements(&factors)).map(Into::<Integer>::into)?
                });
                let product = &factors[0] * &factors[1];
                assert_eq!(found, base.modulus().map_or(product.clone(), |n| product.mod_floor(n)));
                assert_eq!(found, base.reduce(product));
            }
        }
        Ok(())
    }
}
