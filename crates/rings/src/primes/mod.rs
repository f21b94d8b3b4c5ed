//! Primality and the factoring of integers.

mod elliptic;
mod montgomery;

use crate::{Budget, Integer, Modulus, Result};
use std::cell::RefCell;

/// All primes up to and including `limit`.
pub fn up_to(limit: u64) -> Vec<u64> {
    let mut primes = Vec::new();
    let Ok(()) = each_up_to::<std::convert::Infallible>(limit, |p| {
        primes.push(p);
        Ok(())
    });
    primes
}

/// Visits them as the sieve finds them, so that an error stops it.
pub(crate) fn each_up_to<E>(
    limit: u64,
    mut visit: impl FnMut(u64) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    let mut composite = vec![false; limit.div_ceil(2) as usize];
    if limit >= 2 {
        visit(2)?;
    }
    for index in 1..composite.len() {
        if !composite[index] {
            let p = 2 * index + 1;
            visit(p as u64)?;
            composite.iter_mut().skip(p.saturating_mul(p) / 2).step_by(p).for_each(|c| *c = true);
        }
    }
    Ok(())
}

/// No composite below 2^64 is a strong pseudoprime to all of these bases.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

pub fn is_prime_word(n: u64) -> bool {
    if n < 2 || BASES.iter().any(|&p| n.is_multiple_of(p)) {
        return BASES.contains(&n);
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let start = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(modulus.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Exact below 2^64; beyond, the Baillie–PSW test, which no known composite passes.
pub fn is_prime(n: &Integer, budget: &Budget) -> Result<bool> {
    if let Some(word) = n.to_u64() {
        return Ok(is_prime_word(word));
    }
    if n.is_negative() || up_to(300).iter().any(|&p| Modulus::new(p).residue(n) == 0) {
        return Ok(false);
    }
    // One large modulus often serves many small calls.
    thread_local!(static LAST_PRIME: RefCell<Integer> = const { RefCell::new(Integer::ZERO) });
    if LAST_PRIME.with_borrow(|last| last == n) {
        return Ok(true);
    }
    let passes =
        passes_miller_rabin(n, budget)? && n.sqrt().pow(2) != *n && passes_lucas(n, budget)?;
    if passes {
        LAST_PRIME.set(n.clone());
    }
    Ok(passes)
}

fn passes_miller_rabin(n: &Integer, budget: &Budget) -> Result<bool> {
    let minus_one = n - 1;
    let (twos, odd) = minus_one.remove_factor(&Integer::small(2));
    let mut x = Integer::small(2).mod_pow(&odd, n, budget)?;
    if x.is_one() {
        return Ok(true);
    }
    for _ in 0..twos {
        if x == minus_one {
            return Ok(true);
        }
        budget.check()?;
        x = &x * &x % n;
    }
    Ok(false)
}

/// The extra strong Lucas test, with Q = 1 and the least P for which P^2 - 4 is a non-residue.
fn passes_lucas(n: &Integer, budget: &Budget) -> Result<bool> {
    let mut p = Integer::small(3);
    loop {
        match jacobi_symbol(&(&p * &p - 4), n, budget)? {
            -1 => break,
            0 => return Ok(false),
            _ => p += 1,
        }
    }
    let (twos, odd) = (n + 1).remove_factor(&Integer::small(2));
    let double = |v: &Integer| (v * v - 2).mod_floor(n);
    let (mut v, mut next) = (Integer::small(2), p.clone());
    for index in (0..odd.bits()).rev() {
        budget.check()?;
        let between = (&v * &next - &p).mod_floor(n);
        (v, next) = if odd.bit(index) { (between, double(&next)) } else { (double(&v), between) };
    }
    if (v == 2 || v == n - 2) && ((next * 2 - &p * &v) % n).is_zero() {
        return Ok(true);
    }
    for _ in 1..twos {
        if v.is_zero() {
            return Ok(true);
        }
        budget.check()?;
        v = double(&v);
    }
    Ok(false)
}

/// The Jacobi symbol (a/n), for odd positive `n`.
pub fn jacobi_symbol(a: &Integer, n: &Integer, budget: &Budget) -> Result<i32> {
    let low = |x: &Integer| x.limbs().next().unwrap_or(0);
    let (mut a, mut n, mut symbol) = (a.mod_floor(n), n.clone(), 1);
    while let Some(twos) = a.trailing_zeros() {
        budget.check()?;
        a = a >> twos;
        if (twos % 2 == 1 && matches!(low(&n) % 8, 3 | 5)) != (low(&a) & low(&n) & 2 != 0) {
            symbol = -symbol;
        }
        (a, n) = (n % &a, a);
    }
    Ok(if n.is_one() { symbol } else { 0 })
}

/// The least prime above `n`.
pub fn next_prime(n: &Integer, budget: &Budget) -> Result<Integer> {
    let mut candidate = n.clone().max(Integer::ONE) + 1;
    while !is_prime(&candidate, budget)? {
        candidate += 1;
    }
    Ok(candidate)
}

/// The factors of `|n|` with their exponents, ascending; none for 0 and 1.
///
/// Each split gets `effort` steps of Pollard's rho method, which finds primes up to about
/// `effort^2`. What resists stays as one composite factor; `u64::MAX` gives primes only, going
/// on to elliptic curves.
pub fn factor(n: &Integer, effort: u64, budget: &Budget) -> Result<Vec<(Integer, u64)>> {
    const TRIAL_BITS: u64 = 12;
    let mut found = Vec::new();
    let mut rest = n.abs();
    for p in (2..1 << TRIAL_BITS).filter(|&p| p < 4 || (p % 2 != 0 && p % 3 != 0)) {
        if rest < p * p {
            break;
        }
        budget.check()?;
        let (exponent, cofactor) =
            budget.aside([rest.bits(); 2], [&rest, &p.into()], Integer::remove_factor)?;
        found.extend((exponent > 0).then(|| (p.into(), exponent)));
        rest = cofactor;
    }
    let mut pending = Vec::from_iter((rest > 1).then_some((rest, 1)));
    while let Some((n, exponent)) = pending.pop() {
        if let Some((root, power)) = perfect_power(&n, n.bits() / TRIAL_BITS, budget)? {
            pending.push((root, exponent * power));
        } else if !is_prime(&n, budget)?
            && let Some(divisor) = divisor(&n, effort, budget)?
        {
            pending.extend([(n.div_exact(&divisor), exponent), (divisor, exponent)]);
        } else if let Some(known) = found.iter_mut().find(|(p, _)| *p == n) {
            known.1 += exponent;
        } else {
            found.push((n, exponent));
        }
    }
    found.sort();
    Ok(found)
}

fn divisor(n: &Integer, effort: u64, budget: &Budget) -> Result<Option<Integer>> {
    /// The steps of the rho method that cost about as much as the first curves.
    const BEFORE_CURVES: u64 = 1 << 11;
    if effort < u64::MAX {
        return pollard_rho(n, effort, budget);
    }
    // Curves would find all the primes of a small number at once.
    let steps = if n.bits() < 48 { effort } else { BEFORE_CURVES };
    pollard_rho(n, steps, budget)?.map_or_else(|| elliptic::divisor(n, budget), Ok).map(Some)
}

fn perfect_power(n: &Integer, most: u64, budget: &Budget) -> Result<Option<(Integer, u64)>> {
    for exponent in up_to(most) {
        budget.check()?;
        let root = n.root_within(exponent as u32, budget)?;
        if root.checked_pow(exponent, budget)? == *n {
            return Ok(Some((root, exponent)));
        }
    }
    Ok(None)
}

/// A proper divisor of the composite `n`, with Brent's cycle search and one gcd per batch.
fn pollard_rho(n: &Integer, effort: u64, budget: &Budget) -> Result<Option<Integer>> {
    let (mut spent, mut batch, mut increment) = (0, 64, 1);
    let (mut fixed, mut moving, mut steps) = (Integer::ZERO, Integer::small(2), 0u64);
    while spent < effort {
        let mut product = Integer::ONE;
        for _ in 0..batch {
            budget.check()?;
            steps += 1;
            if steps.is_power_of_two() {
                fixed = moving.clone();
            }
            moving = (&moving * &moving + increment) % n;
            product = product * (&moving - &fixed) % n;
        }
        spent += batch;
        let divisor = product.gcd(n);
        if divisor == *n {
            // All primes met their cycles in one batch: take another map and smaller batches.
            (increment, batch, steps) = (increment + 1, (batch / 4).max(1), 0);
        } else if !divisor.is_one() {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tests_agree_with_the_sieve_and_with_mersenne_primes() -> Result<()> {
        let budget = Budget::default();
        assert_eq!((0..=5003).filter(|&n| is_prime_word(n)).collect::<Vec<_>>(), up_to(5003));
        // Every 2^p - 1 is a strong pseudoprime to base 2, so this exercises the Lucas test.
        for p in up_to(130) {
            let expected = [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127].contains(&p);
            assert_eq!(is_prime(&((Integer::ONE << p) - 1), &budget)?, expected);
        }
        let googol = Integer::small(10).pow(100);
        assert_eq!(next_prime(&googol, &budget)?, googol + 267);
        Ok(())
    }

    #[test]
    fn curves_split_numbers_of_every_width() -> Result<()> {
        let (budget, mut random) = (&Budget::default(), crate::Random::new(1));
        let sizes =
            [[24, 25, 25], [14, 17, 18], [21, 21, 22], [30, 34, 64], [36, 44, 112], [26, 28, 202]];
        for bits in sizes.into_iter().chain([[25, 30, 300], [25, 25, 450], [24, 26, 600]]) {
            let mut prime = |bits: u64| {
                next_prime(&((Integer::ONE << bits) - random.bits(bits - 3) - 99), budget)
            };
            let mut planted =
                bits.into_iter().map(|bits| Ok((prime(bits)?, 1))).collect::<Result<Vec<_>>>()?;
            planted.sort();
            let n = planted.iter().fold(Integer::ONE, |n, (p, _)| n * p);
            assert_eq!(factor(&n, u64::MAX, budget)?, planted);
        }
        Ok(())
    }

    #[test]
    fn finds_planted_factors() -> Result<()> {
        let planted = [(2, 5), (4099, 1), (4111, 3), (1_000_003, 2), (2_147_483_647, 1)];
        let planted = planted.map(|(p, e)| (Integer::small(p), e));
        let n = planted.iter().fold(Integer::ONE, |n, (p, e)| n * p.pow(*e));
        assert_eq!(factor(&n, u64::MAX, &Budget::default())?, planted);
        Ok(())
    }
}
