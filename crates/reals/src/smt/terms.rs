//! Terms with their sorts checked, their names resolved and their definitions put in.

use super::syntax::{Kind, Sexp};
use super::{Failure, Reply};
use crate::formula::{Signs, deep};
use habicht_rings::{Budget, Integer, Rational};
use hashbrown::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Real,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Operator {
    Number(Rational),
    /// Each is a different one, whatever its name.
    Variable,
    Not,
    And,
    Or,
    Xor,
    Ite,
    /// That the first argument less the second has one of these signs.
    Compare(Signs),
    Add,
    Negate,
    Multiply,
    Divide,
    Power(u64),
    /// Binds all its arguments but the last.
    Exists,
}

pub struct Term {
    pub operator: Operator,
    pub arguments: Vec<usize>,
    pub sort: Sort,
    /// Whether a bound variable occurs in it.
    pub is_local: bool,
}

#[derive(Clone)]
pub enum Meaning {
    Term(usize),
    /// The whole `define-fun` command, with the sorts of its parameters.
    Function(Rc<Sexp>, Vec<Sort>),
    /// Its declaration was beyond this solver.
    Unsupported,
}

#[derive(Default)]
pub struct Terms {
    pub all: Vec<Term>,
    shared: HashMap<(Operator, Vec<usize>), usize>,
    pub names: HashMap<Box<str>, Meaning>,
    pub sorts: HashMap<Box<str>, Sort>,
    /// The terms that the running command has named.
    pub labels: Vec<(Box<str>, usize)>,
    /// The calls of defined functions, while no definition is taken back.
    pub calls: HashMap<(Box<str>, Vec<usize>), usize>,
    locals: HashMap<String, Vec<usize>>,
}

const COMPARISONS: [(&str, Signs); 4] = [
    ("<", Signs::NEGATIVE),
    ("<=", Signs::NONPOSITIVE),
    (">", Signs::POSITIVE),
    (">=", Signs::NONNEGATIVE),
];

pub const RESERVED: &str =
    "true false not and or xor => = distinct ite + - * / < <= > >= let exists forall";

impl Terms {
    pub fn sort(&self, sexp: &Sexp) -> Reply<Sort> {
        match &*sexp.text {
            "Real" => Ok(Sort::Real),
            "Bool" => Ok(Sort::Bool),
            name => self.sorts.get(name).copied().ok_or_else(|| sexp.unsupported("sort")),
        }
    }

    pub fn variable(&mut self, sort: Sort, is_local: bool) -> usize {
        self.all.push(Term { operator: Operator::Variable, arguments: Vec::new(), sort, is_local });
        self.all.len() - 1
    }

    fn make(&mut self, operator: Operator, arguments: &[usize]) -> usize {
        use Operator::*;
        let sort = match operator {
            Not | And | Or | Xor | Compare(_) | Exists => Sort::Bool,
            Ite => self.all[arguments[1]].sort,
            _ => Sort::Real,
        };
        *self.shared.entry((operator.clone(), arguments.to_vec())).or_insert_with(|| {
            let is_local = arguments.iter().any(|&own| self.all[own].is_local);
            self.all.push(Term { operator, arguments: arguments.to_vec(), sort, is_local });
            self.all.len() - 1
        })
    }

    pub fn read_as(&mut self, sexp: &Sexp, sort: Sort, budget: &Budget) -> Reply<usize> {
        let term = self.read(sexp, budget)?;
        (self.all[term].sort == sort)
            .then_some(term)
            .ok_or_else(|| sexp.expected(&format!("a term of sort {sort:?}")))
    }

    /// Reads a term in which some names have these meanings.
    pub fn read_within(
        &mut self,
        bindings: &[(&str, usize)],
        sexp: &Sexp,
        budget: &Budget,
    ) -> Reply<usize> {
        bindings
            .iter()
            .for_each(|&(name, term)| self.locals.entry_ref(name).or_default().push(term));
        let term = self.read(sexp, budget);
        bindings.iter().for_each(|&(name, _)| _ = self.locals.entry_ref(name).or_default().pop());
        term
    }

    /// New variables for a list of names with their sorts.
    pub fn bound<'a>(&mut self, list: &'a Sexp) -> Reply<Vec<(&'a str, usize)>> {
        let each = list.list()?.iter().map(|item| {
            let (name, sort) = item.binding()?;
            self.sort(sort).map(|sort| (name, self.variable(sort, true)))
        });
        each.collect()
    }

    pub fn read(&mut self, sexp: &Sexp, budget: &Budget) -> Reply<usize> {
        budget
            .check()
            .map_err(|error| Failure { is_unsupported: true, ..sexp.wrong(error.to_string()) })?;
        let Some((head, rest)) = sexp.items.split_first() else { return self.leaf(sexp) };
        deep(|| match (if head.kind == Kind::Word { &*head.text } else { "" }, rest) {
            ("let", [bindings, body]) => {
                let each = bindings.list()?.iter().map(|item| {
                    let (name, value) = item.binding()?;
                    Ok((name, self.read(value, budget)?))
                });
                let bindings = each.collect::<Reply<Vec<_>>>()?;
                self.read_within(&bindings, body, budget)
            }
            (quantifier @ ("exists" | "forall"), [list, body]) => {
                let bound = self.bound(list)?;
                let inner = self.read_within(&bound, body, budget)?;
                if self.all[inner].sort != Sort::Bool {
                    return Err(body.expected("a term of sort Bool"));
                }
                let dual = |own: &mut Terms, term| {
                    if quantifier == "exists" { term } else { own.make(Operator::Not, &[term]) }
                };
                let arguments =
                    Vec::from_iter(bound.iter().map(|own| own.1).chain([dual(self, inner)]));
                let whole = self.make(Operator::Exists, &arguments);
                Ok(dual(self, whole))
            }
            ("!", [inner, attributes @ ..]) => {
                let term = self.read(inner, budget)?;
                for pair in attributes.windows(2).filter(|pair| &*pair[0].text == ":named") {
                    // Within a binder, a term may hold its variables.
                    let (name, is_local) =
                        (pair[1].symbol()?, |own: &usize| self.all[*own].is_local);
                    if !is_local(&term) || !self.locals.values().flatten().any(is_local) {
                        self.labels.push((name.into(), term));
                    }
                }
                Ok(term)
            }
            ("let" | "exists" | "forall", _) => {
                Err(sexp.expected("a list of bindings and one term"))
            }
            ("as", [inner, sort]) => {
                self.sort(sort).and_then(|sort| self.read_as(inner, sort, budget))
            }
            ("_", _) => Err(sexp.unsupported("term")),
            _ if head.kind == Kind::List => Err(head.unsupported("function")),
            _ => {
                let arguments =
                    rest.iter().map(|own| self.read(own, budget)).collect::<Reply<Vec<_>>>()?;
                self.call(sexp, arguments, budget)
            }
        })
    }

    fn leaf(&mut self, sexp: &Sexp) -> Reply<usize> {
        if sexp.kind == Kind::Text || sexp.kind == Kind::Word && sexp.text.starts_with('#') {
            return Err(sexp.unsupported("literal"));
        }
        if let Some(number) = number(&sexp.text).filter(|_| sexp.kind == Kind::Word) {
            return Ok(self.make(Operator::Number(number), &[]));
        }
        let name = sexp.symbol().map_err(|_| sexp.expected("a term"))?;
        match (self.locals.get(name).and_then(|all| all.last()), self.names.get(name), name) {
            (Some(&term), ..) | (_, Some(&Meaning::Term(term)), _) => Ok(term),
            (_, Some(Meaning::Unsupported), _) => Err(sexp.unsupported("sort of")),
            (_, Some(_), _) => Err(sexp.wrong(format!("{sexp} needs arguments"))),
            (.., "true") => Ok(self.make(Operator::And, &[])),
            (.., "false") => Ok(self.make(Operator::Or, &[])),
            _ => match name.strip_prefix('-').and_then(number) {
                Some(size) => Ok(self.make(Operator::Number(-size), &[])),
                None => Err(sexp.wrong(format!("unknown constant {sexp}"))),
            },
        }
    }

    fn call(&mut self, sexp: &Sexp, all: Vec<usize>, budget: &Budget) -> Reply<usize> {
        use Operator::*;
        let (head, sorts) =
            (&sexp.items[0], Vec::from_iter(all.iter().map(|&own| self.all[own].sort)));
        let (name, are) = (head.symbol()?, |sort| sorts.iter().all(|&own| own == sort));
        let misfit =
            || sexp.wrong(format!("the arguments of {head} have the wrong number or sorts"));
        match self.names.get(name).cloned() {
            Some(Meaning::Function(definition, wanted)) if wanted == sorts => {
                return self.expanded(&definition, all, budget);
            }
            Some(Meaning::Unsupported) => return Err(head.unsupported("function")),
            Some(_) => return Err(misfit()),
            None => {}
        }
        let comparison = COMPARISONS.iter().find(|own| own.0 == name).map(|own| own.1);
        let (logical, arithmetical) = (are(Sort::Bool), are(Sort::Real));
        Ok(match (name, &all[..]) {
            ("not", [_]) if logical => self.make(Not, &all),
            ("and", _) if logical => self.make(And, &all),
            ("or", _) if logical => self.make(Or, &all),
            ("xor", [first, rest @ ..]) if logical => {
                rest.iter().fold(*first, |a, &b| self.make(Xor, &[a, b]))
            }
            ("=>", [premises @ .., last]) if logical && !premises.is_empty() => {
                let all_hold = self.make(And, premises);
                let one_fails = self.make(Not, &[all_hold]);
                self.make(Or, &[one_fails, *last])
            }
            ("ite", [_, _, _]) if sorts[0] == Sort::Bool && sorts[1] == sorts[2] => {
                self.make(Ite, &all)
            }
            ("=" | "distinct", [_, _, ..]) if logical || arithmetical => {
                let mut links = Vec::new();
                for j in 1..all.len() {
                    budget.check().map_err(|_| head.unsupported("number of arguments of"))?;
                    for &earlier in &all[if name == "=" { j - 1 } else { 0 }..j] {
                        let differ = self.make(
                            if logical { Xor } else { Compare(Signs::NONZERO) },
                            &[earlier, all[j]],
                        );
                        links.push(if name == "=" { self.make(Not, &[differ]) } else { differ });
                    }
                }
                self.make(And, &links)
            }
            (_, [_, _, ..]) if arithmetical && comparison.is_some() => {
                let links =
                    all.windows(2).filter_map(|pair| Some(self.make(Compare(comparison?), pair)));
                let links = Vec::from_iter(links);
                self.make(And, &links)
            }
            ("+", [_, ..]) if arithmetical => self.make(Add, &all),
            ("*", [_, ..]) if arithmetical => self.make(Multiply, &all),
            ("-", [_]) if arithmetical => self.make(Negate, &all),
            ("-", [first, rest @ ..]) if arithmetical => {
                let sum = self.make(Add, rest);
                let taken = self.make(Negate, &[sum]);
                self.make(Add, &[*first, taken])
            }
            ("/", [first, rest @ ..]) if arithmetical && !rest.is_empty() => {
                rest.iter().fold(*first, |a, &b| self.make(Divide, &[a, b]))
            }
            ("to_real", [only]) if arithmetical => *only,
            ("abs", [only]) if arithmetical => {
                let negated = self.make(Negate, &all);
                let test = self.make(Compare(Signs::NEGATIVE), &[*only, negated]);
                self.make(Ite, &[test, negated, *only])
            }
            ("^", [base, exponent]) if arithmetical => {
                let Number(value) = &self.all[*exponent].operator else {
                    return Err(sexp.unsupported("power"));
                };
                let exponent =
                    value.numerator().to_u64().filter(|&own| own > 0 && value.is_integer());
                self.make(Power(exponent.ok_or_else(|| sexp.unsupported("power"))?), &[*base])
            }
            _ if RESERVED.split(' ').any(|own| own == name) => return Err(misfit()),
            _ => return Err(head.unsupported("function")),
        })
    }

    fn expanded(
        &mut self,
        definition: &Sexp,
        arguments: Vec<usize>,
        budget: &Budget,
    ) -> Reply<usize> {
        let [_, name, parameters, _, body] = &definition.items[..] else {
            return Err(definition.expected("a definition"));
        };
        let call = (name.text.clone(), arguments);
        if let Some(&known) = self.calls.get(&call) {
            return Ok(known);
        }
        let names = parameters.items.iter().map(|own| &*own.items[0].text);
        let (outer, labelled) = (std::mem::take(&mut self.locals), self.labels.len());
        let term =
            self.read_within(&Vec::from_iter(names.zip(call.1.iter().copied())), body, budget);
        self.locals = outer;
        self.labels.truncate(labelled);
        term.inspect(|&term| _ = self.calls.insert(call, term))
    }
}

/// A numeral or a decimal.
fn number(text: &str) -> Option<Rational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    (!whole.is_empty() && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()))
        .then_some(())?;
    let digits: Integer = [whole, fraction].concat().parse().ok()?;
    Some(Rational::new(digits, Integer::from(10).pow(fraction.len() as u64)))
}
