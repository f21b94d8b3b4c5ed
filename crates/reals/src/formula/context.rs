//! What is known at a place in a formula, and the signs that follow from it at little cost.

use super::{Formula, Id, Signs, Store};
use crate::interval::Interval;
use habicht_rings::Rational;
use hashbrown::HashMap;

/// A stack of facts.
#[derive(Default)]
pub struct Context {
    facts: Vec<Formula>,
    /// By the shape of the polynomial.
    atoms: HashMap<usize, Vec<(Id, Signs)>>,
}

impl Context {
    pub fn depth(&self) -> usize {
        self.facts.len()
    }

    pub fn assume(&mut self, store: &Store, fact: Formula) {
        self.facts.push(fact);
        if let Some((id, signs)) = store.as_atom(fact) {
            self.atoms.entry(store.entry(id).shape).or_default().push((id, signs));
        }
    }

    pub fn forget(&mut self, store: &Store, depth: usize) {
        for (id, _) in self.facts.drain(depth..).filter_map(|fact| store.as_atom(fact)) {
            self.atoms.entry(store.entry(id).shape).or_default().pop();
        }
    }

    /// A formula together with the facts that have no quantifiers.
    pub fn with(&self, store: &mut Store, formula: Formula) -> Formula {
        let plain =
            Vec::from_iter(self.facts.iter().copied().filter(|&own| !store.is_quantified(own)));
        store.and(plain.into_iter().chain([formula]))
    }

    /// The latest facts about a shape; looking at all would take quadratic time.
    fn about(&self, shape: usize) -> impl Iterator<Item = &(Id, Signs)> {
        self.atoms.get(&shape).into_iter().flatten().rev().take(32)
    }

    /// The signs that a shape less an offset can have.
    fn compared(&self, store: &Store, shape: usize, offset: &Rational) -> Signs {
        self.about(shape).fold(Signs::ANY, |possible, &(id, signs)| {
            possible & signs.of_sum(Signs::of(store.entry(id).offset.cmp(offset) as i32))
        })
    }

    /// The value that an equation gives to a variable.
    pub fn value<'a>(&self, store: &'a Store, x: usize) -> Option<&'a Rational> {
        self.about(x).find(|fact| fact.1 == Signs::ZERO).map(|fact| &store.entry(fact.0).offset)
    }

    fn range(&self, store: &Store, x: usize) -> Interval {
        let start = store.constants.get(x).map_or(Interval::ALL, |own| own.interval);
        self.about(x).fold(start, |range, &(id, signs)| {
            let Interval { low, high } = Interval::around(&store.entry(id).offset);
            range.meet(Interval {
                low: if signs.has(-1) { f64::NEG_INFINITY } else { low },
                high: if signs.has(1) { f64::INFINITY } else { high },
            })
        })
    }

    /// A set that holds the sign of the polynomial wherever the facts hold.
    pub fn possible(&self, store: &Store, id: Id) -> Signs {
        let entry = store.entry(id);
        let direct = self.compared(store, entry.shape, &entry.offset);
        if entry.shape < store.ring.variables() {
            return direct;
        }
        let mut sum = Signs::ZERO;
        for (term, coefficient) in entry.terms.iter().zip(entry.poly.coefficients()) {
            let power =
                |&(x, e): &(usize, u64)| self.compared(store, x, &Rational::ZERO).of_power(e);
            let start = Signs::of(coefficient.signum());
            sum = sum.of_sum(term.powers.iter().map(power).fold(start, Signs::of_product));
            if sum == Signs::ANY {
                break;
            }
        }
        let is_bounded = |&x: &usize| self.about(x).next().is_some();
        if !entry.variables.iter().any(is_bounded) {
            return direct & sum;
        }
        let ranges = Vec::from_iter(entry.variables.iter().map(|&x| self.range(store, x)));
        let range = entry.enclose(|x| ranges[entry.variables.partition_point(|&v| v < x)]);
        let side = |is_possible: bool, signs| if is_possible { signs } else { Signs::NONE };
        let by_range = side(range.low < 0.0, Signs::NEGATIVE)
            | side(range.low <= 0.0 && range.high >= 0.0, Signs::ZERO)
            | side(range.high > 0.0, Signs::POSITIVE);
        direct & sum & by_range
    }
}
