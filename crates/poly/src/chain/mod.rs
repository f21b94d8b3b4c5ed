//! Subresultants of two polynomials, by every method.
//!
//! With m = deg f and n = deg g, the subresultant S_j is the determinantal polynomial of the
//! matrix with n - j shifted rows of f above m - j shifted rows of g, and the principal
//! coefficient s_j is its coefficient of x^j.

mod cost;
mod determinant;
mod discriminant;
mod dispatch;
mod ducos;
mod half_gcd;
pub mod jacobi;
mod members;
mod minors;
mod modular;
mod output;
mod prs;
mod request;
mod resultant;
mod structure;
#[cfg(test)]
mod tests;

pub use determinant::sylvester_matrix;
pub use discriminant::{discriminant, discriminant_of_product};
pub(crate) use ducos::lazard_power;
pub use members::{extended_gcd, remainders};
pub use minors::bezout_matrix;
pub use modular::bound;
pub use request::{Method, Part, Request, Settings, Tuning};
pub use resultant::{resultant, resultant_of_products};

use crate::quotient::Quotient;
use crate::{Poly, PolyRing};
use habicht_rings::{Error, Result, Ring};
use std::cell::Cell;

/// The requested part for each index, of two nonzero polynomials in the variable `x`.
pub fn subresultants(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    x: usize,
    request: &Request,
) -> Result<Vec<Poly>> {
    Solver { ring, x, request, choice: None }.start(f, g)
}

/// The method that would do the main work of this request.
pub fn chosen_method(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    x: usize,
    request: &Request,
) -> Result<Method> {
    let choice = Cell::new(Method::Prs);
    Solver { ring, x, request, choice: Some(&choice) }.start(f, g)?;
    Ok(choice.get())
}

struct Solver<'a> {
    ring: &'a PolyRing,
    x: usize,
    request: &'a Request<'a>,
    /// If present, nothing is computed and the method is noted here.
    choice: Option<&'a Cell<Method>>,
}

/// What a method sees: `m >= n`, and ascending indices below `n`, at least one.
#[derive(Clone, Copy)]
struct Task<'a> {
    ring: &'a PolyRing,
    x: usize,
    f: &'a Poly,
    g: &'a Poly,
    m: usize,
    n: usize,
    part: Part,
    indices: &'a [usize],
    settings: &'a Settings<'a>,
}

impl Solver<'_> {
    fn start(&self, f: &Poly, g: &Poly) -> Result<Vec<Poly>> {
        if f.is_zero() || g.is_zero() {
            return Err(zero_input());
        }
        let indices =
            self.request.resolve(self.ring.budget(), f.degree(self.x).min(g.degree(self.x)))?;
        in_any_order(&indices, self.request.part, |indices| {
            self.solve(f, g, self.request.part, indices)
        })
    }

    /// Settles the order of the operands and the last index; `indices` ascend.
    fn solve(&self, f: &Poly, g: &Poly, part: Part, indices: &[usize]) -> Result<Vec<Poly>> {
        let (ring, x) = (self.ring, self.x);
        let (m, n) = (f.degree(x) as usize, g.degree(x) as usize);
        if m < n {
            return Ok(swapped(ring, self.solve(g, f, part, indices)?, part, indices, m, n));
        }
        let (proper, last) = indices.split_at(indices.partition_point(|&j| j < n));
        let part_of_proper =
            if part == Part::Polynomial && proper == [0] { Part::Principal } else { part };
        let task = Task {
            ring,
            x,
            f,
            g,
            m,
            n,
            part: part_of_proper,
            indices: proper,
            settings: &self.request.settings,
        };
        let mut found = match task.settings.method {
            _ if proper.is_empty() => Vec::new(),
            Some(method)
                if method != Method::Jacobi || jacobi::applies(ring, m as u64, n as u64)? =>
            {
                self.run(&task, method)?
            }
            _ => structure::solve(self, &task)?,
        };
        if !last.is_empty() {
            let (leading, gap) = (g.leading_coefficient_in(x), (m - n) as u64);
            let quotient = task.quotient();
            found.push(match part {
                _ if self.choice.is_some() => ring.zero(),
                Part::Principal => quotient.pow(&leading, gap)?,
                _ => quotient.mul(&quotient.pow(&leading, gap.saturating_sub(1))?, g)?,
            });
        }
        Ok(found)
    }

    fn run(&self, task: &Task, method: Method) -> Result<Vec<Poly>> {
        match self.choice {
            Some(choice) => {
                choice.set(method);
                Ok(task.zeros())
            }
            None => dispatch::run(task, method),
        }
    }
}

pub(crate) fn zero_input() -> Error {
    Error::invalid("zero", "Subresultants are not defined for a zero polynomial.")
}

/// Serves indices in any order, with repeats, from ascending ones.
fn in_any_order(
    indices: &[usize],
    part: Part,
    solve: impl FnOnce(&[usize]) -> Result<Vec<Poly>>,
) -> Result<Vec<Poly>> {
    if indices.is_sorted_by(|a, b| a < b) {
        return solve(indices);
    }
    let mut sorted = indices.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    let found = solve(&sorted)?;
    let of_index = |j| &found[sorted.partition_point(|i| i < j) * part.arity()..][..part.arity()];
    Ok(indices.iter().flat_map(of_index).cloned().collect())
}

/// The results for the operands in the other order.
fn swapped(
    ring: &PolyRing,
    mut found: Vec<Poly>,
    part: Part,
    indices: &[usize],
    m: usize,
    n: usize,
) -> Vec<Poly> {
    for (j, polys) in indices.iter().zip(found.chunks_mut(part.arity())) {
        polys.reverse();
        for poly in polys.iter_mut().filter(|_| (m - j) & (n - j) & 1 == 1) {
            *poly = ring.neg_if(true, std::mem::replace(poly, ring.zero()));
        }
    }
    found
}

impl<'a> Task<'a> {
    fn quotient(&self) -> Quotient<'a> {
        Quotient { ring: self.ring, relations: self.settings.relations }
    }

    /// The inputs as powers of linear polynomials, if they are such and the formulas apply.
    fn linear_powers(&self) -> Result<Option<[jacobi::LinearPower; 2]>> {
        let recognise =
            |poly| jacobi::LinearPower::recognise(self.ring, self.settings.relations, poly, self.x);
        if !jacobi::applies(self.ring, self.m as u64, self.n as u64)? {
            return Ok(None);
        }
        let Some(g) = recognise(self.g)? else { return Ok(None) };
        Ok(recognise(self.f)?.map(|f| [f, g]))
    }

    fn zeros(&self) -> Vec<Poly> {
        vec![self.ring.zero(); self.indices.len() * self.part.arity()]
    }

    fn has_parameters(&self) -> bool {
        [self.f, self.g]
            .iter()
            .any(|p| p.degrees().iter().enumerate().any(|(v, &d)| v != self.x && d > 0))
    }

    /// The number of coefficients in each polynomial of index `j`.
    fn lengths(&self, j: usize) -> [usize; 2] {
        match self.part {
            Part::Principal => [1, 0],
            Part::Polynomial => [j + 1, 0],
            Part::Cofactors => [self.n - j, self.m - j],
        }
    }

    fn is_lopsided(&self) -> bool {
        self.m / self.n >= self.settings.tuning.lopsided_ratio && self.part != Part::Cofactors
    }
}
