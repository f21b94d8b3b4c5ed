//! The exact values of terms in a model, found without the formulas that the search worked on.

use super::terms::{Operator, Sort, Terms};
use crate::formula::deep;
use crate::number::Real;
use crate::point::Point;
use habicht_poly::{Fraction, Poly, PolyRing};
use habicht_rings::{Budget, Error, Integer, Rational, Result, Ring};
use hashbrown::{HashMap, HashSet};

/// A number, or an operation on quotients. A denominator that is a number stays positive.
pub fn arithmetic(
    ring: &PolyRing,
    operator: &Operator,
    mut all: Vec<Fraction>,
) -> Result<Fraction> {
    let found = match (operator, &mut all[..]) {
        (Operator::Number(value), _) => return Ok(constant(ring, value)),
        (Operator::Negate, [a]) => return Ok(Fraction::new(-&a.numerator, a.denominator.clone())),
        (Operator::Power(e), [a]) => {
            Fraction::new(ring.pow(&a.numerator, *e)?, ring.pow(&a.denominator, *e)?)
        }
        (Operator::Divide, [a, b]) => {
            a.mul(&Fraction::new(b.denominator.clone(), b.numerator.clone()), ring)?
        }
        (Operator::Multiply, [first, rest @ ..]) => {
            rest.iter().try_fold(first.clone(), |a, b| a.mul(b, ring))?
        }
        _ => Fraction::sum(ring, all)?,
    };
    let Some(below) = found.denominator.as_constant().filter(|below| !below.is_one()) else {
        return Ok(found);
    };
    let common = found.numerator.content(ring.budget())?.gcd(&below) * i64::from(below.signum());
    Ok(Fraction::over(found.numerator.div_integer(&common), below / common))
}

fn constant(ring: &PolyRing, value: &Rational) -> Fraction {
    Fraction::over(ring.integer(value.numerator()), value.denominator().clone())
}

/// What a search has found, in the words of the script. What it leaves out is zero or false.
pub struct Assignment {
    pub point: Point,
    pub ring: PolyRing,
    pub variables: HashMap<usize, usize>,
    pub true_ones: HashSet<usize>,
    /// Dividends, each with the variable that is its quotient by zero.
    pub over_zero: Vec<(Fraction, usize)>,
}

pub struct Valuation<'a> {
    terms: &'a Terms,
    assignment: &'a Assignment,
    ring: PolyRing,
    point: Point,
    truths: HashMap<usize, Option<bool>>,
    values: HashMap<usize, Option<Fraction>>,
}

impl<'a> Valuation<'a> {
    pub fn new(terms: &'a Terms, assignment: &'a Assignment, budget: &Budget) -> Result<Self> {
        let ring = PolyRing::new(assignment.ring.variables(), None, budget.clone());
        let mut point = Point::new(&ring);
        for own in assignment.point.coordinates() {
            point.push(own.variable, own.value.clone(), own.root_of.as_ref())?;
        }
        Ok(Valuation {
            terms,
            assignment,
            ring,
            point,
            truths: HashMap::new(),
            values: HashMap::new(),
        })
    }

    fn variable(&self, x: Option<usize>) -> Fraction {
        match x.map_or(Real::ZERO, |x| self.point.value(x)) {
            Real::Rational(value) => constant(&self.ring, &value),
            _ => self.ring.variable(x.unwrap_or(0)).into(),
        }
    }

    fn compare(&mut self, a: &Fraction, b: &Fraction) -> Result<i32> {
        let gap = &self.ring.mul(&a.numerator, &b.denominator)?
            - &self.ring.mul(&b.numerator, &a.denominator)?;
        Ok(self.point.sign(&gap)?
            * self.point.sign(&a.denominator)?
            * self.point.sign(&b.denominator)?)
    }

    /// `None` if it depends on a quantifier.
    pub fn truth(&mut self, index: usize) -> Result<Option<bool>> {
        if let Some(&known) = self.truths.get(&index) {
            return Ok(known);
        }
        self.ring.budget().check()?;
        let term = &self.terms.all[index];
        let found = deep(|| {
            Ok::<_, Error>(match (&term.operator, &term.arguments[..]) {
                (Operator::Variable, _) => Some(self.assignment.true_ones.contains(&index)),
                (Operator::Not, &[inner]) => self.truth(inner)?.map(|truth| !truth),
                (Operator::Xor, &[a, b]) => self.truth(a)?.zip(self.truth(b)?).map(|(a, b)| a != b),
                (Operator::Ite, &[test, a, b]) => self
                    .truth(test)?
                    .map_or(Ok(None), |holds| self.truth(if holds { a } else { b }))?,
                (Operator::Compare(signs), &[a, b]) => match self.value(a)?.zip(self.value(b)?) {
                    Some((a, b)) => Some(signs.has(self.compare(&a, &b)?)),
                    None => None,
                },
                (Operator::And | Operator::Or, all) => {
                    let decisive = term.operator == Operator::Or;
                    let all = all.iter().map(|&own| self.truth(own)).collect::<Result<Vec<_>>>()?;
                    let is_decided = all.contains(&Some(decisive));
                    (is_decided || !all.contains(&None)).then_some(is_decided == decisive)
                }
                _ => None,
            })
        })?;
        self.truths.insert(index, found);
        Ok(found)
    }

    fn value(&mut self, index: usize) -> Result<Option<Fraction>> {
        if !self.values.contains_key(&index) {
            self.ring.budget().check()?;
            let found = deep(|| self.operation(index))?;
            self.values.insert(index, found);
        }
        Ok(self.values[&index].clone())
    }

    fn operation(&mut self, index: usize) -> Result<Option<Fraction>> {
        let (term, assignment) = (&self.terms.all[index], self.assignment);
        if let (Operator::Ite, &[test, a, b]) = (&term.operator, &term.arguments[..]) {
            return self
                .truth(test)?
                .map_or(Ok(None), |holds| self.value(if holds { a } else { b }));
        } else if term.operator == Operator::Variable {
            return Ok(Some(self.variable(assignment.variables.get(&index).copied())));
        }
        let all = term.arguments.iter().map(|&own| self.value(own));
        let Some(all) = all.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        if term.operator != Operator::Divide || self.point.sign(&all[1].numerator)? != 0 {
            return arithmetic(&self.ring, &term.operator, all).map(Some);
        }
        for (dividend, quotient) in &assignment.over_zero {
            if self.compare(dividend, &all[0])? == 0 {
                return Ok(Some(self.variable(Some(*quotient))));
            }
        }
        Ok(Some(self.variable(None)))
    }

    /// The value of a term as the standard writes it; `None` if it depends on a quantifier.
    pub fn written(&mut self, index: usize) -> Result<Option<String>> {
        match self.terms.all[index].sort {
            Sort::Bool => Ok(self.truth(index)?.map(|truth| truth.to_string())),
            Sort::Real => self.value(index)?.map(|value| self.number(&value)).transpose(),
        }
    }

    /// The definition of division by zero, if the model needs one.
    pub fn division(&mut self) -> Result<Option<String>> {
        let mut body = "0.0".to_owned();
        for (dividend, quotient) in &self.assignment.over_zero {
            let (dividend, quotient) =
                (self.number(dividend)?, self.number(&self.variable(Some(*quotient)))?);
            body = format!("(ite (= x {dividend}) {quotient} {body})");
        }
        let is_needed = !self.assignment.over_zero.is_empty();
        Ok(is_needed.then(|| format!("(define-fun /0 ((x Real) (y Real)) Real {body})")))
    }

    fn number(&mut self, value: &Fraction) -> Result<String> {
        let spare = self.ring.variables() - 1;
        let parts = [(0, &-&value.numerator), (1, &value.denominator)];
        let roots = self.point.roots(&Poly::from_collected(spare + 1, spare, parts), spare)?;
        let signed = |is_negative: bool, size: String| {
            if is_negative { format!("(- {size})") } else { size }
        };
        match roots.and_then(|mut roots| roots.pop()).ok_or(Error::DivisionByZero)? {
            Real::Rational(q) if q.is_integer() => {
                Ok(signed(q.is_negative(), format!("{}.0", q.abs())))
            }
            Real::Rational(q) => Ok(signed(
                q.is_negative(),
                format!("(/ {}.0 {}.0)", q.numerator().abs(), q.denominator()),
            )),
            other => {
                let root = other.as_root(self.ring.budget())?;
                let term = |(exponent, c): (usize, &Integer)| {
                    let factor = signed(c.is_negative(), c.abs().to_string());
                    let power =
                        if exponent == 1 { "x".to_owned() } else { format!("(^ x {exponent})") };
                    match exponent {
                        0 => factor,
                        _ if c.is_one() => power,
                        _ => format!("(* {factor} {power})"),
                    }
                };
                let terms =
                    root.polynomial().iter().enumerate().rev().filter(|own| !own.1.is_zero());
                Ok(format!(
                    "(root-obj (+ {}) {})",
                    Vec::from_iter(terms.map(term)).join(" "),
                    root.index() + 1
                ))
            }
        }
    }
}
