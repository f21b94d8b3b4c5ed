//! Sparse polynomials in any number of variables, over Z or Z/n.

mod builder;
mod deflation;
mod kronecker;
pub mod layout;
mod linear;
mod reshape;
mod ring;

pub use builder::PolyBuilder;
pub use deflation::Deflation;
pub use kronecker::Kronecker;
pub use ring::PolyRing;

use habicht_rings::{Error, Integer, Magnitude, Result};
use layout::Layout;
use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

/// The largest exponent that a [`Poly`] holds. Products beyond it are errors; constructors panic.
pub const MAX_EXPONENT: u64 = i64::MAX as u64;

pub(crate) fn check_exponent(exponent: u128) -> Result<()> {
    if exponent <= u128::from(MAX_EXPONENT) {
        return Ok(());
    }
    Err(Error::TooLarge { what: "exponent", needed: exponent.to_string(), limit: MAX_EXPONENT })
}

/// A polynomial with integer coefficients. Its terms are nonzero and ascend in the lexicographic
/// order in which the last variable weighs most, so the last term is the leading one.
///
/// Operations that can be costly or need a modulus belong to [`PolyRing`].
#[derive(Clone)]
pub struct Poly {
    pub(crate) layout: Layout,
    pub(crate) monomials: Vec<u64>,
    pub(crate) coefficients: Vec<Integer>,
}

impl Poly {
    pub fn zero(variables: usize) -> Poly {
        Poly::with_capacity(Layout::new(variables, 0), 0)
    }

    pub fn constant(variables: usize, value: Integer) -> Poly {
        let mut poly = Poly::zero(variables);
        if !value.is_zero() {
            poly.monomials = vec![0; poly.layout.words()];
            poly.coefficients = vec![value];
        }
        poly
    }

    /// The variable number `index`, to the power `exponent`.
    pub fn variable_power(variables: usize, index: usize, exponent: u64) -> Poly {
        let mut builder = PolyBuilder::new(variables);
        builder.push([(index, exponent)], Integer::ONE);
        builder.finish()
    }

    pub fn variable(variables: usize, index: usize) -> Poly {
        Poly::variable_power(variables, index, 1)
    }

    /// The sum of terms given in any order, each with one exponent for every variable.
    pub fn from_terms<E: AsRef<[u64]>>(
        variables: usize,
        terms: impl IntoIterator<Item = (E, Integer)>,
    ) -> Poly {
        let mut builder = PolyBuilder::new(variables);
        for (exponents, coefficient) in terms {
            builder.push(exponents.as_ref().iter().copied().enumerate(), coefficient);
        }
        builder.finish()
    }

    pub(crate) fn with_capacity(layout: Layout, terms: usize) -> Poly {
        let monomials = Vec::with_capacity(terms * layout.words());
        Poly { layout, monomials, coefficients: Vec::with_capacity(terms) }
    }

    /// Appends a term above all present ones, unless it is zero.
    #[inline]
    pub(crate) fn push(&mut self, monomial: &[u64], coefficient: Integer) {
        if !coefficient.is_zero() {
            match monomial {
                [word] => self.monomials.push(*word),
                _ => self.monomials.extend_from_slice(monomial),
            }
            self.coefficients.push(coefficient);
        }
    }

    #[inline]
    pub(crate) fn monomial(&self, term: usize) -> &[u64] {
        let words = self.layout.words();
        &self.monomials[term * words..][..words]
    }

    pub(crate) fn in_layout(&self, layout: Layout) -> Cow<'_, Poly> {
        if self.layout == layout {
            return Cow::Borrowed(self);
        }
        let monomials = self.layout.repack(&self.monomials, layout);
        Cow::Owned(Poly { layout, monomials, coefficients: self.coefficients.clone() })
    }

    pub fn variables(&self) -> usize {
        self.layout.variables()
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn is_zero(&self) -> bool {
        self.is_empty()
    }

    pub fn is_one(&self) -> bool {
        self.as_constant().is_some_and(|value| value.is_one())
    }

    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&word| word == 0)
    }

    pub fn as_constant(&self) -> Option<Integer> {
        self.is_constant().then(|| self.leading_coefficient())
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    /// The coefficient of the last term; zero for the zero polynomial.
    pub fn leading_coefficient(&self) -> Integer {
        self.coefficients.last().cloned().unwrap_or_default()
    }

    #[inline]
    pub fn exponent(&self, term: usize, variable: usize) -> u64 {
        self.layout.get(self.monomial(term), variable)
    }

    /// The exponents of one term, from variable 0 up.
    pub fn exponents(&self, term: usize) -> impl Iterator<Item = u64> {
        self.layout.unpack(self.monomial(term))
    }

    /// The exponent of one variable in each term.
    #[inline]
    pub fn exponents_of(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> {
        self.layout.column(&self.monomials, variable)
    }

    /// The total degree of each term, saturating.
    pub fn total_degrees(&self) -> Vec<u64> {
        let mut totals = vec![0u64; self.len()];
        for (variable, _) in self.degrees().iter().enumerate().filter(|(_, degree)| **degree > 0) {
            let pairs = totals.iter_mut().zip(self.exponents_of(variable));
            pairs.for_each(|(total, exponent)| *total = total.saturating_add(exponent));
        }
        totals
    }

    /// Each term as its exponents and coefficient.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Vec<u64>, &Integer)> {
        self.coefficients.iter().enumerate().map(|(term, c)| (self.exponents(term).collect(), c))
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u64 {
        self.exponents_of(variable).max().unwrap_or(0)
    }

    pub fn degrees(&self) -> Vec<u64> {
        self.layout.unpack(&self.layout.extreme(&self.monomials, true)).collect()
    }

    /// The least exponent of each variable.
    pub fn low_degrees(&self) -> Vec<u64> {
        self.layout.unpack(&self.layout.extreme(&self.monomials, false)).collect()
    }

    /// The least and the greatest total degree of a term, saturating.
    pub fn total_degree_range(&self) -> (u64, u64) {
        if self.len() == 1 {
            let total = self.exponents(0).fold(0, u64::saturating_add);
            return (total, total);
        }
        let totals = self.total_degrees().into_iter();
        totals.map(|t| (t, t)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 0))
    }

    pub fn total_degree(&self) -> u64 {
        self.total_degree_range().1
    }

    /// The last variable that occurs.
    pub fn main_variable(&self) -> Option<usize> {
        let leading = self.len().checked_sub(1)?;
        (0..self.variables()).rev().find(|&variable| self.exponent(leading, variable) > 0)
    }

    /// The bit length of the largest coefficient.
    pub fn height_bits(&self) -> u64 {
        self.coefficients.iter().map(Integer::bits).max().unwrap_or(0)
    }

    /// An upper bound on log2 of the sum of the coefficients' absolute values.
    pub fn log2_norm(&self) -> f64 {
        Magnitude::norm(&self.coefficients).bits()
    }
}

impl PartialEq for Poly {
    fn eq(&self, other: &Poly) -> bool {
        self.variables() == other.variables() && self.coefficients == other.coefficients && {
            let layout = self.layout.wider(other.layout);
            self.in_layout(layout).monomials == other.in_layout(layout).monomials
        }
    }
}

impl Eq for Poly {}

impl Hash for Poly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.coefficients.hash(state);
        (0..self.len()).flat_map(|term| self.exponents(term)).for_each(|e| e.hash(state));
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.terms()).finish()
    }
}
