//! Polynomial remainder sequences, after W. S. Brown, "The Subresultant PRS Algorithm".
//! All are one loop; they differ in what they divide each pseudo-remainder by.

mod kinds;
mod subresultant;
#[cfg(test)]
mod tests;

pub use kinds::{Kind, Member, sequence};
pub(crate) use subresultant::{Subresultant, lazard_power};

use crate::dense;
use crate::pseudo::{self, Modified};
use habicht_rings::{Domain, Result, parallel};

/// The division of one member by the next.
pub(crate) struct Step<'a, E> {
    pub is_first: bool,
    /// The leading coefficients of the dividend and the divisor.
    pub leading: [&'a E; 2],
    /// The difference of their degrees.
    pub gap: u64,
    pub division: &'a Modified<E>,
}

/// The next member is the modified pseudo-remainder times `multiplier / divisor`.
pub(crate) struct Scale<E> {
    pub multiplier: E,
    pub divisor: E,
}

pub(crate) trait Divisors<R: Domain> {
    fn next(&mut self, ring: &R, step: &Step<R::Elem>) -> Result<Scale<R::Elem>>;
}

impl<E: Clone + Send + Sync> Scale<E> {
    pub fn apply<R: Domain<Elem = E>>(&self, ring: &R, poly: &[E]) -> Result<Vec<E>> {
        let nanoseconds =
            poly.iter().map(|c| 5.0 * (ring.size(c) * ring.size(&self.divisor)) as f64).sum();
        let scaled = |c: &E| {
            if ring.is_one(&self.multiplier) {
                Ok(c.clone())
            } else {
                ring.mul(c, &self.multiplier)
            }
        };
        let pieces: Vec<&[E]> = poly.chunks(poly.len().div_ceil(16).max(1)).collect();
        let pieces = parallel::map(pieces.len(), nanoseconds, |index| {
            ring.div_exact_all(
                &pieces[index].iter().map(scaled).collect::<Result<Vec<E>>>()?,
                &self.divisor,
            )
        })?;
        Ok(pieces.into_iter().flatten().collect())
    }
}

/// The last two members of a sequence, and their cofactors `[U, V]` if those are wanted.
pub(crate) struct Remainders<E> {
    pub members: [Vec<E>; 2],
    pub cofactors: Option<[[Vec<E>; 2]; 2]>,
    is_first: bool,
}

impl<E: Clone + Send + Sync> Remainders<E> {
    pub fn new<R: Domain<Elem = E>>(ring: &R, f: &[E], g: &[E], with_cofactors: bool) -> Self {
        let cofactors =
            with_cofactors.then(|| [[vec![ring.one()], vec![]], [vec![], vec![ring.one()]]]);
        Remainders { members: [f.to_vec(), g.to_vec()], cofactors, is_first: true }
    }

    /// Moves on by one member; the last one must be nonzero.
    pub fn advance<R: Domain<Elem = E>>(
        &mut self,
        ring: &R,
        divisors: &mut impl Divisors<R>,
    ) -> Result<()> {
        let [a, b] = &self.members;
        let division = pseudo::modified(ring, a, b, self.cofactors.is_some())?;
        let (leading, gap) = ([&a[a.len() - 1], &b[b.len() - 1]], (a.len() - b.len()) as u64);
        let scale = divisors
            .next(ring, &Step { is_first: self.is_first, leading, gap, division: &division })?;
        if let Some([above, below]) = &mut self.cofactors {
            let power = ring.pow(leading[1], division.steps)?;
            for (above, below) in above.iter_mut().zip(below) {
                let multiple = dense::mul(ring, &division.quotient, below)?;
                *above = scale.apply(
                    ring,
                    &dense::sub(ring, &dense::scale(ring, above, &power)?, &multiple),
                )?;
                std::mem::swap(above, below);
            }
        }
        self.members[0] = scale.apply(ring, &division.remainder)?;
        self.members.swap(0, 1);
        self.is_first = false;
        Ok(())
    }
}
