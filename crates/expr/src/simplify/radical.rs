//! Products of rational powers of rational numbers, such as `Sqrt[14]/7` and `(-125)^(1/3)`.

use std::collections::BTreeMap;

use habicht_rings::{Budget, Integer, Rational, Result, primes};

use super::assemble;
use crate::{Expr, Number, sym};

/// Steps of Pollard's method spent on a radicand: enough for primes up to about 2^22.
const FACTORING_EFFORT: u64 = 1 << 11;
/// Above this size a radicand is only searched for small primes and for being a perfect power.
const FACTORING_BITS: u64 = 512;

/// The base and exponent of a radical.
pub(super) fn split(factor: &Expr) -> Option<(Rational, Rational)> {
    let (base, exponent) = factor.as_pair(sym::Power)?;
    let pair = (base.as_rational()?, exponent.as_rational()?);
    (!pair.0.is_zero() && !pair.1.is_integer()).then_some(pair)
}

/// A nonzero exact number to a fractional power, or `None` if that stays as it is written.
pub(super) fn of_number(
    base: &Number,
    exponent: Rational,
    budget: &Budget,
) -> Result<Option<Expr>> {
    let (re, im) = (base.real_value(), base.parts().1.real_value());
    let radicals = if im.is_zero() {
        vec![(re, exponent)]
    } else if let Some(root) = gaussian_sqrt(&re, &im).filter(|_| *exponent.denominator() == 2) {
        return Ok(Some(root.exact_power(exponent.numerator(), budget)?.into()));
    } else if re.is_zero() {
        vec![((-1).into(), &exponent * &Rational::new(im.signum(), 2)), (im.abs(), exponent)]
    } else {
        return Ok(None);
    };
    let (coefficient, mut factors) = normalise(&1.into(), radicals, budget)?;
    factors.sort_by(Expr::order);
    if !coefficient.is(1) {
        factors.insert(0, coefficient.into());
    }
    Ok(Some(assemble(sym::Times, factors)))
}

fn rational_sqrt(square: &Rational) -> Option<Rational> {
    let root = Rational::new(square.numerator().sqrt(), square.denominator().sqrt());
    (&root * &root == *square).then_some(root)
}

fn gaussian_sqrt(re: &Rational, im: &Rational) -> Option<Number> {
    let size = rational_sqrt(&(re * re + im * im))?;
    let x = rational_sqrt(&(&size + re).scale_by_two(-1))?;
    Some(Number::complex(x.clone().into(), (im / &x).scale_by_two(-1).into()))
}

/// Rewrites an exact nonzero `coefficient` times `radicals` as a coefficient and canonical
/// radicals.
pub(super) fn normalise(
    coefficient: &Number,
    radicals: Vec<(Rational, Rational)>,
    budget: &Budget,
) -> Result<(Number, Vec<Expr>)> {
    let mut half_turns = Rational::default();
    let mut exponents = Exponents::default();
    for (base, exponent) in radicals {
        if base.is_negative() {
            half_turns = half_turns + &exponent;
        }
        for (part, sign) in [(base.numerator(), 1), (base.denominator(), -1)] {
            for (factor, count) in factor(&part.abs(), exponent.denominator(), budget)? {
                exponents.add(factor, &exponent * &Rational::from(sign * count as i64));
            }
        }
    }
    let (re, im) = (coefficient.real_value(), coefficient.parts().1.real_value());
    let content = [re.numerator().gcd(im.numerator()), re.denominator().lcm(im.denominator())];
    let mut coefficient = coefficient.clone();
    let mut groups = BTreeMap::<Rational, Rational>::new();
    for (factor, exponent) in exponents.0 {
        let [up, down] = content.each_ref().map(|part| part.remove_factor(&factor).0 as i64);
        let total = exponent + Rational::from(up - down);
        let whole = total.trunc();
        coefficient = &coefficient
            * &Number::from(factor.clone()).exact_power(&(&whole - (up - down)), budget)?;
        let rest = total - Rational::from(whole);
        if !rest.is_zero() {
            let base = groups.entry(rest.abs()).or_insert(1.into());
            *base =
                &*base * &if rest.is_negative() { Rational::new(1, factor) } else { factor.into() };
        }
    }
    if re.is_zero() && *half_turns.denominator() > 2 {
        coefficient = &coefficient * &Number::i().conjugate();
        half_turns = half_turns + Rational::new(1, 2);
    }
    if half_turns.floor().is_odd() {
        coefficient = -&coefficient;
    }
    let half_turns = &half_turns - &Rational::from(half_turns.floor());
    let mut powers: Vec<_> = groups
        .into_iter()
        .map(|(exponent, base)| match base.recip() {
            Some(whole) if whole.is_integer() => (whole, -exponent),
            _ => (base, exponent),
        })
        .collect();
    if *half_turns.denominator() == 2 {
        coefficient = &coefficient * &Number::i();
    } else if let Some((base, _)) = powers.iter_mut().find(|(_, exponent)| *exponent == half_turns)
    {
        *base = -&*base;
    } else if !half_turns.is_zero() {
        powers.push(((-1).into(), half_turns));
    }
    let written = |(base, exponent): (Rational, Rational)| {
        Expr::simplified_call(sym::Power, vec![base.into(), exponent.into()])
    };
    Ok((coefficient, powers.into_iter().map(written).collect()))
}

/// Splits `n` as far as is quick, given that an `index`th root is to be taken.
fn factor(n: &Integer, index: &Integer, budget: &Budget) -> Result<Vec<(Integer, u64)>> {
    let (mut found, mut rest) = (vec![], n.clone());
    if n.bits() > FACTORING_BITS {
        for prime in primes::up_to(1 << 12).into_iter().map(Integer::from) {
            budget.check()?;
            let (count, cofactor) =
                budget.aside([rest.bits(); 2], [&rest, &prime], Integer::remove_factor)?;
            found.extend((count > 0).then_some((prime, count)));
            rest = cofactor;
        }
    }
    if rest.bits() <= FACTORING_BITS {
        found.extend(primes::factor(&rest, FACTORING_EFFORT, budget)?);
    } else {
        let index = index.to_u64().filter(|&index| index < rest.bits()).unwrap_or(1);
        let root = rest.root_within(index as u32, budget)?;
        found.push(if root.checked_pow(index, budget)? == rest {
            (root, index)
        } else {
            (rest, 1)
        });
    }
    Ok(found)
}

/// Coprime integers above 1 with their exponents. Most are primes, but some may resist factoring.
#[derive(Default)]
struct Exponents(Vec<(Integer, Rational)>);

impl Exponents {
    fn add(&mut self, factor: Integer, exponent: Rational) {
        let mut pending = vec![(factor, exponent)];
        while let Some((a, m)) = pending.pop() {
            let Some(index) = self.0.iter().position(|(b, _)| !a.gcd(b).is_one()) else {
                self.0.push((a, m));
                continue;
            };
            let (b, n) = self.0.swap_remove(index);
            let common = a.gcd(&b);
            let parts = [(a / &common, m.clone()), (b / &common, n.clone()), (common, m + n)];
            pending.extend(parts.into_iter().filter(|(part, _)| !part.is_one()));
        }
    }
}
