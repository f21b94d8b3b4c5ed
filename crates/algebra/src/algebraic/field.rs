//! The number field that the algebraic variables of a ring generate, through a primitive element.

use super::Relations;
use super::extension::Extension;
use crate::factor::{factor, square_free};
use crate::fraction::{Factored, Fraction};
use habicht_poly::Poly;
use habicht_rings::{Integer, Result, Ring};

pub struct NumberField<'a> {
    relations: &'a Relations,
    /// Has `t` and then the ring's variables in reverse, so that the first of them leads.
    extension: Extension,
    /// The value of `t`.
    primitive: Poly,
    /// Each algebraic variable as a polynomial in `t` over an integer.
    images: Vec<(usize, Poly, Integer)>,
}

impl<'a> NumberField<'a> {
    pub fn new(relations: &'a Relations) -> Result<Self> {
        let ring = relations.ring();
        let extension = Extension {
            ring: ring.with_variables(ring.variables() + 1),
            minimal: vec![Integer::ZERO, Integer::ONE],
        };
        let mut field =
            NumberField { relations, extension, primitive: ring.zero(), images: Vec::new() };
        for (variable, _) in relations.polynomials().filter(|&(v, _)| relations.is_numeric(v)) {
            field.adjoin(variable)?;
        }
        Ok(field)
    }

    /// With `u` an integral multiple of the variable, `t + k u` is primitive for all but a few k:
    /// for those that make `u` the only common root y of its polynomial and that of `t + k (u - y)`.
    fn adjoin(&mut self, variable: usize) -> Result<()> {
        let (ring, wide) = (self.relations.ring(), self.extension.ring.clone());
        let minimal = |number: &Poly| self.relations.minimal_polynomial(&number.clone().into());
        let scale = minimal(&ring.variable(variable))?.pop().unwrap_or(Integer::ONE);
        let (integral, y) = (ring.variable(variable).scale(&scale), ring.variables() - variable);
        let [own, old] = [minimal(&integral)?, self.extension.minimal.clone()]
            .map(|f| Poly::from_univariate(wide.variables(), y, f));
        for k in (1..).map(Integer::small) {
            let primitive = &self.primitive + &integral.scale(&k);
            let extension = Extension { ring: wide.clone(), minimal: minimal(&primitive)? };
            let moved =
                wide.substitute(&old, y, &(&wide.variable(0) - &wide.variable(y).scale(&k)))?;
            let common = extension.gcd(&own, &extension.reduce(moved)?)?;
            if common.degree(y) == 1 {
                let (image, below) = (-common.coefficient_of(y, 0), common.leading_coefficient());
                let former = &wide.variable(0).scale(&below) - &image.scale(&k);
                (self.extension, self.primitive) = (extension, primitive);
                for (v, poly, denominator) in std::mem::take(&mut self.images) {
                    let (poly, extra) = self.substitute(&poly, 0, &former, &below)?;
                    let (denominator, content) =
                        (denominator * extra, poly.content(self.extension.ring.budget())?);
                    let common = content.gcd(&denominator);
                    self.images.push((v, poly.div_integer(&common), denominator / common));
                }
                self.images.push((y, image, below * scale));
                break;
            }
        }
        Ok(())
    }

    /// The value with `above/below` for a variable, as a numerator and a denominator.
    fn substitute(
        &self,
        f: &Poly,
        variable: usize,
        above: &Poly,
        below: &Integer,
    ) -> Result<(Poly, Integer)> {
        let ring = &self.extension.ring;
        let mut coefficients = f.to_dense(variable, ring.budget())?;
        let (mut sum, mut power) =
            (coefficients.pop().unwrap_or_else(|| ring.zero()), Integer::ONE);
        for coefficient in coefficients.iter().rev() {
            power *= below;
            sum = &self.extension.reduce(ring.mul(&sum, above)?)? + &coefficient.scale(&power);
        }
        Ok((sum, power))
    }

    /// The polynomial in terms of `t`, as a numerator and a denominator.
    fn inward(&self, f: &Poly) -> Result<(Poly, Integer)> {
        let count = f.variables();
        self.images.iter().try_fold(
            (f.rename(count + 1, &Vec::from_iter((1..=count).rev())), Integer::ONE),
            |(f, denominator), (v, above, below)| {
                let (f, extra) = self.substitute(&f, *v, above, below)?;
                Ok((f, denominator * extra))
            },
        )
    }

    fn outward(&self, f: &Poly) -> Result<Fraction> {
        let ring = self.relations.ring();
        let places = Vec::from_iter((0..=ring.variables()).map(|v| ring.variables() - v));
        let (mut sum, mut below) = (ring.zero(), Integer::ONE);
        for coefficient in f.to_dense(0, ring.budget())?.iter().rev() {
            let extra;
            (sum, extra) = self.relations.reduce(ring.mul(&sum, &self.primitive)?)?;
            below *= extra;
            sum = &sum + &coefficient.rename(ring.variables(), &places).scale(&below);
        }
        Ok(Fraction::over(sum, below))
    }

    /// A polynomial with rational coefficients that `f` divides; nonzero unless `f` is zero.
    pub fn norm(&self, f: &Poly) -> Result<Poly> {
        Ok(self.outward(&self.extension.norm(&self.inward(f)?.0)?)?.numerator)
    }

    /// `f` as its leading coefficient times normalised `parts`, made monic.
    fn product(&self, (f, below): &(Poly, Integer), parts: Vec<(Poly, i64)>) -> Result<Factored> {
        let ring = self.relations.ring();
        let over = |f: &Poly, below: &Integer| {
            let Fraction { numerator, denominator } = self.outward(f)?;
            Factored::of_fraction(ring, &Fraction::new(numerator, denominator.scale(below)))
        };
        parts.iter().try_fold(over(&self.extension.leading(f), below)?, |product, (part, e)| {
            Ok(product.times(over(part, &part.leading_coefficient())?.pow(*e, ring)?))
        })
    }

    /// The square-free factors over the field, or the irreducible ones. A constant that is not
    /// rational is among the factors.
    pub fn factor(&self, f: &Poly, fully: bool) -> Result<Factored> {
        let ring = self.relations.ring();
        let Factored { content, factors } =
            if fully { factor(ring, f)? } else { square_free(ring, f)? };
        let mut whole = Factored::number(content);
        for (piece, multiplicity) in factors {
            let piece = self.inward(&piece)?;
            let mut parts = Vec::new();
            for (part, e) in self.extension.square_free(&piece.0)? {
                let split = if fully { self.extension.irreducibles(&part)? } else { vec![part] };
                parts.extend(split.into_iter().map(|part| (part, e)));
            }
            whole = whole.times(self.product(&piece, parts)?.pow(multiplicity, ring)?);
        }
        whole.merged(ring)
    }

    /// The primitive gcd, and the two quotients by it.
    pub fn cofactors(&self, f: &Poly, g: &Poly) -> Result<(Poly, [Factored; 2])> {
        let (f, g) = (self.inward(f)?, self.inward(g)?);
        let common = self.extension.gcd(&f.0, &g.0)?;
        let image = self.outward(&common)?;
        let (content, outer) = image.numerator.primitive(self.extension.ring.budget())?;
        // The monic gcd is the primitive one times this number.
        let ratio = habicht_rings::Rational::new(
            content,
            (image.denominator.leading_coefficient() * common.leading_coefficient())
                .max(Integer::ONE),
        );
        let quotient = |f: &(Poly, Integer)| match f.0.is_zero() {
            true => Ok(Factored::number(0.into())),
            false => Ok::<_, habicht_rings::Error>(
                self.product(f, vec![(self.extension.quotient(&f.0, &common)?, 1)])?
                    .times(Factored::number(ratio.clone())),
            ),
        };
        Ok((outer, [quotient(&f)?, quotient(&g)?]))
    }
}
