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

    pub fn with_capacity(variables: usize, terms: usize) -> Self {
        PolyBuilder { unsorted: Poly::with_capacity(Layout::new(variables, 0), terms) }
    }

    pub(crate) fn from_unsorted(unsorted: Poly) -> Self {
        PolyBuilder { unsorted }
    }

    /// Adds a term, given as `(variable, exponent)` pairs that name each variable at most once.
    pub fn push(&mut self, powers: impl IntoIterator<Item = (usize, u64)>, coefficient: Integer) {
        if coefficient.is_zero() {
            return;
        }
        let Poly { layout, monomials, coefficients } = &mut self.unsorted;
        (0..layout.words()).for_each(|_| monomials.push(0));
        for (variable, exponent) in powers {
            if exponent > layout.max_exponent() {
                let wider = Layout::new(layout.variables(), exponent);
                (*monomials, *layout) = (layout.repack(monomials, wider), wider);
            }
            layout.fill(&mut monomials[coefficients.len() * layout.words()..], variable, exponent);
        }
        coefficients.push(coefficient);
    }

    pub fn finish(self) -> Poly {
        let mut terms = self.unsorted;
        let is_sorted = match terms.layout.words() {
            1 => terms.monomials.is_sorted_by(|a, b| a < b),
            words => terms.monomials.chunks(words).is_sorted_by(|a, b| a < b),
        };
        if is_sorted {
            return terms;
        }
        let mut coefficients = std::mem::take(&mut terms.coefficients);
        if terms.layout.words() == 1 {
            return sum_of_words(
                terms.layout,
                terms.monomials.into_iter().zip(coefficients).collect(),
            );
        }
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

fn sum_of_words(layout: Layout, mut terms: Vec<(u64, Integer)>) -> Poly {
    terms.sort_by_key(|term| term.0);
    let mut sum = Poly::with_capacity(layout, terms.len());
    for like in terms.chunk_by_mut(|a, b| a.0 == b.0) {
        let total = like.iter_mut().map(|term| std::mem::take(&mut term.1)).reduce(|a, b| a + b);
        sum.push(&[like[0].0], total.unwrap_or_default());
    }
    sum
}
