//! The fraction that has a given residue, by Lehmer's form of Euclid's algorithm.

use super::Integer;
use crate::{Budget, Result};

impl Integer {
    /// For a residue in `0..modulus`: the first remainder of at most `bits` bits, and the
    /// cofactor that takes the residue to it. They need not be coprime.
    pub fn as_fraction(
        self,
        modulus: Integer,
        bits: u64,
        budget: &Budget,
    ) -> Result<(Integer, Integer)> {
        self.remainder_where(modulus, bits, budget, |r| r[1].bits() <= bits)
    }

    /// For a residue in `0..modulus`: the first fraction with that residue which is about `spare`
    /// bits shorter than the modulus, however its bits are shared (M. Monagan, "Maximal quotient
    /// rational reconstruction"). Its denominator is positive. `spare` must be above 32.
    pub fn as_short_fraction(
        self,
        modulus: Integer,
        spare: u64,
        budget: &Budget,
    ) -> Result<Option<(Integer, Integer)>> {
        let is_short = |r: &[Integer; 2]| r[1].is_zero() || r[0].bits() >= r[1].bits() + spare;
        let (above, below) = self.remainder_where(modulus, 64, budget, is_short)?;
        let sign = i64::from(below.signum());
        Ok((!above.is_zero()).then(|| (above * sign, below * sign)))
    }

    /// The second of the first two remainders that `suffice`, with its cofactor. Well above `bits`,
    /// remainders whose quotient is below 2^32 may be passed over.
    fn remainder_where(
        self,
        modulus: Integer,
        bits: u64,
        budget: &Budget,
        suffice: impl Fn(&[Integer; 2]) -> bool,
    ) -> Result<(Integer, Integer)> {
        let (mut r, mut t) = ([modulus, self], [Integer::ZERO, Integer::ONE]);
        while !suffice(&r) {
            budget.check()?;
            // Steps that are taken together lose fewer than 64 bits before their last one.
            let together = (r[1].bits() > bits + 64).then(|| leading_steps(&r)).flatten();
            let rows = match together {
                Some(rows) => rows.map(|row| row.map(Integer::from)),
                None => [[Integer::ZERO, Integer::ONE], [Integer::ONE, -(&r[0] / &r[1])]],
            };
            [r, t] = [r, t].map(|[x, y]| rows.each_ref().map(|[u, v]| u * &x + v * &y));
        }
        let ([_, numerator], [_, denominator]) = (r, t);
        Ok((numerator, denominator))
    }
}

/// The matrix of the divisions that the top bits decide (Knuth's Algorithm 4.5.2 L), if any.
fn leading_steps(pair: &[Integer; 2]) -> Option<[[i64; 2]; 2]> {
    let cut = pair[0].bits().checked_sub(62)?;
    let (mut x, mut y) = ((&pair[0] >> cut).to_i64()?, (&pair[1] >> cut).to_i64()?);
    let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
    while y + c > 0 && y + d > 0 && (x + a) / (y + c) == (x + b) / (y + d) {
        let quotient = (x + a) / (y + c);
        (a, b, x, c, d, y) = (c, d, y, a - quotient * c, b - quotient * d, x - quotient * y);
    }
    (b != 0).then_some([[a, b], [c, d]])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn recovers_planted_fractions() -> Result<()> {
        let random = &mut Random::new(1);
        for bits in (1..1500).step_by(13) {
            let (modulus, short) = (Integer::from(3).pow(2 * bits + 1), random.below(bits));
            let (above, below) = (random.signed_bits(bits), random.bits(short) * 3 + 1);
            let residue = (&above * below.mod_inverse(&modulus).unwrap()).mod_floor(&modulus);
            let wider = &modulus * Integer::from(3).pow(40);
            let image = (&above * below.mod_inverse(&wider).unwrap()).mod_floor(&wider);
            let found = image.as_short_fraction(wider, 34, &Budget::default())?;
            assert!(found.map_or(above.is_zero(), |(n, d)| n * &below == d * &above));
            let (numerator, denominator) =
                residue.as_fraction(modulus, bits, &Budget::default())?;
            assert!(!denominator.is_zero() && numerator * below == denominator * above);
        }
        Ok(())
    }
}
