//! A dense image of a gcd, interpolated on a grid of random points (Brown).

use super::field::FiniteField;
use super::modular::{Setup, Target};
use crate::images::{Grid, Plan};
use crate::{Poly, PolyBuilder, parallel};
use habicht_rings::{Random, Result, Ring};
use hashbrown::HashSet;
use std::ops::Range;

/// `None` if a point was unlucky.
pub fn image<F: FiniteField>(
    setup: &Setup,
    field: &F,
    target: Target,
    random: &mut Random,
) -> Result<Option<Poly>> {
    let (budget, extent) = (setup.ring.budget(), setup.extent(target));
    budget.check_terms(extent.size() * (setup.degree + 1) as f64)?;
    if field.order().to_f64() < 2.0 * extent.size() {
        return Ok(None);
    }
    let grid = Grid::new(extent, budget)?;
    let mut distinct = |degree: &u64| {
        let mut seen = HashSet::new();
        let nodes = std::iter::repeat_with(|| field.random_unit(random));
        nodes.filter(|node| seen.insert(node.clone())).take(*degree as usize + 1).collect()
    };
    let nodes: Vec<Vec<F::Elem>> = grid.extent.degrees.iter().map(&mut distinct).collect();
    let Some(mut rows) = values(setup, field, target, &grid, &nodes)? else { return Ok(None) };
    for (axis, nodes) in nodes.iter().enumerate() {
        let weights = newton_weights(field, nodes)?;
        grid.lines(axis)
            .try_for_each(|line| to_newton_basis(field, &mut rows, line, nodes, &weights))?;
    }
    for (axis, nodes) in nodes.iter().enumerate() {
        grid.lines(axis).try_for_each(|line| from_newton_basis(field, &mut rows, line, nodes))?;
    }
    let mut builder = PolyBuilder::new(setup.ring.variables());
    let mut point = vec![0; nodes.len()];
    for row in rows {
        budget.check()?;
        for (power, c) in (0..).zip(&row) {
            let Some(c) = field.to_integer(c) else { return Ok(None) };
            let others = setup.others.iter().copied().zip(point.iter().copied());
            builder.push(others.chain([(setup.main, power)]), c);
        }
        grid.extent.advance(&mut point);
    }
    Ok(Some(builder.finish()))
}

/// For each point, a polynomial in the main variable.
type Rows<E> = Vec<Vec<E>>;

/// The target at every point.
fn values<F: FiniteField>(
    setup: &Setup,
    field: &F,
    target: Target,
    grid: &Grid,
    nodes: &[Vec<F::Elem>],
) -> Result<Option<Rows<F::Elem>>> {
    let budget = setup.ring.budget();
    let [f, g] = setup.inputs.map(|input| input.to_dense(setup.main, budget));
    let (mut inputs, g) = (f?, g?);
    let split = inputs.len();
    inputs.extend(g.into_iter().chain([setup.leading.clone()]));
    let plan = Plan::new(&inputs, &setup.others);
    let coefficients = Vec::from_iter(plan.coefficients.iter().map(|c| field.integer(c)));
    let task = budget.task("GCD", grid.size as u64);
    // The points whose last coordinate is `outer`.
    let slab = |outer: usize| {
        let (mut stages, mut rows) = (vec![Vec::new(); nodes.len()], Vec::new());
        let mut at_point = vec![field.zero(); inputs.len()];
        let (mut point, mut changed) = (vec![0; nodes.len()], nodes.len());
        point.last_mut().into_iter().for_each(|last| *last = outer as u64);
        loop {
            for (axis, level) in plan.levels[..changed].iter().enumerate().rev() {
                let powers =
                    field.powers(&nodes[axis][point[axis] as usize], level.degree as u64)?;
                let terms = stages.get(axis + 1).unwrap_or(&coefficients);
                let sum = |run: Range<usize>| {
                    field.evaluate(&terms[run.clone()], &level.exponents[run], &powers)
                };
                stages[axis] = level.runs().map(sum).collect::<Result<_>>()?;
            }
            let values = plan.owners.iter().zip(stages.first().unwrap_or(&coefficients));
            values.for_each(|(&owner, value)| at_point[owner] = value.clone());
            let (f, (g, leading)) =
                (&at_point[..split], at_point[split..].split_at(inputs.len() - split - 1));
            let Some(images) = setup.at_point(field, [f, g], &leading[0], &[target])? else {
                return Ok(None);
            };
            rows.extend(images);
            task.advance(1)?;
            if !grid.extent.advance(&mut point) || point.last() != Some(&(outer as u64)) {
                return Ok(Some(rows));
            }
            changed = point.iter().position(|&e| e > 0).map_or(0, |axis| axis + 1);
        }
    };
    let slabs = nodes.last().map_or(1, Vec::len);
    let nanoseconds = (slabs * coefficients.len() + 200 * grid.size * inputs.len()) as f64;
    Ok(parallel::map(slabs, nanoseconds, slab)?
        .into_iter()
        .collect::<Option<_>>()
        .map(parallel::joined))
}

/// The inverse of each Newton basis polynomial's value at its own node.
fn newton_weights<F: FiniteField>(field: &F, nodes: &[F::Elem]) -> Result<Vec<F::Elem>> {
    let value = |k: usize| {
        field.budget().check()?;
        nodes[..k]
            .iter()
            .try_fold(field.one(), |w, node| field.mul(&w, &field.sub(&nodes[k], node)))
    };
    field.inverses(&(0..nodes.len()).map(value).collect::<Result<Vec<_>>>()?)
}

fn to_newton_basis<F: FiniteField>(
    field: &F,
    rows: &mut Rows<F::Elem>,
    line: &[u32],
    nodes: &[F::Elem],
    weights: &[F::Elem],
) -> Result<()> {
    for (k, &place) in line.iter().enumerate().skip(1) {
        field.budget().check()?;
        let mut row = std::mem::take(&mut rows[place as usize]);
        let mut minus_basis = [field.neg(&field.one())];
        for (&known, node) in line[..k].iter().zip(nodes) {
            field.add_product(&mut row, &minus_basis, &rows[known as usize])?;
            minus_basis = [field.mul(&minus_basis[0], &field.sub(&nodes[k], node))?];
        }
        rows[place as usize] =
            row.iter().map(|c| field.mul(c, &weights[k])).collect::<Result<_>>()?;
    }
    Ok(())
}

fn from_newton_basis<F: FiniteField>(
    field: &F,
    rows: &mut Rows<F::Elem>,
    line: &[u32],
    nodes: &[F::Elem],
) -> Result<()> {
    for k in (0..line.len() - 1).rev() {
        field.budget().check()?;
        for pair in line[k..].windows(2) {
            let (lower, upper) = rows.split_at_mut(pair[1] as usize);
            field.add_product(&mut lower[pair[0] as usize], &[field.neg(&nodes[k])], &upper[0])?;
        }
    }
    Ok(())
}
