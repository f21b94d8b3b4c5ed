//! Quotients and gcds over a triangular set. They come from images and are checked exactly
//! (van Hoeij and Monagan, "A modular GCD algorithm over number fields presented with multiple
//! extensions").

use super::image::{Element, Image, Layout, flattened};
use super::reconstruction::until_accepted;
use super::{Attempt, Halt, Triangular};
use habicht_poly::{Fraction, Poly, dense, gcd};
use habicht_rings::{Domain, Error, Field, Integer, Product, Result, Ring};

impl Triangular {
    /// The elements whose images `run` gives, over one denominator, once `accept` takes them. A
    /// division by zero in `run` drops its prime, unless it shows a factor of a relation.
    fn through_images<T>(
        &self,
        run: impl Fn(&Image) -> Result<Vec<Element>>,
        accept: impl Fn(Vec<Poly>, Integer) -> Result<Option<T>>,
    ) -> Attempt<T> {
        let (layout, variables) = (Layout::new(self)?, self.ring.variables());
        until_accepted(
            self.ring.budget(),
            |field| {
                let Some(image) = Image::new(self, &layout, field)? else { return Ok(None) };
                match run(&image) {
                    Ok(elements) => Ok(Some((None, flattened(&elements, layout.dimension)))),
                    Err(Error::DivisionByZero) => {
                        Ok(image.split.into_inner().map(|(y, factor)| (Some(y), factor)))
                    }
                    Err(error) => Err(error),
                }
            },
            |split, numerators, denominator| {
                let element = |numerators: &[Integer]| layout.polynomial(variables, numerators);
                let Some(level) = self.relations.iter().position(|r| Some(r.0) == split) else {
                    let elements = numerators.chunks(layout.dimension).map(element);
                    return Ok(accept(elements.collect(), denominator)?.map(Ok));
                };
                let ((y, relation), lower) = (&self.relations[level], self.below(level));
                let factor = lower.primitive(element(&numerators))?;
                Ok(lower.divide(relation, &factor)?.map(|_| Err(Halt::Split((*y, factor)))))
            },
        )?
    }

    /// Proves that a reduced element which is not 0 is a unit.
    pub fn check_unit(&self, a: &Poly) -> Attempt<()> {
        if a.is_constant() {
            return Ok(());
        }
        let invert = |image: &Image| image.inverse(&image.element(a)).map(|_| Vec::new());
        self.needed(&[a]).through_images(invert, |_, _| Ok(Some(())))
    }

    /// A reduced polynomial over a reduced element.
    pub fn quotient(&self, f: &Fraction, a: &Fraction) -> Attempt<Fraction> {
        let ring = &self.ring;
        let (above, below) = (ring.mul(&f.numerator, &a.denominator)?, &a.numerator);
        if below.is_zero() {
            return Err(Error::DivisionByZero.into());
        } else if below.is_constant() {
            return Ok(self.reduce(Fraction::new(above, ring.mul(below, &f.denominator)?))?);
        }
        let (monomials, elements): (Vec<Poly>, Vec<Poly>) = self.terms(&above).into_iter().unzip();
        self.needed(&[&above, below]).through_images(
            |image| {
                let inverse = image.inverse(&image.element(below))?;
                elements.iter().map(|c| image.mul(&image.element(c), &inverse)).collect()
            },
            |elements, denominator| {
                let terms = monomials.iter().zip(&elements).map(|(m, c)| Product::plus(m, c));
                let found = ring.sum_of_products(&Vec::from_iter(terms))?;
                let error = &ring.mul(&found, below)? - &above.scale(&denominator);
                let found = Fraction::new(found, f.denominator.scale(&denominator));
                let is_right = self.reduce(error.into())?.numerator.is_zero();
                is_right.then(|| self.reduce(found)).transpose()
            },
        )
    }

    /// The primitive associate whose leading coefficient is a positive integer. Such a polynomial
    /// is called monic here.
    pub fn monic(&self, f: Poly) -> Attempt<Poly> {
        let f = self.primitive(f)?;
        let leading = self.leading(&f);
        if leading.is_constant() {
            return Ok(f);
        }
        Ok(self.primitive(self.quotient(&f.into(), &leading.into())?.numerator)?)
    }

    /// The quotient of a reduced polynomial by a monic one, if there is no remainder.
    pub fn divide(&self, f: &Poly, divisor: &Poly) -> Result<Option<Fraction>> {
        /// A longer quotient is cheaper from images than step by step.
        const FEW_STEPS: u64 = 4;
        let (ring, scale) = (&self.ring, divisor.leading_coefficient());
        if let [x] = self.unknowns(f)[..]
            && self.unknowns(divisor) == [x]
            && f.degree(x) > divisor.degree(x) + FEW_STEPS
        {
            match self.divide_in(x, f, divisor) {
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Split(_)) => {}
                Ok(quotient) => return Ok(quotient),
            }
        }
        let top = divisor.filter_terms(|term| term + 1 == divisor.len()).div_integer(&scale);
        // Throughout, `below f = quotient divisor + rest`.
        let (mut rest, mut quotient, mut below) = (f.clone(), ring.zero(), Integer::ONE);
        let unknowns = self.unknowns(f);
        while let Some(last) = rest.len().checked_sub(1) {
            let leads =
                |term| unknowns.iter().all(|&v| rest.exponent(term, v) == rest.exponent(last, v));
            let Some(part) = ring.divide(&rest.filter_terms(leads), &top)? else { return Ok(None) };
            let common = part.content(ring.budget())?.gcd(&scale);
            let (part, lack) = (part.div_integer(&common), &scale / common);
            let taken = self.reduce(ring.mul(&part, divisor)?.into())?;
            let extra = taken.denominator.leading_coefficient();
            let growth = lack * &extra;
            rest = &rest.scale(&growth) - &taken.numerator;
            (quotient, below) = (&quotient.scale(&growth) + &part.scale(&extra), below * growth);
        }
        self.reduce(Fraction::over(quotient, below)).map(Some)
    }

    /// [`Self::divide`] in `x` alone. A remainder in one image is a proof; a quotient is checked.
    fn divide_in(&self, x: usize, f: &Poly, divisor: &Poly) -> Attempt<Option<Fraction>> {
        let ring = &self.ring;
        let (a, b) = (f.to_dense(x, ring.budget())?, divisor.to_dense(x, ring.budget())?);
        self.needed(&[f, divisor]).through_images(
            |image| {
                let (mut rest, b) = (image.elements_of(&a), image.elements_of(&b));
                let factor = image.neg(&image.inverse(&b[b.len() - 1])?);
                let mut quotient = vec![Vec::new(); a.len() + 1 - b.len()];
                for (shift, own) in quotient.iter_mut().enumerate().rev() {
                    let minus = [image.mul(&rest[shift + b.len() - 1], &factor)?];
                    image.add_product(&mut rest[shift..shift + b.len()], &minus, &b)?;
                    *own = image.neg(&minus[0]);
                }
                Ok(if rest.iter().all(Vec::is_empty) { quotient } else { Vec::new() })
            },
            |coefficients, denominator| {
                if coefficients.is_empty() {
                    return Ok(Some(None));
                }
                let quotient = Poly::from_dense(ring.variables(), x, &coefficients);
                let error = &ring.mul(&quotient, divisor)? - &f.scale(&denominator);
                let is_right = self.reduce(error.into())?.numerator.is_zero();
                is_right
                    .then(|| self.reduce(Fraction::over(quotient, denominator)).map(Some))
                    .transpose()
            },
        )
    }

    /// The monic gcd of nonzero reduced polynomials in `x` alone. An image without zero divisors
    /// bounds its degree, so a common divisor of that degree is the gcd.
    pub fn gcd_in(&self, x: usize, f: &Poly, g: &Poly) -> Attempt<Poly> {
        let ring = &self.ring;
        let (a, b) = (f.to_dense(x, ring.budget())?, g.to_dense(x, ring.budget())?);
        self.needed(&[f, g]).through_images(
            |image| {
                let [a, b] = [&a, &b].map(|poly| dense::monic(image, &image.elements_of(poly)));
                gcd::over_field(image, &a?, &b?)
            },
            |coefficients, _| {
                let common =
                    self.primitive(Poly::from_dense(ring.variables(), x, &coefficients))?;
                let divides = common.is_one()
                    || self.divide(f, &common)?.is_some() && self.divide(g, &common)?.is_some();
                Ok(divides.then_some(common))
            },
        )
    }
}
