//! Guesses a solution in machine reals, by descent on a measure of how badly the formula fails.
//! The guess proves nothing; it tells the exact search where to look.

use super::model::Model;
use crate::formula::{Formula, Id, Signs, Store, View, deep};
use crate::interval::Interval;
use crate::number::Real;
use habicht_rings::{Random, Rational, Result};
use hashbrown::HashMap;

enum Step {
    Atom(Id, Signs),
    /// Its parts are earlier steps.
    Sum(Vec<usize>),
    Least(Vec<usize>),
}

pub struct Descent {
    steps: Vec<Step>,
    unknowns: Vec<usize>,
    random: Random,
    tries: u32,
    /// How far inside an inequality a point should be, to survive its rounding.
    margin: f64,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(own, other)| *own += factor * other);
}

impl Descent {
    pub fn new(store: &Store, formula: Formula) -> Descent {
        let (unknowns, random) = (store.unknowns(formula), Random::new(1));
        let mut descent = Descent { steps: Vec::new(), unknowns, random, tries: 0, margin: 0.0 };
        descent.step(store, formula, &mut HashMap::new());
        descent
    }

    fn step(
        &mut self,
        store: &Store,
        formula: Formula,
        known: &mut HashMap<Formula, usize>,
    ) -> usize {
        if let Some(&step) = known.get(&formula) {
            return step;
        }
        let mut all = |parts: Vec<Formula>| {
            parts.into_iter().map(|own| deep(|| self.step(store, own, known))).collect()
        };
        let step = match store.view(formula) {
            View::Atom(id, signs) => Step::Atom(id, signs),
            View::And(parts) => Step::Sum(all(parts)),
            View::Or(parts) => Step::Least(all(parts)),
            _ => Step::Sum(Vec::new()),
        };
        self.steps.push(step);
        known.insert(formula, self.steps.len() - 1);
        self.steps.len() - 1
    }

    /// The sum of the squared failures, and its gradient.
    fn measure(&self, store: &Store, at: &[f64]) -> Result<(f64, Vec<f64>)> {
        let product = |powers: &[(usize, u64)], lowered: Option<usize>| -> f64 {
            let power =
                |&(x, e): &(usize, u64)| at[x].powi(e as i32 - i32::from(lowered == Some(x)));
            powers.iter().map(power).product()
        };
        let (mut losses, mut slopes, mut work) = (Vec::<f64>::new(), Vec::new(), 0);
        for step in &self.steps {
            let (loss, slope) = match step {
                Step::Atom(id, signs) => {
                    let terms = &store.entry(*id).terms;
                    work += terms.len();
                    let scale =
                        terms.iter().map(|term| term.coefficient.low.abs()).fold(1.0, f64::max);
                    let sum: f64 = terms
                        .iter()
                        .map(|own| own.coefficient.low * product(&own.powers, None))
                        .sum();
                    let miss = match (signs.has(-1), signs.has(1)) {
                        (false, false) => sum / scale,
                        (false, true) => (sum / scale - self.margin).min(0.0),
                        (true, false) => (sum / scale + self.margin).max(0.0),
                        (true, true) => 0.0,
                    };
                    (miss * miss, 2.0 * miss / scale)
                }
                Step::Sum(parts) => (parts.iter().map(|&k| losses[k]).sum(), 0.0),
                Step::Least(parts) => {
                    (parts.iter().map(|&k| losses[k]).fold(f64::MAX, f64::min), 0.0)
                }
            };
            losses.push(loss);
            slopes.push(slope);
        }
        store.spend(1.0 + 0.006 * (work + losses.len() + 4 * at.len()) as f64)?;
        let (mut weights, mut gradient) = (vec![0.0; losses.len()], vec![0.0; at.len()]);
        weights[losses.len() - 1] = 1.0;
        for (k, step) in self.steps.iter().enumerate().rev().filter(|own| losses[own.0] > 0.0) {
            let weight = weights[k];
            match step {
                Step::Atom(id, _) => {
                    for term in &store.entry(*id).terms {
                        for &(x, e) in &term.powers {
                            let factor = weight * slopes[k] * term.coefficient.low * e as f64;
                            gradient[x] += factor * product(&term.powers, Some(x));
                        }
                    }
                }
                Step::Sum(parts) => parts.iter().for_each(|&part| weights[part] += weight),
                Step::Least(parts) => {
                    let best = parts.iter().find(|&&part| losses[part] == losses[k]);
                    best.into_iter().for_each(|&part| weights[part] += weight);
                }
            }
        }
        store.constants().coordinates().iter().for_each(|own| gradient[own.variable] = 0.0);
        Ok((losses[losses.len() - 1], gradient))
    }

    /// One descent from a random point, by the limited-memory method of Broyden, Fletcher, Goldfarb
    /// and Shanno. Gives its end, if the formula nearly holds there.
    pub fn guess(&mut self, store: &Store) -> Result<Option<Vec<f64>>> {
        const STEPS: usize = 400;
        const MEMORY: usize = 6;
        let reach = [1.0, 1.0, 4.0][self.tries as usize % 3];
        (self.tries, self.margin) =
            (self.tries + 1, [2e-2, 1e-3, 0.0, 1e-5][self.tries as usize % 4]);
        let mut at = vec![0.0; store.ring().variables()];
        store.constants().coordinates().iter().for_each(|own| at[own.variable] = own.interval.low);
        for &x in &self.unknowns {
            at[x] = reach * (self.random.below(2001) as f64 / 1000.0 - 1.0);
        }
        let (mut loss, mut gradient) = self.measure(store, &at)?;
        let mut history = Vec::<(Vec<f64>, Vec<f64>)>::new();
        for _ in 0..STEPS {
            if loss < (self.margin / 16.0).powi(2).max(1e-15) {
                return Ok(Some(at));
            }
            let (mut direction, mut shares) = (gradient.clone(), Vec::new());
            for (moved, turned) in history.iter().rev() {
                shares.push(dot(moved, &direction) / dot(moved, turned));
                add_multiple(&mut direction, -shares[shares.len() - 1], turned);
            }
            let scale = history
                .last()
                .map_or(loss / dot(&gradient, &gradient), |(s, y)| dot(s, y) / dot(y, y));
            direction.iter_mut().for_each(|own| *own *= scale);
            for ((moved, turned), share) in history.iter().zip(shares.iter().rev()) {
                let back = dot(turned, &direction) / dot(moved, turned);
                add_multiple(&mut direction, share - back, moved);
            }
            let mut length = 1.0;
            let (mut moved, (lower, mut turned)) = loop {
                let mut next = at.clone();
                add_multiple(&mut next, -length, &direction);
                let found = self.measure(store, &next)?;
                if found.0 < loss * (1.0 - 1e-7) {
                    break (next, found);
                } else if length < 1e-4 {
                    return Ok(None);
                }
                length /= 3.0;
            };
            let before = (
                std::mem::replace(&mut at, moved.clone()),
                std::mem::replace(&mut gradient, turned.clone()),
            );
            add_multiple(&mut moved, -1.0, &before.0);
            add_multiple(&mut turned, -1.0, &before.1);
            loss = lower;
            if dot(&moved, &turned) > 0.0 {
                history.drain(..history.len().saturating_sub(MEMORY - 1));
                history.push((moved, turned));
            }
        }
        Ok(None)
    }

    /// An exact point near a guess, on a grid of this fineness as far as the equations allow. Each
    /// equation that nearly holds is solved for one of its variables.
    pub fn exact_point(&self, store: &Store, guess: &[f64], bits: i64) -> Result<Model> {
        let (mut model, mut equations) = (Model::at(store.constants().clone()), Vec::new());
        let value = |id: Id, moved: Option<usize>| {
            let at =
                |x: usize| Interval::exactly(guess[x] + if moved == Some(x) { 1e-3 } else { 0.0 });
            store.entry(id).enclose(at).low
        };
        for step in &self.steps {
            if let Step::Atom(id, Signs::ZERO) = *step {
                let scale = store.entry(id).terms.iter().map(|term| term.coefficient.low.abs());
                let is_near =
                    value(id, None).abs() < scale.fold(1.0, f64::max) * (self.margin + 1e-6);
                equations.extend(is_near.then_some(id));
            }
        }
        store.spend(self.unknowns.len() as f64 + 0.2 * (equations.len() as f64).powi(2))?;
        let open = |model: &Model, id: Id| {
            Vec::from_iter(
                store.entry(id).variables.iter().copied().filter(|&x| model.point.get(x).is_none()),
            )
        };
        let round = |model: &mut Model, all: &[usize]| {
            all.iter().try_for_each(|&x| model.point.push(x, on_grid(guess[x], bits).into(), None))
        };
        while let Some(place) =
            (0..equations.len()).min_by_key(|&k| open(&model, equations[k]).len())
        {
            let id = equations.swap_remove(place);
            let (entry, mut others) = (store.entry(id), open(&model, id));
            let merit = |x: usize| {
                (value(id, Some(x)) - value(id, None)).abs() / (entry.degree(x) as f64).powi(4)
            };
            others.sort_by(|&a, &b| merit(a).total_cmp(&merit(b)));
            let Some(x) = others.pop() else { continue };
            round(&mut model, &others)?;
            let degrees = entry.variables.iter().map(|&v| model.value(v).degree());
            store.spend(30.0 * (degrees.product::<f64>() * entry.degree(x) as f64).powi(2))?;
            let mut nearest = (f64::INFINITY, Real::from(on_grid(guess[x], bits)), None);
            for root in model.point.roots(&entry.poly, x)?.unwrap_or_default() {
                let distance = (root.interval(8, store.budget())?.low - guess[x]).abs();
                if distance < nearest.0 {
                    nearest = (distance, root, Some(&entry.poly));
                }
            }
            model.point.push(x, nearest.1, nearest.2)?;
        }
        let rest =
            Vec::from_iter(self.unknowns.iter().copied().filter(|&x| model.point.get(x).is_none()));
        round(&mut model, &rest)?;
        Ok(model)
    }
}

/// The nearest multiple of `2^-bits`.
pub fn on_grid(value: f64, bits: i64) -> Rational {
    let scaled = Rational::from_f64((value * 2_f64.powi(bits as i32)).round());
    scaled.unwrap_or_default().scale_by_two(-bits)
}
