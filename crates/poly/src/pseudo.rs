//! Pseudo-division of dense polynomials: `lc(b)^(deg a - deg b + 1) a = q b + r`.

use crate::dense::{self, Division};
use habicht_rings::{Error, Product, Result, Ring, parallel};

/// Hearn's modified pseudo-division, which does not scale for the steps that have nothing to do:
/// `lc(b)^steps a = quotient b + remainder`.
pub struct Modified<E> {
    /// Empty unless it was asked for.
    pub quotient: Vec<E>,
    pub remainder: Vec<E>,
    pub steps: u64,
    /// How many steps fewer than the full pseudo-division takes.
    pub skipped: u64,
}

/// `a` may have zeros on top; they count as skipped steps.
pub fn modified<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    with_quotient: bool,
) -> Result<Modified<R::Elem>> {
    let (leading, rest) = b.split_last().ok_or(Error::DivisionByZero)?;
    let (degree, mut window, monic) = (rest.len(), a.to_vec(), ring.is_one(leading));
    let support: Vec<usize> = (0..degree).filter(|&i| !ring.is_zero(&rest[i])).collect();
    // Coefficients below the window take their share of the scaling when they enter it.
    let (mut scale, mut tops) = (ring.one(), Vec::new());
    let positions = a.len().saturating_sub(degree);
    for shift in (0..positions).rev() {
        if !monic && !ring.is_zero(&window[shift]) {
            window[shift] = ring.mul(&window[shift], &scale)?;
        }
        let Some(top) = window.pop().filter(|top| !ring.is_zero(top)) else { continue };
        ring.budget().check()?;
        let is_touched = |&i: &usize| !ring.is_zero(&window[shift + i]) || !ring.is_zero(&rest[i]);
        let touched =
            if monic { support.clone() } else { (0..degree).filter(is_touched).collect() };
        let nanoseconds =
            (touched.len() * (10 + ring.size(&top) * ring.size(leading))) as f64 * 4.0;
        let updated = parallel::map(touched.len(), nanoseconds, |index| {
            let i = touched[index];
            ring.sum_of_products(&[
                Product::plus(leading, &window[shift + i]),
                Product::minus(&top, &rest[i]),
            ])
        })?;
        touched.iter().zip(updated).for_each(|(i, value)| window[shift + i] = value);
        if shift > 0 {
            scale = ring.mul(&scale, leading)?;
        }
        tops.push(with_quotient.then_some((shift, top)));
    }
    let (steps, mut quotient, mut scale) = (tops.len() as u64, Vec::new(), ring.one());
    for (later, (shift, top)) in tops.into_iter().rev().flatten().enumerate() {
        if later > 0 {
            scale = ring.mul(&scale, leading)?;
        }
        quotient.resize(shift, ring.zero());
        quotient.push(ring.mul(&top, &scale)?);
    }
    Ok(Modified {
        quotient,
        remainder: dense::trimmed(ring, window),
        steps,
        skipped: positions as u64 - steps,
    })
}

/// The pseudo-quotient and pseudo-remainder; zero and `a` if `a` has the lower degree.
pub fn div_rem<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Division<R::Elem>> {
    let division = modified(ring, a, b, true)?;
    let scale = ring.pow(&b[b.len() - 1], division.skipped)?;
    Ok((
        dense::scale(ring, &division.quotient, &scale)?,
        dense::scale(ring, &division.remainder, &scale)?,
    ))
}

pub fn rem<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let Modified { remainder, skipped, .. } = modified(ring, a, b, false)?;
    if skipped == 0 || remainder.is_empty() {
        return Ok(remainder);
    }
    dense::scale(ring, &remainder, &ring.pow(&b[b.len() - 1], skipped)?)
}

/// [`rem`] for a much longer `a`, by halves. Powers of `x` modulo `b` come from squaring and runs
/// of zeros cost nothing, so the work is near linear in the size of the result.
pub fn rem_by_halves<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
    if degree == 0 || a.len() < 4 * degree {
        return rem(ring, a, b);
    }
    let mut halves = Halves { ring, b, powers: Vec::new() };
    let mut power = vec![ring.zero(); degree];
    power.push(ring.one());
    halves.powers.push(rem(ring, &power, b)?);
    while (degree << halves.powers.len()) + degree <= a.len() {
        let last = &halves.powers[halves.powers.len() - 1];
        let square = halves.reduce(ring.convolve(last, last)?, 2 * degree - 1)?;
        halves.powers.push(square);
    }
    halves.rem(a)
}

struct Halves<'a, R: Ring> {
    ring: &'a R,
    b: &'a [R::Elem],
    /// The pseudo-remainders of `x^(2^i deg b)`.
    powers: Vec<Vec<R::Elem>>,
}

impl<R: Ring> Halves<'_, R> {
    fn reduce(&self, mut a: Vec<R::Elem>, length: usize) -> Result<Vec<R::Elem>> {
        a.resize(length, self.ring.zero());
        rem(self.ring, &a, self.b)
    }

    fn rem(&self, a: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let (ring, degree) = (self.ring, self.b.len() - 1);
        if a.iter().all(|c| ring.is_zero(c)) {
            return Ok(Vec::new());
        }
        if a.len() < 4 * degree {
            return rem(ring, a, self.b);
        }
        let level = ((a.len() - degree) / degree).ilog2() as usize;
        let (low, high) = a.split_at(degree << level);
        let upper =
            self.reduce(ring.convolve(&self.rem(high)?, &self.powers[level])?, 2 * degree - 1)?;
        let lower = self.rem(low)?;
        if lower.is_empty() {
            return Ok(upper);
        }
        Ok(dense::add(
            ring,
            &upper,
            &dense::scale(ring, &lower, &ring.pow(&self.b[degree], high.len() as u64)?)?,
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use habicht_rings::testing::rounds;
    use habicht_rings::{Integer, Integers, Random};

    #[test]
    fn satisfies_the_definition() -> Result<()> {
        let (random, z) = (&mut Random::new(1), &Integers::default());
        for _ in 0..rounds(300) {
            let density = 1 + random.below(6);
            let [a, b] = [random.below(90), random.below(7)].map(|degree| -> Vec<Integer> {
                let leading = Integer::from(1 + random.below(3));
                (0..degree)
                    .map(|_| random.signed_bits(3) * i64::from(random.below(density) == 0))
                    .chain([leading])
                    .collect()
            });
            let (q, r) = div_rem(z, &a, &b)?;
            let scale = b[b.len() - 1].pow((a.len() + 1).saturating_sub(b.len()) as u64);
            assert_eq!(dense::add(z, &dense::mul(z, &q, &b)?, &r), dense::scale(z, &a, &scale)?);
            assert!(r.len() < b.len());
            assert_eq!((rem(z, &a, &b)?, rem_by_halves(z, &a, &b)?), (r.clone(), r));
        }
        Ok(())
    }
}
