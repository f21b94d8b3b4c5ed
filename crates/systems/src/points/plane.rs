//! Points on a line, by a gcd, and in the plane, by the last two subresultants.

use super::parametrisation::{Parametrisation, line};
use habicht_poly::chain::{self, Part, Request};
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::{GcdDomain, Integer, Result, Ring};

fn square_free(line: &PolyRing, f: &Poly) -> Result<Poly> {
    let [_, simple, _] = gcd::cofactors(line, f, &f.derivative(0))?;
    Ok(simple.primitive(line.budget())?.1)
}

/// For nonzero polynomials in one variable.
pub fn on_line(line: &PolyRing, polys: &[Poly]) -> Result<Parametrisation> {
    Ok(Parametrisation {
        polynomial: square_free(line, &gcd::of_all(line, polys)?)?,
        denominator: line.one(),
        numerators: vec![line.variable(0)],
        is_proved: true,
    })
}

/// Above a root of the resultant at which S_1 keeps its degree, S_1 is the gcd. `None` if that
/// fails at some root, also after a shear.
pub fn by_subresultants(ring: &PolyRing, f: &Poly, g: &Poly) -> Result<Option<Parametrisation>> {
    let line = line(ring.budget());
    for slope in [0, 3].map(Integer::from) {
        let x = &ring.variable(0) + &ring.variable(1).scale(&slope);
        let sheared = |f: &Poly| if slope == 0 { Ok(f.clone()) } else { ring.substitute(f, 0, &x) };
        let (f, g) = (sheared(f)?, sheared(g)?);
        if f.degree(1).min(g.degree(1)) == 0 {
            continue;
        }
        let found =
            chain::subresultants(ring, &f, &g, 1, &Request::new(Part::Polynomial, Some(&[0, 1])))?;
        if found[0].is_zero() {
            break;
        }
        let coefficient = |j: usize, k| found[j].coefficient_of(1, k).rename(1, &[0, 0]);
        let (polynomial, denominator) =
            (square_free(&line, &coefficient(0, 0))?, coefficient(1, 1));
        if line.gcd(&polynomial, &denominator)?.is_constant() {
            let y = -coefficient(1, 0);
            let x = &line.mul(&line.variable(0), &denominator)? + &y.scale(&slope);
            let numerators = vec![x, y];
            return Ok(Some(Parametrisation {
                polynomial,
                denominator,
                numerators,
                is_proved: true,
            }));
        }
    }
    Ok(None)
}
