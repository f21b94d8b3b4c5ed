//! Writes formulas and cells as expressions. Each condition comes before the bounds that have a
//! meaning only under it, so that any numbers can be put in.

use habicht_algebra::roots::Root;
use habicht_expr::bridge::root_expression;
use habicht_expr::numeric::root_sum::slot;
use habicht_expr::{Precision, deep, numeric};
use habicht_poly::Poly;
use habicht_reals::cells::{Bound, Range, Tree};
use habicht_reals::formula::{Formula, Id, Signs, Store, View};
use habicht_reals::number::Real;
use habicht_reals::questions::Answer;
use habicht_rings::{Budget, Ring};

use super::reading::{Question, RELATIONS, precision_of};
use super::span::Span;
use crate::prelude::*;

/// `And` or `Or`, flat, and without parts that make no difference.
pub fn joined(head: Symbol, parts: impl IntoIterator<Item = Expr>) -> Expr {
    let (neutral, mut all) = (head == sym::And, Vec::new());
    for part in parts {
        match part.as_bool() {
            Some(truth) if truth == neutral => {}
            Some(_) => return part,
            None => all.extend_from_slice(part.operands(head)),
        }
    }
    match all.len() {
        0 => neutral.into(),
        1 => all.remove(0),
        _ => Expr::call(head, all),
    }
}

pub fn number(value: &Real, budget: &Budget) -> Outcome {
    Ok(root_expression(&Root::Real(value.as_root(budget)?), budget)?)
}

/// The answer, rounded if the question held inexact numbers.
pub fn rounded_like(question: &Expr, answer: Expr) -> Expr {
    match precision_of(question) {
        Precision::Exact => answer,
        Precision::Machine => Expr::call(Symbol::new("N"), [answer]),
        Precision::Digits(digits) => {
            Expr::call(Symbol::new("N"), [answer, Number::machine(digits).into()])
        }
    }
}

/// Values, each with the condition under which it is taken.
pub type Cases = Vec<(Expr, Expr)>;

/// Without the cases that conditions on numbers rule out.
pub fn possible(evaluator: &mut Evaluator, cases: Cases) -> Outcome<Cases> {
    let mut kept = Vec::new();
    for (value, test) in cases {
        let test = evaluator.evaluate(&test)?;
        kept.extend((!test.is(sym::False)).then_some((value, test)));
    }
    Ok(kept)
}

#[derive(Clone)]
pub struct Writer<'a> {
    store: &'a Store,
    names: &'a [Expr],
    /// What is written for each variable: its name, or a value that it is known to have.
    values: Vec<Expr>,
    /// Whether each earlier variable has one number as its value.
    is_at_point: bool,
}

impl<'a> Writer<'a> {
    pub fn new(question: &'a Question) -> Self {
        let Question { store, names, .. } = question;
        Writer { store, names, values: names.clone(), is_at_point: true }
    }

    pub fn name(&self, x: usize) -> &'a Expr {
        &self.names[x]
    }

    pub fn with_value(&self, x: usize, value: Expr) -> Self {
        let mut other = self.clone();
        other.values[x] = value;
        other
    }

    /// For the points above a span: a variable with one number for its value is written as that.
    pub fn above(&self, x: usize, span: &Span) -> Self {
        let value = span.only().filter(|value| numeric::is_numeric(value));
        let is_at_point = self.is_at_point && value.is_some();
        Writer { is_at_point, ..self.with_value(x, value.unwrap_or(&self.values[x]).clone()) }
    }

    pub fn polynomial(&self, f: &Poly) -> Expr {
        let term = |(exponents, coefficient): (Vec<u64>, &Integer)| {
            let powers = self.values.iter().zip(exponents).filter(|power| power.1 > 0);
            Expr::times(powers.map(|(x, e)| x.power(e)).chain([coefficient.clone().into()]))
        };
        Expr::plus(f.terms().map(term))
    }

    /// With the number on the right, and the first term on the left positive.
    pub fn atom(&self, id: Id, mut signs: Signs) -> Outcome {
        let entry = self.store.entry(id);
        let rest = entry.poly.filter_terms(|term| !entry.terms[term].powers.is_empty());
        let (content, mut rest) = rest.primitive(self.store.budget())?;
        let scale = if rest.len() == 1 { Integer::ONE } else { entry.offset.denominator().clone() };
        debug_assert!(content.is_positive());
        rest = rest.scale(&scale);
        let mut right = Expr::from(&entry.offset * Rational::from(scale));
        let mut left = self.polynomial(&rest);
        let first = &left.operands(sym::Plus)[0];
        if first.operands(sym::Times)[0].as_number().is_some_and(Number::is_negative) {
            (left, right, signs) = (self.polynomial(&-rest), -right, -signs);
        }
        let relation = RELATIONS.iter().find(|own| own.1 == signs).or_stay()?.0;
        Ok(Expr::call(relation, [left, right]))
    }

    pub fn formula(&self, formula: Formula) -> Outcome {
        self.store.budget().check()?;
        let (head, parts) = match self.store.view(formula) {
            View::Constant(truth) => return Ok(truth.into()),
            View::Atom(id, signs) => return self.atom(id, signs),
            View::And(parts) => (sym::And, parts),
            View::Or(parts) => (sym::Or, parts),
            _ => return Err(Stop::Unevaluated),
        };
        let written =
            parts.into_iter().map(|part| Ok((self.store.size(part), deep(|| self.formula(part))?)));
        let mut parts = written.collect::<Outcome<Vec<_>>>()?;
        parts.sort_by(|(m, a), (n, b)| {
            let by_side = |k: usize| a.args()[k].order(&b.args()[k]);
            let is_compound = |own: &Expr| own.args()[0].as_call().is_some();
            m.cmp(n)
                .then(is_compound(a).cmp(&is_compound(b)))
                .then_with(|| by_side(0).then(by_side(1)))
        });
        Ok(joined(head, parts.into_iter().map(|part| part.1)))
    }

    pub fn answer(&self, answer: &Answer) -> Outcome {
        let all = |parts: &[Answer]| {
            parts.iter().map(|part| deep(|| self.answer(part))).collect::<Outcome<Vec<_>>>()
        };
        match answer {
            Answer::Signs(formula) => self.formula(*formula),
            Answer::Cells(order, tree) => self.tree(tree, order),
            Answer::And(parts) => Ok(joined(sym::And, all(parts)?)),
            Answer::Or(parts) => Ok(joined(sym::Or, all(parts)?)),
        }
    }

    pub fn tree(&self, tree: &Tree, order: &[usize]) -> Outcome {
        let ranges = match tree {
            Tree::Leaf(truth) => return Ok((*truth).into()),
            Tree::Split(ranges) => ranges,
        };
        let (x, mut cases) = (order[0], Vec::new());
        for range in ranges.iter().filter(|range| range.above != Tree::Leaf(false)) {
            let span = self.span(range, x)?;
            let above = deep(|| self.above(x, &span).tree(&range.above, &order[1..]))?;
            cases.push(joined(sym::And, [span.condition(&self.names[x]), above]));
        }
        Ok(joined(sym::Or, cases))
    }

    /// The cases that `above` finds over the ranges of the variables in `order`, each value once,
    /// with the ranges in which it is found added to its condition.
    pub fn cases(
        &self,
        tree: &Tree,
        order: &[usize],
        above: &dyn Fn(&Writer, &Tree) -> Outcome<Cases>,
    ) -> Outcome<Cases> {
        let (Tree::Split(ranges), &[x, ref later @ ..]) = (tree, order) else {
            return above(self, tree);
        };
        // Each value with its runs of neighbouring ranges, and the place where the last one ends.
        let mut found = Vec::<(Expr, Vec<(Span, Expr)>, usize)>::new();
        for (place, range) in ranges.iter().enumerate() {
            let span = self.span(range, x)?;
            for (value, test) in deep(|| self.above(x, &span).cases(&range.above, later, above))? {
                let Some((_, runs, end)) = found.iter_mut().find(|own| own.0 == value) else {
                    found.push((value, vec![(span.clone(), test)], place + 1));
                    continue;
                };
                match runs.last_mut().filter(|last| *end == place && last.1 == test) {
                    Some(last) => last.0.high = span.high.clone(),
                    None => runs.push((span.clone(), test)),
                }
                *end = place + 1;
            }
        }
        let run =
            |(span, test): (Span, Expr)| joined(sym::And, [span.condition(&self.names[x]), test]);
        Ok(found
            .into_iter()
            .map(|own| (own.0, joined(sym::Or, own.1.into_iter().map(run))))
            .collect())
    }

    /// The tree above the parameters, if they are all numbers, with the writer for it.
    pub fn above_numbers<'t>(
        &self,
        evaluator: &mut Evaluator,
        tree: &'t Tree,
        parameters: &[usize],
    ) -> Outcome<(Self, &'t Tree)> {
        let (Tree::Split(ranges), &[x, ref later @ ..]) = (tree, parameters) else {
            return Ok((self.clone(), tree));
        };
        for range in ranges {
            let span = self.span(range, x)?;
            if evaluator.evaluate(&span.condition(&self.names[x]))?.is(sym::True) {
                return self.above(x, &span).above_numbers(evaluator, &range.above, later);
            }
        }
        Err(Stop::expected(
            "nsmet",
            "a number that can be compared with its bounds",
            &self.names[x],
        ))
    }

    /// The coordinates of a point in a tree with no empty range, if it has any.
    pub fn member(&self, tree: &Tree, order: &[usize]) -> Outcome<Option<Vec<Expr>>> {
        let ranges = match tree {
            Tree::Leaf(truth) => return Ok(truth.then(|| vec![0.into(); order.len()])),
            Tree::Split(ranges) => ranges,
        };
        let Some(range) = ranges.iter().find(|range| range.above != Tree::Leaf(false)) else {
            return Ok(None);
        };
        let (span, x) = (self.span(range, order[0])?, order[0]);
        let value = span.member();
        let rest =
            self.above(x, &span).with_value(x, value.clone()).member(&range.above, &order[1..])?;
        Ok(rest.map(|rest| [vec![value], rest].concat()))
    }

    pub fn span(&self, range: &Range, x: usize) -> Outcome<Span> {
        let end = |end: &Option<(Bound, bool)>| {
            end.as_ref().map(|end| Ok::<_, Stop>((self.bound(&end.0, x)?, end.1))).transpose()
        };
        Ok(Span { low: end(&range.low)?, high: end(&range.high)? })
    }

    pub fn bound(&self, bound: &Bound, x: usize) -> Outcome {
        let (budget, entry) = (self.store.budget(), self.store.entry(bound.id));
        budget.check()?;
        if entry.variables.len() == 1 || self.is_at_point && entry.degree(x) > 2 {
            return number(&bound.value, budget);
        }
        let sign = entry.poly.leading_coefficient_in(x).leading_coefficient().signum();
        let f = entry.poly.scale(&sign.into());
        let value = match &f.to_dense(x, budget)?[..] {
            [b, a] => self.quotient(&-b, a),
            [c, b, a] => self.quadratic_root([c, b, a], bound.index, sign * bound.leading_sign)?,
            _ => {
                let slot = self.with_value(x, slot());
                let function = Expr::call(sym::Function, [slot.polynomial(&f)]);
                return Ok(Expr::call(sym::Root, [function, (bound.index + 1).into()]));
            }
        };
        // Arithmetic on the values of earlier variables can leave a number in disguise.
        let is_put_in =
            |&v: &usize| self.values[v] != self.names[v] && self.values[v].as_number().is_none();
        if self.is_at_point && entry.variables.iter().any(is_put_in) {
            let reduced = number(&bound.value, budget)?;
            return Ok(if reduced.size() < value.size() { reduced } else { value });
        }
        Ok(value)
    }

    fn quotient(&self, above: &Poly, below: &Poly) -> Expr {
        let sign = Integer::from(below.leading_coefficient().signum());
        self.polynomial(&above.scale(&sign)) / self.polynomial(&below.scale(&sign))
    }

    /// `sign` is that of `a`.
    fn quadratic_root(&self, [c, b, a]: [&Poly; 3], index: usize, sign: i32) -> Outcome {
        let (ring, side) = (self.store.ring(), Expr::from(2 * index as i64 - 1));
        if b.is_zero() {
            return Ok(side * self.quotient(&-c, a).sqrt());
        }
        let (budget, below) = (ring.budget(), a.scale(&2.into()));
        let radicand = &ring.mul(b, b)? - &ring.mul(a, c)?.scale(&4.into());
        let content = radicand.content(budget)?;
        let radical = Expr::from(content.clone()).sqrt();
        let outside = radical.operands(sym::Times)[0].as_integer().cloned().unwrap_or(Integer::ONE);
        let common = outside.gcd(&b.content(budget)?).gcd(&below.content(budget)?);
        let radical = self.polynomial(&radicand.div_integer(&outside.pow(2))).sqrt();
        let above = self.polynomial(&-b.div_integer(&common))
            + side * (outside / &common * i64::from(sign)).into() * radical;
        Ok(above / self.polynomial(&below.div_integer(&common)))
    }
}
