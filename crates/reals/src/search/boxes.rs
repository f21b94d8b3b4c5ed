//! Refutes a formula by narrowing and halving boxes, in interval arithmetic.

use crate::formula::{Entry, Formula, Signs, Store, View, deep};
use crate::interval::Interval;
use habicht_rings::Result;

/// The boxes that may still hold a solution, each with a range for every variable of the ring.
pub struct Boxes(Vec<Vec<Interval>>);

impl Boxes {
    pub fn new(store: &Store) -> Boxes {
        let range = |x| store.constants().get(x).map_or(Interval::ALL, |own| own.interval);
        Boxes(vec![(0..store.ring().variables()).map(range).collect()])
    }

    /// Whether it has shown that there is no solution; it gives up at a box that is too small to
    /// halve. It can be resumed.
    pub fn refute(&mut self, store: &Store, formula: Formula) -> Result<bool> {
        const SWEEPS: usize = 4;
        'boxes: while let Some(mut ranges) = self.0.last().cloned() {
            store.spend(1.0 + 0.01 * ranges.len() as f64)?;
            for _ in 0..SWEEPS {
                let before = ranges.clone();
                if !narrow(store, formula, &mut ranges)? {
                    self.0.pop();
                    continue 'boxes;
                } else if before == ranges {
                    break;
                }
            }
            let width = |&x: &usize| {
                let Interval { low, high } = ranges[x];
                (high.min(1e30).atan() - low.max(-1e30).atan()).to_bits()
            };
            let Some(x) = store.unknowns(formula).into_iter().max_by_key(width) else {
                return Ok(false);
            };
            let Interval { low, high } = ranges[x];
            let middle = if low < 0.0 && high > 0.0 {
                0.0
            } else {
                ((low.atan() + high.atan()) / 2.0).tan()
            };
            if !(low < middle && middle < high) || f64::from_bits(width(&x)) < 1e-9 {
                return Ok(false);
            }
            self.0.pop();
            for half in [Interval { low, high: middle }, Interval { low: middle, high }] {
                ranges[x] = half;
                self.0.push(ranges.clone());
            }
        }
        Ok(true)
    }
}

/// Narrows the box to one that holds all its solutions. False if it has none.
fn narrow(store: &Store, formula: Formula, ranges: &mut Vec<Interval>) -> Result<bool> {
    deep(|| match store.view(formula) {
        View::Constant(truth) => Ok(truth),
        View::Atom(id, signs) => {
            store.spend(0.3 * store.entry(id).terms.len() as f64)?;
            Ok(narrow_by_atom(store.entry(id), signs, ranges))
        }
        View::And(parts) => {
            parts.into_iter().try_fold(true, |all, part| Ok(all && narrow(store, part, ranges)?))
        }
        View::Or(parts) => {
            let mut hull: Option<Vec<Interval>> = None;
            for part in parts {
                store.spend(0.1 + 0.005 * ranges.len() as f64)?;
                let mut own = ranges.clone();
                if narrow(store, part, &mut own)? {
                    let joined = |other: Vec<Interval>| {
                        own.iter().zip(other).map(|(a, b)| a.hull(b)).collect()
                    };
                    hull = Some(hull.map_or_else(|| own.clone(), joined));
                }
            }
            Ok(hull.map(|hull| *ranges = hull).is_some())
        }
        _ => Ok(true),
    })
}

fn narrow_by_atom(entry: &Entry, signs: Signs, ranges: &mut [Interval]) -> bool {
    let product = |term: usize, without: Option<usize>, ranges: &[Interval]| {
        let powers = entry.terms[term].powers.iter().filter(|power| Some(power.0) != without);
        powers.fold(entry.terms[term].coefficient, |all, &(x, e)| all * ranges[x].power(e))
    };
    let terms = Vec::from_iter((0..entry.terms.len()).map(|term| product(term, None, ranges)));
    let mut after = vec![Interval::exactly(0.0); terms.len() + 1];
    (0..terms.len()).rev().for_each(|k| after[k] = after[k + 1] + terms[k]);
    let Interval { low, high } = after[0];
    if !(signs.has(-1) && low < 0.0
        || signs.has(1) && high > 0.0
        || signs.has(0) && low <= 0.0 && high >= 0.0)
    {
        return false;
    }
    // What is left of the allowed values, when the terms so far are taken off.
    let mut allowed = Interval {
        low: if signs.has(-1) { f64::NEG_INFINITY } else { 0.0 },
        high: if signs.has(1) { f64::INFINITY } else { 0.0 },
    };
    for (k, term) in entry.terms.iter().enumerate() {
        let own = allowed + -after[k + 1];
        if own.meet(terms[k]) != terms[k] {
            for &(x, exponent) in &term.powers {
                let power = own.over(product(k, Some(x), ranges));
                let Some(range) = power.root_within(exponent, ranges[x]) else { return false };
                ranges[x] = range;
            }
        }
        allowed = allowed + -terms[k];
    }
    true
}
