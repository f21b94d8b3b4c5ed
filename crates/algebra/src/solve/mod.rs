//! Equations whose coefficients may be algebraic numbers.

mod closed_form;
mod line;
mod linear;
mod plane;
mod sturm_habicht;
#[cfg(test)]
mod tests;

pub use closed_form::{Zeros, zeros};
pub use line::{count_in_rectangle, count_real_roots, find_roots, solve_line};
pub use linear::{is_linear, solve_linear};
pub use plane::solve_plane;
pub use sturm_habicht::{projection, sturm_habicht};

use habicht_poly::{Poly, PolyRing};
use habicht_rings::Ring;

/// The real and the imaginary part of a polynomial whose variables are real, but for the `unit`.
pub fn real_and_imaginary_part(ring: &PolyRing, f: &Poly, unit: usize) -> [Poly; 2] {
    let mut parts = [ring.zero(), ring.zero()];
    for (exponent, coefficient) in f.collect(unit) {
        let part = &mut parts[exponent as usize % 2];
        *part = ring.add(part, &ring.neg_if(exponent % 4 >= 2, coefficient));
    }
    parts
}
