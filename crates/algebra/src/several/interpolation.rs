//! Newton interpolation, with derivatives at repeated knots.

use crate::coefficients::Coefficients;
use habicht_poly::Fraction;
use habicht_rings::combinatorics::factorial;
use habicht_rings::{Error, Result, Ring};

/// Each point has a knot, and the value and perhaps further derivatives there. Gives the
/// coefficients in the Newton basis in which each knot stands once for each of its values.
pub fn divided_differences(
    coefficients: &Coefficients,
    points: &[(Fraction, Vec<Fraction>)],
) -> Result<Vec<Fraction>> {
    let ring = coefficients.ring();
    let owners: Vec<usize> =
        points.iter().enumerate().flat_map(|(i, (_, values))| vec![i; values.len()]).collect();
    let mut table: Vec<Fraction> = owners.iter().map(|&i| points[i].1[0].clone()).collect();
    let difference = |a: &Fraction, b: &Fraction| {
        Fraction::sum(
            ring,
            vec![a.clone(), Fraction::new(ring.neg(&b.numerator), b.denominator.clone())],
        )
    };
    for order in 1..table.len() {
        for i in (order..table.len()).rev() {
            let (own, other) = (owners[i], owners[i - order]);
            let (above, below) = if own == other {
                (
                    points[own].1[order].clone(),
                    ring.integer(&factorial(order as u64, ring.budget())?).into(),
                )
            } else {
                (
                    difference(&table[i], &table[i - 1])?,
                    difference(&points[own].0, &points[other].0)?,
                )
            };
            if own != other && coefficients.is_zero(&below.numerator)? {
                return Err(Error::invalid(
                    "dupl",
                    format!("Points {} and {} have the same abscissa.", other + 1, own + 1),
                ));
            }
            table[i] = coefficients
                .reduce_fraction(
                    above.mul(&Fraction::new(below.denominator, below.numerator), ring)?,
                )?
                .cancelled(ring)?;
        }
    }
    Ok(table)
}
