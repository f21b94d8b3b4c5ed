//! Symmetric functions of all roots of a polynomial, which are rational.
//!
//! If such a function has integer coefficients and degree `d` in each root, its value times the
//! `d`th power of the leading coefficient is an integer, so a small ball determines it.

use super::{Coefficients, Definition};
use crate::factored::Factored;
use habicht_poly::{Fraction, Poly};
use habicht_rings::ball::{Ball, Balls};
use habicht_rings::{Integer, Rational, Result, Ring};
use hashbrown::HashMap;

/// The variables for all roots of one polynomial, and its leading coefficient.
struct Family {
    variables: Vec<usize>,
    leading: Integer,
}

impl Family {
    /// A swap and a cycle, which generate all permutations, as new places for `count` variables.
    fn permutations(&self, count: usize) -> [Vec<usize>; 2] {
        [2, self.variables.len()].map(|length| {
            let mut places = Vec::from_iter(0..count);
            (0..length).for_each(|i| places[self.variables[i]] = self.variables[(i + 1) % length]);
            places
        })
    }
}

impl Coefficients {
    fn families(&self) -> Vec<Family> {
        let mut found = std::collections::BTreeMap::<_, std::collections::BTreeMap<_, _>>::new();
        for generator in &self.generators {
            if let Definition::Root(root) = &generator.definition {
                found
                    .entry(root.polynomial())
                    .or_default()
                    .insert(root.index(), generator.variable);
            }
        }
        found.retain(|f, roots| roots.len() + 1 == f.len() && roots.len() > 1);
        let family = |(f, roots): (&[Integer], std::collections::BTreeMap<_, _>)| Family {
            variables: roots.into_values().collect(),
            leading: f[f.len() - 1].abs(),
        };
        found.into_iter().map(family).collect()
    }

    /// Whether all roots of some polynomial are among the generators.
    pub fn has_all_roots(&self) -> bool {
        !self.families().is_empty()
    }

    /// The integer that `value` encloses.
    fn integer_within(&self, value: impl Fn(&Balls) -> Result<Option<Ball>>) -> Result<Integer> {
        self.refine(|balls| {
            let ball = value(balls)?.filter(|ball| ball.log2_radius() < -2.0);
            Ok(ball.map(|ball| (ball.centre().0 + Rational::new(1, 2)).floor()))
        })
    }

    /// The same value, with each side free of the roots in which it is symmetric.
    pub(super) fn without_symmetric(&self, fraction: Fraction) -> Result<Fraction> {
        let (ring, mut sides) = (&self.ring, [fraction.numerator, fraction.denominator]);
        for family in self.families().iter().filter(|_| ring.base().is_integers()) {
            let permutations = family.permutations(ring.variables());
            for side in 0..2 {
                let (poly, degree) = (&sides[side], sides[side].degree(family.variables[0]));
                let keeps = |places: &Vec<usize>| poly.rename(places.len(), places) == *poly;
                if degree == 0 || !permutations.iter().all(keeps) {
                    continue;
                }
                let (scale, mut terms) =
                    (family.leading.checked_pow(degree, ring.budget())?, vec![]);
                for (monomial, part) in poly.collect_all(|v| !family.variables.contains(&v)) {
                    let part = part.scale(&scale);
                    terms.push(monomial.scale(&self.integer_within(|b| self.enclose(&part, b))?));
                }
                sides[side] = Poly::sum(ring.variables(), &terms);
                sides[1 - side] = sides[1 - side].scale(&scale);
            }
        }
        let [numerator, denominator] = sides;
        Ok(Fraction::new(numerator, denominator))
    }

    /// The value of a sum of products if it is symmetric as it stands, found without multiplying
    /// out. No factor below a bar may be zero.
    pub fn symmetric_value(&self, terms: &[Factored]) -> Result<Option<Rational>> {
        let bases = || terms.iter().flat_map(|term| &term.factors);
        let holds = |family: &Family| {
            bases().flat_map(|(base, _)| base.occurring()).all(|v| family.variables.contains(&v))
        };
        let Some(family) = self.families().into_iter().find(holds) else { return Ok(None) };
        let unmoved = self.normal_terms(terms, &Vec::from_iter(0..self.ring.variables()))?;
        for places in family.permutations(self.ring.variables()) {
            if self.normal_terms(terms, &places)? != unmoved {
                return Ok(None);
            }
        }
        // Permutations can only change the sign of the least common denominator: take its square.
        let mut powers = HashMap::<&Poly, i64>::new();
        for (base, exponent) in unmoved.keys().flatten().filter(|(_, exponent)| *exponent < 0) {
            let power = powers.entry(base).or_default();
            *power = exponent.saturating_mul(-2).max(*power);
        }
        let below = Vec::from_iter(powers.into_iter().map(|(base, e)| (base.clone(), e)));
        let (scale, weights) =
            Rational::clear_denominators(&Vec::from_iter(unmoved.values().cloned()));
        let above = unmoved.keys().map(|factors| [&factors[..], &below].concat()).zip(weights);
        let above = self.symmetric_sum(&family, &Vec::from_iter(above))?;
        let below = self.symmetric_sum(&family, &[(below, scale)])?;
        Ok(below.recip().map(|reciprocal| above * reciprocal))
    }

    /// The terms after a change of places: their factors in a fixed order, and their contents.
    fn normal_terms(
        &self,
        terms: &[Factored],
        places: &[usize],
    ) -> Result<HashMap<Vec<(Poly, i64)>, Rational>> {
        let mut found = HashMap::<_, Rational>::new();
        for term in terms {
            let mut moved = Factored::number(term.content.clone());
            for (base, exponent) in &term.factors {
                let base = Factored::of(&self.ring, &base.rename(places.len(), places))?;
                moved = moved.times(base.pow(*exponent, &self.ring)?);
            }
            let Factored { content, mut factors } = moved.merged(&self.ring)?;
            factors.sort_by_cached_key(|(f, _)| {
                Vec::from_iter(f.terms().map(|(e, c)| (e, c.clone())))
            });
            let sum = found.entry(factors).or_default();
            *sum = &*sum + content;
        }
        Ok(found)
    }

    /// A symmetric polynomial that is given as products of powers, each with a weight.
    fn symmetric_sum(
        &self,
        family: &Family,
        terms: &[(Vec<(Poly, i64)>, Integer)],
    ) -> Result<Rational> {
        let share = |(base, e): &(Poly, i64)| base.degree(family.variables[0]) as f64 * *e as f64;
        let degree = terms.iter().map(|term| term.0.iter().map(share).sum()).fold(0.0, f64::max);
        let scale = family.leading.checked_pow(degree as u64, self.budget())?;
        let value = self.integer_within(|balls| {
            let mut sum = Ball::integer(0);
            for (factors, weight) in terms {
                let mut product = Some(Ball::integer(weight * &scale));
                for (base, exponent) in factors {
                    let power = |ball| balls.integer_power(&ball, &(*exponent).into());
                    let power = self.enclose(base, balls)?.and_then(power);
                    product = product.zip(power).and_then(|(a, b)| balls.multiply(&a, &b));
                }
                let Some(product) = product else { return Ok(None) };
                sum = balls.add(&sum, &product);
            }
            Ok(Some(sum))
        })?;
        Ok(Rational::new(value, scale))
    }
}
