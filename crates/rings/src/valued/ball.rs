//! Elements of the fraction field known up to `O(π^N)`, with the precision rules (5) to (8).

use super::Valued;
use crate::{Budget, Domain, Error, Field, Integer, Result, Ring};

/// Valuations and precisions stay below this, so that sums of a few of them cannot overflow.
const FARTHEST: i64 = 1 << 59;

/// `π^valuation unit + O(π^precision)`, or an exact element if there is no precision.
///
/// An inexact unit is the canonical representative of its known digits. An inexact zero has the
/// unit 0 and, by convention, its precision for a valuation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ball<E> {
    pub unit: E,
    pub valuation: i64,
    pub precision: Option<i64>,
}

impl<E> Ball<E> {
    /// The number of known significant digits.
    pub fn digits(&self) -> Option<u64> {
        self.precision.map(|precision| (precision - self.valuation) as u64)
    }

    pub fn is_inexact_zero(&self) -> bool {
        self.digits() == Some(0)
    }
}

/// Only the exact zero counts as zero here.
pub struct Balls<'a, V> {
    pub ring: &'a V,
    /// The significant digits of a quotient of two exact elements.
    pub exact_digits: u64,
}

fn least<T: Ord>(a: Option<T>, b: Option<T>) -> Option<T> {
    a.into_iter().chain(b).min()
}

impl<V: Valued> Balls<'_, V> {
    /// `π^shift value + O(π^precision)`
    pub fn ball(
        &self,
        value: &V::Elem,
        shift: i64,
        precision: Option<i64>,
    ) -> Result<Ball<V::Elem>> {
        if let Some(far) =
            precision.into_iter().chain([shift]).find(|n| n.unsigned_abs() >= FARTHEST as u64)
        {
            return Err(Error::TooLarge {
                what: "order",
                needed: far.to_string(),
                limit: FARTHEST as u64,
            });
        }
        let split = self.ring.split(value).map(|(order, unit)| (shift + order as i64, unit));
        Ok(match (split, precision) {
            (Some((valuation, unit)), None) => Ball { unit, valuation, precision },
            (Some((valuation, unit)), Some(n)) if valuation < n => Ball {
                unit: self.ring.truncate(unit, (n - valuation) as u64)?,
                valuation,
                precision,
            },
            _ => Ball { unit: self.ring.zero(), valuation: precision.unwrap_or(0), precision },
        })
    }

    /// Forgets the digits from `π^precision` on.
    pub fn limited(&self, a: &Ball<V::Elem>, precision: i64) -> Result<Ball<V::Elem>> {
        self.ball(&a.unit, a.valuation, least(a.precision, Some(precision)))
    }

    /// The known digits of `π^shift a`, which must be integral.
    pub fn representative(&self, a: &Ball<V::Elem>, shift: i64) -> Result<V::Elem> {
        if self.ring.is_zero(&a.unit) {
            Ok(a.unit.clone())
        } else {
            self.ring.shift_up(&a.unit, (a.valuation + shift) as u64)
        }
    }

    pub fn try_add(&self, a: &Ball<V::Elem>, b: &Ball<V::Elem>) -> Result<Ball<V::Elem>> {
        let precision = least(a.precision, b.precision);
        let matters = |x: &&Ball<V::Elem>| {
            !self.ring.is_zero(&x.unit) && precision.is_none_or(|n| x.valuation < n)
        };
        let parts = || [a, b].into_iter().filter(matters);
        let shift = parts().map(|x| x.valuation).min().unwrap_or(0);
        let sum = parts().try_fold(self.ring.zero(), |sum, x| {
            Result::Ok(self.ring.add(&sum, &self.representative(x, -shift)?))
        })?;
        self.ball(&sum, shift, precision)
    }

    pub fn try_neg(&self, a: &Ball<V::Elem>) -> Result<Ball<V::Elem>> {
        self.ball(&self.ring.neg(&a.unit), a.valuation, a.precision)
    }

    /// Sums fail only past the budget. Knowing nothing is then the true answer, and the next
    /// product reports the cause.
    fn or_unknown(&self, result: Result<Ball<V::Elem>>) -> Ball<V::Elem> {
        result.unwrap_or_else(|_| Ball {
            unit: self.ring.zero(),
            valuation: -FARTHEST,
            precision: Some(-FARTHEST),
        })
    }
}

impl<V: Valued> Ring for Balls<'_, V> {
    type Elem = Ball<V::Elem>;

    fn budget(&self) -> &Budget {
        self.ring.budget()
    }
    fn integer(&self, value: &Integer) -> Self::Elem {
        self.or_unknown(self.ball(&self.ring.integer(value), 0, None))
    }
    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.precision.is_none() && self.ring.is_zero(&a.unit)
    }
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.or_unknown(self.try_add(a, b))
    }
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.or_unknown(self.try_neg(a))
    }
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        self.budget().check()?;
        if self.is_zero(a) || self.is_zero(b) {
            return Ok(self.zero());
        }
        let valuation = a.valuation + b.valuation;
        let precision = least(a.digits(), b.digits()).map(|digits| valuation + digits as i64);
        self.ball(&self.ring.mul(&a.unit, &b.unit)?, valuation, precision)
    }
    fn size(&self, a: &Self::Elem) -> usize {
        self.ring.size(&a.unit)
    }
}

impl<V: Valued> Domain for Balls<'_, V> {
    fn divide(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Option<Self::Elem>> {
        (!self.is_zero(b)).then(|| self.mul(a, &self.inverse(b)?)).transpose()
    }
    fn div_exact_all(&self, values: &[Self::Elem], b: &Self::Elem) -> Result<Vec<Self::Elem>> {
        let inverse = self.inverse(b)?;
        values.iter().map(|a| self.mul(a, &inverse)).collect()
    }
}

impl<V: Valued> Field for Balls<'_, V> {
    fn inverse(&self, a: &Self::Elem) -> Result<Self::Elem> {
        if a.is_inexact_zero() {
            return Err(Error::invalid(
                "inexact",
                "Division by a number that is zero at its precision.",
            ));
        }
        if a.precision.is_none() && self.ring.is_one(&self.ring.mul(&a.unit, &a.unit)?) {
            return self.ball(&a.unit, -a.valuation, None);
        }
        let digits = a.digits().unwrap_or(self.exact_digits);
        self.ball(
            &self.ring.invert(&a.unit, digits)?,
            -a.valuation,
            Some(digits as i64 - a.valuation),
        )
    }
}
