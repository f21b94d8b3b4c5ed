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
mod minors;
mod modular;
mod output;
mod prs;
mod resultant;
mod structure;
#[cfg(test)]
mod tests;

pub use determinant::sylvester_matrix;
pub use discriminant::discriminant;
pub(crate) use ducos::lazard_power;
pub use minors::bezout_matrix;
pub use modular::bound;
pub use resultant::{resultant, resultant_of_products};

use crate::{Poly, PolyRing};
use habicht_rings::lanes::Instructions;
use habicht_rings::{Error, Result, Ring};
use std::cell::Cell;

/// What is wanted for each index j.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// s_j, for j up to min(m, n).
    Principal,
    /// S_j, for j up to min(m, n). For j = m = n this gives g, which is lc(g) S_j.
    Polynomial,
    /// U and then V, with U f + V g = S_j, for j below min(m, n).
    Cofactors,
}

impl Part {
    /// How many polynomials each index gives.
    pub fn arity(self) -> usize {
        if self == Part::Cofactors { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Determinant,
    Prs,
    Ducos,
    Modular,
    HalfGcd,
    Minors,
}

impl Method {
    pub const NAMES: [(&'static str, Method); 6] = [
        ("Determinant", Method::Determinant),
        ("PRS", Method::Prs),
        ("Ducos", Method::Ducos),
        ("Modular", Method::Modular),
        ("HalfGCD", Method::HalfGcd),
        ("Minors", Method::Minors),
    ];

    pub fn name(self) -> &'static str {
        Method::NAMES[self as usize].0
    }

    fn refusal(self, reason: &str) -> Error {
        Error::method(self.name(), reason)
    }
}

/// Cutoffs, with measured defaults. Tests change them to reach every path on tiny input.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub instructions: Instructions,
    pub half_gcd_cutoff: usize,
    /// Common factors and contents are sought if the work is estimated at more nanoseconds.
    pub structure_cutoff: f64,
    /// From this ratio of the degrees on, the first remainder is taken by halves.
    pub lopsided_ratio: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            instructions: Instructions::Vector,
            half_gcd_cutoff: crate::euclid::HALF_GCD_CUTOFF,
            structure_cutoff: 200_000.0,
            lopsided_ratio: 12,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub part: Part,
    /// In any order; `None` means all, from 0 up.
    pub indices: Option<&'a [usize]>,
    /// `None` uses cheap structure first and then the method of least estimated cost.
    pub method: Option<Method>,
    pub tuning: Tuning,
}

impl<'a> Request<'a> {
    pub fn new(part: Part, indices: Option<&'a [usize]>) -> Self {
        Request { part, indices, method: None, tuning: Tuning::default() }
    }

    /// The indices that this asks for, if the lower of the two degrees is `degree`.
    pub fn resolve(&self, ring: &PolyRing, degree: u64) -> Result<Vec<usize>> {
        let count = degree + u64::from(self.part != Part::Cofactors);
        let Some(indices) = self.indices else {
            ring.budget().check_degree(degree as f64)?;
            return Ok((0..count as usize).collect());
        };
        match indices.iter().find(|&&j| j as u64 >= count) {
            None => Ok(indices.to_vec()),
            Some(_) if count == 0 => {
                Err(Error::invalid("index", "There is no index, since one polynomial is constant."))
            }
            Some(j) => Err(Error::invalid(
                "index",
                format!("The index {j} is not between 0 and {}.", count - 1),
            )),
        }
    }
}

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
    tuning: &'a Tuning,
}

impl Solver<'_> {
    fn start(&self, f: &Poly, g: &Poly) -> Result<Vec<Poly>> {
        if f.is_zero() || g.is_zero() {
            return Err(Error::invalid(
                "zero",
                "Subresultants are not defined for a zero polynomial.",
            ));
        }
        let (part, arity) = (self.request.part, self.request.part.arity());
        let indices = self.request.resolve(self.ring, f.degree(self.x).min(g.degree(self.x)))?;
        if indices.is_sorted_by(|a, b| a < b) {
            return self.solve(f, g, part, &indices);
        }
        let mut sorted = indices.clone();
        sorted.sort_unstable();
        sorted.dedup();
        let found = self.solve(f, g, part, &sorted)?;
        Ok(indices
            .iter()
            .flat_map(|j| &found[sorted.partition_point(|i| i < j) * arity..][..arity])
            .cloned()
            .collect())
    }

    /// Settles the order of the operands and the last index; `indices` ascend.
    fn solve(&self, f: &Poly, g: &Poly, part: Part, indices: &[usize]) -> Result<Vec<Poly>> {
        let (ring, x) = (self.ring, self.x);
        let (m, n) = (f.degree(x) as usize, g.degree(x) as usize);
        if m < n {
            let mut found = self.solve(g, f, part, indices)?;
            for (j, polys) in indices.iter().zip(found.chunks_mut(part.arity())) {
                polys.reverse();
                for poly in polys.iter_mut().filter(|_| (m - j) & (n - j) & 1 == 1) {
                    *poly = ring.neg_if(true, std::mem::replace(poly, ring.zero()));
                }
            }
            return Ok(found);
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
            tuning: &self.request.tuning,
        };
        let mut found = match self.request.method {
            _ if proper.is_empty() => Vec::new(),
            Some(method) => self.run(&task, method)?,
            None => structure::solve(self, &task)?,
        };
        if !last.is_empty() {
            let (leading, gap) = (g.leading_coefficient_in(x), (m - n) as u64);
            found.push(match part {
                _ if self.choice.is_some() => ring.zero(),
                Part::Principal => ring.pow(&leading, gap)?,
                _ => ring.mul(&ring.pow(&leading, gap.saturating_sub(1))?, g)?,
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

impl Task<'_> {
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
        self.m / self.n >= self.tuning.lopsided_ratio && self.part != Part::Cofactors
    }
}
