//! Products: fold the numbers, sort, and merge equal bases.

use habicht_rings::{Budget, Rational, Result};

use super::{assemble, flattened, radical};
use crate::{Expr, Number, inexact, numeric, sym};

pub(super) fn product(operands: &[Expr], budget: &Budget) -> Result<Expr> {
    if let Some(folded) = inexact::arithmetic::fold_factors(operands, budget)? {
        return product(&folded, budget);
    }
    let (mut numbers, mut factors, mut infinities) = (vec![], vec![], vec![]);
    for factor in flattened(sym::Times, operands) {
        match factor {
            Expr::Number(number) => numbers.push(number),
            Expr::Symbol(sym::Indeterminate) => return Ok(factor.clone()),
            _ if factor.has_head(sym::DirectedInfinity) => infinities.push(factor),
            _ => factors.push(factor.clone()),
        }
    }
    let mut coefficient = multiply(&numbers, budget)?;
    if !infinities.is_empty() {
        return infinite_product(coefficient, factors, &infinities, budget);
    }
    if coefficient.is_zero() || factors.is_empty() {
        return Ok(coefficient.into());
    }
    if !coefficient.is_exact() {
        let precision = coefficient.working_precision();
        for factor in std::mem::take(&mut factors) {
            match numeric::approximate(&factor, precision, budget)? {
                Some(value) => coefficient = &coefficient * &value,
                None => factors.push(factor),
            }
        }
    }
    factors.sort_by(Expr::order);
    if let Some(mut merged) = merge_bases(&factors, budget)? {
        merged.push(coefficient.into());
        return Expr::try_times(&merged, budget);
    }
    if coefficient.is_exact()
        && factors.first().is_some_and(|f| f.split_exponent().0.as_number().is_some())
    {
        let (radicals, others): (Vec<_>, _) =
            factors.into_iter().partition(|f| radical::split(f).is_some());
        factors = others;
        if !radicals.is_empty() {
            let radicals = radicals.iter().filter_map(radical::split).collect();
            let (outside, inside) = radical::normalise(&coefficient, radicals, budget)?;
            coefficient = outside;
            factors.extend(inside);
            factors.sort_by(Expr::order);
        }
        absorb_into_exponents(&mut coefficient, &mut factors, budget)?;
    }
    // -1 distributes over a lone sum, and -1/n hands its sign to it.
    if let [sum] = &mut factors[..]
        && sum.has_head(sym::Plus)
        && coefficient.as_rational().is_some_and(|c| *c.numerator() == -1)
    {
        *sum = negated_sum(sum, budget)?;
        coefficient = -&coefficient;
    }
    if !coefficient.is(1) {
        factors.insert(0, coefficient.into());
    }
    Ok(assemble(sym::Times, factors))
}

/// Multiplies in a balanced tree, which keeps a long product of integers fast.
fn multiply(numbers: &[&Number], budget: &Budget) -> Result<Number> {
    if numbers.len() < 2 {
        return Ok(numbers.first().map_or(1.into(), |&only| only.clone()));
    }
    let (left, right) = numbers.split_at(numbers.len().div_ceil(2));
    let (left, right) = (multiply(left, budget)?, multiply(right, budget)?);
    budget.check_integer_bits((left.bits() + right.bits()) as f64)?;
    left.within(&right, budget, |a, b| a * b)
}

/// The sorted `factors` with equal bases merged, or `None` if all bases differ.
fn merge_bases(factors: &[Expr], budget: &Budget) -> Result<Option<Vec<Expr>>> {
    let same_base = |a: &Expr, b: &Expr| a.split_exponent().0 == b.split_exponent().0;
    if !factors.windows(2).any(|pair| same_base(&pair[0], &pair[1])) {
        return Ok(None);
    }
    let merge = |run: &[Expr]| {
        if let [only] = run {
            return Ok(only.clone());
        }
        let exponents =
            run.iter().map(|factor| factor.split_exponent().1.cloned().unwrap_or(1.into()));
        run[0]
            .split_exponent()
            .0
            .try_power(&Expr::try_plus(&Vec::from_iter(exponents), budget)?, budget)
    };
    factors.chunk_by(same_base).map(merge).collect::<Result<_>>().map(Some)
}

/// `4 2^n` is `2^(2 + n)`.
fn absorb_into_exponents(
    coefficient: &mut Number,
    factors: &mut [Expr],
    budget: &Budget,
) -> Result<()> {
    for factor in factors {
        if let (Expr::Number(Number::Integer(base)), Some(exponent)) = factor.split_exponent()
            && *base > 1
            && exponent.as_number().is_none()
            && let Some(value) = coefficient.as_rational()
        {
            let (up, top) = value.numerator().remove_factor(base);
            let (down, bottom) = value.denominator().remove_factor(base);
            if up != down {
                let exponent =
                    Expr::try_plus(&[(up as i64 - down as i64).into(), exponent.clone()], budget)?;
                *factor = Expr::simplified_call(sym::Power, vec![base.clone().into(), exponent]);
                *coefficient = Rational::new(top, bottom).into();
            }
        }
    }
    Ok(())
}

fn negated_sum(sum: &Expr, budget: &Budget) -> Result<Expr> {
    if let Some(packed) = sum.as_packed() {
        return Ok(packed.negated());
    }
    let terms = sum.args().iter().map(|term| Expr::try_times(&[(-1).into(), term.clone()], budget));
    Expr::try_plus(&terms.collect::<Result<Vec<_>>>()?, budget)
}

/// Numbers only turn an infinity; what is not known to be a number stays as a factor.
fn infinite_product(
    coefficient: Number,
    factors: Vec<Expr>,
    infinities: &[&Expr],
    budget: &Budget,
) -> Result<Expr> {
    if coefficient.is_zero() {
        return Ok(sym::Indeterminate.into());
    }
    if infinities.iter().any(|infinity| infinity.length() != 1) {
        return Ok(Expr::complex_infinity());
    }
    let mut direction: Vec<_> =
        infinities.iter().map(|infinity| infinity.args()[0].clone()).collect();
    let mut symbolic = vec![];
    for factor in factors.into_iter().chain([coefficient.into()]) {
        match (numeric::sign(&factor, budget)?, &factor) {
            (Some(sign), _) => direction.push(sign.into()),
            (None, Expr::Number(z)) => {
                direction.push(factor.clone() / Expr::from(z * &z.conjugate()).sqrt())
            }
            _ => symbolic.push(factor),
        }
    }
    let infinity = Expr::call(sym::DirectedInfinity, [Expr::try_times(&direction, budget)?]);
    let mut factors = Expr::try_times(&symbolic, budget)?.operands(sym::Times).to_vec();
    factors.retain(|factor| !factor.is_one());
    factors.push(infinity);
    Ok(assemble(sym::Times, factors))
}
