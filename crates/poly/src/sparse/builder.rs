//! Making a polynomial from terms in any order.

use super::Poly;
use super::layout::Layout;
use habicht_rings::Integer;

/// Collects terms; [`finish`](Self::finish) is linear if they came in ascending order.
pub struct PolyBuilder {
    unsorted: Poly,
}

impl PolyBuilder {
    pub fn new(variables: usize) -> Self {
        PolyBuilder { unsorted: Poly::zero(variables) }
    }

    pub(super) fn from_unsorted(unsorted: Poly) -> Self {
        PolyBuilder { unsorted }
    }

    /// Adds a term, given as `(variable, exponent)` pairs that name each variable at most once.
    pub fn push(&mut self, powers: impl IntoIterator<Item = (usize, u64)>, coefficient: Integer) {
        if coefficient.is_zero() {
            return;
        }
        let Poly { layout, monomials, coefficients } = &mut self.unsorted;
        monomials.resize(monomials.len() + layout.words(), 0);
        for (variable, exponent) in powers {
            if exponent > layout.max_exponent() {
                let wider = Layout::new(layout.variables(), exponent);
                (*monomials, *layout) = (layout.repack(monomials, wider), wider);
            }
            layout.set(&mut monomials[coefficients.len() * layout.words()..], variable, exponent);
        }
        coefficients.push(coefficient);
    }

    pub fn finish(self) -> Poly {
        let mut terms = self.unsorted;
        if terms.monomials.chunks(terms.layout.words()).is_sorted_by(|a, b| a < b) {
            return terms;
        }
        let mut coefficients = std::mem::take(&mut terms.coefficients);
        // The first word rides along, so that most comparisons touch nothing else.
        let mut order: Vec<_> =
            (0..coefficients.len()).map(|i| (terms.monomial(i)[0], i)).collect();
        let compare = |a: &(u64, usize), b: &(u64, usize)| {
            a.0.cmp(&b.0).then_with(|| terms.monomial(a.1)[1..].cmp(&terms.monomial(b.1)[1..]))
        };
        order.sort_by(compare);
        let mut sum = Poly::with_capacity(terms.layout, order.len());
        for like in order.chunk_by(|a, b| compare(a, b).is_eq()) {
            let parts = like.iter().map(|&(_, term)| std::mem::take(&mut coefficients[term]));
            sum.push(terms.monomial(like[0].1), parts.reduce(|a, b| a + b).unwrap_or_default());
        }
        sum
    }
}
