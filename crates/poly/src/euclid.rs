//! Euclid's algorithm for dense polynomials over a field, in O(M(n) log n) by half-gcds.

use crate::dense;
use habicht_rings::{Field, Result, Shared, Sums};
use smallvec::SmallVec;
use std::ops::Range;

/// A 2 by 2 matrix of polynomials, by rows.
type Transition<E> = [Vec<E>; 4];

/// One division.
pub struct Step<E> {
    pub quotient_degree: usize,
    /// The divisor's leading coefficient.
    pub leading: E,
}

/// Two neighbouring remainders, `a` of degree no lower than `b`, and how they were reached.
pub struct Euclid<'a, F: Field> {
    field: &'a F,
    cutoff: usize,
    pub a: Vec<F::Elem>,
    pub b: Vec<F::Elem>,
    /// The cofactors of `a` and then of `b`, if they were asked for.
    pub cofactors: Option<Transition<F::Elem>>,
    pub steps: Vec<Step<F::Elem>>,
}

impl<'a, F: Field> Euclid<'a, F> {
    pub fn new(field: &'a F, a: Vec<F::Elem>, b: Vec<F::Elem>) -> Self {
        let cutoff = field.budget().cutoffs().half_gcd.max(1);
        Euclid { field, cutoff, a, b, cofactors: None, steps: Vec::new() }
    }

    /// Takes every division by itself.
    pub fn without_leaps(self) -> Self {
        Euclid { cutoff: usize::MAX, ..self }
    }

    pub fn with_cofactors(mut self) -> Self {
        self.cofactors = Some([vec![self.field.one()], vec![], vec![], vec![self.field.one()]]);
        self
    }

    /// Divides until `b` has a degree below `degree`.
    pub fn run_below(&mut self, degree: usize) -> Result<()> {
        let task = self.field.budget().task("HalfGCD", self.b.len().saturating_sub(degree) as u64);
        while self.b.len() > degree {
            let (top, before) = (self.a.len() - 1, self.b.len());
            let reach = (top - degree).min(1 << (top / 2).max(1).ilog2());
            // Unlike the inner levels, these divisions carry no transition, so they win for longer.
            let is_short = top < self.cutoff.saturating_mul(self.cutoff) / 16 * 3;
            if is_short || reach <= self.cutoff.max(2 * self.gap()) {
                self.divide()?;
            } else {
                self.leap(reach)?;
            }
            task.advance((before - self.b.len()) as u64)?;
        }
        Ok(())
    }

    fn gap(&self) -> usize {
        self.a.len() - self.b.len()
    }

    fn divide(&mut self) -> Result<()> {
        const SHORT_QUOTIENT: usize = 16;
        let (field, gap, degree) = (self.field, self.gap(), self.b.len() - 1);
        let leading = self.b[degree].clone();
        if gap > SHORT_QUOTIENT {
            let (quotient, remainder) = dense::div_rem(field, &self.a, &self.b)?;
            self.a = remainder;
            for column in self.cofactors.iter_mut().flat_map(columns) {
                *column.0 = dense::sub(field, column.0, &dense::mul(field, &quotient, column.1)?);
            }
        } else {
            let minus_inverse = field.neg(&field.inverse(&leading)?);
            let mut minus_quotient =
                SmallVec::<[_; 4]>::from_iter(self.a[degree..].iter().cloned());
            for shift in (0..=gap).rev() {
                let (lower, own) = minus_quotient.split_at_mut(shift);
                own[0] = field.mul(&own[0], &minus_inverse)?;
                for (entry, c) in lower.iter_mut().rev().zip(self.b[..degree].iter().rev()) {
                    *entry = field.add(entry, &field.mul(&own[0], c)?);
                }
            }
            field.add_product(&mut self.a[..degree], &minus_quotient, &self.b)?;
            for (above, below) in self.cofactors.iter_mut().flat_map(columns) {
                above.resize(above.len().max(below.len() + gap), field.zero());
                field.add_product(above, &minus_quotient, below)?;
            }
            self.a.truncate(degree);
            self.a = dense::trimmed(field, std::mem::take(&mut self.a));
        }
        std::mem::swap(&mut self.a, &mut self.b);
        self.cofactors.iter_mut().flat_map(columns).for_each(|(a, b)| std::mem::swap(a, b));
        self.steps.push(Step { quotient_degree: gap, leading });
        Ok(())
    }

    /// Takes all the divisions whose quotients' degrees add up to at most `reach`. They depend on
    /// the top `2 reach + 1` coefficients only, so they are found there.
    fn leap(&mut self, reach: usize) -> Result<()> {
        let (transition, drop) = self.half_gcd(reach)?;
        self.apply(&transition, 0..self.a.len() - drop, &mut Shared::first(0))?;
        self.compose(transition, &mut Shared::first(0))
    }

    /// The transition of a leap, and how far the degree of `a` drops in it.
    fn half_gcd(&mut self, reach: usize) -> Result<(Transition<F::Elem>, usize)> {
        self.field.budget().check()?;
        let cut = self.a.len().saturating_sub(2 * reach + 1);
        if reach <= self.cutoff {
            return self.half_gcd_by_divisions(cut, reach);
        }
        let (a, b) = (self.a[cut..].to_vec(), self.b[cut..].to_vec());
        let mut top = Euclid::new(self.field, a, b);
        top.steps = std::mem::take(&mut self.steps);
        let (mut left, mut shared) = (reach, Shared::first(4));
        if top.gap() <= reach / 2 {
            let (transition, drop) = top.half_gcd(1 << (reach - 1).ilog2())?;
            left -= drop;
            let length = top.a.len() - drop;
            top.apply(&transition, length.saturating_sub(2 * left + 1)..length, &mut shared)?;
            top.cofactors = Some(transition);
        } else {
            top = top.with_cofactors();
        }
        while !top.b.is_empty() && top.gap() <= left {
            if 2 * left <= reach {
                let (transition, drop) = top.half_gcd(left)?;
                top.compose(transition, &mut shared)?;
                left -= drop;
                break;
            }
            let spare = top.a.len().saturating_sub(2 * left + 1);
            top.a.drain(..spare);
            top.b.drain(..spare);
            (left, shared) = (left - top.gap(), Shared::first(4));
            top.divide()?;
        }
        self.steps = top.steps;
        Ok((top.cofactors.unwrap_or_default(), reach - left))
    }

    /// The two cofactors of a remainder lie below it in one row, so that a division takes one pass.
    /// They stay too short to reach each other, or the coefficients that give a quotient.
    fn half_gcd_by_divisions(
        &mut self,
        cut: usize,
        reach: usize,
    ) -> Result<(Transition<F::Elem>, usize)> {
        let (field, width) = (self.field, reach + 1);
        let row = |poly: &[F::Elem], one_at: usize| {
            let mut row = Vec::with_capacity(4 * width);
            row.resize(2 * width, field.zero());
            row[one_at] = field.one();
            row.extend_from_slice(&poly[cut..]);
            row
        };
        let mut top = Euclid::new(field, row(&self.a, 0), row(&self.b, width));
        top.steps = std::mem::take(&mut self.steps);
        let mut left = reach;
        while top.b.len() > 2 * width && top.gap() <= left {
            if let spare @ 8.. = top.a.len().saturating_sub(2 * (width + left) + 1) {
                top.a.drain(2 * width..2 * width + spare);
                top.b.drain(2 * width..2 * width + spare);
            }
            left -= top.gap();
            top.divide()?;
        }
        self.steps = top.steps;
        let cofactor = |index: usize| {
            let part = [&top.a, &top.b][index / 2].chunks(width).nth(index % 2);
            dense::trimmed(field, part.unwrap_or_default().to_vec())
        };
        Ok((std::array::from_fn(cofactor), reach - left))
    }

    /// Replaces `a` and `b` by these coefficients of the transition times them.
    fn apply(
        &mut self,
        transition: &Transition<F::Elem>,
        wanted: Range<usize>,
        shared: &mut Shared,
    ) -> Result<()> {
        let [u, v, s, t] = transition;
        let sums = Sums {
            operands: &[u, v, s, t, &self.a, &self.b],
            pairs: &[&[(0, 4), (1, 5)], &[(2, 4), (3, 5)]],
            length: wanted.end,
        };
        [self.a, self.b] = self.trimmed(self.field.upper_sums(sums, wanted.start, shared)?);
        Ok(())
    }

    /// `shared` may hold the work on the present cofactors.
    fn compose(&mut self, transition: Transition<F::Elem>, shared: &mut Shared) -> Result<()> {
        let Some(cofactors) = &self.cofactors else { return Ok(()) };
        let longest = |matrix: &Transition<F::Elem>| matrix.iter().map(Vec::len).max().unwrap_or(1);
        let sums = Sums {
            operands: &Vec::from_iter(cofactors.iter().chain(&transition).map(Vec::as_slice)),
            pairs: &[&[(0, 4), (2, 5)], &[(1, 4), (3, 5)], &[(0, 6), (2, 7)], &[(1, 6), (3, 7)]],
            length: longest(cofactors) + longest(&transition) - 1,
        };
        self.cofactors = Some(self.trimmed(self.field.upper_sums(sums, 0, shared)?));
        Ok(())
    }

    fn trimmed<const N: usize>(&self, mut polys: Vec<Vec<F::Elem>>) -> [Vec<F::Elem>; N] {
        std::array::from_fn(|i| dense::trimmed(self.field, std::mem::take(&mut polys[i])))
    }
}

fn columns<E>([u, v, s, t]: &mut Transition<E>) -> [(&mut Vec<E>, &mut Vec<E>); 2] {
    [(u, s), (v, t)]
}
