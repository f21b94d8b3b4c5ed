//! Square-free decomposition (Musser), in any characteristic.

use crate::factored::Factored;
use habicht_poly::{Poly, PolyRing, gcd};
use habicht_rings::{Domain, Integer, Result, Ring};

/// The content, and coprime square-free factors. Variables that divide `f` come out singly.
pub fn square_free(ring: &PolyRing, f: &Poly) -> Result<Factored> {
    if f.is_zero() {
        return Factored::of(ring, f);
    }
    let monomial = Poly::from_terms(ring.variables(), [(f.low_degrees(), Integer::ONE)]);
    let mut whole = Factored::of(ring, &ring.div_exact(f, &monomial)?)?;
    let mut rest = whole.factors.pop().map_or_else(|| ring.one(), |factor| factor.0);
    let mut scale = 1;
    loop {
        for variable in (0..ring.variables()).rev() {
            if rest.is_constant() {
                return Ok(whole.times(Factored::of(ring, &monomial)?));
            }
            let derivative = ring.reduce(rest.derivative(variable));
            if derivative.is_zero() {
                continue;
            }
            let mut simple;
            [rest, simple, _] = gcd::cofactors(ring, &rest, &derivative)?;
            let mut multiplicity = scale;
            while !simple.is_constant() {
                let exact;
                [simple, exact, rest] = gcd::cofactors(ring, &simple, &rest)?;
                whole.factors.extend((!exact.is_constant()).then_some((exact, multiplicity)));
                multiplicity += scale;
            }
        }
        // What no derivative finds is a pth power.
        let Some(p) =
            ring.base().modulus().and_then(Integer::to_u64).filter(|_| !rest.is_constant())
        else {
            return Ok(whole.times(Factored::of(ring, &monomial)?));
        };
        rest = rest.map_exponents(ring.variables(), |old, new| {
            new.iter_mut().zip(old).for_each(|(new, old)| *new = old / p)
        });
        scale *= p as i64;
    }
}
