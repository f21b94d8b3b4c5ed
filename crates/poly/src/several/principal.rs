//! The principal coefficients for all δ. The indices form a tree in which a child has one row more
//! than its parent, so one step of fraction-free elimination serves a whole subtree.

use super::System;
use super::rows::{Row, blocks};
use crate::Poly;
use crate::fraction::Fraction;
use habicht_rings::{Domain, Product, Result, Ring, Task};
use std::collections::HashMap;

/// The rows of an index after their elimination, and the rows that may still be added.
struct Node {
    /// The columns that have no pivot yet, ascending.
    columns: Vec<usize>,
    /// For each block, its unused rows on those columns.
    candidates: Vec<Vec<Row<Poly>>>,
    /// The minor on the pivot columns in ascending order is `pivot`, negated if `odd`.
    pivot: Poly,
    odd: bool,
    excess: usize,
}

impl System<'_> {
    /// Every δ in decreasing graded lexicographic order, with the coefficient of `x^ε` in S_δ.
    pub fn principal_coefficients(&self) -> Result<Vec<(Vec<usize>, Fraction)>> {
        let (degree, others) = (self.degree(), self.polys.len() - 1);
        let count = crate::estimate::binomial((degree + others) as f64, others as f64);
        self.ring.budget().check_list_length(count * (1 + others) as f64)?;
        let candidates = blocks(&self.ring, &self.polys, &vec![degree; others])?;
        let root = Node {
            columns: (0..degree).collect(),
            candidates,
            pivot: self.ring.one(),
            odd: false,
            excess: 0,
        };
        let mut found = HashMap::new();
        self.visit(
            &root,
            &mut vec![0; others],
            &mut found,
            &self.ring.budget().task("Elimination", count as u64),
        )?;
        let mut indices = vec![Vec::new()];
        for _ in 0..others {
            let longer = |delta: Vec<usize>| {
                (0..=degree - delta.iter().sum::<usize>()).map(move |d| [&delta[..], &[d]].concat())
            };
            indices = indices.into_iter().flat_map(longer).collect();
        }
        indices.sort_by_cached_key(|delta| {
            std::cmp::Reverse((delta.iter().sum::<usize>(), delta.clone()))
        });
        Ok(indices
            .into_iter()
            .map(|delta| (found.remove(&delta).unwrap_or_else(|| self.ring.zero().into()), delta))
            .map(|(s, d)| (d, s))
            .collect())
    }

    fn visit(
        &self,
        node: &Node,
        delta: &mut Vec<usize>,
        found: &mut HashMap<Vec<usize>, Fraction>,
        task: &Task,
    ) -> Result<()> {
        let (ring, left) = (&self.ring, node.columns.len());
        task.advance(1)?;
        if let Some(exponent) = self
            .leading_exponent(delta)
            .filter(|_| node.columns.last().is_none_or(|&top| top + 1 == left))
        {
            let negate = node.odd != (self.degree().saturating_sub(1) * left % 2 == 1);
            let value =
                ring.neg_if(negate, self.with_leading_power(&node.pivot, exponent, node.excess)?);
            found.insert(delta.clone(), self.unscaled(delta, exponent, left, value)?);
        }
        let skipped = delta.len() - node.candidates.len();
        for (block, rows) in node.candidates.iter().enumerate() {
            let Some(row) = rows.first() else { continue };
            let Some(place) = row.entries.iter().rposition(|entry| !entry.is_zero()) else {
                continue;
            };
            let reduce = |other: &Row<Poly>| {
                let entry = |l: usize| {
                    let products = [
                        Product::plus(&row.entries[place], &other.entries[l]),
                        Product::minus(&other.entries[place], &row.entries[l]),
                    ];
                    ring.div_exact(&ring.sum_of_products(&products)?, &node.pivot)
                };
                Ok(Row {
                    entries: (0..left).filter(|&l| l != place).map(entry).collect::<Result<_>>()?,
                    excess: other.excess,
                })
            };
            let later = node.candidates[block..].iter().enumerate().map(|(i, rows)| {
                rows.iter().skip(usize::from(i == 0)).take(left - 1).map(reduce).collect()
            });
            let mut columns = node.columns.clone();
            let pivots_above = self.degree() - 1 - columns.remove(place) - (left - 1 - place);
            let odd = node.odd != (pivots_above % 2 == 1);
            let child = Node {
                columns,
                candidates: later.collect::<Result<_>>()?,
                pivot: row.entries[place].clone(),
                odd,
                excess: node.excess + row.excess,
            };
            delta[skipped + block] += 1;
            self.visit(&child, delta, found, task)?;
            delta[skipped + block] -= 1;
        }
        Ok(())
    }
}
