//! The signs of polynomials at test points, as formulas in their coefficients.

use crate::formula::{Formula, Id, Signs, Store};
use habicht_poly::{Poly, pseudo};
use habicht_rings::{Result, Ring};

/// The formula at the root of a polynomial that is a number times `x`, plus terms without `x`.
pub fn at_linear_root(store: &mut Store, formula: Formula, x: usize, id: Id) -> Result<Formula> {
    let f = store.entry(id).poly.to_dense(x, store.budget())?;
    TestPoint { f: &f, slope: 0, side: 0 }.put_into(store, formula, x)
}

pub fn all_vanish(store: &mut Store, coefficients: &[Poly]) -> Result<Formula> {
    if coefficients.iter().any(|c| c.is_constant() && !c.is_zero()) {
        return Ok(Formula::FALSE);
    }
    let parts = coefficients.iter().map(|c| store.relation(c, Signs::ZERO));
    parts.collect::<Result<Vec<_>>>().map(|parts| store.and(parts))
}

/// The formula for all `x` that are far enough out on one side.
pub fn at_infinity(store: &mut Store, formula: Formula, x: usize, side: i32) -> Result<Formula> {
    store.map_atoms(formula, x, &mut |store, id, signs| {
        let mut terms = store.entry(id).poly.collect(x);
        terms.drain(..terms.iter().rposition(|term| term.1.is_constant()).unwrap_or(0));
        let mut found = Formula::TRUE.being(signs.has(0));
        for (exponent, coefficient) in terms {
            let signs = signs.times(if exponent % 2 == 1 { side } else { 1 });
            found = first_nonzero(store, signs, found, |store, s| store.relation(&coefficient, s))?;
        }
        Ok(found)
    })
}

/// That a value has one of the signs if it is not zero, and `otherwise` if it is.
fn first_nonzero(
    store: &mut Store,
    signs: Signs,
    otherwise: Formula,
    mut relation: impl FnMut(&mut Store, Signs) -> Result<Formula>,
) -> Result<Formula> {
    let weak = signs | Signs::ZERO;
    if otherwise == Formula::TRUE {
        return relation(store, weak);
    }
    let strict = relation(store, signs & Signs::NONZERO)?;
    if otherwise == Formula::FALSE {
        return Ok(strict);
    }
    let tie = relation(store, weak)?;
    let tie = store.and([tie, otherwise]);
    Ok(store.or([strict, tie]))
}

pub struct TestPoint<'a> {
    /// Linear or quadratic, with a leading coefficient that is not zero.
    pub f: &'a [Poly],
    /// The sign before the square root.
    pub slope: i32,
    /// The side of the root on which the point lies, or 0.
    pub side: i32,
}

impl TestPoint<'_> {
    pub fn put_into(&self, store: &mut Store, formula: Formula, x: usize) -> Result<Formula> {
        store.map_atoms(formula, x, &mut |store, id, signs| {
            let g = store.entry(id).poly.to_dense(x, store.budget())?;
            self.relation(store, &g, signs)
        })
    }

    fn relation(&self, store: &mut Store, g: &[Poly], signs: Signs) -> Result<Formula> {
        if self.side == 0 || g.len() == 1 {
            return self.at_root(store, g, signs);
        } else if signs == Signs::ZERO || signs == Signs::NONZERO {
            return Ok(all_vanish(store, g)?.being(signs.has(0)));
        }
        let derivative = habicht_poly::dense::derivative(store.ring(), g)?;
        let rest = self.relation(store, &derivative, signs.times(self.side))?;
        first_nonzero(store, signs, rest, |store, signs| self.at_root(store, g, signs))
    }

    fn at_root(&self, store: &mut Store, g: &[Poly], signs: Signs) -> Result<Formula> {
        let (ring, f) = (store.ring().clone(), self.f);
        let terms = |f: &[Poly]| f.iter().map(Poly::len).sum::<usize>() as f64;
        store.spend(3.0 + 0.02 * terms(g) * terms(f).powi(g.len() as i32 - 1).min(1e6))?;
        if signs == Signs::ANY || signs == Signs::NONE {
            return Ok(Formula::TRUE.being(signs == Signs::ANY));
        }
        let reduced = pseudo::modified(&ring, g, f, false)?;
        let (lead, one) = (&f[f.len() - 1], ring.one());
        let is_signed = signs != Signs::ZERO && signs != Signs::NONZERO;
        let scale = |steps| if is_signed && steps % 2 == 1 { lead } else { &one };
        let (r0, r1) = match &reduced.remainder[..] {
            [] => return Ok(Formula::TRUE.being(signs.has(0))),
            [r0] => return store.product_relation(&[r0, scale(reduced.steps)], signs),
            rest => (&rest[0], &rest[1]),
        };
        // 2 a (r0 + r1 x) is plain + surd Sqrt[D], and its norm is 4 a times the resultant.
        let (c, b, a) = (&f[0], &f[1], &f[2]);
        let (a_r0, b_r1) = (ring.mul(a, r0)?, ring.mul(b, r1)?);
        let plain = &a_r0.scale(&2.into()) - &b_r1;
        let surd = r1.scale(&i64::from(self.slope).into());
        let resultant = &ring.mul(&(&a_r0 - &b_r1), r0)? + &ring.mul(c, &ring.mul(r1, r1)?)?;
        if !is_signed {
            let parts = [
                store.relation(&resultant, Signs::ZERO)?,
                store.product_relation(&[&plain, &surd], Signs::NONPOSITIVE)?,
            ];
            return Ok(store.and(parts).being(signs.has(0)));
        }
        let (weak, scale) = (if signs.has(0) { signs } else { !signs }, scale(reduced.steps + 1));
        let mut case = |larger: &Poly, norm: Signs| -> Result<Formula> {
            let parts = [
                store.product_relation(&[larger, scale], weak)?,
                store.product_relation(&[&resultant, a], norm)?,
            ];
            Ok(store.and(parts))
        };
        let cases = [case(&plain, Signs::NONNEGATIVE)?, case(&surd, Signs::NONPOSITIVE)?];
        Ok(store.or(cases).being(signs.has(0)))
    }
}
