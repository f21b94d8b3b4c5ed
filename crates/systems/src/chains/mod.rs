//! Triangular decomposition by subresultants.
//!
//! The zeros of a system are covered by cells, in which each variable is either a root of one
//! polynomial in it and the lower ones, or avoids the roots of some (D. Wang, "Computing triangular
//! systems and regular systems"). No leading coefficient vanishes anywhere on a cell, so the
//! equations of a cell are a regular chain, and narrowing its lower levels keeps the upper ones
//! valid (C. Chen and M. Moreno Maza, "An incremental algorithm for computing cylindrical algebraic
//! decompositions").

mod space;
#[cfg(test)]
mod tests;

pub use space::{Cell, Level};

use crate::basis::{is_finite, rational_basis};
use crate::lift::occurring;
use crate::order::Order;
use habicht_algebra::coefficients::Coefficients;
use habicht_poly::Poly;
use habicht_poly::order::NamedOrder;
use habicht_rings::{Result, Ring};
use space::Space;

/// What a cell stands for when others are checked against it.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Just its points.
    Cell,
    /// All zeros of its equations at which their leading coefficients do not vanish.
    Chain,
}

/// Cells whose union is the set where `zero` vanish and `nonzero` do not, largest first. A cell
/// that is seen to lie in the `extent` of another is left out. The `variables` ascend; all other
/// generators have general values.
pub fn decompose(
    coefficients: &Coefficients,
    zero: &[Poly],
    nonzero: &[Poly],
    variables: &[usize],
    extent: Extent,
) -> Result<Vec<Cell>> {
    let (space, ring) = (Space::new(coefficients, variables), coefficients.ring());
    let mut equations = zero.to_vec();
    // Iterated resultants swell far beyond a basis of finitely many points.
    let occurring = occurring(zero);
    if zero.len() > 2
        && ring.base().is_integers()
        && occurring.iter().all(|v| variables.contains(v))
        && is_finite(zero, ring.budget())?
    {
        let descending = Vec::from_iter(variables.iter().rev().copied());
        let order = Order::default().then(NamedOrder::Lexicographic, &descending);
        equations = rational_basis(ring, zero, &order)?;
    }
    equations.sort_by_cached_key(|f| {
        let leading = |level: usize| f.leading_coefficient_in(variables[level]).total_degree();
        space.rank(f).map(|(level, degree, length)| (level, degree, leading(level), length))
    });
    let mut cells = vec![Cell::whole(variables.len())];
    let task = ring.budget().task("Regular chains", (equations.len() + nonzero.len()) as u64);
    for (poly, vanishes) in
        equations.iter().map(|f| (f, true)).chain(nonzero.iter().map(|f| (f, false)))
    {
        for cell in std::mem::take(&mut cells) {
            let parts =
                if vanishes { space.zero(&cell, poly)? } else { space.nonzero(&cell, poly)? };
            for part in parts {
                cells.extend(space.tidied(part)?);
            }
        }
        cells = without_covered(&space, cells, Extent::Cell)?;
        task.advance(1)?;
    }
    if extent == Extent::Cell { Ok(cells) } else { without_covered(&space, cells, extent) }
}

fn without_covered(space: &Space, mut cells: Vec<Cell>, extent: Extent) -> Result<Vec<Cell>> {
    cells.sort_by_key(|cell| cell.equations().count());
    let mut kept: Vec<Cell> = Vec::new();
    'cells: for cell in cells {
        for other in &kept {
            if lies_in(space, &cell, other, extent)? {
                continue 'cells;
            }
        }
        kept.push(cell);
    }
    Ok(kept)
}

fn lies_in(space: &Space, cell: &Cell, other: &Cell, extent: Extent) -> Result<bool> {
    for equation in other.equations() {
        if !space.reduced(cell, equation)?.is_zero() {
            return Ok(false);
        }
    }
    for (level, &x) in other.levels.iter().zip(space.variables) {
        let avoided = match level {
            Level::Root(equation) => vec![equation.leading_coefficient_in(x)],
            Level::Avoiding(polys) if extent == Extent::Cell => polys.clone(),
            Level::Avoiding(_) => Vec::new(),
        };
        for poly in avoided {
            if !space.zero(cell, &poly)?.is_empty() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
