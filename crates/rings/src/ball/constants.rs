//! Pi and E, from hypergeometric series summed by binary splitting.

use super::{Ball, Balls};
use crate::Integer;

/// For terms `a(k) p(1)…p(k) / (q(1)…q(k))`: the products of p and of q, and the sum times that of
/// q.
type Split = [Integer; 3];

impl Balls<'_> {
    /// The sum over `from..to`, where `term(k)` is `[p(k), q(k), a(k)]`.
    fn split(&self, from: i64, to: i64, term: fn(i64) -> Split) -> Option<Split> {
        self.budget.check().ok()?;
        if to - from == 1 {
            let [p, q, a] = term(from);
            return Some([p.clone(), q, a * p]);
        }
        let middle = from.midpoint(to);
        let (low, high) = (self.split(from, middle, term)?, self.split(middle, to, term)?);
        let joined = |[p, q, s]: &Split, [r, t, u]: &Split| [p * r, q * t, s * t + p * u];
        self.budget.aside([low[1].bits(), high[1].bits()], [&low, &high], joined).ok()
    }

    /// `first` plus the terms 1 to `count`, which must leave a tail below `2^-bits`.
    fn series(&self, first: i64, count: i64, term: fn(i64) -> Split) -> Option<Ball> {
        let [_, q, sum] = self.split(1, count + 1, term)?;
        Some(Ball::real(
            self.quotient((sum + &q * first) << self.bits, &q)?,
            2.into(),
            -(self.bits as i64),
        ))
    }

    /// The series of the Chudnovsky brothers, which gains 47 bits with each term.
    pub fn pi(&self) -> Option<Ball> {
        let sum = self.series(13_591_409, self.bits as i64 / 47 + 3, |k| {
            let p = Integer::from(5 - 6 * k) * (2 * k - 1) * (6 * k - 1);
            let q = Integer::from(k).pow(3) * 10_939_058_860_032_000;
            [p, q, (13_591_409 + 545_140_134 * k).into()]
        })?;
        let factor = self.sqrt(&Ball::integer(426_880_i64.pow(2) * 10_005))?;
        self.divide(&factor, &sum)
    }

    pub fn e(&self) -> Option<Ball> {
        // The tail is below 1/count!, and `gained` is at most the logarithm of count!.
        let mut gained = 0;
        let count = (1_i64..).find(|&k| {
            gained += u64::from(k.ilog2());
            gained > self.bits
        })?;
        self.series(1, count, |k| [Integer::ONE, k.into(), Integer::ONE])
    }
}
