//! Gcds in several variables over a triangular set: one univariate gcd, lifted (Moses and Yun, "The
//! EZ GCD algorithm").

use super::lifting::Points;
use crate::triangular::{Attempt, Triangular};
use habicht_poly::Poly;
use habicht_rings::{Error, Ring};

impl Triangular {
    /// The monic gcd of reduced polynomials.
    pub(super) fn gcd_of_all(&self, mut polys: Vec<Poly>) -> Attempt<Poly> {
        polys.sort_by_cached_key(|f| (self.unknowns(f).len(), f.len()));
        // In one unknown, making the first monic would cost about as much as the gcd.
        let is_univariate = polys.len() > 1 && polys.iter().all(|f| self.unknowns(f).len() == 1);
        let mut common = if is_univariate { polys.remove(0) } else { self.ring.zero() };
        for f in &polys {
            if common.is_one() {
                break;
            }
            common = self.gcd(&common, f)?;
        }
        Ok(common)
    }

    /// The monic gcd of the coefficients in `x`.
    pub(super) fn content(&self, polys: &[&Poly], x: usize) -> Attempt<Poly> {
        self.gcd_of_all(polys.iter().flat_map(|f| f.collect(x)).map(|term| term.1).collect())
    }

    /// The monic quotient by a monic divisor.
    pub(super) fn cofactor(&self, f: &Poly, divisor: &Poly) -> Attempt<Poly> {
        if divisor.is_one() {
            return self.monic(f.clone());
        }
        self.monic(self.divide(f, divisor)?.ok_or(Error::DivisionByZero)?.numerator)
    }

    pub(super) fn primitive_in(&self, f: &Poly, x: usize) -> Attempt<Poly> {
        self.cofactor(f, &self.content(&[f], x)?)
    }

    pub(super) fn gcd(&self, f: &Poly, g: &Poly) -> Attempt<Poly> {
        let (of_f, of_g) = (self.unknowns(f), self.unknowns(g));
        if let Some(unit) =
            [(f, &of_f), (g, &of_g)].iter().find(|(f, x)| !f.is_zero() && x.is_empty())
        {
            return self.check_unit(unit.0).map(|()| self.ring.one());
        } else if f.is_zero() || g.is_zero() {
            return self.monic(f + g);
        } else if let Some(&x) =
            of_f.iter().chain(&of_g).find(|x| !of_f.contains(x) || !of_g.contains(x))
        {
            return self.content(&[f, g], x);
        } else if let [x] = of_f[..] {
            return self.gcd_in(x, f, g);
        }
        let x = self.main_unknown(f);
        let (content, mut points) = (self.content(&[f, g], x)?, Points::new(&of_f, x));
        loop {
            if let Some(common) = self.primitive_gcd(f, g, x, &mut points)? {
                return Ok(self.primitive(self.ring.mul(&common, &content)?)?);
            }
        }
    }

    /// The unknown whose leading coefficient is simplest.
    pub(super) fn main_unknown(&self, f: &Poly) -> usize {
        let cost = |&x: &usize| {
            let leading = f.leading_coefficient_in(x);
            (self.unknowns(&leading).len(), leading.len(), f.degree(x))
        };
        self.unknowns(f).into_iter().min_by_key(cost).unwrap_or(0)
    }

    /// The part of the gcd that depends on `x`, unless the next point is unlucky. A point that
    /// keeps the degrees bounds the degree of that part, so a common divisor that reaches it is
    /// right.
    fn primitive_gcd(
        &self,
        f: &Poly,
        g: &Poly,
        x: usize,
        points: &mut Points,
    ) -> Attempt<Option<Poly>> {
        let point = points.draw();
        let (Some(a), Some(b)) = (self.at(f, x, &point)?, self.at(g, x, &point)?) else {
            return Ok(None);
        };
        let image = self.gcd_in(x, &a, &b)?;
        if image.is_one() {
            return Ok(Some(image));
        }
        let multiple = match [f, g].into_iter().find(|f| f.degree(x) == image.degree(x)) {
            Some(whole) => whole.clone(),
            None => {
                // The lifting needs a cofactor that is prime to the gcd, as most combinations have.
                let target = f + &g.scale(&points.weight());
                let Some(lifted) = self.lift(&target, x, &point, &image)? else { return Ok(None) };
                lifted
            }
        };
        let common = self.primitive_in(&multiple, x)?;
        let divides = self.divide(f, &common)?.is_some() && self.divide(g, &common)?.is_some();
        Ok(divides.then_some(common))
    }

    /// The monic square-free factors of a monic polynomial, with their multiplicities.
    pub(super) fn square_free(&self, f: &Poly) -> Attempt<Vec<(Poly, i64)>> {
        let Some(&x) = self.unknowns(f).last() else { return Ok(Vec::new()) };
        let content = self.content(&[f], x)?;
        let (f, mut parts) = (self.cofactor(f, &content)?, self.square_free(&content)?);
        let mut rest = self.gcd(&f, &f.derivative(x))?;
        let (mut simple, mut multiplicity) = (self.cofactor(&f, &rest)?, 1);
        while !simple.is_constant() {
            let repeated = self.gcd(&simple, &rest)?;
            let exact = self.cofactor(&simple, &repeated)?;
            parts.extend((!exact.is_constant()).then_some((exact, multiplicity)));
            (rest, simple, multiplicity) =
                (self.cofactor(&rest, &repeated)?, repeated, multiplicity + 1);
        }
        Ok(parts)
    }
}
