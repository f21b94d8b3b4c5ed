//! The Kronecker substitution, which numbers the monomials of a box in ascending order.

use super::Poly;
use super::layout::{Layout, Monomial};
use habicht_rings::{Integer, Ring};

pub struct Kronecker {
    /// The variables that occur, each with one more than its degree.
    digits: Vec<(usize, u64)>,
    size: u64,
}

impl Kronecker {
    /// `None` if the box is far too large to lay out.
    pub fn new(degrees: &[u64]) -> Option<Kronecker> {
        let size = degrees.iter().try_fold(1u64, |size, degree| size.checked_mul(degree + 1));
        let size = size.filter(|&size| size < 1 << 40)?;
        let digits =
            degrees.iter().map(|d| d + 1).enumerate().filter(|digit| digit.1 > 1).collect();
        Some(Kronecker { digits, size })
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    #[inline]
    pub(crate) fn index(&self, layout: Layout, monomial: &[u64]) -> u64 {
        self.digits.iter().rev().fold(0, |index, &(v, base)| index * base + layout.get(monomial, v))
    }

    /// The polynomial with these coefficients, whose numbers ascend.
    pub(crate) fn gather(
        &self,
        layout: Layout,
        terms: impl Iterator<Item = (u64, Integer)>,
    ) -> Poly {
        let (least, most) = terms.size_hint();
        let mut poly = Poly::with_capacity(layout, most.unwrap_or(0).min(48).max(least));
        let &(first, width) = self.digits.first().unwrap_or(&(0, 1));
        // Within a line only the first exponent changes, which needs no division.
        let (mut monomial, mut line) = (Monomial::from_elem(0, layout.words()), 0);
        for (index, coefficient) in terms.filter(|term| !term.1.is_zero()) {
            if index >= line + width {
                let mut rest = index / width;
                line = rest * width;
                for &(variable, base) in &self.digits[1..] {
                    layout.set(&mut monomial, variable, rest % base);
                    rest /= base;
                }
            }
            if width > 1 {
                layout.set(&mut monomial, first, index - line);
            }
            poly.push(&monomial, coefficient);
        }
        poly
    }

    /// All coefficients of a nonzero polynomial within the box, up to its leading one.
    pub(crate) fn spread<R: Ring>(&self, scalars: &R, poly: &Poly) -> Vec<R::Elem> {
        let last = self.index(poly.layout, poly.monomial(poly.len() - 1));
        let mut dense = Vec::with_capacity(last as usize + 1);
        for (term, coefficient) in poly.coefficients.iter().enumerate() {
            dense.resize(self.index(poly.layout, poly.monomial(term)) as usize, scalars.zero());
            dense.push(scalars.integer(coefficient));
        }
        dense
    }
}
