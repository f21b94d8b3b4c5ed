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
    /// `limbs` are those of `long`.
    fn add(
        &mut self,
        factor: &Integer,
        long: &Integer,
        limbs: &[u64],
        ring: &PolyRing,
    ) -> Result<()> {
        let Some(short) = factor.to_i64() else {
            self.rest += ring.integers().mul(factor, long)?;
            return Ok(());
        };
        let sum = &mut self.sides[usize::from((short < 0) != long.is_negative())];
        // Two more limbs hold the carries of any number of products.
        if sum.len() < limbs.len() + 2 {
            sum.resize(limbs.len() + 2, 0);
        }
        let (mut carry, short) = (0, u128::from(short.unsigned_abs()));
        let (low, high) = sum.split_at_mut(limbs.len());
        for (place, &limb) in low.iter_mut().zip(limbs) {
            carry += u128::from(*place) + short * u128::from(limb);
            (*place, carry) = (carry as u64, carry >> 64);
        }
        for place in high {
            carry += u128::from(*place);
            (*place, carry) = (carry as u64, carry >> 64);
        }
        Ok(())
    }

    fn take(&mut self) -> Integer {
        let [plus, minus] = &mut self.sides;
        let length = plus.len().max(minus.len());
        plus.resize(length, 0);
        minus.resize(length, 0);
        let negative = plus.iter().rev().lt(minus.iter().rev());
        let ((larger, smaller), mut borrow) =
            (if negative { (minus, plus) } else { (plus, minus) }, 0);
        for (limb, other) in larger.iter_mut().zip(smaller) {
            let difference = i128::from(*limb) - i128::from(std::mem::take(other)) + borrow;
            (*limb, borrow) = (difference as u64, difference >> 64);
        }
        let total = Integer::from_limbs(negative, larger);
        larger.fill(0);
        if self.rest.is_zero() { total } else { total + std::mem::take(&mut self.rest) }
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
            let degree = poly.degree(*variable);
            below *= value.denominator().checked_pow(degree, self.budget())?;
            found = Some(self.evaluate_one(poly, *variable, degree, value)?);
        }
        Ok((found.unwrap_or_else(|| poly.clone()), below))
    }

    /// The value times the denominator to the degree.
    fn evaluate_one(
        &self,
        poly: &Poly,
        variable: usize,
        degree: u64,
        value: &Rational,
    ) -> Result<Poly> {
        let (budget, integers) = (self.budget(), self.integers());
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
            power = match exponent - reached {
                1 => integers.mul(&power, above)?,
                step => integers.mul(&power, &above.checked_pow(step, budget)?)?,
            };
            powers.push(match below.is_one() {
                true => power.clone(),
                false => integers.mul(&power, &below.checked_pow(degree - exponent, budget)?)?,
            });
            reached = exponent;
        }
        let limbs = Vec::from_iter(powers.iter().map(|power| Vec::from_iter(power.limbs())));
        let (mut builder, mut total) = (PolyBuilder::new(poly.variables()), Total::default());
        for (term, (coefficient, exponent)) in
            poly.coefficients().iter().zip(poly.exponents_of(variable)).enumerate()
        {
            let place = if is_dense {
                exponent as usize
            } else {
                exponents.partition_point(|&e| e < exponent)
            };
            total.add(coefficient, &powers[place], &limbs[place], self)?;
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
