//! The gcd from univariate images. A candidate is accepted only if it divides both inputs and has
//! the degree of an image, which no common divisor can exceed; so it is proved greatest.

use super::field::FiniteField;
use super::galois::Galois;
use super::probe::{self, Degrees};
use super::{content_in, dense, of_all, over_field, sparse, with_cofactors};
use crate::images::Extent;
use crate::{Poly, PolyRing, parallel};
use habicht_rings::{
    Crt, Domain, Field, GcdDomain, Integer, Modulus, Random, Result, Ring, WordResidues, proth,
    with_residues,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Dense,
    Sparse,
}

/// What is interpolated; whichever is smallest will do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// The gcd, scaled to have the leading coefficient [`Setup::leading`].
    Gcd,
    /// The first or second input over the monic gcd.
    Cofactor(usize),
}

pub const TARGETS: [Target; 3] = [Target::Gcd, Target::Cofactor(0), Target::Cofactor(1)];

/// Two polynomials whose gcd is primitive in the main variable and has all their variables.
pub struct Setup<'a> {
    pub ring: &'a PolyRing,
    pub inputs: [&'a Poly; 2],
    pub main: usize,
    pub others: Vec<usize>,
    /// The gcd of the leading coefficients, a multiple of the gcd's.
    pub leading: Poly,
    /// The gcd's degree in the main variable, according to the probe.
    pub degree: usize,
    bounds: Degrees,
    method: Option<Method>,
}

/// For inputs of several terms that no single term divides.
pub fn cofactors(ring: &PolyRing, f: &Poly, g: &Poly, method: Option<Method>) -> Result<[Poly; 3]> {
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
    let mut attempt =
        Attempt { ring, inputs: [f, g], occurring, method, random: Random::new(0), primes_used: 0 };
    for round in 0.. {
        let budget = ring.budget().clone();
        let found = match ring.base().word() {
            // A small field is quicker, but its points are often unlucky.
            Some(p) if p.value() < 1 << (4 * round).clamp(7, 31) => {
                attempt.run(&Galois::new(p.value(), budget)?)?
            }
            _ => with_residues!(ring.scalars(), |field| attempt.run(field)?, {
                let field = attempt.next_primes(1)?.swap_remove(0);
                attempt.run(&field)?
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
    method: Option<Method>,
    random: Random,
    primes_used: usize,
}

impl Attempt<'_> {
    fn next_primes(&mut self, count: usize) -> Result<Vec<WordResidues>> {
        let budget = self.ring.budget();
        self.primes_used += count;
        let primes = proth::primes(self.primes_used, budget)?.split_off(self.primes_used - count);
        Ok(primes
            .into_iter()
            .map(|p| WordResidues { modulus: Modulus::new(p), budget: budget.clone() })
            .collect())
    }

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
        let setup = Setup {
            ring,
            inputs: self.inputs,
            main,
            others,
            leading,
            degree,
            bounds,
            method: self.method,
        };
        let Some((method, target, image)) = setup.first_image(field, &mut self.random)? else {
            return Ok(None);
        };
        if ring.base().is_modular() {
            return setup.verify(target, &image);
        }
        self.lift(
            &setup,
            method,
            target,
            (proth::primes(self.primes_used, ring.budget())?[self.primes_used - 1], image),
        )
    }

    /// Adds primes until the target's coefficients look small beside their product.
    fn lift(
        &mut self,
        setup: &Setup,
        method: Method,
        target: Target,
        first: (u64, Poly),
    ) -> Result<Option<[Poly; 3]>> {
        // A divisor's coefficients exceed the polynomial's norm by at most 2^degrees (Mahler).
        let most_bits =
            self.inputs.map(|input| input.log2_norm() + input.degrees().iter().sum::<u64>() as f64);
        let most_bits = most_bits[0].max(most_bits[1]) + setup.leading.log2_norm() + 30.0;
        let mut images = vec![first];
        loop {
            let (candidate, spare_bits) = combine(self.ring, &images)?;
            if spare_bits >= 3
                && spare_bits * candidate.len() as u64 >= 24
                && let Some(found) = setup.verify(target, &candidate)?
            {
                return Ok(Some(found));
            }
            if spare_bits > 100 || 46.0 * images.len() as f64 > most_bits {
                return Ok(None);
            }
            let (fields, seed) = (self.next_primes(images.len().div_ceil(2))?, self.random.word());
            let nanoseconds = 50.0
                * (fields.len() * (self.ring.size(self.inputs[0]) + setup.degree.pow(2))) as f64;
            let more = parallel::map(fields.len(), nanoseconds, |index| {
                let (field, random) = (&fields[index], &mut Random::new(seed ^ index as u64));
                let image = match method {
                    Method::Dense => dense::image(setup, field, target, random)?,
                    Method::Sparse => {
                        sparse::image_like(setup, field, target, &images[0].1, random)?
                    }
                };
                Ok(image.map(|image| (field.modulus.value(), image)))
            })?;
            if more.iter().all(Option::is_none) {
                return Ok(None);
            }
            images.extend(more.into_iter().flatten());
        }
    }
}

/// The polynomial with these images, and how many bits its coefficients leave unused.
fn combine(ring: &PolyRing, images: &[(u64, Poly)]) -> Result<(Poly, u64)> {
    // The coefficients are positive, so the sum has every monomial of every image.
    let monomials =
        Poly::sum(ring.variables(), &Vec::from_iter(images.iter().map(|image| image.1.clone())));
    let row = |(_, image): &(u64, Poly)| {
        let mut next = 0;
        let residue = |term: usize| {
            let is_present = image.len() == monomials.len()
                || next < image.len() && image.exponents(next).eq(monomials.exponents(term));
            next += usize::from(is_present);
            is_present.then(|| image.coefficients()[next - 1].to_u64()).flatten().unwrap_or(0)
        };
        Vec::from_iter((0..monomials.len()).map(residue))
    };
    let primes: Vec<u64> = images.iter().map(|image| image.0).collect();
    let mut combined =
        Crt::combine_rows(&primes, &Vec::from_iter(images.iter().map(row)), ring.budget())?
            .into_iter();
    let poly = monomials.map_coefficients(|_| combined.next().unwrap_or_default());
    let bits = primes.iter().map(|&p| (p as f64).log2()).sum::<f64>().ceil() as u64;
    let spare_bits = bits.saturating_sub(poly.height_bits() + 1);
    Ok((poly, spare_bits))
}

fn divide_both(ring: &PolyRing, gcd: Poly, inputs: [&Poly; 2]) -> Result<Option<[Poly; 3]>> {
    let nanoseconds = 100.0 * (inputs[0].len() + inputs[1].len()) as f64;
    let mut quotients =
        parallel::map(2, nanoseconds, |i| ring.divide(inputs[i], &gcd))?.into_iter().flatten();
    Ok(quotients.next().zip(quotients.next()).map(|(f, g)| [gcd, f, g]))
}

impl Setup<'_> {
    /// Bounds on the target's degrees in the other variables.
    pub fn extent(&self, target: Target) -> Extent {
        let (leading, [f, g]) = (self.leading.degrees(), self.inputs.map(Poly::degrees));
        let degree = |&v: &usize| match target {
            Target::Gcd => (self.bounds.each[v] + leading[v]).min(f[v]).min(g[v]),
            Target::Cofactor(i) => [f[v], g[v]][i] - self.bounds.each[v].saturating_sub(leading[v]),
        };
        let total = match target {
            Target::Gcd => self.bounds.total.1,
            Target::Cofactor(i) => {
                self.inputs[i].total_degree().saturating_sub(self.bounds.total.0)
            }
        };
        Extent::new(self.others.iter().map(degree), total + self.leading.total_degree())
    }

    fn first_image<F: FiniteField>(
        &self,
        field: &F,
        random: &mut Random,
    ) -> Result<Option<(Method, Target, Poly)>> {
        let sizes = TARGETS.map(|target| (self.extent(target).size(), target));
        let (points, target) = sizes
            .into_iter()
            .fold(sizes[0], |best, next| if 1.2 * next.0 < best.0 { next } else { best });
        let terms = (self.inputs[0].len() + self.inputs[1].len()) as f64;
        let degree = self.inputs[0].degree(self.main).max(self.inputs[1].degree(self.main)) as f64;
        let point_cost = degree * (300.0 + 4.0 * degree.min(500.0));
        let dense_cost =
            points * point_cost + 3.0 * terms * points.powf(1.0 / self.others.len().max(1) as f64);
        let allowance = match self.method {
            Some(Method::Sparse) if !self.others.is_empty() => f64::INFINITY,
            None if points > 16.0 && points * degree > 4.0 * terms => dense_cost / 2.0,
            _ => 0.0,
        };
        Ok(match sparse::first_image(self, field, allowance, point_cost + 2.0 * terms, random)? {
            sparse::Outcome::Found(target, image) => Some((Method::Sparse, target, image)),
            sparse::Outcome::Unlucky => None,
            sparse::Outcome::TooCostly => dense::image(self, field, target, random)?
                .map(|image| (Method::Dense, target, image)),
        })
    }

    /// The images of `targets` from those of the inputs and of `leading` at one point;
    /// `None` if a degree is not the expected one.
    pub fn at_point<F: FiniteField>(
        &self,
        field: &F,
        inputs: [&[F::Elem]; 2],
        leading: &F::Elem,
        targets: &[Target],
    ) -> Result<Option<Vec<Vec<F::Elem>>>> {
        if inputs.iter().any(|input| input.last().is_none_or(|top| field.is_zero(top))) {
            return Ok(None);
        }
        let gcd = over_field(field, inputs[0], inputs[1])?;
        let image = |target: &Target| match *target {
            Target::Gcd => crate::dense::scale(field, &gcd, leading),
            Target::Cofactor(i) => Ok(crate::dense::div_rem(field, inputs[i], &gcd)?.0),
        };
        (gcd.len() == self.degree + 1).then(|| targets.iter().map(image).collect()).transpose()
    }

    fn verify(&self, target: Target, candidate: &Poly) -> Result<Option<[Poly; 3]>> {
        let ring = self.ring;
        let primitive = |poly: &Poly| {
            ring.normalize(ring.div_exact(poly, &content_in(ring, poly, self.main)?)?)
        };
        if candidate.is_zero() {
            return Ok(None);
        }
        let gcd = match target {
            Target::Gcd => primitive(candidate)?,
            Target::Cofactor(i) => match ring.divide(self.inputs[i], &primitive(candidate)?)? {
                Some(multiple) => primitive(&multiple)?,
                None => return Ok(None),
            },
        };
        if gcd.degree(self.main) != self.degree as u64 {
            return Ok(None);
        }
        divide_both(ring, gcd, self.inputs)
    }
}
