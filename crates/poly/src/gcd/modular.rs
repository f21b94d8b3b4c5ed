//! The gcd from univariate images. A candidate is accepted only if it divides both inputs and has
//! the degree of an image, which no common divisor can exceed; so it is proved greatest.

use super::plan::{GcdMethod, Plan};
use super::setup::{Setup, Target, divide_both};
use super::{dense, of_all, over_field, probe, sparse, with_cofactors};
use crate::{Poly, PolyRing};
use habicht_rings::proth::WordPrimes;
use habicht_rings::{
    Crt, CrtDriver, Field, FiniteField, Galois, GcdDomain, Integer, Random, Result, Ring,
    WordResidues, with_residues,
};

/// For inputs of several terms that no single term divides.
pub fn cofactors(
    ring: &PolyRing,
    f: &Poly,
    g: &Poly,
    method: Option<GcdMethod>,
) -> Result<[Poly; 3]> {
    let degrees = [f.degrees(), g.degrees()];
    let occurring: Vec<usize> =
        (0..ring.variables()).filter(|&v| degrees[0][v] + degrees[1][v] > 0).collect();
    ring.budget().check_degree(degrees.iter().flatten().copied().max().unwrap_or(0) as f64)?;
    if let [x] = occurring[..]
        && let Some(gcd) =
            with_residues!(ring.scalars(), |field| Some(univariate(field, f, g, x)?), None)
    {
        return with_cofactors(ring, gcd, f, g);
    }
    let (random, driver) =
        (Random::drawing(ring.budget()), CrtDriver::new(WordPrimes::new(ring.budget())));
    let mut attempt = Attempt { ring, inputs: [f, g], occurring, method, random, driver };
    for round in 0.. {
        let budget = ring.budget().clone();
        let found = match ring.base().word() {
            // A small field is quicker, but its points are often unlucky.
            Some(p) if p.value() < 1 << (4 * round).clamp(7, 31) => {
                attempt.run(&Galois::new(p.value(), budget)?)?
            }
            _ => with_residues!(ring.scalars(), |field| attempt.run(field)?, {
                let modulus = attempt.driver.source.draw()?;
                attempt.run(&WordResidues { modulus, budget })?
            }),
        };
        if let Some(found) = found {
            return Ok(found);
        }
    }
    unreachable!("the rounds end only with an answer or an error")
}

fn univariate<F: Field<Elem: Into<Integer>>>(
    field: &F,
    f: &Poly,
    g: &Poly,
    x: usize,
) -> Result<Poly> {
    let gcd = over_field(field, &f.to_scalars(field, x)?, &g.to_scalars(field, x)?)?;
    Ok(Poly::from_scalars(f.variables(), x, gcd))
}

struct Attempt<'a> {
    ring: &'a PolyRing,
    inputs: [&'a Poly; 2],
    occurring: Vec<usize>,
    method: Option<GcdMethod>,
    random: Random,
    /// Over Z, the images of the target.
    driver: CrtDriver<'a, Poly>,
}

impl Attempt<'_> {
    /// `None` if a random choice was unlucky.
    fn run<F: FiniteField>(&mut self, field: &F) -> Result<Option<[Poly; 3]>> {
        let (ring, [f, g]) = (self.ring, self.inputs);
        let Some(bounds) = probe::degrees(field, f, g, &mut self.random)? else { return Ok(None) };
        if bounds.total.1 == 0 {
            return Ok(Some([ring.one(), f.clone(), g.clone()]));
        }
        if let Some(&absent) = self.occurring.iter().find(|&&v| bounds.each[v] == 0) {
            let parts = [f.collect(absent), g.collect(absent)].concat();
            return with_cofactors(ring, of_all(ring, parts.iter().map(|part| &part.1))?, f, g)
                .map(Some);
        }
        if let Some(whole) = self.inputs.into_iter().find(|input| input.degrees() == bounds.each) {
            return divide_both(ring, ring.normalize(whole.clone())?, self.inputs);
        }
        let leading_terms = |v: usize| {
            let count = |input: &Poly| {
                let degree = input.degree(v);
                input.exponents_of(v).filter(|&e| e == degree).count()
            };
            self.inputs.map(count).into_iter().min()
        };
        let main = self
            .occurring
            .iter()
            .copied()
            .min_by_key(|&v| (leading_terms(v), std::cmp::Reverse(bounds.each[v])))
            .unwrap_or(0);
        let leading = ring.gcd(&f.leading_coefficient_in(main), &g.leading_coefficient_in(main))?;
        if leading.len() > 1 {
            let parts = [f.collect(main), g.collect(main)].concat();
            let content = of_all(ring, parts.iter().map(|part| &part.1).chain([&leading]))?;
            if !content.is_one() {
                let [content, f, g] = with_cofactors(ring, content, f, g)?;
                let [gcd, f, g] = super::with_method(ring, &f, &g, self.method)?;
                return Ok(Some([ring.mul(&content, &gcd)?, f, g]));
            }
        }
        let others = self.occurring.iter().copied().filter(|&v| v != main).collect();
        let degree = bounds.each[main] as usize;
        let setup = Setup { ring, inputs: self.inputs, main, others, leading, degree, bounds };
        let Some((method, target, image)) = self.first_image(&setup, field)? else {
            return Ok(None);
        };
        if ring.base().is_modular() {
            return setup.verify(target, &image);
        }
        self.driver.revise(|_, _| None);
        self.driver.push(field.characteristic().to_u64().unwrap_or(0), image.clone());
        self.lift(&setup, method, target, &image)
    }

    fn first_image<F: FiniteField>(
        &mut self,
        setup: &Setup,
        field: &F,
    ) -> Result<Option<(GcdMethod, Target, Poly)>> {
        let Plan { dense_target, sparse_points } = Plan::new(setup, self.method);
        Ok(match sparse::first_image(setup, field, sparse_points, &mut self.random)? {
            sparse::Outcome::Found(target, image) => Some((GcdMethod::Sparse, target, image)),
            sparse::Outcome::Unlucky => None,
            sparse::Outcome::TooCostly => {
                dense::image(setup, field, dense_target, &mut self.random)?
                    .map(|image| (GcdMethod::Dense, dense_target, image))
            }
        })
    }

    /// Adds primes until the target's coefficients look small beside their product.
    fn lift(
        &mut self,
        setup: &Setup,
        method: GcdMethod,
        target: Target,
        first: &Poly,
    ) -> Result<Option<[Poly; 3]>> {
        // A divisor's coefficients exceed the polynomial's norm by at most 2^degrees (K. Mahler,
        // "On some inequalities for polynomials in several variables").
        let most_bits =
            self.inputs.map(|input| input.log2_norm() + input.degrees().iter().sum::<u64>() as f64);
        let most_bits = most_bits[0].max(most_bits[1]) + setup.leading.log2_norm() + 30.0;

        loop {
            let (candidate, spare_bits) = combine(self.ring, &self.driver)?;
            if spare_bits >= 3
                && spare_bits * candidate.len() as u64 >= 24
                && let Some(found) = setup.verify(target, &candidate)?
            {
                return Ok(Some(found));
            }
            if spare_bits > 100 || self.driver.capacity().lacking(most_bits) == 0 {
                return Ok(None);
            }
            let (count, seed) = (self.driver.primes().len().div_ceil(2), self.random.word());
            let nanoseconds = 50.0 * (self.ring.size(self.inputs[0]) + setup.degree.pow(2)) as f64;
            let lucky = self.driver.extend(count, nanoseconds, |modulus| {
                let field = &WordResidues { modulus, budget: setup.ring.budget().clone() };
                let random = &mut Random::new(seed ^ modulus.value());
                match method {
                    GcdMethod::Dense => dense::image(setup, field, target, random),
                    GcdMethod::Sparse => sparse::image_like(setup, field, target, first, random),
                }
            })?;
            if lucky == 0 {
                return Ok(None);
            }
        }
    }
}

/// The polynomial with these images, and how many bits its coefficients leave unused.
fn combine(ring: &PolyRing, driver: &CrtDriver<Poly>) -> Result<(Poly, u64)> {
    // The coefficients are positive, so the sum has every monomial of every image.
    let monomials = Poly::sum(ring.variables(), driver.images());
    let row = |image: &Poly| {
        let mut next = 0;
        let residue = |term: usize| {
            let is_present = image.len() == monomials.len()
                || next < image.len() && image.exponents(next).eq(monomials.exponents(term));
            next += usize::from(is_present);
            is_present.then(|| image.coefficients()[next - 1].to_u64()).flatten().unwrap_or(0)
        };
        Vec::from_iter((0..monomials.len()).map(residue))
    };
    let rows = Vec::from_iter(driver.images().iter().map(row));
    let mut combined = Crt::combine_rows(driver.primes(), &rows, ring.budget())?.into_iter();
    let poly = monomials.map_coefficients(|_| combined.next().unwrap_or_default());
    let bits = driver.capacity().bits().ceil() as u64;
    let spare_bits = bits.saturating_sub(poly.height_bits() + 1);
    Ok((poly, spare_bits))
}
