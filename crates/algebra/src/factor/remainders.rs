//! Arithmetic modulo one monic polynomial over a finite field.

use habicht_poly::dense;
use habicht_rings::{FiniteField, Integer, Result};

pub struct Remainders<'a, F: FiniteField> {
    field: &'a F,
    modulus: Vec<F::Elem>,
    /// The quotient of `x^(2n - 2)` by the modulus, reversed, which turns division into products.
    reciprocal: Vec<F::Elem>,
}

/// The first powers of a polynomial, and the next one, for substituting it (Brent and Kung).
pub struct Powers<E>(Vec<Vec<E>>, Vec<E>);

impl<'a, F: FiniteField> Remainders<'a, F> {
    pub fn new(field: &'a F, modulus: &[F::Elem]) -> Result<Self> {
        let mut power = vec![field.zero(); 2 * modulus.len() - 4];
        power.push(field.one());
        let mut reciprocal = dense::div_rem(field, &power, modulus)?.0;
        reciprocal.reverse();
        Ok(Remainders { field, modulus: modulus.to_vec(), reciprocal })
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn mul(&self, a: &[F::Elem], b: &[F::Elem]) -> Result<Vec<F::Elem>> {
        let (field, degree) = (self.field, self.degree());
        let mut product = field.low_product(a, b, (a.len() + b.len()).saturating_sub(1))?;
        if product.len() <= degree {
            return Ok(dense::trimmed(field, product));
        }
        let mut top = product.split_off(degree);
        top.reverse();
        let mut quotient = field.low_product(&top, &self.reciprocal, top.len())?;
        quotient.reverse();
        Ok(dense::sub(field, &product, &field.low_product(&quotient, &self.modulus, degree)?))
    }

    /// For a positive exponent.
    pub fn pow(&self, base: &[F::Elem], exponent: &Integer) -> Result<Vec<F::Elem>> {
        (0..exponent.bits() - 1).rev().try_fold(base.to_vec(), |power, index| {
            let square = self.mul(&power, &power)?;
            if exponent.bit(index) { self.mul(&square, base) } else { Ok(square) }
        })
    }

    /// The table that is cheapest for so many substitutions.
    pub fn powers(&self, value: &[F::Elem], uses: usize) -> Result<Powers<F::Elem>> {
        let count = (self.degree() * uses).isqrt().clamp(1, self.degree());
        self.field.budget().check_bytes(16.0 * count as f64 * self.degree() as f64)?;
        let mut powers = Powers(Vec::new(), vec![self.field.one()]);
        for _ in 0..count {
            let next = self.mul(&powers.1, value)?;
            powers.0.push(std::mem::replace(&mut powers.1, next));
        }
        Ok(powers)
    }

    pub fn substitute(&self, f: &[F::Elem], value: &Powers<F::Elem>) -> Result<Vec<F::Elem>> {
        f.chunks(value.0.len()).rev().try_fold(Vec::new(), |sum, chunk| {
            let rows = Vec::from_iter(chunk.iter().zip(&value.0).map(|(c, row)| (c, &row[..], 0)));
            Ok(dense::add(
                self.field,
                &self.mul(&sum, &value.1)?,
                &self.field.combine(&rows, self.degree())?,
            ))
        })
    }
}
