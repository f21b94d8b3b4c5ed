//! Where polynomials live, and how work on them is limited and stopped.

use std::time::Duration;

use habicht_poly::{MAX_EXPONENT, Poly, PolyBuilder, PolyRing};
use habicht_rings::{Base, Budget, Integer, Interrupt};
use num_bigint::BigInt;

use super::Polynomial;
use crate::kernel::limited;
use crate::{Error, threads};

/// The polynomials in some variables, which are numbered from 0, over Z or modulo n. Two rings are
/// equal if they have the same number of variables and the same modulus.
///
/// ```
/// let ring = habicht::PolynomialRing::modulo(2, 7)?;
/// assert_eq!(ring.constant(9), ring.constant(2));
/// # Ok::<(), habicht::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolynomialRing {
    variables: usize,
    base: Base,
    interrupt: Interrupt,
    limits: (Option<Duration>, Option<u64>),
}

impl PartialEq for PolynomialRing {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables && self.base.modulus() == other.base.modulus()
    }
}

impl Eq for PolynomialRing {}

impl PolynomialRing {
    /// With integer coefficients.
    pub fn integers(variables: usize) -> Self {
        let interrupt = Interrupt::default();
        Self { variables, base: Base::INTEGERS, interrupt, limits: (None, None) }
    }

    /// With coefficients from 0 to `modulus - 1`. Gcds, factors and bases need a prime.
    pub fn modulo(variables: usize, modulus: impl Into<BigInt>) -> Result<Self, Error> {
        let modulus = modulus.into();
        if modulus < BigInt::from(2) {
            return Err(Error::Invalid(format!("The modulus {modulus} is not above 1.")));
        }
        Ok(Self { base: Base::modulo(modulus.into()), ..Self::integers(variables) })
    }

    /// Limits how long each operation may take, on the polynomials that this ring then makes.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { limits: (Some(limit), self.limits.1), ..self }
    }

    /// Limits likewise by how many bytes the process may grow.
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { limits: (self.limits.0, Some(bytes)), ..self }
    }

    /// Makes the operations in this ring and its clones end with [`Error::Interrupted`]: those
    /// under way on any thread, and all later ones until [`resume`](Self::resume).
    ///
    /// ```
    /// let ring = habicht::PolynomialRing::integers(1);
    /// let x = ring.variable(0)?;
    /// ring.stop();
    /// assert_eq!(x.pow(2), Err(habicht::Error::Interrupted));
    /// ring.resume();
    /// assert_eq!(x.pow(2), x.times(&x));
    /// # Ok::<(), habicht::Error>(())
    /// ```
    pub fn stop(&self) {
        self.interrupt.raise();
    }

    /// Undoes [`stop`](Self::stop).
    pub fn resume(&self) {
        self.interrupt.clear();
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The modulus, if there is one.
    pub fn modulus(&self) -> Option<BigInt> {
        self.base.modulus().map(Integer::to_bigint)
    }

    /// The variable with this number.
    pub fn variable(&self, index: usize) -> Result<Polynomial, Error> {
        self.check_variable(index)?;
        Ok(self.own(Poly::variable(self.variables, index)))
    }

    /// A constant.
    pub fn constant(&self, value: impl Into<BigInt>) -> Polynomial {
        self.own(Poly::constant(self.variables, self.base.reduce(value.into().into())))
    }

    /// The sum of terms in any order, each with one exponent for every variable and a coefficient.
    pub fn polynomial<E: AsRef<[u64]>, C: Into<BigInt>>(
        &self,
        terms: impl IntoIterator<Item = (E, C)>,
    ) -> Result<Polynomial, Error> {
        let mut sum = PolyBuilder::new(self.variables);
        for (exponents, coefficient) in terms {
            let exponents = exponents.as_ref();
            if exponents.len() != self.variables || exponents.iter().any(|&e| e > MAX_EXPONENT) {
                return Err(Error::Invalid(format!(
                    "A term needs {} exponents below 2^63, and has {exponents:?}.",
                    self.variables
                )));
            }
            sum.push(exponents.iter().copied().enumerate(), coefficient.into().into());
        }
        let ring = PolyRing::new(self.variables, self.base.clone(), Budget::default());
        Ok(self.own(ring.reduce(sum.finish())))
    }

    pub(super) fn own(&self, poly: Poly) -> Polynomial {
        Polynomial { ring: self.clone(), poly }
    }

    pub(super) fn own_all(&self, polys: Vec<Poly>) -> Vec<Polynomial> {
        polys.into_iter().map(|poly| self.own(poly)).collect()
    }

    pub(super) fn check_variable(&self, index: usize) -> Result<(), Error> {
        if index < self.variables {
            return Ok(());
        }
        let count = self.variables;
        Err(Error::Invalid(format!("A ring with {count} variables has no variable {index}.")))
    }

    pub(super) fn member<'a>(&self, polynomial: &'a Polynomial) -> Result<&'a Poly, Error> {
        if polynomial.ring == *self {
            return Ok(&polynomial.poly);
        }
        Err(Error::Invalid("The polynomials differ in their variables or their modulus.".into()))
    }

    pub(super) fn run<T: Send>(
        &self,
        work: impl FnOnce(&PolyRing) -> habicht_rings::Result<T> + Send,
    ) -> Result<T, Error> {
        let budget = Budget::default().with_interrupt(self.interrupt.clone());
        let budget = limited(&budget, self.limits);
        budget.check().map_err(Error::from_inner)?;
        threads::run(|| work(&PolyRing::new(self.variables, self.base.clone(), budget)))
    }

    /// [`Self::run`], for work that divides by coefficients.
    pub(super) fn run_in_domain<T: Send>(
        &self,
        work: impl FnOnce(&PolyRing) -> habicht_rings::Result<T> + Send,
    ) -> Result<T, Error> {
        self.run(|ring| match ring.is_domain()? {
            true => work(ring),
            false => Err(habicht_rings::Error::invalid("modp", "The modulus is not prime.")),
        })
    }
}
