//! Many terms that hold powers of the same few sums, as a substitution leaves them.

use habicht_poly::{Fraction, PolyBuilder};
use habicht_rings::{Integer, Result};
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Bridge;
use crate::{Expr, deep};

const MOST_SUMS: usize = 6;

/// The exponent of each sum.
type Exponents = [u64; MOST_SUMS];

/// The powers of sums in one term.
pub type Sums = SmallVec<[(Expr, i64); 2]>;

/// A polynomial in some sums, whose coefficients have integer denominators.
#[derive(Default)]
pub struct Composition {
    sums: Vec<Expr>,
    coefficients: HashMap<(Exponents, Integer), PolyBuilder>,
    terms: usize,
}

impl Composition {
    /// Where the rest of a term with these powers and this denominator belongs, if there is room.
    pub fn place(
        &mut self,
        sums: &Sums,
        below: &Integer,
        variables: usize,
    ) -> Option<&mut PolyBuilder> {
        let mut exponents = Exponents::default();
        for (sum, exponent) in sums {
            let known = self.sums.iter().position(|own| own == sum).unwrap_or(self.sums.len());
            let total = exponents.get_mut(known)?;
            *total = total.checked_add(u64::try_from(*exponent).ok()?).filter(|e| e >> 62 == 0)?;
            self.sums.extend((known == self.sums.len()).then(|| sum.clone()));
        }
        self.terms += 1;
        Some(
            self.coefficients
                .entry((exponents, below.clone()))
                .or_insert_with(|| PolyBuilder::new(variables)),
        )
    }
}

impl Bridge<'_> {
    /// Some fractions that add up to the value.
    pub(super) fn composed(&self, composition: Composition) -> Result<Vec<Fraction>> {
        /// Horner's rule pays where so many terms share each power, since their products then meet.
        const CROWDED: usize = 4;
        let is_crowded = composition.terms >= CROWDED * composition.coefficients.len();
        let sums = composition.sums.iter().map(|sum| deep(|| self.read(sum)));
        let (sums, all) = (sums.collect::<Result<Vec<_>>>()?, composition.coefficients.into_iter());
        let mut terms =
            Vec::from_iter(all.map(|((e, below), c)| (e, Fraction::over(c.finish(), below))));
        terms.sort_by_key(|term| term.0);
        if is_crowded && !sums.is_empty() {
            return Ok(vec![self.by_horner(&terms, &sums, 0)?]);
        }
        let product = |(exponents, coefficient): (Exponents, Fraction)| {
            let powers = sums.iter().zip(exponents).filter(|power| power.1 > 0);
            let mut factors = powers
                .map(|(sum, e)| self.power(sum.clone(), e as i64))
                .collect::<Result<Vec<_>>>()?;
            if factors.is_empty()
                || !coefficient.numerator.is_one()
                || !coefficient.denominator.is_one()
            {
                factors.push(coefficient);
            }
            self.product(factors)
        };
        terms.into_iter().map(product).collect()
    }

    /// For ascending terms, which agree in the exponents before the one at `place`.
    fn by_horner(
        &self,
        terms: &[(Exponents, Fraction)],
        sums: &[Fraction],
        place: usize,
    ) -> Result<Fraction> {
        let ring = self.exact.ring();
        let Some(sum) = sums.get(place) else {
            return Fraction::sum(ring, terms.iter().map(|term| term.1.clone()).collect());
        };
        let raised = |value: Fraction, exponent: u64| match exponent {
            0 => Ok(value),
            _ => self.product(vec![value, self.power(sum.clone(), exponent as i64)?]),
        };
        let (mut value, mut above) = (Vec::new(), 0);
        for group in terms.chunk_by(|a, b| a.0[place] == b.0[place]).rev() {
            let exponent = group[0].0[place];
            let higher = value.pop().map(|higher| raised(higher, above - exponent));
            let parts = higher.into_iter().chain([self.by_horner(group, sums, place + 1)]);
            (value, above) = (vec![Fraction::sum(ring, parts.collect::<Result<_>>()?)?], exponent);
        }
        raised(Fraction::sum(ring, value)?, above)
    }
}
