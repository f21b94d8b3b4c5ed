//! Exact quotients modulo a transform prime, by dividing values.

use super::SHORTEST;
use super::transform::Transform;
use crate::lanes::{LaneJob, Lanes};
use crate::{Budget, Modulus, Result};

pub enum Verdict<T> {
    Exact(T),
    /// The division is proved to leave a remainder.
    Inexact,
    /// Another method must decide.
    Unknown,
}

/// For residues of one of the [`proth`](crate::proth) primes, with `b` no longer than `a`.
/// Putting `twist x` for `x` moves roots of unity, which divisors often have, off the points.
/// The verdict is unknown if the prime or the twist is unlucky.
pub fn quotient(
    p: Modulus,
    a: &[u64],
    b: &[u64],
    twist: u64,
    budget: &Budget,
) -> Result<Verdict<Vec<u64>>> {
    let twisted = |coefficients: &[u64], twist: u64| {
        let (twist, mut power) = (p.multiplier(twist), 1);
        let next = |c: &u64| {
            let product = p.mul(*c, power);
            power = p.mul_prepared(power, twist);
            product
        };
        Vec::from_iter(coefficients.iter().map(next))
    };
    let Some(inverse) = p.inverse(twist).filter(|_| b.last().is_some_and(|&leading| leading != 0))
    else {
        return Ok(Verdict::Unknown);
    };
    let job = CyclicQuotient { p, operands: [twisted(a, twist), twisted(b, twist)], budget };
    let Some(cyclic) = super::run(a.len().next_power_of_two(), budget, job)? else {
        return Ok(Verdict::Unknown);
    };
    // If this times `b` does not wrap around, it is `a` itself; and there is no other solution.
    let (own, beyond) = cyclic.split_at(a.len() + 1 - b.len());
    let is_exact = beyond.iter().all(|&c| c == 0);
    Ok(if is_exact { Verdict::Exact(twisted(own, inverse)) } else { Verdict::Inexact })
}

struct CyclicQuotient<'a> {
    p: Modulus,
    operands: [Vec<u64>; 2],
    budget: &'a Budget,
}

impl LaneJob for CyclicQuotient<'_> {
    /// The quotient modulo `x^N - 1`, if the divisor is a unit there.
    type Output = Result<Option<Vec<u64>>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let CyclicQuotient { p, operands: [a, b], budget } = self;
        let length = a.len().next_power_of_two().max(SHORTEST);
        let transform = Transform::get(lanes, p.value(), length);
        let values =
            |operand: &[u64]| budget.check().map(|()| transform.evaluate(operand, p, length));
        let (lanes, mut above, mut below) = (transform.lanes, values(&a)?, values(&b)?);
        let is_unit = lanes.vectorize(
            #[inline(always)]
            || {
                lanes.invert_all(&mut below);
                for (value, inverse) in above.iter_mut().zip(&below) {
                    *value = lanes.mul_tight(*value, *inverse);
                }
                // One zero spoils its whole lane.
                lanes.zeros(below[0]) == 0
            },
        );
        budget.check()?;
        // The scales of reading have cancelled, so that of writing is undone here.
        let scale = lanes.unpack(lanes.digit(1))[0];
        Ok(is_unit.then(|| transform.interpolate(above, length, scale)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, Ring, WordResidues, proth, testing::rounds};

    #[test]
    fn finds_planted_quotients_and_remainders() -> Result<()> {
        let (random, budget) = (&mut Random::new(1), Budget::default());
        let p = Modulus::new(proth::primes(1, &budget)?[0]);
        let field = WordResidues { modulus: p, budget: budget.clone() };
        for round in 0..rounds(60) {
            let (budget, twist) =
                (&crate::testing::budgets()[round % 4], 2 + random.below(1 << 40));
            let q = Vec::from_iter((0..=random.below(90)).map(|_| random.below(p.value())));
            let b = vec![1; 2 + round % 60];
            let mut a = field.convolve(&q, &b)?;
            assert!(
                matches!(quotient(p, &a, &b, twist, budget)?, Verdict::Exact(found) if found == q)
            );
            a[0] = p.add(a[0], 1);
            assert!(matches!(quotient(p, &a, &b, twist, budget)?, Verdict::Inexact));
        }
        Ok(())
    }
}
