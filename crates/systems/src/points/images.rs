//! A parametrisation from its images: a basis, and the powers of a linear form that tells the
//! points apart. That form is the last variable, or else a new one.

use super::parametrisation::Parametrisation;
use crate::f4::{Basis, initial_store};
use crate::lift::{Primes, lift};
use crate::matrix::{Reducer, Trace, Words};
use crate::order::Order;
use crate::quotient::{Projection, Staircase, Table};
use habicht_poly::{Poly, PolyRing, dense, gcd};
use habicht_rings::{Budget, Integer, Modulus, Random, Result, parallel};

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
    fn afresh(&self, p: Modulus) -> Result<(Shape, Option<Image>)> {
        let mut words = Words::new(p, self.input(p), self.budget);
        let shape = self.shape(&mut words)?;
        let image = self.image(&shape, &words, 0)?;
        Ok((shape, image))
    }

    /// `None` if what was learnt does not hold at other primes.
    fn lifted(
        &self,
        (trace, shape, learnt): (&Trace, &Shape, &Image),
        cost: f64,
        primes: &mut Primes,
    ) -> Result<Option<Parametrisation>> {
        let (fresh, count) = (primes.draw()?, learnt.count);
        let image = |p: Modulus| {
            let Some(words) = trace.replay(p, self.input(p))? else { return Ok(None) };
            let image = self.image(shape, &words, 0)?.filter(|own| own.span == learnt.span);
            Ok(image.map(|own| own.residues))
        };
        let (lifted, (_, whole)) = parallel::both(
            4.0 * cost,
            || lift(primes, &[learnt.residues.len()], cost, self.budget, &image),
            || self.afresh(fresh),
        )?;
        let Some((lifted, whole)) = lifted.zip(whole) else { return Ok(None) };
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
    let (unknowns, budget) = (ring.variables(), habicht_rings::Ring::budget(ring));
    let given = System { variables: unknowns, polys: polys.to_vec(), unknowns, budget };
    let (primes, mut widened, mut extra_bits) = (&mut Primes::for_input(polys, budget), None, 0);
    loop {
        let (system, p) = (widened.as_ref().unwrap_or(&given), primes.draw()?);
        let mut trace = Trace::new(Words::new(p, system.input(p), budget));
        let shape = system.shape(&mut trace)?;
        let Shape::Finite(table, dimension) = &shape else {
            match (shape, system.afresh(primes.draw()?)?.0) {
                (Shape::Empty, Shape::Empty) => return Ok(Some(Parametrisation::empty())),
                (Shape::Infinite, Shape::Infinite) => return Ok(None),
                _ => continue,
            }
        };
        let Some(image) = system.image(&shape, &trace.words, 0)? else { continue };
        // Short of generating the algebra, a form must take as many values as a general one, and
        // give coordinates that do not depend on the linear form on the algebra.
        let mut is_good = image.span == *dimension;
        if !is_good && widened.is_some() {
            let general =
                given.with_form(&mut primes.random, GENERAL_BITS).afresh(primes.draw()?)?;
            is_good = general.1.is_some_and(|general| general.count == image.count)
                && system.image(&shape, &trace.words, 1)?.as_ref() == Some(&image);
        }
        let cost = trace.cost() + Projection::cost(table, *dimension);
        if !is_good {
            let bits = u64::from(dimension.ilog2()) + 1 + extra_bits;
            (widened, extra_bits) =
                (Some(given.with_form(&mut primes.random, bits)), extra_bits + 3);
        } else if let Some(found) = system.lifted((&trace, &shape, &image), cost, primes)? {
            return Ok(Some(found));
        }
    }
}
