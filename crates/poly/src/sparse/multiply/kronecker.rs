//! The Kronecker substitution, which numbers the monomials of a box in ascending order.

use super::Job;
use crate::sparse::Poly;
use crate::sparse::layout::{Layout, Monomial};
use habicht_rings::{Integer, Result, Ring};

pub struct Radix {
    /// The variables that occur, each with one more than its degree.
    digits: Vec<(usize, u64)>,
    size: u64,
}

impl Radix {
    /// `None` if the box is far too large to lay out.
    pub fn new(degrees: &[u64]) -> Option<Radix> {
        let size = degrees.iter().try_fold(1u64, |size, degree| size.checked_mul(degree + 1));
        let size = size.filter(|&size| size < 1 << 40)?;
        let digits =
            degrees.iter().map(|d| d + 1).enumerate().filter(|digit| digit.1 > 1).collect();
        Some(Radix { digits, size })
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn index(&self, layout: Layout, monomial: &[u64]) -> u64 {
        self.digits.iter().rev().fold(0, |index, &(v, base)| index * base + layout.get(monomial, v))
    }

    pub fn monomial(&self, layout: Layout, mut index: u64) -> Monomial {
        let mut monomial = Monomial::from_elem(0, layout.words());
        for &(variable, base) in &self.digits {
            layout.set(&mut monomial, variable, index % base);
            index /= base;
        }
        monomial
    }

    fn spread(&self, poly: &Poly) -> Vec<Integer> {
        let mut dense = Vec::new();
        for (term, coefficient) in poly.coefficients.iter().enumerate() {
            dense.resize(self.index(poly.layout, poly.monomial(term)) as usize, Integer::ZERO);
            dense.push(coefficient.clone());
        }
        dense
    }
}

pub fn convolve(job: &Job, radix: &Radix) -> Result<Poly> {
    let ring = job.ring;
    ring.budget().check_bytes(radix.size as f64 * (48.0 + job.bits[2] as f64))?;
    let mut sum = ring.zero();
    for pair in &job.pairs {
        let (a, b) = (radix.spread(&pair.short), radix.spread(&pair.long));
        let dense = match ring.residues() {
            Some(residues) => residues.convolve(&a, &b)?,
            None => ring.integers().convolve(&a, &b)?,
        };
        let mut product = Poly::with_capacity(job.layout, 0);
        for (index, coefficient) in (0..).zip(dense).filter(|(_, c)| !c.is_zero()) {
            product.push(&radix.monomial(job.layout, index), coefficient);
        }
        let product = ring.neg_if(pair.negated, product);
        sum = if sum.is_zero() { product } else { ring.add(&sum, &product) };
    }
    Ok(sum)
}
