//! Subresultants of two polynomials, by every method.
//!
//! With m = deg f and n = deg g, the subresultant S_j is the determinantal polynomial of the
//! matrix with n - j shifted rows of f above m - j shifted rows of g, and the principal
//! coefficient s_j is its coefficient of x^j.
//!
//! A request is first [planned](plan), and the plan is then run.

mod cost;
mod determinant;
mod discriminant;
mod ducos;
mod half_gcd;
pub mod jacobi;
mod lazy;
mod members;
mod minors;
mod modular;
mod order;
mod output;
mod pair;
mod plan;
mod prs;
mod request;
mod resultant;
mod run;
mod structure;
#[cfg(test)]
mod tests;

pub use determinant::sylvester_matrix;
pub use discriminant::{discriminant, discriminant_of_product};
pub use lazy::LazyChain;
pub use members::{extended_gcd, remainders};
pub use minors::bezout_matrix;
pub use modular::bound;
pub use plan::Plan;
pub use request::{Method, Part, Request, Settings};
pub use resultant::{resultant, resultant_of_products};

use crate::estimate::Estimate;
use crate::{Poly, PolyRing};
use habicht_rings::{Error, Result, Ring};
use pair::OrderedPair;
use plan::Question;

/// The requested part for each index, of two nonzero polynomials in the variable `x`.
pub fn subresultants(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    x: usize,
    request: &Request,
) -> Result<Vec<Poly>> {
    order::in_any_order(&indices(ring, f, g, x, request)?, request.part, |indices| {
        Question::new(ring, [f, g], x, request, indices.to_vec()).plan()?.run()
    })
}

/// The plan that [`subresultants`] runs. It gives each index once, in ascending order.
pub fn plan<'a>(
    ring: &'a PolyRing,
    f: &'a Poly,
    g: &'a Poly,
    x: usize,
    request: &Request<'a>,
) -> Result<Plan<'a>> {
    Question::new(ring, [f, g], x, request, order::ascending(indices(ring, f, g, x, request)?))
        .plan()
}

/// The methods that compete if the input has no structure. One may be listed once for each variant.
pub fn estimates(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    x: usize,
    request: &Request,
) -> Result<Vec<Estimate<Method>>> {
    let question =
        Question::new(ring, [f, g], x, request, order::ascending(indices(ring, f, g, x, request)?));
    let all = question.pair().map_or(Ok(Vec::new()), |pair| cost::estimates(&pair))?;
    Ok(all.into_iter().map(|one| Estimate::new(one.method.method(), one.nanoseconds)).collect())
}

fn indices(ring: &PolyRing, f: &Poly, g: &Poly, x: usize, request: &Request) -> Result<Vec<usize>> {
    if f.is_zero() || g.is_zero() {
        return Err(zero_input());
    }
    request.resolve(ring.budget(), f.degree(x).min(g.degree(x)))
}

pub(crate) fn zero_input() -> Error {
    Error::invalid("zero", "Subresultants are not defined for a zero polynomial.")
}
