//! Inputs scaled to be integral and cut to one precision. A polynomial with integer coefficients
//! in them is then known to that same precision.

use habicht_rings::valued::{Ball, Balls, Valued};
use habicht_rings::{Error, Result, Ring};

pub struct Flat<V: Ring> {
    /// Representatives of each input times `π^shift`.
    pub rows: Vec<Vec<V::Elem>>,
    pub shifts: Vec<i64>,
    /// At least 0.
    pub precision: i64,
}

impl<V: Valued> Flat<V> {
    pub fn new(balls: &Balls<V>, inputs: &[&[Ball<V::Elem>]]) -> Result<Self> {
        let shifts: Vec<i64> = inputs
            .iter()
            .map(|input| input.iter().map(|c| -c.valuation).fold(0, i64::max))
            .collect();
        let precisions = inputs.iter().zip(&shifts).flat_map(|(input, shift)| {
            input.iter().filter_map(move |c| Some(c.precision? + shift))
        });
        let precision = precisions
            .min()
            .ok_or_else(|| Error::invalid("exact", "No coefficient has an O term."))?;
        let row = |(input, &shift): (&&[Ball<V::Elem>], &i64)| {
            input
                .iter()
                .map(|c| balls.representative(&balls.limited(c, precision - shift)?, shift))
                .collect()
        };
        Ok(Flat {
            rows: inputs.iter().zip(&shifts).map(row).collect::<Result<_>>()?,
            shifts,
            precision,
        })
    }

    /// The ball of a value of the representatives that is homogeneous in each input, of the given
    /// degrees. No value means zero.
    pub fn result(
        &self,
        balls: &Balls<V>,
        value: Option<&V::Elem>,
        degrees: &[usize],
    ) -> Result<Ball<V::Elem>> {
        let parts = self
            .shifts
            .iter()
            .zip(degrees)
            .map(|(shift, &degree)| shift.saturating_mul(degree as i64));
        let shift = -parts.fold(0, i64::saturating_add);
        balls.ball(value.unwrap_or(&balls.ring.zero()), shift, Some(self.precision + shift))
    }
}
