//! An order of terms, as sparse rows of weights for the variables of a ring.

use habicht_poly::order::{MonomialOrder, NamedOrder};
use habicht_rings::{Error, Rational, Result};
use std::cmp::Ordering;

/// It grows block by block; the variables of an earlier block outweigh all later ones.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Order {
    rows: Vec<Vec<(usize, i64)>>,
}

impl Order {
    /// With a block in which the first variable is the greatest.
    pub fn then(mut self, name: NamedOrder, variables: &[usize]) -> Order {
        if name != NamedOrder::Lexicographic {
            self.rows.push(variables.iter().map(|&v| (v, 1)).collect());
        }
        match name {
            NamedOrder::DegreeReverseLexicographic => {
                self.rows.extend(variables.iter().rev().map(|&v| vec![(v, -1)]))
            }
            _ => self.rows.extend(variables.iter().map(|&v| vec![(v, 1)])),
        }
        self
    }

    /// With a block that has a column of weights for each variable. Ties are broken
    /// lexicographically.
    pub fn then_weighted(mut self, weights: &MonomialOrder, variables: &[usize]) -> Result<Order> {
        let invalid = |text| Error::invalid("mnmord", text);
        let first = |j: usize| weights.0.iter().map(|row| &row[j]).find(|weight| !weight.is_zero());
        if (0..variables.len()).filter_map(first).any(Rational::is_negative) {
            return Err(invalid("The first nonzero weight of each variable must be positive."));
        }
        for row in &weights.0 {
            let whole = Rational::clear_denominators(row).1;
            let row = variables.iter().zip(whole).map(|(&v, weight)| Some((v, weight.to_i64()?)));
            let mut row: Vec<_> =
                row.collect::<Option<_>>().ok_or_else(|| invalid("A weight is beyond 2^63."))?;
            row.retain(|entry| entry.1 != 0);
            self.rows.push(row);
        }
        Ok(self.then(NamedOrder::Lexicographic, variables))
    }

    /// The order that suits the computation best.
    pub(crate) fn easiest(variables: usize) -> Order {
        Order::default().then(NamedOrder::DegreeReverseLexicographic, &Vec::from_iter(0..variables))
    }

    /// The order of the `kept` variables, which are numbered by their places.
    pub(crate) fn restricted(&self, kept: &[usize]) -> Order {
        let entry =
            |&(v, weight): &(usize, i64)| Some((kept.iter().position(|&k| k == v)?, weight));
        let rows = self.rows.iter().map(|row| Vec::from_iter(row.iter().filter_map(entry)));
        Order { rows: rows.filter(|row| !row.is_empty()).collect() }
    }

    /// The total degree in so many variables, and then this order.
    pub(crate) fn graded(&self, variables: usize) -> Order {
        let degree = Vec::from_iter((0..variables).map(|v| (v, 1)));
        Order { rows: [&[degree], &self.rows[..]].concat() }
    }

    pub(crate) fn is_graded(&self, variables: usize) -> bool {
        let is_degree = |row: &Vec<(usize, i64)>| {
            row.len() == variables && row.iter().all(|entry| entry.1 == row[0].1)
        };
        self.rows.first().is_none_or(is_degree)
    }

    /// The variables from the greatest down, if the order is lexicographic.
    pub(crate) fn ranking(&self) -> Option<Vec<usize>> {
        let mut ranking = Vec::new();
        for row in &self.rows {
            let &[(variable, _)] = &row[..] else { return None };
            if !ranking.contains(&variable) {
                ranking.push(variable);
            }
        }
        Some(ranking)
    }

    pub(crate) fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        for row in &self.rows {
            let term = |&(v, w): &(usize, i64)| w as i128 * (a[v] as i64 - b[v] as i64) as i128;
            if let order @ (Ordering::Less | Ordering::Greater) =
                row.iter().map(term).sum::<i128>().cmp(&0)
            {
                return order;
            }
        }
        Ordering::Equal
    }

    /// Keys ascend with their monomials, and add up when those are multiplied.
    pub(crate) fn key(&self, exponents: &[u32]) -> Vec<i128> {
        let term = |&(v, weight): &(usize, i64)| i128::from(weight) * i128::from(exponents[v]);
        self.rows.iter().map(|row| row.iter().map(term).sum()).collect()
    }
}
