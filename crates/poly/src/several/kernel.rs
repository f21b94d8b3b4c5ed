//! S_δ on the images engine. Over Z the rows grow with each multiplication by `x`, though their
//! minors do not; so each image makes its own rows.

use super::{Newton, System, rows};
use crate::Poly;
use crate::images::{Image, Kernel, Primes, Problem, occurring_variables};
use crate::matrix::{Elimination, Matrix, minors_problem};
use habicht_rings::lanes::{Lanes, Mask};
use habicht_rings::{Budget, Result, Ring};

/// What [`System::minors`] gives, if the engine applies and is estimated to win.
pub fn minors(system: &System, delta: &[usize], exponent: usize) -> Result<Option<Vec<Poly>>> {
    let (ring, degree, total) = (&system.ring, system.degree(), delta.iter().sum::<usize>());
    let Some(leading) = system
        .leading()
        .as_constant()
        .filter(|_| ring.base().is_integers() && exponent <= 4 * degree)
    else {
        return Ok(None);
    };
    // With δ_0 rows of F_0 in place of the reductions, the minors are the same, which gives bounds.
    let mut bordered = Vec::new();
    for (poly, &count) in system
        .polys
        .iter()
        .zip([&exponent].into_iter().chain(delta))
        .filter(|(_, count)| **count > 0)
    {
        let knots = &system.polys[0].knots;
        let mut row = Vec::new();
        if (1..poly.coefficients.len()).all(|k| poly.knots.get(k - 1) == knots.get(k - 1)) {
            row.clone_from(&poly.coefficients);
        } else {
            for (k, coefficient) in poly.coefficients.iter().enumerate().rev() {
                row = rows::times_linear(ring, &row, knots, poly.knots.get(k))?;
                row[0] = ring.add(&row[0], coefficient);
            }
        }
        for k in 0..count {
            bordered.push(
                (0..degree + exponent)
                    .rev()
                    .map(|l| row.get(l).cloned().unwrap_or_else(|| ring.zero()))
                    .collect(),
            );
            row = rows::times_linear(ring, &row, knots, knots.get(k))?;
        }
    }
    let Some((problem, wins)) = minors_problem(ring, &Matrix::from_rows(bordered))? else {
        return Ok(Some(vec![ring.zero(); degree + 1 - total]));
    };
    let used = |(i, _): &(usize, &Newton<Poly>)| *i == 0 || delta[i - 1] > 0;
    let padded = |(_, poly): (usize, &Newton<Poly>)| {
        let knots = poly.knots.iter().cloned().chain(std::iter::repeat(ring.zero()));
        poly.coefficients
            .iter()
            .cloned()
            .chain(knots.take(poly.coefficients.len()))
            .collect::<Vec<_>>()
    };
    let inputs: Vec<Poly> = system.polys.iter().enumerate().filter(used).flat_map(padded).collect();
    // Homogeneity of the matrix says nothing of knots that cancel in it.
    let mut groups = problem.groups;
    groups[0].homogeneous = None;
    if !wins || occurring_variables(&inputs) != problem.variables {
        return Ok(None);
    }
    let blocks = system.polys[1..]
        .iter()
        .zip(delta)
        .filter(|(_, count)| **count > 0)
        .map(|(poly, &count)| (poly.coefficients.len(), count));
    let (blocks, costs) = (Vec::from_iter(blocks), ring.budget().costs());
    let elimination = Elimination::new(total, degree, ring.budget());
    let entries = degree * blocks.iter().map(|(length, rows)| length + rows).sum::<usize>();
    let work = elimination.work() + costs.companion_entry * entries as f64 + costs.lanes_inverse;
    let kernel = Companion { blocks, exponent, elimination, work };
    let problem = Problem {
        ring,
        kernel,
        inputs,
        variables: problem.variables,
        groups,
        primes: Primes::Avoiding(leading),
    };
    Ok(Some(problem.solve()?.swap_remove(0)))
}

/// The inputs are each polynomial's coefficients and then as many knots.
struct Companion {
    /// For each polynomial after the first, its number of coefficients and of rows.
    blocks: Vec<(usize, usize)>,
    exponent: usize,
    elimination: Elimination,
    work: f64,
}

/// `row = (x - knot) row + constant`, modulo the monic polynomial with these lower coefficients.
#[inline(always)]
fn step<L: Lanes>(
    lanes: L,
    row: &mut [L::Vector],
    minus_monic: &[L::Vector],
    knots: &[L::Vector],
    knot: L::Vector,
    constant: L::Vector,
) {
    let (top, mut below) = (row[row.len() - 1], constant);
    for ((entry, c), own) in row.iter_mut().zip(minus_monic).zip(knots) {
        let sum = lanes.combine([*entry, top], [lanes.sub(*own, knot), *c]);
        below = std::mem::replace(entry, lanes.reduce(lanes.add(sum, below)));
    }
}

impl Kernel for Companion {
    fn work(&self) -> f64 {
        self.work
    }

    #[inline(always)]
    fn image<L: Lanes>(
        &self,
        lanes: L,
        inputs: &[L::Vector],
        image: Image<L::Vector>,
        budget: &Budget,
    ) -> Result<Mask> {
        let degree = self.elimination.width;
        let (first, mut rest) = inputs.split_at(2 * (degree + 1));
        let (minus_inverse, knots) =
            (lanes.neg(lanes.inverse(first[degree])), &first[degree + 1..]);
        let mut minus_monic = first[..degree].to_vec();
        for c in &mut minus_monic {
            *c = lanes.mul_tight(*c, minus_inverse);
        }
        let mut entries = Vec::with_capacity(self.elimination.height * degree);
        for &(length, count) in &self.blocks {
            budget.check()?;
            let mut row = vec![lanes.zero(); degree];
            for k in (0..length).rev() {
                step(lanes, &mut row, &minus_monic, knots, rest[length + k], rest[k]);
            }
            for &knot in &knots[..count] {
                entries.extend(row.iter().rev());
                step(lanes, &mut row, &minus_monic, knots, knot, lanes.zero());
            }
            rest = &rest[2 * length..];
        }
        let Image { numerators, denominators, scratch } = image;
        let diverged = self.elimination.run(
            lanes,
            &entries,
            Image { numerators, denominators, scratch },
            budget,
        )?;
        let power = lanes.pow(first[degree], self.exponent);
        for minor in numerators {
            *minor = lanes.mul(*minor, power);
        }
        Ok(diverged)
    }
}
