//! Sums, and operations on the coefficients alone.

use super::{Poly, PolyBuilder};
use habicht_rings::{Budget, Integer, Result};
use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

impl Poly {
    /// Changes each coefficient and drops the terms that become zero.
    pub fn map_coefficients(&self, mut change: impl FnMut(&Integer) -> Integer) -> Poly {
        let mut result = Poly::with_capacity(self.layout, self.len());
        for (term, coefficient) in self.coefficients.iter().enumerate() {
            result.push(self.monomial(term), change(coefficient));
        }
        result
    }

    /// The terms whose positions pass the test.
    pub fn filter_terms(&self, mut keep: impl FnMut(usize) -> bool) -> Poly {
        let mut result = Poly::with_capacity(self.layout, 0);
        for term in (0..self.len()).filter(|&term| keep(term)) {
            result.push(self.monomial(term), self.coefficients[term].clone());
        }
        result
    }

    pub fn scale(&self, factor: &Integer) -> Poly {
        self.map_coefficients(|c| c * factor)
    }

    /// Divides by an integer that is known to divide every coefficient.
    pub fn div_integer(&self, divisor: &Integer) -> Poly {
        self.map_coefficients(|c| c.div_exact(divisor))
    }

    /// The non-negative gcd of the coefficients.
    pub fn content(&self, budget: &Budget) -> Result<Integer> {
        let smallest = self.coefficients.iter().min_by_key(|c| c.bits());
        let mut content = smallest.map(Integer::abs).unwrap_or_default();
        for coefficient in &self.coefficients {
            if content.is_one() {
                break;
            }
            content = content.within(coefficient, budget, Integer::gcd)?;
        }
        Ok(content)
    }

    /// The signed content, and the rest, whose leading coefficient is positive.
    pub fn primitive(&self, budget: &Budget) -> Result<(Integer, Poly)> {
        let content = self.content(budget)? * i64::from(self.leading_coefficient().signum());
        let rest = self.div_integer(&content);
        Ok((content, rest))
    }

    /// The sum of any number of polynomials, in O(n log n) for n terms in all.
    pub fn sum(variables: usize, parts: &[Poly]) -> Poly {
        let layout = parts.iter().fold(Poly::zero(variables).layout, |l, p| l.wider(p.layout));
        let mut all = Poly::with_capacity(layout, parts.iter().map(Poly::len).sum());
        for part in parts {
            let part = part.in_layout(layout);
            all.monomials.extend_from_slice(&part.monomials);
            all.coefficients.extend_from_slice(&part.coefficients);
        }
        PolyBuilder::from_unsorted(all).finish()
    }

    fn merge(&self, other: &Poly, subtract: bool) -> Poly {
        let layout = self.layout.wider(other.layout);
        let (a, b) = (self.in_layout(layout), other.in_layout(layout));
        let mut sum = Poly::with_capacity(layout, a.len().max(b.len()));
        let (mut i, mut j) = (0, 0);
        while i < a.len() || j < b.len() {
            let order = match (i < a.len(), j < b.len()) {
                (true, true) => a.monomial(i).cmp(b.monomial(j)),
                (true, false) => Ordering::Less,
                (false, _) => Ordering::Greater,
            };
            let left = if order.is_le() { &a.coefficients[i] } else { &Integer::ZERO };
            let right = if order.is_ge() { &b.coefficients[j] } else { &Integer::ZERO };
            let monomial = if order.is_le() { a.monomial(i) } else { b.monomial(j) };
            sum.push(
                monomial,
                if subtract {
                    left - right
                } else if order.is_gt() {
                    right.clone()
                } else {
                    left + right
                },
            );
            (i, j) = (i + usize::from(order.is_le()), j + usize::from(order.is_ge()));
        }
        sum
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.merge(other, false)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.merge(other, true)
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(mut self) -> Poly {
        self.coefficients.iter_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        self.map_coefficients(|c| -c)
    }
}
