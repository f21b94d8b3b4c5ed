//! Polynomials and rational functions, from expansion to subresultants.

mod approximants;
mod chain_input;
pub mod coefficients;
mod composition;
mod derivatives;
mod division;
pub mod expansion;
mod factoring;
mod fractions;
pub mod matrix_input;
pub mod monomials;
mod newton;
pub mod polynomial_input;
mod remainders;
pub mod resultants;
mod several;
mod special_polynomials;
mod subresultants;
mod valuations;

use crate::prelude::Family;

pub const FAMILIES: &[Family] = &[
    Family::new("approximants", "Jacobi polynomials and Padé approximants", approximants::BUILTINS),
    Family::new("coefficients", "Coefficients", coefficients::BUILTINS),
    Family::new("composition", "Composition and symmetry", composition::BUILTINS),
    Family::new("derivatives", "Derivatives", derivatives::BUILTINS),
    Family::new("division", "Polynomial division", division::BUILTINS),
    Family::new("expansion", "Expansion", expansion::BUILTINS),
    Family::new("factoring", "Factoring", factoring::BUILTINS),
    Family::new("fractions", "Fractions and gcds", fractions::BUILTINS),
    Family::new("monomials", "Monomials", monomials::BUILTINS),
    Family::new("newton", "Newton bases", newton::BUILTINS),
    Family::new("remainders", "Remainder sequences", remainders::BUILTINS),
    Family::new("resultants", "Resultants and determinants", resultants::BUILTINS),
    Family::new("several", "Several polynomials", several::BUILTINS),
    Family::new("special_polynomials", "Special polynomials", special_polynomials::BUILTINS),
    Family::new("subresultants", "Subresultants", subresultants::BUILTINS),
    Family::new("valuations", "p-adic numbers and power series", valuations::BUILTINS),
];
