//! A dense image of a gcd, interpolated on a grid of random points (Brown).

use super::field::FiniteField;
use super::modular::{Setup, Target};
use crate::images::{Grid, Plan};
use crate::{Poly, PolyBuilder};
use habicht_rings::{Product, Random, Result, Ring};
use hashbrown::HashSet;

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
    let grid = Grid::new(extent);
    let mut distinct = |degree: &u64| {
        let mut seen = HashSet::new();
        let nodes = std::iter::repeat_with(|| field.random_unit(random));
        nodes.filter(|node| seen.insert(node.clone())).take(*degree as usize + 1).collect()
    };
    let nodes: Vec<Vec<F::Elem>> = grid.extent.degrees.iter().map(&mut distinct).collect();
    let Some(mut columns) = values(setup, field, target, &grid, &nodes)? else { return Ok(None) };
    let weights: Vec<_> =
        nodes.iter().map(|nodes| newton_weights(field, nodes)).collect::<Result<_>>()?;
    let mut builder = PolyBuilder::new(setup.ring.variables());
    let mut in_prime_field = true;
    for (power, column) in (0..).zip(&mut columns) {
        for (axis, nodes) in nodes.iter().enumerate() {
            grid.transform(axis, column, |line| {
                to_newton_basis(field, line, nodes, &weights[axis])
            })?;
        }
        for (axis, nodes) in nodes.iter().enumerate() {
            grid.transform(axis, column, |line| from_newton_basis(field, line, nodes))?;
        }
        let mut coefficients = column.iter().map(|c| field.to_integer(c));
        grid.extent.for_each_point(|point| match coefficients.next().flatten() {
            Some(c) => builder.push(
                setup
                    .others
                    .iter()
                    .copied()
                    .zip(point.iter().copied())
                    .chain([(setup.main, power)]),
                c,
            ),
            None => in_prime_field = false,
        });
    }
    Ok(in_prime_field.then(|| builder.finish()))
}

/// For each power of the main variable, the target's coefficient at every point.
fn values<F: FiniteField>(
    setup: &Setup,
    field: &F,
    target: Target,
    grid: &Grid,
    nodes: &[Vec<F::Elem>],
) -> Result<Option<Vec<Vec<F::Elem>>>> {
    let budget = setup.ring.budget();
    let [f, g] = setup.inputs.map(|input| input.to_dense(setup.main, budget));
    let (mut inputs, g) = (f?, g?);
    let split = inputs.len();
    inputs.extend(g.into_iter().chain([setup.leading.clone()]));
    let plan = Plan::new(&inputs, &setup.others);
    let mut stages = vec![Vec::new(); nodes.len()];
    stages.push(plan.coefficients.iter().map(|c| field.integer(c)).collect());
    let (mut columns, mut at_point) = (Vec::new(), vec![field.zero(); inputs.len()]);
    let (mut point, mut changed) = (vec![0; nodes.len()], nodes.len());
    let task = budget.task("GCD", grid.size as u64);
    loop {
        for (axis, level) in plan.levels[..changed].iter().enumerate().rev() {
            let powers = field.powers(&nodes[axis][point[axis] as usize], level.degree as u64)?;
            let terms = stages[axis + 1].iter().zip(&level.exponents);
            let products: Vec<_> =
                terms.map(|(c, &e)| Product::plus(c, &powers[e as usize])).collect();
            stages[axis] = level
                .runs()
                .map(|run| field.sum_of_products(&products[run]))
                .collect::<Result<_>>()?;
        }
        plan.owners
            .iter()
            .zip(&stages[0])
            .for_each(|(&owner, value)| at_point[owner] = value.clone());
        let (f, g, leading) =
            (&at_point[..split], &at_point[split..inputs.len() - 1], &at_point[inputs.len() - 1]);
        let Some(mut images) = setup.at_point(field, [f, g], leading, &[target])? else {
            return Ok(None);
        };
        columns.resize(images[0].len(), Vec::new());
        columns
            .iter_mut()
            .zip(images.swap_remove(0))
            .for_each(|(column, value)| column.push(value));
        task.advance(1)?;
        if !grid.extent.advance(&mut point) {
            return Ok(Some(columns));
        }
        changed = point.iter().position(|&e| e > 0).map_or(0, |axis| axis + 1);
    }
}

/// The inverse of each Newton basis polynomial's value at its own node.
fn newton_weights<F: FiniteField>(field: &F, nodes: &[F::Elem]) -> Result<Vec<F::Elem>> {
    let weight = |k: usize| {
        field.budget().check()?;
        field.inverse(
            &nodes[..k]
                .iter()
                .try_fold(field.one(), |w, node| field.mul(&w, &field.sub(&nodes[k], node)))?,
        )
    };
    (0..nodes.len()).map(weight).collect()
}

fn to_newton_basis<F: FiniteField>(
    field: &F,
    line: &mut [F::Elem],
    nodes: &[F::Elem],
    weights: &[F::Elem],
) -> Result<()> {
    for k in 1..line.len() {
        field.budget().check()?;
        let horner = |sum, i: usize| {
            Ok(field.add(&field.mul(&sum, &field.sub(&nodes[k], &nodes[i]))?, &line[i]))
        };
        let known: Result<F::Elem> = (0..k).rev().try_fold(field.zero(), horner);
        line[k] = field.mul(&field.sub(&line[k], &known?), &weights[k])?;
    }
    Ok(())
}

fn from_newton_basis<F: FiniteField>(
    field: &F,
    line: &mut [F::Elem],
    nodes: &[F::Elem],
) -> Result<()> {
    for k in (0..line.len() - 1).rev() {
        field.budget().check()?;
        for i in k..line.len() - 1 {
            line[i] = field.sub(&line[i], &field.mul(&nodes[k], &line[i + 1])?);
        }
    }
    Ok(())
}
