//! Turns terms into formulas about polynomials, with a variable for each choice and each quotient.

use super::terms::{Operator, Sort, Terms};
use super::values::arithmetic;
use crate::formula::{Formula, Signs, Store, deep};
use habicht_poly::{Fraction, Poly};
use habicht_rings::{Budget, Error, Result};
use hashbrown::HashMap;

/// The standard lets `x/0` be any function of `x`. Under a quantifier no formula can say that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OverZero {
    /// Under a quantifier it is whatever suits each comparison, so `unsat` is right.
    Free,
    /// It is always zero, so `sat` is right.
    Zero,
}

pub struct Encoding<'a> {
    terms: &'a Terms,
    pub store: Store,
    pub formula: Formula,
    over_zero: OverZero,
    /// Whether a quotient under a quantifier has made the formula weaker than the terms.
    pub is_loose: bool,
    /// With quantifiers, a truth variable is the sign of a real one.
    has_quantifiers: bool,
    count: usize,
    /// The variable of each term that is one, and the formula of each that is a truth variable.
    pub variables: HashMap<usize, usize>,
    pub truths: HashMap<usize, Formula>,
    /// The dividend, the divisor and the variable of each quotient outside quantifiers.
    pub quotients: Vec<(Fraction, Poly, usize)>,
    definitions: Vec<Formula>,
    formulas: HashMap<(usize, bool), Formula>,
    values: HashMap<usize, Fraction>,
}

/// The variables that one comparison under a quantifier brings in, and what defines them.
#[derive(Default)]
struct Locals {
    variables: Vec<usize>,
    definitions: Vec<Formula>,
    values: HashMap<usize, Fraction>,
}

impl<'a> Encoding<'a> {
    /// The last variable of the ring stays unused.
    pub fn new(
        terms: &'a Terms,
        assertions: &[usize],
        over_zero: OverZero,
        budget: &Budget,
    ) -> Result<Self> {
        let mut is_used = vec![false; terms.all.len()];
        assertions.iter().for_each(|&term| is_used[term] = true);
        let (mut reals, mut truths, mut comparisons, mut has_quantifiers) = (1, 0, 0, false);
        for (index, term) in terms.all.iter().enumerate().rev() {
            if is_used[index] {
                term.arguments.iter().for_each(|&own| is_used[own] = true);
                let is_number = |own: usize| match &terms.all[own].operator {
                    Operator::Number(value) => !value.is_zero(),
                    _ => false,
                };
                match (&term.operator, term.sort) {
                    (Operator::Divide, _) if is_number(term.arguments[1]) => {}
                    (Operator::Variable | Operator::Ite | Operator::Divide, Sort::Real) => {
                        reals += 1
                    }
                    (Operator::Variable, Sort::Bool) => truths += 1,
                    (Operator::Compare(_), _) => comparisons += 1,
                    (Operator::Exists, _) => has_quantifiers = true,
                    _ => {}
                }
            }
        }
        let mut room: usize = reals + if has_quantifiers { truths } else { 0 };
        loop {
            // Each term of each polynomial has a field for every variable.
            budget.check_bytes(room as f64 * f64::from(comparisons))?;
            let mut own = Encoding {
                terms,
                store: Store::new(room, budget),
                formula: Formula::TRUE,
                over_zero,
                is_loose: false,
                has_quantifiers,
                count: 0,
                variables: HashMap::new(),
                truths: HashMap::new(),
                quotients: Vec::new(),
                definitions: Vec::new(),
                formulas: HashMap::new(),
                values: HashMap::new(),
            };
            // Those who write a problem tend to declare its variables in an order that suits it.
            for (index, term) in terms.all.iter().enumerate().filter(|own| is_used[own.0]) {
                if term.operator == Operator::Variable
                    && (has_quantifiers || term.sort == Sort::Real)
                {
                    own.fresh().map(|variable| own.variables.insert(index, variable))?;
                }
            }
            let parts =
                assertions.iter().map(|&term| own.formula(term, true)).collect::<Result<Vec<_>>>();
            if own.count < room {
                own.formula =
                    own.store.and([parts?, std::mem::take(&mut own.definitions)].concat());
                return Ok(own);
            }
            room *= 2;
        }
    }

    fn fresh(&mut self) -> Result<usize> {
        self.count += 1;
        let has_room = self.count < self.store.ring().variables();
        has_room
            .then_some(self.count - 1)
            .ok_or_else(|| Error::invalid("room", "More variables are needed."))
    }

    /// That a term has this truth.
    fn formula(&mut self, index: usize, truth: bool) -> Result<Formula> {
        let term = &self.terms.all[index];
        if !truth && !term.is_local {
            return Ok(!self.formula(index, true)?);
        } else if let Some(&known) = self.formulas.get(&(index, truth)) {
            return Ok(known);
        }
        self.store.spend(0.2)?;
        let found = deep(|| self.connective(index, truth))?;
        self.formulas.insert((index, truth), found);
        Ok(found)
    }

    fn connective(&mut self, index: usize, truth: bool) -> Result<Formula> {
        let term = &self.terms.all[index];
        match (&term.operator, &term.arguments[..]) {
            (Operator::Not, &[inner]) => self.formula(inner, !truth),
            (Operator::And | Operator::Or, all) => {
                let parts =
                    all.iter().map(|&own| self.formula(own, truth)).collect::<Result<Vec<_>>>()?;
                let is_and = (term.operator == Operator::And) == truth;
                Ok(if is_and { self.store.and(parts) } else { self.store.or(parts) })
            }
            (Operator::Xor, &[a, b]) => {
                let cases = [self.formula(b, !truth)?, self.formula(b, truth)?];
                self.by_cases(a, cases)
            }
            (Operator::Ite, &[test, then, otherwise]) => {
                let cases = [self.formula(then, truth)?, self.formula(otherwise, truth)?];
                self.by_cases(test, cases)
            }
            (Operator::Compare(signs), &[a, b]) => {
                let mut locals = Locals::default();
                let (a, b) = (self.value(a, &mut locals)?, self.value(b, &mut locals)?);
                locals.definitions.push(self.compared(&a, &b, *signs)?.being(truth));
                let body = self.store.and(locals.definitions);
                Ok(self.store.exists(&locals.variables, body))
            }
            (Operator::Exists, [bound @ .., body]) => {
                let bound = Vec::from_iter(bound.iter().map(|own| self.variables[own]));
                let body = self.formula(*body, truth)?.being(truth);
                Ok(self.store.exists(&bound, body).being(truth))
            }
            _ => {
                let holds = match self.has_quantifiers {
                    true => self.store.relation(
                        &self.store.ring().variable(self.variables[&index]),
                        Signs::POSITIVE,
                    )?,
                    false => self.store.flag(index),
                };
                self.truths.insert(index, holds);
                Ok(holds.being(truth))
            }
        }
    }

    /// The first case if the test holds, and else the second.
    fn by_cases(&mut self, test: usize, [then, otherwise]: [Formula; 2]) -> Result<Formula> {
        let (holds, fails) = (self.formula(test, true)?, self.formula(test, false)?);
        let both = [self.store.or([fails, then]), self.store.or([holds, otherwise])];
        Ok(self.store.and(both))
    }

    /// The denominators here are positive integers.
    fn compared(&mut self, a: &Fraction, b: &Fraction, signs: Signs) -> Result<Formula> {
        let [left, right] = [(a, b), (b, a)]
            .map(|(own, other)| own.numerator.scale(&other.denominator.leading_coefficient()));
        self.store.relation(&(&left - &right), signs)
    }

    fn value(&mut self, index: usize, locals: &mut Locals) -> Result<Fraction> {
        if let Some(known) = self.values.get(&index).or(locals.values.get(&index)) {
            return Ok(known.clone());
        }
        self.store.spend(0.5)?;
        let found = deep(|| self.operation(index, locals))?;
        let kept =
            if self.terms.all[index].is_local { &mut locals.values } else { &mut self.values };
        kept.insert(index, found.clone());
        Ok(found)
    }

    fn operation(&mut self, index: usize, locals: &mut Locals) -> Result<Fraction> {
        let (term, ring) = (&self.terms.all[index], self.store.ring().clone());
        let operands = term.arguments.iter().skip(usize::from(term.operator == Operator::Ite));
        let all = operands.map(|&own| self.value(own, locals)).collect::<Result<Vec<_>>>()?;
        match (&term.operator, &all[..]) {
            (Operator::Variable, _) => return Ok(ring.variable(self.variables[&index]).into()),
            (Operator::Divide, [_, b]) if b.numerator.is_constant() && !b.numerator.is_zero() => {}
            (Operator::Ite | Operator::Divide, [a, b]) => {
                let variable = self.fresh()?;
                let name = Fraction::from(ring.variable(variable));
                let definition = if term.operator == Operator::Ite {
                    let cases = [
                        self.compared(&name, a, Signs::ZERO)?,
                        self.compared(&name, b, Signs::ZERO)?,
                    ];
                    self.by_cases(term.arguments[0], cases)?
                } else {
                    self.quotient(variable, [a, b], term.is_local)?
                };
                if term.is_local {
                    locals.variables.push(variable);
                    locals.definitions.push(definition);
                } else {
                    self.definitions.push(definition);
                }
                return Ok(name);
            }
            _ => {}
        }
        arithmetic(&ring, &term.operator, all)
    }

    fn quotient(
        &mut self,
        variable: usize,
        [a, b]: [&Fraction; 2],
        is_local: bool,
    ) -> Result<Formula> {
        let name = self.store.ring().variable(variable);
        let product = Fraction::from(name.clone()).mul(b, self.store.ring())?;
        let (is_over_zero, is_right) = (
            self.store.relation(&b.numerator, Signs::ZERO)?,
            self.compared(&product, a, Signs::ZERO)?,
        );
        let mut rules = Vec::new();
        if self.over_zero == OverZero::Zero {
            rules.push(self.store.relation(&name, Signs::ZERO)?);
        } else if is_local {
            self.is_loose = true;
        } else {
            for place in 0..self.quotients.len() {
                let (dividend, divisor, other) = self.quotients[place].clone();
                let cases = [
                    self.store.relation(&divisor, Signs::NONZERO)?,
                    self.compared(&dividend, a, Signs::NONZERO)?,
                    self.store
                        .relation(&(&name - &self.store.ring().variable(other)), Signs::ZERO)?,
                ];
                rules.push(self.store.or(cases));
            }
            self.quotients.push((a.clone(), b.numerator.clone(), variable));
        }
        let rules = self.store.and(rules);
        let both = [self.store.or([is_over_zero, is_right]), self.store.or([!is_over_zero, rules])];
        Ok(self.store.and(both))
    }
}
