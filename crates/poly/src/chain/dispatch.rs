//! Running a method in the simplest ring that holds the coefficients.

use super::output::Chain;
use super::{Method, Part, Task, determinant, ducos, half_gcd, jacobi, minors, modular, prs};
use crate::{Poly, parallel};
use habicht_rings::{Domain, Field, Integer, Result, Ring, with_residues, with_scalars};

pub fn run(task: &Task, method: Method) -> Result<Vec<Poly>> {
    let (ring, x, budget) = (task.ring, task.x, task.ring.budget());
    if method == Method::Jacobi {
        let Some([f, g]) = task.linear_powers()? else {
            return Err(method.refusal("both polynomials must be powers of linear ones"));
        };
        return jacobi::solve(&task.quotient(), &f, &g, x, task.part, task.indices);
    }
    budget.check_degree(task.m as f64)?;
    budget.check_terms(
        task.indices.iter().map(|&j| task.lengths(j).iter().sum::<usize>() as f64).sum::<f64>()
            * task.density(),
    )?;
    match method {
        Method::Modular => return modular::solve(task),
        Method::HalfGcd if !ring.base().is_field(budget)? => {
            return Err(method.refusal("it needs a prime Modulus"));
        }
        Method::HalfGcd if task.has_parameters() => {
            return Err(method.refusal("the coefficients must be numbers"));
        }
        Method::HalfGcd => return over_residues(task),
        Method::Ducos if task.part == Part::Cofactors => {
            return Err(method.refusal("its steps do not carry cofactors"));
        }
        _ => {}
    }
    // Methods that divide work over Z if the modulus is composite.
    let domain = if method == Method::Minors { ring.clone() } else { ring.covering_domain()? };
    if task.has_parameters() {
        let (f, g) = (task.f.to_dense(x, budget)?, task.g.to_dense(x, budget)?);
        if method == Method::Minors {
            let mut chain = Chain::new(task);
            minors::fill(&task.quotient(), &f, &g, &mut chain)?;
            return Ok(chain.into_polys(|poly| task.polynomial(poly)));
        }
        return Ok(classical(&domain, &f, &g, task, method)?
            .into_polys(|poly| ring.reduce(task.polynomial(poly))));
    }
    with_scalars!(domain.scalars(), |scalars| {
        let (f, g) = (task.f.to_scalars(scalars, x)?, task.g.to_scalars(scalars, x)?);
        let chain = classical(scalars, &f, &g, task, method)?;
        Ok(chain.into_polys(|poly| ring.reduce(Poly::from_scalars(ring.variables(), x, poly))))
    })
}

fn classical<'a, R: Domain>(
    ring: &R,
    f: &[R::Elem],
    g: &[R::Elem],
    task: &'a Task,
    method: Method,
) -> Result<Chain<'a, R::Elem>> {
    let mut chain = Chain::new(task);
    match method {
        Method::Determinant => determinant::fill(ring, f, g, &mut chain)?,
        Method::Ducos => ducos::fill(ring, f, g, super::cost::prefers_halves(task), &mut chain)?,
        Method::Minors => minors::fill(ring, f, g, &mut chain)?,
        _ => prs::fill(ring, f, g, &mut chain)?,
    }
    Ok(chain)
}

/// Modulo a composite number this fails with a division by zero unless every leading coefficient
/// on the way is a unit; if it succeeds, it is right.
pub fn over_residues(task: &Task) -> Result<Vec<Poly>> {
    fn over<F: Field<Elem: Into<Integer>>>(field: &F, task: &Task) -> Result<Vec<Poly>> {
        let mut chain = Chain::new(task);
        let (f, g) = (task.f.to_scalars(field, task.x)?, task.g.to_scalars(field, task.x)?);
        parallel::within_pool(2000.0 * task.n as f64, || {
            half_gcd::fill(field, &f, &g, &mut chain)
        })?;
        Ok(chain.into_polys(|poly| Poly::from_scalars(task.ring.variables(), task.x, poly)))
    }
    with_residues!(
        task.ring.scalars(),
        |field| over(field, task),
        Err(Method::HalfGcd.refusal("it needs a prime Modulus"))
    )
}

impl Task<'_> {
    pub(super) fn polynomial(&self, mut coefficients: Vec<Poly>) -> Poly {
        match coefficients.len() {
            1 => coefficients.swap_remove(0),
            _ => Poly::from_dense(self.ring.variables(), self.x, &coefficients),
        }
    }

    /// About the share of the inputs' coefficients in `x` that are nonzero.
    pub(super) fn density(&self) -> f64 {
        ((self.f.len().min(self.m + 1) + self.g.len().min(self.n + 1)) as f64
            / (self.m as f64 + self.n as f64 + 2.0))
            .min(1.0)
    }
}
