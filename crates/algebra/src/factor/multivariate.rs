//! Factoring square-free polynomials in several variables, from a univariate image.
//!
//! Every factor is checked by division. It is irreducible because the factors of the image are, and
//! because they are joined only where a line through the point proves that they belong together.

use super::origin::{at_origin, primitive_in};
use super::prime_field::{distinct_degrees, factor_count, split_parts};
use super::sparse::{Class, Factor, SparseLifting};
use super::univariate;
use habicht_poly::{Poly, PolyBuilder, PolyRing, dense, gcd};
use habicht_rings::proth::WordPrimes;
use habicht_rings::{
    CrtDriver, Domain, FiniteField, Galois, GcdDomain, Integer, Random, Result, Ring, WordResidues,
    with_residues,
};
use std::collections::BTreeMap;

/// The irreducible factors of a square-free polynomial that is primitive and positive, or monic.
pub fn irreducibles(ring: &PolyRing, f: Poly) -> Result<Vec<Poly>> {
    let (degrees, count, used) = (f.degrees(), ring.variables(), Vec::from_iter(f.occurring()));
    if let [x] = used[..] {
        let factors = univariate::irreducibles(ring, &f.to_univariate(x, ring.budget())?)?;
        return Ok(factors.into_iter().map(|g| Poly::from_univariate(count, x, g)).collect());
    }
    let split = |part: Poly| {
        let rest = ring.div_exact(&f, &part)?;
        Ok([irreducibles(ring, part)?, irreducibles(ring, rest)?].concat())
    };
    for &x in &used {
        let content = gcd::content_in(ring, &f, x)?;
        if !content.is_constant() {
            return split(content);
        } else if degrees[x] == 1 {
            return Ok(vec![f]);
        }
    }
    let (lowest, highest) = f.total_degree_range();
    if lowest == highest {
        // A homogeneous polynomial factors like its value at 1 in one variable.
        let affine = ring.normalize(ring.substitute(&f, used[0], &ring.one())?)?;
        let homogeneous = |g: Poly| {
            let degree = g.total_degree();
            ring.normalize(g.map_exponents(count, |old, new| {
                new.copy_from_slice(old);
                new[used[0]] = degree - old.iter().sum::<u64>();
            }))
        };
        return irreducibles(ring, affine)?.into_iter().map(homogeneous).collect();
    }
    let slope = |x: usize| ring.reduce(f.derivative(x));
    let mut ranked = Vec::from_iter(used.iter().copied().filter(|&x| !slope(x).is_zero()));
    ranked.sort_by_cached_key(|&x| (f.leading_coefficient_in(x).len(), degrees[x]));
    let x = ranked[0];
    if !ring.base().keeps_nonzero(degrees[x]) {
        // A factor whose derivative vanishes has no square-free image.
        let inseparable = ring.gcd(&f, &slope(x))?;
        if !inseparable.is_constant() {
            return split(inseparable);
        }
    }
    // Lines are dense. Where they are large beside the polynomial, it is better kept sparse.
    let widest = used.iter().filter(|&&v| v != x).map(|&v| degrees[v]).max().unwrap_or(0);
    if (degrees[x] as f64 * widest as f64) > SPARSE_AT_ORIGIN * f.len() as f64 {
        for &x in &ranked {
            if let Some(factors) = at_origin(ring, &f, x)? {
                return Ok(factors);
            }
        }
    }
    let mut others = Vec::from_iter(used.into_iter().filter(|&v| v != x));
    // The first variable needs only one lifting, so it should be the dearest.
    others.sort_by_key(|&v| std::cmp::Reverse(degrees[v]));
    Problem { ring, f: &f, x, others }.solve()
}

/// From so many entries of a line for each term on, lifting at the origin is tried first.
const SPARSE_AT_ORIGIN: f64 = 100.0;

/// The factors of an image are joined by a search of subsets. An image with more than so many is
/// passed over, and the next one may have twice as many.
const FEW_IMAGES: usize = 6;

struct Problem<'a> {
    ring: &'a PolyRing,
    f: &'a Poly,
    x: usize,
    others: Vec<usize>,
}

impl Problem<'_> {
    /// Tries until a point is lucky.
    fn solve(&self) -> Result<Vec<Poly>> {
        /// A prime field of this order usually has a good point; it gets two tries.
        const ROOMY_FIELD: u64 = 1 << 12;
        let (ring, random) = (self.ring, &mut Random::new(1));
        let mut primes = WordPrimes::new(ring.budget());
        let small = ring.base().word().map(|p| p.value()).filter(|p| p >> 31 == 0);
        let mut extension = None;
        let (mut attempt, mut allowed) = (0, FEW_IMAGES);
        loop {
            let found = match small.filter(|&p| p < ROOMY_FIELD || attempt >= 2) {
                Some(p) => {
                    let field = extension
                        .take()
                        .map_or_else(|| Galois::new(p, ring.budget().clone()), Ok)?;
                    self.over_field(extension.insert(field), random)?
                }
                None => with_residues!(
                    ring.scalars(),
                    |field| self.over_field(field, random)?,
                    self.over_integers(attempt, &mut allowed, &mut primes, random)?
                ),
            };
            if let Some(factors) = found {
                return Ok(factors);
            }
            attempt += 1;
        }
    }

    fn polynomial<E>(
        &self,
        factor: &Factor<E>,
        mut lift: impl FnMut(&E) -> Option<Integer>,
    ) -> Option<Poly> {
        let mut builder = PolyBuilder::new(self.ring.variables());
        for (k, terms) in (0..).zip(factor) {
            for (exponents, coefficient) in terms {
                let powers = self.others.iter().zip(exponents).map(|(&v, &e)| (v, e.into()));
                builder.push(powers.chain([(self.x, k)]), lift(coefficient)?);
            }
        }
        Some(builder.finish())
    }

    /// The primitive parts of the candidates and what they leave, if they all divide.
    fn checked(&self, candidates: Vec<Poly>) -> Result<Option<Vec<Poly>>> {
        let (ring, mut rest, mut factors) = (self.ring, self.f.clone(), Vec::new());
        for candidate in candidates {
            factors.push(primitive_in(ring, &candidate, self.x)?);
            let Some(quotient) = ring.divide(&rest, &factors[factors.len() - 1])? else {
                return Ok(None);
            };
            rest = quotient;
        }
        factors.extend((!rest.is_constant()).then_some(rest));
        Ok(Some(factors))
    }

    fn over_field<F: FiniteField>(
        &self,
        field: &F,
        random: &mut Random,
    ) -> Result<Option<Vec<Poly>>> {
        let mut allowed = FEW_IMAGES;
        let (mut lifting, parts) = loop {
            let point = self.others.iter().map(|_| field.random_unit(random)).collect();
            let lifting = SparseLifting::new(field, self.f, self.x, &self.others, point)?;
            let image = lifting.image()?;
            if image.len() as u64 <= self.f.degree(self.x)
                || gcd::over_field(field, &image, &dense::derivative(field, &image)?)?.len() > 1
            {
                return Ok(None);
            }
            let parts = distinct_degrees(field, &dense::monic(field, &image)?)?;
            if factor_count(&parts) <= allowed {
                break (lifting, parts);
            }
            allowed *= 2;
        };
        let images = split_parts(field, parts)?;
        lifting.classes =
            (0..).zip(images).map(|(i, image)| Class { members: vec![i], image }).collect();
        let Some(factors) = lifting.factors(random)? else { return Ok(None) };
        let mut candidates = Vec::new();
        for factor in &factors {
            let norm =
                self.polynomial(&product_of_conjugates(field, factor)?, |c| field.to_integer(c));
            candidates.extend(norm.filter(|norm| !candidates.contains(norm)));
        }
        self.checked(candidates)
    }

    /// The image is factored over the integers, at small values, and lifted modulo word primes.
    fn over_integers(
        &self,
        attempt: u64,
        allowed: &mut usize,
        primes: &mut WordPrimes,
        random: &mut Random,
    ) -> Result<Option<Vec<Poly>>> {
        /// Coefficients that are this much shorter than the modulus are likely to be complete.
        const SPARE_BITS: u64 = 5;
        let (ring, x, budget) = (self.ring, self.x, self.ring.budget());
        let point = Vec::from_iter(self.others.iter().map(|_| random.signed_bits(2 + attempt / 2)));
        let values = self.others.iter().zip(&point).map(|(&v, value)| (v, value.clone().into()));
        let image = ring.evaluate(self.f, &Vec::from_iter(values))?.0;
        if image.degree(x) < self.f.degree(x)
            || !ring.gcd(&image, &image.derivative(x))?.is_constant()
        {
            return Ok(None);
        }
        let images =
            univariate::irreducibles(ring, &image.primitive(budget)?.1.to_univariate(x, budget)?)?;
        if images.len() > *allowed {
            *allowed *= 2;
            return Ok(None);
        }
        let enough =
            2.0 * (self.f.log2_norm() + self.f.degrees().iter().sum::<u64>() as f64 + 32.0);
        let mut groups = Vec::from_iter((0..images.len()).map(|i| vec![i]));
        let (mut driver, mut support, mut modulus) =
            (CrtDriver::new(WordPrimes::new(budget)), vec![], Integer::ONE);
        while modulus.log2() < enough {
            let field = WordResidues { modulus: primes.draw()?, budget: budget.clone() };
            if field.integer(&image.leading_coefficient()) == 0 {
                continue;
            }
            let mut lifting =
                SparseLifting::new(&field, self.f, x, &self.others, field.elements(&point))?;
            for (i, image) in images.iter().enumerate() {
                let image = dense::monic(&field, &field.elements(image))?;
                lifting.classes.push(Class { members: vec![i], image });
            }
            lifting.join(&groups)?;
            let Some(factors) = lifting.factors(random)? else { return Ok(None) };
            groups = lifting.classes.into_iter().map(|class| class.members).collect();
            let monomials = Vec::from_iter(
                factors.iter().map(|factor| with_coefficients(factor, &mut std::iter::repeat(()))),
            );
            if monomials != support {
                (driver, support, modulus) =
                    (CrtDriver::new(WordPrimes::new(budget)), monomials, Integer::ONE);
            }
            driver.push(
                field.modulus.value(),
                factors.iter().flatten().flatten().map(|term| term.1).collect(),
            );
            modulus *= Integer::from(field.modulus.value());
            let values = driver.combine()?;
            if values.iter().all(|value| value.bits() + SPARE_BITS < modulus.bits()) {
                let mut values = values.into_iter();
                let candidate = |factor| {
                    self.polynomial(&with_coefficients(factor, &mut values), |c| Some(c.clone()))
                };
                if let Some(factors) =
                    self.checked(support.iter().filter_map(candidate).collect())?
                {
                    return Ok(Some(factors));
                }
            }
        }
        Ok(None)
    }
}

/// The same monomials with the next of some other coefficients.
fn with_coefficients<E, T>(factor: &Factor<E>, values: &mut impl Iterator<Item = T>) -> Factor<T> {
    factor
        .iter()
        .map(|terms| terms.iter().map(|term| term.0.clone()).zip(&mut *values).collect())
        .collect()
}

/// The least multiple of a factor over the prime field.
fn product_of_conjugates<F: FiniteField>(
    field: &F,
    factor: &Factor<F::Elem>,
) -> Result<Factor<F::Elem>> {
    let (mut product, mut conjugate) = (factor.clone(), factor.clone());
    let Some(p) = field.characteristic().to_u64().filter(|&p| field.order() != Integer::from(p))
    else {
        return Ok(product);
    };
    loop {
        for term in conjugate.iter_mut().flatten() {
            term.1 = field.pow(&term.1, p)?;
        }
        if conjugate == *factor {
            return Ok(product);
        }
        let mut sums = vec![BTreeMap::new(); product.len() + conjugate.len() - 1];
        for (i, (left, a)) in
            product.iter().enumerate().flat_map(|(i, terms)| terms.iter().map(move |t| (i, t)))
        {
            field.budget().check()?;
            for (j, (right, b)) in conjugate
                .iter()
                .enumerate()
                .flat_map(|(j, terms)| terms.iter().map(move |t| (j, t)))
            {
                let monomial = Vec::from_iter(left.iter().zip(right).map(|(a, b)| a + b));
                let sum = sums[i + j].entry(monomial).or_insert_with(|| field.zero());
                *sum = field.add(sum, &field.mul(a, b)?);
            }
        }
        product = sums
            .into_iter()
            .map(|sum| sum.into_iter().filter(|term| !field.is_zero(&term.1)).collect())
            .collect();
    }
}
