//! Which degrees a factor over a tower can have, going by its images in prime fields.
//!
//! Simple roots of the levels modulo `p` lift to an embedding of the tower in the p-adic numbers.
//! A factor over the tower is therefore a product of factors of the image.

use crate::factor::{distinct_degrees, split_parts};
use crate::triangular::Triangular;
use habicht_poly::{Poly, dense, gcd};
use habicht_rings::{Integer, Modulus, Result, Ring, WordResidues, primes};

/// The monic image in `x` at some values of the levels, if it is square-free and keeps its degree.
fn image(
    field: &WordResidues,
    f: &Poly,
    x: usize,
    point: &[(usize, u64)],
) -> Result<Option<Vec<u64>>> {
    let (p, mut image) = (field.modulus, vec![0; f.degree(x) as usize + 1]);
    for (term, coefficient) in f.coefficients().iter().enumerate() {
        let times =
            |value, &(y, base): &(usize, u64)| p.mul(value, p.pow(base, f.exponent(term, y)));
        let sum = &mut image[f.exponent(term, x) as usize];
        *sum = p.add(*sum, point.iter().fold(field.integer(coefficient), times));
    }
    let is_good = image.last() != Some(&0)
        && gcd::over_field(field, &image, &dense::derivative(field, &image)?)?.len() == 1;
    is_good.then(|| dense::monic(field, &image)).transpose()
}

impl Triangular {
    /// Completes `point` to simple roots of all levels, if there are such.
    fn find_point(&self, field: &WordResidues, point: &mut Vec<(usize, u64)>) -> Result<bool> {
        let Some((y, relation)) = self.relations.get(point.len()) else { return Ok(true) };
        let Some(image) = image(field, relation, *y, point)? else { return Ok(false) };
        if let [c, b, _] = image[..] {
            let p = field.modulus;
            if p.pow(p.sub(p.mul(b, b), p.mul(4, c)), p.value() / 2) != 1 {
                return Ok(false);
            }
        }
        let mut parts = distinct_degrees(field, &image)?;
        parts.retain(|(_, degree)| *degree == 1);
        // Two roots a level keep the search short, where there are many.
        for linear in split_parts(field, parts)?.iter().take(2) {
            point.push((*y, field.neg(&linear[0])));
            if self.find_point(field, point)? {
                return Ok(true);
            }
            point.pop();
        }
        Ok(false)
    }

    /// Whether a few images prove a monic polynomial in `x` irreducible over this field.
    pub(super) fn is_evidently_irreducible(&self, f: &Poly, x: usize) -> Result<bool> {
        const IMAGES: usize = 10;
        /// So many images in a row that rule out nothing suggest a factor.
        const IDLE_IMAGES: usize = 3;
        let mut idle = 0;
        let (budget, degree) = (self.ring.budget(), f.degree(x) as usize);
        budget.check_degree(degree as f64)?;
        let (mut prime, mut possible, mut seen) = (Integer::small(100), vec![true; degree + 1], 0);
        // At least one prime in `dimension` has a point.
        for _ in 0..4 * IMAGES * self.dimension() as usize {
            prime = primes::next_prime(&prime, budget)?;
            let modulus = Modulus::new(prime.to_u64().unwrap_or(2));
            let (field, mut point) = (WordResidues { modulus, budget: budget.clone() }, Vec::new());
            if self.find_point(&field, &mut point)?
                && let Some(image) = image(&field, f, x, &point)?
            {
                let parts = distinct_degrees(&field, &image)?.into_iter();
                let degrees =
                    parts.flat_map(|(part, degree)| vec![degree; (part.len() - 1) / degree]);
                let before = possible.clone();
                keep_subset_sums(&mut possible, degrees);
                (seen, idle) = (seen + 1, if possible == before { idle + 1 } else { 0 });
            }
            if !possible[1..degree].contains(&true) || seen == IMAGES || idle == IDLE_IMAGES {
                break;
            }
        }
        Ok(!possible[1..degree].contains(&true))
    }
}

/// Keeps only those degrees `possible` that some of the factors of an image add up to.
fn keep_subset_sums(possible: &mut [bool], degrees: impl Iterator<Item = usize>) {
    let mut sums = Vec::from_iter((0..possible.len()).map(|degree| degree == 0));
    for degree in degrees {
        (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
    }
    possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
}
