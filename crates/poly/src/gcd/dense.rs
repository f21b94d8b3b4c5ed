//! A dense image of a gcd, interpolated on a grid of random points (W. S. Brown, "On Euclid's
//! algorithm and the computation of polynomial greatest common divisors").

use super::setup::{Setup, Target};
use crate::images::{Grid, Nodes, Substitution, interpolate};
use crate::{Poly, PolyBuilder};
use habicht_rings::{Budget, FiniteField, Random, Result, Ring, parallel};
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
    let grid = Grid::new(extent, budget)?;
    let mut distinct = |degree: &u64| {
        let mut seen = HashSet::new();
        let nodes = std::iter::repeat_with(|| field.random_unit(random));
        nodes.filter(|node| seen.insert(node.clone())).take(*degree as usize + 1).collect()
    };
    let nodes: Vec<Vec<F::Elem>> = grid.extent.degrees.iter().map(&mut distinct).collect();
    let Some(mut rows) = values(setup, field, target, &grid, &nodes)? else { return Ok(None) };
    interpolate(&Scattered::new(field, &nodes, setup.degree + 1)?, &grid, &mut rows)?;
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
    let substitution = Substitution::new(&inputs, &setup.others);
    let coefficients = field.elements(&substitution.coefficients);
    let task = budget.task("GCD", grid.size as u64);
    // The points whose last coordinate is `outer`.
    let slab = |outer: usize| {
        let substitute = |axis: usize, node: u64, terms: &[F::Elem], merged: &mut Vec<F::Elem>| {
            let level = &substitution.levels[axis];
            let powers = field.powers(&nodes[axis][node as usize], level.degree as u64)?;
            for run in level.runs() {
                merged.push(field.evaluate(&terms[run.clone()], &level.exponents[run], &powers)?);
            }
            Ok(())
        };
        let mut rows = Vec::new();
        let visit = |_: &[u64], values: &[F::Elem]| {
            let (f, (g, leading)) =
                (&values[..split], values[split..].split_at(inputs.len() - split - 1));
            task.advance(1)?;
            Ok(setup
                .at_point(field, [f, g], &leading[0], &[target])?
                .map(|images| rows.extend(images))
                .is_some())
        };
        let outer = outer as u64..outer as u64 + 1;
        let is_lucky = substitution.walk(
            &grid.extent,
            outer,
            (&coefficients, field.zero()),
            substitute,
            visit,
        )?;
        Ok(is_lucky.then_some(rows))
    };
    let slabs = nodes.last().map_or(1, Vec::len);
    let nanoseconds = (slabs * coefficients.len() + 200 * grid.size * inputs.len()) as f64;
    Ok(parallel::map(slabs, nanoseconds, slab)?
        .into_iter()
        .collect::<Option<_>>()
        .map(parallel::joined))
}

/// Random nodes in a finite field. The values are polynomials in the main variable.
struct Scattered<'a, F: FiniteField> {
    field: &'a F,
    nodes: &'a [Vec<F::Elem>],
    /// The inverse of each Newton basis polynomial's value at its own node.
    weights: Vec<Vec<F::Elem>>,
    width: usize,
}

impl<'a, F: FiniteField> Scattered<'a, F> {
    fn new(field: &'a F, nodes: &'a [Vec<F::Elem>], width: usize) -> Result<Self> {
        let weights = |nodes: &Vec<F::Elem>| {
            let value = |k: usize| {
                field.budget().check()?;
                nodes[..k]
                    .iter()
                    .try_fold(field.one(), |w, node| field.mul(&w, &field.sub(&nodes[k], node)))
            };
            field.inverses(&(0..nodes.len()).map(value).collect::<Result<Vec<_>>>()?)
        };
        Ok(Scattered {
            field,
            nodes,
            weights: nodes.iter().map(weights).collect::<Result<_>>()?,
            width,
        })
    }
}

impl<F: FiniteField> Nodes for Scattered<'_, F> {
    type Value = Vec<F::Elem>;

    fn budget(&self) -> &Budget {
        self.field.budget()
    }

    fn step_cost(&self) -> f64 {
        let costs = self.budget().costs();
        (costs.row_pass + costs.row_entry * self.width as f64) / 2.0
    }

    fn divide_differences(&self, axis: usize, line: &mut [Vec<F::Elem>]) -> Result<()> {
        let (field, nodes) = (self.field, &self.nodes[axis]);
        for k in 1..line.len() {
            field.budget().check()?;
            let (known, rest) = line.split_at_mut(k);
            let mut minus_basis = [field.neg(&field.one())];
            for (known, node) in known.iter().zip(nodes) {
                field.add_product(&mut rest[0], &minus_basis, known)?;
                minus_basis = [field.mul(&minus_basis[0], &field.sub(&nodes[k], node))?];
            }
            for c in &mut rest[0] {
                *c = field.mul(c, &self.weights[axis][k])?;
            }
        }
        Ok(())
    }

    fn expand(&self, axis: usize, line: &mut [Vec<F::Elem>]) -> Result<()> {
        for k in (0..line.len() - 1).rev() {
            self.budget().check()?;
            let minus_node = [self.field.neg(&self.nodes[axis][k])];
            for i in k + 1..line.len() {
                let (lower, upper) = line.split_at_mut(i);
                self.field.add_product(&mut lower[i - 1], &minus_node, &upper[0])?;
            }
        }
        Ok(())
    }
}
