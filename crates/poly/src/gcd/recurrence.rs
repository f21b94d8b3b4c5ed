//! Sequences `a_k = c_1 r_1^k + … + c_t r_t^k`: finding the ratios `r` and the weights `c`.

use super::over_field;
use crate::dense;
use crate::euclid::Euclid;
use habicht_rings::{FiniteField, Integer, Product, Random, Result};

/// The polynomial whose roots are the ratios, if the sequence is long enough to confirm it.
pub fn characteristic_polynomial<F: FiniteField>(
    field: &F,
    sequence: &[F::Elem],
) -> Result<Option<Vec<F::Elem>>> {
    let length = sequence.len();
    let power = std::iter::repeat_n(field.zero(), length).chain([field.one()]).collect();
    let reversed = dense::trimmed(field, sequence.iter().rev().cloned().collect());
    let mut euclid = Euclid::new(field, power, reversed).with_cofactors();
    euclid.run_below(length.div_ceil(2))?;
    let [.., found] = euclid.cofactors.unwrap_or_default();
    let confirmed = 2 * found.len() <= length && euclid.b.len() < found.len();
    confirmed.then(|| dense::monic(field, &found)).transpose()
}

/// The roots of a monic polynomial, if it is a product of distinct linear factors (D. G. Cantor and
/// H. Zassenhaus, "A new algorithm for factoring polynomials over finite fields").
pub fn split_into_roots<F: FiniteField>(
    field: &F,
    poly: &[F::Elem],
    random: &mut Random,
) -> Result<Option<Vec<F::Elem>>> {
    const PATIENCE: u32 = 30;
    let (mut roots, mut pending) = (Vec::new(), vec![(poly.to_vec(), 0)]);
    while let Some((factor, failures)) = pending.pop() {
        if factor.len() <= 2 {
            roots.extend((factor.len() == 2).then(|| field.neg(&factor[0])));
            continue;
        }
        let part = over_field(field, &factor, &splitter(field, &factor, random)?)?;
        if part.len() > 1 && part.len() < factor.len() {
            pending.extend([(dense::div_rem(field, &factor, &part)?.0, 0), (part, 0)]);
        } else if failures < PATIENCE {
            pending.push((factor, failures + 1));
        } else {
            return Ok(None);
        }
    }
    Ok(Some(roots))
}

/// A random polynomial that vanishes at about half the roots of `modulus`.
fn splitter<F: FiniteField>(
    field: &F,
    modulus: &[F::Elem],
    random: &mut Random,
) -> Result<Vec<F::Elem>> {
    let degree = modulus.len() - 1;
    let high =
        std::iter::repeat_n(field.zero(), 2 * degree).chain([field.one()]).collect::<Vec<_>>();
    let reciprocal = dense::div_rem(field, &high, modulus)?.0;
    // Barrett's reduction, for degrees up to twice that of the modulus.
    let reduce = |a: Vec<F::Elem>| -> Result<Vec<F::Elem>> {
        let Some(top) = a.get(degree..).filter(|top| !top.is_empty()) else { return Ok(a) };
        let multiple =
            field.convolve(&field.convolve(top, &reciprocal)?[degree..], &modulus[..degree])?;
        Ok(dense::sub(field, &a[..degree], &multiple[..degree]))
    };
    let (order, base) = (field.order(), vec![field.random(random), field.random_unit(random)]);
    let mut power = base.clone();
    if order.is_even() {
        for _ in 2..order.bits() {
            power = dense::add(field, &reduce(field.convolve(&power, &power)?)?, &base);
        }
        return Ok(power);
    }
    let exponent: Integer = order >> 1;
    for index in (0..exponent.bits() - 1).rev() {
        let square = field.convolve(&power, &power)?;
        power = reduce(if exponent.bit(index) { field.convolve(&square, &base)? } else { square })?;
    }
    Ok(dense::sub(field, &power, &[field.one()]))
}

/// Solves for the weights, given the ratios (a transposed Vandermonde system).
pub struct Weights<E> {
    ratios: Vec<E>,
    master: Vec<E>,
    scales: Vec<E>,
}

impl<E: Clone> Weights<E> {
    /// `None` if two ratios are equal.
    pub fn new<F: FiniteField<Elem = E>>(field: &F, ratios: Vec<E>) -> Result<Option<Self>> {
        let mut master = vec![field.one()];
        for ratio in &ratios {
            master = field.convolve(&master, &[field.neg(ratio), field.one()])?;
        }
        let derivative = dense::derivative(field, &master)?;
        let scale = |ratio: &E| {
            field.budget().check().and_then(|()| {
                field.divide(&field.one(), &dense::evaluate(field, &derivative, ratio)?)
            })
        };
        let scales: Option<Vec<E>> = ratios.iter().map(scale).collect::<Result<_>>()?;
        Ok(scales.map(|scales| Weights { ratios, master, scales }))
    }

    /// `None` if the entry after the first `t`, which the sequence must have, does not fit.
    pub fn solve<F: FiniteField<Elem = E>>(
        &self,
        field: &F,
        sequence: &[E],
    ) -> Result<Option<Vec<E>>> {
        let shifted = |skip: usize| {
            let pairs = self.master[skip..].iter().zip(sequence);
            field.sum_of_products(&pairs.map(|(m, a)| Product::plus(m, a)).collect::<Vec<_>>())
        };
        if !field.is_zero(&shifted(0)?) {
            return Ok(None);
        }
        let numerator: Vec<E> = (1..self.master.len()).map(shifted).collect::<Result<_>>()?;
        let weight = |(ratio, scale)| {
            field
                .budget()
                .check()
                .and_then(|()| field.mul(&dense::evaluate(field, &numerator, ratio)?, scale))
        };
        self.ratios.iter().zip(&self.scales).map(weight).collect::<Result<_>>().map(Some)
    }
}
