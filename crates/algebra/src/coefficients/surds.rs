//! The products of radicals of integers that lie in a field.
//!
//! Their exponents form a lattice. A triangular basis of it gives the levels of a tower, so that
//! `Sqrt[6]` and `Sqrt[10]` bring in `Sqrt[15]` but not `Sqrt[2]`.

use super::{Coefficients, Definition};
use habicht_rings::{Budget, Integer, Rational, Result};

pub(super) struct Surd {
    pub variable: usize,
    pub radicand: Integer,
    pub index: i128,
    /// The basis vector that starts at this surd: its exponent and those of the later ones.
    pub row: Vec<i128>,
}

pub(super) struct Surds(pub Vec<Surd>);

impl Coefficients {
    pub fn is_imaginary_unit(&self, variable: usize) -> bool {
        self.surd(variable).is_some_and(|(radicand, index)| radicand == -1 && index == 2)
    }

    /// The radicand and the index, if a variable is a radical of a nonzero integer.
    pub(super) fn surd(&self, variable: usize) -> Option<(Integer, u64)> {
        let Definition::Radical { radicand, index } = &self.generator(variable)?.definition else {
            return None;
        };
        let integer = radicand.numerator.as_constant().filter(|n| !n.is_zero())?;
        radicand.denominator.is_one().then_some((integer, *index))
    }
}

impl Surds {
    /// The lattice of the rational products.
    pub fn new(coefficients: &Coefficients) -> Surds {
        let variables = coefficients.generators.iter().map(|generator| generator.variable);
        let all = Vec::from_iter(variables.filter_map(|v| Some((v, coefficients.surd(v)?))));
        let count = all.len();
        let surd = |(j, (variable, (radicand, index))): (usize, (usize, (Integer, u64)))| {
            let mut row = vec![0; count - j];
            row[0] = index.into();
            Surd { variable, radicand, index: index.into(), row }
        };
        Surds(all.into_iter().enumerate().map(surd).collect())
    }

    /// The exponents of the surds among those of all variables.
    pub fn vector(&self, exponents: &[u64]) -> Vec<i128> {
        self.0.iter().map(|surd| exponents[surd.variable].into()).collect()
    }

    pub fn insert(&mut self, mut vector: Vec<i128>) {
        for j in 0..vector.len() {
            vector[j] = vector[j].rem_euclid(self.0[j].index);
            while vector[j] != 0 {
                let quotient = self.0[j].row[0] / vector[j];
                for (i, entry) in vector.iter_mut().enumerate().skip(j) {
                    let own = entry.rem_euclid(self.0[i].index);
                    *entry = std::mem::replace(&mut self.0[j].row[i - j], own) - quotient * own;
                }
            }
        }
    }

    /// A product of surds as a rational number times powers of the basis, if it is in the lattice.
    pub fn express(
        &self,
        mut vector: Vec<i128>,
        budget: &Budget,
    ) -> Result<Option<(Rational, Vec<u64>)>> {
        let (mut factor, mut powers) = (Rational::ONE, Vec::new());
        for (j, surd) in self.0.iter().enumerate() {
            let (whole, rest) =
                (vector[j].div_euclid(surd.index), vector[j].rem_euclid(surd.index));
            if rest % surd.row[0] != 0 {
                return Ok(None);
            } else if whole != 0 {
                factor = factor
                    * Rational::from(surd.radicand.clone()).checked_pow(whole as i64, budget)?;
            }
            let power = rest / surd.row[0];
            vector[j..].iter_mut().zip(&surd.row).for_each(|(e, own)| *e -= power * own);
            powers.push(power as u64);
        }
        Ok(Some((factor, powers)))
    }
}
