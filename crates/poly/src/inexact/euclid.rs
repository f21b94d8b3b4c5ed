//! Division and greatest common divisors with inexact coefficients.

use super::{Dense, Liftable, subresultants};
use crate::chain::Part;
use crate::dense::{self, Division};
use habicht_rings::valued::{Ball, Balls, Valued};
use habicht_rings::{Domain, Error, Field, Result, Ring};

pub struct Gcd<V: Ring> {
    /// Monic, or empty for zero.
    pub gcd: Dense<V>,
    /// Whether its degree is right only if some inexact zero is truly zero.
    pub rests_on_inexact_zero: bool,
}

/// Long division, tracking the precision of each operation.
pub fn div_rem<V: Valued>(
    balls: &Balls<V>,
    a: &[Ball<V::Elem>],
    b: &[Ball<V::Elem>],
) -> Result<Division<Ball<V::Elem>>> {
    let (leading, rest) = b.split_last().ok_or(Error::DivisionByZero)?;
    let (inverse, mut remainder, mut quotient) = (balls.inverse(leading)?, a.to_vec(), Vec::new());
    while let Some(shift) = remainder.len().checked_sub(b.len()) {
        let factor = balls.mul(&remainder[shift + rest.len()], &inverse)?;
        remainder.pop();
        balls.add_product(&mut remainder[shift..], &[balls.neg(&factor)], rest)?;
        quotient.push(factor);
    }
    quotient.reverse();
    Ok((quotient, dense::trimmed(balls, remainder)))
}

/// Drops the leading coefficients that may be zero, and tells whether one was inexact.
fn trim<V: Valued>(balls: &Balls<V>, poly: &mut Dense<V>) -> bool {
    let length = poly.iter().rposition(|c| !balls.ring.is_zero(&c.unit)).map_or(0, |top| top + 1);
    poly.drain(length..).any(|c| c.is_inexact_zero())
}

fn monic<V: Valued>(balls: &Balls<V>, poly: &[Ball<V::Elem>]) -> Result<Dense<V>> {
    let Some((leading, rest)) = poly.split_last() else { return Ok(Vec::new()) };
    Ok(balls.div_exact_all(rest, leading)?.into_iter().chain([balls.one()]).collect())
}

/// The remainders of Euclid's algorithm, from the third member on, with each quotient. A leading
/// coefficient that is zero at its precision is taken as zero; the flag tells if one was.
fn divisions<V: Valued>(
    balls: &Balls<V>,
    members: &mut Vec<Dense<V>>,
    mut each: impl FnMut(Dense<V>) -> Result<()>,
) -> Result<bool> {
    let mut assumed = members.iter_mut().fold(false, |any, member| trim(balls, member) | any);
    while let [.., a, b] = &members[..]
        && !b.is_empty()
    {
        let (quotient, mut remainder) = div_rem(balls, a, b)?;
        assumed |= trim(balls, &mut remainder);
        members.push(remainder);
        each(quotient)?;
    }
    members.pop();
    Ok(assumed)
}

/// The nonzero members of the Euclidean sequence, and whether an inexact zero was taken as zero.
pub fn euclidean_sequence<V: Valued>(
    balls: &Balls<V>,
    inputs: [&[Ball<V::Elem>]; 2],
) -> Result<(Vec<Dense<V>>, bool)> {
    let mut members = inputs.map(<[_]>::to_vec).to_vec();
    let assumed = divisions(balls, &mut members, |_| Ok(()))?;
    Ok((members, assumed))
}

/// Algorithm 1, with the gcd made monic, and its two cofactors.
pub fn extended_gcd<V: Valued>(
    balls: &Balls<V>,
    inputs: [&[Ball<V::Elem>]; 2],
) -> Result<(Gcd<V>, [Dense<V>; 2])> {
    let mut members = inputs.map(<[_]>::to_vec).to_vec();
    let mut columns = [[vec![balls.one()], vec![]], [vec![], vec![balls.one()]]];
    let rests_on_inexact_zero = divisions(balls, &mut members, |quotient| {
        for column in &mut columns {
            column[0] = dense::sub(balls, &column[0], &dense::mul(balls, &quotient, &column[1])?);
            column.swap(0, 1);
        }
        Ok(())
    })?;
    let last = members.pop().unwrap_or_default();
    let scale = |cofactor: &Dense<V>| {
        last.last().map_or(Ok(Vec::new()), |leading| balls.div_exact_all(cofactor, leading))
    };
    let cofactors = [scale(&columns[0][0])?, scale(&columns[1][0])?];
    Ok((Gcd { gcd: monic(balls, &last)?, rests_on_inexact_zero }, cofactors))
}

/// The first subresultant that is nonzero at the known precision, made monic.
pub fn gcd<V: Liftable>(balls: &Balls<V>, inputs: [&[Ball<V::Elem>]; 2]) -> Result<Gcd<V>> {
    let [mut f, mut g] = inputs.map(<[_]>::to_vec);
    let mut assumed = trim(balls, &mut f) | trim(balls, &mut g);
    if f.len() < g.len() {
        std::mem::swap(&mut f, &mut g);
    }
    let precision = inputs.iter().flat_map(|input| input.iter().filter_map(|c| c.precision)).max();
    if f.iter().chain(&g).all(|c| c.precision.is_none()) && !f.is_empty() {
        f[0] = balls.limited(&f[0], precision.unwrap_or(0).max(balls.exact_digits as i64))?;
    }
    let mut candidate = if g.is_empty() { f.clone() } else { g.clone() };
    // The resultant nearly always settles it, so the others are computed only if it vanishes.
    for indices in
        [0..1, 1..g.len()].map(|range| range.filter(|j| j + 1 < g.len()).collect::<Vec<_>>())
    {
        if indices.is_empty() {
            break;
        }
        let (mut members, _) =
            subresultants(balls, [&f, &g], Part::Polynomial, Some(&indices), None)?;
        let found = members.iter_mut().position(|member| {
            assumed |= trim(balls, member);
            !member.is_empty()
        });
        if let Some(first) = found {
            candidate = members.swap_remove(first);
            break;
        }
    }
    Ok(Gcd { gcd: monic(balls, &candidate)?, rests_on_inexact_zero: assumed })
}

/// `f`, `g` and the members of their subresultant remainder sequence that are nonzero at the known
/// precision, and whether an inexact zero was taken as zero.
pub fn subresultant_sequence<V: Liftable>(
    balls: &Balls<V>,
    inputs: [&[Ball<V::Elem>]; 2],
    method: Option<super::InexactMethod>,
) -> Result<(Vec<Dense<V>>, bool)> {
    if inputs[0].len() < inputs[1].len() {
        return Err(wrong_order());
    }
    let indices: Vec<usize> = (0..inputs[1].len().saturating_sub(1)).collect();
    let (mut chain, _) = subresultants(balls, inputs, Part::Polynomial, Some(&indices), method)?;
    let (mut members, mut assumed) = (inputs.map(<[_]>::to_vec).to_vec(), false);
    while let Some(mut member) = chain.pop() {
        assumed |= trim(balls, &mut member);
        chain.truncate(member.len().saturating_sub(1));
        members.extend((!member.is_empty()).then_some(member));
    }
    Ok((members, assumed))
}

pub(super) fn wrong_order() -> Error {
    Error::invalid("npolys", "The first polynomial must be of no lower degree than the second.")
}
