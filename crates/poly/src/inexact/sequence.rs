//! Algorithm 2, the subresultant remainder sequence in its normal case, on balls or on floats.

use super::flat::Flat;
use super::stabilized::{check_shape, fails_hypothesis};
use super::{Dense, InexactPair};
use crate::chain::Part;
use crate::sequence::{Remainders, Subresultant};
use habicht_rings::valued::{Ball, Balls, Floats, Valued};
use habicht_rings::{Domain, Error, Result};

/// `accept` sees each principal coefficient that the sequence goes on from, with its index.
fn walk<V: Valued, R: Domain<Elem = Ball<V::Elem>>>(
    ring: &R,
    task: &InexactPair<V>,
    [f, g]: [&[R::Elem]; 2],
    mut accept: impl FnMut(usize, Option<&R::Elem>) -> Result<()>,
) -> Result<Vec<Dense<V>>> {
    let mut remainders = Remainders::new(ring, f, g, task.part == Part::Cofactors);
    let (mut divisors, mut found) = (Subresultant { principal: ring.one() }, Vec::new());
    for j in (task.indices[0]..g.len() - 1).rev() {
        remainders.advance(ring, &mut divisors)?;
        let member = &remainders.members[1];
        if task.indices.binary_search(&j).is_ok() {
            match &remainders.cofactors {
                Some([_, both]) => found.extend(both.iter().rev().cloned()),
                None => found.push(
                    member
                        .iter()
                        .skip(if task.part == Part::Principal { j } else { 0 })
                        .cloned()
                        .collect(),
                ),
            }
        }
        if j > task.indices[0] {
            accept(j, member.get(j))?;
        }
    }
    found.reverse();
    Ok(found)
}

pub fn by_intervals<V: Valued>(task: &InexactPair<V>) -> Result<Vec<Dense<V>>> {
    let accept = |j: usize, leading: Option<&Ball<V::Elem>>| match leading {
        Some(leading) if !leading.is_inexact_zero() => Ok(()),
        _ => Err(Error::method(
            "Interval",
            format!("principal subresultant {j} is zero at the precision that is left"),
        )),
    };
    let mut found = walk(task.balls, task, task.inputs, accept)?;
    found
        .iter_mut()
        .filter(|poly| poly.is_empty())
        .for_each(|poly| poly.push(habicht_rings::Ring::zero(task.balls)));
    Ok(found)
}

/// With N digits, the rounding errors are those that Algorithm 4 allows itself at the precision
/// N - 2 max(v_j + v_(j+1)). So `flat` is lowered to that precision, which is proved.
pub fn by_floats<V: Valued>(
    task: &InexactPair<V>,
    flat: &mut Flat<V>,
) -> Result<Vec<Vec<V::Elem>>> {
    check_shape("Float", task, flat)?;
    let (balls, digits) = (task.balls, flat.precision);
    let floats = Floats(Balls { ring: balls.ring, exact_digits: digits as u64 });
    let [f, g] = [0, 1].map(|side| {
        flat.rows[side].iter().map(|c| balls.ball(c, 0, None)).collect::<Result<Vec<_>>>()
    });
    let (mut f, g) = (f?, g?);
    if let Some(top) = f.last_mut().filter(|top| balls.ring.is_zero(&top.unit)) {
        *top = balls.ball(&balls.ring.one(), digits, None)?;
    }
    let (mut before, mut highest, mut proved) = (0, (0, 0), digits);
    let found = walk(&floats, task, [&f, &g], |j, leading| {
        let valuation = leading.map_or(digits, |leading| leading.valuation);
        (proved, before, highest) =
            (proved.min(digits - 2 * (valuation + before)), valuation, highest.max((valuation, j)));
        if 2 * highest.0 < proved {
            Ok(())
        } else {
            Err(fails_hypothesis("Float", highest.1, proved.max(0)))
        }
    })?;
    flat.precision = proved;
    found.iter().map(|poly| poly.iter().map(|c| balls.representative(c, 0)).collect()).collect()
}
