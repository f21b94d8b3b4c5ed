//! Elementary number theory beyond primality: digits, divisors, counting primes, approximation.

use crate::{Budget, Error, Integer, Rational, Result, primes};

/// The digits of `|n|` in a base above 1, most significant first; none for zero.
pub fn digits(n: &Integer, base: &Integer, budget: &Budget) -> Result<Vec<Integer>> {
    budget.check_list_length(n.bits() as f64 / base.log2())?;
    let mut powers = vec![base.clone()];
    while let Some(last) = powers.last().filter(|last| 2 * last.bits() - 1 <= n.bits()) {
        powers.push(last.checked_pow(2, budget)?);
    }
    let mut pieces = vec![n.abs()];
    for power in powers.iter().rev() {
        let halves = pieces.iter().map(|piece| {
            budget
                .check()
                .and_then(|()| piece.within(power, budget, |a, b| <[_; 2]>::from(a.div_rem(b))))
        });
        pieces = halves
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .skip_while(Integer::is_zero)
            .collect();
    }
    Ok(pieces)
}

/// The number of digits of `|n|` in a base above 1.
pub fn digit_count(n: &Integer, base: &Integer) -> u64 {
    if n.is_zero() {
        return 0;
    }
    let estimate = n.log2() / base.log2();
    let nearest = estimate.round() as u64;
    // Each logarithm is off by a few units in its last place, a thousandth of this margin.
    if (estimate - nearest as f64).abs() > 1e-12 * (1.0 + estimate) {
        estimate as u64 + 1
    } else {
        nearest + u64::from(n.abs() >= base.pow(nearest))
    }
}

/// The positive divisors of a nonzero `n`, ascending.
pub fn divisors(n: &Integer, budget: &Budget) -> Result<Vec<Integer>> {
    let factors = primes::factor(n, u64::MAX, budget)?;
    budget.check_list_length(factors.iter().map(|(_, count)| *count as f64 + 1.0).product())?;
    let mut found = vec![Integer::ONE];
    for (prime, count) in factors {
        for index in 0..found.len() * count as usize {
            budget.check()?;
            found.push(&found[index] * &prime);
        }
    }
    found.sort();
    Ok(found)
}

pub fn euler_phi(n: &Integer, budget: &Budget) -> Result<Integer> {
    Ok(primes::factor(n, u64::MAX, budget)?
        .iter()
        .fold(n.abs(), |phi, (prime, _)| phi / prime * (prime - 1)))
}

/// The number of primes up to `n`, by sieving the counts at the values `n/k` in `O(n^(3/4))` steps.
pub fn prime_count(n: u64, budget: &Budget) -> Result<u64> {
    let root = n.isqrt();
    budget.check_list_length(root as f64)?;
    // `small[v]` and `large[k]` count what is left of `2..=v` and of `2..=n/k`.
    let mut small: Vec<_> = (0..=root).map(|v| v.saturating_sub(1)).collect();
    let mut large: Vec<_> = (0..=root.max(1)).map(|k| (n / k.max(1)).saturating_sub(1)).collect();
    for p in 2..=root {
        let below = small[p as usize - 1];
        if small[p as usize] == below {
            continue;
        }
        budget.check()?;
        for k in 1..=root.min(n / (p * p)) {
            large[k as usize] -=
                if k * p <= root { large[(k * p) as usize] } else { small[(n / (k * p)) as usize] }
                    - below;
        }
        for v in (p * p..=root).rev() {
            small[v as usize] -= small[(v / p) as usize] - below;
        }
    }
    Ok(large[1])
}

/// The prime with this positive index.
pub fn nth_prime(index: u64, budget: &Budget) -> Result<Integer> {
    const FEW_STEPS: u64 = 1 << 10;
    let (mut bound, mut count) = (0_u64, 0);
    // Newton's method on the count, aimed a little short; the rest is walked.
    while count >= index || index - count > FEW_STEPS {
        let gap = (bound.max(index) as f64).ln();
        bound =
            (bound as f64 + (index as f64 - count as f64 - FEW_STEPS as f64 / 2.0) * gap) as u64;
        count = prime_count(bound, budget)?;
    }
    (count..index).try_fold(bound.into(), |prime, _| primes::next_prime(&prime, budget))
}

/// The greatest prime below `n`, if there is one.
pub fn previous_prime(n: &Integer, budget: &Budget) -> Result<Option<Integer>> {
    let mut candidate = n - 1;
    while candidate > 1 && !primes::is_prime(&candidate, budget)? {
        candidate -= 1;
    }
    Ok((candidate > 1).then_some(candidate))
}

/// The Fibonacci numbers with indices `n` and `n + 1`, by doubling.
pub fn fibonacci(n: u64, budget: &Budget) -> Result<(Integer, Integer)> {
    budget.check_integer_bits(0.7 * n as f64)?;
    if n == 0 {
        return Ok((Integer::ZERO, Integer::ONE));
    }
    let (a, b) = fibonacci(n / 2, budget)?;
    budget.check()?;
    let (even, odd) = a.within(&b, budget, |a, b| (a * ((b << 1) - a), a * a + b * b))?;
    Ok(if n.is_multiple_of(2) { (even, odd) } else { (odd.clone(), even + odd) })
}

/// The least solution that is not negative of some congruences, each a remainder and a positive
/// modulus, and the period of the solutions; `None` if there is none.
pub fn chinese_remainder<'a>(
    congruences: impl Iterator<Item = (&'a Integer, &'a Integer)>,
    budget: &Budget,
) -> Result<Option<(Integer, Integer)>> {
    let (mut x, mut period) = (Integer::ZERO, Integer::ONE);
    for (remainder, modulus) in congruences {
        budget.check()?;
        let (common, inverse, _) = period.mod_floor(modulus).extended_gcd(modulus);
        let Some(gap) = (remainder - &x).checked_div_exact(&common) else { return Ok(None) };
        let step = modulus / common;
        x += (gap * inverse).mod_floor(&step) * &period;
        period *= step;
    }
    Ok(Some((x, period)))
}

/// Coprime integers above 1, of whose powers each of some positive integers is a product.
pub fn coprime_base(mut pending: Vec<Integer>, budget: &Budget) -> Result<Vec<Integer>> {
    pending.sort();
    let mut base: Vec<Integer> = Vec::new();
    while let Some(number) = pending.pop() {
        budget.check()?;
        if let Some(place) = base.iter().position(|other| !other.gcd(&number).is_one()) {
            let other = base.swap_remove(place);
            let common = other.gcd(&number);
            pending.extend([
                number.remove_factor(&common).1,
                other.remove_factor(&common).1,
                common,
            ]);
        } else if !number.is_one() {
            base.push(number);
        }
    }
    Ok(base)
}

/// The fraction with the least denominator from `low` to `high`, by their continued fractions.
pub fn simplest_between(low: &Rational, high: &Rational, budget: &Budget) -> Result<Rational> {
    let (mut low, mut high) = (low.clone(), high.clone());
    let (mut previous, mut last) = ([Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]);
    loop {
        budget.check()?;
        let ends = Rational::from(low.ceil()) <= high;
        let quotient =
            if ends { low.ceil().max(high.floor().min(Integer::ZERO)) } else { low.floor() };
        let next = [0, 1].map(|i| &quotient * &last[i] + &previous[i]);
        if ends {
            let [top, bottom] = next;
            return Ok(Rational::new(top, bottom));
        }
        let turned = |end: &Rational| {
            (end - &Rational::from(quotient.clone())).recip().ok_or(Error::DivisionByZero)
        };
        (low, high, previous, last) = (turned(&high)?, turned(&low)?, last, next);
    }
}

/// The logarithm of `x` to the `base`, if both are positive and it is rational. This is Euclid's
/// algorithm on the exponents, which ends because powers of one number divide each other.
pub fn rational_log(x: &Rational, base: &Rational) -> Option<Rational> {
    fn of_integers(x: &Integer, base: &Integer) -> Option<Rational> {
        if x.is_one() || base.is_one() {
            return (!base.is_one()).then(Rational::default);
        }
        match x.remove_factor(base) {
            (0, _) if x > base || base.checked_div_exact(x).is_none() => None,
            (0, _) => of_integers(base, x)?.recip(),
            (count, rest) => {
                Some(of_integers(&rest, base).filter(|_| rest < *base)? + Rational::from(count))
            }
        }
    }
    (x.signum() > 0 && base.signum() > 0).then_some(())?;
    let one = Rational::from(1);
    let large =
        |r: &Rational| if *r < one { r.recip().map(|r| (r, -1)) } else { Some((r.clone(), 1)) };
    let ((x, up), (base, down)) = (large(x)?, large(base)?);
    let log = of_integers(x.numerator(), base.numerator())?;
    let agrees = x.is_integer() && base.is_integer()
        || of_integers(x.denominator(), base.denominator())? == log;
    agrees.then(|| log * Rational::from(up * down))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_definitions() {
        let (budget, sieve) = (&Budget::default(), primes::up_to(40_000));
        for n in (0..300).chain([999, 1000, 39_999]) {
            assert_eq!(prime_count(n, budget).unwrap(), sieve.partition_point(|&p| p <= n) as u64);
            assert_eq!(nth_prime(n / 10 + 1, budget).unwrap(), sieve[n as usize / 10] as i64);
            let (big, ten) = (Integer::from(n + 1).pow(9), Integer::from(10));
            assert_eq!(
                digits(&big, &ten, budget)
                    .unwrap()
                    .iter()
                    .map(Integer::to_string)
                    .collect::<String>(),
                big.to_string()
            );
            assert_eq!(digit_count(&big, &ten), big.to_string().len() as u64);
            let all = divisors(&(n + 1).into(), budget).unwrap();
            assert_eq!(
                all,
                Vec::from_iter((1..=n + 1).filter(|d| (n + 1) % d == 0).map(Integer::from))
            );
            assert_eq!(
                all.iter().fold(Integer::ZERO, |sum, d| sum + euler_phi(d, budget).unwrap()),
                n as i64 + 1
            );
            let ((a, b), (c, d)) =
                (fibonacci(n, budget).unwrap(), fibonacci(n + 1, budget).unwrap());
            assert_eq!((b.clone(), a + b), (c, d));
            let (low, high) =
                (Rational::new(n as i64 - 150, 97), Rational::new(n as i64 - 149, 97));
            let least =
                (1..).find(|&q| (&low * &q.into()).ceil() <= (&high * &q.into()).floor()).unwrap();
            assert_eq!(*simplest_between(&low, &high, budget).unwrap().denominator(), least);
        }
    }
}
