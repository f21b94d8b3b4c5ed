//! `det(A + t D)` for a matrix A and a diagonal D of numbers, such as a characteristic polynomial.
//! Each image brings `-A/D` to Hessenberg's form, and so needs no points.

use super::Elimination;
use crate::Poly;
use crate::images::{Extent, Group, Image, Kernel, Primes, Problem};
use crate::matrix::Matrix;
use habicht_rings::lanes::{Lanes, Mask};
use habicht_rings::{Budget, Integer, Result, Ring};

/// The inputs are A and then the diagonal of D. The outputs are the coefficients, from the lowest.
pub struct Hessenberg {
    size: usize,
    work: f64,
}

/// The variable and the problem for its coefficients, if `general` is that of such a matrix.
pub fn problem<'a>(
    matrix: &Matrix<Poly>,
    general: &Problem<'a, Elimination>,
) -> Result<Option<(usize, Problem<'a, Hessenberg>)>> {
    let (ring, size, &[t]) = (general.ring, matrix.height(), &general.variables[..]) else {
        return Ok(None);
    };
    let is_pencil = (0..)
        .zip(&general.inputs)
        .all(|(place, entry)| entry.degree(t) == u64::from(place % (size + 1) == 0));
    if matrix.width() != size || !is_pencil {
        return Ok(None);
    }
    let slopes = Vec::from_iter(
        general.inputs.iter().step_by(size + 1).map(|entry| entry.coefficient_of(t, 1)),
    );
    let primes = match ring.base().word() {
        Some(p) if p.value() > 2 && ring.is_domain()? => Primes::Any,
        _ => Primes::Avoiding(Integer::product(
            &Vec::from_iter(slopes.iter().map(Poly::leading_coefficient)),
            ring.budget(),
        )?),
    };
    let inputs =
        general.inputs.iter().map(|entry| entry.coefficient_of(t, 0)).chain(slopes).collect();
    let group = Group {
        count: size + 1,
        bits: general.groups[0].bits,
        extent: Extent::new([], 0),
        homogeneous: None,
    };
    let (n, costs) = (size as f64, ring.budget().costs());
    let kernel = Hessenberg {
        size,
        work: costs.hessenberg_update * n * n * n
            + costs.crout_entry * n * n
            + costs.lanes_inverse * (n - 1.0).max(1.0),
    };
    Ok(Some((
        t,
        Problem { ring, kernel, inputs, variables: Vec::new(), groups: vec![group], primes },
    )))
}

impl Kernel for Hessenberg {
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
        let (constants, slopes) = inputs.split_at(self.size * self.size);
        let (mut inverses, mut leading, entries) =
            (slopes.to_vec(), lanes.constant(1), image.scratch);
        lanes.invert_all(&mut inverses);
        entries.clear();
        for ((row, &inverse), &slope) in
            constants.chunks_exact(self.size).zip(&inverses).zip(slopes)
        {
            leading = lanes.mul_tight(leading, slope);
            for &entry in row {
                entries.push(lanes.mul_tight(lanes.neg(entry), inverse));
            }
        }
        let diverged = self.reduce(lanes, entries, budget)?;
        for (output, coefficient) in
            image.numerators.iter_mut().zip(self.characteristic(lanes, entries, budget)?)
        {
            *output = lanes.mul(coefficient, leading);
        }
        Ok(diverged)
    }
}

impl Hessenberg {
    /// Similarities that clear all below the first subdiagonal; those entries are left as they are.
    #[inline(always)]
    fn reduce<L: Lanes>(
        &self,
        lanes: L,
        entries: &mut [L::Vector],
        budget: &Budget,
    ) -> Result<Mask> {
        let (n, mut diverged, mut factors) = (self.size, 0, Vec::new());
        for next in 1..n.saturating_sub(1) {
            budget.check()?;
            let column = next - 1;
            let Some(row) = (next..n).find(|&i| lanes.zeros(entries[i * n + column]) != L::ALL)
            else {
                continue;
            };
            if row != next {
                (0..n).for_each(|j| entries.swap(row * n + j, next * n + j));
                (0..n).for_each(|i| entries.swap(i * n + row, i * n + next));
            }
            let (upper, lower) = entries.split_at_mut((next + 1) * n);
            let top = &upper[next * n..];
            diverged |= lanes.zeros(top[column]);
            let inverse = lanes.inverse(top[column]);
            factors.clear();
            for row in lower.chunks_exact_mut(n) {
                let factor = lanes.mul_tight(row[column], inverse);
                factors.push(factor);
                for (entry, &above) in row[next..].iter_mut().zip(&top[next..]) {
                    *entry = lanes.reduce(lanes.sub(*entry, lanes.mul(factor, above)));
                }
            }
            for row in entries.chunks_exact_mut(n) {
                let later = &row[next + 1..][..factors.len()];
                let sum = lanes.dot(
                    later.len(),
                    #[inline(always)]
                    |i| (later[i], factors[i]),
                );
                row[next] = lanes.reduce(lanes.add(row[next], sum));
            }
        }
        Ok(diverged)
    }

    /// The characteristic polynomial of each leading block, expanded along its last column, is `t`
    /// times the one before less a combination of all before.
    #[inline(always)]
    fn characteristic<L: Lanes>(
        &self,
        lanes: L,
        entries: &[L::Vector],
        budget: &Budget,
    ) -> Result<Vec<L::Vector>> {
        let (n, one) = (self.size, lanes.constant(1));
        // For each power k, its coefficient in the polynomials of the orders k, k + 1, …
        let (mut by_power, mut weights) = (vec![vec![one]], vec![one; n]);
        for last in 0..n {
            budget.check()?;
            let mut subdiagonal = one;
            for i in (0..=last).rev() {
                weights[i] = lanes.mul_tight(entries[i * n + last], subdiagonal);
                if i > 0 {
                    subdiagonal = lanes.mul_tight(subdiagonal, entries[i * n + i - 1]);
                }
            }
            let mut shifted = lanes.zero();
            for (power, known) in by_power.iter_mut().enumerate() {
                let weights = &weights[power..][..known.len()];
                let sum = lanes.dot(
                    known.len(),
                    #[inline(always)]
                    |i| (known[i], weights[i]),
                );
                let before = known[known.len() - 1];
                known.push(lanes.reduce(lanes.sub(shifted, sum)));
                shifted = before;
            }
            by_power.push(vec![one]);
        }
        Ok(by_power.iter().map(|known| known[known.len() - 1]).collect())
    }
}
