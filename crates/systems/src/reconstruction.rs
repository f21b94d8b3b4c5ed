//! Reconstruction of fractions and of recurrences.

use habicht_rings::{Budget, Integer, Result, WordResidues};

/// The fraction in lowest terms, with a positive denominator, that has a residue in `0..modulus`
/// and is `spare` bits shorter than the modulus.
pub fn short_fraction(
    residue: Integer,
    modulus: &Integer,
    spare: u64,
    budget: &Budget,
) -> Result<Option<(Integer, Integer)>> {
    let (mut r, mut t) = ([modulus.clone(), residue], [Integer::ZERO, Integer::ONE]);
    while r[0].bits() < r[1].bits() + spare && !r[1].is_zero() {
        budget.check()?;
        let together = (r[1].bits() > 128).then(|| leading_steps(&r)).flatten();
        let rows = match together {
            Some(rows) => rows.map(|row| row.map(Integer::from)),
            None => [[Integer::ZERO, Integer::ONE], [Integer::ONE, -(&r[0] / &r[1])]],
        };
        [r, t] = [r, t].map(|[x, y]| rows.each_ref().map(|[u, v]| u * &x + v * &y));
    }
    let ([_, above], [_, below]) = (r, t);
    let sign = i64::from(below.signum());
    Ok((!above.is_zero()).then(|| (above * sign, below * sign)))
}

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

/// The shortest recurrence, if the sequence is long enough to confirm it.
pub fn characteristic_polynomial(field: &WordResidues, s: &[u64]) -> Result<Option<Vec<u64>>> {
    let p = field.modulus;
    let (mut current, mut former, mut length, mut gap, mut scale) = (vec![1], vec![1], 0, 1, 1);
    for n in 0..s.len() {
        field.budget.check()?;
        let error = p.dot(current.iter().copied().zip(s[..=n].iter().rev().copied()));
        if error != 0 {
            let (before, factor) = (current.clone(), p.multiplier(p.mul(error, scale)));
            current.resize(current.len().max(former.len() + gap), 0);
            for (target, &own) in current[gap..].iter_mut().zip(&former) {
                *target = p.sub(*target, p.mul_prepared(own, factor));
            }
            if 2 * length <= n {
                (former, length, gap) = (before, n + 1 - length, 0);
                scale = p.inverse(error).unwrap_or(0);
            }
        }
        gap += 1;
    }
    current.resize(length + 1, 0);
    current.reverse();
    Ok((2 * current.len() <= s.len()).then_some(current))
}
