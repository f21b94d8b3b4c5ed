//! Factoring by Kronecker's substitution: the last resort in a field so small that every image
//! passes through a singular point.

use super::factor;
use habicht_poly::{Poly, PolyBuilder, PolyRing, subsets};
use habicht_rings::{Domain, Result, Ring};

/// A polynomial, and the factors of its image under `x_i -> t^(radices[0] … radices[i - 1])`.
pub struct Kronecker {
    f: Poly,
    radices: Vec<u64>,
    pub pieces: Vec<Poly>,
}

impl Kronecker {
    pub fn new(ring: &PolyRing, f: Poly) -> Result<Self> {
        let radices = Vec::from_iter(f.degrees().iter().map(|degree| degree + 1));
        ring.budget().check_degree(radices.iter().map(|&radix| radix as f64).product())?;
        let image = f.map_exponents(1, |old, new| {
            new[0] = old.iter().zip(&radices).rev().fold(0, |sum, (e, radix)| sum * radix + e)
        });
        let found = factor(&ring.with_variables(1), &image)?.factors;
        let pieces =
            found.into_iter().flat_map(|(piece, count)| vec![piece; count as usize]).collect();
        Ok(Kronecker { f, radices, pieces })
    }

    /// Tries the subsets of the pieces, smallest first, so each find is irreducible.
    pub fn irreducibles(mut self, ring: &PolyRing) -> Result<Vec<Poly>> {
        let (line, mut found, mut size) = (ring.with_variables(1), Vec::new(), 1);
        'search: while 2 * size <= self.pieces.len() {
            for subset in subsets(self.pieces.len(), size) {
                ring.budget().check()?;
                if subset.iter().any(|&i| {
                    i > 0 && self.pieces[i] == self.pieces[i - 1] && !subset.contains(&(i - 1))
                }) {
                    continue;
                }
                let candidate = self
                    .preimage(&line.product(&Vec::from_iter(
                        subset.iter().map(|&i| self.pieces[i].clone()),
                    ))?);
                if let Some(quotient) = ring.divide(&self.f, &candidate)? {
                    subset.iter().rev().for_each(|&i| drop(self.pieces.remove(i)));
                    found.push(candidate);
                    self.f = quotient;
                    continue 'search;
                }
            }
            size += 1;
        }
        found.push(self.f);
        Ok(found)
    }

    fn preimage(&self, image: &Poly) -> Poly {
        let mut builder = PolyBuilder::new(self.radices.len());
        for (term, coefficient) in image.coefficients().iter().enumerate() {
            let digits = self.radices.iter().scan(image.exponent(term, 0), |rest, radix| {
                Some(std::mem::replace(rest, *rest / radix) % radix)
            });
            builder.push(digits.enumerate(), coefficient.clone());
        }
        builder.finish()
    }
}
