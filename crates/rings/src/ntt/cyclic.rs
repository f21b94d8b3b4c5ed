//! Sums of products modulo `x^length - 1`.

use super::recombine::{recombine, weights};
use super::transform::Transform;
use super::{cost, is_own_prime, primes_needed};
use crate::lanes::{LaneJob, Lanes};
use crate::{Budget, Modulus, Result, Shared, Sums, parallel, proth, rows};
use std::borrow::Cow;

pub struct Cyclic<'a> {
    pub modulus: Modulus,
    pub budget: &'a Budget,
    /// Their length is that of the transforms.
    pub sums: Sums<'a, u64>,
    pub shared: &'a mut Shared,
}

/// The values of the shared operands, for this length and number of primes.
struct Kept<V>((usize, usize), Vec<Vec<V>>);

impl LaneJob for Cyclic<'_> {
    type Output = Result<Vec<Vec<u64>>>;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Cyclic { modulus, sums, budget, shared } = self;
        let Sums { operands, pairs, length } = sums;
        let addends = |&(i, j): &(usize, usize)| operands[i].len().min(operands[j].len());
        let addends = pairs.iter().map(|sum| sum.iter().map(addends).sum()).max().unwrap_or(0);
        let primes = match is_own_prime(modulus, length) {
            true => vec![modulus.value()],
            false => proth::primes(primes_needed(modulus, addends), budget)?,
        };
        let transforms: Vec<_> = primes.iter().map(|&p| Transform::get(lanes, p, length)).collect();
        let (count, nanoseconds) = (primes.len(), cost(budget.costs(), modulus, 1, length));
        budget.check_bytes((8 * count * length * (operands.len() + pairs.len())) as f64)?;
        let kept = shared.work.take().and_then(|kept| kept.downcast::<Kept<L::Vector>>().ok());
        let mut values =
            kept.filter(|kept| kept.0 == (length, count)).map_or(vec![], |kept| kept.1);
        let fresh = &operands[values.len() / count..];
        values.extend(parallel::map(
            fresh.len() * count,
            nanoseconds * fresh.len() as f64,
            |index| {
                budget.check()?;
                let (operand, t) = (fresh[index / count], &transforms[index % count]);
                Ok(t.evaluate(&wrapped(modulus, operand, length), modulus, length))
            },
        )?);
        let mut images =
            parallel::map(pairs.len() * count, nanoseconds * pairs.len() as f64, |index| {
                budget.check()?;
                let (sum, prime) = (pairs[index / count], index % count);
                let t = &transforms[prime];
                let (lanes, p) = (t.lanes, t.modulus);
                let factors = |&(i, j): &(usize, usize)| {
                    values[i * count + prime].iter().zip(&values[j * count + prime])
                };
                let (total, scale) = lanes.vectorize(
                    #[inline(always)]
                    || {
                        let mut total = Vec::with_capacity(length / L::COUNT);
                        total.extend(std::iter::repeat_n(lanes.zero(), length / L::COUNT));
                        let (twos, odd) = sum.as_chunks::<2>();
                        for [first, second] in twos {
                            let products = factors(first).zip(factors(second));
                            for (total, ((a, b), (c, d))) in total.iter_mut().zip(products) {
                                let both = lanes.combine([*a, *c], [*b, *d]);
                                *total = lanes.reduce(lanes.add(*total, both));
                            }
                        }
                        for pair in odd {
                            for (total, (a, b)) in total.iter_mut().zip(factors(pair)) {
                                *total = lanes.reduce(lanes.add(*total, lanes.mul(*a, *b)));
                            }
                        }
                        (total, lanes.unpack(lanes.digit_scale())[0])
                    },
                );
                // Each factor was read with a scale, of which writing undoes one.
                let weight = p.mul(weights(&primes)[prime], scale);
                Ok(t.interpolate(total, length, weight))
            })?;
        values.truncate(shared.operands * count);
        shared.work = (!values.is_empty()).then(|| Box::new(Kept((length, count), values)) as _);
        if count == 1 && primes[0] != modulus.value() {
            images.iter_mut().for_each(|image| rows::reduce(modulus, image));
        } else if count > 1 {
            let nanoseconds = (4 * count * length * pairs.len()) as f64;
            images = parallel::map(pairs.len(), nanoseconds, |index| {
                budget.check()?;
                let images = &images[index * count..];
                Ok(match count {
                    2 => recombine::<L, 2>(lanes, modulus, &primes, images),
                    3 => recombine::<L, 3>(lanes, modulus, &primes, images),
                    _ => recombine::<L, 4>(lanes, modulus, &primes, images),
                })
            })?;
        }
        Ok(images)
    }
}

/// The polynomial modulo `x^length - 1`.
fn wrapped(modulus: Modulus, coefficients: &[u64], length: usize) -> Cow<'_, [u64]> {
    if coefficients.len() <= length {
        return Cow::Borrowed(coefficients);
    }
    let mut sums = coefficients[..length].to_vec();
    for part in coefficients[length..].chunks(length) {
        sums.iter_mut().zip(part).for_each(|(sum, &c)| *sum = modulus.add(*sum, c));
    }
    Cow::Owned(sums)
}
