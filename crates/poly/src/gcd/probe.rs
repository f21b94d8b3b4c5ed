//! Proven upper bounds on the degrees of a gcd, from its images on a few lines.

use super::over_field;
use super::values::term_values;
use crate::Poly;
use habicht_rings::{FiniteField, Random, Result};

pub struct Degrees {
    /// Upper bounds, which are exact unless the point was unlucky.
    pub each: Vec<u64>,
    /// A likely lower bound and a proven upper bound on the total degree.
    pub total: (u64, u64),
}

/// Where `f` keeps its degree on a line, so does every divisor of it, and the gcd's image divides
/// the gcd of the images. `None` if a degree dropped.
pub fn degrees<F: FiniteField>(
    field: &F,
    f: &Poly,
    g: &Poly,
    random: &mut Random,
) -> Result<Option<Degrees>> {
    let point: Vec<_> = (0..f.variables()).map(|v| (v, field.random_unit(random))).collect();
    let (f_values, g_values) = (term_values(field, f, &point)?, term_values(field, g, &point)?);
    let gcd_along = |degrees: &dyn Fn(&Poly) -> Vec<u64>| {
        let image = |poly: &Poly, values: &[F::Elem]| {
            let degrees = degrees(poly);
            let mut dense =
                vec![field.zero(); degrees.iter().max().map_or(0, |&top| top as usize + 1)];
            for (degree, value) in degrees.into_iter().zip(values) {
                dense[degree as usize] = field.add(&dense[degree as usize], value);
            }
            dense.last().is_some_and(|top| !field.is_zero(top)).then_some(dense)
        };
        field.budget().check()?;
        image(f, &f_values)
            .zip(image(g, &g_values))
            .map(|(f, g)| over_field(field, &f, &g))
            .transpose()
    };
    let mut each = Vec::new();
    for (variable, (in_f, in_g)) in f.degrees().into_iter().zip(g.degrees()).enumerate() {
        if in_f.min(in_g) == 0 {
            each.push(0);
            continue;
        }
        let Some(gcd) = gcd_along(&|poly| poly.exponents_of(variable).collect())? else {
            return Ok(None);
        };
        each.push(gcd.len() as u64 - 1);
    }
    let sum = each.iter().sum();
    if each.iter().filter(|&&degree| degree > 0).count() < 2 {
        return Ok(Some(Degrees { each, total: (sum, sum) }));
    }
    field.budget().check_degree(f.total_degree().max(g.total_degree()) as f64)?;
    let Some(gcd) = gcd_along(&Poly::total_degrees)? else { return Ok(None) };
    // The line meets the origin, where the cofactors may vanish too.
    let (degree, order) =
        (gcd.len() as u64 - 1, gcd.iter().take_while(|c| field.is_zero(c)).count() as u64);
    Ok(Some(Degrees { each, total: (degree - order, degree) }))
}
