//! The nodes of formulas. Equal parts are shared, and a negation is one bit.

use super::{Id, Signs, Store, deep};
use habicht_poly::Poly;
use habicht_rings::Result;
use hashbrown::{HashMap, HashSet};
use std::ops::Not;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Formula(u32);

impl Formula {
    pub const TRUE: Formula = Formula(0);
    pub const FALSE: Formula = Formula(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Itself if `truth` holds, and else its negation.
    pub fn being(self, truth: bool) -> Formula {
        Formula(self.0 ^ u32::from(!truth))
    }
}

impl Not for Formula {
    type Output = Formula;
    fn not(self) -> Formula {
        self.being(false)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    True,
    /// With a single sign.
    Atom(Id, Signs),
    Flag(usize),
    And(Rc<[Formula]>),
    Exists(Rc<[usize]>, Formula),
}

#[derive(Clone, Default)]
pub struct Summary {
    variables: Rc<[usize]>,
    atoms: u32,
    is_quantified: bool,
}

/// The top of a formula, with a negation moved inwards.
pub enum View {
    Constant(bool),
    Atom(Id, Signs),
    /// A truth variable, or its negation. Only the search for a model takes these.
    Flag,
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Exists(Rc<[usize]>, Formula),
    ForAll(Rc<[usize]>, Formula),
}

impl Store {
    fn node(&self, formula: Formula) -> &(Node, Summary) {
        &self.nodes[formula.0 as usize / 2]
    }

    pub fn view(&self, formula: Formula) -> View {
        match (&self.node(formula).0, formula.is_negated()) {
            (Node::True, negated) => View::Constant(!negated),
            (Node::Atom(id, signs), false) => View::Atom(*id, *signs),
            (Node::Atom(id, signs), true) => View::Atom(*id, !*signs),
            (Node::Flag(_), _) => View::Flag,
            (Node::And(parts), false) => View::And(parts.to_vec()),
            (Node::And(parts), true) => View::Or(parts.iter().map(|&part| !part).collect()),
            (Node::Exists(bound, body), false) => View::Exists(bound.clone(), *body),
            (Node::Exists(bound, body), true) => View::ForAll(bound.clone(), !*body),
        }
    }

    pub fn as_atom(&self, formula: Formula) -> Option<(Id, Signs)> {
        let Node::Atom(id, signs) = self.node(formula).0 else { return None };
        Some((id, if formula.is_negated() { !signs } else { signs }))
    }

    /// The parts of a conjunction; any other formula is its only part.
    pub fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        match &self.node(formula).0 {
            Node::And(parts) if !formula.is_negated() => parts.to_vec(),
            _ => Vec::from_iter((formula != Formula::TRUE).then_some(formula)),
        }
    }

    /// The free variables, ascending.
    pub fn variables(&self, formula: Formula) -> &[usize] {
        &self.node(formula).1.variables
    }

    pub fn mentions(&self, formula: Formula, x: usize) -> bool {
        self.variables(formula).binary_search(&x).is_ok()
    }

    /// The number of atoms when it is written out.
    pub fn size(&self, formula: Formula) -> u32 {
        self.node(formula).1.atoms
    }

    pub fn is_quantified(&self, formula: Formula) -> bool {
        self.node(formula).1.is_quantified
    }

    fn add(&mut self, node: Node) -> Formula {
        if let Some(&known) = self.formulas.get(&node) {
            return known;
        }
        let mut summary = Summary { atoms: 1, ..Summary::default() };
        match &node {
            Node::True | Node::Flag(_) => {}
            Node::Atom(id, _) => summary.variables = self.entry(*id).variables[..].into(),
            Node::And(parts) => {
                let inner = || parts.iter().map(|&part| &self.node(part).1);
                let mut all = Vec::from_iter(inner().flat_map(|own| own.variables.iter().copied()));
                all.sort();
                all.dedup();
                let same = inner().find(|own| own.variables.len() == all.len());
                summary.variables = same.map_or_else(|| all.into(), |own| own.variables.clone());
                summary.atoms = inner().fold(0, |sum, own| own.atoms.saturating_add(sum));
                summary.is_quantified = inner().any(|own| own.is_quantified);
            }
            Node::Exists(bound, body) => {
                let free = self.variables(*body).iter().copied().filter(|v| !bound.contains(v));
                let (variables, atoms) = (free.collect(), self.size(*body));
                summary = Summary { variables, atoms, is_quantified: true };
            }
        }
        let formula = Formula(2 * self.nodes.len() as u32);
        self.formulas.insert(node.clone(), formula);
        self.nodes.push((node, summary));
        formula
    }

    pub fn atom(&mut self, id: Id, signs: Signs) -> Formula {
        match signs {
            Signs::NONE => Formula::FALSE,
            Signs::ANY => Formula::TRUE,
            Signs::NEGATIVE | Signs::ZERO | Signs::POSITIVE => self.add(Node::Atom(id, signs)),
            _ => !self.add(Node::Atom(id, !signs)),
        }
    }

    pub fn flag(&mut self, number: usize) -> Formula {
        self.add(Node::Flag(number))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        /// Copying longer conjunctions would make a deep nest of them take quadratic time.
        const LONGEST_COPIED: usize = 256;
        let mut all = Vec::new();
        for part in parts {
            match &self.node(part).0 {
                Node::True if part.is_negated() => return Formula::FALSE,
                Node::True => {}
                Node::And(own) if !part.is_negated() && own.len() <= LONGEST_COPIED => {
                    all.extend_from_slice(own)
                }
                _ => all.push(part),
            }
        }
        all.sort();
        all.dedup();
        match all[..] {
            [] => Formula::TRUE,
            [only] => only,
            _ if all.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::FALSE,
            _ => self.add(Node::And(all.into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Formula::not))
    }

    pub fn choice(&mut self, test: Formula, then: Formula, otherwise: Formula) -> Formula {
        let cases = [self.and([test, then]), self.and([!test, otherwise])];
        self.or(cases)
    }

    /// No variable in `bound` may be bound again inside the body.
    pub fn exists(&mut self, bound: &[usize], body: Formula) -> Formula {
        let used: Rc<[_]> = bound.iter().copied().filter(|&x| self.mentions(body, x)).collect();
        if used.is_empty() { body } else { self.add(Node::Exists(used, body)) }
    }

    /// Says that a polynomial has one of these signs.
    pub fn relation(&mut self, poly: &Poly, signs: Signs) -> Result<Formula> {
        self.product_relation(&[poly], signs)
    }

    /// Says that a product has one of these signs, in terms of its irreducible factors.
    pub fn product_relation(&mut self, polys: &[&Poly], mut signs: Signs) -> Result<Formula> {
        if signs == Signs::NONE || signs == Signs::ANY {
            return Ok(Formula::TRUE.being(signs == Signs::ANY));
        }
        let mut powers = Vec::<(Id, u64)>::new();
        for poly in polys {
            let (sign, factors) = self.factors(poly)?;
            if sign == 0 {
                return Ok(Formula::TRUE.being(signs.has(0)));
            }
            signs = signs.times(sign);
            for &(id, exponent) in factors.iter() {
                let mut sign = None;
                if self.entry(id).variables.iter().all(|&v| self.constants.get(v).is_some()) {
                    sign = Some(self.constants.sign(&self.entries[id.index()].poly)?);
                }
                match (sign, powers.iter_mut().find(|power| power.0 == id)) {
                    (Some(0), _) => return Ok(Formula::TRUE.being(signs.has(0))),
                    (Some(sign), _) => signs = signs.times(sign.pow(exponent as u32 % 2)),
                    (None, Some(power)) => power.1 += exponent,
                    (None, None) => powers.push((id, exponent)),
                }
            }
        }
        let strict = if signs.has(0) { !signs } else { signs };
        let (odd, rest): (Vec<_>, Vec<_>) =
            powers.into_iter().partition(|power| power.1 % 2 == 1 && strict != Signs::NONZERO);
        let mut parts = Vec::from_iter(rest.iter().map(|own| self.atom(own.0, Signs::NONZERO)));
        if strict != Signs::NONZERO {
            parts.push(self.strict_product(&odd)[usize::from(strict.has(1))]);
        }
        Ok(self.and(parts).being(!signs.has(0)))
    }

    /// That a product is negative, and that it is positive.
    fn strict_product(&mut self, factors: &[(Id, u64)]) -> [Formula; 2] {
        match factors {
            [] => [Formula::FALSE, Formula::TRUE],
            [(id, _)] => [Signs::NEGATIVE, Signs::POSITIVE].map(|signs| self.atom(*id, signs)),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                let (left, right) = (self.strict_product(left), self.strict_product(right));
                [0, 1].map(|k| {
                    let cases = [self.and([left[0], right[1 - k]]), self.and([left[1], right[k]])];
                    self.or(cases)
                })
            }
        }
    }

    /// The distinct atoms, also those under quantifiers.
    pub fn atoms(&self, formula: Formula) -> Vec<(Id, Signs)> {
        let (mut found, mut seen, mut open) = (Vec::new(), HashSet::new(), vec![formula]);
        while let Some(next) = open.pop() {
            if seen.insert(next) {
                match self.view(next) {
                    View::Atom(id, signs) => found.push((id, signs)),
                    View::And(parts) | View::Or(parts) => open.extend(parts.into_iter().rev()),
                    View::Exists(_, body) | View::ForAll(_, body) => open.push(body),
                    View::Constant(_) | View::Flag => {}
                }
            }
        }
        found
    }

    /// The distinct polynomials of the atoms.
    pub fn polynomials(&self, formula: Formula) -> Vec<Id> {
        let mut ids = Vec::from_iter(self.atoms(formula).into_iter().map(|atom| atom.0));
        ids.sort();
        ids.dedup();
        ids
    }

    /// Replaces each atom in which `x` is free. The replacement may bring in no variable that the
    /// formula binds.
    pub fn map_atoms(
        &mut self,
        formula: Formula,
        x: usize,
        change: &mut dyn FnMut(&mut Store, Id, Signs) -> Result<Formula>,
    ) -> Result<Formula> {
        self.mapped(formula, x, change, &mut HashMap::new())
    }

    fn mapped(
        &mut self,
        formula: Formula,
        x: usize,
        change: &mut dyn FnMut(&mut Store, Id, Signs) -> Result<Formula>,
        known: &mut HashMap<Formula, Formula>,
    ) -> Result<Formula> {
        if !self.mentions(formula, x) {
            return Ok(formula);
        } else if let Some(&found) = known.get(&formula) {
            return Ok(found);
        }
        self.spend(0.3)?;
        let view = self.view(formula);
        let mut inner = |store: &mut Store, part| deep(|| store.mapped(part, x, change, known));
        let found = match view {
            View::Atom(id, signs) => change(self, id, signs)?,
            View::And(ref parts) | View::Or(ref parts) => {
                let (is_and, mut all) = (matches!(view, View::And(_)), Vec::new());
                for &part in parts {
                    all.push(inner(self, part)?.being(is_and));
                    if all.last() == Some(&Formula::FALSE) {
                        break;
                    }
                }
                self.and(all).being(is_and)
            }
            View::Exists(bound, body) => inner(self, body).map(|own| self.exists(&bound, own))?,
            View::ForAll(bound, body) => inner(self, body).map(|own| !self.exists(&bound, !own))?,
            View::Constant(_) | View::Flag => formula,
        };
        known.insert(formula, found);
        Ok(found)
    }
}
