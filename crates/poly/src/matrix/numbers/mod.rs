//! Linear algebra on integers and residues.

mod echelon;
mod images;
mod lifting;
mod plan;
mod product;
#[cfg(test)]
mod tests;

pub use plan::{EchelonMethod, echelon_estimates};
pub use product::{MatrixProductMethod, product, product_estimates};

use super::hadamard::Hadamard;
use super::solve::Reduced;
use super::{Form, Matrix, eliminate};
use echelon::Image;
use habicht_rings::proth::WordPrimes;
use habicht_rings::{Base, Budget, CrtDriver, Integer, Result, Ring, with_scalars};

/// How much of a reduced row echelon form is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The pivots alone.
    Rank,
    /// The form, over any scale.
    Ratios,
    /// The form over a minor of the order of the rank, signed so that it is the determinant of a
    /// square matrix of full rank.
    Minors,
}

/// Over Z or a prime field.
pub fn rank(base: &Base, matrix: &Matrix<Integer>, budget: &Budget) -> Result<usize> {
    // The proof of the rank takes work for each column without a pivot.
    let transposed =
        (matrix.height() < matrix.width() && base.is_integers()).then(|| matrix.transpose());
    let matrix = transposed.as_ref().unwrap_or(matrix);
    Ok(reduce(base, matrix, matrix.width(), Wanted::Rank, None, budget)?.pivots.len())
}

/// The determinant modulo a word, unless the modulus is composite and a pivot is no unit.
pub(super) fn modular_det(
    base: &Base,
    matrix: &Matrix<Integer>,
    budget: &Budget,
) -> Result<Option<Integer>> {
    let Some(p) = base.word().filter(|_| matrix.height() >= budget.cutoffs().blocked_size) else {
        return Ok(None);
    };
    let Some(image) = Image::new(p, matrix, matrix.width(), false, budget)? else {
        return Ok(None);
    };
    let minor = if image.profile.is_odd() { p.neg(image.values[0]) } else { image.values[0] };
    Ok(Some(if image.profile.rank() == matrix.height() { minor.into() } else { Integer::ZERO }))
}

/// Seeks pivots in the first `columns` columns, over Z or a prime field. Takes the cheapest method,
/// unless one is given that applies.
pub fn reduce(
    base: &Base,
    matrix: &Matrix<Integer>,
    columns: usize,
    wanted: Wanted,
    forced: Option<EchelonMethod>,
    budget: &Budget,
) -> Result<Reduced<Integer>> {
    let (size, with_entries) = (matrix.height().min(columns), wanted != Wanted::Rank);
    let may_use_blocks = size > 0 && forced != Some(EchelonMethod::Elimination);
    if may_use_blocks && base.is_integers() {
        let bounds = Hadamard::new(matrix, budget)?;
        let system = System { matrix, columns, wanted, bounds, budget };
        if forced.is_some() || system.cheapest(size).method != EchelonMethod::Elimination {
            return system.by_primes(forced);
        }
    } else if let Some(p) = base.word()
        && may_use_blocks
        && size >= budget.cutoffs().blocked_size
        && let Some(Image { profile, values }) =
            Image::new(p, matrix, columns, with_entries, budget)?
    {
        let found =
            profile.assemble(values.into_iter().map(Integer::from).collect(), matrix.width());
        let scale = base.reduce(found.scale);
        return Ok(Reduced {
            matrix: found.matrix.map(|c| base.reduce(c.clone())),
            pivots: found.pivots,
            scale,
        });
    }
    let form = if with_entries { Form::Reduced } else { Form::Echelon };
    with_scalars!(base.scalars(budget), |scalars| {
        let found = eliminate(scalars, matrix.map(|entry| scalars.integer(entry)), columns, form)?;
        Ok(Reduced::of(scalars, found, Integer::from))
    })
}

/// What [`reduce`] is asked over Z.
struct System<'a> {
    matrix: &'a Matrix<Integer>,
    columns: usize,
    wanted: Wanted,
    bounds: Hadamard,
    budget: &'a Budget,
}

impl System<'_> {
    /// The first prime tells the likely rank, on which the choice of method depends.
    fn by_primes(&self, forced: Option<EchelonMethod>) -> Result<Reduced<Integer>> {
        let (height, width) = (self.matrix.height(), self.matrix.width());
        let mut driver = CrtDriver::new(WordPrimes::new(self.budget));
        let p = driver.source.draw()?;
        let Image { profile, values } = self.image(p)?;
        let rank = profile.rank();
        // A minor that is nonzero modulo a prime is nonzero.
        match self.wanted {
            Wanted::Rank if rank == height.min(self.columns) => {
                return Ok(profile.assemble(vec![Integer::ONE], width));
            }
            Wanted::Ratios if rank == width => {
                let matrix = Matrix::from_fn(height, width, |i, j| i64::from(i == j).into());
                return Ok(Reduced { matrix, pivots: (0..width).collect(), scale: Integer::ONE });
            }
            _ => {}
        }
        if forced.unwrap_or_else(|| self.cheapest(rank).method) == EchelonMethod::Lifting
            && self.wanted != Wanted::Minors
            && rank > 0
            && let Some(found) = self.by_lifting(p, &profile)?
        {
            return Ok(found);
        }
        driver.push(p.value(), values);
        self.by_images(driver, profile)
    }
}
