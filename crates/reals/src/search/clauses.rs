//! A formula as clauses, with a variable for each conjunction (Plaisted and Greenbaum).

use super::sat::{Literal, Sat};
use crate::formula::{Formula, Id, Signs, Store, View};
use habicht_rings::Result;
use hashbrown::{HashMap, HashSet};
use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Clauses {
    pub sat: Sat,
    /// With a single sign each.
    pub atoms: Vec<(usize, Id, Signs)>,
    pub flags: Vec<(usize, Formula)>,
    variables: HashMap<Formula, usize>,
}

impl Clauses {
    pub fn new(store: &mut Store, formula: Formula) -> Result<Clauses> {
        let (mut clauses, mut done) = (Clauses::default(), HashSet::new());
        // Each formula must hold, or follow from its own literal.
        let mut open = vec![(formula, false)];
        while let Some((next, is_named)) = open.pop() {
            store.spend(0.5)?;
            if !done.insert((next, is_named)) {
                continue;
            }
            let cases = match store.view(next) {
                View::Constant(truth) => Vec::from_iter((!truth).then(Vec::new)),
                View::And(parts) if !is_named => {
                    open.extend(parts.into_iter().rev().map(|part| (part, false)));
                    continue;
                }
                View::And(parts) => parts.into_iter().map(|part| vec![part]).collect(),
                View::Or(parts) => vec![parts],
                _ if is_named => continue,
                _ => vec![vec![next]],
            };
            for case in cases {
                open.extend(case.iter().map(|&part| (part, true)));
                let all = case.into_iter().chain(is_named.then_some(!next));
                let literals = all.map(|part| clauses.literal(store, part)).collect();
                clauses.sat.add(literals);
            }
        }
        clauses.relate_atoms(store)?;
        Ok(clauses)
    }

    fn literal(&mut self, store: &Store, formula: Formula) -> Literal {
        let plain = formula.being(!formula.is_negated());
        let variable = *self.variables.entry(plain).or_insert_with(|| {
            let variable = self.sat.variable(store.as_atom(plain).is_none());
            match store.view(plain) {
                View::Atom(id, signs) => self.atoms.push((variable, id, signs)),
                View::Flag => self.flags.push((variable, plain)),
                _ => {}
            }
            variable
        });
        Literal::new(variable, !formula.is_negated())
    }

    /// Ties each equation to two inequalities, and orders those that differ by a number.
    fn relate_atoms(&mut self, store: &mut Store) -> Result<()> {
        for (variable, id, signs) in self.atoms.clone() {
            if signs == Signs::ZERO {
                store.spend(1.0)?;
                let sides = [Signs::NEGATIVE, Signs::POSITIVE].map(|own| store.atom(id, own));
                let [below, above] = sides.map(|own| self.literal(store, own));
                let zero = Literal::new(variable, true);
                self.sat.add(vec![below, zero, above]);
                self.sat.add(vec![!zero, !below]);
                self.sat.add(vec![!zero, !above]);
            }
        }
        let mut ceilings = BTreeMap::new();
        for &(variable, id, signs) in self.atoms.iter().filter(|atom| atom.2 != Signs::ZERO) {
            store.spend(1.0)?;
            let (entry, is_strict) = (store.entry(id), signs == Signs::NEGATIVE);
            ceilings.insert(
                (entry.shape, &entry.offset, !is_strict),
                Literal::new(variable, is_strict),
            );
        }
        for (low, high) in ceilings.iter().zip(ceilings.iter().skip(1)) {
            if low.0.0 == high.0.0 {
                self.sat.add(vec![!*low.1, *high.1]);
            }
        }
        Ok(())
    }

    /// The flags that are true on the trail.
    pub fn raised(&self) -> HashSet<Formula> {
        let is_true =
            |flag: &&(usize, Formula)| self.sat.value(Literal::new(flag.0, true)) == Some(true);
        self.flags.iter().filter(is_true).map(|flag| flag.1).collect()
    }
}
