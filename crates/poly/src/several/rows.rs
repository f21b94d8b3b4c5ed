//! The rows B_k F_i modulo F_0, in the Newton basis of F_0. Each comes from the one before by a
//! multiplication by `x - λ`.

use super::Newton;
use habicht_rings::{Product, Result, Ring};

/// `lc(F_0)^excess` times a remainder modulo F_0.
#[derive(Clone)]
pub struct Row<E> {
    pub entries: Vec<E>,
    pub excess: usize,
}

/// Multiplies by `x - knot`; the result has one entry more. Since B_(i+1) is `(x - λ_i) B_i`,
/// `(x - knot) B_i` is `B_(i+1) + (λ_i - knot) B_i`.
pub fn times_linear<R: Ring>(
    ring: &R,
    entries: &[R::Elem],
    knots: &[R::Elem],
    knot: Option<&R::Elem>,
) -> Result<Vec<R::Elem>> {
    ring.budget().check()?;
    let (zero, mut product) = (ring.zero(), vec![ring.zero()]);
    product.extend_from_slice(entries);
    for (i, entry) in entries.iter().enumerate() {
        let distance = ring.sub(knots.get(i).unwrap_or(&zero), knot.unwrap_or(&zero));
        if !ring.is_zero(&distance) {
            product[i] = ring.add(&product[i], &ring.mul(&distance, entry)?);
        }
    }
    Ok(product)
}

impl<E: Clone> Row<E> {
    /// `(x - knot) self + constant`, modulo `first`.
    fn step<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        first: &Newton<E>,
        knot: Option<&E>,
        constant: Option<&E>,
    ) -> Result<Row<E>> {
        let (degree, mut excess) = (first.coefficients.len() - 1, self.excess);
        let (leading, mut entries) =
            (&first.coefficients[degree], times_linear(ring, &self.entries, &first.knots, knot)?);
        if let Some(constant) = constant.filter(|constant| !ring.is_zero(constant)) {
            entries[0] =
                ring.add(&entries[0], &ring.mul(constant, &ring.pow(leading, excess as u64)?)?);
        }
        if let Some(top) =
            entries.pop_if(|_| self.entries.len() == degree).filter(|top| !ring.is_zero(top))
        {
            for (entry, c) in entries.iter_mut().zip(&first.coefficients) {
                *entry = ring
                    .sum_of_products(&[Product::plus(leading, entry), Product::minus(&top, c)])?;
            }
            excess += 1;
        }
        Ok(Row { entries, excess })
    }
}

/// For each polynomial after the first, its first `delta[i]` rows.
pub fn blocks<R: Ring>(
    ring: &R,
    polys: &[Newton<R::Elem>],
    delta: &[usize],
) -> Result<Vec<Vec<Row<R::Elem>>>> {
    let first = &polys[0];
    let block = |(poly, &count): (&Newton<R::Elem>, &usize)| {
        let (mut rows, mut row) =
            (Vec::<Row<R::Elem>>::with_capacity(count), Row { entries: Vec::new(), excess: 0 });
        for (k, coefficient) in poly.coefficients.iter().enumerate().rev().filter(|_| count > 0) {
            row = row.step(ring, first, poly.knots.get(k), Some(coefficient))?;
        }
        row.entries.resize(first.coefficients.len() - 1, ring.zero());
        rows.extend((count > 0).then_some(row));
        for k in 1..count {
            rows.push(rows[k - 1].step(ring, first, first.knots.get(k - 1), None)?);
        }
        Ok(rows)
    };
    polys[1..].iter().zip(delta).map(block).collect()
}
