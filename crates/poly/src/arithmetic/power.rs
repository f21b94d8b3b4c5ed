//! Powers of sparse polynomials.

use crate::sparse::{Poly, PolyRing, check_exponent};
use habicht_rings::{Domain, Integer, Product, Result, Ring, with_scalars};
use std::collections::BTreeMap;

pub fn power(ring: &PolyRing, base: &Poly, exponent: u64) -> Result<Poly> {
    match exponent {
        0 => return Ok(ring.one()),
        _ if exponent == 1 || base.is_zero() => return Ok(base.clone()),
        _ => {}
    }
    let highest = base.degrees().into_iter().max().unwrap_or(0);
    check_exponent(u128::from(highest) * u128::from(exponent))?;
    if let [coefficient] = base.coefficients() {
        let coefficient = with_scalars!(ring.scalars(), |scalars| {
            scalars.pow(&scalars.integer(coefficient), exponent).map(Into::<Integer>::into)?
        });
        let exponents: Vec<u64> = base.exponents(0).map(|e| e * exponent).collect();
        return Ok(Poly::from_terms(ring.variables(), [(exponents, coefficient)]));
    }
    let terms = term_bound(base, exponent);
    // Modulo a number below the exponent, most of the multinomial coefficients vanish.
    if exponent > 3 && ring.base().keeps_nonzero(exponent) {
        let bits = ring.base().bits(exponent as f64 * base.log2_norm());
        ring.budget().check_terms(terms)?;
        ring.budget().check_bytes(terms * (24.0 + bits / 12.0))?;
    }
    let costs = ring.budget().costs();
    let half_terms = term_bound(base, exponent / 2);
    let squaring = (half_terms * half_terms).min(costs.squaring_slot * box_size(base, exponent));
    if ring.base().is_integers()
        && exponent > 3
        && costs.recurrence_step * terms * (base.len() as f64) < squaring
    {
        return by_recurrence(ring, base, exponent);
    }
    if exponent as f64 * terms * (base.len() as f64) < costs.squaring_step * squaring {
        return (1..exponent).try_fold(base.clone(), |power, _| ring.mul(&power, base));
    }
    let half = power(ring, base, exponent / 2)?;
    let square = ring.mul(&half, &half)?;
    if exponent % 2 == 1 { ring.mul(&square, base) } else { Ok(square) }
}

fn box_size(base: &Poly, exponent: u64) -> f64 {
    base.degrees().iter().map(|&degree| degree as f64 * exponent as f64 + 1.0).product()
}

/// The least of three bounds on the terms of a power: by choices of terms, by a box, by a simplex.
fn term_bound(base: &Poly, exponent: u64) -> f64 {
    let simplex = |dimension: usize, size: f64| -> f64 {
        (1..=dimension).map(|i| (size + i as f64) / i as f64).product()
    };
    let (k, low) = (exponent as f64, base.low_degrees());
    let spans = base.degrees().into_iter().zip(&low).map(|(high, low)| high - low);
    let sides = spans.zip(base.strides(&low)).filter(|side| side.0 > 0);
    let mut sides: Vec<f64> =
        sides.map(|(span, stride)| (span / stride) as f64 * k + 1.0).collect();
    let (least_total, total) = base.total_degree_range();
    if least_total == total {
        sides.pop();
    }
    let by_choices = simplex(base.len() - 1, k);
    by_choices.min(sides.iter().product()).min(simplex(sides.len(), total as f64 * k))
}

/// J. C. P. Miller's recurrence, from `f g' = k f' g` for `g = f^k`, in the main variable:
/// `m f_0 g_m` is the sum of `((k + 1) i - m) f_i g_(m - i)`. Each term of `g` is met once for
/// each term of `f`.
fn by_recurrence(ring: &PolyRing, base: &Poly, exponent: u64) -> Result<Poly> {
    let variable = base.main_variable().unwrap_or(0);
    let parts = base.collect(variable);
    let (low, lowest) = (parts[0].0, &parts[0].1);
    let span = (parts[parts.len() - 1].0 - low) * exponent;
    let task = ring.budget().task("Power", span + 1);
    let mut found = vec![(0, power(ring, lowest, exponent)?)];
    let mut pending: BTreeMap<u64, Vec<(usize, usize)>> = BTreeMap::new();
    loop {
        let (last, reached) = (found.len() - 1, found[found.len() - 1].0);
        if !found[last].1.is_zero() {
            for i in (1..parts.len()).take_while(|&i| parts[i].0 - low <= span - reached) {
                pending.entry(reached + (parts[i].0 - low)).or_default().push((i, last));
            }
        }
        let Some((m, meeting)) = pending.pop_first() else { break };
        let weight =
            |i: usize| i128::from(exponent + 1) * i128::from(parts[i].0 - low) - i128::from(m);
        let scaled: Vec<Poly> =
            meeting.iter().map(|&(i, _)| parts[i].1.scale(&weight(i).into())).collect();
        let products =
            scaled.iter().zip(&meeting).map(|(f, &(_, j))| Product::plus(f, &found[j].1));
        let sum = ring.sum_of_products(&products.collect::<Vec<_>>())?;
        found.push((m, ring.div_exact(&sum, &lowest.scale(&m.into()))?));
        task.advance(m - reached)?;
    }
    let shifted = found.iter().map(|(m, part)| (m + low * exponent, part));
    Ok(Poly::from_collected(ring.variables(), variable, shifted))
}
