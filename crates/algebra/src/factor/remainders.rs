//! Arithmetic modulo one monic polynomial over a prime field.

use habicht_poly::dense;
use habicht_rings::{Field, Integer, Product, Residues, Result, Ring, WordResidues};

/// A weight, a polynomial and an offset.
type Row<'a, E> = (&'a E, &'a [E], usize);

/// Residues with quick linear combinations. Hensel lifting also uses them modulo prime powers.
pub trait PrimeField: Field {
    fn characteristic(&self) -> Integer;

    /// The first `length` coefficients of the sum of `weight row x^offset`.
    fn combine(&self, rows: &[Row<Self::Elem>], length: usize) -> Result<Vec<Self::Elem>> {
        combine_by_columns(self, rows, length)
    }

    /// The first `length` coefficients of a product, padded with zeros.
    fn low_product(
        &self,
        a: &[Self::Elem],
        b: &[Self::Elem],
        length: usize,
    ) -> Result<Vec<Self::Elem>> {
        cut_product(self, a, b, length)
    }
}

fn combine_by_columns<F: Ring + ?Sized>(
    field: &F,
    rows: &[Row<F::Elem>],
    length: usize,
) -> Result<Vec<F::Elem>> {
    let column = |k: usize| {
        let entries = rows.iter().filter_map(|(weight, row, offset)| {
            Some(Product::plus(*weight, row.get(k.checked_sub(*offset)?)?))
        });
        field.sum_of_products(&entries.collect::<Vec<_>>())
    };
    (0..length).map(column).collect()
}

fn cut_product<F: Ring + ?Sized>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    length: usize,
) -> Result<Vec<F::Elem>> {
    let mut product = field.convolve(&a[..a.len().min(length)], &b[..b.len().min(length)])?;
    product.resize(length, field.zero());
    Ok(product)
}

impl PrimeField for Residues {
    fn characteristic(&self) -> Integer {
        self.modulus.clone()
    }
}

impl PrimeField for WordResidues {
    fn characteristic(&self) -> Integer {
        self.modulus.value().into()
    }

    /// For a small prime the sums fit words, so they vectorise and are reduced once.
    fn combine(&self, rows: &[Row<u64>], length: usize) -> Result<Vec<u64>> {
        self.budget.check()?;
        if (self.modulus.value() as f64).powi(2) * (rows.len() + 1) as f64 >= 2f64.powi(63) {
            return combine_by_columns(self, rows, length);
        }
        let mut sums = vec![0u64; length];
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for &(&weight, row, offset) in rows.iter().filter(|row| *row.0 != 0) {
                    for (sum, &entry) in sums[offset.min(length)..].iter_mut().zip(row) {
                        *sum = sum.wrapping_add(u64::from(weight as u32) * u64::from(entry as u32));
                    }
                }
            },
        );
        let one = self.modulus.multiplier(1);
        sums.iter_mut().for_each(|sum| *sum = self.modulus.mul_prepared(*sum, one));
        Ok(sums)
    }

    fn low_product(&self, a: &[u64], b: &[u64], length: usize) -> Result<Vec<u64>> {
        const TRANSFORM_CUTOFF: usize = 160;
        if a.len().min(b.len()) > TRANSFORM_CUTOFF || self.modulus.value() >> 27 != 0 {
            return cut_product(self, a, b, length);
        }
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        self.combine(&Vec::from_iter(short.iter().enumerate().map(|(i, c)| (c, long, i))), length)
    }
}

pub struct Remainders<'a, F: PrimeField> {
    field: &'a F,
    modulus: Vec<F::Elem>,
    /// The quotient of `x^(2n - 2)` by the modulus, reversed, which turns division into products.
    reciprocal: Vec<F::Elem>,
}

/// The first powers of a polynomial, and the next one, for substituting it (Brent and Kung).
pub struct Powers<E>(Vec<Vec<E>>, Vec<E>);

impl<'a, F: PrimeField> Remainders<'a, F> {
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
