//! Rational numbers in place of variables.

use crate::{Poly, PolyBuilder, PolyRing};
use habicht_rings::{Integer, Rational, Result, Ring};

/// A sum of products of short integers and long ones, without an allocation for each.
#[derive(Default)]
struct Total {
    /// The limbs of the positive and of the negative products.
    sides: [Vec<u64>; 2],
    rest: Integer,
}

impl Total {
    fn add(&mut self, factor: &Integer, long: &Integer, ring: &PolyRing) -> Result<()> {
        let Some(short) = factor.to_i64() else {
            self.rest += ring.integers().mul(factor, long)?;
            return Ok(());
        };
        let (limbs, side) = (long.limbs(), usize::from((short < 0) != long.is_negative()));
        // Two more limbs hold the carries of any number of products.
        let sum = &mut self.sides[side];
        sum.resize(sum.len().max(limbs.len() + 2), 0);
        let (mut carry, short) = (0, u128::from(short.unsigned_abs()));
        for (place, limb) in sum.iter_mut().zip(limbs.chain(std::iter::repeat(0))) {
            carry += u128::from(*place) + short * u128::from(limb);
            (*place, carry) = (carry as u64, carry >> 64);
        }
        Ok(())
    }

    fn take(&mut self) -> Integer {
        let mut total = std::mem::take(&mut self.rest);
        for (negative, limbs) in [false, true].into_iter().zip(&mut self.sides) {
            if !limbs.is_empty() {
                total += Integer::from_limbs(negative, limbs);
                limbs.clear();
            }
        }
        total
    }
}

impl PolyRing {
    /// A polynomial over Z with values for some variables, as a numerator and a denominator.
    pub fn evaluate(&self, poly: &Poly, values: &[(usize, Rational)]) -> Result<(Poly, Integer)> {
        let (mut values, mut found, mut below) = (Vec::from_iter(values), None, Integer::ONE);
        // The terms that the lowest variable joins are neighbours.
        values.sort_by_key(|value| value.0);
        for (variable, value) in values {
            let poly = found.as_ref().unwrap_or(poly);
            below *= value.denominator().checked_pow(poly.degree(*variable), self.budget())?;
            found = Some(self.evaluate_one(poly, *variable, value)?);
        }
        Ok((found.unwrap_or_else(|| poly.clone()), below))
    }

    /// The value times the denominator to the degree.
    fn evaluate_one(&self, poly: &Poly, variable: usize, value: &Rational) -> Result<Poly> {
        let (budget, degree, integers) = (self.budget(), poly.degree(variable), self.integers());
        let (above, below) = (value.numerator(), value.denominator());
        let bits = degree as f64 * above.log2().max(below.log2());
        budget.check_integer_bits(bits)?;
        budget.check_bytes(bits / 8.0 * poly.len() as f64)?;
        let mut exponents = Vec::from_iter(0..=degree.min(poly.len() as u64));
        let is_dense = degree <= poly.len() as u64;
        if !is_dense {
            exponents = poly.exponents_of(variable).collect();
            exponents.sort_unstable();
            exponents.dedup();
        }
        let (mut powers, mut power, mut reached) = (Vec::new(), Integer::ONE, 0);
        for &exponent in &exponents {
            power = integers.mul(&power, &above.checked_pow(exponent - reached, budget)?)?;
            powers.push(integers.mul(&power, &below.checked_pow(degree - exponent, budget)?)?);
            reached = exponent;
        }
        let (mut builder, mut total) = (PolyBuilder::new(poly.variables()), Total::default());
        for (term, (coefficient, exponent)) in
            poly.coefficients().iter().zip(poly.exponents_of(variable)).enumerate()
        {
            let place = if is_dense {
                exponent as usize
            } else {
                exponents.partition_point(|&e| e < exponent)
            };
            total.add(coefficient, &powers[place], self)?;
            if !poly.differs_from_next_only_in(term, variable) {
                budget.check()?;
                builder.push(
                    poly.exponents(term).enumerate().filter(|power| power.0 != variable),
                    total.take(),
                );
            }
        }
        Ok(builder.finish())
    }
}
