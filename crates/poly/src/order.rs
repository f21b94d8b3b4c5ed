//! Monomial orders, as matrices of weights.

use habicht_rings::Rational;

/// Exponent vectors are compared by their products with the rows, from the first on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonomialOrder(pub Vec<Vec<Rational>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedOrder {
    Lexicographic,
    DegreeLexicographic,
    DegreeReverseLexicographic,
}

impl MonomialOrder {
    /// In a `negative` order, what is compared first counts downward.
    pub fn named(name: NamedOrder, negative: bool, variables: usize) -> MonomialOrder {
        let sign = if negative { -1 } else { 1 };
        let unit = |i: usize, sign: i64| {
            Vec::from_iter((0..variables).map(|j| Rational::from(sign * i64::from(i == j))))
        };
        let (degree, all) = (std::iter::once(vec![Rational::from(sign); variables]), 0..variables);
        MonomialOrder(match name {
            NamedOrder::Lexicographic => all.map(|i| unit(i, sign)).collect(),
            NamedOrder::DegreeLexicographic => degree.chain(all.map(|i| unit(i, 1))).collect(),
            NamedOrder::DegreeReverseLexicographic => {
                degree.chain(all.rev().map(|i| unit(i, -1))).collect()
            }
        })
    }

    /// Keys ascend with their monomials.
    pub fn key(&self, exponents: &[usize]) -> Vec<Rational> {
        let weigh = |row: &Vec<Rational>| {
            row.iter()
                .zip(exponents)
                .fold(Rational::ZERO, |sum, (w, &e)| sum + w * Rational::from(e))
        };
        self.0.iter().map(weigh).collect()
    }
}
