//! The divisors of Brown's Algorithm 1, which make every member a subresultant.

use super::{Divisors, Scale, Step};
use habicht_rings::{Domain, Result};

/// `x^n / y^(n - 1)` for `n > 0`, where all lower powers are exact as well.
pub fn lazard_power<R: Domain>(ring: &R, x: &R::Elem, y: &R::Elem, n: u64) -> Result<R::Elem> {
    (0..n.ilog2()).rev().try_fold(x.clone(), |power, index| {
        let square = ring.div_exact(&ring.mul(&power, &power)?, y)?;
        if n >> index & 1 == 1 { ring.div_exact(&ring.mul(&square, x)?, y) } else { Ok(square) }
    })
}

pub struct Subresultant<E> {
    /// The principal subresultant coefficient whose index is the degree of the last divisor.
    pub principal: E,
}

impl<R: Domain> Divisors<R> for Subresultant<R::Elem> {
    fn next(&mut self, ring: &R, step: &Step<R::Elem>) -> Result<Scale<R::Elem>> {
        let [before, leading] = step.leading;
        let multiplier =
            ring.neg_if(step.gap.is_multiple_of(2), ring.pow(leading, step.division.skipped)?);
        if step.is_first {
            self.principal = ring.pow(leading, step.gap)?;
            return Ok(Scale { multiplier, divisor: ring.one() });
        }
        let divisor = ring.mul(before, &ring.pow(&self.principal, step.gap)?)?;
        self.principal = lazard_power(ring, leading, &self.principal, step.gap)?;
        Ok(Scale { multiplier, divisor })
    }
}
