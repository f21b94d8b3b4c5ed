//! The integers c(d) with s_d = c(d) (α - β)^((m-d)(n-d)), for m >= n >= d (equation 4).

use habicht_rings::combinatorics::{binomial, from_prime_exponents};
use habicht_rings::{Budget, Integer, Rational, Result};

/// The numerator and denominator of `v(d)` in equation 18, as factors. For 0 < d < n it turns the
/// ratio c(d)/c(d+1) into c(d-1)/c(d); the first ratio, c(n-1)/c(n), is Binomial[m, n - 1].
pub fn second_ratio(m: usize, n: usize, d: usize) -> [[Integer; 4]; 2] {
    let (m, n, d) = (m as i128, n as i128, d as i128);
    let width = m + n - 2 * d;
    [[d, m - d, n - d, m + n - d], [width - 1, width, width, width + 1]]
        .map(|factors| factors.map(Integer::from))
}

pub fn as_fraction(factors: [[Integer; 4]; 2]) -> Rational {
    let [above, below] =
        factors.map(|all| all.into_iter().fold(Integer::ONE, |product, factor| product * factor));
    Rational::new(above, below)
}

/// The exponent of the prime `p` in 0! 1! … (k-1)!.
fn superfactorial_exponent(k: u64, p: u64) -> i128 {
    let powers = std::iter::successors(Some(p), |q| q.checked_mul(p)).take_while(|&q| q < k);
    powers
        .map(|q| (i128::from(q), i128::from(k / q)))
        .map(|(q, t)| q * t * (t - 1) / 2 + t * (i128::from(k) - t * q))
        .sum()
}

/// c(d), and c(d-1)/c(d) if d > 0.
pub fn constant_and_ratio(
    m: usize,
    n: usize,
    d: usize,
    budget: &Budget,
) -> Result<(Integer, Rational)> {
    if d == 0 {
        return Ok((Integer::ONE, Rational::ONE));
    }
    budget.check_integer_bits(d as f64 * (n - d) as f64)?;
    if (m + n) as f64 > 4.0 * (n as f64).powi(2) {
        // Sieving up to m would cost more than these few steps.
        let (mut constant, mut ratio) =
            (Rational::ONE, Rational::from(binomial(&m.into(), n as u64 - 1, budget)?));
        for above in (d..n).rev() {
            budget.check_integer_bits(constant.numerator().bits() as f64)?;
            constant = constant * &ratio;
            ratio = ratio * as_fraction(second_ratio(m, n, above));
        }
        return Ok((constant.into_parts().0, ratio));
    }
    budget.check_list_length((m + n) as f64 / 16.0)?;
    let exponent = |p: u64, d: usize| {
        let sum =
            |all: &[usize]| all.iter().map(|&k| superfactorial_exponent(k as u64, p)).sum::<i128>();
        sum(&[d, m + n - d, m - d, n - d]) - sum(&[m + n - 2 * d, m, n])
    };
    let product = |exponent: &dyn Fn(u64) -> i128| {
        from_prime_exponents((m + n) as u64, |p| exponent(p).max(0) as u64, budget)
    };
    let change = |p: u64| exponent(p, d - 1) - exponent(p, d);
    Ok((product(&|p| exponent(p, d))?, Rational::new(product(&change)?, product(&|p| -change(p))?)))
}

/// Theorem 12's integers c_0 … c_d, for d < min(m, n): S_d of `(x - α)^m` and `(x - β)^n` is
/// `(α - β)^((m-d)(n-d))` times the sum of `c_j (x - α)^j (x - β)^(d-j)`.
pub fn bernstein_coefficients(
    m: usize,
    n: usize,
    d: usize,
    budget: &Budget,
) -> Result<Vec<Integer>> {
    let principal = constant_and_ratio(m.max(n), m.min(n), d, budget)?.0;
    budget.check_bytes(principal.bits() as f64 / 8.0 * d as f64)?;
    let choose = |top: usize| binomial(&top.into(), d as u64, budget);
    let mut all = vec![(principal * choose(m - 1)?).div_exact(&choose(m + n - d - 1)?)];
    for j in 0..d {
        budget.check()?;
        let [above, below] = [(d - j, n - d + j), (j + 1, m - 1 - j)]
            .map(|(a, b)| Integer::from(a as u128 * b as u128));
        all.push((&all[j] * above).div_exact(&below));
    }
    Ok(all)
}
