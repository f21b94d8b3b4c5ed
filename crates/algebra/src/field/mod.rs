//! Gcds and factors of polynomials over a number field.

mod factor;
mod gcd;
mod lifting;
mod patterns;
#[cfg(test)]
mod tests;

use crate::coefficients::{Coefficients, Naming, Tower, leading_term};
use crate::factored::{Factored, add_exponents};
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Rational, Result, Ring};

/// The field that the coefficients of some polynomials and some more numbers generate.
pub struct NumberField<'a> {
    tower: Tower<'a>,
    /// How many levels are known to be irreducible, from the lowest up.
    proved: usize,
}

impl<'a> NumberField<'a> {
    pub fn new(
        coefficients: &'a Coefficients,
        polys: &[&Poly],
        numbers: &[Fraction],
    ) -> Result<Self> {
        /// Up to this dimension, splitting levels at once costs less than carrying them whole.
        const EAGER_DIMENSION: f64 = 64.0;
        let tower = Tower::new(coefficients, polys, numbers, Naming::Kept)?;
        let mut field = NumberField { tower, proved: 0 };
        field.prove_irreducible(EAGER_DIMENSION)?;
        Ok(field)
    }

    /// The field for the bases of a product. Its single generators count together, as the surds
    /// among them were one radical.
    pub fn of_product(
        coefficients: &'a Coefficients,
        product: &Factored,
        numbers: &[Fraction],
    ) -> Result<Self> {
        let (ring, mut bases, mut single) = (coefficients.ring(), Vec::new(), Vec::new());
        for (base, exponent) in &product.factors {
            match base.len() == 1 && coefficients.is_number(base) {
                true => single.push((base.clone(), *exponent)),
                false => bases.push(base),
            }
        }
        let single = Factored { content: Rational::ONE, factors: single };
        let sides = [single.side(ring, true)?, single.side(ring, false)?];
        bases.extend(&sides);
        NumberField::new(coefficients, &bases, numbers)
    }

    /// Makes the levels irreducible, as far as their dimension stays within a limit.
    fn prove_irreducible(&mut self, dimension: f64) -> Result<()> {
        while let Some((level, relation)) = self.tower.set().relations.get(self.proved).cloned()
            && self.tower.set().below(level + 1).dimension() <= dimension
        {
            let lower = self.tower.set().below(level);
            if relation.degree(level) > 1 && !lower.is_evidently_irreducible(&relation, level)? {
                let factors = self.tower.splitting(|set| {
                    let lower = set.below(level);
                    let parts = lower.square_free(&relation)?.into_iter();
                    let factors = parts.map(|(part, _)| lower.irreducibles(&part));
                    Ok(factors.collect::<std::result::Result<Vec<_>, _>>()?.concat())
                })?;
                self.tower.choose(level, factors)?;
            }
            self.proved += 1;
        }
        Ok(())
    }

    /// A polynomial over the tower as its leading coefficient times monic `parts`.
    fn product(&self, f: &Fraction, parts: &[(Poly, i64)]) -> Result<Factored> {
        let (ring, set) = (self.tower.coefficients().ring(), self.tower.set());
        let outer = |f: Fraction| Factored::of_fraction(ring, &self.tower.outward_fraction(&f)?);
        let f = set.reduce(f.clone())?;
        let mut product = outer(Fraction::new(set.leading(&f.numerator), f.denominator))?;
        for (part, exponent) in parts {
            let monic = outer(Fraction::over(part.clone(), part.leading_coefficient()))?;
            product = product.times(monic.pow(*exponent, ring)?);
        }
        Ok(product)
    }

    /// The square-free factors of a polynomial. A constant that is not rational is among them.
    pub fn square_free(&mut self, f: &Poly) -> Result<Factored> {
        if self.tower.coefficients().is_number(f) {
            return Factored::of(self.tower.coefficients().ring(), f);
        }
        let inner = self.tower.inward(f)?;
        let parts =
            self.tower.splitting(|set| set.square_free(&set.monic(inner.numerator.clone())?))?;
        self.product(&inner, &parts)
    }

    /// The irreducible factors of a product. A constant that is not rational is among them.
    pub fn factor(&mut self, product: &Factored) -> Result<Factored> {
        let (coefficients, ring) = (self.tower.coefficients(), self.tower.coefficients().ring());
        let mut whole = Factored::number(product.content.clone());
        for (base, exponent) in &product.factors {
            let mut pieces = Factored::of(ring, base)?;
            if !coefficients.is_number(base) {
                // What splits with the generators as variables needs no work in the field.
                let tidied = coefficients.tidied(base.clone().into())?;
                let formal = crate::factor::factor(ring, &tidied.numerator)?;
                let inner = formal.factors.iter().map(|(piece, _)| self.tower.try_inward(piece));
                if inner.collect::<Result<Option<Vec<_>>>>()?.is_some() {
                    pieces = formal.times(Factored::of(ring, &tidied.denominator)?.pow(-1, ring)?);
                }
            }
            let mut split = Factored::number(pieces.content);
            for (piece, multiplicity) in pieces.factors {
                split = split.times(self.irreducibles(&piece)?.pow(multiplicity, ring)?);
            }
            whole = whole.times(split.pow(*exponent, ring)?);
        }
        self.merged(whole)
    }

    fn irreducibles(&mut self, f: &Poly) -> Result<Factored> {
        let coefficients = self.tower.coefficients();
        let terms = f.collect_all(|v| !coefficients.is_numeric(v));
        let is_linear = terms.iter().all(|(monomial, _)| monomial.total_degree() <= 1);
        let leading = leading_term(f, |v| !coefficients.is_numeric(v));
        if coefficients.is_number(f)
            || is_linear && leading.is_some_and(|term| term.1.is_constant())
        {
            return Factored::of(coefficients.ring(), f);
        }
        let (evident, inner) = self.without_evident_roots(self.tower.inward(f)?)?;
        let degree = |x: &usize| inner.numerator.degree(*x);
        let unknowns = self.tower.set().unknowns(&inner.numerator);
        let is_linear = is_linear || unknowns.iter().map(degree).sum::<u64>() <= 1;
        if !is_linear {
            self.prove_irreducible(f64::INFINITY)?;
        }
        let factors = self.tower.splitting(|set| {
            let (monic, mut factors) = (set.monic(inner.numerator.clone())?, Vec::new());
            match set.unknowns(&monic)[..] {
                [] => return Ok(factors),
                _ if is_linear => return Ok(vec![(monic, 1)]),
                [x] if set.is_evidently_irreducible(&monic, x)? => return Ok(vec![(monic, 1)]),
                _ => {}
            }
            for (part, exponent) in set.square_free(&monic)? {
                factors.extend(set.irreducibles(&part)?.into_iter().map(|g| (g, exponent)));
            }
            Ok(factors)
        })?;
        Ok(self.product(&inner, &factors)?.times(evident))
    }

    /// The factors `x - y` for the numbers `y` of the levels, and what they leave.
    fn without_evident_roots(&self, mut f: Fraction) -> Result<(Factored, Fraction)> {
        let (set, ring) = (self.tower.set(), self.tower.coefficients().ring());
        let mut found = Factored::number(Rational::ONE);
        let [x] = set.unknowns(&f.numerator)[..] else { return Ok((found, f)) };
        for (y, _) in &set.relations {
            let linear = &set.ring.variable(x) - &set.ring.variable(*y);
            let reduced = set.reduce(linear.clone().into())?;
            while let Some(quotient) = set.divide(&f.numerator, &reduced.numerator)? {
                f =
                    set.mul(&quotient, &Fraction::new(reduced.denominator.clone(), f.denominator))?;
                found = found.times(Factored::of_fraction(ring, &self.tower.outward(&linear)?)?);
            }
        }
        Ok((found, f))
    }

    /// Joins the bases that are one polynomial in different spellings.
    fn merged(&self, product: Factored) -> Result<Factored> {
        let (coefficients, ring) = (self.tower.coefficients(), self.tower.coefficients().ring());
        let Factored { mut content, factors } = product.merged(ring)?;
        let mut joined: Vec<(Poly, i64, Poly, Poly)> = Vec::new();
        'bases: for (base, exponent) in factors {
            let shape = leading_term(&base, |v| !coefficients.is_numeric(v));
            let Some((top, leading)) = shape else { continue };
            for (other, sum, other_top, other_leading) in &mut joined {
                if let (Some(a), Some(b)) = (leading.as_constant(), other_leading.as_constant())
                    && top == *other_top
                    && coefficients.is_zero(&(&base.scale(&b) - &other.scale(&a)))?
                {
                    content = content * Rational::new(a, b).checked_pow(exponent, ring.budget())?;
                    *sum = add_exponents(*sum, exponent)?;
                    continue 'bases;
                }
            }
            joined.push((base, exponent, top, leading));
        }
        let factors = joined.into_iter().filter(|base| base.1 != 0).map(|base| (base.0, base.1));
        Ok(Factored { content, factors: factors.collect() })
    }

    /// The primitive gcd, whose leading coefficient is an integer.
    pub fn gcd(&mut self, polys: &[&Poly]) -> Result<Poly> {
        let inner = polys.iter().map(|f| Ok(self.tower.inward(f)?.numerator));
        let inner = inner.collect::<Result<Vec<_>>>()?;
        let common = self.tower.splitting(|set| {
            set.gcd_of_all(inner.iter().map(|f| set.primitive(f.clone())).collect::<Result<_>>()?)
        })?;
        Ok(self.tower.outward(&common)?.numerator.primitive(self.tower.set().ring.budget())?.1)
    }

    /// The quotients of two nonzero polynomials by their monic gcd, unless that is 1.
    pub fn cofactors(&mut self, f: &Poly, g: &Poly) -> Result<Option<[Factored; 2]>> {
        let inner = [self.tower.inward(f)?, self.tower.inward(g)?];
        let quotients = self.tower.splitting(|set| {
            let [f, g] = inner.each_ref().map(|f| set.primitive(f.numerator.clone()));
            let (f, g) = (f?, g?);
            let common = set.gcd(&f, &g)?;
            if common.is_one() {
                return Ok(None);
            }
            Ok(Some([set.cofactor(&f, &common)?, set.cofactor(&g, &common)?]))
        })?;
        let Some([f, g]) = quotients else { return Ok(None) };
        Ok(Some([self.product(&inner[0], &[(f, 1)])?, self.product(&inner[1], &[(g, 1)])?]))
    }
}
