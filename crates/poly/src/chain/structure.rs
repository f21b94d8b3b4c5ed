//! Cheap structure that makes a problem smaller before a method is chosen.

use super::{Method, Part, Solver, Task, cost, dispatch};
use crate::deflation::Deflation;
use crate::quotient::Quotient;
use crate::{Poly, gcd};
use habicht_rings::{Domain, Error, Result, Ring};

type Reduction = fn(&Solver, &Task) -> Result<Option<Vec<Poly>>>;

pub fn solve(solver: &Solver, task: &Task) -> Result<Vec<Poly>> {
    if task.linear_powers()?.is_some() {
        return solver.run(task, Method::Jacobi);
    }
    for reduction in
        [parameter_powers, powers_of_x, deflated, top_coefficients, few_terms] as [Reduction; 5]
    {
        if let Some(found) = reduction(solver, task)? {
            return Ok(found);
        }
    }
    if task.ring.base().is_modular() && !task.has_parameters() {
        task.ring.budget().check_degree(task.m as f64)?;
        if task.ring.is_domain()? {
            return solver.run(task, cost::over_prime_field(task)?);
        }
        match solver.choice.is_none().then(|| dispatch::over_residues(task)) {
            None | Some(Err(Error::DivisionByZero)) => {}
            Some(found) => return found,
        }
    }
    let (nanoseconds, method) = cost::cheapest(task)?;
    let gcd_nanoseconds = cost::trivial_gcds(task);
    if nanoseconds > task.settings.tuning.structure_cutoff * (1.0 + gcd_nanoseconds / 50_000.0)
        && task.ring.is_domain()?
    {
        for reduction in [contents, common_factor] as [Reduction; 2] {
            match reduction(solver, task) {
                Ok(Some(found)) => return Ok(found),
                // Exponents too high for a gcd may still suit the method.
                Ok(None) | Err(Error::TooLarge { what: "degree", .. }) => {}
                Err(error) => return Err(error),
            }
        }
    }
    solver.run(task, method)
}

/// `poly` times powers, which are not formed if it is zero.
fn times(task: &Task, poly: Poly, powers: &[(&Poly, usize)]) -> Result<Poly> {
    let needed =
        powers.iter().filter(|(base, exponent)| !poly.is_zero() && *exponent > 0 && !base.is_one());
    let factors: Vec<Poly> = needed
        .map(|(base, exponent)| task.quotient().pow(base, *exponent as u64))
        .collect::<Result<_>>()?;
    if factors.is_empty() { Ok(poly) } else { task.ring.mul(&poly, &task.ring.product(&factors)?) }
}

/// The polynomial without its `count` lowest coefficients in `x`, shifted down.
fn shifted_down(poly: &Poly, x: usize, count: u64) -> Poly {
    poly.filter_terms(|term| poly.exponent(term, x) >= count).map_exponents(
        poly.variables(),
        |old, new| {
            new.copy_from_slice(old);
            new[x] -= count;
        },
    )
}

fn parameter_powers(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let deflation = Deflation::of(task.ring.variables(), [task.f, task.g], Some(task.x));
    if deflation.is_trivial() || !task.settings.relations.is_empty() {
        return Ok(None);
    }
    let found = solver.solve(
        &deflation.apply(task.f),
        &deflation.apply(task.g),
        task.part,
        task.indices,
    )?;
    found.into_iter().map(|poly| deflation.undo(poly)).collect::<Result<_>>().map(Some)
}

/// The resultant is multiplicative, and Res(x, g) = g(0).
fn powers_of_x(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let Task { ring, x, f, g, .. } = *task;
    if task.part != Part::Principal || task.indices != [0] {
        return Ok(None);
    }
    let (of_f, of_g) = (f.low_degrees()[x], g.low_degrees()[x]);
    let factor = match (of_f, of_g) {
        (0, 0) => return Ok(None),
        (0, _) => ring.neg_if(task.m % 2 == 1, f.coefficient_of(x, 0)),
        (_, 0) => g.coefficient_of(x, 0),
        _ => return Ok(Some(task.zeros())),
    };
    let resultant = solver
        .solve(&shifted_down(f, x, of_f), &shifted_down(g, x, of_g), task.part, &[0])?
        .swap_remove(0);
    Ok(Some(vec![times(task, resultant, &[(&factor, (of_f + of_g) as usize)])?]))
}

/// For f = F(x^k) and g = G(x^k) the matrices fall into k blocks, so that S_(kj) is
/// s_j^(k-1) S_j(x^k) and S_(kj-1) is ±s_j^(k-1) S_(j-1)(x^k), in terms of F and G. The rest vanish.
fn deflated(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let Task { ring, x, part, .. } = *task;
    let origin = vec![0; ring.variables()];
    let k = num_integer::gcd(task.f.strides(&origin)[x], task.g.strides(&origin)[x]) as usize;
    if k == 1 {
        return Ok(None);
    }
    let deflation = Deflation::single(ring.variables(), x, k as u64);
    let (f, g) = (deflation.apply(task.f), deflation.apply(task.g));
    let survives = |j: &usize| j.is_multiple_of(k) || (part != Part::Principal && j % k == k - 1);
    let inner = |index: fn(usize, usize) -> usize, part: Part| {
        let mut indices: Vec<usize> =
            task.indices.iter().copied().filter(survives).map(|j| index(j, k)).collect();
        indices.dedup();
        solver.solve(&f, &g, part, &indices).map(|found| (indices, found))
    };
    let (lower, members) = inner(|j, k| j / k, part)?;
    let (upper, principals) = if part == Part::Principal {
        (lower.clone(), members.clone())
    } else {
        inner(usize::div_ceil, Part::Principal)?
    };
    let mut found = task.zeros();
    for (j, slots) in
        task.indices.iter().zip(found.chunks_mut(part.arity())).filter(|(j, _)| survives(j))
    {
        let principal = &principals[upper.partition_point(|&i| i < j.div_ceil(k))];
        let members = &members[lower.partition_point(|&i| i < j / k) * part.arity()..];
        let negate = j % k != 0 && (k - 1) & (task.m / k - j.div_ceil(k)) & 1 == 1;
        for (slot, member) in slots.iter_mut().zip(members) {
            *slot = match part {
                Part::Principal => task.quotient().pow(principal, k as u64)?,
                _ => ring.neg_if(
                    negate,
                    times(task, deflation.undo(member.clone())?, &[(principal, k - 1)])?,
                ),
            };
        }
    }
    Ok(Some(found))
}

/// A high principal coefficient does not depend on the lowest coefficients of the inputs.
fn top_coefficients(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let unused = (2 * task.indices[0] + 1).saturating_sub(task.m);
    if unused == 0 || task.part != Part::Principal {
        return Ok(None);
    }
    let [f, g] = [task.f, task.g].map(|poly| shifted_down(poly, task.x, unused as u64));
    let indices: Vec<usize> = task.indices.iter().map(|j| j - unused).collect();
    solver.solve(&f, &g, task.part, &indices).map(Some)
}

/// An `f` of few terms and a high degree is reduced modulo `g` term by term, and never laid out.
/// Its remainder plus `x g` has the same chain, but for a power of lc(g).
fn few_terms(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let Task { ring, x, m, n, .. } = *task;
    let powering = task.f.len() as f64 * (m as f64).log2() * 4.0 * n as f64;
    // Over Z the remainder is large, and the methods bound their results better from `f` itself.
    let is_costly = if ring.base().is_modular() { m as f64 > powering } else { m > 1 << 22 };
    if !task.is_lopsided()
        || m <= n + 1
        || !(is_costly || task.settings.tuning.structure_cutoff == 0.0)
    {
        return Ok(None);
    }
    let leading = task.g.leading_coefficient_in(x);
    let Some(inverse) = ring.divide(&ring.one(), &leading)? else { return Ok(None) };
    let relations = [task.settings.relations, &[(x, ring.mul(task.g, &inverse)?)]].concat();
    let (quotient, mut sum) =
        (Quotient { ring, relations: &relations }, ring.mul(&ring.variable(x), task.g)?);
    for (exponent, coefficient) in task.f.collect(x) {
        sum = ring
            .add(&sum, &quotient.mul(&coefficient, &quotient.pow(&ring.variable(x), exponent)?)?);
    }
    let found = solver.solve(&sum, task.g, task.part, task.indices)?.into_iter().zip(task.indices);
    let restore = |(poly, j): (Poly, &usize)| {
        times(task, ring.neg_if((m - n - 1) & (n - j) & 1 == 1, poly), &[(&leading, m - n - 1)])
    };
    found.map(restore).collect::<Result<_>>().map(Some)
}

/// Each row of a determinant gives up its content.
fn contents(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let (ring, arity) = (task.ring, task.part.arity());
    let content = |poly: &Poly| {
        if task.has_parameters() {
            gcd::content_in(ring, poly, task.x)
        } else {
            Ok(ring.integer(&poly.content(ring.budget())?))
        }
    };
    let (of_f, of_g) = (content(task.f)?, content(task.g)?);
    if of_f.is_one() && of_g.is_one() {
        return Ok(None);
    }
    let found = solver.solve(
        &ring.div_exact(task.f, &of_f)?,
        &ring.div_exact(task.g, &of_g)?,
        task.part,
        task.indices,
    )?;
    let restore = |(position, poly): (usize, Poly)| {
        let (j, missing) = (task.indices[position / arity], |side| {
            usize::from(arity == 2 && position % 2 == side)
        });
        times(task, poly, &[(&of_f, task.n - j - missing(0)), (&of_g, task.m - j - missing(1))])
    };
    found.into_iter().enumerate().map(restore).collect::<Result<_>>().map(Some)
}

/// With a gcd D of degree d, S_j is lc(D)^(m+n-2j-1) D S_(j-d)(f/D, g/D), and zero for j < d.
fn common_factor(solver: &Solver, task: &Task) -> Result<Option<Vec<Poly>>> {
    let [common, f, g] = gcd::cofactors(task.ring, task.f, task.g)?;
    let (degree, leading) = (common.degree(task.x) as usize, common.leading_coefficient_in(task.x));
    // The cofactors of index d - 1 are not zero, though S_(d-1) is.
    if degree == 0 || (task.part == Part::Cofactors && task.indices.contains(&(degree - 1))) {
        return Ok(None);
    }
    let (zeros, arity) = (task.indices.partition_point(|&j| j < degree), task.part.arity());
    let indices: Vec<usize> = task.indices[zeros..].iter().map(|j| j - degree).collect();
    let mut found = task.zeros();
    for (position, poly) in (zeros * arity..).zip(solver.solve(&f, &g, task.part, &indices)?) {
        let rows = task.m + task.n - 2 * task.indices[position / arity];
        let last = match task.part {
            Part::Principal => (&leading, 1),
            Part::Polynomial => (&common, 1),
            Part::Cofactors => (&common, 0),
        };
        found[position] = times(task, poly, &[(&leading, rows - 1), last])?;
    }
    Ok(Some(found))
}
