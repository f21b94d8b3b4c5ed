//! Factoring by Kronecker's substitution: the last resort in a field so small that every image
//! passes through a singular point.

use super::factor;
use habicht_poly::{Poly, PolyRing, subsets};
use habicht_rings::{Domain, Error, Result, Ring};

/// A polynomial, and the factors of its image in one variable.
pub struct Kronecker {
    f: Poly,
    substitution: habicht_poly::Kronecker,
    pub pieces: Vec<Poly>,
}

impl Kronecker {
    pub fn new(ring: &PolyRing, f: Poly) -> Result<Self> {
        let size: f64 = f.degrees().iter().map(|&degree| degree as f64 + 1.0).product();
        ring.budget().check_degree(size)?;
        let Some(substitution) = habicht_poly::Kronecker::new(&f.degrees()) else {
            return Err(Error::TooLarge {
                what: "degree",
                needed: format!("{size:.0}"),
                limit: 1 << 40,
            });
        };
        let image = substitution.image(&f);
        let found = factor(&ring.with_variables(1), &image)?.factors;
        let pieces =
            found.into_iter().flat_map(|(piece, count)| vec![piece; count as usize]).collect();
        Ok(Kronecker { f, substitution, pieces })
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
                let candidate =
                    self.substitution.preimage(&line.product(&Vec::from_iter(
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
}
