//! Factorials and binomials, built from the exponents of their primes.

use crate::{Budget, Integer, Result, primes};

/// The exponent of the prime `p` in `n!` (Legendre).
pub fn factorial_exponent(n: u64, p: u64) -> u64 {
    std::iter::successors(Some(n / p), |&rest| (rest >= p).then(|| rest / p)).sum()
}

/// The product of `base^exponent`, with the squarings shared between all bases.
fn power_product(powers: &[(Integer, u64)], budget: &Budget) -> Result<Integer> {
    let size = |(base, exponent): &(Integer, u64)| base.log2().max(0.0) * *exponent as f64;
    budget.check_integer_bits(powers.iter().map(size).sum())?;
    let mut twos = 0;
    let mut odd_powers = Vec::with_capacity(powers.len());
    for (base, exponent) in powers {
        let shift = base.trailing_zeros().unwrap_or(0);
        twos += shift * exponent;
        odd_powers.push((base >> shift, *exponent));
    }
    let all = powers.iter().fold(0, |bits, (_, exponent)| bits | exponent);
    let mut product = Integer::ONE;
    for index in (0..64 - all.leading_zeros()).rev() {
        let chosen = odd_powers.iter().filter(|(_, exponent)| exponent >> index & 1 == 1);
        let bases: Vec<Integer> = chosen.map(|(base, _)| base.clone()).collect();
        let square = product.within(&product, budget, |a, b| a * b)?;
        budget.check()?;
        product = Integer::product(&[square, Integer::product(&bases, budget)?], budget)?;
    }
    Ok(product << twos)
}

/// The product of the primes up to `limit`, each to its exponent.
pub fn from_prime_exponents(
    limit: u64,
    exponent: impl Fn(u64) -> u64,
    budget: &Budget,
) -> Result<Integer> {
    budget.check_bytes(limit as f64 / 2.0)?;
    let mut powers: Vec<(Integer, u64)> = Vec::new();
    primes::each_up_to(limit, |p| {
        if let count @ 1.. = exponent(p) {
            powers.push((p.into(), count));
        }
        budget.check()
    })?;
    power_product(&powers, budget)
}

pub fn factorial(n: u64, budget: &Budget) -> Result<Integer> {
    budget.check_integer_bits(n as f64 * ((n as f64).log2() - 1.45).max(0.0))?;
    from_prime_exponents(n, |p| factorial_exponent(n, p), budget)
}

/// `n (n - 1) … (n - k + 1) / k!`, for any integer `n`.
pub fn binomial(n: &Integer, k: u64, budget: &Budget) -> Result<Integer> {
    if n.is_negative() {
        let magnitude = binomial(&(Integer::from(k) - n - 1), k, budget)?;
        return Ok(if k % 2 == 1 { -magnitude } else { magnitude });
    }
    let k = match n.to_u64() {
        Some(n) if k > n => return Ok(Integer::ZERO),
        Some(n) => k.min(n - k),
        None => k,
    };
    if k == 0 {
        return Ok(Integer::ONE);
    }
    budget.check_integer_bits(k as f64 * (n.log2() - (k as f64).log2() + 1.0))?;
    if let Some(n) = n.to_u64().filter(|n| n / 32 < k) {
        let exponent =
            |p| factorial_exponent(n, p) - factorial_exponent(k, p) - factorial_exponent(n - k, p);
        return from_prime_exponents(n, exponent, budget);
    }
    let factors: Vec<Integer> = (0..k).map(|i| n - Integer::from(i)).collect();
    Integer::product(&factors, budget)?.within(&factorial(k, budget)?, budget, Integer::div_exact)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn obey_their_recurrences() -> Result<()> {
        let budget = &Budget::default();
        for n in 1..70 {
            assert_eq!(factorial(n, budget)?, factorial(n - 1, budget)? * n as i64);
        }
        for (n, k) in (-20..140).flat_map(|n| (1..9).map(move |k| (Integer::small(n), k))) {
            let sum = binomial(&n, k, budget)? + binomial(&n, k - 1, budget)?;
            assert_eq!(binomial(&(n + 1), k, budget)?, sum);
        }
        assert_eq!(factorial(0, budget)?, binomial(&Integer::ZERO, 0, budget)?);
        Ok(())
    }
}
