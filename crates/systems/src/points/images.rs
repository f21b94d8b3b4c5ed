//! A parametrisation from its images: a basis, and the powers of a linear form that tells the
//! points apart. That form is the last variable, or else a new one.

use super::parametrisation::Parametrisation;
use crate::f4::{Basis, initial_store};
use crate::lift::{Primes, lift};
use crate::matrix::{Reducer, Trace, Words};
use crate::order::Order;
use crate::quotient::{Projection, Staircase, Table};
use habicht_poly::{Poly, PolyRing, dense, gcd};
use habicht_rings::{Budget, Integer, Modulus, Random, Result, Ring};

struct System<'a> {
    variables: usize,
    polys: Vec<Poly>,
    /// The number of variables without the form.
    unknowns: usize,
    budget: &'a Budget,
}

enum Shape {
    Empty,
    Infinite,
    /// The multiples of the last variable, and the dimension of the algebra.
    Finite(Table, usize),
}

#[derive(PartialEq)]
struct Image {
    /// The degree of the minimal polynomial of the form.
    span: usize,
    /// How many values the form takes.
    count: usize,
    /// The monic polynomial of those, and then each numerator, all from the top down.
    residues: Vec<u64>,
}

impl<'a> System<'a> {
    fn with_form(&self, random: &mut Random, bits: u64) -> System<'a> {
        let variables = self.unknowns + 1;
        let places = Vec::from_iter(0..self.unknowns);
        let mut polys = Vec::from_iter(self.polys.iter().map(|f| f.rename(variables, &places)));
        let mut weight = |v| if v < self.unknowns { random.bits(bits) + 1 } else { -Integer::ONE };
        let terms = (0..variables).map(|v| Poly::variable(variables, v).scale(&weight(v)));
        polys.push(Poly::sum(variables, &Vec::from_iter(terms)));
        System { variables, polys, ..*self }
    }

    fn input(&self, p: Modulus) -> Vec<u64> {
        initial_store(&self.polys, |c| p.residue(c))
    }

    fn shape(&self, store: &mut dyn Reducer) -> Result<Shape> {
        let order = Order::easiest(self.variables);
        let mut basis = Basis::new(self.variables, &self.polys, order, store)?;
        if basis.is_whole() {
            return Ok(Shape::Empty);
        }
        let Some(stairs) = Staircase::of(&basis, usize::MAX, self.budget)? else {
            return Ok(Shape::Infinite);
        };
        Ok(Shape::Finite(
            stairs.multiples(self.variables - 1, &mut basis, store)?,
            stairs.dimension(),
        ))
    }

    /// `seed` chooses the linear form on the algebra.
    fn image(&self, shape: &Shape, words: &Words, seed: u64) -> Result<Option<Image>> {
        let (Shape::Finite(table, dimension), field) = (shape, &words.store.field) else {
            return Ok(None);
        };
        let random = &mut Random::new(seed ^ field.modulus.value());
        let found = Projection::new(table, *dimension, &words.store, random)?;
        let repeated =
            gcd::over_field(field, &found.minimal, &dense::derivative(field, &found.minimal)?)?;
        let simple = dense::div_rem(field, &found.minimal, &repeated)?.0;
        let (count, slope) = (simple.len() - 1, dense::derivative(field, &simple)?);
        let numerators = (count > 0).then(|| found.variables(field, &slope, &simple));
        let Some(numerators) = numerators.transpose()?.flatten() else { return Ok(None) };
        let mut residues = Vec::from_iter(simple.into_iter().rev());
        for mut numerator in numerators.into_iter().take(self.unknowns) {
            numerator.resize(count, 0);
            residues.extend(numerator.into_iter().rev());
        }
        Ok(Some(Image { span: found.minimal.len() - 1, count, residues }))
    }

    /// The whole computation at one prime.
    fn afresh(&self, p: Modulus) -> Result<(Shape, Words)> {
        let mut words = Words::new(p, self.input(p), self.budget);
        Ok((self.shape(&mut words)?, words))
    }

    /// Learns the useful rows at another prime, and lifts their replays. `None` unless the result
    /// agrees with the image of a `whole` computation at the prime `fresh`.
    fn lifted(
        &self,
        whole: &Image,
        fresh: Modulus,
        primes: &mut Primes,
    ) -> Result<Option<Parametrisation>> {
        let (p, count) = (primes.draw()?, whole.count);
        let mut trace = Trace::new(Words::new(p, self.input(p), self.budget));
        let shape = self.shape(&mut trace)?;
        let Shape::Finite(table, dimension) = &shape else { return Ok(None) };
        let image = |p: Modulus| {
            let Some(words) = trace.replay(p, self.input(p))? else { return Ok(None) };
            let image = self.image(&shape, &words, 0)?.filter(|own| own.span == whole.span);
            Ok(image.map(|own| own.residues))
        };
        let cost = trace.cost() + Projection::cost(table, *dimension);
        let Some(lifted) = lift(primes, &[whole.residues.len()], cost, self.budget, &image)? else {
            return Ok(None);
        };
        let (values, scale) = (&lifted[0], fresh.residue(&lifted[0][0]));
        let expected = whole.residues.iter().map(|&residue| fresh.mul(residue, scale));
        if !values.iter().map(|value| fresh.residue(value)).eq(expected) {
            return Ok(None);
        }
        let poly = |values: &[Integer]| Poly::from_univariate(1, 0, values.iter().rev().cloned());
        let polynomial = poly(&values[..=count]);
        Ok(Some(Parametrisation {
            denominator: polynomial.derivative(0),
            polynomial: polynomial.primitive(self.budget)?.1,
            numerators: values[count + 1..].chunks(count).map(poly).collect(),
            is_proved: false,
        }))
    }
}

/// `None` if the points are infinitely many.
pub fn by_images(ring: &PolyRing, polys: &[Poly]) -> Result<Option<Parametrisation>> {
    /// A form with coefficients of so many bits is general modulo a word prime.
    const GENERAL_BITS: u64 = 64;
    let (unknowns, budget) = (ring.variables(), ring.budget());
    let given = System { variables: unknowns, polys: polys.to_vec(), unknowns, budget };
    let (primes, mut widened, mut extra_bits) = (&mut Primes::for_input(polys, budget), None, 0);
    loop {
        let (system, p) = (widened.as_ref().unwrap_or(&given), primes.draw()?);
        let (shape, words) = system.afresh(p)?;
        let Shape::Finite(_, dimension) = shape else {
            match (shape, system.afresh(primes.draw()?)?.0) {
                (Shape::Empty, Shape::Empty) => return Ok(Some(Parametrisation::empty())),
                (Shape::Infinite, Shape::Infinite) => return Ok(None),
                _ => continue,
            }
        };
        let Some(image) = system.image(&shape, &words, 0)? else { continue };
        // Short of generating the algebra, a form must give coordinates that do not depend on the
        // linear form on the algebra, and take as many values as a general one.
        let mut is_good = image.span == dimension;
        if !is_good
            && widened.is_some()
            && system.image(&shape, &words, 1)?.as_ref() == Some(&image)
        {
            let general = given.with_form(&mut primes.random, GENERAL_BITS);
            let (shape, words) = general.afresh(primes.draw()?)?;
            is_good = general.image(&shape, &words, 0)?.is_some_and(|own| own.count == image.count);
        }
        drop((shape, words));
        if !is_good {
            // Each bit adds one to the result for each point, so many points start with fewer.
            let least = u64::from(dimension.ilog2()) + 1;
            let bits = least.max(if dimension < 64 { 12 } else { 0 }) + extra_bits;
            (widened, extra_bits) =
                (Some(given.with_form(&mut primes.random, bits)), extra_bits + 4);
        } else if let Some(found) = system.lifted(&image, p, primes)? {
            return Ok(Some(found));
        }
    }
}
