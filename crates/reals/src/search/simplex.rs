//! Bounds on linear forms, checked by the simplex method (Dutertre and de Moura, "A fast
//! linear-arithmetic solver for DPLL(T)").

use super::sat::Literal;
use crate::formula::Store;
use habicht_rings::{Rational, Result};
use std::collections::BTreeSet;

/// A rational and a multiple of an infinitesimal.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub Rational, pub Rational);

impl Value {
    fn plus(&self, factor: &Rational, other: &Value) -> Value {
        let part =
            |a: &Rational, b: &Rational| if b.is_zero() { a.clone() } else { a + factor * b };
        Value(part(&self.0, &other.0), part(&self.1, &other.1))
    }
}

/// With the literal that sets it.
type Bound = (Value, Literal);

/// Ascending variables with their coefficients.
pub type Row = Vec<(usize, Rational)>;

#[derive(Default)]
struct Variable {
    value: Value,
    /// The lower and the upper one.
    bounds: [Option<Bound>; 2],
    /// What it equals, while it is basic.
    row: Option<Row>,
    /// The basic variables whose rows hold it.
    users: BTreeSet<usize>,
}

#[derive(Default)]
pub struct Simplex {
    variables: Vec<Variable>,
    /// The bounds that were replaced, each with the time that its caller gave.
    undo: Vec<(usize, usize, bool, Option<Bound>)>,
    /// The basic variables that may be out of bounds.
    doubtful: BTreeSet<usize>,
}

fn coefficient(row: &Row, variable: usize) -> &Rational {
    &row[row.partition_point(|term| term.0 < variable)].1
}

/// `a + factor b`.
fn combined(a: Row, factor: &Rational, b: &[(usize, Rational)]) -> Row {
    let (mut sum, mut a) = (Row::with_capacity(a.len() + b.len()), a.into_iter().peekable());
    for (variable, value) in b {
        sum.extend(std::iter::from_fn(|| a.next_if(|term| term.0 < *variable)));
        let mut value = factor * value;
        if let Some(term) = a.next_if(|term| term.0 == *variable) {
            value = value + term.1;
        }
        sum.extend((!value.is_zero()).then_some((*variable, value)));
    }
    sum.extend(a);
    sum
}

impl Simplex {
    pub fn variable(&mut self) -> usize {
        self.variables.push(Variable::default());
        self.variables.len() - 1
    }

    /// A variable for a linear form in others.
    pub fn form(&mut self, terms: &Row) -> usize {
        let (basic, mut row, mut value) = (self.variable(), Row::new(), Value::default());
        for (variable, factor) in terms {
            let (own, alone) = (&self.variables[*variable], [(*variable, Rational::ONE)]);
            value = value.plus(factor, &own.value);
            row = combined(row, factor, own.row.as_deref().unwrap_or(&alone));
        }
        row.iter().for_each(|term| _ = self.variables[term.0].users.insert(basic));
        (self.variables[basic].row, self.variables[basic].value) = (Some(row), value);
        basic
    }

    fn is_beyond(&self, value: &Value, variable: usize, upper: bool) -> bool {
        let bound = self.variables[variable].bounds[usize::from(upper)].as_ref();
        bound.is_some_and(|bound| if upper { *value > bound.0 } else { *value < bound.0 })
    }

    /// Adds a bound. If it crosses the other one, it gives the literal of that.
    pub fn bound(
        &mut self,
        x: usize,
        upper: bool,
        value: Value,
        why: Literal,
        time: usize,
    ) -> Option<Literal> {
        if self.is_beyond(&value, x, !upper) {
            return self.variables[x].bounds[usize::from(!upper)].as_ref().map(|other| other.1);
        } else if self.is_beyond(&value, x, upper) {
            return None;
        }
        let old = self.variables[x].bounds[usize::from(upper)].replace((value.clone(), why));
        self.undo.push((time, x, upper, old));
        if self.variables[x].row.is_some() {
            self.doubtful.insert(x);
        } else if self.is_beyond(&self.variables[x].value, x, upper) {
            self.shift(x, &value.plus(&-Rational::ONE, &self.variables[x].value));
        }
        None
    }

    /// Takes back the bounds from this time on.
    pub fn retract(&mut self, time: usize) {
        while let Some((_, x, upper, old)) = self.undo.pop_if(|entry| entry.0 >= time) {
            self.variables[x].bounds[usize::from(upper)] = old;
        }
    }

    fn shift(&mut self, x: usize, step: &Value) {
        let users = std::mem::take(&mut self.variables[x].users);
        for &basic in &users {
            let own = &mut self.variables[basic];
            if let Some(row) = &own.row {
                own.value = own.value.plus(coefficient(row, x), step);
            }
            self.doubtful.insert(basic);
        }
        let own = &mut self.variables[x];
        (own.value, own.users) = (own.value.plus(&Rational::ONE, step), users);
    }

    /// Gives literals whose bounds cannot all hold, if there are such.
    pub fn check(&mut self, store: &Store) -> Result<Option<Vec<Literal>>> {
        /// After so many pivots, Bland's rule takes over, which cannot cycle.
        const GREEDY_PIVOTS: usize = 200;
        let mut pivots = 0;
        while let Some(&basic) = self.doubtful.first() {
            let own = &self.variables[basic];
            let side =
                [false, true].into_iter().find(|&side| self.is_beyond(&own.value, basic, side));
            let broken = side.and_then(|side| own.bounds[usize::from(side)].as_ref());
            let (Some(too_high), Some((target, why)), Some(row)) = (side, broken, &own.row) else {
                self.doubtful.remove(&basic);
                continue;
            };
            let obstacle = |(x, factor): &(usize, Rational)| {
                let other = &self.variables[*x];
                let bound = other.bounds[usize::from(too_high == factor.is_negative())].as_ref();
                bound.filter(|bound| bound.0 == other.value).map(|bound| bound.1)
            };
            let free = row.iter().filter(|term| obstacle(term).is_none());
            let spread =
                |x: usize| if pivots < GREEDY_PIVOTS { self.variables[x].users.len() } else { 0 };
            let Some((x, factor)) = free.min_by_key(|term| spread(term.0)).cloned() else {
                return Ok(Some(row.iter().filter_map(obstacle).chain([*why]).collect()));
            };
            let size = 1.0 + factor.numerator().bits() as f64 / 32.0;
            store.spend(
                2.0 + 0.15 * size * (self.variables[x].users.len() * (2 + row.len())) as f64,
            )?;
            let gap = target.plus(&-Rational::ONE, &own.value);
            self.shift(x, &Value::default().plus(&(Rational::ONE / factor), &gap));
            self.pivot(basic, x);
            pivots += 1;
        }
        Ok(None)
    }

    fn pivot(&mut self, basic: usize, x: usize) {
        // As a form that is zero, with the coefficient -1 for `x`.
        let row = self.variables[basic].row.take().unwrap_or_default();
        row.iter().for_each(|term| _ = self.variables[term.0].users.remove(&basic));
        let factor = -(Rational::ONE / coefficient(&row, x));
        let mut zero = combined(vec![(basic, -&factor)], &factor, &row);
        for user in std::mem::take(&mut self.variables[x].users) {
            let old = self.variables[user].row.take().unwrap_or_default();
            let (factor, before) =
                (coefficient(&old, x).clone(), Vec::from_iter(old.iter().map(|t| t.0)));
            let new = combined(old, &factor, &zero);
            for &(other, _) in &zero {
                match (before.binary_search(&other), new.binary_search_by_key(&other, |t| t.0)) {
                    (Ok(_), Err(_)) => _ = self.variables[other].users.remove(&user),
                    (Err(_), Ok(_)) => _ = self.variables[other].users.insert(user),
                    _ => {}
                }
            }
            self.variables[user].row = Some(new);
        }
        zero.retain(|term| term.0 != x);
        zero.iter().for_each(|term| _ = self.variables[term.0].users.insert(x));
        self.variables[x].row = Some(zero);
        self.doubtful.insert(x);
    }

    pub fn value(&self, x: usize) -> &Value {
        &self.variables[x].value
    }

    /// After a check without a conflict: rational values within all bounds.
    pub fn solution(&self) -> Vec<Rational> {
        let mut small = Rational::ONE;
        for own in &self.variables {
            for (bound, _) in own.bounds.iter().flatten() {
                let (room, need) = (&own.value.0 - &bound.0, &bound.1 - &own.value.1);
                while !room.is_zero() && (&need * &small).abs() > room.abs() {
                    small = small.scale_by_two(-1);
                }
            }
        }
        self.variables.iter().map(|own| &own.value.0 + &own.value.1 * &small).collect()
    }
}
