//! Polynomials in powers of their variables, written in those powers.

use crate::Poly;
use std::borrow::Cow;

/// For each variable, a number that divides all its exponents.
pub struct Deflation(Vec<u64>);

impl Deflation {
    /// The greatest deflation that suits all the polynomials and leaves `kept` alone.
    pub fn of<'a>(
        variables: usize,
        polys: impl IntoIterator<Item = &'a Poly>,
        kept: Option<usize>,
    ) -> Self {
        let origin = vec![0; variables];
        let mut strides = origin.clone();
        for poly in polys.into_iter().filter(|poly| !poly.is_constant()) {
            strides
                .iter_mut()
                .zip(poly.strides(&origin))
                .for_each(|(all, one)| *all = num_integer::gcd(*all, one));
        }
        Deflation(
            (0..variables).map(|v| if kept == Some(v) { 1 } else { strides[v].max(1) }).collect(),
        )
    }

    pub fn single(variables: usize, variable: usize, stride: u64) -> Self {
        Deflation((0..variables).map(|v| if v == variable { stride } else { 1 }).collect())
    }

    pub fn is_trivial(&self) -> bool {
        self.0.iter().all(|&stride| stride == 1)
    }

    pub fn apply<'a>(&self, poly: &'a Poly) -> Cow<'a, Poly> {
        if self.is_trivial() {
            Cow::Borrowed(poly)
        } else {
            Cow::Owned(self.map(poly, |e, k| e / k))
        }
    }

    pub fn undo(&self, poly: Poly) -> habicht_rings::Result<Poly> {
        if self.is_trivial() {
            return Ok(poly);
        }
        let degrees = poly.degrees().into_iter().zip(&self.0);
        crate::sparse::check_exponent(
            degrees.map(|(d, &k)| u128::from(d) * u128::from(k)).max().unwrap_or(0),
        )?;
        Ok(self.map(&poly, |e, k| e * k))
    }

    fn map(&self, poly: &Poly, change: fn(u64, u64) -> u64) -> Poly {
        poly.map_exponents(self.0.len(), |old, new| {
            (0..new.len()).for_each(|v| new[v] = change(old[v], self.0[v]));
        })
    }
}
