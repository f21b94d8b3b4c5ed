//! Builds a model one value at a time, and learns a cell from each dead end (Jovanović and
//! de Moura, "Solving non-linear arithmetic" and "A model-constructing satisfiability calculus").

use super::clauses::Clauses;
use super::model::{Finding, Model};
use super::sat::Literal;
use crate::cells::{Line, Piece, Sample};
use crate::formula::{Id, Signs, Store};
use crate::number::Real;
use habicht_rings::{Rational, Result};
use hashbrown::HashMap;
use std::rc::Rc;

/// With a single sign: that of a polynomial, or that of a variable less the root with some index.
/// It is false where there is no such root.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Atom {
    pub id: Id,
    pub root: Option<(usize, usize)>,
    pub signs: Signs,
}

#[derive(Clone, Copy, Default)]
enum Meaning {
    #[default]
    Truth,
    /// It has a truth just while this real variable has a value.
    Real(usize),
    /// With the number of its variables that have no value, if it is watched.
    Atom(Atom, Option<usize>),
}

#[derive(Clone, Default)]
struct Unknown {
    variable: usize,
    atoms: Vec<usize>,
    /// The values that the literals forbid, as they were at some levels.
    forbidden: Vec<(usize, Rc<Line<Literal>>)>,
    /// The value that is tried first.
    hint: Option<Rational>,
}

pub struct Constructor {
    pub(super) clauses: Clauses,
    pub(super) sample: Sample,
    meanings: Vec<Meaning>,
    atoms: HashMap<Atom, usize>,
    unknowns: Vec<Unknown>,
    /// A fixed order; without one, the variables of recent conflicts come first.
    order: Option<Vec<usize>>,
    /// The variables that have one possible value, as far as was seen.
    forced: Vec<usize>,
    /// How much of the trail has been looked at, and the atoms that have just become constraints.
    told: usize,
    pending: Vec<usize>,
}

impl Constructor {
    pub fn new(store: &Store, clauses: Clauses, order: &[usize], is_fixed: bool) -> Constructor {
        let mut own = Constructor {
            meanings: vec![Meaning::Truth; clauses.sat.count()],
            clauses,
            sample: Sample::new(store),
            atoms: HashMap::new(),
            unknowns: vec![Unknown::default(); store.ring().variables()],
            order: is_fixed.then(|| order.to_vec()),
            forced: Vec::new(),
            told: 0,
            pending: Vec::new(),
        };
        for &x in order {
            own.unknowns[x].variable = own.clauses.sat.variable(true);
            own.meanings.push(Meaning::Real(x));
        }
        for (variable, id, signs) in own.clauses.atoms.clone() {
            let atom = Atom { id, root: None, signs };
            own.meanings[variable] = Meaning::Atom(atom, None);
            own.atoms.insert(atom, variable);
        }
        own
    }

    pub fn aim_at(&mut self, hints: impl IntoIterator<Item = (usize, Rational)>) {
        hints.into_iter().for_each(|(x, value)| self.unknowns[x].hint = Some(value));
        for place in 0..self.meanings.len() {
            if let Meaning::Real(_) = self.meanings[place] {
                self.clauses.sat.bump(place, 1.0);
            }
        }
    }

    pub(super) fn atom_of(&self, literal: Literal) -> Option<Atom> {
        if let Meaning::Atom(atom, _) = self.meanings[literal.variable()] {
            Some(atom)
        } else {
            None
        }
    }

    fn watch(&mut self, store: &Store, variable: usize, atom: Atom) {
        let variables = &store.entry(atom.id).variables;
        let missing = variables.iter().filter(|&&x| self.sample.point.get(x).is_none()).count();
        self.meanings[variable] = Meaning::Atom(atom, Some(missing));
        variables.iter().for_each(|&x| self.unknowns[x].atoms.push(variable));
    }

    /// The literal for something that is true of the values so far, with that truth recorded.
    pub(super) fn observed(&mut self, store: &Store, mut atom: Atom) -> Literal {
        let truth = [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE].contains(&atom.signs);
        atom.signs = if truth { atom.signs } else { !atom.signs };
        let variable = *self.atoms.entry(atom).or_insert_with(|| {
            self.meanings.push(Meaning::Atom(atom, None));
            self.clauses.sat.variable(false)
        });
        if let Meaning::Atom(_, None) = self.meanings[variable] {
            self.watch(store, variable, atom);
        }
        let literal = Literal::new(variable, truth);
        if self.clauses.sat.value(literal).is_none() {
            let given = store
                .entry(atom.id)
                .variables
                .iter()
                .filter(|&&x| store.constants().get(x).is_none());
            let level = given.map(|&x| self.clauses.sat.level_of(self.unknowns[x].variable)).max();
            self.clauses.sat.observe(literal, level.unwrap_or(0));
        }
        debug_assert_eq!(self.clauses.sat.value(literal), Some(true));
        literal
    }

    /// Follows the trail back to a level.
    fn retreat(&mut self, store: &Store, (kept, level): (usize, usize)) {
        self.told = self.told.min(kept);
        self.pending.clear();
        self.forced.clear();
        while let Some(last) =
            self.sample.point.coordinates().get(store.constants().coordinates().len()..)
            && let Some(last) = last.last()
            && let own = &self.unknowns[last.variable]
            && self.clauses.sat.value(Literal::new(own.variable, true)).is_none()
        {
            for &variable in &own.atoms {
                if let Meaning::Atom(_, Some(missing)) = &mut self.meanings[variable] {
                    *missing += 1;
                }
            }
            self.sample.point.pop();
        }
        for own in &mut self.unknowns {
            while own.forbidden.pop_if(|entry| entry.0 > level).is_some() {}
        }
    }

    fn restart(&mut self, store: &Store) {
        self.clauses.sat.restart(100);
        self.retreat(store, (0, 0));
        self.unknowns.iter_mut().for_each(|own| own.atoms.clear());
        for (variable, is_used) in self.clauses.sat.in_use().into_iter().enumerate() {
            if let Meaning::Atom(atom, _) = self.meanings[variable] {
                self.meanings[variable] = Meaning::Atom(atom, None);
                if is_used {
                    self.watch(store, variable, atom);
                }
            }
        }
    }

    /// Takes the values that new literals forbid. Gives a variable that has none left.
    fn constrain(&mut self, store: &mut Store) -> Result<Option<usize>> {
        let sat = &self.clauses.sat;
        self.pending.extend(sat.trail[self.told..].iter().map(|literal| literal.variable()));
        self.told = sat.trail.len();
        let mut touched = Vec::new();
        for variable in std::mem::take(&mut self.pending) {
            let Meaning::Atom(atom, Some(1)) = self.meanings[variable] else { continue };
            let Some(truth) = self.clauses.sat.value(Literal::new(variable, true)) else {
                continue;
            };
            let mut variables = store.entry(atom.id).variables.iter().copied();
            let open = variables.find(|&x| self.sample.point.get(x).is_none());
            let Some(x) = open.filter(|&x| atom.root.is_none_or(|root| root.0 == x)) else {
                continue;
            };
            let level = self.clauses.sat.level();
            for piece in self.forbidden_by(store, Literal::new(variable, truth), atom, x)? {
                let stack = &mut self.unknowns[x].forbidden;
                let last = stack.last().map(|entry| entry.1.clone());
                if last.as_ref().map_or(Ok(false), |line| line.covers(&piece, store.budget()))? {
                    continue;
                }
                let mut line = Line(last.map_or(Vec::new(), |line| line.0.clone()));
                store.spend(2.0 + 0.2 * line.0.len() as f64)?;
                stack.pop_if(|entry| entry.0 == level);
                line.insert(piece, store.budget())?;
                stack.push((level, Rc::new(line)));
                touched.push(x);
            }
        }
        touched.sort();
        touched.dedup();
        let mut dead_ends = Vec::new();
        for x in touched {
            match self.line(x).room(store.budget())? {
                None => dead_ends.push(x),
                Some(false) => self.forced.push(x),
                Some(true) => {}
            }
        }
        let degree = |own: &Piece<Literal>| {
            self.atom_of(own.content).map_or(0, |atom| store.entry(atom.id).total_degree)
        };
        Ok(dead_ends.into_iter().min_by_key(|&x| self.line(x).0.iter().map(degree).sum::<u64>()))
    }

    fn line(&self, x: usize) -> Rc<Line<Literal>> {
        self.unknowns[x]
            .forbidden
            .last()
            .map_or_else(|| Rc::new(Line(Vec::new())), |own| own.1.clone())
    }

    fn assign(&mut self, store: &mut Store, x: usize) -> Result<()> {
        let (line, hint) = (self.line(x), self.unknowns[x].hint.clone().map(Real::from));
        let found = match hint {
            Some(hint) if line.leaves(&hint, store.budget())? => Some((hint, None)),
            _ => line.gap(store)?,
        };
        let (value, end) = found.unwrap_or((Real::ZERO, None));
        let work = if value.as_rational().is_some() { 2.0 } else { 60.0 };
        store.spend(work + 0.05 * self.unknowns[x].atoms.len() as f64)?;
        let is_short = |q: &Rational| q.numerator().bits() + q.denominator().bits() <= 32;
        self.unknowns[x].hint = value.as_rational().cloned().filter(is_short);
        self.sample.point.push(x, value.clone(), end.as_ref().map(|end| &end.fibre.poly))?;
        let (sat, mut complete) = (&mut self.clauses.sat, Vec::new());
        sat.decide(Literal::new(self.unknowns[x].variable, true));
        for &variable in &self.unknowns[x].atoms {
            if let Meaning::Atom(atom, Some(missing)) = &mut self.meanings[variable] {
                *missing -= 1;
                match (*missing, sat.value(Literal::new(variable, true))) {
                    (0, None) => complete.push((variable, *atom)),
                    (1, Some(_)) => self.pending.push(variable),
                    _ => {}
                }
            }
        }
        for (variable, atom) in complete {
            let sign = match atom.root {
                None => self.sample.sign(store, atom.id)?,
                Some((own, _)) if own != x => continue,
                Some((_, index)) => {
                    let fibre = self.sample.fibre(store, atom.id, x)?;
                    let root = fibre.roots.get(index).filter(|_| !fibre.vanishes);
                    root.map(|root| value.compare(root, store.budget()))
                        .transpose()?
                        .map(|side| side as i32)
                }
            };
            let truth = sign.is_some_and(|sign| atom.signs.has(sign));
            sat.observe(Literal::new(variable, truth), sat.level());
        }
        Ok(())
    }

    /// Searches until the clauses are refuted or all variables have values. It can be resumed.
    pub fn run(&mut self, store: &mut Store) -> Result<Finding> {
        self.restart(store);
        self.unknowns.iter_mut().for_each(|own| own.forbidden.clear());
        // Atoms in the constants alone are settled at once.
        for (variable, id, signs) in self.clauses.atoms.clone() {
            if let Some(sign) = self.sample.sign(store, id)? {
                self.clauses.sat.add(vec![Literal::new(variable, signs.has(sign))]);
            }
        }
        while !self.clauses.sat.is_refuted {
            store.spend(0.5 + 0.02 * std::mem::take(&mut self.clauses.sat.visits) as f64)?;
            let mut conflict = self.clauses.sat.propagate();
            if conflict.is_none()
                && let Some(x) = self.constrain(store)?
            {
                conflict = Some(self.explained(store, Line(self.line(x).0.clone()), x)?);
            }
            if let Some(conflict) = conflict {
                store.spend(3.0 + 0.01 * self.unknowns.len() as f64)?;
                let place = self.clauses.sat.learn(conflict);
                self.retreat(store, place);
                self.bump_unknowns(store);
            } else if self.clauses.sat.wants_restart(40) {
                self.restart(store);
            } else if let Some(x) = self.forced.pop().filter(|_| self.order.is_none()) {
                if self.sample.point.get(x).is_none() {
                    self.assign(store, x)?;
                }
            } else if let Some(literal) = self.clauses.sat.suggestion() {
                let Meaning::Real(x) = self.meanings[literal.variable()] else {
                    self.clauses.sat.decide(literal);
                    continue;
                };
                let given =
                    self.sample.point.coordinates().len() - store.constants().coordinates().len();
                self.assign(store, self.order.as_ref().map_or(x, |order| order[given]))?;
            } else {
                return Ok(Some(Model {
                    point: self.sample.point.clone(),
                    flags: self.clauses.raised(),
                }));
            }
        }
        Ok(None)
    }

    fn bump_unknowns(&mut self, store: &Store) {
        let mut weights = std::collections::BTreeMap::new();
        for &variable in &self.clauses.sat.involved {
            if let Meaning::Atom(atom, _) = self.meanings[variable] {
                let entry = store.entry(atom.id);
                for &x in entry.variables.iter().filter(|&&x| store.constants().get(x).is_none()) {
                    let weight = weights.entry(x).or_insert(0);
                    *weight = entry.degree(x).max(*weight);
                }
            }
        }
        for (x, weight) in weights {
            self.clauses.sat.bump(self.unknowns[x].variable, weight as f64);
        }
    }
}
