use habicht_rings::{number_theory, primes};

use super::integers::gaussian_parts;
use super::integers::operand;
use crate::language::comparison::floor;
use crate::prelude::*;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "PrimeQ",
        1..=1,
        |evaluator, args| Ok(is_irreducible(evaluator, &args[0])?.into()),
    )
    .with(Attributes::Listable)
    .usage("PrimeQ[n] tells whether n or -n is a prime, or a complex n is a Gaussian one.")
    .examples(&[("PrimeQ[{2^61 - 1, 561, x}]", "{True, False, False}")]),
    Builtin::new("CompositeQ", 1..=1, |evaluator, args| {
        let is_large = gaussian_parts(&args[0]).is_some_and(|[re, im]| re.abs() + im.abs() > 1);
        Ok((is_large && !is_irreducible(evaluator, &args[0])?).into())
    })
    .with(Attributes::Listable)
    .usage("CompositeQ[n] tells whether an integer, or a Gaussian one, has a proper divisor.")
    .examples(&[("CompositeQ[{1, 2, 4}]", "{False, False, True}")]),
    Builtin::new("NextPrime", 1..=2, next_prime)
        .with(Attributes::Listable)
        .usage(
            "NextPrime[x] is the least prime above x.\n\
             NextPrime[x, k] is the kth prime above x, or below it if k is negative.",
        )
        .examples(&[("{NextPrime[100], NextPrime[100, -1]}", "{101, 97}")]),
    Builtin::new("Prime", 1..=1, prime)
        .with(Attributes::Listable)
        .usage("Prime[n] is the nth prime.")
        .examples(&[("Prime[{1, 10, 10^6}]", "{2, 29, 15485863}")]),
    Builtin::new("PrimePi", 1..=1, prime_pi)
        .with(Attributes::Listable)
        .usage("PrimePi[x] is the number of primes up to x.")
        .examples(&[("PrimePi[10^6]", "78498")]),
    Builtin::new("FactorInteger", 1..=1, factor_integer)
        .with(Attributes::Listable)
        .usage(
            "FactorInteger[n] lists the primes of an integer or a fraction with their exponents. \
             It uses elliptic curves, which find primes of up to about 30 digits.",
        )
        .examples(&[("FactorInteger[-360/7]", "{{-1, 1}, {2, 3}, {3, 2}, {5, 1}, {7, -1}}")]),
    Builtin::new("Divisors", 1..=1, |evaluator, args| {
        Ok(Expr::list(number_theory::divisors(nonzero(args, 0)?, evaluator.budget())?))
    })
    .with(Attributes::Listable)
    .usage("Divisors[n] lists the positive divisors of n.")
    .examples(&[("Divisors[12]", "{1, 2, 3, 4, 6, 12}")]),
    Builtin::new("DivisorSigma", 2..=2, divisor_sigma)
        .with(Attributes::Listable)
        .usage("DivisorSigma[k, n] adds the kth powers of the divisors of n.")
        .examples(&[("DivisorSigma[{0, 1}, 12]", "{6, 28}")]),
    Builtin::new("EulerPhi", 1..=1, |evaluator, args| {
        Ok(number_theory::euler_phi(operand(args, 0)?, evaluator.budget())?.into())
    })
    .with(Attributes::Listable)
    .usage("EulerPhi[n] counts the integers from 1 to n that are coprime to n.")
    .examples(&[("EulerPhi[100]", "40")]),
    Builtin::new("MoebiusMu", 1..=1, moebius_mu)
        .with(Attributes::Listable)
        .usage("MoebiusMu[n] is (-1)^k for a product of k distinct primes, and otherwise 0.")
        .examples(&[("MoebiusMu[{6, 12, 30}]", "{1, 0, -1}")]),
    Builtin::new("JacobiSymbol", 2..=2, jacobi_symbol)
        .with(Attributes::Listable)
        .usage("JacobiSymbol[a, n] is the Jacobi symbol, for an odd positive n.")
        .examples(&[("JacobiSymbol[{2, 3}, 7]", "{1, -1}")]),
];

fn is_prime(evaluator: &Evaluator, n: &Expr) -> Outcome<bool> {
    Ok(n.as_integer().map_or(Ok(false), |n| primes::is_prime(&n.abs(), evaluator.budget()))?)
}

fn nonzero<'a>(args: &'a Args, index: usize) -> Outcome<&'a Integer> {
    Some(operand(args, index)?).filter(|n| !n.is_zero()).or_stay()
}

/// The negatives of primes count as primes.
fn next_prime(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let steps = if args.len() > 1 { args.small_integer(1)? } else { 1 };
    if steps == 0 {
        return Err(args.wrong(1, "intnz", "a nonzero integer"));
    }
    let mut n = floor(evaluator, &(args[0].clone() * steps.signum().into()))?.or_stay()?;
    for _ in 0..steps.abs() {
        evaluator.tick()?;
        n = match number_theory::previous_prime(&-&n, evaluator.budget())? {
            Some(prime) => -prime,
            None => primes::next_prime(&n.max(Integer::ZERO), evaluator.budget())?,
        };
    }
    Ok((n * steps.signum()).into())
}

fn prime(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let index = operand(args, 0)?
        .to_u64()
        .filter(|&index| index > 0)
        .ok_or_else(|| args.wrong(0, "intpp", "a positive machine-sized integer"))?;
    Ok(number_theory::nth_prime(index, evaluator.budget())?.into())
}

fn prime_pi(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let bound = floor(evaluator, &args[0])?.or_stay()?.max(Integer::ZERO);
    let bound = bound.to_u64().ok_or_else(|| args.wrong(0, "largp", "below 2^64"))?;
    Ok(number_theory::prime_count(bound, evaluator.budget())?.into())
}

fn factor_integer(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    args[0].as_number().or_stay()?;
    let n =
        args[0].as_rational().ok_or_else(|| args.wrong(0, "exact", "an integer or a fraction"))?;
    let mut factors =
        Vec::from_iter((n.signum() < 1 || n.is_one()).then(|| (Integer::from(n.signum()), 1)));
    for (part, sign) in [(n.numerator(), 1), (n.denominator(), -1)] {
        factors.extend(
            primes::factor(part, u64::MAX, evaluator.budget())?
                .into_iter()
                .map(|(prime, count)| (prime, sign * count as i64)),
        );
    }
    factors.sort();
    Ok(Expr::list(factors.into_iter().map(|(prime, count)| Expr::list([prime, count.into()]))))
}

fn divisor_sigma(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let (n, budget) = (nonzero(args, 1)?, evaluator.budget());
    if args[0].as_integer().is_some() {
        // The sum is a product of geometric ones, however many divisors there are.
        let geometric = |(prime, count): (Integer, u64)| {
            let ratio = Expr::from(prime).try_power(&args[0], budget)?;
            if ratio.is_one() {
                return Ok((count + 1).into());
            }
            Ok((ratio.try_power(&(count + 1).into(), budget)? - 1.into()) / (ratio - 1.into()))
        };
        return Expr::try_call(
            sym::Times,
            primes::factor(n, u64::MAX, budget)?.into_iter().map(geometric),
        );
    }
    let divisors = number_theory::divisors(n, budget)?;
    Ok(Expr::call(
        sym::Plus,
        divisors
            .into_iter()
            .map(|divisor| Expr::call(sym::Power, [divisor.into(), args[0].clone()])),
    ))
}

fn moebius_mu(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let n = operand(args, 0)?;
    // A square may show at once in a number that resists factoring.
    if primes::factor(n, 0, evaluator.budget())?.iter().any(|(_, count)| *count > 1) {
        return Ok(0.into());
    }
    let factors = primes::factor(n, u64::MAX, evaluator.budget())?;
    Ok(factors
        .iter()
        .fold(n.signum().abs(), |mu, (_, count)| if *count > 1 { 0 } else { -mu })
        .into())
}

fn jacobi_symbol(evaluator: &mut Evaluator, args: &Args) -> Outcome {
    let n = Some(operand(args, 1)?)
        .filter(|n| n.is_positive() && n.is_odd())
        .ok_or_else(|| args.wrong(1, "odd", "an odd positive integer"))?;
    Ok(primes::jacobi_symbol(operand(args, 0)?, n, evaluator.budget())?.into())
}

/// Among the integers, or the Gaussian ones if `z` is complex.
fn is_irreducible(evaluator: &Evaluator, z: &Expr) -> Outcome<bool> {
    match gaussian_parts(z).filter(|[_, im]| !im.is_zero()) {
        None => is_prime(evaluator, z),
        Some([re, im]) if re.is_zero() => {
            Ok(im.abs().mod_floor(&4.into()) == 3 && is_prime(evaluator, &im.into())?)
        }
        Some([re, im]) => is_prime(evaluator, &(re.pow(2) + im.pow(2)).into()),
    }
}
