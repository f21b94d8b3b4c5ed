//! Classical families of polynomials, as dense coefficient vectors.

use habicht_poly::Fraction;
use habicht_poly::PolyRing;
use habicht_rings::{Budget, Integer, Rational, Result, Ring, combinatorics, primes};

/// The product of `(1 - x^d)^mu(n/d)` as a power series, for the square-free kernel of `n > 0`.
pub fn cyclotomic(n: u64, budget: &Budget) -> Result<Vec<Integer>> {
    let primes: Vec<u64> = primes::factor(&n.into(), u64::MAX, budget)?
        .iter()
        .filter_map(|(p, _)| p.to_u64())
        .collect();
    let (kernel, degree) =
        primes.iter().fold((1, 1), |(kernel, degree), p| (kernel * p, degree * (p - 1)));
    budget.check_degree((degree * (n / kernel)) as f64)?;
    let mut series = vec![Integer::ZERO; degree as usize + 1];
    series[0] = Integer::small(if n == 1 { -1 } else { 1 });
    for subset in 0..1u32 << primes.len() {
        budget.check()?;
        let d = primes
            .iter()
            .enumerate()
            .fold(kernel, |d, (i, p)| if subset >> i & 1 == 1 { d / p } else { d })
            as usize;
        if subset.count_ones() % 2 == 0 {
            (d..series.len()).rev().for_each(|i| series[i] = &series[i] - &series[i - d]);
        } else {
            (d..series.len()).for_each(|i| series[i] = &series[i] + &series[i - d]);
        }
    }
    let step = (n / kernel) as usize;
    Ok((0..=degree as usize * step)
        .map(|i| if i % step == 0 { series[i / step].clone() } else { Integer::ZERO })
        .collect())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Orthogonal {
    ChebyshevT,
    ChebyshevU,
    Hermite,
    Laguerre,
    Legendre,
}

/// Integer coefficients and their denominator. The family's differential equation gives each
/// coefficient from the one above.
pub fn orthogonal(family: Orthogonal, n: u64, budget: &Budget) -> Result<(Vec<Integer>, Integer)> {
    use Orthogonal::*;
    budget.check_degree(n as f64)?;
    budget.check_bytes(
        (n as f64).powi(2)
            * if matches!(family, Hermite | Laguerre) {
                (n as f64 + 1.0).log2() / 16.0
            } else {
                0.125
            },
    )?;
    let (mut coefficient, denominator) = match family {
        ChebyshevT => (Integer::ONE << n.saturating_sub(1), Integer::ONE),
        ChebyshevU | Hermite => (Integer::ONE << n, Integer::ONE),
        Laguerre => (Integer::small(1 - 2 * (n % 2) as i64), combinatorics::factorial(n, budget)?),
        Legendre => (combinatorics::binomial(&(2 * n).into(), n, budget)?, Integer::ONE << n),
    };
    let (mut all, n, step) =
        (vec![Integer::ZERO; n as usize + 1], n as i64, if family == Laguerre { 1 } else { 2 });
    all[n as usize] = coefficient.clone();
    for k in (0..=n - step).rev().step_by(step as usize) {
        budget.check()?;
        let above = (k + 1) * (k + step);
        let ratio = Rational::new(
            -above,
            (n - k)
                * match family {
                    ChebyshevT => n + k,
                    ChebyshevU => n + k + 2,
                    Hermite => 2,
                    Laguerre => 1,
                    Legendre => n + k + 1,
                },
        );
        coefficient = (coefficient * ratio.numerator()).div_exact(ratio.denominator());
        all[k as usize] = coefficient.clone();
    }
    Ok((all, denominator))
}

/// The sum of `Binomial[n + a, n - k] (-x)^k / k!`, by Horner's rule.
pub fn generalized_laguerre(
    ring: &PolyRing,
    n: u64,
    a: &Fraction,
    x: &Fraction,
) -> Result<Fraction> {
    ring.budget().check_degree(n as f64)?;
    let (below, parts) = Fraction::clear_denominators(ring, &[a.clone(), x.clone()])?;
    let (mut sum, mut rising, mut binomial) = (ring.one(), ring.one(), Integer::ONE);
    for k in (1..=n).rev() {
        rising = ring.mul(&rising, &ring.add(&parts[0], &below.scale(&k.into())))?;
        binomial = binomial * Integer::from(k) / Integer::from(n - k + 1);
        sum = ring.sub(&rising.scale(&binomial), &ring.mul(&sum, &parts[1])?);
    }
    Ok(Fraction::new(sum, ring.pow(&below, n)?.scale(&combinatorics::factorial(n, ring.budget())?)))
}
