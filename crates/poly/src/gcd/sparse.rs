//! A sparse image of a gcd, after M. Ben-Or and P. Tiwari, "A deterministic algorithm for sparse
//! multivariate polynomial interpolation".
//!
//! At the powers of one random point, each term is a geometric sequence.
//! Starting from a shifted point multiplies its weight by a power of the
//! shift, and that gives its exponents. The number of points grows with the terms, not the degrees.

use super::recurrence::{Weights, characteristic_polynomial, split_into_roots};
use super::setup::{Setup, TARGETS, Target};
use super::values::{monomial_values, term_values};
use crate::{Poly, PolyBuilder};
use habicht_rings::{FiniteField, Integer, Random, Result, parallel};
use hashbrown::HashMap;

pub enum Outcome {
    Found(Target, Poly),
    Unlucky,
    TooCostly,
}

type Point<E> = Vec<(usize, E)>;

/// The images of some targets at `start`, `start ratio`, `start ratio^2`, …
struct Walk<'a, F: FiniteField> {
    setup: &'a Setup<'a>,
    field: &'a F,
    targets: &'a [Target],
    /// For both inputs and the leading coefficient, each term's power of the main variable,
    /// present value and ratio.
    terms: Vec<Terms<F::Elem>>,
    /// By target, power of the main variable and step.
    sequences: Vec<Vec<Vec<F::Elem>>>,
    length: usize,
}

impl<'a, F: FiniteField> Walk<'a, F> {
    fn new(
        setup: &'a Setup<'a>,
        field: &'a F,
        targets: &'a [Target],
        start: &Point<F::Elem>,
        ratio: &Point<F::Elem>,
    ) -> Result<Self> {
        let terms = |poly: &Poly| {
            let values = term_values(field, poly, start)?
                .into_iter()
                .zip(monomial_values(field, poly, ratio)?);
            Ok(values
                .enumerate()
                .map(|(term, (value, ratio))| {
                    (poly.exponent(term, setup.main) as usize, value, ratio)
                })
                .collect())
        };
        let terms = [setup.inputs[0], setup.inputs[1], &setup.leading]
            .into_iter()
            .map(terms)
            .collect::<Result<_>>()?;
        Ok(Walk {
            setup,
            field,
            targets,
            terms,
            sequences: vec![Vec::new(); targets.len()],
            length: 0,
        })
    }

    /// `false` if a point was unlucky.
    fn extend(&mut self, length: usize) -> Result<bool> {
        const STEPS_AT_ONCE: usize = 64;
        while self.length < length {
            let (field, steps) = (self.field, STEPS_AT_ONCE.min(length - self.length));
            let nanoseconds = 2.0 * (steps * (self.terms[0].len() + self.terms[1].len())) as f64;
            let advanced = parallel::map(3, nanoseconds, |input| {
                advance(field, self.terms[input].clone(), steps)
            })?;
            let images;
            (self.terms, images) = advanced.into_iter().unzip::<_, _, Vec<_>, Vec<_>>();
            for ((f, g), leading) in images[0].iter().zip(&images[1]).zip(&images[2]) {
                field.budget().check()?;
                let Some(found) = self.setup.at_point(field, [f, g], &leading[0], self.targets)?
                else {
                    return Ok(false);
                };
                for (sequences, image) in self.sequences.iter_mut().zip(found) {
                    sequences.resize(image.len(), Vec::new());
                    sequences
                        .iter_mut()
                        .zip(image)
                        .for_each(|(sequence, value)| sequence.push(value));
                }
            }
            self.length += steps;
        }
        Ok(true)
    }
}

type Terms<E> = Vec<(usize, E, E)>;
type Advanced<E> = (Terms<E>, Vec<Vec<E>>);

/// The terms after `steps` steps, and the dense polynomial at each step before.
fn advance<F: FiniteField>(
    field: &F,
    mut terms: Terms<F::Elem>,
    steps: usize,
) -> Result<Advanced<F::Elem>> {
    const IN_CACHE: usize = 512;
    let length = terms.iter().map(|term| term.0 + 1).max().unwrap_or(1);
    let mut images = vec![vec![field.zero(); length]; steps];
    for block in terms.chunks_mut(IN_CACHE) {
        field.budget().check()?;
        for image in &mut images {
            for (power, value, ratio) in block.iter_mut() {
                image[*power] = field.add(&image[*power], value);
                *value = field.mul(value, ratio)?;
            }
        }
    }
    Ok((terms, images))
}

fn random_point<F: FiniteField>(setup: &Setup, field: &F, random: &mut Random) -> Point<F::Elem> {
    setup.others.iter().map(|&variable| (variable, field.random_unit(random))).collect()
}

/// Finds the target with the fewest terms, unless that takes more than `most_points` points.
pub fn first_image<F: FiniteField>(
    setup: &Setup,
    field: &F,
    most_points: usize,
    random: &mut Random,
) -> Result<Outcome> {
    let mut length = 6;
    if length > most_points {
        return Ok(Outcome::TooCostly);
    }
    let (start, ratio) = (random_point(setup, field, random), random_point(setup, field, random));
    let mut walk = Walk::new(setup, field, &TARGETS, &start, &ratio)?;
    while length <= most_points {
        // In a field this small, two terms would likely get one ratio. Only a field of less than 31
        // bits is followed by a larger one.
        let order = field.order();
        if order.bits() > 31 && order < Integer::from(length * length) {
            break;
        }
        if order < Integer::from(length * length) || !walk.extend(length)? {
            return Ok(Outcome::Unlucky);
        }
        for (target, sequences) in TARGETS.into_iter().zip(&walk.sequences) {
            let polys = sequences.iter().map(|sequence| characteristic_polynomial(field, sequence));
            if let Some(polys) = polys.collect::<Result<Option<Vec<_>>>>()? {
                let found =
                    recover(setup, field, target, [&start, &ratio], sequences, &polys, random)?;
                return Ok(found.map_or(Outcome::Unlucky, |image| Outcome::Found(target, image)));
            }
        }
        length += length / 2;
    }
    Ok(Outcome::TooCostly)
}

fn recover<F: FiniteField>(
    setup: &Setup,
    field: &F,
    target: Target,
    [start, ratio]: [&Point<F::Elem>; 2],
    sequences: &[Vec<F::Elem>],
    polys: &[Vec<F::Elem>],
    random: &mut Random,
) -> Result<Option<Poly>> {
    let (seed, longest) = (random.word(), polys.iter().map(Vec::len).max().unwrap_or(1));
    let solvers =
        parallel::map(polys.len(), 300.0 * (longest * longest * polys.len()) as f64, |index| {
            let ratios = split_into_roots(field, &polys[index], &mut Random::new(seed))?;
            Ok(ratios.map(|ratios| Weights::new(field, ratios)).transpose()?.flatten())
        })?;
    let Some(solvers) = solvers.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
    let Some(weights) = solve_all(field, &solvers, sequences)? else { return Ok(None) };
    let powers = polys
        .iter()
        .enumerate()
        .flat_map(|(power, poly)| std::iter::repeat_n(power as u64, poly.len() - 1));
    let mut monomials: Vec<Vec<(usize, u64)>> =
        powers.map(|power| vec![(setup.main, power)]).collect();
    let degrees = setup.extent(target).degrees;
    // Several variables share a shift, while its table of logarithms stays cheaper than a walk.
    let table_size = (longest * setup.inputs[0].len() / 16)
        .min(1 << 18)
        .min(field.order().to_f64().sqrt() as usize) as u64;
    let mut axis = 0;
    while axis < degrees.len() {
        let (first, mut size, base) = (axis, 1, field.random_unit(random));
        let mut shifted = start.clone();
        while axis < degrees.len() && (axis == first || size * (degrees[axis] + 1) <= table_size) {
            shifted[axis].1 = field.mul(&start[axis].1, &field.pow(&base, size)?)?;
            (size, axis) = (size * (degrees[axis] + 1), axis + 1);
        }
        let logarithms: HashMap<F::Elem, u64> =
            field.powers(&base, size - 1)?.into_iter().zip(0..).collect();
        let targets = [target];
        let mut walk = Walk::new(setup, field, &targets, &shifted, ratio)?;
        if !walk.extend(longest)? {
            return Ok(None);
        }
        let Some(moved) = solve_all(field, &solvers, &walk.sequences[0])? else { return Ok(None) };
        for ((monomial, before), after) in monomials.iter_mut().zip(&weights).zip(&moved) {
            let Some(mut logarithm) =
                field.divide(after, before)?.and_then(|shift| logarithms.get(&shift).copied())
            else {
                return Ok(None);
            };
            for (&variable, degree) in setup.others[first..axis].iter().zip(&degrees[first..axis]) {
                monomial.push((variable, logarithm % (degree + 1)));
                logarithm /= degree + 1;
            }
        }
    }
    assemble(setup, field, start, monomials, &weights)
}

fn solve_all<F: FiniteField>(
    field: &F,
    solvers: &[Weights<F::Elem>],
    sequences: &[Vec<F::Elem>],
) -> Result<Option<Vec<F::Elem>>> {
    let weights =
        solvers.iter().zip(sequences).map(|(solver, sequence)| solver.solve(field, sequence));
    Ok(weights.collect::<Result<Option<Vec<_>>>>()?.map(|weights| weights.concat()))
}

/// A term's weight is its value at the starting point.
fn assemble<F: FiniteField>(
    setup: &Setup,
    field: &F,
    start: &Point<F::Elem>,
    monomials: Vec<Vec<(usize, u64)>>,
    weights: &[F::Elem],
) -> Result<Option<Poly>> {
    let mut builder = PolyBuilder::new(setup.ring.variables());
    for (monomial, weight) in monomials.into_iter().zip(weights) {
        field.budget().check()?;
        let mut factors = monomial[1..].iter().zip(start);
        let value = factors.try_fold(field.one(), |product, ((_, e), (_, base))| {
            field.mul(&product, &field.pow(base, *e)?)
        })?;
        let Some(coefficient) = field.to_integer(&field.div_exact(weight, &value)?) else {
            return Ok(None);
        };
        builder.push(monomial, coefficient);
    }
    Ok(Some(builder.finish()))
}

/// The image in another field, supposing that it has no terms but those of `known` (R. Zippel,
/// "Probabilistic algorithms for sparse polynomials").
pub fn image_like<F: FiniteField>(
    setup: &Setup,
    field: &F,
    target: Target,
    known: &Poly,
    random: &mut Random,
) -> Result<Option<Poly>> {
    let (start, ratio) = (random_point(setup, field, random), random_point(setup, field, random));
    let parts = known.to_dense(setup.main, field.budget())?;
    let solvers =
        parts.iter().map(|part| Weights::new(field, monomial_values(field, part, &ratio)?));
    let Some(solvers) = solvers.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    let targets = [target];
    let mut walk = Walk::new(setup, field, &targets, &start, &ratio)?;
    if !walk.extend(parts.iter().map(Poly::len).max().unwrap_or(0) + 1)? {
        return Ok(None);
    }
    let Some(weights) = solve_all(field, &solvers, &walk.sequences[0])? else { return Ok(None) };
    let monomials = (0..).zip(&parts).flat_map(|(power, part)| {
        let monomial = move |term| {
            [(setup.main, power)]
                .into_iter()
                .chain(setup.others.iter().map(|&v| (v, part.exponent(term, v))))
                .collect()
        };
        (0..part.len()).map(monomial)
    });
    assemble(setup, field, &start, monomials.collect(), &weights)
}
