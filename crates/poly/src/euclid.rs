//! Euclid's algorithm for dense polynomials over a field, in O(M(n) log n) by half-gcds.

use crate::dense;
use habicht_rings::{Field, Result, Sums};
use smallvec::SmallVec;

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
            let is_short = top < self.cutoff.saturating_mul(self.cutoff) / 4 * 3;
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
        let [a, b] = self.multiply(&transition, &[&self.a, &self.b], self.a.len() - drop)?;
        (self.a, self.b) = (a, b);
        self.compose(transition)
    }

    /// The transition of a leap, and how far the degree of `a` drops in it.
    fn half_gcd(&mut self, reach: usize) -> Result<(Transition<F::Elem>, usize)> {
        self.field.budget().check()?;
        let cut = self.a.len().saturating_sub(2 * reach + 1);
        let (a, b) = (self.a[cut..].to_vec(), self.b[cut..].to_vec());
        let mut top = Euclid::new(self.field, a, b);
        top.steps = std::mem::take(&mut self.steps);
        let mut left = reach;
        if reach <= self.cutoff {
            top = top.with_cofactors();
        } else if top.gap() <= reach / 2 {
            let (transition, drop) = top.half_gcd(1 << (reach - 1).ilog2())?;
            [top.a, top.b] = top.multiply(&transition, &[&top.a, &top.b], top.a.len() - drop)?;
            (top.cofactors, left) = (Some(transition), reach - drop);
        } else {
            top = top.with_cofactors();
        }
        while !top.b.is_empty() && top.gap() <= left {
            if reach > self.cutoff && 2 * left <= reach {
                let (transition, drop) = top.half_gcd(left)?;
                top.compose(transition)?;
                left -= drop;
                break;
            }
            let spare = top.a.len().saturating_sub(2 * left + 1);
            top.a.drain(..spare);
            top.b.drain(..spare);
            left -= top.gap();
            top.divide()?;
        }
        self.steps = top.steps;
        Ok((top.cofactors.unwrap_or_default(), reach - left))
    }

    fn compose(&mut self, transition: Transition<F::Elem>) -> Result<()> {
        if let Some([u, v, s, t]) = &self.cofactors {
            let longest =
                |matrix: &[&Vec<F::Elem>]| matrix.iter().map(|p| p.len()).max().unwrap_or(1);
            let length = longest(&transition.each_ref()) + longest(&[u, v, s, t]) - 1;
            let [u, s, v, t] = self.multiply(&transition, &[u, s, v, t], length)?;
            self.cofactors = Some([u, v, s, t]);
        }
        Ok(())
    }

    /// The transition times each column, given as two polynomials in a row.
    fn multiply<const N: usize>(
        &self,
        transition: &Transition<F::Elem>,
        columns: &[&[F::Elem]; N],
        length: usize,
    ) -> Result<[Vec<F::Elem>; N]> {
        const PAIRS: [&[(usize, usize)]; 4] =
            [&[(0, 4), (1, 5)], &[(2, 4), (3, 5)], &[(0, 6), (1, 7)], &[(2, 6), (3, 7)]];
        let operands: Vec<&[F::Elem]> =
            transition.iter().map(Vec::as_slice).chain(*columns).collect();
        let mut sums =
            self.field.convolve_sums(Sums { operands: &operands, pairs: &PAIRS[..N], length })?;
        Ok(std::array::from_fn(|i| dense::trimmed(self.field, std::mem::take(&mut sums[i]))))
    }
}

fn columns<E>([u, v, s, t]: &mut Transition<E>) -> [(&mut Vec<E>, &mut Vec<E>); 2] {
    [(u, s), (v, t)]
}
